"""One reading of one row: the verdict on each of its steps, and the names that it defines."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from symclear.checking.approximations import judge_approximation
from symclear.checking.judge import Circumstances, Judge, Judgement, Vetoed, skipped, two_readings
from symclear.checking.special_cases import apart_from, exceptions_to
from symclear.notation.meaning.classifier import Assertion, Role, can_define
from symclear.notation.meaning.definitions import MATRIX, Definition, Names, Source, slots_of
from symclear.notation.meaning.statements import in_each_branch, with_each_sign
from symclear.notation.names import INDEX_LETTERS, free_letters, free_names, letters_in
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.rows import Formula, Side, link
from symclear.notation.reading.vocabulary import (
    APPROXIMATELY,
    DEFINES_RIGHT,
    DEFINING,
    EQUALS,
    TENDS_TO,
)
from symclear.terms.term import Statement, Term, call, conjuncts, rational_value
from symclear.terms.verdicts import Undecided, Verdict

WORST_FIRST = Verdict.REFUTED, Verdict.UNKNOWN, Verdict.SKIPPED, Verdict.DEFINITION, Verdict.PROVED
_UNSURE = "it may be a definition, a condition or an equation to solve"


class Step(NamedTuple):
    """left `sign` right, with where each side stands in the row's text."""

    left: Side
    sign: str
    right: Side
    judgement: Judgement


def worst_of(steps: list[Step]) -> Step:
    def rank(step: Step) -> tuple[int, int]:
        return WORST_FIRST.index(step.judgement.verdict), -len(step.judgement.reason or "")

    return min(steps, key=rank)


@dataclass
class RowJudge:
    """`names` changes as the row defines them. `stated` are conditions from outside the row.

    `anchor` is the first side of the chain that the row continues, if a step since was refuted.
    `excuse` says why it is not to be refuted, though it may define.
    """

    judge: Judge
    around: Circumstances
    names: Names
    text: str
    place: str
    stated: tuple[Term, ...] = ()
    continues: bool = False
    anchor: Term | None = None
    is_naming: bool = False
    has_matrix: bool = False
    excuse: str | None = None
    defined: list[Term] = field(default_factory=list)

    def steps(self, assertions: list[Assertion]) -> list[Step]:
        """In the order of the text. A "where K = …" is taken before the formula it serves."""
        first, *others = assertions
        explaining = [x for x in others if x.role is Role.DEFINITION and self._serves(x, first)]
        order = [*explaining, *(x for x in assertions if x not in explaining)]
        steps = [step for x in order for step in self._steps_of(x, assertions)]
        return sorted(steps, key=lambda step: step.left.start)

    def definition_made(self, name: Term) -> Definition | None:
        """That of p₀ itself, though the row may go on to define pₙ."""
        own = (x for x in self.names.definitions_of(name.head, len(name.args)) if x.left is name)
        return next(own, None) or self.names.definition_of(name)

    def _serves(self, definition: Assertion, formula: Assertion) -> bool:
        name = definition.formula.sides[0].read().head
        sides = (side.term for side in formula.formula.sides if side.term)
        is_same = formula.formula.sides[0].term is definition.formula.sides[0].term
        return not is_same and any(part.head == name for side in sides for part in side.walk())

    def _steps_of(self, assertion: Assertion, row: list[Assertion]) -> list[Step]:
        formula, steps = assertion.formula, list[Step]()
        if not formula.relations:
            side = formula.sides[0] if formula.sides else Side(None)
            why = side.problem or "it is an expression, not an equation or an inequality"
            return [Step(side, "", side, skipped(why))]
        is_first = assertion is row[0]
        around = replace(
            self.around,
            doubts=(*self.around.doubts, *assertion.doubts, *self._values_beside(assertion, row)),
            reservation=_reservation(assertion, row) or self.around.reservation,
            is_chained=len(formula.relations) > 1 or (self.continues and is_first),
        )
        anchor = self.anchor if is_first else None
        for sign, (left, right) in zip(formula.relations, pairwise(formula.sides), strict=True):
            opens = not steps and not (self.continues and is_first)
            try:
                judgement = self._step(left, sign, right, assertion, around, opens=opens)
                if anchor and judgement.verdict is not Verdict.PROVED:
                    judgement = self._against(anchor, sign, right, assertion, around) or judgement
            except (Unreadable, Undecided) as error:
                judgement = skipped(error)
            except Vetoed as veto:
                judgement = veto.judgement
            if sign == "=" and judgement.verdict in (Verdict.SKIPPED, Verdict.UNKNOWN):
                self._note_dependence(left.term, right.term, opens=opens)
                if opens and judgement.failure:
                    self._note_new_meaning(right.read(), left.read())
            if sign != "=" or judgement.verdict is not Verdict.REFUTED:
                anchor = None
            elif anchor is None:
                anchor = left.term
            steps.append(Step(left, sign, right, judgement))
        if is_first:
            self.anchor = anchor
        return steps

    def _values_beside(self, assertion: Assertion, row: list[Assertion]) -> list[Term]:
        """What definitions beside a claim say of other letters, as ρ = λ/μ = 1/2 does."""
        if assertion.role is Role.DEFINITION:
            return []
        found = []
        used = {x.head for side in assertion.formula.sides if side.term for x in side.term.walk()}
        for formula in (x.formula for x in row if x.role is Role.DEFINITION):
            name, *values = (side.read() for side in formula.sides)
            old = self.around.names.definition_of(name)
            if old and old.body and name.is_symbol and not old.is_constant:
                found.append(call("=", old.body, values[0]))
            elif name.head not in used and rational_value(values[0]) is not None:
                found.append(call("=", name, values[0]))  # Nothing says what it stands for.
            found += formula.links()[1:]
        return [x for x in found if not self.judge.is_proved(Statement(x), self.around.names)]

    def _against(
        self, anchor: Term, sign: str, right: Side, assertion: Assertion, around: Circumstances
    ) -> Judgement | None:
        """After a slip, a side is held against the last good one: so each is blamed only once."""
        judgement = self._judged(link(sign, anchor, right.read()), assertion, around)
        if judgement.verdict is Verdict.PROVED:
            note = f"from {plain(anchor)}, passing over the refuted step"
            return judgement._replace(reason="; ".join(filter(None, (note, judgement.reason))))
        return judgement if judgement.verdict is Verdict.REFUTED else None

    def _judged(self, relation: Term, assertion: Assertion, around: Circumstances) -> Judgement:
        around = replace(around, names=self.names, reservation=around.reservation or self.excuse)
        hypotheses = tuple(dict.fromkeys((*assertion.given, *self.stated)))
        statements = (Statement(x, hypotheses) for x in with_each_sign(relation))
        found = [self.judge.judge(x, around) for y in statements for x in in_each_branch(y)]
        worst = min(found, key=lambda judgement: WORST_FIRST.index(judgement.verdict))
        if worst.verdict is not Verdict.PROVED:
            return worst
        notes = (note for x in found for note in (x.reason or "").split("; ") if note)
        reason = "; ".join(dict.fromkeys(notes)) or None
        return worst._replace(reason=reason, crosschecked=all(x.crosschecked for x in found))

    def _step(
        self,
        left: Side,
        sign: str,
        right: Side,
        assertion: Assertion,
        around: Circumstances,
        *,
        opens: bool,
    ) -> Judgement:
        def can_name(side: Side, body: Side) -> bool:
            return bool(side.term and can_define(side.term, body.term or DOTS, self.names))

        if opens and sign in EQUALS - {DEFINES_RIGHT} and can_name(left, right):
            return self._naming(left.read(), sign, right, assertion, around)
        if sign in DEFINING and can_name(right, left):
            return self._naming(right.read(), sign, left, assertion, around)
        if sign in APPROXIMATELY:
            relation = link("=", left.read(), right.read())
            return judge_approximation(relation, lambda x: self._judged(x, assertion, around))
        relation = link(sign, left.read(), right.read())
        if sign not in DEFINING:
            return self._judged(relation, assertion, around)
        judgement = self._judged(relation, assertion, _as_defined(around))
        for name, _ in (x.args for x in with_each_sign(relation)):
            is_new = judgement.verdict is not Verdict.PROVED and can_define(name, DOTS, self.names)
            if is_new and not self.names.lexicon.is_variable(name.head):
                self._define(name, None, right, ())
        return judgement

    def _note_dependence(self, left: Term | None, right: Term | None, *, opens: bool) -> None:
        """λ/μ = ρ ties ρ to λ and μ, and L = K = 2a ends what K was."""
        names = self.names
        for name, other in ((left, right), (right, left)):
            if not (name and other and name.is_symbol) or name in self.defined:
                continue
            if names.is_given(name) or not can_define(name, other, names):
                continue
            is_known = names.definition_of(name) is not None
            is_subject = name is left and not opens and not self.around.reservation
            if (is_subject and is_known) or not (is_known or other.is_named):
                self.names = self.names.with_dependence(name, free_letters(other), self.place)
                self.defined.append(name)

    def _note_new_meaning(self, name: Term, value: Term) -> None:
        """λ/(2μ) = ρ ends ρ = λ/μ."""
        names, letters = self.names, free_letters(value)
        old = names.definition_of(name) if name.is_symbol else None
        if not old or not old.letters & letters or value.is_named or names.is_given(name):
            return
        if can_define(name, value, names):
            self.names = names.with_dependence(name, letters, self.place)
            self.defined.append(name)

    def _note_exception(self, special: Term, general: Definition) -> None:
        """f(0) = 5 does not follow from f(n) = 2ⁿ, so it may be an exception to it."""
        elsewhere = apart_from(special, general.left)
        if elsewhere is None or general.place not in self.around.setting.recent:
            return
        if elsewhere.symbols() <= INDEX_LETTERS:  # A sum over n would reach it.
            conditions = (*general.conditions, elsewhere)
            self.names = self.names.with_definition(
                general.left, general.body, general.place, general.source, conditions
            )
            self.defined.append(general.left)
        else:
            self.names = self.names.with_dependence(special, general.letters, self.place)
            self.defined.append(special)

    def _naming(
        self, name: Term, sign: str, right: Side, assertion: Assertion, around: Circumstances
    ) -> Judgement:
        """name = …: a claim if the name has a meaning that it agrees with, or that must stand."""
        names, shown = self.names, plain_name(name.head)
        old = names.definition_of(name)
        is_given = names.is_given(name)
        judgement = skipped(right.problem or around.reservation or _UNSURE)
        if right.term and (is_given or (old and old.body)):
            within = _as_defined(around) if sign in DEFINING else around
            judgement = self._judged(link(sign, name, right.term), assertion, within)
            if judgement.verdict in (Verdict.PROVED, Verdict.DEFINITION):
                return judgement
        if is_given:
            is_variable = names.lexicon.is_variable(name.head) and not name.args
            # A function in the model's own terms is the model's, however it is introduced.
            is_new = name.is_symbol or not names.is_derived(right.term or name)
            if is_variable or not (sign in DEFINING or (self.is_naming and is_new)):
                return judgement
            if sign not in DEFINING:
                self._define(name, right.term, right, assertion.given, Source.PROSE)
                own = f"{shown} as the author's own", Verdict.DEFINITION
                return two_readings(own, ("it as the model's", judgement.verdict))
        elif old and old.body and any(old.parameters) and not self._is_general(name, right.term):
            if judgement.failure and judgement.verdict is not Verdict.REFUTED:
                self._note_exception(name, old)
            return judgement  # f(0) = 1 is a claim about the f that is defined.
        if right.term is None or assertion.role is Role.HYPOTHESIS or around.reservation:
            # Whatever it now means, it is not what it was.
            self._define(name, MATRIX if self.has_matrix and not right.term else None, right, ())
            return judgement
        self._define(name, right.term, right, assertion.given)
        replaced = f", in place of that at {old.place}" if old and old.body else ""
        # A new formula that is one edit from the old one may be a slip. A new number is just new.
        is_said_again = old and old.left is name and sign not in DEFINING
        failure = judgement.failure if is_said_again and right.term.symbols() else None
        return Judgement(Verdict.DEFINITION, f"of {shown}{replaced}", failure=failure)

    def _is_general(self, name: Term, body: Term | None) -> bool:
        """Whether name = body would speak of every argument."""
        old = self.names.definition_of(name)
        fresh = set(slots_of(name)) - set(slots_of(old.left) if old else ())
        if any(self.names.is_number(slot.head) and slot.head != "n" for slot in fresh):
            return False  # After g(x) = …, g(μ₁) is its value at μ₁.
        defined = self.names.with_definition(name, body, self.place, Source.DISPLAY)
        definition = defined.definition_of(name)
        return definition is not None and all(definition.parameters)

    def _define(
        self,
        name: Term,
        body: Term | None,
        right: Side,
        given: tuple[Term, ...],
        source: Source = Source.DISPLAY,
    ) -> None:
        slots = free_names(name) - {name.head}
        limits = [] if body in (None, MATRIX) else self.around.setting.limits_of(slots)
        if limits is None:
            body, limits = None, []
        # A condition on the name itself, as in "for K > 0", cannot say where it is defined.
        limits = [x for x in limits if name not in x.walk()]
        conditions = [x for x in conjuncts(*given, *limits) if not self._always_holds(x)]
        if body and body is not MATRIX:
            known = self.names.definitions_of(name.head, len(name.args))
            specials = [x for x in known if x.place in self.around.setting.recent]
            conditions += list(
                exceptions_to(name, body, specials, conditions, self.names, self.judge.is_proved)
            )
        letters = letters_in(self.text[right.start :])
        self.names = self.names.with_definition(
            name, body, self.place, source, tuple(dict.fromkeys(conditions)), letters
        )
        self.defined.append(name)

    def _always_holds(self, condition: Term) -> bool:
        if condition.head in ("real", "integer"):
            return condition.head == "real"
        if condition.head == "or":
            subject = condition.args[0].args[0]
            return set(condition.args) == {call("=", subject, e) for e in self.names.lexicon.phases}
        return self.judge.is_proved(Statement(condition), self.names)


def _as_defined(around: Circumstances) -> Circumstances:
    return replace(around, reservation="it is written as a definition, not as a claim")


def _is_inference(formula: Formula) -> bool:
    """After ⇒, or with a → between two relations."""
    return formula.after_arrow or not TENDS_TO.isdisjoint(formula.relations[1:-1])


def _reservation(assertion: Assertion, row: list[Assertion]) -> str | None:
    """What else is in the row that may change what this formula says."""
    if any(_is_inference(x.formula) for x in row):
        return "it is part of an inference, and holds only if the rest of it does"
    for x in row:
        for at, side in enumerate(x.formula.sides):
            is_opening = x is assertion and at == 0 and not side.has_words
            if side.problem and not is_opening:
                return f"the row has a part that is not read: {side.problem}"
        if (
            x is not assertion
            and x.role is Role.HYPOTHESIS
            and not (x.formula.relations and x.formula.is_read)
        ):
            return "the row has a part that is not read, and may be a condition"
    return None
