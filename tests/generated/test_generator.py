"""The evaluator gives known values, and the judge notices each kind of wrong verdict."""

from fractions import Fraction
from random import Random
from types import SimpleNamespace

import pytest
from flint import fmpq

import symclear
from tests import oracle
from tests.generated import clearing
from tests.generated.analysis import NoValue, Unsure
from tests.generated.casting import Cast
from tests.generated.evaluator import precision
from tests.generated.judging import Run, WrongWitness, witness_confirmed
from tests.generated.pairs import FalseRule, pair, pair_of
from tests.generated.rules import rule_of


def row_of(text, model="none"):
    rule = rule_of(text)
    return Cast(rule, model, Random(0)).row(rule.claim, rule.conditions, rule.definitions)


def holds(text):
    row = row_of(text)
    with precision():
        return row.at({}).holds(row.claim, {})


@pytest.mark.parametrize(
    "text",
    [
        "sum(k, 0, oo, k^2/2^k) = 6",
        "sum(k, 0, oo, min(k, 5)*(-1/2)^k) = -11/48",
        "sum(k, 2, oo, 1/(k^2 - 1)) = 3/4",
        "sum(k, 0, oo, 1/factorial(2*k)) = (exp(1) + exp(-1))/2",
        "limit(x, oo, abs(3 - 2*x)/(x + 1)) = 2",
        "limit(x, 0, log(1 + 3*x)/x) = 3",
        "integral(x, 0, oo, x^3*exp(-2*x)) = 3/8",
        "prime(f, 2) = -1/4 | given f(x) = 1/x",
    ],
)
def test_known_values(text):
    assert holds(text)
    assert not holds(text.replace(" = ", " + 1/10^9 = ", 1))


@pytest.mark.parametrize(
    "side",
    ["sum(k, 0, oo, 2^k)", "sum(k, 1, oo, 1/k)", "limit(n, oo, (-1)^n)", "limit(x, 0, abs(x)/x)"],
)
def test_what_diverges_has_no_value(side):
    with pytest.raises((NoValue, Unsure)):
        holds(f"{side} = 0")


def test_the_model_agrees_with_the_finite_chain():
    rates = (4, 3, 2, 7, 5, 11)
    parameter = dict(zip(clearing.RATES, map(fmpq, rates), strict=True)).get
    law = oracle.stationary(rates, oracle.threshold(4))
    for e in clearing.STATES:
        assert str(clearing.symbol("ES", [e], parameter)) == str(oracle.waits(rates)[e - 1])
        for n in range(4):
            assert str(clearing.symbol("p", [n, e], parameter)) == str(law[n][e - 1])


def test_a_false_rule_is_noticed():
    with pytest.raises(FalseRule, match="fails at"):
        pair_of("", "algebra", rule_of("(x + y)^2 = x^2 + y^2"), Random(0))


@pytest.mark.parametrize(
    ("verdict", "faults"),
    [
        ("proved", [None, "a false row is proved"]),
        ("refuted", ["a true row is refuted", None]),
        ("skipped", [None, None]),
        (None, ["the row has no entry"] * 2),
    ],
)
def test_a_checker_with_one_answer(monkeypatch, verdict, faults):
    def check(path):
        lines = range(len(path.read_text().splitlines())) if verdict else []
        return [SimpleNamespace(line=n, verdict=verdict, reason="", witness=None) for n in lines]

    monkeypatch.setattr(symclear, "check", check)
    assert [outcome.fault for outcome, _ in Run().outcomes([pair(0, "algebra", 0)])] == faults


def test_witnesses_are_checked():
    row = row_of("R*R = 2*R | if R > 1", "clearing")

    def confirmed(*numbers):
        reward, left, right = (SimpleNamespace(exact=Fraction(x)) for x in numbers)
        return witness_confirmed(row, SimpleNamespace(point={"R": reward}, left=left, right=right))

    assert confirmed(3, 9, 6)
    for numbers, fault in ((1, 1, 2), "condition"), ((2, 4, 4), "holds"), ((3, 9, 5), "misstates"):
        with pytest.raises(WrongWitness, match=fault):
            confirmed(*numbers)
