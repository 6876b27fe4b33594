"""Sign patterns: all that Section 5's lemmas, theorems and algorithm can see of a station.

Fix a θ strictly between 0 and 1, and take the four sequences

    F(n,0) − F(n,θ),   F(n,0),   F(n,θ),   F(n,1),

each over its positive G. The claim "derivation/sign-patterns" proves that in Case A each falls
strictly in n towards one common limit, and that at each n they rise strictly in the order above.
Case B is the mirror image, and in Case C all are constant. So each sequence changes sign once at
most, the changes come in that order, and a pattern is four whole numbers and four ties.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple, Protocol, TypeAlias, TypeVar

from symclear.clearing.solver.recurrences import term
from symclear.clearing.solver.solution import Solution
from symclear.numbers.surd import Exact, sign, sqrt
from symclear.prover.arithmetic.wholes import Extended, Integer, Order, explore
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Undecided

MIXED = Fraction(1, 2)
"""Stands for the θ strictly between 0 and 1, whichever it is."""

T = TypeVar("T")

_Sequence: TypeAlias = int
_OVERFLOW, _ALL_BALK, _SOME_JOIN, _ALL_JOIN = range(4)  # in the order above


class Signs(Protocol):
    """`theta` is always 0, MIXED or 1."""

    @property
    def indicator(self) -> int:
        """The sign of (μ₁−μ₂)(ρ₁−ρ₂)."""

    @property
    def limit(self) -> int:
        """The sign of lim H^U."""

    def F(self, n: Extended, theta: Fraction | int) -> int: ...

    def overflow(self, n: Extended) -> int:
        """The sign of F(n,0) − F(n,θ) at the mixed θ."""

    def first(self, holds: Callable[[Integer], bool]) -> Extended:
        """The least n ≥ 0 at which `holds`, or math.inf."""


@dataclass(slots=True)
class Pattern:
    """`cuts` has the first n at which each sequence has reached 0, and n + 1 if that is a tie."""

    order: Order
    indicator: int
    limit: int
    cuts: Mapping[_Sequence, tuple[Integer, Integer | None]] | None = None

    def F(self, n: Extended, theta: Fraction | int) -> int:
        return self._sign(n, _SOME_JOIN if theta is MIXED else _ALL_JOIN if theta else _ALL_BALK)

    def overflow(self, n: Extended) -> int:
        return self._sign(n, _OVERFLOW)

    def first(self, holds: Callable[[Integer], bool]) -> Extended:
        return self.order.first(holds)

    def _sign(self, n: Extended, sequence: _Sequence) -> int:
        if isinstance(n, float) or n < 0:
            raise Undecided("F is needed outside n = 0, 1, 2, …")
        if self.cuts is None:
            return -self.indicator or self.limit
        if sequence not in self.cuts:
            raise _NeedsSequence(sequence)
        cut, after_tie = self.cuts[sequence]
        if n < cut:
            return -self.indicator
        return 0 if after_tie is not None and n < after_tie else self.indicator


def on_every_pattern(run: Callable[[Signs], T]) -> list[T]:
    """The results of `run` on cases that together cover every pattern, with cuts of any size."""
    order, results = Order(), []
    for indicator, limit in product((-1, 0, 1), repeat=2):
        if indicator and limit == indicator:
            results += _with_cuts(run, order, indicator, sequences=())
        else:
            results.append(run(Pattern(order, indicator, limit)))
    return results


def _with_cuts(
    run: Callable[[Signs], T], order: Order, limit: int, sequences: tuple[_Sequence, ...]
) -> list[T]:
    """Only the sequences that `run` looks at are given a cut, since each doubles the work."""

    def on_case(ties: tuple[bool, ...], order: Order, gaps: dict[Variable, Integer]) -> T:
        cuts = {}
        earliest: Integer = 0
        for sequence, gap, tie in zip(sequences, gaps.values(), ties, strict=True):
            cut = earliest + gap
            earliest = cut + int(tie)
            cuts[sequence] = cut, earliest if tie else None
        return run(Pattern(order, limit, limit, cuts))

    gaps = [Variable("gap", Kind.WHOLE, serial=sequence) for sequence in sequences]
    try:
        return [
            result
            for ties in product((False, True), repeat=len(sequences))
            for _, result in explore(gaps, partial(on_case, ties), order)
        ]
    except _NeedsSequence as needed:
        return _with_cuts(run, order, limit, tuple(sorted((*sequences, needed.args[0]))))


class _NeedsSequence(Exception):
    pass


@dataclass(frozen=True)
class Observed:
    """The signs at one station, computed one by one: what a witness is made of."""

    solution: Solution
    theta: Exact

    @property
    def indicator(self) -> int:
        return sign(self.solution._chain.case_indicator())

    @property
    def limit(self) -> int:
        return self.solution.H_U(math.inf).sign()

    def F(self, n: Extended, theta: Fraction | int) -> int:
        x = self.solution._f.tail(self.theta if theta is MIXED else theta)
        n = _level(n)
        if n >= 0:
            return term(x, n).sign()
        # Figure 1 strays below 0, where (4.53) still has a value.
        return sign(sum(c * r**n for c, r in x.modes(sqrt(x.discriminant()))))

    def overflow(self, n: Extended) -> int:
        return term(self.solution._f.overflow(self.theta), _level(n)).sign()

    def first(self, holds: Callable[[Integer], bool]) -> Extended:
        # No sign changes after the last threshold; the margin allows for shifts such as n − 2.
        levels = [n for n in self.solution.almost_observable.thresholds.values() if n != math.inf]
        return next((n for n in range(int(max(levels, default=0)) + 10) if holds(n)), math.inf)


def _level(n: Extended) -> int:
    """A station's thresholds are numbers, or infinite."""
    if not isinstance(n, int):
        raise Undecided("F is needed at infinity")
    return n


class Thresholds(NamedTuple):
    """n_L, n_L⁺, n_U⁻ and n_U; or in Case B, the m's."""

    L: Extended
    L_plus: Extended
    U_minus: Extended
    U: Extended


def thresholds(signs: Signs, towards: int) -> Thresholds:
    """Those of (5.12)-(5.15) if `towards` is −1, and of (5.34)-(5.37) if it is 1."""

    def first(theta: int, *wanted: int) -> Extended:
        return signs.first(lambda n: signs.F(n, theta) in wanted)

    return Thresholds(
        first(0, 0, towards), first(0, towards), first(1, 0, towards), first(1, towards)
    )
