"""The commands that work with numbers. None of them imports SymPy."""

from __future__ import annotations

from typing import Annotated

from typer import Option

import symclear
from symclear.cli import options as o
from symclear.cli.output import draw, progress, show, show_json
from symclear.numbers.value import DEFAULT_DIGITS, check_digits


def solve(
    lambda1: o.Lambda1,
    lambda2: o.Lambda2,
    mu1: o.Mu1,
    mu2: o.Mu2,
    q12: o.Q12,
    q21: o.Q21,
    reward: o.Reward,
    cost: o.Cost = "1",
    digits: o.Digits = DEFAULT_DIGITS,
    json: o.Json = False,
    latex: o.Latex = False,
    plot: o.Plot = None,
) -> None:
    """Find every equilibrium of the paper's queue.

    Numbers and ties are exact: 4, 0.76, 19/25, 1e-30, '3/4 - 1e-50'. The reward may hold one square
    root.
    """
    from symclear.clearing.render.solution import solution_answer
    from symclear.display.answers import answer_latex, answer_lines

    o.one_format(json, latex)
    check_digits(digits)
    solution = symclear.solve(symclear.Station(lambda1, lambda2, mu1, mu2, q12, q21), reward, cost)
    if plot:
        draw(solution, plot)
    if json:
        show_json(solution.to_dict(digits))
    elif latex:
        print(answer_latex(solution_answer(solution), digits), end="")
    else:
        show(answer_lines(solution_answer(solution), digits))


def boundaries(
    lambda1: o.Lambda1,
    lambda2: o.Lambda2,
    mu1: o.Mu1,
    mu2: o.Mu2,
    q12: o.Q12,
    q21: o.Q21,
    count: Annotated[int, Option(metavar="N", help="List the ties of F for n below this.")] = 10,
    digits: o.Digits = DEFAULT_DIGITS,
    json: o.Json = False,
    plot: o.Plot = None,
) -> None:
    """List the values of R/C at which the answer changes."""
    from symclear.clearing.render.boundaries import boundary_lines

    check_digits(digits)
    station = symclear.Station(lambda1, lambda2, mu1, mu2, q12, q21)
    with progress("Finding boundaries") as advance:
        found = symclear.boundaries(station, count)
        for done, region in enumerate(found.regions, start=1):
            if region.uniform:
                _ = region.solution.almost_observable  # Solved once, here, and kept for the output.
            advance(done, len(found.regions))
    if plot:
        draw(found, plot)
    if json:
        show_json(found.to_dict(digits))
    else:
        show(boundary_lines(found, digits))
