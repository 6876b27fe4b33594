"""The commands that work with numbers. None of them imports SymPy."""

from __future__ import annotations

import csv
import io
import sys
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Annotated, BinaryIO

from typer import Argument, Exit, Option

import symclear
from symclear.cli import options as o
from symclear.cli.exit_codes import BAD_INPUT
from symclear.cli.output import notify, progress, show, show_json
from symclear.errors import InputError, printable
from symclear.files import cannot, replacing
from symclear.numbers.value import DEFAULT_DIGITS, check_digits
from symclear.render.plots import save_plot
from symclear.render.solution_latex import solution_latex
from symclear.render.solution_text import boundary_lines, solution_lines


def solve(
    lambda1: o.Lambda1,
    lambda2: o.Lambda2,
    mu1: o.Mu1,
    mu2: o.Mu2,
    q12: o.Q12,
    q21: o.Q21,
    reward: Annotated[str, o.number("What being served is worth, R.")],
    cost: Annotated[str, Option(metavar="X", help="Cost of waiting per unit time, C.")] = "1",
    digits: o.Digits = DEFAULT_DIGITS,
    json: o.Json = False,
    latex: o.Latex = False,
    plot: o.Plot = None,
) -> None:
    """Find every equilibrium, with ties decided exactly.

    Numbers are exact: 4, 0.76, 19/25, 1e-30, '3/4 - 1e-50'. The reward may hold one square root.
    """
    o.one_format(json, latex)
    check_digits(digits)
    solution = symclear.solve(symclear.Station(lambda1, lambda2, mu1, mu2, q12, q21), reward, cost)
    if plot:
        save_plot(solution, plot)
    if json:
        show_json(solution.to_dict(digits))
    elif latex:
        print(solution_latex(solution, digits), end="")
    else:
        show(solution_lines(solution, digits))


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
    check_digits(digits)
    found = symclear.boundaries(symclear.Station(lambda1, lambda2, mu1, mu2, q12, q21), count)
    if plot:
        save_plot(found, plot)
    if json:
        show_json(found.to_dict(digits))
    else:
        show(boundary_lines(found, digits))


def sweep(
    table: Annotated[str, Argument(metavar="TABLE", help="A CSV file, or - for standard input.")],
    output: o.Output = None,
    jobs: Annotated[int, Option(metavar="N", help="Processes to solve with.")] = 1,
    digits: o.Digits = DEFAULT_DIGITS,
    exact: Annotated[bool, Option("--exact", help="Write fractions, not decimals.")] = False,
    decimal: Annotated[
        str | None, Option(metavar="point|comma", help="The decimal mark, if 1,234 is unclear.")
    ] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="Such as cp1251.")] = None,
) -> None:
    """Solve each row of a table.

    It needs the columns lambda1, lambda2, mu1, mu2, q12, q21 and reward, and may have cost.
    """
    from symclear.tables.reading import Table
    from symclear.tables.sweep import sweep as solved_batches

    if output and output.lower().endswith((".xlsx", ".xls", ".ods")):
        raise InputError("the output is CSV, so give it a name that ends in .csv", "output")
    rows, bad, first_error = 0, 0, ""
    with ExitStack() as stack:
        # The output is entered first, so that it replaces its file after the input is closed.
        sink = stack.enter_context(replacing(output)) if output else sys.stdout.buffer
        source = Table(stack.enter_context(_opened(table)), encoding, decimal)
        batches = stack.enter_context(closing(solved_batches(source, jobs, digits, exact)))
        _write(next(batches), sink)
        advance = stack.enter_context(progress("Solving rows", wanted=not sink.isatty()))
        for batch in batches:
            _write(batch, sink)
            errors = [row[-1] for row in batch if row[-1]]
            rows, bad = rows + len(batch), bad + len(errors)
            first_error = first_error or "".join(errors[:1])
            advance(rows, None)
    for notice in source.notices:
        notify(notice)
    if bad:
        notify(f"{bad} of {rows} rows not solved, starting with {first_error}")
        raise Exit(BAD_INPUT)


def _opened(table: str) -> io.BufferedReader:
    try:
        return open(0, "rb", closefd=False) if table == "-" else Path(table).open("rb")
    except (OSError, ValueError) as error:
        raise cannot("read", table, error) from None


def _write(rows: list[list[str]], sink: BinaryIO) -> None:
    """As RFC 4180 has it, in UTF-8."""
    if sink.isatty():
        rows = [list(map(printable, row)) for row in rows]
    text = io.StringIO(newline="")
    csv.writer(text).writerows(rows)
    sink.write(text.getvalue().encode())
