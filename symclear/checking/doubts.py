"""What lowers a refutation: the text around the step may mean a case that it was not judged in."""

from __future__ import annotations

from dataclasses import replace

from symclear.checking.claims import Claim, Origin
from symclear.checking.directives import Unfollowed
from symclear.checking.hypotheses import Surroundings
from symclear.checking.judgements import Judgement, skipped
from symclear.checking.refutation import case_in_which_it_holds
from symclear.errors import quoted
from symclear.notation.meaning.definitions import SUBSCRIPT_LETTERS, Names
from symclear.notation.names import name_of
from symclear.notation.printing.plain import plain
from symclear.terms.term import Term, rational_value
from symclear.terms.verdicts import Verdict


def lowered(judgement: Judgement, around: Surroundings, unfollowed: list[Unfollowed]) -> Judgement:
    """A refuted step is skipped if it holds at its section's values, and a suspect if in doubt.

    There is no alarm at all if a comment that is not read may have made the step true.
    """
    if (claim := judgement.failure) is None:
        return judgement
    if comment := next((x.directive for x in unfollowed if x.may_govern(claim)), None):
        if judgement.verdict is Verdict.DEFINITION:
            return judgement._replace(failure=None)
        return skipped(f"it may rest on a comment that is not read: see {comment.place}")
    if judgement.verdict is not Verdict.REFUTED:
        return judgement
    stated = (x for x in claim.hypotheses if x.origin not in (Origin.SENTENCE, Origin.PARAGRAPH))
    bare = replace(claim, hypotheses=tuple(stated))
    if why := case_in_which_it_holds(bare.given(around.values(), Origin.PARAGRAPH)):
        return skipped(why)
    if doubt := _doubt(bare, claim.conditions(Origin.PARAGRAPH) if claim.variables else [], around):
        why = f"it fails at a point, but {doubt}"
        return judgement._replace(verdict=Verdict.SKIPPED, reason=why)
    return judgement


def _doubt(claim: Claim, cases: list[Term], around: Surroundings) -> str | None:
    if claim.is_hedged:
        return "its sentence may only suppose it"
    if text := around.unread_on(frozenset(name_of(x).letter for x in claim.variables)):
        return f"its paragraph has {quoted(text)}, which is not read"
    if value := next((x for x in cases if _sets_an_unknown(x, claim.names)), None):
        return f"its paragraph sets {plain(value)}, which may fix the model's parameters"
    for condition in around.other_ranges():
        if claim.is_restricted_by(condition) and claim.given([condition]).is_proved():
            return f"it holds for {plain(condition)}, which its paragraph may mean"
    return None


def _sets_an_unknown(case: Term, names: Names) -> bool:
    """Like ρ = 1/2, where no formula for ρ is in force."""
    if case.head != "=" or not rational_value(case.args[1]):
        return False
    name, old = case.args[0], names.definition_of(case.args[0])
    if not name.is_symbol or (old and old.body and not old.is_constant):
        return False
    is_a_variable = name_of(name.head).letter in {
        *SUBSCRIPT_LETTERS,
        *names.lexicon.conventions,
        "z",
    }
    return not (is_a_variable or names.is_given(name))
