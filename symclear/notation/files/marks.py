"""What a display has beside its formulas: labels, tags, spacing and text between its lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symclear.errors import quoted
from symclear.notation.files.relations import STATES_A_CONDITION, has_relation
from symclear.notation.files.stream import Stream
from symclear.notation.files.tokens import Kind, Token, spelled

LINE_BREAK = "\\\\"

_LINE_BREAKS = (LINE_BREAK, r"\cr", r"\newline", r"\tabularnewline")
# With the arguments that go with each: s is a star, o is optional and m is mandatory.
_UNSEEN = {
    **dict.fromkeys(r"\nonumber \notag \ensuremath \hline \qedhere".split(), ""),
    **dict.fromkeys(r"\IEEEnonumber \IEEEyesnumber \IEEEyessubnumber".split(), "s"),
    **dict.fromkeys(r"\IEEEnosubnumber \IEEEeqnarraynumspace \IEEEQEDhere".split(), "s"),
    **dict.fromkeys(r"\IEEEQEDhereeqn \IEEEeqnarraystrutmode \yesnumber".split(), ""),
    **dict.fromkeys(r"\displaybreak \allowdisplaybreaks \MoveEqLeft".split(), "o"),
    **dict.fromkeys(r"\IEEEstrut \IEEEeqnarrayseprow".split(), "ooo"),
    **dict.fromkeys(r"\multicolumn \IEEEeqnarraymulticol".split(), "mm"),
    **dict.fromkeys(r"\vspace \index".split(), "sm"),
    r"\color": "om",
}
BETWEEN_LINES = (r"\intertext", r"\shortintertext", r"\noalign")
_DIMENSION = re.compile(r"[-+]?[\d.,]* ?(pt|em|ex|mm|cm|in|bp|\\[a-z]+)")
_WORD = re.compile(r"[A-Za-z]{2}")


def without_marks(stream: Stream, between_lines: list[list[Token]]) -> Iterator[Token]:
    """Each text between lines is added to `between_lines`, and leaves one token in its place.

    That token quotes the text if it may restrict the rows next to it.
    """
    for token in stream:
        name = token.text if token.kind is Kind.COMMAND else ""
        if name in _LINE_BREAKS:
            stream.take("*")
            stream.skip_optional(_DIMENSION)
            yield token.turned(Kind.COMMAND, LINE_BREAK)
        elif name in (r"\label", r"\slabel"):
            yield token.turned(Kind.LABEL, stream.name())
        elif name in _UNSEEN:
            stream.arguments(_UNSEEN[name])
        elif name in BETWEEN_LINES:
            between_lines.append(text := stream.argument() or [])
            shown = quoted(" ".join(spelled(text).split()))
            yield token.turned(Kind.INTERTEXT, shown if _may_be_a_condition(text) else "")
        elif name == r"\tag":
            yield from _tag(token, *stream.arguments("sm"))
        elif name in (r"\eqno", r"\leqno"):
            yield from _tag(token, list(stream))
        elif name == r"\condition":
            is_math = stream.take("*")
            _, condition = stream.arguments("om")
            yield token.turned(Kind.TEXT, ", ")
            stream.push(condition if is_math else as_mathematics(token, condition))
        elif token.kind is Kind.PARAGRAPH:
            yield token.turned(Kind.TEXT, " ")
        else:
            yield token


def as_mathematics(at: Token, text: list[Token]) -> list[Token]:
    """Text such as "for $n > 0$", fit to stand in a formula."""
    in_math, has_words = False, False
    for token in text:
        in_math ^= token.kind is Kind.MATH
        has_words |= not in_math and token.kind is Kind.TEXT and bool(_WORD.search(token.text))
    if not has_words:
        return [token for token in text if token.kind is not Kind.MATH]
    dollars = (t.turned(Kind.MATH, "$") if t.kind is Kind.MATH else t for t in text)
    return [at.turned(Kind.COMMAND, r"\text"), *at.around(dollars)]


def _tag(command: Token, inside: list[Token]) -> list[Token]:
    """A tag is a number or a remark, unless it states a condition."""
    if has_relation(spelled(inside)) or _may_be_a_condition(inside):
        return [command.turned(Kind.TEXT, ","), *as_mathematics(command, inside)]
    return [token for token in inside if token.kind is Kind.DIRECTIVE]


def _may_be_a_condition(text: list[Token]) -> bool:
    words = "".join(token.text if token.kind is Kind.TEXT else " " for token in text)
    return bool(STATES_A_CONDITION.search(words))
