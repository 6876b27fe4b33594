"""Which steps of a chain are suspect, and how refuted ones are mended."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from symclear.checking.hedges import is_approximate
from symclear.checking.judge import Failure, Vetoed
from symclear.checking.laws.spaces import possible_values
from symclear.checking.rows import Step
from symclear.checking.slips.evidence import gives_a_name, is_to_be_solved, may_be_algebra
from symclear.checking.slips.examples import witness_by_example
from symclear.checking.slips.repairs import (
    LEFT,
    RIGHT,
    Repair,
    repair_inside_a_name,
    repair_of,
    repair_of_a_refuted_step,
)
from symclear.checking.slips.screen import Screen
from symclear.checking.slips.tacit_cases import unexcused
from symclear.notation.meaning.checker import Decision
from symclear.notation.meaning.definitions import Definition, Names, slots_of
from symclear.notation.names import name_of, variables_of_binders
from symclear.terms.term import Statement, Term, call
from symclear.terms.verdicts import Undecided, Verdict

_POSITIVE_BY_CUSTOM = ("lambda", "mu", "rho")


class Slip(NamedTuple):
    """The step `at` of a chain. `is_between` means that its right side is the odd one of three."""

    at: int
    refutation: Decision | None
    repair: Repair | None
    is_between: bool = False
    veto: Vetoed | None = None

    @property
    def blames_the_right_side(self) -> bool:
        return self.is_between or (self.repair is not None and self.repair.side == RIGHT)


class Slips:
    """Is shown the displays of a manuscript in order."""

    def __init__(self) -> None:
        self._earlier = frozenset[str]()  # the places of the definitions before the last heading
        self._subjects = frozenset[str]()
        self._misdefined: set[Term | None] = set()  # names whose latest formula is a suspect

    def heading(self, definitions: Iterable[Definition]) -> None:
        self._earlier = frozenset(definition.place for definition in definitions)

    def turn_to(self, subjects: frozenset[str], definitions: Iterable[Definition]) -> None:
        """To name another queue or another law is as good as a heading."""
        if not subjects <= self._subjects:
            self._subjects = subjects
            self._earlier |= {definition.place for definition in definitions}

    def in_chain(self, chain: Sequence[Step]) -> Iterator[Slip]:
        """One for each refuted step, and one for each suspect."""
        slip = None
        for at in range(len(chain)):
            follows_a_wrong_side = slip is not None and slip.blames_the_right_side
            try:
                slip = self._slip(chain, at, follows_a_wrong_side=follows_a_wrong_side)
            except Undecided:
                slip = None
            except Vetoed as veto:
                slip = Slip(at, None, None, veto=veto)
            if slip:
                yield slip

    def _slip(self, chain: Sequence[Step], at: int, *, follows_a_wrong_side: bool) -> Slip | None:
        step = chain[at]
        verdict, failure = step.judgement.verdict, step.judgement.failure
        if failure is None:
            return None
        before = chain[at - 1] if at and _is_linked(chain[at - 1], step) else None
        after = chain[at + 1] if at + 1 < len(chain) and _is_linked(step, chain[at + 1]) else None
        is_vouched_for = before is not None and before.judgement.verdict is Verdict.PROVED
        sides = (RIGHT,) if is_vouched_for or verdict is Verdict.DEFINITION else (RIGHT, LEFT)
        if verdict is Verdict.REFUTED:
            return Slip(at, None, repair_of_a_refuted_step(failure, sides))
        if (before and follows_a_wrong_side) or failure.statement.relation.head != "=":
            return None
        passage = failure.around.setting.passage
        if is_to_be_solved(failure) or gives_a_name(failure) or is_approximate(passage):
            return None
        used = failure.judge.checker.resolve(failure.statement, failure.around.names).used
        if any(x.left in self._misdefined for x in used):
            return None
        if _varies(failure.statement) and any(x.is_in_the_text and x.left.is_symbol for x in used):
            return None  # After λ = np, a limit in n may well hold λ fixed.
        # Before a heading, πᵢ, E[S] or L may have been another queue's; ρ is still the same.
        older = (x.left for x in used if x.place in self._earlier)
        outdated = [x for x in older if x is step.left.term or _is_a_result(x)]
        found = (_suspect(at, x, sides, after) for x in _without_and_with(outdated, failure))
        slip = next(filter(None, found), None)
        if slip and verdict is Verdict.DEFINITION:
            self._misdefined.add(step.left.term)
        return slip


def _varies(statement: Statement) -> bool:
    return any(x.head in ("lim", "limit", "derivative") for x in statement.relation.walk())


def _is_a_result(name: Term) -> bool:
    return bool(slots_of(name)) or name_of(name.head).is_operator


def _without_and_with(outdated: list[Term], failure: Failure) -> Iterator[Failure]:
    """The step with no formula for these names, and then with the one that they had."""
    around = failure.around
    yield failure._replace(
        around=replace(around, names=reduce(Names.without, outdated, around.names))
    )
    if outdated and not any(name_of(x.head).is_operator for x in outdated):  # X may be another.
        yield failure._replace(around=replace(around, may_be_outdated=True))


def _is_linked(first: Step, second: Step) -> bool:
    is_equality = first.sign == second.sign == "="
    return is_equality and first.right.term is not None and first.right.term is second.left.term


def _suspect(at: int, failure: Failure, sides: tuple[int, ...], after: Step | None) -> Slip | None:
    lawful = failure.with_laws()
    for attempt in (failure,) if lawful is failure else (lawful, failure):
        if may_be_algebra(attempt) and (screen := _screen_that_it_fails(attempt)):
            is_between = after is not None and _neighbours_agree(attempt, after)
            blamed = (RIGHT,) if is_between else sides
            repair = repair_of(screen, blamed, must_be_evidence=not is_between)
            if repair or is_between:
                witness = _witness(lawful)
                return Slip(at, witness, repair, is_between) if witness else None
    repair = repair_inside_a_name(failure, sides, lawful.around.names)
    if repair and _screen_that_it_fails(lawful) and (witness := _witness(lawful)):
        return Slip(at, witness, repair)
    return None


def _screen_that_it_fails(failure: Failure) -> Screen | None:
    """None if it fails only at such a value as n = 0, which may never have been meant."""
    screen = Screen(failure)
    return screen if screen.holds(failure.statement) is False else None


def _witness(failure: Failure) -> Decision | None:
    """A point where it fails though all that may be a condition on it holds."""
    checker = failure.judge.checker
    if (statement := unexcused(failure)) is None:
        return None
    names = failure.around.names
    letters = sorted(x.name for x in checker.resolve(statement, names).variables)
    rates = [call(">", Term(x), 0) for x in letters if name_of(x).letter in _POSITIVE_BY_CUSTOM]
    if rates and failure.judge.is_proved(statement.given(*rates), names):
        return None
    natural = statement.given(*rates, *possible_values(statement, names))
    for within in (natural, statement):
        resolved = checker.resolve(within, names)
        if (decision := failure.judge.decided(resolved)).witness:
            return decision
        if by_example := witness_by_example(resolved, failure.judge.decided):
            return by_example
    return None


def _neighbours_agree(failure: Failure, after: Step) -> bool:
    if after.right.term is None or after.judgement.verdict is Verdict.PROVED:
        return False
    if failure.around.reservation or failure.around.may_be_outdated:
        return False
    statement, names = failure.statement, failure.around.names
    first, middle = statement.relation.args
    ends = call("=", first, after.right.term)
    if not _unknowns_of(middle, names) <= _unknowns_of(ends, names):
        return False  # The q of np − np² = npq = np(1 − p) is explained somewhere.
    return failure.judge.is_proved(Statement(ends, statement.hypotheses), names)


def _unknowns_of(term: Term, names: Names) -> set[str]:
    parts = list(names.names_behind(term))
    defined = (x for x in parts if (found := names.definition_of(x)) and found.body)
    return {x.head for x in parts} - {x.head for x in defined} - variables_of_binders(term)
