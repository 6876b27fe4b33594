"""The hypotheses that the mathematics around a row offers it, and the range of what it defines."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, cached_property

from symclear.checking import words
from symclear.checking.claims import INEQUALITIES, Hypothesis, Origin
from symclear.checking.declarations import Declarations
from symclear.checking.inline import read_inline, without_words
from symclear.notation.files.events import Passage
from symclear.notation.files.sentences import DISPLAY_MARK
from symclear.notation.meaning.classifier import assertions, is_whole, may_be_a_case
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import letters_in, name_of
from symclear.notation.reading.context import Context, Usage
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.vocabulary import TENDS_TO
from symclear.terms.term import BINDERS, ZERO, Term, call, conjuncts, opposite

ROWS_AHEAD = 40

_TUPLES = re.compile(r"\s*\(([^()]+,[^()]+)\)\s*=\s*\(([^()]+)\)[\s.,]*")
_RELATION = re.compile(r"[=<>≤≥≠]|\\([lgn]eq?(slant)?|in|notin|to|\w+arrow)(?![A-Za-z])")


class Surroundings:
    """Those of one display. Each piece of mathematics is read once."""

    def __init__(self, passage: Passage, names: Names, declarations: Declarations) -> None:
        self.passage, self._names, self._declarations = passage, names, declarations
        self._conditions_in = cache(self._read_conditions)
        self._conditions_of_row = cache(self._read_row)

    def hypotheses(self, at: int) -> list[Hypothesis]:
        """For that row, the nearest first."""
        cases = [x for row in self._rows_near(at) for x in self._conditions_of_row(row)[1]]
        beside = [Hypothesis(x, Origin.PARAGRAPH) for x in (*self._ranges_beside(at), *cases)]
        return list(dict.fromkeys((*beside, *self._of_the_prose)))

    def range_of_definition(self, at: int, slots: set[str]) -> list[Term] | None:
        """Where a definition in that row holds. None if a slot has a range that is not read."""
        passage, letters = self.passage, {name_of(slot).letter for slot in slots}
        for text in self._cases_of(f"{passage.lead} {passage.trail}"):
            subject, *rest = _RELATION.split(text)
            if rest and letters_in(subject) & letters and not self._conditions_in(text):
                return None
        nearby = (*self._conditions(passage.prose), *self._ranges_beside(at))
        ranges = (x for x in nearby if x.head != "=" and x.symbols() & slots)
        return [*self._conditions(self._cases_of(passage.lead)), *ranges]

    def values(self) -> list[Term]:
        """Those that the section has given the model's parameters, as in a worked example."""
        parameters = {x.name for x in self._names.lexicon.theory.parameters}
        found = self._conditions(self._declarations.values.values())
        return [x for x in found if x.args[0].head in parameters and x.args[1] is not ZERO]

    def other_ranges(self) -> list[Term]:
        """Those that may be meant: a later sentence's, and the opposites of another clause's."""
        passage = self.passage
        own = {*own_formulas(passage)} - {
            *words.formulas_in(passage.lead.rpartition(DISPLAY_MARK)[0])
        }
        others = self._conditions(x for x in passage.prose if x not in own)
        opposites = (opposite(x) for x in others if x.head in INEQUALITIES)
        return [*(x for x in self._conditions(passage.after) if x.head in INEQUALITIES), *opposites]

    def unread_on(self, letters: frozenset[str]) -> str | None:
        """A relation of the paragraph on one of these letters, if it gives no hypothesis."""
        for text in self.passage.prose:
            subject, *rest = _RELATION.split(text)
            if not rest or len(about := letters_in(subject)) != 1:
                continue
            if about <= letters and not self._conditions_in(text):
                return text
        return None

    @cached_property
    def _of_the_prose(self) -> list[Hypothesis]:
        in_its_sentence = self._conditions(own_formulas(self.passage))
        in_the_section = [self._conditions_in(x) for x in self._declarations.ranges.values()]
        # Of a set, only ℤ and ℝ are kept for a section: they widen what a counter is taken to be.
        lasting = (x for found in in_the_section for x in found if len(x.args) > 1 or [x] == found)
        infinite = (x for found in in_the_section for x in found if x.head == "=")  # K = ∞
        cases = *self._conditions(self.passage.prose[::-1]), *infinite
        return [
            *(Hypothesis(x, Origin.SENTENCE) for x in in_its_sentence if _is_about_letters(x)),
            *(Hypothesis(x, Origin.SECTION) for x in lasting),
            *(Hypothesis(x, Origin.PARAGRAPH) for x in cases),
        ]

    def _cases_of(self, sentence: str) -> list[str]:
        return [x for case in words.CASE.finditer(sentence) for x in words.formulas_in(case[0])]

    def _conditions(self, texts: Iterable[str]) -> list[Term]:
        return [x for text in texts for x in self._conditions_in(text)]

    def _ranges_beside(self, at: int) -> list[Term]:
        """Those of the other rows, on letters that this row gives no range of its own."""
        found = [x for row in self._rows_near(at) for x in self._conditions_of_row(row)[0]]
        own = self._conditions_of_row(self.passage.rows[at].text)[0] if found else []
        ranged = call("and", *own).symbols()
        return [x for x in found if not x.symbols() & ranged]

    def _rows_near(self, at: int) -> list[str]:
        rows = self.passage.rows
        return [x.text for x in (*rows[max(0, at - ROWS_AHEAD) : at], *rows[at + 1 :][:ROWS_AHEAD])]

    def _read_row(self, text: str) -> tuple[list[Term], list[Term]]:
        """The conditions that it states, and its relations that may be cases."""
        names, text = self._names, without_words(text)
        try:
            row = assertions(read_row(text, Context(names)), names)
            links = (x for y in row if is_whole(y.formula) for x in y.formula.links())
            given = conjuncts(*(condition for x in row for condition in x.given))
            return given, [x for x in links if may_be_a_case(x, names)]
        except Exception:  # That row answers for it, and this one does not.
            return [], []

    def _read_conditions(self, text: str) -> list[Term]:
        """A limit is read as a value: K → ∞ as K = ∞."""
        text, found = re.sub(r"(?<=0)\^(\+|\{\+\})", "", text), []
        if not _RELATION.search(text):
            return []
        if pair := _TUPLES.fullmatch(text):
            lefts, rights = (side.split(",") for side in pair.groups())
            text = ", ".join(
                f"{left} = {right}" for left, right in zip(lefts, rights, strict=False)
            )
        for formula in read_inline(rf"\forall {text}", self._names, Usage())[0]:
            try:
                if len(formula.relations) == 1 and formula.relations[0] in TENDS_TO:
                    found.append(call("=", *(side.read() for side in formula.sides)))
                else:
                    found.append(formula.as_condition())
            except Unreadable:
                continue
        return conjuncts(*found)


def own_formulas(passage: Passage) -> list[str]:
    """The inline mathematics of the clause that a display stands in, the nearest first."""
    masked = re.sub(words.MATH, lambda piece: "$" * len(piece[0]), passage.trail)
    turn = words.NEXT_CLAUSE.search(masked)
    trail = passage.trail[: turn.start()] if turn else passage.trail
    *earlier, lead = passage.lead.split(DISPLAY_MARK)
    if words.DENYING.search(f"{passage.lead} {trail}"):
        return []
    pieces = words.formulas_in(lead)[::-1], words.formulas_in(trail)
    # What follows an earlier display of the sentence is likelier to be about that one.
    own = [*pieces[1], *pieces[0]] if earlier else [*pieces[0], *pieces[1]]
    return own + words.formulas_in(earlier[0] if earlier else "")[::-1]


def _is_about_letters(condition: Term) -> bool:
    """Like k < 0 or |z| ≤ 1, as against F(n,1) > 0."""
    return not any((x.is_named and x.args) or x.head in BINDERS for x in condition.walk())
