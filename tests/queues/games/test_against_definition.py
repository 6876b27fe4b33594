"""Random models against the independent finite chain."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from symclear import Model, equilibria
from tests.chain_oracle import Queue, Row
from tests.game_oracle import Game, arrival_rate, latex_of, random_game

HAIR = Fraction(1, 10**300)
TRIED = 7
GRID = [Fraction(1, 10**310), *(Fraction(k, 4) for k in (1, 2, 3)), 1 - Fraction(1, 10**310)]


def agree(game, model, reward, last=TRIED, grid=GRID):
    result = equilibria(model, reward=reward, search=last)
    seen = result.almost_observable
    assert not [gap for gap in seen.left_out if gap.n != math.inf]
    last = min(last, seen.capacity or last)
    thresholds = range(last + 1)
    assert [n for n in seen.pure if n <= last] == [
        n for n in thresholds if game.is_equilibrium(reward, n)
    ]
    welfare = [game.welfare(reward, n) for n in thresholds]
    assert all(x.welfare == welfare[x.n] for x in seen.steps[: last + 1])
    if seen.optimum.welfare is not None:
        assert seen.optimum.welfare >= max(welfare)
        optimal = [n for n in thresholds if welfare[n] == seen.optimum.welfare]
        assert [n for n in seen.optimum.thresholds if n <= last] == optimal
    for n in range(last):
        listed = [found for found in seen.mixed if found.n == n]
        for found in listed:
            holds(game, reward, found)
        if len({np.sign(reward - game.T(n, e)) for e in arriving(game, n)} - {0}) > 1:
            for low, high in pairwise(grid):
                crosses = game.benefit(reward, n, low) * game.benefit(reward, n, high) < 0
                if crosses and all(game.is_equilibrium(reward, n, x, n) for x in (low, high)):
                    assert any(low < found.theta < high for found in listed)
        for theta in grid[1:-1]:
            ends = (found.between or (found.theta, found.theta) for found in listed)
            assert game.is_equilibrium(reward, n, theta) == any(a <= theta <= b for a, b in ends)
    for e, threshold in result.fully_observable.thresholds.items():
        if e in arriving(game, 0):
            losing = next((n for n in range(last) if game.T(n, e) > reward), last)
            assert min(threshold, last) == losing
            ties = [x.n for x in result.fully_observable.ties if x.phase == e and not x.onwards]
            tails = [x.n for x in result.fully_observable.ties if x.phase == e and x.onwards]
            for n in range(last):
                assert (game.T(n, e) == reward) == (n in ties or any(k <= n for k in tails))
    return result


def arriving(game, n):
    return [e for e in game.queue.phases if arrival_rate(game.queue, (n, e))]


def holds(game, reward, found):
    if found.between:
        low, high = (Fraction(end.decimal(20)) for end in found.between)
        assert game.is_equilibrium(reward, found.n, (low + high) / 2)
    elif isinstance(theta := found.theta.exact, Fraction):
        assert game.is_equilibrium(reward, found.n, theta)
        assert game.welfare(reward, found.n, theta) == found.worst_welfare
    elif HAIR * 10**100 < found.theta < 1 - HAIR * 10**100:
        near = Fraction(found.theta.decimal(40))
        sides = near * (1 - Fraction(1, 10**38)), near * (1 + Fraction(1, 10**38))
        assert math.prod(game.benefit(reward, found.n, x) for x in sides) < 0
        assert math.prod(sum(c * x**k for k, c in enumerate(found.polynomial)) for x in sides) < 0
        assert game.is_equilibrium(reward, found.n, near, but_for=found.n)
        assert abs(found.worst_welfare - game.welfare(reward, found.n, near)) < Fraction(1, 10**30)


def seeded(seed):
    chance = random.Random(seed)
    queue = random_game(chance, phases=1 + seed % 3)
    if chance.random() < 0.2:
        queue = queue.truncated(chance.randint(2, 6))
    return chance, Game(queue), Model(latex_of(queue))


@pytest.mark.parametrize("seed", range(12))
def test_at_ties_and_a_hair_to_either_side(seed):
    chance, game, model = seeded(seed)
    n0 = chance.randint(1, 2)
    theta = chance.choice([0, 0, Fraction(1, 2), Fraction(1, 3)])
    stays = game.seen(n0, theta)
    tie = stays[chance.choice([n for n in stays if n >= n0 - 1])][1]
    for reward in tie - HAIR, tie, tie + HAIR:
        agree(game, model, reward, last=5)


@pytest.mark.parametrize("seed", range(100, 112))
def test_nothing_lies_beyond_a_proved_bound(seed):
    chance, game, model = seeded(seed)
    stays = [game.T(1, e) for e in arriving(game, 1)]
    reward = (chance.choice(stays) + chance.choice(stays)) / 2 + Fraction(1, 97)
    seen = agree(game, model, reward, grid=[Fraction(k, 4) for k in (1, 2, 3)]).almost_observable
    if not any(row.step == "clear" for row in game.queue.rows):
        assert seen.searched_to is None


@pytest.mark.parametrize("seed", range(200, 212))
def test_a_tie_in_welfare_has_both_thresholds(seed):
    _, game, model = seeded(seed)
    rise = [game.welfare(reward, 2) - game.welfare(reward, 1) for reward in (0, 1)]
    tie = abs(rise[0] / (rise[0] - rise[1]))
    for reward in tie - HAIR, tie, tie + HAIR:
        agree(game, model, reward, last=4, grid=[])


def with_rows(queue, stays):
    """T(n,e) = stays[e][n], and the last of them from there on."""
    rows = []
    for e, (*first, last) in stays.items():
        rows += [rf"T(n,{e}) &= {x}, \quad n = {n}" for n, x in enumerate(first)]
        rows.append(rf"T(n,{e}) &= {last}, \quad n \geq {len(first)}")
    game = Game(queue, lambda n, e: Fraction(stays[e][min(n, len(stays[e]) - 1)]))
    return game, Model(" \\\\\n".join([latex_of(queue), *rows]))


@pytest.mark.parametrize("seed", range(300, 340))
def test_stays_that_rise_and_fall(seed):
    """They give ties in all phases, stretches of θ, and equilibria that are not neighbours."""
    chance = random.Random(seed)
    queue = random_game(chance, phases=2 + seed % 2)
    stays = {e: [*(chance.choice([1, 2, 4, 5, 7]) for _ in range(4)), 9] for e in queue.phases}
    if seed % 4 < 2:
        for xs in stays.values():
            xs[1] = 4
    game, model = with_rows(queue, stays)
    agree(game, model, Fraction(4), last=6, grid=[Fraction(k, 6) for k in range(1, 6)])


def test_a_tie_in_every_phase_may_leave_only_a_stretch_of_theta():
    one = Fraction(1)
    queue = Queue(
        [
            *(Row(e, "up", e, one) for e in (0, 1)),
            Row(0, "down", 0, one, 1),
            Row(1, "down", 1, 3 * one, 1),
            Row(0, "stay", 1, one),
            Row(1, "stay", 0, one),
        ]
    )
    # The reward at which those who see nobody are indifferent under ⌈1,1/2⌉.
    tie = with_rows(queue, {0: [1], 1: [5]})[0].seen(1, Fraction(1, 2))[0][1]
    game, model = with_rows(queue, {0: [1, tie, 9], 1: [5, tie, 9]})
    [found] = [x for x in agree(game, model, tie).almost_observable.mixed if x.n == 1]
    assert found.between == (0, Fraction(1, 2)) and found.theta == Fraction(1, 2)


def thinned_welfare(game, reward, top=150):
    """As a function of q, in floats, on a chain that is cut off far above where its mass lies."""
    states = [(n, e) for n in range(top + 1) for e in game.queue.phases]
    index = {x: i for i, x in enumerate(states)}
    arrivals, others = np.zeros((2, len(states), len(states)))
    for state, i in index.items():
        for target, rate in game.queue.moves(state):
            if target in index:
                generator = arrivals if target[0] > state[0] else others
                generator[i, index[target]] += float(rate)
                generator[i, i] -= float(rate)
    levels = np.array([n for n, _ in states])
    kept = np.flatnonzero(((arrivals + others).max(axis=0) > 0) | (levels == 0))
    arrivals, others = (x[np.ix_(kept, kept)] for x in (arrivals, others))

    def welfare(q):
        equations = (q * arrivals + others).T
        equations[0] = 1
        law = np.linalg.solve(equations, np.eye(1, len(kept))[0])
        return law @ (float(reward) * q * -arrivals.diagonal() - levels[kept])

    return welfare


@pytest.mark.parametrize("seed", range(400, 460))
def test_seeing_nothing(seed):
    chance, game, model = seeded(seed)
    reward = game.T(0, 0) * chance.choice([1, Fraction(5, 4), Fraction(3, 2), 2])
    unseen = equilibria(model, reward=reward, search=0).fully_unobservable
    if unseen.reason:
        assert "root" in unseen.reason and len(game.queue.phases) > 1
        return
    best, welfare_at = float(unseen.optimum.welfare), thinned_welfare(game, reward)
    highest = float(unseen.stable[0][1] if unseen.stable else 1)
    for q, welfare in [*zip(unseen.equilibria, unseen.welfare, strict=True), unseen.optimum[:2]]:
        if q:
            assert welfare_at(float(q)) == pytest.approx(float(welfare), abs=1e-4)
    curve = {q: welfare_at(q) for q in np.linspace(0.01, 0.9, 12) * highest}
    assert max(curve.values()) <= best + 1e-6
    for (a, at_a), (b, at_b) in pairwise(curve.items()):
        if at_a * at_b < -1e-12:
            assert any(a < float(q) < b for q in unseen.equilibria)
    assert unseen.equilibria
