"""⌊x⌋, Γ, sin and the like: the few values that are known, and where they have any."""

from __future__ import annotations

import math
from fractions import Fraction

from symclear.numbers.surd import Surd
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.context import Context
from symclear.prover.functions.factorials import factorial
from symclear.prover.provisos import WITHIN_DOMAINS, varies
from symclear.prover.signs.rules import NONNEGATIVE, POSITIVE
from symclear.terms.term import Term
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import MayLackAValue, Undefined


def standard_value(context: Context, function: Variable, args: list[Quantity]) -> Quantity | None:
    constant = context.space.constant
    match function.name, *(arg.as_number() for arg in args):
        case "reverse", Fraction() as x, 1:
            return constant(math.floor(x))
        case "threshold", Fraction() as x, 0:
            return constant(math.ceil(x))
        case "{(•)^+}", Fraction() | Surd() as x:
            return constant(x if x > 0 else 0)
        case "Gamma", Fraction(denominator=1) as x:
            if x <= 0:
                raise Undefined("Γ has a pole there")
            return factorial(context, int(x) - 1)
    return None


def left_unknown(context: Context, function: Term, args: list[Quantity]) -> Quantity:
    """As an indeterminate. A proviso can keep a letter within a domain, but no number or index."""
    variable = function.variable
    if variable and (value := standard_value(context, variable, args)) is not None:
        return value
    if variable and variable.is_partial and args and not _is_in_domain(context, variable, args[0]):
        term = as_term(args[0], context.opaque)
        has_a_letter = varies(term) and any(x.scope is Scope.FREE for x in term.free)
        if not (has_a_letter or context.opaque.has_free_function(args[0])):
            raise MayLackAValue(f"it is not shown that {WITHIN_DOMAINS}")
        context.provisos[WITHIN_DOMAINS] = None
    return context.opaque.applied(function, args)


def _is_in_domain(context: Context, function: Variable, x: Quantity) -> bool:
    one, sign = context.space.constant(1), context.signs.by_factors
    match function.name:
        case "Gamma":
            return sign(x) == POSITIVE
        case "zeta":
            return sign(x - one) == POSITIVE
        case "mathrm:arcsin" | "mathrm:arccos":
            return sign(one - x * x) <= NONNEGATIVE
    return bool(x.as_number())  # The poles of tan and its kin are 0 or transcendental.
