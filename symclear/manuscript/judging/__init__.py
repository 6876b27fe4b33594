"""From rows to verdicts, with the definitions and the prose that go before them."""
