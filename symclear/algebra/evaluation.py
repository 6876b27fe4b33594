"""From a term to a quantity, noting all that must hold for the term to have a value.

The same code evaluates over symbols, for a proof, and at an exact point, for a witness.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from operator import add
from typing import TypeAlias

from symclear.algebra.certificates import Certificate
from symclear.algebra.field import Field
from symclear.algebra.opaque import Opaque
from symclear.algebra.positivity import Positivity
from symclear.algebra.quantities import Quantity, Space
from symclear.algebra.signs import ANY, NONNEGATIVE, POSITIVE, Possible, Signs
from symclear.algebra.summation import limit_of, sum_of
from symclear.algebra.terms import RELATIONS, Term, call, subscript, with_subscript
from symclear.algebra.theory import Theory
from symclear.algebra.verdicts import TooLarge, Undecided, Undefined
from symclear.algebra.wholes import Integer, Order, Whole, compare
from symclear.numbers.surd import Surd

MAX_EXPONENT = 10_000

Scope: TypeAlias = Mapping[str, Quantity]
"""The indices of the enclosing sums and limits."""


class Fork(Exception):
    """args: hypotheses that together cover all cases. Evaluation needs one of them to go on."""


class Setting:
    """What evaluations with the same parameters share. `is_point` means that all are numbers."""

    def __init__(self, field: Field, *, is_point: bool) -> None:
        self.field, self.is_point, self.positivity = field, is_point, Positivity(field)
        self.constants: dict[str, tuple[Quantity, set[str], dict[Certificate, None]]] = {}


class Evaluation:
    """`variable` gives the value of a free variable, or None to leave it indeterminate."""

    def __init__(
        self,
        theory: Theory,
        setting: Setting,
        order: Order,
        variable: Callable[[Evaluation, str], Quantity | None],
    ) -> None:
        self.theory, self.setting, self.order, self.variable = theory, setting, order, variable
        self.space = Space(setting.field)
        self.signs = Signs(self.space, setting.positivity, self._sign_of_name)
        self.opaque = Opaque(self.space, setting.is_point)
        self.used: set[str] = set()
        self.provisos: dict[str, None] = {}
        self._values: dict[Term, Quantity] = {}

    def value(self, term: Term, scope: Scope | None = None) -> Quantity:
        if scope:
            return self._computed(term, scope)
        if (known := self._values.get(term)) is None:
            known = self._values[term] = self._computed(term, {})
        return known

    def _computed(self, term: Term, scope: Scope) -> Quantity:
        space, head, args = self.space, term.head, term.args
        match head:
            case "number":
                return space.constant(term.value)
            case "+":
                return reduce(add, [self.value(arg, scope) for arg in args])
            case "neg":
                return -self.value(args[0], scope)
            case "*":
                result = self.value(args[0], scope)
                for arg in args[1:]:
                    result = self.opaque.reduced(result * self.value(arg, scope))
                return result
            case "/":
                return self._divide(self.value(args[0], scope), args[1], scope)
            case "^":
                return self._power(args[0], self.value(args[1], scope), scope)
            case "sqrt":
                return self._sqrt(args[0], scope)
            case "abs":
                x = self.value(args[0], scope)
                return x if self._is_nonnegative(x, args[0], scope) else -x
            case "min" | "max":
                return self._extreme(term, scope)
            case "sgn":
                return space.constant(self._sign(args[0], scope))
            case "sum":
                return sum_of(self, term, scope)
            case "lim":
                return limit_of(self, term, scope)
            case "compare":
                a, b = (self.whole(self.value(arg, scope)) for arg in args[:2])
                return self.value(args[3 + compare(a, b)], scope)
            case "undefined":
                raise Undefined("it is not defined")
        if not term.is_named:
            raise Undecided("∞ is read only as the end of a sum, a limit or a threshold")
        return self._named(term, scope)

    def truth(self, relation: Term) -> bool | None:
        """Whether a relation holds throughout the case; None if neither is shown."""
        left, right = relation.args
        if relation.head == "=" and left.head == right.head == "sgn":
            x, y = self.value(left.args[0]), self.value(right.args[0])
            if self.signs.of_ratio(x, y) == POSITIVE:
                return True
        difference = self.opaque.reduced(self.value(left) - self.value(right))
        return self.truth_of(difference, relation.head)

    def truth_of(self, difference: Quantity, relation: str) -> bool | None:
        allowed = RELATIONS[relation]
        if (whole := self._as_whole(difference)) is not None:
            if allowed in ({0, 1}, {-1}):
                return bool(whole >= 0) == (1 in allowed)
            if allowed in ({-1, 0}, {1}):
                return bool(whole <= 0) == (-1 in allowed)
            return bool(whole == 0) == (0 in allowed)
        if relation == "=" and not self.signs.facts:  # A non-zero difference is left to a witness.
            return None
        possible = self.signs.of(difference)
        return True if possible <= allowed else None if possible & allowed else False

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
                case (((str(name), 1),), ()) if self._is_counter(name):
                    result += self.order.counter(name) * int(c)
                case _:
                    return None
        return result

    def _is_counter(self, name: str) -> bool:
        return name in self.theory.counters or name.startswith("#")

    def _sign_of_name(self, name: str) -> Possible:
        if name in self.theory.positives:
            return POSITIVE
        return NONNEGATIVE if self._is_counter(name) or name in self.opaque.roots else ANY

    def _named(self, term: Term, scope: Scope) -> Quantity:
        if term.is_symbol and term.head in scope:
            return scope[term.head]
        index = subscript(term.head)
        if index in scope or index in self.theory.choices:
            at = self._as_whole(self.value(Term(index), scope))
            if not isinstance(at, int):
                raise Undecided("a subscript runs with the index of a sum")
            term = Term(with_subscript(term.head, str(at)), term.args)
        if (meaning := self.theory.define(term)) is not None:
            return self.value(meaning, scope) if term.args else self._constant(term.head, meaning)
        if not self.theory.is_variable(term.head) and any(
            name in subscript(term.head) for name in scope
        ):
            raise Undecided("a subscript runs with the index of a sum")
        if term.args:
            return self.opaque.applied(term.head, [self.value(arg, scope) for arg in term.args])
        self.used.add(term.head)
        value = self.variable(self, term.head)
        return self.space.indeterminate(term.head) if value is None else value

    def _constant(self, name: str, meaning: Term) -> Quantity:
        """A defined symbol. It is computed once, apart from any hypothesis, where that can be."""
        constants = self.setting.constants
        if name not in constants:
            apart = Evaluation(self.theory, self.setting, self.order, self.variable)
            try:
                value = apart.value(meaning)
            except Fork:
                return self.value(meaning)
            fixed = {
                *self.theory.parameters,
                *(() if self.setting.is_point else self.theory.positives),
            }
            if apart.provisos or apart.opaque.atoms or not apart.used <= fixed:
                return self.value(meaning)
            constants[name] = value, apart.used, apart.signs.used
        value, used, certificates = constants[name]
        self.used |= used
        self.signs.used |= certificates
        return value.moved_to(self.space)

    def require_nonzero(self, x: Quantity) -> None:
        if not x:
            raise Undefined("it divides by zero")
        if x.as_number() is None and 0 in self.signs.of(x):
            self.provisos["no denominator is zero"] = None

    def _divide(self, x: Quantity, divisor: Term, scope: Scope) -> Quantity:
        if divisor.head == "*" or (divisor.head == "+" and len(divisor.args) == 1):
            # Factor by factor, because a product that is multiplied out hides its sign.
            return reduce(lambda rest, factor: self._divide(rest, factor, scope), divisor.args, x)
        y = self.value(divisor, scope)
        self.require_nonzero(y)
        return self.opaque.reduced(x / y)

    def _power(self, base: Term, exponent: Quantity, scope: Scope) -> Quantity:
        half = exponent.as_number()
        if isinstance(half, Fraction) and half.denominator == 2:
            return self.raised(self._sqrt(base, scope), half.numerator)
        return self.raised(self.value(base, scope), self.whole(exponent))

    def raised(self, base: Quantity, exponent: Integer) -> Quantity:
        if not base:
            if exponent < 0:
                raise Undefined("it divides by zero")
            return self.space.constant(int(exponent == 0))
        parts = exponent.parts if isinstance(exponent, Whole) else {}
        constant = exponent.constant if parts else exponent
        if max(map(abs, (constant, *parts.values()))) > MAX_EXPONENT:
            raise TooLarge(f"an exponent is larger than {MAX_EXPONENT:,}")
        if min(constant, *parts.values(), 0) < 0:
            self.require_nonzero(base)
        if parts and any(map(self._is_counter, self.opaque.names_within(base))):
            raise Undecided("both the base and the exponent of a power vary with a whole number")
        result = base**constant
        for name, c in parts.items():
            result *= self.space.exponential(self.opaque.reduced(base**c), name)
        return self.opaque.reduced(result)

    def _sqrt(self, term: Term, scope: Scope) -> Quantity:
        x = self.value(term, scope)
        outside, radical = self.opaque.square_root(x)
        if self.opaque.roots.keys() & radical.names() and not self.signs.of(x) <= NONNEGATIVE:
            self.provisos["every square root is real"] = None
        if (possible := self.signs.of(outside)) <= NONNEGATIVE:
            return outside * radical
        return -outside * radical if 1 not in possible else self.opaque.root(x)

    def _is_nonnegative(self, x: Quantity, term: Term, scope: Scope) -> bool:
        """True if x ≥ 0, False if x ≤ 0."""
        if self.truth_of(x, ">="):
            return True
        if self.truth_of(x, "<="):
            return False
        raise self._fork(term, scope, ">=", "<=")

    def _sign(self, term: Term, scope: Scope) -> int:
        x = self.value(term, scope)
        for sign, relation in ((0, "="), (1, ">"), (-1, "<")):
            if self.truth_of(x, relation) or self.signs.of(x) == {sign}:
                return sign
        raise self._fork(term, scope, ">", "=", "<")

    def _fork(self, term: Term, scope: Scope, *relations: str) -> Exception:
        if scope:
            return Undecided("a sign inside a sum or a limit is not known")
        return Fork(*(call(relation, term, 0) for relation in relations))

    def _extreme(self, term: Term, scope: Scope) -> Quantity:
        best = term.args[0]
        for other in term.args[1:]:
            gap = other - best
            if self._is_nonnegative(self.value(gap, scope), gap, scope) == (term.head == "max"):
                best = other
        return self.value(best, scope)
