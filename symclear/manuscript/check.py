"""`check`: judge a manuscript, or one formula."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from symclear.algebra.verdicts import Verdict
from symclear.errors import InputError, LimitError, check_progress
from symclear.manuscript.directives import Instructions
from symclear.manuscript.displays import Display, find_displays
from symclear.manuscript.expansion import Expander
from symclear.manuscript.macros import Macro
from symclear.manuscript.reader import Passage, Reader
from symclear.manuscript.results import CheckedRow, CheckReport
from symclear.manuscript.rows import rows_of
from symclear.manuscript.tokens import MAX_FILE_BYTES, Token, tokenize
from symclear.notation.lexer import is_readable

_FORMULA = "<formula>"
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
    expander = Expander(Path(file or ".").parent, macros)
    found = find_displays(expander.of_file(Path(file))) if file is not None else []
    if formula is not None:
        found += _displays_of_formula(formula, expander)
    events = _with_trailing_comments_first(found)
    total = sum(len(event.rows) for event in events if isinstance(event, Passage))
    rows = []
    for row in _judged(events, Reader(instructions)):
        rows.append(row)
        if progress:
            progress(min(len(rows), total), total)
    warnings = (e for e in events if isinstance(e, Token) and e.kind == "warning")
    return CheckReport(tuple(rows), tuple(f"{w.file}:{w.line}: {w.text}" for w in warnings))


def _from_lets(lets: Iterable[str]) -> tuple[Instructions, dict[str, Macro]]:
    instructions, macros = Instructions(), {}
    for text in lets:
        if not isinstance(text, str):
            raise InputError("must be text, such as 'K = \\mu_1 + q_{12}'", "let")
        macro = _MACRO.fullmatch(text)
        if macro and not is_readable(macro[1]):
            macros[macro[1]] = Macro(tuple(tokenize(macro[2], "--let")))
        else:
            instructions.follow(text, "--let", everywhere=True)
    return instructions, macros


def _displays_of_formula(formula: str, expander: Expander) -> list[Display | Token]:
    """A formula may come with its own environments, or between $ signs, or bare."""
    if not isinstance(formula, str) or not formula.strip():
        raise InputError("must be LaTeX, and not empty", "formula")
    if len(formula) > MAX_FILE_BYTES:
        raise LimitError(f"is longer than {MAX_FILE_BYTES:,} characters", "formula")
    tokens = list(expander.of_tokens(tokenize(formula, _FORMULA)))
    found = find_displays(tokens)
    if any(isinstance(event, Display) for event in found):
        return found
    shown = [at for at, token in enumerate(tokens) if token.text.strip()]
    ends = (shown[0], shown[-1]) if shown else ()
    inside = [t for at, t in enumerate(tokens) if not (at in ends and t.kind == "math")]
    return [Display("gather", Token("begin", "gather", _FORMULA, 1), inside)]


def _with_trailing_comments_first(found: list[Display | Token]) -> list[Passage | Token]:
    """A comment on a display's last line is about that display. Repeated problems count once."""
    events: list[Passage | Token] = []
    for event in found:
        previous = events[-1] if events else None
        if isinstance(event, Display):
            events.append(Passage(event, rows_of(event)))
        elif isinstance(previous, Passage) and event.kind == "directive":
            display = previous.display
            trails = (event.file, event.line) == (display.opening.file, display.last_line)
            events.insert(len(events) - trails, event)
        elif event != previous:
            events.append(event)
    return events


def _judged(events: list[Passage | Token], reader: Reader) -> Iterator[CheckedRow]:
    passages = [event for event in events if isinstance(event, Passage)]
    following = iter([*passages[1:], None])
    for event in events:
        if isinstance(event, Passage):
            yield from reader.read(event, next(following))
        elif event.kind == "directive":
            reader.instructions.follow(event.text, f"{event.file}:{event.line}")
        elif event.kind == "problem":
            yield CheckedRow(event.file, event.line, None, Verdict.SKIPPED, event.text)
