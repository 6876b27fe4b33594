"""The threshold ∞: everybody joins."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from symclear.errors import InputError
from symclear.numbers.surd import Exact, sign
from symclear.numbers.value import Value
from symclear.queues.games.asymptotics import UnknownGrowth, sum_at
from symclear.queues.games.bounds import Bounds
from symclear.queues.games.game import Game
from symclear.queues.numeric.law import Law


class Everybody(NamedTuple):
    """`lacking` says why one of the others is None."""

    is_equilibrium: bool | None
    welfare: Value | None
    lacking: str | None


def judge_everybody(game: Game, bounds: Bounds, searched: int) -> Everybody:
    verdict = None if bounds.losing_level is None else False
    if not game.chain.is_stable:
        return Everybody(verdict, None, "the queue is unstable if everybody joins")
    gaining_from = bounds.gaining_from
    unsure = range(bounds.unsure_from, searched + 1 if gaining_from is None else gaining_from)
    if verdict is None and gaining_from is not None and not unsure:
        verdict = True
    try:
        law = Law(game.chain)
        if verdict is None and any(sign(_weighted(law, n, game.flows(n))) < 0 for n in unsure):
            verdict = False
        elif verdict is None and gaining_from is not None:
            verdict = True
        welfare = _welfare(game, law)
    except InputError as error:
        return Everybody(verdict, None, error.reason)
    except UnknownGrowth:
        return Everybody(verdict, None, "the sum of T over the law has no closed form")
    undecided = "joining gains at every level tried, but no proof covers the rest"
    return Everybody(verdict, Value(welfare), undecided if verdict is None else None)


def _weighted(law: Law, n: int, by_phase: dict[int, Fraction]) -> Exact:
    return sum((law.p(n, e) * x for e, x in by_phase.items()), Fraction(0))


def _welfare(game: Game, law: Law) -> Exact:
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
