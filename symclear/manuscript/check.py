"""`check`: judge a manuscript, or one formula."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from symclear.algebra.verdicts import Verdict
from symclear.errors import InputError, check_progress
from symclear.manuscript.directives import Instructions
from symclear.manuscript.finding.events import Directive, Event, Notice, Passage, Problem
from symclear.manuscript.finding.manuscript import read_manuscript
from symclear.manuscript.reader import Reader
from symclear.manuscript.results import CheckedRow, CheckReport
from symclear.notation.lexer import is_readable

_MACRO = re.compile(r"\s*(?:let\s+)?(\\[A-Za-z]+)\s*=(.*)", re.DOTALL)


def check(
    file: str | os.PathLike[str] | None = None,
    *,
    formula: str | None = None,
    let: str | Iterable[str] = (),
    progress: Callable[[int, int], None] | None = None,
) -> CheckReport:
    r"""Judge each displayed row of a LaTeX file, or a formula, or a formula after a file.

    `let` maps other notation onto the paper's, or states assumptions. `progress` is told how many
    rows are done, and of how many.

    >>> check(formula=r"p_E(1) + p_E(2) = 1")[0].verdict
    <Verdict.PROVED: 'proved'>
    """
    check_progress(progress)
    if file is None and formula is None:
        raise InputError("there is nothing to check: give a LaTeX file, or a formula")
    if file is not None and not isinstance(file, str | os.PathLike):
        raise InputError("must be a path", "file")
    if isinstance(file, str) and "=" in file and not os.path.exists(file):
        raise InputError("the file to check is not found; a formula needs this option", "formula")
    instructions, macros = _from_lets([let] if isinstance(let, str) else let)
    events = read_manuscript(None if file is None else Path(file), formula, macros)
    total = sum(len(event.rows) for event in events if isinstance(event, Passage))
    rows = []
    for row in _judged(events, Reader(instructions)):
        rows.append(row)
        if progress:
            progress(min(len(rows), total), total)
    warnings = (e for e in events if isinstance(e, Notice))
    return CheckReport(tuple(rows), tuple(f"{w.place}: {w.text}" for w in warnings))


def _from_lets(lets: Iterable[str]) -> tuple[Instructions, dict[str, str]]:
    instructions, macros = Instructions(), {}
    for text in lets:
        if not isinstance(text, str):
            raise InputError("must be text, such as 'K = \\mu_1 + q_{12}'", "let")
        macro = _MACRO.fullmatch(text)
        if macro and not is_readable(macro[1]):
            macros[macro[1]] = macro[2]
        else:
            instructions.follow(text, "--let", everywhere=True)
    return instructions, macros


def _judged(events: list[Event], reader: Reader) -> Iterator[CheckedRow]:
    passages = [event for event in events if isinstance(event, Passage)]
    following = iter([*passages[1:], None])
    for event in events:
        if isinstance(event, Passage):
            yield from reader.read(event, next(following))
        elif isinstance(event, Directive):
            reader.instructions.follow(event.text, str(event.place))
        elif isinstance(event, Problem):
            yield CheckedRow(event.place.file, event.place.line, None, Verdict.SKIPPED, event.text)
