"""The environment's law, the time to the next visit, and the critical values of Section 3."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, Expr, Function, Max, Min, Symbol, denom, factor, linsolve, numer

from symclear.clearing.rates import STATES
from symclear.queues.model.moves import Move, Step
from symclear.queues.symbolic.steps import C, Equation, R, Record, p_E
from symclear.queues.symbolic.to_terms import to_expr


def total_rate(moves: Sequence[Move], e: int, step: Step) -> Expr:
    return Add(*(to_expr(move.rate) for move in moves if move.source == e and move.step is step))


def solve_linear(equations: Sequence[Equation], unknowns: Sequence[Expr]) -> list[Expr]:
    [solution] = linsolve([x.left - x.right for x in equations], unknowns)
    return list(map(factor, solution))


def derive_environment(record: Record, moves: Sequence[Move]) -> None:
    for e in STATES:
        congestion = total_rate(moves, e, Step.UP) / total_rate(moves, e, Step.CLEAR)
        record.add(f"rho{e}", f"rho_{e}", congestion, f"the congestion in state {e}")

    law = [p_E(e) for e in STATES]
    leaving, entering = (
        Add(*(to_expr(move.rate) * p_E(move.source) for move in moves if move[:2] == switch))
        for switch in ((1, 2), (2, 1))
    )
    solved = solve_linear([Equation(leaving, entering), Equation(Add(*law), 1)], law)
    for e, value in zip(STATES, solved, strict=True):
        record.add(f"p_E{e}", p_E(e), value, f"the share of time in state {e}")
    _derive_waits(record, moves)
    _derive_critical_values(record, moves)


def _derive_waits(record: Record, moves: Sequence[Move]) -> None:
    """Condition on the first transition that is not an arrival."""
    waits = {e: Symbol(f"E[S_{e}]") for e in STATES}
    first_step = []
    for e in STATES:
        relevant = [move for move in moves if move.source == e and move.step is not Step.UP]
        onward = Add(*(to_expr(m.rate) * waits[m.target] for m in relevant if m.step is Step.STAY))
        first_step.append(
            Equation(Add(*(to_expr(m.rate) for m in relevant)) * waits[e], 1 + onward)
        )
    record.pose("first_step", first_step, "the equations for the time to the next visit")
    solved = solve_linear(first_step, list(waits.values()))
    kappa = record.add("kappa", "kappa", denom(solved[0]), "the determinant of those equations")
    for e, wait in zip(STATES, solved, strict=True):
        formula = numer(wait) * factor(record.right("kappa") / denom(wait)) / kappa
        record.add(f"ES{e}", waits[e], formula, f"the mean time to the next visit, from state {e}")


def _derive_critical_values(record: Record, moves: Sequence[Move]) -> None:
    waits = [record.left(f"ES{e}") for e in STATES]
    flows = [total_rate(moves, e, Step.UP) * record.right(f"p_E{e}") for e in STATES]
    shares = [factor(flow / Add(*flows)) for flow in flows]
    for e, share in zip(STATES, shares, strict=True):
        left = Function("p_E-arrival")(e)
        record.add(f"p_arrival{e}", left, share, f"the share of arrivals that find state {e}")
    mean = factor(Add(*(share * wait for share, wait in zip(shares, waits, strict=True))))
    V_fu = record.add("V_fu", "V_fu", mean, "the critical R/C when nothing is seen")
    record.add("S_fu", "S_fu", R - C * V_fu, "the benefit of joining when nothing is seen")
    for name, extreme, which in (("min", Min, "lower"), ("max", Max, "higher")):
        description = f"the {which} critical R/C when the state is seen"
        record.add(f"V_au_{name}", f"V_au^{name}", extreme(*waits), description)
    for e, wait in zip(STATES, waits, strict=True):
        description = f"the benefit of joining when state {e} is seen"
        record.add(f"S_au{e}", Function("S_au")(e), R - C * wait, description)
