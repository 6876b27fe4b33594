"""`check` as workflow commands, which GitHub shows on the lines of a pull request."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from symclear.checking.results import CheckReport
from symclear.display.lines import Line
from symclear.notation.files.events import Place
from symclear.render.check_text import findings_of, summary_line
from symclear.terms.verdicts import Verdict

_WARNING = re.compile(r"(.*?):(?:cell (\d+):)?(\d+): (.*)", re.DOTALL)


def annotations_of(
    report: CheckReport, unread: Mapping[str, str], *, strict: bool
) -> Iterator[Line]:
    """The findings, and then all that was not read. `unread` gives the reason for whole files."""
    for x in findings_of(report):
        level = "error" if strict or x.kind == "refuted" else "warning"
        lines = x.text, x.why, x.mended, *(f"derived: {formula}" for formula in x.derived)
        yield _annotation(level, x.place, x.kind, "\n".join(filter(None, lines)))
    for file, reason in unread.items():
        yield _annotation("error", Place(file, 1), "not read", reason)
    for row in report:
        if row.verdict is Verdict.SKIPPED and not row.steps:
            yield _annotation("warning", row.place, "not read", row.reason or "")
    for warning in filter(None, map(_WARNING.fullmatch, report.warnings)):
        file, cell, line, text = warning.groups()
        yield _annotation(
            "warning", Place(file, int(line), int(cell) if cell else None), "note", text
        )
    yield summary_line(report)


def _annotation(level: str, place: Place, kind: str, message: str) -> Line:
    file, line, cell = place
    # A line of a notebook's cell is no line of its file.
    where = f"file={_escaped(file, ',:')}" + (f",line={line}" if cell is None else "")
    title = f"symclear: {kind}" + ("" if cell is None else f" in cell {cell}")
    return Line(
        f"::{level} {where},title={_escaped(title, ',:')}::{_escaped(message)}", wraps=False
    )


def _escaped(text: str, more: str = "") -> str:
    return "".join(f"%{ord(c):02X}" if c in f"%\r\n{more}" else c for c in text)
