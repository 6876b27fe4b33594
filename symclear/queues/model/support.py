"""The states of a chain: its one closed class.

From some level H on, the moves no longer depend on the level. Which phases a path can be in when
it first comes back from above H is then a least fixed point over the phases alone. So the levels
up to H, with an edge for each such excursion, reach one another exactly as in the infinite chain.
A closed class that lies wholly above H has a copy that starts at H, so none is overlooked.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product

from symclear.errors import InputError, LimitError
from symclear.queues.model.limits import MAX_CHAIN
from symclear.queues.model.moves import Move, Step, changes_of
from symclear.queues.model.reachability import Digraph
from symclear.queues.model.specification import Specification
from symclear.terms.term import ONE

_SUPPORTS_KEPT = 16

Phases = frozenset[int]
Relation = dict[int, set[int]]
"""For each phase, the phases that it leads to."""


@dataclass(frozen=True)
class Support:
    """`top` is the highest level, or None. From `settled` on, neither rates nor phases change."""

    top: int | None
    settled: int
    _levels: tuple[tuple[int, ...], ...]

    def phases_at(self, n: int) -> tuple[int, ...]:
        return self._levels[min(n, self.settled)] if n >= 0 else ()


def support(moves: Sequence[Move], phases: Sequence[int], thresholds: Mapping[str, int]) -> Support:
    """The closed class of the moves, which must all have a rate other than 0.

    States above a capacity, which no move leads to and where the level never changes, are none of
    the chain's, although "n ≥ 0" gives them rates.
    """
    unrated = tuple(move._replace(rate=ONE, place="") for move in moves)
    return _support(unrated, tuple(phases), tuple(thresholds.items()))


@lru_cache(_SUPPORTS_KEPT)  # It is the same at nearly all values of the parameters.
def _support(
    moves: tuple[Move, ...], phases: tuple[int, ...], thresholds: tuple[tuple[str, int], ...]
) -> Support:
    graph = _Graph(moves, phases, dict(thresholds))
    reached = graph.reached(graph.starts())
    classes = [
        states
        for states in graph.closed_classes(range(graph.size))
        if (min(states) in reached or graph.spans_levels(states)) and not graph.escape(states)
    ]
    if len(classes) > 1:
        first, second = (graph.text(*graph.state(x)) for x in sorted(map(min, classes))[:2])
        raise InputError(
            f"there are two closed classes: neither of the states {first} and {second} "
            "leads to the other"
        )
    if lost := graph.escape(reached):
        raise InputError(f"the queue can only grow: from {graph.text(*lost)} it never comes back")
    if not classes:
        raise InputError("no rate applies to any state")
    levels = [graph.phases_at(n, classes[0]) for n in range(graph.last + 1)]
    if levels[-1]:
        # A boolean matrix of order m whose powers settle at all does so within m² steps.
        for _ in range(len(phases) ** 2 + 1):
            if (following := graph.tail.above(levels[-1])) == levels[-1]:
                break
            levels.append(following)
        else:
            raise InputError("the phases that occur must be the same at all high levels")
    while len(levels) - 1 > graph.uniform_from and levels[-1] == levels[-2]:
        levels.pop()
    top = None if levels[-1] else max(n for n, found in enumerate(levels) if found)
    ordered = {found: tuple(sorted(found)) for found in set(levels)}
    return Support(top, len(levels) - 1, tuple(ordered[found] for found in levels))


def situations(
    model: Specification, thresholds: Mapping[str, int], states: Support | None = None
) -> Iterator[tuple[int, int, list[Move]]]:
    """States of the closed class with their moves, lowest first: one for each kind of state."""
    states = states or support(model.moves, model.phases, thresholds)
    cuts = {0, 1, 2} | changes_of(model.moves, thresholds)
    seen = set[int]()
    for n in range(max(2, states.settled) + 1):
        if n in cuts:
            seen.clear()
        for e in states.phases_at(n):
            if e not in seen:
                seen.add(e)
                yield n, e, [x for x in model.moves if x.source == e and x.applies(n, thresholds)]


class _Tail:
    """The levels at which the moves are all alike."""

    def __init__(self, moves: Iterable[Move], phases: Sequence[int]) -> None:
        by_step: dict[Step, Relation] = {step: {e: set() for e in phases} for step in Step}
        for move in moves:
            by_step[move.step][move.source].add(move.target)
        self.phases, self.up = phases, by_step[Step.UP]
        self.level: Relation = {e: {e} | by_step[Step.STAY][e] for e in phases}
        """At the same level, without going below it."""
        while True:
            self.down = {e: _image(self.level[e], by_step[Step.DOWN]) for e in phases}
            """One level down, on getting there first."""
            wider = {
                e: _image(self.level[e], self.level) | _image(self.up[e], self.down) for e in phases
            }
            if wider == self.level:
                break
            self.level = wider
        self.cleared = {e: _image(self._ever({e}), by_step[Step.CLEAR]) for e in phases}
        """At level 0, without going below the level on the way."""

    def above(self, phases: Iterable[int]) -> Phases:
        """The phases that these lead to on the next level."""
        return frozenset(_image(_image(phases, self.up), self.level))

    def _ever(self, phases: Iterable[int]) -> set[int]:
        found = _image(phases, self.level)
        while not (more := self.above(found)) <= found:
            found |= more
        return found

    def escape(self, phases: Phases) -> tuple[int, int] | None:
        """A height above these phases, and a phase there from which no path comes back down."""
        returning = set(self.phases)
        # The phases that can fall h levels get fewer with h, so they settle within m steps.
        for height in range(1, 2 * len(self.phases) + 2):
            phases = self.above(phases)
            returning = {e for e in self.phases if self.cleared[e] or self.down[e] & returning}
            if lost := phases - returning:
                return height, min(lost)
        return None  # A phase that occurs above height m at all does so within m more levels.


class _Graph(Digraph):
    """The states up to the level `last`, by number, with edges for excursions above it."""

    def __init__(
        self, moves: Sequence[Move], phases: Sequence[int], thresholds: Mapping[str, int]
    ) -> None:
        cuts = {0} | changes_of(moves, thresholds)
        self.phases, self.uniform_from = phases, max(cuts)
        self.last = self.uniform_from + 2
        size = (self.last + 1) * len(phases)
        stretches = {
            range(low, high): {x.kind for x in moves if x.applies(low, thresholds)}
            for low, high in pairwise([*sorted(cut for cut in cuts if cut >= 0), self.last + 1])
        }
        if size + sum(len(levels) * len(found) for levels, found in stretches.items()) > MAX_CHAIN:
            raise LimitError(f"the chain may have at most {MAX_CHAIN:,} states and transitions")
        self.size, index = size, {e: at for at, e in enumerate(phases)}
        self.tail = tail = _Tail((x for x in moves if x.applies(self.last, thresholds)), phases)

        def transitions() -> Iterator[tuple[int, int, int, int]]:
            for levels, found in stretches.items():
                for n, (source, step, target) in product(levels, found):
                    if (level := step.level_after(n)) <= self.last:
                        yield n, source, level, target
            for level, returns in (self.last, tail.level), (0, tail.cleared):
                yield from ((self.last, e, level, f) for e in phases for f in returns[e])

        width = len(phases)
        edges = ((n * width + index[e], m * width + index[f]) for n, e, m, f in transitions())
        super().__init__((a, b) for a, b in edges if a != b)

    def state(self, number: int) -> tuple[int, int]:
        n, at = divmod(number, len(self.phases))
        return n, self.phases[at]

    def text(self, n: int, phase: int) -> str:
        return f"({n},{phase})" if len(self.phases) > 1 else f"n = {n}"

    def starts(self) -> list[int]:
        """The states with a move, on the lowest level that has any."""
        width = len(self.phases)
        first = min(self.ahead, default=0) // width * width
        return [x for x in range(first, first + width) if x in self.ahead] or [0]

    def phases_at(self, n: int, states: set[int]) -> Phases:
        first = n * len(self.phases)
        return frozenset(e for at, e in enumerate(self.phases) if first + at in states)

    def spans_levels(self, states: set[int]) -> bool:
        (low, _), (high, _) = self.state(min(states)), self.state(max(states))
        return low < high or bool(self.tail.above(self.phases_at(self.last, states)))

    def escape(self, states: set[int]) -> tuple[int, int] | None:
        """A state above the graph that these lead to, and from which no path comes back to it."""
        lost = self.tail.escape(self.phases_at(self.last, states))
        return lost and (self.last + lost[0], lost[1])


def _image(phases: Iterable[int], relation: Relation) -> set[int]:
    return set[int]().union(*(relation[e] for e in phases))
