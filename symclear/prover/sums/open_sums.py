"""Sums that have no formula, in terms of A(N) = Σ_{0 ≤ j < N} jᵐ K(j) for a few kernels K.

Sums that differ by linearity, a shift, their direction or some terms at either end then share their
A, and in a sum that telescopes the A cancel.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.irreducibles import as_fraction, cancelled
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Extended, Integer
from symclear.prover.signs.rules import POSITIVE, ZERO
from symclear.prover.sums.alignment import (
    Alignment,
    Kernel,
    aligned,
    new_kernel,
    throughout,
    value_at,
)
from symclear.prover.sums.hypergeometric import hypergeometric
from symclear.prover.sums.kernels import Coefficients, Part, coefficients, polynomial_at, separated
from symclear.prover.sums.sum_atoms import define_sum
from symclear.terms.variables import Variable

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation


def is_shown_to_converge(evaluation: Evaluation, part: Part, counter: Variable) -> bool:
    """By the ratio test, or for a rational function by its degree."""
    opaque, signs, one = evaluation.opaque, evaluation.signs, evaluation.space.constant(1)
    term = hypergeometric(evaluation, part, counter)
    if (ratio := term.ratio() if term else _ratio_of_products(evaluation, part, counter)) is None:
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
    evaluation: Evaluation, part: Part, counter: Variable
) -> tuple[Coefficients, Coefficients] | None:
    """Polynomials u and w with w(k) K(k + 1) = u(k) K(k), for a kernel with products in it."""
    opaque = evaluation.opaque
    atoms = [x for x, _ in part.shape.powers if x in opaque.binders]
    if not atoms or any(opaque.signs.get(x) != POSITIVE for x in atoms):
        return None

    def ratio(k: Integer) -> list[Quantity]:
        after, before = (value_at(evaluation, part.kernel, counter, j) for j in (k + 1, k))
        return [cancelled(opaque.reduced(after / before))]

    found = throughout(evaluation, math.inf, ratio)
    if found is None or coefficients(opaque, part.top, counter) is None:
        return None
    u, w = (coefficients(opaque, x, counter) for x in as_fraction(*found))
    return (u, w) if u and w else None


def open_sum(evaluation: Evaluation, part: Part, counter: Variable, count: Extended) -> Quantity:
    """Over 0 ≤ counter < count. A series must be known, or be taken, to converge."""
    space, opaque = evaluation.space, evaluation.opaque
    found = aligned(evaluation, "sum", part.value, counter, count)
    if found is None:
        weight = coefficients(opaque, part.top, counter)
        assert weight
        found = Alignment(
            part.value, 0, weight, new_kernel(evaluation, "sum", part.kernel, counter), 0
        )
    value, skipped, weight, kernel, start = found
    end = start + (count - skipped)
    j = space.indeterminate(kernel.counter)
    in_j = _shifted(evaluation, weight, j - evaluation.of_whole(start), kernel)
    total, in_j = _telescoped(evaluation, kernel, in_j, start, end)
    total += evaluation.sum_over(0, skipped - 1, lambda k: value_at(evaluation, value, counter, k))
    return total + _up_to(evaluation, kernel, in_j, end) - _up_to(evaluation, kernel, in_j, start)


def _shifted(
    evaluation: Evaluation, polynomial: Coefficients, at: Quantity, kernel: Kernel
) -> Coefficients:
    """The coefficients in the kernel's counter, which the polynomial's own may also mention."""
    space = evaluation.space
    result = [space.constant(0)] * len(polynomial)
    for m, coefficient in enumerate(polynomial):
        for i, c in enumerate(coefficients(evaluation.opaque, at**m, kernel.counter) or []):
            result[i] += coefficient * c
    return result


def _telescoped(
    evaluation: Evaluation, kernel: Kernel, weight: Coefficients, start: Integer, end: Extended
) -> tuple[Quantity, Coefficients]:
    """Gosper's step: w(j − 1) jⁱ K(j) has the difference (u(j) (j + 1)ⁱ − w(j − 1) jⁱ) K(j).

    It returns the sum of the differences that can be taken out, and the weight that is left.
    """
    space, opaque, counter = evaluation.space, evaluation.opaque, kernel.counter
    total, one, j = space.constant(0), space.constant(1), space.indeterminate(counter)
    part, *others = separated(evaluation, kernel.value, counter)
    term = None if others else hypergeometric(evaluation, part, counter)
    if term is None or not term.factorials or counter in opaque.names_within(part.top):
        return total, weight
    (u, w), weight = term.ratio(), list(weight)
    for i in range(len(weight), -1, -1):
        after, before = polynomial_at(u, j) * (j + one) ** i, polynomial_at(w, j - one) * j**i
        step = coefficients(opaque, after - before, counter) or []
        if not 0 < len(step) <= len(weight) or 0 in evaluation.signs.of(step[-1]):
            continue
        if share := cancelled(weight[len(step) - 1] / step[-1]):
            for m, c in enumerate(step):
                weight[m] = cancelled(weight[m] - share * c)
            total -= share * value_at(evaluation, before * kernel.value, counter, start)
            if not isinstance(end, float):
                total += share * value_at(evaluation, after * kernel.value, counter, end - 1)
    return total, weight


def _up_to(evaluation: Evaluation, kernel: Kernel, weight: Coefficients, end: Extended) -> Quantity:
    """Σ weight(j) K(j) over 0 ≤ j < end."""
    zero = evaluation.space.constant(0)

    def as_atoms(end: Extended) -> Quantity:
        return sum((c * _atom(evaluation, kernel, m, end) for m, c in enumerate(weight) if c), zero)

    if isinstance(end, float):
        return as_atoms(end)
    anchor, offset = kernel.anchor_for(evaluation, end)
    total = as_atoms(anchor) if not isinstance(anchor, int) or anchor else zero
    for j in (anchor + i for i in range(min(offset, 0), max(offset, 0))):
        if size := polynomial_at(weight, evaluation.of_whole(j)):
            term = size * kernel.at(evaluation, j)
            total += term if offset > 0 else -term
    return total


def _atom(evaluation: Evaluation, kernel: Kernel, m: int, end: Extended) -> Quantity:
    summand = evaluation.space.indeterminate(kernel.counter) ** m * kernel.value
    possible = evaluation.signs.of(summand) | ZERO
    name = kernel.atom(evaluation, m, end, possible)
    unknowns = evaluation.opaque.unknowns_in(summand)
    define_sum(evaluation, name, lambda: summand, kernel.counter, end, unknowns)
    return evaluation.space.indeterminate(name)
