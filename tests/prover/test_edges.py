"""At the edges of its rules the prover may say nothing, but never what is wrong."""

from pathlib import Path

import pytest

import symclear
from symclear.notation.meaning.checker import Checker
from symclear.terms.term import ONE, ZERO, Term
from symclear.terms.variables import Kind, Variable
from tests.prover.formulas import decide, eq, factorial, n, size, x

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


def standard(name, *args):
    return Term("apply", args, variable=Variable(name, Kind.OPAQUE))


@pytest.mark.parametrize(
    ("left", "same", "other"),
    [
        (standard("reverse", x + 1, ONE), standard("reverse", x, ONE) + 1, x + 1),
        (standard("threshold", x, ZERO), -standard("reverse", -x, ONE), x),
        (standard("Gamma", n + 1), factorial(n), factorial(n + 1)),
        (standard("{(•)^+}", x), (size(x) + x) / 2, x),
    ],
)
def test_a_witness_gives_a_standard_function_its_own_values(left, same, other):
    assert decide(eq(left, same)).held
    assert decide(eq(left, same)).verdict != "refuted"
    assert decide(eq(left, other)).verdict == "refuted"


@pytest.mark.parametrize("name", ["mathrm:sin", "Phi", "{(•)^-}"])
def test_where_they_are_not_known_there_is_no_witness(name):
    assert decide(eq(standard(name, x), x)).verdict == "unknown"
