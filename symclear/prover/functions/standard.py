"""⌊x⌋, Γ, sin and the like at a point. A witness gives them their own values, or there is none."""

from __future__ import annotations

import math
from fractions import Fraction

from symclear.numbers.surd import Surd
from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.context import Context
from symclear.prover.functions.factorials import factorial
from symclear.terms.variables import Variable
from symclear.terms.verdicts import NoExactValue, Undefined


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
