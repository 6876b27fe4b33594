"""Factorials and binomial coefficients of whole numbers.

(n + 2)! is written as n! (n + 1)(n + 2), down to the least argument that is still never negative
in the case at hand. What is left is a positive indeterminate.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.field import MAX_CONSTANT_BITS
from symclear.prover.arithmetic.irreducibles import multiplied
from symclear.prover.arithmetic.opaque import FACTORIAL
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Integer, Order, Whole, replaced
from symclear.prover.signs.rules import POSITIVE
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import NoExactValue, OutsideDomain, TooLarge

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation

MAX_FACTORIAL = 5_000
MAX_SHIFT = 40  # factors or terms that are written out beside a symbolic end

NO_NEGATIVE_FACTORIAL = "no factorial is of a negative number"
VANISHING_TERMS = "1/m! is taken as 0 for a negative m"


def least(order: Order, x: Integer) -> int | None:
    """A lower bound throughout the case and the enclosing ranges. It never splits the case."""
    for name, last in reversed(order.bound.items()):
        if isinstance(x, Whole) and name in x.parts:
            worst = last if x.parts[name] < 0 else 0
            if not isinstance(worst, Integer):
                return None
            x = replaced(x, {name: worst})
    if isinstance(x, Whole):
        return x.constant if min(x.parts.values()) > 0 else None
    return int(x)


def spare(order: Order, x: Integer) -> int:
    """How much is to be taken off x ≥ 0, to give the one spelling that all its shifts share."""
    found = least(order, x) or 0
    return found if 0 < found <= MAX_SHIFT else 0


def factorial_of(
    evaluation: Evaluation, x: Quantity, variables: frozenset[Variable], power: int = 1
) -> Quantity:
    """(x!)^power. `variables` are those that x is written in."""
    if (n := evaluation.as_whole(x)) is None:
        raise NoExactValue("a factorial is of what is not known to be a whole number")
    if n < 0:
        if power < 0 and any(x.scope is Scope.BOUND for x in variables):
            evaluation.provisos[VANISHING_TERMS] = None  # As in Σ xⁿ/(n − 1)! from n = 0.
            return evaluation.space.constant(0)
        reason = "it takes the factorial of a negative number"
        raise OutsideDomain(reason, NO_NEGATIVE_FACTORIAL, variables)
    return factorial(evaluation, n, power)


def factorial(evaluation: Evaluation, n: Integer, power: int = 1) -> Quantity:
    """(n!)^power, for n ≥ 0."""
    if isinstance(n, int):
        if n > MAX_FACTORIAL:
            raise TooLarge(f"a factorial is of a number larger than {MAX_FACTORIAL:,}")
        return evaluation.space.constant(math.factorial(n)) ** power
    shift = spare(evaluation.order, n)
    name = evaluation.opaque.function(FACTORIAL, [evaluation.of_whole(n - shift)], POSITIVE)
    factors = ((evaluation.of_whole(n - k), power) for k in range(shift))
    return multiplied(evaluation.space.indeterminate(name) ** power, factors)


def binomial(evaluation: Evaluation, top: Quantity, bottom: Quantity) -> Quantity:
    """0 unless 0 ≤ k ≤ n. Authors differ on a negative whole n, so that is left undecided."""
    space, n, k = evaluation.space, evaluation.as_whole(top), evaluation.as_whole(bottom)
    if k is None or (n is None and not isinstance(k, int)):
        raise NoExactValue("a binomial coefficient is of what is not known to be a whole number")
    if k < 0:
        return space.constant(0)
    if n is None:
        assert isinstance(k, int)
        return _polynomial(top, k)
    if n < 0:
        raise NoExactValue("a binomial coefficient is of a negative number")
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
    return factorial(evaluation, n) * factorial(evaluation, k, -1) * factorial(evaluation, rest, -1)


def _polynomial(x: Quantity, k: int) -> Quantity:
    if k > MAX_SHIFT:
        raise TooLarge(f"a binomial coefficient has more than {MAX_SHIFT} factors")
    constant = x.space.constant
    factors = ((x - constant(i), 1) for i in range(k))
    return multiplied(constant(math.factorial(k)) ** -1, factors)
