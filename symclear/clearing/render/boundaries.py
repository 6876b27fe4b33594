<<<<<<< Updated upstream
"""`solve` and `boundaries` in the terminal."""
=======
"""`boundaries` in the terminal."""
>>>>>>> Stashed changes

from __future__ import annotations

from collections.abc import Iterator

<<<<<<< Updated upstream
from symclear.clearing.rates import STATES
from symclear.clearing.render.wording import (
    RATE_SYMBOLS,
    WAIT_SYMBOLS,
    behaviour_of,
    case_of,
    class_of,
    condition_of,
    equals,
    given,
    span,
    summary_of,
    thresholds_of,
    ties_of,
)
from symclear.clearing.solver.almost_observable import listed_thetas
from symclear.clearing.solver.boundary_list import Boundaries, Region
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.station import Station
from symclear.display.lines import Line, heading, indented
from symclear.numbers.value import Value
from symclear.queues.games.strategies import level_text

_DISTANCE_DIGITS = 3


def solution_lines(solution: Solution, digits: int) -> Iterator[Line]:
    ratio = solution.margins.ratio
    yield Line(f"{_rates(solution.station)}; R/C {given(ratio)}")
    yield from _almost_observable(solution, digits)

    unseen, seen = solution.fully_unobservable, solution.almost_unobservable
    yield from heading("Seeing the state, with or without the queue")
    for e, wait, decision in zip(STATES, seen.critical_values, seen.decisions, strict=True):
        yield indented(
            f"{decision}, as {WAIT_SYMBOLS[e]} {equals(wait, digits)}", f"in state {e}: "
        )
    yield from heading("Seeing nothing")
    yield indented(f"{unseen.decision}, as V_fu {equals(unseen.critical_value, digits)}")
    yield from _welfare(solution, digits)

    yield from heading("Ties and nearest boundaries")
    yield indented("; ".join(ties_of(solution)) or "none", "ties:  ")
    for side, boundary in (("below", solution.margins.below), ("above", solution.margins.above)):
        if boundary is None:
            text = "none"
        elif boundary.ratio == ratio:
            text = "boundaries come arbitrarily close"
        else:
            distance = abs(boundary.ratio - ratio).decimal(min(digits, _DISTANCE_DIGITS))
            text = f"{distance} away, {condition_of(boundary)}"
        yield indented(text, f"{side}: ")


def _almost_observable(solution: Solution, digits: int) -> Iterator[Line]:
    result = solution.almost_observable
    yield from heading(f"Seeing the queue but not the state: {case_of(result)}")
    yield indented(behaviour_of(result))
    if result.kind == "threshold" and result.pure:
        pure, mixed = result.pure, result.mixed
        yield indented(f"⌈n₀⌉ for n₀ = {span(pure.first, pure.last)}", "pure equilibria:  ")
        text = f"⌈n₀,θ(n₀)⌉ for n₀ = {span(mixed.first, mixed.last)}" if mixed else "none"
        yield indented(text, "mixed equilibria: ")
    thetas = listed_thetas(result, 3)
    for n, theta in thetas:
        yield indented(f"θ({level_text(n)}) {equals(theta, digits)}", "  ")
    if result.mixed and thetas and result.mixed.count > len(thetas):
        yield indented("…", "  ")
    if result.thresholds:
        levels = thresholds_of(result)
        for text in levels if sum(map(len, levels)) > 70 else [", ".join(levels)]:
            yield indented(text)


def _welfare(solution: Solution, digits: int) -> Iterator[Line]:
    welfare = solution.welfare
    worst, best, price = (
        welfare.worst_equilibrium,
        welfare.best_equilibrium,
        welfare.price_of_anarchy,
    )
    rows = [("in equilibrium", best)]
    if worst != best:
        rows = [("worst equilibrium", worst), ("best equilibrium", best)]
    yield from heading("Welfare per unit time")
    yield indented(equals(welfare.fully_unobservable, digits), "seeing nothing      ")
    yield indented(equals(welfare.almost_unobservable, digits), "seeing the state    ")
    yield indented("seeing the queue:")
    for name, value in [*rows, ("social optimum", welfare.optimum)]:
        yield indented(equals(value, digits), f"  {name:<18}")
    optimal = " and ".join(map(repr, welfare.optimal_strategies)) or "every strategy"
    yield indented(f"under {optimal}", " " * 20)
    undefined = "is undefined: an equilibrium has no welfare"
    yield indented(undefined if price is None else equals(price, digits), "  price of anarchy  ")
    if among := class_of(welfare):
        yield indented(f"The optimum and the price are among {among}.", "  ")
=======
from symclear.clearing.render.wording import SHORT_KINDS, condition_of, parameters_of, ties_of
from symclear.clearing.solver.boundary_list import Boundaries, Region
from symclear.display.answers import equals, parameters_text
from symclear.display.lines import Line, indented
from symclear.display.thresholds import span
>>>>>>> Stashed changes


def boundary_lines(found: Boundaries, digits: int) -> Iterator[Line]:
    case = found.regions[0].solution.almost_observable.case
<<<<<<< Updated upstream
    yield Line(f"{_rates(found.station)}; Case {case}")
=======
    yield Line(f"{parameters_text(parameters_of(found.station))}; Case {case}")
>>>>>>> Stashed changes
    yield Line()
    before = None
    for region in found.regions:
        solution = region.solution
        others = solution.fully_unobservable.decision, solution.almost_unobservable.decisions
        text = _equilibria(region)
        # The other levels of information are named only where they change.
        if before is None or before[0] != others[0]:
            text += f"; seeing nothing: {others[0]}"
        if before is None or before[1] != others[1]:
            text += f"; seeing state 1: {others[1][0]}, state 2: {others[1][1]}"
        before = others
        if region.boundaries:
            yield Line(lead=f"R/C {equals(region.start, digits)}", style="bold")
            yield indented(f"{_conditions(region)}: {text}", "at     ")
        else:
            yield indented(text, "above  " if region.start else "below  ")


def _equilibria(region: Region) -> str:
    if not region.uniform:
        return "further boundaries lie here; raise --count to list them"
<<<<<<< Updated upstream
    return summary_of(region.solution.almost_observable)
=======
    result = region.solution.almost_observable
    if result.kind != "threshold":
        return SHORT_KINDS.get(result.kind, "⌊0,θ(0)⌋")
    pure, mixed = (x and span(x.first, x.last) for x in (result.pure, result.mixed))
    return f"thresholds {pure}" + (f"; mixed at {mixed}" if mixed else "")
>>>>>>> Stashed changes


def _conditions(region: Region) -> str:
    if region.solution.almost_observable.kind == "any":
        return ", ".join(ties_of(region.solution))
    return ", ".join(map(condition_of, region.boundaries))
<<<<<<< Updated upstream


def _rates(station: Station) -> str:
    rates = zip(RATE_SYMBOLS, map(Value, station.rates), strict=True)
    return ", ".join(f"{name} {given(rate)}" for name, rate in rates)
=======
>>>>>>> Stashed changes
