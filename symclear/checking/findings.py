"""From the judged steps of a row to its entry in the report."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple, TypedDict

from symclear.checking.judgements import JudgedStep, Judgement, all_of
from symclear.checking.results import CheckedRow, CheckedStep, Suspect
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
    steps: list[JudgedStep]

    def checked(self) -> CheckedRow:
        judgements = [self._with_the_sources_problem(x) for x in self.steps]
        steps = list(map(self._checked_step, self.steps, judgements))
        worst, (file, line, cell) = all_of(judgements), self.source.place
        suspects = (
            Suspect(
                step.line,
                step.text,
                x.witness,
                is_between=x.is_between,
                understood=step.understood,
                crosschecked=x.crosschecked,
                **_repair(x),
            )
            for step, x in zip(steps, judgements, strict=True)
            if x.witness and x.verdict is Verdict.SKIPPED
        )
        row = CheckedRow(file, line, self.source.label, worst.verdict, worst.reason)
        row = replace(row, steps=tuple(steps), cell=cell, suspect=next(suspects, None))
        if worst.verdict is not Verdict.REFUTED:
            return row
        failing = steps[judgements.index(worst)]
        return replace(
            row, witness=worst.witness, derived=worst.derived, failing=failing, **_repair(worst)
        )

    def _checked_step(self, step: JudgedStep, judgement: Judgement) -> CheckedStep:
        carried = len(self.text) - len(self.source.text)
        written = " ".join(self.text[step.left.start : step.right.end].replace("&", " ").split())
        line = self.source.place_at(max(step.left.end - carried, 0) if step.sign else 0).line
        text = _AFTER_A_COMMAND.sub(r"\1", _LAYOUT.sub("", written))
        claim = judgement.witness and judgement.failure
        understood = statement_tex(claim.statement) if claim else ""
        verdict, reason, _, crosschecked, *_ = judgement
        return CheckedStep(line, text, verdict, reason, understood, crosschecked)

    def _with_the_sources_problem(self, step: JudgedStep) -> Judgement:
        """Where the source has a part that is not read, it knows better why."""
        is_unread = UNREAD in self.text[step.left.start : step.right.end]
        if is_unread and self.source.problem and step.judgement.verdict is Verdict.SKIPPED:
            return step.judgement._replace(reason=self.source.problem)
        return step.judgement


class _RepairFields(TypedDict, total=False):
    repair: str
    change: str
    repair_provisos: str | None
    repair_crosschecked: bool


def _repair(judgement: Judgement) -> _RepairFields:
    if not (x := judgement.repair):
        return {}
    return {
        "repair": statement_tex(x.statement),
        "change": x.change,
        "repair_provisos": x.provisos,
        "repair_crosschecked": x.crosschecked,
    }
