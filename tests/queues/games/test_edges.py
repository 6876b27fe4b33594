"""Models at the edge of what has an answer, and input that has none."""

import math
from fractions import Fraction

import pytest

from symclear import InputError, LimitError, Model, equilibria
from symclear.numbers.surd import sqrt
from symclear.queues.games.bounds import find_bounds, is_beaten_from
from symclear.queues.games.game import Game
from symclear.queues.games.level_reduction import PAYOFF, LevelReduction
from symclear.queues.model.shipped import shipped_texts
from symclear.queues.numeric.chain import Chain
from tests.game_oracle import Game as Oracle
from tests.game_oracle import Queue, Row, latex_of
from tests.queues.games.test_against_definition import agree, arriving, seeded, with_rows

MM1 = r"q_{n,n+1} = \lambda \\ q_{n,n-1} = \mu"
RATES = "lambda=1, mu=2"
ONE = Fraction(1)


def with_stay(row, rates=MM1):
    return Model(rf"{rates} \\ {row}")


def test_no_reward():
    found = equilibria("mm1", RATES, 0)
    seen = found.almost_observable
    assert (seen.pure, seen.optimum, seen.price_of_anarchy) == ((0,), ((0,), 0), None)
    assert found.fully_unobservable.equilibria == (0,)


def test_a_capacity_is_the_last_threshold():
    model = Model(r"q_{n,n+1} = \lambda, \quad n \leq K-1 \\ q_{n,n-1} = \mu")
    found = equilibria(model, f"{RATES}, K=3", 100)
    assert (found.almost_observable.pure, found.almost_observable.searched_to) == ((3,), None)
    assert (found.fully_observable.thresholds, found.fully_unobservable.equilibria) == (
        {0: 3},
        (1,),
    )
    far, unlimited = equilibria(model, f"{RATES}, K=6000", 3), equilibria("mm1", RATES, 3)
    assert far.fully_observable == unlimited.fully_observable
    assert far.almost_observable.optimum == unlimited.almost_observable.optimum
    assert far.almost_observable.searched_to is None
    assert "at most 250 states" in far.fully_unobservable.reason


@pytest.mark.parametrize(
    "row",
    [
        r"T(n) = \frac{n+1}{\mu}",
        r"T(n) = \frac{1}{\mu} + \frac{\max(n, 0)}{\mu}",
        r"T(n) = \frac{n+1}{\mu}, \quad n \geq 9 \\ T(n) = \frac{|n|+1}{\mu}, \quad n \leq 8",
    ],
)
def test_a_row_that_restates_the_stay_changes_nothing(row):
    ours, theirs = (equilibria(x, "lambda=3, mu=2", 3).to_dict() for x in (with_stay(row), "mm1"))
    for level in "fully_observable", "almost_observable", "fully_unobservable":
        assert ours[level] == theirs[level]


@pytest.mark.parametrize("reward", ["0.9", "1", "2"])
def test_a_geometric_row_is_summed_like_the_rates(reward):
    row = r"T(n) = \frac{1}{\xi}\left(1 - \left(\frac{\mu}{\mu+\xi}\right)^{n+1}\right)"
    model = with_stay(row, rf"{MM1} \\ q_{{n,0}} = \xi, \quad n \geq 1")
    ours, theirs = (equilibria(x, "lambda=2, mu=1, xi=1", reward) for x in (model, "disasters"))
    assert ours.fully_observable == theirs.fully_observable
    assert ours.fully_unobservable == theirs.fully_unobservable
    assert ours.almost_observable.pure == theirs.almost_observable.pure
    assert ours.almost_observable.optimum == theirs.almost_observable.optimum


def test_everybody_joins_if_the_stay_is_bounded():
    seen = equilibria("disasters", "lambda=2, mu=1, xi=1", 1).almost_observable
    assert (seen.pure, seen.optimum) == ((math.inf,), ((math.inf,), 2 - sqrt(2)))
    assert (seen.searched_to, seen.price_of_anarchy) == (None, 1)
    assert equilibria("disasters", "λ=2, μ=1, ξ=1", "1 - 2^-40").almost_observable.pure == (39, 40)


def test_a_stay_that_falls_again():
    found = equilibria(with_stay(r"T(n) = \frac{40 n}{n^2 + 100}"), RATES, "8/5")
    seen = found.fully_observable
    assert (seen.thresholds, seen.joins_again) == ({0: 6}, ((0, 21),))
    assert [tie.n for tie in seen.ties] == [5, 20]
    assert found.almost_observable.pure == (5, 6)
    assert not found.almost_observable.has_all_optima


def test_the_search_goes_as_far_as_it_is_told():
    model = with_stay(r"T(n) = \sum_{k=0}^{n} \frac{1}{\mu}")
    short, long = (equilibria(model, RATES, "10.25", search=n) for n in (10, 30))
    assert (short.almost_observable.pure, short.almost_observable.searched_to) == ((), 10)
    assert short.fully_observable.thresholds == {0: None}
    assert (long.almost_observable.pure, long.almost_observable.searched_to) == ((20,), 30)
    assert long.almost_observable.has_all_equilibria


def test_joining_by_all_may_be_unstable():
    found = equilibria(with_stay("T(n) = 1"), "lambda=3, mu=2", 2, search=8)
    [gap] = found.almost_observable.left_out
    assert (found.almost_observable.pure, gap.n, "unstable" in gap.reason) == ((), math.inf, True)
    assert "unstable" in found.fully_unobservable.reason
    unseen = equilibria("mm1", "lambda=2, mu=2", 1000).fully_unobservable
    assert (unseen.equilibria, unseen.stable) == ((Fraction(1999, 2000),), ((0, 1),))


def test_thresholds_that_never_start_the_server_are_not_judged():
    model = Model(
        r"q_{(n,0)(n+1,0)} = \lambda, \quad n \leq 1 \\ q_{(2,0)(3,1)} = \lambda \\"
        r"q_{(n,1)(n+1,1)} = \lambda \\ q_{(n,1)(n-1,1)} = \mu, \quad n \geq 2 \\"
        r"q_{(1,1)(0,0)} = \mu \\ T(n,1) = (n+1)/\mu \\"
        r"T(n,0) = (2-n)/\lambda + (n+1)/\mu, \quad n \leq 2"
    )
    found = equilibria(model, RATES, "13/4")
    seen = found.almost_observable
    assert (seen.pure, [gap.n for gap in seen.left_out]) == ((6,), [0, 1, 2])
    assert seen.searched_to is not None and not seen.has_all_equilibria
    assert "λ is in the rate of arrivals" in found.fully_unobservable.reason


@pytest.mark.parametrize(("reward", "pure", "unsettled"), [("1/8", (0,), []), ("1/2", (), [0])])
def test_a_threshold_with_two_closed_classes(reward, pure, unsettled):
    """The phase changes only with a service, so it is frozen if nobody joins."""
    model = Model(
        r"q_{(n,e)(n+1,e)} = 1, \; e = 0,1 \\ q_{(n,0)(n-1,1)} = 1 \\ q_{(n,1)(n-1,0)} = 4"
    )
    seen = equilibria(model, reward=reward).almost_observable
    assert (seen.pure, [gap.n for gap in seen.left_out]) == (pure, unsettled)


def test_several_joining_probabilities():
    """A lone customer waits long, so a crowd helps before it hurts."""
    model = with_stay(r"T(0) = 8 \\ T(n) = n, \quad n \geq 1")
    unseen = equilibria(model, "lambda=1, mu=1", 5).fully_unobservable
    # The mean stay is 8(1 − q) + q/(1 − q).
    assert unseen.equilibria == (0, Fraction(1, 2), Fraction(3, 4))
    assert Fraction(1, 2) < unseen.optimum.q < Fraction(3, 4)


def test_no_closed_form_has_a_reason():
    model = Model(
        shipped_texts()["breakdowns"].replace(
            r"q_{(n,1)(n,0)}", r"q_{(n,0)(n-1,0)} &= 1 \\ q_{(n,1)(n,0)}"
        )
    )
    found = equilibria(model, "lambda=1, mu=2, zeta=1, eta=1", 3)
    assert "degree 3" in found.to_dict()["fully_unobservable"]["reason"]
    assert found.almost_observable.searched_to is None


def test_only_a_mixed_equilibrium():
    """Joining at 0 makes the slow phase likelier there, so neither 0 nor 1 is a best response."""
    queue = Queue(
        [
            *(Row(e, "up", e, ONE) for e in (0, 1)),
            *(Row(e, "down", 0, ONE, 1) for e in (0, 1)),
            *(Row(e, "stay", 1 - e, ONE) for e in (0, 1)),
        ]
    )
    game, model = with_rows(queue, {0: [5, 9], 1: [1, 9]})
    reward = game.seen(0, Fraction(1, 2))[0][1]
    seen = agree(game, model, reward).almost_observable
    assert (seen.pure, [(x.n, x.theta) for x in seen.mixed]) == ((), [(0, Fraction(1, 2))])
    assert (seen.worst_equilibrium, seen.price_of_anarchy) == (0, None)


def erlang_setup(stages):
    rows = [Row(e, "up", e, ONE) for e in range(stages + 1)]
    rows += [Row(e, "stay", e + 1, ONE, 1) for e in range(stages)]
    rows += [Row(stages, "down", stages, 2 * ONE, 2), Row(stages, "down", 0, 2 * ONE, 1, 1)]
    return Queue(rows)


def test_a_mixing_probability_of_higher_degree():
    queue = erlang_setup(3)
    found = agree(Oracle(queue), Model(latex_of(queue)), Fraction(17, 4), last=6)
    entries = found.to_dict()["almost_observable"]["mixed"]
    assert any(x["theta"]["exact"] is None and "theta^3" in x["polynomial"] for x in entries)


def test_an_optimum_above_the_last_level_that_gains():
    """One who joins at a loss brings about phase 1, in which an empty queue gets more arrivals."""
    queue = Queue(
        [
            Row(0, "up", 0, ONE / 100, 0, 0),
            Row(0, "up", 1, ONE, 1),
            Row(1, "up", 1, ONE),
            *(Row(e, "down", e, ONE, 1) for e in (0, 1)),
            Row(1, "stay", 0, ONE / 100, 0, 0),
        ]
    )
    game, model = with_rows(queue, {0: [1, 11], 1: [1, 11]})
    seen = agree(game, model, Fraction(10)).almost_observable
    assert (seen.pure, seen.optimum.thresholds, seen.searched_to) == ((1,), (2,), None)


@pytest.mark.parametrize("seed", range(500, 540))
def test_the_bound_on_the_optimum_rejects_every_welfare_that_is_reached(seed):
    _, oracle, model = seeded(seed)
    game = Game(Chain(model, {}), min(oracle.T(1, e) for e in arriving(oracle, 1)) * 9 / 10, ONE)
    start = find_bounds(game, 10).losing_from
    reduction, levels = LevelReduction(game), range(max(1, start), (game.capacity or 15) + 1)
    welfare = {n: (reduction[n].laws()[0] * reduction[n].totals)[0, PAYOFF] for n in levels}
    for n in levels:
        later = max(x for k, x in welfare.items() if k >= n)
        assert later < 0 or not is_beaten_from(reduction, n, later)


def test_progress_is_reported():
    calls = []
    equilibria("mm1", RATES, 10, progress=lambda done, total: calls.append((done, total)))
    assert calls == [(n, 21) for n in range(1, 22)]


@pytest.mark.parametrize(
    ("model", "at", "options", "error", "words"),
    [
        ("mm1", "lambda=1", {}, InputError, "no value is given for mu"),
        ("mm1", f"{RATES}, nu=1", {}, InputError, "no parameter 'nu'"),
        ("mm1", RATES, {"reward": None}, InputError, "reward: is missing"),
        ("mm1", RATES, {"reward": -1}, InputError, "must not be negative"),
        ("mm1", RATES, {"reward": "sqrt(2)"}, InputError, "must be rational"),
        ("mm1", RATES, {"cost": 0}, InputError, "cost: must be positive"),
        ("mm1", RATES, {"search": -1}, InputError, "search: must be a whole number"),
        ("mm1", RATES, {"search": 5001}, LimitError, "past the limit of 5,000"),
        ("mm1", RATES, {"reward": "1e30"}, LimitError, "joining still pays past the limit"),
        ("mm1", RATES, {"progress": 1}, InputError, "progress"),
        ("T(n) = n^2", RATES, {"reward": "1e30"}, LimitError, "joining still pays"),
        (r"T(n) = n, \quad n \leq 50", RATES, {}, InputError, "no row of the model gives"),
        (r"T(n) = \sqrt{2} n", RATES, {}, InputError, "must give rational numbers"),
        ("T(n) = n - 1", RATES, {}, InputError, "negative stay"),
        (r"q_{n,n-1} = \mu, \quad n \geq 2", RATES, {}, InputError, "the rates do not define T"),
    ],
)
def test_refusals(model, at, options, error, words):
    with pytest.raises(error, match=words):
        equilibria(model if model == "mm1" else with_stay(model), at, **({"reward": 3} | options))


def test_a_clearing_into_a_phase_that_only_level_zero_has():
    model = Model(
        r"""q_{(n,1)(n+1,1)} = \lambda \\ q_{(n,1)(n-1,1)} = \mu \\
        q_{(n,1)(0,0)} = \xi, \quad n \geq 0 \\ q_{(0,0)(0,1)} = \eta"""
    )
    found = equilibria(model, at="lambda=1, mu=2, xi=1/4, eta=1", reward=2).to_dict()
    # T(n,1) = 4 (1 − (8/9)ⁿ⁺¹) passes 2 at n = 5.
    assert found["almost_observable"]["pure"] == ["5"]
    assert [q["exact"] for q in found["fully_unobservable"]["equilibria"]] == ["1"]
