"""The cases that the sentences around a display set, and the ranges that they give."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from symclear.checking.declarations import kinds_in
from symclear.checking.phrases import DENYING, IF, LISTED, MATH, pieces, words
from symclear.checking.prose import read_inline
from symclear.notation.files.events import Passage
from symclear.notation.files.sentences import DISPLAY_MARK
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import letters_in
from symclear.notation.reading.context import Usage
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.vocabulary import TENDS_TO
from symclear.terms.term import BINDERS, Term, call, conjuncts

_CASE = words(rf"\b({IF}|case|for)( that| where| all| every)?(\s*{MATH}\s*(,\s*and|,|and)?)+")
_KIND = r"even|odd|positive|negative|non-?zero|large|small|prime|some"
_IN_WORDS = words(rf"\b({_KIND})( enough| integers?| values of)? {MATH}|{MATH} (is )?({_KIND})\b")
_TUPLES = re.compile(r"\s*\(([^()]+,[^()]+)\)\s*=\s*\(([^()]+)\)[\s.,]*")
_CUE = r"if|when(?:ever)?|provided|suppos(?:e|ing)|assum(?:e|ing)|let|for"
_FILLER = r"(?: (?:that|all|every|each|any|real|integers?|numbers?))*"
_CONDITION_BEFORE = words(rf"\b(?:{_CUE}){_FILLER} ({LISTED})")
_CONDITION_AFTER = words(rf"\W*(?:(?:valid|which holds) )?(?:{_CUE}|where){_FILLER} ({LISTED})")
_HEDGING = words(rf"\b(or|unless|only|not|except|fails?|{DENYING})\b")
_ANOTHER_CLAUSE = words(
    r";|\b(while|whereas|but|so|hence|thus|which(?! (holds|is valid))|and (if|when|for))\b"
)
_RELATION = re.compile(r"[=<>≤≥≠]|\\([lgn]eq?(slant)?|in|notin)(?![A-Za-z])")
_LIMIT = re.compile("|".join(rf"{re.escape(arrow)}(?![A-Za-z])" for arrow in sorted(TENDS_TO)))
_GROWS = re.compile(rf"([\w\s,\\]+?)(?:{_LIMIT.pattern})\s*\+?\s*(?:\\infty|∞)")
_ON = words(rf"\b(?:on|over)(?: the interval)? ({MATH})|\$[^$]*(?::|\\colon)([^$]*)\\to\b")
_PART_OF_ITS_DOMAIN = words(
    r"\b(elsewhere|all but|almost (all|every\w*|surely)|eventually|near|neighbou?rhood"
    r"|on the (\w+ )?(boundary|circle|support|diagonal))\b"
)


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
    sentence = f"{_own_lead(passage)} {_own_trail(passage)}"
    texts = [x for x in pieces(sentence) if not _LIMIT.search(x)]
    texts += [kind for _, kind in kinds_in(sentence)]
    found = conjuncts(*(x for text in texts for x in conditions_in(text, names)))
    return [x for x in found if x.head != "!=" and _is_about_letters(x)]


def conditions_of_its_sentence(passage: Passage, names: Names) -> list[Term]:
    """Those on letters that follow "if" or "for". There are none unless all are plain and read."""
    lead, trail = _own_lead(passage), _own_trail(passage)
    clauses = filter(None, (*_CONDITION_BEFORE.finditer(lead), _CONDITION_AFTER.match(trail)))
    texts = [text for clause in clauses for text in pieces(clause[1])]
    if not texts or _HEDGING.search(f"{lead} {trail}"):
        return []
    found = [list(conditions_in(x, names)) for x in texts if _RELATION.search(x)]
    kinds = (x for _, kind in kinds_in(f"{lead} {trail}") for x in conditions_in(kind, names))
    links = conjuncts(*(x for read in found for x in read), *kinds)
    return links if all(found) and all(map(_is_about_letters, links)) else []


def domain_in_its_sentence(passage: Passage, slots: set[str], names: Names) -> list[Term] | None:
    """What "on [0,1]" says of the argument of a definition. None if there is more than is read."""
    sentence = f"{passage.lead} {passage.trail}"
    if not slots:
        return []
    if _PART_OF_ITS_DOMAIN.search(sentence):
        return None
    found = []
    for on in _ON.finditer(sentence):
        text = (on[1] or on[2]).strip("$ .,")
        if not re.match(r"[\[(]|\\(left|\{|mathbb)", text):
            continue  # As in "it depends on λ".
        read = list(conditions_in(rf"\Omega \in {text}", names))
        if len(slots) > 1 or not read:
            return None
        found += [x.replaced({Term("Omega"): Term(min(slots))}) for x in read]
    return found


def letters_that_grow(prose: Iterable[str]) -> frozenset[str]:
    """The K of "as K → ∞"."""
    return letters_in(" ".join(found[1] for found in map(_GROWS.match, prose) if found))


def is_a_range(condition: Term) -> bool:
    return condition.head not in ("=", "!=") and _is_about_letters(condition)


def case_of_its_sentence(passage: Passage, names: Names) -> list[Term]:
    """The a > b of "If a > b, then …"."""
    texts = (text for case in _CASE.finditer(passage.lead) for text in pieces(case[0]))
    return conjuncts(*(x for text in texts for x in conditions_in(text, names)))


def letters_with_an_unread_range(passage: Passage, names: Names) -> frozenset[str]:
    """The n of "for even n" and of "for n = 2, 4, …" in its sentence."""
    sentence = f"{passage.lead} {passage.trail}"
    subjects = [text for found in _IN_WORDS.finditer(sentence) for text in pieces(found[0])]
    for text in (text for case in _CASE.finditer(sentence) for text in pieces(case[0])):
        subject, *rest = re.split(r"[=<>]|\\(?:in|notin|equiv)\b", text)
        if rest and not any(conditions_in(text, names)):
            subjects.append(subject)
    return letters_in(" ".join(subjects))


def conditions_in(text: str, names: Names) -> Iterator[Term]:
    """Each formula of the text that reads as a condition. A parameter's limit is its value."""
    if pair := _TUPLES.fullmatch(text):
        lefts, rights = (side.split(",") for side in pair.groups())
        text = ", ".join(f"{left} = {right}" for left, right in zip(lefts, rights, strict=False))
    text = re.sub(r"(?<=0)\^(\+|\{\+\})", "", text)
    lexicon = names.lexicon
    constants = {*(x.name for x in lexicon.theory.parameters), *lexicon.thresholds}
    for formula in read_inline(rf"\forall {text}", names, Usage())[0]:
        try:
            if len(formula.relations) == 1 and formula.relations[0] in TENDS_TO:
                left, right = (side.read() for side in formula.sides)
                if constants.intersection(lexicon.spellings(left.head)):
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


def _own_lead(passage: Passage) -> str:
    """Without what is said of an earlier display, if this one has a condition of its own."""
    latest = passage.lead.rpartition(DISPLAY_MARK)[2]
    return latest if _CONDITION_BEFORE.search(latest) else passage.lead


def _own_trail(passage: Passage) -> str:
    """Up to where the sentence turns to something else."""
    masked = re.sub(MATH, lambda piece: "$" * len(piece[0]), passage.trail)
    turn = _ANOTHER_CLAUSE.search(masked)
    return passage.trail[: turn.start()] if turn else passage.trail


def _is_about_letters(condition: Term) -> bool:
    """Like k < 0 or |z| ≤ 1, as against F(n,1) > 0."""
    return not any(
        (part.is_named and part.args) or part.head in BINDERS for part in condition.walk()
    )
