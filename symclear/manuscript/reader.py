"""Going through a manuscript in order, carrying its definitions and its chains along."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

from symclear.algebra.terms import Term
from symclear.algebra.verdicts import Undecided, Verdict
from symclear.documents.events import (
    Directive,
    Event,
    Heading,
    Inline,
    Passage,
    Problem,
    SourceRow,
)
from symclear.manuscript import prose
from symclear.manuscript.directives import Instructions
from symclear.manuscript.findings import UNREAD, JudgedRow, checked_rows
from symclear.manuscript.judge import Circumstances, Judge, skipped, two_readings
from symclear.manuscript.lookahead import OtherRows, with_explanations, without_words
from symclear.manuscript.results import CheckedRow
from symclear.manuscript.rows import RowJudge, Step, worst_of
from symclear.notation.meaning.classifier import Assertion, assertions, can_define
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.meaning.statements import read_expression
from symclear.notation.names import letters_in, name_of
from symclear.notation.reading.context import Context, Reading, Usage, readings
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Side, usage_of

_CHAPTER = 0
_ROWS_AHEAD = 40


@dataclass
class _Chain:
    """What a row that starts with a relation goes on from."""

    last: str | None = None  # the text of the latest side
    anchor: Term | None = None
    qualified: tuple[str, ...] = ()  # the rows of the chain that have conditions


@dataclass(frozen=True)
class _Setting:
    """What the prose and the rest of its display say of the row `at`."""

    passage: Passage
    others: OtherRows
    at: int
    names: Names

    def cases(self) -> list[Term]:
        found = (*prose.cases_in(self.passage.prose, self.names), *self.others.cases(self.at))
        return list(dict.fromkeys(found))

    def ranges(self) -> list[Term]:
        return prose.ranges_in_its_sentence(self.passage, self.names)

    def limits_of(self, slots: set[str]) -> list[Term] | None:
        """Where a definition with these slots holds, or None if that is not read."""
        passage, names = self.passage, self.names
        unread = prose.letters_with_an_unread_range(passage, names)
        if any(name_of(slot).letter in unread for slot in slots):
            return None
        nearby = (*prose.cases_in(passage.prose, names), *self.others.conditions(self.at))
        ranges = (x for x in nearby if x.head != "=" and x.symbols() & slots)
        return [*prose.case_of_its_sentence(passage, names), *ranges]


class Reader:
    def __init__(self, lexicon: Lexicon, options: list[str]) -> None:
        self.instructions = Instructions(Names(lexicon))
        for text in options:
            self.instructions.follow(text, "--let", everywhere=True)
        self._judges = cache(Judge)
        self._seen = Usage()  # in this chapter

    def read(self, events: list[Event]) -> Iterator[CheckedRow]:
        instructions = self.instructions
        passages = [event for event in events if isinstance(event, Passage)]
        following = iter([*passages[1:], None])
        for event in events:
            match event:
                case Passage():
                    yield from self._passage(event, next(following))
                case Directive(place, text):
                    instructions.follow(text, str(place))
                case Inline(_, text):
                    is_lone_letter = len(text.strip()) == 1  # "the function $u$" is no number
                    usage = self._usage([] if is_lone_letter else [text])
                    instructions.names = prose.after_inline(event, instructions.names, usage)
                case Heading(_, level) if level <= _CHAPTER:
                    instructions.names = instructions.names.only(Source.INSTRUCTION)
                    self._seen = Usage()
                case Problem(place, text):
                    yield CheckedRow(
                        place.file, place.line, None, Verdict.SKIPPED, text, cell=place.cell
                    )

    def _usage(self, texts: list[str]) -> Usage:
        """How these texts use their names; for others, how the chapter has, if in one way."""
        here, seen = usage_of(texts, self.instructions.names), self._seen
        self._seen = Usage(seen.numbers | here.numbers, seen.functions | here.functions)
        return Usage(
            here.numbers | (seen.numbers - self._seen.functions),
            here.functions | (seen.functions - self._seen.numbers),
        )

    def _passage(self, passage: Passage, following: Passage | None) -> Iterator[CheckedRow]:
        instructions, chain = self.instructions, _Chain()
        for_display, skip_display = instructions.for_row, instructions.skip_row
        usage = self._usage([row.text for row in passage.rows])
        others, judged = OtherRows(passage.rows, instructions.names), []
        for at, source in enumerate(passage.rows):
            instructions.for_row, instructions.skip_row = list(for_display), skip_display
            for place, text in source.directives:
                instructions.follow(text, str(place))
            below = passage.rows[at + 1 : at + 1 + _ROWS_AHEAD]
            if not source.continues:
                chain = _Chain(qualified=self._qualified_rows([source, *below]))
            text = f"{chain.last} {source.text}" if source.continues and chain.last else source.text
            try:
                self._require_wanted(source)
                names = with_explanations(
                    text, instructions.names, usage, passage, below, following
                )
                steps = self._steps(text, _Setting(passage, others, at, names), usage, chain)
                if steps[0].left.has_words:
                    self._forget_what_it_defines(source)
            except (Unreadable, Undecided) as error:
                side = Side(None, len(text) - len(source.text), len(text))
                steps, chain.last = [Step(side, "", side, skipped(error))], None
                self._forget_what_it_defines(source)
            judged.append(JudgedRow(source, text, steps))
        yield from checked_rows(judged)
        instructions.for_row, instructions.skip_row = [], False

    def _require_wanted(self, source: SourceRow) -> None:
        instructions = self.instructions
        if instructions.skip_row or {source.label, str(source.place.line)} & instructions.skipped:
            raise Unreadable("skipped on request")
        if source.problem and UNREAD not in source.text:
            raise Unreadable(source.problem)

    def _qualified_rows(self, rows: list[SourceRow]) -> tuple[str, ...]:
        """A range anywhere in a chain is meant for all its rows."""
        end = next((at for at, row in enumerate(rows) if at and not row.continues), len(rows))
        found = []
        for row in rows[:end] if end > 1 else ():
            try:
                if len(read_row(row.text, Context(self.instructions.names))) > 1:
                    found.append(row.text)
            except (Unreadable, Undecided):
                continue
        return tuple(found)

    def _steps(self, text: str, setting: _Setting, usage: Usage, chain: _Chain) -> list[Step]:
        instructions, passage, names = self.instructions, setting.passage, setting.names
        source = passage.rows[setting.at]
        others = [other for other in chain.qualified if other != source.text]
        supposed = "its sentence only supposes it" if prose.is_supposed(passage) else None
        cases, ranges = cache(setting.cases), cache(setting.ranges)
        judged: list[Reading[tuple[RowJudge, list[Step]]]] = []
        for (row, beside), options in readings(partial(_read, text, others, names), names, usage):
            given = (condition for x in beside for condition in x[0].given)
            has_unread = any(not y.formula.is_read for x in beside for y in x[1:])
            unread = "its chain has a part that is not read" if has_unread else None
            doubts = tuple(doubt for x in beside for doubt in x[0].doubts)
            judge = RowJudge(
                self._judges(names.lexicon),
                Circumstances(names, doubts, cases, supposed or unread, ranges),
                names,
                text,
                str(source.place),
                stated=(*given, *instructions.for_row, *instructions.assumptions),
                continues=source.continues,
                anchor=chain.anchor,
                is_naming=prose.is_introduced_as_a_name(passage),
                has_matrix=prose.is_matrix(source.problem),
                excuse="it is imposed, not claimed" if prose.is_imposed(passage) else None,
                limits_of=setting.limits_of,
            )
            judged.append(Reading((judge, judge.steps(row)), options))
            # A row that went on from here could belong to either of two formulas.
            is_alone = not any(x.formula.relations or x.formula.lone_term for x in row[1:])
            last = row[0].formula.sides[-1] if is_alone and row[0].formula.sides else None
            chain.last = last and text[last.start : last.end]
        first = judged[0].result[0]
        chain.anchor = first.anchor
        self._keep_definitions([reading.result[0] for reading in judged])
        return _agreed([Reading(steps, options) for (_, steps), options in judged])

    def _keep_definitions(self, judges: list[RowJudge]) -> None:
        """What the row defines. If its readings differ on that, the name has no known value."""
        instructions, first = self.instructions, judges[0]
        for name in dict.fromkeys(name for judge in judges for name in judge.defined):
            found = [judge.names.definition_of(name) for judge in judges]
            meanings = {(x.body, x.conditions) if x else None for x in found}
            if made := next(filter(None, found), None):
                body = made.body if len(meanings) == 1 else None
                instructions.names = instructions.names.with_definition(
                    name, body, first.place, made.source, made.conditions, made.letters
                )

    def _forget_what_it_defines(self, source: SourceRow) -> None:
        names = self.instructions.names
        left, sign, right = without_words(source.text).partition("=")
        try:
            name = read_expression(left.rstrip(": "), names)
        except (Unreadable, Undecided):
            return
        if sign and can_define(name, DOTS, names) and not names.is_given(name):
            self.instructions.names = names.with_definition(
                name, None, str(source.place), Source.DISPLAY, letters=letters_in(right)
            )


def _read(
    text: str, others: list[str], names: Names, context: Context
) -> tuple[list[Assertion], list[list[Assertion]]]:
    """A row, and those of its chain that have conditions, in one reading."""
    row, *beside = (assertions(read_row(x, context), names) for x in (text, *others))
    if not row:
        raise Unreadable("it is a condition, not a formula")
    return row, [x for x in beside if x]


def _agreed(judged: list[Reading[list[Step]]]) -> list[Step]:
    """The first reading's steps, except where another reading has another verdict."""
    first, *others = judged
    steps = list(first.result)
    for other in others:
        own = ", ".join(x for x in first.options if x not in other.options)
        rival = ", ".join(x for x in other.options if x not in first.options)
        is_parallel = len(other.result) == len(steps)
        for at, step in enumerate(first.result):
            ours = step.judgement
            theirs = (other.result[at] if is_parallel else worst_of(other.result)).judgement
            if steps[at].judgement.verdict is not ours.verdict:
                continue  # An earlier reading has withdrawn it.
            if {ours.verdict, theirs.verdict} == {Verdict.SKIPPED, Verdict.UNKNOWN}:
                steps[at] = step._replace(judgement=skipped(ours.reason))
            elif ours.verdict is not theirs.verdict:
                judgement = two_readings((own, ours.verdict), (rival, theirs.verdict))
                steps[at] = step._replace(judgement=judgement)
            elif not (is_parallel and theirs.failure):  # A suspect must be false in each reading.
                steps[at] = step._replace(judgement=steps[at].judgement._replace(failure=None))
    return steps
