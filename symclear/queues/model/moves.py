"""The transitions of a queue with a level n and finitely many phases."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from symclear.terms.term import Term, number

LEVEL = Term("n")


class Step(Enum):
    """What a move does to the level. From level 1, a move to level 0 is DOWN."""

    UP = "n + 1"
    DOWN = "n − 1"
    STAY = "n"
    CLEAR = "0"

    def level_after(self, n: int) -> int:
        return 0 if self is Step.CLEAR else n + RISES[self]


RISES = {Step.UP: 1, Step.STAY: 0, Step.DOWN: -1}


class Level(NamedTuple):
    """`offset`, or that much above a threshold such as K."""

    offset: int
    threshold: str | None = None

    def at(self, thresholds: Mapping[str, int]) -> int:
        return self.offset + (thresholds[self.threshold] if self.threshold else 0)

    def shifted(self, by: int) -> Level:
        return Level(self.offset + by, self.threshold)


def level_term(level: Level) -> Term:
    if level.threshold is None:
        return number(level.offset)
    return Term(level.threshold) + number(level.offset) if level.offset else Term(level.threshold)


class Move(NamedTuple):
    """From (n, source) to (step, target) at `rate`, for n within all its `lower` and `upper` ends.

    `rate` is in the names of the parameters, with abbreviations written out. `place` is its row's.
    In a birth-death model the rate may hold n and thresholds. It is 0 on all its range or nowhere.
    """

    source: int
    target: int
    step: Step
    rate: Term
    lower: tuple[Level, ...]
    upper: tuple[Level, ...]
    place: str

    @property
    def depends_on_level(self) -> bool:
        return LEVEL.head in self.rate.symbols()

    @property
    def ends(self) -> tuple[Level, ...]:
        return *self.lower, *self.upper

    def rate_from(self, level: Term) -> Term:
        return self.rate.replaced({LEVEL: level})

    def first_level(self, thresholds: Mapping[str, int]) -> int | None:
        """None if its range is empty."""
        first = max(end.at(thresholds) for end in self.lower)
        return first if self.applies(first, thresholds) else None

    def applies(self, n: int, thresholds: Mapping[str, int]) -> bool:
        return all(x.at(thresholds) <= n for x in self.lower) and all(
            n <= x.at(thresholds) for x in self.upper
        )


def changes_of(moves: Iterable[Move], thresholds: Mapping[str, int]) -> set[int]:
    """The levels whose moves may differ from those of the level below."""
    levels = (x for move in moves for x in (*move.lower, *(end.shifted(1) for end in move.upper)))
    return {level.at(thresholds) for level in levels}


class StayRow(NamedTuple):
    """T(n, phase) = `value` where the conditions hold; all in the parameters and the name n."""

    phase: int
    value: Term
    conditions: tuple[Term, ...]
