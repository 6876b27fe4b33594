"""Which steps of a chain are suspect, and how refuted ones are mended."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from symclear.algebra.terms import Statement, call
from symclear.algebra.verdicts import Undecided, Verdict, Witness
from symclear.manuscript.judge import Failure
from symclear.manuscript.rows import Step
from symclear.manuscript.slips.repairs import LEFT, RIGHT, Repair, may_be_algebra, repair_of
from symclear.notation.meaning.definitions import Definition, slots_of


class Slip(NamedTuple):
    """The step `at` of a chain. `is_between` means that its right side is the odd one of three."""

    at: int
    witness: Witness | None
    repair: Repair | None
    is_between: bool = False


def slips_in(chain: Sequence[Step], earlier: Container[Definition]) -> Iterator[Slip]:
    """One for each refuted step and each suspect. `earlier` were made before the last heading."""
    blamed = -1  # the step whose right side is known to be the wrong one
    for at, step in enumerate(chain):
        failure = step.judgement.failure
        if failure is None:
            continue
        before = chain[at - 1] if at and _is_linked(chain[at - 1], step) else None
        after = chain[at + 1] if at + 1 < len(chain) and _is_linked(step, chain[at + 1]) else None
        is_vouched_for = before is not None and before.judgement.verdict is Verdict.PROVED
        is_a_name = step.judgement.verdict is Verdict.DEFINITION
        sides = (RIGHT,) if is_vouched_for or is_a_name else (RIGHT, LEFT)
        try:
            if step.judgement.verdict is Verdict.REFUTED:
                yield Slip(at, None, repair_of(failure, sides, is_evidence=False))
            elif _rests_on_another_section(step, failure, earlier):
                continue
            elif (before is None or blamed != at - 1) and (
                slip := _suspect(at, failure, sides, after)
            ):
                blamed = (
                    at if slip.is_between or (slip.repair and slip.repair.side == RIGHT) else -1
                )
                yield slip
        except Undecided:
            continue


def _rests_on_another_section(step: Step, failure: Failure, earlier: Container[Definition]) -> bool:
    """There πᵢ or L may have been those of another queue. An abbreviation such as ρ stays."""
    resolved = failure.judge.checker.resolve(failure.statement, failure.around.names)
    names = (x.left for x in resolved.used if x in earlier)
    return any(x is step.left.term or slots_of(x) for x in names)


def _is_linked(first: Step, second: Step) -> bool:
    is_equality = first.sign == second.sign == "="
    return is_equality and first.right.term is not None and first.right.term is second.left.term


def _suspect(at: int, failure: Failure, sides: tuple[int, ...], after: Step | None) -> Slip | None:
    if failure.statement.relation.head != "=" or not may_be_algebra(failure):
        return None
    is_between = after is not None and _neighbours_agree(failure, after)
    repair = repair_of(failure, (RIGHT,) if is_between else sides, is_evidence=not is_between)
    if not (repair or is_between):
        return None
    witness = failure.judge.unexcused_witness(failure)
    return Slip(at, witness, repair, is_between) if witness else None


def _neighbours_agree(failure: Failure, after: Step) -> bool:
    if after.right.term is None or after.judgement.verdict is Verdict.PROVED:
        return False
    ends = call("=", failure.statement.relation.args[0], after.right.term)
    return failure.judge.is_proved(
        Statement(ends, failure.statement.hypotheses), failure.around.names
    )
