"""`equilibria`: from a model and numbers to the answer at each level of information."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction

from symclear.errors import InputError, check_progress
from symclear.numbers.reading import read_level, read_number
from symclear.numbers.surd import Surd
from symclear.numbers.value import Value
from symclear.queues.games.all_seen import all_seen
from symclear.queues.games.bounds import find_bounds
from symclear.queues.games.game import Game
from symclear.queues.games.nothing_seen import nothing_seen
from symclear.queues.games.queue_seen import queue_seen
from symclear.queues.games.results import Equilibria
from symclear.queues.games.scope import scope_of
from symclear.queues.model.model import Model
from symclear.queues.model.values import read_values
from symclear.queues.numeric.chain import Chain

DEFAULT_SEARCH = 100
DEFAULT_SEARCH_IN_STATES = 400


def equilibria(
    model: Model | str | os.PathLike[str],
    at: str | Iterable[str] | Mapping[str, object] = (),
    reward: object = None,
    cost: object = 1,
    *,
    search: object = None,
    progress: Callable[[int, int], None] | None = None,
) -> Equilibria:
    """Every threshold equilibrium of a model at exact rates, with the social optimum.

    Where no bound on the threshold is proved, those up to `search` are tried: by default 100, or
    fewer with more than four phases.

    >>> found = equilibria("setup", at="lambda=1, mu=2, gamma=1/2", reward=4).almost_observable
    >>> found.pure, found.mixed[0].theta
    ((5, 6), 243/1562)
    """
    check_progress(progress)
    queue = Model.load(model)
    values = read_values(at, queue.names)
    R, C = _rational(reward, "reward"), _rational(cost, "cost")
    if R < 0:
        raise InputError("must not be negative", "reward")
    if C <= 0:
        raise InputError("must be positive", "cost")
    game = Game(Chain(queue, values), R, C)
    default = min(DEFAULT_SEARCH, DEFAULT_SEARCH_IN_STATES // len(queue.phases), game.limit)
    depth = default if search is None else read_level(search, "search")
    if depth > game.limit:
        raise game.too_far("is", "search")
    bounds = find_bounds(game, depth)
    with_phase = all_seen(game, depth)
    without_phase = queue_seen(game, bounds, progress or (lambda done, total: None))
    return Equilibria(
        model=queue,
        at={name: Value(x) for name, x in game.chain.values.items()},
        reward=Value(R),
        cost=Value(C),
        fully_observable=with_phase,
        almost_observable=without_phase,
        fully_unobservable=nothing_seen(game, without_phase),
        notes=tuple(scope_of(game, is_always_a_tie=bounds.is_always_a_tie)),
    )


def _rational(given: object, name: str) -> Fraction:
    if isinstance(number := read_number(given, name), Surd):
        raise InputError(
            "must be rational here; only solve takes a reward with a square root", name
        )
    return number
