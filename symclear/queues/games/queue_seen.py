"""Customers who see the queue but not the phase: the search through the thresholds."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from flint import fmpq

from symclear.errors import InputError
from symclear.numbers.surd import Exact
from symclear.numbers.value import Value
from symclear.queues.games.asymptotics import UnknownGrowth, sum_at
from symclear.queues.games.bounds import Bounds, is_beaten_from
from symclear.queues.games.game import Game
from symclear.queues.games.level_reduction import LevelReduction
from symclear.queues.games.responses import SEVERAL_CLASSES, judge_pure, mixed_equilibria
from symclear.queues.games.results import LeftOut, Mixed, Optimum, QueueSeen, Trial
from symclear.queues.games.strategies import Level
from symclear.queues.numeric.law import Law

_FEWEST_TRIED = 5  # so that a plot has something to show


def queue_seen(game: Game, bounds: Bounds, progress: Callable[[int, int], None]) -> QueueSeen:
    search = _Search(game, bounds)
    fewest = min(_FEWEST_TRIED, game.capacity or game.limit)
    reach = max(bounds.reach, fewest)
    for n in range(reach + 1):
        search.try_threshold(n)
        has_equilibria, has_optimum = search.is_complete(n)
        likely_end = bounds.losing_from or reach
        progress(n + 1, 1 + (likely_end if n <= likely_end else reach))
        if has_equilibria and has_optimum and n >= fewest:
            break
    if game.capacity is None and not search.is_rest_beaten:
        search.try_everybody(n)
    return search.result(n)


class _Search:
    def __init__(self, game: Game, bounds: Bounds) -> None:
        self.game, self.bounds, self.reduction = game, bounds, LevelReduction(game)
        self.pure: list[Level] = []
        self.mixed: list[Mixed] = []
        self.left_out: list[LeftOut] = []
        self.steps: list[Trial] = []
        self.welfare: dict[Level, Value] = {}
        self.optimal: list[Level] = []
        self.best = fmpq(0)
        """The welfare of the `optimal` finite thresholds. That of threshold 0 is always 0."""
        self.is_rest_beaten = False
        """Whether all thresholds that are not yet tried, ∞ too, are proved worse than the best."""
        self.is_everybody_judged = self.is_everybody_weighed = True

    def try_threshold(self, n: int) -> None:
        """⌈n⌉, and ⌈n − 1,θ⌉, whose chain has the same moves."""
        bounds = self.bounds
        may_hold = bounds.last_equilibrium is None or n <= bounds.last_equilibrium
        found = judge_pure(self.reduction, n, bounds.unsure_from if may_hold else n)
        if n and may_hold and self.game.signs(n - 1) not in ({1}, {-1}):
            if found.has_one_class and not found.doubt:
                self.mixed += mixed_equilibria(self.reduction, n - 1, bounds.unsure_from)
            else:
                self.left_out.append(LeftOut(n - 1, True, found.doubt or SEVERAL_CLASSES))
        if found.doubt:
            self.left_out.append(LeftOut(n, False, found.doubt))
        if may_hold and found.is_equilibrium:
            self.pure.append(n)
        if found.trial is None or found.welfare is None:
            return
        self.steps.append(found.trial)
        self.welfare[n] = found.trial.welfare
        if found.welfare > self.best:
            self.optimal, self.best = [n], found.welfare
        elif found.welfare == self.best:
            self.optimal.append(n)
        if not self.is_rest_beaten and bounds.losing_from is not None and n >= bounds.losing_from:
            self.is_rest_beaten = is_beaten_from(self.reduction, n, self.best)

    def try_everybody(self, searched: int) -> None:
        is_equilibrium, welfare, lacking = _judge_everybody(self.game, self.bounds, searched)
        if is_equilibrium:
            self.pure.append(math.inf)
        if welfare is not None:
            self.welfare[math.inf] = welfare
        self.is_everybody_judged = is_equilibrium is not None
        self.is_everybody_weighed = welfare is not None or self.bounds.only_infinity_is_optimal
        if lacking:
            self.left_out.append(LeftOut(math.inf, False, lacking))

    def optimum(self) -> Optimum:
        unlimited = self.welfare.get(math.inf)
        best = self.welfare[self.optimal[0]]
        if self.bounds.only_infinity_is_optimal:
            return Optimum((math.inf,), unlimited)
        if unlimited is None or unlimited < best:
            return Optimum(tuple(self.optimal), best)
        return Optimum((*(self.optimal if unlimited == best else ()), math.inf), unlimited)

    def is_complete(self, n: int) -> tuple[bool, bool]:
        """For the equilibria and for the optimum, once the thresholds to n are tried."""
        equilibrium, optimum = self.bounds.last_equilibrium, self.bounds.last_optimum
        has_optimum = self.is_rest_beaten or (optimum is not None and n >= optimum)
        return (
            equilibrium is not None and n >= equilibrium and self.is_everybody_judged,
            has_optimum and self.is_everybody_weighed,
        )

    def result(self, searched: int) -> QueueSeen:
        welfares = [self.welfare[n] for n in self.pure if n in self.welfare]
        are_all_known = len(welfares) == len(self.pure)
        welfares += [x for found in self.mixed for x in (found.worst_welfare, found.best_welfare)]
        has_equilibria, has_optimum = self.is_complete(searched)
        if finite := [gap for gap in self.left_out if gap.n != math.inf]:
            has_equilibria = False
            has_optimum = has_optimum and all(gap.mixed or gap.n in self.welfare for gap in finite)
        return QueueSeen(
            pure=tuple(self.pure),
            mixed=tuple(self.mixed),
            optimum=self.optimum(),
            worst_equilibrium=min(welfares, default=None) if are_all_known else None,
            best_equilibrium=max(welfares, default=None) if are_all_known else None,
            searched_to=None if has_equilibria and has_optimum else searched,
            has_all_equilibria=has_equilibria,
            has_all_optima=has_optimum,
            left_out=tuple(self.left_out),
            capacity=self.game.capacity,
            steps=tuple(self.steps),
        )


def _judge_everybody(
    game: Game, bounds: Bounds, searched: int
) -> tuple[bool | None, Value | None, str | None]:
    """Whether ⌈∞⌉ is an equilibrium, its welfare, and why one of these is None."""
    verdict = None if bounds.losing_level is None else False
    if not game.chain.is_stable:
        return verdict, None, "the queue is unstable if everybody joins"
    gaining_from = bounds.gaining_from
    unsure = range(bounds.unsure_from, searched + 1 if gaining_from is None else gaining_from)
    if verdict is None and gaining_from is not None and not unsure:
        verdict = True
    try:
        law = Law(game.chain)
        gains = (sum(law.p(n, e) * x for e, x in game.flows(n).items()) for n in unsure)
        if verdict is None and any(gain < 0 for gain in gains):
            verdict = False
        elif verdict is None and gaining_from is not None:
            verdict = True
        welfare = _welfare_of_everybody(game, law)
    except InputError as error:
        return verdict, None, error.reason
    except UnknownGrowth:
        return verdict, None, "the sum of T over the law has no closed form"
    undecided = "joining gains at every level tried, but no proof covers the rest"
    return verdict, Value(welfare), undecided if verdict is None else None


def _welfare_of_everybody(game: Game, law: Law) -> Exact:
    """The payoff of the tail is summed over all levels, and the first few are then put right."""
    tail, total = game.tail_payoff(), list[Exact]()
    for e in game.chain.model.phases:
        parts = tail.joining.get(e, {}), tail.waiting
        for (base, power), c in (term for part in parts for term in part.items()):
            if (series := law.series(e, 0, power, base)) is None:
                raise UnknownGrowth
            total.append(c * series)
        for n in range(tail.start):
            joining, waiting = game.payoff(n)
            actual = joining.get(e, 0) + waiting
            total.append(law.p(n, e) * (actual - sum(sum_at(part, n) for part in parts)))
    return sum(total, Fraction(0))
