"""What is found of one step, and how the findings on several parts of it add up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from symclear.checking.claims import Claim, Vetoed
from symclear.errors import printable
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.rows import Side
from symclear.terms.term import Statement
from symclear.terms.verdicts import Undecided, Verdict, Witness

_WORST_FIRST = Verdict.REFUTED, Verdict.UNKNOWN, Verdict.SKIPPED, Verdict.DEFINITION, Verdict.PROVED


class Repair(NamedTuple):
    """A step after one `change` to one side, with all that its proof is subject to."""

    statement: Statement
    side: int
    change: str
    provisos: str | None = None
    crosschecked: bool = False


class Judgement(NamedTuple):
    """A skipped step with a `witness` is a suspect.

    `failure` is the claim, if it is or seems false somewhere and an edit may mend it. `is_between`
    means that its right side is the odd one of three in a chain.
    """

    verdict: Verdict
    reason: str | None = None
    witness: Witness | None = None
    crosschecked: bool = False
    failure: Claim | None = None
    derived: tuple[str, ...] = ()
    repair: Repair | None = None
    is_between: bool = False
    is_vetoed: bool = False

    @property
    def badness(self) -> int:
        return -_WORST_FIRST.index(self.verdict)


class JudgedStep(NamedTuple):
    """left `sign` right, with where each side stands in the row's text."""

    left: Side
    sign: str
    right: Side
    judgement: Judgement


def skipped(reason: object) -> Judgement:
    return Judgement(Verdict.SKIPPED, str(reason))


def stopped_by(error: Exception) -> Judgement:
    """Whatever goes wrong costs the step or the row in hand, and never the report."""
    if isinstance(error, Unreadable | Undecided):
        return skipped(error)
    if isinstance(error, Vetoed):
        return Judgement(Verdict.UNKNOWN, str(error), is_vetoed=True)
    if isinstance(error, RecursionError):
        return skipped("it is nested too deeply")
    return Judgement(Verdict.UNKNOWN, printable(f"an internal error stopped it: {error!r}"))


def all_of(parts: Sequence[Judgement]) -> Judgement:
    """The worst, by verdict and then by detail. If all are proved, it is subject to all of them."""
    worst = max(parts, key=lambda x: (x.badness, bool(x.witness), len(x.reason or "")))
    if worst.verdict is not Verdict.PROVED:
        return worst
    crosschecked = all(x.crosschecked for x in parts)
    return Judgement(Verdict.PROVED, in_one_line(x.reason for x in parts), None, crosschecked)


def in_one_line(reasons: Iterable[str | None]) -> str | None:
    notes = (note for reason in reasons if reason for note in reason.split("; "))
    return "; ".join(dict.fromkeys(notes)) or None
