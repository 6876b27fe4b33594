"""Worked values, the classical formulas, and `solve` by another route."""

import math
import random
from fractions import Fraction

import pytest

from symclear import Station, Value, equilibria, solve
from symclear.numbers.surd import sqrt
from tests import oracle

HAIR = Fraction(1, 10**300)
SETUP = "lambda=1, mu=2, gamma=1/2"
CLEARING = "lambda1 lambda2 mu1 mu2 q12 q21".split()


@pytest.mark.parametrize(
    ("model", "at", "reward", "pure", "theta", "optimum", "welfare"),
    [
        ("mm1", "lambda=3, mu=4", "5/2", [9, 10], None, 4, "4122/781"),
        ("setup", SETUP, 4, [5, 6], "243/1562", 5, "17843/13747"),
        ("breakdowns", "λ=1, μ=2, ζ=1/2, η=1", 5, [5, 6], "4127/15178", 3, "1975/747"),
        ("working-vacations", "λ=1, μ=2, η=1/2, γ=1/4", 3, [2, 3], "23/36", 2, "122/193"),
    ],
)
def test_worked_values(model, at, reward, pure, theta, optimum, welfare):
    seen = equilibria(model, at, reward).to_dict()["almost_observable"]
    [mixed] = seen["mixed"]
    assert (seen["pure"], seen["searched_to"]) == (list(map(str, pure)), None)
    assert (mixed["n"], mixed["theta"] and mixed["theta"]["exact"]) == (str(pure[0]), theta)
    assert seen["optimum"]["thresholds"] == [str(optimum)]
    assert seen["optimum"]["welfare"]["exact"] == welfare


def test_many_equilibria_around_the_optimum():
    seen = equilibria("setup", "lambda=1/2, mu=1, gamma=1/20", 25).almost_observable
    assert (seen.pure, seen.optimum.thresholds) == (tuple(range(6, 16)), (12,))
    assert [found.n for found in seen.mixed] == list(range(6, 15))


def test_worked_values_seeing_nothing():
    unseen = equilibria("mm1", "lambda=3, mu=4", "1/2").fully_unobservable
    assert (unseen.equilibria, unseen.optimum.q) == ((Fraction(2, 3),), (4 - sqrt(8)) / 3)
    assert equilibria("setup", SETUP, "11/4").fully_unobservable.equilibria == (Fraction(2, 3),)


def rate(chance):
    return Fraction(chance.randint(1, 12), chance.randint(1, 4))


@pytest.mark.parametrize("seed", range(30))
def test_naor_and_edelson_and_hildebrand(seed):
    chance = random.Random(seed)
    arrival, service, cost = rate(chance), rate(chance), rate(chance)
    rho = arrival / service

    def naor(n):
        """Threshold n is optimal exactly if naor(n) ≤ Rμ/C ≤ naor(n + 1)."""
        return sum((n - k) * rho**k for k in range(n))

    tie = chance.choice([chance.randint(1, 12), naor(2), Fraction(chance.randint(1, 40), 3)])
    for v in tie - HAIR, tie, tie + HAIR:
        reward = v * cost / service
        found = equilibria("mm1", {"lambda": arrival, "mu": service}, reward, cost)
        seen, unseen = found.almost_observable, found.fully_unobservable
        assert found.fully_observable.thresholds == {0: math.floor(v)}
        assert seen.pure == tuple(n for n in range(60) if n <= v <= n + 1)
        assert [(x.n, x.theta) for x in seen.mixed] == [(n, None) for n in seen.pure[:-1]]
        optimal = tuple(n for n in range(math.floor(v) + 1) if naor(n) <= v <= naor(n + 1))
        assert (seen.optimum.thresholds, seen.searched_to) == (optimal, None)
        selfish, social = service - cost / reward, service - sqrt(cost * service / reward)
        assert unseen.equilibria == (min(1, max(0, selfish / arrival)),)
        assert unseen.optimum.q == min(1, max(0, social / arrival))


@pytest.mark.parametrize("reward", ["0.4", "0.5", "0.6", "0.7", "0.75", "0.99"])
def test_a_welfare_with_a_square_root(reward):
    """With disasters the queue is geometric, and its mean stay is 1/(μ + ξ − μr) at ratio r."""
    R = Fraction(reward)
    unseen = equilibria("disasters", "lambda=2, mu=1, xi=1", R).fully_unobservable

    def q_at(r):
        return r * (2 - r) / (1 - r) / 2

    assert unseen.equilibria == (min(1, q_at(max(0, 2 - 1 / R))),)
    assert unseen.optimum.q == min(1, q_at(max(0, 1 - sqrt((1 - R) / R))))


def agrees_with_solve(rates, reward):
    theirs = solve(Station(*rates), reward)
    ours = equilibria("clearing", dict(zip(CLEARING, rates, strict=True)), reward, search=12)
    paper, seen, unseen = theirs.almost_observable, ours.almost_observable, ours.fully_unobservable
    for e, choice in zip((1, 2), theirs.fully_observable.decisions, strict=True):
        assert ours.fully_observable.thresholds[e] == (0 if choice == "balk" else math.inf)
        assert ((e, 0, True) in ours.fully_observable.ties) == (choice == "indifferent")
    choice = theirs.fully_unobservable.decision
    assert unseen.equilibria == {"balk": (0,), "join": (1,), "indifferent": (0, 1)}[choice]
    assert unseen.every_q == (choice == "indifferent")
    assert unseen.optimum.welfare == theirs.welfare.fully_unobservable
    if paper.kind == "any":
        assert seen.pure == seen.optimum.thresholds == (*range(13), math.inf)
        assert [(x.n, x.theta) for x in seen.mixed] == [(n, None) for n in range(12)]
        assert "every strategy" in ours.notes[0]
        return paper
    assert (seen.searched_to, seen.left_out) == (None, ())
    if paper.case == "B":
        kinds = {"always_balk": (0,), "always_join": (math.inf,), "reverse_threshold": ()}
        assert (seen.pure, seen.mixed) == (kinds[paper.kind], ())
        assert "Case B" in ours.notes[0] and "solve" in ours.notes[0]
        return paper
    assert seen.pure == tuple(paper.pure)
    assert [(x.n, x.theta) for x in seen.mixed] == [(n, paper.theta(n)) for n in paper.mixed or ()]
    assert seen.optimum.thresholds == tuple(x.n0 for x in theirs.welfare.optimal_strategies)
    assert seen.optimum.welfare == theirs.welfare.optimum
    assert seen.worst_equilibrium == theirs.welfare.worst_equilibrium
    assert seen.best_equilibrium == theirs.welfare.best_equilibrium
    assert seen.price_of_anarchy == theirs.welfare.price_of_anarchy
    return paper


@pytest.mark.parametrize(
    ("rates", "reward", "case"),
    [
        ((4, 2, 1, 2, 1, 1), "19/25", "A-II"),
        ((4, 2, 1, 2, 1, 1), "94/129", "A-II"),
        ((4, 2, 1, 2, 1, 1), "1/2", "A-I"),
        ((4, 2, 1, 2, 1, 1), "4/5", "A-III"),
        ((3, 2, 1, 2, 1, 1), "3/4", "A-III"),
        ((3, 2, 1, 2, 1, 1), "3/4 + 1e-10", "A-III"),
        ((3, 2, 1, 2, 1, 1), "3/4 - 1e-50", "A-II"),
        ((3, "1/2", 1, "1/2", "1/2", "1/4"), "7/5", "B-II"),
        ((3, "1/2", 1, "1/2", "1/2", "1/4"), "11/8", "B-II"),
        ((3, "1/2", 1, "1/2", "1/2", "1/4"), "3/2", "B-I"),
        ((3, "1/2", 1, "1/2", "1/2", "1/4"), "1", "B-III"),
        ((1, 1, 1, 1, 1, 1), "1/2", "C-I"),
        ((1, 1, 1, 1, 1, 1), "1", "C-II"),
        ((1, 2, 1, 2, 1, 1), "2/3", "C-II"),
        ((1, 2, 1, 2, 1, 1), "2/3 + 1e-300", "C-III"),
        ((1, 2, 1, 2, 1, 1), "2/3 - 1e-300", "C-I"),
    ],
)
def test_the_papers_cases(rates, reward, case):
    paper = agrees_with_solve(rates, reward)
    assert f"{paper.case}-{paper.subcase}" == case


@pytest.mark.parametrize("seed", range(25))
def test_clearing_at_ties(seed):
    chance = random.Random(seed)
    rates = tuple(rate(chance) for _ in range(6))
    n, at_zero = chance.randint(0, 4), solve(Station(*rates), 0)
    ties = [oracle.upper_tie(rates, n), -at_zero.H_L(n), -at_zero.H_L(0), -at_zero.H_U(0)]
    for tie in ties:
        for hair in -HAIR, 0, HAIR:
            agrees_with_solve(rates, (Value(hair + Fraction(0)) + tie).exact)


def test_two_servers_seen_by_nobody():
    # The mean stay is 1/(μ(1 − ρ²)) with ρ = qλ/2μ, which is R = 1 at ρ² = 1/2.
    found = equilibria("mmc", at="lambda=3, mu=2, c=2", reward=1).to_dict()
    [q] = found["fully_unobservable"]["equilibria"]
    assert q["exact"] == "2*sqrt(2)/3"
    assert found["almost_observable"]["pure"] == ["3", "4"]
