"""`check`: judge a manuscript, or one formula."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from symclear.checking.models import Part, parts_of
from symclear.checking.reader import Reader
from symclear.checking.results import CheckedRow, CheckReport
from symclear.errors import InputError, check_progress
from symclear.notation.files.events import Passage
from symclear.notation.files.manuscript import read_manuscript
from symclear.notation.reading.lexer import is_readable
from symclear.queues.model.model import Model

_MACRO = re.compile(r"\s*(?:let\s+)?(\\[A-Za-z]+)\s*=(.*)", re.DOTALL)


def check(
    file: str | os.PathLike[str] | None = None,
    *,
    formula: str | None = None,
    let: str | Iterable[str] = (),
    progress: Callable[[int, int], None] | None = None,
    model: Model | str | os.PathLike[str] | None = None,
) -> CheckReport:
    r"""Judge each displayed row of a manuscript, or a formula, or a formula after a manuscript.

    `model` is a `Model`, a name or a file, or "none" for no model. `let` maps other notation onto
    the model's, or states assumptions. `progress` is told how many rows are done, and of how many.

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
    parts = parts_of(events, model, instructions, has_file=file is not None)
    total = sum(len(event.rows) for event in events if isinstance(event, Passage))
    rows = []
    for row in _judged(parts, instructions):
        rows.append(row)
        if progress:
            progress(min(len(rows), total), total)
    warnings = tuple(dict.fromkeys(x for part in parts for x in part.warnings()))
    used = [part for part in parts if part.has_rows] or parts[-1:]
    name = next(filter(None, (part.name for part in used)), None)
    notation = "; then ".join(f"model {part.name or 'none'}, {part.why}" for part in used)
    return CheckReport(tuple(rows), warnings, name, notation)


def _judged(parts: list[Part], instructions: list[str]) -> Iterator[CheckedRow]:
    # An option is read in the notation of the first model that there is.
    reader = Reader(next((x for x in parts if x.model), parts[0]).lexicon, instructions)
    for part in parts:
        reader.instructions.use(part.lexicon)
        yield from part.rows_of_the_model()
        yield from reader.read(part.events)


def _from_lets(lets: Iterable[str]) -> tuple[list[str], dict[str, str]]:
    """Those that are instructions, and those that define a macro."""
    instructions, macros = [], {}
    for text in lets:
        if not isinstance(text, str):
            raise InputError("must be text, such as 'K = \\mu_1 + q_{12}'", "let")
        macro = _MACRO.fullmatch(text)
        if macro and not is_readable(macro[1]):
            macros[macro[1]] = macro[2]
        else:
            instructions.append(text)
    return instructions, macros
