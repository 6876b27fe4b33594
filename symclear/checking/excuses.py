"""Why a relation that fails at some point may be right all the same."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from symclear.checking import thresholds
from symclear.checking.decimals import (
    beyond_rounding,
    inputs_of,
    shown_result,
    to_the_nearest_whole,
)
from symclear.notation.meaning.checker import Resolved
from symclear.notation.meaning.classifier import compares_quantities, is_hypothesis, solves_for
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import INDEX_LETTERS, free_names
from symclear.notation.printing.plain import plain, shown_conditions
from symclear.notation.reading.grammar import DOTS
from symclear.terms.term import INFINITY, ZERO, Statement, Term, call, opposite
from symclear.terms.variables import Kind
from symclear.terms.verdicts import Undecided, Verdict

if TYPE_CHECKING:
    from symclear.checking.judge import Circumstances, Judge

_HYPOTHESIS = "it is a hypothesis or an equation to solve, not an identity"
MOST_CASES_TRIED = 16


class Excuses:
    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self._rounded: set[Term] = set()  # decimals that were found to be results of rounding

    def narrowed(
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
            resolved = self._judge.checker.resolve(Statement(call("=", 0, 0), (condition,)), names)
        except Undecided:
            return False
        return (
            not names.is_derived(condition) and {x.name for x in resolved.variables} <= depends_on
        )

    def _range_needed(self, statement: Statement, unranged: list[Term], names: Names) -> str:
        letters = ", ".join(map(plain, unranged))
        why = f"it was found to fail only at or beyond the threshold {letters}"
        for ranges in thresholds.ranges_to_try(statement, unranged, names):
            if self._judge.is_proved(statement.given(*ranges), names):
                return f"{why}: state {', '.join(map(plain, ranges))} to have it proved"
        return f"{why}: give {letters} a range"

    def rounding(self, statement: Statement, names: Names) -> str | None:
        relation = statement.relation
        if relation.head != "=":
            return None
        nearest = to_the_nearest_whole(relation)
        if nearest and self._judge.is_proved(replace(statement, relation=nearest), names):
            return "it is true to the digits shown"
        result, inputs = shown_result(relation), inputs_of(relation, self._rounded)

        def is_explained_by(rounded: list[Term]) -> bool:
            beyond = beyond_rounding(relation, rounded)
            return self._judge.decide(statement.given(beyond), names).witness is None

        if result and is_explained_by([]):
            why = "it is true to the digits shown"
        elif inputs and is_explained_by(inputs):
            why = f"it is false as written, and can hold if {_rounded(inputs)}"
        else:
            return None
        if result:
            self._rounded.add(result)
        is_closed = not self._judge.checker.resolve(statement, names).variables
        return why if is_closed else f"{why}, at every point that was tried"

    def excuse(self, statement: Statement, resolved: Resolved, around: Circumstances) -> str | None:
        """Why a statement that fails at some point is not thereby wrong; None if it is wrong."""
        names, relation = around.names, statement.relation
        depends_on = {x.name for x in resolved.variables}
        if relation.head != "=":
            if not self._judge.is_proved(replace(statement, relation=opposite(relation)), names):
                return (
                    "it is a condition: it fails for some parameters, so it needs a case to be set"
                )
        elif depends_on and (
            is_hypothesis(relation, names) or solves_for(relation, depends_on, names)
        ):
            return _HYPOTHESIS
        elif depends_on and _may_be_a_worked_example(relation, around):
            return "it may be an example with the numbers that its section gives: state them here"
        elif depends_on and compares_quantities(relation, names):
            for case in names.lexicon.special_cases:
                if self._judge.is_proved(statement.given(case), names):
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
        cases = cases[-MOST_CASES_TRIED:]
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
                outcome = self._judge.decide(statement.given(*chosen), names).outcome
                fails = outcome.verdict is Verdict.REFUTED
                rounding = fails and self.rounding(statement.given(*chosen), names)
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
            resolved = self._judge.checker.resolve(Statement(call("=", 0, 0), (case,)), names)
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


def _may_be_a_worked_example(relation: Term, around: Circumstances) -> bool:
    """Unless its own paragraph sets a case, in which it can be judged."""
    setting = around.setting
    has_a_case = any(x.head == "=" and not x.args[1].symbols() for x in setting.cases)
    is_a_number = not all(any(x.is_named for x in side.walk()) for side in relation.args)
    return is_a_number and setting.declarations.has_given_numbers and not has_a_case


def _rounded(decimals: list[Term]) -> str:
    verb = "are" if len(decimals) > 1 else "is"
    return f"{', '.join(map(plain, decimals))} {verb} rounded"


def _sums_have_terms(statement: Statement, resolved: Resolved) -> list[Term]:
    """That the sums are not empty whose ends the row gives no range."""
    unranged = statement.relation.symbols() - call("and", *statement.hypotheses).symbols()
    found = []
    for part in statement.relation.walk():
        if part.head in ("sum", "prod") and {INFINITY, DOTS}.isdisjoint(ends := part.args[1:3]):
            letters = call("and", *ends).symbols()
            if letters and letters <= unranged:
                wholes = sorted(x.name for x in resolved.variables if x.kind is Kind.WHOLE)
                found += [call("<=", *ends), *(call(">=", Term(x), 0) for x in wholes)]
    return list(dict.fromkeys(found))


def _two_readings(first: str, second: str) -> str:
    return f"it has two readings: with {first} it is not refuted; with that {second} it is false"
