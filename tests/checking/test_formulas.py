import pickle
from pathlib import Path

import pytest

from symclear import InputError, check

LINES = (Path(__file__).parent / "formulas.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("line", [line for line in LINES if line and not line.startswith("#")])
def test_verdicts(line):
    verdicts, _, text = line.partition(" | ")
    formula, *let = text.split(" @@ ")
    report = check(formula=formula, let=let)
    assert [row.verdict for row in report] == verdicts.split(), [row.reason for row in report]
    for row in report:
        assert (row.witness is not None) == (row.verdict == "refuted")
        assert row.reason or row.verdict in ("proved", "refuted")


def test_a_refutation_has_both_sides_and_the_derived_formula():
    [row] = report = check(formula=r"E[S_1] = \frac{1}{\mu_1}")
    point = row.witness.point
    assert row.witness.right == 1 / point["mu1"] != row.witness.left
    assert check(formula=row.derived[0])[0].verdict == "proved"
    assert pickle.loads(pickle.dumps(report)) == report


def test_a_proof_says_what_it_took_for_granted():
    [row] = check(formula=r"\frac{\mu_1^2-\mu_2^2}{\mu_1-\mu_2} = \mu_1+\mu_2")
    assert row.reason == "provided that no denominator is zero"


@pytest.mark.parametrize("arguments", [{}, {"formula": " "}, {"formula": "1=1", "let": "K"}])
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        check(**arguments)
