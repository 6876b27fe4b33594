"""The command that solves a table. It imports no SymPy."""

from __future__ import annotations

import csv
import io
import sys
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Annotated, BinaryIO

from typer import Argument, Exit, Option

from symclear.clearing.solver.welfare import RESTRICTED_CLASS
from symclear.cli import options as o
from symclear.cli.exit_codes import BAD_INPUT
from symclear.cli.output import notify, progress
from symclear.errors import InputError, printable
from symclear.files import cannot, replacing
from symclear.numbers.value import DEFAULT_DIGITS

_IN_CASE_B = f"where case is B, welfare_optimum and price_of_anarchy are among {RESTRICTED_CLASS}"


def sweep(
    table: Annotated[
        str, Argument(metavar="TABLE", help="CSV or other text, .xlsx, or - for standard input.")
    ],
    output: o.Output = None,
    jobs: Annotated[int, Option(metavar="N", help="Processes to solve with.")] = 1,
    digits: o.Digits = DEFAULT_DIGITS,
    exact: Annotated[bool, Option("--exact", help="Write fractions, not decimals.")] = False,
    decimal: Annotated[
        str | None, Option(metavar="point|comma", help="The decimal mark, if 1,234 is unclear.")
    ] = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The text's encoding, such as cp1251.")
    ] = None,
    sheet: Annotated[
        str | None,
        Option(metavar="NAME", help="The sheet of an .xlsx file. Default: the first with a table."),
    ] = None,
) -> None:
    """Solve each row of a table, and write CSV.

    It needs the columns lambda1, lambda2, mu1, mu2, q12, q21 and reward, and may have cost.
    """
    from symclear.clearing.sweep import COLUMNS, RESULTS, solve_row
    from symclear.tables.solving import RowSolver, solved_batches
    from symclear.tables.table import Table

    if output and output.lower().endswith((".xlsx", ".xlsm", ".xls", ".ods")):
        raise InputError("the output is CSV, so give it a name that ends in .csv", "output")
    rows, bad, first_error, has_case_b = 0, 0, "", False
    with ExitStack() as stack:
        # The output is entered first, so that it replaces its file after the input is closed.
        sink = stack.enter_context(replacing(output)) if output else sys.stdout.buffer
        source = Table(stack.enter_context(_opened(table)), COLUMNS, encoding, decimal, sheet)
        solver = RowSolver(source.layout, solve_row, RESULTS, digits, exact)
        batches = stack.enter_context(closing(solved_batches(source.records, solver, jobs)))
        [header] = next(batches)
        _write([header], sink)
        case, error = header.index("case"), header.index("error")
        advance = stack.enter_context(progress("Solving rows", wanted=not sink.isatty()))
        for batch in batches:
            _write(batch, sink)
            errors = [row[error] for row in batch if row[error]]
            rows, bad = rows + len(batch), bad + len(errors)
            first_error = first_error or "".join(errors[:1])
            has_case_b = has_case_b or any(row[case] == "B" for row in batch)
            advance(rows, None)
    for notice in source.notices.values():
        notify(notice)
    if has_case_b:  # A new column would move those that programs read by their place.
        notify(_IN_CASE_B)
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
