"""How large a model may be."""

from __future__ import annotations

from fractions import Fraction

from symclear.errors import LimitError
from symclear.terms.verdicts import TooLarge

_MOST = {
    "rows": 1_000,
    "cases of T": 1_000,
    "moves": 5_000,
    "restrictions": 5_000,
    "pieces in a range": 100,
    "phases": 50,
    "parameters": 500,
    "thresholds": 4,
}
MAX_LEVEL = 100_000
"""For a number in a range, and for the value of a threshold."""
MAX_CHAIN = 3_000_000
"""States and transitions together, up to the last level at which a rate changes."""
MAX_EXPONENT = 20
MAX_TERMS_IN_A_RATE = 10_000
MAX_RATE_DIGITS = 500
LARGEST_IN_A_RATE = 10**MAX_RATE_DIGITS


def require_few(what: str, count: int) -> None:
    if count > _MOST[what]:
        raise TooLarge(f"a model may have at most {_MOST[what]:,} {what}")


def check_length_of_rate(rate: Fraction, name: str) -> None:
    top, bottom = rate.as_integer_ratio()
    if abs(top) > LARGEST_IN_A_RATE or bottom > LARGEST_IN_A_RATE:
        raise LimitError(f"a rate may have at most {MAX_RATE_DIGITS:,} digits", name)
