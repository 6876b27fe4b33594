"""The command that judges manuscripts."""

from __future__ import annotations

import os
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

import symclear
from symclear.cli import options as o
from symclear.cli.exit_codes import BAD_INPUT, REFUTED, UNDECIDED
from symclear.cli.output import notify, progress, show, show_json
from symclear.errors import InputError

if TYPE_CHECKING:
    from symclear.checking.results import CheckReport


def check(
    files: Annotated[
        list[str] | None,
        Argument(metavar="[FILE]...", help="LaTeX, Markdown, Quarto or notebooks."),
    ] = None,
    formula: Annotated[str | None, Option(metavar="TEX", help="One formula to check.")] = None,
    let: Annotated[
        list[str] | None,
        Option(
            metavar="TEX=TEX", help="Your notation = the model's, or an assumption. Repeatable."
        ),
    ] = None,
    model: Annotated[str | None, Option(metavar="MODEL", help=f"{o.MODELS}; or none.")] = None,
    strict: Annotated[bool, Option("--strict", help="Exit with 1 on a suspect too.")] = False,
    every: Annotated[
        bool | None,
        Option(
            "--all/--brief",
            help="List every row, or only the findings. Default: by whether the output is a pipe.",
            show_default=False,
        ),
    ] = None,
    allow_undecided: Annotated[
        bool, Option("--allow-undecided", help="Exit with 0, not 3, if no fault is found.")
    ] = False,
    github: Annotated[bool, Option("--github", help="Write workflow annotations.")] = False,
    json: o.Json = False,
) -> None:
    """Say which formulas of a manuscript are wrong, and where."""
    from symclear.render import check_text
    from symclear.render.github import annotations_of

    if not files and formula is None:
        raise InputError("give a LaTeX file to check, or one formula with --formula")
    if json and github:
        raise InputError("cannot be used together", "json", "github")
    if files and formula is None:
        report, unread = _checked_in_turn(files, let or [], model, goes_on=github or len(files) > 1)
    elif files and len(files) > 1:
        raise InputError("can follow only one file", "formula")
    else:
        report, unread = _checked(files[0] if files else None, formula, let or [], model), {}
    for warning in report.warnings:
        notify(warning)
    if every is None:
        every = not (files and sys.stdout.isatty())
    if json:
        show_json(report.to_dict())
    elif github:
        show(annotations_of(report, unread, strict=strict))
    else:
        show(check_text.row_lines(report) if every else check_text.brief_lines(report))
        if report.notation:
            notify(f"{report.notation}; to change it, use --model or '% symclear: model NAME'")
    if unread:
        raise Exit(BAD_INPUT)
    if "refuted" in report.counts or (strict and report.suspects):
        raise Exit(REFUTED)
    is_undecided = "unknown" in report.counts or not _decides_something(report)
    if is_undecided and not allow_undecided:
        raise Exit(UNDECIDED)


def _decides_something(report: CheckReport) -> bool:
    return any(row.verdict in ("proved", "definition") or row.has_a_proved_step for row in report)


def _checked(
    file: str | None, formula: str | None, let: list[str], model: str | None
) -> CheckReport:
    with progress("Checking rows") as advance:
        return symclear.check(file, formula=formula, let=let, progress=advance, model=model)


def _checked_in_turn(
    files: list[str], let: list[str], model: str | None, *, goes_on: bool
) -> tuple[CheckReport, dict[str, str]]:
    """One report, and why each file that could not be read was not, if it `goes_on` after those.

    A chapter is judged within its main file. A file that another one includes counts once.
    """
    from symclear.checking.results import CheckReport
    from symclear.notation.files.main_files import by_main_file

    if goes_on and model not in (None, "none"):
        symclear.Model.load(model)  # So that a bad one is refused once, not for each file.
    reports, included, unread = dict[str, CheckReport](), set[str](), dict[str, str]()
    for file, wanted in by_main_file(files).items():
        if (path := os.path.realpath(file)) in included:
            continue
        try:
            report = _checked(file, None, let, model)
        except InputError as error:
            if not goes_on:
                raise
            unread[file] = str(error)
            notify(unread[file])
            continue
        real = {name: os.path.realpath(name) for name in {row.file for row in report}}
        rows = tuple(row for row in report if wanted is None or real[row.file] in wanted)
        reports[path] = replace(report, equations=rows)
        included |= {real[row.file] for row in rows} - {path}
    return CheckReport.joined([x for path, x in reports.items() if path not in included]), unread
