import json
import os
import pickle
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symclear import SymclearError, verify
from symclear.clearing.claims import evaluator, model
from symclear.clearing.claims.audit import Audit
from symclear.clearing.claims.best_response import StrategySet
from symclear.clearing.claims.case_analysis import at_stations, sign_formula
from symclear.clearing.claims.catalogue import CLAIMS, select
from symclear.clearing.claims.claims import Claim, equation
from symclear.clearing.claims.patterns import thresholds
from symclear.clearing.claims.theorems import lists_the_equilibria
from symclear.clearing.solver import decision, formulas
from tests import oracle
from tests.strategies import probability, rates

EQUATIONS = [
    f"{s}.{k}" for s, last in ((2, 4), (3, 12), (4, 63), (5, 54)) for k in range(1, last + 1)
]
STATEMENTS = [
    f"{kind}-{number}"
    for kind, numbers in {
        "theorem": "3.1 3.2 5.1 5.2 5.3",
        "proposition": "4.1 4.2 4.3 4.4 4.5 4.6 5.1 5.2",
        "corollary": "4.1 4.2 4.3",
        "lemma": "5.1 5.2 5.3",
        "remark": "4.1 4.2",
    }.items()
    for number in numbers.split()
]
DEFINITIONS = "2.1 2.2 2.3 2.4 5.11 5.12 5.13 5.14 5.15 5.33 5.34 5.35 5.36 5.37 5.54".split()
DEFINITIONS += "3.6 3.9 3.12 4.37 4.38 4.39 4.40 4.41 4.42 4.43 4.47 4.48 4.49 4.55".split()
ERRORS = {
    "theorem-5.1/proof",
    "section-6/social-optimum-case-a",
    "section-6/social-optimum-case-b",
    "figure-1/n-l-loop",
    "figure-1/case-c",
    "figure-1/case-c-tie",
}


def witness_of(claim):
    point = {name: value.exact for name, value in claim.witness.point.items()}
    return tuple(point[name] for name in ("lambda1", "lambda2", "mu1", "mu2", "q12", "q21")), point


def test_every_claim_has_its_verdict(report):
    assert len(EQUATIONS) == 133
    assert len({claim.id for claim in report}) == len(report)
    assert {*EQUATIONS, *STATEMENTS} <= {claim.id for claim in report}
    for claim in report:
        expected = "refuted" if claim.id in ERRORS else "proved"
        assert claim.verdict == ("definition" if claim.id in DEFINITIONS else expected), claim.id
    assert {claim.correction.verdict for claim in report.errors} == {"proved"}


def test_labels_are_the_preprints(paper, report):
    pairs = {tuple(line.split("\t")) for line in (paper / "labels.tsv").read_text().splitlines()}
    labelled = [claim for claim in report if claim.label]
    assert len(labelled) > 130
    assert all((claim.label, claim.id.rpartition("-")[2]) in pairs for claim in labelled)


def test_missing_conditions_come_with_a_witness_that_they_are_needed(report):
    for id in ("4.18", "4.20", "4.22", "4.24"):
        assert report[id].assumptions == ("n₀ ≥ 1",)
        assert report[id].missing_witness.point["n0"] == 0
    for id in ("4.46", "4.59"):
        assert report[id].missing_witness.point["theta"] == 0
    assert report["proposition-4.2"].assumptions == ()
    assert "meant for n₀" in report["5.29"].remark


def test_the_witnesses_hold_in_the_finite_chain(report):
    rates, point = witness_of(report["figure-1/case-c"])
    assert not oracle.is_equilibrium(rates, point["R"], oracle.threshold(0))
    rates, point = witness_of(report["figure-1/case-c-tie"])
    assert oracle.is_equilibrium(rates, point["R"], oracle.reverse(Fraction(1, 2), 4))
    assert "gives -1" in report["figure-1/n-l-loop"].witness.note
    rates, point = witness_of(report["section-6/social-optimum-case-a"])
    assert len({oracle.welfare(rates, point["R"], oracle.threshold(n)) for n in (1, 2)}) == 1
    claim = report["section-6/social-optimum-case-b"]
    rates, point = witness_of(claim)
    joins = [oracle.reverse(Fraction(k, 3), 4) for k in (1, 2)]
    assert oracle.is_equilibrium(rates, point["R"], joins[0])
    values = [oracle.welfare(rates, point["R"], x, rest_join=True) for x in joins]
    assert values == [claim.witness.left, claim.witness.right] == [Fraction(1, 30), Fraction(2, 55)]


@given(rates, probability.filter(lambda x: 0 < x < 1), st.integers(0, 3))
def test_real_stations_keep_the_order_that_the_patterns_assume(rates, theta, n):
    def waits(n):
        mixed = oracle.threshold(n, theta)
        inside = [oracle.mean_wait(rates, mixed, k) for k in (n, n + 1)]
        return [oracle.upper_tie(rates, n), inside[0], oracle.lower_tie(rates, n), inside[1]]

    def sign(x):
        return (x > 0) - (x < 0)

    l1, l2, m1, m2, _, _ = rates
    here, after = waits(n), waits(n + 1)
    steps = [a - b for a, b in [*pairwise(here), *zip(here, after, strict=True)]]
    assert set(map(sign, steps)) == {sign((m1 - m2) * (l1 / m1 - l2 / m2))}


@pytest.mark.parametrize("shift", [(0, -1, 0, 0), (1, 0, 0, 0), (0, 0, -1, 0), (0, 0, 0, 1)])
def test_a_theorem_that_is_off_by_one_is_refuted(shift):
    def answer(signs):
        n_L, n_L_plus, n_U_minus, n_U = thresholds(signs, -1)
        a, b, c, d = (
            x + k for x, k in zip((n_L, n_U, n_L_plus, n_U_minus - 1), shift, strict=True)
        )
        return StrategySet((a, b), (c, d))

    [branch] = select("figure-1/case-a-ii")
    claim = replace(branch, id="mutant", uses=(), checks=(lists_the_equilibria(answer),))
    assert Audit([]).result(claim).verdict == "refuted"


def test_patterns_do_not_confuse_two_thetas():
    text = r"n = n_0 \text{ if } F(n,\theta(n)) = 0 \text{ if } F(n_0,\theta(n_0)) = 0"
    assert Audit([]).result(replace(sign_formula("x", None, text), uses=())).verdict == "unknown"


def test_a_wrong_table_is_refuted():
    claim = Claim("mutant", checks=(model.table("Table", [1], {0: ("0",), 1: ("1",), 2: ("1",)}),))
    assert Audit([]).result(claim).verdict == "refuted"


def test_a_fault_in_the_evaluators_formulas_is_refuted(monkeypatch):
    monkeypatch.setattr(formulas, "indifference", lambda tau, f, g: 1 - f / (tau * f + g))
    assert verify("evaluator/theta").claims[0].verdict == "refuted"


def test_a_fault_in_the_evaluators_handling_of_ties_is_refuted(monkeypatch):
    def blind_to_ties(indicator, at_zero, at_infinity, crossing):
        return decision.decide(indicator, at_zero, at_infinity, lambda x: (crossing(x)[0], False))

    monkeypatch.setattr(evaluator, "decide", blind_to_ties)
    [claim] = select("evaluator/equilibria")
    assert Audit([]).result(replace(claim, uses=())).verdict == "refuted"


def test_a_verdict_is_never_better_than_those_it_rests_on():
    false = equation("false", None, "z_1 = z_2")
    tested = Claim("tested", checks=(at_stations("nothing fails", lambda _: None),))
    claims = [
        false,
        tested,
        *(equation(f"on {x}", None, "1 = 1", uses=(x,)) for x in ("false", "tested")),
    ]
    audit = Audit(claims)
    assert [audit.result(c).verdict for c in claims] == ["refuted", "tested", "unknown", "tested"]


@pytest.mark.parametrize("name", ["4.8", "z12", "(4.8)", "eq. 4.8"])
def test_a_claim_is_found_by_number_or_label(name):
    assert [claim.id for claim in select(name)] == ["4.8"]


def test_groups_and_suggestions():
    assert len(select("Figure 1")) == sum(c.id.startswith("figure-1/") for c in CLAIMS) > 10
    assert select("Thm 5.1")[0].id == "theorem-5.1"
    with pytest.raises(SymclearError, match="did you mean theorem-5"):
        verify("theorem-5.4")


def test_reports_are_picklable(report):
    assert pickle.loads(pickle.dumps(report)) == report


@pytest.mark.parametrize(("ground", "seed"), [("python", "1"), ("flint", "2")])
def test_results_are_the_same_under_either_ground_type_and_any_hash_seed(report, ground, seed):
    code = (
        "import json, symclear, sympy.external.gmpy as g; r = symclear.verify();"
        "print(json.dumps([g.GROUND_TYPES, r.to_dict(), [c.certificates for c in r]]))"
    )
    environment = os.environ | {"SYMPY_GROUND_TYPES": ground, "PYTHONHASHSEED": seed}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment)
    assert json.loads(output) == [ground, report.to_dict(), [list(c.certificates) for c in report]]
