"""What the rates alone say of a model: its states, and how a customer is served."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from symclear.algebra.terms import ONE, ZERO, Term, joined
from symclear.algebra.verdicts import TooLarge
from symclear.errors import InputError
from symclear.model.moves import LEVEL, Level, Move, Step
from symclear.model.rational import RationalFunctions, holds_at
from symclear.model.support import Support, support
from symclear.model.thresholds import spread_values
from symclear.notation.printing.plain import plain_name

if TYPE_CHECKING:
    from symclear.model.model import Model

__all__ = ["Service", "Support", "entry", "generic_thresholds", "is_allowed", "service", "support"]

K = TypeVar("K")

_SERVICES_KEPT, _MOST_THRESHOLDS_TRIED = 32, 10_000
_BY_LEVEL = "departures depend on the level, as with several servers or reneging"


class Service(NamedTuple):
    """The rates that matter to a customer in the queue.

    `leaves` has, for each of the `phases`, the rate at which everyone's stay ends; it may be 0.
    `serves` and `switches` have the moves down and within a level, by their two phases.
    """

    leaves: Mapping[int, Term]
    serves: Mapping[tuple[int, int], Term]
    switches: Mapping[tuple[int, int], Term]
    phases: tuple[int, ...]
    reading: str


class _Undefined(Exception):
    """Why the rates do not define T."""


def generic_thresholds(model: Model) -> dict[str, int]:
    """Values that meet the restrictions, and lie well apart from each other and from all numbers.

    Where the restrictions leave their order open, it is the one in which most moves occur.
    """
    candidates = list(spread_values(model.thresholds, model.restrictions, model.moves))
    if len(candidates) == 1:
        return candidates[0]

    def moves_that_occur(thresholds: dict[str, int]) -> int:
        try:
            return len({move for _, _, moves in _situations(model, thresholds) for move in moves})
        except InputError:
            return -1

    return max(candidates, key=moves_that_occur)


def entry(model: Model, n: Level, e: int) -> list[tuple[int, Term]]:
    """The phases that a customer who finds (n,e) and joins can bring about, each with its rate.

    Where nobody arrives, they are those of the nearest level below at which somebody does.
    """
    if not model.has_phases:
        return [(e, ONE)]
    thresholds = generic_thresholds(model)
    level = n.at(thresholds)
    arrivals = [move for move in model.moves if move.step is Step.UP and move.source == e]
    ends = {end.at(thresholds) for move in arrivals for end in move.upper}
    for tried in sorted((x for x in {level, *ends} if x <= level), reverse=True):
        if found := _summed((x.target, x.rate) for x in arrivals if x.applies(tried, thresholds)):
            return list(found.items())
    return [(e, ONE)]


@lru_cache(_SERVICES_KEPT)
def service(model: Model) -> Service | str:
    """How a customer is served; or why the rates do not define the mean stay T."""
    try:
        return _service(model)
    except (_Undefined, TooLarge) as reason:
        name = "T(n,e)" if model.has_phases else "T(n)"
        return f"the rates do not define {name}, since {reason}; a row {name} = … would give it"


def _service(model: Model) -> Service:
    if any(move.step is Step.DOWN and move.depends_on_level for move in model.moves):
        raise _Undefined(_BY_LEVEL)
    parameters = {x.name for x in model.parameters}
    functions = RationalFunctions({*parameters, *model.thresholds, LEVEL.head})
    situations = list(_situations(model, generic_thresholds(model)))
    waiting = [(n, e, moves) for n, e, moves in situations if n > 0]
    highest = {e: moves for _, e, moves in waiting}
    if not highest:
        raise _Undefined("nobody is ever in the queue")
    phases = tuple(sorted(highest))
    for thresholds in _close_thresholds(model):
        with suppress(InputError):  # There is no chain at these.
            waiting += [(n, e, moves) for n, e, moves in _situations(model, thresholds) if n > 0]
    for n, e, moves in waiting:
        if e not in highest:
            raise _Undefined("the phases in which customers wait depend on a threshold")
        _require_alike(moves, highest[e], functions, at_level_one=n == 1)
    leaves = {e: _total(highest[e], Step.CLEAR) for e in phases}
    moves = [move for e in phases for move in highest[e]]
    serves, switches = _by_phases(moves, Step.DOWN), _by_phases(moves, Step.STAY)
    _require_an_end(moves, phases)

    totals = {
        (functions.key(leaves[e]), functions.key(_total(highest[e], Step.DOWN))) for e in phases
    }
    phase_matters = len(totals) > 1
    if phase_matters and any(
        x.step is Step.UP and x.source != x.target for _, _, found in waiting for x in found
    ):
        raise _Undefined("a later arrival can change the phase")
    arrivals = {x.rate for _, _, found in situations for x in found if x.step is Step.UP}
    common = parameters.intersection(*map(functions.factors, arrivals)) if arrivals else set()
    for rate in (*serves.values(), *(switches.values() if phase_matters else ())):
        if shared := common & functions.names_in(rate):
            name = plain_name(min(shared))
            raise _Undefined(
                f"{name} is in the rate of arrivals and of other moves, as in retrials"
            )
    return Service(leaves, serves, switches, phases, _reading(moves))


def is_allowed(model: Model, thresholds: Mapping[str, int]) -> bool:
    """By those restrictions that speak of thresholds alone."""
    ours = (x for x in model.restrictions if x.symbols() <= thresholds.keys())
    return all(holds_at(x, thresholds) for x in ours)


def _close_thresholds(model: Model) -> Iterator[dict[str, int]]:
    """In every order among themselves and the numbered ends, where ranges overlap or vanish."""
    ends = [end for move in model.moves for end in (*move.lower, *move.upper)]
    reach = 2 + max((abs(end.offset) for end in ends if end.threshold), default=0)
    anchors = {0, *(end.offset for end in ends if not end.threshold)}
    near = {max(x + k, 0) for x in anchors for k in range(-reach, reach + 1)}
    values = sorted(near | {*generic_thresholds(model).values()})
    if len(values) ** len(model.thresholds) > _MOST_THRESHOLDS_TRIED:
        raise _Undefined("its thresholds can lie in too many ways to tell")
    for chosen in product(values, repeat=len(model.thresholds)) if model.thresholds else ():
        if is_allowed(model, thresholds := dict(zip(model.thresholds, chosen, strict=True))):
            yield thresholds


def _situations(
    model: Model, thresholds: Mapping[str, int]
) -> Iterator[tuple[int, int, list[Move]]]:
    """States of the closed class with their moves, lowest first: one for each kind of state."""
    states = support(model.moves, model.phases, thresholds)
    cuts = {0, 1, 2} | {end.at(thresholds) for move in model.moves for end in move.lower}
    cuts |= {end.at(thresholds) + 1 for move in model.moves for end in move.upper}
    seen = set[int]()
    for n in range(max(2, states.settled) + 1):
        if n in cuts:
            seen.clear()
        for e in states.phases_at(n):
            if e not in seen:
                seen.add(e)
                yield n, e, [x for x in model.moves if x.source == e and x.applies(n, thresholds)]


def _require_alike(
    moves: Sequence[Move],
    others: Sequence[Move],
    functions: RationalFunctions,
    *,
    at_level_one: bool,
) -> None:
    """From level 1 only the rate of leaving counts, since nobody is left to meet the phase."""

    def by_phases(found: Sequence[Move], step: Step) -> object:
        return {pair: functions.key(rate) for pair, rate in _by_phases(found, step).items()}

    def leaving(found: Sequence[Move]) -> object:
        if at_level_one:
            return functions.key(_total(found, Step.DOWN) + _total(found, Step.CLEAR))
        return by_phases(found, Step.DOWN), functions.key(_total(found, Step.CLEAR))

    if leaving(moves) != leaving(others):
        raise _Undefined(_BY_LEVEL)
    if by_phases(moves, Step.STAY) != by_phases(others, Step.STAY):
        raise _Undefined("changes of phase depend on the level, so later arrivals matter")


def _require_an_end(moves: Sequence[Move], phases: Sequence[int]) -> None:
    ending = {move.source for move in moves if move.step in (Step.DOWN, Step.CLEAR)}
    while more := {x.source for x in moves if x.step is Step.STAY and x.target in ending} - ending:
        ending |= more
    if set(phases) - ending:
        raise _Undefined("a customer may have to wait for later arrivals")


def _reading(moves: Sequence[Move]) -> str:
    meanings = {
        Step.DOWN: "a move to n − 1 serves the first in the queue, one at a time",
        Step.CLEAR: "a move to 0 ends everyone's stay",
    }
    steps = {move.step for move in moves}
    taken = ", and that ".join(text for step, text in meanings.items() if step in steps)
    return f"T takes it that {taken}."


def _total(moves: Iterable[Move], step: Step) -> Term:
    return joined("+", [move.rate for move in moves if move.step is step] or [ZERO])


def _by_phases(moves: Iterable[Move], step: Step) -> dict[tuple[int, int], Term]:
    return _summed(((x.source, x.target), x.rate) for x in moves if x.step is step)


def _summed(rates: Iterable[tuple[K, Term]]) -> dict[K, Term]:
    parts: dict[K, list[Term]] = {}
    for key, rate in rates:
        parts.setdefault(key, []).append(rate)
    return {key: joined("+", found) for key, found in parts.items()}
