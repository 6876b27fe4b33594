"""What the sentences around a display say: the names they define, and the cases they set."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from symclear.algebra.terms import Term, call, conjuncts, rational_value
from symclear.algebra.verdicts import Undecided
from symclear.documents.events import Inline, Passage
from symclear.notation.meaning.classifier import can_define
from symclear.notation.meaning.definitions import MATRIX, Names, Source
from symclear.notation.names import letters_in
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.grammar import DOTS
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES_RIGHT, DEFINING, EQUALS, TENDS_TO

MAX_INLINE_CHARACTERS = 300


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_MATH = r"\$[^$]*\$"
_AND_SO_ON = rf"(\s*{_MATH}\s*(,|and|,\s*and))*[\s:,]*$"
_NAMING = _words(
    rf"\b(let(ting)?|define|defining|set(ting)?|put(ting)?|writ(e|ing)|denote( by)?){_AND_SO_ON}"
)
_RENAMING = _words(r"\b(from (now|here) on|henceforth|hereafter|in what follows)\W*$")
_EXPLAINING = _words(rf"\b(where|with|here){_AND_SO_ON}")
_IF = r"iff?|when(ever)?|suppos(e|ing)|assum(e|ing)|provided|unless|whether|subject to"
_AFTER_IF = _words(rf"\b(iff?|when(ever)?){_AND_SO_ON}")
_SETTING_A_CASE = _words(
    rf"\b({_IF}|until|case|either|such that|condition|event|probability (that|of))\b[^.;]*$"
    rf"|\b(for|at|or|not|given){_AND_SO_ON}"
)
_CASE = _words(rf"\b({_IF}|case|for)( that| where| all| every)?(\s*{_MATH}\s*(,\s*and|,|and)?)+")
_ASIDE = (
    r"(?:[\s,:]|\b(?:that|where|now|further|furthermore|also|moreover|instead|however|first|next"
    r"|in addition|in which|we have|one has|(?:for|towards) (?:a )?contradiction"
    r"|(?:on|to) the contrary)\b)*+"
)
_OPENS_A_CLAUSE = _words(rf"\b({_IF})\b{_ASIDE}")
_CLOSES_A_CLAUSE = _words(
    r"[,;](?!\s*(\$|and\b|or\b))|\b(then|we|one (has|gets|finds|obtains)|it follows|given by"
    r"|gives|yields|implies|becomes?|reduces?|leads?)\b"
)
_SUPPOSING = _words(
    r"\b(until|such that|the (case|condition|constraint|hypothesis|assumption|contradiction)s?"
    rf"|requir(e|es|ing)|impos(e|ing)|(false|not true) that|would (have|get|give)){_ASIDE}$"
)
_IMPOSING = _words(r"\b(set(ting)?|put(ting)?|tak(e|ing)|choos(e|ing))[\s:,]*$")
_QUALIFYING = _words(
    r"\W*((if|when(ever)?|provided|unless|only|in (the )?case)\b[^$]*$"
    r"|((holds|is true|is satisfied) )?(iff|if and only if|only if|(exactly|precisely) when)\b"
    r"|(but )?((which|this|that) is )?(false|absurd|wrong|impossible)\b|does not hold"
    r"|(\w+\s+){0,3}contradict)"
)
_KIND = r"even|odd|positive|negative|non-?zero|large|small|prime|some"
_IN_WORDS = _words(
    rf"\b({_KIND})( enough| integers?| values of)? {_MATH}|{_MATH} (is )?({_KIND})\b"
)
_REAL = _words(r"\breal( numbers?)? \$([^$]*)\$")
_INTRODUCES_NAMES = _words(r"\W*(where|with|here|in which)\b")
_TUPLES = re.compile(r"\s*\(([^()]+,[^()]+)\)\s*=\s*\(([^()]+)\)[\s.,]*")
_MATRIX = re.compile(r"\b([pbB]?matrix|smallmatrix|array)\W* is not read")


def is_supposed(passage: Passage) -> bool:
    """Whether its sentence does not assert it outright: "if …", or "…, which is absurd"."""
    lead = passage.lead
    clauses = [lead[opening.end() :] for opening in _OPENS_A_CLAUSE.finditer(lead)]
    is_open = bool(clauses) and not _CLOSES_A_CLAUSE.search(clauses[-1])
    return bool(is_open or _SUPPOSING.search(lead) or _QUALIFYING.match(passage.trail))


def is_imposed(passage: Passage) -> bool:
    """Whether it is made to hold, as after "setting". It may then still define a name."""
    return passage.is_assumed or bool(_IMPOSING.search(passage.lead))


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
    found = re.finditer(_MATH, trail)
    return [Inline(passage.place, x[0].strip("$"), trail[: x.start()]) for x in found]


def after_inline(inline: Inline, names: Names, usage: Usage) -> Names:
    """The names once this piece of the prose has defined some, or given them another meaning."""
    is_naming = bool(_NAMING.search(inline.lead) or _RENAMING.search(inline.lead))
    if not is_naming and not re.search(r"[=<>≠]|\\(ne|le|ge|coloneq|triangleq|eqq)", inline.text):
        return names
    formulas, is_certain = _read(inline.text, names, usage)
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
        return names if old and not is_naming else names.with_dependence(left, letters, place)
    is_value = body is not None and (body.head == "inf" or rational_value(body) is not None)
    is_in_passing = _SETTING_A_CASE.search(inline.lead) or (body and body.is_symbol)
    if is_value or (is_in_passing and not is_stated):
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


def cases_in(prose: Iterable[str], names: Names) -> list[Term]:
    """The relations in some inline mathematics. Any of them may be a case that is meant to hold."""
    found: list[Term] = []
    for text in prose:
        for condition in conditions_in(text, names):
            links = conjuncts(condition)
            found += [condition, *links] if len(links) > 1 else links
    found += _through_a_common_value(found, names)
    return [x for x in dict.fromkeys(found) if x.head not in ("real", "integer")]


def ranges_in_its_sentence(passage: Passage, names: Names) -> list[Term]:
    sentence = f"{passage.lead} {passage.trail}"
    texts = [*_pieces(sentence), *(rf"{x[2]} \in \mathbb{{R}}" for x in _REAL.finditer(sentence))]
    found = conjuncts(*(x for text in texts for x in conditions_in(text, names)))
    return [x for x in found if x.head != "!=" and _is_about_letters(x)]


def case_of_its_sentence(passage: Passage, names: Names) -> list[Term]:
    """The a > b of "If a > b, then …"."""
    texts = (text for case in _CASE.finditer(passage.lead) for text in _pieces(case[0]))
    return conjuncts(*(x for text in texts for x in conditions_in(text, names)))


def letters_with_an_unread_range(passage: Passage, names: Names) -> frozenset[str]:
    """The n of "for even n" and of "for n = 2, 4, …" in its sentence."""
    sentence = f"{passage.lead} {passage.trail}"
    subjects = [text for words in _IN_WORDS.finditer(sentence) for text in _pieces(words[0])]
    for text in (text for case in _CASE.finditer(sentence) for text in _pieces(case[0])):
        subject, *rest = re.split(r"[=<>]|\\(?:in|notin|equiv)\b", text)
        if rest and not any(conditions_in(text, names)):
            subjects.append(subject)
    return letters_in(" ".join(subjects))


def conditions_in(text: str, names: Names) -> Iterator[Term]:
    """Each formula of the text that can be read as a condition. A rate's limit is its value."""
    if pair := _TUPLES.fullmatch(text):
        lefts, rights = (side.split(",") for side in pair.groups())
        text = ", ".join(f"{left} = {right}" for left, right in zip(lefts, rights, strict=False))
    text = re.sub(r"(?<=0)\^(\+|\{\+\})", "", text)
    rates = {x.name for x in names.lexicon.theory.parameters}
    for formula in _read(rf"\forall {text}", names, Usage())[0]:
        try:
            if len(formula.relations) == 1 and formula.relations[0] in TENDS_TO:
                left, right = (side.read() for side in formula.sides)
                if rates.intersection(names.lexicon.spellings(left.head)):
                    yield call("=", left, right)
            else:
                yield formula.as_condition()
        except Unreadable:
            continue


def _through_a_common_value(cases: list[Term], names: Names) -> list[Term]:
    """μ₁ = μ₂, from μ₁ = μ and μ₂ = μ, or from μₑ = μ."""
    lexicon, equals = names.lexicon, defaultdict[Term, list[Term]](list)
    for left, right in (case.args for case in cases if case.head == "="):
        for ours, value in ((left, right), (right, left)):
            are_symbols = ours.is_symbol and value.is_symbol
            if are_symbols and names.is_the_models(ours) and not names.is_given(value):
                _, _, *in_each_phase = lexicon.spellings(ours.head)
                equals[value] += map(Term, in_each_phase or [ours.head])
    return [call("=", *pair) for same in equals.values() for pair in pairwise(dict.fromkeys(same))]


def _is_about_letters(condition: Term) -> bool:
    """Like k < 0 or |z| ≤ 1, as against F(n,1) > 0."""
    return not any(part.is_named and part.args for part in condition.walk())


def _pieces(sentence: str) -> list[str]:
    return [piece.strip("$") for piece in re.findall(_MATH, sentence)]


def _read(text: str, names: Names, usage: Usage) -> tuple[list[Formula], bool]:
    """Its first reading, and whether that is the only one."""
    if len(text) > MAX_INLINE_CHARACTERS:
        return [], False
    try:
        first = next(readings(lambda context: read_row(text, context), names, usage))
    except (Unreadable, Undecided):
        return [], False
    return first.result, not first.options
