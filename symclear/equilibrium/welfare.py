"""Welfare per unit time, the social optimum and the price of anarchy: Section 6."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from symclear.equilibrium.almost_observable import AlmostObservable
from symclear.equilibrium.formulas import Sequence, welfare_slope
from symclear.equilibrium.game import Game
from symclear.model.strategies import ReverseThreshold, Strategy, Threshold
from symclear.numbers.printing import integer_text
from symclear.numbers.surd import Exact, sign, sqrt
from symclear.numbers.value import DEFAULT_DIGITS, Value, as_value


@dataclass(frozen=True)
class Welfare:
    """The customers' total net benefit per unit time, at each level of information.

    At the first three levels the dominant strategies are optimal, so one number says it all. The
    other fields are for the almost observable level. `optimal_strategies` is empty when every
    strategy is optimal. `optimum_among` names the class over which the optimum is taken.
    """

    fully_unobservable: Value
    almost_unobservable: Value
    fully_observable: Value
    worst_equilibrium: Value
    best_equilibrium: Value
    optimum: Value
    optimal_strategies: tuple[Strategy, ...]

    @property
    def optimum_among(self) -> Literal["all_strategies", "thresholds_and_reverse_thresholds"]:
        """In Case B, a strategy outside the paper's two classes may do better than `optimum`."""
        is_case_b = any(isinstance(x, ReverseThreshold) for x in self.optimal_strategies)
        return "thresholds_and_reverse_thresholds" if is_case_b else "all_strategies"

    @property
    def price_of_anarchy(self) -> Value | None:
        """`optimum` over the worst equilibrium's welfare; None where that is zero."""
        return self.optimum / self.worst_equilibrium if self.worst_equilibrium else None

    def to_dict(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        price = self.price_of_anarchy
        values = {name: x for name, x in vars(self).items() if isinstance(x, Value)}
        return {
            **{name: value.to_dict(digits) for name, value in values.items()},
            "optimal_strategies": [
                {
                    "kind": "threshold" if isinstance(strategy, Threshold) else "reverse_threshold",
                    "n": integer_text(strategy.n0),
                    "theta": strategy.theta.to_dict(digits),
                }
                for strategy in self.optimal_strategies
            ],
            "optimum_among": self.optimum_among,
            "price_of_anarchy": None if price is None else price.to_dict(digits),
        }


def find_welfare(game: Game, equilibria: AlmostObservable) -> Welfare:
    chain, zero = game._chain, as_value(0)
    first, second = (
        (game.reward - game.cost * wait) * flow
        for flow, wait in zip(chain.arrival_flows(), chain.waits(), strict=True)
    )
    state_seen = max(first, zero) + max(second, zero)
    optimal: tuple[Strategy, ...]
    if equilibria.kind == "any":
        worst, best, optimum, optimal = zero, zero, zero, ()
    elif equilibria.case == "B":
        worst = best = game.W(next(equilibria.equilibria()))
        theta = best_reverse_theta(game._f)
        optimal = (ReverseThreshold(0, as_value(theta)) if theta else ReverseThreshold(math.inf),)
        optimum = game.W(optimal[0])
    else:
        # W(⌈n+1⌉) − W(⌈n⌉) = F(n,1), and ⌈n, θ(n)⌉ has the welfare of ⌈n⌉.
        assert equilibria.pure is not None
        lowest, highest = equilibria.pure.first, equilibria.pure.last
        tied = [tie.n for tie in equilibria.ties if tie.kind == "upper"]
        optimal = tuple(Threshold(n) for n in (*tied, highest))
        worst = game.W(Threshold(lowest))
        best = optimum = game.W(optimal[0])
    return Welfare(max(first + second, zero), state_seen, state_seen, worst, best, optimum, optimal)


def best_reverse_theta(f: Sequence) -> Exact:
    """The θ that maximises W(⌊0,θ⌋) in Case B, where the slope changes sign once at most."""
    a, b, c = welfare_slope(f)
    if sign(a) >= 0:
        return Fraction(1)
    if sign(a - 2 * b + c) <= 0:
        return Fraction(0)
    # The root at which the quadratic rises, in the form that allows c = 0.
    theta: Exact = 1 - a / (b - sqrt(b * b - a * c))
    return theta
