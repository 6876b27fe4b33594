"""python -m tests.benchmarks.games: the equilibria of `breakdowns`, in processor time."""

import random
import time
from fractions import Fraction

import numpy as np

from symclear import equilibria
from tests.benchmarks.measure import best_runs, best_times, ratio, show
from tests.benchmarks.models import RATES, law_by_nullspace
from tests.chain_oracle import Queue, Row
from tests.game_oracle import Game

REWARD = Fraction(303, 4)


def breakdowns(rates):
    return Queue(
        [
            Row(0, "up", 0, rates["lambda"]),
            Row(1, "up", 1, rates["lambda"]),
            Row(1, "down", 1, rates["mu"], low=1),
            Row(1, "stay", 0, rates["zeta"]),
            Row(0, "stay", 1, rates["eta"]),
        ]
    )


def stay(rates, n, e):
    """Economou and Kanta's formula."""
    return (n + 1) * (1 + rates["zeta"] / rates["eta"]) / rates["mu"] + (1 - e) / rates["eta"]


def worths(rates, reward, law):
    """What joining is worth at each level, up to a positive factor."""
    levels = range(len(law) // 2)
    return [sum(law[2 * n + e] * (reward - stay(rates, n, e)) for e in (0, 1)) for n in levels]


def is_equilibrium(worth):
    return worth[-1] <= 0 and all(x >= 0 for x in worth[:-1])


def pure_by_nullspace(last):
    """Only the pure equilibria: no mixed ones, no welfare and no other level of information."""
    from sympy import QQ

    rates, reward = {name: QQ.convert(x) for name, x in RATES.items()}, QQ.convert(REWARD)
    laws = {n: law_by_nullspace(breakdowns(RATES), n) for n in range(last + 1)}
    return tuple(n for n, law in laws.items() if is_equilibrium(worths(rates, reward, law)))


def law_in_floats(queue, top):
    moves, generator = queue.truncated(top).moves, np.zeros((2 * top + 2, 2 * top + 2))
    for source in range(len(generator)):
        for (n, e), rate in moves(divmod(source, 2)):
            generator[source, 2 * n + e] += float(rate)
            generator[source, source] -= float(rate)
    generator[:, 0] = 1
    return np.linalg.solve(generator.T, np.eye(len(generator))[0])


def near_100():
    def ours():
        return equilibria("breakdowns", RATES, REWARD).almost_observable

    last = ours().steps[-1].n
    assert ours().pure == pure_by_nullspace(last) == (100,)
    theirs, time_taken = best_times(
        lambda: pure_by_nullspace(last), ours, rounds=10, clock=time.process_time
    )
    ratio("DomainMatrix for each threshold / equilibria, near 100", theirs, time_taken, ("≥", 5))
    at = ", ".join(f"{name}={x}" for name, x in RATES.items())
    command = ["-m", "symclear", "equilibria", "breakdowns", "--at", at, "--reward", REWARD]
    [(_, peak)] = best_runs(command, rounds=1)
    show("symclear equilibria near 100, peak MB", round(peak), ("≤", 300))


def ties(count=200):
    """Those who see the threshold are exactly indifferent, by the chain in fractions."""
    chance, missed, lists_wrong, we_are_wrong = random.Random(0), 0, 0, 0
    for _ in range(count):
        rates = {name: Fraction(chance.randint(1, 20), chance.randint(1, 5)) for name in RATES}
        queue, n = breakdowns(rates), chance.randint(1, 8)
        game = Game(queue, lambda n, e, rates=rates: stay(rates, n, e))
        reward, near = game.seen(n)[n][1], (n - 1, n, n + 1)
        truth = [k for k in near if game.is_equilibrium(reward, k)]
        floats = {name: float(x) for name, x in rates.items()}
        worth = {k: worths(floats, float(reward), law_in_floats(queue, k)) for k in near}
        missed += int(worth[n][-1] != 0)
        lists_wrong += truth != [k for k in near if is_equilibrium(worth[k])]
        seen = equilibria("breakdowns", rates, reward).almost_observable
        we_are_wrong += (
            truth != [k for k in near if k in seen.pure] or seen.steps[n].benefit_at != 0
        )
    show(f"of {count} exact ties in breakdowns, missed by floats", missed)
    show("of those, with the wrong equilibria in floats", lists_wrong)
    show(f"of {count} exact ties in breakdowns, wrong in symclear", we_are_wrong, ("≤", 0))


def main():
    near_100()
    ties()


if __name__ == "__main__":
    main()
