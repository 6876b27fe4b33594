"""The commands about a user's own queue."""

from __future__ import annotations

import warnings
from typing import Annotated

from typer import Argument, Option

import symclear
from symclear.cli import options as o
from symclear.cli.output import draw, show, show_json
from symclear.display.lines import Line
from symclear.errors import InputError
from symclear.numbers.value import DEFAULT_DIGITS, check_digits


def model(
    name: Annotated[str | None, Argument(metavar="[MODEL]", help=f"{o.MODELS}.")] = None,
    json: o.Json = False,
    plot: o.Plot = None,
) -> None:
    """Show how a model is understood, and what follows from it.

    Without MODEL, list the shipped ones.
    """
    from symclear.render import model_text

    if name is None:
        if plot:
            raise InputError("needs a model to draw", "plot")
        if json:
            show_json(model_text.shipped_dict())
        else:
            show(model_text.shipped_lines())
        return
    queue = symclear.Model.load(name)
    if plot:
        draw(queue, plot)
    if json:
        show_json(model_text.model_dict(queue))
    else:
        # The rates come first, so that they show even if the queue proves to be unstable.
        show(model_text.understood_lines(queue))
        show(model_text.derived_lines(queue))


def value(
    formula: Annotated[str, Argument(metavar="FORMULA", help="LaTeX, such as 'p(2,1)' or 'E[N]'.")],
    at: o.At = None,
    model: Annotated[
        str | None, Option(metavar="MODEL", help=f"{o.MODELS}; or none. Default: clearing.")
    ] = None,
    digits: o.Digits = DEFAULT_DIGITS,
    json: o.Json = False,
) -> None:
    """Give a formula's exact value, its sign and its correct digits."""
    from symclear.errors import StayWarning
    from symclear.render.model_text import value_lines

    check_digits(digits)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", StayWarning)
        queue = None if model is None or model == "none" else symclear.Model.load(model)
        found = symclear.value(formula, at or (), queue or model)
    notes = [
        *(queue.notices if queue else ()),
        *(str(x.message) for x in caught if x.category is StayWarning),
    ]
    if json:
        document = {"schema": 1, "value": found.to_dict(digits), "sign": found.sign()}
        show_json(document | ({"notes": notes} if notes else {}))
    else:
        show([*value_lines(found, digits), *(Line(x, "note     ", "bold") for x in notes)])
