"""Sums that have no formula, in terms of A(N) = Σ_{0 ≤ j < N} jᵐ K(j) for a few kernels K.

Sums that differ by linearity, a shift, their direction or some terms at either end then share their
A, and in a sum that telescopes the A cancel.
"""

from __future__ import annotations

import math

from symclear.prover.arithmetic.irreducibles import as_fraction, cancelled
from symclear.prover.arithmetic.opaque import Kernel
from symclear.prover.arithmetic.polynomials import Coefficients, coefficients, polynomial_at
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Extended, Integer
from symclear.prover.context import Context
from symclear.prover.signs.rules import POSITIVE, ZERO
from symclear.prover.sums.alignment import (
    Alignment,
    aligned,
    anchor_for,
    define_sum,
    kernel_at,
    name_for,
    new_kernel,
    throughout,
    value_at,
)
from symclear.prover.sums.hypergeometric import hypergeometric
from symclear.prover.sums.kernels import Part, separated
from symclear.terms.variables import Variable


def is_shown_to_converge(context: Context, part: Part, counter: Variable) -> bool:
    """By the ratio test, or for a rational function by its degree."""
    opaque, signs, one = context.opaque, context.signs, context.space.constant(1)
    term = hypergeometric(context, part, counter)
    if (ratio := term.ratio() if term else _ratio_of_products(context, part, counter)) is None:
        return False
    u, w = ratio
    if len(u) > len(w) or 0 in signs.of(w[-1]):
        return False
    limit = u[-1] / w[-1]
    if len(u) < len(w) or signs.of(one - limit) == signs.of(one + limit) == POSITIVE:
        return True
    if term is None:
        return False
    top, bottom = (coefficients(opaque, x, counter) or [] for x in (part.top, part.denominator))
    is_bounded = not term.factorials and -1 not in signs.of(one - limit) | signs.of(one + limit)
    return is_bounded and len(bottom) - len(top) >= 2


def _ratio_of_products(
    context: Context, part: Part, counter: Variable
) -> tuple[Coefficients, Coefficients] | None:
    """Polynomials u and w with w(k) K(k + 1) = u(k) K(k), for a kernel with products in it."""
    opaque = context.opaque
    atoms = [x for x, _ in part.shape.powers if x in opaque.binders]
    if not atoms or any(opaque.signs.get(x) != POSITIVE for x in atoms):
        return None

    def ratio(k: Integer) -> list[Quantity]:
        after, before = (value_at(context, part.kernel, counter, j) for j in (k + 1, k))
        return [cancelled(opaque.reduced(after / before))]

    found = throughout(context, math.inf, ratio)
    if found is None or coefficients(opaque, part.top, counter) is None:
        return None
    u, w = (coefficients(opaque, x, counter) for x in as_fraction(*found))
    return (u, w) if u and w else None


def open_sum(context: Context, part: Part, counter: Variable, count: Extended) -> Quantity:
    """Over 0 ≤ counter < count. A series must be known, or be taken, to converge."""
    space, opaque = context.space, context.opaque
    found = aligned(context, "sum", part.value, counter, count)
    if found is None:
        weight = coefficients(opaque, part.top, counter)
        assert weight
        found = Alignment(
            part.value, 0, weight, new_kernel(context, "sum", part.kernel, counter), 0
        )
    value, skipped, weight, kernel, start = found
    end = start + (count - skipped)
    j = space.indeterminate(kernel.counter)
    in_j = _shifted(context, weight, j - context.of_whole(start), kernel)
    total, in_j = _telescoped(context, kernel, in_j, start, end)
    total += context.sum_over(0, skipped - 1, lambda k: value_at(context, value, counter, k))
    return total + _up_to(context, kernel, in_j, end) - _up_to(context, kernel, in_j, start)


def _shifted(
    context: Context, polynomial: Coefficients, at: Quantity, kernel: Kernel
) -> Coefficients:
    """The coefficients in the kernel's counter, which the polynomial's own may also mention."""
    space = context.space
    result = [space.constant(0)] * len(polynomial)
    for m, coefficient in enumerate(polynomial):
        for i, c in enumerate(coefficients(context.opaque, at**m, kernel.counter) or []):
            result[i] += coefficient * c
    return result


def _telescoped(
    context: Context, kernel: Kernel, weight: Coefficients, start: Integer, end: Extended
) -> tuple[Quantity, Coefficients]:
    """Gosper's step: w(j − 1) jⁱ K(j) has the difference (u(j) (j + 1)ⁱ − w(j − 1) jⁱ) K(j).

    It returns the sum of the differences that can be taken out, and the weight that is left.
    """
    space, opaque, counter = context.space, context.opaque, kernel.counter
    total, one, j = space.constant(0), space.constant(1), space.indeterminate(counter)
    part, *others = separated(context, kernel.value, counter)
    term = None if others else hypergeometric(context, part, counter)
    if term is None or not term.factorials or counter in opaque.names_within(part.top):
        return total, weight
    (u, w), weight = term.ratio(), list(weight)
    for i in range(len(weight), -1, -1):
        after, before = polynomial_at(u, j) * (j + one) ** i, polynomial_at(w, j - one) * j**i
        step = coefficients(opaque, after - before, counter) or []
        if not 0 < len(step) <= len(weight) or 0 in context.signs.of(step[-1]):
            continue
        if share := cancelled(weight[len(step) - 1] / step[-1]):
            for m, c in enumerate(step):
                weight[m] = cancelled(weight[m] - share * c)
            total -= share * value_at(context, before * kernel.value, counter, start)
            if not isinstance(end, float):
                total += share * value_at(context, after * kernel.value, counter, end - 1)
    return total, weight


def _up_to(context: Context, kernel: Kernel, weight: Coefficients, end: Extended) -> Quantity:
    """Σ weight(j) K(j) over 0 ≤ j < end."""
    zero = context.space.constant(0)

    def as_atoms(end: Extended) -> Quantity:
        return sum((c * _atom(context, kernel, m, end) for m, c in enumerate(weight) if c), zero)

    if isinstance(end, float):
        return as_atoms(end)
    anchor, offset = anchor_for(context, kernel, end)
    total = as_atoms(anchor) if not isinstance(anchor, int) or anchor else zero
    for j in (anchor + i for i in range(min(offset, 0), max(offset, 0))):
        if size := polynomial_at(weight, context.of_whole(j)):
            term = size * kernel_at(context, kernel, j)
            total += term if offset > 0 else -term
    return total


def _atom(context: Context, kernel: Kernel, m: int, end: Extended) -> Quantity:
    summand = context.space.indeterminate(kernel.counter) ** m * kernel.value
    possible = context.signs.of(summand) | ZERO
    name = name_for(context, kernel, m, end, possible)
    unknowns = context.opaque.unknowns_in(summand)
    define_sum(context, name, lambda: summand, kernel.counter, end, unknowns)
    return context.space.indeterminate(name)
