"""Customers who see the queue and the phase. What the others do is then of no account."""

from __future__ import annotations

import math
from itertools import count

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
    last, onwards = None, None
    if game.capacity is None and e not in game.chain.tail_phases:
        last = game.chain.last_level
    elif game.capacity is None:
        if settled := game.settled(e):
            last = onwards = next(n for n in count(settled.start) if e in game.phases_at(n))
    elif game.capacity <= game.limit:
        last = game.capacity - 1
    elif game.stay_never_falls:
        occurring = (n for n in range(game.limit) if e in game.phases_at(n))
        last = next((n for n in occurring if (game.gain(n, e) or 0) < 0), None)
    gains = {n: game.gain(n, e) for n in range(1 + (search if last is None else last))}
    return {n: sign(x) for n, x in gains.items() if x is not None}, onwards, last is not None
