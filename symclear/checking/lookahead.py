"""The definitions that serve a row and stand after it, as in "…, where K = …"."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.checking import words
from symclear.checking.hypotheses import ROWS_AHEAD, own_formulas
from symclear.checking.inline import after_inline
from symclear.notation.files.events import Inline, Passage
from symclear.notation.meaning.classifier import Role, assertions
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.names import letters_in
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.lists import read_row
from symclear.terms.term import Term


def with_explanations(
    text: str, names: Names, usage: Usage, passage: Passage, at: int, following: Passage | None
) -> Names:
    """The names for that row of a display alone.

    A later row with no "where" before it counts only if it ties a new name to the model. Otherwise
    it is more likely a consequence of this row, which must not be proved from it.
    """
    # The ρ of "for ρ = λ/μ, …" does not outlast its sentence, but holds within it.
    cases = [x for x in own_formulas(passage) if f"${x}$" in passage.lead and "=" in x]
    cases = [x for x in cases if letters_in(x.partition("=")[2])]  # ρ = 1/2 leaves ρ its formula.
    explanations = words.formulas_in(passage.trail) if words.WHERE.match(passage.trail) else []
    for formula in (*(cases[::-1] if names.lexicon.name else ()), *explanations):
        names = after_inline(Inline(passage.place, formula, ""), names, usage)
    announced = following.rows if following and words.WHERE.match(following.lead) else []
    below = passage.rows[at + 1 :] if names.lexicon.name else []
    later = [(x, True) for x in announced[:ROWS_AHEAD]] + [(x, False) for x in below[:ROWS_AHEAD]]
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
    except Exception:  # That row answers for it, and this one does not.
        return
    for assertion in found:
        if assertion.role is Role.DEFINITION and not assertion.given:
            left, right, *_ = assertion.formula.sides
            yield left.read(), right.read()
