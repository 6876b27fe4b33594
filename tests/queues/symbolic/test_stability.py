"""Restricted parameters: the condition for stability against the drift, and the law under it."""

from fractions import Fraction
from itertools import product

import pytest
import sympy

from symclear import Model, derive
from symclear.render.model_text import stability_text
from tests import chain_oracle as oracle
from tests.queues.symbolic.test_any_model import at, formula, is_equal


def line(up, down, *more):
    return Model(r" \\ ".join([f"q_{{n,n+1}} = {up}", f"q_{{n,n-1}} = {down}", *more]))


@pytest.mark.parametrize(
    ("rows", "text"),
    [
        ((r"\lambda", r"\mu (1-p)", "0 < p < 1"), "λ < μ (1 − p)"),
        ((r"\lambda", r"\mu (1-p)", r"0 \le p \le 1"), "λ < μ (1 − p)"),
        ((r"\lambda / (1-p)", r"\mu", "0 < p < 1"), "λ < μ (1 − p)"),
        ((r"\lambda", r"\nu - \mu", r"\mu \le \nu"), "λ < ν − μ"),
        ((r"\lambda", r"\min(n,c)(\nu - \mu)", r"\mu < \nu"), "λ < c (ν − μ)"),
        ((r"\lambda p", r"\lambda (1-p)", "0 < p < 1"), "p < 1 − p"),
        ((r"1 - a", r"1 + a", "a > -1", "a < 1"), "1 − a < 1 + a"),
        ((r"\lambda", r"\lambda + \nu q", r"0 \le q \le 1"), "λ < λ + q ν"),
        (
            (r"\lambda, n \ge 1", r"\mu", r"q_{0,1} = \lambda q", r"0 \le q \le 1"),
            "λ < μ where q ≠ 0",
        ),
        (
            (r"\lambda", r"\mu", r"q_{n,0} = \nu - \xi", r"\xi \le \nu"),
            "λ < μ where ν = ξ",
        ),
    ],
)
def test_no_sign_is_lost_and_no_edge_passed_over(rows, text):
    model = line(*rows)
    assert stability_text(model) == f"exactly if {text}"
    assert derive(model).lacking.keys() <= {"T"}


VACATIONS = r"""q_{(n,i)(n+1,i)} = \lambda, \quad i=0,1
q_{(n,1)(n-1,1)} = \mu (1-a)
q_{(n,1)(n-1,0)} = \mu a
q_{(n,0)(n,1)} = \theta
"""


@pytest.mark.parametrize("restriction", ["0 < a < 1", r"0 \le a \le 1"])
def test_bernoulli_vacations(restriction):
    derivation = derive(Model(VACATIONS + restriction))
    [stability] = derivation["stability"]
    for lam, a in product((1, 2, 3, 6), (Fraction(1, 10), Fraction(1, 2), Fraction(9, 10))):
        is_stable = lam * (Fraction(1, 6) + a / 2) < 1  # A service, and perhaps a vacation.
        assert at(stability, {"lambda": lam, "mu": 6, "theta": 2, "a": a}) == is_stable

    values = {"lambda": 1, "mu": 6, "theta": 2, "a": Fraction(1, 3)}
    rates = [(0, "up", 0, 1), (1, "up", 1, 1), (0, "stay", 1, 2)]
    rates += [(1, "down", 1, 4, 1), (1, "down", 0, 2, 1)]
    law = oracle.law(oracle.Queue([oracle.Row(*x) for x in rates]), 60)
    for n, e in product(range(3), (0, 1)):
        assert abs(sympy.N(formula(derivation, "p", e, values, n) - law[n, e], 30)) < 1e-20
    assert is_equal(sum(at(derivation[f"G{e}"], values | {"z": 1}) for e in (0, 1)), 1)
