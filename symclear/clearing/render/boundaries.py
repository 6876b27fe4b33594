"""`boundaries` in the terminal."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.clearing.render.wording import SHORT_KINDS, condition_of, parameters_of, ties_of
from symclear.clearing.solver.boundary_list import Boundaries, Region
from symclear.display.answers import equals, parameters_text
from symclear.display.lines import Line, indented
from symclear.display.thresholds import span


def boundary_lines(found: Boundaries, digits: int) -> Iterator[Line]:
    case = found.regions[0].solution.almost_observable.case
    yield Line(f"{parameters_text(parameters_of(found.station))}; Case {case}")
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
    result = region.solution.almost_observable
    if result.kind != "threshold":
        return SHORT_KINDS.get(result.kind, "⌊0,θ(0)⌋")
    pure, mixed = (x and span(x.first, x.last) for x in (result.pure, result.mixed))
    return f"thresholds {pure}" + (f"; mixed at {mixed}" if mixed else "")


def _conditions(region: Region) -> str:
    if region.solution.almost_observable.kind == "any":
        return ", ".join(ties_of(region.solution))
    return ", ".join(map(condition_of, region.boundaries))
