"""Options that several commands share. Numbers stay text until they are read exactly."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Option

from symclear.errors import InputError


def _number(help: str) -> object:
    return Option(help=help, metavar="X", show_default=False)


def _unless_dash(path: str | None) -> str | None:
    return None if path == "-" else path


def _drawable(path: Path | None) -> Path | None:
    """Refuses a bad name before the work, and not after it."""
    if path:
        from symclear.render.plot_files import format_of

        format_of(path)
    return path


Lambda1 = Annotated[str, _number("Arrival rate in state 1.")]
Lambda2 = Annotated[str, _number("Arrival rate in state 2.")]
Mu1 = Annotated[str, _number("Rate of visits in state 1.")]
Mu2 = Annotated[str, _number("Rate of visits in state 2.")]
Q12 = Annotated[str, _number("Rate of switching from state 1 to 2.")]
Q21 = Annotated[str, _number("Rate of switching from state 2 to 1.")]
Reward = Annotated[str, _number("What being served is worth, R.")]
Cost = Annotated[str, Option(metavar="X", help="Cost of waiting per unit time, C.")]
Digits = Annotated[int, Option(metavar="N", help="Significant digits of decimals.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Latex = Annotated[bool, Option("--latex", help="Print LaTeX.")]
Plot = Annotated[
    Path | None, Option(metavar="FILE", help="Also draw a .png, .pdf or .svg.", callback=_drawable)
]
At = Annotated[
    list[str] | None,
    Option(metavar="VALUES", help="Exact values, such as 'lambda=1, mu=3/2'. Repeatable."),
]
MODELS = "A shipped model's name, a file of rates, or a manuscript that declares one"
Output = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write here, whole or not at all.",
        callback=_unless_dash,
    ),
]


def one_format(json: bool, latex: bool) -> None:
    if json and latex:
        raise InputError("cannot be used together", "json", "latex")
