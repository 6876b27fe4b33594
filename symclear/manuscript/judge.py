"""The verdict on one relation of a manuscript."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from symclear.algebra.terms import ZERO, Statement, Term, call, opposite
from symclear.algebra.variables import Kind
from symclear.algebra.verdicts import Undecided, Verdict, Witness
from symclear.manuscript.decimals import beyond_rounding, shown_result
from symclear.manuscript.repeats import repeated_definition
from symclear.notation.meaning.checker import Checker, Decision, Resolved
from symclear.notation.meaning.classifier import compares_quantities, is_hypothesis, solves_for
from symclear.notation.meaning.definitions import Definition, Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.printing.plain import plain, plain_name, shown_conditions
from symclear.notation.printing.typeset import statement_tex

NO_IDENTITY = "it is no identity, and may be an equation to solve or rest on the prose"
_HYPOTHESIS = "it is a hypothesis or an equation to solve, not an identity"
_MOST_DEFINITIONS_SET_ASIDE = 4
_MOST_CASES_TRIED = 16


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str | None = None
    witness: Witness | None = None
    derived: tuple[str, ...] = ()


def skipped(reason: object) -> Judgement:
    return Judgement(Verdict.SKIPPED, str(reason))


@dataclass(frozen=True)
class Circumstances:
    """What stands around a relation and may excuse it.

    `doubts` may be conditions on it, `cases` gives those that the prose may set, and `reservation`
    says why it is not to be refuted at all.
    """

    names: Names
    doubts: tuple[Term, ...] = ()
    cases: Callable[[], list[Term]] = field(default=list)
    reservation: str | None = None


class Judge:
    def __init__(self, lexicon: Lexicon) -> None:
        self.checker = Checker(lexicon, strict=False)
        self._rounded: set[Term] = set()

    def judge(self, statement: Statement, around: Circumstances) -> Judgement:
        try:
            return self._proved(statement, around.names) or self._not_proved(statement, around)
        except Undecided as undecided:
            return skipped(undecided)

    def decide(self, statement: Statement, names: Names, *, or_refute: bool = True) -> Decision:
        return self.checker.decide(self.checker.resolve(statement, names), or_refute=or_refute)

    def is_proved(self, statement: Statement, names: Names) -> bool:
        try:
            return self.decide(statement, names, or_refute=False).verdict is Verdict.PROVED
        except Undecided:
            return False

    def _proved(self, statement: Statement, names: Names) -> Judgement | None:
        for resolved, is_complete in self._with_ever_more_definitions(statement, names):
            decision = self.checker.decide(resolved, or_refute=False)
            if decision.verdict is not Verdict.PROVED or resolved.beyond:
                continue
            # A name that was taken for a whole number may be defined as something else.
            if not is_complete and resolved.wholes and self._fails(statement, names):
                continue
            if resolved.used and (repeated := repeated_definition(statement, names, self.checker)):
                where = f"{plain(repeated.left)} at {repeated.place}"
                return Judgement(Verdict.DEFINITION, f"it repeats that of {where}")
            return Judgement(Verdict.PROVED, _terms_of_proof(statement, resolved, decision))
        return None

    def _with_ever_more_definitions(
        self, statement: Statement, names: Names
    ) -> Iterator[tuple[Resolved, bool]]:
        """With none of the text's definitions, with all, and with all but one; and if it is all."""

        def attempt(folded: Container[Definition]) -> list[Resolved]:
            try:
                return [self.checker.resolve(statement, names, folded)]
            except Undecided:
                return []

        complete = attempt(())
        used = complete[0].used if complete else names
        in_the_text = [x for x in used if x.source is not Source.INSTRUCTION]
        if in_the_text:
            yield from ((resolved, False) for resolved in attempt(set(in_the_text)))
        yield from ((resolved, True) for resolved in complete)
        if complete and 1 < len(in_the_text) <= _MOST_DEFINITIONS_SET_ASIDE:
            yield from ((resolved, False) for x in in_the_text for resolved in attempt({x}))

    def _fails(self, statement: Statement, names: Names) -> bool:
        try:
            return self.decide(statement, names).verdict is Verdict.REFUTED
        except Undecided:
            return False

    def _not_proved(self, statement: Statement, around: Circumstances) -> Judgement:
        names = around.names
        resolved = self.checker.resolve(statement, names)
        decision = self.checker.decide(resolved)
        outcome = decision.outcome
        if decision.verdict is Verdict.PROVED and not resolved.beyond:
            return Judgement(Verdict.PROVED, _terms_of_proof(statement, resolved, decision))
        if resolved.beyond and decision.verdict is not Verdict.REFUTED:
            return skipped(resolved.beyond)
        if outcome.too_large:
            return skipped(outcome.reason)
        if decision.witness and (rounding := self._rounding(statement, names)):
            return skipped(rounding)
        loose = [x.left.head for x in resolved.used if not _is_firm(x, names)]
        if own := [*resolved.own, *loose]:
            why = NO_IDENTITY if decision.witness else outcome.reason
            if names.lexicon.name is None:
                return skipped(why)
            shown = ", ".join(dict.fromkeys(map(plain_name, own[:6])))
            return skipped(f"{shown}: not in the notation table (see --let); {why}")
        if decision.witness is None:
            reasons = filter(None, (outcome.reason, names.lexicon.limits))
            return Judgement(Verdict.UNKNOWN, "; ".join(reasons))
        if excuse := around.reservation or self._excuse(statement, resolved, around):
            return skipped(excuse)
        # The witness must satisfy all that may be a condition.
        within = statement.given(*around.doubts)
        if around.doubts:
            doubted = self.checker.resolve(within, names)
            decision = self.checker.decide(doubted)
            if decision.witness is None or doubted.own:
                others = ", ".join(map(plain, around.doubts))
                return skipped(_two_readings(f"{others} as a condition", "as a formula of its own"))
        derived = names.lexicon.formulas(statement.relation.args[0])
        where = "the parameters there are stable" if resolved.is_stable else None
        return Judgement(Verdict.REFUTED, where, decision.witness, (*map(statement_tex, derived),))

    def _rounding(self, statement: Statement, names: Names) -> str | None:
        relation = statement.relation
        if relation.head != "=" or not (beyond := beyond_rounding(relation, self._rounded)):
            return None
        if self.decide(statement.given(beyond), names).witness:
            return None
        if result := shown_result(relation):
            self._rounded.add(result)
        if not any(x.whole.free for _, x in self.checker.resolve(statement, names).cases):
            return "it is true to the digits shown"
        return "it is true to the digits shown, at every point that was tried"

    def _excuse(
        self, statement: Statement, resolved: Resolved, around: Circumstances
    ) -> str | None:
        """Why a statement that fails at some point is not thereby wrong; None if it is wrong."""
        names, relation = around.names, statement.relation
        depends_on = {x.name for x in resolved.variables}
        if relation.head != "=":
            if not self.is_proved(replace(statement, relation=opposite(relation)), names):
                return (
                    "it is a condition: it fails for some parameters, so it needs a case to be set"
                )
        elif depends_on and (
            is_hypothesis(relation, names) or solves_for(relation, depends_on, names)
        ):
            return _HYPOTHESIS
        elif depends_on and compares_quantities(relation, names):
            for case in names.lexicon.special_cases:
                if self.is_proved(statement.given(case), names):
                    return f"it is a hypothesis: it holds when {plain(case)}, not in general"
        return self._case_in_the_prose(statement, around) if depends_on else None

    def _case_in_the_prose(self, statement: Statement, around: Circumstances) -> str | None:
        names = around.names
        cases = [case for case in around.cases() if self._can_be_a_case(case, names)]
        cases = cases[-_MOST_CASES_TRIED:]
        for case in cases:
            left = names.lexicon.variables.get(case.args[0].head)
            if case.head == "=" and left and left.kind is Kind.POSITIVE and case.args[1] is ZERO:
                return (
                    f"the prose sets {plain(case)}, and formulas are judged at positive rates only"
                )
        for chosen in [*([case] for case in cases), *([cases] if len(cases) > 1 else [])]:
            try:
                outcome = self.decide(statement.given(*chosen), names).outcome
            except Undecided:
                continue
            if outcome.verdict is Verdict.PROVED or outcome.held:
                verb = "holds" if outcome.verdict is Verdict.PROVED else "may hold"
                shown = ", ".join(map(plain, chosen))
                return f"it {verb} only in the case that the prose sets, {shown}"
        return None

    def _can_be_a_case(self, case: Term, names: Names) -> bool:
        """A false formula that is repeated in the prose must not excuse itself."""
        try:
            resolved = self.checker.resolve(Statement(call("=", 0, 0), (case,)), names)
        except Undecided:
            return False
        depends_on = {x.name for x in resolved.variables}
        if resolved.own and not depends_on <= names.lexicon.counters:
            return False
        if case.head != "=" or not names.is_derived(case):
            return True
        return (
            is_hypothesis(case, names)
            or solves_for(case, depends_on, names)
            or compares_quantities(case, names)
        )


def two_readings(first: tuple[str, Verdict], second: tuple[str, Verdict]) -> Judgement:
    return skipped(
        "it has two readings: "
        + "; ".join(f"with {how} it is {_IN_WORDS[verdict]}" for how, verdict in (first, second))
    )


_IN_WORDS = {
    Verdict.PROVED: "true",
    Verdict.REFUTED: "false",
    Verdict.DEFINITION: "a definition",
    Verdict.SKIPPED: "not proved",
    Verdict.UNKNOWN: "not proved",
}


def _two_readings(first: str, second: str) -> str:
    return f"it has two readings: with {first} it is not refuted; with that {second} it is false"


def _terms_of_proof(statement: Statement, resolved: Resolved, decision: Decision) -> str | None:
    """All that a proof is subject to."""
    conditions = list(map(plain, shown_conditions(*statement.hypotheses, *resolved.implied)))
    for x in resolved.wholes:
        kind = "whole from 0" if x.kind is Kind.WHOLE else "an integer"
        conditions.append(f"{plain_name(x.name)} {kind}")
    notes = [f"for {', '.join(conditions)}"] if conditions else []
    if resolved.standing:
        assumed = ", ".join(map(plain, resolved.standing))
        notes.append(
            f"for stable parameters, {assumed}" if resolved.is_stable else f"for {assumed}"
        )
    provisos = (x if isinstance(x, str) else plain(x) for x in decision.outcome.provisos)
    notes += [f"provided that {proviso}" for proviso in provisos]
    for definition in resolved.used:
        where = "the prose at " if definition.source is Source.PROSE else ""
        notes.append(f"with {plain_name(definition.left.head)} from {where}{definition.place}")
    return "; ".join(dict.fromkeys(notes)) or None


def _is_firm(definition: Definition, names: Names) -> bool:
    """Whether it may help to refute a later row. One such as x = 2 may hold only for a while."""
    if definition.source is not Source.DISPLAY or definition.body is None:
        return definition.source is Source.INSTRUCTION
    parts = filter(names.is_the_models, names.names_behind(definition.body))
    return any(part.head != "n" for part in parts)
