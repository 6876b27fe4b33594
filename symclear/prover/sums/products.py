"""Finite products, one irreducible factor at a time. An empty or reversed one is 1."""

from __future__ import annotations

from collections.abc import Callable

from symclear.prover.arithmetic.irreducibles import factors_of
from symclear.prover.arithmetic.opaque import Binder, Kernel, Values
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.arithmetic.wholes import Extended, Integer, Whole, replaced
from symclear.prover.context import Context
from symclear.prover.functions.factorials import MAX_FACTORIAL, factorial
from symclear.prover.functions.powers import exp, raised, real_power
from symclear.prover.functions.substitution import substituted
from symclear.prover.signs.rules import ANY, POSITIVE
from symclear.prover.sums.alignment import (
    Alignment,
    aligned,
    anchor_for,
    kernel_at,
    name_for,
    new_kernel,
    value_at,
)
from symclear.prover.sums.kernels import divided
from symclear.terms.variables import Variable
from symclear.terms.verdicts import NoExactValue, Undecided

_MOST_FACTORS_ONE_BY_ONE = 100


def product_over(
    context: Context, low: Integer, high: Extended, body: Callable[[Integer], Quantity]
) -> Quantity:
    if isinstance(high, float):
        raise Undecided("a product has infinitely many factors")
    space, reduced = context.space, context.opaque.reduced
    total = space.constant(1)
    if isinstance(count := high - low + 1, int) and count <= _MOST_FACTORS_ONE_BY_ONE:
        for k in range(count):
            total = reduced(total * body(low + k))
        return total
    for piece in list(context.order.pieces(low, high, body)):
        assert not isinstance(piece.last, float)
        count, counter = piece.last + 1, piece.counter
        if isinstance(count, int) and count <= _MOST_FACTORS_ONE_BY_ONE:
            total = reduced(total * product_over(context, piece.low, piece.low + piece.last, body))
            continue
        constant, powers = factors_of(piece.result)
        total *= raised(context, space.constant(constant), count)
        # Denominators go first: the terms that a later match divides by are then on the page.
        for factor, k in sorted(powers, key=lambda power: power[1]):
            if not (value := _of_factor(context, factor, counter, count)) and k < 0:
                raise NoExactValue("a factor of the product divides by zero")
            total = reduced(total * value**k)
    return total


def _of_factor(context: Context, x: Quantity, counter: Variable, count: Integer) -> Quantity:
    space, opaque = context.space, context.opaque
    if counter not in opaque.names_within(x):
        return raised(context, x, count)
    whole = context.as_whole(x)
    if isinstance(whole, Whole) and abs(whole.parts[counter]) == 1:
        low, high = (replaced(whole, {counter: k}) for k in (0, count - 1))
        low, high = (low, high) if whole.parts[counter] > 0 else (high, low)
        if (found := _consecutive(context, low, high)) is not None:
            return found
    match list(x.terms):
        case [Monomial(((name, 1),), ())] if name in opaque.exponents:
            exponent = opaque.exponents[name]
            total = context.sum_over(
                0, count - 1, lambda k: value_at(context, exponent, counter, k)
            )
            if context.signs.of(x) == POSITIVE:
                return exp(context, total)
        case [Monomial((), ((name, index),))] if name == counter:
            base, n = space.bases[index], context.of_whole(count)
            if counter not in opaque.names_within(base) and not isinstance(count, int):
                return real_power(context, base, (n * n - n) / space.constant(2))
    return _open(context, x, counter, count)


def _consecutive(context: Context, low: Integer, high: Integer) -> Quantity | None:
    """low (low + 1) … high."""
    if high < 0:
        size = _consecutive(context, -high, -low)
        return size and size * raised(context, context.space.constant(-1), high - low + 1)
    if low <= 0:
        return context.space.constant(0)
    if isinstance(high, int) and high > MAX_FACTORIAL:
        return None
    return factorial(context, high) * factorial(context, low - 1, -1)


def _open(context: Context, x: Quantity, counter: Variable, count: Integer) -> Quantity:
    found = aligned(context, "prod", x, counter, count)
    if found is None or not _up_to(context, found.kernel, found.start):
        kernel = new_kernel(context, "prod", x, counter)
        found = Alignment(x, 0, [context.space.constant(1)], kernel, 0)
    value, skipped, [weight], kernel, start = found
    head = product_over(context, 0, skipped - 1, lambda k: value_at(context, value, counter, k))
    context.require_nonzero(before := _up_to(context, kernel, start))
    rest = _up_to(context, kernel, start + count - skipped) / before
    return head * raised(context, weight, count - skipped) * rest


def _up_to(context: Context, kernel: Kernel, end: Integer) -> Quantity:
    """Π K(j) over 0 ≤ j < end."""
    (anchor, offset), total = anchor_for(context, kernel, end), context.space.constant(1)
    if not isinstance(anchor, int) or anchor:
        total = _atom(context, kernel, anchor)
    for i in range(offset):
        total *= kernel_at(context, kernel, anchor + i)
    for i in range(offset, 0):
        total = _without(context, total, kernel_at(context, kernel, anchor + i))
    return context.opaque.reduced(total)


def _without(context: Context, product: Quantity, factor: Quantity) -> Quantity:
    if not factor:
        raise NoExactValue("a factor of the product is zero")
    return divided(context, product, factor)


def _atom(context: Context, kernel: Kernel, end: Integer) -> Quantity:
    def rebuilt(values: Values) -> Quantity:
        def factor(k: Integer) -> Quantity:
            at = {**values, kernel.counter: context.of_whole(k)}
            return substituted(context, kernel.value, at)

        last = context.whole(substituted(context, context.of_whole(end), values))
        return _without(context, product_over(context, 0, last, factor), factor(last))

    def derived(_: Variable) -> Quantity:
        raise Undecided("a product that has no formula is not differentiated")

    opaque = context.opaque
    possible = POSITIVE if context.signs.of(kernel.value) == POSITIVE else ANY
    name = name_for(context, kernel, 0, end, possible)
    binder = Binder(
        lambda: kernel.value, kernel.counter, rebuilt, derived, opaque.unknowns_in(kernel.value)
    )
    opaque.binders.setdefault(name, binder)
    return context.space.indeterminate(name)
