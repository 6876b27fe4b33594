"""The paper's quantities at given rates, reward and cost."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from symclear.clearing.rates import STATES, Rates
from symclear.clearing.solver.caching import cached
from symclear.clearing.solver.formulas import (
    ClearingChain,
    Recurrence,
    reverse_welfare,
    threshold_welfare,
)
from symclear.clearing.solver.recurrences import bare_term, term
from symclear.clearing.solver.station import Station
from symclear.errors import InputError
from symclear.numbers.field import Scalar
from symclear.numbers.foreign import integer
from symclear.numbers.reading import read_level, read_probability
from symclear.numbers.surd import Surd, sqrt
from symclear.numbers.value import Value, as_value
from symclear.queues.games.strategies import Strategy, Threshold, require_strategy

ALWAYS_JOIN = Threshold(math.inf)


@dataclass(frozen=True)
class ClearingGame:
    """A station, a reward R and a waiting cost C. Its methods take any n, however large."""

    station: Station
    reward: Value
    cost: Value

    def p(self, n: object, e: int, strategy: Strategy = ALWAYS_JOIN) -> Value:
        """The stationary probability of n customers in state e, when all follow `strategy`."""
        if (state := integer(e)) not in STATES:
            raise InputError("must be 1 or 2", "e")
        return _under(strategy, self._chain.p(state), read_level(n, "n"))

    def F(self, n: object, theta: object) -> Value:
        """F(n,θ) of (4.53)."""
        return term(self._f.tail(_plain(read_probability(theta, "theta"))), read_level(n, "n"))

    def G(self, n: object, theta: object) -> Value:
        """G(n,θ) of (4.54)."""
        return term(self._g.tail(_plain(read_probability(theta, "theta"))), read_level(n, "n"))

    def H_U(self, n: object) -> Value:
        """H^U(n) of (4.55). At `math.inf`, its limit."""
        return self._H(n, 1)

    def H_L(self, n: object) -> Value:
        """H^L(n) of (4.55). At `math.inf`, its limit."""
        return self._H(n, 0)

    def benefit(self, n: object, strategy: Strategy = ALWAYS_JOIN) -> Value:
        """S_ao(n; strategy): what joining is worth on seeing n, if the others follow `strategy`."""
        level = read_level(n, "n")
        arrivals = _under(strategy, self._g, level)
        if not arrivals:
            raise InputError(f"nobody sees this many customers under {strategy}", "n")
        return _under(strategy, self._f, level) / arrivals

    def W(self, strategy: Strategy) -> Value:
        """The customers' total net benefit per unit time, when all follow `strategy`."""
        require_strategy(strategy)
        n0, theta = strategy.n0, _plain(strategy.theta)
        if not isinstance(strategy, Threshold):
            return as_value(reverse_welfare(self._f, theta) if n0 == 0 else 0)
        total = self._f_summed
        if not isinstance(n0, int):
            return as_value(total.x0)
        at: Scalar = bare_term(self._f.tail(theta), n0) if theta else 0
        return as_value(threshold_welfare(total.x0, bare_term(total, n0), at, theta))

    def _H(self, n: object, theta: int) -> Value:
        if n != math.inf:
            return self.F(n, theta) / self.G(n, theta)
        root = sqrt(self._g.discriminant())
        return as_value(self._f.modes(root)[0][0] / self._g.modes(root)[0][0])

    @cached
    def _in_integers(self) -> tuple[ClearingChain[Scalar], Scalar, int, int]:
        """The chain, then R and C times their common denominator, then that. R may stay a surd."""
        reward, cost = self.reward.exact, self.cost.exact
        assert reward is not None and cost is not None and not isinstance(cost, Surd)
        R, of_R = (reward, 1) if isinstance(reward, Surd) else reward.as_integer_ratio()
        C, of_C = cost.as_integer_ratio()
        return integer_chain(self.station), R * of_C, C * of_R, of_R * of_C

    @property
    def _chain(self) -> ClearingChain[Scalar]:
        chain, _, _, _ = self._in_integers
        return chain

    @cached
    def _f(self) -> Recurrence[Scalar]:
        """F(n,1)."""
        chain, reward, cost, money = self._in_integers
        return chain.F(reward, cost, money)

    @cached
    def _f_summed(self) -> Recurrence[Scalar]:
        """F(n,0)."""
        chain, reward, cost, money = self._in_integers
        return chain.F_summed(reward, cost, money)

    @cached
    def _g(self) -> Recurrence[Scalar]:
        """G(n,1)."""
        return self._chain.G()


def integer_chain(station: Station) -> ClearingChain[Scalar]:
    """The chain in a unit of time that makes every rate whole."""
    rates = [rate.as_integer_ratio() for rate in station.rates]
    unit = math.lcm(*[bottom for _, bottom in rates])
    return ClearingChain(Rates._make([top * unit // bottom for top, bottom in rates]), unit)


def _plain(value: Value) -> Scalar:
    return value if value.exact is None else value.exact


def _under(strategy: Strategy, x: Recurrence[Scalar], n: int) -> Value:
    """A mixture x of the p(n,e), with the law under `strategy` in their place: Section 4.1."""
    require_strategy(strategy)
    n0, theta = strategy.n0, _plain(strategy.theta)
    if not isinstance(strategy, Threshold):
        if n0 == 0:
            return term(x.delayed(theta) if n else x.tail(theta), n)
        n0, theta = 0, Fraction(0)
    if n < n0:
        return term(x, n)
    if n == n0:
        return term(x.tail(theta), n)
    if n == n0 + 1:
        return term(x.overflow(theta), n - 1)
    return as_value(0)
