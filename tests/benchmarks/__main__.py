"""python -m tests.benchmarks [MANUSCRIPT.tex]: every ratio, from one run.

The manuscript should be the preprint's source. Without it, the claims' formulas stand in.
"""

import random
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

from symclear import Station, solve, stationary
from symclear.numbers import powers
from tests import oracle
from tests.benchmarks import baselines, books, games, models
from tests.benchmarks.measure import best_runs, best_times, ratio, show

R = Fraction(19, 25)
SYMCLEAR = ["-m", "symclear"]


def thresholds(rates, reward=R):
    powers._cached_power.cache_clear()
    return solve(Station(*rates), reward).almost_observable.thresholds


def in_floats():
    return baselines.n_U_in_floats(4.0, 2.0, 1.0, 2.0, 1.0, 1.0, 0.76)


def small_solve():
    rates = (4, 2, 1, 2, 1, 1)
    assert thresholds(rates)["n_U"] == in_floats()
    ours, theirs = best_times(
        lambda: thresholds(rates), in_floats, rounds=300, calls=50, clock=time.process_time
    )
    ratio("solve / the paper in floats", ours, theirs, ("≤", 10))


def ties():
    chance, floats_wrong, we_are_wrong, count = random.Random(0), 0, 0, 0
    while count < 500:
        rates = tuple(Fraction(chance.randint(1, 20), chance.randint(1, 5)) for _ in range(6))
        l1, l2, m1, m2, _, _ = rates
        if (m1 - m2) * (l1 / m1 - l2 / m2) < 0:
            n = chance.randint(0, 8)
            reward, count = oracle.upper_tie(rates, n), count + 1
            alpha, r1, beta, r2 = baselines.paper_in_floats(*map(float, (*rates, reward)))
            floats_wrong += alpha * r1**n + beta * r2**n != 0
            found = thresholds(rates, reward)
            we_are_wrong += (found["n_U_minus"], found["n_U"]) != (n, n + 1)
    show("of 500 exact ties F(n,1) = 0, missed by floats", floats_wrong)
    show("of 500 exact ties F(n,1) = 0, missed by symclear", we_are_wrong, ("≤", 0))


def large_solves():
    rates, stepped = (4000, 2000, 1, 2, 1, 1), []
    [theirs] = best_times(lambda: stepped.append(baselines.n_U_by_stepping(rates, R)), rounds=1)
    [ours] = best_times(lambda: thresholds(rates), rounds=30)
    assert stepped == [thresholds(rates)["n_U"]]
    ratio("stepping in fractions / solve, at λ = (4000, 2000)", theirs, ours, ("≥", 1000))

    scaled = [(4 * 10**k, 2 * 10**k, 1, 2, 1, 1) for k in (30, 6)]
    huge, large = best_times(*(lambda r=r: thresholds(r) for r in scaled), rounds=30)
    ratio("solve with λ × 10³⁰ / with λ × 10⁶", huge, large, ("≤", 10))
    options = "--lambda1 4e30 --lambda2 2e30 --mu1 1 --mu2 2 --q12 1 --q21 1 --reward 0.76 --json"
    [(_, peak)] = best_runs([*SYMCLEAR, "solve", *options.split()], rounds=1)
    show("symclear solve with λ × 10³⁰, peak MB", round(peak), ("≤", 100))


def probabilities():
    station, law = Station(3, 1, "1/2", 2, "1/3", "1/4"), []
    import sympy.polys.matrices  # noqa: F401  (so that the import is not timed)

    [theirs] = best_times(
        lambda: law.append(baselines.law_by_nullspace(station.rates, 1000)), rounds=2
    )
    [ours] = best_times(lambda: stationary(station, 1000), rounds=5)
    last = law[0][-1]
    assert stationary(station, 1000)[-1][1] == Fraction(int(last.numerator), int(last.denominator))
    ratio("DomainMatrix.nullspace / stationary, n ≤ 1000", theirs, ours, ("≥", 10))


def proofs(folder, manuscript):
    if manuscript is None:
        from symclear.clearing.claims.catalogue import CLAIMS

        formulas = (f for claim in CLAIMS if not claim.conditions for f in claim.formulas)
        text = "".join(f"\\[ {formula} \\]\n" for formula in formulas).encode()
    else:
        text = Path(manuscript).read_bytes()
    (folder / "one.tex").write_bytes(text)
    (folder / "ten.tex").write_bytes((text + b"\n") * 10)
    checks = ([*SYMCLEAR, "check", folder / name] for name in ("one.tex", "ten.tex"))
    sympy, verify, one, ten = best_runs(
        ["-c", "import sympy"], [*SYMCLEAR, "verify"], *checks, rounds=3
    )
    ratio("symclear verify / import sympy", verify[0], sympy[0], ("≤", 10))
    show("symclear verify, peak MB", round(verify[1]), ("≤", 300))
    ratio("symclear check on the manuscript / symclear verify", one[0], verify[0], ("≤", 2))
    ratio("check on ten copies / on one", ten[0], one[0], ("≤", 12))
    show("check on ten copies, peak MB", round(ten[1]), ("≤", 500))


def sweeps(folder):
    def command(rows, jobs):
        chance = random.Random(0)
        lines = (
            ",".join(
                [*(str(chance.randint(1, 9)) for _ in range(6)), f"0.{chance.randint(1, 99):02}"]
            )
            for _ in range(rows)
        )
        table = folder / f"{rows}.csv"
        table.write_text("lambda1,lambda2,mu1,mu2,q12,q21,reward\n" + "\n".join(lines))
        return [*SYMCLEAR, "sweep", table, "--jobs", jobs, "--output", folder / "out.csv"]

    # A row bears its share of the whole command: starting, reading, solving and writing.
    row = floats = float("inf")
    for _ in range(5):
        [(seconds, _)] = best_runs(command(10_000, 1), rounds=1, cpu=True)
        row = min(row, seconds / 10_000)
        floats = min(floats, *best_times(in_floats, rounds=30, calls=300, clock=time.process_time))
    ratio("a row of sweep / the paper in floats", row, floats, ("≤", 80))

    one, two = best_runs(command(10_000, 1), command(10_000, 2), rounds=3)
    large, shared = best_runs(command(100_000, 1), command(100_000, 2), rounds=2)
    ratio("sweep with one job / with two, 10,000 rows", one[0], two[0], ("≥", 1.6))
    ratio("the same on 100,000 rows", large[0], shared[0], ("≥", 1.6))
    ratio("sweep of 100,000 rows / of 10,000", large[0], one[0], ("≤", 12))
    show("the same, in peak memory", round(large[1] / one[1], 2), ("≤", 1.2), f"{large[1]:.0f} MB")


if __name__ == "__main__":
    small_solve()
    ties()
    large_solves()
    probabilities()
    models.main()
    books.main()
    games.main()
    with tempfile.TemporaryDirectory() as scratch:
        proofs(Path(scratch), sys.argv[1] if sys.argv[1:] else None)
        sweeps(Path(scratch))
