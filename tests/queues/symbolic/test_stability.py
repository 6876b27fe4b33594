"""Restricted parameters: the condition for stability against the drift, and the law under it."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import product

import pytest
import sympy

from symclear import InputError, Model, derive
from symclear.queues.numeric.chain import Chain
from symclear.queues.symbolic.formulas import Formulas
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.samples import stable_points
from symclear.queues.symbolic.substitution import Proofs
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
        ((r"\lambda", r"\mu", r"q_{n,n+1} = \lambda"), "2 λ < μ"),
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


def restricted(chance):
    """A random queue whose rates vanish at the ends of p's and q's ranges, or at ν = μ."""
    rates = [a + b for a in (r"\lambda", r"\mu") for b in ("", " p", "(1-p)", " q", "(1-q)")]
    rows = [
        rf"q_{{(n,{x.source})({oracle.TARGETS[x.step]},{x.target})}} = {rate}, n \ge {x.low}"
        for x in oracle.random_queue(chance, chance.randint(1, 2)).rows
        for rate in [chance.choice([*rates, r"(\mu-\nu)"])]
    ]
    text = r" \\ ".join(rows)
    ranges = [rf"0 \le {x} \le 1" for x in "pq" if f"{x}," in text or f"-{x})" in text]
    return r" \\ ".join([text, *ranges, *([r"\nu \le \mu"] if r"\nu" in text else [])])


def test_the_conditions_agree_with_the_drift_at_numbers_on_every_face():
    chance, verdicts = random.Random(0), []
    while len(verdicts) < 150:
        try:
            model = Model(restricted(chance))
            points = stable_points(model)
        except InputError:
            continue
        found = Formulas(model, Levels(model), points, points)
        Proofs(found)._find_stability()
        for _ in range(30):
            values = {
                x: Fraction(chance.choice(["0", "1", "1/3"] if x in "pq" else "139"))
                for x in model.names
            }
            with suppress(InputError):
                verdicts.append(Chain(model, values).is_stable)
                needed = (x for x in found.stability if at(x.condition, values))
                assert all(at(x.left - x.right, values) < 0 for x in needed) == verdicts[-1]
    assert 20 < sum(verdicts) < len(verdicts) - 20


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
