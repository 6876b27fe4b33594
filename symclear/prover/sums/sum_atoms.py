"""Σ_{0 ≤ j < N} of a kernel, as an indeterminate that can be substituted in and differentiated."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from symclear.prover.arithmetic.opaque import Binder, Values
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.wholes import Extended, Integer
from symclear.prover.context import Context
from symclear.prover.functions.differentiation import derivative
from symclear.prover.functions.substitution import substituted
from symclear.terms.variables import Kind, Scope, Variable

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
