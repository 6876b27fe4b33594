"""Building an inequality into the variables: under λ < μ, write μ as λ + t for a new t > 0.

Every point that satisfies the inequality has such a t, so nothing is lost; and signs that rest on
the inequality then show in the coefficients.
"""

from __future__ import annotations

from typing import NamedTuple

from symclear.algebra.evaluation import Evaluation
from symclear.algebra.field import Polynomial
from symclear.algebra.readback import polynomial_term
from symclear.algebra.terms import RELATIONS, Term, leaf
from symclear.algebra.variables import Kind


class Narrowing(NamedTuple):
    """`variable` takes one of `values`. In the first, `slack` stands for `meaning`."""

    variable: Term
    values: list[Term]
    slack: Term
    meaning: Term


def narrowing_for(condition: Term, evaluation: Evaluation) -> Narrowing | None:
    allowed = RELATIONS.get(condition.head, {0})
    if len(allowed - {0}) != 1:
        return None
    [direction] = allowed - {0}
    positive = _positive_polynomial(evaluation, condition, direction)
    if positive is None:
        return None
    field, options = evaluation.space.field, []
    for variable, x in zip(field.variables, field.ring.gens, strict=False):
        if positive.degree(x) != 1:
            continue
        slope = positive.diff(x)
        rest = positive - slope * x
        t = leaf(variable.stand_in(Kind.POSITIVE))
        if _is_positive(slope) and _is_positive(-rest):  # x > −rest/slope
            top, bottom = polynomial_term(-rest, field), polynomial_term(slope, field)
            meaning = polynomial_term(positive, field)
            options.append((0, len(slope), variable, (top + t) / bottom, top / bottom, meaning))
        elif _is_positive(-slope) and _is_positive(rest):  # 0 < x < rest/−slope
            edge = polynomial_term(rest, field) / polynomial_term(-slope, field)
            meaning = leaf(variable) / (edge - leaf(variable))
            options.append((1, len(slope), variable, edge * t / (1 + t), edge, meaning))
    if not options:
        return None
    *_, variable, inside, edge, meaning = min(options, key=lambda option: option[:2])
    values = [inside, edge] if 0 in allowed else [inside]
    return Narrowing(leaf(variable), values, leaf(variable.stand_in(Kind.POSITIVE)), meaning)


def _positive_polynomial(
    evaluation: Evaluation, condition: Term, direction: int
) -> Polynomial | None:
    """The one factor of left − right whose sign is open, signed so that it is ≥ 0."""
    element = evaluation.difference(condition).as_element()
    if not element or evaluation.provisos:
        return None
    field, certify = element.field, evaluation.setting.positivity.certify
    sign, open_factors = direction * (1 if element.constant > 0 else -1), []
    for factor, k in element.factors.items():
        if (found := certify(factor)) and found[1].is_strict:
            sign *= found[0] ** abs(k)
        else:
            open_factors.append((factor, k))
    match open_factors:
        case [(factor, 1)] if not factor.degree(field.root):
            return factor * sign
    return None


def _is_positive(polynomial: Polynomial) -> bool:
    return bool(polynomial) and all(c > 0 for c in polynomial.values())
