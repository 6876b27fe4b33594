"""What `verify` returns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from symclear.display import ShownAsMathematics
from symclear.errors import UnknownNameError
from symclear.terms.verdicts import Verdict, Witness


@dataclass(frozen=True, repr=False)
class ClaimResult(ShownAsMathematics):
    """The verdict on one claim, and the grounds for it.

    `statement` is text, and `formulas` is LaTeX. `missing` is a condition that the preprint leaves
    out; it is among the `assumptions`, and `missing_witness` shows that it is needed. An
    `omission` is refuted as incomplete, not as false. A proved claim has a `witness` if it says
    that something exists. It is `crosschecked` if the second evaluator confirmed its witness or
    each step of its proof; otherwise that stands alone.
    """

    id: str
    label: str | None
    verdict: Verdict
    method: str
    statement: tuple[str, ...]
    formulas: tuple[str, ...]
    assumptions: tuple[str, ...]
    uses: tuple[str, ...]
    steps: tuple[str, ...]
    certificates: tuple[str, ...]
    reason: str | None = None
    witness: Witness | None = None
    correction: ClaimResult | None = None
    remark: str | None = None
    missing: str | None = None
    missing_witness: Witness | None = None
    omission: bool = False
    crosschecked: bool = False

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "label": self.label,
            "verdict": self.verdict.value,
            "method": self.method,
            "crosschecked": self.crosschecked,
            "statement": "\n".join(self.statement),
            "assumptions": list(self.assumptions),
            "uses": list(self.uses),
            "reason": self.reason,
            "witness": self.witness and self.witness.to_dict(),
            "correction": self.correction and self.correction.to_dict(),
            "remark": self.remark,
            "omission": self.omission,
            "missing": self.missing
            and {
                "condition": self.missing,
                "witness": self.missing_witness and self.missing_witness.to_dict(),
            },
        }

    def __repr__(self) -> str:
        return f"ClaimResult({self.id!r}, {self.verdict}, by {self.method})"


@dataclass(frozen=True, repr=False)
class Report(ShownAsMathematics):
    """The claims in the paper's order. Index it by id or by label."""

    claims: tuple[ClaimResult, ...]

    @property
    def counts(self) -> dict[str, int]:
        """How many claims have each verdict."""
        return dict(Counter(claim.verdict.value for claim in self.claims))

    @property
    def errors(self) -> tuple[ClaimResult, ...]:
        """The refuted claims."""
        return tuple(claim for claim in self.claims if claim.verdict is Verdict.REFUTED)

    def to_dict(self) -> dict[str, Any]:
        """What `symclear verify --json` prints."""
        return {"schema": 1, "claims": [claim.to_dict() for claim in self.claims]}

    def __getitem__(self, name: str) -> ClaimResult:
        named = {key: claim for claim in self.claims for key in (claim.label, claim.id) if key}
        if name not in named:
            raise UnknownNameError.among(name, named, "claim in this report")
        return named[name]

    def __iter__(self) -> Iterator[ClaimResult]:
        return iter(self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def __repr__(self) -> str:
        return f"Report({', '.join(f'{n} {verdict}' for verdict, n in self.counts.items())})"
