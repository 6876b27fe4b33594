"""The n-th term of a sequence, and where a sequence changes sign, in O(log n) multiplications."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import lcm

from symclear.clearing.solver.formulas import Recurrence
from symclear.numbers.enclosure import guess_logarithm
from symclear.numbers.field import Scalar, quotient
from symclear.numbers.surd import Surd, sign_of_surd, sqrt
from symclear.numbers.value import Value, as_value, unevaluated_power

MAX_EXACT_BITS = 90_000  # Past this a term could not be printed, so its powers stay unevaluated.
_STEPS_TRIED_FIRST = 48  # About where stepping in integers becomes dearer than enclosures.
_MOST_EXTRA_STEPS = 1_100


def term(x: Recurrence[Scalar], n: int) -> Value:
    """x(n), for rational τ and δ."""
    return as_value(bare_term(x, n))


def bare_term(x: Recurrence[Scalar], n: int) -> Scalar:
    """The same as a fraction or a surd, which are quicker; a `Value` only where it is too long."""
    if n < 2:
        return x.x1 if n else x.x0
    (tau, of_tau), (delta, of_delta) = x.tau.as_integer_ratio(), x.delta.as_integer_ratio()
    scale = lcm(of_tau, of_delta)
    if n * scale.bit_length() > MAX_EXACT_BITS:
        (alpha, r1), (beta, r2) = x.modes(sqrt(x.discriminant()))
        return unevaluated_power(r1, n) * alpha + unevaluated_power(r2, n) * beta
    # Xⁿ = a + bX modulo X² − tX + d, by repeated squaring in integers.
    t, d = tau * scale // of_tau, delta * scale**2 // of_delta
    a, b = 1, 0
    for bit in f"{n:b}":
        a, b = a * a - d * b * b, b * (2 * a + t * b)
        if bit == "1":
            a, b = -d * b, a + t * b
    return quotient(x.x0 * a + x.x1 * (b * scale), scale**n)


def final_sign(x: Recurrence[Scalar]) -> int:
    """The sign of the coefficient of r₁ⁿ."""
    return sign_of_surd(*x.leading(), x.discriminant())


def crossing(x: Recurrence[Scalar], towards: int) -> tuple[int, bool]:
    """The first n at which x is 0 or has its `final_sign`, `towards`; and whether it is 0 there.

    Its τ and δ are integers.
    """
    here, after, tau, delta = x
    # A long reward makes the surds below dear too, so stepping pays for longer.
    longer = 0 if isinstance(here, Surd) else 2 * here.bit_length() // tau.bit_length()
    if towards < 0:
        here, after = -here, -after
    for n in range(_STEPS_TRIED_FIRST + min(longer, _MOST_EXTRA_STEPS)):
        if here >= 0:
            return n, not here
        here, after = after, tau * after - delta * here

    return _far_crossing(x)


def _far_crossing(x: Recurrence[Scalar]) -> tuple[int, bool]:
    # x(n)/r₁ⁿ = α + β (r₂/r₁)ⁿ is monotone. A logarithm guesses its zero; exact signs settle it.
    (alpha, r1), (beta, r2) = x.modes(sqrt(x.discriminant()))
    ratio, target = r2 / r1, -alpha / beta

    @cache
    def side(n: int) -> int:
        return as_value(unevaluated_power(ratio, n) - target).sign()

    n = first_true(lambda n: side(n) <= 0, guess_logarithm(target, ratio) + 1)
    return n, side(n) == 0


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
