"""Symbolic whole numbers, compared by splitting into cases.

A `Whole` is a linear form in counters, each of which ranges over 0, 1, 2, …. Python code that
compares wholes runs as usual. When the answer depends on the counters, the comparison raises, and
`explore` runs the code again on each half of the case. The cases that finish cover all values, so
this is a proof and not a sample.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from symclear.algebra.variables import Kind, Scope, Variable
from symclear.algebra.verdicts import TooLarge, Undecided

MAX_CASES = 3_000
MAX_PIECES = 200

Integer: TypeAlias = Any  # an int or a Whole; as the end of a range, also math.inf
T = TypeVar("T")


class Whole:
    """constant + Σ coefficient · counter. Arithmetic that leaves no counter gives an `int`."""

    __slots__ = ("constant", "order", "parts")

    def __init__(self, order: Order, parts: Mapping[Variable, int], constant: int = 0) -> None:
        self.order, self.parts, self.constant = order, parts, constant

    def plus(self, k: int, other: Integer) -> Integer:
        """self + k · other."""
        if other.__class__ is not Whole:
            if not other:
                return self
            total = self.constant + k * other
            return total if isinstance(total, float) else Whole(self.order, self.parts, total)
        parts = dict(self.parts)
        for name, c in other.parts.items():
            if total := parts.pop(name, 0) + k * c:
                parts[name] = total
        constant = self.constant + k * other.constant
        return Whole(self.order, parts, constant) if parts else constant

    def __add__(self, other: Integer) -> Integer:
        return self.plus(1, other)

    __radd__ = __add__

    def __sub__(self, other: Integer) -> Integer:
        return self.plus(-1, other)

    def __mul__(self, k: int) -> Integer:
        parts = {name: c * k for name, c in self.parts.items()}
        return Whole(self.order, parts, self.constant * k) if k else 0

    def __neg__(self) -> Integer:
        return self * -1

    def __rsub__(self, other: Integer) -> Integer:
        return other if isinstance(other, float) else -self + other

    def __ge__(self, other: Integer) -> bool:
        return self.order.is_nonnegative(self.plus(-1, other))

    def __le__(self, other: Integer) -> bool:
        return not self.order.is_nonnegative(self.plus(-1, other + 1))

    def __gt__(self, other: Integer) -> bool:
        return not self <= other

    def __lt__(self, other: Integer) -> bool:
        return not self.order.is_nonnegative(self.plus(-1, other))

    def __eq__(self, other: Integer) -> bool:
        return not isinstance(other, float) and self >= other and self <= other

    def __bool__(self) -> bool:
        return self != 0


def replaced(x: Integer, values: Mapping[Variable, Integer]) -> Integer:
    if not isinstance(x, Whole):
        return x
    kept = {name: c for name, c in x.parts.items() if name not in values}
    rest = Whole(x.order, kept, x.constant) if kept else x.constant
    return sum((values[name] * c for name, c in x.parts.items() if name in values), rest)


def compare(a: Integer, b: Integer) -> int:
    """The sign of a − b."""
    return -1 if a < b else int(a > b)


class Piece(NamedTuple, Generic[T]):
    """`result` holds for low + counter, for counter = 0, …, high − low."""

    low: Integer
    high: Integer
    counter: Variable
    result: T


class _Split(Exception):
    """args: two substitutions that between them cover every value of the counters."""


class _Cut(Exception):
    """args: a bound counter, and the first of its values at which a comparison changes."""


class Order:
    """Decides comparisons, or says where to split."""

    def __init__(self) -> None:
        self.bound: dict[
            Variable, Integer
        ] = {}  # counter → its last value; the innermost comes last

    def counter(self, name: Variable) -> Whole:
        return Whole(self, {name: 1})

    def is_nonnegative(self, x: Integer) -> bool:
        if not isinstance(x, Whole):
            return bool(x >= 0)
        for name in reversed(self.bound):
            if name in x.parts:
                return self._on_range(x, name)
        if min(x.parts.values()) > 0 if x.constant >= 0 else max(x.parts.values()) < 0:
            return x.constant >= 0
        rising = [name for name, c in x.parts.items() if c > 0]
        falling = [name for name, c in x.parts.items() if c < 0]
        if rising and falling:
            a, b = self.counter(rising[0]), self.counter(falling[0])
            raise _Split({rising[0]: b + a}, {falling[0]: a + b + 1})
        name = (rising or falling)[0]
        raise _Split({name: 0}, {name: self.counter(name) + 1})

    def _on_range(self, x: Whole, name: Variable) -> bool:
        """A linear form keeps its sign on a range if it has that sign at both ends."""
        rest, last = dict(x.parts), self.bound[name]
        slope = rest.pop(name)
        start: Integer = Whole(self, rest, x.constant) if rest else x.constant
        at_start = self.is_nonnegative(start)
        if at_start == (slope > 0):
            return at_start
        end = start.plus(slope, last) if rest else last * slope + start
        if at_start == self.is_nonnegative(end):
            return at_start
        if isinstance(start, int):
            raise _Cut(name, -(start // slope) if slope > 0 else start // -slope + 1)
        if abs(slope) > 1:
            raise Undecided("a multiple of the index is compared with another variable")
        raise _Cut(name, -start if slope > 0 else start + 1)

    def pieces(self, low: Integer, high: Integer, f: Callable[[Integer], T]) -> Iterator[Piece[T]]:
        """Cut low, …, high into non-empty ranges, on each of which `f` takes a single path."""
        name = Variable("", Kind.WHOLE, Scope.PROOF, len(self.bound))
        pending = [(low, high)]
        for _ in range(MAX_PIECES):
            if not pending:
                return
            low, high = pending.pop()
            if isinstance(low, float) or not self.is_nonnegative(last := high - low):
                continue
            self.bound[name] = last
            try:
                result = f(low if isinstance(last, int) and not last else low + self.counter(name))
            except _Cut as cut:
                if cut.args[0] != name:
                    raise
                pending += [(low + cut.args[1], high), (low, low + cut.args[1] - 1)]
                continue
            finally:
                del self.bound[name]
            yield Piece(low, high, name, result)
        raise TooLarge(f"a range falls into more than {MAX_PIECES} pieces")

    def first(self, holds: Callable[[Integer], bool]) -> Integer:
        """The least n ≥ 0 at which `holds`, or math.inf."""
        return next((p.low for p in self.pieces(0, math.inf, holds) if p.result), math.inf)


def explore(
    names: Iterable[Variable], run: Callable[[Order, dict[Variable, Integer]], T]
) -> Iterator[tuple[dict[Variable, Integer], T]]:
    """Run on cases that together cover all values 0, 1, 2, … of `names`; yield each result."""
    order = Order()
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
