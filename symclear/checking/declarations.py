"""What earlier sentences have said of a letter: its kind, its range, or a value that it keeps."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from symclear.checking.chance import Chance
from symclear.checking.phrases import AND_SO_ON, DENYING, LISTED, MATH, pieces, words
from symclear.notation.names import letters_in

CHAPTER, SECTION = 0, 1
_MOST_KEPT = 200


class Sort(Enum):
    """What a letter may stand for, other than a real number."""

    MATRIX = "a matrix"
    VECTOR = "a vector"
    OPERATOR = "an operator"
    SET = "a set"
    COMPLEX = "complex"


class Declaration(NamedTuple):
    """`text` is a condition in LaTeX. It is `lasting` if it is meant beyond its own paragraph."""

    text: str
    is_lasting: bool


_SORTS = {
    Sort.MATRIX: r"matrix|matrices|generators?",
    Sort.VECTOR: r"vectors?",
    Sort.OPERATOR: r"operators?",
    Sort.SET: r"(?:(?<=the )|(?<=\ba )|sub)set|(?:sub)?sets",
    Sort.COMPLEX: r"complex(?: (?:number|variable|root)s?)?|imaginary unit",
}
_SORTS_IN_SYMBOLS = {
    Sort.MATRIX: r"\\in\s*\\mathbb\W*[RC]\W*\^.*\\times",
    Sort.VECTOR: r"\\in\s*\\mathbb\W*[RC]\W*\^\W*[a-zA-Z2-9]",
    Sort.COMPLEX: r"\\in\s*\\mathbb\W*C|=\s*\\sqrt\s*\{\s*-\s*1\s*\}",
}
_NUMBERS = {  # The first that fits is taken.
    r"positive (?:integer|whole number)s?": r"\mathbb{N}^+",
    r"(?:non-?negative integer|natural number|whole number)s?": r"\mathbb{N}_0",
    r"integers?": r"\mathbb{Z}",
    r"positive reals?(?: numbers?)?": r"(0,\infty)",
    r"non-?negative reals?(?: numbers?)?": r"[0,\infty)",
    r"reals?(?: numbers?)?": r"\mathbb{R}",
}
_ADJECTIVE = rf"(?!(?:of|in|on|for|with|to|and|by|from|not|than|that)\b)(?:[\w-]+|{MATH})"
_IS = r"(?:be|is|are|denotes?|(?=the\b))"
_NAME = re.compile(r"\s*(\\[A-Za-z]+|[A-Za-z])\s*(_\s*(\w|\{\s*\w+\s*\}))?\s*")
_SQUARE = words(rf"({LISTED}) {_IS} (?:\w+ ){{0,2}}\$\s*\w+\s*\\times\s*\w+\s*\$")
_AFRESH = words(rf"\blet ({LISTED}) (?:be|denote)\b")
_BASE_OF_LOG = re.compile(r"log\w*\b[^.;]{0,60}\b(base[ -]\$?\s*(?!e\b)\w|binary)|binary log", re.I)
_GIVES_A_NUMBER = words(
    r"\$\s*\\(lambda|mu|rho)(_\S+?)?\s*=\s*(\\[dt]?frac\W*)?\.?\d"
    r"|\d\$?( \w+)? (per|an) (sec|min|hour|day)"
)
_EULER = words(r"euler|natural log|base of")
_RELATION = re.compile(r"[=<>≤≥]|\\(?:[lg]eq?(?:slant)?|in)(?![A-Za-z])")
_IN_PASSING = words(
    rf"\b(iff?|when(ever)?|unless|whether|case|either|until|{DENYING})\b[^;]*$"
    rf"|\b(for( \w+){{0,2}}|at|or|not|as){AND_SO_ON}"
)
_LASTING = words(
    r"\b(throughout|henceforth|hereafter|from (now|here) on|in what follows|in the sequel"
    r"|in (the rest of )?this (\w*section|chapter|paper)|we (\w+ )?assume|is assumed"
    r"|without loss|w\.?l\.?o\.?g|(re)?scaled?|normali[sz]ed?)\b"
)


class Declarations:
    """Is told of the sentences in order. It may hear the start of one before it hears all of it."""

    def __init__(self) -> None:
        self.sorts: dict[str, Sort] = {}  # by the name, as it is spelled in a term
        self.conditions: dict[frozenset[str], Declaration] = {}  # the latest on these letters
        self.kinds: dict[str, str] = {}  # a condition such as k ∈ ℤ, by the name
        self.chance = Chance()
        self.displayed: list[str] = []  # rows that set a case, as after "put"
        self.has_a_base_for_log = self.has_its_own_e = False
        self.has_given_numbers = False  # for rates, in this section

    def heading(self, level: int) -> None:
        self.displayed = []
        if level <= SECTION:
            self.kinds, self.has_given_numbers = {}, False
            self.chance.start_a_section()
            self.conditions = {k: x for k, x in self.conditions.items() if x.is_lasting}
        if level <= CHAPTER:
            self.sorts, self.conditions, self.has_its_own_e = {}, {}, False
            self.chance = Chance()

    def hear(self, sentence: str) -> None:
        self.has_a_base_for_log |= bool(_BASE_OF_LOG.search(sentence))
        self.has_given_numbers |= bool(_GIVES_A_NUMBER.search(sentence))
        self.chance.hear(sentence)
        if "$" not in sentence:
            return
        for name in (x for found in _AFRESH.finditer(sentence) for x in names_in(found[1])):
            self.sorts.pop(spelling(name), None)
            self.kinds.pop(spelling(name), None)
            if name == "e":
                self.has_its_own_e = not _EULER.search(sentence)
        for name, kind in kinds_in(sentence):
            self.sorts.pop(spelling(name), None)
            self.kinds[spelling(name)] = kind
        self.sorts |= {spelling(name): sort for name, sort in _sorts_in(sentence)}
        is_lasting = bool(_LASTING.search(sentence))
        for found in re.finditer(MATH, sentence):
            text = found[0].strip("$")
            if _RELATION.search(text) and not _IN_PASSING.search(sentence[: found.start()]):
                self._declare(text, is_lasting=is_lasting)

    def _declare(self, text: str, *, is_lasting: bool) -> None:
        subject, *sets = re.split(r"\\in(?![A-Za-z])", text)
        for name in names_in(f"${subject}$") if len(sets) == 1 else ():
            self.kinds[spelling(name)] = rf"{name} \in {sets[0]}"
        old = self.conditions.pop(letters := letters_in(text), None)
        is_kept = old is not None and old.is_lasting and old.text == text
        self.conditions[letters] = Declaration(text, is_lasting or is_kept)
        if len(self.conditions) > _MOST_KEPT:
            del self.conditions[next(iter(self.conditions))]


def kinds_in(sentence: str) -> Iterator[tuple[str, str]]:
    """Each name that it says in words to be an integer or a real, with that as a condition."""
    seen = set[str]()
    for noun, numbers in _NUMBERS.items():
        for name in _said_to_be(noun, sentence):
            if name not in seen:
                seen.add(name)
                yield name, rf"{name} \in {numbers}"


def names_in(listed: str) -> list[str]:
    """The names of "$a, b$ and $c$". A piece that is more than a list of names has none."""
    lists = (piece.rstrip(".,").split(",") for piece in pieces(listed))
    return [x.strip() for names in lists if all(map(_NAME.fullmatch, names)) for x in names]


def spelling(name: str) -> str:
    return re.sub(r"[\\{}\s]", "", name)


def _sorts_in(sentence: str) -> Iterator[tuple[str, Sort]]:
    for sort, noun in _SORTS.items():
        yield from ((name, sort) for name in _said_to_be(noun, sentence))
    for found in _SQUARE.finditer(sentence):
        yield from ((name, Sort.MATRIX) for name in names_in(found[1]))
    for piece in pieces(sentence):
        for sort, pattern in _SORTS_IN_SYMBOLS.items():
            if found_in_piece := re.search(pattern, piece):
                yield from ((x, sort) for x in names_in(f"${piece[: found_in_piece.start()]}$"))
                break


def _said_to_be(noun: str, sentence: str) -> Iterator[str]:
    """The A of "the matrix A" and of "A is a square matrix"."""
    if not words(noun).search(sentence):
        return
    before = rf"\b(?:{noun}) ({LISTED})"
    after = rf"({LISTED}) {_IS} ?(?:{_ADJECTIVE} ){{0,4}}(?:{noun})\b(?!-| part)"
    for pattern in (before, after):
        for found in words(pattern).finditer(sentence):
            yield from names_in(found[1])
