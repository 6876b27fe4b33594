"""Series, limits, derivatives and integrals, as a numerical analyst would first try them.

Each aims at `bits` correct bits, and puts the error that it estimates into the ball's radius.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, reduce
from itertools import pairwise
from typing import TypeAlias

from flint import arb, fmpq

from symclear.crosscheck.reals import (
    Diverges,
    NoValue,
    OutOfReach,
    Real,
    agree,
    ball,
    clear_sign,
    give_or_take,
    size,
)

Function: TypeAlias = Callable[[Real], Real]

STEP_BITS = 60
"""A difference quotient loses this many bits."""
DISTANCES = fmpq(2**25), fmpq(2**50), fmpq(2**100)
"""How far out a limit is looked at. Towards a point, the steps are their reciprocals."""

_LOOK_AHEAD_AT, _MOST_TERMS = 128, 1_024
_TERMS_AT_AN_END = 500
_WIDEST_UNIT = 56  # as a power of 4
_QUIET_TERMS = 4  # negligible ones in a row, which end a series
_FINEST_GRID = 128  # nodes to a unit of the quadrature's variable


def series(term: Function, far_term: Function, least: int, bits: int) -> Real:
    """Σ term(k) over k ≥ 0. Nothing is concluded from the first `least`, which may all be 0."""
    terms: list[Real] = []
    exponent: arb | None = None
    total, largest, quiet, accuracy = arb(0), arb(0), 0, arb(2) ** -bits
    while len(terms) < _MOST_TERMS:
        terms.append(last := term(fmpq(len(terms))))
        total, magnitude = total + last, size(last)
        largest = magnitude if magnitude > largest else largest
        is_noise = not clear_sign(last) and magnitude < accuracy
        is_negligible = is_noise or magnitude <= accuracy * largest
        quiet = quiet + 1 if is_negligible else 0
        if quiet >= _QUIET_TERMS and len(terms) > least:
            return give_or_take(total, 4 * len(terms) * max(map(size, terms[-_QUIET_TERMS:])))
        if len(terms) == _LOOK_AHEAD_AT:
            exponent = _decay_far_out(far_term)
    # Partial sums can be extrapolated if the terms already fall as they do far out.
    if exponent is None or 32 * least > _MOST_TERMS:
        raise OutOfReach
    here = (size(terms[_MOST_TERMS // 2]) / size(terms[-2])).log() / arb(2).log()
    if not abs(here - exponent) < fmpq(1, 8):
        raise OutOfReach
    return _extrapolated([sum(terms[: _MOST_TERMS >> k], arb(0)) for k in range(8, -1, -1)])


def long_sum(term: Function, first: int, last: int, bits: int) -> Real:
    """Of a smooth term. Between its two ends it is an integral, by the midpoint rule."""
    ends = *range(first, first + _TERMS_AT_AN_END), *range(last + 1 - _TERMS_AT_AN_END, last + 1)
    low, high, half = fmpq(first + _TERMS_AT_AN_END), fmpq(last - _TERMS_AT_AN_END), fmpq(1, 2)
    total = sum((term(fmpq(k)) for k in ends), arb(0))
    slopes = size(term(low) - term(low - 1)) + size(term(high + 1) - term(high))
    return give_or_take(total + integral(term, low - half, high + half, bits), slopes / 4)


def slow_series(term: Function, bits: int) -> Real:
    """Of a smooth term, such as 0.9999ᵏ: its first terms, and an integral for the rest."""
    start = fmpq(2 * _TERMS_AT_AN_END - 1, 2)
    # The integral is taken in units of the distance at which the terms weigh most.
    unit = max((fmpq(4) ** k for k in range(_WIDEST_UNIT)), key=lambda x: size(x * term(start + x)))
    head = sum((term(fmpq(k)) for k in range(_TERMS_AT_AN_END)), arb(0))
    rest = integral(lambda x: unit * term(start + unit * x), fmpq(0), None, bits)
    return give_or_take(head + rest, size(term(start + 1) - term(start)) / 4)


def _decay_far_out(far_term: Function) -> arb | None:
    """The a for which the terms are like k⁻ᵃ. It raises `Diverges` if that is too small."""
    far, farther = DISTANCES[-1], DISTANCES[-1] ** 2  # beyond where a limit around it may look
    try:
        a, b, after_b = far_term(far), far_term(farther), far_term(farther + 1)
    except (NoValue, OutOfReach):
        return None
    if not (clear_sign(a) and clear_sign(b)):
        return None
    exponent = size(a / b).log() / size(farther / far).log()
    is_alternating = clear_sign(b) != clear_sign(after_b)
    if exponent < (0 if is_alternating else 1) + fmpq(1, 10**9):
        raise Diverges("its series diverges")
    return exponent


def _extrapolated(values: Sequence[Real]) -> Real:
    """The limit of a constant plus geometric sequences, by Wynn's ε-algorithm."""
    before, column = [arb(0)] * len(values), [ball(x) for x in values]
    estimates = [column[-1]]
    for order in range(1, len(values)):
        gaps = [b - a for a, b in pairwise(column)]
        if not all(map(clear_sign, gaps)):
            if order % 2 and agree(*column[-2:]):
                return column[-1].union(column[-2])
            raise OutOfReach
        before, column = column, [x + 1 / gap for x, gap in zip(before[1:], gaps, strict=False)]
        if order % 2 == 0:
            estimates.append(column[-1])
    return give_or_take(estimates[-1], 16 * size(estimates[-1] - estimates[-2]))


def limit_at_infinity(f: Function, *, is_real: bool) -> Real:
    """Along the even numbers and the odd, and for a real variable between them too."""

    def along(offset: fmpq) -> Real:
        return _settled(lambda n: f(n + offset))

    offsets = [fmpq(0), fmpq(1), fmpq(1, 2)] if is_real else [fmpq(0), fmpq(1)]
    return reduce(_common, map(along, offsets))


def limit_at(f: Function, point: Real, sides: Sequence[int]) -> Real:
    def from_a_side(side: int) -> Real:
        return _settled(lambda n: f(point + side / n))

    return reduce(_common, _on_each_side(from_a_side, sides))


def _settled(f: Function) -> Real:
    try:
        near, far, farther = map(f, DISTANCES)
    except Diverges:
        raise OutOfReach from None  # So far out, a series that converges may not seem to.
    first, second = size(far - near), size(farther - far)
    if not clear_sign(farther - far) or second < first / 16:
        return give_or_take(farther, 2 * second)
    if size(farther) > max(size(far), arb(16)) and second > first:
        raise Diverges("its limit is infinite")
    raise OutOfReach


def _on_each_side(value: Callable[[int], Real], sides: Sequence[int]) -> list[Real]:
    """A side on which the function has no value is outside its domain."""
    found, errors = [], []
    for side in sides:
        try:
            found.append(value(side))
        except Diverges:
            raise
        except NoValue as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _common(first: Real, last: Real) -> Real:
    if clear_sign(first - last):
        raise Diverges("its limit depends on the way there")
    return ball(first).union(ball(last))


def derivative(f: Function, point: Real, bits: int) -> Real:
    """The point itself is not used, so 0/0 there does no harm."""
    h = fmpq(1, 2**STEP_BITS)
    left, right = f(point - h), f(point + h)
    slope = (right - left) / (2 * h)
    error = arb(2) ** -bits * (size(slope) + size(right) + 1)
    before, after = (left - f(point - 2 * h)) / h, (f(point + 2 * h) - right) / h
    scale = size(before) + size(after) + 1
    if scale < 2**20 and ball(after - before).abs_lower() > scale / 8:
        raise NoValue("it has a corner")
    if not size(before - slope) + size(after - slope) < arb(2) ** -20 * scale:
        raise OutOfReach
    return give_or_take(slope, error)


def integral(f: Function, low: Real | None, high: Real | None, bits: int) -> Real:
    """By double-exponential quadrature. An end that is None is infinite."""
    if low is None and high is None:
        return integral(f, None, fmpq(0), bits) + integral(f, fmpq(0), None, bits)
    if low is None:
        assert high is not None
        return integral(lambda x: f(-x), -high, None, bits)
    if high is not None and low == high:
        raise OutOfReach  # It is 0, unless the integrand has no value there.

    def weighted(t: fmpq) -> arb:
        u, du = _node(t)
        if high is None:
            return du * f(low + u)
        return du * (high - low) / (1 + u) ** 2 * f(low + (high - low) * u / (1 + u))

    def at(ticks: range, density: int) -> list[arb]:
        """The grid is shifted off the middle, where x/x would have no value."""
        return [weighted(fmpq(k, density) + fmpq(1, 1009)) for k in ticks]

    density, reach = 4, 16 if bits < STEP_BITS else 20
    values = at(range(-reach, reach + 1), density)
    ends = size(values[0]) + size(values[-1])
    for outer, inner in values[:2], values[:-3:-1]:
        if abs(outer) > abs(inner) > 1:
            raise Diverges("its integral diverges")
    # The grid is refined only where the integrand counts.
    negligible = arb(2) ** -bits * max(map(size, values))
    counting = [k for k, x in enumerate(values, -reach) if size(x) >= negligible] or [0]
    first, last = max(counting[0] - 1, -reach), min(counting[-1] + 1, reach)
    values, ends = values[reach + first : reach + last + 1], ends + negligible
    while density < _FINEST_GRID:
        before = sum(values, arb(0)) / density
        density, first, last = 2 * density, 2 * first, 2 * last
        values += at(range(first + 1, last, 2), density)
        total, scale = sum(values, arb(0)) / density, sum(map(size, values), arb(0)) / density
        if size(total.mid() - before.mid()) <= arb(2) ** (16 - bits) * scale:
            return give_or_take(total, 4 * (size(total - before) + ends))
    raise OutOfReach


@cache
def _node(t: fmpq) -> tuple[arb, arb]:
    """u = exp(2 sinh t), which runs over (0, ∞), and its derivative."""
    u = (2 * arb(t).sinh()).exp()
    return u, 2 * arb(t).cosh() * u
