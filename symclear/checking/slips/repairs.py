"""Looking for the one edit that makes a false step true. What is offered has been proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product

from symclear.checking.claims import Claim, Vetoed
from symclear.checking.judge import proof_of
from symclear.checking.judgements import Repair
from symclear.checking.laws.definitions import with_laws
from symclear.checking.slips.edits import RULES, Ambiguity, Edit, vocabulary_of
from symclear.checking.slips.evidence import is_evidence, may_be_algebra
from symclear.checking.slips.operands import edits_inside
from symclear.checking.slips.screen import Screen
from symclear.notation.meaning.definitions import Names
from symclear.prover.arithmetic.field import MAX_WORK
from symclear.terms.term import Statement, Term
from symclear.terms.verdicts import Undecided, Verdict

MAX_EDITS = 2_000
_MOST_PROOFS_TRIED = 12
_REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}

LEFT, RIGHT = 0, 1


def repair_of_a_refuted_step(claim: Claim, sides: tuple[int, ...]) -> Repair | None:
    """With an edit of one of these sides."""
    relation = claim.relation
    if relation.head == "=":
        return repair_of(Screen(claim), sides, None)
    if relation.head not in _REVERSED:
        return None
    # Too many edits make an inequality true for any other to be the one meant.
    turned = claim.about(Term(_REVERSED[relation.head], relation.args))
    return _first_proved([Repair(turned.statement, RIGHT, "the inequality reversed")], claim)


def repair_of(screen: Screen, sides: tuple[int, ...], most: Ambiguity | None) -> Repair | None:
    """With `most`, the edit must be evidence of a slip, and no more ambiguous than that."""
    claim = screen.claim

    def hopeful() -> Iterator[Repair]:
        doubtful = []  # Most edits of a series make it diverge, and would use up the proofs.
        for side, edit in islice(_edits(claim, sides), MAX_EDITS):
            if screen.work > MAX_WORK:  # All the edits together may take what one proof may.
                break
            if most and edit.ambiguity > most:
                continue
            repair = _applied(claim.statement, side, edit)
            if (holds := screen.holds(repair.statement)) is False:
                continue
            if most and not is_evidence(edit, repair.statement.relation, claim):
                continue
            if holds:
                yield repair
            else:
                doubtful.append(repair)
        yield from doubtful

    return _first_proved(hopeful(), claim)


def repair_inside_a_name(
    claim: Claim, sides: tuple[int, ...], laws: Names, most: Ambiguity
) -> Repair | None:
    def hopeful() -> Iterator[Repair]:
        for side, edit in islice(edits_inside(claim.relation, laws), MAX_EDITS):
            repair = _applied(claim.statement, side, edit)
            relation = repair.statement.relation
            if side not in sides or edit.ambiguity > most or not is_evidence(edit, relation, claim):
                continue
            if may_be_algebra(with_laws(claim.about(relation))):
                yield repair

    return _first_proved(hopeful(), claim)


def _first_proved(repairs: Iterable[Repair], claim: Claim) -> Repair | None:
    for repair in islice(repairs, _MOST_PROOFS_TRIED):
        with suppress(Undecided, Vetoed):
            proof = proof_of(claim.about(repair.statement.relation))
            if proof and proof.verdict is Verdict.PROVED:
                return repair._replace(provisos=proof.reason, crosschecked=proof.crosschecked)
    return None


def _edits(claim: Claim, sides: tuple[int, ...]) -> Iterator[tuple[int, Edit]]:
    relation = claim.relation
    vocabulary, seen = vocabulary_of(relation, claim.names), set(enumerate(relation.args))
    for side, rule in product(sides, RULES):
        for edit in rule(relation.args[side], vocabulary):
            if (side, edit.term) not in seen:
                seen.add((side, edit.term))
                yield side, edit


def _applied(statement: Statement, side: int, edit: Edit) -> Repair:
    relation = edit.within(statement.relation, side).term
    return Repair(Statement(relation, statement.hypotheses), side, edit.change)
