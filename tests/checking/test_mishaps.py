"""A veto or an internal error costs its own step, and no more."""

from dataclasses import replace
from importlib import import_module

import pytest

from symclear import check
from symclear.notation.meaning.checker import Checker, Decision
from symclear.prover.proving.prover import Outcome
from symclear.render.check_text import row_lines
from symclear.terms.verdicts import Verdict

ROWS = r"\[ K = 2a \] \[ K + K = 4a \] \[ 2 + 3 = 6 \] \[ (a-b)^2 = a^2 + 2ab + b^2 \]"


def with_decisions_changed(monkeypatch, change):
    decide = Checker.decide
    monkeypatch.setattr(Checker, "decide", lambda *args, **named: change(decide(*args, **named)))
    return check(formula=ROWS, model="none")


def test_a_veto_leaves_no_verdict_no_suspect_and_no_repair(monkeypatch):
    veto = Decision(Outcome(Verdict.UNKNOWN, "they disagree"), is_vetoed=True)
    _, *rows = with_decisions_changed(
        monkeypatch, lambda x: x if x.verdict is Verdict.UNKNOWN else veto
    )
    found = {(x.verdict, x.reason, x.suspect, x.repair, x.steps[0].crosschecked) for x in rows}
    assert found == {("unknown", "they disagree", None, None, False)}


@pytest.mark.parametrize(
    ("confirmed", "counts"),
    [(True, "3 steps crosschecked, 0 standing alone"), (False, "0 steps crosschecked, 3 standing")],
)
def test_the_report_has_the_second_evaluators_word(monkeypatch, confirmed, counts):
    report = with_decisions_changed(monkeypatch, lambda x: replace(x, crosschecked=confirmed))
    _, proved, refuted, slip = report.to_dict()["equations"]
    words = [row["steps"][0]["crosschecked"] for row in (proved, refuted, slip)]
    words += [refuted["repair_crosschecked"], slip["suspect"]["crosschecked"]]
    assert {*words, slip["suspect"]["repair_crosschecked"]} == {confirmed}
    _, *lines, summary = row_lines(report)
    assert counts in summary.text
    assert {"standing alone" in line.text for line in lines} == {not confirmed}


@pytest.mark.parametrize(("error", "verdict"), [(KeyError, "unknown"), (RecursionError, "skipped")])
@pytest.mark.parametrize(
    "place",
    [
        "symclear.notation.reading.rows.words",
        "symclear.checking.reader.assertions",
        "symclear.checking.hypotheses.assertions",
        "symclear.checking.rows.judge",
    ],
)
def test_an_error_costs_one_row(monkeypatch, place, error, verdict):
    module, _, name = place.rpartition(".")
    sound = getattr(import_module(module), name)

    def faulty(first, *others):
        if "77" in repr(getattr(first, "relation", first)):
            raise error("planted")
        return sound(first, *others)

    monkeypatch.setattr(place, faulty)
    text = r"With $77 = y$, \begin{align} 1 + 1 &= 2 \\ 2x &= 77 \\ 2 + 3 &= 6 \end{align}"
    before, hit, after = check(formula=text, model="none")
    assert (before.verdict, after.verdict) == ("proved", "refuted")
    assert hit.verdict == ("skipped" if "hypotheses" in place else verdict)


def test_a_repair_has_its_provisos():
    [row] = report = check(formula=r"\sum_{k=0}^\infty x^k = \frac{1}{1+x}", model="none")
    assert "|x| < 1" in row.suspect.repair_provisos
    assert "|x| < 1" in next(row_lines(report)).text
