"""Building an inequality into the variables: under λ < μ, write μ as λ + t for a new t > 0.

Every point that satisfies the inequality has such a t, so nothing is lost; and signs that rest on
the inequality then show in the coefficients.
"""

from __future__ import annotations

from typing import NamedTuple

from symclear.algebra.evaluation import Evaluation
from symclear.algebra.field import Polynomial, is_positive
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
    for at, variable in enumerate(field.variables):
        if positive.degrees()[at] != 1:
            continue
        slope, rest = divmod(positive, field.gens[at])
        t = leaf(variable.stand_in(Kind.POSITIVE))
        if is_positive(slope) and is_positive(-rest):  # x > −rest/slope
            top, bottom = polynomial_term(-rest, field), polynomial_term(slope, field)
            meaning = polynomial_term(positive, field)
            options.append((0, len(slope), variable, (top + t) / bottom, top / bottom, meaning))
        elif is_positive(-slope) and is_positive(rest):  # 0 < x < rest/−slope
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
        if (found := certify(factor)) and found.certificate.is_strict:
            sign *= found.sign ** abs(k)
        else:
            open_factors.append((factor, k))
    match open_factors:
        case [(factor, 1)] if not field.has_root(factor.polynomial):
            return factor.polynomial * sign
    return None
