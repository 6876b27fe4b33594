import json
import math
import pickle
from fractions import Fraction

import pytest

from symclear import InputError, ReverseThreshold, Station, Threshold, solve

BASE = (4, 2, 1, 2, 1, 1)
CASE_B = (3, "1/2", 1, "1/2", "1/2", "1/4")
HUGE = ("4e30", "2e30", 1, 2, 1, 1)
N_L, N_U = 1871762620207140220973818318535, 3035610680620746499777009214789


def queue(rates, reward):
    return solve(Station(*rates), reward).almost_observable


@pytest.mark.parametrize(
    ("rates", "reward", "case", "kind", "thresholds"),
    [
        (BASE, "19/25", "A-II", "threshold", (4, 4, 5, 5)),
        (BASE, "94/129", "A-II", "threshold", (0, 0, 1, 2)),
        (BASE, "3/5 + sqrt(6)/15", "A-III", "always_join", (math.inf,) * 4),
        ((400, 200, 1, 2, 1, 1), "19/25", "A-II", "threshold", (190, 190, 306, 306)),
        (HUGE, "19/25", "A-II", "threshold", (N_L, N_L, N_U, N_U)),
        ((3, 2, 1, 2, 1, 1), "3/4", "A-III", "always_join", (math.inf,) * 4),
        ((3, 2, 1, 2, 1, 1), "3/4 - 1e-50", "A-II", "threshold", (195, 195, 196, 196)),
        (CASE_B, "7/5", "B-II", "reverse_threshold", (0, 0, 1, 1)),
        ((4, 2, 0, 2, 1, 1), "3/2", "A-II", "threshold", (0, 0, 1, 1)),
        ((4, 0, 1, 2, 1, 1), "4/5", "C-II", "any", ()),
    ],
)
def test_worked_values(rates, reward, case, kind, thresholds):
    result = queue(rates, reward)
    assert (f"{result.case}-{result.subcase}", result.kind) == (case, kind)
    assert tuple(result.thresholds.values()) == thresholds


def test_the_running_example():
    result = solve(Station(*BASE), "0.76")
    assert result.almost_observable.theta(4) == Fraction(355, 2366)
    assert result.almost_unobservable.critical_values == (Fraction(4, 5), Fraction(3, 5))
    assert result.almost_unobservable.decisions == ("balk", "join")
    assert result.fully_observable == result.almost_unobservable
    assert result.fully_unobservable.critical_value == Fraction(11, 15)
    expected = [Threshold(4), Threshold(4, "355/2366"), Threshold(5)]
    assert list(result.almost_observable.equilibria()) == expected


def test_ties_are_named():
    assert solve(Station(*BASE), "94/129").ties == (("upper", 1),)
    assert solve(Station(*BASE), "11/15").ties == (("lower", 0), ("fully_unobservable", None))
    assert solve(Station(*BASE), "3/5 + sqrt(6)/15").ties == (("limit", None),)
    assert solve(Station(*BASE), "3/5").ties == (("almost_unobservable", None),)


def test_only_the_ratio_of_reward_to_cost_matters():
    assert solve(Station(*BASE), "94/43", 3).almost_observable.thresholds["n_U"] == 2
    assert solve(Station(*BASE), "9 + sqrt(6)", 15).ties == (("limit", None),)


def test_welfare_in_case_b():
    result = solve(Station(*CASE_B), "7/5")
    assert list(result.almost_observable.equilibria()) == [ReverseThreshold(0, "1/3")]
    assert result.welfare.worst_equilibrium == Fraction(1, 30)
    assert result.W(ReverseThreshold(0, "2/3")) == Fraction(2, 55)
    assert result.welfare.optimal_strategies == (ReverseThreshold(0, "(sqrt(429) - 3)/30"),)
    balking = solve(Station(*CASE_B), "11/8")
    assert balking.W(ReverseThreshold(0, "1/3")) == Fraction(1, 78)
    assert balking.welfare.price_of_anarchy is None


def test_a_tie_gives_two_optima():
    welfare = solve(Station(*BASE), "94/129").welfare
    assert welfare.optimal_strategies == (Threshold(1), Threshold(2))
    assert welfare.optimum == Fraction(1, 43)


def test_everything_is_available_at_huge_thresholds():
    result = solve(Station(*HUGE), "19/25")
    mixed, n = result.almost_observable.mixed, 2 * 10**30
    theta = result.almost_observable.theta(n)
    assert (mixed.count, n in mixed, N_U in mixed) == (N_U - N_L, True, False)
    assert 0 < theta < 1
    assert result.F(n, theta) == 0
    assert result.F(n, 0) == result.F(n, 1) + result.F(n + 1, 0)
    assert result.benefit(n, Threshold(n, theta)) == 0
    assert result.H_U(N_U - 1) > 0 > result.H_U(N_U)
    assert result.H_L(N_L - 1) > 0 > result.H_L(N_L)
    assert result.W(Threshold(N_U)) > max(result.W(Threshold(N_U + k)) for k in (-1, 1))
    assert 1 < result.welfare.price_of_anarchy < 2
    assert result.margins.below.ratio < Fraction(19, 25) < result.margins.above.ratio


def test_a_tie_with_a_reward_of_ten_thousand_digits():
    tie = -solve(Station(*BASE), 0).H_U(8000)
    assert len(str(tie)) > 10_000
    assert queue(BASE, str(tie)).ties == (("upper", 8000),)
    assert queue(BASE, tie - Fraction(1, 10**12_000)).n_U == 8000
    assert queue(BASE, tie + Fraction(1, 10**12_000)).n_U_minus == 8001


def test_theta_too_long_to_print_still_has_digits():
    [first, *rest] = queue((4000, 2000, 1, 2, 1, 1), "0.76").to_dict(digits=50)["theta"]
    assert (first["n"], len(rest)) == ("1874", 9)
    huge = queue(HUGE, "0.76").to_dict(digits=50)["theta"][0]["value"]
    assert huge["exact"] is None
    assert len(huge["decimal"].partition("e")[0]) >= 49


@pytest.mark.parametrize(
    ("rates", "reward", "n0"), [(BASE, "0.76", 5), (BASE, 1, 0), ((1,) * 6, 1, 0)]
)
def test_theta_outside_the_mixed_equilibria_is_refused(rates, reward, n0):
    with pytest.raises(InputError, match="n0"):
        queue(rates, reward).theta(n0)


@pytest.mark.parametrize("rates", [BASE, CASE_B, HUGE])
def test_results_are_immutable_and_picklable(rates):
    result = solve(Station(*rates), "0.76")
    document = json.dumps(result.to_dict())
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, json.dumps(copy.to_dict())) == (result, document)
    with pytest.raises(AttributeError):
        result.almost_observable = None
    with pytest.raises(AttributeError):
        result.almost_observable.n_U = 0
