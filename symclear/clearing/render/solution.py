"""What `solve` answers."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.clearing.rates import STATES
from symclear.clearing.render.wording import (
    WAIT_SYMBOLS,
    case_of,
    condition_of,
    parameters_of,
    ties_of,
)
from symclear.clearing.solver.almost_observable import AlmostObservable, listed_thetas
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.welfare import RESTRICTED_CLASS, Welfare
from symclear.display.answers import CONTINUED, Answer, Fact, Quantity, Sections, given
from symclear.display.thresholds import WELFARE, span, strategies, welfare_facts
from symclear.queues.games.strategies import level_text

_MOST_THETAS, _DISTANCE_DIGITS, _LONGEST_LINE = 3, 3, 60


def solution_answer(solution: Solution) -> Answer:
    unseen, seen = solution.fully_unobservable, solution.almost_unobservable
    welfare = solution.welfare
    by_state = [
        Fact(f"in state {e}", f"{decision}, as ", Quantity(WAIT_SYMBOLS[e], wait))
        for e, wait, decision in zip(STATES, seen.critical_values, seen.decisions, strict=True)
    ]
    critical = Quantity("V_fu", unseen.critical_value)
    sections = {
        **queue_seen(solution.almost_observable),
        "Seeing the state, with or without the queue": [
            *by_state,
            Fact("welfare", Quantity("W", welfare.almost_unobservable)),
        ],
        "Seeing nothing": [
            Fact("best response", f"{unseen.decision}, as ", critical),
            Fact("welfare", Quantity("W", welfare.fully_unobservable)),
        ],
        WELFARE: list(_welfare(welfare)),
        "Ties and nearest boundaries": list(_margins(solution)),
    }
    return Answer(parameters_of(solution.station), solution.reward, solution.cost, sections)


def queue_seen(result: AlmostObservable) -> Sections:
    facts = [Fact("", _behaviour(result)), *_equilibria(result), *_thresholds(result)]
    return {f"Seeing the queue but not the state: {case_of(result)}": facts}


def _behaviour(result: AlmostObservable) -> str:
    balk, join = ("⌊∞⌋", "⌊0⌋") if result.case == "B" else ("⌈0⌉", "⌈∞⌉")
    return {
        "always_balk": f"Nobody joins, whatever the queue. The one equilibrium is {balk}.",
        "always_join": f"Everybody joins, whatever the queue. The one equilibrium is {join}.",
        "any": "Joining is worth exactly nothing at every queue length, so every strategy is an "
        "equilibrium.",
        "threshold": "A long queue is bad news. Customers join only if they see fewer than n₀ "
        "others.",
        "reverse_threshold": "An empty station is bad news. Customers join it with probability "
        "θ(0), and always join if anyone is waiting.",
    }[result.kind]


def _equilibria(result: AlmostObservable) -> Iterator[Fact]:
    if result.kind == "reverse_threshold":
        yield Fact("the one equilibrium", "$⌊0,θ(0)⌋$, with ", Quantity("θ(0)", result.theta(0)))
    elif result.kind == "threshold":
        pure, mixed = (span(x.first, x.last) if x else "" for x in (result.pure, result.mixed))
        yield Fact("pure equilibria", strategies("⌈n₀⌉", pure))
        yield Fact("mixed equilibria", strategies("⌈n₀,θ(n₀)⌉", mixed))
        for n, theta in listed_thetas(result, _MOST_THETAS):
            yield Fact(CONTINUED, Quantity(f"θ({level_text(n)})", theta))
        if result.mixed and (more := result.mixed.count - _MOST_THETAS) > 0:
            yield Fact(CONTINUED, f"and ${level_text(more)}$ more")


def _thresholds(result: AlmostObservable) -> Iterator[Fact]:
    texts = [
        f"${name.replace('_plus', '⁺').replace('_minus', '⁻')} = {level_text(n)}$"
        for name, n in result.thresholds.items()
    ]
    if texts:
        first, *others = texts if sum(map(len, texts)) > _LONGEST_LINE else [", ".join(texts)]
        yield Fact("thresholds", first)
        yield from (Fact(CONTINUED, text) for text in others)


def _welfare(welfare: Welfare) -> Iterator[Fact]:
    optimal: list[str | Quantity]
    match welfare.optimal_strategies:
        case (mixed,) if 0 < mixed.theta < 1:  # Only a reverse threshold, in Case B.
            optimal = ["$⌊0,θ⌋$, with ", Quantity("θ", mixed.theta)]
        case pure:
            optimal = [" and ".join(f"${x!r}$" for x in pure) or "every strategy"]
    worst, best = welfare.worst_equilibrium, welfare.best_equilibrium
    yield from welfare_facts(worst, best, optimal, welfare.optimum, welfare.price_of_anarchy)
    if welfare.optimum_among != "all_strategies":
        yield Fact("", f"The optimum and the price are among {RESTRICTED_CLASS}.")


def _margins(solution: Solution) -> Iterator[Fact]:
    margins = solution.margins
    if solution.cost != 1:
        yield Fact("ratio", f"$R/C {given(margins.ratio)}$")
    yield Fact("ties", "; ".join(ties_of(solution)) or "none")
    for side, boundary in (("below", margins.below), ("above", margins.above)):
        if boundary is None:
            yield Fact(side, "none")
        elif boundary.ratio == margins.ratio:
            yield Fact(side, "boundaries come arbitrarily close")
        else:
            distance = abs(boundary.ratio - margins.ratio).decimal(_DISTANCE_DIGITS)
            yield Fact(side, f"${distance}$ away, {condition_of(boundary)}")
