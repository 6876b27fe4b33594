"""At the edges of its rules the prover may say nothing, but never what is wrong."""

from pathlib import Path

import pytest

import symclear
from symclear.notation.meaning.checker import Checker

LINES = (Path(__file__).parent / "edges.txt").read_text(encoding="utf-8").splitlines()
ROWS = [line.split(" | ", 1) for line in LINES if line and not line.startswith("#")]


@pytest.fixture(autouse=True)
def without_the_second_evaluator(monkeypatch):
    """Its veto would hide the prover's fault."""
    monkeypatch.setattr(Checker, "_crosschecked", lambda _, decision, grounds: decision)


@pytest.mark.parametrize(("truth", "formula"), ROWS)
def test_no_verdict_is_wrong(truth, formula):
    [row] = symclear.check(formula=formula, model="none")
    assert (row.verdict == "proved") == (truth == "proved") or truth == "true"
    if truth != "false":
        assert row.verdict != "refuted"
        assert "no identity" not in (row.reason or "")


@pytest.mark.parametrize(
    "formula",
    [r"2\lfloor x\rfloor = \lfloor 2x\rfloor", r"\Gamma(n+2) = n!", r"(x)^+ + (-x)^+ = x"],
)
def test_a_standard_function_s_own_values_make_a_witness(formula):
    [row] = symclear.check(formula=formula, model="none")
    assert "no identity" in row.reason
