"""`check` as text: a line for each row, a report that leads with the findings, or annotations."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from symclear.checking.results import CheckedRow, CheckedStep, CheckReport, Suspect
from symclear.clearing.symbols import RATES
from symclear.display.lines import VERDICT_STYLES, Line, indented
from symclear.notation.files.events import Place
from symclear.notation.files.manuscript import source_line
from symclear.notation.printing.explanation import witness_text
from symclear.terms.verdicts import Verdict, Witness

_MOST_REASONS = 8
_LONGEST_SOURCE_LINE = 400
_BETWEEN = "the sides before and after it are equal, and it equals neither"
_ALONE = "standing alone"
_PARTICULARS = re.compile(r"^.*not in the notation table \(see --let\); |[:;] .*")


class Finding(NamedTuple):
    """A refuted row, or a suspect step."""

    kind: str
    place: Place
    label: str | None
    text: str
    understood: str
    witness: Witness | None
    reason: str | None
    crosschecked: bool
    repair: str | None
    edit: str  # the change that makes the repair, and all that its proof is subject to
    derived: tuple[str, ...] = ()

    @property
    def why(self) -> str:
        witness = witness_text(self.witness, RATES) if self.witness else None
        if witness and not self.crosschecked:
            witness += f" ({_ALONE})"
        return "; ".join(filter(None, (witness, self.reason)))

    @property
    def mended(self) -> str | None:
        return self.repair and f"proved with {self.edit}: {self.repair}"


def findings_of(report: CheckReport) -> list[Finding]:
    """The refuted first."""
    refuted = [_refutation_in(row) for row in report if row.verdict is Verdict.REFUTED]
    return refuted + [_suspect_in(row, row.suspect) for row in report if row.suspect]


def _refutation_in(row: CheckedRow) -> Finding:
    step = row.failing or CheckedStep(row.line, "", row.verdict)  # as version 0.1 stored it
    where = row.place._replace(line=step.line), row.label, step.text, step.understood
    evidence = row.witness, row.reason, step.crosschecked
    return Finding("refuted", *where, *evidence, row.repair, _edit(row), row.derived)


def _suspect_in(row: CheckedRow, x: Suspect) -> Finding:
    where = row.place._replace(line=x.line), row.label, x.text, x.understood
    evidence = x.witness, _BETWEEN if x.is_between else None, x.crosschecked
    return Finding("suspect", *where, *evidence, x.repair, _edit(x))


def _edit(x: CheckedRow | Suspect) -> str:
    notes = "; ".join(filter(None, (x.repair_provisos, None if x.repair_crosschecked else _ALONE)))
    return f"{x.change} ({notes})" if notes else f"{x.change}"


def row_lines(report: CheckReport) -> Iterator[Line]:
    """file:line: verdict, on one line, as editors expect."""
    for row in report:
        text, details = f" [{row.label}]" if row.label else "", [row.reason]
        if row.verdict is Verdict.REFUTED:
            found = _refutation_in(row)
            derived = f"derived: {' ; '.join(row.derived)}" if row.derived else None
            details = [found.why, derived, found.mended]
        elif row.verdict is Verdict.PROVED and not all(step.crosschecked for step in row.steps):
            details.append(_ALONE)
        if row.suspect:
            found = _suspect_in(row, row.suspect)
            details += [f"suspect at line {found.place.line}: {found.why}", found.mended]
        if any(details):
            text += f": {'; '.join(filter(None, details))}"
        yield Line(text, f"{row.place}: {row.verdict}", VERDICT_STYLES[row.verdict], wraps=False)
    yield summary_line(report)


def summary_line(report: CheckReport) -> Line:
    counts = Counter(row.verdict for row in report)
    always = Verdict.PROVED, Verdict.REFUTED, Verdict.SKIPPED
    shown = [f"{counts[v]} {v}" for v in Verdict if counts[v] or v in always]
    suspects = f" ({len(report.suspects)} suspect)" if report.suspects else ""
    rows = "1 row" if len(report) == 1 else f"{len(report)} rows"
    return Line(_crosschecks(report), f"{rows}: {', '.join(shown)}{suspects}", "bold", wraps=False)


def _crosschecks(report: CheckReport) -> str:
    """How many of the proofs and witnesses the second evaluator confirmed."""
    decided = Verdict.PROVED, Verdict.REFUTED
    found = [step.crosschecked for row in report for step in row.steps if step.verdict in decided]
    found += [row.suspect.crosschecked for row in report if row.suspect]
    steps = "1 step" if sum(found) == 1 else f"{sum(found)} steps"
    return f"; {steps} crosschecked, {found.count(False)} {_ALONE}" if found else ""


def brief_lines(report: CheckReport) -> Iterator[Line]:
    for finding in findings_of(report):
        yield from _finding_lines(finding)
        yield Line()
    unknown = [row for row in report if row.verdict is Verdict.UNKNOWN]
    for row in unknown:
        yield Line(f": {row.reason}", f"{row.place}: unknown", VERDICT_STYLES["unknown"])
    if unknown:
        yield Line()
    yield from _reason_lines(report)
    yield summary_line(report)
    partly = [x for x in report if x.verdict is not Verdict.PROVED and x.has_a_proved_step]
    if partly:
        yield Line(
            f"Of the others, {len(partly)} have a proved step."
            if len(partly) > 1
            else "One other has a proved step."
        )
    if len(report):
        yield Line("To list every row, with its reason or its conditions: --all")


def _finding_lines(finding: Finding) -> Iterator[Line]:
    label = f" [{finding.label}]" if finding.label else ""
    yield Line(label, f"{finding.place}: {finding.kind}", VERDICT_STYLES[finding.kind])
    source = (source_line(finding.place) or "").expandtabs(1).strip()
    if source and len(source) <= _LONGEST_SOURCE_LINE:
        yield Line(source, f"{finding.place.line:>6} | ", "dim", wraps=False)
    if finding.text and _squeezed(finding.text) not in _squeezed(source):
        yield Line(finding.text, "   step: ", wraps=False)
    yield Line(finding.why, "  wrong: ")
    if finding.repair:
        yield Line(f"with {finding.edit}, it is proved:", " repair: ", "green")
        yield Line(finding.repair, " " * 9, wraps=False)
    for at, formula in enumerate(() if finding.derived == (finding.repair,) else finding.derived):
        yield Line(formula, " " * 9 if at else "derived: ", wraps=False)


def _squeezed(latex: str) -> str:
    return re.sub(r"[\s&]", "", latex)


def _reason_lines(report: CheckReport) -> Iterator[Line]:
    rows = (x for x in report if x.verdict is Verdict.SKIPPED and not x.suspect)
    reasons = Counter(_PARTICULARS.sub("", row.reason or "") for row in rows)
    if not reasons:
        return
    yield Line(lead="Skipped", style="bold")
    shown = reasons.most_common(_MOST_REASONS)
    if rest := reasons.total() - sum(count for _, count in shown):
        shown.append(("for other reasons", rest))
    yield from (indented(reason, f"{count:>4}  ") for reason, count in shown)
    yield Line()
