"""The command for the equilibria of any model. It imports no SymPy."""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

import symclear
from symclear.cli import options as o
from symclear.cli.output import draw, progress, show, show_json
from symclear.numbers.value import DEFAULT_DIGITS, check_digits


def equilibria(
    model: Annotated[str, Argument(metavar="MODEL", help=f"{o.MODELS}.")],
    reward: o.Reward,
    at: o.At = None,
    cost: o.Cost = "1",
    search: Annotated[
        str | None,
        Option(metavar="N", help="The last threshold to try if no bound is proved. Default: 100."),
    ] = None,
    digits: o.Digits = DEFAULT_DIGITS,
    json: o.Json = False,
    latex: o.Latex = False,
    plot: o.Plot = None,
) -> None:
    """Find any model's equilibria and social optima.

    Customers see the queue and the phase, only the queue, or nothing. Numbers and ties are exact:
    4, 0.76, 19/25, '3/4 - 1e-50'.
    """
    from symclear.render.equilibria import equilibria_latex, equilibria_lines

    o.one_format(json, latex)
    check_digits(digits)
    with progress("Trying thresholds") as advance:
        found = symclear.equilibria(model, at or (), reward, cost, search=search, progress=advance)
    if plot:
        draw(found, plot)
    if json:
        show_json(found.to_dict(digits))
    elif latex:
        print(equilibria_latex(found, digits), end="")
    else:
        show(equilibria_lines(found, digits))
