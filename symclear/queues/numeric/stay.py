"""T(n,e): the mean stay of a customer who finds (n,e) and joins."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq_mat

from symclear.errors import InputError
from symclear.numbers.printing import integer_text
from symclear.numbers.surd import Exact
from symclear.queues.model.moves import LEVEL, Step
from symclear.queues.model.reachability import reaching
from symclear.queues.model.service import Service, entry_phases, service
from symclear.queues.numeric.chain import Chain, LevelRates
from symclear.queues.numeric.formulas import ExactEvaluator
from symclear.queues.numeric.matrices import above, advanced, beside, matrix_of, ones, to_fraction


class Stay:
    """From the model's rows for T if it has them, and otherwise or if asked from its rates."""

    def __init__(self, chain: Chain, *, from_rates: bool = False) -> None:
        self.chain, self._waiting = chain, None
        if from_rates or not chain.model.stay_rows:
            if isinstance(found := service(chain.model), str):
                raise InputError(found)
            self._waiting = _Waiting(chain, found)

    def T(self, n: int, e: int) -> Exact:
        if n < 0 or e not in self.chain.model.phases:
            raise InputError(f"{self.name(n, e)} is not defined: there is no such state")
        if self._waiting is None:
            return self._from_rows(n, e)
        entries = self._entries(n, e)
        if obstacle := self._waiting.obstacle(n + 1, set(entries)):
            raise InputError(f"{self.name(n, e)} {obstacle}")
        total = sum(rate * self._waiting.time(n + 1, f) for f, rate in entries.items())
        return total / sum(entries.values(), Fraction(0))

    def _entries(self, n: int, e: int) -> dict[int, Fraction]:
        """The weights of the phases that the customer's own arrival leads to."""
        rates = entry_phases(self.chain.model, n, e, self.chain.thresholds)
        if len(rates) == 1:  # Then the rate does not matter, even if it is 0.
            return dict.fromkeys(rates, Fraction(1))
        if weights := {f: x for f, rate in rates.items() if (x := self.chain.rate_of(rate))}:
            return weights
        raise InputError(f"{self.name(n, e)} is not defined: no customer joins there")

    def _from_rows(self, n: int, e: int) -> Exact:
        at = ExactEvaluator({**self.chain.values, LEVEL.head: Fraction(n)})
        try:
            if row := at.row(self.chain.model.stay_rows_of(e)):
                return at.value(row.value)
        except InputError as error:
            raise type(error)(error.reason, self.name(n, e)) from None
        raise InputError(f"no row of the model gives {self.name(n, e)}")

    def name(self, n: int, e: int) -> str:
        return self.chain.model.stay_name(integer_text(n), e)


class _Waiting:
    """The mean time left to the customer at a place in the queue, where the first place is 1.

    By the first step, the row (times at a place, 1) is that of the place before times one matrix.
    """

    def __init__(self, chain: Chain, rules: Service) -> None:
        rates = LevelRates((x, rate) for x in rules.moves if (rate := chain.rate_of(x.rate)))
        self._phases = phases = rules.phases
        self._after_service = {f for _, f in rates.by_step[Step.DOWN]}
        self._endless = _endless_phases(phases, rates)
        # No finite time rests on an endless one, so those get a finite value that is never used.
        outflow = matrix_of({(e, e): Fraction(1) for e in self._endless[1]}, phases, phases)
        outflow -= rates.block(Step.STAY, phases, phases)
        size = len(phases)
        first_step = outflow.solve(beside(rates.block(Step.DOWN, phases, phases), ones(size)))
        self._rows = {0: fmpq_mat([[0] * size + [1]])}
        self._step = above(first_step, self._rows[0]).transpose()

    def obstacle(self, place: int, phases: set[int]) -> str | None:
        """Why the rates give no finite time to a customer who may start in any of these phases."""
        if not {*phases, *(self._after_service if place > 1 else ())} <= set(self._phases):
            return "is not defined: nobody ever waits in the phase it leads to"
        if phases & self._endless[min(place, len(self._endless) - 1)]:
            return "is infinite at these values: the customer may never be served"
        return None

    def time(self, place: int, e: int) -> Fraction:
        if place not in self._rows:
            known = place - 1 if place - 1 in self._rows else 0
            self._rows[place] = advanced(self._rows[known], self._step, place - known)
        return to_fraction(self._rows[place][0, self._phases.index(e)])


def _endless_phases(phases: Sequence[int], rates: LevelRates) -> list[frozenset[int]]:
    """For each place from 0, the phases from which one may never leave. The last holds onwards."""
    leaves, serves, switches = (rates.by_step[x] for x in (Step.CLEAR, Step.DOWN, Step.STAY))
    stuck = set(phases) - reaching((e for e, _ in (*leaves, *serves)), switches)
    endless = [frozenset[int]()]
    for _ in phases:
        endless.append(reaching(stuck | {e for e, f in serves if f in endless[-1]}, switches))
    return endless
