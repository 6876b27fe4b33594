"""Symbolic whole numbers, compared by splitting into cases.

A `Whole` is a linear form in counters, each of which ranges over 0, 1, 2, …. Python code that
compares wholes runs as usual. When the answer depends on the counters, the comparison raises, and
`explore` runs the code again on each half of the case. The cases that finish cover all values, so
this is a proof and not a sample.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Generic, NamedTuple, TypeAlias, TypeVar, overload

from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import TooLarge, Undecided

MAX_CASES = 3_000
MAX_PIECES = 200

T = TypeVar("T")


class _Form:
    """Σ coefficient · counter. An order has one object for each, which remembers its arithmetic.

    `sign` is that of all the coefficients, or 0 if they differ. `depth` says which of the counters
    is bound innermost, if any is; `slope` is its coefficient, and `rest` the form without it.
    """

    __slots__ = ("depth", "less", "order", "parts", "rest", "sign", "slope", "sums")

    def __init__(self, order: Order, parts: Mapping[Variable, int]) -> None:
        self.order, self.parts = order, parts
        self.sums: dict[tuple[int, _Form], _Form] = {}
        self.less: dict[_Form, _Form] = {}  # the sums with k = −1, which each comparison needs
        self.sign = all(c > 0 for c in parts.values()) - all(c < 0 for c in parts.values())
        self.depth = max(map(_depth, parts), default=-1)
        self.slope, self.rest = 0, self
        if self.depth >= 0:
            rest = dict(parts)
            self.slope = rest.pop(_index(self.depth))
            self.rest = order.form(rest)

    def plus(self, k: int, other: _Form) -> _Form:
        """self + k · other."""
        if (found := self.sums.get((k, other))) is None:
            parts = dict(self.parts)
            for name, c in other.parts.items():
                if total := parts.pop(name, 0) + k * c:
                    parts[name] = total
            found = self.sums[k, other] = self.order.form(parts)
        return found


class Whole:
    """constant + Σ coefficient · counter. Arithmetic that leaves no counter gives an `int`."""

    __slots__ = ("constant", "form")

    def __init__(self, form: _Form, constant: int = 0) -> None:
        self.form, self.constant = form, constant

    @property
    def parts(self) -> Mapping[Variable, int]:
        return self.form.parts

    @overload
    def __add__(self, other: Integer) -> Integer: ...
    @overload
    def __add__(self, other: Extended) -> Extended: ...
    def __add__(self, other: Extended) -> Extended:
        if isinstance(other, int):
            return Whole(self.form, self.constant + other) if other else self
        if isinstance(other, Whole):
            return _integer(self.form.plus(1, other.form), self.constant + other.constant)
        assert math.isinf(other)
        return other

    __radd__ = __add__

    @overload
    def __sub__(self, other: Integer) -> Integer: ...
    @overload
    def __sub__(self, other: Extended) -> Extended: ...
    def __sub__(self, other: Extended) -> Extended:
        if isinstance(other, Whole):
            return _integer(self.form.plus(-1, other.form), self.constant - other.constant)
        return self + -other

    @overload
    def __rsub__(self, other: int) -> Integer: ...
    @overload
    def __rsub__(self, other: float) -> Extended: ...
    def __rsub__(self, other: float) -> Extended:
        return other if isinstance(other, float) else -self + other

    def __mul__(self, k: int) -> Integer:
        return _integer(self.form.order.zero.plus(k, self.form), self.constant * k)

    def __neg__(self) -> Integer:
        return self * -1

    def __lt__(self, other: Extended) -> bool:
        """Every comparison comes to this, so it builds no new whole."""
        form, constant = self.form, self.constant
        if isinstance(other, Whole):
            constant -= other.constant
            if (difference := form.less.get(other.form)) is None:
                difference = form.less[other.form] = form.plus(-1, other.form)
            form = difference
        elif isinstance(other, int):
            constant -= other
        else:
            assert math.isinf(other)
            return other > 0
        if form.sign == (1 if constant >= 0 else -1):
            return constant < 0
        return not form.order.is_nonnegative(form, constant)

    def __le__(self, other: Extended) -> bool:
        return Whole(self.form, self.constant - 1) < other

    def __ge__(self, other: Extended) -> bool:
        return not self < other

    def __gt__(self, other: Extended) -> bool:
        return not self <= other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Integer) and self >= other and self <= other

    def __bool__(self) -> bool:
        return self != 0


Integer: TypeAlias = int | Whole
Extended: TypeAlias = int | Whole | float  # The only float is math.inf: a range without end.


def _integer(form: _Form, constant: int) -> Integer:
    return Whole(form, constant) if form.parts else constant


@cache
def _index(depth: int) -> Variable:
    """The counter of a range that lies within so many others."""
    return Variable("", Kind.WHOLE, Scope.PROOF, depth)


def _depth(name: Variable) -> int:
    is_index = isinstance(name, Variable) and name == _index(name.serial)
    return name.serial if is_index else -1


def replaced(x: Integer, values: Mapping[Variable, Integer]) -> Integer:
    if not isinstance(x, Whole) or values.keys().isdisjoint(x.parts):
        return x
    kept = {name: c for name, c in x.parts.items() if name not in values}
    rest = _integer(x.form.order.form(kept), x.constant)
    return sum((values[name] * c for name, c in x.parts.items() if name in values), rest)


def compare(a: Extended, b: Extended) -> int:
    """The sign of a − b."""
    return -1 if a < b else int(a > b)


class Piece(NamedTuple, Generic[T]):
    """`result` holds for low + counter, for counter = 0, …, last."""

    low: Integer
    last: Extended
    counter: Variable
    result: T

    @property
    def high(self) -> Extended:
        return self.low + self.last

    @property
    def length(self) -> Extended:
        return self.last + 1


class _Split(Exception):
    """args: two substitutions that between them cover every value of the counters."""


class _Cut(Exception):
    """args: a bound counter's depth, and its first value at which a comparison changes."""


class Order:
    """Decides comparisons, or says where to split."""

    def __init__(self) -> None:
        self._lasts: list[Extended] = []  # of each bound counter; the innermost comes last
        self._counters: dict[Variable, Whole] = {}
        self._indices: list[Whole] = []  # by depth
        self._forms: dict[tuple[tuple[Variable, int], ...], _Form] = {}
        self.zero = self.form({})

    @property
    def bound(self) -> dict[Variable, Extended]:
        """The last value of each counter that is bound now. The innermost comes last."""
        return {_index(depth): last for depth, last in enumerate(self._lasts)}

    @property
    def next_counter(self) -> Variable:
        """That of a range which would begin here."""
        return _index(len(self._lasts))

    def form(self, parts: Mapping[Variable, int]) -> _Form:
        if (found := self._forms.get(key := tuple(parts.items()))) is None:
            found = self._forms[key] = _Form(self, parts)
        return found

    def counter(self, name: Variable) -> Whole:
        if (found := self._counters.get(name)) is None:
            found = self._counters[name] = Whole(self.form({name: 1}))
        return found

    def least(self, x: Integer) -> int | None:
        """A lower bound throughout the case and the enclosing ranges. It never splits the case."""
        for name, last in reversed(self.bound.items()):
            if isinstance(x, Whole) and name in x.parts:
                worst = last if x.parts[name] < 0 else 0
                if not isinstance(worst, Integer):
                    return None
                x = replaced(x, {name: worst})
        if isinstance(x, Whole):
            return x.constant if min(x.parts.values()) > 0 else None
        return int(x)

    def is_nonnegative(self, form: _Form, constant: int) -> bool:
        if form.sign == (1 if constant >= 0 else -1) or not form.parts:
            return constant >= 0
        if form.depth < 0:
            raise self._split(form)
        # A linear form keeps its sign on a range if it has that sign at both ends.
        if form.depth >= len(self._lasts):
            raise Undecided("an index is compared outside its range")
        rest, slope, last = form.rest, form.slope, self._lasts[form.depth]
        at_start = self.is_nonnegative(rest, constant)
        if at_start == (slope > 0):
            return at_start
        if isinstance(last, Whole):
            end = rest.plus(slope, last.form)
            at_end = self.is_nonnegative(end, constant + slope * last.constant)
        elif isinstance(last, int):
            at_end = self.is_nonnegative(rest, constant + slope * last)
        else:
            at_end = slope > 0
        if at_start == at_end:
            return at_start
        if not rest.parts:
            raise _Cut(form.depth, -(constant // slope) if slope > 0 else constant // -slope + 1)
        if abs(slope) > 1:
            raise Undecided("a multiple of the index is compared with another variable")
        start = Whole(rest, constant)
        raise _Cut(form.depth, -start if slope > 0 else start + 1)

    def _split(self, form: _Form) -> _Split:
        rising = [name for name, c in form.parts.items() if c > 0]
        falling = [name for name, c in form.parts.items() if c < 0]
        if rising and falling:
            a, b = self.counter(rising[0]), self.counter(falling[0])
            return _Split({rising[0]: b + a}, {falling[0]: a + b + 1})
        name = (rising or falling)[0]
        return _Split({name: 0}, {name: self.counter(name) + 1})

    def pieces(self, low: Integer, high: Extended, f: Callable[[Integer], T]) -> Iterator[Piece[T]]:
        """Cut low, …, high into non-empty ranges, on each of which `f` takes a single path."""
        if (last := high - low) < 0:
            return
        pending, rounds = [(low, last)], iter(range(MAX_PIECES))
        while pending:
            low, last, result = self._next_piece(pending, rounds, f)
            yield Piece(low, last, self.next_counter, result)

    def first(self, holds: Callable[[Integer], bool]) -> Extended:
        """The least n ≥ 0 at which `holds`, or math.inf."""
        pending: list[tuple[Integer, Extended]] = [(0, math.inf)]
        rounds = iter(range(MAX_PIECES))
        while pending:
            low, _, result = self._next_piece(pending, rounds, holds)
            if result:
                return low
        return math.inf

    def _next_piece(
        self,
        pending: list[tuple[Integer, Extended]],
        rounds: Iterator[int],
        f: Callable[[Integer], T],
    ) -> tuple[Integer, Extended, T]:
        """Take a range (low, last) from `pending`, and put back what must be cut off its end."""
        lasts, depth = self._lasts, len(self._lasts)
        if depth == len(self._indices):
            self._indices.append(self.counter(_index(depth)))
        low, last = pending.pop()
        for _ in rounds:
            lasts.append(last)
            try:
                is_single = type(last) is int and not last
                return low, last, f(low if is_single else self._indices[depth] + low)
            except _Cut as cut:
                of_depth, at = cut.args
                if of_depth != depth:
                    raise
                # The comparison differs at the two ends, so neither part is empty.
                pending.append((low + at, last - at))
                last = at - 1
            finally:
                lasts.pop()
        raise TooLarge(f"a range falls into more than {MAX_PIECES} pieces")


def explore(
    names: Iterable[Variable],
    run: Callable[[Order, dict[Variable, Integer]], T],
    order: Order | None = None,
) -> Iterator[tuple[dict[Variable, Integer], T]]:
    """Run on cases that together cover all values 0, 1, 2, … of `names`; yield each result.

    An `order` that is used again remembers its arithmetic, and nothing of the cases.
    """
    order = order or Order()
    pending: list[dict[Variable, Integer]] = [{name: order.counter(name) for name in names}]
    for _ in range(MAX_CASES):
        if not pending:
            return
        case = pending.pop()
        try:
            result = run(order, case)
        except _Split as split:
            halves = reversed(split.args)
            pending += [{name: replaced(x, half) for name, x in case.items()} for half in halves]
        else:
            yield case, result
    raise TooLarge(f"the whole numbers fall into more than {MAX_CASES:,} cases")
