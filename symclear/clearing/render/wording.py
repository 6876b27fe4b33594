"""The words for a solution, shared by the terminal, LaTeX and plots. Imports no SymPy."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

from symclear.clearing.rates import STATES
from symclear.clearing.solver.almost_observable import AlmostObservable, Tie
from symclear.clearing.solver.margins import Boundary
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.welfare import Welfare
from symclear.numbers.value import Value, short_text, text_of
from symclear.queues.games.strategies import level_text

THRESHOLD_SYMBOLS = {
    f"{letter}_{name}": f"{letter}_{symbol}"
    for letter in "nm"
    for name, symbol in (("L", "L"), ("L_plus", "L⁺"), ("U_minus", "U⁻"), ("U", "U"))
}
_LONGEST_INPUT = 300
RESTRICTED_CLASS = "threshold and reverse-threshold strategies"
WAIT_SYMBOLS = {1: "E[S₁]", 2: "E[S₂]"}
RATE_SYMBOLS = ("λ₁", "λ₂", "μ₁", "μ₂", "q₁₂", "q₂₁")


def equals(value: Value, digits: int) -> str:
    """ "= 1/3 ≈ 0.333", "= 3/4 = 0.75", "= 2" or "≈ 0.333"."""
    exact, decimal = short_text(value), value.decimal(digits)
    if exact == decimal:
        return f"= {exact}"
    sign = "=" if is_exactly(value, decimal) else "≈"
    return f"= {exact} {sign} {decimal}" if exact else f"{sign} {decimal}"


def is_exactly(value: Value, decimal: str) -> bool:
    return value.exact is not None and value == Fraction(Decimal(decimal))


def given(value: Value) -> str:
    """An input, exactly if it can be: a hair's breadth may decide the answer."""
    exact = text_of(value)
    return f"= {exact}" if exact and len(exact) <= _LONGEST_INPUT else equals(value, 15)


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


def thresholds_of(result: AlmostObservable) -> list[str]:
    return [f"{THRESHOLD_SYMBOLS[name]} = {level_text(n)}" for name, n in result.thresholds.items()]


def behaviour_of(result: AlmostObservable) -> str:
    """What customers do, in a sentence."""
    balk, join = ("⌊∞⌋", "⌊0⌋") if result.case == "B" else ("⌈0⌉", "⌈∞⌉")
    return {
        "always_balk": f"Nobody joins, whatever the queue. The one equilibrium is {balk}.",
        "always_join": f"Everybody joins, whatever the queue. The one equilibrium is {join}.",
        "any": "Joining is worth exactly nothing at every queue length, so every strategy is an "
        "equilibrium.",
        "threshold": "A long queue is bad news. Customers join only if they see fewer than n₀ "
        "others.",
        "reverse_threshold": "An empty station is bad news. Customers join it with probability "
        "θ(0), and always join if anyone is waiting. The one equilibrium is ⌊0,θ(0)⌋.",
    }[result.kind]


def class_of(welfare: Welfare) -> str | None:
    """The strategies among which the optimum is the best, unless they are all there are."""
    return None if welfare.optimum_among == "all_strategies" else RESTRICTED_CLASS


def span(first: float, last: float) -> str:
    if first == last:
        return level_text(first)
    between = {1: [], 2: [level_text(first + 1)]}.get(int(last - first), ["…"])
    return ", ".join([level_text(first), *between, level_text(last)])


def summary_of(result: AlmostObservable) -> str:
    """The equilibria in a few words."""
    if result.kind == "threshold":
        assert result.pure is not None
        mixed = result.mixed and f"; mixed at {span(result.mixed.first, result.mixed.last)}"
        return f"thresholds {span(result.pure.first, result.pure.last)}{mixed or ''}"
    words = {"always_balk": "all balk", "always_join": "all join", "any": "every strategy"}
    return words.get(result.kind, "⌊0,θ(0)⌋")
