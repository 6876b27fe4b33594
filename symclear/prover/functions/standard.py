"""⌊x⌋, Γ, sin and the like at a point. A witness gives them their own values, or there is none."""

from __future__ import annotations

import math
from fractions import Fraction

from symclear.numbers.surd import Surd
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.context import Context
from symclear.prover.functions.factorials import factorial
from symclear.prover.signs.rules import POSITIVE
from symclear.terms.term import Term
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import MayLackAValue, NoExactValue, Undefined


def standard_value(context: Context, function: Variable, args: list[Quantity]) -> Quantity:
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
    raise NoExactValue("the exact value of a standard function in it is not known")


def left_unknown(context: Context, function: Term, args: list[Quantity]) -> Quantity:
    """As an indeterminate, unless an index may take it out of its domain, as in Σ Γ(k) from 0."""
    variable, x = function.variable, args[0] if args else None
    if variable and variable.is_partial and x and context.has_an_index(x):
        has_a_letter = any(name.scope is Scope.FREE for name in as_term(x, context.opaque).free)
        if not (has_a_letter or (variable.name == "Gamma" and context.signs.of(x) == POSITIVE)):
            raise MayLackAValue("a function in it may have a pole within a range")
    return context.opaque.applied(function, args)
