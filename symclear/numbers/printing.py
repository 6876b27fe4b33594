"""Exact numbers as text and as LaTeX."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction

from symclear.numbers.surd import Exact, Surd, size_in_bits

MAX_EXACT_CHARACTERS = 25_000


def integer_text(n: int | float) -> str:
    """An integer of any length, or "inf". `str` refuses past 4,300 digits; `Decimal` does not."""
    return "inf" if n == math.inf else str(Decimal(n))


def exact_text(x: Exact) -> str | None:
    """Text that `read_number` reads back as x; None if too long, or if x needs two roots."""
    if size_in_bits(x) > 4 * MAX_EXACT_CHARACTERS:
        return None
    text = _written(x, "{}/{}", "sqrt({})", "*")
    return text if text and len(text) <= MAX_EXACT_CHARACTERS else None


def exact_latex(x: Exact) -> str | None:
    return _written(x, r"\frac{{{}}}{{{}}}", r"\sqrt{{{}}}", "")


def decimal_text(negative: bool, digits: int, exponent: int) -> str:
    """±d.ddd × 10^exponent, for `digits` = dddd, without trailing zeros."""
    text = integer_text(digits)
    significant = text.rstrip("0")
    if -7 < exponent < 0:
        body = "0." + "0" * (-exponent - 1) + significant
    elif 0 <= exponent < len(text):
        body = f"{text[: exponent + 1]}.{significant[exponent + 1 :]}".rstrip(".")
    else:
        mantissa = f"{significant[0]}.{significant[1:]}".rstrip(".")
        body = f"{mantissa}e{'+' if exponent > 0 else ''}{integer_text(exponent)}"
    return "-" * negative + body


def _written(x: Exact, over: str, root: str, times: str) -> str | None:
    def unsigned(c: Fraction, radical: str = "") -> str:
        top = integer_text(abs(c.numerator))
        if radical:
            top = radical if top == "1" else top + times + radical
        return top if c.denominator == 1 else over.format(top, integer_text(c.denominator))

    if not isinstance(x, Surd):
        return "-" * (x < 0) + unsigned(x)
    a, b, d = x.a, x.b, x.d
    if isinstance(a, Surd) or isinstance(b, Surd) or isinstance(d, Surd):
        return None
    radical = unsigned(b, root.format(integer_text(int(d))))
    if a == 0:
        return "-" * (b < 0) + radical
    return f"{'-' * (a < 0)}{unsigned(a)} {'-' if b < 0 else '+'} {radical}"
