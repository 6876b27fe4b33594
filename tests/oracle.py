"""An independent answer: the finite chain solved in fractions, and best responses by definition.

Nothing here comes from symclear, or from the paper's formulas. A strategy is a list of joining
probabilities for n = 0, 1, …; the last level of the chain stands for all from there on.
"""

from fractions import Fraction
from functools import cache


def solve_linear(rows):
    """Gaussian elimination on augmented rows."""
    rows = [list(map(Fraction, row)) for row in rows]
    for column in range(len(rows)):
        pivot = next(r for r in range(column, len(rows)) if rows[r][column])
        rows[column], rows[pivot] = rows[pivot], rows[column]
        lead = rows[column] = [x / rows[column][column] for x in rows[column]]
        for r, row in enumerate(rows):
            if r != column and row[column]:
                rows[r] = [x - row[column] * y if y else x for x, y in zip(row, lead, strict=True)]
    return [row[-1] for row in rows]


@cache
def stationary(rates, joins):
    """law[n][e - 1] for n = 0, …, len(joins). Nobody joins at the last level."""
    arrive, clear, switch = rates[:2], rates[2:4], rates[4:]
    size = 2 * (len(joins) + 1)
    flow = [[Fraction(0)] * (size + 1) for _ in range(size)]
    for source in range(size):
        n, e = divmod(source, 2)
        moves = [(e, clear[e]), (2 * n + 1 - e, switch[e])]
        if n < len(joins):
            moves.append((source + 2, arrive[e] * joins[n]))
        for target, rate in moves:
            flow[target][source] += rate
            flow[source][source] -= rate
    law = solve_linear([*flow[1:], [1] * (size + 1)])
    return [law[k : k + 2] for k in range(0, size, 2)]


def waits(rates):
    _, _, mu1, mu2, q12, q21 = rates
    return solve_linear([[mu1 + q12, -q12, 1], [-q21, mu2 + q21, 1]])


def mean_wait(rates, joins, n):
    """Of a customer who arrives to see n; None if nobody does."""
    flows = [rate * p for rate, p in zip(rates, stationary(rates, joins)[n], strict=False)]
    if not any(flows):
        return None
    return sum(f * w for f, w in zip(flows, waits(rates), strict=True)) / sum(flows)


def threshold(n0, theta=0):
    return (*[Fraction(1)] * n0, Fraction(theta), Fraction(0))


def reverse(theta, levels):
    """⌊0,θ⌋. Cutting the chain off at `levels` leaves the law below that unchanged."""
    return (Fraction(theta), *[Fraction(1)] * (levels - 1))


def upper_tie(rates, n):
    """The R at which a customer who sees n is indifferent, when all join."""
    return mean_wait(rates, threshold(n + 1), n)


def lower_tie(rates, n):
    """The same under ⌈n⌉."""
    return mean_wait(rates, threshold(n), n)


def is_equilibrium(rates, reward, joins):
    for n, joining in enumerate(joins):
        wait = mean_wait(rates, joins, n)
        if wait is not None and (
            (joining > 0 and reward < wait) or (joining < 1 and reward > wait)
        ):
            return False
    return True


def welfare(rates, reward, joins, rest_join=False):
    law = stationary(rates, joins)
    return sum(
        joining * rates[e] * law[n][e] * (reward - waits(rates)[e])
        for n, joining in enumerate((*joins, int(rest_join)))
        for e in (0, 1)
    )
