"""Customers who see the queue and the phase. What the others do is then of no account."""

from __future__ import annotations

import math

from symclear.numbers.surd import sign
from symclear.queues.games.game import Game
from symclear.queues.games.results import AllSeen, State, Tie
from symclear.queues.games.strategies import Level


def all_seen(game: Game, search: int) -> AllSeen:
    """Where the sign of the gain is not proved to settle, the levels to `search` are tried."""
    thresholds: dict[int, Level | None] = {}
    ties, joins_again, searched_to = list[Tie](), list[State](), None
    for e in game.chain.model.phases:
        signs, beyond, is_complete = _signs(game, e, search)
        if not (signs or beyond):
            continue  # No row gives T in this phase, and nobody arrives in it.
        losing = next((n for n, x in (signs | beyond).items() if x < 0), None)
        never = (game.capacity or math.inf) if is_complete else None
        thresholds[e] = never if losing is None else losing
        ties += [Tie(e, n, False) for n, x in signs.items() if x == 0]
        ties += [Tie(e, n, True) for n, x in beyond.items() if x == 0]
        if losing is not None:
            later = [State(e, n) for n, x in (signs | beyond).items() if n > losing and x > 0]
            joins_again += later[:1]
        if not is_complete:
            searched_to = search
    return AllSeen(thresholds, tuple(ties), tuple(joins_again), searched_to)


def _signs(game: Game, e: int, search: int) -> tuple[dict[int, int], dict[int, int], bool]:
    """The gain's sign by level; the level from which it stays; and whether nothing is missing."""
    final, stop, is_complete = None, search + 1, False
    if game.capacity is None:
        if settled := game.settled(e):
            final, stop, is_complete = settled.sign, settled.start, True
    elif game.capacity <= game.limit:
        stop, is_complete = game.capacity, True
    elif game.stay_never_falls:
        losing = next((n for n in range(game.limit) if (game.gain(n, e) or 0) < 0), None)
        if losing is not None:
            stop, is_complete = losing + 1, True
    gains = {n: game.gain(n, e) for n in range(stop)}
    signs = {n: sign(x) for n, x in gains.items() if x is not None}
    return signs, {} if final is None else {stop: final}, is_complete
