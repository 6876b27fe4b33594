"""Sums and products that have no formula, as indeterminates.

A summand or a factor is recognised as one that was met before, shifted or run backwards.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from symclear.prover.arithmetic.irreducibles import cancelled, factors_of, new_poles
from symclear.prover.arithmetic.opaque import Binder, Kernel, Values
from symclear.prover.arithmetic.polynomials import Coefficients, coefficients
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Extended, Integer, Order, Whole
from symclear.prover.context import Context
from symclear.prover.functions.differentiation import derivative
from symclear.prover.functions.factorials import MAX_SHIFT, common_shift
from symclear.prover.functions.substitution import substituted
from symclear.prover.signs.rules import Signs
from symclear.prover.sums.kernels import as_geometric
from symclear.terms.term import Term
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import NoExactValue

INDEX = Variable("index", Kind.WHOLE, Scope.PROOF, -1)
"""For a kernel that is not a summand as it stands."""


def define_sum(
    context: Context,
    name: Variable,
    kernel: Callable[[], Quantity],
    counter: Variable,
    end: Extended,
    unknowns: frozenset[Variable],
) -> None:
    """The kernel is in terms of `counter`. It is only built if it is needed."""
    opaque, kernel = context.opaque, cache(kernel)

    def term(k: Integer, values: Values) -> Quantity:
        return substituted(context, kernel(), {**values, counter: context.of_whole(k)})

    def below(end: Extended, summand: Callable[[Integer], Quantity]) -> Quantity:
        # With one term more the sum is not empty, so the case need not be split on that.
        total = context.sum_over(0, end, summand)
        return total if isinstance(end, float) else total - summand(end)

    def rebuilt(values: Values) -> Quantity:
        moved = end
        if not isinstance(end, float):
            moved = context.whole(substituted(context, context.of_whole(end), values))
        return below(moved, lambda k: term(k, values))

    def derived(variable: Variable) -> Quantity:
        return below(end, lambda k: derivative(context, term(k, {}), variable))

    binder = Binder(kernel, counter, rebuilt, derived, unknowns, isinstance(end, float))
    opaque.binders.setdefault(name, binder)


def anchor_for(context: Context, kernel: Kernel, end: Integer) -> tuple[Integer, int]:
    """The end nearby at which all its sums or products are cut, and the way back from it."""
    if isinstance(end, Whole):
        offset = common_shift(context.order, end)
        return end - offset, offset
    for known in (0, *kernel.long_ends):
        if abs(end - known) <= MAX_SHIFT:
            return known, end - known
    kernel.long_ends.append(end)
    return end, 0


def name_for(context: Context, kernel: Kernel, power: int, end: Extended, signs: Signs) -> Variable:
    """The name for jᵖᵒʷᵉʳ times the kernel, taken over j < end."""
    opaque, space = context.opaque, context.space
    args = [
        space.constant(power),
        *map(space.indeterminate, opaque.letters(kernel.value, kernel.counter)),
    ]
    args += [] if isinstance(end, float) else [context.of_whole(end)]
    function = Variable(kernel.head, Kind.OPAQUE, Scope.PROOF, kernel.serial)
    return opaque.function(Term("apply", variable=function), args, signs)


class Alignment(NamedTuple):
    """value(skipped + k) = weight(k) · kernel(start + k), to the end of the range."""

    value: Quantity
    skipped: Integer
    weight: Coefficients
    kernel: Kernel
    start: Integer


def value_at(context: Context, x: Quantity, counter: Variable, k: Integer) -> Quantity:
    return substituted(context, x, {counter: context.of_whole(k)})


def kernel_at(context: Context, kernel: Kernel, k: Integer) -> Quantity:
    return value_at(context, kernel.value, kernel.counter, k)


def new_kernel(context: Context, head: str, x: Quantity, counter: Variable) -> Kernel:
    kernels = context.opaque.kernels
    kernels.append(Kernel(head, len(kernels), x, counter, []))
    return kernels[-1]


def backwards(context: Context, x: Quantity, counter: Variable, count: Extended) -> Quantity | None:
    """x(count − 1 − k), if that takes nothing for granted."""
    if isinstance(count, float):
        return None
    before = dict(context.provisos)
    found = throughout(context, count, lambda k: [value_at(context, x, counter, count - 1 - k)])
    if found is None or context.provisos != before:
        context.roll_back(before)
        return None
    return found[0]


def aligned(
    context: Context, head: str, x: Quantity, counter: Variable, count: Extended
) -> Alignment | None:
    """For x over 0 ≤ counter < count. The weight in a product is a number."""
    known = [
        kernel
        for kernel in context.opaque.kernels
        if kernel.head == head and _may_match(context, kernel, x, counter)
    ]
    if not known:
        return None
    options = [
        (kernel, value, shift)
        for value in filter(None, (x, backwards(context, x, counter, count)))
        for kernel in known
        if len({_base(kernel.value, kernel.counter), _base(value, counter)} - {None}) < 2
        for shift in _shifts(context, kernel, value, counter)
        if _needs_no_split(context.order, shift, count)
    ]
    # A symbolic shift goes last: it may pass over a pole of the kernel.
    for kernel, value, shift in sorted(options, key=lambda option: isinstance(option[2], Whole)):
        before = dict(context.provisos)
        if found := _with_shift(context, kernel, value, counter, count, shift):
            return found
        context.roll_back(before)
    return None


def _base(x: Quantity, counter: Variable) -> int | None:
    """The index of b, if x is bᵏ times what has no power of k. A shift keeps it."""
    first, *others = {dict(monomial.bases).get(counter, 0) for monomial in x.terms} or {0}
    is_plain = not others and not any(y.bases() for y in x.denominators)
    return first if is_plain and counter not in x.space.bases[first].names() else None


def _needs_no_split(order: Order, shift: Integer, count: Extended) -> bool:
    """A split on a symbolic shift would give another such shift, and so on without end."""

    def is_positive(x: Extended) -> bool:
        return isinstance(x, float) or (order.least(x) or 0) > 0

    if isinstance(shift, int) or is_positive(shift + 1):
        return True
    return is_positive(-shift) and is_positive(count + shift)


def _may_match(context: Context, kernel: Kernel, x: Quantity, counter: Variable) -> bool:
    opaque = context.opaque

    def functions(y: Quantity, index: Variable) -> set[Term | None]:
        varying = opaque.varying(y, index)
        return {None if name in opaque.binders else opaque.function_of(name) for name in varying}

    # The counters of sums are used again, so one that has ended may now mean something else.
    others = opaque.names_within(kernel.value) - {kernel.counter}
    is_stale = any(
        name == counter._replace(serial=name.serial) and name not in context.order.bound
        for name in others
    )
    return not is_stale and functions(kernel.value, kernel.counter) == functions(x, counter)


def _shifts(context: Context, kernel: Kernel, x: Quantity, counter: Variable) -> list[Integer]:
    theirs = list(_centres(context, kernel.value, kernel.counter))
    gaps = [x.space.constant(0)]
    for gap in (cancelled(a - b) for a in _centres(context, x, counter) for b in theirs):
        if counter not in gap.names() and all(gap - other for other in gaps):
            gaps.append(gap)
    return [shift for gap in gaps if (shift := context.as_whole(gap)) is not None]


def _centres(context: Context, x: Quantity, counter: Variable) -> Iterator[Quantity]:
    """For each polynomial a (k + c)ⁿ + O(kⁿ⁻²) within x, its c. A shift adds to them all."""
    space, opaque = context.space, context.opaque
    inner = [arg for name in opaque.varying(x, counter) for arg in opaque.atoms[name].args]
    for factor, _ in factors_of(x).powers:
        polynomial = coefficients(opaque, factor, counter) or []
        if (degree := len(polynomial) - 1) > 0:
            yield polynomial[-2] / (polynomial[-1] * space.constant(degree))
    for part in (*inner, *x.bases()):
        if counter in opaque.names_within(part):
            yield from _centres(context, part, counter)


def _with_shift(
    context: Context,
    kernel: Kernel,
    x: Quantity,
    counter: Variable,
    count: Extended,
    shift: Integer,
) -> Alignment | None:
    skipped, start = (0, shift) if shift >= 0 else (-shift, 0)

    def weight_and_poles(k: Integer) -> list[Quantity]:
        ours = value_at(context, x, counter, k + skipped)
        theirs = kernel_at(context, kernel, k + start)
        signs = map(context.signs.by_factors, new_poles(theirs, ours))
        if not theirs or any(0 in possible for possible in signs):
            raise NoExactValue("the kernel may have no value there")
        ratio = cancelled(context.opaque.reduced(cancelled(ours / theirs)))
        return [ratio, *new_poles(ratio, ours)]

    if (found := throughout(context, count - skipped, weight_and_poles)) is None:
        return None
    ratio, *poles = found
    weight = coefficients(context.opaque, ratio, counter)
    if weight is None or (kernel.head == "prod" and ratio.as_number() is None):
        return None
    for pole in poles:
        context.require_nonzero(pole)
    return Alignment(x, skipped, weight, kernel, start)


def throughout(
    context: Context, count: Extended, f: Callable[[Integer], list[Quantity]]
) -> list[Quantity] | None:
    """f(k), if it has one form for all 0 ≤ k < count."""
    try:
        pieces = list(context.order.pieces(0, count - 1, f))
    except NoExactValue:
        return None
    if len(pieces) != 1 or (isinstance(count, int) and count == 1):
        return None
    return [as_geometric(context, x, pieces[0].counter) for x in pieces[0].result]
