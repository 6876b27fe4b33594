"""The balance equations, read off the moves."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from sympy import Add, And, Expr, Integer, Sum, oo
from sympy.logic.boolalg import Boolean

from symclear.queues.model.moves import Move, Step
from symclear.queues.symbolic.levels import Levels, Zone, has_a_product_form, levels_at
from symclear.queues.symbolic.steps import Equation, n, of_state
from symclear.queues.symbolic.to_terms import level_expr, symbol_of, to_expr

Law: TypeAlias = Callable[[Expr, int], Expr]

_SMALL_THRESHOLDS = 200


def balance(
    levels: Levels,
    law: Law,
    level: Expr,
    like: int,
    e: int,
    joins_below: Expr = 1,
    joins_here: Expr = 1,
) -> Equation:
    """Flow out of (level, e) = flow in, where `level` has the moves of the number `like`.

    Arrivals join with the given probabilities. Clearing an empty station counts on both sides.
    """

    def rate(move: Move, joins: Expr, above: int = 0) -> Expr:
        there = to_expr(move.rate).xreplace({n: level + above})
        return there * (joins if move.step is Step.UP else 1)

    out, into, cleared = levels.flows(like, e)
    flows = [
        rate(move, joins_below, above) * law(level + above, move.source) for move, above in into
    ]
    for move in cleared:
        zone = levels.range_of(move)
        assert zone
        if zone.first == 1 and move.source == e:  # So that the sum is over all levels.
            zone, out = zone._replace(first=0), (*out, move)
        flows.append(to_expr(move.rate) * _total(levels, law, zone, move.source))
    return Equation(Add(*(rate(move, joins_here) for move in out)) * law(level, e), Add(*flows))


def balance_equations(levels: Levels) -> list[Equation]:
    """Those of every state, each with its range of levels and of thresholds."""
    equations, law = [], partial(of_state, levels.model, "p")
    for zone in levels.zones():
        first, last = _ends(levels, zone)
        ranges = [] if first == last else [n >= first, *([] if last is oo else [n <= last])]
        condition = And(*ranges, *_thresholds_needed(levels, zone))
        for e in levels.phases_at(zone.first):
            equation = balance(levels, law, first if first == last else n, zone.first, e)
            equations.append(equation._replace(condition=condition))
    return equations


def _ends(levels: Levels, zone: Zone) -> tuple[Expr, Expr]:
    last = oo if zone.last is None else level_expr(levels.level(zone.last))
    return level_expr(levels.level(zone.first)), last


def _total(levels: Levels, law: Law, zone: Zone, e: int) -> Expr:
    first, last = _ends(levels, zone)
    return law(first, e) if first == last else Sum(law(n, e), (n, first, last))


def thresholds_apart(levels: Levels) -> list[Boolean]:
    """That they are in the order which was taken, and clear of each other and of all numbers."""
    anchors = [Integer(0), *(level_expr(levels.level(k)) for k in levels.symbolic.values())]
    gaps = [min(levels.symbolic.values(), default=0) - 7 * levels.reach]
    gaps += [levels.reach] * len(anchors)
    pairs = zip(anchors, anchors[1:], gaps, strict=False)
    return [above >= below + gap for below, above, gap in pairs]


def _thresholds_needed(levels: Levels, zone: Zone) -> list[Boolean]:
    """How large the lowest threshold, and its distance from the next, must be for the zone."""
    if not 1 <= len(levels.symbolic) <= (2 if has_a_product_form(levels.model) else 1):
        return thresholds_apart(levels)
    low, *others = levels.symbolic
    least, gap = levels.symbolic[low] - 6 * levels.reach, levels.reach
    floor, widest = max(least - _SMALL_THRESHOLDS, 0), least - levels.reach

    def is_alike(k: int, gap: int) -> bool:
        return _is_alike(levels, zone, {low: k} | dict.fromkeys(others, k + gap))

    while least > floor and is_alike(least - 1, gap):
        least -= 1
    while (
        others and gap and all(is_alike(k, gap - 1) for k in range(least, max(least, widest) + 1))
    ):
        gap -= 1
    apart = [symbol_of(high) >= symbol_of(low) + gap for high in others]
    return [symbol_of(low) >= least, *apart] if least else apart


def _is_alike(levels: Levels, zone: Zone, values: dict[str, int]) -> bool:
    small = levels_at(levels, **values)
    if small is None:
        return False
    first = levels.level(zone.first).at(values)
    last = first + 2 * levels.reach if zone.last is None else levels.level(zone.last).at(values)
    wanted = levels.equations_at(zone.first)
    if zone.first == 0:  # Its sums must run over the same levels.
        for move in (x for e in levels.phases_at(0) for x in levels.flows(0, e).cleared):
            ends = (
                None if x is None else levels.level(x).at(values)
                for x in levels.range_of(move) or ()
            )
            if tuple(ends) != small.range_of(move):
                return False
    return all(small.equations_at(k) == wanted for k in range(first, last + 1))
