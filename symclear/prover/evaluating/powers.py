"""Powers, with 0⁰ = 1, and square roots."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Integer, Whole
from symclear.prover.evaluating.exponentials import exp, log_of_size, real_power
from symclear.prover.proving.provisos import REAL_ROOTS
from symclear.prover.signs.rules import NONNEGATIVE, POSITIVE
from symclear.terms.verdicts import TooLarge, ZeroDivisor

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation

MAX_EXPONENT = 10_000


def power(evaluation: Evaluation, base: Quantity, exponent: Quantity) -> Quantity:
    half = exponent.as_number()
    if isinstance(half, Fraction) and half.denominator == 2:
        return raised(evaluation, square_root(evaluation, base), half.numerator)
    if (whole := evaluation.as_whole(exponent)) is None:
        return real_power(evaluation, base, exponent)
    return raised(evaluation, base, whole)


def raised(evaluation: Evaluation, base: Quantity, exponent: Integer) -> Quantity:
    space, opaque = evaluation.space, evaluation.opaque
    if not base:
        if exponent < 0:
            raise ZeroDivisor(None)
        return space.constant(int(exponent == 0))
    parts = exponent.parts if isinstance(exponent, Whole) else {}
    constant = exponent.constant if isinstance(exponent, Whole) else exponent
    if max(map(abs, (constant, *parts.values()))) > MAX_EXPONENT:
        raise TooLarge(f"an exponent is larger than {MAX_EXPONENT:,}")
    if min(constant, *parts.values(), 0) < 0:
        evaluation.require_nonzero(base)
    if isinstance(exponent, Whole) and (merged := _power_of_a_power(evaluation, base, exponent)):
        return merged
    result = base**constant
    for name, c in parts.items():
        result *= space.exponential(opaque.reduced(base**c), name)
    return opaque.reduced(result)


def _power_of_a_power(evaluation: Evaluation, base: Quantity, n: Whole) -> Quantity | None:
    """(eˣ)ⁿ as eⁿˣ, and (bᵐ)ⁿ as bᵐⁿ, so that each has one spelling."""
    if len(base.terms) > 1:
        return None
    [(monomial, c)], opaque = base.terms.items(), evaluation.opaque
    for name, k in monomial.powers:
        if name in opaque.exponents:
            rest = Quantity(base.space, {monomial.without(name): c}, base.denominators)
            outer = exp(evaluation, opaque.exponents[name] * evaluation.of_whole(n * k))
            return opaque.reduced(outer * raised(evaluation, rest, n))
    if monomial.bases and evaluation.signs.of(base) == POSITIVE:
        return exp(evaluation, log_of_size(evaluation, base) * evaluation.of_whole(n))
    return None


def square_root(evaluation: Evaluation, x: Quantity) -> Quantity:
    opaque, signs = evaluation.opaque, evaluation.signs
    if opaque.exponents.keys() & x.names() and len(x.terms) == 1 and signs.of(x) == POSITIVE:
        return real_power(evaluation, x, x.space.constant(Fraction(1, 2)))
    outside, radical = opaque.square_root(x)
    if opaque.roots.keys() & radical.names() and not signs.of(x) <= NONNEGATIVE:
        evaluation.provisos[REAL_ROOTS] = None
    if (possible := signs.of(outside)) <= NONNEGATIVE:
        return outside * radical
    return -outside * radical if 1 not in possible else opaque.root(x)
