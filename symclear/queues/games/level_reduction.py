"""The chains of all thresholds at once, by linear level reduction from level 0 upwards.

Watched only on level n, the chain under threshold n has the generator

    Cₙ = Aₙ + Dₙ (Λₙ₋₁ − Cₙ₋₁)⁻¹ Uₙ₋₁ + Zₙ Eₙ.

Aₙ has the moves within the level, Uₙ those up, Dₙ those down and Zₙ those to level 0. Λₙ is the
diagonal matrix of arrival rates, and Eₙ the law of the phase in which level n is first reached from
level 0. None of these depends on the threshold above n, so each threshold costs one more level.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq, fmpq_mat, fmpq_poly

from symclear.queues.games.game import Game
from symclear.queues.model.moves import Step
from symclear.queues.model.reachability import closed_classes
from symclear.queues.numeric.matrices import edges_of, identity, null_row, ones, selection

TIME, PAYOFF, TIME_EMPTY = range(3)
"""The rewards of a path, as columns: its duration, the gains of joiners, its time at level 0."""


@dataclass
class CensoredLevel:
    """Level n, with the levels below it censored. Rows are by phase."""

    up: fmpq_mat
    down: fmpq_mat
    clear: fmpq_mat
    arrivals: fmpq_mat
    """Λₙ"""
    flows: fmpq_mat
    """The column of arrival rate × (R − C·T)."""
    within: fmpq_mat
    """Aₙ: a subgenerator, whose rows lack the rates down and to level 0."""
    generator: fmpq_mat
    """Cₙ"""
    totals: fmpq_mat
    """The mean rewards per unit of time on this level, with those of the excursions below."""
    entry: fmpq_mat
    """Eₙ. Like `ascent`, it has no rows if no move goes to level 0."""
    ascent: fmpq_mat
    """The mean rewards of the first passage from level 0 to this one."""

    @cached_property
    def sojourn(self) -> fmpq_mat:
        """(Λₙ − Cₙ)⁻¹: the mean time in each phase of this level until n + 1 is first reached."""
        return (self.arrivals - self.generator).inv()

    @property
    def passage(self) -> fmpq_mat:
        """The mean rewards of that first passage."""
        return self.sojourn * (self.totals + self.flows * unit(PAYOFF))

    def laws(self) -> list[fmpq_mat]:
        """p(n, ·) under threshold n, for each of its closed classes. Each of them meets level n."""
        time = self.totals * unit(TIME).transpose()
        try:
            return [null_row(self.generator, time)]
        except ZeroDivisionError:
            phases = range(self.generator.nrows())
        picks = (selection(x, phases) for x in closed_classes(phases, edges_of(self.generator)))
        return [null_row(x * self.generator * x.transpose(), x * time) * x for x in picks]


class LevelReduction:
    def __init__(self, game: Game) -> None:
        self.game, self._levels = game, list[CensoredLevel]()
        is_cleared = any(move.step is Step.CLEAR for move in game.chain.model.moves)
        self._restarts = game.phases_at(0) if is_cleared else ()

    def __getitem__(self, n: int) -> CensoredLevel:
        while len(self._levels) <= n:
            self._levels.append(self._next())
        return self._levels[n]

    def _next(self) -> CensoredLevel:
        game, n = self.game, len(self._levels)
        up, stay, down = (game.block(step, n) for step in (Step.UP, Step.STAY, Step.DOWN))
        clear = game.chain.rates_at(n).block(Step.CLEAR, game.phases_at(n), self._restarts)
        size, arrivals = stay.nrows(), game.arrival_block(n)
        generator = within = stay + arrivals
        totals = ones(size) * unit(TIME)
        if n == 0:
            totals += ones(size) * unit(TIME_EMPTY)
            entry = identity(size) if self._restarts else fmpq_mat(0, size)
            ascent = fmpq_mat(entry.nrows(), totals.ncols())
        else:
            below = self._levels[-1]
            climb, passage = below.sojourn * below.up, below.passage
            generator, totals = generator + down * climb, totals + down * passage
            entry, ascent = below.entry * climb, below.ascent + below.entry * passage
        generator, totals = generator + clear * entry, totals + clear * ascent
        flows = game.column(n, game.flows(n))
        return CensoredLevel(
            up, down, clear, arrivals, flows, within, generator, totals, entry, ascent
        )

    def downwards(
        self, n: int, here: fmpq_mat, next_up: fmpq_mat | None = None
    ) -> Iterator[tuple[CensoredLevel, fmpq_mat]]:
        """The law on the levels n − 1, …, 0, from that on n and, under mixing, on n + 1."""
        cleared = fmpq_mat(here.nrows(), self[n].clear.ncols())
        if next_up is not None:
            cleared += next_up * self[n + 1].clear
        for k in range(n, 0, -1):
            upper, lower = self[k], self[k - 1]
            cleared += here * upper.clear
            here = (here * upper.down + cleared * lower.entry) * lower.sojourn
            yield lower, here

    def mixture(self, n: int) -> tuple[fmpq_mat, fmpq_mat, fmpq_poly, fmpq_poly]:
        """Under ⌈n,θ⌉: the law on n and on n + 1, with θᵏ in row k; the time; and the payoff.

        All have a common factor that is positive for θ > 0. Threshold n + 1 must have one closed
        class, and that must reach level 0.
        """
        level, top = self[n], self[n + 1]
        visit = level.up * (-top.within).inv()
        back = top.down + top.clear * level.entry
        extra = ones(back.nrows()) * unit(TIME) + top.clear * level.ascent
        law = _null_polynomial(level.generator, visit * back - level.arrivals).tolist()
        zeros = [[fmpq(0)] * len(law)]
        here, joined = fmpq_mat(law + zeros), fmpq_mat(zeros + law)
        totals = here * level.totals + joined * (level.flows * unit(PAYOFF) + visit * extra)
        time, payoff = (fmpq_poly(totals.transpose().tolist()[k]) for k in (TIME, PAYOFF))
        return here, joined * visit, time, payoff


def unit(column: int) -> fmpq_mat:
    return selection([column], (TIME, PAYOFF, TIME_EMPTY))


def _null_polynomial(fixed: fmpq_mat, slope: fmpq_mat) -> fmpq_mat:
    """The principal minors of the generator fixed + θ·slope, to which its law is proportional.

    They have a lower degree than its order, so they are interpolated from θ = 1, 2, ….
    """
    size, values = fixed.nrows(), []
    for theta in range(1, size + 1):
        equations = fmpq_mat([*(fixed + slope * theta).transpose().tolist()[1:], [fmpq(1)] * size])
        last = selection([size - 1], range(size)).transpose()
        values.append((equations.solve(last) * abs(equations.det())).entries())
    powers = fmpq_mat([[theta**k for k in range(size)] for theta in range(1, size + 1)])
    return powers.inv() * fmpq_mat(values)
