"""The formal derivative of a quantity. Whether it is the true one is for the caller to show."""

from __future__ import annotations

from symclear.prover.arithmetic.irreducibles import cancelled
from symclear.prover.arithmetic.opaque import COMPLEX_LOG, EXP, LOG
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.context import Context
from symclear.terms.term import Term
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import Undecided

_BY_ARGUMENT = "∂"


def derivative(context: Context, x: Quantity, variable: Variable) -> Quantity:
    space, opaque = x.space, context.opaque
    total = space.constant(0)
    if variable not in opaque.names_within(x):
        return total
    for name in sorted({name for monomial in x.terms for name, _ in monomial.powers}):
        if variable in opaque.names_within(inner := space.indeterminate(name)):
            terms = {
                monomial: c * space.field.constant(k)
                for monomial, c in x.terms.items()
                if (k := dict(monomial.powers).get(name))
            }
            total += Quantity(space, terms) / inner * _of_name(context, name, variable)
    for counter, index in sorted({pair for monomial in x.terms for pair in monomial.bases}):
        if slope := derivative(context, space.bases[index], variable):
            terms = {m: c for m, c in x.terms.items() if (counter, index) in m.bases}
            rate = space.indeterminate(counter) * slope / space.bases[index]
            total += Quantity(space, terms) * rate
    for denominator in x.denominators:
        total -= x.numerator * derivative(context, denominator, variable) / denominator
    below = Quantity(space, space.constant(1).terms, x.denominators)
    return opaque.reduced(cancelled(opaque.reduced(total * below)))


def _of_name(context: Context, name: Variable, variable: Variable) -> Quantity:
    space, opaque = context.space, context.opaque
    if name == variable:
        return space.constant(1)
    if binder := opaque.binders.get(name):
        return binder.derived(variable)
    function, args = opaque.atoms[name]
    itself, slopes = space.indeterminate(name), [derivative(context, x, variable) for x in args]
    if function is EXP:
        if any(opaque.function_of(inner) is COMPLEX_LOG for inner in slopes[0].names()):
            raise Undecided("an exponent varies, and its base is not shown to be positive")
        return itself * slopes[0]
    if function in (LOG, COMPLEX_LOG):
        return slopes[0] / args[0]
    if name in opaque.roots:
        return slopes[0] / (space.constant(2) * itself)
    partials = (
        opaque.applied(_partial(function, at), args) * slope
        for at, slope in enumerate(slopes)
        if slope
    )
    return sum(partials, space.constant(0))


def _partial(function: Term, at: int) -> Term:
    """The function's derivative in one argument. For a smooth one, the order does not matter."""
    variable = function.variable
    assert variable
    marks = sorted((*variable.depends_on, f"{_BY_ARGUMENT}{at}"))
    return Term("apply", variable=variable._replace(scope=Scope.PROOF, depends_on=tuple(marks)))
