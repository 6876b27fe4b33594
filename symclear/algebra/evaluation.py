"""From a term to a quantity, noting all that must hold for the term to have a value.

The same code evaluates over symbols, for a proof, and at an exact point, for a witness.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import chain
from operator import add
from typing import NamedTuple

from symclear.algebra.certificates import Certificate
from symclear.algebra.elimination import follows_from
from symclear.algebra.field import Field
from symclear.algebra.opaque import Opaque
from symclear.algebra.positivity import Positivity
from symclear.algebra.provisos import NO_ZERO_DENOMINATOR, REAL_ROOTS, Proviso
from symclear.algebra.quantities import Quantity, Space
from symclear.algebra.readback import as_term, exact_term
from symclear.algebra.signs import ANY, NONNEGATIVE, POSITIVE, ZERO, Possible, SignRules
from symclear.algebra.summation import limit_of, sum_of
from symclear.algebra.terms import RELATIONS, Term, call, opposite
from symclear.algebra.theory import ExactFunction
from symclear.algebra.variables import Kind, Scope, Variable
from symclear.algebra.verdicts import TooLarge, Undecided, Undefined, ZeroDivisor
from symclear.algebra.wholes import Integer, Order, Whole, compare
from symclear.numbers.surd import Surd

MAX_EXPONENT = 10_000


class Fork(Exception):
    """args: hypotheses that together cover all cases. Evaluation needs one of them to go on."""


@dataclass(frozen=True)
class Frame:
    """The values of the enclosing sums' and limits' indices, and what was computed with them."""

    indices: Mapping[Variable, Quantity] = field(default_factory=dict)
    computed: dict[Term, Quantity] = field(default_factory=dict)

    def with_index(self, index: Term, value: Quantity) -> Frame:
        assert index.variable
        return Frame({**self.indices, index.variable: value})


class _Constant(NamedTuple):
    value: Quantity
    divisors: list[Quantity]
    certificates: dict[Certificate, None]


class Setting:
    """What evaluations share when the `fixed` variables are the same. At a point, all are."""

    def __init__(
        self,
        field: Field,
        fixed: frozenset[Variable],
        functions: Mapping[Variable, ExactFunction],
        *,
        is_point: bool,
    ) -> None:
        self.field, self.fixed, self.functions, self.is_point = field, fixed, functions, is_point
        self.positivity = Positivity(field)
        self.constants: dict[Term, _Constant | None] = {}


class Evaluation:
    """`given` has the value of a free variable or an opaque term, or None to leave it unknown."""

    def __init__(
        self,
        setting: Setting,
        order: Order,
        given: Callable[[Evaluation, Term], Quantity | None],
    ) -> None:
        self.setting, self.order, self.given = setting, order, given
        self.space = Space(setting.field)
        self.signs = SignRules(self.space, setting.positivity, self._sign_of_name)
        self.opaque = Opaque(self.space, setting.is_point)
        self.provisos: dict[Proviso, None] = {}
        self.ratios: list[Quantity] = []  # of the series that are taken to converge
        self.hidden_divisors: dict[Term, None] = {}  # of the model's formulas, that may be zero
        self._divisors: list[Quantity] = []  # those not shown to be non-zero
        self._outermost = Frame()
        self._depth_in_model = 0

    def value(self, term: Term, frame: Frame | None = None) -> Quantity:
        if frame is None or term.free.isdisjoint(frame.indices):
            frame = self._outermost
        if (known := frame.computed.get(term)) is None:
            known = frame.computed[term] = self._computed(term, frame)
        return known

    def _computed(self, term: Term, frame: Frame) -> Quantity:
        space, args = self.space, term.args
        match term.head:
            case "number" | "decimal":
                return space.constant(term.value)
            case "variable":
                return self._variable(term, frame)
            case "apply":
                return self._applied(term, frame)
            case "known":
                return self._known(args[0], frame)
            case "either":
                return self._either(args[0], args[1], frame)
            case "+":
                return reduce(add, [self.value(arg, frame) for arg in args])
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
                return self._power(args[0], self.value(args[1], frame), frame)
            case "sqrt":
                return self._sqrt(args[0], frame)
            case "abs":
                x = self.value(args[0], frame)
                return x if self._is_nonnegative(args[0], frame) else -x
            case "min" | "max":
                return self._extreme(term, frame)
            case "sgn":
                return space.constant(self._sign(args[0], frame))
            case "sum":
                return sum_of(self, term, frame)
            case "lim":
                return limit_of(self, term, frame)
            case "compare":
                a, b, if_less, if_equal, if_greater = args
                order = compare(*(self.whole(self.value(x, frame)) for x in (a, b)))
                return self.value({-1: if_less, 0: if_equal, 1: if_greater}[order], frame)
            case "cases":
                branches = zip(args[:-1:2], args[1::2], strict=True)
                chosen = next((x for when, x in branches if self.holds(when, frame)), args[-1])
                return self.value(chosen, frame)
            case "undefined":
                raise Undefined("it is not defined")
        raise Undecided("∞ is read only as the end of a sum, a limit or a threshold")

    @property
    def is_unconditional(self) -> bool:
        """Whether all that was evaluated is shown to have a value."""
        return not (self.provisos or self.hidden_divisors or self.ratios)

    def shows(self, relation: Term, identities: Iterable[Term] = ()) -> bool:
        """Whether a relation is shown to hold throughout the case, with these equations to help."""
        left, right = relation.args
        if relation.head == "=" and left.head == right.head == "sgn":
            x, y = self.value(left.args[0]), self.value(right.args[0])
            if self.signs.of_ratio(x, y) == POSITIVE:
                return True
        difference = self.difference(relation)
        if relation.head != "=" or self._as_whole(difference) is not None:
            return bool(self.truth_of(difference, relation.head))
        # A difference that is not zero outright is left to a witness, unless an equation is known.
        zeros = [x for x, signs in self.signs.facts if signs == ZERO]
        if self.opaque.atoms.keys() - self.opaque.roots.keys():
            known = chain(zeros, map(self.difference, identities))
            if follows_from(self, difference, known):
                return True
        may_vanish = any(0 in signs for _, signs in self.signs.facts)
        return may_vanish and bool(self.truth_of(difference, "="))

    def difference(self, relation: Term, frame: Frame | None = None) -> Quantity:
        left, right = (self.value(side, frame) for side in relation.args)
        return self.opaque.reduced(left - right)

    def truth_of(self, difference: Quantity, relation: str) -> bool | None:
        """Whether a relation holds throughout the case; None if neither is shown."""
        allowed = RELATIONS[relation]
        if (whole := self._as_whole(difference)) is not None:
            if allowed in ({0, 1}, {-1}):
                return bool(whole >= 0) == (1 in allowed)
            if allowed in ({-1, 0}, {1}):
                return bool(whole <= 0) == (-1 in allowed)
            return bool(whole == 0) == (0 in allowed)
        possible = self.signs.of(difference)
        return True if possible <= allowed else None if possible & allowed else False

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
                if self._as_whole(x) is None and x.as_number() is None:
                    raise Undecided("it is not known whether a number is whole")
                return self._as_whole(x) is not None
        truth = self.truth_of(self.difference(condition, frame), condition.head)
        if truth is None:
            raise self.fork(condition, opposite(condition))
        return truth

    def fork(self, *options: Term) -> Exception:
        """What to raise so that the proof goes on under each of the options in turn."""
        if any(x.scope is not Scope.FREE and x.is_integer for x in call("or", *options).free):
            return Undecided("a sign that varies with an index is not known")
        return Fork(*options)

    def whole(self, x: Quantity) -> Integer:
        if (found := self._as_whole(x)) is None:
            raise Undecided("an exponent, a bound or a number of customers is not a whole number")
        return found

    def of_whole(self, x: Integer) -> Quantity:
        space = self.space
        if not isinstance(x, Whole):
            return space.constant(x)
        parts = (space.indeterminate(name) * space.constant(c) for name, c in x.parts.items())
        return sum(parts, space.constant(x.constant))

    def _as_whole(self, x: Quantity) -> Integer | None:
        result: Integer = 0
        for monomial, element in x.terms.items():
            c = element.constant
            if x.denominators or element.factors or isinstance(c, Surd) or c.denominator > 1:
                return None
            match monomial:
                case ((), ()):
                    result += int(c)
                case (((Variable(kind=Kind.WHOLE) as counter, 1),), ()):
                    result += self.order.counter(counter) * int(c)
                case _:
                    return None
        return result

    def _sign_of_name(self, name: Variable) -> Possible:
        if name.kind is Kind.POSITIVE:
            return POSITIVE
        return NONNEGATIVE if name.kind is Kind.WHOLE or name in self.opaque.roots else ANY

    def _variable(self, term: Term, frame: Frame) -> Quantity:
        variable, field = term.variable, self.space.field
        assert variable
        if variable in frame.indices:
            return frame.indices[variable]
        if (value := self.given(self, term)) is not None:
            return value
        if variable in field.variables:
            return self.space.scalar(field.generator(variable))
        return self.space.indeterminate(variable)

    def _applied(self, term: Term, frame: Frame) -> Quantity:
        if not self.setting.is_point and (value := self.given(self, term)) is not None:
            return value
        return self.applied(term.with_args(), [self.value(arg, frame) for arg in term.args])

    def applied(self, function: Term, args: list[Quantity]) -> Quantity:
        numbers = [x for arg in args if (x := arg.as_number()) is not None]
        if self.setting.is_point and len(numbers) == len(args):
            if function.variable and (exact := self.setting.functions.get(function.variable)):
                return self.space.constant(exact.at(numbers))
            if (
                value := self.given(self, function.with_args(*map(exact_term, numbers)))
            ) is not None:
                return value
        return self.opaque.applied(function, args)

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
        self._depth_in_model += 1
        try:
            if not meaning.free <= self.setting.fixed or not (found := self._constant(meaning)):
                return self.value(meaning, frame)
            for divisor in found.divisors:
                self.require_nonzero(divisor.moved_to(self.space))
            self.signs.used |= found.certificates
            return found.value.moved_to(self.space)
        finally:
            self._depth_in_model -= 1

    def _constant(self, meaning: Term) -> _Constant | None:
        """It is computed once for all statements, if that needs no hypothesis."""
        constants = self.setting.constants
        if meaning not in constants:
            apart = Evaluation(self.setting, self.order, self.given)
            try:
                value = apart.value(meaning)
            except Fork:
                value = None
            if value is None or apart.opaque.atoms or apart.ratios:
                constants[meaning] = None
            else:
                constants[meaning] = _Constant(value, apart._divisors, apart.signs.used)
        return constants[meaning]

    def require_nonzero(self, x: Quantity, source: Term | None = None) -> None:
        possible = POSITIVE if x and x.as_number() is not None else self.signs.of(x)
        if possible == ZERO:
            raise ZeroDivisor(source.free if source and not self._depth_in_model else None)
        if 0 not in possible:
            return
        self._divisors.append(x)
        if self._depth_in_model:  # The row does not show this denominator, so the proviso must.
            for factor in self.signs.factors_that_may_vanish(x):
                self.hidden_divisors[as_term(factor, self.opaque)] = None
        else:
            self.provisos[NO_ZERO_DENOMINATOR] = None

    def _divide(self, x: Quantity, divisor: Term, frame: Frame) -> Quantity:
        if divisor.head == "*" or (divisor.head == "+" and len(divisor.args) == 1):
            # Factor by factor, because a product that is multiplied out hides its sign.
            return reduce(lambda rest, factor: self._divide(rest, factor, frame), divisor.args, x)
        y = self.value(divisor, frame)
        self.require_nonzero(y, divisor)
        return self.opaque.reduced(x / y)

    def _power(self, base: Term, exponent: Quantity, frame: Frame) -> Quantity:
        half = exponent.as_number()
        if isinstance(half, Fraction) and half.denominator == 2:
            return self.raised(self._sqrt(base, frame), half.numerator)
        return self.raised(self.value(base, frame), self.whole(exponent))

    def raised(self, base: Quantity, exponent: Integer) -> Quantity:
        if not base:
            if exponent < 0:
                raise ZeroDivisor(None)
            return self.space.constant(int(exponent == 0))
        parts = exponent.parts if isinstance(exponent, Whole) else {}
        constant = exponent.constant if parts else exponent
        if max(map(abs, (constant, *parts.values()))) > MAX_EXPONENT:
            raise TooLarge(f"an exponent is larger than {MAX_EXPONENT:,}")
        if min(constant, *parts.values(), 0) < 0:
            self.require_nonzero(base)
        if parts and any(name.kind is Kind.WHOLE for name in self.opaque.names_within(base)):
            raise Undecided("both the base and the exponent of a power vary with a whole number")
        result = base**constant
        for name, c in parts.items():
            result *= self.space.exponential(self.opaque.reduced(base**c), name)
        return self.opaque.reduced(result)

    def _sqrt(self, term: Term, frame: Frame) -> Quantity:
        x = self.value(term, frame)
        outside, radical = self.opaque.square_root(x)
        if self.opaque.roots.keys() & radical.names() and not self.signs.of(x) <= NONNEGATIVE:
            self.provisos[REAL_ROOTS] = None
        if (possible := self.signs.of(outside)) <= NONNEGATIVE:
            return outside * radical
        return -outside * radical if 1 not in possible else self.opaque.root(x)

    def _is_nonnegative(self, term: Term, frame: Frame) -> bool:
        """True if it is ≥ 0, False if it is ≤ 0."""
        x = self.value(term, frame)
        if self.truth_of(x, ">="):
            return True
        if self.truth_of(x, "<="):
            return False
        raise self.fork(call(">=", term, 0), call("<=", term, 0))

    def _sign(self, term: Term, frame: Frame) -> int:
        x, relations = self.value(term, frame), {0: "=", 1: ">", -1: "<"}
        for sign, relation in relations.items():
            if self.truth_of(x, relation):
                return sign
        raise self.fork(*(call(relation, term, 0) for relation in relations.values()))

    def _extreme(self, term: Term, frame: Frame) -> Quantity:
        best = term.args[0]
        for other in term.args[1:]:
            if self._is_nonnegative(other - best, frame) == (term.head == "max"):
                best = other
        return self.value(best, frame)
