"""Which steps of a chain are suspect, and how refuted ones are mended."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from symclear.algebra.terms import Statement, Term, call
from symclear.algebra.verdicts import Undecided, Verdict, Witness
from symclear.manuscript.judge import Failure
from symclear.manuscript.rows import Step
from symclear.manuscript.slips.repairs import (
    LEFT,
    RIGHT,
    Repair,
    fails_in_general,
    may_be_algebra,
    repair_of,
)
from symclear.notation.meaning.definitions import Definition, slots_of


class Slip(NamedTuple):
    """The step `at` of a chain. `is_between` means that its right side is the odd one of three."""

    at: int
    witness: Witness | None
    repair: Repair | None
    is_between: bool = False

    @property
    def blames_the_right_side(self) -> bool:
        return self.is_between or (self.repair is not None and self.repair.side == RIGHT)


class Slips:
    """Is shown the displays of a manuscript in order."""

    def __init__(self) -> None:
        self._earlier = frozenset[Definition]()  # than the last heading
        self._misdefined: set[Term | None] = set()  # names whose latest formula is a suspect

    def heading(self, definitions: Iterable[Definition]) -> None:
        self._earlier = frozenset(definitions)

    def in_chain(self, chain: Sequence[Step]) -> Iterator[Slip]:
        """One for each refuted step, and one for each suspect."""
        slip = None
        for at in range(len(chain)):
            follows_a_wrong_side = slip is not None and slip.blames_the_right_side
            try:
                slip = self._slip(chain, at, follows_a_wrong_side=follows_a_wrong_side)
            except Undecided:
                slip = None
            if slip:
                yield slip

    def _slip(self, chain: Sequence[Step], at: int, *, follows_a_wrong_side: bool) -> Slip | None:
        step = chain[at]
        verdict, failure = step.judgement.verdict, step.judgement.failure
        if failure is None:
            return None
        before = chain[at - 1] if at and _is_linked(chain[at - 1], step) else None
        after = chain[at + 1] if at + 1 < len(chain) and _is_linked(step, chain[at + 1]) else None
        is_vouched_for = before is not None and before.judgement.verdict is Verdict.PROVED
        sides = (RIGHT,) if is_vouched_for or verdict is Verdict.DEFINITION else (RIGHT, LEFT)
        if verdict is Verdict.REFUTED:
            return Slip(at, None, repair_of(failure, sides, is_evidence=False))
        if (before and follows_a_wrong_side) or self._rests_on_a_doubt(step, failure):
            return None
        lawful = failure.around.with_laws(failure.statement)
        slip = lawful and _suspect(at, failure._replace(around=lawful), sides, after)
        slip = slip or _suspect(at, failure, sides, after)
        if slip and verdict is Verdict.DEFINITION:
            self._misdefined.add(step.left.term)
        return slip

    def _rests_on_a_doubt(self, step: Step, failure: Failure) -> bool:
        """Before a heading, πᵢ or L may have been another queue's; ρ is still the same."""
        used = failure.judge.checker.resolve(failure.statement, failure.around.names).used
        older = (x.left for x in used if x in self._earlier)
        is_misdefined = any(x.left in self._misdefined for x in used)
        return is_misdefined or any(x is step.left.term or slots_of(x) for x in older)


def _is_linked(first: Step, second: Step) -> bool:
    is_equality = first.sign == second.sign == "="
    return is_equality and first.right.term is not None and first.right.term is second.left.term


def _suspect(at: int, failure: Failure, sides: tuple[int, ...], after: Step | None) -> Slip | None:
    if failure.statement.relation.head != "=" or not may_be_algebra(failure):
        return None
    is_between = after is not None and _neighbours_agree(failure, after)
    repair = repair_of(failure, (RIGHT,) if is_between else sides, is_evidence=not is_between)
    if not (repair or is_between) or not fails_in_general(failure):
        return None
    witness = failure.judge.excuses.unexcused_witness(failure)
    return Slip(at, witness, repair, is_between) if witness else None


def _neighbours_agree(failure: Failure, after: Step) -> bool:
    if after.right.term is None or after.judgement.verdict is Verdict.PROVED:
        return False
    ends = call("=", failure.statement.relation.args[0], after.right.term)
    return failure.judge.is_proved(
        Statement(ends, failure.statement.hypotheses), failure.around.names
    )
