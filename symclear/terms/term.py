"""Formulas as plain trees.

Unlike a SymPy expression, a term never simplifies itself: x/x keeps its division, 0ⁿ⁻² stays
unevaluated, and 9^9^9 costs nothing to build. As it is read, a term has names in it. Resolving
replaces each by a variable or by what it means, and the prover takes only resolved terms.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from weakref import WeakValueDictionary

from symclear.terms.variables import Variable
from symclear.terms.verdicts import TooLarge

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

_OPPOSITES = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}

BUILTINS = frozenset({"sqrt", "abs", "sgn", "min", "max"})
FUNCTIONS = frozenset({"exp", "log", "factorial", "binomial"})
BINDERS = frozenset({"sum", "prod", "lim", "limit", "integral", "derivative"})
"""The first argument is the bound variable. Only the last, the body, is in its scope."""
_ARITHMETIC = frozenset({"number", "decimal", "inf", "undefined", "+", "neg", "*", "/", "^"})
_LOGIC = frozenset({"and", "or", "integer", "real", "compare", "cases", *RELATIONS})
_RESOLVED = frozenset({"variable", "apply", "known", "either"}).union(
    _ARITHMETIC, _LOGIC, BUILTINS, FUNCTIONS, BINDERS
)
_WRITTEN = frozenset({"threshold", "reverse", "given", "select", "±", "dots", "unread"})
OPERATORS = _RESOLVED | _WRITTEN

_LEAVES_KEPT = 256
_NO_VALUE = Fraction(0)
_NO_VARIABLES: frozenset[Variable] = frozenset()


class Term:
    """`head` is one of OPERATORS, or the name of a symbol or, if there are arguments, a function.

    | head | args |
    | --- | --- |
    | exp, log | x; the logarithm is the natural one |
    | factorial; binomial | n; n, k |
    | sum, prod | index, low, high, body; high may be inf |
    | lim | index, body: the limit as the whole number `index` grows |
    | limit | variable, point, body: from both sides, within the variable's domain |
    | integral | variable, low, high, body; an end may be inf or neg(inf) |
    | derivative | variable, point, body: the derivative of body in the variable, at the point |
    | compare | whole numbers a and b, and the values if a < b, if a = b and if a > b |
    | cases | a condition and its value, and so on, and the value if none holds |
    | decimal | the number of places shown |
    | integer, real | a condition that its one argument is such a number |
    | apply | the arguments of the opaque function `variable` |
    | known | what a symbol of the model means |
    | either | a formula, and an `apply` that is equal to it and has exact values at numbers |

    Equal terms are one object, so a resolved term shares its parts however large it is written out.
    """

    __slots__ = (
        "__weakref__", "args", "depth", "free", "head", "is_resolved", "size", "value", "variable",
    )  # fmt: skip
    __match_args__ = ("head", "args")

    head: str
    args: tuple[Term, ...]
    value: Fraction
    variable: Variable | None
    free: frozenset[Variable]
    is_resolved: bool
    size: int
    depth: int

    def __new__(
        cls,
        head: str,
        args: tuple[Term, ...] = (),
        value: Fraction = _NO_VALUE,
        variable: Variable | None = None,
    ) -> Term:
        key = head, args, value.as_integer_ratio(), variable  # A fraction is slow to hash.
        if (term := _TERMS.get(key)) is None:
            term = object.__new__(cls)
            term.head, term.args, term.value, term.variable = head, args, value, variable
            term._measure()
            _TERMS[key] = term
        return term

    def _measure(self) -> None:
        free, size, depth, is_resolved = _NO_VARIABLES, 1, 0, self.head in _RESOLVED
        for arg in self.args:
            if not arg.free <= free:
                free = free | arg.free if free else arg.free
            if arg.depth > depth:
                depth = arg.depth
            if arg.is_resolved:
                size += 1
            else:
                size, is_resolved = size + arg.size, False
        if size > MAX_TERM_SIZE:
            raise TooLarge(f"the formula has more than {MAX_TERM_SIZE:,} parts")
        if depth >= MAX_TERM_DEPTH:
            raise TooLarge(f"the formula is nested more than {MAX_TERM_DEPTH} deep")
        if self.head == "variable" and self.variable:
            free = frozenset({self.variable})
        elif self.head in BINDERS:
            index, *bounds, body = self.args
            free = (body.free - index.free).union(*(bound.free for bound in bounds))
        self.free, self.size, self.depth, self.is_resolved = free, size, depth + 1, is_resolved

    def __reduce__(self) -> tuple[type[Term], tuple[object, ...]]:
        return Term, (self.head, self.args, self.value, self.variable)

    def __repr__(self) -> str:
        name = self.variable.name if self.variable else self.head
        if self.head in ("number", "decimal"):
            return str(self.value)
        return f"{name}({', '.join(map(repr, self.args))})" if self.args else name

    @property
    def is_named(self) -> bool:
        return self.head not in OPERATORS

    @property
    def is_symbol(self) -> bool:
        return self.is_named and not self.args

    def walk(self) -> Iterator[Term]:
        """Each distinct part once, from left to right."""
        pending, seen = [self], set[Term]()
        while pending:
            if (term := pending.pop()) not in seen:
                seen.add(term)
                yield term
                pending += term.args[::-1]

    def with_args(self, *args: Term) -> Term:
        return Term(self.head, args, self.value, self.variable)

    def mapped(self, change: Callable[[Term], Term]) -> Term:
        """With `change` applied to each argument."""
        args = tuple(map(change, self.args))
        return self if args == self.args else Term(self.head, args, self.value, self.variable)

    def replaced(self, values: Mapping[Term, Term]) -> Term:
        """With these parts replaced, all at once.

        The values must be resolved, or the term free of sums: then no index can capture a name.
        """
        return _Replacements(values)[self] if values else self

    def symbols(self) -> set[str]:
        """The names of the free symbols of a term that is not resolved."""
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


class _Replacements(dict[Term, Term]):
    def __missing__(self, term: Term) -> Term:
        found = self[term] = term.mapped(self.__getitem__)
        return found


_TERMS: WeakValueDictionary[object, Term] = WeakValueDictionary()


@dataclass(frozen=True)
class Statement:
    """`relation` holds wherever all the hypotheses do."""

    relation: Term
    hypotheses: tuple[Term, ...] = ()

    @property
    def whole(self) -> Term:
        """The relation and the hypotheses as one term."""
        return call("and", self.relation, *self.hypotheses)

    def given(self, *more: Term) -> Statement:
        return Statement(self.relation, (*self.hypotheses, *more))

    def mapped(self, change: Callable[[Term], Term]) -> Statement:
        return Statement(change(self.relation), tuple(map(change, self.hypotheses)))


@lru_cache(maxsize=_LEAVES_KEPT)
def number(value: int | Fraction) -> Term:
    """A literal. Signs and fraction bars are nodes of their own, as on the page."""
    return -number(-value) if value < 0 else Term("number", (), Fraction(value))


@lru_cache(maxsize=_LEAVES_KEPT)
def leaf(variable: Variable) -> Term:
    return Term("variable", variable=variable)


def call(head: str, *args: Term | int) -> Term:
    return Term(head, tuple([arg if isinstance(arg, Term) else number(arg) for arg in args]))


def joined(head: str, parts: list[Term]) -> Term:
    """The sum, product, "and" or "or" of one or more parts."""
    return parts[0] if len(parts) == 1 else Term(head, tuple(parts))


def opposite(relation: Term) -> Term:
    return Term(_OPPOSITES[relation.head], relation.args)


def unbracketed(term: Term) -> Term:
    """A bracket stays in the tree as a sum of one term."""
    while term.head == "+" and len(term.args) == 1:
        term = term.args[0]
    return term


def conjuncts(*conditions: Term) -> list[Term]:
    """The conditions, with each "and" taken apart."""
    return [x for c in conditions for x in (conjuncts(*c.args) if c.head == "and" else [c])]


def rational_value(term: Term) -> Fraction | None:
    """The value of a term that is plain arithmetic on literals."""
    if term.head in ("number", "decimal"):
        return term.value
    if term.free or term.head not in ("+", "neg", "*", "/", "^"):
        return None
    values = [x for arg in term.args if (x := rational_value(arg)) is not None]
    if len(values) < len(term.args):
        return None
    first, last = values[0], values[-1]
    match term.head:
        case "+":
            return sum(values, Fraction(0))
        case "neg":
            return -first
        case "*":
            for value in values[1:]:
                first *= value
            return first
        case "/":
            return first / last if last else None
    bits = abs(last) * (first.numerator.bit_length() + first.denominator.bit_length())
    return first**last.numerator if first and last.denominator == 1 and bits < 10_000 else None


def integer_value(term: Term) -> int | None:
    value = rational_value(term)
    return None if value is None or value.denominator > 1 else value.numerator


INFINITY = Term("inf")
UNDEFINED = Term("undefined")
ZERO, ONE = number(0), number(1)
