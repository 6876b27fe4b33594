"""The second evaluator on its own: told that a claim is proved, does it agree or object?"""

from fractions import Fraction

import pytest
from flint import ctx

from symclear.crosscheck.opinions import SecondEvaluator
from symclear.terms.term import Statement, Term, number
from symclear.terms.variables import Kind, Variable
from tests.prover.formulas import *  # noqa: F403
from tests.prover.test_functions import IDENTITIES, z

# ruff: noqa: F405


def opinion(relation, *hypotheses, may_lack_a_value=False):
    statement = Statement(relation, hypotheses)
    return SecondEvaluator().on_proof(statement, may_lack_a_value=may_lack_a_value)


def floor(argument):
    return Term("apply", (argument, one), variable=Variable("reverse", Kind.OPAQUE))


@pytest.mark.parametrize("name", IDENTITIES)
def test_it_objects_to_no_identity_and_confirms_no_false_twin(name):
    left, right, wrong, *conditions = IDENTITIES[name]
    assert opinion(eq(left, right), *conditions).objection == ""
    if name != "long":  # Its twin is off by 10⁻¹², which is less than a long sum's error.
        assert not opinion(eq(left, wrong), *conditions).is_confirmed


def test_it_reaches_nearly_all_of_them():
    rows = IDENTITIES.values()
    confirmed = sum(opinion(eq(left, right), *more).is_confirmed for left, right, _, *more in rows)
    vetoed = sum(bool(opinion(eq(left, wrong), *more).objection) for left, _, wrong, *more in rows)
    assert min(confirmed, vetoed) >= 0.95 * len(rows)


FALSE = {
    "at the end of a range": (eq(Sum(k, 0, n, binomial(n, k) * (-one) ** k), 0),),
    "at a weak end": (gt(x**2, 9), ge(x, 3)),
    "where two letters meet": (gt(n, m), ge(n, m)),
    "on an equation": (eq(x * y, 2 * y**2), eq(x, 3 * y)),
    "at a far range": (eq(size(x - 1000), 1000 - x), gt(x, 500)),
    "for negative numbers": (eq(sqrt(x**2), x),),
    "on a thin set": (gt(x**4 - x + number(Fraction(4724, 10**4)), 0),),
    "near a maximum": (lt(x - x**3, number(Fraction(3849, 10**4))), gt(x, 0), lt(x, 1)),
    "at extreme rates": (lt(a / (a + b), number(Fraction(999999, 10**6))),),
    "a transform": (eq(derivative(s, 0, integral(t, 0, oo, exp(-s * t) * f(t))), 0),),
    "a double integral": (eq(integral(s, 0, oo, integral(t, s, oo, exp(-t / 2 - s / 2))), 1),),
    "a corner": (eq(derivative(t, 0, size(t)), 0),),
    "at one point": (gt(x**2 - x * y + y**2 + one / 3, x),),
    "where two rates are equal": (gt((a - b) ** 2 * exp(a), 0),),
    "a long sum": (eq(Sum(k, 1, 10**6, 1 / (k * (k + 1))), number(Fraction(999999, 10**6 + 1))),),
    "by a hair": (eq(x + one / 10**60, x),),
    "a slow series": (eq(Sum(k, 1, oo, 1 / k**2), number(Fraction(1645, 1000))),),
    "a divergent series": (eq(Sum(k, 0, oo, two**k), -1),),
    "the harmonic series": (eq(Sum(k, 1, oo, 1 / k), 1 + Sum(k, 2, oo, 1 / k)),),
    "a late start": (eq(Sum(k, 0, oo, cases(ge(k, 40), half ** (k - 40), 0)), 0),),
    "a limit with moving ends": (eq(limit(t, 0, integral(s, t, 2 * t, exp(-s) / s)), 0),),
    "a one-sided limit": (eq(limit(t, 0, size(t) / t), 1),),
    "an oscillation": (eq(lim(k, (-one) ** k), 1),),
    "an infinite limit": (eq(lim(k, log(k)), 0),),
    "a divergent integral": (eq(integral(t, 0, 1, 1 / t**2), -1),),
    "an unknown function": (eq(derivative(t, x, t * f(t)), f(x)),),
    "a floor": (eq(floor(2 * x), 2 * floor(x)),),
}


@pytest.mark.parametrize("name", FALSE)
def test_it_objects_to_a_claim_that_is_false(name):
    assert opinion(*FALSE[name]).objection


TRUE = {
    "a slow series": (eq(Sum(k, 1, oo, 1 / (k * (k + 1))), 1),),
    "an alternating series": (eq(Sum(k, 1, oo, (-one) ** k / k), -log(two)),),
    "a long sum": (eq(Sum(k, 1, 10**6, 1 / (k * (k + 1))), number(Fraction(10**6, 10**6 + 1))),),
    "a tight bound": (ge(x**2 - x * y + y**2 + one / 3, x),),
    "a ratio near 1": (eq(Sum(k, 0, oo, k * (1 - one / 10**6) ** k), 10**12 - 10**6),),
    "a double integral": (eq(integral(s, 0, oo, integral(t, s, oo, exp(-t - s))), half),),
    "a series at the edge of its disc": (eq(limit(z, 1, (1 - z) * Sum(k, 0, oo, z**k)), 1),),
    "a slow limit": (eq(lim(k, (1 + x / k) ** k), exp(x)),),
    "a singular end": (eq(integral(t, 0, 1, 1 / sqrt(t)), 2),),
    "0/0 in the middle": (eq(integral(t, -1, 1, t / t), 2),),
    "a third derivative": (
        eq(derivative(t, 0, derivative(s, t, derivative(k, s, exp(a * k)))), a**3),
    ),
    "a narrow range": (lt(x, 100), gt(x, 99), lt(x, number(Fraction(9901, 100)))),
    "a far domain": (eq(sqrt(x - 100) ** 2, x - 100),),
    "equal surds": (le(sqrt(two) ** 2, 2),),
}


@pytest.mark.parametrize("name", TRUE)
def test_it_confirms_a_claim_that_is_true(name):
    assert opinion(*TRUE[name], may_lack_a_value=True).is_confirmed


@pytest.mark.parametrize(
    "claim",
    [
        lt(1 - exp(-number(10**4)), 1),
        eq(lim(k, 1 / log(k)), 0),
        eq(Sum(k, 0, oo, (one / 10**6 - 1) ** k), 1 / (2 - one / 10**6)),
        eq(lim(k, k ** -(one / 1000)), 0),
        eq(lim(k, 1 / factorial(two**k)), 0),
    ],
)
def test_what_is_true_but_beyond_its_reach_stands_alone(claim):
    assert opinion(claim) == (False, "", ())


def test_a_point_without_a_value_needs_a_proviso():
    claim = eq(x / x, 1)
    assert opinion(claim).objection == "it divides by zero"
    assert opinion(claim, may_lack_a_value=True).is_confirmed


def test_no_proviso_excuses_a_step_that_never_has_a_value():
    claim = eq(Sum(k, 0, n, 1 / k), Sum(k, 0, n + 1, 1 / k))
    assert "no point" in opinion(claim, may_lack_a_value=True).objection


@pytest.mark.parametrize(
    ("claim", "values", "sides", "objection"),
    [
        (Statement(eq(x**2, x)), {x: 2}, (4, 2), ""),
        (Statement(eq(x**2, x)), {x: 2}, (5, 2), "a side has another value"),
        (Statement(eq(x**2, x)), {x: 1}, (1, 1), "it holds"),
        (Statement(eq(x**2, x), (gt(x, 2),)), {x: 2}, (4, 2), "the conditions do not hold"),
        (Statement(eq(a**2, a)), {a: -1}, (1, -1), "the conditions do not hold"),
        (Statement(eq(x / x, 1)), {x: 0}, (None, 1), ""),
        (Statement(eq(x / x, 1)), {x: 2}, (None, 1), "a side has another value"),
        (Statement(eq(f(x + 1), x)), {x: 2, f(3): 7}, (7, 2), ""),
        (
            Statement(eq(floor(x), 2)),
            {x: 2, floor(two): 7},
            (7, 2),
            "a side has another value",
        ),
    ],
)
def test_witnesses(claim, values, sides, objection):
    values = {unknown: number(value) for unknown, value in values.items()}
    sides = [None if side is None else number(side) for side in sides]
    found = SecondEvaluator().on_witness(claim, values, sides)
    assert (found.objection, found.is_confirmed) == (objection, not objection)


def test_the_callers_precision_is_left_as_it_was():
    before = ctx.prec
    opinion(eq(exp(x), x))
    assert ctx.prec == before
