"""The equations that are known of a law with no closed form, and of its generating functions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from sympy import Poly, diff, fraction

from symclear.queues.model.moves import Move, Step
from symclear.queues.symbolic import equations, exact
from symclear.queues.symbolic.equations import ARGUMENT, MEAN, TRANSFORM
from symclear.queues.symbolic.formulas import Formulas
from symclear.queues.symbolic.steps import z
from symclear.queues.symbolic.to_terms import to_term
from symclear.terms.term import ONE, ZERO, Statement, Term, call, integer_value, joined, number
from symclear.terms.variables import Scope, Variable

_FIRST_COEFFICIENTS, _LAST_COEFFICIENT = range(3), 12
_MOST_LEVELS = 6


def identities_for(found: Formulas, statement: Statement) -> list[Term]:
    """Those that may help to prove it. The ones that speak of its levels come first."""
    model, parts = found.model, list(statement.relation.walk())
    if not any(part.variable in (exact.P, exact.G, exact.MEAN) for part in parts):
        return []
    levels = _free_arguments(parts, exact.P)[:_MOST_LEVELS]
    zs = (x for x in parts if x.head == "variable" and x.variable and x.variable.name == "z")
    points = dict.fromkeys((*_free_arguments(parts, exact.G), *zs, ONE))
    at_points = list(product(points, model.phases))
    known = [equations.balance(model, level, e) for level in levels for e in model.phases]
    known += [equations.cut(model, level) for level in levels]
    totals = equations.total_probability(model), call("=", equations.mean_level(model), Term(MEAN))
    if not found.transforms:
        known += [*(equations.transformed(model, e, x) for x, e in at_points), *totals]
        known += [equations.transformed(model, e, ONE, moment=1) for e in model.phases]
        return known + [equations.balance(model, ZERO, e) for e in model.phases]

    def values(ks: Iterable[int | None]) -> Iterator[Term]:
        for k, e in product(ks, model.phases):
            if k is not None and 0 <= k <= _LAST_COEFFICIENT:
                yield call("=", equations.p(number(k), e), _coefficient(found, e, k))

    known += [call("=", equations.series(e, x), call(TRANSFORM, x, e)) for x, e in at_points]
    return [*values(map(integer_value, levels)), *known, *totals, *values(_FIRST_COEFFICIENTS)]


def _free_arguments(parts: list[Term], function: Variable) -> list[Term]:
    """The first arguments of its calls, except those that vary with the index of a sum."""
    firsts = (part.args[0] for part in parts if part.head == "apply" and part.variable == function)
    return [x for x in dict.fromkeys(firsts) if all(v.scope is Scope.FREE for v in x.free)]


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


def _coefficient(found: Formulas, e: int, k: int) -> Term:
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
        terms = (_coefficient(found, move.source, k) * point ** number(k) for k in range(end))
        return call("+", ZERO, *terms)

    first = max(end.offset for end in move.lower)
    ends = [end.offset + 1 for end in move.upper]
    up_to = below(max(min(ends), first)) if ends else call(TRANSFORM, point, move.source)
    return move.rate * (up_to - below(first))
