"""The values of functions: the standard ones, and one made up for each that is unknown."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial, reduce
from zlib import crc32

from flint import arb, fmpq

from symclear.crosscheck import reals
from symclear.crosscheck.reals import NoValue, OutOfReach, Real, ball, count, whole
from symclear.terms.variables import Variable

_LARGEST_EXACT = 200  # argument of a factorial


def factorial(x: Real) -> Real:
    n = whole(x)
    if n is not None and n < 0:
        raise NoValue("it takes the factorial of a negative number")
    if n is not None and n <= _LARGEST_EXACT:
        return fmpq(math.factorial(n))
    return (ball(x) + 1).gamma()


def binomial(top: Real, bottom: Real) -> Real:
    n, k = whole(top), count(bottom)
    if n is not None and n < 0:
        raise OutOfReach  # Authors differ.
    if k < 0 or (n is not None and k > n):
        return fmpq(0)
    if n is not None and n <= 10 * _LARGEST_EXACT:
        return fmpq(math.comb(n, k))
    if k > _LARGEST_EXACT:
        return factorial(top) / (factorial(bottom) * factorial(top - bottom))
    return math.prod((top - i for i in range(k)), start=fmpq(1)) / math.factorial(k)


def _greater(x: Real, y: Real) -> Real:
    if x >= y:
        return x
    return y if y >= x else ball(x).max(ball(y))


def _floor(x: Real) -> Real:
    if (n := whole(x)) is None:
        n = count(ball(x).floor())
    return fmpq(n)


BUILT_IN: dict[str, Callable[..., Real]] = {
    "neg": lambda x: -x,
    "^": reals.power,
    "sqrt": reals.square_root,
    "exp": reals.exponential,
    "log": reals.logarithm,
    "abs": lambda x: abs(x),
    "sgn": lambda x: fmpq(reals.sign(x)),
    "max": lambda *xs: reduce(_greater, xs),
    "min": lambda *xs: -reduce(_greater, (-x for x in xs)),
    "factorial": factorial,
    "binomial": binomial,
}
"""By the head of the term."""


def _from_arb(method: str) -> Callable[[Real], Real]:
    return lambda x: getattr(ball(x), method)()


def _bracketed(x: Real, theta: Real, pure: int) -> Real:
    """⌊x⌋ is read as the strategy ⌊x,1⌋, and ⌈x⌉ as ⌈x,0⌉. Other strategies are no numbers."""
    if theta != pure:
        raise OutOfReach
    return _floor(x) if pure else -_floor(-x)


STANDARD: dict[tuple[str, int], Callable[..., Real]] = {
    ("threshold", 2): partial(_bracketed, pure=0),
    ("reverse", 2): partial(_bracketed, pure=1),
    ("{(•)^+}", 1): lambda x: _greater(x, fmpq(0)),
    ("Gamma", 1): lambda x: factorial(x - 1),
    **{(f"mathrm:{x}", 1): _from_arb(x) for x in "sin cos tan cot sinh cosh tanh erf erfc".split()},
    **{(f"mathrm:arc{x}", 1): _from_arb(f"a{x}") for x in ("sin", "cos", "tan")},
}
"""By the name of the function and its number of arguments."""


def made_up(function: Variable, args: Sequence[Real]) -> Real:
    """A smooth function with values in (0,1), which falls fast enough to be summed."""

    def coefficient(part: str) -> fmpq:
        return fmpq(11 + crc32(f"{part} {function.name} {function.serial}".encode()) % 83, 97)

    distance = arb(0)
    for place, x in enumerate(args):
        offset = x - coefficient(f"centre {place}")
        distance += coefficient(f"width {place}") * offset * offset / 4
    return coefficient("height") * reals.exponential(-distance) if args else coefficient("height")
