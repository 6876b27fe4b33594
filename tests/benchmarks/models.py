"""python -m tests.benchmarks.models: deriving a model, and its exact law, in processor time."""

import time
from fractions import Fraction

from symclear.queues.model.model import Model
from symclear.queues.model.shipped import shipped_texts
from symclear.queues.numeric.chain import Chain
from symclear.queues.numeric.law import Law
from tests.benchmarks.measure import best_runs, best_times, ratio, show
from tests.chain_oracle import Queue, Row

RATES = {"lambda": Fraction(1), "mu": Fraction(2), "zeta": Fraction(1, 2), "eta": Fraction(1)}
DERIVE = (
    "import sys; from symclear import Model, derive;"
    "found = derive(Model(sys.argv[1])); assert dict(found) and not found.lacking"
)


def with_threshold(rates):
    """Arrivals only while n < K. They are the first row of each shipped model."""
    return rates.replace(r"n \geq 0", r"0 \leq n \leq K-1", 1)


BREAKDOWNS = with_threshold(shipped_texts()["breakdowns"])


def derivations():
    peaks = []
    for name, rates in shipped_texts().items():
        commands = (["-c", DERIVE, text] for text in (rates, with_threshold(rates)))
        (sympy, _), *runs = best_runs(["-c", "import sympy"], *commands, rounds=3, cpu=True)
        for (seconds, peak), variant, most in zip(runs, ("", " with K"), (10, 20), strict=True):
            ratio(f"deriving {name}{variant} / import sympy", seconds, sympy, ("≤", most))
            peaks.append(peak)
    show("deriving any of them, peak MB", round(max(peaks)), ("≤", 300))


def law_by_nullspace(queue, top):
    """[p(0,0), p(0,1), …] from the sparse generator of the chain truncated at `top`."""
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    states = [(n, e) for n in range(top + 1) for e in queue.phases]
    index, moves = {state: i for i, state in enumerate(states)}, queue.truncated(top).moves
    flow = {i: {} for i in index.values()}
    for state, source in index.items():
        for target, rate in moves(state):
            row, rate = flow[index[target]], QQ(rate.numerator, rate.denominator)
            row[source] = row.get(source, 0) + rate
            flow[source][source] = flow[source].get(source, 0) - rate
    [law] = DomainMatrix(flow, (len(states), len(states)), QQ).nullspace().to_list()
    total = sum(law)
    return [p / total for p in law]


def finite_law(top=500):
    queue = Queue(
        [
            Row(0, "up", 0, RATES["lambda"]),
            Row(1, "up", 1, RATES["lambda"]),
            Row(1, "down", 1, RATES["mu"], low=1),
            Row(1, "stay", 0, RATES["zeta"]),
            Row(0, "stay", 1, RATES["eta"]),
        ]
    )
    model = Model(BREAKDOWNS)

    def table():
        law = Law(Chain(model, {**RATES, "K": Fraction(top)}))
        return [{e: law.p(n, e) for e in model.phases} for n in range(top + 1)]

    expected = [
        Fraction(int(p.numerator), int(p.denominator)) for p in law_by_nullspace(queue, top)
    ]
    assert [p for row in table() for p in row.values()] == expected
    theirs, ours = best_times(
        lambda: law_by_nullspace(queue, top), table, rounds=30, clock=time.process_time
    )
    ratio(f"DomainMatrix.nullspace / the law of breakdowns, K = {top}", theirs, ours, ("≥", 3))


def main():
    finite_law()
    derivations()


if __name__ == "__main__":
    main()
