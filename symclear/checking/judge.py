"""The verdict on one claim: its proof and what that is subject to, or why there is none."""

from __future__ import annotations

from collections.abc import Container, Iterator

from symclear.checking import sorts
from symclear.checking.claims import INEQUALITIES, Claim, Origin
from symclear.checking.judgements import Judgement, in_one_line, skipped
from symclear.checking.laws.definitions import with_laws
from symclear.checking.refutation import PI, judge_unproved
from symclear.checking.repeats import repeated_definition
from symclear.notation.meaning.checker import Decision, Resolved
from symclear.notation.meaning.definitions import Definition, Source
from symclear.notation.names import name_of
from symclear.notation.printing.plain import plain, plain_name, shown_conditions
from symclear.terms.term import RELATIONS, Statement, Term, call, leaf, opposite
from symclear.terms.variables import Kind
from symclear.terms.verdicts import Undecided, Verdict

_MOST_DEFINITIONS_SET_ASIDE = 4
_VARYING = {"derivative": "derivative", "lim": "limit", "limit": "limit", "integral": "integral"}


def judge(claim: Claim) -> Judgement:
    try:
        if why := sorts.why_not_about_reals(claim):
            return skipped(why)
        if proof := proof_of(claim):
            return proof
        decision = claim.decide()
        if decision.verdict is Verdict.PROVED and not claim.resolved.beyond:
            return _proof(claim, claim.resolved, decision)  # It has no letters, and was evaluated.
        return _against_the_paragraph(claim, claim.resolved) or judge_unproved(claim, decision)
    except Undecided as undecided:
        return skipped(undecided)


def proof_of(claim: Claim) -> Judgement | None:
    """None if the prover finds none. A proof that is withheld gives a skip, with the reason."""
    for resolved, is_complete in _unfoldings(claim):
        decision = claim.decide(resolved, or_refute=False)
        if decision.verdict is not Verdict.PROVED or resolved.beyond:
            continue
        # A name that was taken for a whole number may be defined as something else.
        if not is_complete and resolved.wholes and _is_refuted(claim):
            continue
        if any(x.is_in_the_text for x in resolved.used) and (old := repeated_definition(claim)):
            where = f"{plain(old.left)} at {old.place}"
            return Judgement(Verdict.DEFINITION, f"it repeats that of {where}")
        return _proof(claim, resolved, decision)
    return None


def _unfoldings(claim: Claim) -> Iterator[tuple[Resolved, bool]]:
    """The claim with each set of definitions written out, in order. The flag marks the full set.

    The laws of probability are definitions too, and come last.
    """
    yield from _with_the_texts_definitions(claim)
    if claim.relation.head == "=" and (lawful := with_laws(claim)) is not claim:
        yield from _with_the_texts_definitions(lawful)


def _with_the_texts_definitions(claim: Claim) -> Iterator[tuple[Resolved, bool]]:
    """None, so that one that is not needed cannot get in the way; then all; then all but one."""

    def without(folded: Container[Definition]) -> list[Resolved]:
        try:
            return [
                claim.checker.resolve(claim.statement, claim.names, folded)
                if folded
                else claim.resolved
            ]
        except Undecided:
            return []

    complete = without(())
    in_the_text = [x for x in (complete[0].used if complete else claim.names) if x.is_in_the_text]
    if in_the_text:
        yield from ((resolved, False) for resolved in without(set(in_the_text)))
    yield from ((resolved, True) for resolved in complete)
    if complete and 1 < len(in_the_text) <= _MOST_DEFINITIONS_SET_ASIDE:
        yield from ((resolved, False) for x in in_the_text for resolved in without({x}))


def _is_refuted(claim: Claim) -> bool:
    try:
        return claim.decide().verdict is Verdict.REFUTED
    except Undecided:
        return False


def _proof(claim: Claim, resolved: Resolved, decision: Decision) -> Judgement:
    """Its reason has all that a reader would not assume."""
    provisos = decision.outcome.provisos
    conditions = [x for x in provisos if isinstance(x, Term)]
    if withheld := _against_the_paragraph(claim, resolved, *conditions):
        return withheld
    if odd := next((x for x in conditions if _needs_a_negative(x, claim)), None):
        return skipped(
            f"it is proved only if {plain(odd)}, which is hardly meant: state it in the row"
        )
    if fixed := next((x for x in conditions if _is_on_something_fixed(x, claim)), None):
        return skipped(f"it is proved only if {plain(fixed)}, which is not decided")
    swapped = sorts.swapped_capitals(resolved)
    shown = " and ".join(map(plain_name, swapped))
    if any(sorts.may_be_a_matrix(x, claim) for x in swapped):
        return skipped(f"it is proved only for factors that commute: {shown} may be matrices")
    notes = [
        *_ranges(claim, resolved),
        f"with {shown} taken for numbers, which commute" if swapped else None,
        _held_fixed(claim.relation) if resolved.variables else None,
        *(f"provided that {x if isinstance(x, str) else plain(x)}" for x in provisos),
        *map(_citation, resolved.used),
    ]
    return Judgement(Verdict.PROVED, in_one_line(notes), crosschecked=decision.crosschecked)


def _against_the_paragraph(claim: Claim, resolved: Resolved, *provisos: Term) -> Judgement | None:
    """A skip, if a proviso, or the 0 that a counter starts from, rules out a range of the prose."""
    floors = (call(">=", Term(x.name), 0) for x in resolved.wholes if x.kind is Kind.WHOLE)
    taken = [*floors, *provisos]
    nearer: list[Term] = []  # A range that one of these rules out is not the case in hand.
    for case in claim.conditions(Origin.PARAGRAPH) if taken else ():
        if case.head in INEQUALITIES and claim.is_restricted_by(case):
            denial = claim.about(opposite(case))
            if denial.given(taken).is_proved() and not denial.given(nearer).is_proved():
                shown = ", ".join(map(plain, taken))
                why = f"it is judged only for {shown}, and its paragraph has {plain(case)}"
                return skipped(f"{why}: state its range in the row")
            nearer.append(case)
    return None


def _needs_a_negative(proviso: Term, claim: Claim) -> bool:
    """Whether no positive values meet it, as with the −λ > 0 of the integral of exp(λx) to ∞."""
    if proviso.head not in RELATIONS or not proviso.free:
        return False
    positive = tuple(call(">", leaf(x), 0) for x in sorted(proviso.free))
    outcome = claim.checker.prover.decide(Statement(opposite(proviso), positive), or_refute=False)
    return outcome.verdict is Verdict.PROVED


def _is_on_something_fixed(proviso: Term, claim: Claim) -> bool:
    """The prover takes cosh for any function, and π for a letter, which with a range it is."""
    has_a_range = PI in call("and", *claim.statement.hypotheses).symbols()
    functions = (x.variable for x in proviso.walk() if x.head == "apply" and x.variable)
    has_pi = any(x.name == PI for x in proviso.free)
    return any(x.is_standard for x in functions) or (has_pi and not has_a_range)


def _ranges(claim: Claim, resolved: Resolved) -> Iterator[str]:
    stated = claim.conditions(Origin.ROW, Origin.INSTRUCTION)
    conditions = list(map(plain, shown_conditions(*stated, *resolved.implied)))
    for x in dict.fromkeys((*resolved.wholes, *resolved.narrowed)):
        if x.kind is Kind.INTERVAL:
            kind = f"in [{', '.join(map(str, x.ends))}]"
        else:
            kind = "whole from 0" if x.kind is Kind.WHOLE else "an integer"
        conditions.append(f"{plain_name(x.name)} {kind}")
    if conditions:
        yield f"for {', '.join(conditions)}"
    for origin in (Origin.SENTENCE, Origin.SECTION):
        if found := shown_conditions(*(x for x in claim.conditions(origin) if x not in stated)):
            yield f"for {', '.join(map(plain, found))}, from its {origin.name.lower()}"
    if assumed := ", ".join(map(plain, resolved.standing)):
        yield f"for stable parameters, {assumed}" if resolved.is_stable else f"for {assumed}"


def _held_fixed(relation: Term) -> str | None:
    """In a sum that goes without saying, unless E[X] or the like may vary with its index."""
    heads = {part.head for part in relation.walk()}
    sums = (part for part in relation.walk() if part.head in ("sum", "prod"))
    where = next((_VARYING[x] for x in _VARYING if x in heads), None)
    if not where and any(
        x.is_named and name_of(x.head).is_operator for y in sums for x in y.walk()
    ):
        where = "sum"
    return where and f"with the other letters held fixed in the {where}"


def _citation(definition: Definition) -> str:
    if definition.source is Source.LAW:
        return definition.place
    where = "the prose at " if definition.source is Source.PROSE else ""
    return f"with {plain_name(definition.left.head)} from {where}{definition.place}"
