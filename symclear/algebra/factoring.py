"""Partial factorisation, in bounded time.

SymPy's full factorisation picks random points, and on an unlucky one it runs for minutes.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import isqrt, prod

from sympy.polys.polyerrors import HeuristicGCDFailed

from symclear.algebra.field import Element, Field, Polynomial
from symclear.numbers.surd import Surd, sign, sqrt

_MAX_PACKED_BITS, _MAX_SQUARES = 100_000, 6


def factored(field: Field, polynomial: Polynomial) -> Element:
    """With repeated factors split off, and those that lack one of the variables."""
    element = field.element(polynomial)
    result = field.constant(element.constant)
    for factor, k in element.factors.items():
        parts = _split(field, factor)
        result *= (
            factored(field, parts[0]) * factored(field, parts[1])
            if parts
            else field.element(factor)
        ) ** k
    return result


def _split(field: Field, p: Polynomial) -> tuple[Polynomial, Polynomial] | None:
    """gcd(p, ∂p/∂x) holds the repeated factors and the factors without x."""
    # The heuristic gcd packs a polynomial into one integer of about this many bits.
    bits = prod(degree + 1 for degree in p.degrees()) * (
        8 + int(max(map(abs, p.values()))).bit_length()
    )
    if len(p) < 3 or bits > _MAX_PACKED_BITS:
        return None
    for x, degree in zip(field.ring.gens, p.degrees(), strict=True):
        if degree:
            field.charge(bits // 20 + 30 * len(p))
            with suppress(HeuristicGCDFailed):
                common, rest, _ = p.cofactors(p.diff(x))
                if not common.is_ground:
                    return common, rest
    return None


def divided_out(element: Element, divisor: Polynomial) -> Element:
    """The same element, with `divisor` split off the factors that it divides."""
    field = element.field
    result = field.constant(element.constant)
    for factor, k in element.factors.items():
        while factor != divisor and _may_divide(divisor, factor):
            field.charge(len(factor) * (len(divisor) + len(factor) // 20))
            quotient, remainder = factor.div(divisor)
            if remainder:
                break
            factor, result = quotient, result * field.element(divisor) ** k
        result *= field.element(factor) ** k
    return result


def split_square(element: Element) -> tuple[Element, Polynomial]:
    """(outside, inside) with element = outside² · inside, and as little inside as is found."""
    field = element.field

    def halves(x: Element) -> tuple[Element, Polynomial]:
        outside = Element(field, Fraction(1), {f: k // 2 for f, k in x.factors.items()})
        return outside, field.expand({f: k % 2 for f, k in x.factors.items()})

    outside, inside = halves(element)
    constant = element.constant
    if inside != field.radicand:
        rest = factored(field, inside)
        more, inside = halves(rest)
        outside, constant = outside * more, constant * rest.constant
    root = sqrt(constant * sign(constant))
    whole, radical = (root.b, root.d) if isinstance(root, Surd) else (root, Fraction(1))
    assert isinstance(radical, Fraction)
    return outside * field.constant(whole), inside * int(radical) * (1 if constant > 0 else -1)


def completed_square(polynomial: Polynomial) -> tuple[Polynomial, Polynomial] | None:
    """(d, rest) with polynomial = d² + rest and no negative coefficient in rest, if found."""
    roots = [
        polynomial.new({tuple(k // 2 for k in monomial): polynomial.ring.domain(isqrt(int(c)))})
        for monomial, c in sorted(polynomial.items())
        if c > 0 and not any(k % 2 for k in monomial)
    ]
    if not 2 <= len(roots) <= _MAX_SQUARES:
        return None
    found = []
    for signs in product((-1, 1, 0), repeat=len(roots) - 1):
        d = sum((root * s for root, s in zip(roots[1:], signs, strict=True)), roots[0])
        rest = polynomial - d * d
        if all(c > 0 for c in rest.values()):
            found.append((d, rest))
    return min(found, key=lambda pair: len(pair[1]), default=None)


def _may_divide(divisor: Polynomial, polynomial: Polynomial) -> bool:
    """A necessary condition that is far cheaper than dividing."""

    def at_a_point(p: Polynomial) -> int:
        total = 0
        for monomial, c in p.items():
            term = int(c)
            for index, k in enumerate(monomial):
                if k:
                    term *= (101 + 37 * index**3) ** k
            total += term
        return total

    value = at_a_point(divisor)
    return not value or at_a_point(polynomial) % value == 0
