"""A claim is called proved only if it says something about the model."""

from dataclasses import replace
from itertools import islice
from types import SimpleNamespace

import pytest

from symclear import Station, latex, solve
from symclear.clearing import symbols
from symclear.clearing.claims import conclusions
from symclear.clearing.claims.audit import Audit
from symclear.clearing.claims.catalogue import CLAIMS, select
from symclear.clearing.claims.claims import as_printed
from symclear.clearing.derivation.record import clearing_record
from symclear.clearing.render.verdict_latex import errors_latex
from symclear.clearing.render.verdict_text import claim_lines
from symclear.notation.meaning.checker import Checker
from symclear.queues.model.model import Model
from symclear.queues.symbolic.steps import Record

# What the derivation gets by solving the model's equations. All else is written in terms of these.
SOLVED = """p_E1 p_E2 ES1 ES2 G1 G2 Delta z1 z2 A1 A2 B1 B2 p1 p2 p_at_threshold1 p_at_threshold2
p_above_threshold1 p_above_threshold2 p_reverse_empty1 p_reverse_empty2 p_reverse1 p_reverse2"""
FACTORS = {name: factor for factor, name in enumerate(SOLVED.split(), 2)}
DEFINING = [claim for claim in CLAIMS if claim.defines]


@pytest.fixture(scope="module")
def wrongly_solved():
    """A checker to which every solved quantity has a wrong value, and the rest follow from them."""
    add = Record.add

    def add_wrongly(record, name, left, right, *more):
        return add(record, name, left, FACTORS.get(name, 1) * right, *more)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Record, "add", add_wrongly)
        steps = clearing_record(Model.load("clearing")).steps
        assert FACTORS.keys() <= steps.keys()
        wrong = SimpleNamespace(steps=steps.values())
        patch.setattr(symbols, "clearing_derivation", lambda: wrong)
        return Checker(symbols.clearing.__wrapped__().with_parts(), strict=True)


def says_nothing_of_the_model(claim, checker):
    """Whether it is equations that hold however wrongly the model is solved, and sum no series."""
    found = [s for text in claim.formulas for s in symbols.read_statements(text, claim.conditions)]
    if any(s.relation.head != "=" for s in found) or any(r"^\infty" in f for f in claim.formulas):
        return False
    sampler = checker.prover.sampler
    for _, case in (case for statement in found for case in checker.resolve(statement).cases):
        points = islice(sampler.points(case), 12)
        if any(sampler.at(x, case.relation).satisfies(case.relation) is False for x in points):
            return False
    return True


def test_no_claim_is_proved_by_comparing_a_formula_with_itself(wrongly_solved):
    empty = {
        claim.id: claim
        for claim in CLAIMS
        if as_printed in claim.checks and says_nothing_of_the_model(claim, wrongly_solved)
    }
    # (4.43) also repeats from (4.36) that ⌈∞⌉ and ⌊0⌋ give one benefit.
    assert {claim.id for claim in DEFINING} - empty.keys() == {"4.43"}
    # Where p_ao is p or 0, it is so by its meaning, and the balance equations are the check.
    laws = {"derivation/threshold-law", "derivation/reverse-threshold-law"}
    unchecked = [
        id
        for id, claim in empty.items()
        if not claim.defines
        and not (claim.formulas[0].startswith("p_{ao}") and laws & {*claim.uses})
    ]
    assert unchecked == []


@pytest.mark.parametrize("claim", DEFINING, ids=lambda claim: claim.id)
def test_a_definition_shows_its_formula_and_a_typo_in_it_is_refuted(claim, report):
    result = report[claim.id]
    assert (result.method, result.formulas) == ("definition", claim.formulas)
    mistyped = replace(claim, uses=(), formulas=(claim.formulas[0].replace(" = ", " = 2 ", 1),))
    assert Audit([]).result(mistyped).verdict == "refuted"


def test_a_bound_that_nobody_attains_proves_no_optimum(monkeypatch):
    for name in ("attains_the_bound", "is_equilibrium"):
        monkeypatch.setattr(conclusions, name, lambda *_: False)
    [claim] = select("section-6/social-optimum-elsewhere")
    assert Audit([]).result(replace(claim, uses=())).verdict != "proved"


def test_an_omission_and_a_finding_are_not_called_false(report):
    assert [claim.id for claim in report if claim.omission] == ["figure-1/case-c-tie"]
    for id in ("figure-1/case-c-tie", "all-strategies/better-in-case-b"):
        assert "wrong: " not in repr(list(claim_lines(report[id], explain=False)))
    assert errors_latex(report).count("False:") == len(report.errors) - 1


@pytest.mark.parametrize(
    ("rates", "reward", "is_case_b"),
    [
        ((1, 11, "1/5", "1/2", "1/4", "3/2"), "3.89", True),
        ((1, 11, "1/5", "1/2", "1/4", "3/2"), "0", True),
        ((4, 2, 1, 2, 1, 1), "0.76", False),
        ((1, 1, 1, 1, 1, 1), "1", False),
    ],
)
def test_the_optimum_of_case_b_comes_with_its_class(cli, rates, reward, is_case_b):
    solution = solve(Station(*rates), reward)
    among = "thresholds_and_reverse_thresholds" if is_case_b else "all_strategies"
    assert solution.to_dict()["welfare"]["optimum_among"] == among
    flags = zip(("lambda1", "lambda2", "mu1", "mu2", "q12", "q21"), rates, strict=True)
    text = cli("solve", *(f"--{name}={rate}" for name, rate in flags), "--reward", reward).out
    for output in text, latex(solution):
        assert ("among threshold and reverse-threshold" in " ".join(output.split())) == is_case_b
