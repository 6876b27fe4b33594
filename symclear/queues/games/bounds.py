"""Proofs that no threshold beyond some level is an equilibrium, or optimal."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import cast

from flint import fmpq

from symclear.numbers.surd import sign
from symclear.queues.games.game import Game
from symclear.queues.games.level_reduction import PAYOFF, TIME, LevelReduction, unit
from symclear.queues.model.moves import Step
from symclear.queues.numeric.law import Law
from symclear.queues.numeric.matrices import ones


@dataclass
class Bounds:
    """What is known before any threshold is tried. None is for what is not."""

    unsure_from: int
    """A level below this gains, or ties, under every threshold above that level."""
    reach: int
    """How far to search if the lists are not proved complete sooner."""
    losing_level: int | None = None
    """It loses under every threshold above it, so none of those is an equilibrium."""
    last_equilibrium: int | None = None
    """No finite threshold above it is an equilibrium, and no mixed one from it on."""
    last_optimum: int | None = None
    """No finite threshold above it is optimal."""
    losing_from: int | None = None
    """From this level on, every arrival who joins loses."""
    gaining_from: int | None = None
    """From this level on, joining does not lose if all join."""
    only_infinity_is_optimal: bool = False
    is_always_a_tie: bool = False


def find_bounds(game: Game, search: int) -> Bounds:
    if (capacity := game.capacity) is not None:
        return _within_capacity(game, capacity)
    is_autonomous = _is_autonomous(game)
    if is_autonomous and not game.chain.rates_at(2).by_step[Step.DOWN]:
        return _without_service(game, search)
    level = game.uniform_from
    arriving = game.chain.tail_phases if level is None else game.arrivals(level)
    tail = [game.settled(e) for e in arriving]
    proved = [x for x in tail if x is not None]
    start = max([game.chain.last_level, *(x.start for x in proved)])
    if start > game.limit:
        raise game.too_far("the rates still change")
    tail_signs = {x.sign for x in proved} if len(proved) == len(tail) else {None}
    bounds = _by_signs(game, max(start, search) if None in tail_signs else start)
    bounds.reach = max(start, search)
    if tail_signs == {-1}:
        bounds.losing_from, bounds.reach = start, min(game.limit, max(4 * start, search))
    if tail_signs <= {0, 1}:
        bounds.gaining_from = start
    if tail_signs == {1} and bounds.losing_level is None:
        bounds.last_equilibrium = start
        # Couple the paths with and without one more customer: the phases run the same course, and
        # the queues differ by one at most until the next clearing. That customer thus costs society
        # at most C · lim T(n,e) ≤ R, and strictly less: T(n,e) < R/C, so either the limit is less
        # too, or service may close the gap sooner.
        if is_autonomous and all(game.signs(n) == {1} for n in range(start)):
            bounds.last_optimum, bounds.only_infinity_is_optimal = 0, True
    return bounds


def _by_signs(game: Game, last: int) -> Bounds:
    """From the levels to `last` on which R − C·T has one sign in all phases."""
    unsure_from = next((n for n in range(last + 1) if -1 in game.signs(n)), last + 1)
    losing = next((n for n in range(unsure_from, last + 1) if game.signs(n) == {-1}), None)
    return Bounds(unsure_from, last, losing_level=losing, last_equilibrium=losing)


def _within_capacity(game: Game, capacity: int) -> Bounds:
    if capacity > game.limit and game.signs(game.limit) != {-1}:
        raise game.too_far("joining still pays")
    bounds = _by_signs(game, min(capacity, game.limit))
    bounds.last_optimum = capacity
    if bounds.losing_level is None:
        bounds.last_equilibrium = capacity
    elif capacity <= game.limit:
        if all(game.signs(n) == {-1} for n in range(bounds.losing_level, capacity)):
            bounds.losing_from = max(1, bounds.losing_level)
    elif game.stay_never_falls:
        phases, levels = game.chain.model.phases, range(max(1, bounds.losing_level), game.limit)
        losing = (n for n in levels if all((game.gain(n, e) or 0) < 0 for e in phases))
        bounds.losing_from = next(losing, None)
    return bounds


def _is_autonomous(game: Game) -> bool:
    """Whether the rates define T, and neither the phases nor the arrivals heed the queue."""
    if game.has_rows or game.uniform_from is None:
        return False
    empty = game.chain.rates_at(0).by_step
    for n in range(game.uniform_from + 1):
        moves = game.chain.rates_at(n).by_step
        if (
            game.phases_at(n) != game.phases_at(0)
            or any(moves[step] != empty[step] for step in (Step.UP, Step.STAY))
            or any(e != f for step in (Step.UP, Step.DOWN, Step.CLEAR) for e, f in moves[step])
        ):
            return False
    return True


def _without_service(game: Game, search: int) -> Bounds:
    """An autonomous queue that is only ever cleared. Below any threshold its law is that of ∞.

    Let f(n) = Σₑ p(n,e) λₑ (R − C·T(e)) under it. Then W(n + 1) − W(n) = f(n), and the benefit
    at threshold n is a positive mixture of f(n), f(n + 1), …. So the signs of f decide both.
    """
    signs, final = _signs_of_flow(game)
    start = len(signs)
    while final is not None and start and signs[start - 1] == final:
        start -= 1
    losing = next((n for n, x in enumerate([*signs, final]) if x == -1), None)
    bounds = Bounds(len(signs) if losing is None else losing, search, losing, losing)
    if final:
        bounds.last_optimum = bounds.reach = start
        bounds.last_equilibrium = start if losing is None else losing
    elif losing is not None:
        bounds.reach = max(losing, search)
    if final in (0, 1):
        bounds.gaining_from, bounds.is_always_a_tie = start, (start, final) == (0, 0)
    return bounds


def _signs_of_flow(game: Game) -> tuple[list[int], int | None]:
    """Those of f(0), f(1), …, and the sign of all that follow if it is proved.

    f(n + k) = p(n) Mᵏ r, with p(n) > 0. Once Mᵏ r has no two signs, f has its sign from k on.
    """
    law, phases = Law(game.chain), game.phases_at(0)
    first = game.column(0, {e: cast(Fraction, law.p(0, e)) for e in phases})  # No root occurs.
    ratio = -game.block(Step.UP, 2) * game.block(Step.STAY, 2).inv()
    factors = first.transpose(), ratio, game.column(0, game.flows(0))
    row, M, column = (x.numer_denom()[0] for x in factors)
    values: list[int] = []
    for k in range(game.limit):
        column_signs = {sign(int(x)) for x in column.entries()} - {0}
        if len(column_signs) < 2:
            return list(map(sign, values)), sum(column_signs)
        values.append(int((row * column)[0, 0]))
        if k == 2 * len(phases) and _is_geometric(values[len(phases) :]):
            return list(map(sign, values)), sign(values[-1])
        column = M * column
    return list(map(sign, values)), None


def _is_geometric(terms: list[int]) -> bool:
    """With a positive ratio. One more term than the order of their recurrence shows it for all."""
    if not terms[0]:
        return not any(terms)
    steps = pairwise(terms)
    return sign(terms[0]) == sign(terms[1]) and all(b * terms[0] == a * terms[1] for a, b in steps)


def is_beaten_from(reduction: LevelReduction, n: int, best: fmpq) -> bool:
    """Whether every threshold from n ≥ 1 on, ∞ too, has a welfare W below `best` ≥ 0.

    Every arrival who joins from level n on must lose. By the renewal-reward theorem, W < best if
    E[gains − best · duration] < 0 over a cycle. Time on the levels from n on adds nothing positive.
    So it suffices that this mean is negative, from every phase, for the two ways back up to n:
    the first passage from level n − 1, and that from level 0 if the queue is ever cleared.
    """
    level, uniform_from = reduction[n], reduction.game.uniform_from
    net = (unit(PAYOFF) - unit(TIME) * best).transpose()
    if max((reduction[n - 1].passage * net).entries()) >= 0:
        return False
    ascent = level.ascent * net
    if all(x < 0 for x in ascent.entries()):
        return True
    # Else Z·ascent < best will do: per unit of time up here, the ascents gain less than `best`.
    surplus = level.clear * ascent - ones(level.clear.nrows()) * best
    return uniform_from is not None and n >= uniform_from and max(surplus.entries()) < 0
