"""The parts of a name. This is the one place that takes a spelling apart.

A name is spelled as `lambda_1`, `V_au^min`, `mathbb:P`, `theta'` or `E[S_e]`. What is not read any
further, such as P(X > t) or x^{(i)}, is spelled as its own LaTeX, in braces.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from symclear.notation.alphabet import GREEK
from symclear.terms.term import BINDERS, Term, joined, number

INDEX_LETTERS = frozenset("ijklmnKMN")
"""Letters that are taken for whole numbers where they stand in an exponent."""

STANDARD_FUNCTIONS = frozenset(
    "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth erf".split()
)
"""Nothing is known of them here, but no text defines them. They are spelled as `mathrm:sin`."""

_PARTS = re.compile(r"(E\[)?([^_^'\]]+)(?:_(.+?))?((?:\^[A-Za-z*+-]+)?'*\]?)")
_LETTER = rf"(?:[A-Za-z]|\\(?:{'|'.join(GREEK)})(?![A-Za-z]) ?)(?:_\d)?"
_SUMMAND = re.compile(rf"([+-]?)(\d{{0,9}})({_LETTER})?")
# Nobody writes the number 01 or the product 1n: in p₀₁ and p₁ₙ they are two subscripts.
_MULTIPLE = rf"(?:0|[1-9]\d{{0,8}}|(?:[2-9]|[1-9]\d{{1,8}})?{_LETTER})"
_LINEAR = re.compile(rf"-?{_MULTIPLE}([+-]{_MULTIPLE})*")
_TEX_LETTER = re.compile(r"\\[A-Za-z]+|[A-Za-z]")
_TEXT = re.compile(r"\\(?:text[a-z]*|mbox) *(\{[^{}$]*\})")
_WORD = re.compile(r"(?<![\\A-Za-z])[A-Za-z]{2,}")
_RAISED_NAME = re.compile(r".*\^\{[^(].*\}\}")
_NUMBERED = re.compile(r"\{\\?([A-Za-z]+) ?(?:_\{([^{}]+)\})?\^\{\(([1-9])\)\}\}")
_SLOT = "•"

PARTS = {sign: f"{{({_SLOT})^{sign}}}" for sign in "+-"}
"""The functions (…)⁺ and (…)⁻, which may be a part of a number or a side of it."""


class Name(NamedTuple):
    """`indices` are its subscripts, where they are numbers or simple sums such as n + 1.

    `letters` are all that it may vary with, other than through its indices.
    """

    spelling: str
    prefix: str = ""
    letter: str = ""
    below: str = ""
    suffix: str = ""
    indices: tuple[Term, ...] = ()
    letters: frozenset[str] = frozenset()

    @property
    def is_verbatim(self) -> bool:
        return not self.letter

    @property
    def is_operator(self) -> bool:
        """Whether it is an expectation, a probability or the like, with its argument."""
        return bool(self.prefix) or (self.is_verbatim and self.spelling.endswith((")}", "]}")))

    @property
    def is_standard_function(self) -> bool:
        is_named = self.spelling.removeprefix("mathrm:") in STANDARD_FUNCTIONS
        return is_named or self.spelling in PARTS.values()

    @property
    def is_raised(self) -> bool:
        """Like the Pⁿ of Pⁿ(i,j) and the F⁻¹ of F⁻¹(u), which follow from P and F."""
        return self.is_verbatim and bool(_RAISED_NAME.fullmatch(self.spelling))

    @property
    def as_derivative(self) -> tuple[str, int] | None:
        """G and 2, for G″ and for G⁽²⁾. F⁽²⁾ is as often a convolution."""
        if self.primes and not self.prefix:
            return self.spelling.rstrip("'"), self.primes
        if (found := _NUMBERED.fullmatch(self.spelling)) and found[1] != "F":
            return found[1] + (f"_{found[2]}" if found[2] else ""), int(found[3])
        return None

    @property
    def may_be_two_subscripts(self) -> bool:
        """As p₁₀ may be p(1,0)."""
        return bool(self.indices) and self.below.isdigit() and len(self.below) > 1

    @property
    def label(self) -> str:
        """The superscript that is part of the name, as in V^min."""
        return self.suffix.strip("^']")

    @property
    def primes(self) -> int:
        return self.suffix.count("'")

    @property
    def family(self) -> str:
        """The same for x₁, xₙ and xₙ₊₁."""
        return self.at([_SLOT] * len(self.indices)) if self.indices else self.spelling

    def at(self, indices: Iterable[object]) -> str:
        """The spelling with other subscripts."""
        return f"{self.prefix}{self.letter}_{','.join(map(str, indices))}{self.suffix}"

    @property
    def slots(self) -> int:
        """How many subscripts the name of a family leaves open."""
        return self.below.count(_SLOT)


@lru_cache(maxsize=20_000)
def name_of(spelling: str) -> Name:
    parts = None if spelling.startswith("{") else _PARTS.fullmatch(spelling)
    if parts is None:
        return Name(spelling, letters=letters_in(spelling))
    prefix, letter, below, suffix = (part or "" for part in parts.groups())
    pieces = below.split(",")
    indices = tuple(map(_index, pieces)) if all(map(_LINEAR.fullmatch, pieces)) else ()
    letters = frozenset() if indices else letters_in(below)
    if prefix or suffix.rstrip("'") in ("^+", "^-"):  # x⁺ may be the positive part of x.
        letters |= {letter}
    return Name(spelling, prefix, letter, below, suffix, indices, letters)


def verbatim(latex: str) -> str:
    """The spelling of something that is equal only to itself."""
    return f"{{{latex}}}"


def letters_in(latex: str) -> frozenset[str]:
    """Those of a word in \\text, such as "unit time", are no variables."""
    found = _TEX_LETTER.findall(_TEXT.sub(lambda text: _WORD.sub(" ", text[1]), latex))
    return frozenset(x.lstrip("\\") for x in found if len(x) == 1 or x[1:] in GREEK)


def letters_of(term: Term) -> frozenset[str]:
    """Every letter that a term mentions, in its names and in their subscripts."""
    names = [name_of(part.head) for part in term.walk() if part.is_named]
    own = {name.letter for name in names if name.letter}
    within = (letters_of(index) for name in names for index in name.indices)
    return frozenset(own).union(*within, *(name.letters for name in names))


def free_letters(term: Term) -> frozenset[str]:
    """Without those that a sum, a limit or an integral binds."""

    def visit(part: Term, bound: frozenset[str]) -> frozenset[str]:
        if part.head in BINDERS:
            index, *ends, body = part.args
            inside = bound | {index.head}
            is_a_set = any(end.head == "dots" for end in ends)  # Its range mentions the index.
            found = (visit(end, inside if is_a_set else bound) for end in ends)
            return visit(body, inside).union(*found)
        own = letters_of(Term(part.head)) if part.is_named else frozenset()
        stem = {name_of(part.head).letter} if part.head not in bound else set()
        return (own - (bound - stem)).union(*(visit(arg, bound) for arg in part.args))

    has_binder = any(part.head in BINDERS for part in term.walk())
    return visit(term, frozenset()) if has_binder else letters_of(term)


def free_names(term: Term) -> set[str]:
    """The free symbols of a term, with those that stand in subscripts."""
    binders = (part.args for part in term.walk() if part.head in BINDERS)
    # The x of d/dx and of ∫₀ˣ … dx is also free.
    indices = {x.head for x, *ends, _ in binders if not any(x in end.walk() for end in ends)}
    names = (name_of(part.head) for part in term.walk() if part.is_named)
    below = {symbol for name in names for index in name.indices for symbol in index.symbols()}
    return term.symbols() | (below - indices)


def variables_of_binders(term: Term) -> frozenset[str]:
    """Those of its sums, integrals, limits and derivatives, even where they are also free."""
    return frozenset(part.args[0].head for part in term.walk() if part.head in BINDERS)


def _index(text: str) -> Term:
    summands = []
    for sign, digits, letter in _SUMMAND.findall(text):
        factors = [number(int(digits))] if digits else []
        if letter:
            factors.append(Term(letter.replace("\\", "").replace(" ", "")))
        if factors:
            summands.append(-joined("*", factors) if sign == "-" else joined("*", factors))
    return joined("+", summands)
