"""Factorials and binomial coefficients of whole numbers.

(n + 2)! is written as n! (n + 1)(n + 2), down to the least argument that is still never negative
in the case at hand. What is left is a positive indeterminate.
"""

from __future__ import annotations

import math

from symclear.prover.arithmetic.field import MAX_CONSTANT_BITS
from symclear.prover.arithmetic.irreducibles import multiplied
from symclear.prover.arithmetic.opaque import FACTORIAL
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Integer, Order
from symclear.prover.context import Context
from symclear.prover.provisos import NO_NEGATIVE_FACTORIAL, VANISHING_TERMS
from symclear.prover.signs.rules import POSITIVE
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import NoExactValue, OutsideDomain, TooLarge

MAX_FACTORIAL = 5_000
MAX_SHIFT = 40  # factors or terms that are written out beside a symbolic end


def common_shift(order: Order, x: Integer) -> int:
    """How much is to be taken off x ≥ 0, to give the one spelling that all its shifts share."""
    found = order.least(x) or 0
    return found if 0 < found <= MAX_SHIFT else 0


def factorial_of(
    context: Context, x: Quantity, variables: frozenset[Variable], power: int = 1
) -> Quantity:
    """(x!)^power. `variables` are those that x is written in."""
    if (n := context.as_whole(x)) is None:
        raise NoExactValue("a factorial is of what is not known to be a whole number")
    if n < 0:
        if power < 0 and any(x.scope is Scope.BOUND for x in variables):
            context.provisos[VANISHING_TERMS] = None  # As in Σ xⁿ/(n − 1)! from n = 0.
            return context.space.constant(0)
        reason = "it takes the factorial of a negative number"
        raise OutsideDomain(reason, NO_NEGATIVE_FACTORIAL, variables)
    return factorial(context, n, power)


def factorial(context: Context, n: Integer, power: int = 1) -> Quantity:
    """(n!)^power, for n ≥ 0."""
    if isinstance(n, int):
        if n > MAX_FACTORIAL:
            raise TooLarge(f"a factorial is of a number larger than {MAX_FACTORIAL:,}")
        return context.space.constant(math.factorial(n)) ** power
    shift = common_shift(context.order, n)
    name = context.opaque.function(FACTORIAL, [context.of_whole(n - shift)], POSITIVE)
    factors = ((context.of_whole(n - k), power) for k in range(shift))
    return multiplied(context.space.indeterminate(name) ** power, factors)


def binomial(context: Context, top: Quantity, bottom: Quantity) -> Quantity:
    """0 unless 0 ≤ k ≤ n. Authors differ on a negative whole n, so that is left undecided."""
    space, n, k = context.space, context.as_whole(top), context.as_whole(bottom)
    if k is None or (n is None and not isinstance(k, int)):
        raise NoExactValue("a binomial coefficient is of what is not known to be a whole number")
    if n is None and isinstance(k, int) and k >= 0:
        return _polynomial(top, k)
    if n is None or n < 0:
        raise NoExactValue("a binomial coefficient may be of a negative whole number")
    if k < 0:
        return space.constant(0)
    if isinstance(n, int) and isinstance(k, int):
        if min(n, min(k, n - k) * n.bit_length()) > MAX_CONSTANT_BITS:
            raise TooLarge("a binomial coefficient is too long to write out")
        return space.constant(math.comb(n, k))
    if isinstance(k, int) and k <= MAX_SHIFT:
        return _polynomial(top, k)
    if k > n:
        return space.constant(0)
    if isinstance(rest := n - k, int) and rest <= MAX_SHIFT:
        return _polynomial(top, rest)
    return factorial(context, n) * factorial(context, k, -1) * factorial(context, rest, -1)


def _polynomial(x: Quantity, k: int) -> Quantity:
    if k > MAX_SHIFT:
        raise TooLarge(f"a binomial coefficient has more than {MAX_SHIFT} factors")
    constant = x.space.constant
    factors = ((x - constant(i), 1) for i in range(k))
    return multiplied(constant(math.factorial(k)) ** -1, factors)
