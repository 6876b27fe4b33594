"""The verdict on one relation of a manuscript."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from symclear.algebra.terms import INFINITY, ZERO, Statement, Term, call, conjuncts, opposite
from symclear.algebra.variables import Kind
from symclear.algebra.verdicts import Undecided, Verdict, Witness
from symclear.manuscript import thresholds
from symclear.manuscript.coverage import not_covered, read_otherwise, terms_of_proof
from symclear.manuscript.decimals import beyond_rounding, inputs_of, shown_result
from symclear.manuscript.repeats import repeated_definition
from symclear.manuscript.setting import Setting
from symclear.notation.meaning.checker import Checker, Decision, Resolved
from symclear.notation.meaning.classifier import compares_quantities, is_hypothesis, solves_for
from symclear.notation.meaning.definitions import Definition, Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.names import INDEX_LETTERS, free_names, letters_of
from symclear.notation.printing.plain import plain, plain_name, shown_conditions
from symclear.notation.printing.typeset import statement_tex

NO_IDENTITY = "it is no identity, and may be an equation to solve or rest on the prose"
_HYPOTHESIS = "it is a hypothesis or an equation to solve, not an identity"
_MOST_DEFINITIONS_SET_ASIDE = 4
_MOST_CASES_TRIED = 16


class Failure(NamedTuple):
    """A statement that is false at some point, with all that is needed to judge others like it."""

    judge: Judge
    statement: Statement
    around: Circumstances


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str | None = None
    witness: Witness | None = None
    derived: tuple[str, ...] = ()
    failure: Failure | None = None


def skipped(reason: object) -> Judgement:
    return Judgement(Verdict.SKIPPED, str(reason))


@dataclass(frozen=True)
class Circumstances:
    """What stands around a relation and may excuse it.

    `doubts` may be conditions on it, and `reservation` says why it is not to be refuted at all.
    """

    names: Names
    setting: Setting
    doubts: tuple[Term, ...] = ()
    reservation: str | None = None


class Judge:
    def __init__(self, lexicon: Lexicon) -> None:
        self.checker = Checker(lexicon, strict=False)
        self._rounded: set[Term] = set()

    def judge(self, statement: Statement, around: Circumstances) -> Judgement:
        try:
            if why := read_otherwise(statement, around.names, around.setting):
                return skipped(why)
            return (
                self._proved(statement, around)
                or self._proved_in_its_range(statement, around)
                or self._not_proved(statement, around)
            )
        except Undecided as undecided:
            return skipped(undecided)

    def decide(self, statement: Statement, names: Names, *, or_refute: bool = True) -> Decision:
        return self.checker.decide(self.checker.resolve(statement, names), or_refute=or_refute)

    def is_proved(self, statement: Statement, names: Names) -> bool:
        try:
            return self.decide(statement, names, or_refute=False).verdict is Verdict.PROVED
        except Undecided:
            return False

    def _proved(self, statement: Statement, around: Circumstances) -> Judgement | None:
        names = around.names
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
            return self._proof(statement, resolved, decision, around)
        return None

    def _proved_in_its_range(self, statement: Statement, around: Circumstances) -> Judgement | None:
        """Under the inequalities of its own sentence, and the section's on the thresholds."""
        if around.reservation:
            return None
        names, setting = around.names, around.setting
        limits = set(names.lexicon.thresholds)
        ranges = [x for x in setting.conditions if x.head != "=" and not names.is_derived(x)]
        limits -= thresholds.ranged_alone(*ranges, *statement.hypotheses)
        ranges += [x for x in setting.declared(limits, is_near=False) if x.symbols() <= limits]
        if not ranges:
            return None
        present = names.letters_behind(names.letters_of(statement.whole))
        ranges = [x for x in ranges if names.letters_behind(letters_of(x)) & present]
        ranges = [x for x in dict.fromkeys(ranges) if x not in conjuncts(*statement.hypotheses)]
        if not ranges or statement.relation in ranges:
            return None
        with suppress(Undecided):
            judgement = self._proved(statement.given(*ranges), around)
            if judgement and judgement.verdict is Verdict.PROVED:
                return judgement
        return None

    def _proof(
        self, statement: Statement, resolved: Resolved, decision: Decision, around: Circumstances
    ) -> Judgement:
        """Unless it took for granted what the prose does not."""
        why = not_covered(
            statement,
            resolved,
            decision,
            checker=self.checker,
            names=around.names,
            setting=around.setting,
        )
        if why:
            return skipped(why)
        return Judgement(Verdict.PROVED, terms_of_proof(statement, resolved, decision))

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
            return self._proof(statement, resolved, decision, around)
        if resolved.beyond and decision.verdict is not Verdict.REFUTED:
            return skipped(resolved.beyond)
        if outcome.too_large:
            return skipped(outcome.reason)
        if decision.witness and (rounding := self._rounding(statement, names)):
            return skipped(rounding)
        failure = Failure(self, statement, around)
        loose = [x.left.head for x in resolved.used if not _is_firm(x, names)]
        if own := [*resolved.own, *loose]:
            why = NO_IDENTITY if decision.witness else outcome.reason
            if names.lexicon.name is not None:
                shown = ", ".join(dict.fromkeys(map(plain_name, own[:6])))
                why = f"{shown}: not in the notation table (see --let); {why}"
            may_be_a_slip = decision.witness and not around.reservation
            return skipped(why)._replace(failure=failure if may_be_a_slip else None)
        if decision.witness is None:
            reasons = filter(None, (outcome.reason, names.lexicon.limits))
            return Judgement(Verdict.UNKNOWN, "; ".join(reasons))
        if excuse := around.reservation or self._excuse(statement, resolved, around):
            return skipped(excuse)
        witness = decision.witness
        for within, why_not in self._narrowed(statement, resolved, around):
            narrowed = self.checker.resolve(within, names)
            found = self.checker.decide(narrowed).witness
            if found is None or narrowed.own:
                return skipped(why_not())
            witness = found
        derived = names.lexicon.formulas(statement.relation.args[0])
        where = "the parameters there are stable" if resolved.is_stable else None
        formulas = tuple(map(statement_tex, derived))
        return Judgement(Verdict.REFUTED, where, witness, formulas, failure)

    def _narrowed(
        self, statement: Statement, resolved: Resolved, around: Circumstances
    ) -> Iterator[tuple[Statement, Callable[[], str]]]:
        """With ever more of what a witness must satisfy, and what to say if then there is none."""
        names, within = around.names, statement
        if around.doubts:
            within, others = within.given(*around.doubts), ", ".join(map(plain, around.doubts))
            yield (
                within,
                lambda: _two_readings(f"{others} as a condition", "as a formula of its own"),
            )
        depends_on = {x.name for x in resolved.variables}
        if stated := [
            x for x in around.setting.conditions if self._restricts(x, depends_on, names)
        ]:
            within, shown = within.given(*stated), ", ".join(map(plain, shown_conditions(*stated)))
            yield within, lambda: f"it was not found to fail for {shown}, which its sentence has"
        unranged = thresholds.unranged(within, resolved, names)
        if has_terms := _sums_have_terms(statement, resolved):
            within = within.given(*resolved.implied, *has_terms)
            yield within, lambda: "it was found to fail only where a sum has no terms: give a range"
        if unranged:
            ordinary = within.given(
                *resolved.implied, *thresholds.ordinary(within, unranged, names)
            )
            yield ordinary, lambda: self._range_needed(statement, unranged, names)

    def _restricts(self, condition: Term, depends_on: set[str], names: Names) -> bool:
        """Whether it is about these variables and no others."""
        try:
            resolved = self.checker.resolve(Statement(call("=", 0, 0), (condition,)), names)
        except Undecided:
            return False
        return (
            not names.is_derived(condition) and {x.name for x in resolved.variables} <= depends_on
        )

    def _range_needed(self, statement: Statement, unranged: list[Term], names: Names) -> str:
        letters = ", ".join(map(plain, unranged))
        why = f"it was found to fail only at or beyond the threshold {letters}"
        for ranges in thresholds.ranges_to_try(statement, unranged, names):
            if self.is_proved(statement.given(*ranges), names):
                return f"{why}: state {', '.join(map(plain, ranges))} to have it proved"
        return f"{why}: give {letters} a range"

    def proves(self, statement: Statement, around: Circumstances) -> bool:
        """As `judge` would, without looking for a witness."""
        try:
            judgement = self._proved(statement, around)
        except Undecided:
            return False
        return judgement is not None and judgement.verdict is Verdict.PROVED

    def unexcused_witness(self, failure: Failure) -> Witness | None:
        """A point where it fails though all that may be a condition on it holds."""
        _, statement, around = failure
        resolved = self.checker.resolve(statement, around.names)
        for case in around.setting.cases[-_MOST_CASES_TRIED:]:
            with suppress(Undecided):
                outcome = self.decide(statement.given(case), around.names).outcome
                if outcome.verdict is Verdict.PROVED or outcome.held:
                    return None
        within = [statement, *(x for x, _ in self._narrowed(statement, resolved, around))]
        return self.decide(within[-1], around.names).witness

    def _rounding(self, statement: Statement, names: Names) -> str | None:
        relation = statement.relation
        if relation.head != "=":
            return None
        result, inputs = shown_result(relation), inputs_of(relation, self._rounded)

        def is_explained_by(rounded: list[Term]) -> bool:
            beyond = beyond_rounding(relation, rounded)
            return self.decide(statement.given(beyond), names).witness is None

        if result and is_explained_by([]):
            why = "it is true to the digits shown"
        elif inputs and is_explained_by(inputs):
            why = f"it is false as written, and can hold if {_rounded(inputs)}"
        else:
            return None
        if result:
            self._rounded.add(result)
        is_closed = not self.checker.resolve(statement, names).variables
        return why if is_closed else f"{why}, at every point that was tried"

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
        return self._case_in_the_prose(statement, depends_on, around) if depends_on else None

    def _case_in_the_prose(
        self, statement: Statement, depends_on: set[str], around: Circumstances
    ) -> str | None:
        names = around.names
        # A range of n says nothing of a row that has no n.
        absent = INDEX_LETTERS - free_names(statement.relation) - depends_on
        cases = [case for case in around.setting.cases if not case.symbols() & absent]
        cases = [case for case in cases if self._can_be_a_case(case, names)]
        cases = cases[-_MOST_CASES_TRIED:]
        for case in cases:
            left = names.lexicon.variables.get(case.args[0].head)
            is_rate = left and left.kind is Kind.POSITIVE
            if case.head == "=" and is_rate and case.args[1] in (ZERO, INFINITY):
                return (
                    f"the prose sets {plain(case)}, and formulas are judged at positive rates only"
                )
            is_threshold = case.args[0].head in depends_on.intersection(names.lexicon.thresholds)
            if case.head == "=" and is_threshold and case.args[1] is INFINITY:
                return f"the prose sets {plain(case)}, and a threshold is finite: write a limit"
        for chosen in [*([case] for case in cases), *([cases] if len(cases) > 1 else [])]:
            try:
                outcome = self.decide(statement.given(*chosen), names).outcome
                fails = outcome.verdict is Verdict.REFUTED
                rounding = fails and self._rounding(statement.given(*chosen), names)
            except Undecided:
                continue
            shown = ", ".join(map(plain, chosen))
            if rounding:
                return f"in the case that the prose sets, {shown}, {rounding}"
            if outcome.verdict is Verdict.PROVED or outcome.held:
                verb = "holds" if outcome.verdict is Verdict.PROVED else "may hold"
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


def _rounded(decimals: list[Term]) -> str:
    verb = "are" if len(decimals) > 1 else "is"
    return f"{', '.join(map(plain, decimals))} {verb} rounded"


def _sums_have_terms(statement: Statement, resolved: Resolved) -> list[Term]:
    """That the sums are not empty whose ends the row gives no range."""
    unranged = statement.relation.symbols() - call("and", *statement.hypotheses).symbols()
    found = []
    for part in statement.relation.walk():
        if part.head in ("sum", "prod") and INFINITY not in (ends := part.args[1:3]):
            letters = call("and", *ends).symbols()
            if letters and letters <= unranged:
                wholes = sorted(x.name for x in resolved.variables if x.kind is Kind.WHOLE)
                found += [call("<=", *ends), *(call(">=", Term(x), 0) for x in wholes)]
    return list(dict.fromkeys(found))


def _two_readings(first: str, second: str) -> str:
    return f"it has two readings: with {first} it is not refuted; with that {second} it is false"


def _is_firm(definition: Definition, names: Names) -> bool:
    """Whether it may help to refute a later row. One such as x = 2 may hold only for a while."""
    if definition.source is Source.INSTRUCTION or definition.body is None:
        return definition.source is Source.INSTRUCTION
    if definition.source is Source.PROSE and not _is_an_abbreviation(definition, names):
        return False
    parts = filter(names.is_the_models, names.names_behind(definition.body))
    return any(part.head != "n" for part in parts)


def _is_an_abbreviation(definition: Definition, names: Names) -> bool:
    """As in "where ρ = λ/μ": a new letter, for a formula and not merely for another letter."""
    left, body = definition.left, definition.body
    is_new = left.is_symbol and not names.lexicon.is_symbol(left.head)
    return is_new and body is not None and not body.is_symbol and not definition.conditions
