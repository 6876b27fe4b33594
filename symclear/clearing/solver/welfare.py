"""Welfare per unit time, the social optimum and the price of anarchy: Section 6."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from symclear.clearing.solver.almost_observable import AlmostObservable
from symclear.clearing.solver.formulas import Recurrence, welfare_slope
from symclear.clearing.solver.game import ClearingGame
from symclear.numbers.field import Scalar, quotient
from symclear.numbers.printing import integer_text
from symclear.numbers.surd import Exact, sign, sqrt
from symclear.numbers.value import DEFAULT_DIGITS, Value, as_value
from symclear.queues.games.strategies import ReverseThreshold, Strategy, Threshold

RESTRICTED_CLASS = "threshold and reverse-threshold strategies"
"""Those among which the optimum of Case B is the best."""

_ZERO = as_value(0)
# By whether the equilibria are reverse thresholds, and by their kind.
_ALL_ALIKE = {
    (False, "always_balk"): Threshold(0),
    (False, "always_join"): Threshold(math.inf),
    (True, "always_balk"): ReverseThreshold(math.inf),
    (True, "always_join"): ReverseThreshold(0),
}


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


def find_welfare(game: ClearingGame, equilibria: AlmostObservable) -> Welfare:
    chain, reward, cost, money = game._in_integers
    first, second, scale = chain.scaled_benefits(reward, cost)

    def unscaled(benefit: Scalar) -> Value:
        return Value(quotient(benefit, scale * money)) if benefit > 0 else _ZERO

    state_unseen = unscaled(first + second)
    states_differ = (first > 0) != (second > 0)
    state_seen = unscaled(max(first, second)) if states_differ else state_unseen
    optimal: tuple[Strategy, ...]
    if equilibria.kind == "any":
        worst, best, optimum, optimal = _ZERO, _ZERO, _ZERO, ()
    elif equilibria.subcase != "II":
        # F(n,1) has one sign throughout, so the queue tells nothing and the equilibrium is optimal.
        worst = best = optimum = state_unseen
        optimal = (_ALL_ALIKE[equilibria.case == "B", equilibria.kind],)
    elif equilibria.case == "B":
        worst = best = game.W(next(equilibria.equilibria()))
        theta = _best_reverse_theta(game._f)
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
    return Welfare(state_unseen, state_seen, state_seen, worst, best, optimum, optimal)


def _best_reverse_theta(f: Recurrence[Scalar]) -> Exact:
    """The θ that maximises W(⌊0,θ⌋) in Case B, where the slope changes sign once at most."""
    a, b, c = welfare_slope(f)
    if sign(a) >= 0:
        return Fraction(1)
    if sign(a - 2 * b + c) <= 0:
        return Fraction(0)
    # The root at which the quadratic rises, in the form that allows c = 0.
    theta: Exact = 1 - a / (b - sqrt(b * b - a * c))
    return theta
