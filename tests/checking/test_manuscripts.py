"""Small manuscripts. The first line of each says what is right."""

from pathlib import Path

import pytest

from symclear import check

FOLDER = Path(__file__).with_name("manuscripts")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("at_macros.tex", "proved"),
        ("blocks.tex", "skipped"),
        ("capital_bound.tex", "proved proved"),
        ("chain_across_displays.tex", "proved proved suspect"),
        ("conditional_density.tex", "definition skipped skipped"),
        ("expectation_as_function.tex", "definition skipped definition"),
        ("imported.tex", "proved refuted"),
        ("local_package.tex", "proved"),
        ("marked_equals.tex", "proved proved proved proved suspect"),
        ("matrix_exponential.md", "skipped skipped"),
        ("nested_over.tex", "proved"),
        ("one_argument_p.tex", "definition skipped"),
        ("one_row_loses_all.tex", "skipped refuted"),
        ("other_part.md", "skipped skipped"),
        ("other_queue.tex", "skipped definition skipped"),
        ("own_bernoulli.tex", "skipped"),
        ("own_constants.tex", "skipped"),
        ("own_duration.tex", "definition definition"),
        ("own_sets.tex", "definition"),
        ("pi.tex", "suspect"),
        ("prose.md", "refuted refuted refuted skipped"),
        ("restated_claim.tex", "definition definition"),
        ("rounded_decimal.tex", "skipped"),
        ("row_half_checked.tex", "definition definition"),
        ("second_equation.tex", "definition definition"),
        ("stale_definition.tex", "definition proved"),
        ("transpose.md", "skipped skipped skipped"),
        ("two_class_queue.tex", "definition definition"),
        ("unknown_display.tex", "proved refuted"),
    ],
)
def test_verdicts(name, expected):
    assert ["suspect" if x.suspect else x.verdict for x in check(FOLDER / name)] == expected.split()


def test_a_witness_leaves_pi_alone():
    [row] = check(FOLDER / "pi.tex")
    assert list(row.suspect.witness.point) == ["s"]
    assert row.suspect.witness.point["s"] != 1
