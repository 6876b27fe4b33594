"""Rational generating functions where p(n,e) has no formula: their equations and first terms."""

from __future__ import annotations

from sympy import Poly, diff, fraction

from symclear.queues.model.moves import Move, Step
from symclear.queues.symbolic.equations import ARGUMENT, TRANSFORM
from symclear.queues.symbolic.formulas import Formulas
from symclear.queues.symbolic.steps import z
from symclear.queues.symbolic.to_terms import to_term
from symclear.terms.term import ONE, ZERO, Term, call, joined, number


def rational_equations(found: Formulas) -> list[Term]:
    """The balance equations, times zⁿ⁺¹ and added up; and that the probabilities add up to 1."""
    model = found.model
    equations = [call("=", joined("+", [call(TRANSFORM, 1, e) for e in model.phases]), 1)]
    shifts = {Step.UP: ARGUMENT**2, Step.STAY: ARGUMENT, Step.DOWN: ONE, Step.CLEAR: ARGUMENT}
    for e in model.phases:
        flows = [ARGUMENT * _flow(found, x, ARGUMENT) for x in model.moves if x.source == e]
        for move in (move for move in model.moves if move.target == e):
            point = ONE if move.step is Step.CLEAR else ARGUMENT
            flows.append(-shifts[move.step] * _flow(found, move, point))
        equations.append(call("=", call("+", ZERO, *flows), 0))
    return equations


def slope_at_one(found: Formulas) -> Term:
    """Σ G′(1), by the quotient rule."""
    slopes = (to_term(diff(x, z)).replaced({ARGUMENT: ONE}) for x in found.transforms.values())
    return joined("+", list(slopes))


def coefficient(found: Formulas, e: int, k: int) -> Term:
    """p(k,e), by dividing out the first terms of its generating function."""
    formula = found.transforms[e]
    top, bottom = (
        [to_term(c) for c in reversed(Poly(part, z).all_coeffs())]
        for part in fraction(formula.together())
    )
    terms: list[Term] = []
    for n in range(k + 1):
        earlier = (-(bottom[j] * terms[n - j]) for j in range(1, min(n, len(bottom) - 1) + 1))
        terms.append(joined("+", [top[n] if n < len(top) else ZERO, *earlier]) / bottom[0])
    return terms[-1]


def _flow(found: Formulas, move: Move, point: Term) -> Term:
    """Σ rate · p(n, source) · pointⁿ, over the levels that the move is made from."""

    def below(end: int) -> Term:
        terms = (coefficient(found, move.source, k) * point ** number(k) for k in range(end))
        return call("+", ZERO, *terms)

    first = max(end.offset for end in move.lower)
    ends = [end.offset + 1 for end in move.upper]
    up_to = below(max(min(ends), first)) if ends else call(TRANSFORM, point, move.source)
    return move.rate * (up_to - below(first))
