"""One reading of one row: the verdict on each of its steps, and the names that it defines."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from symclear.algebra.terms import Statement, Term, call, conjuncts
from symclear.algebra.verdicts import Undecided, Verdict
from symclear.manuscript.judge import Circumstances, Judge, Judgement, skipped, two_readings
from symclear.notation.meaning.classifier import Assertion, Role, can_define
from symclear.notation.meaning.definitions import Names, Source, slots_of
from symclear.notation.meaning.statements import with_each_sign
from symclear.notation.names import free_names, letters_in
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.rows import Side, link
from symclear.notation.reading.vocabulary import DEFINES

WORST_FIRST = Verdict.REFUTED, Verdict.UNKNOWN, Verdict.SKIPPED, Verdict.DEFINITION, Verdict.PROVED
_UNSURE = "it may be a definition, a condition or an equation to solve"


class Step(NamedTuple):
    """left `sign` right, with where each side stands in the row's text."""

    left: Side
    sign: str
    right: Side
    judgement: Judgement


@dataclass
class RowJudge:
    """`names` changes as the row defines them. `stated` are conditions from outside the row.

    `anchor` is the first side of the chain that the row continues, if a step since was refuted.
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
    defined: list[Term] = field(default_factory=list)

    def steps(self, assertions: list[Assertion]) -> list[Step]:
        """In the order of the text. A "where K = …" is taken before the formula it serves."""
        first, *others = assertions
        explaining = [x for x in others if x.role is Role.DEFINITION and self._serves(x, first)]
        order = [*explaining, *(x for x in assertions if x not in explaining)]
        steps = [step for x in order for step in self._steps_of(x, assertions)]
        return sorted(steps, key=lambda step: step.left.start)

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
        around = replace(
            self.around,
            doubts=(*self.around.doubts, *assertion.doubts),
            reservation=self.around.reservation or _reservation(assertion, row),
        )
        is_first = assertion is row[0]
        anchor = self.anchor if is_first else None
        for sign, (left, right) in zip(formula.relations, pairwise(formula.sides), strict=True):
            opens = not steps and not (self.continues and is_first)
            try:
                judgement = self._step(left, sign, right, assertion, around, opens=opens)
                if anchor and judgement.verdict is not Verdict.PROVED:
                    judgement = self._against(anchor, sign, right, assertion, around) or judgement
            except (Unreadable, Undecided) as error:
                judgement = skipped(error)
            if sign != "=" or judgement.verdict is not Verdict.REFUTED:
                anchor = None
            elif anchor is None:
                anchor = left.term
            steps.append(Step(left, sign, right, judgement))
        if is_first:
            self.anchor = anchor
        return steps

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
        around = replace(around, names=self.names)
        hypotheses = tuple(dict.fromkeys((*assertion.given, *self.stated)))
        found = (
            self.judge.judge(Statement(x, hypotheses), around) for x in with_each_sign(relation)
        )
        return min(found, key=lambda judgement: WORST_FIRST.index(judgement.verdict))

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
        name = left.term
        is_equation = opens and sign in ("=", DEFINES)
        if is_equation and name and can_define(name, right.term or DOTS, self.names):
            return self._naming(name, sign, right, assertion, around)
        return self._judged(link(sign, left.read(), right.read()), assertion, around)

    def _naming(
        self, name: Term, sign: str, right: Side, assertion: Assertion, around: Circumstances
    ) -> Judgement:
        """name = …: a claim if the name has a meaning that it agrees with, or that must stand."""
        names, shown = self.names, plain_name(name.head)
        old = names.definition_of(name)
        is_given = names.is_the_models(name) or bool(old and old.source is Source.INSTRUCTION)
        judgement = skipped(right.problem or around.reservation or _UNSURE)
        if right.term and (is_given or (old and old.body)):
            judgement = self._judged(link(sign, name, right.term), assertion, around)
            if judgement.verdict in (Verdict.PROVED, Verdict.DEFINITION):
                return judgement
        if is_given:
            is_variable = names.lexicon.is_variable(name.head) and not name.args
            if is_variable or not (sign == DEFINES or (self.is_naming and name.is_symbol)):
                return judgement
            if sign != DEFINES:
                self._define(name, right.term, right, assertion.given, Source.PROSE)
                own = f"{shown} as the author's own", Verdict.DEFINITION
                return two_readings(own, ("it as the model's", judgement.verdict))
        elif old and old.body and any(old.parameters) and not self._is_general(name, right.term):
            return judgement  # f(0) = 1 is a claim about the f that is defined.
        if right.term is None or assertion.role is Role.HYPOTHESIS or around.reservation:
            self._define(name, None, right, ())  # Whatever it now means, it is not what it was.
            return judgement
        self._define(name, right.term, right, assertion.given)
        replaced = f", in place of that at {old.place}" if old and old.body else ""
        return Judgement(Verdict.DEFINITION, f"of {shown}{replaced}")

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
        conditions = [x for x in conjuncts(*given) if not self._always_holds(x)]
        if body is not None:  # A range that the sentence gives its subscript is part of it.
            slots = free_names(name) - {name.head}
            in_prose = (x for x in self.around.cases() if x.head != "=" and x.symbols() & slots)
            conditions += [x for x in conjuncts(*in_prose) if not self._always_holds(x)]
        letters = letters_in(self.text[right.start :])
        self.names = self.names.with_definition(
            name, body, self.place, source, tuple(dict.fromkeys(conditions)), letters
        )
        self.defined.append(name)

    def _always_holds(self, condition: Term) -> bool:
        if condition.head in ("real", "integer"):
            return True
        if condition.head == "or":
            subject = condition.args[0].args[0]
            return set(condition.args) == {call("=", subject, e) for e in self.names.lexicon.phases}
        return self.judge.is_proved(Statement(condition), self.names)


def _reservation(assertion: Assertion, row: list[Assertion]) -> str | None:
    """What else is in the row that may change what this formula says."""
    if any(x.formula.after_arrow for x in row):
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
