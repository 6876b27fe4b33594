"""The stationary law of a chain, exactly."""

from __future__ import annotations

from fractions import Fraction
from itertools import groupby, pairwise

from flint import fmpq_mat

from symclear.errors import LimitError
from symclear.numbers.surd import Exact, size_in_bits
from symclear.queues.model.moves import Step
from symclear.queues.numeric.chain import Chain, LevelRates, Unstable
from symclear.queues.numeric.matrices import (
    MAX_BITS,
    advanced,
    identity,
    iterated,
    null_row,
    ones,
    too_long,
)
from symclear.queues.numeric.radicals import Radicals
from symclear.queues.numeric.recurrences import Recurrence, weighted_sum
from symclear.queues.numeric.tail import NotExact, RisingTail, Tail

Phases = tuple[int, ...]

MAX_STATES = 20_000
"""Levels × phases, up to the top or to where the rates stop changing."""

MAX_TOTAL_BITS = 2_000_000_000
MAX_POWER = 100


class NeverSettles(NotExact):
    """The chain is stable and infinite, and its rates depend on the level throughout."""


def is_exact(chain: Chain) -> bool:
    """Whether `Law(chain)` would succeed. It only factors a polynomial."""
    try:
        _examined(chain)
    except (Unstable, NotExact, LimitError):
        return False
    return True


class Law:
    """The law is a row for each level to `chain.last_level`, and then p(n + 1) = p(n) R."""

    def __init__(self, chain: Chain) -> None:
        tail = _examined(chain)
        self.chain, self._last = chain, chain.last_level
        self._R: fmpq_mat | None
        self._field, self._R = tail.solved() if tail else (Radicals(), None)
        self._phases_at = chain.support.phases_at
        self._rows = self._eliminated()
        self._recurrences: dict[int, Recurrence] = {}

    def p(self, n: int, e: int) -> Exact:
        if e not in self._phases_at(n):
            return Fraction(0)
        return self._entry(self._row(n), n, e)

    def G(self, e: int, z: Exact) -> Exact:
        """Σ p(n,e) zⁿ as a rational function, so also where the series diverges."""
        return self._summed(e, 0, 0, z)

    def series(self, e: int, start: int, power: int, ratio: Exact) -> Exact | None:
        """Σ k^power ratio^k p(start + k, e) over k ≥ 0; None if it diverges."""
        if e in self.chain.tail_phases and not self._recurrence(e).converges_at(ratio):
            return None
        return self._summed(e, start, power, ratio)

    def mean(self) -> Exact:
        """E[N]."""
        total = fmpq_mat(1, self._field.degree)
        for n, row in self._rows.items():
            total += row * self._ones(len(self._phases_at(n))) * n
        if (R := self._R) is not None:
            geometric = (identity(R.nrows()) - R).inv()
            beyond = self._rows[self._last] * R * geometric
            one = self._ones(len(self.chain.tail_phases))
            total += (beyond * self._last + beyond * geometric) * one
        return self._field.number(total, 0)

    def _eliminated(self) -> dict[int, fmpq_mat]:
        """From the top down, each level's row is written as the row below times a ratio."""
        rates_at, last = self.chain.rates_at, self._last
        phases = {n: found for n in range(last + 1) if (found := self._phases_at(n))}
        bottom = min(phases)

        def blocks(
            here: LevelRates, next_up: LevelRates, own: Phases, upper: Phases
        ) -> tuple[fmpq_mat, ...]:
            rational = (
                here.block(Step.STAY, own, own),
                here.block(Step.UP, own, upper),
                next_up.block(Step.DOWN, upper, own),
                here.block(Step.CLEAR, own, phases[bottom]),
                ones(len(own)),
            )
            return tuple(map(self._field.lifted, rational))

        # Per unit of the row of level n: `within` is the net flow into that level, excursions
        # above included; `cleared` and `mass` are the flow to level 0 and the mass from n upwards.
        top = rates_at(last), rates_at(last), phases[last], phases[last]
        within, _, down, cleared, mass = blocks(*top)
        if (R := self._R) is not None:
            geometric = (identity(R.nrows()) - R).inv()
            within += R * down
            cleared, mass = geometric * cleared, geometric * mass
        ratios: list[fmpq_mat] = []
        downwards = ((rates_at(n), phases[n]) for n in reversed(range(bottom, last + 1)))
        for ((next_up, upper), (here, own)), alike in groupby(pairwise(downwards)):
            stay, up, down, clear, one = blocks(here, next_up, own, upper)
            left = len(list(alike))
            while left:
                ratio = -up * within.inv()
                previous, within = within, stay + ratio * down
                # Where all moves down end in one phase, the ratio soon stops changing.
                count = left if within == previous else 1
                cleared = iterated(ratio, clear, cleared, count)
                mass = iterated(ratio, one, mass, count)
                ratios += [ratio] * count
                left -= count
        rows = {bottom: null_row(within + cleared, mass)}
        for n in range(bottom, last):
            rows[n + 1] = rows[n] * ratios.pop()
        return rows

    def _ones(self, size: int) -> fmpq_mat:
        return self._field.lifted(ones(size))

    def _row(self, n: int) -> fmpq_mat:
        if n <= self._last:
            return self._rows[n]
        assert self._R is not None
        return advanced(self._rows[self._last], self._R, n - self._last)

    def _column(self, e: int, start: int, stop: int) -> list[Exact]:
        """p(n,e) for start ≤ n < stop, at one multiplication each."""
        first_in_tail = max(start, self._last + 1)
        column = [self.p(n, e) for n in range(start, min(stop, first_in_tail))]
        if self._R is None or e not in self.chain.tail_phases or stop <= first_in_tail:
            return column + [Fraction(0)] * (stop - first_in_tail)
        row = self._row(first_in_tail)
        for n in range(first_in_tail, stop):
            column.append(self._entry(row, n, e))
            row *= self._R
        return column

    def _entry(self, row: fmpq_mat, n: int, e: int) -> Exact:
        return self._field.number(row, self._phases_at(n).index(e))

    def _recurrence(self, e: int) -> Recurrence:
        """That of p(n,e) in the tail. It has only the roots that this phase shows."""
        if e not in self._recurrences:
            stop = self._last + 2 * len(self.chain.tail_phases)
            self._recurrences[e] = Recurrence.of(self._column(e, self._last, stop))
        return self._recurrences[e]

    def _summed(self, e: int, start: int, power: int, z: Exact) -> Exact:
        if power > MAX_POWER:
            raise LimitError(f"a series over the law has a power of its index above {MAX_POWER}")
        first, tail_start = max(start, 0), max(start, self._last)
        if z not in (0, 1, -1) and (tail_start - start) * size_in_bits(z) > MAX_BITS:
            raise too_long()
        head = self._column(e, first, tail_start)
        total = z ** (first - start) * weighted_sum(head, first - start, power, z)
        if e in self.chain.tail_phases:
            recurrence = self._recurrence(e)
            terms = self._column(e, tail_start, tail_start + recurrence.order)
            rest = recurrence.weighted_sum(terms, tail_start - start, power, z)
        else:
            rest = self.p(tail_start, e) * (tail_start - start) ** power
        return total + z ** (tail_start - start) * rest


def _examined(chain: Chain) -> Tail | RisingTail | None:
    """The chain's tail, if it has one, after all that can refuse its law."""
    chain.require_stable()
    if not chain.settles:
        raise NeverSettles("the rates change at every level, so the law is not solved at numbers")
    _require_within_limits(chain)
    if not (phases := chain.tail_phases):
        return None
    rates = chain.rates_at(chain.last_level)
    up, stay, down = (rates.block(x, phases, phases) for x in (Step.UP, Step.STAY, Step.DOWN))
    return Tail(up, stay, down) if any(down.entries()) else RisingTail(up, stay)


def _require_within_limits(chain: Chain) -> None:
    phases = len(chain.model.phases)
    states = (chain.last_level + 1) * phases
    if states > MAX_STATES:
        raise LimitError(f"the chain has more than {MAX_STATES:,} states to solve one by one")
    # A probability is a ratio of determinants of that order, and each state has a row of ratios.
    length = states * chain.rate_bits
    if length > 10 * MAX_BITS or length * states * phases > MAX_TOTAL_BITS:
        raise LimitError("the exact law is too long; use fewer levels or shorter numbers")
