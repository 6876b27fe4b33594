"""The transitions of a queue with a level n and finitely many phases."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from symclear.notation.printing.plain import plain
from symclear.terms.term import Term, call, number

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


class Span(NamedTuple):
    """The numbers from 0 within all of these ends. No two on one side have the same threshold."""

    lower: tuple[Level, ...] = ()
    upper: tuple[Level, ...] = ()

    def within(self, other: Span) -> Span:
        lower = sorted((*self.lower, *other.lower), key=_order)
        upper = sorted((*self.upper, *other.upper), key=_order, reverse=True)
        highest = {end.threshold: end for end in lower}
        lowest = {end.threshold: end for end in upper}
        return Span(tuple(highest.values()), tuple(reversed(lowest.values())))

    @property
    def is_empty(self) -> bool:
        """Whatever the thresholds are."""
        return any(
            high.offset < low.offset and high.threshold in (None, low.threshold)
            for low in (*self.lower, Level(0))
            for high in self.upper
        )

    @property
    def point(self) -> Level | None:
        """Its one number, if it is written as one."""
        return next((end for end in self.lower if end in self.upper), None)

    def shifted(self, by: int) -> Span:
        return Span(*(tuple(end.shifted(by) for end in ends) for ends in self))

    def conditions(self, x: Term) -> tuple[Term, ...]:
        above = (call(">=", x, level_term(end)) for end in self.lower if end != Level(0))
        return (*above, *(call("<=", x, level_term(end)) for end in self.upper))

    @property
    def relations(self) -> tuple[Term, ...]:
        """As a range of the level is written, n ≥ 0 too."""
        point = [call("=", LEVEL, level_term(self.point))] if self.point else []
        lower = (call(">=", LEVEL, level_term(x)) for x in self.lower if x != self.point)
        upper = (call("<=", LEVEL, level_term(x)) for x in self.upper if x != self.point)
        return *point, *lower, *upper

    def tidied(self) -> Span:
        """n ≥ c + 1 makes n ≥ 1 needless."""
        least = max((end.offset for end in self.lower if end.threshold), default=-1)
        return self._replace(lower=tuple(x for x in self.lower if x.threshold or x.offset > least))

    def __str__(self) -> str:
        return conditions_text(self.tidied().relations)


def conditions_text(conditions: Sequence[Term], shown: Callable[[Term], str] = plain) -> str:
    """Two ends of the level that follow each other make one chain: 1 ≤ n ≤ K."""
    texts: list[str] = []
    for before, x in zip([None, *conditions], conditions, strict=False):
        if before and (before.head, x.head) == (">=", "<=") and _bound_the_level(before, x):
            texts[-1] = f"{shown(before.args[1])} ≤ {shown(x)}"
        else:
            texts.append(shown(x))
    return ", ".join(texts)


def _bound_the_level(*conditions: Term) -> bool:
    return all(plain(x.args[0]) == plain(LEVEL) for x in conditions)


def _order(end: Level) -> tuple[str, int]:
    return end.threshold or "", end.offset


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

    @property
    def span(self) -> Span:
        return Span(self.lower, self.upper)

    @property
    def kind(self) -> tuple[int, Step, int]:
        return self.source, self.step, self.target

    def on(self, span: Span) -> Move:
        return self._replace(lower=span.lower, upper=span.upper)

    def arrow(self, level: int | None = None, *, has_phases: bool) -> str:
        """(n,0) → (n+1,1); or (2,0) → (3,1), from a given level."""
        general = "n", self.step.value.replace(" ", "")
        start, end = general if level is None else (level, self.step.level_after(level))
        if has_phases:
            return f"({start},{self.source}) → ({end},{self.target})"
        return f"{start} → {end}"

    def rate_from(self, level: Term) -> Term:
        return self.rate.replaced({LEVEL: level})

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
    place: str
