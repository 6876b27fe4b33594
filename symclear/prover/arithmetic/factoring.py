"""Factors and squares, for the search for signs and square roots."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import isqrt

from flint import fmpz_mpoly

from symclear.numbers.surd import Surd, sign, sqrt
from symclear.prover.arithmetic.field import Element, Factor, Field, is_positive

_MAX_TERMS_TO_FACTOR, _MAX_DEGREE_TO_FACTOR, _MAX_SQUARES = 3_000, 200, 6


def is_too_large_to_factor(x: fmpz_mpoly) -> bool:
    return len(x) > _MAX_TERMS_TO_FACTOR or x.total_degree() > _MAX_DEGREE_TO_FACTOR


def factored(field: Field, polynomial: fmpz_mpoly) -> Element:
    """In irreducible factors, unless it is too large for that."""
    if is_too_large_to_factor(polynomial):
        return field.element(polynomial)
    field.charge(100 + 10 * len(polynomial))
    constant, factors = polynomial.factor()
    result = field.constant(int(constant))
    for factor, k in factors:
        result *= field.element(factor) ** int(k)
    return result


def divided_out(element: Element, divisor: Factor) -> Element:
    """The same element, with `divisor` split off the factors that it divides."""
    field = element.field
    result = field.constant(element.constant)
    for factor, k in element.factors.items():
        rest = factor.polynomial
        while rest != divisor.polynomial:
            field.charge(len(rest))
            quotient, remainder = divmod(rest, divisor.polynomial)
            if remainder:
                break
            rest, result = quotient, result * Element(field, Fraction(1), {divisor: k})
        result *= field.element(rest) ** k
    return result


def split_square(element: Element) -> tuple[Element, fmpz_mpoly]:
    """(outside, inside) with element = outside² · inside, and as little inside as is found."""
    field = element.field

    def halves(x: Element) -> tuple[Element, fmpz_mpoly]:
        outside = Element(field, Fraction(1), {f: k // 2 for f, k in x.factors.items()})
        return outside, field.expand({f: k % 2 for f, k in x.factors.items()})

    outside, inside = halves(element)
    constant = element.constant
    if field.radicand is None or inside != field.radicand:
        rest = factored(field, inside)
        more, inside = halves(rest)
        outside, constant = outside * more, constant * rest.constant
    root = sqrt(constant * sign(constant))
    whole, radical = (root.b, root.d) if isinstance(root, Surd) else (root, Fraction(1))
    assert isinstance(radical, Fraction)
    return outside * field.constant(whole), inside * int(radical) * (1 if constant > 0 else -1)


def completed_squares(polynomial: fmpz_mpoly) -> list[tuple[fmpz_mpoly, fmpz_mpoly]]:
    """Pairs with polynomial = d² + rest and no negative coefficient in rest: the shortest found."""
    ring = polynomial.context()
    roots = [
        ring.term(isqrt(int(c)), [k // 2 for k in exponents])
        for exponents, c in sorted(polynomial.terms())
        if c > 0 and not any(k % 2 for k in exponents)
    ]
    if not 2 <= len(roots) <= _MAX_SQUARES:
        return []
    found = []
    for signs in product((-1, 1, 0), repeat=len(roots) - 1):
        d = sum((root * s for root, s in zip(roots[1:], signs, strict=True)), roots[0])
        rest = polynomial - d * d
        if not rest or is_positive(rest):
            found.append((d, rest))
    shortest = min((len(rest) for _, rest in found), default=0)
    return [(d, rest) for d, rest in found if len(rest) == shortest]


def by_powers(x: fmpz_mpoly, at: int) -> Iterator[fmpz_mpoly]:
    """Its coefficients in one generator, from the constant one up."""
    while x:
        x, coefficient = divmod(x, x.context().gen(at))
        yield coefficient
