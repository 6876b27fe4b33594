"""One reading of one row: the verdict on each of its steps, and the names that it defines."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from symclear.checking.approximations import judge_approximation
from symclear.checking.claims import Claim, Hypothesis, Origin
from symclear.checking.judge import judge
from symclear.checking.judgements import (
    JudgedStep,
    Judgement,
    all_of,
    in_one_line,
    skipped,
    stopped_by,
)
from symclear.checking.special_cases import apart_from, exceptions_to
from symclear.notation.meaning.classifier import Assertion, Role, can_define
from symclear.notation.meaning.definitions import Definition, Names, Source, slots_of
from symclear.notation.meaning.statements import in_each_branch, with_each_sign
from symclear.notation.names import INDEX_LETTERS, free_letters, free_names, letters_in
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.rows import Side, link
from symclear.notation.reading.vocabulary import APPROXIMATELY, DEFINES_RIGHT, DEFINING, EQUALS
from symclear.terms.term import Statement, Term, call, conjuncts
from symclear.terms.verdicts import Verdict

_UNSURE = "it may be a definition, a condition or an equation to solve"


@dataclass
class RowJudge:
    """`template` is what all its claims share. Its names change as the row defines them.

    `offered` are the hypotheses that the prose and the other rows offer, and `range_of` gives where
    a definition with some slots holds. `recent` are the places of the last few displays' rows.
    `anchor` is the first side of the chain that the row continues, if a step since was refuted.
    `lower` weighs the doubts on a refutation.
    """

    template: Claim
    offered: list[Hypothesis]
    range_of: Callable[[set[str]], list[Term] | None]
    lower: Callable[[Judgement], Judgement]
    text: str
    place: str
    recent: frozenset[str]
    continues: bool = False
    anchor: Term | None = None
    is_supposed: bool = False
    defined: list[Term] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.names: Names = self.template.names

    def steps(self, assertions: list[Assertion]) -> list[JudgedStep]:
        """In the order of the text. A "where K = …" is taken before the formula it serves."""
        first, *others = assertions
        explaining = [x for x in others if x.role is Role.DEFINITION and _serves(x, first)]
        order = [*explaining, *(x for x in assertions if x not in explaining)]
        wanted = (x for x in order if x is first or not x.formula.is_in_a_named_set)
        steps = [step for x in wanted for step in self._steps_of(x, is_first=x is first)]
        return sorted(steps, key=lambda step: step.left.start)

    def definition_made(self, name: Term) -> Definition | None:
        """That of p₀ itself, though the row may go on to define pₙ."""
        own = (x for x in self.names.definitions_of(name.head, len(name.args)) if x.left is name)
        return next(own, None) or self.names.definition_of(name)

    def _steps_of(self, assertion: Assertion, *, is_first: bool) -> list[JudgedStep]:
        formula, steps = assertion.formula, list[JudgedStep]()
        if not formula.relations:
            side = formula.sides[0] if formula.sides else Side(None)
            why = side.problem or "it is an expression, not an equation or an inequality"
            return [JudgedStep(side, "", side, skipped(why))]
        goes_on = self.continues and is_first
        shared = replace(
            self.template.given(assertion.given).given(assertion.perhaps_given, Origin.BESIDE),
            role_in_row=assertion.reservation or self.template.role_in_row,
            is_chained=len(formula.relations) > 1 or goes_on,
        )
        anchor = self.anchor if is_first else None
        for sign, (left, right) in zip(formula.relations, pairwise(formula.sides), strict=True):
            opens = not steps and not goes_on
            try:
                judgement = self._step(left, sign, right, assertion, shared, opens=opens)
                if anchor and judgement.verdict is not Verdict.PROVED:
                    judgement = self._against(anchor, sign, right, shared) or judgement
            except Exception as error:
                judgement = stopped_by(error)
            if sign == "=" and judgement.verdict in (Verdict.SKIPPED, Verdict.UNKNOWN):
                self._note_dependence(left.term, right.term, judgement, opens=opens)
            if sign != "=" or judgement.verdict is not Verdict.REFUTED:
                anchor = None
            elif anchor is None:
                anchor = left.term
            steps.append(JudgedStep(left, sign, right, judgement))
        if is_first:
            self.anchor = anchor
        return steps

    def _against(self, anchor: Term, sign: str, right: Side, shared: Claim) -> Judgement | None:
        """After a slip, a side is held against the last good one: so each is blamed only once."""
        judgement = self._judged(link(sign, anchor, right.read()), shared)
        if judgement.verdict is Verdict.PROVED:
            note = f"from {plain(anchor)}, passing over the refuted step"
            return judgement._replace(reason=in_one_line((note, judgement.reason)))
        return judgement if judgement.verdict is Verdict.REFUTED else None

    def _judged(self, relation: Term, shared: Claim) -> Judgement:
        """It makes a claim for each sign of a ±, and for each branch of its cases."""
        shared = replace(shared, names=self.names)
        parts = (x for y in with_each_sign(relation) for x in in_each_branch(Statement(y)))
        claims = (shared.about(x.relation).given(x.hypotheses) for x in parts)
        return all_of([judge(x.with_prose(self.offered)) for x in claims])

    def _step(
        self,
        left: Side,
        sign: str,
        right: Side,
        assertion: Assertion,
        shared: Claim,
        *,
        opens: bool,
    ) -> Judgement:
        def can_name(side: Side, body: Side) -> bool:
            return bool(side.term and can_define(side.term, body.term or DOTS, self.names))

        if sign in DEFINING:
            shared = replace(shared, role_in_row=Role.DEFINITION)
        if opens and sign in EQUALS - {DEFINES_RIGHT} and can_name(left, right):
            return self._naming(left.read(), sign, right, assertion, shared)
        if sign in DEFINING and can_name(right, left):
            return self._naming(right.read(), sign, left, assertion, shared)
        if sign in APPROXIMATELY:
            relation = link("=", left.read(), right.read())
            return judge_approximation(relation, lambda x: self.lower(self._judged(x, shared)))
        relation = link(sign, left.read(), right.read())
        judgement = self._judged(relation, shared)
        if sign in DEFINING and judgement.verdict is not Verdict.PROVED:
            for name, _ in (x.args for x in with_each_sign(relation)):
                if can_define(name, DOTS, self.names) and not self.names.lexicon.is_variable(
                    name.head
                ):
                    self._define(name, None, right, ())
        return judgement

    def _naming(
        self, name: Term, sign: str, right: Side, assertion: Assertion, shared: Claim
    ) -> Judgement:
        """name = …: a claim if the name has a meaning that it agrees with, or that must stand."""
        names, old = self.names, self.names.definition_of(name)
        reservation = assertion.reservation or (self.template.role_in_row is Role.IN_UNREAD_CHAIN)
        why = assertion.reservation.value if assertion.reservation else _UNSURE
        judgement = skipped(right.problem or why)
        if right.term and (names.is_given(name) or (old and old.body)):
            judgement = self._judged(link(sign, name, right.term), shared)
            if judgement.verdict in (Verdict.PROVED, Verdict.DEFINITION):
                # A new section's formula for qₖ is its own, though the old one happens to imply it.
                if (
                    old
                    and old.is_earlier
                    and any(old.parameters)
                    and self._is_general(name, right.term)
                ):
                    self._define(name, right.term, right, assertion.given)
                return judgement
        if names.is_given(name):
            if sign not in DEFINING or (name.is_symbol and names.lexicon.is_variable(name.head)):
                return judgement
        elif old and old.body and any(old.parameters) and not self._is_general(name, right.term):
            if judgement.failure and judgement.verdict is not Verdict.REFUTED:
                self._note_exception(name, old)
            return judgement  # f(0) = 1 is a claim about the f that is defined.
        if (
            right.term is None
            or assertion.role is Role.HYPOTHESIS
            or reservation
            or self.is_supposed
        ):
            self._define(name, None, right, ())  # Whatever it now means, it is not what it was.
            return judgement
        self._define(name, right.term, right, assertion.given)
        replaced = f", in place of that at {old.place}" if old and old.body else ""
        # A new formula that is one edit from the old one may be a slip. A new number is just new.
        is_said_again = old and old.left is name and sign not in DEFINING
        failure = judgement.failure if is_said_again and right.term.symbols() else None
        return Judgement(
            Verdict.DEFINITION, f"of {plain_name(name.head)}{replaced}", failure=failure
        )

    def _is_general(self, name: Term, body: Term | None) -> bool:
        """Whether name = body would speak of every argument."""
        old = self.names.definition_of(name)
        fresh = set(slots_of(name)) - set(slots_of(old.left) if old else ())
        if any(self.names.is_number(slot.head) and slot.head != "n" for slot in fresh):
            return False  # After g(x) = …, g(μ₁) is its value at μ₁.
        defined = self.names.with_definition(name, body, self.place, Source.DISPLAY)
        definition = defined.definition_of(name)
        return definition is not None and all(definition.parameters)

    def _define(self, name: Term, body: Term | None, right: Side, given: tuple[Term, ...]) -> None:
        limits = self.range_of(free_names(name) - {name.head}) if body else []
        if limits is None:
            body, limits = None, []
        # A condition on the name itself, as in "for K > 0", cannot say where it is defined.
        limits = [x for x in limits if name not in x.walk()]
        bare = Claim(self.template.checker, self.names, name)
        conditions = [x for x in conjuncts(*given, *limits) if not _always_holds(bare.about(x))]
        if body:
            known = self.names.definitions_of(name.head, len(name.args))
            specials = [x for x in known if x.place in self.recent]
            conditions += list(exceptions_to(name, body, specials, bare.given(conditions)))
        letters, conditions = letters_in(self.text[right.start :]), list(dict.fromkeys(conditions))
        self.names = self.names.with_definition(
            name, body, self.place, Source.DISPLAY, tuple(conditions), letters
        )
        self.defined.append(name)

    def _note_dependence(
        self, left: Term | None, right: Term | None, judgement: Judgement, *, opens: bool
    ) -> None:
        """λ/μ = ρ ties ρ to λ and μ. L = K = 2a ends what K was, and λ/(2μ) = ρ what ρ was."""
        for name, other in ((left, right), (right, left)):
            if not (name and other and name.is_symbol) or name in self.defined:
                continue
            if self.names.is_given(name) or not can_define(name, other, self.names):
                continue
            old, letters = self.names.definition_of(name), free_letters(other)
            if old is None:
                is_tied = not other.is_named
            elif name is left:
                is_tied = not opens
            else:
                is_tied = (
                    bool(opens and judgement.failure and old.letters & letters)
                    and not other.is_named
                )
            if is_tied:
                self._tie(name, letters)

    def _note_exception(self, special: Term, general: Definition) -> None:
        """f(0) = 5 does not follow from f(n) = 2ⁿ, so it may be an exception, or another f."""
        elsewhere = apart_from(special, general.left)
        if elsewhere is None or not (general.is_earlier or general.place in self.recent):
            return
        if general.is_earlier or not elsewhere.symbols() <= INDEX_LETTERS:
            self._tie(special, general.letters)
        else:  # A sum over n would reach it.
            conditions = (*general.conditions, elsewhere)
            self.names = self.names.with_definition(
                general.left, general.body, general.place, general.source, conditions
            )
            self.defined.append(general.left)

    def _tie(self, name: Term, letters: frozenset[str]) -> None:
        self.names = self.names.with_dependence(name, letters, self.place)
        self.defined.append(name)


def _serves(definition: Assertion, formula: Assertion) -> bool:
    name = definition.formula.sides[0].read().head
    sides = (side.term for side in formula.formula.sides if side.term)
    is_same = formula.formula.sides[0].term is definition.formula.sides[0].term
    return not is_same and any(part.head == name for side in sides for part in side.walk())


def _always_holds(condition: Claim) -> bool:
    relation = condition.relation
    if relation.head in ("real", "integer"):
        return relation.head == "real"
    if relation.head == "or":
        subject = relation.args[0].args[0]
        return set(relation.args) == {call("=", subject, e) for e in condition.names.lexicon.phases}
    return condition.is_proved()
