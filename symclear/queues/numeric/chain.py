"""A model at given values: its rates level by level, and whether it is stable."""

from __future__ import annotations

import random
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

from flint import fmpq_mat

from symclear.errors import InputError
from symclear.numbers.quotients import FunctionField, Quotient
from symclear.numbers.surd import Exact, Surd, size_in_bits
from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL, Move, Step, changes_of
from symclear.queues.model.rational import value_at, value_in
from symclear.queues.model.reachability import closed_classes
from symclear.queues.model.support import support
from symclear.queues.model.thresholds import generic_thresholds
from symclear.queues.model.values import check_values
from symclear.queues.numeric.matrices import matrix_of, null_row, ones, to_flint, to_fraction
from symclear.terms.term import Term, joined
from symclear.terms.variables import Kind, Variable

_SMALL_VALUES = [*map(Fraction, "1 2 3 4 5 7 6 9 12 1/2 1/3 1/10".split())]


class Unstable(InputError):
    """The chain has no stationary law at these values."""


class LevelRates:
    """The positive rates out of one level, by step and by pair of phases."""

    def __init__(self, moves: Iterable[tuple[Move, Fraction]]) -> None:
        self.by_step: dict[Step, dict[tuple[int, int], Fraction]] = {step: {} for step in Step}
        self.totals: dict[int, Fraction] = {}
        for move, rate in moves:
            rates, pair = self.by_step[move.step], (move.source, move.target)
            rates[pair] = rates.get(pair, 0) + rate
            self.totals[move.source] = self.totals.get(move.source, 0) + rate

    def uncleared_classes(self, phases: Iterable[int]) -> list[list[int]]:
        """The closed classes of these phases in which no move goes to level 0."""
        edges = {pair for rates in self.by_step.values() for pair in rates}
        cleared = {e for e, _ in self.by_step[Step.CLEAR]}
        return [group for group in closed_classes(phases, edges) if cleared.isdisjoint(group)]

    def block(self, step: Step, sources: Sequence[int], targets: Sequence[int]) -> fmpq_mat:
        """A block of the generator. That of STAY has minus the total rates on its diagonal."""
        block = matrix_of(self.by_step[step], sources, targets)
        if step is Step.STAY:
            for i, e in enumerate(sources):
                block[i, i] -= to_flint(self.totals.get(e, 0))
        return block


class Chain:
    """The Markov chain of `model` at `values`, which name each parameter and threshold."""

    def __init__(self, model: Model, values: Mapping[str, Exact]) -> None:
        check_values(model, values)
        self.model = model
        self.values = {
            name: Fraction(x) for name in model.names if not isinstance(x := values[name], Surd)
        }
        self.thresholds = {name: int(self.values[name]) for name in model.thresholds}
        self._moves = [move for move in model.moves if self._first_rate(move)]
        self._changes = sorted(changes_of(self._moves, self.thresholds))
        self._levels: dict[int, LevelRates] = {}
        self.support = support(self._moves, model.phases, self.thresholds)

    def rate_of(self, term: Term) -> Fraction:
        return value_at(term, self.values)

    def rates_at(self, n: int) -> LevelRates:
        """The levels between two changes of the rates share one object, unless a rate holds n."""
        stretch = bisect_right(self._changes, n)
        if stretch in self._levels:
            return self._levels[stretch]
        moves = [move for move in self._moves if move.applies(n, self.thresholds)]
        rates = LevelRates((move, self._rate_from(move, n)) for move in moves)
        if not any(move.depends_on_level for move in moves):
            self._levels[stretch] = rates
        return rates

    def arrivals(self, n: int) -> dict[int, Fraction]:
        """The rate in each phase of level n that occurs and has arrivals."""
        rates: dict[int, Fraction] = {}
        for (e, _), rate in self.rates_at(n).by_step[Step.UP].items():
            if e in self.support.phases_at(n):
                rates[e] = rates.get(e, 0) + rate
        return rates

    def _rate_from(self, move: Move, n: int) -> Fraction:
        return value_at(move.rate, {**self.values, LEVEL.head: n})

    def _first_rate(self, move: Move) -> Fraction:
        """A rate that is 0 at the first level of its range is 0 at all of them."""
        first = max(end.at(self.thresholds) for end in move.lower)
        return self._rate_from(move, first) if move.applies(first, self.thresholds) else Fraction(0)

    @property
    def settles(self) -> bool:
        """Whether it is finite, or has the same rates at all high levels."""
        high = (move for move in self._moves if move.applies(self.last_level, self.thresholds))
        return self.support.top is not None or not any(move.depends_on_level for move in high)

    @property
    def rate_bits(self) -> int:
        """The length of the sum of all rates, as whole numbers with no common factor.

        One that depends on the level counts at both ends of its range.
        """
        rates = [*map(self._first_rate, self._moves)] or [Fraction(1)]
        for move in (move for move in self._moves if move.depends_on_level):
            last = min([self.last_level, *(end.at(self.thresholds) for end in move.upper)])
            if move.applies(last, self.thresholds):
                rates.append(self._rate_from(move, last))
        unit = Fraction(gcd(*(x.numerator for x in rates)), lcm(*(x.denominator for x in rates)))
        return int(sum(rates) / unit).bit_length()

    @property
    def last_level(self) -> int:
        """The top of a finite chain; of an infinite one, a level from which the moves recur."""
        return max(1, self.support.settled) if self.support.top is None else self.support.top

    @property
    def tail_phases(self) -> tuple[int, ...]:
        """The phases that occur at high levels."""
        return self.support.phases_at(self.last_level + 1)

    @property
    def is_stable(self) -> bool:
        return self._overload is None

    def require_stable(self) -> None:
        if reason := self._overload:
            raise Unstable(f"the queue is unstable at these values: at high levels {reason}")

    @cached_property
    def _overload(self) -> str | None:
        """How it fails to come down, if it does: by the drift of each closed class of phases."""
        if not self.settles:
            return None if self._comes_down() else "the rate down does not outweigh the rate up"
        rates = self.rates_at(self.last_level)
        for phases in rates.uncleared_classes(self.tail_phases):
            one = ones(len(phases))
            up, stay, down = (
                rates.block(step, phases, phases) for step in (Step.UP, Step.STAY, Step.DOWN)
            )
            law = null_row(up + stay + down, one)
            mean_up, mean_down = (to_fraction((law * block * one)[0, 0]) for block in (up, down))
            if mean_up >= mean_down:
                return (
                    f"the mean rate up, {_shown(mean_up)}, "
                    f"is not below the mean rate down, {_shown(mean_down)}"
                )
        return None

    def _comes_down(self) -> bool:
        """Whether a birth-death chain is stable, if its rates hold n at all high levels."""
        field = FunctionField([LEVEL.head])
        n = field.variable(LEVEL.head)
        high = [move for move in self._moves if move.applies(self.last_level, self.thresholds)]

        def rate(step: Step, level: Quotient) -> Quotient:
            total = joined("+", [x.rate for x in high if x.step is step])
            return value_in(total, field.of, lambda x: field.of(self.values.get(x, level)))

        def converges(ratio: Quotient) -> bool:
            """Gauss's test, for a series whose terms have this ratio: lim n (ratio − 1) < −1."""
            excess = n * (ratio - 1) + 1
            is_lasting = excess.a.total_degree() >= excess.d.total_degree()
            return is_lasting and excess.a.leading_coefficient() < 0

        # With pₙ₊₁ = pₙ λₙ/μₙ₊₁, Σ pₙ must converge, and Σ 1/(pₙ λₙ) must not.
        down = rate(Step.DOWN, n + 1)
        return converges(rate(Step.UP, n) / down) and not converges(down / rate(Step.UP, n + 1))


def sample_chains(model: Model, draws: int, given: Mapping[str, Exact]) -> Iterator[Chain]:
    """The model at seeded small values of what is not given, wherever those make it a chain."""
    chance = random.Random(0)
    thresholds = {name: Fraction(k) for name, k in generic_thresholds(model).items()}

    def drawn(parameter: Variable, draw: int) -> Fraction:
        # A rate such as 1000 or 0.001 in the model may need others of its own size.
        scale = Fraction(10) ** chance.randint(-(draw // 100), draw // 100) if draw >= 100 else 1
        if parameter.kind is Kind.INTERVAL:
            (low, high), sixths = parameter.ends, Fraction(chance.randint(1, 5))
            return low + (high - low) * scale * sixths / (scale * sixths + 6 - sixths)
        return scale * chance.choice(_SMALL_VALUES[: 5 + draw // 4])

    for draw in range(1 if all(x.name in given for x in model.parameters) else draws):
        values = {x.name: drawn(x, draw) for x in model.parameters}
        with suppress(InputError):
            yield Chain(model, {**values, **thresholds, **given})


def _shown(rate: Fraction) -> str:
    if size_in_bits(rate) <= 64:
        return str(rate)
    return f"about {Decimal(rate.numerator) / Decimal(rate.denominator):.6g}"
