"""A model's levels, in zones on each of which the balance equations are the same.

A threshold is given a value far from every other end, and each level is then read as a number or as
an offset from the nearest threshold. What is found so is proved for a symbolic one afterwards.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from symclear.errors import InputError
from symclear.queues.model.model import Model
from symclear.queues.model.moves import RISES, Level, Move, Step
from symclear.queues.model.support import support
from symclear.queues.model.thresholds import generic_thresholds
from symclear.queues.symbolic.field import NoClosedForm

_LEVELS_KEPT = 200


def is_birth_death(model: Model) -> bool:
    return not model.has_phases and all(move.step is not Step.CLEAR for move in model.moves)


def has_a_product_form(model: Model) -> bool:
    """Whether its law is sought as a product of ratios, and not as a spectral expansion."""
    return model.has_varying_rates or (is_birth_death(model) and len(model.thresholds) > 1)


class Flows(NamedTuple):
    """The moves out of a state; those into it, by how far above they start; and the clearings."""

    out: tuple[Move, ...]
    into: tuple[tuple[Move, int], ...]
    cleared: tuple[Move, ...]


class Zone(NamedTuple):
    """`last` is None if it never ends."""

    first: int
    last: int | None

    def holds(self, n: int) -> bool:
        return self.first <= n and (self.last is None or n <= self.last)


class Levels:
    def __init__(self, model: Model, fixed: Mapping[str, int] | None = None) -> None:
        """`fixed` gives thresholds values that they are to keep."""
        self.model, self.moves = model, model.moves
        ends = model.ends
        farthest = max((abs(end.offset) for end in ends if end.threshold), default=0)
        self.reach = len(model.phases) + 3 + farthest
        self.symbolic: dict[str, int] = {}
        if fixed is None:
            start = max(end.offset for end in ends if not end.threshold)
            order = sorted(model.thresholds, key=generic_thresholds(model).__getitem__)
            self.symbolic = {name: start + 8 * self.reach * k for k, name in enumerate(order, 1)}
        self.values = self.symbolic if fixed is None else dict(fixed)
        self.support = support(model.moves, model.phases, self.values)
        self.phases_at = self.support.phases_at
        self._ends = {0, *(end.at(self.values) for end in ends)}

    def level(self, n: int) -> Level:
        for name, value in reversed(self.symbolic.items()):
            if n > value - 4 * self.reach:
                return Level(n - value, name)
        return Level(n)

    def applies(self, move: Move, n: int) -> bool:
        return move.source in self.phases_at(n) and move.applies(n, self.values)

    def flows(self, n: int, e: int) -> Flows:
        out = tuple(move for move in self.moves if move.source == e and self.applies(move, n))
        arriving = [move for move in self.moves if move.target == e]
        into = tuple(
            (move, -RISES[move.step])
            for move in arriving
            if move.step in RISES and self.applies(move, n - RISES[move.step])
        )
        cleared = tuple(x for x in arriving if x.step is Step.CLEAR and not n and self.range_of(x))
        return Flows(out, into, cleared)

    def range_of(self, move: Move) -> Zone | None:
        """The levels of the closed class from which the move is made, or some around them."""
        first = max(end.at(self.values) for end in move.lower)
        lasts = [end.at(self.values) for end in move.upper]
        last = min(lasts + ([] if self.support.top is None else [self.support.top]), default=None)
        return None if last is not None and last < first else Zone(first, last)

    def equations_at(self, n: int) -> tuple[object, ...]:
        """Equal for two levels exactly if their balance equations are."""
        return (n == 0, *((e, self.flows(n, e)) for e in self.phases_at(n)))

    def states_of(self, e: int) -> list[tuple[Level, Level | None]]:
        """The ranges of levels at which a phase occurs; or all levels, where that is not plain."""
        try:
            is_plain = len(self.symbolic) <= 1 and not self.model.has_varying_rates
            zones = self.zones() if is_plain else None
        except NoClosedForm:
            zones = None
        if zones is None:
            return [(Level(0), None)]
        groups = groupby(zones, lambda zone: e in self.phases_at(zone.first))
        runs = [list(group) for occurs, group in groups if occurs]
        return [
            (self.level(run[0].first), None if run[-1].last is None else self.level(run[-1].last))
            for run in runs
        ]

    def covers(self, other: Levels) -> bool:
        """Whether those ranges hold every state at other values of the thresholds too."""
        ranges = {e: self.states_of(e) for e in self.model.phases}
        top = other.support.settled + 1 if other.support.top is None else other.support.top
        return all(
            any(
                first.at(other.values) <= n and (last is None or n <= last.at(other.values))
                for first, last in ranges[e]
            )
            for n in range(top + 1)
            for e in other.phases_at(n)
        )

    def zones(self) -> list[Zone]:
        top = self.support.top
        near = {end + k for end in self._ends for k in range(-self.reach, self.reach + 1)}
        near |= {self.support.settled + k for k in range(3)} if top is None else {top}
        levels = sorted(n for n in near if n >= 0 and (top is None or n <= top))
        runs = [list(run) for _, run in groupby(levels, self.equations_at)]
        if any(before[-1] + 1 < after[0] for before, after in pairwise(runs)):
            raise NoClosedForm("its states alternate from one level to the next")
        zones = [Zone(run[0], run[-1]) for run in runs]
        return zones if top is not None else [*zones[:-1], Zone(zones[-1].first, None)]


@lru_cache(_LEVELS_KEPT)
def levels_at(levels: Levels, /, **thresholds: int) -> Levels | None:
    """The same model at these values; None where it is no chain, as with two closed classes."""
    try:
        return Levels(levels.model, thresholds)
    except InputError:
        return None
