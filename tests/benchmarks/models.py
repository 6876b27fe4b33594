"""The exact numbers of a user's own model, against the obvious way to get them."""

from fractions import Fraction

from symclear.chains.chain import Chain
from symclear.chains.law import Law
from symclear.model.model import Model
from tests.benchmarks.measure import best_times
from tests.chain_oracle import Queue, Row

BREAKDOWNS = r"""
q_{(n,e)(n+1,e)} &= \lambda, \quad 0 \leq n \leq K-1,\; e = 0,1 \\
q_{(n,1)(n-1,1)} &= \mu, \quad n \geq 1 \\
q_{(n,1)(n,0)} &= \zeta, \quad n \geq 0 \\
q_{(n,0)(n,1)} &= \eta, \quad n \geq 0
"""
RATES = {"lambda": Fraction(1), "mu": Fraction(2), "zeta": Fraction(1, 2), "eta": Fraction(1)}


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


def finite_law(ratio, top=500):
    """`ratio` prints a line, as that of `tests.benchmarks.__main__` does."""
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
        return Law(Chain(model, {**RATES, "K": Fraction(top)})).table(top)

    expected = [
        Fraction(int(p.numerator), int(p.denominator)) for p in law_by_nullspace(queue, top)
    ]
    assert [p for row in table() for p in row.values()] == expected
    theirs, ours = best_times(lambda: law_by_nullspace(queue, top), table, rounds=5)
    ratio(f"DomainMatrix.nullspace / the law of breakdowns, K = {top}", theirs, ours, ("≥", 3))
