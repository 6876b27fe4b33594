"""Proving a statement, case by case. Nothing here looks at a sample point."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import partial
from itertools import chain, product
from typing import TypeVar

from symclear.prover.arithmetic.factoring import split_square
from symclear.prover.arithmetic.field import Field
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.arithmetic.wholes import Integer, Order, explore
from symclear.prover.context import Fork, Setting
from symclear.prover.evaluation import Evaluation
from symclear.prover.proving.assumptions import converging, having_a_value, nonzero
from symclear.prover.proving.elimination import follows_from
from symclear.prover.proving.hypotheses import alternatives, solved
from symclear.prover.proving.narrowing import narrowing_for, sign_in_the_way
from symclear.prover.proving.ranges import covering
from symclear.prover.provisos import NO_ZERO_DENOMINATOR, Proviso, is_in_the_statements_terms
from symclear.prover.signs.certificates import Certificate
from symclear.prover.signs.consequences import SearchBudget
from symclear.prover.signs.induction import sign_by_induction
from symclear.prover.signs.rules import POSITIVE, ZERO
from symclear.terms.term import (
    BUILTINS,
    RELATIONS,
    Statement,
    Term,
    call,
    conjuncts,
    leaf,
    rational_value,
)
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import (
    Divergent,
    MayDiverge,
    TooLarge,
    Undecided,
    Undefined,
)

MAX_FORKS = 6
MAX_RANGE_CASES = 1_000
_SETTINGS_KEPT = 60
_MOST_SEARCHES_IN_VAIN = 40  # for a sign, in one attempt at a lenient proof

T = TypeVar("T")


class _NotShown(Undecided):
    """Both sides were evaluated, and the relation between them was not shown."""


class _NoCancelling(_NotShown):
    """That relation is an equation."""


class Effort(IntEnum):
    PLAIN = 0
    SEARCH = 1  # also by induction, squares and combinations of the hypotheses
    CASES = 2  # also by cases on signs, each built into the variables


@dataclass
class Proof:
    """`gap` is where it stopped, or None if it is complete."""

    effort: Effort = Effort.PLAIN
    gap: Undecided | None = None
    cases: int = 0
    provisos: dict[Proviso, None] = field(default_factory=dict)
    certificates: dict[Certificate, None] = field(default_factory=dict)
    has_a_value: bool = False  # in some case
    needs_convergence: bool = False  # The gap is a series that may diverge within the range.
    last_counts: Mapping[Variable, Integer] = field(default_factory=dict)
    searches: SearchBudget = field(default_factory=SearchBudget)


@dataclass(frozen=True)
class _Case:
    """`splits` are hypotheses that the proof has added, and `values` what variables stand for."""

    values: Mapping[Term, Term]
    hypotheses: tuple[Term, ...]
    splits: tuple[Term, ...] = ()
    meanings: tuple[tuple[Term, Term], ...] = ()  # of the variables that narrowing made up

    @property
    def conditions(self) -> tuple[Term, ...]:
        """The splits go first, since the given hypotheses may themselves need them."""
        return (*self.splits, *self.hypotheses)

    def with_values(self, more: Mapping[Term, Term]) -> _Case:
        return replace(
            self, values={x: v.replaced(more) for x, v in self.values.items()} | {**more}
        )


class ProofSearch:
    """Proves statements of one theory, and keeps what they have in common.

    A strict proof must show that each denominator is non-zero and each series converges. A lenient
    one holds wherever the formula has a value, and lists that as a proviso.
    """

    def __init__(self, theory: Theory, *, strict: bool) -> None:
        self.theory, self.strict = theory, strict
        self._settings: dict[object, Setting] = {}

    def prove(self, statement: Statement) -> Proof:
        if len(self._settings) > _SETTINGS_KEPT:
            self._settings.clear()
        proof = self._attempt(statement, self.theory.standing)
        others = [x for x in conjuncts(*statement.hypotheses) if x not in self.theory.standing]
        may_help = any(x.head in ("<", "<=", ">", ">=") and not _counters(x, {}) for x in others)
        if may_help and proof.gap and not isinstance(proof.gap, _NoCancelling):
            second = self._attempt(statement, conjuncts(*statement.hypotheses))
            return proof if second.gap else second
        return proof

    def prove_thoroughly(self, statement: Statement, *, by_cases: bool = True) -> Proof:
        """With the costly rules, for a statement that `prove` has left open."""
        proof = self._attempt(statement, self.theory.standing, Effort.SEARCH)
        if proof.gap and by_cases:
            return self._attempt(statement, self.theory.standing, Effort.CASES)
        return proof

    def _attempt(
        self, statement: Statement, built_in: Container[Term], effort: Effort = Effort.PLAIN
    ) -> Proof:
        """With those of its inequalities that are in `built_in` built into the variables."""
        for setting in self._settings.values():
            setting.field.work = 0
        most_in_vain = math.inf if self.strict else _MOST_SEARCHES_IN_VAIN
        proof = Proof(effort, searches=SearchBudget(most_in_vain))
        try:
            for wide in self._cases(statement):
                chosen = [x for x in wide.hypotheses if x in built_in]
                for case in self._narrowed(self._with_equations_solved(wide), chosen):
                    self._prove_with_splits(statement, case, proof)
        except Undecided as undecided:
            proof.gap = undecided.with_traceback(None)  # A proof is kept; its workings need not be.
        proof.searches = SearchBudget()
        return proof

    def _narrowed(self, case: _Case, inequalities: list[Term]) -> Iterator[_Case]:
        if not inequalities:
            yield case
            return
        first, *rest = inequalities
        if (found := self._asked(narrowing_for, first, case)) is None:
            yield from self._narrowed(case, rest)
            return
        case = replace(case, meanings=(*case.meanings, (found.slack, found.meaning)))
        for value in found.values:
            yield from self._narrowed(case.with_values({found.variable: value}), rest)

    def _asked(
        self, question: Callable[[Term, Evaluation], T | None], condition: Term, case: _Case
    ) -> T | None:
        """About a condition, before the whole numbers are split; so not if it has any."""
        values = (case.values.get(leaf(x), leaf(x)) for x in condition.free)
        if any(x.is_integer for value in values for x in value.free):
            return None
        evaluation = Evaluation(self._setting(case.values), Order(), case.values.get)
        try:
            return question(condition, evaluation)
        except (Undefined, Fork):
            return None

    def _cases(self, statement: Statement) -> Iterator[_Case]:
        """Each alternative of the hypotheses, with each range as its inside and its ends."""
        for hypotheses in alternatives(call("and", *statement.hypotheses)):
            fixed = self._with_equations_solved(_Case({}, hypotheses)).values
            options = {
                leaf(variable): values
                for variable in sorted(statement.whole.free)
                if leaf(variable) not in fixed and (values := covering(variable, hypotheses))
            }
            if math.prod(map(len, options.values())) > MAX_RANGE_CASES:
                raise TooLarge(f"the ranges fall into more than {MAX_RANGE_CASES:,} cases")
            for choice in product(*options.values()):
                chosen = dict(zip(options, choice, strict=True))
                yield _Case(fixed, hypotheses).with_values(chosen)

    def _prove_with_splits(self, statement: Statement, case: _Case, proof: Proof) -> None:
        cases = [self._with_equations_solved(case)]
        if proof.effort is Effort.CASES:
            cases = [*self._narrowed(cases[0], [*case.conditions])]
        for narrow in cases:
            self._prove_or_split(statement, narrow, proof)

    def _prove_or_split(self, statement: Statement, case: _Case, proof: Proof) -> None:
        try:
            self._prove_case(statement, case, proof)
            return
        except Fork as fork:
            options = fork.args
        except _NotShown:
            if proof.effort < Effort.CASES or not (options := self._by_sign(statement, case)):
                raise
        if len(case.splits) == MAX_FORKS:
            raise Undecided("it depends on too many unknown signs")
        for option in options:
            self._prove_with_splits(statement, replace(case, splits=(*case.splits, option)), proof)

    def _by_sign(self, statement: Statement, case: _Case) -> tuple[Term, ...]:
        """Cases on a sign that keeps a hypothesis from being built in, or on a real variable's."""
        for condition in case.hypotheses:
            x = self._asked(sign_in_the_way, condition, case)
            if x and not any(x in split.args for split in case.splits):
                return call(">=", x, 0), call("<=", x, 0)
        for variable in sorted(statement.whole.replaced(case.values).free):
            options = tuple(call(relation, leaf(variable), 0) for relation in (">", "<", "="))
            is_real = variable.kind is Kind.REAL and variable.scope is Scope.FREE
            if is_real and not set(options) & set(case.splits):
                return options
        return ()

    def _with_equations_solved(self, case: _Case) -> _Case:
        """Except where solving divides by what may be zero, which would lose solutions."""
        for equation in case.conditions:
            values = solved(self.theory, [equation], case.values)
            if values != case.values and self._always_have_values(values, case):
                case = replace(case, values=values)
        return case

    def _always_have_values(self, values: Mapping[Term, Term], case: _Case) -> bool:
        def is_safe(order: Order, counts: Mapping[Variable, Integer]) -> bool:
            evaluation = Evaluation(self._setting(case.values), order, counts=counts)
            for value in values.values():
                evaluation.value(value)
            return evaluation.is_unconditional

        try:
            counters = _counters(call("and", *values.values()), {})
            return all(safe for _, safe in explore(counters, is_safe))
        except (Undefined, Undecided, Fork):
            return False

    def _prove_case(self, statement: Statement, case: _Case, proof: Proof) -> None:
        setting = self._setting(case.values)

        def labelled(certificate: Certificate) -> Certificate:
            if certificate.variables or setting.field.variables == self.theory.generators:
                return certificate
            return replace(certificate, variables=tuple(map(leaf, setting.field.variables)))

        def run(order: Order, counts: Mapping[Variable, Integer]) -> None:
            proof.last_counts = counts
            evaluation = Evaluation(setting, order, case.values.get, counts)
            if proof.effort > Effort.PLAIN:
                signs = evaluation.signs
                signs.by_induction = partial(sign_by_induction, signs)
                signs.by_search = partial(proof.searches.sign, signs)
            try:
                if not _assume(evaluation, case.conditions):
                    return
                if not _is_shown(evaluation, statement.relation, self.theory.identities(statement)):
                    if statement.relation.head == "=":
                        raise _NoCancelling("its sides do not cancel")
                    raise _NotShown("no certificate was found")
                proof.has_a_value = True
            except Undefined as undefined:
                proof.needs_convergence = isinstance(undefined, Divergent)
                if self.strict:
                    raise Undecided(str(undefined)) from None
                evaluation.provisos[having_a_value(undefined, statement)] = None
            self._note_provisos(evaluation, statement, case, proof)
            proof.certificates |= dict.fromkeys(map(labelled, evaluation.signs.used))

        proof.cases += sum(1 for _ in explore(_counters(statement.whole, case.values), run))

    def _note_provisos(
        self, evaluation: Evaluation, statement: Statement, case: _Case, proof: Proof
    ) -> None:
        for divisor in evaluation.hidden_divisors:
            evaluation.provisos |= dict.fromkeys(
                map(nonzero, self._factors_as_stated(divisor, case))
            )
        for ratio in evaluation.ratios:
            if self.strict or not (condition := converging(evaluation, ratio, statement)):
                proof.needs_convergence = True
                raise MayDiverge
            evaluation.provisos[condition] = None
        if self.strict and evaluation.provisos:
            first = next(iter(evaluation.provisos))
            sentence = first if isinstance(first, str) else NO_ZERO_DENOMINATOR
            raise Undecided(f"it is not shown that {sentence}")
        proof.provisos |= evaluation.provisos

    def _factors_as_stated(self, divisor: Term, case: _Case) -> list[Term]:
        """In the variables of the statement, where narrowing is all that has changed them."""
        for slack, meaning in reversed(case.meanings):
            divisor = divisor.replaced({slack: meaning})
        if not case.meanings or not is_in_the_statements_terms(divisor):
            return [divisor]
        evaluation = Evaluation(self._setting({}), Order())
        factors = evaluation.signs.factors_that_may_vanish(evaluation.value(divisor))
        return [as_term(factor, evaluation.opaque) for factor in factors]

    def _setting(self, values: Mapping[Term, Term]) -> Setting:
        """The field in which the parameters have these values, with the radicand's root in it."""
        theory = self.theory
        made_up = {x for value in values.values() for x in value.free if x.kind is Kind.POSITIVE}
        extra = made_up.difference(theory.generators, theory.positives)
        generators = (*theory.generators, *sorted(extra))
        moved = frozenset(item for item in values.items() if item[0].variable in theory.parameters)
        unmoved = (x for x in theory.positives if leaf(x) not in values)
        fixed = frozenset((*theory.parameters, *unmoved))
        key = generators, moved, fixed
        if key not in self._settings:
            setting = self._settings[key] = Setting(
                Field(generators), fixed, theory.functions, is_point=False
            )
            if theory.radicand:
                _adjoin_root(setting, Evaluation(setting, Order(), values.get), theory.radicand)
        return self._settings[key]


def _counters(term: Term, values: Mapping[Term, Term]) -> list[Variable]:
    return sorted(x for x in call("and", term, *values.values()).free if x.kind is Kind.WHOLE)


def _assume(evaluation: Evaluation, conditions: tuple[Term, ...]) -> bool:
    """Note the signs that the conditions give. False if the case is thereby empty."""
    for condition in conditions:
        if condition.head not in RELATIONS:
            continue
        difference = evaluation.difference(condition)
        truth = evaluation.truth_of(difference, condition.head)
        if truth is False:
            return False
        if truth is None:
            evaluation.signs.facts.append((difference, frozenset(RELATIONS[condition.head])))
    return True


def _is_shown(evaluation: Evaluation, relation: Term, identities: list[Term]) -> bool:
    """Whether a relation is shown to hold throughout the case, with these equations to help."""
    (left, right), signs, opaque = relation.args, evaluation.signs, evaluation.opaque
    if relation.head == "=" and left.head == right.head == "sgn":
        x, y = evaluation.value(left.args[0]), evaluation.value(right.args[0])
        if signs.of_ratio(x, y) == POSITIVE:
            return True
    difference = evaluation.difference(relation)
    if relation.head != "=" or evaluation.as_whole(difference) is not None:
        truth = evaluation.truth_of(difference, relation.head)
        if truth is None and (opaque.signs or signs.by_search):
            return evaluation.sign(left - right) <= RELATIONS[relation.head]
        return bool(truth)
    # A difference that is not zero outright is left to a witness, unless an equation is known.
    zeros = [x for x, possible in signs.facts if possible == ZERO]
    if opaque.atoms.keys() - opaque.roots.keys():
        known = chain(zeros, map(evaluation.difference, identities))
        if follows_from(signs, difference, known):
            return True
    may_vanish = bool(signs.by_search) or any(0 in possible for _, possible in signs.facts)
    return may_vanish and bool(evaluation.truth_of(difference, "="))


def may_need_signs(statement: Statement, proof: Proof) -> bool:
    """Whether the costly rules could close the gap. No sign makes two plain formulas cancel."""
    if proof.gap is None or isinstance(proof.gap, TooLarge):
        return False
    relation = statement.relation
    return relation.head != "=" or proof.needs_convergence or _has_signs(relation)


def _has_signs(term: Term) -> bool:
    """In what the author wrote: the square root in a model's formulas is the field's own."""
    pending, seen = [term], set[Term]()
    while pending:
        part = pending.pop()
        if part.head in BUILTINS or part.head == "cases":
            return True
        if part.head == "^" and (k := rational_value(part.args[1])) and k.denominator == 2:
            return True
        if part.head != "known" and part not in seen:
            seen.add(part)
            pending += part.args
    return False


def _adjoin_root(setting: Setting, evaluation: Evaluation, radicand: Term) -> None:
    try:
        element = evaluation.value(radicand).as_element()
    except (Undefined, Fork):
        return
    if element:
        _, inside = split_square(element)
        found = setting.positivity.certify_polynomial(inside)
        is_certified = found and found.sign > 0 and found.certificate.is_strict
        if not inside.is_one() and (is_certified or evaluation.sign(radicand) == POSITIVE):
            setting.field.radicand = inside
