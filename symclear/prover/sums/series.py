"""Closed forms for sums and limits of exponential polynomials."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from math import comb
from typing import Any, TypeAlias

from symclear.prover.arithmetic.quantities import Quantity
from symclear.terms.variables import Variable
from symclear.terms.verdicts import Undecided

Growth: TypeAlias = tuple[int, int]
"""(index of b, m) for kᵐ bᵏ."""

_MAX_DEGREE = 30


def by_growth(x: Quantity, counter: Variable) -> dict[Growth, Quantity]:
    """x as Σ coefficient · kᵐ bᵏ in the counter k."""
    if any(counter in denominator.names() for denominator in x.denominators):
        raise Undecided("the series is not geometric: its index stands in a denominator")
    bases = {index for monomial in x.terms for _, index in monomial.bases}
    if any(counter in x.space.bases[index].names() for index in bases):
        raise Undecided("the series is not geometric: its index stands in the base of a power")
    groups: dict[Growth, Quantity] = defaultdict(lambda: x.space.constant(0))
    for monomial, c in x.terms.items():
        growth = dict(monomial.bases).get(counter, 0), dict(monomial.powers).get(counter, 0)
        if not 0 <= growth[1] <= _MAX_DEGREE:
            raise Undecided("the series is not geometric, nor a short polynomial times one")
        groups[growth] += Quantity(x.space, {monomial.without(counter): c}, x.denominators)
    return groups


def antidifference(base: Any, m: int, constant: Callable[[int], Any]) -> Callable[[Any], Any]:
    """The polynomial P with b P(k+1) − P(k) = kᵐ, so that Σ_{k<N} kᵐ bᵏ = bᴺ P(N) − P(0).

    It works in any field, whose integers `constant` makes.
    """
    gap = base - constant(1)
    # Matching the coefficients of kʲ from the top down; for b = 1, P is one degree higher.
    degree = m if gap else m + 1
    p = [constant(0)] * (degree + 1)
    for j in range(m, -1, -1):
        solved = j if gap else j + 1
        rest = constant(int(j == m))
        for i in range(solved + 1, degree + 1):
            rest -= base * constant(comb(i, j)) * p[i]
        p[solved] = rest / (gap or constant(j + 1))

    def polynomial(k: Any) -> Any:
        return sum((c * k**i for i, c in enumerate(p)), constant(0))

    return polynomial


def leading_terms(
    x: Quantity, counter: Variable, outgrows: Callable[[Growth, Growth], bool]
) -> tuple[Quantity, Quantity]:
    """The limit as (numerator, denominator): the coefficients of the denominator's leading term."""
    below = x.space.constant(1)
    for denominator in x.denominators:
        below *= denominator
    top, bottom = by_growth(x.numerator, counter), by_growth(below, counter)
    for lead in bottom:
        if all(other == lead or outgrows(lead, other) for other in (*bottom, *top)):
            return top[lead], bottom[lead]
    raise Undecided("no term is shown to dominate in the limit")
