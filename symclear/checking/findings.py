"""From the judged steps of a display to the rows of the report, with their suspects and repairs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from symclear.checking.judge import NO_IDENTITY
from symclear.checking.results import CheckedRow, CheckedStep, Suspect
from symclear.checking.rows import Step, worst_of
from symclear.checking.slips.suspects import Slip, Slips
from symclear.notation.files.events import SourceRow
from symclear.notation.printing.typeset import statement_tex
from symclear.terms.verdicts import Verdict

UNREAD = r"\unread"
_LAYOUT = re.compile(r"^(\s|&|\\q?quad\b)+|(\s|&|\\q?quad\b)+$")
_AFTER_A_COMMAND = re.compile(r"(\\[A-Za-z]+) (?=[{}^_()\[\],])")  # a space that expansion put in


class JudgedRow(NamedTuple):
    """`text` is the source's, after the side that it goes on from."""

    source: SourceRow
    text: str
    steps: list[Step]

    def checked(self, step: Step) -> CheckedStep:
        carried = len(self.text) - len(self.source.text)
        written = " ".join(self.text[step.left.start : step.right.end].replace("&", " ").split())
        place = self.source.place_at(max(step.left.end - carried, 0) if step.sign else 0)
        text = _AFTER_A_COMMAND.sub(r"\1", _LAYOUT.sub("", written))
        failure = step.judgement.failure
        understood = statement_tex(failure.statement) if failure else ""
        verdict, crosschecked = step.judgement.verdict, step.judgement.crosschecked
        return CheckedStep(place.line, text, verdict, self.reason(step), understood, crosschecked)

    def reason(self, step: Step) -> str | None:
        is_ours = self.source.problem and UNREAD in (step.judgement.reason or "")
        return self.source.problem if is_ours else step.judgement.reason


def checked_rows(rows: list[JudgedRow], finder: Slips) -> Iterator[CheckedRow]:
    """A chain may run over several rows, so they are looked at together."""
    slips = {
        slip.at: slip for slip in finder.in_chain([step for row in rows for step in row.steps])
    }
    start = 0
    for row in rows:
        own = {at: slips[start + at] for at in range(len(row.steps)) if start + at in slips}
        start += len(row.steps)
        yield _checked_row(row, own)


def _checked_row(row: JudgedRow, slips: dict[int, Slip]) -> CheckedRow:
    steps = list(row.steps)
    for at, veto in ((at, x.veto) for at, x in slips.items() if x.veto):
        steps[at] = steps[at]._replace(judgement=veto.judgement)
    for at in (at for at in slips if steps[at].judgement.verdict is Verdict.DEFINITION):
        steps[at] = steps[at]._replace(
            judgement=steps[at].judgement._replace(verdict=Verdict.SKIPPED, reason=NO_IDENTITY)
        )
    worst, (file, line, cell) = worst_of(steps), row.source.place
    judgement, reason = worst.judgement, row.reason(worst)
    if judgement.verdict is Verdict.PROVED:  # The row is subject to all that any of its steps is.
        notes = (note for step in steps for note in (row.reason(step) or "").split("; ") if note)
        reason = "; ".join(dict.fromkeys(notes)) or None
    checked = list(map(row.checked, steps))
    for at, refutation in ((at, x.refutation) for at, x in slips.items() if x.refutation):
        checked[at] = replace(checked[at], crosschecked=refutation.crosschecked)
    suspects = (_suspect(checked[at], slip) for at, slip in slips.items() if slip.refutation)
    slip = slips.get(next(at for at, step in enumerate(steps) if step is worst))
    repair = slip.repair if slip and judgement.verdict is Verdict.REFUTED else None
    return CheckedRow(
        file,
        line,
        row.source.label,
        judgement.verdict,
        reason,
        judgement.witness,
        judgement.derived,
        tuple(checked),
        cell,
        suspect=next(suspects, None),
        repair=repair and statement_tex(repair.statement),
        change=repair and repair.change,
        failing=row.checked(worst) if judgement.verdict is Verdict.REFUTED else None,
        repair_provisos=repair and repair.provisos,
        repair_crosschecked=bool(repair and repair.crosschecked),
    )


def _suspect(step: CheckedStep, slip: Slip) -> Suspect:
    assert slip.refutation and slip.refutation.witness
    repair = slip.repair
    return Suspect(
        step.line,
        step.text,
        slip.refutation.witness,
        repair and statement_tex(repair.statement),
        repair and repair.change,
        slip.is_between,
        step.understood,
        step.crosschecked,
        repair and repair.provisos,
        bool(repair and repair.crosschecked),
    )
