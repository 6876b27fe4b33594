"""The names that inline mathematics defines, and the meanings that it ends."""

from __future__ import annotations

import re

from symclear.checking import words
from symclear.notation.files.events import Inline
from symclear.notation.meaning.classifier import can_define
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.names import letters_in, name_of
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES_RIGHT, DEFINING, EQUALS
from symclear.terms.term import Term, rational_value

MAX_INLINE_CHARACTERS = 300

_IDENTICAL = re.compile(r"\\(equiv|doteq)(?![A-Za-z])(?!.*mod)")
_RELATION = re.compile(r"[=<>≠]|\\(ne|le|ge|coloneq|triangleq|eqq)")
_A_VARIABLE = re.compile(r"\s*([A-Z])\s*(?:$|=|(\\sim\b))")
_WORDS_OR_ARROW = re.compile(
    r"\\(?:text\w*|mbox)\s*\{[^{}$]{2,}(?:\$([^$]*)\$[^{}$]*)?\}(?!\s*[(\[_^])"
    r"|\\(?:iff|implies|impliedby|therefore|(?:[lL]ong)?(?:[lL]eft|[rR]ight)+arrow)(?![A-Za-z])"
)


def read_inline(text: str, names: Names, usage: Usage) -> tuple[list[Formula], bool]:
    """Its first reading, and whether that is the only one."""
    if len(text) > MAX_INLINE_CHARACTERS:
        return [], False
    try:
        first = next(readings(lambda context: read_row(text, context), names, usage))
    except Exception:  # The prose is not judged, so what is wrong with it costs nothing.
        return [], False
    return first.result, not first.options


def without_words(text: str) -> str:
    """With a comma for each phrase and each arrow, and = for ≡, so that the rest can be read."""
    return _WORDS_OR_ARROW.sub(lambda found: f" , {found[1] or ''} , ", _IDENTICAL.sub("=", text))


def after_inline(inline: Inline, names: Names, usage: Usage) -> Names:
    """The names once this piece of the prose has defined some, or given them another meaning."""
    is_naming = bool(words.NAMING.search(inline.lead))
    if (variable := _A_VARIABLE.match(inline.text)) and (is_naming or variable[2]):
        names = _without_the_law_of(variable[1], names)
    inline = inline._replace(text=_IDENTICAL.sub("=", inline.text))
    if not is_naming and not _RELATION.search(inline.text):
        return names
    formulas, is_certain = read_inline(inline.text, names, usage)
    # In "K = a, n ≥ 1" the second formula limits the first.
    is_certain &= all(formula.relations and {*formula.relations} <= EQUALS for formula in formulas)
    for formula in formulas:
        left = formula.sides[0].term if formula.sides else None
        if formula.relations and formula.relations[0] in EQUALS:
            names = _after_equation(formula, inline, names, is_certain=is_certain)
        elif left and is_the_authors(left, names) and (old := names.definition_of(left)):
            # "Let L be …" starts afresh, and "for ρ ≠ 1" ends the case ρ = 1.
            is_ended = old.is_constant if formula.relations else is_naming
            names = names.without(left) if is_ended else names
    return names


def is_the_authors(term: Term, names: Names) -> bool:
    """Whether it is a name that the text is free to define."""
    return can_define(term, DOTS, names) and not names.is_given(term)


def _without_the_law_of(letter: str, names: Names) -> Names:
    """After "let X be …", E[X] and P(X = k) are not what they were."""
    for old in [x for x in names if x.is_in_the_text]:
        name = name_of(old.left.head)
        if name.is_operator and letter in name.letters - {"E", "P"}:
            names = names.without(old.left)
    return names


def _after_equation(formula: Formula, inline: Inline, names: Names, *, is_certain: bool) -> Names:
    (name, value), place, sign = formula.sides[:2], str(inline.place), formula.relations[0]
    is_reversed = sign == DEFINES_RIGHT or not (name.term and name.term.is_named)
    if is_reversed:
        name, value = value, name
    left, body = name.term, value.term
    if not left or not is_the_authors(left, names):
        return names
    old, letters = names.definition_of(left), letters_in(inline.text[value.start : value.end])
    if (old and body and body is old.body) or (body and not can_define(left, body, names)):
        return names
    is_naming = bool(words.NAMING.search(inline.lead))
    is_a_case = bool(words.CONDITIONAL.search(inline.lead)) and not is_naming
    is_value = body is not None and (body.head == "inf" or rational_value(body) is not None)
    is_a_letter = body is not None and body.is_symbol and not name_of(body.head).is_operator
    is_a_formula = not (is_reversed or is_a_letter or is_a_case)
    if not is_value and (is_a_formula or sign in DEFINING):
        return names.with_definition(
            left, body if is_certain else None, place, Source.PROSE, (), letters
        )
    # "Set z = 0" holds for a sentence or two, and nothing marks where it ends.
    if old and (old.is_constant or is_naming):
        names = names.without(left)
    elif old and (is_a_case or (is_reversed and not letters)):
        return names
    return names.with_dependence(left, letters, place)
