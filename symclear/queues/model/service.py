"""What the rates alone say of how a customer joins and is served."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from symclear.errors import InputError
from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL, Move, Step
from symclear.queues.model.rational import RationalFunctions
from symclear.queues.model.reachability import reaching
from symclear.queues.model.support import situations
from symclear.queues.model.thresholds import generic_thresholds, is_allowed
from symclear.terms.term import ONE, ZERO, Term, joined
from symclear.terms.verdicts import TooLarge

_SERVICES_KEPT, _MOST_THRESHOLDS_TRIED = 32, 10_000
_BY_LEVEL = "departures depend on the level, as with several servers or reneging"
_READINGS = {
    Step.DOWN: "a move to n − 1 serves the first in the queue, one at a time",
    Step.CLEAR: "a move to 0 ends everyone's stay",
}


class Service(NamedTuple):
    """The rates that matter to a customer in the queue.

    `leaves` has, for each of the `phases`, the rate at which everyone's stay ends; it may be 0.
    `serves` and `switches` have the moves down and within a level, by their two phases.
    """

    leaves: Mapping[int, Term]
    serves: Mapping[tuple[int, int], Term]
    switches: Mapping[tuple[int, int], Term]
    phases: tuple[int, ...]
    moves: Sequence[Move]
    """Those behind all three."""
    stay: Term | None = None
    """T as a formula in n, where the phase does not matter."""

    @property
    def reading(self) -> str:
        steps = {move.step for move in self.moves}
        taken = ", and that ".join(text for step, text in _READINGS.items() if step in steps)
        return f"T assumes that {taken}."


class _Undefined(Exception):
    """Why the rates do not define T."""


def entry_phases(model: Model, n: int, e: int, thresholds: Mapping[str, int]) -> dict[int, Term]:
    """Those in which a customer who finds (n,e) starts to wait, each with its weight.

    Where nobody arrives, they are those of the nearest level below at which somebody does.
    """
    arrivals = [x for x in model.moves if model.has_phases and x.step is Step.UP and x.source == e]
    ends = (end.at(thresholds) for move in arrivals for end in move.upper)
    for level in sorted({n, *(end for end in ends if end < n)}, reverse=True):
        if found := _by_phases((x for x in arrivals if x.applies(level, thresholds)), Step.UP):
            return {target: rate for (_, target), rate in found.items()}
    return {e: ONE}


def first_phases(model: Model, e: int) -> dict[int, Term]:
    return entry_phases(model, 0, e, generic_thresholds(model))


@lru_cache(_SERVICES_KEPT)
def service(model: Model) -> Service | str:
    """How a customer is served; or why the rates do not define the mean stay T."""
    try:
        return _service(model)
    except (_Undefined, TooLarge) as reason:
        name = model.stay_name("n", "e")
        return f"the rates do not define {name}, since {reason}; a row {name} = … would give it"


def _service(model: Model) -> Service:
    if any(move.step is Step.DOWN and move.depends_on_level for move in model.moves):
        raise _Undefined(_BY_LEVEL)
    functions = RationalFunctions((LEVEL.head, *model.names))
    states = list(situations(model, generic_thresholds(model)))
    waiting = [(n, e, moves) for n, e, moves in states if n > 0]
    highest = {e: moves for _, e, moves in waiting}
    if not highest:
        raise _Undefined("nobody is ever in the queue")
    phases = tuple(sorted(highest))
    for thresholds in _close_thresholds(model):
        with suppress(InputError):  # There is no chain at these.
            waiting += [(n, e, moves) for n, e, moves in situations(model, thresholds) if n > 0]
    for n, e, moves in waiting:
        if e not in highest:
            raise _Undefined("the phases in which customers wait depend on a threshold")
        _require_alike(n, moves, highest[e], functions)
    leaves = {e: _total(highest[e], Step.CLEAR) for e in phases}
    moves = [move for e in phases for move in highest[e] if move.step is not Step.UP]
    serves, switches = _by_phases(moves, Step.DOWN), _by_phases(moves, Step.STAY)
    ending = (move.source for move in moves if move.step in (Step.DOWN, Step.CLEAR))
    if set(phases) - reaching(ending, switches):
        raise _Undefined("a customer may have to wait for later arrivals")

    totals = {
        (functions.key(leaves[e]), functions.key(_total(highest[e], Step.DOWN))) for e in phases
    }
    phase_matters = len(totals) > 1
    if phase_matters and any(
        x.step is Step.UP and x.source != x.target for _, _, found in waiting for x in found
    ):
        raise _Undefined("a later arrival can change the phase")
    rules = Service(leaves, serves, switches, phases, moves)
    if phase_matters:
        arrivals = [x for _, _, found in states for x in found if x.step is Step.UP]
        _require_no_retrials(rules, arrivals, functions)
        return rules
    mu, xi = _total(highest[phases[0]], Step.DOWN), leaves[phases[0]]
    if xi is ZERO:
        return rules._replace(stay=(LEVEL + 1) / mu)
    return rules._replace(stay=(1 if mu is ZERO else 1 - (mu / (mu + xi)) ** (LEVEL + 1)) / xi)


def _require_no_retrials(
    rules: Service, arrivals: list[Move], functions: RationalFunctions
) -> None:
    """A move that keeps the level must not be an arrival, as it is where n counts an orbit.

    There the idle server has no move up. It turns busy both by a retrial, which goes down, and by
    an arrival. The busy server has no move down, and comes back to idle at the same level.
    """
    open_phases, serving = {move.source for move in arrivals}, {e for e, _ in rules.serves}
    factors = [functions.factors(move.rate) for move in arrivals]
    # The μ of ρμ is only the unit of time.
    own = set.intersection(*factors or [set()]).difference(
        *map(functions.factors, rules.serves.values())
    )
    for (e, f), rate in rules.switches.items():
        is_closed, has_retrials = e not in open_phases, (e, f) in rules.serves
        comes_back = f not in serving and f in reaching([e], rules.switches)
        is_idle = is_closed and has_retrials and comes_back
        is_at_arrival_rate = bool(own & functions.value(rate).names)
        if is_idle or (is_at_arrival_rate and (is_closed or has_retrials)):
            raise _Undefined(f"the move (n,{e}) → (n,{f}) may be an arrival, as in retrials")


def _close_thresholds(model: Model) -> Iterator[dict[str, int]]:
    """In every order among themselves and the numbered ends, where ranges overlap or vanish."""
    reach = 2 + max((abs(end.offset) for end in model.ends if end.threshold), default=0)
    anchors = {0, *(end.offset for end in model.ends if not end.threshold)}
    near = {max(x + k, 0) for x in anchors for k in range(-reach, reach + 1)}
    values = sorted(near | {*generic_thresholds(model).values()})
    if len(values) ** len(model.thresholds) > _MOST_THRESHOLDS_TRIED:
        raise _Undefined("its thresholds can lie in too many ways to tell")
    for chosen in product(values, repeat=len(model.thresholds)) if model.thresholds else ():
        if is_allowed(model, thresholds := dict(zip(model.thresholds, chosen, strict=True))):
            yield thresholds


def _require_alike(
    n: int, moves: Sequence[Move], others: Sequence[Move], functions: RationalFunctions
) -> None:
    """From level 1 only the rate of leaving counts, since nobody is left to meet the phase."""

    def by_phases(found: Sequence[Move], step: Step) -> object:
        return {pair: functions.key(rate) for pair, rate in _by_phases(found, step).items()}

    def leaving(found: Sequence[Move]) -> object:
        if n == 1:
            return functions.key(_total(found, Step.DOWN) + _total(found, Step.CLEAR))
        return by_phases(found, Step.DOWN), functions.key(_total(found, Step.CLEAR))

    if leaving(moves) != leaving(others):
        raise _Undefined(_BY_LEVEL)
    if by_phases(moves, Step.STAY) != by_phases(others, Step.STAY):
        raise _Undefined("changes of phase depend on the level, so later arrivals matter")


def _total(moves: Iterable[Move], step: Step) -> Term:
    return joined("+", [move.rate for move in moves if move.step is step] or [ZERO])


def _by_phases(moves: Iterable[Move], step: Step) -> dict[tuple[int, int], Term]:
    rates: dict[tuple[int, int], list[Term]] = {}
    for move in (move for move in moves if move.step is step):
        rates.setdefault((move.source, move.target), []).append(move.rate)
    return {pair: joined("+", found) for pair, found in rates.items()}
