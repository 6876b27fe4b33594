"""Which steps of a chain are suspect, and how refuted ones are mended."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

from symclear.checking.claims import Claim
from symclear.checking.judgements import JudgedStep, Judgement, stopped_by
from symclear.checking.laws.definitions import with_laws
from symclear.checking.slips.edits import Ambiguity
from symclear.checking.slips.evidence import may_be_algebra
from symclear.checking.slips.repairs import (
    LEFT,
    RIGHT,
    repair_inside_a_name,
    repair_of,
    repair_of_a_refuted_step,
)
from symclear.checking.slips.screen import Screen
from symclear.checking.slips.witnesses import witness_of_a_slip
from symclear.notation.meaning.classifier import Role
from symclear.notation.meaning.definitions import Definition, Names, slots_of
from symclear.notation.names import name_of, variables_of_binders
from symclear.terms.term import Term, call
from symclear.terms.verdicts import Undecided, Verdict

_SUSPECT = "it fails at a point, and may be a slip"


class SlipFinder:
    """Is shown the displays of a manuscript in order."""

    def __init__(self) -> None:
        self._misdefined: set[Term | None] = set()  # names whose latest formula is a suspect

    def reviewed(self, chain: Sequence[JudgedStep]) -> Iterator[JudgedStep]:
        """Its steps, with a repair for those that are refuted and a witness for the suspects."""
        last = None
        for at, step in enumerate(chain):
            before = last.judgement if last and _is_linked(last, step) else None
            after = next((x for x in chain[at + 1 : at + 2] if _is_linked(step, x)), None)
            try:
                judgement = self._review(step, before, after) or step.judgement
            except Undecided:
                judgement = step.judgement
            except Exception as error:  # A refutation stands without its repair.
                judgement = step.judgement if step.judgement.witness else stopped_by(error)
            yield (last := step._replace(judgement=judgement))

    def _review(
        self, step: JudgedStep, before: Judgement | None, after: JudgedStep | None
    ) -> Judgement | None:
        judgement, claim = step.judgement, step.judgement.failure
        if claim is None:
            return None
        is_redefinition = judgement.verdict is Verdict.DEFINITION
        is_vouched_for = before is not None and before.verdict is Verdict.PROVED
        sides = (RIGHT,) if is_vouched_for or is_redefinition else (RIGHT, LEFT)
        if judgement.witness:
            return judgement._replace(repair=repair_of_a_refuted_step(claim, sides))
        if (before and _blames_its_right_side(before)) or not self._may_be_a_slip(claim):
            return None
        outdated = [x.left for x in claim.resolved.used if _may_be_outdated(x, claim)]
        most = Ambiguity.NUMBER if is_redefinition else _most_ambiguous(claim)
        without = replace(claim, names=reduce(Names.without, outdated, claim.names))
        suspect = _suspect(without if outdated else claim, sides, after, most)
        if not suspect and outdated and not any(name_of(x.head).is_operator for x in outdated):
            suspect = _suspect(claim, sides, None, Ambiguity.NONE)
        if suspect and is_redefinition:
            self._misdefined.add(step.left.term)
        return suspect

    def _may_be_a_slip(self, claim: Claim) -> bool:
        """In a chain, a step is asserted whatever else its row or its sentence does."""
        if claim.relation.head != "=" or claim.role is Role.HYPOTHESIS:
            return False
        if not claim.is_chained and (claim.role is not Role.CLAIM or claim.is_hedged):
            return False
        used = claim.resolved.used
        # After λ = np, a limit in n may well hold λ fixed.
        varies = any(x.head in ("lim", "limit", "derivative") for x in claim.relation.walk())
        is_through_a_letter = varies and any(x.is_in_the_text and x.left.is_symbol for x in used)
        return not is_through_a_letter and not any(x.left in self._misdefined for x in used)


def _is_linked(first: JudgedStep, second: JudgedStep) -> bool:
    is_equality = first.sign == second.sign == "="
    return is_equality and first.right.term is not None and first.right.term is second.left.term


def _blames_its_right_side(judgement: Judgement) -> bool:
    return judgement.is_between or (judgement.repair is not None and judgement.repair.side == RIGHT)


def _may_be_outdated(definition: Definition, claim: Claim) -> bool:
    """After a heading, πᵢ, L or ρ may be another queue's.

    A value such as u₂ = 4u₁ solves one system, and an equation on its own may be another's.
    """
    if definition.is_earlier:
        return True
    is_one_value = bool(slots_of(definition.left)) and not any(definition.parameters)
    return is_one_value and definition.is_in_the_text and not claim.is_chained


def _most_ambiguous(claim: Claim) -> Ambiguity:
    """The edits that are evidence. A step that is not plainly asserted may rest on some fact."""
    is_plain = claim.role in (Role.CLAIM, Role.IN_UNREAD_CHAIN) and not claim.is_hedged
    return Ambiguity.MEMBER if is_plain else Ambiguity.MULTIPLE


def _suspect(
    claim: Claim, sides: tuple[int, ...], after: JudgedStep | None, most: Ambiguity
) -> Judgement | None:
    lawful, repair, is_between = with_laws(claim), None, False
    for attempt in (claim,) if lawful is claim else (lawful, claim):
        if may_be_algebra(attempt) and (screen := Screen(attempt)).rejects_the_claim():
            is_between = after is not None and _neighbours_agree(attempt, after)
            repair = (
                repair_of(screen, (RIGHT,), None) if is_between else repair_of(screen, sides, most)
            )
            if repair or is_between:
                break
    else:
        repair = repair_inside_a_name(claim, sides, lawful.names, most)
        if not (repair and Screen(lawful).rejects_the_claim()):
            return None
    if (decision := witness_of_a_slip(lawful)) is None:
        return None
    evidence = decision.witness, decision.crosschecked, claim
    return Judgement(Verdict.SKIPPED, _SUSPECT, *evidence, repair=repair, is_between=is_between)


def _neighbours_agree(claim: Claim, after: JudgedStep) -> bool:
    if after.right.term is None or after.judgement.verdict is Verdict.PROVED:
        return False
    if claim.role is not Role.CLAIM:
        return False
    first, middle = claim.relation.args
    ends = call("=", first, after.right.term)
    if not _unknowns_of(middle, claim.names) <= _unknowns_of(ends, claim.names):
        return False  # The q of np − np² = npq = np(1 − p) is explained somewhere.
    return claim.about(ends).is_proved()


def _unknowns_of(term: Term, names: Names) -> set[str]:
    parts = list(names.names_behind(term))
    defined = (x for x in parts if (found := names.definition_of(x)) and found.body)
    return {x.head for x in parts} - {x.head for x in defined} - variables_of_binders(term)
