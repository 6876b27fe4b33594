"""How large a model may be."""

MAX_ROWS = 1_000
MAX_MOVES = 5_000
MAX_PHASES = 50
MAX_PARAMETERS = 500
MAX_THRESHOLDS = 4
MAX_LEVEL = 100_000
"""For a number in a range, and for the value of a threshold."""
MAX_CHAIN = 3_000_000
"""States and transitions together, up to the last level at which a rate changes."""
MAX_RANGES_IN_A_ROW = 100
MAX_EXPONENT = 20
MAX_TERMS_IN_A_RATE = 10_000
