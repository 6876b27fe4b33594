"""Exact arithmetic and signs for numbers a + b√d."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import floor, isqrt, lcm
from operator import mul
from typing import TYPE_CHECKING, TypeAlias

from symclear.numbers.enclosure import Enclosure, enclose
from symclear.numbers.field import by_squaring
from symclear.numbers.printing import fraction_repr, integer_text
from symclear.numbers.real import ExactReal, coercing

if TYPE_CHECKING:
    from sympy import Expr

    from symclear.numbers.closed_form import Number

Exact: TypeAlias = "Fraction | Surd"
Operand: TypeAlias = "int | Fraction | Surd"

_SMALL_PRIMES = [p for p in range(2, 1000) if all(p % k for k in range(2, isqrt(p) + 1))]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Surd(ExactReal):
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

    def sign(self) -> int:
        return sign_of_surd(self.a, self.b, self.d)

    @coercing
    def __add__(self, other: Operand) -> Exact:
        (a, b), (c, e), d = _over_one_root(self, other)
        return _surd(a + c, b + e, d)

    @coercing
    def __mul__(self, other: Operand) -> Exact:
        if not isinstance(other, Surd):
            return _surd(self.a * other, self.b * other, self.d)
        (a, b), (c, e), d = _over_one_root(self, other)
        return _surd(a * c + b * e * d, a * e + b * c, d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return Surd(-self.a, -self.b, self.d)

    @coercing
    def __sub__(self, other: Operand) -> Exact:
        return self + -other

    @coercing
    def __rsub__(self, other: Operand) -> Exact:
        return -self + other

    @coercing
    def __truediv__(self, other: Operand) -> Exact:
        return self * (Fraction(1) / other)

    @coercing
    def __rtruediv__(self, other: Operand) -> Exact:
        norm = self.norm
        if norm == 0:  # Only with nested roots: then b√d = ±a.
            return other / (self.a * (1 + sign(self.a) * sign(self.b)))
        return _surd(self.a / norm, -self.b / norm, self.d) * other

    def _power(self, n: int) -> Exact:
        if n == 0:
            return Fraction(1)
        # In integers, so that there is one greatest common divisor at the end, not one a step.
        base = self if n > 0 else 1 / self
        scale = _denominator(base)
        power: Exact = by_squaring(base * scale, abs(n), mul) / scale ** abs(n)
        return power

    def _side_of(self, other: Operand) -> int:
        return sign(self - other)

    def _enclosure(self, bits: int) -> Enclosure:
        a, b_root = enclose(self.a, bits), enclose(self.b, bits) * enclose(self.d, bits).sqrt()
        if sign(self.a) * sign(self.b) < 0:  # The sum would cancel; its conjugate does not.
            return enclose(self.norm, bits) / (a - b_root)
        return a + b_root

    def _rational_hash(self) -> int | None:
        if self.is_quadratic:
            return None
        # Several roots can hide a fraction, as in √2·√3/√6. Its denominator divides this one.
        denominator = _denominator(self)
        candidate = Fraction(floor(self * denominator), denominator)
        return hash(candidate) if self == candidate else None

    def __str__(self) -> str:
        return written(self) or self.decimal()

    def __repr__(self) -> str:
        a, b, d = (
            repr(part) if isinstance(part, Surd) else fraction_repr(part)
            for part in (self.a, self.b, self.d)
        )
        return f"Surd(a={a}, b={b}, d={d})"

    def _sympy_(self) -> Expr:
        return as_sympy(self.a) + as_sympy(self.b) * as_sympy(self.d) ** as_sympy(Fraction(1, 2))


Surd._operands = (Surd, int, Fraction)


def sign(x: Operand) -> int:
    """−1, 0 or 1, exactly."""
    if isinstance(x, Surd):
        return x.sign()
    top = x.numerator
    return 1 if top > 0 else -1 if top else 0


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
    return (abs(x.numerator) | x.denominator).bit_length()


def written(x: Exact, over: str = "{}/{}", root: str = "sqrt({})", times: str = "*") -> str | None:
    """x in these patterns for a fraction, a root and a product; None if it needs two roots."""

    def unsigned(c: Fraction, radical: str = "") -> str:
        top = integer_text(abs(c.numerator))
        if radical:
            top = radical if top == "1" else top + times + radical
        return top if c.denominator == 1 else over.format(top, integer_text(c.denominator))

    def minus(c: Fraction) -> str:
        return "-" if c < 0 else ""

    if not isinstance(x, Surd):
        return minus(x) + unsigned(x)
    a, b, d = x.a, x.b, x.d
    if isinstance(a, Surd) or isinstance(b, Surd) or isinstance(d, Surd):
        return None
    radical = unsigned(b, root.format(integer_text(int(d))))
    return f"{minus(a)}{unsigned(a)} {minus(b) or '+'} {radical}" if a else minus(b) + radical


def as_sympy(x: Number) -> Expr:
    import sympy  # Here, because solving must not pay for the import.

    if isinstance(x, Fraction):
        return sympy.Rational(x.numerator, x.denominator)
    return x._sympy_()


def _denominator(x: Exact) -> int:
    """A whole number whose product with x is an algebraic integer."""
    if isinstance(x, Surd):
        return lcm(_denominator(x.a), _denominator(x.b) * _denominator(x.d))
    return x.denominator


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
