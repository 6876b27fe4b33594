"""Customers who see the queue and the phase. What the others do is then of no account."""

from __future__ import annotations

import math
from collections.abc import Iterator

from symclear.numbers.surd import sign
from symclear.queues.games.game import Game
from symclear.queues.games.results import AllSeen, State, Tie
from symclear.queues.games.strategies import Level


def all_seen(game: Game, search: int) -> AllSeen:
    """Only states that occur when all join count.

    Where the sign of the gain is not proved to settle, the levels to `search` are tried.
    """
    thresholds: dict[int, Level | None] = {}
    ties, joins_again, searched_to = list[Tie](), list[State](), None
    for e in game.chain.model.phases:
        signs, onwards, is_complete = _signs(game, e, search)
        seen = {n: x for n, x in signs.items() if e in game.phases_at(n)}
        if not seen:
            continue  # The phase never occurs, or nobody arrives in it and no row gives T.
        if (losing := next((n for n, x in seen.items() if x < 0), None)) is None:
            thresholds[e] = (game.capacity or math.inf) if is_complete else None
        else:
            joins_again += [State(e, n) for n, x in seen.items() if n > losing and x > 0][:1]
            # If the phase starts at level 1, thresholds 0 and 1 are one strategy.
            while losing - 1 not in seen and signs.get(losing - 1, 0) < 0:
                losing -= 1
            thresholds[e] = losing
        ties += [Tie(e, n, n == onwards) for n, x in seen.items() if x == 0]
        if not is_complete:
            searched_to = search
    return AllSeen(thresholds, tuple(ties), tuple(joins_again), searched_to)


def _signs(game: Game, e: int, search: int) -> tuple[dict[int, int], int | None, bool]:
    """The gain's sign by level; the level whose sign stays for ever; and whether that is all."""

    def occurring(start: int, stop: int) -> Iterator[int]:
        return (n for n in range(start, stop) if e in game.phases_at(n))

    last, onwards, is_complete = search, None, False
    if game.capacity is None and e not in game.chain.tail_phases:
        last, is_complete = game.chain.last_level, True
    elif game.capacity is None:
        if settled := game.settled(e):
            last = onwards = next(
                occurring(settled.start, settled.start + game.chain.last_level + 2)
            )
            is_complete = True
    elif game.capacity <= game.limit:
        last, is_complete = game.capacity - 1, True
    elif game.stay_never_falls:
        losing = next((n for n in occurring(0, game.limit) if (game.gain(n, e) or 0) < 0), None)
        if losing is not None:
            last, is_complete = losing, True
    gains = {n: game.gain(n, e) for n in range(last + 1)}
    return {n: sign(x) for n, x in gains.items() if x is not None}, onwards, is_complete
