"""The paper's words, which `solve`, `boundaries` and their plots share."""

from __future__ import annotations

from symclear.clearing.rates import STATES
from symclear.clearing.solver.almost_observable import AlmostObservable, Tie
from symclear.clearing.solver.margins import Boundary
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.station import Station
from symclear.display.answers import Parameter
from symclear.display.prose import math_latex
from symclear.numbers.value import Value
from symclear.queues.games.strategies import level_text

WAIT_SYMBOLS = {1: "E[S₁]", 2: "E[S₂]"}
SHORT_KINDS = {"always_balk": "all balk", "always_join": "all join", "any": "every strategy"}


def parameters_of(station: Station) -> list[Parameter]:
    rates = zip(("λ₁", "λ₂", "μ₁", "μ₂", "q₁₂", "q₂₁"), station.rates, strict=True)
    return [Parameter(name, math_latex(name), Value(rate)) for name, rate in rates]


def ties_of(solution: Solution) -> list[str]:
    """Each boundary that R/C lies on."""
    decisions = zip(STATES, solution.almost_unobservable.decisions, strict=True)
    others = [condition_of(tie) for tie in solution.ties if tie.kind != "almost_unobservable"]
    return others + [
        f"R/C = {WAIT_SYMBOLS[e]}" for e, choice in decisions if choice == "indifferent"
    ]


def condition_of(tie: Tie | Boundary) -> str:
    n = "n" if tie.n is None else level_text(tie.n)
    if tie.kind in ("upper", "lower"):
        equation = f"F({n},{int(tie.kind == 'upper')}) = 0"
        return f"{equation} for every n" if tie.n is None else equation
    if isinstance(tie, Boundary) and tie.state:
        return f"R/C = {WAIT_SYMBOLS[tie.state]}"
    return "lim H^U = 0" if tie.kind == "limit" else "R/C = V_fu"


def case_of(result: AlmostObservable) -> str:
    return f"Case {result.case}-{result.subcase}"
