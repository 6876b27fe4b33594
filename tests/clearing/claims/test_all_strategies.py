"""The claims on all strategies, against the finite chain; and that their checks can fail."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product, takewhile

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from symclear import Station, solve
from symclear.clearing.claims import all_strategies
from symclear.clearing.claims.all_strategies import (
    CLASSES,
    beats_the_classes,
    equilibria_keep_to,
    welfare_of,
)
from symclear.clearing.claims.audit import Audit
from symclear.clearing.claims.catalogue import select
from symclear.clearing.claims.claims import Claim
from tests import oracle
from tests.strategies import probability, rates

strategies = st.lists(probability, min_size=1, max_size=5).map(tuple)
shares = st.sampled_from([Fraction(k, 8) for k in range(9)])


def sign(x):
    return (x > 0) - (x < 0)


def direction(rates):
    l1, l2, m1, m2, _, _ = rates
    return sign((m1 - m2) * (l1 / m1 - l2 / m2))


def reward_between_ties(rates, share):
    first, later = oracle.upper_tie(rates, 0), oracle.upper_tie(rates, 4)
    return first + share * (later - first)


def verdict(claim):
    return Audit([]).result(replace(claim, uses=())).verdict


@given(rates, strategies)
def test_the_benefit_moves_strictly_under_any_strategy(rates, joins):
    waits = (oracle.mean_wait(rates, joins, n) for n in range(len(joins)))
    reached = takewhile(lambda wait: wait is not None, waits)
    assert {sign(a - b) for a, b in pairwise(reached)} <= {direction(rates)}


@given(rates, strategies, st.integers(0, 4))
def test_every_equilibrium_of_the_chain_is_one_that_solve_lists(rates, others, n):
    """R makes level n indifferent under some strategy, whose θ's the candidates may all take."""
    assume(direction(rates))
    reward = oracle.mean_wait(rates, others, n % len(others)) or oracle.lower_tie(rates, 0)

    def extended(joins):
        """A level's law depends on nothing above it, so equilibria grow level by level."""
        if len(joins) == 6 or joins[-1:] == (0,):
            yield joins
            return
        for theta in {0, 1, *others}:
            if oracle.is_equilibrium(rates, reward, (*joins, theta)):
                yield from extended((*joins, theta))

    listed = solve(Station(*rates), reward).almost_observable
    for joins in extended(()):
        if direction(rates) > 0:
            assert set(joins[1:]) <= {1}
            [only] = listed.equilibria()
            assert joins[0] == (only.theta if only.n0 == 0 else 0)
            continue
        n0 = len(list(takewhile(lambda theta: theta == 1, joins)))
        assert joins[n0 + 1 :] in ((), (0,))
        if n0 == len(joins):
            assert listed.pure.last >= n0
        elif joins[n0]:
            assert listed.theta(n0) == joins[n0]
        else:
            assert listed.pure.first <= n0 <= listed.pure.last


def test_at_the_tie_of_case_c_strategies_outside_the_classes_are_equilibria():
    for joins in product((Fraction(1, 3), 1), repeat=3):
        assert oracle.is_equilibrium(
            (2, 6, 1, 3, 5, 4), oracle.upper_tie((2, 6, 1, 3, 5, 4), 0), joins
        )


@given(rates, strategies, shares)
def test_welfare_is_that_of_the_chain_and_keeps_to_the_bound(rates, joins, share):
    reward = reward_between_ties(rates, share)
    solution = solve(Station(*rates), reward)
    welfare = oracle.welfare(rates, reward, joins, rest_join=True)
    assert welfare_of(solution, joins) == welfare
    # R lies between the ties at levels 0 and 4, so F keeps one sign from level 5 on.
    first = [solution.F(n, 1) for n in range(5)]
    assert welfare <= sum(x for x in (*first, solution.F(5, 0)) if x > 0)


@given(rates, strategies, shares, st.booleans())
def test_in_case_a_no_strategy_beats_the_threshold_n_U(rates, joins, share, rest_join):
    assume(direction(rates) < 0)
    reward = reward_between_ties(rates, share)
    solution = solve(Station(*rates), reward)
    n_U = solution.almost_observable.n_U
    assert n_U != math.inf
    best = oracle.welfare(rates, reward, oracle.threshold(n_U))
    assert oracle.welfare(rates, reward, joins, rest_join) <= best == solution.welfare.optimum


def test_the_better_strategy_is_better_in_the_finite_chain(report):
    witness = report["all-strategies/better-in-case-b"].witness
    *rates, reward, _ = (value.exact for value in witness.point.values())
    better = oracle.welfare(tuple(rates), reward, (Fraction(1, 20), Fraction(1, 4)), rest_join=True)
    assert witness.right == better == Fraction(629801, 115640000)
    for theta in (Fraction(k, 40) for k in range(41)):
        assert (
            oracle.welfare(tuple(rates), reward, (theta,), rest_join=True) <= witness.left < better
        )


def test_a_strategy_that_is_no_better_proves_nothing():
    check = beats_the_classes(((1, 11, "1/5", "1/2", "1/4", "3/2"), "389/100"), Fraction(1, 20))
    assert verdict(Claim("mutant", checks=(check,))) == "unknown"


@pytest.mark.parametrize(
    "narrower",
    [
        {-1: lambda here, after: here == 1},  # no mixed thresholds
        {-1: CLASSES[1]},
        {1: CLASSES[-1]},
        {1: CLASSES[0]},
        {0: lambda here, after: after == 0},
    ],
)
def test_a_class_that_lacks_some_equilibria_is_not_proved(narrower):
    assert verdict(Claim("mutant", checks=(equilibria_keep_to(CLASSES | narrower),))) == "unknown"


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("first_weight", lambda r, joins: 1 / (1 - joins * r)),
        ("next_weight", lambda r, x, below, joins: below * r * x / (1 - (1 - below) * r)),
        ("weight_above", lambda r, x, joins: r * x / (1 - r)),
    ],
)
def test_a_wrong_weight_is_refuted(monkeypatch, name, wrong):
    monkeypatch.setattr(all_strategies, name, wrong)
    assert verdict(*select("all-strategies/law")) == "refuted"
