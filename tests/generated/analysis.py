"""Series, limits and integrals of a function that is known only by its values.

Exact values are fitted: a linear recurrence or a rational function is found from some of them, and
accepted once it predicts several more. The result is then an exact fraction. Transcendental values
give a ball, whose radius is an estimate from two approximations. Both suffice for the small
formulas made here, and neither is a proof.
"""

from functools import cache
from itertools import count, islice

from flint import arb, fmpq, fmpq_mat, fmpq_poly

SPARE_TERMS = 10
MOST_TERMS = 36
NARROW = 1e-12


class NoValue(Exception):
    """A division by zero, or a function outside its domain."""


class Unsure(Exception):
    """The evaluator cannot tell, or a series or a limit does not converge."""


def is_exact(value):
    return isinstance(value, fmpq)


def sign(value):
    """-1, 0 or 1. A narrow ball about zero counts as zero."""
    if value > 0:
        return 1
    if value < 0:
        return -1
    if is_exact(value) or value.rad() < NARROW:
        return 0
    raise Unsure


def estimate(fine, coarse):
    ball = arb(fine) + arb(0, abs(arb(fine - coarse)).upper() + arb(2) ** -100)
    if not ball.rad() < NARROW:
        raise Unsure
    return ball


def recurrence(term):
    """Berlekamp and Massey: (terms, denominator of their generating function, order), or None."""
    terms, order = [], 0
    current, previous, shift, last_miss = fmpq_poly([1]), fmpq_poly([1]), 1, 1
    for n in range(MOST_TERMS):
        terms.append(term(n))
        if not is_exact(terms[-1]):
            return None
        miss = sum(c * t for c, t in zip(current.coeffs(), reversed(terms), strict=False))
        if miss:
            mended = current - previous.left_shift(shift) * (miss / last_miss)
            if 2 * order <= n:
                order, previous, last_miss, shift = n + 1 - order, current, miss, 0
            current = mended
        shift += 1
        if len(terms) >= 2 * order + SPARE_TERMS:
            return terms, current, order
    return None


def decays(denominator):
    """Schur and Cohn: whether every root lies outside the closed unit disc."""
    row = denominator.coeffs()
    while len(row) > 1:
        ratio = row[-1] / row[0]
        if abs(ratio) >= 1:
            return False
        row = [a - ratio * b for a, b in zip(row[:-1], reversed(row), strict=False)]
    return True


def rational_limit(function, start):
    """The limit at infinity of a rational function, from its values at start, start + 1, …"""
    function = cache(function)
    for degree in (2, 5, 12):
        rows = []
        for step in range(2 * degree + 5):
            value = function(start + step)
            if not is_exact(value):
                raise Unsure
            powers = [step**power for power in range(degree + 1)]
            rows.append([*powers, *(-value * power for power in powers)])
        solutions, nullity = fmpq_mat(rows).numer_denom()[0].nullspace()
        if nullity:
            found = [solutions[row, 0] for row in range(2 * degree + 2)]
            above, below = fmpq_poly(found[: degree + 1]), fmpq_poly(found[degree + 1 :])
            if above.degree() > below.degree():
                raise Unsure
            return above[below.degree()] / below[below.degree()]
    raise Unsure


def series(term):
    """term(0) + term(1) + …, for exponential polynomials and for rational partial sums."""
    term = cache(term)
    if found := recurrence(term):
        terms, denominator, order = found
        if not decays(denominator):
            raise Unsure
        numerator = fmpq_poly((fmpq_poly(terms) * denominator).coeffs()[:order])
        return numerator(1) / denominator(1)
    return rational_limit(lambda last: sum(map(term, range(last + 1))), SPARE_TERMS)


def rapid_series(term):
    """The same for terms that fall as fast as 1/k!, where the last terms bound the tail."""
    total, last = arb(0), arb(1)
    for k in range(150):
        value = arb(term(k))
        total += value
        if k > SPARE_TERMS and abs(last) < 1e-30 and 2 * abs(value) <= abs(last):
            return estimate(total, total - last)
        last = value
    raise Unsure


def sequence_limit(member):
    member = cache(member)
    return member(SPARE_TERMS) + series(
        lambda k: member(SPARE_TERMS + k + 1) - member(SPARE_TERMS + k)
    )


def limit_at_infinity(function):
    far = 10**9  # past every corner of an absolute value
    if is_exact(function(fmpq(far))):
        return rational_limit(lambda x: function(fmpq(x)), far)
    return estimate(function(fmpq(2**90)), function(fmpq(2**70)))


def limit_at(function, target):
    above = limit_at_infinity(lambda x: function(target + 1 / x))
    below = limit_at_infinity(lambda x: function(target - 1 / x))
    if sign(above - below):
        raise Unsure
    return above


def derivative(function, at):
    value = function(at)
    return limit_at(lambda step: (function(at + step) - value) / step, fmpq(0))


@cache
def nodes(unbounded):
    """Double-exponential nodes and weights for [0, ∞) or [0, 1], at a step of 1/12."""
    found = []
    for step in islice(count(-54), 150 if unbounded else 109):
        u = arb(step) / 12
        if unbounded:
            x = (u - (-u).exp()).exp()
            found.append((x, x * (1 + (-u).exp()) / 12))
        else:
            x = 1 / (1 + (-2 * u.sinh()).exp())
            found.append((x, 2 * x * (1 - x) * u.cosh() / 12))
    return found


def integral(function, low, high=None):
    """From `low` to `high`, or to infinity."""
    width = 1 if high is None else high - low
    parts = [function(low + width * x) * width * weight for x, weight in nodes(high is None)]
    return estimate(sum(parts), 2 * sum(parts[::2]) + parts[-1])
