import math
from fractions import Fraction

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

from symclear import InputError, LimitError, ReverseThreshold, Station, Threshold, solve, stationary
from symclear.clearing.solver import recurrences
from tests import oracle
from tests.strategies import probability, rate, rates, rates_with_square_discriminant

HAIR = Fraction(1, 10**300)
LEVELS = 7

with_a_zero = st.builds(
    lambda r, at: (*r[:at], Fraction(0), *r[at + 1 :]), rates, st.integers(0, 3)
)
any_rates = rates | rates_with_square_discriminant() | with_a_zero
sides = st.sampled_from([-HAIR, 0, HAIR])
ties = st.sampled_from([oracle.upper_tie, oracle.lower_tie])


def assert_finds_the_equilibria(rates, reward):
    result = solve(Station(*rates), reward).almost_observable
    if result.case == "B":
        pure = {"always_balk": [0]}.get(result.kind, [])
    else:
        pure = [n for n in range(LEVELS) if n in result.pure]
    found = [n for n in range(LEVELS) if oracle.is_equilibrium(rates, reward, oracle.threshold(n))]
    assert pure == found
    if result.kind == "always_join":
        assert oracle.is_equilibrium(rates, reward, oracle.reverse(1, LEVELS))
    for n in range(LEVELS):
        # A mixed equilibrium needs indifference between the two ends.
        between = oracle.upper_tie(rates, n) < reward < oracle.lower_tie(rates, n)
        if result.case == "A":
            assert (result.mixed is not None and n in result.mixed) == between
        if between:
            assert oracle.is_equilibrium(rates, reward, oracle.threshold(n, result.theta(n).exact))
    if result.case == "B":
        mixes = oracle.lower_tie(rates, 0) < reward < oracle.upper_tie(rates, 0)
        assert (result.kind == "reverse_threshold") == mixes
        if mixes:
            assert oracle.is_equilibrium(
                rates, reward, oracle.reverse(result.theta(0).exact, LEVELS)
            )
    return result


@given(any_rates, ties, st.integers(0, 4), sides)
@example((4, 2, 1, 2, 1, 1), oracle.upper_tie, 1, 0)
@example((3, 3, Fraction(1, 2), 3, 1, 1), oracle.lower_tie, 0, -HAIR)
@example((7, 1, 3, 2, 5, 4), oracle.upper_tie, 0, 0)
@example((7, 1, 3, 2, 5, 4), oracle.upper_tie, 0, -HAIR)
@example((7, 1, 3, 2, 5, 4), oracle.lower_tie, 0, 0)
@example((7, 1, 3, 2, 5, 4), oracle.lower_tie, 0, HAIR)
@example((2, 6, 1, 3, 5, 4), oracle.upper_tie, 2, 0)
def test_equilibria_at_and_beside_ties(rates, tie, n, side):
    result = assert_finds_the_equilibria(rates, tie(rates, n) + side)
    kind = "upper" if tie is oracle.upper_tie else "lower"
    assert ((kind, None if result.case == "C" else n) in result.ties) == (side == 0)


@given(any_rates, ties, st.integers(0, 4), sides)
def test_the_logarithmic_search_agrees_with_stepping(rates, tie, n, side):
    station, reward = Station(*rates), tie(rates, n) + side
    stepped = solve(station, reward).almost_observable.thresholds
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recurrences, "_STEPS_TRIED_FIRST", 1)
        patch.setattr(recurrences, "_MOST_EXTRA_STEPS", 0)
        assert solve(station, reward).almost_observable.thresholds == stepped


@given(st.integers(0, 10**6), st.integers(-5, 10**7))
def test_a_wrong_guess_costs_only_time(answer, guess):
    assert recurrences.first_true(lambda n: n >= answer, guess) == answer


@given(rates | rates_with_square_discriminant(), sides)
def test_the_limit_is_a_tie_to_the_last_digit(rates, side):
    station = Station(*rates)
    limit = -solve(station, 0).H_U(math.inf)
    result = solve(station, limit + side).almost_observable
    assume(result.case != "C")
    towards_start = side < 0 if result.case == "A" else side > 0
    assert result.subcase == ("II" if towards_start else "III")
    assert (("limit", None) in result.ties) == (side == 0)
    # The oracle's ties approach it from the side that the case says.
    near, nearer = (limit - oracle.upper_tie(rates, n) for n in (3, 6))
    assert 0 < nearer / near < 1
    if towards_start:
        n = list(result.thresholds.values())[3]
        solution = solve(station, limit + side)
        assert solution.F(n - 1, 1).sign() * solution.F(n, 1).sign() == -1


@given(rates_with_square_discriminant())
def test_the_square_discriminants_are_square(rates):
    assert isinstance(solve(Station(*rates), 0).H_U(math.inf).exact, Fraction)


@given(any_rates, st.integers(0, 3), sides)
def test_swapping_the_states_changes_nothing(rates, n, side):
    l1, l2, m1, m2, q12, q21 = rates
    reward = oracle.upper_tie(rates, n) + side
    one, other = solve(Station(*rates), reward), solve(Station(l2, l1, m2, m1, q21, q12), reward)
    assert one.almost_observable.to_dict() == other.almost_observable.to_dict()
    assert one.almost_unobservable.decisions == other.almost_unobservable.decisions[::-1]
    assert one.welfare == other.welfare


@given(any_rates, rate, st.integers(0, 3), probability, st.booleans())
def test_laws_benefits_and_welfare(rates, reward, n0, theta, is_threshold):
    result = solve(Station(*rates), reward)
    strategy = Threshold(n0, theta) if is_threshold else ReverseThreshold(0, theta)
    joins = oracle.threshold(n0, theta) if is_threshold else oracle.reverse(theta, 5)
    for n in range(len(joins)):
        assert [result.p(n, e, strategy) for e in (1, 2)] == oracle.stationary(rates, joins)[n]
        if (wait := oracle.mean_wait(rates, joins, n)) is None:
            with pytest.raises(InputError, match="nobody sees"):
                result.benefit(n, strategy)
        else:
            assert result.benefit(n, strategy) == reward - wait
    assert result.W(strategy) == oracle.welfare(rates, reward, joins, rest_join=not is_threshold)


@given(any_rates, rate, st.integers(2, 60), probability)
def test_unevaluated_powers_agree_with_exact_terms(rates, reward, n, theta):
    result = solve(Station(*rates), reward)
    exact = result.F(n, theta), result.G(n, theta), result.p(n, 2)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recurrences, "MAX_EXACT_BITS", 0)
        lazy = result.F(n, theta), result.G(n, theta), result.p(n, 2)
    assert lazy == exact
    assert [x.decimal(25) for x in lazy] == [x.decimal(25) for x in exact]


@given(any_rates, st.integers(0, 2), probability)
def test_no_strategy_beats_the_optimum_and_equilibria_lie_between_worst_and_best(rates, n, mix):
    reward = mix * oracle.upper_tie(rates, n) + (1 - mix) * oracle.lower_tie(rates, n + 1)
    result = solve(Station(*rates), reward)
    welfare, grid = result.welfare, [Fraction(k, 5) for k in range(6)]
    rivals = [(oracle.threshold(k, theta), False) for k in range(4) for theta in grid[:-1:2]]
    rivals += [(oracle.reverse(theta, 4), True) for theta in grid]
    for joins, rest_join in rivals:
        value = oracle.welfare(rates, reward, joins, rest_join)
        assert value <= welfare.optimum <= welfare.fully_observable
        if not rest_join and oracle.is_equilibrium(rates, reward, joins):
            assert welfare.worst_equilibrium <= value <= welfare.best_equilibrium
    assert all(result.W(best) == welfare.optimum for best in welfare.optimal_strategies)
    everybody = oracle.welfare(rates, reward, (), rest_join=True)
    assert welfare.fully_unobservable == max(everybody, 0)


@given(any_rates, rate)
def test_dominant_strategies(rates, reward):
    def choice(wait):
        return "join" if reward > wait else "balk" if reward < wait else "indifferent"

    result = solve(Station(*rates), reward)
    assert result.fully_unobservable.decision == choice(oracle.lower_tie(rates, 0))
    assert result.almost_unobservable.decisions == tuple(map(choice, oracle.waits(rates)))


@given(any_rates)
def test_the_table_of_probabilities(rates):
    law = oracle.stationary(rates, oracle.reverse(1, 6))
    table = stationary(Station(*rates), 60)
    assert table[:6] == tuple(map(tuple, law[:6]))
    assert table[60] == tuple(solve(Station(*rates), 0).p(60, e).exact for e in (1, 2))


def test_a_table_too_large_is_refused():
    with pytest.raises(LimitError):
        stationary(Station(4, 2, 1, 2, 1, 1), 10**9)
