"""From the rows of a manuscript to verdicts, with the definitions and the prose around them."""
