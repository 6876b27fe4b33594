"""How large a model may be."""

from __future__ import annotations

from fractions import Fraction

from symclear.errors import LimitError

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
MAX_RATE_DIGITS = 500
LARGEST_IN_A_RATE = 10**MAX_RATE_DIGITS


def check_length_of_rate(rate: Fraction, name: str) -> None:
    top, bottom = rate.as_integer_ratio()
    if abs(top) > LARGEST_IN_A_RATE or bottom > LARGEST_IN_A_RATE:
        raise LimitError(f"a rate may have at most {MAX_RATE_DIGITS:,} digits", name)
