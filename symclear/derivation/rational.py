"""The equations that rational generating functions must satisfy, where p(n,e) has no formula."""

from __future__ import annotations

from sympy import diff

from symclear.algebra.terms import ONE, ZERO, Term, call, joined, number
from symclear.derivation.equations import TRANSFORM
from symclear.derivation.general import Formulas
from symclear.derivation.identities import coefficient
from symclear.derivation.steps import z
from symclear.derivation.to_terms import to_term
from symclear.model.moves import Move, Step

_Z = Term("z")


def rational_equations(found: Formulas) -> list[Term]:
    """The balance equations, times zⁿ⁺¹ and added up; and that the probabilities add up to 1."""
    model = found.model
    equations = [call("=", joined("+", [call(TRANSFORM, 1, e) for e in model.phases]), 1)]
    for e in model.phases:
        flows = [_Z * _flow(found, move, _Z) for move in model.moves if move.source == e]
        for move in (move for move in model.moves if move.target == e):
            shift = {Step.UP: _Z**2, Step.STAY: _Z, Step.DOWN: ONE, Step.CLEAR: _Z}[move.step]
            flows.append(-shift * _flow(found, move, ONE if move.step is Step.CLEAR else _Z))
        equations.append(call("=", call("+", ZERO, *flows), 0))
    return equations


def slope_at_one(found: Formulas) -> Term:
    """Σ G′(1), by the quotient rule."""
    slopes = (to_term(diff(x, z)).replaced({_Z: ONE}) for x in found.transforms.values())
    return joined("+", list(slopes))


def _flow(found: Formulas, move: Move, point: Term) -> Term:
    """Σ rate · p(n, source) · pointⁿ, over the levels that the move is made from."""

    def below(end: int) -> Term:
        terms = (coefficient(found, move.source, k) * point ** number(k) for k in range(end))
        return call("+", ZERO, *terms)

    first = max(end.offset for end in move.lower)
    ends = [end.offset + 1 for end in move.upper]
    up_to = below(max(min(ends), first)) if ends else call(TRANSFORM, point, move.source)
    return move.rate * (up_to - below(first))
