"""From a quantity back to a term, so that a proof can state a proviso or split on a value."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpz_mpoly

from symclear.numbers.closed_form import ClosedForm, Number
from symclear.numbers.surd import Surd
from symclear.prover.arithmetic.field import Element, Field, coefficients_of
from symclear.prover.arithmetic.opaque import LOG, Opaque
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.terms.term import ONE, ZERO, Term, call, joined, leaf, number


def as_term(x: Quantity, opaque: Opaque) -> Term:
    parts = [_summand(monomial, c, opaque) for monomial, c in x.terms.items()]
    top = _sum(parts)
    below = [as_term(denominator, opaque) for denominator in x.denominators]
    return top / joined("*", below) if below else top


def exact_term(x: Number) -> Term:
    if isinstance(x, ClosedForm):
        args = [exact_term(arg) for arg in x.args]
        return call("log", call("abs", *args)) if x.head == "log" else call(x.head, *args)
    if isinstance(x, Surd):
        return exact_term(x.a) + exact_term(x.b) * call("sqrt", exact_term(x.d))
    return number(x)


def polynomial_term(polynomial: fmpz_mpoly, field: Field) -> Term:
    def generator(index: int) -> Term:
        if index < len(field.variables):
            return leaf(field.variables[index])
        assert field.radicand
        return call("sqrt", polynomial_term(field.radicand, field))

    return _sum(
        [
            _product(Fraction(int(c)), [(generator(i), k) for i, k in enumerate(monomial) if k])
            for monomial, c in coefficients_of(polynomial).items()
        ]
    )


def _summand(monomial: Monomial, c: Element, opaque: Opaque) -> Term:
    factors = [(polynomial_term(factor.polynomial, c.field), k) for factor, k in c.factors.items()]
    for name, k in monomial.powers:
        if atom := opaque.atoms.get(name):
            args = [as_term(x, opaque) for x in atom.args]
            if atom.function is LOG and args[0].head != "number":
                args = [call("abs", *args)]
            factors.append((atom.function.with_args(*args), k))
        else:
            factors.append((leaf(name), k))
    for counter, index in monomial.bases:
        factors.append((as_term(opaque.space.bases[index], opaque) ** leaf(counter), 1))
    if isinstance(c.constant, Surd):
        return _product(Fraction(1), [(exact_term(c.constant), 1), *factors])
    return _product(c.constant, factors)


def _product(constant: Fraction, factors: list[tuple[Term, int]]) -> Term:
    def side(coefficient: int, direction: int) -> Term:
        powers = [(base, k * direction) for base, k in factors if k * direction > 0]
        parts = [base if k == 1 else base**k for base, k in powers]
        return joined("*", parts if parts and coefficient == 1 else [number(coefficient), *parts])

    top, bottom = side(abs(constant.numerator), 1), side(constant.denominator, -1)
    term = top if bottom is ONE else top / bottom
    return -term if constant < 0 else term


def _sum(parts: list[Term]) -> Term:
    """With a positive term first."""
    return joined("+", sorted(parts, key=lambda part: part.head == "neg")) if parts else ZERO
