"""Summands made of bᵏ, factorials and rational functions: the classical sums, and telescoping."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from symclear.prover.arithmetic.irreducibles import as_fraction, cancelled, multiplied
from symclear.prover.arithmetic.opaque import FACTORIAL
from symclear.prover.arithmetic.polynomials import Coefficients, coefficients, polynomial_at
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Extended, Integer, Whole, replaced
from symclear.prover.context import Context
from symclear.prover.functions.factorials import MAX_SHIFT, common_shift, factorial
from symclear.prover.functions.powers import exp, log_of_size, raised
from symclear.prover.signs.rules import ANY, NONNEGATIVE, POSITIVE
from symclear.prover.sums.alignment import INDEX, define_sum
from symclear.prover.sums.kernels import Part, divided
from symclear.terms.term import Term
from symclear.terms.variables import Kind, Scope, Variable

_PARTIAL_EXPONENTIAL = Term("apply", variable=Variable("partial exp", Kind.OPAQUE, Scope.PROOF))
_MOST_TERMS_WRITTEN_OUT = 300


class _Factorial(NamedTuple):
    """(slope · k + start)!^power."""

    slope: int
    power: int
    start: Integer


class Hypergeometric(NamedTuple):
    """part = top · baseᵏ · Π factorials / a polynomial, in the counter k."""

    context: Context
    part: Part
    counter: Variable
    base: Quantity
    factorials: list[_Factorial]

    def classical_sum(self, count: Extended) -> Quantity | None:
        """The sum over 0 ≤ k < count, if it is one of the four that have a formula."""
        is_series = isinstance(count, float)
        match self.factorials:
            case [_Factorial(1, -1, start)]:
                return self._exponential(start, count)
            case [_Factorial(-1, -1, end), _Factorial(1, -1, int() as start)] if not is_series:
                return self._binomial(start, end, count)
            case [_Factorial(1, -1, int() as start), _Factorial(1, 1, top)] if is_series:
                return None if start else self._negative_binomial(top)
            case [] if is_series:
                return self._logarithmic()
        return None

    def ratio(self) -> tuple[Coefficients, Coefficients]:
        """Polynomials u and w with w(k) K(k + 1) = u(k) K(k), for the kernel K."""
        context, k = self.context, self.context.order.counter(self.counter)
        bottom = self._listed(self.part.denominator)
        ratio = self.part.denominator / polynomial_at(bottom, context.of_whole(k + 1))
        for slope, power, start in self.factorials:
            low, direction = k * slope + start + min(slope, 0), 1 if slope > 0 else -1
            ratio = multiplied(
                ratio, ((x, power * direction) for x in self._above(low, abs(slope)))
            )
        above, below = as_fraction(ratio)
        return self._listed(self.base * above), self._listed(below)

    def _exponential(self, start: Integer, count: Extended) -> Quantity | None:
        """Σ j(j − 1)…(j − i + 1) bʲ/j! is bⁱ times a partial sum of eᵇ."""
        context, k = self.context, self.context.order.counter(self.counter)
        extra = self._absorbed(k + start)
        first = start + extra
        if (polynomial := self._in_terms_of_j(first, self._above(k + start, extra))) is None:
            return None

        def moment(i: int) -> Quantity:
            ends = (partial_exponential(context, self.base, n - i) for n in (first + count, first))
            return next(ends) - next(ends)

        return self._by_moments(polynomial, moment)

    def _binomial(self, start: int, end: Integer, count: Extended) -> Quantity | None:
        """Σ j(j − 1)…(j − i + 1) bʲ/(j! (n − j)!) = bⁱ (1 + b)ⁿ⁻ⁱ/(n − i)!."""
        context, k = self.context, self.context.order.counter(self.counter)
        below, above = self._absorbed(k + start), self._absorbed(end - k)
        first, n = start + below, start + below + end + above
        left_out = n + 1 - first - count
        if not isinstance(left_out, int) or max(first, left_out) > MAX_SHIFT:
            return None
        taken_in = [*self._above(k + start, below), *self._above(end - k, above)]
        if (polynomial := self._in_terms_of_j(first, taken_in)) is None:
            return None

        def moment(i: int) -> Quantity:
            if n < i:
                return self._constant(0)
            power = raised(context, cancelled(self._constant(1) + self.base), n - i)
            return power * factorial(context, n - i, -1)

        total = self._by_moments(polynomial, moment)
        for j in (*range(first), *(n - i for i in range(left_out))):
            weight = factorial(context, j, -1) * factorial(context, n - j, -1)
            size = polynomial_at(polynomial, context.of_whole(j))
            total -= size * raised(context, self.base, j) * weight
        return total

    def _negative_binomial(self, top: Integer) -> Quantity | None:
        """Σ j(j − 1)…(j − i + 1) bʲ (j + n)!/j! = bⁱ (n + i)!/(1 − b)ⁿ⁺ⁱ⁺¹."""
        context, k = self.context, self.context.order.counter(self.counter)
        first = self._absorbed(k)
        taken_in = [*self._above(k, first), *(x**-1 for x in self._above(k + top, first))]
        if (polynomial := self._in_terms_of_j(first, taken_in)) is None:
            return None
        context.require_convergence(self.base)
        # The series converges, so 1 − b is not zero.
        inverse = cancelled((self._constant(1) - self.base) ** -1)
        total = self._by_moments(
            polynomial,
            lambda i: factorial(context, top + i) * raised(context, inverse, top + i + 1),
        )
        for j in range(first):
            weight = factorial(context, top + j) * factorial(context, j, -1)
            total -= polynomial_at(polynomial, self._constant(j)) * self.base**j * weight
        return total

    def _logarithmic(self) -> Quantity | None:
        """Σ bʲ/j = −log(1 − b), for −1 ≤ b < 1."""
        context, k = self.context, self.context.order.counter(self.counter)
        one, first = self._constant(1), self._absorbed(k)
        if not first or 1 not in context.signs.of(one - self.base):
            return None
        match self._in_terms_of_j(first, [context.of_whole(k + first)]):
            case [weight] if context.signs.of(-one - self.base) != POSITIVE:
                if one + self.base:
                    context.require_convergence(self.base)
                skipped = (self.base**j / self._constant(j) for j in range(1, first))
                return -weight * sum(skipped, log_of_size(context, one - self.base))
        return None

    def _absorbed(self, argument: Integer) -> int:
        """The largest c such that argument + c is a denominator: it belongs to the factorial."""
        shifts = [0]
        for factor, _ in self.part.below:
            if (whole := self.context.as_whole(factor)) is not None:
                shifts += [c for c in (whole - argument, -whole - argument) if isinstance(c, int)]
        return max(c for c in shifts if c <= MAX_SHIFT)

    def _above(self, low: Integer, count: int) -> list[Quantity]:
        return [self.context.of_whole(low + i) for i in range(1, count + 1)]

    def _in_terms_of_j(self, first: Integer, taken_in: list[Quantity]) -> Coefficients | None:
        """P with P(j) bʲ = top · bᵏ · Π taken_in / Π below, for j = k + first."""
        context, opaque = self.context, self.context.opaque
        rest = multiplied(self.part.denominator**-1, ((x, 1) for x in taken_in))
        in_k = coefficients(opaque, cancelled(self.part.top * cancelled(rest)), self.counter)
        if in_k is None:
            return None
        j = context.space.indeterminate(self.counter)
        shifted = polynomial_at(in_k, j - context.of_whole(first))
        return self._listed(divided(context, shifted, raised(context, self.base, first)))

    def _by_moments(self, polynomial: Coefficients, moment: Callable[[int], Quantity]) -> Quantity:
        """Newton's differences write a polynomial in the falling powers j(j − 1)…(j − i + 1)."""
        values = [polynomial_at(polynomial, self._constant(j)) for j in range(len(polynomial))]
        total = self._constant(0)
        for i in range(len(polynomial)):
            if values[0]:
                total += values[0] / self._constant(math.factorial(i)) * self.base**i * moment(i)
            values = [b - a for a, b in pairwise(values)]
        return total

    def _listed(self, x: Quantity) -> Coefficients:
        found = coefficients(self.context.opaque, x, self.counter)
        assert found is not None
        return found

    def _constant(self, value: int) -> Quantity:
        return self.context.space.constant(value)


def hypergeometric(context: Context, part: Part, counter: Variable) -> Hypergeometric | None:
    space, opaque = context.space, context.opaque
    if any(coefficients(opaque, x, counter) is None for x in (part.top, part.denominator)):
        return None
    base, factorials = space.constant(1), []
    for name, index in part.shape.bases:
        if name != counter or counter in opaque.names_within(base := space.bases[index]):
            return None
    for name, power in part.shape.powers:
        if opaque.function_of(name) is not FACTORIAL:
            return None
        argument = context.whole(*opaque.atoms[name].args)
        assert isinstance(argument, Whole)
        if abs(argument.parts[counter]) > MAX_SHIFT:
            return None
        start = replaced(argument, {counter: 0})
        factorials.append(_Factorial(argument.parts[counter], power, start))
    factorials.sort(key=lambda x: (x.slope, x.power))
    return Hypergeometric(context, part, counter, cancelled(base), factorials)


def partial_exponential(context: Context, x: Quantity, end: Extended) -> Quantity:
    """Σ_{0 ≤ j < end} xʲ/j!."""
    space, opaque = context.space, context.opaque
    if isinstance(end, float):
        return exp(context, x)
    total = space.constant(0)
    if end < 0:
        return total
    if isinstance(end, int) and end <= _MOST_TERMS_WRITTEN_OUT:
        written_out = end
    else:
        written_out = common_shift(context.order, end)
        start = end - written_out
        possible = NONNEGATIVE if context.signs.of(x) <= NONNEGATIVE else ANY
        name = opaque.function(_PARTIAL_EXPONENTIAL, [x, context.of_whole(start)], possible)

        def kernel() -> Quantity:
            below = opaque.function(FACTORIAL, [space.indeterminate(INDEX)], POSITIVE)
            return space.exponential(x, INDEX) / space.indeterminate(below)

        define_sum(context, name, kernel, INDEX, start, frozenset())
        total = space.indeterminate(name)
    for j in (end - i for i in range(written_out, 0, -1)):
        total += raised(context, x, j) * factorial(context, j, -1)
    return total
