"""A short seeded run on random manuscripts. `python -m tests.generated` is the long one."""

import pytest

from tests.generated.judging import Run
from tests.generated.pairs import pairs
from tests.generated.rules import FAMILIES

SEED = 0
PAIRS_PER_RULE = 2

# The least percentage of true rows that are proved, and of false rows in the clearing model that
# are refuted. Without these, a checker that skipped every row would pass.
FLOORS = {
    "algebra": (90, 60),
    "definitions": (85, 25),
    "scopes": (90, 40),
    "sums": (85, 80),
    "series": (70, 50),
    "limits": (80, 60),
    "ranges": (70, 20),
    "conditions": (65, 20),
    "opaque": (90, 0),
    "model": (85, 75),
    "model-scopes": (70, 65),
    "exp-log": (75, 55),
    "factorials": (90, 60),
    "binomials": (90, 75),
    "products": (90, 65),
    "exponential-series": (90, 75),
    "binomial-series": (90, 75),
    "telescoping": (90, 75),
    "dots": (75, 55),
    "any-bound": (80, 0),
    "derivatives": (90, 50),
    "finite-limits": (90, 65),
    "integrals": (65, 65),
    "cases": (75, 40),
    "decimals": (70, 65),
    "model-inequalities": (90, 60),
    "inequalities": (90, 20),
    "square-roots": (70, 25),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_no_verdict_is_wrong_and_enough_are_given(family):
    run, cases = Run(), pairs(PAIRS_PER_RULE * len(FAMILIES[family].rules), SEED, [family])
    reports = [report for _, report in run.outcomes(cases) if report]
    assert not reports, "\n".join(reports)
    counts, (proved, refuted) = run.counts[family], FLOORS[family]
    assert 100 * counts["true proved"] >= proved * counts["pairs"]
    assert 100 * counts["refuted"] >= refuted * counts["false model rows"]
