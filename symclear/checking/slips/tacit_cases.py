"""The cases in which a step that looks like a slip may have been meant, and would then hold."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product

from symclear.checking.excuses import MOST_CASES_TRIED
from symclear.checking.hedges import opens_with_a_qualifier
from symclear.checking.judge import Failure
from symclear.checking.laws.moments import may_be_constant
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import free_names, name_of
from symclear.terms.term import BINDERS, ONE, ZERO, Statement, Term, call, opposite
from symclear.terms.verdicts import Undecided, Verdict


def unexcused(failure: Failure) -> Statement | None:
    """With all that may be a condition on it; None if it may hold in a case of the prose."""
    judge, statement, around = failure
    if around.setting.sends_to_infinity(_on_one_side_only(statement.relation, around.names)):
        return None
    if around.setting.declarations.chance.has_two_values and _holds_at_two_values(failure):
        return None
    cases = _still_open(around.setting.cases)[-MOST_CASES_TRIED:]
    if opens_with_a_qualifier(around.setting.passage):
        cases += _special_values(statement.relation)[:MOST_CASES_TRIED]
    for case in cases:
        with suppress(Undecided):
            outcome = judge.decide(statement.given(case), around.names).outcome
            if outcome.verdict is Verdict.PROVED or outcome.held:
                return None
    resolved = judge.checker.resolve(statement, around.names)
    within = [statement, *(x for x, _ in judge.excuses.narrowed(statement, resolved, around))]
    return within[-1]


def _holds_at_two_values(failure: Failure) -> bool:
    """As (X − p)² = X − 2pX + p² does for an indicator X, and X³ = X for a sign."""
    judge, statement, around = failure
    parts = dict.fromkeys(statement.relation.walk())
    varying = {y for x in parts if x.head in BINDERS for end in x.args[:-1] for y in end.walk()}
    counts = {y for x in parts if x.head in ("factorial", "binomial") for y in x.walk()}
    symbols = (x for x in parts if x.is_symbol and x not in varying | counts)
    random = [x for x in symbols if not (may_be_constant(x) or name_of(x.head).is_operator)]

    def holds(letters: tuple[Term, ...], values: tuple[Term, Term]) -> bool:
        rows = product(values, repeat=len(letters))
        points = (dict(zip(letters, row, strict=True)) for row in rows)
        cases = (replace(statement, relation=statement.relation.replaced(x)) for x in points)
        return all(judge.is_proved(x, around.names) for x in cases)

    chosen = (*combinations(random, 1), *combinations(random, 2))[:MOST_CASES_TRIED]
    return any(holds(x, values) for x in chosen for values in ((ZERO, ONE), (-ONE, ONE)))


def _special_values(relation: Term) -> list[Term]:
    """That a letter is 0 or 1, for each that the step gets rid of."""
    left, right = map(free_names, relation.args)
    return [call("=", Term(x), value) for x in sorted(left - right) for value in (0, 1)]


def _still_open(cases: list[Term]) -> list[Term]:
    """y = 0 has been dealt with once the text goes on to y ≠ 0."""
    return [
        case
        for at, case in enumerate(cases)
        if case.head != "=" or opposite(case) not in cases[at:]
    ]


def _on_one_side_only(relation: Term, names: Names) -> set[str]:
    """The letters that the step may have taken a limit in."""
    left, right = (
        set(names.letters_behind(side.symbols())) if side.is_named else side.symbols()
        for side in relation.args
    )
    return left ^ right
