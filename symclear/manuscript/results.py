"""What `check` returns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from symclear.algebra.verdicts import Verdict, Witness
from symclear.display import ShownAsMathematics


@dataclass(frozen=True)
class CheckedRow:
    """One displayed row. `derived` is LaTeX for what its left side really is, if it is refuted."""

    file: str
    line: int
    label: str | None
    verdict: Verdict
    reason: str | None = None
    witness: Witness | None = None
    derived: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "line": self.line,
            "label": self.label,
            "verdict": self.verdict.value,
            "reason": self.reason,
            "witness": self.witness and self.witness.to_dict(),
            "derived": list(self.derived),
        }


@dataclass(frozen=True, repr=False)
class CheckReport(ShownAsMathematics):
    """The rows in order. `warnings` are about the file rather than a row."""

    equations: tuple[CheckedRow, ...]
    warnings: tuple[str, ...] = ()

    @property
    def counts(self) -> dict[str, int]:
        """How many rows have each verdict."""
        return dict(Counter(row.verdict.value for row in self.equations))

    def to_dict(self) -> dict[str, Any]:
        """What `symclear check --json` prints."""
        rows = [row.to_dict() for row in self.equations]
        return {"schema": 1, "equations": rows, "warnings": list(self.warnings)}

    def __iter__(self) -> Iterator[CheckedRow]:
        return iter(self.equations)

    def __len__(self) -> int:
        return len(self.equations)

    def __getitem__(self, index: int) -> CheckedRow:
        return self.equations[index]

    def __repr__(self) -> str:
        return f"CheckReport({', '.join(f'{n} {verdict}' for verdict, n in self.counts.items())})"
