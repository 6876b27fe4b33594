"""The verdict on one relation of a manuscript."""

from __future__ import annotations

from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from symclear.checking import thresholds
from symclear.checking.coverage import not_covered, read_otherwise, terms_of_proof
from symclear.checking.excuses import Excuses
from symclear.checking.laws.definitions import with_laws
from symclear.checking.repeats import repeated_definition
from symclear.checking.setting import Setting
from symclear.checking.slips.examples import may_have_an_example
from symclear.notation.meaning.checker import Checker, Decision, Resolved
from symclear.notation.meaning.definitions import Definition, Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.names import letters_of
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.printing.typeset import statement_tex
from symclear.terms.term import Statement, Term, conjuncts
from symclear.terms.verdicts import Undecided, Verdict, Witness

NO_IDENTITY = "it is no identity, and may be an equation to solve or rest on the prose"
UNREAD_ELSEWHERE = "its chain has a part that is not read"
_INFINITE = "a side has no value, and the step may mean ∞ = ∞ or 1/∞ = 0"
_MOST_DEFINITIONS_SET_ASIDE = 4


class Failure(NamedTuple):
    """A statement that is or seems false somewhere, with all that is needed to judge its edits."""

    judge: Judge
    statement: Statement
    around: Circumstances

    def with_laws(self) -> Failure:
        lawful = self.around.with_laws(self.statement)
        return self._replace(around=lawful) if lawful else self


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str | None = None
    witness: Witness | None = None
    derived: tuple[str, ...] = ()
    failure: Failure | None = None
    crosschecked: bool = False
    is_vetoed: bool = False


class Vetoed(Exception):
    """The second evaluator contradicts the prover. Nothing more is tried on the step."""

    @property
    def judgement(self) -> Judgement:
        return Judgement(Verdict.UNKNOWN, str(self), is_vetoed=True)


def skipped(reason: object) -> Judgement:
    return Judgement(Verdict.SKIPPED, str(reason))


@dataclass(frozen=True)
class Circumstances:
    """What stands around a relation and may excuse it.

    `doubts` may be conditions on it, and `reservation` says why it is not to be refuted at all.
    One that `is_chained` to another relation is hardly an equation to solve. The definitions that
    it uses `may_be_outdated`.
    """

    names: Names
    setting: Setting
    doubts: tuple[Term, ...] = ()
    reservation: str | None = None
    is_chained: bool = False
    may_be_outdated: bool = False

    def with_laws(self, statement: Statement) -> Circumstances | None:
        """With the laws of probability in force, if any bears on the statement."""
        names = with_laws(statement, self.names, self.setting.declarations)
        return None if names is None else replace(self, names=names)


class Judge:
    def __init__(self, lexicon: Lexicon) -> None:
        self.checker = Checker(lexicon, strict=False)
        self.excuses = Excuses(self)

    def judge(self, statement: Statement, around: Circumstances) -> Judgement:
        try:
            if why := read_otherwise(statement, around.names, around.setting):
                return skipped(why)
            return (
                self._proved(statement, around)
                or self._proved_in_its_range(statement, around)
                or self._proved_by_the_laws(statement, around)
                or self._not_proved(statement, around)
            )
        except Undecided as undecided:
            return skipped(undecided)

    def decide(self, statement: Statement, names: Names, *, or_refute: bool = True) -> Decision:
        return self.decided(self.checker.resolve(statement, names), or_refute=or_refute)

    def decided(self, resolved: Resolved, *, or_refute: bool = True) -> Decision:
        decision = self.checker.decide(resolved, or_refute=or_refute)
        if decision.is_vetoed:
            raise Vetoed(decision.outcome.reason)
        return decision

    def is_proved(self, statement: Statement, names: Names) -> bool:
        try:
            return self.decide(statement, names, or_refute=False).verdict is Verdict.PROVED
        except (Undecided, Vetoed):
            return False

    def _proved(self, statement: Statement, around: Circumstances) -> Judgement | None:
        names = around.names
        for resolved, is_complete in self._with_ever_more_definitions(statement, names):
            decision = self.decided(resolved, or_refute=False)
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

    def _proved_by_the_laws(self, statement: Statement, around: Circumstances) -> Judgement | None:
        lawful = around.with_laws(statement) if statement.relation.head == "=" else None
        found = self._proved(statement, lawful) if lawful else None
        return found if found and found.verdict is Verdict.PROVED else None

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
        terms = terms_of_proof(statement, resolved, decision)
        return Judgement(Verdict.PROVED, terms, crosschecked=decision.crosschecked)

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
        in_the_text = [x for x in used if x.is_in_the_text]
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
        decision = self.decided(resolved)
        outcome = decision.outcome
        if decision.verdict is Verdict.PROVED and not resolved.beyond:
            return self._proof(statement, resolved, decision, around)
        if resolved.beyond and decision.verdict is not Verdict.REFUTED:
            return skipped(resolved.beyond)
        if outcome.too_large:
            return skipped(outcome.reason)
        if decision.witness and _may_be_about_infinity(decision.witness):
            return skipped(_INFINITE)
        if decision.witness and (rounding := self.excuses.rounding(statement, names)):
            return skipped(rounding)
        failure = Failure(self, statement, around)
        loose = [x.left.head for x in resolved.used if not _is_firm(x, names)]
        if own := [*resolved.own, *loose]:
            why = NO_IDENTITY if decision.witness else outcome.reason
            if names.lexicon.name is not None:
                shown = ", ".join(dict.fromkeys(map(plain_name, own[:6])))
                why = f"{shown}: not in the notation table (see --let); {why}"
            may_be_false = decision.witness or may_have_an_example(resolved)
            may_be_a_slip = may_be_false and (around.is_chained or not around.reservation)
            return skipped(why)._replace(failure=failure if may_be_a_slip else None)
        if decision.witness is None:
            reasons = filter(None, (outcome.reason, names.lexicon.limits))
            return Judgement(Verdict.UNKNOWN, "; ".join(reasons))
        if excuse := around.reservation or self.excuses.excuse(statement, resolved, around):
            return skipped(excuse)
        for within, why_not in self.excuses.narrowed(statement, resolved, around):
            narrowed = self.checker.resolve(within, names)
            decision = self.decided(narrowed)
            found = decision.witness
            if found is None or narrowed.own:
                return skipped(why_not())
            if _may_be_about_infinity(found):
                return skipped(_INFINITE)
            resolved = narrowed
        derived = names.lexicon.formulas(statement.relation.args[0])
        where = "the parameters there are stable" if resolved.is_stable else None
        formulas = tuple(map(statement_tex, derived))
        return Judgement(
            Verdict.REFUTED, where, decision.witness, formulas, failure, decision.crosschecked
        )

    def proof(self, statement: Statement, around: Circumstances) -> Judgement | None:
        """As `judge` would, without looking for a witness."""
        try:
            judgement = self._proved(statement, around)
            judgement = judgement or self._proved_by_the_laws(statement, around)
        except (Undecided, Vetoed):
            return None
        return judgement if judgement and judgement.verdict is Verdict.PROVED else None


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


def _may_be_about_infinity(witness: Witness) -> bool:
    sides = witness.left, witness.right
    return None in sides and all(side is None or side == 0 for side in sides)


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
