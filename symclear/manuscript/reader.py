"""Going through a manuscript's rows in order, carrying definitions and chains along."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from symclear.algebra.prover import Statement
from symclear.algebra.terms import Term, call
from symclear.algebra.verdicts import Undecided, Verdict
from symclear.manuscript.definitions import Definitions, can_be_defined, is_ours, unknown_names
from symclear.manuscript.directives import Instructions
from symclear.manuscript.finding.events import Passage, SourceRow
from symclear.manuscript.finding.relations import visible
from symclear.manuscript.judging import Judge, Judgement
from symclear.manuscript.results import CheckedRow
from symclear.notation.grammar import Item
from symclear.notation.groups import Unreadable
from symclear.notation.plain import plain_name
from symclear.notation.rows import read_row

_WORST_FIRST = Verdict.REFUTED, Verdict.UNKNOWN, Verdict.SKIPPED, Verdict.PROVED, Verdict.DEFINITION
_DECIDED = (Verdict.PROVED, Verdict.REFUTED)
_ROWS_AHEAD = 40
_SAYS_DEFINE = re.compile(r":\s*=|\\coloneqq|\\triangleq")


@dataclass
class _Chain:
    """`last` is the latest side; `anchor` is the first, while all since has been an equality."""

    last: Term | None = None
    anchor: Term | None = None
    conditions: tuple[Term, ...] = ()
    prose: tuple[str, ...] = ()
    lookahead: list[tuple[SourceRow, bool]] = field(default_factory=list)


class Reader:
    def __init__(self, instructions: Instructions) -> None:
        self.instructions, self._judge = instructions, Judge()

    def read(self, passage: Passage, following: Passage | None) -> Iterator[CheckedRow]:
        instructions, chain = self.instructions, _Chain(prose=passage.prose)
        for_display = instructions.for_row, instructions.skip_row
        later = [(row, following.after_where) for row in following.rows] if following else []
        for at, source in enumerate(passage.rows):
            instructions.for_row, instructions.skip_row = list(for_display[0]), for_display[1]
            for comment in source.directives:
                instructions.follow(comment.text, str(comment.place))
            rest = passage.rows[at + 1 : at + 1 + _ROWS_AHEAD]
            chain.lookahead = [(row, True) for row in rest] + later[:_ROWS_AHEAD]
            try:
                judgement = self._row(source, rest, chain)
            except (Unreadable, Undecided) as error:
                judgement, chain.last, chain.anchor = (
                    Judgement(Verdict.SKIPPED, str(error)),
                    None,
                    None,
                )
            yield CheckedRow(source.place.file, source.place.line, source.label, *judgement)
        instructions.for_row, instructions.skip_row = [], False

    def _parsed(self, source: SourceRow, constants: Definitions | None = None) -> list[Item]:
        if source.problem:
            raise Unreadable(source.problem)
        return read_row(source.text, constants or self.instructions.definitions)

    def _row(self, source: SourceRow, rest: list[SourceRow], chain: _Chain) -> Judgement:
        instructions = self.instructions
        if instructions.skip_row or {source.label, str(source.place.line)} & instructions.skipped:
            raise Unreadable("skipped on request")
        row = self._parsed(source)
        if not row:
            return Judgement(Verdict.SKIPPED, "it is a condition, not a formula")
        if ahead := self._defined_below(row, chain):
            row = self._parsed(source, ahead)
        judgements: list[Judgement] = []
        for item in row:
            # A range anywhere in a chain is meant for all its rows.
            if item.sides[0] is not None:
                chain.conditions = self._conditions_of_continuation(rest) if len(row) == 1 else ()
            chain.conditions = tuple(dict.fromkeys((*chain.conditions, *item.given)))
            judgements += self._links(item, source, chain, ahead)
        if len(row) > 1:  # A row that went on from here could belong to either formula.
            chain.last = chain.anchor = None
        return min(judgements, key=lambda j: (_WORST_FIRST.index(j.verdict), -len(j.reason or "")))

    def _conditions_of_continuation(self, rest: list[SourceRow]) -> tuple[Term, ...]:
        found: tuple[Term, ...] = ()
        for source in rest:
            if visible(source.text)[:1] not in (["="], [r"\equiv"]):
                break
            try:
                found += self._parsed(source)[0].given
            except (Unreadable, Undecided):
                break
        return found

    def _links(
        self, item: Item, source: SourceRow, chain: _Chain, ahead: Definitions | None
    ) -> Iterator[Judgement]:
        instructions = self.instructions
        first, *sides = item.sides
        if first is not None:
            chain.last = chain.anchor = first
        conditions = (*chain.conditions, *instructions.for_row, *instructions.assumptions)

        def judged(relation: str, left: Term, right: Term) -> Judgement:
            known = Definitions(
                {**(ahead.known if ahead else {}), **instructions.definitions.known}
            )
            return self._judge.judge(call(relation, left, right), conditions, known, chain.prose)

        for at, (relation, right) in enumerate(zip(item.relations, sides, strict=True)):
            left, anchor = chain.last, chain.anchor
            assert right is not None
            chain.last, chain.anchor = right, anchor if relation == "=" else right
            if left is None:
                yield Judgement(
                    Verdict.SKIPPED, "it continues a row that was not read, or has two formulas"
                )
                continue
            opens = relation == "=" and first is not None and not at
            if opens and self._is_new(left, right, source):
                yield self._define(left, right, source, chain)
                chain.anchor = right
                continue
            judgement = judged(relation, left, right)
            if judgement.verdict is not Verdict.PROVED and anchor and anchor is not left:
                # The slip may have been in the side before: blame it there alone.
                if (direct := judged(relation, anchor, right)).verdict in _DECIDED:
                    judgement = direct
            elif opens and judgement.verdict is Verdict.SKIPPED and self._is_loose(left, right):
                judgement = self._define(left, right, source, chain)
            yield judgement

    def _is_new(self, left: Term, right: Term, source: SourceRow) -> bool:
        is_known = (left.head, len(left.args)) in self.instructions.definitions.known
        is_free = not is_known or bool(_SAYS_DEFINE.search(source.text))
        return is_free and not is_ours(left) and can_be_defined(left, right)

    def _is_loose(self, left: Term, right: Term) -> bool:
        """Whether `left` has a definition, such as x = 2, that a later row may simply replace."""
        known = self.instructions.definitions.known.get((left.head, len(left.args)))
        return known is not None and not known.firm and can_be_defined(left, right)

    def _define(self, left: Term, right: Term, source: SourceRow, chain: _Chain) -> Judgement:
        definitions, name = self.instructions.definitions, plain_name(left.head)
        if not all(map(self._always_holds, chain.conditions)):
            definitions.known.pop((left.head, len(left.args)), None)
            return Judgement(
                Verdict.DEFINITION, f"of {name}, in part only; later rows do not use it"
            )
        definitions.define(
            left, right, f"line {source.place.line}", _is_about_the_model(right, definitions)
        )
        return Judgement(Verdict.DEFINITION, f"of {name}")

    def _always_holds(self, condition: Term) -> bool:
        if condition.head == "and":
            return all(map(self._always_holds, condition.args))
        if condition.head == "or":
            return set(condition.args) == {call("=", Term("e"), state) for state in (1, 2)}
        return self._judge.is_proved(Statement(condition))

    def _defined_below(self, row: list[Item], chain: _Chain) -> Definitions | None:
        """The known definitions and those of a "where" just below, if the row has need of them."""
        definitions = self.instructions.definitions
        sides = [side for item in row for side in item.sides if side is not None]
        if not any(unknown_names(definitions.written_out(side)[0]) for side in sides):
            return None
        found = Definitions(definitions.known)
        for source, is_introduced in reversed(chain.lookahead):
            try:
                below = self._parsed(source, found)
            except (Unreadable, Undecided):
                continue
            for item in below:
                match item:
                    case Item((Term() as left, Term() as right, *_), ("=", *_), given=()):
                        if self._is_new(left, right, source) and _is_about_the_model(right, found):
                            found.define(left, right, f"line {source.place.line}", is_introduced)
        return found


def _is_about_the_model(body: Term, definitions: Definitions) -> bool:
    parts = definitions.written_out(body)[0].walk()
    return any(part.is_named and is_ours(part) and part.head not in ("n", "z") for part in parts)
