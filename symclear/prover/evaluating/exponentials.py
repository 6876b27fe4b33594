"""Exponentials, logarithms, and powers with real exponents.

Each term of a quantity has at most one exponential, since eˣeʸ is merged into eˣ⁺ʸ. A logarithm is
a sum of log|f| over irreducible factors f, which is right whatever their signs. A power bˣ is
exp(x log b). Where b is not shown to be positive, that logarithm is the complex one and is never
split: bˣbʸ = bˣ⁺ʸ then still follows, but neither (bˣ)ʸ = bˣʸ nor bˣ > 0 does.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from flint import fmpz

from symclear.prover.arithmetic.field import Element
from symclear.prover.arithmetic.irreducibles import cancelled, factors_of
from symclear.prover.arithmetic.opaque import COMPLEX_LOG, EXP, LOG
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.arithmetic.wholes import Integer
from symclear.prover.signs.rules import ANY, NONNEGATIVE, POSITIVE
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import NoExactValue, ZeroDivisor

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation

REAL_POWERS = "every power has a real value"

_PRIME_BITS = 16  # Larger factors of an integer stay together.


def exp(evaluation: Evaluation, x: Quantity) -> Quantity:
    opaque = evaluation.opaque
    outside, x = _without_plain_powers(evaluation, opaque.reduced(x))
    if not x:
        return outside
    if _logarithms(evaluation, x):  # b^(y + 1) must be b · b^y, if that is there already.
        names = opaque.names_within(x)
        for name, known in list(opaque.exponents.items()):
            if opaque.names_within(known) <= names:
                ratio, rest = _without_plain_powers(evaluation, opaque.reduced(x - known))
                if not rest:
                    return opaque.reduced(outside * ratio * x.space.indeterminate(name))
    is_real = all(opaque.atoms[name].function is LOG for name in _logarithms(evaluation, x))
    name = opaque.function(EXP, [x], POSITIVE if is_real else ANY)
    opaque.exponents[name], opaque.exp = x, partial(exp, evaluation)
    return opaque.reduced(outside * x.space.indeterminate(name))


def log_of_size(evaluation: Evaluation, x: Quantity) -> Quantity:
    """log|x|, for an x that is not zero."""
    if not (x := evaluation.opaque.reduced(x)):
        raise NoExactValue("it meets the logarithm of 0")
    space, (constant, powers) = x.space, factors_of(x)
    for integer, direction in ((abs(constant.numerator), 1), (constant.denominator, -1)):
        primes = fmpz(integer).factor_smooth(_PRIME_BITS)
        powers += [(space.constant(int(p)), direction * int(k)) for p, k in primes]
    logs = (_log_of_factor(evaluation, factor) * space.constant(k) for factor, k in powers)
    return sum(logs, space.constant(0))


def real_power(evaluation: Evaluation, base: Quantity, exponent: Quantity) -> Quantity:
    signs = evaluation.signs
    if not base:
        if signs.of(exponent) == POSITIVE:
            return base
        if signs.of(-exponent) == POSITIVE:
            raise ZeroDivisor(None)
        raise NoExactValue("0 is raised to a power whose sign is not known")
    if (possible := signs.by_factors(base)) != POSITIVE:
        if base.as_number() is not None and exponent.as_number() is not None:
            raise NoExactValue("a negative number is raised to a power that is not whole")
        if not (possible <= NONNEGATIVE and signs.of(exponent) <= NONNEGATIVE):
            evaluation.provisos[REAL_POWERS] = None
    return exp(evaluation, exponent * log_of_base(evaluation, base))


def log_of_base(evaluation: Evaluation, base: Quantity) -> Quantity:
    if not base or evaluation.signs.by_factors(base) == POSITIVE:
        return log_of_size(evaluation, base)
    return base.space.indeterminate(evaluation.opaque.function(COMPLEX_LOG, [base], ANY))


def _log_of_factor(evaluation: Evaluation, factor: Quantity) -> Quantity:
    space, opaque, field = factor.space, evaluation.opaque, factor.space.field
    half = space.constant(Fraction(1, 2))
    match list(factor.terms):
        case [Monomial(((name, 1),), ())] if name in opaque.exponents:
            return _real_part(evaluation, opaque.exponents[name])
        case [Monomial(((name, 1),), ())] if name in opaque.roots:
            return half * log_of_size(evaluation, opaque.roots[name])
        case [Monomial((), ((counter, index),))]:
            return space.indeterminate(counter) * log_of_size(evaluation, space.bases[index])
    if field.radicand is not None and not factor - space.scalar(field.element(field.root)):
        return half * log_of_size(evaluation, space.scalar(field.element(field.radicand)))
    return space.indeterminate(opaque.function(LOG, [factor], ANY))


def _real_part(evaluation: Evaluation, exponent: Quantity) -> Quantity:
    for name in _logarithms(evaluation, exponent):
        function, [base] = evaluation.opaque.atoms[name]
        if function is COMPLEX_LOG:
            terms = {m.without(name): c for m, c in exponent.terms.items() if (name, 1) in m.powers}
            change = log_of_size(evaluation, base) - base.space.indeterminate(name)
            exponent += Quantity(base.space, terms, exponent.denominators) * change
    return exponent


def _logarithms(evaluation: Evaluation, x: Quantity) -> list[Variable]:
    atoms = evaluation.opaque.atoms
    return sorted(x for x in x.names() & atoms.keys() if atoms[x].function in (LOG, COMPLEX_LOG))


def _without_plain_powers(evaluation: Evaluation, x: Quantity) -> tuple[Quantity, Quantity]:
    """(outside, rest) with eˣ = outside · e^rest, where n log b has gone outside as bⁿ."""
    outside = x.space.constant(1)
    if not (logarithms := _logarithms(evaluation, x)) or (x := cancelled(x)).denominators:
        return outside, x
    for monomial, c in x.terms.items():
        name = next((name for name in logarithms if (name, 1) in monomial.powers), None)
        if name and (found := _plain_power(evaluation, name, monomial.without(name), c)):
            outside *= found[0]
            x -= x.space.monomial(monomial) * x.space.constant(found[1])
    return evaluation.opaque.reduced(outside), x


def _plain_power(
    evaluation: Evaluation, logarithm: Variable, times: Monomial, c: Element
) -> tuple[Quantity, Fraction] | None:
    """exp(k · times · logarithm) and k, for as much k of c as needs no exponential."""
    if c.factors or not isinstance(k := c.constant, Fraction):
        return None
    match times:
        case Monomial((), ()):
            count: Integer = 1
        case Monomial(((Variable(kind=Kind.WHOLE) as counter, 1),), ()):
            count = evaluation.order.counter(counter)
        case _:
            return None
    function, [base] = evaluation.opaque.atoms[logarithm]
    whole = math.floor(k)
    if function is LOG:
        possible = evaluation.signs.of(base)
        if possible >= {-1, 1}:
            whole -= whole % 2
        else:
            base = -base if -1 in possible else base
            if k.denominator == 2 and isinstance(count, int):
                return evaluation.raised(evaluation.square_root(base), k.numerator), k
    return (evaluation.raised(base, count * whole), Fraction(whole)) if whole else None
