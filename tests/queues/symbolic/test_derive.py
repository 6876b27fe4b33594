import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings

from symclear import SymclearError, derive
from symclear.clearing.derivation.record import clearing_record
from symclear.clearing.rates import Rates
from symclear.queues.model.model import Model
from symclear.queues.symbolic.derivation import Derivation
from tests import oracle
from tests.strategies import rates_with_square_discriminant

RATES = Rates(*sympy.symbols(Rates._fields))
POINT = (3, 2, 1, 2, 1, 1)


def at(expr, rates, **more):
    values = {**dict(zip(RATES._fields, rates, strict=True)), **more}
    value = expr.xreplace({sympy.Symbol(k): sympy.Rational(str(v)) for k, v in values.items()})
    return Fraction(str(value))


@settings(max_examples=6)
@given(rates_with_square_discriminant())
def test_derived_formulas_match_the_finite_chain(rates):
    derived, theta, R = derive(), Fraction(1, 3), Fraction(2)
    mixed, lower = oracle.threshold(2, theta), oracle.reverse(theta, 4)
    values = {"n": 1, "n0": 2, "theta": theta, "R": R, "C": 1}
    expected = {
        "ES1": oracle.waits(rates)[0],
        "V_au_max": max(oracle.waits(rates)),
        "V_fu": oracle.lower_tie(rates, 0),
        "p2": oracle.stationary(rates, mixed)[1][1],
        "p_at_threshold1": oracle.stationary(rates, mixed)[2][0],
        "p_above_threshold2": oracle.stationary(rates, mixed)[3][1],
        "p_reverse_empty1": oracle.stationary(rates, lower)[0][0],
        "p_reverse2": oracle.stationary(rates, lower)[1][1],
        "H_U": R - oracle.upper_tie(rates, 1),
        "H_L": R - oracle.lower_tie(rates, 1),
        "W_threshold": oracle.welfare(rates, R, mixed),
        "W_reverse": oracle.welfare(rates, R, lower, rest_join=True),
    }
    assert {name: at(derived[name], rates, **values) for name in expected} == expected
    assert at(derived["G1"], rates, z=0) == oracle.stationary(rates, mixed)[0][0]


def test_theta_makes_a_customer_indifferent():
    reward = (oracle.upper_tie(POINT, 2) + oracle.lower_tie(POINT, 2)) / 2
    theta = at(derive()["theta"], POINT, n0=2, R=reward, C=1)
    assert oracle.mean_wait(POINT, oracle.threshold(2, theta), 2) == reward


@pytest.mark.parametrize("index", range(6))
def test_changing_a_transition_rate_changes_the_results_to_match(index):
    rows = [
        *(rf"q_{{(n,{e})(n+1,{e})}} = \lambda_{e}" for e in (1, 2)),
        *(rf"q_{{(n,{e})(0,{e})}} = \mu_{e}" for e in (1, 2)),
        *(rf"q_{{(n,{e})(n,{f})}} = q_{{{e}{f}}}" for e, f in ((1, 2), (2, 1))),
    ]
    rows[index] = rows[index].replace("= ", "= 2")
    changed = Derivation(clearing_record(Model("\n".join(rows))))
    halved = list(map(Fraction, POINT))
    halved[index] /= 2
    for name in ("z1", "A2", "AE-BD", "V_fu"):
        assert changed[name] != derive()[name]
        assert at(changed[name], halved) == at(derive()[name], POINT)


def test_results_are_in_the_rates_and_the_free_variables_alone():
    allowed = {*RATES._fields, "R", "C", "n", "n0", "theta", "z"}
    for step in derive().steps:
        if not step.has_unknowns:
            assert {symbol.name for symbol in derive()[step.name].free_symbols} <= allowed
    assert derive()["z1"].free_symbols == set(RATES)


def test_the_determinant_is_factored():
    factors = sympy.Mul.make_args(derive()["AE-BD"])
    assert RATES.mu1 - RATES.mu2 in factors
    assert RATES.lambda1 / RATES.mu1 - RATES.lambda2 / RATES.mu2 in factors


def test_it_is_a_mapping_with_suggestions():
    assert "z1" in derive()
    assert derive().get("z3") is None
    assert pickle.loads(pickle.dumps(derive()))["Delta"] == derive()["Delta"]
    with pytest.raises(SymclearError, match="did you mean Delta"):
        derive()["delta"]
