"""The words of the grammar, and the LaTeX commands that the lexer knows."""

from __future__ import annotations

from dataclasses import dataclass, field

from symclear.notation.alphabet import RELATIONS
from symclear.terms.term import INFINITY, Term


@dataclass(frozen=True, slots=True)
class Word:
    """`span` is where in the row's text its first piece stands. A TERM has been read already."""

    kind: str
    text: str = ""
    span: tuple[int, int] = field(default=(0, 0), compare=False)
    term: Term | None = None


def commands(names: str) -> set[str]:
    return {f"\\{name}" for name in names.split()}


DOTS = Term("dots")
DEFINES = ":="
"""The relation of a row that says outright that it is a definition."""
DEFINES_RIGHT = "=:"
DEFINING = frozenset({DEFINES, DEFINES_RIGHT})
EQUALS = DEFINING | {"="}

SIZES = {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", *"lrm")}
SIZES |= commands("left right mleft mright")
SILENT = SIZES | commands(
    "! , : > middle displaystyle textstyle scriptstyle limits nolimits thinspace medspace "
    "negthinspace allowbreak nobreak mathstrut strut relax rm it lefteqn boxed smash ensuremath "
    "mathinner mathord mathbin mathrel mathop mathopen mathclose mathclap qedhere nonumber notag"
)
SPACES = {"\\ ", "~", r"\;", r"\thickspace", r"\enspace", r"\enskip"}
TEXT = commands("text mbox hbox textrm textit textnormal textup")
UPRIGHT = commands("mathrm mathit mathsf operatorname") | TEXT
NO_MATRICES = "vectors and matrices are not read"
STACKED = commands("overset underset stackrel")
ARROWS_OF_A_LIMIT = {
    **dict.fromkeys((r"\to", r"\rightarrow", r"\longrightarrow"), 0),
    **dict.fromkeys((r"\uparrow", r"\nearrow"), -1),
    **dict.fromkeys((r"\downarrow", r"\searrow"), 1),
}
"""Each with the side from which it comes."""
APPROXIMATELY = commands("approx simeq")
OPERAND_STARTS = (
    *("NUMBER", "NAME", "FUNCTION", "RAISED_FUNCTION", "STANDARD", "TERM", "CASES", "OPEN"),
    *("_FRACTION", "_BINOMIAL", "_SQRT", "RANGED", "_INTEGRAL"),
)
OPENING = {"(": "(", "[": "[", r"\{": r"\{", r"\lbrace": r"\{", r"\lbrack": "["}
CLOSING = {")": ")", "]": "]", r"\}": r"\}", r"\rbrace": r"\}", r"\rbrack": "]"}
_ARROWS = commands(
    "implies impliedby iff Rightarrow Leftarrow Leftrightarrow Longrightarrow Longleftarrow "
    "Longleftrightarrow therefore"
)
TENDS_TO = set(ARROWS_OF_A_LIMIT)
_OTHER_RELATIONS = TENDS_TO | commands("approx sim simeq cong propto ll gg lesssim gtrsim")
PLAIN = {
    **{text: Word("RELATION", meaning) for text, meaning in RELATIONS.items()},
    **{text: Word("RELATION", text) for text in _OTHER_RELATIONS},
    **dict.fromkeys(commands("coloneqq coloneq triangleq"), Word("RELATION", DEFINES)),
    r"\eqqcolon": Word("RELATION", DEFINES_RIGHT),
    **dict.fromkeys(_ARROWS, Word("ARROW", "⇒")),
    **{text: Word("SIGN", text) for text in ("+", "-", r"\pm", r"\mp")},
    **dict.fromkeys((r"\cdot", r"\times"), Word("TIMES")),
    **dict.fromkeys(("*", r"\ast"), Word("TIMES", "*")),
    **dict.fromkeys(("/", r"\div"), Word("OVER")),
    **dict.fromkeys((",", ";"), Word("_COMMA", ",")),
    r"\mid": Word("MID", "|"),
    **dict.fromkeys(("|", r"\vert", r"\lvert", r"\rvert"), Word("BAR", "|")),
    **dict.fromkeys(commands("ldots dots cdots dotsc dotsb dotsm"), Word("DOTS", "…", term=DOTS)),
    **dict.fromkeys(("&", r"\quad", r"\qquad"), Word("GAP")),
    **{text: Word("OPEN", bracket) for text, bracket in OPENING.items()},
    **{text: Word("CLOSE", bracket) for text, bracket in CLOSING.items()},
    **{text: Word("OPEN", text) for text in (r"\lceil", r"\lfloor")},
    **{text: Word("CLOSE", text) for text in (r"\rceil", r"\rfloor")},
    **{f"\\{name}": Word("FUNCTION", name) for name in ("min", "max", "sgn")},
    r"\partial": Word("UNREAD", "a ∂ is read only in a fraction such as ∂/∂x"),
    **dict.fromkeys(commands("d dd dif diff"), Word("NAME", "d")),
    r"\colon": Word("_COMMA", ":"),
    r"\infty": Word("INFINITY", "∞", term=INFINITY),
    r"\in": Word("_IN", "∈"),
    r"\forall": Word("WHEN"),
    ".": Word("STOP", "."),
}
BEGIN, END = Word("_BEGIN", "{"), Word("_END", "}")
COMMA, UNSTATED, UNITY = PLAIN[","], PLAIN[r"\ldots"], Word("NUMBER", "1")
DIFFERENTIAL, PARTIAL = PLAIN[r"\d"], PLAIN[r"\partial"]


def braced(words: list[Word]) -> list[Word]:
    return [BEGIN, *words, END]


def bracketed(words: list[Word]) -> list[Word]:
    return [PLAIN["("], *words, PLAIN[")"]]


def ready(term: Term) -> Word:
    return Word("TERM", term=term)
