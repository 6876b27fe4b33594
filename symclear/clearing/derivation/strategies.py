"""The balance equations and their solution under a threshold or a reverse-threshold strategy.

p(n,e) is a sum of two modes aₑrⁿ. A strategy leaves each mode's direction (a₁, a₂) alone and only
changes its size from one level to the next, by a factor that the balance equation of a level gives.
"""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, And, Dummy, Expr, Integer, factor, powsimp, true
from sympy.logic.boolalg import Boolean

from symclear.clearing.derivation.environment import solve_linear
from symclear.clearing.rates import STATES
from symclear.queues.symbolic.balance import Law, balance
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.steps import Equation, Record, n, n0, p_ao, reverse, theta, threshold


class Modes:
    """The size of a mode of ratio r at each level, where all joining would give rⁿ."""

    def __init__(self, record: Record, levels: Levels) -> None:
        self.ratios = [record.left(f"r{i}") for i in (1, 2)]
        self._r, self._joins_below, self._balks = Dummy(), Dummy(), Dummy()
        direction, growth = Dummy(), Dummy()

        def law(size: Expr) -> Law:
            return lambda level, e: (size if level == n else 1) * (1 if e == 1 else direction)

        [of_mode] = solve_linear([balance(levels, law(self._r), n, 1, 1)], [direction])
        equation = balance(levels, law(growth), n, 1, 1, self._joins_below, 1 - self._balks)
        self._step = factor(solve_linear([equation], [growth])[0].xreplace({direction: of_mode}))

    def _growth(self, joins_below: Expr, joins_here: Expr) -> Expr:
        """The size at a level over the size at the level below."""
        return self._step.xreplace({self._joins_below: joins_below, self._balks: 1 - joins_here})

    def at_threshold(self, level: Expr, joins: Expr) -> Expr:
        """Level 0 is no exception: the flow into it is the same under every strategy."""
        return self._r**level * (self._growth(1, joins) / self._r)

    def above_threshold(self, level: Expr, joins: Expr) -> Expr:
        return self.at_threshold(level, joins) * self._growth(joins, 0)

    def after_reverse_threshold(self, level: Expr, joins: Expr) -> Expr:
        return self.at_threshold(0, joins) * (self._growth(joins, 1) / self._r) * self._r**level

    def summed_below(self, level: Expr) -> Expr:
        """Σ rᵏ for k < level."""
        return (1 - self._r**level) / (1 - self._r)

    def summed_after_reverse_threshold(self, joins: Expr) -> Expr:
        """The sum over all levels from 1."""
        return self.after_reverse_threshold(1, joins) / (1 - self._r)

    def combined(self, coefficients: Sequence[Expr], size: Expr) -> Expr:
        """Σ coefficient · size, over the two modes."""
        pairs = zip(coefficients, self.ratios, strict=True)
        return Add(*(c * powsimp(size).xreplace({self._r: r}) for c, r in pairs))


def derive_balance(record: Record, levels: Levels) -> None:
    def system(law: Law, *rows: tuple[Expr, Expr, Expr, Boolean]) -> list[Equation]:
        """Each row is a level, the chances of joining below it and at it, and a condition."""
        return [
            balance(levels, law, level, int(level != 0), e, below, here)._replace(condition=where)
            for level, below, here, where in rows
            for e in levels.model.phases
        ]

    def under(strategy: Expr) -> Law:
        return lambda level, e: p_ao(level, e, strategy)

    zero, one = Integer(0), Integer(1)
    record.pose(
        "balance_threshold",
        system(
            under(threshold(n0, theta)),
            (zero, 1, 1, n0 >= 1),
            (n, 1, 1, And(n >= 1, n < n0)),
            (n0, 1, theta, n0 >= 1),
            (n0 + 1, theta, 0, true),
        )
        + system(under(threshold(0, theta)), (zero, 1, theta, true)),
        "the balance equations under a threshold strategy",
    )
    record.pose(
        "balance_reverse",
        system(
            under(reverse(0, theta)),
            (zero, 1, theta, true),
            (one, theta, 1, true),
            (n, 1, 1, n >= 2),
        ),
        "the balance equations under a reverse-threshold strategy",
    )


def derive_strategies(record: Record, modes: Modes) -> None:
    upper, lower = threshold(n0, theta), reverse(0, theta)
    rows = [
        ("at_threshold", n0, upper, modes.at_threshold(n0, theta), "at the threshold"),
        ("above_threshold", n0 + 1, upper, modes.above_threshold(n0, theta), "above the threshold"),
        ("reverse_empty", 0, lower, modes.at_threshold(0, theta), "when empty, under ⌊0,θ⌋"),
        ("reverse", n, lower, modes.after_reverse_threshold(n, theta), "when not, under ⌊0,θ⌋"),
    ]
    for name, level, strategy, size, where in rows:
        for e in STATES:
            formula = modes.combined([record.left(f"{letter}{e}") for letter in "AB"], size)
            description = f"the stationary law in state {e} {where}"
            condition = [n >= 1] if level == n else []
            record.add(f"p_{name}{e}", p_ao(level, e, strategy), formula, description, *condition)
