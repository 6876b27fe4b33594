"""Passages that look wrong, or look right, only if their prose or their custom is ignored."""

import re
from pathlib import Path

import pytest

from symclear import check

LINES = Path(__file__).with_name("left_alone.txt").read_text(encoding="utf-8").splitlines()[1:]


def checked(tmp_path, passage):
    model, text = re.fullmatch(r"(?:([a-z][\w-]*): )?(.*)", passage).groups("none")
    has_a_display = r"\[" in text or r"\begin{align" in text
    (tmp_path / "draft.tex").write_text(text if has_a_display else rf"\[ {text} \]")
    return check(tmp_path / "draft.tex", model=model)


@pytest.mark.parametrize("line", LINES)
def test_what_may_be_meant_otherwise_is_left_alone(tmp_path, line):
    wrong, passage = line.split(" | ", 1)
    report = checked(tmp_path, passage)
    assert not report.suspects if wrong == "suspect" else report[-1].verdict != wrong


@pytest.mark.parametrize(
    "passage",
    [
        r"mm1: For the M/M/1 queue, \[ E[N] = \frac{\mu}{\mu-\lambda} \]",
        r"mm1: When the queue is stable, \[ E[N] = \frac{\mu}{\mu-\lambda} \]",
        r"mm1: The mean is \[ E[N] = 2 \]",
        r"mm1: For $\lambda = 2$ and $\mu = 3$ we find \[ E[N] = 3 \]",
        r"mmc: For the M/M/c queue, \[ p(1) = \frac{\mu}{\lambda} p(0) \]",
    ],
)
def test_words_that_set_no_other_case_excuse_nothing(tmp_path, passage):
    assert checked(tmp_path, passage)[-1].verdict == "refuted"
