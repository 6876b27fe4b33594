"""The limit of a sequence that is a quotient of exponential polynomials."""

from __future__ import annotations

import math
from collections.abc import Callable

from symclear.prover.arithmetic.polynomials import Growth, by_growth
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.arithmetic.wholes import Integer
from symclear.prover.context import Context
from symclear.prover.provisos import is_in_the_statements_terms
from symclear.prover.signs.rules import POSITIVE
from symclear.prover.sums.kernels import as_geometric
from symclear.terms.term import Term
from symclear.terms.variables import Variable
from symclear.terms.verdicts import Undecided, Undefined


def tail_of(context: Context, body: Callable[[Integer], Quantity]) -> tuple[Variable, Quantity]:
    """The form that a sequence takes in the end."""

    def attempt(k: Integer) -> Quantity | Undefined:
        try:
            return body(k)
        except Undefined as undefined:  # The first few terms need have no value.
            return undefined

    context.tails.add(counter := context.order.next_counter)
    try:
        *_, (*_, tail) = context.order.pieces(1, math.inf, attempt)
    finally:
        context.tails.remove(counter)
    if isinstance(tail, Undefined):
        raise tail
    return counter, as_geometric(context, tail, counter)


def limit_of(context: Context, tail: Quantity, counter: Variable) -> Quantity:
    if context.opaque.varying(tail, counter):
        raise Undecided("the index stands inside a square root or an unknown function")

    def outgrows(a: Growth, b: Growth) -> bool:
        x, y = context.space.bases[a[0]], context.space.bases[b[0]]
        if a[0] == b[0]:
            return a[1] > b[1]
        return context.signs.of(x - y) == context.signs.of(x + y) == POSITIVE

    if (rest := _after_decay(context, tail, counter)) is not None:
        return rest
    numerator, denominator = _leading_terms(tail, counter, outgrows)
    if 0 in context.signs.of(denominator):  # Where it vanishes, another term would lead.
        raise Undecided("the leading coefficient in the limit may be zero")
    return numerator / denominator


def _after_decay(context: Context, tail: Quantity, counter: Variable) -> Quantity | None:
    """The c of c + P(t) e⁻ᵃᵗ, where a has no known sign: a > 0 is a proviso, as in an integral."""
    if context.setting.is_point or any(counter in x.names() for x in tail.denominators):
        return None
    opaque, terms = context.opaque, dict(by_growth(tail, counter))
    constant = terms.pop((0, 0), context.space.constant(0))
    bases = [context.space.bases[at] for at in {at for at, _ in terms}]
    match [as_term(base, opaque) for base in bases]:
        case [Term("exp", (Term("neg", (written,)),))] if is_in_the_statements_terms(written):
            [name] = bases[0].names()
            signs = context.signs.of(rate := -opaque.exponents[name])
            if signs == POSITIVE or (1 in signs and context.stipulate(rate, ">")):
                return constant
    return None


def _leading_terms(
    x: Quantity, counter: Variable, outgrows: Callable[[Growth, Growth], bool]
) -> tuple[Quantity, Quantity]:
    """The limit as (numerator, denominator): the coefficients of the denominator's leading term."""
    top, bottom = by_growth(x.numerator, counter), by_growth(x.denominator, counter)
    for lead in bottom:
        if all(other == lead or outgrows(lead, other) for other in (*bottom, *top)):
            return top[lead], bottom[lead]
    raise Undecided("no term is shown to dominate in the limit")
