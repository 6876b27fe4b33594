"""What symclear is measured against: the obvious ways to get the same numbers."""

import math
from fractions import Fraction


def paper_in_floats(l1, l2, m1, m2, q12, q21, R):
    """(4.3)-(4.8) and (4.37)-(4.40) in floats: the two coefficients and ratios of F(n,1)."""
    K = m1 * m2 + m1 * q21 + m2 * q12
    S1, S2 = (m2 + q21 + q12) / K, (m1 + q21 + q12) / K
    p1, p2 = q21 / (q12 + q21), q12 / (q12 + q21)
    root = math.sqrt((l2 * (m1 + q12) - l1 * (m2 + q21)) ** 2 + 4 * l1 * l2 * q12 * q21)
    b = -l1 * (m2 + q21) - l2 * (m1 + q12)
    z1, z2 = (b + root) / (2 * l1 * l2), (b - root) / (2 * l1 * l2)
    A1 = (m1 * l2 * z1 + K) * p1 / (root * (1 - z1))
    B1 = -(m1 * l2 * z2 + K) * p1 / (root * (1 - z2))
    A2 = (m2 * l1 * z1 + K) * p2 / (root * (1 - z1))
    B2 = -(m2 * l1 * z2 + K) * p2 / (root * (1 - z2))
    A, B = l1 * A1 * S1 + l2 * A2 * S2, l1 * B1 * S1 + l2 * B2 * S2
    D, E = l1 * A1 + l2 * A2, l1 * B1 + l2 * B2
    return R * D - A, 1 / (1 - z1), R * E - B, 1 / (1 - z2)


def n_U_in_floats(*rates_and_reward):
    alpha, r1, beta, r2 = paper_in_floats(*rates_and_reward)
    n = 0
    while alpha * r1**n + beta * r2**n >= 0:
        n += 1
    return n


def n_U_by_stepping(rates, R):
    """Figure 1's loop in fractions, with p(n+1) = p(n) T."""
    l1, l2, m1, m2, q12, q21 = map(Fraction, rates)
    K, a, d = m1 * m2 + m1 * q21 + m2 * q12, l1 + m1 + q12, l2 + m2 + q21
    gain1, gain2 = l1 * (R - (m2 + q21 + q12) / K), l2 * (R - (m1 + q21 + q12) / K)
    det, x, y, n = a * d - q12 * q21, m1 * q21, m2 * q12, 0
    while True:
        x, y = (x * d + y * q21) / det, (x * q12 + y * a) / det
        if gain1 * x + gain2 * y < 0:
            return n
        x, y, n = l1 * x, l2 * y, n + 1


def law_by_nullspace(rates, last):
    """p(n,e) for n ≤ last, from the chain whose top level stands for all above."""
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    rates = [QQ(rate.numerator, rate.denominator) for rate in rates]
    size = 2 * (last + 2)
    flow = {state: {} for state in range(size)}
    for source in range(size):
        e = source % 2
        moves = [(e, rates[2 + e]), (source ^ 1, rates[4 + e]), (source + 2, rates[e])]
        for target, rate in moves:
            if target < size and target != source:
                flow[target][source] = flow[target].get(source, 0) + rate
                flow[source][source] = flow[source].get(source, 0) - rate
    [law] = DomainMatrix(flow, (size, size), QQ).nullspace().to_list()
    total = sum(law)
    return [p / total for p in law[:-2]]
