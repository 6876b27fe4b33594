"""Exact arithmetic and signs for numbers a + b√d."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import total_ordering
from math import isqrt, lcm
from typing import TypeAlias

Exact: TypeAlias = "Fraction | Surd"
Operand: TypeAlias = "int | Fraction | Surd"

_SMALL_PRIMES = [p for p in range(2, 1000) if all(p % k for k in range(2, isqrt(p) + 1))]


@total_ordering
@dataclass(frozen=True, slots=True, eq=False)
class Surd:
    """The number a + b√d with b ≠ 0 and d > 0. Build one with `sqrt` and arithmetic.

    Usually a and b are fractions and d is an integer. Where two different roots meet, such as a
    reward's and √Δ, the parts are surds in the roots of lower `_rank`.
    """

    a: Exact
    b: Exact
    d: Exact

    @property
    def is_quadratic(self) -> bool:
        """Whether a, b and d are all rational."""
        return not any(isinstance(part, Surd) for part in (self.a, self.b, self.d))

    @property
    def norm(self) -> Exact:
        """The product with the conjugate a − b√d."""
        return self.a * self.a - self.b * self.b * self.d

    def __add__(self, other: Operand) -> Exact:
        if not isinstance(other, int | Fraction | Surd):
            return NotImplemented
        (a, b), (c, e), d = _over_one_root(self, other)
        return _surd(a + c, b + e, d)

    def __mul__(self, other: Operand) -> Exact:
        if not isinstance(other, Surd):
            if not isinstance(other, int | Fraction):
                return NotImplemented
            return _surd(self.a * other, self.b * other, self.d)
        (a, b), (c, e), d = _over_one_root(self, other)
        return _surd(a * c + b * e * d, a * e + b * c, d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return Surd(-self.a, -self.b, self.d)

    def __abs__(self) -> Surd:
        return -self if sign(self) < 0 else self

    def __sub__(self, other: Operand) -> Exact:
        return self + -other

    def __rsub__(self, other: Operand) -> Exact:
        return -self + other

    def __truediv__(self, other: Operand) -> Exact:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Operand) -> Exact:
        norm = self.norm
        if norm == 0:  # Only with nested roots: then b√d = ±a.
            return other / (self.a * (1 + sign(self.a) * sign(self.b)))
        return _surd(self.a / norm, -self.b / norm, self.d) * other

    def __pow__(self, n: int) -> Exact:
        if n < 0:
            return (1 / self) ** -n
        a, b, d = self.a, self.b, self.d
        if isinstance(a, Surd) or isinstance(b, Surd) or isinstance(d, Surd):
            half = self ** (n // 2) if n else Fraction(1)
            return half * half * (self if n % 2 else 1)
        # In integers, so that there is one greatest common divisor at the end, not one a step.
        scale = lcm(a.denominator, b.denominator)
        p, q, radicand = int(a * scale), int(b * scale), int(d)
        x, y = 1, 0
        for bit in f"{n:b}":
            x, y = x * x + y * y * radicand, 2 * x * y
            if bit == "1":
                x, y = x * p + y * q * radicand, x * q + y * p
        return _surd(Fraction(x, scale**n), Fraction(y, scale**n), d)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, int | Fraction | Surd):
            return NotImplemented
        return sign(self - other) == 0

    def __lt__(self, other: Operand) -> bool:
        if not isinstance(other, int | Fraction | Surd):
            return NotImplemented
        return sign(self - other) < 0

    def __bool__(self) -> bool:
        return sign(self) != 0

    def __hash__(self) -> int:
        return hash((self.a, self.b * self.b * self.d * sign(self.b)))


def sign(x: Operand) -> int:
    """−1, 0 or 1, exactly."""
    if isinstance(x, Surd):
        return sign_of_surd(x.a, x.b, x.d)
    return (x.numerator > 0) - (x.numerator < 0)


def sign_of_surd(a: Operand, b: Operand, d: Operand) -> int:
    """The sign of a + b√d for d > 0, found by squaring."""
    of_a, of_b = sign(a), sign(b)
    if of_a * of_b >= 0:
        return of_a or of_b
    return of_a * sign(a * a - b * b * d)


def sqrt(x: Operand) -> Exact:
    """The square root of x ≥ 0, as a fraction where it is one."""
    if sign(x) < 0:
        raise ValueError("the square root of a negative number")
    if isinstance(x, Surd):
        return _surd(Fraction(0), Fraction(1), x) if x else Fraction(0)
    outside, inside = 1, x.numerator * x.denominator
    if (root := isqrt(inside)) ** 2 == inside:
        return Fraction(root, x.denominator)
    # Larger square factors may stay inside: `_over_one_root` allows for them.
    for prime in _SMALL_PRIMES:
        if prime * prime > inside:
            break
        while inside % (prime * prime) == 0:
            outside, inside = outside * prime, inside // (prime * prime)
    return Surd(Fraction(0), Fraction(outside, x.denominator), Fraction(inside))


def size_in_bits(x: Operand) -> int:
    """The length of the longest integer in x."""
    if isinstance(x, Surd):
        return max(size_in_bits(part) for part in (x.a, x.b, x.d))
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def _surd(a: Exact, b: Exact, d: Exact) -> Exact:
    return Surd(a, b, d) if b else a


def _depth(x: Exact) -> int:
    return 1 + _depth(x.d) if isinstance(x, Surd) else 0


def _rank(x: Surd) -> tuple[int, Exact]:
    return _depth(x), x.d


def _over_one_root(x: Surd, y: Operand) -> tuple[tuple[Exact, Exact], tuple[Exact, Exact], Exact]:
    """Write x and y as a + b√d with one d, the root of highest rank in either."""
    if not isinstance(y, Surd):
        return (x.a, x.b), (Fraction(y), Fraction(0)), x.d
    if _rank(x) == _rank(y):
        return (x.a, x.b), (y.a, y.b), x.d
    if x.is_quadratic and y.is_quadratic and not isinstance(ratio := sqrt(y.d / x.d), Surd):
        return (x.a, x.b), (y.a, y.b * ratio), x.d
    if _rank(x) > _rank(y):
        return (x.a, x.b), (y, Fraction(0)), x.d
    return (x, Fraction(0)), (y.a, y.b), y.d
