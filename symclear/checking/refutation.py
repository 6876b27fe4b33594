"""A claim that is not proved: whether it is wrong, or may be right where it is meant."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from symclear.checking import decimals, thresholds
from symclear.checking.claims import Claim, Origin
from symclear.checking.judgements import Judgement, in_one_line, skipped
from symclear.checking.slips.examples import may_have_an_example
from symclear.notation.meaning.checker import Decision
from symclear.notation.meaning.classifier import Role, compares_quantities, role_of_step
from symclear.notation.meaning.resolution import ARGUMENT_SHAPES
from symclear.notation.names import INDEX_LETTERS, name_of
from symclear.notation.printing.explanation import witness_text
from symclear.notation.printing.plain import plain, plain_name, shown_conditions
from symclear.notation.printing.typeset import statement_tex
from symclear.notation.reading.grammar import DOTS
from symclear.terms.term import INFINITY, ZERO, Term, call, opposite
from symclear.terms.variables import Kind
from symclear.terms.verdicts import Undecided, Verdict, Witness

PI = "pi"
_MOST_CASES_TRIED, _MOST_NAMES_SHOWN = 16, 6


def judge_unproved(claim: Claim, decision: Decision) -> Judgement:
    """A claim in the author's own names is at most a failure, in which a slip is looked for."""
    outcome, witness, lexicon = decision.outcome, decision.witness, claim.names.lexicon
    if claim.resolved.beyond and not witness:
        return skipped(claim.resolved.beyond)
    if outcome.too_large:
        return skipped(outcome.reason)
    if witness and (why := why_harmless(claim, witness)):
        return skipped(why)
    if claim.own_names:
        why = no_identity(claim, witness) if witness else outcome.reason
        own = [x for x in claim.own_names if x not in ARGUMENT_SHAPES]  # ⌊x⌋ is nobody's name.
        if own and lexicon.name is not None:
            shown = ", ".join(dict.fromkeys(map(plain_name, own[:_MOST_NAMES_SHOWN])))
            why = f"{shown}: not in the notation table (see --let); {why}"
        may_be_false = witness or may_have_an_example(claim.resolved)
        return skipped(why)._replace(failure=claim if may_be_false else None)
    if not witness:
        return Judgement(Verdict.UNKNOWN, in_one_line((outcome.reason, lexicon.limits)))
    if why := _why_not_a_claim(claim) or case_in_which_it_holds(claim):
        return skipped(why)
    within = claim
    for within, why_not in narrowings(claim):
        decision = within.decide()
        if decision.witness is None or within.resolved.own:
            return skipped(why_not())
        if why := why_no_value_is_harmless(claim, decision.witness):
            return skipped(why)
    where = "the parameters there are stable" if within.resolved.is_stable else None
    derived = tuple(map(statement_tex, lexicon.formulas(claim.relation.args[0])))
    return Judgement(
        Verdict.REFUTED, where, decision.witness, decision.crosschecked, claim, derived
    )


def no_identity(claim: Claim, witness: Witness) -> str:
    """A witness shows that only if each name in it is free to have the value that it is given."""
    parts = [x.variable for _, y in claim.resolved.cases for x in y.relation.walk() if x.variable]
    fixed = (x.name for x in parts if x.is_standard or x.name == PI or name_of(x.name).is_verbatim)
    if any(name_of(x.name).is_operator for x in parts) or any(fixed):
        return "it does not follow by algebra, and may rest on the prose or on what its names mean"
    shown = witness_text(witness)
    return f"it is no identity, and may be an equation to solve or rest on the prose: {shown}"


def why_harmless(claim: Claim, witness: Witness) -> str | None:
    return why_no_value_is_harmless(claim, witness) or decimals.rounding(claim)


def why_no_value_is_harmless(claim: Claim, witness: Witness) -> str | None:
    """Why a witness at which a side has no value shows nothing wrong, if it does not."""
    sides = witness.left, witness.right
    if None not in sides:
        return None
    if all(side is None or side == 0 for side in sides):
        return "a side has no value, and the step may mean ∞ = ∞ or 1/∞ = 0"
    points = (x.args[1] for x in claim.relation.walk() if x.head == "limit")
    is_substituted = any(x.head == "given" and x.args[1] is ZERO for x in points)
    if is_substituted or any(x.left.args and x.is_in_the_text for x in claim.resolved.used):
        return "a side has no value where it is evaluated, and may be meant as a limit"
    if ranges := claim.conditions(Origin.SENTENCE):
        return (
            f"a side has no value in a part of the range that its sentence has: {_listed(ranges)}"
        )
    return None


def _why_not_a_claim(claim: Claim) -> str | None:
    relation, names = claim.relation, claim.names
    if claim.role is not Role.CLAIM:
        return str(claim.role.value)
    if relation.head != "=" and not claim.about(opposite(relation)).is_proved():
        return "it is a condition: it fails for some parameters, so it needs a case to be set"
    if relation.head == "=" and claim.variables and compares_quantities(relation, names):
        for case in names.lexicon.special_cases:
            if claim.given([case]).is_proved():
                return f"it is a hypothesis: it holds when {plain(case)}, not in general"
    return None


def case_in_which_it_holds(claim: Claim) -> str | None:
    """In words, if the mathematics of its paragraph or its display sets one."""
    cases = [x for x in claim.conditions(Origin.PARAGRAPH) if _can_be_a_case(x, claim)]
    cases = cases[:_MOST_CASES_TRIED]
    if limit := next((x for x in cases if _is_a_limit_that_it_takes(x, claim)), None):
        return f"the prose sets {plain(limit)}, which is judged only as a limit: write one"
    cases = [x for x in cases if INFINITY not in x.args]
    for chosen in [*([case] for case in cases), *([cases] if len(cases) > 1 else [])]:
        within = claim.given(chosen)
        try:
            decision = claim.checker.decide(within.resolved, crosscheck=False)
            harmless = decision.witness and why_harmless(within, decision.witness)
        except Undecided:
            continue
        if harmless:
            return f"in the case that the prose sets, {_listed(chosen)}, {harmless}"
        outcome = decision.outcome
        if outcome.verdict is Verdict.PROVED or outcome.held:
            verb = "holds" if outcome.verdict is Verdict.PROVED else "may hold"
            return f"it {verb} only in the case that the prose sets, {_listed(chosen)}"
    return None


def _can_be_a_case(case: Term, claim: Claim) -> bool:
    """It must bear on the claim. A false formula that the prose repeats must not excuse itself."""
    if case.head in ("real", "integer"):
        return False
    is_infinite = case.head == "=" and case.args[1] is INFINITY
    alone = claim.alone(call("=", case.args[0], 0) if is_infinite else case)
    try:
        shared, others = alone.variables & claim.variables, alone.variables - claim.variables
    except Undecided:
        return False
    if not shared or others & INDEX_LETTERS:  # A range of n says nothing of a row that has no n.
        return False
    if claim.own_names:
        return True
    if alone.resolved.own and not alone.variables <= claim.names.lexicon.counters:
        return False
    if case.head != "=" or not claim.names.is_derived(case):
        return True
    role = role_of_step(case, claim.names, alone.variables, is_chained=False)
    return role is Role.HYPOTHESIS or compares_quantities(case, claim.names)


def _is_a_limit_that_it_takes(case: Term, claim: Claim) -> bool:
    """As K = ∞ or a rate of 0 is, for a step with that letter on one side only."""
    if case.head != "=":
        return False
    left, right = claim.resolved.cases[0][1].relation.args
    return any(
        case.args[1] is INFINITY or (case.args[1] is ZERO and x.kind is Kind.POSITIVE)
        for x in left.free ^ right.free
        if x.name == case.args[0].head
    )


def narrowings(claim: Claim) -> Iterator[tuple[Claim, Callable[[], str]]]:
    """With ever more of what a witness must satisfy, and what to say if then there is none."""
    within, implied = claim, claim.resolved.implied
    if beside := claim.conditions(Origin.BESIDE):
        within, shown = within.given(beside), _listed(beside)
        readings = (
            f"with {shown} as a condition it is not refuted; with that as a formula it is false"
        )
        yield within, lambda: f"it has two readings: {readings}"
    unranged = thresholds.unranged(within.statement, claim)
    if has_terms := _sums_have_terms(claim):
        within = within.given((*implied, *has_terms))
        yield within, lambda: "it was found to fail only where a sum has no terms: give a range"
    if unranged:
        ordinary = thresholds.ordinary(within.statement, unranged, claim.names)
        yield within.given((*implied, *ordinary)), lambda: _range_needed(claim, unranged)


def _range_needed(claim: Claim, unranged: list[Term]) -> str:
    why = f"it was found to fail only at or beyond the threshold {_listed(unranged)}"
    for ranges in thresholds.ranges_to_try(claim.statement, unranged, claim.names):
        if claim.given(ranges).is_proved():
            return f"{why}: state {_listed(ranges)} to have it proved"
    return f"{why}: give {_listed(unranged)} a range"


def _sums_have_terms(claim: Claim) -> list[Term]:
    """That the sums are not empty whose ends have no range."""
    stated = claim.conditions(Origin.ROW, Origin.INSTRUCTION)
    unranged = claim.relation.symbols() - call("and", *stated).symbols()
    wholes = sorted(x.name for x in claim.resolved.variables if x.kind is Kind.WHOLE)
    found = []
    for part in claim.relation.walk():
        if part.head in ("sum", "prod") and {INFINITY, DOTS}.isdisjoint(ends := part.args[1:3]):
            letters = call("and", *ends).symbols()
            if letters and letters <= unranged:
                found += [call("<=", *ends), *(call(">=", Term(x), 0) for x in wholes)]
    return list(dict.fromkeys(found))


def _listed(conditions: list[Term]) -> str:
    return ", ".join(map(plain, shown_conditions(*conditions)))
