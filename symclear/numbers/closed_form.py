"""Numbers such as 2e⁻³ + log 5, kept as formulas and enclosed with Arb's ball arithmetic.

An enclosure can show a sign and give digits. It never shows that a number is zero.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import TYPE_CHECKING, Literal, TypeAlias

from symclear.errors import LimitError
from symclear.numbers.enclosure import Enclosure, enclose_ball
from symclear.numbers.surd import Exact, Surd, as_sympy

if TYPE_CHECKING:
    from flint import arb
    from sympy import Expr

MAX_EXTRA_BITS = 8_192  # that may be lost to cancellation
MAX_BINARY_EXPONENT = 1_000_000

Number: TypeAlias = "Exact | ClosedForm"
Bounds: TypeAlias = tuple[Fraction, Fraction]

_ON_BALLS: dict[str, Callable[..., arb]] = {
    "+": lambda *terms: reduce(add, terms),
    "*": lambda *factors: reduce(mul, factors),
    "^": pow,
    "exp": lambda x: x.exp(),
    "log": lambda x: abs(x).log(),
    "sqrt": lambda x: x.sqrt(),
}


@dataclass(frozen=True, slots=True)
class ClosedForm:
    """An operation on numbers. The exponent of "^" is an integer, and "log" is that of |x|."""

    head: Literal["+", "*", "^", "exp", "log", "sqrt"]
    args: tuple[Number, ...]

    def sign(self) -> int:
        """−1 or 1. It raises `LimitError` for a number that cannot be told from 0."""
        return 1 if tight_enclosure(self, 1).sign() == 1 else -1

    def __add__(self, other: Number) -> Number:
        return Fraction(0) if other == self * Fraction(-1) else ClosedForm("+", (self, other))

    def __mul__(self, other: Number) -> Number:
        return ClosedForm("*", (self, other)) if other else Fraction(0)

    def __rtruediv__(self, other: int) -> Number:
        return ClosedForm("^", (self, Fraction(-1))) * Fraction(other)

    __radd__ = __add__
    __rmul__ = __mul__

    def _sympy_(self) -> Expr:
        import sympy

        heads = {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow, "exp": sympy.exp}
        heads |= {"log": lambda x: sympy.log(abs(x)), "sqrt": sympy.sqrt}
        return heads[self.head](*map(as_sympy, self.args))


def bounds(x: Number, bits: int) -> Bounds:
    """low ≤ x ≤ high, with high − low < 2⁻ᵇⁱᵗˢ |x|. A fraction is both of its own bounds."""
    return (x, x) if isinstance(x, Fraction) else tight_enclosure(x, bits + 1).fractions()


def tight_enclosure(x: Number, bits: int) -> Enclosure:
    from flint import ctx  # Here, because solving must not pay for the import.

    extra = 64
    while extra <= MAX_EXTRA_BITS:
        # FLINT's own global sets a ball's width, never whether it encloses.
        before, ctx.prec = ctx.prec, bits + extra
        try:
            ball = _ball_of(x, {})
        finally:
            ctx.prec = before
        if ball.is_finite():
            found = enclose_ball(ball, bits + extra)
            if found.is_tight(bits) and abs(found.magnitude()) <= MAX_BINARY_EXPONENT:
                return found
        extra *= 2
    raise LimitError("this number is too large, or too near to a tie, for its digits to be found")


def _ball_of(x: Number, done: dict[int, arb]) -> arb:
    """At FLINT's present precision. `done` keeps the parts that occur more than once."""
    from flint import arb, fmpq

    if isinstance(x, Fraction):
        return arb(fmpq(x.numerator, x.denominator))
    if isinstance(x, Surd):
        return _ball_of(x.a, done) + _ball_of(x.b, done) * _ball_of(x.d, done).sqrt()
    if id(x) not in done:
        done[id(x)] = _ON_BALLS[x.head](*(_ball_of(arg, done) for arg in x.args))
    return done[id(x)]
