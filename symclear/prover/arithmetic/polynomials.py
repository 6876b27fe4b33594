"""A quantity as a polynomial, or an exponential polynomial, in one of its names."""

from __future__ import annotations

from collections import defaultdict
from typing import TypeAlias

from symclear.prover.arithmetic.field import Element
from symclear.prover.arithmetic.irreducibles import cancelled
from symclear.prover.arithmetic.opaque import Opaque
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.terms.variables import Variable
from symclear.terms.verdicts import TooLarge, Undecided

MAX_DEGREE = 60
_MAX_DEGREE_OF_GROWTH = 30

Coefficients: TypeAlias = list[Quantity]
"""Of a polynomial, from the constant one up to the last that is not zero."""

Growth: TypeAlias = tuple[int, int]
"""(index of b, m) for kᵐ bᵏ."""


def coefficients(opaque: Opaque, x: Quantity, name: Variable) -> Coefficients | None:
    """None if x is not a polynomial in `name`."""
    rows: dict[int, dict[Monomial, Element]] = defaultdict(dict)
    for monomial, c in x.terms.items():
        rest = Monomial(tuple(pair for pair in monomial.powers if pair[0] != name), monomial.bases)
        rows[dict(monomial.powers).get(name, 0)][rest] = c
    if (degree := max(rows, default=-1)) > MAX_DEGREE:
        raise TooLarge(f"a polynomial in it has a degree above {MAX_DEGREE}")
    found = [Quantity(x.space, rows.get(k, {}), x.denominators) for k in range(degree + 1)]
    if min(rows, default=0) < 0 or any(name in opaque.names_within(c) for c in found):
        return None
    return found


def polynomial_at(polynomial: Coefficients, x: Quantity) -> Quantity:
    total = x.space.constant(0)
    for coefficient in reversed(polynomial):
        total = total * x + coefficient
    return total


def divided_with_remainder(
    opaque: Opaque, a: Quantity, b: Quantity, name: Variable
) -> tuple[Quantity, Quantity]:
    quotient, below = a.space.constant(0), coefficients(opaque, b, name) or []
    while len(above := coefficients(opaque, a, name) or []) >= len(below):
        power = a.space.indeterminate(name) ** (len(above) - len(below))
        share = cancelled(above[-1] / below[-1]) * power
        quotient, a = quotient + share, cancelled(a - share * b)
    return quotient, a


def inverse_modulo(opaque: Opaque, a: Quantity, b: Quantity, name: Variable) -> Quantity | None:
    """By Euclid's algorithm."""
    of_a, of_b = a.space.constant(1), a.space.constant(0)
    while name in a.names():
        quotient, rest = divided_with_remainder(opaque, b, a, name)
        (b, of_b), (a, of_a) = (a, of_a), (rest, cancelled(of_b - quotient * of_a))
    return of_a / a if a else None


def by_growth(x: Quantity, counter: Variable) -> dict[Growth, Quantity]:
    """x as Σ coefficient · kᵐ bᵏ in the counter k."""
    if any(counter in denominator.names() for denominator in x.denominators):
        raise Undecided("the series is not geometric: its index stands in a denominator")
    if any(counter in base.names() for base in x.bases()):
        raise Undecided("the series is not geometric: its index stands in the base of a power")
    groups: dict[Growth, Quantity] = defaultdict(lambda: x.space.constant(0))
    for monomial, c in x.terms.items():
        growth = dict(monomial.bases).get(counter, 0), dict(monomial.powers).get(counter, 0)
        if not 0 <= growth[1] <= _MAX_DEGREE_OF_GROWTH:
            raise Undecided("the series is not geometric, nor a short polynomial times one")
        groups[growth] += Quantity(x.space, {monomial.without(counter): c}, x.denominators)
    return groups
