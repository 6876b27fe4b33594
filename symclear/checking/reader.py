"""Going through a manuscript in order, carrying its definitions and its chains along."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

from symclear.checking import words
from symclear.checking.claims import Claim, Origin
from symclear.checking.declarations import CHAPTER, SECTION, Declarations
from symclear.checking.directives import Instructions, Unfollowed
from symclear.checking.doubts import lowered
from symclear.checking.findings import UNREAD, JudgedRow
from symclear.checking.hypotheses import ROWS_AHEAD, Surroundings
from symclear.checking.inline import after_inline, is_the_authors, read_inline, without_words
from symclear.checking.judgements import JudgedStep, all_of, skipped, stopped_by
from symclear.checking.lookahead import with_explanations
from symclear.checking.results import CheckedRow
from symclear.checking.rows import RowJudge
from symclear.checking.slips.suspects import SlipFinder
from symclear.notation.files.events import (
    Directive,
    Event,
    Heading,
    Inline,
    Passage,
    Place,
    Problem,
    SourceRow,
)
from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.classifier import Assertion, Role, assertions
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.meaning.statements import read_expression
from symclear.notation.names import letters_in
from symclear.notation.reading.context import Context, Reading, Usage, readings
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula, Side, usage_of
from symclear.terms.term import Term, call
from symclear.terms.verdicts import Verdict

_RECENT_DISPLAYS = 4
_IN_WORDS = {Verdict.PROVED: "true", Verdict.REFUTED: "false", Verdict.DEFINITION: "a definition"}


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
        self._checkers = cache(partial(Checker, strict=False))
        self._slips, self._declarations = SlipFinder(), Declarations()
        self._seen = Usage()  # in this chapter
        self._scope, self._outside = 0, set[str]()  # and the places of the definitions before it
        self._unfollowed: list[Unfollowed] = []
        self._recent = deque[Passage](maxlen=_RECENT_DISPLAYS)

    def read(self, events: list[Event]) -> Iterator[CheckedRow]:
        passages = [event for event in events if isinstance(event, Passage)]
        following = iter([*passages[1:], None])
        for event in events:
            if isinstance(event, Passage | Inline):
                self._enter(event.scope)
            match event:
                case Passage():
                    yield from self._passage(event, next(following))
                case Directive():
                    yield from self._follow(event)
                case Inline():
                    self._inline(event)
                case Heading(_, level):
                    self._heading(level)
                case Problem((file, line, cell), text):
                    yield CheckedRow(file, line, None, Verdict.SKIPPED, text, cell=cell)

    def _follow(self, directive: Directive) -> list[CheckedRow]:
        """One that is not read has an entry of its own."""
        try:
            self.instructions.follow(directive.text, str(directive.place))
        except Unreadable as error:
            self._unfollowed.append(Unfollowed(directive))
            file, line, cell = directive.place
            return [CheckedRow(file, line, None, Verdict.UNKNOWN, str(error), cell=cell)]
        return []

    def _inline(self, inline: Inline) -> None:
        try:
            self._declarations.read_inline(inline)
            is_lone_letter = len(inline.text.strip()) == 1  # "the function $u$" is no number
            usage = self._usage([] if is_lone_letter else [inline.text])
            names = after_inline(inline, self.instructions.names, usage)
            if names is not self.instructions.names and not self._restates(inline.text, usage):
                self.instructions.names = names
        except Exception:  # It has no verdict to lose.
            self._forget_what_it_defines(inline.text, inline.place)

    def _restates(self, text: str, usage: Usage) -> bool:
        """1 − π₀ = ρ and f(0) = 1 give no new meaning, if they follow from the present ones."""
        names = self.instructions.names
        match read_inline(text, names, usage):
            case [Formula((Side(Term() as left), Side(Term() as right)), ("=",))], True:
                old = names.definition_of(left if left.is_named else right)
                if old and old.body and not old.is_constant and old.left is not left:
                    checker = self._checkers(names.lexicon)
                    return Claim(checker, names, call("=", left, right)).is_proved()
        return False

    def _heading(self, level: int) -> None:
        self._declarations.heading(level)
        self._recent.clear()
        names = self.instructions.names.after_a_heading(is_a_section=level <= SECTION)
        if level <= CHAPTER:
            names, self._seen = names.only(Source.INSTRUCTION), Usage()
        self.instructions.names = names

    def _enter(self, scope: int) -> None:
        """What a proof or an example has defined ends with it."""
        if scope == self._scope:
            return
        names = self.instructions.names
        for local in [x for x in names if self._scope and x.place not in self._outside]:
            if local.body and local.source is not Source.INSTRUCTION:
                names = names.with_dependence(local.left, local.letters, local.place)
        self.instructions.names, self._scope = names, scope
        self._outside = {x.place for x in names}

    def _usage(self, texts: list[str]) -> Usage:
        """How these texts use their names; for others, how the chapter has, if in one way."""
        here, seen = Usage(), self._seen
        with suppress(Exception):  # A row that is to blame fails again when it is read.
            here = usage_of(texts, self.instructions.names)
        self._seen = Usage(seen.numbers | here.numbers, seen.functions | here.functions)
        return Usage(
            here.numbers | (seen.numbers - self._seen.functions),
            here.functions | (seen.functions - self._seen.numbers),
        )

    def _passage(self, passage: Passage, following: Passage | None) -> Iterator[CheckedRow]:
        instructions, chain, judged = self.instructions, _Chain(), []
        for_display, skip_display = instructions.for_row, instructions.skip_row
        before, entries = list(self._unfollowed), []
        usage = self._usage([row.text for row in passage.rows])
        for sentence in (*passage.before, passage.lead, passage.trail):
            self._declarations.read_sentence(sentence)
        for source in passage.rows:
            self._declarations.read_formula(source.text)
        self._recent.append(passage)
        around = Surroundings(passage, instructions.names, self._declarations)
        for at, source in enumerate(passage.rows):
            instructions.for_row, instructions.skip_row = list(for_display), skip_display
            self._unfollowed = [x for x in self._unfollowed if x in before or not x.is_for_one_row]
            entries.append([x for directive in source.directives for x in self._follow(directive)])
            if not source.continues:
                chain = _Chain(qualified=self._qualified_rows(passage.rows[at : at + ROWS_AHEAD]))
            text = f"{chain.last} {source.text}" if source.continues and chain.last else source.text
            try:
                self._require_wanted(source)
                names = with_explanations(text, instructions.names, usage, passage, at, following)
                steps = self._steps(text, names, usage, around, at, chain)
                if steps[0].left.has_words:
                    self._forget_what_it_defines(source.text, source.place)
            except Exception as error:
                side = Side(None, len(text) - len(source.text), len(text))
                steps, chain.last = [JudgedStep(side, "", side, stopped_by(error))], None
                self._forget_what_it_defines(source.text, source.place)
            judged.append(JudgedRow(source, text, steps))
        instructions.for_row, instructions.skip_row = [], False
        self._unfollowed = [x for x in self._unfollowed if not x.is_for_one_row]
        # A chain may run over several rows, so slips are looked for in all of them together.
        reviewed = self._slips.reviewed([step for row in judged for step in row.steps])
        for row, of_its_comments in zip(judged, entries, strict=True):
            yield from of_its_comments
            steps = [next(reviewed) for _ in row.steps]
            try:
                checked = row._replace(steps=steps).checked()
            except Exception as error:
                checked = row._replace(
                    steps=[steps[0]._replace(judgement=stopped_by(error))]
                ).checked()
            yield checked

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
            with suppress(Exception):
                if len(read_row(row.text, Context(self.instructions.names))) > 1:
                    found.append(row.text)
        return tuple(found)

    def _template(self, names: Names, passage: Passage, beside: list[list[Assertion]]) -> Claim:
        """What all the claims of a row share. `beside` are the qualified rows of its chain."""
        role = Role.ASSUMPTION if passage.is_assumed else Role.CLAIM
        if any(not x.formula.is_read for row in beside for x in row[1:]):
            role = Role.IN_UNREAD_CHAIN
        last_words = passage.lead.rpartition("$")[2]
        is_hedged = words.SUPPOSING.search(last_words) or words.NAMING.search(last_words)
        checker, sorts = self._checkers(names.lexicon), self._declarations.sorts
        claim = Claim(checker, names, DOTS, (), sorts, role, is_hedged=bool(is_hedged))
        claim = claim.given(x for row in beside for x in row[0].given)
        claim = claim.given((x for row in beside for x in row[0].perhaps_given), Origin.BESIDE)
        instructed = *self.instructions.for_row, *self.instructions.assumptions
        return claim.given(instructed, Origin.INSTRUCTION)

    def _steps(
        self, text: str, names: Names, usage: Usage, around: Surroundings, at: int, chain: _Chain
    ) -> list[JudgedStep]:
        passage, source = around.passage, around.passage.rows[at]
        others = [other for other in chain.qualified if other != source.text]
        lower = partial(lowered, around=around, unfollowed=self._unfollowed)
        judges, judged = [], []
        for (row, beside), options in readings(partial(_read, text, others, names), names, usage):
            judge = RowJudge(
                self._template(names, passage, beside),
                around.hypotheses(at),
                partial(around.range_of_definition, at),
                lower,
                text,
                str(source.place),
                recent=frozenset(str(row.place) for x in self._recent for row in x.rows),
                continues=source.continues,
                anchor=chain.anchor,
                is_supposed=bool(words.SUPPOSING.search(passage.lead)),
            )
            judges.append(judge)
            judged.append(Reading(judge.steps(row), options))
            # A row that went on from here could belong to either of two formulas.
            is_alone = not any(x.formula.relations or x.formula.lone_term for x in row[1:])
            last = row[0].formula.sides[-1] if is_alone and row[0].formula.sides else None
            chain.last = last and text[last.start : last.end]
        chain.anchor = judges[0].anchor
        self._keep_definitions(judges)
        return [x._replace(judgement=lower(x.judgement)) for x in _agreed(judged)]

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

    def _forget_what_it_defines(self, text: str, place: Place) -> None:
        """After "K = …" that is not read, K is not what it was."""
        names = self.instructions.names
        left, sign, right = without_words(text).partition("=")
        with suppress(Exception):
            if sign and is_the_authors(name := read_expression(left.rstrip(": "), names), names):
                self.instructions.names = names.with_definition(
                    name, None, str(place), Source.DISPLAY, letters=letters_in(right)
                )


def _read(
    text: str, others: list[str], names: Names, context: Context
) -> tuple[list[Assertion], list[list[Assertion]]]:
    """A row, and those of its chain that have conditions, in one reading."""
    row, *beside = (assertions(read_row(x, context), names) for x in (text, *others))
    if not row:
        raise Unreadable("it is a condition, not a formula")
    return row, [x for x in beside if x]


def _agreed(judged: list[Reading[list[JudgedStep]]]) -> list[JudgedStep]:
    """The first reading's steps, except where another reading has another verdict."""
    first, *others = judged
    steps = list(first.result)
    for other, (at, step) in product(others, enumerate(first.result)):
        ours, found = step.judgement, steps[at].judgement
        is_parallel = len(other.result) == len(steps)
        theirs = (
            other.result[at].judgement
            if is_parallel
            else all_of([x.judgement for x in other.result])
        )
        if theirs.is_vetoed:
            found = theirs
        elif found.is_vetoed or found.verdict is not ours.verdict:
            continue  # An earlier reading has withdrawn it.
        elif {ours.verdict, theirs.verdict} == {Verdict.SKIPPED, Verdict.UNKNOWN}:
            found = skipped(ours.reason)
        elif ours.verdict is not theirs.verdict:
            both = _how(first, other, ours.verdict), _how(other, first, theirs.verdict)
            found = skipped("it has two readings: " + "; ".join(both))
        elif ours.verdict is not Verdict.REFUTED and not (is_parallel and theirs.failure):
            found = found._replace(failure=None)  # A suspect must be false in each reading.
        steps[at] = step._replace(judgement=found)
    return steps


def _how(
    reading: Reading[list[JudgedStep]], rival: Reading[list[JudgedStep]], verdict: Verdict
) -> str:
    options = ", ".join(x for x in reading.options if x not in rival.options)
    return f"with {options} it is {_IN_WORDS.get(verdict, 'not proved')}"
