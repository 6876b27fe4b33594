"""A chain with a reward and a cost: what joining is worth in each state, and as n → ∞."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import isqrt
from typing import NamedTuple

from flint import fmpq_mat

from symclear.errors import InputError, LimitError
from symclear.numbers.surd import Surd, sign
from symclear.queues.games.asymptotics import (
    CONSTANT,
    LINEAR,
    Asymptotics,
    ExponentialPolynomial,
    UnknownGrowth,
)
from symclear.queues.model.moves import Step
from symclear.queues.numeric.chain import Chain
from symclear.queues.numeric.matrices import matrix_of, to_flint
from symclear.queues.numeric.recurrences import Recurrence
from symclear.queues.numeric.stay import Stay

MAX_THRESHOLD = 5_000
MAX_TOTAL_BITS = 2_000_000_000
"""For thresholds² × phases³ × the length of the rates, which is about what a search holds."""


class Settled(NamedTuple):
    """From level `start` on the gain has this sign; None if T is not defined there."""

    start: int
    sign: int | None


class TailPayoff(NamedTuple):
    """Welfare accrues in (n,e), for n ≥ `start`, at joining[e](n) + waiting(n) if all join."""

    start: int
    joining: dict[int, ExponentialPolynomial]
    waiting: ExponentialPolynomial


class Game:
    """Every move to level n + 1 is an arrival, and one who balks changes nothing at all."""

    def __init__(self, chain: Chain, reward: Fraction, cost: Fraction) -> None:
        self.chain, self.reward, self.cost = chain, reward, cost
        self.phases_at, self.capacity = chain.support.phases_at, chain.support.top
        self.arrivals = chain.arrivals
        self.has_rows = bool(chain.model.stay_rows)
        self._stay = Stay(chain)
        self._gains: dict[tuple[int, int], Fraction | None] = {}
        self._settled: dict[int, Settled | None] = {}
        if not self.phases_at(0):
            raise InputError("the queue never empties, so some customers never leave")
        if self.capacity == 0:
            raise InputError("nobody ever arrives at these values")
        per_level = len(chain.model.phases) ** 3 * chain.rate_bits
        self.limit = min(MAX_THRESHOLD, isqrt(MAX_TOTAL_BITS // per_level))

    def too_far(self, what: str, *names: str) -> LimitError:
        why = "" if self.limit == MAX_THRESHOLD else " for these phases and rates"
        return LimitError(f"{what} past the limit of {self.limit:,} thresholds{why}", *names)

    def block(self, step: Step, n: int) -> fmpq_mat:
        """The generator from level n, on the states that occur when all join."""
        targets = self.phases_at(step.level_after(n))
        return self.chain.rates_at(n).block(step, self.phases_at(n), targets)

    def gain(self, n: int, e: int) -> Fraction | None:
        """R − C·T(n,e). T may be lacking only in a state that no arrival finds."""
        if (n, e) not in self._gains:
            try:
                stay = self._stay.T(n, e)
            except InputError as error:
                if isinstance(error, LimitError) or e in self.arrivals(n):
                    raise
                stay = None
            if isinstance(stay, Surd):
                raise InputError("the rows for T must give rational numbers at these values")
            if stay is not None and stay < 0 and e in self.arrivals(n):
                raise InputError(f"the rows for T give a negative stay at n = {n}")
            self._gains[n, e] = None if stay is None else self.reward - self.cost * stay
        return self._gains[n, e]

    @property
    def states_used(self) -> list[tuple[int, int]]:
        """Those whose gain has been asked for."""
        return sorted(self._gains)

    def flows(self, n: int) -> dict[int, Fraction]:
        """Arrival rate × gain. Weighted by the law, their sum has the sign of the benefit."""
        return {e: rate * (self.gain(n, e) or 0) for e, rate in self.arrivals(n).items()}

    def signs(self, n: int) -> set[int]:
        return {sign(self.gain(n, e) or 0) for e in self.arrivals(n)}

    def column(self, n: int, entries: dict[int, Fraction]) -> fmpq_mat:
        return fmpq_mat([[to_flint(entries.get(e, 0))] for e in self.phases_at(n)])

    def arrival_block(self, n: int) -> fmpq_mat:
        """The diagonal matrix of the arrival rates: what balking adds to the block of STAY."""
        phases = self.phases_at(n)
        return matrix_of({(e, e): rate for e, rate in self.arrivals(n).items()}, phases, phases)

    @cached_property
    def uniform_from(self) -> int | None:
        """A level from which all blocks of the generator are the same, if there is one."""
        return self.chain.last_level + 1 if self.chain.settles and not self.capacity else None

    @property
    def stay_never_falls(self) -> bool:
        """Whether T(n,e) is that of place n + 1 in phase e, and so never less than T(n − 1,e)."""
        arrivals = (move for move in self.chain.model.moves if move.step is Step.UP)
        return not self.has_rows and all(move.source == move.target for move in arrivals)

    def settled(self, e: int) -> Settled | None:
        """For a queue with no capacity. None if no level is proved from which the sign stays."""
        if e not in self._settled:
            found = self._settled_by_rows(e) if self.has_rows else self._settled_by_rates(e)
            if found and found.sign is not None:
                gains = [self.gain(n, e) for n in range(found.start + 1)]
                others = (n for n, x in enumerate(gains) if x is None or sign(x) != found.sign)
                found = Settled(max(others, default=-1) + 1, found.sign)
            self._settled[e] = found
        return self._settled[e]

    def _settled_by_rates(self, e: int) -> Settled | None:
        """Once arrivals lead to the same phases, a later place never means a shorter stay.

        The increments are a row times the powers of one matrix, so a few of them give their sum.
        """
        if (first := self.uniform_from) is None:
            return None
        if first > self.limit:
            raise self.too_far("the rates still change")
        order = len(self.chain.model.phases)
        known = [self.gain(n, e) for n in range(first, first + 2 * order + 1)]
        gains = [x for x in known if x is not None]
        if len(gains) < len(known):
            return Settled(first + order, None)
        drops = [a - b for a, b in pairwise(gains)]
        rule = Recurrence.of(drops)
        if rule.converges_at(Fraction(1)):
            lowest = gains[0] - rule.weighted_sum(drops, 0, 0, Fraction(1))
            if lowest >= 0:  # A limit that is reached at all is reached within `order` steps.
                return Settled(first + order, sign(gains[order]))
        level = first
        while (self.gain(level, e) or 0) >= 0:
            if level >= self.limit:
                raise self.too_far("joining still pays")
            level = min(2 * level, self.limit)
        return Settled(level, -1)

    def _settled_by_rows(self, e: int) -> Settled | None:
        at_infinity, final_sign = self._asymptotics(e), None
        try:
            if (gain := at_infinity.gain(self.reward / self.cost)) is None:
                self.gain(max(at_infinity.start, self.chain.last_level), e)  # An error, if needed.
                return Settled(at_infinity.start, None)
            final_sign = at_infinity.final_sign(gain)
            at_infinity.sign(gain)
        except UnknownGrowth:
            if final_sign == -1 and (self.gain(self.limit, e) or 0) >= 0:
                raise self.too_far("joining still pays") from None
            return None
        return Settled(at_infinity.start, final_sign)

    def _asymptotics(self, e: int) -> Asymptotics:
        return Asymptotics(self.chain.model.stay_rows_of(e), self.chain.values, self.limit)

    def payoff(self, n: int) -> tuple[dict[int, Fraction], Fraction]:
        """The rates at which welfare accrues on level n: by joining in each phase, and by waiting.

        Where the rates define T, Little's law lets the cost be charged as it is incurred.
        """
        if self.has_rows:
            return self.flows(n), Fraction(0)
        return {e: rate * self.reward for e, rate in self.arrivals(n).items()}, -self.cost * n

    def tail_payoff(self) -> TailPayoff:
        """`payoff` as exponential polynomials. It raises UnknownGrowth if there are none."""
        if (start := self.uniform_from) is None:
            raise UnknownGrowth
        if not self.has_rows:
            joining, _ = self.payoff(start)
            sums = {e: {CONSTANT: rate} for e, rate in joining.items()}
            return TailPayoff(start, sums, {LINEAR: -self.cost})
        sums = {}
        for e, rate in self.arrivals(start).items():
            at_infinity = self._asymptotics(e)
            if (gain := at_infinity.gain(self.reward / self.cost)) is None:
                raise UnknownGrowth
            sums[e] = {x: rate * self.cost * c for x, c in at_infinity.expanded(gain).items()}
            start = max(start, at_infinity.start)
        return TailPayoff(start, sums, {})
