"""What is known of a law that has no closed form: where it is 0, and the equations it satisfies."""

from __future__ import annotations

from collections.abc import Callable

from symclear.queues.symbolic import equations, exact
from symclear.queues.symbolic.equations import MEAN, TRANSFORM
from symclear.queues.symbolic.formulas import Formulas
from symclear.queues.symbolic.transforms import coefficient
from symclear.terms.term import ONE, ZERO, Statement, Term, call, integer_value, number
from symclear.terms.variables import Scope

_FIRST_COEFFICIENTS, _LAST_COEFFICIENT = 2, 12
_MOST_LEVELS = 6


def identities_for(found: Formulas) -> Callable[[Statement], list[Term]]:
    model = found.model

    def identities(statement: Statement) -> list[Term]:
        """Those that speak of the statement's levels come first."""
        parts = list(statement.relation.walk())
        if not any(part.variable in (exact.P, exact.G, exact.MEAN) for part in parts):
            return []
        levels = _free_arguments(parts, exact.P)[:_MOST_LEVELS]
        points = _free_arguments(parts, exact.G) + [x for x in parts if _is_z(x)]
        known = []
        for level in levels:
            if found.transforms and (k := integer_value(level)) is not None:
                known += _coefficients(found, k)
        for level in levels:
            known += [equations.balance(model, level, e) for e in model.phases]
        for level in levels:
            known += [equations.cut(model, level)]
        for point in dict.fromkeys((*points, ONE)):
            if found.transforms:
                known += [
                    call("=", equations.series(e, point), call(TRANSFORM, point, e))
                    for e in model.phases
                ]
            else:
                known += [equations.transformed(model, e, point) for e in model.phases]
        known += [
            equations.total_probability(model),
            call("=", equations.mean_level(model), Term(MEAN)),
        ]
        if found.transforms:
            return known + [
                x for k in range(_FIRST_COEFFICIENTS + 1) for x in _coefficients(found, k)
            ]
        known += [equations.transformed(model, e, ONE, moment=1) for e in model.phases]
        return known + [equations.balance(model, ZERO, e) for e in model.phases]

    return identities


def _coefficients(found: Formulas, k: int) -> list[Term]:
    if not 0 <= k <= _LAST_COEFFICIENT:
        return []
    return [
        call("=", equations.p(number(k), e), coefficient(found, e, k)) for e in found.model.phases
    ]


def _free_arguments(parts: list[Term], function: object) -> list[Term]:
    """The first arguments of its calls, except those that vary with the index of a sum."""
    firsts = (part.args[0] for part in parts if part.head == "apply" and part.variable == function)
    return [x for x in dict.fromkeys(firsts) if all(v.scope is Scope.FREE for v in x.free)]


def _is_z(term: Term) -> bool:
    return term.head == "variable" and term.variable is not None and term.variable.name == "z"
