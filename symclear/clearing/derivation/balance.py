"""The balance equations when all join, and under each kind of strategy."""

from __future__ import annotations

from sympy import And, Expr, Integer, true
from sympy.logic.boolalg import Boolean

from symclear.queues.symbolic.balance import Law, balance, balance_equations
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.steps import Equation, Record, n, n0, p_ao, reverse, theta, threshold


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
    record.pose("balance", balance_equations(levels), "the balance equations when all join")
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
