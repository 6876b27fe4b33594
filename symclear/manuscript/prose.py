"""What the sentences around a display say: the names they define, and the cases they set."""

from __future__ import annotations

import re
from collections.abc import Iterable

from symclear.algebra.terms import Term, conjuncts, rational_value
from symclear.algebra.verdicts import Undecided
from symclear.documents.events import Inline, Passage
from symclear.notation.meaning.classifier import can_define
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.names import letters_in
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES

MAX_INLINE_CHARACTERS = 300

_MATH = r"\$[^$]*\$"
_AND_SO_ON = rf"(\s*{_MATH}\s*(,|and|,\s*and))*[\s:,]*$"
_NAMING = re.compile(
    rf"\b(let(ting)?|define|defining|set(ting)?|put(ting)?|writ(e|ing)|denote( by)?){_AND_SO_ON}",
    re.IGNORECASE,
)
_EXPLAINING = re.compile(rf"\b(where|with|here){_AND_SO_ON}", re.IGNORECASE)
_SETTING_A_CASE = re.compile(
    r"\b(if|iff|when(ever)?|suppose|supposing|assum(e|ing)|provided|unless|until|case|for|at|or|not"
    r"|whether|either|such that|condition|event|probability (that|of)|given)\b[^.;]*$",
    re.IGNORECASE,
)
_SUPPOSING = re.compile(
    r"\b(if|iff|when(ever)?|(suppose|supposing|assume|assuming|provided)( that)?|unless|until"
    r"|whether|such that|the (condition|constraint|hypothesis)( that)?|(false|not true) that)"
    r"[\s:,]*$",
    re.IGNORECASE,
)
_QUALIFYING = re.compile(
    r"\W*((if|when(ever)?|provided|unless|only|in (the )?case)\b[^$]*$"
    r"|(which|this|that) is (false|absurd|wrong|impossible)|(\w+\s+){0,3}contradict)",
    re.IGNORECASE,
)
_INTRODUCES_NAMES = re.compile(r"\W*(where|with|here|in which)\b", re.IGNORECASE)
_TUPLES = re.compile(r"\s*\(([^()]+,[^()]+)\)\s*=\s*\(([^()]+)\)[\s.,]*")


def is_supposed(passage: Passage) -> bool:
    """Whether its sentence does not assert it outright: "if …", or "…, which is absurd"."""
    return bool(_SUPPOSING.search(passage.lead) or _QUALIFYING.match(passage.trail))


def is_introduced_as_a_name(passage: Passage) -> bool:
    return bool(_NAMING.search(passage.lead))


def explains_the_last_display(passage: Passage) -> bool:
    return bool(_INTRODUCES_NAMES.match(passage.lead))


def explanations_after(passage: Passage) -> list[Inline]:
    """The inline formulas of the "where …" that ends its sentence."""
    trail = passage.trail if _INTRODUCES_NAMES.match(passage.trail) else ""
    found = re.finditer(_MATH, trail)
    return [Inline(passage.place, x[0].strip("$"), trail[: x.start()]) for x in found]


def after_inline(inline: Inline, names: Names, usage: Usage) -> Names:
    """The names once this piece of the prose has defined one, or given one another meaning."""
    is_naming = bool(_NAMING.search(inline.lead))
    if not is_naming and not re.search(r"[=<>≠]|\\(ne|le|ge|coloneq|triangleq)", inline.text):
        return names
    formulas, is_certain = _read(inline.text, names, usage)
    if len(formulas) != 1 or not formulas[0].sides or not (left := formulas[0].sides[0].term):
        return names
    formula, old = formulas[0], names.definition_of(left) if left.is_named else None
    is_fixed = (old and old.source is Source.INSTRUCTION) or names.is_the_models(left)
    if is_fixed or not can_define(left, Term("dots"), names):
        return names
    if formula.relations[:1] not in (("=",), (DEFINES,)):
        # "Let L be …" starts afresh, and "for ρ ≠ 1" ends the case ρ = 1.
        is_ended = old and (old.is_constant if formula.relations else is_naming)
        return names.without(left) if is_ended else names
    is_stated = is_naming or DEFINES in formula.relations or _EXPLAINING.search(inline.lead)
    body = formula.sides[1].term
    if old and body is old.body:
        return names
    is_value = body is not None and (body.head == "inf" or rational_value(body) is not None)
    is_in_passing = _SETTING_A_CASE.search(inline.lead) or (body and body.is_symbol)
    if is_value or (is_in_passing and not is_stated):
        # "Set z = 0" holds for a sentence or two, and nothing marks where it ends.
        return names.without(left) if old and (old.is_constant or is_naming) else names
    if body and not can_define(left, body, names):
        return names
    place, letters = str(inline.place), letters_in(inline.text.partition("=")[2])
    return names.with_definition(
        left, body if is_certain else None, place, Source.PROSE, (), letters
    )


def cases_in(prose: Iterable[str], names: Names) -> list[Term]:
    """The relations in some inline mathematics. Any of them may be a case that is meant to hold."""
    found: list[Term] = []
    for text in prose:
        if pair := _TUPLES.fullmatch(text):
            lefts, rights = (side.split(",") for side in pair.groups())
            text = ", ".join(
                f"{left} = {right}" for left, right in zip(lefts, rights, strict=False)
            )
        for formula in _read(text, names, Usage())[0]:
            try:
                condition = formula.as_condition()
            except Unreadable:
                continue
            links = conjuncts(condition)
            found += [condition, *links] if len(links) > 1 else links
    return [x for x in dict.fromkeys(found) if x.head not in ("real", "integer")]


def _read(text: str, names: Names, usage: Usage) -> tuple[list[Formula], bool]:
    """Its first reading, and whether that is the only one."""
    if len(text) > MAX_INLINE_CHARACTERS:
        return [], False
    try:
        first = next(readings(lambda context: read_row(text, context), names, usage))
    except (Unreadable, Undecided):
        return [], False
    return first.result, not first.options
