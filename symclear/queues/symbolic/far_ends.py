"""A numeric capacity, or any other far end of a range, takes the formulas for a symbolic one.

They are found and proved with a threshold in its place, and the number is put in afterwards.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, replace
from itertools import pairwise

from sympy import Basic, Integer, Symbol, factorial, false, true
from sympy.logic.boolalg import Boolean

from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level, Move, Step, level_term
from symclear.queues.symbolic.formulas import Formulas, Range
from symclear.queues.symbolic.levels import Levels, is_birth_death
from symclear.queues.symbolic.steps import Inequality, Record
from symclear.terms.term import Term, call, integer_value

_MOST_THRESHOLDS = 3  # of a birth-death model; any other may have one


def generalised(model: Model, far: int) -> tuple[Model, dict[str, int]]:
    """With a threshold for each end so `far` above the last, while there is room; and their values.

    The ends just above such a one are written from the same threshold.
    """
    numbers = sorted({0, *(end.offset for end in model.ends if not end.threshold)})
    gaps = [(low, high) for low, high in pairwise(numbers) if high - low >= far]
    room = (_MOST_THRESHOLDS if is_birth_death(model) else 1) - len(model.thresholds)
    if not (gaps := gaps[-room:] if room > 0 else []):
        return model, {}
    # Where arrivals stop, it is the K of n < K. A name with a space in it is no parameter's.
    stops = {end for move in model.moves if move.step is Step.UP for end in move.upper}
    values = {f"K far {k}": high + (Level(high) in stops) for k, (_, high) in enumerate(gaps)}

    def level(number: int) -> Level:
        below = [Level(number - k, name) for name, k in values.items() if number >= k - 1]
        return below[-1] if below else Level(number)

    def general(move: Move) -> Move:
        lower, upper = (
            tuple(x if x.threshold else level(x.offset) for x in ends)
            for ends in (move.lower, move.upper)
        )
        near = {x.offset + k for x in move.ends if not x.threshold for k in (-1, 0, 1)}
        rate = in_thresholds(move.rate, near) if model.has_varying_rates else move.rate
        return move._replace(rate=rate, lower=lower, upper=upper)

    def in_thresholds(rate: Term, near: set[int]) -> Term:
        """So that (50 − n)λ for n < 50 stays positive, and min(n,20)μ stays continuous."""
        if rate.head == "number" and (k := integer_value(rate)) in near:
            return level_term(level(k))
        return rate if rate.head == "^" else rate.mapped(lambda x: in_thresholds(x, near))

    # A lower bound spares the proofs at small thresholds, but a high one lengthens the others.
    gap = 1 if model.has_varying_rates or len(model.thresholds) + len(gaps) > 1 else min(far, 4)
    apart = (
        call(">=", Term(name), level_term(level(low).shifted(gap)))
        for name, (low, _) in zip(values, gaps, strict=True)
    )
    found = object.__new__(Model)
    vars(found).update(
        {x.name: getattr(model, x.name) for x in fields(model)},
        moves=tuple(map(general, model.moves)),
        thresholds=(*model.thresholds, *values),
        restrictions=(*model.restrictions, *apart),
    )
    return found, values


def specialised(found: Formulas, model: Model, values: Mapping[str, int]) -> Formulas | None:
    """The general model's formulas at these values; None if they do not reach them."""
    numbers = {Symbol(name): Integer(k) for name, k in values.items()}

    def at(expr: Basic) -> Basic:
        if not expr.has(*numbers) or expr in numbers:
            return numbers.get(expr, expr)
        args = map(at, expr.args)
        return factorial(*args, evaluate=False) if expr.func is factorial else expr.func(*args)

    def level(x: Level) -> Level:
        return Level(x.at(values)) if x.threshold in values else x

    def kept(conditions: list[Boolean]) -> list[Boolean]:
        return [x for x in map(at, conditions) if x is not true]

    steps = {
        name: replace(step, equations=tuple(type(x)(*map(at, x)) for x in step.equations))
        for name, step in found.record.steps.items()
    }
    conditions = [x.condition for step in steps.values() for x in step.equations]
    if found.special or false in conditions + kept(found.assumed + found.stability_scope):
        return None
    return replace(
        found,
        model=model,
        levels=Levels(model),
        record=Record(steps),
        stability=[Inequality(*map(at, x)) for x in found.stability],
        law={
            e: [Range(level(a), b and level(b), at(formula)) for a, b, formula in ranges]
            for e, ranges in found.law.items()
        },
        transforms={e: at(x) for e, x in found.transforms.items()},
        mean=found.mean and at(found.mean),
        scope=kept(found.scope),
        assumed=kept(found.assumed),
        stability_scope=kept(found.stability_scope),
    )
