"""The value of a term at a point, computed just as it is written."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq

from symclear.crosscheck import analysis
from symclear.crosscheck.functions import BUILT_IN, STANDARD
from symclear.crosscheck.reals import (
    NoValue,
    OutOfReach,
    Real,
    count,
    quotient,
    rational,
    sign,
    size,
    whole,
)
from symclear.terms.term import INFINITY, RELATIONS, Term, unbracketed
from symclear.terms.variables import Kind, Scope, Variable

Unknowns: TypeAlias = Callable[[Variable, Sequence[Real]], Real]
"""The value of a function that has no formula."""

BITS = 40
MOST_WORK = 250_000  # operations, for one statement
_MOST_TERMS = 5_000  # that are added one by one
_SMOOTH = frozenset({"number", "decimal", "variable", "+", "neg", "*", "/", "^", "exp", "log"})


@dataclass(slots=True)
class Frame:
    """The values of some variables, and all that was computed from them and the outer frames.

    A frame that is `near_a_limit` holds one of many points, or one that is very far out. One that
    `is_shared` serves many statements, whose unknown functions differ.
    """

    values: Mapping[Variable, Real]
    outer: Frame | None = None
    bits: int = BITS
    near_a_limit: bool = False
    is_shared: bool = False
    computed: dict[Term, Real] = field(default_factory=dict)


class Evaluator:
    def __init__(self, unknowns: Unknowns) -> None:
        self.unknowns, self.work = unknowns, 0

    def value(self, term: Term, frame: Frame) -> Real:
        while frame.outer and term.free.isdisjoint(frame.values):
            if frame.outer.is_shared and _has_a_call(term):
                break
            frame = frame.outer
        if (found := frame.computed.get(term)) is None:
            self.work += 1
            if self.work > MOST_WORK:
                raise OutOfReach
            found = frame.computed[term] = self._computed(term, frame)
        return found

    def value_if_any(self, term: Term, frame: Frame) -> Real | None:
        try:
            return self.value(term, frame)
        except NoValue:
            return None

    def holds(self, condition: Term, frame: Frame) -> bool:
        head, args = condition.head, condition.args
        if head in RELATIONS:
            return sign(self.value(args[0], frame) - self.value(args[1], frame)) in RELATIONS[head]
        if head in ("and", "or"):
            return (all if head == "and" else any)(self.holds(x, frame) for x in args)
        if head == "integer":
            return whole(self.value(args[0], frame)) is not None
        if head == "real":
            return True
        raise OutOfReach

    def _computed(self, term: Term, frame: Frame) -> Real:
        head, args = term.head, term.args
        if head == "+" or head == "*":
            result = self.value(args[0], frame)
            for arg in args[1:]:
                x = self.value(arg, frame)
                result = result + x if head == "+" else result * x
            return result
        if function := BUILT_IN.get(head):
            return function(*[self.value(arg, frame) for arg in args])
        match head:
            case "number" | "decimal":
                return rational(term.value)
            case "variable" if term.variable and term.variable in frame.values:
                return frame.values[term.variable]
            case "/":
                return self._divided(self.value(args[0], frame), args[1], frame)
            case "known":
                return self.value(args[0], frame)
            case "either":
                return self._either(args[0], args[1], frame)
            case "apply" if term.variable:
                values = [self.value(arg, frame) for arg in args]
                if standard := STANDARD.get((term.variable.name, len(values))):
                    return standard(*values)
                return self.unknowns(term.variable, values)
            case "compare":
                order = sign(self.value(args[0], frame) - self.value(args[1], frame))
                return self.value(args[3 + order], frame)
            case "cases":
                branches = zip(args[:-1:2], args[1::2], strict=True)
                chosen = next((x for when, x in branches if self.holds(when, frame)), args[-1])
                return self.value(chosen, frame)
            case "undefined":
                raise NoValue("it is not defined")
            case "sum" | "prod":
                return self._sum_or_product(term, frame)
            case "lim" | "limit" | "derivative" | "integral":
                return self._of_calculus(term, frame)
        raise OutOfReach

    def _divided(self, x: Real, divisor: Term, frame: Frame) -> Real:
        """1/m! is 0 where an index makes m negative, as in Σ xⁿ/(n − 1)! from n = 0."""
        divisor = unbracketed(divisor)
        if divisor.head == "*":
            for factor in divisor.args:
                x = self._divided(x, factor, frame)
            return x
        if divisor.head == "factorial" and any(y.scope is Scope.BOUND for y in divisor.free):
            m = whole(self.value(divisor.args[0], frame))
            if m is not None and m < 0:
                return fmpq(0)
        return quotient(x, self.value(divisor, frame))

    def _either(self, formula: Term, of_the_chain: Term, frame: Frame) -> Real:
        """A model's quantity. Its formula serves only where solving the chain is too slow."""
        if not frame.near_a_limit:
            try:
                return self.value(of_the_chain, frame)
            except OutOfReach:
                pass
        try:
            return self.value(formula, frame)
        except NoValue:  # A formula may be 0/0 where the chain has a value.
            return self.value(of_the_chain, frame)

    def _body(self, term: Term, frame: Frame, more_bits: int | None = None) -> analysis.Function:
        """As a function of the bound variable. With `more_bits`, it is near a limit."""
        index, body = term.args[0].variable, term.args[-1]
        assert index
        bits, near = frame.bits + (more_bits or 0), frame.near_a_limit or more_bits is not None
        return lambda x: self.value(body, Frame({index: x}, frame, bits, near))

    def _sum_or_product(self, term: Term, frame: Frame) -> Real:
        _, low, high, body = term.args
        at, first = self._body(term, frame), count(self.value(low, frame))
        if high is INFINITY and term.head == "sum":
            far = self._body(term, frame, 0)
            least = self._reach(body, frame) + abs(first)
            try:
                return analysis.series(
                    lambda k: at(first + k), lambda k: far(first + k), least, frame.bits
                )
            except OutOfReach:
                return _if_smooth(body, lambda: analysis.slow_series(lambda k: at(first + k), BITS))
        last = count(self.value(high, frame))
        if last - first > _MOST_TERMS and term.head == "sum":
            return _if_smooth(body, lambda: analysis.long_sum(at, first, last, frame.bits))
        result: Real = fmpq(term.head == "prod")
        for x in (at(fmpq(k)) for k in range(first, last + 1)):
            result = result * x if term.head == "prod" else result + x
        return result

    def _reach(self, body: Term, frame: Frame) -> int:
        """An index beyond which no case of the summand is likely to begin."""
        reach = 4
        for part in _in_conditions(body):
            outer: Frame | None = frame
            while outer and part.variable and part.variable not in outer.values:
                outer = outer.outer
            if outer:
                reach += count(size(self.value(part, outer)).ceil())
        return reach

    def _of_calculus(self, term: Term, frame: Frame) -> Real:
        index, where = term.args[0].variable, term.args[1:-1]
        assert index
        if term.head == "lim":
            f = self._body(term, frame, 0)
            return analysis.limit_at_infinity(f, is_real=not index.is_integer)
        if term.head == "integral":
            low = None if where[0] is -INFINITY else self.value(where[0], frame)
            high = None if where[1] is INFINITY else self.value(where[1], frame)
            return analysis.integral(self._body(term, frame, 0), low, high, frame.bits)
        point = self.value(where[0], frame)
        if term.head == "derivative":
            return analysis.derivative(
                self._body(term, frame, analysis.STEP_BITS), point, frame.bits
            )
        ends = [rational(x) for x in index.ends]
        is_lowest = point == 0 if index.kind is Kind.POSITIVE else point in ends[:1]
        sides = (1,) if is_lowest else (-1,) if point in ends[1:] else (1, -1)
        f = self._body(term, frame, 2 * analysis.STEP_BITS)
        return analysis.limit_at(f, point, sides)


def _if_smooth(body: Term, by_an_integral: Callable[[], Real]) -> Real:
    """A sum is like an integral only if its term means the same between the whole numbers."""
    if all(part.head in _SMOOTH for part in body.walk()):
        with suppress(NoValue):  # as (−1)ᵏ has none there
            return by_an_integral()
    raise OutOfReach


@lru_cache(20_000)
def _has_a_call(term: Term) -> bool:
    return term.head == "apply" or any(map(_has_a_call, term.args))


@lru_cache(200)
def _in_conditions(body: Term) -> list[Term]:
    """The numbers and variables that decide where a term is 0, or changes its formula."""
    deciding: list[Term] = []
    for part in body.walk():
        if part.head in RELATIONS or part.head in ("min", "max", "abs", "binomial", "factorial"):
            deciding += part.args
        elif part.head in ("compare", "apply"):
            deciding += part.args[:2]
    leaves = (x for part in deciding for x in part.walk() if x.head in ("number", "variable"))
    return list(dict.fromkeys(leaves))
