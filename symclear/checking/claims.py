"""The one statement that passes from reading to judging."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from symclear.notation.meaning.checker import Checker, Decision, Resolved
from symclear.notation.meaning.classifier import Role, role_of_step
from symclear.notation.meaning.definitions import Names
from symclear.terms.term import Statement, Term, call
from symclear.terms.verdicts import Undecided, Verdict

INEQUALITIES = "<", "<=", ">", ">="

_TRUE = call("=", 0, 0)


class Sort(Enum):
    """What a letter stands for, other than a number. Resolving tells whole numbers from reals."""

    MATRIX = "a matrix"
    VECTOR = "a vector"
    OPERATOR = "an operator"
    SET = "a set"
    COMPLEX = "complex"
    RANDOM = "random"
    BLOCK = "perhaps a matrix"


class Origin(Enum):
    """Where a hypothesis comes from. A proof and a witness both take the first four as given."""

    ROW = auto()
    INSTRUCTION = auto()
    SENTENCE = auto()
    SECTION = auto()  # the range of a threshold, or that a counter may be negative or real
    BESIDE = auto()  # in its row, and perhaps a condition on it: a witness must meet it
    PARAGRAPH = auto()  # perhaps the case in hand: a step that holds in it raises no alarm


class Hypothesis(NamedTuple):
    condition: Term
    origin: Origin


class Vetoed(Exception):
    """The second evaluator contradicts the prover. Nothing more is tried on the step."""


@dataclass(frozen=True)
class Claim:
    """One relation of a row, with all that the manuscript says of it.

    `role_in_row` is the part that it plays by the shape of its row. It `is_chained` if it shares a
    side with another relation, and `is_hedged` if the words before it stop short of asserting it.
    """

    checker: Checker
    names: Names
    relation: Term
    hypotheses: tuple[Hypothesis, ...] = ()
    sorts: Mapping[str, Sort] = field(default_factory=dict)
    role_in_row: Role = Role.CLAIM
    is_chained: bool = False
    is_hedged: bool = False

    def conditions(self, *origins: Origin) -> list[Term]:
        return list(dict.fromkeys(x.condition for x in self.hypotheses if x.origin in origins))

    @cached_property
    def statement(self) -> Statement:
        given = self.conditions(Origin.ROW, Origin.INSTRUCTION, Origin.SENTENCE, Origin.SECTION)
        return Statement(self.relation, tuple(given))

    @cached_property
    def resolved(self) -> Resolved:
        """With every definition written out."""
        return self.checker.resolve(self.statement, self.names)

    @cached_property
    def variables(self) -> set[str]:
        return {x.name for x in self.resolved.variables}

    @cached_property
    def own_names(self) -> list[str]:
        """Those that neither the model nor a firm definition explains. They refute nothing."""
        loose = (x.left.head for x in self.resolved.used if not self.names.is_firm(x))
        return [*self.resolved.own, *loose]

    @cached_property
    def role(self) -> Role:
        variables = None if self.own_names else self.variables
        role = role_of_step(self.relation, self.names, variables, is_chained=self.is_chained)
        return self.role_in_row if role is Role.CLAIM else role

    def about(self, relation: Term) -> Claim:
        return replace(self, relation=relation)

    def given(self, conditions: Iterable[Term], origin: Origin = Origin.ROW) -> Claim:
        more = tuple(Hypothesis(x, origin) for x in conditions)
        return replace(self, hypotheses=(*self.hypotheses, *more)) if more else self

    def alone(self, condition: Term) -> Claim:
        """A true relation under this condition only, to learn what the condition is about."""
        return Claim(self.checker, self.names, _TRUE).given([condition])

    def decide(self, resolved: Resolved | None = None, *, or_refute: bool = True) -> Decision:
        """All that is reported comes from here, so the second evaluator has seen it."""
        decision = self.checker.decide(resolved or self.resolved, or_refute=or_refute)
        if decision.is_vetoed:
            raise Vetoed(decision.outcome.reason)
        return decision

    def is_proved(self, *, crosscheck: bool = True) -> bool:
        """For a question on the side, where a veto is just a no."""
        try:
            decision = self.checker.decide(self.resolved, or_refute=False, crosscheck=crosscheck)
        except Undecided:
            return False
        return decision.verdict is Verdict.PROVED

    def with_prose(self, offered: Iterable[Hypothesis]) -> Claim:
        """A range in the prose is given if it is about these variables, and can hold with the rest.

        The nearest come first. Whatever is not given may still be the case in hand.
        """
        claim, cases = self, []
        for condition, origin in offered:
            if origin is not Origin.PARAGRAPH and self.is_restricted_by(condition, origin):
                # The n ≥ 1 that p(n − 1) implies is meant beside a range in the prose too.
                narrower = claim.given(self.resolved.implied).given([condition], origin)
                if narrower.about(_TRUE).is_proved(crosscheck=False):
                    claim = narrower
                    continue
            if origin is not Origin.SECTION:
                cases.append(condition)
        return claim.given(cases, Origin.PARAGRAPH)

    def is_restricted_by(self, condition: Term, origin: Origin = Origin.PARAGRAPH) -> bool:
        """Whether that is a range of its variables, and of no others."""
        if condition.head == "=" or condition is self.relation or self.names.is_derived(condition):
            return False
        try:
            about, allowed = self.alone(condition).variables, self.variables
        except Undecided:
            return False
        if origin is Origin.SECTION:
            counters = (x.name for x in self.resolved.wholes if len(condition.args) == 1)
            allowed = allowed & {*self.names.lexicon.thresholds, *counters}
        return bool(about) and about <= allowed
