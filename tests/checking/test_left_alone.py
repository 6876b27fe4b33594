"""Passages that look wrong, or look right, only if the mathematics around them is misread."""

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
