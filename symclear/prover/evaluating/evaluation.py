"""From a term to a quantity, noting all that must hold for the term to have a value.

The same code evaluates over symbols, for a proof, and at an exact point, for a witness.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain
from operator import add
from typing import NamedTuple

from symclear.numbers.surd import Surd
from symclear.prover.arithmetic.field import Field
from symclear.prover.arithmetic.opaque import Opaque
from symclear.prover.arithmetic.quantities import Quantity, Space
from symclear.prover.arithmetic.readback import as_term, exact_term
from symclear.prover.arithmetic.wholes import Integer, Order, Whole, compare
from symclear.prover.calculus.integration import Integrand
from symclear.prover.calculus.neighbourhoods import Neighbourhood
from symclear.prover.evaluating import powers
from symclear.prover.evaluating.domains import is_settled_divisor
from symclear.prover.evaluating.factorials import VANISHING_TERMS, factorial_of
from symclear.prover.evaluating.operations import OPERATIONS
from symclear.prover.proving.elimination import follows_from
from symclear.prover.proving.provisos import NO_ZERO_DENOMINATOR, Proviso
from symclear.prover.signs.certificates import Certificate
from symclear.prover.signs.function_signs import FunctionSigns, sign_of_term
from symclear.prover.signs.positivity import Positivity
from symclear.prover.signs.rules import ANY, NONNEGATIVE, POSITIVE, ZERO, Possible
from symclear.prover.sums import summation
from symclear.prover.sums.alignment import Kernel
from symclear.terms.term import RELATIONS, Term, call, opposite
from symclear.terms.theory import ExactFunction
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import NoExactValue, Undecided, Undefined, ZeroDivisor


class Fork(Exception):
    """args: hypotheses that together cover all cases. Evaluation needs one of them to go on."""


@dataclass(slots=True)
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

    # The modules that define these are built on others that need them too.
    raised, square_root = powers.raised, powers.square_root
    sum_over, require_convergence = summation.sum_over, summation.require_convergence

    def __init__(
        self,
        setting: Setting,
        order: Order,
        given: Callable[[Evaluation, Term], Quantity | None],
    ) -> None:
        self.setting, self.order, self.given = setting, order, given
        self.space = Space(setting.field)
        self.opaque = Opaque(self.space, setting.is_point)
        self.signs = FunctionSigns(self, self._sign_of_name)
        self.provisos: dict[Proviso, None] = {}
        self.ratios: list[Quantity] = []  # of the series that are taken to converge
        self.hidden_divisors: dict[Term, None] = {}  # of the model's formulas, that may be zero
        self.stipulated: list[Quantity] = []  # the facts that are provisos, not hypotheses
        # The variables of the enclosing limits and derivatives, and with None, of the integrals.
        self.continua: dict[Variable, Neighbourhood | None] = {}
        self.kernels: list[Kernel] = []
        self.integrands: list[Integrand] = []
        self.comparisons = 0  # of integrands
        self._divisors: list[Quantity] = []  # those not shown to be non-zero
        self.outermost = Frame()
        self._depth_in_model = 0

    def value(self, term: Term, frame: Frame | None = None) -> Quantity:
        if frame is None or term.free.isdisjoint(frame.indices):
            frame = self.outermost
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
            case "compare" | "cases":
                return self.value(self.branch(term, frame), frame)
            case "undefined":
                raise Undefined("it is not defined")
        if term.head not in OPERATIONS:
            raise Undecided("∞ is read only as the end of a sum, a limit or a threshold")
        return OPERATIONS[term.head](self, term, frame)

    def branch(self, term: Term, frame: Frame | None) -> Term:
        """The value that a `compare` or a `cases` takes."""
        args = term.args
        if term.head == "compare":
            a, b, if_less, if_equal, if_greater = args
            order = compare(*(self.whole(self.value(x, frame)) for x in (a, b)))
            return {-1: if_less, 0: if_equal, 1: if_greater}[order]
        branches = zip(args[:-1:2], args[1::2], strict=True)
        return next((x for when, x in branches if self.holds(when, frame)), args[-1])

    @property
    def is_unconditional(self) -> bool:
        """Whether all that was evaluated is shown to have a value."""
        # At a point, a term with 1/(−1)! is 0 or the formula is wrong anyway.
        conventions = {VANISHING_TERMS} if self.setting.is_point else set()
        return not (self.provisos.keys() - conventions or self.hidden_divisors or self.ratios)

    def shows(self, relation: Term, identities: Iterable[Term] = ()) -> bool:
        """Whether a relation is shown to hold throughout the case, with these equations to help."""
        left, right = relation.args
        if relation.head == "=" and left.head == right.head == "sgn":
            x, y = self.value(left.args[0]), self.value(right.args[0])
            if self.signs.of_ratio(x, y) == POSITIVE:
                return True
        difference = self.difference(relation)
        if relation.head != "=" or self.as_whole(difference) is not None:
            truth = self.truth_of(difference, relation.head)
            if truth is None and self.opaque.signs:
                return sign_of_term(self, left - right, None) <= RELATIONS[relation.head]
            return bool(truth)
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
        if (whole := self.as_whole(difference)) is not None:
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
                if self.as_whole(x) is None and x.as_number() is None:
                    raise Undecided("it is not known whether a number is whole")
                return self.as_whole(x) is not None
        truth = self.truth_of(self.difference(condition, frame), condition.head)
        if truth is None:
            raise self.fork(condition, opposite(condition))
        return truth

    def fork(self, *options: Term) -> Exception:
        """What to raise so that the proof goes on under each of the options in turn."""
        if self.setting.is_point:
            return NoExactValue("a sign is not known at this point")
        for near in filter(None, reversed(self.continua.values())):
            options = tuple(option.replaced(near.as_written) for option in options)
        if any(
            x.scope is Scope.BOUND
            or x in self.continua
            or (x.scope is Scope.PROOF and x.is_integer)
            for x in call("or", *options).free
        ):
            return Undecided("a sign that varies with an index is not known")
        return Fork(*options)

    @contextmanager
    def binding(self, variable: Variable, near: Neighbourhood | None = None) -> Iterator[Quantity]:
        """The variable of an integral, or of a limit or a derivative, while its body is read."""
        self.continua[variable] = near
        try:
            yield self.space.indeterminate(variable)
        finally:
            del self.continua[variable]

    def whole(self, x: Quantity) -> Integer:
        if (found := self.as_whole(x)) is None:
            raise Undecided("an exponent, a bound or a number of customers is not a whole number")
        return found

    def of_whole(self, x: Integer) -> Quantity:
        space = self.space
        if not isinstance(x, Whole):
            return space.constant(x)
        parts = (space.indeterminate(name) * space.constant(c) for name, c in x.parts.items())
        return sum(parts, space.constant(x.constant))

    def as_whole(self, x: Quantity) -> Integer | None:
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
        if name in self.opaque.signs:
            return self.opaque.signs[name]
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
            apart._depth_in_model = self._depth_in_model
            try:
                value = apart.value(meaning)
            except Fork:
                value = None
            if value is None or apart.opaque.atoms or apart.ratios or apart.stipulated:
                constants[meaning] = None
            else:
                constants[meaning] = _Constant(value, apart._divisors, apart.signs.used)
        return constants[meaning]

    def require_nonzero(
        self, x: Quantity, source: Term | None = None, frame: Frame | None = None
    ) -> None:
        possible = POSITIVE if x and x.as_number() is not None else self.signs.of(x)
        if possible == ZERO:
            if source and source.head == "^" and source.args[0].free:
                source = source.args[0]  # kⁱ is zero because of k, whatever i is.
            raise ZeroDivisor(source.free if source and not self._depth_in_model else None)
        if 0 not in possible or is_settled_divisor(self, x, source, frame):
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
        if divisor.head == "factorial":
            return x * factorial_of(self, self.value(divisor.args[0], frame), divisor.free, -1)
        y = self.value(divisor, frame)
        self.require_nonzero(y, divisor, frame)
        return self.opaque.reduced(x / y)
