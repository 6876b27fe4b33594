"""Looking for the one edit that makes a false step true. What is offered has been proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple

from symclear.checking.judge import Failure
from symclear.checking.slips.edits import RULES, Edit, stock_of
from symclear.checking.slips.evidence import is_evidence, may_be_algebra
from symclear.checking.slips.operands import edits_inside
from symclear.checking.slips.screen import Screen
from symclear.notation.meaning.definitions import Names
from symclear.prover.arithmetic.field import MAX_WORK
from symclear.terms.term import Statement, Term

MAX_EDITS = 2_000
_MOST_PROOFS_TRIED = 12
_REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}

LEFT, RIGHT = 0, 1


class Repair(NamedTuple):
    statement: Statement
    side: int
    change: str
    provisos: str | None = None
    crosschecked: bool = False


def repair_of_a_refuted_step(failure: Failure, sides: tuple[int, ...]) -> Repair | None:
    """With an edit of one of these sides."""
    relation = failure.statement.relation
    if relation.head == "=":
        return repair_of(Screen(failure), sides, must_be_evidence=False)
    if relation.head not in _REVERSED:
        return None
    # Too many edits make an inequality true for any other to be the one meant.
    turned = Statement(Term(_REVERSED[relation.head], relation.args), failure.statement.hypotheses)
    return _first_proved([Repair(turned, RIGHT, "the inequality reversed")], failure)


def repair_of(screen: Screen, sides: tuple[int, ...], *, must_be_evidence: bool) -> Repair | None:
    failure = screen.failure

    def hopeful() -> Iterator[Repair]:
        doubtful = []  # Most edits of a series make it diverge, and would use up the proofs.
        for side, edit in islice(_edits(failure, sides), MAX_EDITS):
            if screen.work > MAX_WORK:  # All the edits together may take what one proof may.
                break
            repair = _applied(failure.statement, side, edit)
            if (holds := screen.holds(repair.statement)) is False:
                continue
            if must_be_evidence and not is_evidence(edit, repair.statement, failure):
                continue
            if holds:
                yield repair
            else:
                doubtful.append(repair)
        yield from doubtful

    return _first_proved(hopeful(), failure)


def repair_inside_a_name(failure: Failure, sides: tuple[int, ...], laws: Names) -> Repair | None:
    def hopeful() -> Iterator[Repair]:
        for side, edit in islice(edits_inside(failure.statement.relation, laws), MAX_EDITS):
            repair = _applied(failure.statement, side, edit)
            if side not in sides or not is_evidence(edit, repair.statement, failure):
                continue
            if may_be_algebra(failure._replace(statement=repair.statement).with_laws()):
                yield repair

    return _first_proved(hopeful(), failure)


def _first_proved(repairs: Iterable[Repair], failure: Failure) -> Repair | None:
    for repair in islice(repairs, _MOST_PROOFS_TRIED):
        if proof := failure.judge.proof(repair.statement, failure.around):
            return repair._replace(provisos=proof.reason, crosschecked=proof.crosschecked)
    return None


def _edits(failure: Failure, sides: tuple[int, ...]) -> Iterator[tuple[int, Edit]]:
    relation = failure.statement.relation
    stock, seen = stock_of(relation, failure.around.names), set(enumerate(relation.args))
    for side, rule in product(sides, RULES):
        for edit in rule(relation.args[side], stock):
            if (side, edit.term) not in seen:
                seen.add((side, edit.term))
                yield side, edit


def _applied(statement: Statement, side: int, edit: Edit) -> Repair:
    relation = edit.within(statement.relation, side).term
    return Repair(Statement(relation, statement.hypotheses), side, edit.change)
