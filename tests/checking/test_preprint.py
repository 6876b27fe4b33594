"""The preprint's own source. These tests skip where it is not at hand."""

import random
import re

import pytest

from symclear import check

SECTIONS_3_AND_4 = range(240, 893)
NOT_PROVED = {598, 599, 600, 601, 602, 603, 604, 605, 744, 791}  # (4.18)-(4.25), (4.41), (4.47)
TYPOS = [
    (r"\+", "-"),
    (r"\\mu_(\{?)1", r"\\mu_\g<1>2"),
    (r"\\lambda_(\{?)2", r"\\lambda_\g<1>1"),
    (r"q_\{12\}", "q_{21}"),
    (r"z_(\{?)2", r"z_\g<1>1"),
    (r"&=&", r"&=&10^{-60}+"),
    (r"\(1-\\theta\)", r"(1-\\theta^2)"),
]


@pytest.fixture(scope="module")
def source(paper):
    return paper / "economou-manou.tex"


@pytest.fixture(scope="module")
def rows(source):
    return check(source).equations


def test_nothing_is_refuted_and_sections_3_and_4_are_proved(rows):
    assert len(rows) == 134  # (3.10) has two rows
    assert {row.verdict for row in rows} == {"proved", "definition", "skipped"}
    assert {
        r.line for r in rows if r.line in SECTIONS_3_AND_4 and r.verdict != "proved"
    } == NOT_PROVED
    assert {row.label for row in rows if row.verdict == "proved"} >= {"PropF2", "PropG1", "z12"}


def test_the_suppressed_strategy_can_be_put_back(source):
    report = check(source, let=r"p_{ao}(n,e) = p_{ao}(n,e;\lceil n_0,\theta\rceil)")
    verdicts = {
        row.label: row.verdict for row in report if row.label and row.label.startswith("bem")
    }
    assert sorted(label for label, v in verdicts.items() if v != "proved") == ["bem11", "bem12"]
    assert verdicts["bem11"] == "refuted"  # at n₀ = 0


@pytest.mark.parametrize("typo", range(len(TYPOS)))
def test_planted_typos_are_refuted_at_their_own_rows(source, rows, typo, tmp_path):
    lines, chance, planted = source.read_text().split("\n"), random.Random(typo), set()
    for row in rows:
        head, marker, label = lines[row.line - 1].partition(r"\label")
        # Only after the relation, and not among the side conditions or inside an argument list.
        formula = re.match(r".*?=.*?(?=,\\[ ;]|$)", head)
        if row.verdict != "proved" or not formula or "\\geq" in formula[0]:
            continue
        places = [m for m in re.finditer(TYPOS[typo][0], formula[0]) if m.end() > head.index("=")]
        places = [
            m for m in places if head[m.start() - 3 : m.start()] not in ("_0+", "{0}", "n_0", "(n")
        ]
        if (
            places
            and r"\cdot 0" not in head
            and not head.endswith(r"\cdot")
            and chance.random() < 0.7
        ):
            at = chance.choice(places)
            lines[row.line - 1] = (
                head[: at.start()] + at.expand(TYPOS[typo][1]) + head[at.end() :] + marker + label
            )
            planted.add(row.line)
    (tmp_path / "typos.tex").write_text("\n".join(lines))
    assert len(planted) >= 4
    assert {
        row.line for row in check(tmp_path / "typos.tex") if row.verdict == "refuted"
    } == planted
