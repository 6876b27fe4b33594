"""Correct rounding: to a whole number, to decimal digits and to bits. A tie goes to the even.

Each function encloses the number so tightly that one point at most inside can change the answer,
and then finds on which side of that point the number lies, exactly.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar, cast

from mpmath import libmp

from symclear.errors import LimitError
from symclear.numbers.enclosure import MAX_PRECISION_BITS, Binary, Enclosure, enclose, precisions

if TYPE_CHECKING:
    from collections.abc import Callable

    from symclear.numbers.real import ExactReal

Significant = tuple[int, int]
"""The first digits as a signed integer, and the power of ten of the first of them."""

_Rounded = TypeVar("_Rounded")

_BITS_OF_A_FLOAT = 53
_BEYOND_ANY_FLOAT = 1_100  # as a power of two, either way


def floor(x: ExactReal) -> tuple[int, bool]:
    """⌊x⌋, and whether that is x."""
    around = _tight(x, 8)
    if (length := around.magnitude()) > MAX_PRECISION_BITS:
        raise LimitError(f"the whole part of this number has more than {MAX_PRECISION_BITS:,} bits")
    low, high = (_tight(x, length + 8) if length > 0 else around).ends
    n = int(libmp.to_int(libmp.mpf_floor(high)))
    side = 1 if libmp.mpf_lt(libmp.from_int(n), low) else x._side_of(n)
    return (n - 1 if side < 0 else n), side == 0


def to_places(x: ExactReal, places: int) -> int:
    """The whole number nearest to x × 10^places."""
    n, is_a_tie = floor(cast("ExactReal", x * Fraction(10) ** places + Fraction(1, 2)))
    return n - n % 2 if is_a_tie else n


def to_significant(x: ExactReal, digits: int) -> Significant:
    around = _tight(x, 4 * digits + 16)
    if around.sign() is None:
        return 0, 0
    shift = around.guess_log10()
    scaled = around * enclose(10, around.bits + shift.bit_length()) ** -shift
    lower, upper = (fraction_to_significant(end, digits) for end in scaled.fractions())
    if lower != upper:
        halves = (n * Fraction(10) ** (power - digits + 1) / 2 for n, power in (lower, upper))
        midpoint = sum(halves, Fraction(0))
        if (side := x._side_of_scaled(midpoint, 10, shift)) >= 0:
            lower = upper if side else fraction_to_significant(midpoint, digits)
    return lower[0], lower[1] + shift


def fraction_to_significant(x: Fraction, digits: int) -> Significant:
    top, bottom = x.as_integer_ratio()
    if not top:
        return 0, 0
    size, least = abs(top), 10 ** (digits - 1)
    exponent = (size.bit_length() - bottom.bit_length()) * 30103 // 100000
    if (shift := digits - 1 - exponent) >= 0:
        size *= 10**shift
    else:
        bottom *= 10**-shift
    while size < least * bottom:
        size, exponent = size * 10, exponent - 1
    while size >= 10 * least * bottom:
        bottom, exponent = bottom * 10, exponent + 1
    whole, rest = divmod(size, bottom)
    if 2 * rest + whole % 2 > bottom:
        whole += 1
        if whole == 10 * least:
            whole, exponent = least, exponent + 1
    return (whole if top > 0 else -whole), exponent


def to_mpf(x: ExactReal, bits: int, direction: str) -> Binary:
    """As mpmath's raw number, rounded in one of mpmath's directions."""
    nearest: Binary = _to_binary(x, bits, lambda raw: libmp.mpf_pos(raw, bits, direction))
    return nearest


def to_float(x: ExactReal) -> float:
    """The nearest float, which is infinite past the largest."""
    return _to_binary(x, _BITS_OF_A_FLOAT, _nearest_float)


def _to_binary(x: ExactReal, bits: int, rounded: Callable[[Binary], _Rounded]) -> _Rounded:
    low, high = _tight(x, bits + 8).ends
    if rounded(low) == rounded(high):
        return rounded(low)
    # A rounding to `bits` bits or fewer changes only at numbers of one bit more.
    point = negative, mantissa, exponent, _ = libmp.mpf_pos(low, bits + 1, libmp.round_ceiling)
    side = x._side_of_scaled(Fraction(int(-mantissa if negative else mantissa)), 2, int(exponent))
    return rounded({-1: low, 0: point, 1: high}[side])


def _nearest_float(raw: Binary) -> float:
    """mpmath's own conversion rounds twice among the smallest floats."""
    negative, _, exponent, length = raw
    sign = -1.0 if negative else 1.0
    if abs(exponent + length) > _BEYOND_ANY_FLOAT:
        return sign * (math.inf if exponent + length > 0 else 0.0)
    top, bottom = libmp.to_rational(raw)
    try:
        return int(top) / int(bottom)
    except OverflowError:
        return sign * math.inf


def _tight(x: ExactReal, bits: int) -> Enclosure:
    """An enclosure whose ends agree in their first `bits` bits, or are both 0."""
    attempts = (x._enclosure(bits + extra) for extra in precisions(48))
    if (first := next(attempts)).is_tight(bits):
        return first
    return next(found for found in attempts if found.is_tight(bits)) if x else enclose(0, bits)
