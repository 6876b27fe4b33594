"""All the English that `check` reads. A sentence is words and $…$.

Words lower an alarm, withhold a proof, or say where a meaning ends. What a proof rests on is
always mathematics, and its reason shows it. A pattern belongs here only for a real document.
"""

from __future__ import annotations

import re

MATH = r"\$[^$]*\$"
_LIST = rf"{MATH}(?:\s*(?:,\s*and|,|and)\s*{MATH})*"
_UP_TO_THE_FORMULA = rf"(\s*{MATH}\s*(,|and|,\s*and))*[\s:,]*$"
_IF = r"iff?|when(ever)?|suppose|assume"


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


SUPPOSING = _words(rf"\b({_IF}|(suppose|assume)[^$,]* that|such that)[\s:,]*$")
"""Before a display that is not asserted: "a state is recurrent if …"."""

NAMING = _words(rf"\b(let(ting)?|define|set(ting)?|put|write|denote( by)?){_UP_TO_THE_FORMULA}")
"""Before a formula that gives a letter a new meaning: "let X be …"."""

CONDITIONAL = _words(rf"\b({_IF}|case|such that)\b[^.;]*$|\b(for|at|or){_UP_TO_THE_FORMULA}")
"""Before inline mathematics that holds for its own sentence only: "if x = y, …"."""

CASE = _words(rf"\b(?:{_IF}|for)(?: that| all| every)? {_LIST}")
"""The case to which a sentence confines a definition: "if a > b, then m = a"."""

WHERE = _words(r"\W*(where|with|here)\b")
"""After a display, before the definitions that it uses: "…, where ρ = λ/μ"."""

DENYING = _words(r"\b(unless|except|not|false|fails?|or)\b")
"""In a sentence whose mathematics is then no hypothesis of its display."""

NEXT_CLAUSE = _words(r";|\b(but|while|so|hence|thus|which|and (if|when|for))\b")
"""Where the rest of a sentence stops being about its display."""

ON_MATRICES = _words(r"\b(matrix|matrices|generator)\b")
"""In a sentence whose capitals may not commute: "the matrix exponential exp(tQ)"."""


def _declaring(noun: str) -> re.Pattern[str]:
    adjective = rf"(?!(?:of|in|on|for|with|to|and|by|from|not|that)\b)(?:[\w-]+|{MATH})"
    before = rf"\b(?:{noun}) ({_LIST})"
    after = rf"({_LIST}) (?:be|is|are|denotes?) (?:{adjective} ){{0,4}}(?:{noun})\b(?!-)"
    return _words(f"{before}|{after}")


DECLARING = {
    "random": _declaring("random(?: variables?)?"),  # first, so that a random vector is a vector
    "a matrix": _declaring("matrix|matrices|generators?"),
    "a vector": _declaring("vectors?"),
    "an operator": _declaring("operators?"),
    "a set": _declaring(r"(?:(?<=the )|(?<=\ba )|sub)set|(?:sub)?sets"),
    "complex": _declaring("complex(?: numbers?)?"),
}
"""By the sort that they give the letters in a group: "the matrix A", "A is a square matrix"."""


def formulas_in(sentence: str) -> list[str]:
    """Its inline mathematics."""
    return [piece.strip("$") for piece in re.findall(MATH, sentence)]
