"""Going through a manuscript in order, carrying its definitions and its chains along."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

from symclear.checking import hedges, prose
from symclear.checking.declarations import CHAPTER, SECTION, Declarations
from symclear.checking.directives import Instructions
from symclear.checking.findings import UNREAD, JudgedRow, checked_rows
from symclear.checking.judge import UNREAD_ELSEWHERE, Circumstances, Judge, skipped, two_readings
from symclear.checking.lookahead import (
    OtherRows,
    fixes_an_abbreviation,
    with_explanations,
    without_words,
)
from symclear.checking.results import CheckedRow
from symclear.checking.rows import RowJudge, Step, worst_of
from symclear.checking.setting import Setting
from symclear.checking.slips.suspects import Slips
from symclear.notation.files.events import (
    Directive,
    Event,
    Heading,
    Inline,
    Passage,
    Problem,
    SourceRow,
)
from symclear.notation.meaning.classifier import Assertion, Role, assertions, can_define
from symclear.notation.meaning.definitions import Definition, Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.meaning.statements import read_expression
from symclear.notation.names import letters_in
from symclear.notation.reading.context import Context, Reading, Usage, readings
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula, Side, usage_of
from symclear.terms.term import Statement, Term, call
from symclear.terms.verdicts import Undecided, Verdict

_ROWS_AHEAD = 40
_RECENT_DISPLAYS = 4


@dataclass
class _Chain:
    """What a row that starts with a relation goes on from."""

    last: str | None = None  # the text of the latest side
    anchor: Term | None = None
    qualified: tuple[str, ...] = ()  # the rows of the chain that have conditions


class Reader:
    def __init__(self, lexicon: Lexicon, options: list[str]) -> None:
        self.instructions = Instructions(Names(lexicon))
        for text in options:
            self.instructions.follow(text, "--let", everywhere=True)
        self._judges = cache(Judge)
        self._slips, self._at_the_last_display = Slips(), Names(lexicon)
        self._seen = Usage()  # in this chapter
        self._declarations = Declarations()
        self._scope, self._outside = 0, set[Definition]()  # and what was defined before it
        self._recent = deque[Passage](maxlen=_RECENT_DISPLAYS)

    def read(self, events: list[Event]) -> Iterator[CheckedRow]:
        instructions = self.instructions
        passages = [event for event in events if isinstance(event, Passage)]
        following = iter([*passages[1:], None])
        for event in events:
            if isinstance(event, Passage | Inline):
                self._enter(event.scope)
            if isinstance(event, Heading):
                self._slips.heading(instructions.names)
            match event:
                case Passage():
                    yield from self._passage(event, next(following))
                case Directive(place, text):
                    instructions.follow(text, str(place))
                case Inline(_, text, lead):
                    self._declarations.hear(f"{lead} ${text}$")
                    is_lone_letter = len(text.strip()) == 1  # "the function $u$" is no number
                    usage = self._usage([] if is_lone_letter else [text])
                    names = prose.after_inline(event, instructions.names, usage)
                    if names is not instructions.names and not self._restates(text, usage):
                        instructions.names = names
                case Heading(_, level):
                    self._declarations.heading(level)
                    self._recent.clear()
                    if level <= SECTION:
                        instructions.names = instructions.names.in_a_new_section()
                    if level <= CHAPTER:
                        instructions.names = instructions.names.only(Source.INSTRUCTION)
                        self._seen = Usage()
                case Problem(place, text):
                    yield CheckedRow(
                        place.file, place.line, None, Verdict.SKIPPED, text, cell=place.cell
                    )

    def _restates(self, text: str, usage: Usage) -> bool:
        """1 − π₀ = ρ gives ρ no new meaning, if it follows from those that both have."""
        names = self.instructions.names
        formulas, is_certain = prose.read_inline(text, names, usage)
        if not is_certain or [x.relations for x in formulas] != [("=",)]:
            return False
        value, name = (side.term for side in formulas[0].sides)
        if not (value and name and name.is_symbol) or value.is_named:
            return False
        old = names.definition_of(name)
        if not (old and old.body) or old.is_constant:
            return False
        return self._judges(names.lexicon).is_proved(Statement(call("=", value, name)), names)

    def _enter(self, scope: int) -> None:
        """What a proof or an example has defined ends with it."""
        if scope == self._scope:
            return
        names = self.instructions.names
        if self._scope:
            for local in [x for x in names if x not in self._outside]:
                if local.body and local.source is not Source.INSTRUCTION:
                    names = names.with_dependence(local.left, local.letters, local.place)
        self.instructions.names, self._scope, self._outside = names, scope, set(names)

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
        for sentence in (*passage.before, passage.lead, passage.trail):
            self._declarations.hear(sentence)
        self._slips.turn_to(hedges.subjects_of(passage), self._at_the_last_display)
        self._recent.append(passage)
        recent = frozenset(str(row.place) for x in self._recent for row in x.rows)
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
                setting = Setting(passage, others, at, names, self._declarations, recent)
                steps = self._steps(text, setting, usage, chain)
                if steps[0].left.has_words:
                    self._forget_what_it_defines(source)
            except (Unreadable, Undecided) as error:
                side = Side(None, len(text) - len(source.text), len(text))
                steps, chain.last = [Step(side, "", side, skipped(error))], None
                self._forget_what_it_defines(source)
            judged.append(JudgedRow(source, text, steps))
        yield from checked_rows(judged, self._slips)
        for source in passage.rows:
            self._declarations.chance.read(source.text)
        self._declarations.displayed += [x.text for x in judged if self._sets_a_case(x, passage)]
        instructions.for_row, instructions.skip_row = [], False
        self._at_the_last_display = instructions.names

    def _sets_a_case(self, row: JudgedRow, passage: Passage) -> bool:
        """Like K = 1 on a line of its own, which the rows after it may rest on."""
        first, names = row.steps[0], self.instructions.names
        name = first.left.term
        if name is None or first.sign != "=" or first.judgement.verdict is not Verdict.SKIPPED:
            return False
        return hedges.is_imposed(passage) or (
            name.is_symbol and names.lexicon.is_variable(name.head)
        )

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

    def _steps(self, text: str, setting: Setting, usage: Usage, chain: _Chain) -> list[Step]:
        instructions, passage, names = self.instructions, setting.passage, setting.names
        source = passage.rows[setting.at]
        others = [other for other in chain.qualified if other != source.text]
        supposed = "its sentence only supposes it" if hedges.is_supposed(passage) else None
        excuse = _excuse_in_words(passage, names.lexicon)
        judged: list[Reading[tuple[RowJudge, list[Step]]]] = []
        for (row, beside), options in readings(partial(_read, text, others, names), names, usage):
            given = (condition for x in beside for condition in x[0].given)
            has_unread = any(not y.formula.is_read for x in beside for y in x[1:])
            unread = UNREAD_ELSEWHERE if has_unread else None
            doubts = tuple(doubt for x in beside for doubt in x[0].doubts)
            judge = RowJudge(
                self._judges(names.lexicon),
                Circumstances(names, setting, doubts, supposed or unread),
                names,
                text,
                str(source.place),
                stated=(*given, *instructions.for_row, *instructions.assumptions),
                continues=source.continues,
                anchor=chain.anchor,
                is_naming=prose.is_introduced_as_a_name(passage),
                has_matrix=prose.is_matrix(source.problem),
                excuse=excuse,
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
        instructions = self.instructions
        for name in dict.fromkeys(name for judge in judges for name in judge.defined):
            found = [judge.definition_made(name) for judge in judges]
            meanings = {(x.body, x.conditions) if x else None for x in found}
            if made := next(filter(None, found), None):
                body = made.body if len(meanings) == 1 else None
                instructions.names = instructions.names.with_definition(
                    name, body, made.place, made.source, made.conditions, made.letters
                )

    def _forget_what_it_defines(self, source: SourceRow) -> None:
        names = self.instructions.names
        left, sign, right = prose.with_plain_equals(without_words(source.text)).partition("=")
        try:
            name = read_expression(left.rstrip(": "), names)
        except (Unreadable, Undecided):
            return
        if sign and can_define(name, DOTS, names) and not names.is_given(name):
            self.instructions.names = names.with_definition(
                name, None, str(source.place), Source.DISPLAY, letters=letters_in(right)
            )


def _excuse_in_words(passage: Passage, lexicon: Lexicon) -> str | None:
    if hedges.is_imposed(passage):
        return "it is imposed, not claimed"
    if hedges.sets_a_case_in_words(passage, lexicon):
        return "its sentence may set a case in words: state it as a formula"
    return None


def _read(
    text: str, others: list[str], names: Names, context: Context
) -> tuple[list[Assertion], list[list[Assertion]]]:
    """A row, and those of its chain that have conditions, in one reading."""
    row, *beside = (_assertions(read_row(x, context), names) for x in (text, *others))
    if not row:
        raise Unreadable("it is a condition, not a formula")
    return row, [x for x in beside if x]


def _assertions(row: list[Formula], names: Names) -> list[Assertion]:
    """After a claim, ρ = 1 is a condition on it if ρ stands for λ/μ."""

    def is_a_condition(formula: Formula) -> bool:
        if formula.relations != ("=",) or not all(side.term for side in formula.sides):
            return False
        name, value = (side.read() for side in formula.sides)
        return fixes_an_abbreviation(name, value, names=names)

    found = assertions(row, names)
    if not found or found[0].role is not Role.CLAIM or not any(map(is_a_condition, row[1:])):
        return found
    marked = (replace(x, after_when=True) if is_a_condition(x) else x for x in row[1:])
    return assertions([row[0], *marked], names)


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
            if theirs.is_vetoed:
                steps[at] = step._replace(judgement=theirs)
            if steps[at].judgement.is_vetoed or steps[at].judgement.verdict is not ours.verdict:
                continue  # An earlier reading has withdrawn it.
            if {ours.verdict, theirs.verdict} == {Verdict.SKIPPED, Verdict.UNKNOWN}:
                steps[at] = step._replace(judgement=skipped(ours.reason))
            elif ours.verdict is not theirs.verdict:
                judgement = two_readings((own, ours.verdict), (rival, theirs.verdict))
                steps[at] = step._replace(judgement=judgement)
            elif not (is_parallel and theirs.failure):  # A suspect must be false in each reading.
                steps[at] = step._replace(judgement=steps[at].judgement._replace(failure=None))
    return steps
