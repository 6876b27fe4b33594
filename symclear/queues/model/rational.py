"""A model's terms in a field: at numbers, or as rational functions in lowest terms."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import Generic, Protocol, Self, TypeVar

from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable
from symclear.numbers.quotients import FunctionField, Quotient
from symclear.queues.model.limits import MAX_EXPONENT, MAX_TERMS_IN_A_RATE
from symclear.terms.term import RELATIONS, Term, integer_value
from symclear.terms.verdicts import TooLarge

_MAX_DEGREE = 10 * MAX_EXPONENT
_MAX_BITS = 20_000
_OPERATIONS = {"+": operator.add, "*": operator.mul, "/": operator.truediv}


class _Negatable(Protocol):
    def __neg__(self) -> Self: ...


F = TypeVar("F", bound=_Negatable)


class Evaluator(Generic[F]):
    """In any field, given what a number and a name are there."""

    def __init__(self, constant: Callable[[Fraction], F], named: Callable[[str], F]) -> None:
        self.constant, self.named = constant, named

    def value(self, term: Term) -> F:
        match term:
            case Term("number" | "decimal"):
                return self.constant(term.value)
            case Term("neg", (inside,)):
                return -self.value(inside)
            case Term(head, args) if head in _OPERATIONS:
                return reduce(partial(self.combined, head), map(self.value, args))
        return self.named(term.head) if term.is_symbol else self.function(term)

    def combined(self, operation: str, x: F, y: F) -> F:
        result: F = _OPERATIONS[operation](x, y)
        return result

    def function(self, term: Term) -> F:
        """The value of any other term. Here that is a whole power."""
        if term.head != "^" or (power := integer_value(term.args[1])) is None:
            raise Unreadable(f"{plain(term)[:60]} is not rational in the parameters")
        if abs(power) > MAX_EXPONENT:
            raise TooLarge(f"an exponent may be at most {MAX_EXPONENT}")
        step = partial(self.combined, "*" if power > 0 else "/")
        return reduce(step, [self.value(term.args[0])] * abs(power), self.constant(Fraction(1)))


def value_in(rate: Term, constant: Callable[[Fraction], F], named: Callable[[str], F]) -> F:
    return Evaluator(constant, named).value(rate)


def value_at(rate: Term, values: Mapping[str, Fraction | int]) -> Fraction:
    """It raises ZeroDivisionError where there is none."""
    return value_in(rate, Fraction, lambda name: Fraction(values[name]))


def holds_at(relation: Term, values: Mapping[str, Fraction | int]) -> bool:
    left, right = (value_at(side, values) for side in relation.args)
    return (left > right) - (left < right) in RELATIONS[relation.head]


class RationalFunctions(Evaluator[Quotient]):
    """Those of some names, within the limits on the size of a rate."""

    def __init__(self, names: Iterable[str]) -> None:
        self.field = FunctionField(sorted(names))
        super().__init__(self.field.of, self.field.variable)

    def combined(self, operation: str, x: Quotient, y: Quotient) -> Quotient:
        if operation == "/" and not y:
            raise Unreadable("it divides by zero")
        if max(len(x.a), len(x.d)) * max(len(y.a), len(y.d)) <= 10 * MAX_TERMS_IN_A_RATE:
            result = super().combined(operation, x, y)
            if all(
                len(part) <= MAX_TERMS_IN_A_RATE
                and part.total_degree() <= _MAX_DEGREE
                and all(c.bit_length() <= _MAX_BITS for c in part.coeffs())
                for part in (result.a, result.d)
            ):
                return result
        raise TooLarge("it is too large when multiplied out")

    def key(self, term: Term) -> Hashable:
        """The same for two terms exactly if they are the same function."""
        found = self.value(term)
        return str(found.a), str(found.d)

    def factors(self, term: Term) -> set[str]:
        """The names that divide its numerator."""
        return self.field.names_in(self.value(term).a.term_content())


@lru_cache(maxsize=1_000)
def is_zero(term: Term) -> bool:
    """At all values of its names."""
    return not RationalFunctions(term.symbols()).value(term)
