"""Formulas as plain trees.

Unlike a SymPy expression, a term never simplifies itself: x/x keeps its division, 0ⁿ⁻² stays
unevaluated, and 9^9^9 costs nothing to build.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from symclear.algebra.verdicts import TooLarge

MAX_TERM_SIZE = 50_000
MAX_TERM_DEPTH = 150

RELATIONS: dict[str, set[int]] = {
    "=": {0},
    "!=": {-1, 1},
    "<": {-1},
    "<=": {-1, 0},
    ">": {1},
    ">=": {0, 1},
}
"""For each relation, the signs of left − right that make it true."""

BUILTINS = frozenset({"sqrt", "abs", "sgn", "min", "max"})
BINDERS = frozenset({"sum", "lim"})
OPERATORS = frozenset(
    {"number", "+", "neg", "*", "/", "^", "compare", "inf", "undefined", "and", "or"}
    | {*BUILTINS, *BINDERS, *RELATIONS}
)


@dataclass(frozen=True, slots=True)
class Term:
    """`head` is one of OPERATORS, or the name of a symbol or, if there are arguments, a function.

    sum is (index, low, high, body), lim is (index, body), and compare is (a, b, if a < b,
    if a = b, if a > b) for whole numbers a and b.
    """

    head: str
    args: tuple[Term, ...] = ()
    value: Fraction = Fraction(0)
    size: int = field(init=False, compare=False, repr=False)
    depth: int = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        size, depth = 1, 0
        for arg in self.args:
            size, depth = size + arg.size, max(depth, arg.depth)
        if size > MAX_TERM_SIZE:
            raise TooLarge(f"the formula has more than {MAX_TERM_SIZE:,} parts")
        if depth >= MAX_TERM_DEPTH:
            raise TooLarge(f"the formula is nested more than {MAX_TERM_DEPTH} deep")
        object.__setattr__(self, "size", size)
        object.__setattr__(self, "depth", depth + 1)
        object.__setattr__(self, "_hash", hash((self.head, self.args, self.value.numerator)))

    def __hash__(self) -> int:
        return self._hash

    @property
    def is_named(self) -> bool:
        return self.head not in OPERATORS

    @property
    def is_symbol(self) -> bool:
        return self.is_named and not self.args

    def walk(self) -> Iterator[Term]:
        pending = [self]
        while pending:
            yield (term := pending.pop())
            pending.extend(reversed(term.args))

    def mapped(self, change: Callable[[Term], Term]) -> Term:
        """With `change` applied to each argument."""
        return Term(self.head, tuple(map(change, self.args))) if self.args else self

    def substituted(self, values: Mapping[str, Term]) -> Term:
        """With free symbols replaced, all at once. An index is renamed rather than capture one."""
        if self.head not in BINDERS:
            if self.is_symbol:
                return values.get(self.head, self)
            return self.mapped(lambda arg: arg.substituted(values))
        index, *bounds, body = self.args
        inner = {name: x for name, x in values.items() if name != index.head}
        incoming = {s for name in body.symbols() & inner.keys() for s in inner[name].symbols()}
        if index.head in incoming:
            fresh = index.head
            while fresh in incoming | body.symbols():
                fresh += "'"
            inner[index.head] = index = Term(fresh)
        outer = (bound.substituted(values) for bound in bounds)
        return Term(self.head, (index, *outer, body.substituted(inner)))

    def symbols(self) -> set[str]:
        """The names of the free symbols."""
        if self.head in BINDERS:
            index, *bounds, body = self.args
            return (body.symbols() - {index.head}).union(*(bound.symbols() for bound in bounds))
        return {self.head} if self.is_symbol else set().union(*(a.symbols() for a in self.args))

    def __add__(self, other: Term | int) -> Term:
        return call("+", self, other)

    def __radd__(self, other: int) -> Term:
        return call("+", other, self)

    def __neg__(self) -> Term:
        return call("neg", self)

    def __sub__(self, other: Term | int) -> Term:
        return call("+", self, call("neg", other))

    def __rsub__(self, other: int) -> Term:
        return call("+", other, -self)

    def __mul__(self, other: Term | int) -> Term:
        return call("*", self, other)

    def __rmul__(self, other: int) -> Term:
        return call("*", other, self)

    def __truediv__(self, other: Term | int) -> Term:
        return call("/", self, other)

    def __rtruediv__(self, other: int) -> Term:
        return call("/", other, self)

    def __pow__(self, other: Term | int) -> Term:
        return call("^", self, other)


def number(value: int | Fraction) -> Term:
    """A literal. Signs and fraction bars are nodes of their own, as on the page."""
    return -number(-value) if value < 0 else Term("number", (), Fraction(value))


def call(head: str, *args: Term | int) -> Term:
    return Term(head, tuple(arg if isinstance(arg, Term) else number(arg) for arg in args))


def joined(head: str, parts: list[Term]) -> Term:
    """The sum, product, "and" or "or" of one or more parts."""
    return parts[0] if len(parts) == 1 else Term(head, tuple(parts))


def subscript(name: str) -> str:
    return name.partition("_")[2].partition("^")[0].rstrip("']")


def with_subscript(name: str, new: str) -> str:
    return name.replace(f"_{subscript(name)}", f"_{new}", 1)


INFINITY = Term("inf")
UNDEFINED = Term("undefined")
ZERO, ONE = number(0), number(1)
