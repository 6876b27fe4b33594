from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from symclear import InputError, Station, boundaries, solve
from symclear.clearing.solver.almost_observable import outline
from tests import oracle
from tests.strategies import probability, rates


@given(rates)
@example((4, 0, 1, 2, 1, 1))
@example((4, 2, 0, 2, 1, 1))
def test_each_printed_boundary_lands_on_its_tie(rates):
    station = Station(*rates)
    found = boundaries(station, 3)
    assert [b.ratio for b in found] == sorted(b.ratio for b in found)
    assert len(found) == 2 * 3 + 4
    for boundary, printed in zip(found, found.to_dict()["boundaries"], strict=True):
        ties = solve(station, printed["ratio"]["exact"]).ties
        assert (boundary.kind, boundary.n) in ties or (boundary.kind, None) in ties
        tie = {"upper": oracle.upper_tie, "lower": oracle.lower_tie}.get(boundary.kind)
        assert tie is None or boundary.ratio == tie(rates, boundary.n)


@given(rates)
@example((40, 20, 1, 2, 1, 1))
@example((60, 10, 2, 1, 1, 1))
def test_a_uniform_region_has_one_answer_and_the_others_have_more(rates):
    station = Station(*rates)
    for region in boundaries(station, 3).regions[:-1:2]:
        width = (region.end - region.start) / 10**40
        ends = (solve(station, r) for r in (region.start + width, region.end - width))
        first, last = (outline(end.almost_observable) for end in ends)
        assert (first == last) == region.uniform


@given(rates, st.integers(0, 3), probability)
def test_margins_are_the_nearest_boundaries(rates, n, mix):
    reward = mix * oracle.upper_tie(rates, n) + (1 - mix) * oracle.lower_tie(rates, n)
    result = solve(Station(*rates), reward)
    count = 3 + max([int(k) for k in result.almost_observable.thresholds.values()], default=0)
    listed = [b.ratio for b in boundaries(result.station, count)]
    below, above = (side and side.ratio for side in (result.margins.below, result.margins.above))
    assert below == max((r for r in listed if r < reward), default=None)
    assert above == min((r for r in listed if r > reward), default=None)


def test_at_the_limit_the_boundaries_crowd_in_from_one_side():
    margins = solve(Station(3, 2, 1, 2, 1, 1), "3/4").margins
    assert (margins.below.kind, margins.below.ratio) == ("limit", Fraction(3, 4))
    assert margins.above.ratio == Fraction(4, 5)


@pytest.mark.parametrize(("scale", "count"), [(1, -1), (1, 1001), (1, "3"), ("1e400", 100)])
def test_bad_counts_are_refused(scale, count):
    with pytest.raises(InputError, match="count"):
        boundaries(Station(scale, 2, 1, 2, 1, 1), count)
