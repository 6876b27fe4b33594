"""A summand or an integrand, taken apart into terms of the form polynomial · kernel."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from symclear.prover.arithmetic.field import Element
from symclear.prover.arithmetic.irreducibles import (
    Powers,
    cancelled,
    factors_of,
    multiplied,
    new_poles,
)
from symclear.prover.arithmetic.opaque import FACTORIAL
from symclear.prover.arithmetic.polynomials import (
    coefficients,
    divided_with_remainder,
    inverse_modulo,
)
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.context import Context
from symclear.prover.functions.powers import exp
from symclear.prover.functions.substitution import substituted
from symclear.terms.variables import Variable

_MAX_DEGREE_OF_FRACTIONS = 12


class Part(NamedTuple):
    """top · shape / Π below. `top` is a polynomial, and all of `shape` and `below` varies."""

    top: Quantity
    shape: Monomial
    below: Powers

    @property
    def denominator(self) -> Quantity:
        return multiplied(self.top.space.constant(1), self.below)

    @property
    def kernel(self) -> Quantity:
        return multiplied(self.top.space.monomial(self.shape), ((f, -k) for f, k in self.below))

    @property
    def value(self) -> Quantity:
        return self.top * self.kernel


def divided(context: Context, x: Quantity, y: Quantity) -> Quantity:
    """x/y, asking y not to vanish only as far as it does not cancel."""
    quotient = cancelled(context.opaque.reduced(x / y))
    if 0 in context.signs.of(y):
        for pole in new_poles(quotient, x):
            context.require_nonzero(pole)
    return quotient


def as_geometric(context: Context, x: Quantity, counter: Variable) -> Quantity:
    """With e^(ak + b) written as eᵇ (eᵃ)ᵏ."""
    opaque, values = context.opaque, {}
    for name in opaque.varying(x, counter) if opaque.exponents else ():
        match name in opaque.exponents and coefficients(opaque, opaque.exponents[name], counter):
            case [start, rate]:
                growth = x.space.exponential(exp(context, rate), counter)
                values[name] = exp(context, start) * growth
    return substituted(context, x, values) if values else x


def separated(context: Context, x: Quantity, name: Variable) -> list[Part]:
    space, opaque = x.space, context.opaque
    x = opaque.reduced(cancelled(x))
    varying = set(opaque.varying(x, name))
    groups: dict[Monomial, dict[Monomial, Element]] = defaultdict(dict)
    for monomial, c in x.terms.items():
        powers = tuple(pair for pair in monomial.powers if pair[0] in varying)
        bases = tuple(
            (counter, index)
            for counter, index in monomial.bases
            if counter == name or name in opaque.names_within(space.bases[index])
        )
        rest = Monomial(
            tuple(pair for pair in monomial.powers if pair not in powers),
            tuple(pair for pair in monomial.bases if pair not in bases),
        )
        groups[Monomial(powers, bases)][rest] = c
    parts = []
    for shape, terms in groups.items():
        constant, factors = factors_of(Quantity(space, terms, x.denominators))
        below = [(f, -k) for f, k in factors if k < 0 and name in opaque.names_within(f)]
        above = ((f, k) for f, k in factors if k > 0 or name not in opaque.names_within(f))
        part = Part(multiplied(space.constant(constant), above), shape, below)
        part = _without_constant_exponent(context, part, name)
        has_factorial = any(opaque.function_of(atom) is FACTORIAL for atom, _ in shape.powers)
        fractions = None if has_factorial else _partial_fractions(context, part, name)
        parts += fractions or [part]
    return parts


def _without_constant_exponent(context: Context, part: Part, name: Variable) -> Part:
    """e^(c − x²) has the kernel e^(−x²)."""
    space, opaque = context.space, context.opaque
    for atom, power in part.shape.powers:
        exponent = opaque.exponents.get(atom)
        if exponent and power == 1 and (listed := coefficients(opaque, exponent, name)):
            rest = exp(context, exponent - listed[0]) * space.monomial(part.shape.without(atom))
            [shape, *others] = rest.terms
            if not others and not rest - space.monomial(shape):
                return Part(opaque.reduced(part.top * exp(context, listed[0])), shape, part.below)
    return part


def _partial_fractions(context: Context, part: Part, name: Variable) -> list[Part] | None:
    """None where they do not exist, or would divide by what may be zero."""
    opaque = context.opaque
    top, bottom = (coefficients(opaque, x, name) or [] for x in (part.top, part.denominator))
    if not top or not 1 < len(bottom) <= _MAX_DEGREE_OF_FRACTIONS + 1:
        return None
    whole, rest = divided_with_remainder(opaque, part.top, part.denominator, name)
    parts = [Part(whole, part.shape, [])]
    for factor, power in part.below:
        own = factor**power
        if (
            inverse := inverse_modulo(opaque, cancelled(part.denominator / own), own, name)
        ) is None:
            return None
        _, share = divided_with_remainder(opaque, rest * inverse, own, name)
        for exponent in range(power, 0, -1):
            share, digit = divided_with_remainder(opaque, share, factor, name)
            parts.append(Part(digit, part.shape, [(factor, exponent)]))
    parts = [x._replace(top=cancelled(x.top)) for x in parts if x.top]
    poles = (pole for x in parts for pole in new_poles(x.top, part.top))
    return None if any(0 in context.signs.of(pole) for pole in poles) else parts
