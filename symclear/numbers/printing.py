"""Integers and decimals as text, at any length."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

_BITS_THAT_STR_ALWAYS_TAKES = 2_000


def integer_text(n: int | float) -> str:
    """An integer of any length, or "inf". `str` refuses past 4,300 digits; `Decimal` does not."""
    if isinstance(n, int) and n.bit_length() > _BITS_THAT_STR_ALWAYS_TAKES:
        return str(Decimal(n))
    return str(n)


def fraction_repr(x: Fraction) -> str:
    return f"Fraction({integer_text(x.numerator)}, {integer_text(x.denominator)})"


def decimal_text(digits: int, exponent: int) -> str:
    """±d.ddd × 10^exponent, for `digits` = ±dddd, without trailing zeros."""
    text = integer_text(abs(digits))
    significant = text.rstrip("0")
    if -7 < exponent < 0:
        body = "0." + "0" * (-exponent - 1) + significant
    elif 0 <= exponent < len(text):
        body = f"{text[: exponent + 1]}.{significant[exponent + 1 :]}".rstrip(".")
    else:
        mantissa = f"{significant[0]}.{significant[1:]}".rstrip(".")
        body = f"{mantissa}e{'+' if exponent > 0 else ''}{integer_text(exponent)}"
    return f"-{body}" if digits < 0 else body
