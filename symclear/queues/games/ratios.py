"""Rational functions of one variable, at the roots of polynomials."""

from __future__ import annotations

from flint import fmpq_poly, fmpz_mpoly

from symclear.numbers.algebraic import value_at
from symclear.numbers.quotients import Quotient
from symclear.numbers.roots import Root
from symclear.numbers.value import Value


class Ratio:
    """top / bottom, in lowest terms."""

    def __init__(self, top: fmpq_poly, bottom: fmpq_poly) -> None:
        common = top.gcd(bottom) * bottom.leading_coefficient()
        self.top, self.bottom = top // common, bottom // common

    @classmethod
    def of(cls, x: Quotient) -> Ratio:
        """For a function of just one of its field's variables."""
        return cls(univariate(x.a), univariate(x.d))

    def at(self, root: Root) -> Value:
        return value_at(root, self.top, self.bottom)

    @property
    def slope(self) -> fmpq_poly:
        """The numerator of the derivative."""
        return self.top.derivative() * self.bottom - self.top * self.bottom.derivative()


def univariate(polynomial: fmpz_mpoly) -> fmpq_poly:
    terms = {sum(exponents): c for exponents, c in polynomial.terms()}
    return fmpq_poly([terms.get(k, 0) for k in range(polynomial.total_degree() + 1)])
