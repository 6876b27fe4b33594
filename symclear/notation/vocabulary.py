"""The words of the grammar, and the LaTeX commands that the lexer knows."""

from __future__ import annotations

import re
from typing import NamedTuple

from symclear.notation.alphabet import RELATIONS


class Word(NamedTuple):
    kind: str
    text: str = ""


def _commands(names: str) -> set[str]:
    return {f"\\{name}" for name in names.split()}


SIZES = {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", *"lrm")}
SIZES |= _commands("left right")
SILENT = SIZES | _commands(
    "! , : > middle displaystyle textstyle scriptstyle limits nolimits thinspace medspace "
    "negthinspace allowbreak nobreak mathstrut strut relax rm it lefteqn boxed smash ensuremath "
    "mathinner mathord mathbin mathrel mathop qedhere"
)
SPACES = {"\\ ", "~", r"\;", r"\thickspace", r"\enspace"}
TEXT = _commands("text mbox hbox textrm textit textnormal textup")
UPRIGHT = _commands("mathrm mathit mathsf operatorname") | TEXT
ACCENTS = _commands(
    "bar hat tilde dot vec overline widehat widetilde mathbf mathcal mathbb boldsymbol bm"
)
VECTORS = _commands("vec mathbf boldsymbol bm")
DECORATIONS = _commands("overset underset stackrel textcolor underbrace overbrace mkern mskip")
NATURALS = {"N_0": "0", "N": "1", "N^+": "1", "N_+": "1", "Z_+": "1", "Z^+": "1"}
UNSET_FUNCTION = r"(sin|cos|tan|log|exp|max|min)\(|ln\("
REMARK = re.compile(r"\(?(by|from|using|see)\b[^$=<>]*")
DIGITS = set("0123456789")
LABELS = {"-", "+", "*", "ast", "star", "min", "max"}
CONDITION = re.compile(r"(and )?(for( (all|every|each|any))?|if|when(ever)?|provided( that)?)")
PLAIN = {
    **{text: Word("RELATION", meaning) for text, meaning in RELATIONS.items()},
    **{text: Word("SIGN", text) for text in ("+", "-", r"\pm", r"\mp")},
    **dict.fromkeys(("*", r"\cdot", r"\times", r"\ast"), Word("TIMES")),
    **dict.fromkeys(("/", r"\div"), Word("OVER")),
    **dict.fromkeys((",", ";"), Word("_COMMA", ",")),
    r"\mid": Word("MID", "|"),
    **dict.fromkeys(("|", r"\vert", r"\lvert", r"\rvert"), Word("BAR", "|")),
    **dict.fromkeys((r"\ldots", r"\dots", r"\cdots", r"\dotsc"), Word("DOTS", "…")),
    **dict.fromkeys(("&", r"\quad", r"\qquad"), Word("GAP")),
    **{text: Word("OPEN", text) for text in ("(", "[", r"\{", r"\lceil", r"\lfloor")},
    **{text: Word("CLOSE", text) for text in (")", "]", r"\}", r"\rceil", r"\rfloor")},
    **{f"\\{name}": Word("FUNCTION", name) for name in ("min", "max", "sgn")},
    r"\lbrace": Word("OPEN", r"\{"),
    r"\rbrace": Word("CLOSE", r"\}"),
    r"\lbrack": Word("OPEN", "["),
    r"\rbrack": Word("CLOSE", "]"),
    r"\infty": Word("INFINITY", "∞"),
    r"\in": Word("_IN", "∈"),
    r"\forall": Word("WHEN"),
    ".": Word("STOP", "."),
}
BEGIN, END = Word("_BEGIN", "{"), Word("_END", "}")
