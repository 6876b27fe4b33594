"""The environments and headings that are known by name. A star after a name changes nothing."""

from __future__ import annotations

import re

from symclear.notation.files.stream import Stream
from symclear.notation.files.tokens import Kind, Token

HEADINGS = {r"\part": -1, r"\chapter": 0, r"\section": 1, r"\subsection": 2, r"\subsubsection": 3}
HEADINGS |= {r"\paragraph": 4, r"\subparagraph": 5, r"\frametitle": 5}

# With the arguments of each: o is optional, m is mandatory, and p is a placement such as [t].
DISPLAYS = {
    **dict.fromkeys("equation displaymath eqnarray subeqnarray".split(), ""),
    **dict.fromkeys("align flalign gather multline".split(), ""),
    **dict.fromkeys("alignat xalignat xxalignat numcases subnumcases".split(), "m"),
    **dict.fromkeys("IEEEeqnarray empheq".split(), "om"),
    **dict.fromkeys("dmath dseries darray".split(), "o"),
}
ALIGNED = {"split": "", "aligned": "p", "gathered": "p", "alignedat": "pm", "multlined": "po"}
ARRAYS = {"array": "pm", "IEEEeqnarraybox": "ooom"}
CASES = {"cases": "", "dcases": ""}
MATRICES = {f"{kind}matrix": "" for kind in ("", "p", "b", "B", "v", "V", "small")}
KNOWN = {**DISPLAYS, **ALIGNED, **ARRAYS, **CASES, **MATRICES, "subarray": "m", "math": ""}

# These hold displays, and do not end the sentence that leads into them.
GROUPS_OF_DISPLAYS = ("subequations", "dgroup", "dsuspend")
DRAWINGS = frozenset(
    "tikzpicture tikzcd pgfpicture picture pspicture circuitikz axis scope xy forest asy "
    "algorithm algorithmic alltt thebibliography".split()
)

_PLACEMENT = re.compile("[tbc]")


def bare_name(token: Token) -> str:
    return token.text.removesuffix("*")


def starts_display(token: Token) -> bool:
    if token.kind is Kind.BEGIN:
        return bare_name(token) in DISPLAYS
    return token.kind is Kind.START_DISPLAY or (token.kind is Kind.MATH and token.text == r"\[")


def read_arguments(begin: Token, stream: Stream) -> list[list[Token]]:
    """The arguments of an environment, with an empty list for each that is absent."""
    signature = KNOWN.get(bare_name(begin), "")
    if signature.startswith("p"):
        stream.skip_optional(_PLACEMENT)
    return stream.arguments(signature.removeprefix("p"))
