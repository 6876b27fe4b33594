"""What the text has said of chance. Each thing that it hears can only hold a verdict back."""

from __future__ import annotations

import re

from symclear.checking.phrases import LISTED, MATH, pieces, words
from symclear.notation.names import letters_in

_OF_CHANCE = words(
    r"random|r\.v\.|stopping time|i\.?i\.?d\b|distribut|independent|drawn|sampled|\bprior\b"
    r"|process|poisson|exponential|geometric|uniform|normal|gaussian"
)
_A_PARAMETER = words(
    r"\b(parameters?|(?<!the )rates?|intensity|means?|variances?|constants?|probabilit(y|ies)"
    rf"|fix(ed)?|for( all| any| each| every)?)\s+{LISTED}"
    rf"|{LISTED} (is|are|be) (a )?(constant|fixed)"
)
_ONLY_NAMES = re.compile(
    r"(?:\\[{}]|[\s(),.]|\\[lc]?dots|(?:\\[A-Za-z]+|[A-Za-z])(?![A-Za-z(])|_(?:\w|\{[^{}]*\}))++"
)
_SUBSCRIPT = re.compile(r"_\s*(?:\w|\{[^{}]*\})")
_NAME = r"(\\[A-Za-z]+|[A-Za-z])\s*(?:_\s*(?:\w|\{[^{}]*\}))?"
_HAS_A_LAW = re.compile(
    rf"{_NAME}\s*\\sim(?![a-z])"
    rf"|[EP]\}}?\s*(?:\\left\s*)?(?:[\[(]|\\\{{)\s*{_NAME}\s*(?:[\])=<>]|\\right|\\[lg]e)"
)
_MULTIVARIATE = words(r"(multi|bi)variate|\^\W*[a-z2-9]\W*\$-valued|vector-valued|dimensional")
_A_TUPLE = re.compile(r"\s*([A-Z])\s*=\s*(?:\\left\s*)?\([^()]*,")
_INTRODUCED = words(r"\$\s*([EP])\s*(?:_\s*(?:\w|\{[^{}]*\}))?\s*\([^$=]*\$ (be|is|denotes?)\b")
_AS_USUAL = {"E": words(r"expect|mean|average|moment"), "P": words(r"probab|chance|measure|law")}
_SYMMETRY = words(r"symmetr|\bfair\b|equally likely|uniform")
_EQUAL_LAWS = words(
    r"i\.?i\.?d\b|identically|same (distribution|law)|copies|stationar|steady|equilibrium|invariant"
    r"|exchangeab|reversib|homogene|\bpasta\b|start\w*( \w+){0,2} (from|in|with) \$\\pi"
)
_TWO_VALUES = words(
    r"indicator|bernoulli|binary|\b0\W{0,3}(and|or|-+)\W{0,3}1\b|\{\s*0\s*,\s*1\s*\\\}"
    r"|\b0\W* otherwise|\\pm\s*1\b"
)


class Chance:
    """What it knows of letters lasts for the chapter, and the rest for the section."""

    def __init__(self) -> None:
        self.random: set[str] = set()  # letters
        self.vectors: set[str] = set()
        self.functions: set[str] = set()  # E or P, if it is a function of the author's own
        self.has_equal_laws = False  # whether one random variable may stand for another
        self.has_symmetry = False  # whether one of its values may, too
        self.has_two_values = False  # whether X² may be X, or 1

    def start_a_section(self) -> None:
        self.has_equal_laws = self.has_symmetry = self.has_two_values = False

    def hear(self, sentence: str) -> None:
        self.has_equal_laws |= bool(_EQUAL_LAWS.search(sentence))
        self.has_symmetry |= bool(_SYMMETRY.search(sentence))
        self.has_two_values |= bool(_TWO_VALUES.search(sentence))
        if _OF_CHANCE.search(sentence):
            for piece in filter(_ONLY_NAMES.fullmatch, pieces(_A_PARAMETER.sub("", sentence))):
                self.random |= letters_in(_SUBSCRIPT.sub("", piece))
        if _MULTIVARIATE.search(sentence):
            self.vectors |= {x for x in letters_in(" ".join(pieces(sentence))) if x.isupper()}
        for found in _INTRODUCED.finditer(sentence):
            letter = found[1]
            if letter in _AS_USUAL and not _AS_USUAL[letter].search(re.sub(MATH, "", sentence)):
                self.functions.add(letter)
        for piece in pieces(sentence):
            self.read(piece)

    def read(self, formula: str) -> None:
        """Inline or displayed."""
        self.random |= {(x[1] or x[2]).lstrip("\\") for x in _HAS_A_LAW.finditer(formula)}
        if found := _A_TUPLE.match(formula):
            self.vectors.add(found[1])
