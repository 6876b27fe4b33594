"""The strategies of Definition 4.1, for customers who see the queue but not the state."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from symclear.errors import InputError
from symclear.numbers.printing import integer_text
from symclear.numbers.reading import read_level, read_probability
from symclear.numbers.value import Value, as_value, decimal_latex, short_latex

Level: TypeAlias = int | float
"""A number of customers; the only float that occurs is `math.inf`."""


@dataclass(frozen=True, init=False, repr=False)
class Strategy:
    """Join with probability θ on seeing n₀ customers; `Threshold` or `ReverseThreshold`."""

    n0: Level
    theta: Value

    _pure_theta: ClassVar[int]
    _brackets: ClassVar[str]
    _latex_bracket: ClassVar[str]

    def __init__(self, n0: object, theta: object = None) -> None:
        level = math.inf if n0 in (math.inf, "inf") else read_level(n0, "n0")
        pure = as_value(self._pure_theta)
        probability = pure if theta is None else read_probability(theta, "theta")
        vars(self).update(n0=level, theta=pure if level == math.inf else probability)

    def __repr__(self) -> str:
        theta = "" if self.theta == self._pure_theta else f", {self.theta!r}"
        return f"{self._brackets[0]}{level_text(self.n0)}{theta}{self._brackets[1]}"

    def _repr_latex_(self) -> str:
        return f"${strategy_latex(self)}$"


class Threshold(Strategy):
    """⌈n₀, θ⌉: join below n₀, with probability θ (by default 0) at n₀, and never above."""

    _pure_theta, _brackets, _latex_bracket = 0, "⌈⌉", "ceil"


class ReverseThreshold(Strategy):
    """⌊n₀, θ⌋: balk below n₀, join with probability θ (by default 1) at n₀, and always above."""

    _pure_theta, _brackets, _latex_bracket = 1, "⌊⌋", "floor"


def require_strategy(strategy: object) -> None:
    if not isinstance(strategy, Threshold | ReverseThreshold):
        raise InputError("must be a Threshold or a ReverseThreshold", "strategy")


def level_text(n: Level) -> str:
    return "∞" if n == math.inf else integer_text(n)


def level_latex(n: Level) -> str:
    return r"\infty" if n == math.inf else integer_text(n)


def strategy_latex(strategy: Strategy) -> str:
    inside, theta = level_latex(strategy.n0), strategy.theta
    if theta != strategy._pure_theta:
        inside += ", " + (short_latex(theta) or rf"\theta \approx {decimal_latex(theta, 15)}")
    return rf"\l{strategy._latex_bracket} {inside} \r{strategy._latex_bracket}"
