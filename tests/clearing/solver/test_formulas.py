"""The formulas that run in integers equal the plain ones, for any rates and any units."""

import sympy

from symclear.clearing.rates import Rates
from symclear.clearing.solver.formulas import ClearingChain

_, R, C, unit, money, *RATES = sympy.field(["R", "C", "unit", "money", *Rates._fields], sympy.ZZ)
PLAIN = ClearingChain(Rates(*RATES))
WHOLE = ClearingChain(Rates(*(rate * unit for rate in RATES)), unit)


def test_the_units_drop_out():
    assert (WHOLE.waits(), WHOLE.V_fu()) == (PLAIN.waits(), PLAIN.V_fu())
    assert (WHOLE.p(1), WHOLE.p(2), WHOLE.G()) == (PLAIN.p(1), PLAIN.p(2), PLAIN.G())
    assert WHOLE.F(R * money, C * money, money) == PLAIN.F(R, C)


def test_the_sum_of_F():
    assert WHOLE.F_summed(R * money, C * money, money) == PLAIN.F(R, C).tail(0)


def test_the_benefits_by_state_add_up_to_the_welfare_when_all_join():
    first, second, scale = WHOLE.scaled_benefits(R, C)
    lambda1, lambda2, _, _, q12, q21 = RATES
    flows = lambda1 * q21 / (q12 + q21), lambda2 * q12 / (q12 + q21)
    by_state = zip((first, second), flows, PLAIN.waits(), strict=True)
    assert all(benefit / scale == flow * (R - C * wait) for benefit, flow, wait in by_state)
    assert (first + second) / scale == PLAIN.F_summed(R, C).x0
