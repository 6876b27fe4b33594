"""What other rows say of a row: the names in "…, where K = …", and conditions beside it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from symclear.checking import conditions, prose
from symclear.notation.files.events import Passage, SourceRow
from symclear.notation.meaning.classifier import Role, assertions, is_hypothesis
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.reading.context import Context, Usage, readings
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.terms.term import Term, conjuncts, rational_value
from symclear.terms.verdicts import Undecided

_ROWS_AHEAD = 40
_WORDS_OR_ARROW = re.compile(
    r"\\(?:text\w*|mbox)\s*\{[^{}$]{2,}(?:\$([^$]*)\$[^{}$]*)?\}(?!\s*[(\[_^])"
    r"|\\(?:iff|implies|impliedby|therefore|(?:[lL]ong)?(?:[lL]eft|[rR]ight)+arrow)(?![A-Za-z])"
)


class OtherRows:
    """The conditions and hypotheses of a display. Any of them may be meant for all its rows."""

    def __init__(self, rows: list[SourceRow], names: Names) -> None:
        self._rows, self._names = rows, names
        self._read = cache(self._conditions_and_hypotheses)

    def conditions(self, at: int) -> list[Term]:
        """Those of the other rows, on letters that this row gives no range of its own."""
        own, _ = self._read(self._rows[at].text)
        ranged = {name for condition in own for name in condition.symbols()}
        found = (x for row in self._near(at) for x in self._read(row.text)[0])
        return [x for x in dict.fromkeys(found) if not x.symbols() & ranged]

    def cases(self, at: int) -> list[Term]:
        hypotheses = (x for row in self._near(at) for x in self._read(row.text)[1])
        found = (*self.conditions(at), *hypotheses)
        return [x for x in dict.fromkeys(found) if x.head not in ("real", "integer")]

    def _near(self, at: int) -> list[SourceRow]:
        return [*self._rows[max(0, at - _ROWS_AHEAD) : at], *self._rows[at + 1 :][:_ROWS_AHEAD]]

    def _conditions_and_hypotheses(self, text: str) -> tuple[list[Term], list[Term]]:
        names, text = self._names, without_words(text)
        try:
            row = assertions(read_row(text, Context(names)), names)
        except (Unreadable, Undecided):
            row = []
        given = conjuncts(*(condition for x in row for condition in x.given))
        relations = (
            x for x in conjuncts(*conditions.conditions_in(text, names)) if len(x.args) == 2
        )
        return given, [x for x in relations if x not in given and self._may_be_a_case(x)]

    def _may_be_a_case(self, relation: Term) -> bool:
        left, names = relation.args[0], self._names
        is_definition = relation.head == "=" and left.is_named and not names.is_the_models(left)
        if is_definition:
            return fixes_an_abbreviation(*relation.args, names=names)
        return is_hypothesis(relation, names)


def fixes_an_abbreviation(name: Term, value: Term, *, names: Names) -> bool:
    """Like ρ = 1 after ρ = λ/μ, which says what λ/μ is."""
    old = names.definition_of(name) if name.is_symbol else None
    is_abbreviation = bool(old and old.body and not old.is_constant and not names.is_derived(name))
    return is_abbreviation and rational_value(value) is not None


def without_words(text: str) -> str:
    """With a comma for each phrase and each arrow, so that the formulas between can be read."""
    return _WORDS_OR_ARROW.sub(lambda found: f" , {found[1] or ''} , ", text)


def with_explanations(
    text: str,
    names: Names,
    usage: Usage,
    passage: Passage,
    below: list[SourceRow],
    following: Passage | None,
) -> Names:
    """The names for this row alone. `below` are the later rows of its display.

    A later row with no "where" before it counts only if it ties a new name to the model. Otherwise
    it is more likely a consequence of this row, which must not be proved from it.
    """
    for name in prose.names_said_to_be_arbitrary(passage):
        if names.definition_of(name) and not names.is_given(name):
            names = names.without(name)
    for inline in prose.explanations_after(passage):
        names = prose.after_inline(inline, names, usage)
    is_explained = following is not None and prose.explains_the_last_display(following)
    explaining = following.rows[:_ROWS_AHEAD] if following and is_explained else []
    later = [(row, True) for row in explaining] + [
        (row, False) for row in below if names.lexicon.name
    ]
    # From the last up, since a definition is usually explained by those below it.
    for row, is_announced in reversed(later):
        if row.problem or row.continues or _left_of(row.text) == _left_of(text):
            continue
        for name, body in _definitions_in(row.text, names, usage):
            old = names.definition_of(name)
            if is_announced:
                is_taken = not old or old.source is not Source.INSTRUCTION
            else:
                is_taken = not old and any(map(names.is_the_models, names.names_behind(body)))
            if is_taken:
                names = names.with_definition(name, body, str(row.place), Source.DISPLAY)
    return names


def _left_of(text: str) -> str:
    return "".join(text.partition("=")[0].replace("&", " ").split())


def _definitions_in(text: str, names: Names, usage: Usage) -> Iterator[tuple[Term, Term]]:
    try:
        row, options = next(readings(lambda context: read_row(text, context), names, usage))
        found = [] if options else assertions(row, names)
    except (Unreadable, Undecided):
        return
    for assertion in found:
        if assertion.role is Role.DEFINITION and not assertion.given:
            left, right, *_ = assertion.formula.sides
            yield left.read(), right.read()
