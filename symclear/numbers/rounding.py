"""Correct rounding to significant decimal digits, half to even."""

from __future__ import annotations

from fractions import Fraction

from symclear.numbers.powers import PowerSum, power, precisions
from symclear.numbers.printing import decimal_text

_TEN = Fraction(10)


def round_fraction(x: Fraction, digits: int) -> str:
    if not x:
        return "0"
    return decimal_text(x < 0, *_rounded(abs(x), digits))


def round_quotient(numerator: PowerSum, denominator: PowerSum, digits: int) -> str:
    """numerator/denominator, correctly rounded."""
    signs = numerator.sign(), denominator.sign()
    if not signs[0]:
        return "0"
    top, bottom = numerator.scaled(Fraction(signs[0])), denominator.scaled(Fraction(signs[1]))
    wanted = 4 * digits + 16
    for bits in precisions(wanted + 48):
        if (quotient := top.enclose(bits) / bottom.enclose(bits)).is_tight(wanted + 2):
            break
    shift = quotient.guess_log10()
    scale = power(_TEN, -shift)
    lower, upper = (_rounded(end, digits) for end in (quotient * scale.enclose(bits)).fractions())
    chosen = lower
    if lower != upper:
        # The two are neighbours, and the side of their midpoint is an exact sign like any other.
        midpoint = (lower[0] + Fraction(1, 2)) * _TEN ** (lower[1] - digits + 1)
        side = (top * scale + bottom.scaled(-midpoint)).sign()
        if side > 0 or (side == 0 and lower[0] % 2):
            chosen = upper
    return decimal_text(signs[0] != signs[1], chosen[0], chosen[1] + shift)


def _rounded(x: Fraction, digits: int) -> tuple[int, int]:
    """The first digits of x > 0 as an integer, and the power of ten of the first of them."""
    top, bottom = x.numerator, x.denominator
    exponent = (top.bit_length() - bottom.bit_length()) * 30103 // 100000
    while True:
        shift = digits - 1 - exponent
        divisor = bottom * 10 ** max(-shift, 0)
        whole, rest = divmod(top * 10 ** max(shift, 0), divisor)
        if 10 ** (digits - 1) <= whole < 10**digits:
            break
        exponent += 1 if whole >= 10**digits else -1
    if 2 * rest > divisor or (2 * rest == divisor and whole % 2):
        whole += 1
    return (whole // 10, exponent + 1) if whole == 10**digits else (whole, exponent)
