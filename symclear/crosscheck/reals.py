"""Numbers: exact fractions for as long as that is cheap, and otherwise Arb's balls.

A ball's radius also carries the estimated error of a series, a limit or an integral. So it is no
proof of anything, and two numbers count as different only if their balls are apart.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TypeAlias

from flint import arb, ctx, fmpq

Real: TypeAlias = fmpq | arb

WORKING_BITS = 512
_ROUNDING = arb(2) ** -(WORKING_BITS // 2)  # A ball this close to 0 is 0 but for rounding.
_AGREEMENT = arb(2) ** -20  # how narrow a ball must be, for its size, to show an equality
_MOST_EXACT_BITS = 2_000


class OutOfReach(Exception):
    """The evaluator cannot tell. That is no evidence either way."""


class NoValue(Exception):
    """The term has no value at this point. The message says why."""


class ZeroDenominator(NoValue):
    def __init__(self) -> None:
        super().__init__("it divides by zero")


class Diverges(NoValue):
    pass


@contextmanager
def working_precision() -> Iterator[None]:
    before, ctx.prec = ctx.prec, WORKING_BITS
    try:
        yield
    finally:
        ctx.prec = before


def rational(x: Fraction) -> fmpq:
    return fmpq(x.numerator, x.denominator)


def ball(x: Real) -> arb:
    return x if isinstance(x, arb) else arb(x)


def size(x: Real) -> arb:
    """An upper bound on |x|, as a point."""
    return ball(x).abs_upper()


def give_or_take(x: Real, error: arb) -> arb:
    return ball(x) + arb(0, error.abs_upper())


def clear_sign(x: Real) -> int | None:
    """0 only for an exact zero."""
    if x > 0:
        return 1
    if x < 0:
        return -1
    return 0 if x == 0 else None


def sign(x: Real) -> int:
    """For choosing a branch, where √2·√2 − 2 must count as 0."""
    if (found := clear_sign(x)) is not None:
        return found
    if size(x) < _ROUNDING:
        return 0
    raise OutOfReach


def agree(x: Real, y: Real) -> bool | None:
    """None if their balls meet, but are too wide to say."""
    if (found := clear_sign(x - y)) is not None:
        return found == 0
    scale = size(x) if clear_sign(x) and clear_sign(y) else _AGREEMENT
    return True if size(x - y) < _AGREEMENT * scale else None


def whole(x: Real) -> int | None:
    if isinstance(x, fmpq):
        return int(x.p) if x.q == 1 else None
    if not x.contains_integer():
        return None
    is_short = size(x) * _ROUNDING < 1  # Arb holds 2^(2^100) exactly, but no memory would.
    if is_short and x.rad() < _ROUNDING and (found := x.unique_fmpz()) is not None:
        return int(found)
    raise OutOfReach


def count(x: Real) -> int:
    if (found := whole(x)) is None:
        raise OutOfReach
    return found


def quotient(x: Real, y: Real) -> Real:
    if (found := clear_sign(y)) is None:
        raise OutOfReach
    if found == 0:
        raise ZeroDenominator
    return x / y


def square_root(x: Real) -> Real:
    if (found := sign(x)) < 0:
        raise NoValue("it takes the square root of a negative number")
    if isinstance(x, fmpq):
        top, bottom = x.p.isqrt(), x.q.isqrt()
        if top * top == x.p and bottom * bottom == x.q:
            return fmpq(top, bottom)
    return ball(x).sqrt() if found else arb(0, size(x).sqrt().abs_upper())


def logarithm(x: Real) -> Real:
    if (found := clear_sign(x)) is None:
        raise OutOfReach
    if found <= 0:
        raise NoValue("it takes the logarithm of a number that is not positive")
    return fmpq(0) if x == 1 else ball(x).log()


def exponential(x: Real) -> Real:
    return fmpq(1) if x == 0 else ball(x).exp()


def power(base: Real, exponent: Real) -> Real:
    """With 0⁰ = 1. Authors differ on (−8)^(1/3), so nothing may rest on its having a value."""
    if isinstance(exponent, fmpq) and exponent.q == 2:
        return _raised(square_root(base), int(exponent.p))
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return _raised(base, int(exponent.p))
    if base > 0:
        return ball(base) ** ball(exponent)
    if base == 0 and exponent > 0:
        return fmpq(0)
    if base <= 0 and whole(exponent) is None:
        raise NoValue("it takes a fractional power of a number that is not positive")
    raise OutOfReach


def _raised(base: Real, k: int) -> Real:
    if k < 0:
        return quotient(fmpq(1), _raised(base, -k))
    if k == 0:
        return fmpq(1)
    if base < 0:
        return -_raised(-base, k) if k % 2 else _raised(-base, k)
    if base == 0 or base == 1:
        return base
    if isinstance(base, fmpq) and k * base.height_bits() <= _MOST_EXACT_BITS:
        return base**k
    return ball(base) ** k if base > 0 else arb(0, (size(base) ** k).abs_upper())
