"""Names that a row uses and that are defined only after it: "…, where K = …"."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.algebra.terms import Term
from symclear.algebra.verdicts import Undecided
from symclear.documents.events import Passage, SourceRow
from symclear.manuscript import prose
from symclear.notation.meaning.classifier import Role, assertions
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row

_ROWS_AHEAD = 40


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
