"""The names that the sentences around a display define."""

from __future__ import annotations

import re

from symclear.checking.declarations import names_in, spelling
from symclear.checking.phrases import AND_SO_ON, DENYING, IF, LISTED, MATH, words
from symclear.notation.files.events import Inline, Passage
from symclear.notation.meaning.classifier import can_define
from symclear.notation.meaning.definitions import MATRIX, Names, Source
from symclear.notation.names import letters_in, name_of
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES_RIGHT, DEFINING, EQUALS
from symclear.terms.term import Term, rational_value
from symclear.terms.verdicts import Undecided

MAX_INLINE_CHARACTERS = 300


_NAMING = words(
    rf"\b(let(ting)?|define|defining|set(ting)?|put(ting)?|writ(e|ing)|denote( by)?){AND_SO_ON}"
)
_RENAMING = words(r"\b(from (now|here) on|henceforth|hereafter|in what follows)\W*$")
_EXPLAINING = words(rf"\b(where|with|here){AND_SO_ON}")
_AFTER_IF = words(rf"\b(iff?|when(ever)?){AND_SO_ON}")
_SETTING_A_CASE = words(
    rf"\b({IF}|until|case|either|such that|condition|event|probability (that|of))\b[^.;]*$"
    rf"|\b({DENYING})\b[^.;]*$"
    rf"|\b(for|at|or|not|given){AND_SO_ON}"
)
_DENIED = words(rf"\b({DENYING})\b[^,;]*$")
_EXCEPTING = words(r"\b(except|but|apart from|save|convention)\b[^;]*$")
_FOR_ALL = words(rf"\bfor (?:all|any|every|each|arbitrary)(?: [a-z-]+){{0,3}} ({LISTED})")
_IDENTICAL = re.compile(r"\\(equiv|doteq)(?![A-Za-z])(?!.*mod)")
_REPLACED = re.compile(r"\\(leftarrow|gets|mapsto)(?![A-Za-z]).*")
_INTRODUCES_NAMES = words(r"\W*(where|with|here|in which)\b")
_A_VARIABLE = re.compile(r"\s*([A-Z])\s*(?:$|=|(\\sim\b))")
_SAID_REAL = re.compile(r"\s*(\\[A-Za-z]+|[A-Za-z])\s*\\in\s*\\mathbb\s*(R|\{\s*R\s*\})[\s.,]*")
_MATRIX = re.compile(r"\b([pbB]?matrix|smallmatrix|array)\W* is not read")


def is_introduced_as_a_name(passage: Passage) -> bool:
    return bool(_NAMING.search(passage.lead))


def is_matrix(problem: str | None) -> bool:
    """Whether a matrix is what was not read."""
    return bool(problem and _MATRIX.search(problem))


def explains_the_last_display(passage: Passage) -> bool:
    return bool(_INTRODUCES_NAMES.match(passage.lead))


def explanations_after(passage: Passage) -> list[Inline]:
    """The inline formulas of the "where …" that ends its sentence."""
    trail = passage.trail if _INTRODUCES_NAMES.match(passage.trail) else ""
    found = re.finditer(MATH, trail)
    return [Inline(passage.place, x[0].strip("$"), trail[: x.start()]) for x in found]


def names_said_to_be_arbitrary(passage: Passage) -> list[Term]:
    """The a and b of "for all real a, b"."""
    found = _FOR_ALL.finditer(f"{passage.lead} {passage.trail}")
    return [Term(spelling(name)) for phrase in found for name in names_in(phrase[1])]


def with_plain_equals(text: str) -> str:
    """K ≡ … gives K a meaning as K = … does."""
    return _IDENTICAL.sub("=", text)


def after_inline(inline: Inline, names: Names, usage: Usage) -> Names:
    """The names once this piece of the prose has defined some, or given them another meaning."""
    if (real := _SAID_REAL.fullmatch(inline.text)) and not _DENIED.search(inline.lead):
        old = names.definition_of(name := Term(spelling(real[1])))
        if old and old.body is MATRIX:
            return names.without(name)
    is_naming = bool(_NAMING.search(inline.lead) or _RENAMING.search(inline.lead))
    if (variable := _A_VARIABLE.match(inline.text)) and (is_naming or variable[2]):
        names = _without_the_law_of(variable[1], names)
    if _REPLACED.search(inline.text):  # After a ← 2a, a is not what it was.
        is_naming, inline = True, inline._replace(text=_REPLACED.sub("", inline.text))
    inline = inline._replace(text=with_plain_equals(inline.text))
    if not is_naming and not re.search(r"[=<>≠]|\\(ne|le|ge|coloneq|triangleq|eqq)", inline.text):
        return names
    formulas, is_certain = read_inline(inline.text, names, usage)
    if is_naming and not any(map(_names_something, formulas)):
        names = _after_constraint(inline, names)
    # In "K = a, n ≥ 1" the second formula limits the first.
    is_certain &= all(formula.relations and {*formula.relations} <= EQUALS for formula in formulas)
    for formula in formulas:
        left = formula.sides[0].term if formula.sides else None
        if formula.relations and formula.relations[0] in EQUALS:
            names = _after_equation(formula, inline, names, is_certain=is_certain)
        elif left and _is_the_authors(left, names) and (old := names.definition_of(left)):
            # "Let L be …" starts afresh, and "for ρ ≠ 1" ends the case ρ = 1.
            is_ended = old.is_constant if formula.relations else is_naming
            names = names.without(left) if is_ended else names
    return names


def _without_the_law_of(letter: str, names: Names) -> Names:
    """After "let X be …", E[X] and P(X = k) are not what they were."""
    for old in [x for x in names if x.is_in_the_text]:
        name = name_of(old.left.head)
        if name.is_operator and letter in name.letters - {"E", "P"}:
            names = names.without(old.left)
    return names


def _names_something(formula: Formula) -> bool:
    left = formula.sides[0].term if formula.sides else None
    return bool(left and left.is_named) or DEFINES_RIGHT in formula.relations


def _after_constraint(inline: Inline, names: Names) -> Names:
    """After "let 2μρ = λ" or "let (ρ, σ) = (1, 2)", ρ need not be what it was."""
    letters = letters_in(inline.text) if "=" in inline.text else frozenset()
    for old in [x for x in names if x.is_in_the_text and x.left.is_symbol]:
        if old.left.head in letters:
            names = names.with_dependence(old.left, letters - {old.left.head}, str(inline.place))
    return names


def _after_equation(formula: Formula, inline: Inline, names: Names, *, is_certain: bool) -> Names:
    (name, value), place = formula.sides[:2], str(inline.place)
    is_naming, sign = bool(_NAMING.search(inline.lead)), formula.relations[0]
    is_stated = is_naming or sign in DEFINING or _EXPLAINING.search(inline.lead)
    is_reversed = sign == DEFINES_RIGHT or not (name.term and name.term.is_named)
    if is_reversed:
        name, value = value, name
    left, body = name.term, value.term
    if not left or not _is_the_authors(left, names):
        return names
    old, letters = names.definition_of(left), letters_in(inline.text[value.start : value.end])
    if (old and body and body is old.body) or (body and not can_define(left, body, names)):
        return names
    if is_reversed and sign not in DEFINING:
        is_a_case = _SETTING_A_CASE.search(inline.lead) or not letters
        is_kept = old and is_a_case and not is_naming
        return names if is_kept else names.with_dependence(left, letters, place)
    is_value = body is not None and (body.head == "inf" or rational_value(body) is not None)
    is_in_passing = _SETTING_A_CASE.search(inline.lead) or (body and body.is_symbol)
    if old and old.left is not left and _EXCEPTING.search(inline.lead):
        return names.with_dependence(left, letters, place)
    if is_value or (is_in_passing and not is_stated) or _DENIED.search(inline.lead):
        # "Set z = 0" holds for a sentence or two, and nothing marks where it ends.
        if old and (old.is_constant or is_naming):
            names = names.without(left)
        elif old and (_AFTER_IF.search(inline.lead) or old.left is not left):
            return names
        return names.with_dependence(left, letters, place)
    body = MATRIX if is_matrix(value.problem) else body if is_certain else None
    return names.with_definition(left, body, place, Source.PROSE, (), letters)


def _is_the_authors(term: Term, names: Names) -> bool:
    return can_define(term, DOTS, names) and not names.is_given(term)


def read_inline(text: str, names: Names, usage: Usage) -> tuple[list[Formula], bool]:
    """Its first reading, and whether that is the only one."""
    if len(text) > MAX_INLINE_CHARACTERS:
        return [], False
    try:
        first = next(readings(lambda context: read_row(text, context), names, usage))
    except (Unreadable, Undecided):
        return [], False
    return first.result, not first.options
