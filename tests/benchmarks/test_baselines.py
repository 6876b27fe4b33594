"""The baselines compute what symclear does, so the ratios compare like with like."""

from fractions import Fraction

from symclear import Model, Station, solve, stationary
from symclear.queues.model.moves import Step
from symclear.queues.model.shipped import shipped_texts
from tests.benchmarks import baselines, models


def test_the_loops_find_the_same_threshold():
    rates = (400, 200, 1, 2, 1, 1)
    n_U = solve(Station(*rates), "0.76").almost_observable.n_U
    assert baselines.n_U_by_stepping(rates, Fraction(19, 25)) == n_U
    assert baselines.n_U_in_floats(*rates, 0.76) == n_U


def test_the_nullspace_is_the_stationary_law():
    station = Station(3, 1, "1/2", 2, "1/3", "1/4")
    law = [Fraction(str(p)) for p in baselines.law_by_nullspace(station.rates, 5)]
    assert law == [p for row in stationary(station, 5) for p in row]


def test_the_threshold_limits_the_arrivals():
    for rates in shipped_texts().values():
        model = Model(models.with_threshold(rates))
        assert "K" in model.thresholds
        assert all(move.upper for move in model.moves if move.step is Step.UP)
