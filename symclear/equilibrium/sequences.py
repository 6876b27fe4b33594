"""The n-th term of a sequence, and where a sequence changes sign, in O(log n) multiplications."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import lcm
from typing import NamedTuple

from symclear.equilibrium.formulas import Sequence
from symclear.numbers.enclosure import guess_logarithm
from symclear.numbers.surd import Surd, sign, sign_of_surd, sqrt
from symclear.numbers.value import Value, as_value, unevaluated_power

MAX_EXACT_BITS = 90_000  # Past this a term could not be printed, so its powers stay unevaluated.
_STEPS_TRIED_FIRST = 48  # About where stepping in integers becomes dearer than enclosures.
_MOST_EXTRA_STEPS = 1_100


class Crossing(NamedTuple):
    """The first n at which a sequence has left its first sign, and whether it is zero there."""

    n: int
    tie: bool


def term(x: Sequence, n: int) -> Value:
    """x(n), for rational τ and δ."""
    if n < 2:
        return as_value(x[n])
    scale = lcm(x.tau.denominator, x.delta.denominator)
    if n * scale.bit_length() > MAX_EXACT_BITS:
        (alpha, r1), (beta, r2) = x.modes(sqrt(x.discriminant()))
        return as_value(unevaluated_power(r1, n) * alpha + unevaluated_power(r2, n) * beta)
    # Xⁿ = a + bX modulo X² − tX + d, by repeated squaring in integers.
    t, d = int(x.tau * scale), int(x.delta * scale**2)
    a, b = 1, 0
    for bit in f"{n:b}":
        a, b = a * a - d * b * b, b * (2 * a + t * b)
        if bit == "1":
            a, b = -d * b, a + t * b
    return as_value((x.x0 * a + x.x1 * (b * scale)) / Fraction(scale**n))


def final_sign(x: Sequence) -> int:
    """The sign of the coefficient of r₁ⁿ."""
    return sign_of_surd(*x.leading(), x.discriminant())


def crossing(x: Sequence, towards: int) -> Crossing:
    """Where x reaches 0 or its `final_sign`, which is `towards`. Its τ and δ are integers."""
    stepped = x
    # A long reward makes the surds below dear too, so stepping pays for longer.
    longer = 0 if isinstance(x.x0, Surd) else 2 * x.x0.bit_length() // x.tau.bit_length()
    for n in range(_STEPS_TRIED_FIRST + min(longer, _MOST_EXTRA_STEPS)):
        if (found := sign(stepped.x0)) != -towards:
            return Crossing(n, found == 0)
        stepped = stepped.shifted()

    # x(n)/r₁ⁿ = α + β (r₂/r₁)ⁿ is monotone. A logarithm guesses its zero; exact signs settle it.
    (alpha, r1), (beta, r2) = x._replace(tau=Fraction(x.tau)).modes(sqrt(x.discriminant()))
    ratio, target = r2 / r1, -alpha / beta

    @cache
    def side(n: int) -> int:
        return as_value(unevaluated_power(ratio, n) - target).sign()

    n = first_true(lambda n: side(n) <= 0, guess_logarithm(target, ratio) + 1)
    return Crossing(n, side(n) == 0)


def first_true(holds: Callable[[int], bool], guess: int) -> int:
    """The least n ≥ 0 where a monotone test holds. A bad guess costs time, never correctness."""
    high = max(guess, 0)
    low, step = high - 1, 1
    while not holds(high):
        low, high, step = high, high + step, 2 * step
    while low >= 0 and holds(low):
        low, high, step = max(low - step, -1), low, 2 * step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
