"""Building an inequality into the variables: under λ < μ, write μ as λ + t for a new t > 0.

Every point that satisfies the inequality has such a t, so nothing is lost; and signs that rest on
the inequality then show in the coefficients.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpz_mpoly

from symclear.prover.arithmetic.factoring import factored
from symclear.prover.arithmetic.field import Element, is_positive
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term, polynomial_term
from symclear.prover.evaluation import Evaluation
from symclear.prover.signs.rules import NONNEGATIVE, POSITIVE, product
from symclear.terms.term import RELATIONS, Term, leaf
from symclear.terms.variables import Kind, Scope, Variable


class Narrowing(NamedTuple):
    """`variable` takes one of `values`. In the first, `slack` stands for `meaning`."""

    variable: Term
    values: list[Term]
    slack: Term
    meaning: Term


class _Linear(NamedTuple):
    """slope · variable + rest."""

    variable: Variable
    slope: Quantity
    rest: Quantity


def narrowing_for(condition: Term, evaluation: Evaluation) -> Narrowing | None:
    if not (excess := _excess(condition, evaluation)):
        return None
    has_edge = 0 in RELATIONS[condition.head]
    if (element := excess.as_element()) is not None:
        return _of_a_generator(element, evaluation, has_edge)
    if 0 not in (known := evaluation.signs.of(excess)) and len(known) == 1:
        return None
    found = (_of_a_name(linear, evaluation, has_edge) for linear in _as_linear(excess))
    return next(filter(None, found), None)


def sign_in_the_way(condition: Term, evaluation: Evaluation) -> Term | None:
    """For a condition that cannot be built in: what it could be, if the sign of this were known."""
    excess, signs = _excess(condition, evaluation), evaluation.signs
    if not excess or not signs.of(excess) >= {-1, 1}:
        return None
    for variable, slope, rest in _as_linear(excess):
        for part in (slope, rest) if variable.kind is Kind.POSITIVE else (slope,):
            if signs.of(part) >= {-1, 1}:
                return as_term(part, evaluation.opaque)
    return None


def _excess(condition: Term, evaluation: Evaluation) -> Quantity | None:
    """What an inequality says is positive, or not negative, without its denominators."""
    directions = RELATIONS.get(condition.head, {0}) - {0}
    if len(directions) != 1:
        return None
    difference = evaluation.difference(condition)
    sign = product([frozenset(directions), *map(evaluation.signs.of, difference.denominators)])
    if evaluation.provisos or evaluation.opaque.atoms or sign not in ({1}, {-1}):
        return None
    return difference.numerator if sign == POSITIVE else -difference.numerator


def _as_linear(x: Quantity) -> Iterator[_Linear]:
    """In each variable outside the field in which it is linear, the real ones first."""
    free = (v for v in x.names() if v.scope is Scope.FREE and v.kind in (Kind.REAL, Kind.POSITIVE))
    for variable in sorted(free, key=lambda v: (v.kind is Kind.POSITIVE, v)):
        slope = x.coefficient(variable)
        rest = x - slope * x.space.indeterminate(variable)
        if variable not in slope.names() | rest.names():
            yield _Linear(variable, slope, rest)


def _of_a_name(linear: _Linear, evaluation: Evaluation, has_edge: bool) -> Narrowing | None:
    variable, slope, rest = linear
    if (direction := evaluation.signs.of(slope)) not in ({1}, {-1}):
        return None
    bound = -rest / slope
    x, t = leaf(variable), leaf(variable.stand_in(Kind.POSITIVE))
    edge, of_edge = as_term(bound, evaluation.opaque), evaluation.signs.of(bound)
    if direction == POSITIVE and (variable.kind is Kind.REAL or of_edge <= NONNEGATIVE):
        inside, meaning = edge + t, x - edge
    elif variable.kind is Kind.REAL:
        inside, meaning = edge - t, edge - x
    elif direction != POSITIVE and of_edge == POSITIVE:
        inside, meaning = edge * t / (1 + t), x / (edge - x)
    else:
        return None
    # On the edge, too, a positive variable must stay positive.
    if has_edge and variable.kind is Kind.POSITIVE and of_edge != POSITIVE:
        return None
    return Narrowing(x, [inside, edge] if has_edge else [inside], t, meaning)


def _of_a_generator(excess: Element, evaluation: Evaluation, has_edge: bool) -> Narrowing | None:
    positive = _positive_polynomial(excess, evaluation)
    if positive is None:
        return None
    field, options = evaluation.space.field, dict[tuple[bool, int], Narrowing]()
    for at, variable in enumerate(field.variables):
        if positive.degrees()[at] != 1:
            continue
        slope, rest = divmod(positive, field.gens[at])
        x, t = leaf(variable), leaf(variable.stand_in(Kind.POSITIVE))
        if is_positive(slope) and is_positive(-rest):  # x > −rest/slope
            top, bottom = polynomial_term(-rest, field), polynomial_term(slope, field)
            values, meaning = [(top + t) / bottom, top / bottom], polynomial_term(positive, field)
        elif is_positive(-slope) and is_positive(rest):  # 0 < x < rest/−slope
            edge = polynomial_term(rest, field) / polynomial_term(-slope, field)
            values, meaning = [edge * t / (1 + t), edge], x / (edge - x)
        else:
            continue
        narrowing = Narrowing(x, values if has_edge else values[:1], t, meaning)
        options.setdefault((not is_positive(slope), len(slope)), narrowing)
    return options[min(options)] if options else None  # A lower bound is the simpler.


def _positive_polynomial(element: Element, evaluation: Evaluation) -> fmpz_mpoly | None:
    """The one factor whose sign is open, signed so that it is ≥ 0."""
    field, certify = element.field, evaluation.setting.positivity.certify
    for factor, k in element.factors.items():
        if not certify(factor):
            element *= (
                factored(field, factor.polynomial) * field.element(factor.polynomial) ** -1
            ) ** k
    sign, open_factors = 1 if element.constant > 0 else -1, []
    for factor, k in element.factors.items():
        if (found := certify(factor)) and found.certificate.is_strict:
            sign *= found.sign ** abs(k)
        else:
            open_factors.append((factor, k))
    match open_factors:
        case [(factor, 1)] if not field.has_root(factor.polynomial):
            return factor.polynomial * sign
    return None
