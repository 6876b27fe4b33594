"""When a queue is stable, and exact stable points."""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from symclear.algebra.field import is_positive
from symclear.algebra.terms import Term, number
from symclear.algebra.variables import Kind, Variable
from symclear.chains.chain import Chain
from symclear.chains.law import is_exact
from symclear.derivation.field import Field, NoClosedForm, Number
from symclear.derivation.levels import Levels
from symclear.derivation.linear import combined, null_vector
from symclear.errors import InputError
from symclear.model.moves import Move, Step
from symclear.model.structure import generic_thresholds

_POINTS, _DRAWS = 7, 3_000
_VALUES = [Fraction(k) for k in (1, 2, 3, 4, 5, 7, 6, 9, 12)] + [Fraction(1, k) for k in (2, 3, 10)]


class Drift(NamedTuple):
    """It is stable only if up < down, where the parameters in `ends` have these values."""

    up: Number
    down: Number
    ends: dict[str, Fraction]


def drift_conditions(levels: Levels, field: Field) -> list[Drift]:
    """The queue is stable exactly if all of them hold.

    At high levels the phase moves on its own. Each class of phases that it never leaves must be
    cleared now and then, or drift down (Neuts).
    """
    if levels.support.top is not None:
        return []
    high = levels.support.settled + 1
    moves = [move for move in levels.moves if levels.applies(move, high)]
    classes, found = _uncleared_classes(moves), list(_drifts(moves, field, {}))
    if any(all(c <= 0 for c in (x.down - x.up).a.coeffs()) for x in found):
        raise InputError("the queue is unstable at all rates: it grows and is never cleared")
    is_unconditional = not found
    for ends in _ends_of_ranges(levels):
        # A rate that vanishes there may have been all that cleared the queue, or joined its phases.
        values = {Term(name): number(x) for name, x in ends.items()}
        with suppress(ZeroDivisionError):
            there = [x._replace(rate=x.rate.replaced(values)) for x in moves]
            there = [x for x in there if field.of_term(x.rate)]
            if is_unconditional or _uncleared_classes(there) != classes:
                new = _drifts(there, field, ends)
                found += [x for x in new if not any(_implies(old, x) for old in found)]
    return found


def _implies(first: Drift, second: Drift) -> bool:
    return first[:2] == second[:2] and first.ends.items() <= second.ends.items()


def _ends_of_ranges(levels: Levels) -> Iterator[dict[str, Fraction]]:
    """Each way for some parameters to be at an end of their ranges, the fewest first."""
    ranged = [x for x in levels.model.parameters if x.kind is Kind.INTERVAL]
    for count in range(1, len(ranged) + 1):
        for chosen in combinations(ranged, count):
            for ends in product(*(x.ends for x in chosen)):
                yield {x.name: end for x, end in zip(chosen, ends, strict=True)}


def _uncleared_classes(moves: list[Move]) -> list[list[int]]:
    cleared = {move.source for move in moves if move.step is Step.CLEAR}
    return [phases for phases in _closed_classes(moves) if cleared.isdisjoint(phases)]


def _drifts(moves: list[Move], field: Field, ends: dict[str, Fraction]) -> Iterator[Drift]:
    """Except those that plainly hold."""
    for phases in _uncleared_classes(moves):
        inside = [move for move in moves if move.source in phases]
        up, down = (_mean_rate(inside, phases, step, field) for step in (Step.UP, Step.DOWN))
        if up and not down:
            yield Drift(field.one, field.zero, ends)
        elif up and not is_positive((ratio := up / down).d - ratio.a):
            yield Drift(field.of_polynomial(ratio.a), field.of_polynomial(ratio.d), ends)


def _closed_classes(moves: list[Move]) -> Iterator[list[int]]:
    reach = {move.source: {move.source} for move in moves}
    for _ in reach:
        for move in moves:
            reach[move.source] |= reach.get(move.target, {move.target})
    for e, reached in reach.items():
        if e == min(reached) and all(e in reach.get(f, ()) for f in reached):
            yield sorted(reached)


def _mean_rate(moves: list[Move], phases: list[int], step: Step, field: Field) -> Number:
    """Up to a factor that is the same for each step."""
    flows = [
        combined(
            (
                field.of_term(x.rate) * field.constant((x.target == e) - (x.source == e)),
                {x.source: field.one},
            )
            for x in moves
        )
        for e in phases[1:]
    ]
    if (shares := null_vector(flows, list(phases), field.one, set())) is None:
        raise NoClosedForm("its phases have no one stationary law")
    return sum(
        (shares[x.source] * field.of_term(x.rate) for x in moves if x.step is step), field.zero
    )


def stable_points(levels: Levels) -> list[dict[str, Fraction]]:
    """Small values of the parameters at which it is stable; first, those where the law is exact."""
    model, chance = levels.model, random.Random(0)
    exact, others = list[dict[str, Fraction]](), list[dict[str, Fraction]]()
    thresholds = {name: Fraction(k) for name, k in generic_thresholds(model).items()}
    for draw in range(_DRAWS):
        point = {x.name: drawn(x, draw, chance) for x in model.parameters}
        if point in exact or point in others[-_POINTS:]:
            continue
        try:
            chain = Chain(model, point | thresholds)
        except InputError:
            continue
        if chain.is_stable:
            (exact if is_exact(chain) else others).append(point)
        if len(exact) == _POINTS or (exact and not model.parameters):
            break
    if not exact and not others:
        raise InputError(
            "no rates were found at which the queue is stable and its restrictions hold"
        )
    return (exact + others)[:_POINTS]


def unstable_point(levels: Levels) -> dict[str, Fraction] | None:
    """So that a row which states the condition for stability is seen to be a condition."""
    model, chance = levels.model, random.Random(0)
    thresholds = {name: Fraction(k) for name, k in generic_thresholds(model).items()}
    for draw in range(_DRAWS // 10):
        point = {x.name: drawn(x, draw, chance) for x in model.parameters}
        with suppress(InputError):
            if not Chain(model, point | thresholds).is_stable:
                return point
    return None


def generic_point(levels: Levels, near: dict[str, Fraction]) -> dict[str, Fraction]:
    """A stable point close to a small one, at which no roots or rates coincide by accident."""
    model, chance = levels.model, random.Random(0)
    thresholds = {name: Fraction(k) for name, k in generic_thresholds(model).items()}
    for _ in range(_DRAWS):
        point = {
            name: x * (1 + Fraction(chance.randint(-999, 999), 10_007)) for name, x in near.items()
        }
        with suppress(InputError):
            if Chain(model, point | thresholds).is_stable:
                return point
    return near


def drawn(parameter: Variable, draw: int, chance: random.Random) -> Fraction:
    if parameter.kind is Kind.INTERVAL:
        low, high = parameter.ends
        return low + (high - low) * Fraction(chance.randint(1, 5), 6)
    return chance.choice(_VALUES[: 5 + draw // 4])
