"""Points that meet a statement's hypotheses, the ends of its ranges among them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from hashlib import blake2b
from itertools import product, starmap
from typing import TypeAlias

from flint import fmpq

from symclear.crosscheck.evaluation import Evaluator, Frame
from symclear.crosscheck.reals import (
    NoValue,
    OutOfReach,
    Real,
    ball,
    clear_sign,
    count,
    rational,
    whole,
)
from symclear.terms.term import RELATIONS, Term, conjuncts
from symclear.terms.variables import Kind, Variable

Point: TypeAlias = dict[Variable, Real]

DRAWS = 60
_ROUNDS_OF_DESCENT = 20
_AT_LOWER_ENDS, _AT_UPPER_ENDS = 1, 2  # the draws in which every variable is there
_AT_TIES = 4, 7, 9  # the draws in which many variables are equal; in the first, all are 1
_MILD_DRAWS = 6  # After these, values are of several orders of magnitude.
_PLAIN_DRAWS = 16  # After these, values also come from near the statement's own numbers.
_POSITIVE = [fmpq(x) for x in "2/3 5/4 3 2/7 7/3 3/5 9/2 1/5 3/2 2 3/7 11/3 4/5".split()]
_SIMPLE = [fmpq(x) for x in "-2 -1 1/2 2 2 3/2".split()]  # for negative bases, and their exponents
_SHARES = [fmpq(x) for x in "1/3 3/5 5/7 2/9 4/5".split()]  # of an interval
_POSITIVE += [fmpq(p, q) for p, q in ((3, 2), (2, 1), (3, 7), (11, 3), (4, 5))]
_SIMPLE = [fmpq(x) for x in "-2 -1 1/2 2 2 3/2".split()]  # for negative bases, and their exponents
_SHARES = [fmpq(p, q) for p, q in ((1, 3), (3, 5), (5, 7), (2, 9), (4, 5))]
_SCALES = fmpq(1, 8), fmpq(1), fmpq(1), fmpq(8)
_MARGINS = fmpq(1, 2), fmpq(1, 16), fmpq(1, 2**10), fmpq(1, 2**20)


def points(
    statement: Term,
    conditions: Sequence[Term],
    evaluator: Evaluator,
    frame_at: Callable[[Point], Frame],
) -> Iterator[tuple[Point, Frame]]:
    """Always the same ones. A variable's value depends on its name and the draw alone."""
    variables, required = sorted(statement.free), conjuncts(*conditions)
    for draw in range(DRAWS if variables else 1):
        point: Point = {x: _drawn(x, draw) for x in variables}
        if draw >= _PLAIN_DRAWS:
            point |= _near_its_numbers(statement, draw)
        search = _Search(point, draw, evaluator, frame_at)
        try:
            if search.meets(required):
                yield search.point, search.frame
        except OutOfReach:
            continue


def descent(margin: Callable[[Point], Real | None], start: Point) -> Iterator[Point]:
    """Ever nearer to a failure, by steps along the axes; then the simple fractions beside the last.

    An inequality may fail only on a thin set, or at one point.
    """
    point, least, step = start, margin(start), fmpq(1)
    for _ in range(_ROUNDS_OF_DESCENT):
        before = point
        for x, direction in product(start, (1, -1)):
            if x.kind is Kind.POSITIVE:
                moved = point | {x: point[x] * (1 + 63 * step**2) ** direction}
            else:
                moved = point | {x: point[x] + direction * (1 if x.is_integer else step)}
            found = margin(moved) if is_in_range(x, moved[x]) else None
            if found is not None and least is not None and found < least:
                point, least = moved, found
                yield point
        step = step / 2 if point is before else step
    for denominator in 1, 2, 3, 4, 6:
        half = fmpq(1, 2)
        rounded: Point = {
            x: fmpq(count(ball(y * denominator + half).mid().floor()), denominator)
            for x, y in point.items()
        }
        if all(starmap(is_in_range, rounded.items())) and margin(rounded) is not None:
            yield rounded


def _chance(*seeds: object) -> int:
    return int.from_bytes(blake2b(" ".join(map(str, seeds)).encode(), digest_size=6).digest())


@lru_cache(10_000)
def _drawn(x: Variable, draw: int) -> fmpq:
    is_at_an_end = draw in (_AT_LOWER_ENDS, _AT_UPPER_ENDS)
    # A positive variable has no end. It keeps its value, and so does all that was computed from it.
    chance = _chance(x.name, x.serial, 0 if is_at_an_end else draw)
    if x.kind is Kind.INTERVAL:
        low, high = map(rational, x.ends)
        ends = {_AT_LOWER_ENDS: low, _AT_UPPER_ENDS: high}
        return ends.get(draw, low + (high - low) * _SHARES[chance % len(_SHARES)])
    if draw in _AT_TIES:
        return fmpq(1 if draw == _AT_TIES[0] else 1 + chance % 2)
    if is_at_an_end and x.kind is not Kind.POSITIVE:
        return fmpq(draw == _AT_UPPER_ENDS)
    if x.is_integer:
        least = 2 if draw == 0 else -3 if x.kind is Kind.INTEGER else 0
        return fmpq(least + chance % (7 - least))
    if x.kind is not Kind.POSITIVE and draw > _AT_TIES[-1] and draw % 2:
        return _SIMPLE[chance % len(_SIMPLE)]
    is_negative = x.kind is not Kind.POSITIVE and draw % 2 and chance // 100 % 3
    scale = _SCALES[chance // 1000 % len(_SCALES)] if draw >= _MILD_DRAWS else 1
    return _POSITIVE[chance % len(_POSITIVE)] * (-scale if is_negative else scale)


def _near_its_numbers(statement: Term, draw: int) -> Point:
    """For some of the variables. √(x − 100) has no value at a small point."""
    numbers, point = _numbers_in(statement), Point()
    for x in statement.free:
        chance = _chance(x.name, x.serial, draw)
        near = numbers[chance // 3 % len(numbers)]
        value = (near + 1, 2 * near + 2, 1 / (2 * near + 2), -near - 1)[chance // 100 % 4]
        if chance % 2 and is_in_range(x, value):
            point[x] = value
    return point


@lru_cache(8)
def _numbers_in(statement: Term) -> tuple[fmpq, ...]:
    found = {part.value for part in statement.walk() if part.head in ("number", "decimal")}
    return fmpq(1), *(rational(x) for x in sorted(found))


def is_in_range(x: Variable, value: Real) -> bool:
    if x.is_integer and whole(value) is None:
        return False
    if x.kind is Kind.INTERVAL:
        low, high = map(rational, x.ends)
        return not (value < low or value > high)
    return value > 0 if x.kind is Kind.POSITIVE else x.kind is not Kind.WHOLE or value >= 0


class _Search:
    """Moves a drawn point, one variable at a time, to where the conditions hold."""

    def __init__(
        self, point: Point, draw: int, evaluator: Evaluator, frame_at: Callable[[Point], Frame]
    ) -> None:
        self.point, self.frame = point, frame_at(point)
        self._draw, self._evaluator, self._frame_at = draw, evaluator, frame_at
        self._met: list[Term] = []

    def meets(self, conditions: Sequence[Term]) -> bool:
        for condition in conditions:
            if not self._holds(condition, self.frame):
                if not self._move_to(condition):
                    return False
            elif condition.head in ("<=", ">=") and self._is_at_an_end(condition):
                self._move_to(condition)
            self._met.append(condition)
        return True

    def _is_at_an_end(self, condition: Term) -> bool:
        chance = _chance(condition.head, *sorted(x.name for x in condition.free), self._draw)
        return self._draw in (_AT_LOWER_ENDS, _AT_TIES[0]) or (self._draw > 0 and chance % 3 == 0)

    def _holds(self, condition: Term, frame: Frame) -> bool:
        try:
            return self._evaluator.holds(condition, frame)
        except NoValue:
            return False

    def _move_to(self, condition: Term) -> bool:
        if condition.head == "or":
            option = condition.args[self._draw % len(condition.args)]
            return self.meets(conjuncts(option))
        if condition.head not in RELATIONS:
            return False
        variables = sorted(condition.free, key=lambda x: _chance(x.name, "moved", self._draw))
        for x in variables:
            for value in self._near_the_border(condition, x):
                if is_in_range(x, value):
                    point = self.point | {x: value}
                    frame = self._frame_at(point)
                    if all(self._holds(y, frame) for y in (condition, *self._met)):
                        self.point, self.frame = point, frame
                        return True
        return False

    def _near_the_border(self, condition: Term, x: Variable) -> Iterator[Real]:
        """Where the two sides would be equal if they were linear in x, and then beside that."""
        start, gap = self.point[x], condition.args[0] - condition.args[1]
        try:
            here = self._evaluator.value(gap, self.frame)
            rise = self._evaluator.value(gap, self._frame_at(self.point | {x: start + 1})) - here
        except NoValue:
            return
        if not clear_sign(rise):
            return
        border = start - here / rise
        if x.is_integer:
            nearest = count(ball(border).mid().floor())
            yield from (fmpq(nearest + k) for k in (0, 1, -1))
            return
        if self._draw or condition.head == "=":
            yield border
        for margin in _MARGINS:
            step = margin * (border if clear_sign(border) else 1)
            yield from (border + step, border - step)
