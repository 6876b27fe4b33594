"""From a term to a quantity, noting all that must hold for the term to have a value.

The same code evaluates over symbols, for a proof, and at an exact point, for a witness. Only this
module walks terms: a rule gets quantities, and the body of a binder as a function.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from operator import add

from symclear.numbers.surd import Exact
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import exact_term
from symclear.prover.arithmetic.wholes import Extended, Integer, Order, compare
from symclear.prover.calculus.integration import integral
from symclear.prover.calculus.neighbourhoods import Neighbourhood, limit_at_infinity
from symclear.prover.context import Constant, Context, Fork, Setting
from symclear.prover.functions.factorials import binomial, factorial_of
from symclear.prover.functions.powers import exp, log, power, square_root
from symclear.prover.functions.standard import left_unknown, standard_value
from symclear.prover.signs.rules import ANY, NONNEGATIVE, NONZERO, POSITIVE, Signs, product, total
from symclear.prover.sums.products import product_over
from symclear.prover.sums.summation import sum_over
from symclear.terms.term import (
    BINDERS,
    INFINITY,
    RELATIONS,
    Term,
    call,
    integer_value,
    opposite,
    rational_value,
    unbracketed,
)
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import NoExactValue, TooLarge, Undecided, Undefined, ZeroDivisor

_MOST_EXACT_TERMS = 10_000  # of a model's law, that are added one by one at a point
_MAX_NESTING = 8  # of limits and derivatives

_FUNCTIONS: dict[str, Callable[..., Quantity]] = {
    "sqrt": square_root,
    "exp": exp,
    "binomial": binomial,
}


@dataclass(slots=True)
class Frame:
    """The values of the enclosing binders' variables, and what was computed with them."""

    indices: Mapping[Variable, Quantity] = field(default_factory=dict)
    computed: dict[Term, Quantity] = field(default_factory=dict)

    def with_index(self, index: Term, value: Quantity) -> Frame:
        assert index.variable
        return Frame({**self.indices, index.variable: value})


class Evaluation(Context):
    """`given` has the value of a free variable or an opaque term, or None to leave it unknown."""

    def __init__(
        self,
        setting: Setting,
        order: Order,
        given: Callable[[Term], Term | Exact | None] = lambda _: None,
        counts: Mapping[Variable, Integer] | None = None,
    ) -> None:
        super().__init__(setting, order, counts or {})
        self._given, self._outermost = given, Frame()

    def value(self, term: Term, frame: Frame | None = None) -> Quantity:
        if frame is None or term.free.isdisjoint(frame.indices):
            frame = self._outermost
        if (known := frame.computed.get(term)) is None:
            known = frame.computed[term] = self._computed(term, frame)
        return known

    def difference(self, relation: Term, frame: Frame | None = None) -> Quantity:
        left, right = (self.value(side, frame) for side in relation.args)
        return self.opaque.reduced(left - right)

    def holds(self, condition: Term, frame: Frame | None = None) -> bool:
        """Whether a condition holds. Where that varies, the case is split."""
        match condition.head:
            case "and":
                return all(self.holds(arg, frame) for arg in condition.args)
            case "or":
                return any(self.holds(arg, frame) for arg in condition.args)
            case "real":
                return True
            case "integer":
                x = self.value(condition.args[0], frame)
                is_open = self.as_whole(x) is None and x.as_number() is None
                if is_open or self._only_seems_whole(condition, x):
                    raise Undecided("it is not known whether a number is whole")
                return self.as_whole(x) is not None
        truth = self.truth_of(self.difference(condition, frame), condition.head)
        if truth is None:
            raise self.fork(condition, opposite(condition))
        return truth

    def _computed(self, term: Term, frame: Frame) -> Quantity:
        space, args = self.space, term.args
        match term.head:
            case "number" | "decimal":
                return space.constant(term.value)
            case "variable":
                return self._variable(term, frame)
            case "apply":
                if not self.setting.is_point and (given := self._given_value(term)) is not None:
                    return given
                return self.applied(term.with_args(), [self.value(arg, frame) for arg in args])
            case "known":
                return self._known(args[0], frame)
            case "either":
                return self._either(args[0], args[1], frame)
            case "+":
                result = reduce(add, [self.value(arg, frame) for arg in args])
                return self.opaque.reduced(result) if self.opaque.exponents else result
            case "neg":
                return -self.value(args[0], frame)
            case "*":
                result = self.value(args[0], frame)
                for arg in args[1:]:
                    result = self.opaque.reduced(result * self.value(arg, frame))
                return result
            case "/":
                return self._divide(self.value(args[0], frame), args[1], frame)
            case "^":
                return self._power(args[0], args[1], frame)
            case head if head in _FUNCTIONS:
                return _FUNCTIONS[head](self, *(self.value(arg, frame) for arg in args))
            case "log":
                return log(self, self.value(args[0], frame), self.sign(args[0], frame), term.free)
            case "factorial":
                return factorial_of(self, self.value(args[0], frame), term.free)
            case "sgn":
                relation = self._relation_to_zero(args[0], frame, "=", ">", "<")
                return space.constant(*RELATIONS[relation])
            case "compare" | "cases" | "abs" | "min" | "max":
                return self.value(self._branch(term, frame), frame)
            case head if head in BINDERS:
                return self.binder(term, frame)
            case "undefined":
                raise Undefined("it is not defined")
        raise Undecided("∞ is read only as the end of a sum, a limit or a threshold")

    def _variable(self, term: Term, frame: Frame) -> Quantity:
        variable, field = term.variable, self.space.field
        assert variable
        if variable in frame.indices:
            return frame.indices[variable]
        if (value := self._given_value(term)) is not None:
            return value
        if variable in self.counts:
            return self.of_whole(self.counts[variable])
        if variable in field.variables:
            return self.space.scalar(field.generator(variable))
        return self.space.indeterminate(variable)

    def _given_value(self, term: Term) -> Quantity | None:
        if isinstance(given := self._given(term), Term):
            return self.value(given)
        return None if given is None else self.space.constant(given)

    def applied(self, function: Term, args: list[Quantity]) -> Quantity:
        if self.setting.is_point and function.variable and function.variable.is_standard:
            if (value := standard_value(self, function.variable, args)) is None:
                raise NoExactValue("the exact value of a standard function in it is not known")
            return value
        numbers = [x for arg in args if (x := arg.as_number()) is not None]
        if self.setting.is_point and len(numbers) == len(args):
            if function.variable and (exact := self.setting.functions.get(function.variable)):
                return self.space.constant(exact.at(numbers))
            value = self._given_value(function.with_args(*map(exact_term, numbers)))
            if value is not None:
                return value
        return left_unknown(self, function, args)

    def _either(self, formula: Term, function: Term, frame: Frame) -> Quantity:
        """At a point the function is asked first: it is right even where the formula is 0/0."""
        if not self.setting.is_point:
            return self.value(formula, frame)
        value = self.value(function, frame)
        if value.as_number() is None:  # An argument is the index of a sum.
            with suppress(ZeroDivisor):
                return self.value(formula, frame)
        return value

    def _known(self, meaning: Term, frame: Frame) -> Quantity:
        self.depth_in_model += 1
        try:
            if not meaning.free <= self.setting.fixed or not (found := self._constant(meaning)):
                return self.value(meaning, frame)
            for divisor in found.divisors:
                self.require_nonzero(divisor.moved_to(self.space))
            self.signs.used |= found.certificates
            return found.value.moved_to(self.space)
        finally:
            self.depth_in_model -= 1

    def _constant(self, meaning: Term) -> Constant | None:
        """It is computed once for all statements, if that needs no hypothesis."""
        constants = self.setting.constants
        if meaning not in constants:
            apart = Evaluation(self.setting, self.order, self._given, self.counts)
            apart.depth_in_model, found = self.depth_in_model, None
            with suppress(Fork):
                value = apart.value(meaning)
                if not (apart.opaque.atoms or apart.ratios or apart.stipulated):
                    found = Constant(value, apart.divisors, apart.signs.used)
            constants[meaning] = found
        return constants[meaning]

    def _divide(self, x: Quantity, divisor: Term, frame: Frame) -> Quantity:
        if divisor.head == "*" or (divisor.head == "+" and len(divisor.args) == 1):
            # Factor by factor, because a product that is multiplied out hides its sign.
            return reduce(lambda rest, factor: self._divide(rest, factor, frame), divisor.args, x)
        if divisor.head == "factorial":
            return x * factorial_of(self, self.value(divisor.args[0], frame), divisor.free, -1)
        y = self.value(divisor, frame)
        # kⁱ is zero because of k, whatever i is.
        variables = divisor.args[0].free if divisor.head == "^" else None
        self.require_nonzero(y, variables or divisor.free, lambda: self.sign(divisor, frame))
        return self.opaque.reduced(x / y)

    def _power(self, base: Term, exponent: Term, frame: Frame) -> Quantity:
        x, y = self.value(base, frame), self.value(exponent, frame)
        if self._only_seems_whole(exponent, y) and -1 in self.sign(base, frame):
            raise NoExactValue("what may be negative is raised to a real power")
        try:
            return power(self, x, y)
        except ZeroDivisor:
            raise ZeroDivisor(None if self.depth_in_model else base.free or exponent.free) from None

    def _only_seems_whole(self, term: Term, x: Quantity) -> bool:
        """The limit as a real variable grows is found along the whole numbers."""
        is_real = any(x.scope is Scope.BOUND and not x.is_integer for x in term.free)
        return is_real and not self.tails.isdisjoint(x.names())

    def _branch(self, term: Term, frame: Frame | None) -> Term:
        """The value that a piecewise term takes."""
        first, *rest = args = term.args
        match term.head:
            case "compare":
                order = compare(*(self.whole(self.value(x, frame)) for x in args[:2]))
                return args[3 + order]
            case "cases":
                branches = zip(args[:-1:2], args[1::2], strict=True)
                return next((x for when, x in branches if self.holds(when, frame)), args[-1])
            case "abs":
                return first if self._relation_to_zero(first, frame, ">=", "<=") == ">=" else -first
        for other in rest:
            is_larger = self._relation_to_zero(other - first, frame, ">=", "<=") == ">="
            if is_larger == (term.head == "max"):
                first = other
        return first

    def _relation_to_zero(self, term: Term, frame: Frame | None, *relations: str) -> str:
        """The first that holds, of some that cover all cases."""
        x = self.value(term, frame)
        for relation in relations:
            if self.truth_of(x, relation):
                return relation
        raise self.fork(*(call(relation, term, 0) for relation in relations))

    def binder(self, term: Term, frame: Frame) -> Quantity:
        index, *where, body = term.args

        def function(x: Quantity) -> Quantity:
            return self.value(body, frame.with_index(index, x))

        def sequence(k: Integer) -> Quantity:
            return function(self.of_whole(k))

        match term.head:
            case "sum":
                if self.setting.is_point and any(x.head == "either" for x in term.walk()):
                    return sum_over(self, *self._range(term, frame), sequence, _MOST_EXACT_TERMS)
                return sum_over(self, *self._range(term, frame), sequence)
            case "prod":
                return product_over(self, *self._range(term, frame), sequence)
            case "lim":
                return limit_at_infinity(self, function)
            case "integral":
                low, high = (
                    _direction_of(x) * math.inf if _direction_of(x) else self.value(x, frame)
                    for x in where
                )
                return integral(self, low, high, function)
        if sum(map(bool, self.continua.values())) >= _MAX_NESTING:
            raise TooLarge(f"more than {_MAX_NESTING} limits and derivatives are nested")
        near = Neighbourhood(self, self.value(where[0], frame), _sides_of(term), {index: where[0]})
        return near.limit(function) if term.head == "limit" else near.derivative(function)

    def _range(self, term: Term, frame: Frame | None) -> tuple[Integer, Extended]:
        _, start, end, _ = term.args
        low = self.whole(self.value(start, frame))
        return low, math.inf if end is INFINITY else self.whole(self.value(end, frame))

    def sum_over(
        self, low: Integer, high: Extended, body: Callable[[Integer], Quantity]
    ) -> Quantity:
        return sum_over(self, low, high, body)

    def sign(self, term: Term, frame: Frame | None = None) -> Signs:
        """A sum of positive terms is positive, though over one denominator that may not show."""
        possible = self.signs.by_factors(self.value(term, frame))
        return possible if len(possible) == 1 else possible & self._sign_by_shape(term, frame)

    def _sign_by_shape(self, term: Term, frame: Frame | None) -> Signs:
        parts = (self.sign(arg, frame) for arg in term.args)
        match term.head:
            case "+" | "known":
                return total(parts)
            case "*":
                return product(parts)
            case "neg":
                return frozenset(-s for s in next(parts))
            case "/":
                return product([next(parts), next(parts) - {0}])
            case "^" if (k := integer_value(term.args[1])) and k % 2 == 0:
                return frozenset(s * s for s in next(parts))
            case "^" if (base := next(parts)) <= NONNEGATIVE:
                return base | POSITIVE
            case "either" if not self.setting.is_point:
                return next(parts)
            case "cases" | "compare":
                return self.sign(self._branch(term, frame), frame)
            case "sum":
                return total(self._signs_of_terms(term, frame))
            case "prod":
                signs = self._signs_of_terms(term, frame)
                return product(x if x <= NONNEGATIVE else ANY for x in signs)
        return ANY

    def _signs_of_terms(self, term: Term, frame: Frame | None) -> list[Signs]:
        index, *_, body = term.args

        def sign_at(k: Integer) -> Signs:
            return self.sign(body, (frame or self._outermost).with_index(index, self.of_whole(k)))

        return [piece.result for piece in self.order.pieces(*self._range(term, frame), sign_at)]


def _sides_of(limit: Term) -> Signs:
    """The signs of variable − point: only one, at an end of the variable's own range."""
    index, point, _ = limit.args
    assert index.variable
    ends = (0,) if index.variable.kind is Kind.POSITIVE else index.variable.ends
    outside = (
        side for side, end in zip((-1, 1), ends, strict=False) if end == rational_value(point)
    )
    return NONZERO.difference(outside)


def _direction_of(end: Term) -> int:
    """1 for ∞, −1 for −∞, and 0 for any other end of a range."""
    end = unbracketed(end)
    return -_direction_of(end.args[0]) if end.head == "neg" else int(end is INFINITY)
