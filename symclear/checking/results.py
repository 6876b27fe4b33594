"""What `check` returns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from symclear.display import ShownAsMathematics
from symclear.notation.files.events import Place
from symclear.terms.verdicts import Verdict, Witness


@dataclass(frozen=True)
class CheckedStep:
    """One relation of a row, as the author wrote it; and if it is false, as it was `understood`.

    `crosschecked` says that the second evaluator confirmed its proof or its witness.
    """

    line: int
    text: str
    verdict: Verdict
    reason: str | None = None
    understood: str = ""
    crosschecked: bool = False

    def to_dict(self) -> dict[str, Any]:
        return {
            "line": self.line,
            "text": self.text,
            "verdict": self.verdict.value,
            "reason": self.reason,
            "crosschecked": self.crosschecked,
        }


@dataclass(frozen=True)
class Suspect:
    """A step that is no identity, with evidence that it was meant as one.

    `repair` is the step in LaTeX after one edit, which `change` names; it is proved, subject to
    `repair_provisos`. `is_between` means that the sides before and after its right side are equal.
    `crosschecked` says that the second evaluator confirmed the witness.
    """

    line: int
    text: str
    witness: Witness
    repair: str | None = None
    change: str | None = None
    is_between: bool = False
    understood: str = ""
    crosschecked: bool = False
    repair_provisos: str | None = None
    repair_crosschecked: bool = False

    def to_dict(self) -> dict[str, Any]:
        return {
            "line": self.line,
            "text": self.text,
            "witness": self.witness.to_dict(),
            "crosschecked": self.crosschecked,
            "repair": self.repair,
            "change": self.change,
            "repair_provisos": self.repair_provisos,
            "repair_crosschecked": self.repair_crosschecked,
        }


@dataclass(frozen=True)
class CheckedRow:
    """One displayed row. `derived` is LaTeX for what its left side really is, if it is refuted.

    `failing` is then the refuted step, and `repair` is that after the one `change` that proves it,
    subject to `repair_provisos`.
    In a notebook, `cell` counts the cells from 1, and `line` is within the cell.
    """

    file: str
    line: int
    label: str | None
    verdict: Verdict
    reason: str | None = None
    witness: Witness | None = None
    derived: tuple[str, ...] = ()
    steps: tuple[CheckedStep, ...] = ()
    cell: int | None = None
    suspect: Suspect | None = None
    repair: str | None = None
    change: str | None = None
    failing: CheckedStep | None = None
    repair_provisos: str | None = None
    repair_crosschecked: bool = False

    @property
    def has_a_proved_step(self) -> bool:
        return any(step.verdict is Verdict.PROVED for step in self.steps)

    @property
    def place(self) -> Place:
        return Place(self.file, self.line, self.cell)

    def to_dict(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "line": self.line,
            "cell": self.cell,
            "label": self.label,
            "verdict": self.verdict.value,
            "reason": self.reason,
            "witness": self.witness and self.witness.to_dict(),
            "derived": list(self.derived),
            "steps": [step.to_dict() for step in self.steps],
            "suspect": self.suspect and self.suspect.to_dict(),
            "repair": self.repair,
            "change": self.change,
            "repair_provisos": self.repair_provisos,
            "repair_crosschecked": self.repair_crosschecked,
        }


@dataclass(frozen=True, repr=False)
class CheckReport(ShownAsMathematics):
    """The rows in order. `warnings` are about the file rather than a row.

    `model` names the first model that was used, and `notation` says in words why.
    """

    equations: tuple[CheckedRow, ...]
    warnings: tuple[str, ...] = ()
    model: str | None = "clearing"  # as it was for every report that version 0.1 stored
    notation: str = ""

    @classmethod
    def joined(cls, reports: Sequence[CheckReport]) -> CheckReport:
        return cls(
            tuple(row for report in reports for row in report),
            tuple(warning for report in reports for warning in report.warnings),
            next((report.model for report in reports if report.model), None),
            "; and ".join(dict.fromkeys(report.notation for report in reports)),
        )

    @property
    def suspects(self) -> tuple[CheckedRow, ...]:
        """The rows that have one."""
        return tuple(row for row in self.equations if row.suspect)

    @property
    def counts(self) -> dict[str, int]:
        """How many rows have each verdict."""
        return dict(Counter(row.verdict.value for row in self.equations))

    def to_dict(self) -> dict[str, Any]:
        """What `symclear check --json` prints."""
        return {
            "schema": 1,
            "model": self.model,
            "equations": [row.to_dict() for row in self.equations],
            "warnings": list(self.warnings),
        }

    def __iter__(self) -> Iterator[CheckedRow]:
        return iter(self.equations)

    def __len__(self) -> int:
        return len(self.equations)

    def __getitem__(self, index: int) -> CheckedRow:
        return self.equations[index]

    def __repr__(self) -> str:
        return f"CheckReport({', '.join(f'{n} {verdict}' for verdict, n in self.counts.items())})"
