"""The balance equations, read off the transitions."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Add, And, Integer, Sum, oo, true

from symclear.derivation.steps import (
    Equation,
    Expr,
    Record,
    n,
    n0,
    p,
    p_ao,
    reverse,
    theta,
    threshold,
)
from symclear.model.transitions import STATES, Queue, Transition

Law = Callable[[Expr, int], Expr]


def balance(
    moves: Sequence[Transition],
    law: Law,
    level: Expr,
    e: int,
    joins_below: Expr = 1,
    joins_here: Expr = 1,
) -> Equation:
    """Flow out of (level, e) = flow in. Arrivals join with the given probabilities.

    A visit to an empty station counts on both sides, as in (4.9).
    """
    rates_out = [
        move.rate * (joins_here if move.queue is Queue.GROWS else 1)
        for move in moves
        if move.source == e
    ]
    flows_in = []
    for move in moves:
        if move.target != e:
            continue
        if move.queue is Queue.STAYS:
            flows_in.append(move.rate * law(level, move.source))
        elif move.queue is Queue.GROWS and level != 0:
            flows_in.append(move.rate * joins_below * law(level - 1, move.source))
        elif move.queue is Queue.CLEARS and level == 0:
            flows_in.append(move.rate * Sum(law(n, move.source), (n, 0, oo)))
    return Equation(Add(*rates_out) * law(level, e), Add(*flows_in))


def derive_balance(record: Record, moves: Sequence[Transition]) -> None:
    def system(law: Law, *rows: tuple[Expr, Expr, Expr, Expr]) -> list[Equation]:
        return [
            balance(moves, law, level, e, below, here)._replace(condition=condition)
            for level, below, here, condition in rows
            for e in STATES
        ]

    def under(strategy: Expr) -> Law:
        return lambda level, e: p_ao(level, e, strategy)

    zero, one = Integer(0), Integer(1)
    record.pose(
        "balance",
        system(p, (zero, 1, 1, true), (n, 1, 1, n >= 1)),
        "the balance equations when all join",
    )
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
