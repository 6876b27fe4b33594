"""What the text has declared of a letter: a sort for the chapter, a range for the section."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symclear.checking import words
from symclear.checking.claims import Sort
from symclear.notation.files.events import Inline
from symclear.notation.names import letters_in
from symclear.notation.reading.matrices import matrices_in

CHAPTER, SECTION = 0, 1

_LETTER = r"(\\[A-Za-z]+|[A-Za-z])"
_NAME = rf"{_LETTER}\s*(?:_\s*(?:\w|\{{[^{{}}]*\}}))?"
_IN_SYMBOLS = {
    Sort.MATRIX: re.compile(
        r"\\in\s*\\mathbb\W*[RC]\W*\^.*\\times"
        r"|=[\s&]*(\\left\s*)?[(\[]?\s*\\(unread|begin\s*\{(\w*matrix|array))"
    ),
    Sort.VECTOR: re.compile(r"\\in\s*\\mathbb\W*[RC]\W*\^\W*[a-zA-Z2-9]"),
    Sort.COMPLEX: re.compile(r"\\in\s*\\mathbb\W*C|=\s*\\sqrt\s*\{\s*-\s*1\s*\}"),
}
_IN_A_TYPEFACE = re.compile(
    r"\\(?:(?:math|text)?(?:sf|bf)|bm|pmb|boldsymbol)[\s{]*(\\?[A-Z][a-z]*)"
)
_HAS_A_LAW = re.compile(
    rf"{_NAME}\s*\\sim(?![a-z])"
    rf"|[EP]\}}?\s*(?:\\left\s*)?(?:[\[(]|\\\{{)\s*{_NAME}\s*(?:[\])=<>]|\\right|\\[lg]e)"
)
_HAS_A_REAL_PART = re.compile(
    r"(?:\\(?:Re|Im)(?![A-Za-z])|\{\s*(?:\\rm\s*)?(?:Re|Im)\s*\})"
    rf"(?:[\s(\[{{]|\\[,;{{]|\\left)*{_LETTER}"
)
_A_REAL = re.compile(r"\\in\s*\\mathbb\W*R\}?[\s.,]*$")
_A_VALUE = re.compile(rf"({_NAME})[\s&]*=[\s&]*(\d[\d./]*(?<!\.)|\\[dt]?frac[\d{{}}\s]+)")
_A_RANGE = re.compile(r"[<>≤≥]|\\(?:[lg]eq?(?:slant)?|in)(?![A-Za-z])|=\s*\\infty")


class Declarations:
    """Is shown the text in order."""

    def __init__(self) -> None:
        self.sorts: dict[str, Sort] = {}  # by the name, as it is spelled in a term
        self.ranges: dict[frozenset[str], str] = {}  # the latest on a letter, in LaTeX
        self.values: dict[str, str] = {}  # the latest, such as λ = 3, in LaTeX

    def heading(self, level: int) -> None:
        if level <= SECTION:
            self.ranges, self.values = {}, {}
        if level <= CHAPTER:
            self.sorts = {}

    def read_inline(self, inline: Inline) -> None:
        letters = letters_in(re.sub(r"\\mathbb\W*\w", "", inline.text))
        is_a_range = len(letters) == 1 and _A_RANGE.search(inline.text)
        if is_a_range and not words.CONDITIONAL.search(inline.lead):
            self.ranges[letters] = inline.text
        self.read_sentence(f"{inline.lead} ${inline.text}$")

    def read_sentence(self, sentence: str) -> None:
        formulas = words.formulas_in(sentence)
        for found in re.finditer(words.MATH, sentence) if self.sorts else ():
            known = [x for x in _names_in(_A_REAL.sub("", found[0][1:-1])) if x in self.sorts]
            if known and (
                _A_REAL.search(found[0][1:-1]) or words.NAMING.search(sentence[: found.start()])
            ):
                self.sorts = {x: sort for x, sort in self.sorts.items() if x not in known}
        for sort, pattern in words.DECLARING.items() if formulas else ():
            listed = (
                x for y in pattern.finditer(sentence) for x in words.formulas_in(y[1] or y[2])
            )
            self.sorts |= {name: Sort(sort) for text in listed for name in _names_in(text)}
        for text in formulas:
            self.read_formula(text)
        if words.ON_MATRICES.search(sentence):
            self._suggest(Sort.BLOCK, letters_in(" ".join(formulas)))

    def read_formula(self, text: str) -> None:
        """Inline or displayed."""
        for sort, pattern in _IN_SYMBOLS.items():
            if found := pattern.search(text):
                self.sorts |= dict.fromkeys(_names_in(text[: found.start()]), sort)
                break
        for piece in re.split(r",|\\q?quad", text):
            if value := _A_VALUE.fullmatch(piece.strip("&. ")):
                self.values[value[1].strip()] = piece
        set_apart = letters_in(" ".join(_IN_A_TYPEFACE.findall(text)))
        self._suggest(Sort.BLOCK, matrices_in(text) | set_apart)
        self._suggest(Sort.COMPLEX, letters_in(" ".join(_HAS_A_REAL_PART.findall(text))))
        self._suggest(Sort.RANDOM, letters_in(" ".join(map("".join, _HAS_A_LAW.findall(text)))))

    def _suggest(self, sort: Sort, letters: frozenset[str]) -> None:
        """For those of no sort so far. Only a capital is taken for a block."""
        for letter in letters:
            if sort is not Sort.BLOCK or letter[0].isupper():
                self.sorts.setdefault(letter, sort)


def _names_in(text: str) -> Iterator[str]:
    """The spellings of "a, b₁". A formula that is more than a list of names has none."""
    listed = [x.strip("& ") for x in text.rstrip(".,: ").split(",")]
    if all(re.fullmatch(_NAME, x) for x in listed):
        yield from (re.sub(r"[\\{}\s]", "", x) for x in listed)
