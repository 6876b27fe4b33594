"""Finite products, one irreducible factor at a time. An empty or reversed one is 1."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from symclear.prover.arithmetic.irreducibles import factors_of
from symclear.prover.arithmetic.opaque import Binder, Values
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.arithmetic.wholes import Integer, Whole, replaced
from symclear.prover.evaluating.exponentials import exp, real_power
from symclear.prover.evaluating.factorials import MAX_FACTORIAL, factorial
from symclear.prover.evaluating.substitution import substituted
from symclear.prover.signs.rules import ANY, POSITIVE
from symclear.prover.sums.alignment import Alignment, Kernel, aligned, new_kernel, value_at
from symclear.prover.sums.kernels import divided
from symclear.prover.sums.summation import pieces_of
from symclear.terms.term import INFINITY, Term
from symclear.terms.variables import Variable
from symclear.terms.verdicts import NoExactValue, Undecided

if TYPE_CHECKING:
    from symclear.prover.evaluating.evaluation import Evaluation, Frame

_MOST_FACTORS_ONE_BY_ONE = 100


def product_of(evaluation: Evaluation, term: Term, frame: Frame) -> Quantity:
    index, *ends, body = term.args
    if INFINITY in ends:
        raise Undecided("a product has infinitely many factors")
    low, high = (evaluation.whole(evaluation.value(end, frame)) for end in ends)

    def factor(k: Integer) -> Quantity:
        return evaluation.value(body, frame.with_index(index, evaluation.of_whole(k)))

    return _product_over(evaluation, low, high, factor)


def _product_over(
    evaluation: Evaluation, low: Integer, high: Integer, body: Callable[[Integer], Quantity]
) -> Quantity:
    space, reduced = evaluation.space, evaluation.opaque.reduced
    total = space.constant(1)
    if isinstance(count := high - low + 1, int) and count <= _MOST_FACTORS_ONE_BY_ONE:
        for k in range(count):
            total = reduced(total * body(low + k))
        return total
    for piece in pieces_of(evaluation, low, high, body):
        assert not isinstance(piece.last, float)
        count, counter = piece.last + 1, piece.counter
        if isinstance(count, int) and count <= _MOST_FACTORS_ONE_BY_ONE:
            total = reduced(
                total * _product_over(evaluation, piece.low, piece.low + piece.last, body)
            )
            continue
        constant, powers = factors_of(piece.result)
        total *= evaluation.raised(space.constant(constant), count)
        # Denominators go first: the terms that a later match divides by are then on the page.
        for factor, k in sorted(powers, key=lambda power: power[1]):
            if not (value := _of_factor(evaluation, factor, counter, count)) and k < 0:
                raise NoExactValue("a factor of the product divides by zero")
            total = reduced(total * value**k)
    return total


def _of_factor(evaluation: Evaluation, x: Quantity, counter: Variable, count: Integer) -> Quantity:
    space, opaque = evaluation.space, evaluation.opaque
    if counter not in opaque.names_within(x):
        return evaluation.raised(x, count)
    whole = evaluation.as_whole(x)
    if isinstance(whole, Whole) and abs(whole.parts[counter]) == 1:
        low, high = (replaced(whole, {counter: k}) for k in (0, count - 1))
        low, high = (low, high) if whole.parts[counter] > 0 else (high, low)
        if (found := _consecutive(evaluation, low, high)) is not None:
            return found
    match list(x.terms):
        case [Monomial(((name, 1),), ())] if name in opaque.exponents:
            exponent = opaque.exponents[name]
            total = evaluation.sum_over(
                0, count - 1, lambda k: value_at(evaluation, exponent, counter, k)
            )
            if evaluation.signs.of(x) == POSITIVE:
                return exp(evaluation, total)
        case [Monomial((), ((name, index),))] if name == counter:
            base, n = space.bases[index], evaluation.of_whole(count)
            if counter not in opaque.names_within(base) and not isinstance(count, int):
                return real_power(evaluation, base, (n * n - n) / space.constant(2))
    return _open(evaluation, x, counter, count)


def _consecutive(evaluation: Evaluation, low: Integer, high: Integer) -> Quantity | None:
    """low (low + 1) … high."""
    if high < 0:
        size = _consecutive(evaluation, -high, -low)
        return size and size * evaluation.raised(evaluation.space.constant(-1), high - low + 1)
    if low <= 0:
        return evaluation.space.constant(0)
    if isinstance(high, int) and high > MAX_FACTORIAL:
        return None
    return factorial(evaluation, high) * factorial(evaluation, low - 1, -1)


def _open(evaluation: Evaluation, x: Quantity, counter: Variable, count: Integer) -> Quantity:
    found = aligned(evaluation, "prod", x, counter, count)
    if found is None or not _up_to(evaluation, found.kernel, found.start):
        kernel = new_kernel(evaluation, "prod", x, counter)
        found = Alignment(x, 0, [evaluation.space.constant(1)], kernel, 0)
    value, skipped, [weight], kernel, start = found
    head = _product_over(
        evaluation, 0, skipped - 1, lambda k: value_at(evaluation, value, counter, k)
    )
    evaluation.require_nonzero(before := _up_to(evaluation, kernel, start))
    rest = _up_to(evaluation, kernel, start + count - skipped) / before
    return head * evaluation.raised(weight, count - skipped) * rest


def _up_to(evaluation: Evaluation, kernel: Kernel, end: Integer) -> Quantity:
    """Π K(j) over 0 ≤ j < end."""
    (anchor, offset), total = kernel.anchor_for(evaluation, end), evaluation.space.constant(1)
    if not isinstance(anchor, int) or anchor:
        total = _atom(evaluation, kernel, anchor)
    for i in range(offset):
        total *= kernel.at(evaluation, anchor + i)
    for i in range(offset, 0):
        total = _without(evaluation, total, kernel.at(evaluation, anchor + i))
    return evaluation.opaque.reduced(total)


def _without(evaluation: Evaluation, product: Quantity, factor: Quantity) -> Quantity:
    if not factor:
        raise NoExactValue("a factor of the product is zero")
    return divided(evaluation, product, factor)


def _atom(evaluation: Evaluation, kernel: Kernel, end: Integer) -> Quantity:
    def rebuilt(values: Values) -> Quantity:
        def factor(k: Integer) -> Quantity:
            at = {**values, kernel.counter: evaluation.of_whole(k)}
            return substituted(evaluation, kernel.value, at)

        last = evaluation.whole(substituted(evaluation, evaluation.of_whole(end), values))
        return _without(evaluation, _product_over(evaluation, 0, last, factor), factor(last))

    def derived(_: Variable) -> Quantity:
        raise Undecided("a product that has no formula is not differentiated")

    opaque = evaluation.opaque
    possible = POSITIVE if evaluation.signs.of(kernel.value) == POSITIVE else ANY
    name = kernel.atom(evaluation, 0, end, possible)
    binder = Binder(rebuilt, derived, lambda _: True, opaque.unknowns_in(kernel.value), False)
    opaque.binders.setdefault(name, binder)
    return evaluation.space.indeterminate(name)
