"""The ratios x for which p(n) = v xⁿ solves the balance equations of a zone."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, cast

from flint import acb, fmpq_poly, fmpz_mpoly

from symclear.numbers.quotients import FunctionField, Point, Quotient
from symclear.queues.numeric.matrices import to_flint
from symclear.queues.symbolic.field import NoClosedForm, X


class Root(NamedTuple):
    value: Quotient
    multiplicity: int


class Factor(NamedTuple):
    """An irreducible factor, by its coefficients from x⁰ up."""

    coefficients: list[Quotient]
    multiplicity: int

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def roots_inside(self, point: Point) -> int:
        """How many roots it has inside the unit circle there. This only guides the search."""
        values = (c.at(point) for c in self.coefficients)
        rational = [to_flint(x) for x in values if isinstance(x, Fraction)]
        roots = cast("list[tuple[acb, int]]", fmpq_poly(rational).numer().complex_roots())
        return sum(k for root, k in roots if abs(root) < 1)


def factors_of(characteristic: Quotient) -> tuple[list[Factor], int]:
    """Its factors other than x, and how often x is one."""
    field, factors, zeros = characteristic.field, [], 0
    for polynomial, k in characteristic.a.factor()[1]:
        if (factor := field.of(polynomial)) == field.variable(X):
            zeros = k
        elif X in factor.names:
            factors.append(Factor(factor.coefficients(X), k))
    return sorted(factors, key=lambda factor: factor.degree), zeros


def roots_of(factor: Factor, points: Sequence[Point]) -> list[Root] | None:
    """None unless they are rational, or need only the field's one square root."""
    field = factor.coefficients[0].field
    if factor.degree == 1:
        constant, slope = factor.coefficients
        return [Root(-constant / slope, factor.multiplicity)]
    if factor.degree > 2:
        return None
    c, b, a = factor.coefficients
    outside, inside = _split_square(field, (b * b - a * c * 4).a)
    if not field.radicand and all(field.value(inside, point) >= 0 for point in points):
        field.radicand = inside
    if field.radicand != inside:
        return None
    values = [(field.root * outside * s - b) / (a * 2) for s in (1, -1)]
    values.sort(key=lambda x: -x.magnitude_at(points[0]))
    return [Root(value, factor.multiplicity) for value in values]


def all_roots(factors: Sequence[Factor], points: Sequence[Point]) -> list[Root]:
    found = []
    for factor in factors:
        if (roots := roots_of(factor, points)) is None:
            raise NoClosedForm(out_of_reach(factor))
        found += roots
    return found


def out_of_reach(factor: Factor) -> str:
    if factor.degree == 2:
        return "its ratios are complex, or need a second square root"
    kind = "a cubic" if factor.degree == 3 else f"a polynomial of degree {factor.degree}"
    return f"its ratios are roots of {kind}"


def _split_square(field: FunctionField, polynomial: fmpz_mpoly) -> tuple[Quotient, fmpz_mpoly]:
    constant, factors = polynomial.factor()
    outside, inside = field.ring.constant(1), field.ring.constant(-1 if constant < 0 else 1)
    for factor, k in [*((field.ring.constant(q), k) for q, k in abs(constant).factor()), *factors]:
        outside, inside = outside * factor ** (k // 2), inside * factor ** (k % 2)
    return field.of(outside), inside
