"""Rates as rational functions: their lowest terms, and their values."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any, TypeVar, cast

from flint import fmpz_mpoly_ctx

from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.limits import MAX_EXPONENT, MAX_TERMS_IN_A_RATE
from symclear.terms.term import RELATIONS, Term, integer_value
from symclear.terms.verdicts import TooLarge

T = TypeVar("T")

_MAX_DEGREE = 10 * MAX_EXPONENT
_MAX_BITS = 20_000


class RationalFunctions:
    """Those of some names, with whole coefficients."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = sorted(names)
        self._ring = fmpz_mpoly_ctx.get(("x", len(self.names) or 1), "lex")
        self._generators = dict(zip(self.names, self._ring.gens(), strict=False))
        self._known: dict[Term, tuple[Any, Any]] = {}

    def is_zero(self, term: Term) -> bool:
        top, _ = self._fraction(term)
        return bool(top.is_zero())

    def key(self, term: Term) -> Hashable:
        """The same for two terms exactly if they are the same function."""
        return tuple(map(str, self._fraction(term)))

    def factors(self, term: Term) -> set[str]:
        """The names that divide its numerator."""
        top, _ = self._fraction(term)
        return self._occurring(top.term_content())

    def names_in(self, term: Term) -> set[str]:
        """Those that do not cancel."""
        top, bottom = self._fraction(term)
        return self._occurring(top) | self._occurring(bottom)

    def coefficients(self, term: Term) -> tuple[list[int], list[int]]:
        """Those of the numerator and of the denominator in its one name, the highest first."""
        top, bottom = (
            [int(x[(k,)]) for k in range(x.total_degree(), -1, -1)] for x in self._fraction(term)
        )
        return top, bottom

    def _occurring(self, polynomial: Any) -> set[str]:
        degrees = zip(self.names, polynomial.degrees(), strict=False)
        return {name for name, degree in degrees if degree > 0}

    def _fraction(self, term: Term) -> tuple[Any, Any]:
        if term not in self._known:
            self._known[term] = _lowest_terms(*self._built(term))
        return self._known[term]

    def _built(self, term: Term) -> tuple[Any, Any]:
        one = self._ring.constant(1)
        match term:
            case Term("number" | "decimal"):
                return one * term.value.numerator, one * term.value.denominator
            case Term(name, ()) if name in self._generators:
                return self._generators[name], one
            case Term("neg", (inside,)):
                top, bottom = self._fraction(inside)
                return -top, bottom
            case Term("+", parts):
                top, bottom = one * 0, one
                for a, b in map(self._fraction, parts):
                    top, bottom = _lowest_terms(
                        _times(top, b) + _times(a, bottom), _times(bottom, b)
                    )
                return top, bottom
            case Term("*", parts):
                return _product(one, map(self._fraction, parts))
            case Term("/", (above, below)):
                return _product(one, [self._fraction(above), self._inverse(below)])
            case Term("^", (base, exponent)) if (power := integer_value(exponent)) is not None:
                if abs(power) > MAX_EXPONENT:
                    raise TooLarge(f"an exponent may be at most {MAX_EXPONENT}")
                factor = self._fraction(base) if power > 0 else self._inverse(base)
                return _product(one, [factor] * abs(power))
        raise Unreadable(f"{plain(term)[:60]} is not rational in the parameters")

    def _inverse(self, term: Term) -> tuple[Any, Any]:
        top, bottom = self._fraction(term)
        if top.is_zero():
            raise Unreadable("it divides by zero")
        return bottom, top


def is_zero(term: Term) -> bool:
    """At all values of its names."""
    return RationalFunctions(term.symbols()).is_zero(term)


def _product(one: Any, fractions: Iterable[tuple[Any, Any]]) -> tuple[Any, Any]:
    top, bottom = one, one
    for a, b in fractions:
        top, bottom = _times(top, a), _times(bottom, b)
    return top, bottom


def _times(a: Any, b: Any) -> Any:
    if len(a) * len(b) <= 10 * MAX_TERMS_IN_A_RATE:
        product = a * b
        is_short = len(product) <= MAX_TERMS_IN_A_RATE and product.total_degree() <= _MAX_DEGREE
        if is_short and all(x.bit_length() <= _MAX_BITS for x in product.coeffs()):
            return product
    raise TooLarge("it is too large when multiplied out")


def _lowest_terms(top: Any, bottom: Any) -> tuple[Any, Any]:
    if bottom.is_one():
        return top, bottom
    common = top.gcd(bottom)
    if bottom.leading_coefficient() < 0:
        common = -common
    return top / common, bottom / common


def value_at(rate: Term, values: Mapping[str, Fraction | int]) -> Fraction:
    """It raises ZeroDivisionError where there is none."""
    return value_in(rate, Fraction, lambda name: Fraction(values[name]))


def value_in(rate: Term, constant: Callable[[Fraction], T], named: Callable[[str], T]) -> T:
    """In any field, given what a number and a name are there."""

    def value(term: Term) -> Any:
        match term:
            case Term("number" | "decimal"):
                return constant(term.value)
            case Term("+", parts):
                return reduce(add, map(value, parts))
            case Term("*", parts):
                return reduce(mul, map(value, parts))
            case Term("neg", (inside,)):
                return -value(inside)
            case Term("/", (above, below)):
                return value(above) / value(below)
            case Term("^", (base, exponent)):
                return value(base) ** integer_value(exponent)
        return named(term.head)

    return cast(T, value(rate))


def holds_at(relation: Term, values: Mapping[str, Fraction | int]) -> bool:
    left, right = (value_at(side, values) for side in relation.args)
    return (left > right) - (left < right) in RELATIONS[relation.head]
