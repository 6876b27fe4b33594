"""Reading one name: a letter with its scripts, or an operator such as P(X > t) taken whole.

What an expectation or a probability holds is not algebra, so it is never read. It becomes part of
the name, and is equal to whatever is spelled alike.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from symclear.notation.alphabet import GREEK, RELATIONS, STANDARD_SIGNS
from symclear.notation.names import INDEX_LETTERS, letters_in, name_of, verbatim
from symclear.notation.printing.typeset import name_tex
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import Cursor, Group, Unreadable, flattened, group
from symclear.notation.reading.vocabulary import (
    CLOSING,
    OPENING,
    SILENT,
    SIZES,
    SPACES,
    TEXT,
    UPRIGHT,
)

BARS = ("|", r"\mid", r"\vert")

_UNSEEN = SILENT | SPACES | {" ", "&", r"\quad"}
_LABELS = {"-", "+", "*", "ast", "star", "min", "max"}
_OPERATORS = {"E", "P", "V", "Pr", "Prob", "Var", "var", "Cov", "cov", "Corr", "I", "1"}
_SIMPLE_SUBSCRIPT = re.compile(r"([A-Za-z0-9,+-]|_\d|\\[A-Za-z]+ ){1,40}")
_SINGLE_NAME = re.compile(r"([A-Za-z]|\\[A-Za-z]+ )(?:_([A-Za-z0-9]|\{[A-Za-z0-9,+-]+\}))?")
_TWO_SUBSCRIPTS = re.compile(r"[i-nxy\d]{2}|.+,.+")
_TYPEFACES = ("", "mathrm", "mathbb", "mathbbm", "mathbf", "boldsymbol", "bm")
_EVENT = re.compile(r"[=<>|]|\\(text|mid|in|[lgn]eq|c[au]p)")
_MOMENTS = ("E", "Var", "var")
_ENDS_AN_OPERAND = re.compile(
    r"$|[-+=<>,.;)\]]|\\([lgn]eq|approx|\})|(/|\\cdot |\\times )?(\\math\w+ \{?E|Var)"
)
_LOOKAHEAD = 6  # pieces
_INFIX = (r"\over", r"\choose")
_WITH_TWO_ARGUMENTS = (r"\frac", r"\tfrac", r"\dfrac", r"\binom", r"\sqrt")
_SYNONYMS = {r"\vert": "|", r"\mid": "|", **OPENING, **CLOSING} | {
    text: STANDARD_SIGNS.get(sign, sign) for text, sign in RELATIONS.items()
}


def read_name(letter: str, cursor: Cursor, context: Context) -> tuple[str, Group | None]:
    """The name that starts with `letter`, and the exponent that follows it, if one does."""
    below, label, primes, power = "", "", "", None
    while True:
        if cursor.take("'"):
            primes += "'"
        elif not below and cursor.take("_"):
            below = latex_of(cursor.script(), keep_words=False)
        elif not label and power is None and cursor.take("^"):
            if letter == "e" and re.fullmatch(r"-[\w\\].*", cursor.lookahead(2)):
                raise Unreadable("TeX raises only the - of an exponent: add braces")
            script = cursor.script()
            text = latex_of(script, keep_words=False).strip()
            if re.fullmatch(r"(\\prime ?|')+", text):
                primes += "'" * (text.count("prime") + text.count("'"))
            elif _is_label(text, letter, context):
                label = text.lstrip("\\")
            elif _counts_steps(text, letter, below, context):
                label = f"({text})"
            else:
                power = script
        else:
            break
    is_simple = _SIMPLE_SUBSCRIPT.fullmatch(below or "0") and "(" not in label and letter != "1"
    scripts = (f"_{{{below}}}" if below else "") + (f"^{{{label}}}" if label else "") + primes
    operand = None if power else _operand(letter, cursor, context)
    if operand is not None and (more := _also_inside(letter, operand, cursor, context)):
        return verbatim(f"E{scripts}({latex_of(operand)}){latex_of(more)}"), None
    if operand is not None:
        return _applied(letter, scripts, operand), None
    if not is_simple:
        return verbatim(_letter_latex(letter) + scripts), power
    plain_scripts = (f"_{below.strip()}" if below else "") + (f"^{label}" if label else "")
    return letter + plain_scripts + primes, power


def with_conditional_arguments(name: str, cursor: Cursor) -> str:
    """p(x|y) is one name, as P(A|B) is: it is no function of numbers, and p(y|x) is another."""
    taken = take_bracket(cursor) or []
    text = latex_of(taken)
    inside = group(text[1:-1]) if text.startswith("(") and "|" in text else []
    bars = [at for at, piece in outermost(inside) if piece == "|"]
    if len(bars) == 1 and inside[bars[0] + 1 :][:1] not in (["_"], ["^"], []):
        return verbatim(name_tex(name).tex + text)
    cursor.push(taken)
    return name


def latex_of(pieces: str | Group, *, keep_words: bool = True) -> str:
    """In one standard spelling, without spaces and sizes."""
    if isinstance(pieces, str):
        standard = _SYNONYMS.get(pieces, pieces)
        return standard + " " if standard[1:].isalpha() else standard
    unseen = _UNSEEN if keep_words else _UNSEEN | UPRIGHT
    text, before = "", ""
    takes_arguments = any(piece in _WITH_TWO_ARGUMENTS for piece in pieces)
    for piece in pieces:
        if isinstance(piece, list):
            if keep_words and before in TEXT:
                inside = "".join(flattened(piece))
            else:
                inside = latex_of(piece, keep_words=keep_words)
            is_argument = before in ("_", "^") or takes_arguments
            needs_braces = (is_argument and len(inside) > 1) or text.endswith((" ", "}"))
            needs_braces = needs_braces or any(x in _INFIX for x in piece)
            text += f"{{{inside}}}" if needs_braces else inside
            before = "}"
        elif piece not in unseen and not (piece == "." and before in SIZES):
            text, before = text + latex_of(piece), piece
        elif piece in SIZES:
            before = piece
    return text


def _is_label(text: str, letter: str, context: Context) -> bool:
    if text.lstrip("\\") in _LABELS or re.fullmatch(r"\((\w|\\\w+ )\)", text):
        return True
    if text.isalpha() and context.known.is_function(f"{letter}^{text}"):
        return True
    may_be_index = letter != "e" and bool(re.fullmatch(r"\([^()]*\)", text))
    return may_be_index and not context.either(f"^{text} as a power", f"^{text} as an index")


def _counts_steps(text: str, letter: str, below: str, context: Context) -> bool:
    """Whether this reading takes Pᵢⱼⁿ for an entry of Pⁿ."""
    if letter not in ("P", "p", "Q") or not _TWO_SUBSCRIPTS.fullmatch(below):
        return False
    if context.known.is_number(f"{letter}_{below.strip()}"):
        return False
    return not context.either(f"^ on {letter} as a power", f"^ on {letter} as an index")


def _operand(letter: str, cursor: Cursor, context: Context) -> Group | None:
    """If the letter is an operator, take the bracket after it, and return what it holds."""
    style, _, plain = letter.rpartition(":")
    if plain not in _OPERATORS or (not style and plain not in ("E", "P", "1")):
        return None
    taken = take_bracket(cursor)
    if taken is None:
        is_moment = style and plain in _MOMENTS and not context.known.is_number(letter)
        return _bare_operand(cursor) if is_moment else None
    opening = next(piece for piece in taken if isinstance(piece, str) and piece in OPENING)
    inside = taken[taken.index(opening) + 1 : -1]
    if letter == "1":
        is_operand = bool(_EVENT.search(latex_of(inside)))
    else:
        is_operand = bool(style) or _is_random(letter, OPENING[opening], latex_of(inside), context)
    if is_operand:
        return inside
    cursor.push(taken)
    return None


def _bare_operand(cursor: Cursor) -> Group | None:
    """The X² of 𝔼X² + …: one letter with its scripts, if no factor follows that may be inside."""
    cursor.take(r"\,", r"\!")
    first = cursor.peek()
    if not isinstance(first, str) or not (letters_in(first) or first in (r"\bar", r"\hat")):
        return None
    taken = cursor.argument()
    while cursor.peek() in ("_", "^"):
        taken += [cursor.next(), cursor.script()]
    cursor.push(ahead := list(islice(cursor, _LOOKAHEAD)))
    if _ENDS_AN_OPERAND.match(latex_of(ahead, keep_words=False)):
        return taken
    cursor.push(taken)
    return None


def _also_inside(letter: str, operand: Group, cursor: Cursor, context: Context) -> Group:
    """The power in E(X − a)², or the factor in E(X − a)(Y − b), if this reading puts it inside."""
    signs = {piece for _, piece in outermost(group(latex_of(operand)))}
    if letter.rpartition(":")[2] != "E" or signs.isdisjoint("+-") or "|" in signs:
        return []
    more: Group = ["^", cursor.script()] if cursor.take("^") else take_bracket(cursor) or []
    may_be_inside = more[:1] == ["^"] or any(x.isupper() for x in letters_in(latex_of(more)))
    if may_be_inside and not context.either("E(…) ending at its bracket", "E(…) reaching further"):
        return more
    cursor.push(more)
    return []


def outermost(pieces: Group) -> Iterator[tuple[int, str]]:
    """The pieces that are in no bracket and are no script, with their positions."""
    depth = 0
    for at, piece in enumerate(pieces):
        if isinstance(piece, str):
            depth += (piece in OPENING) - (piece in CLOSING)
            is_script = at and pieces[at - 1] in ("_", "^")
            if not depth and piece not in CLOSING and not is_script:
                yield at, piece


def _is_random(letter: str, opening: str, inside: str, context: Context) -> bool:
    """Whether an italic E or P before this bracket is an expectation or a probability."""
    is_a_mean = letter == "E" and opening != "(" and _SINGLE_NAME.fullmatch(inside)
    if is_a_mean or _EVENT.search(inside):
        return True
    letters, is_number = letters_in(inside), context.known.is_number
    if is_number(letter):  # Then E[R − C] is a product.
        letters = frozenset(
            x for x in letters if x in INDEX_LETTERS or not (is_number(x) or is_number(f"{x}_1"))
        )
        if not letters:
            return False
    return opening != "(" or any(x.isupper() for x in letters)


def take_bracket(cursor: Cursor) -> Group | None:
    """Take the pieces up to the end of the bracket that comes next, if one does."""
    taken: Group = []
    while isinstance(piece := cursor.peek(), str) and piece in SILENT:
        taken.append(cursor.next())
    if isinstance(piece, list) and flattened(piece)[:1] in (["("], ["["], [r"\left"]):
        cursor.push(list(cursor.argument()))
        return take_bracket(cursor)
    if not isinstance(piece, str) or piece not in OPENING:
        cursor.push(taken)
        return None
    depth = 0
    for piece in cursor:
        if isinstance(piece, list) and len(piece) == 1:  # \big{[}
            piece = piece[0]
        taken.append(piece)
        if isinstance(piece, str):
            depth += (piece in OPENING) - (piece in CLOSING)
            if not depth:
                return taken
    raise Unreadable("it leaves a bracket open")


def _applied(letter: str, scripts: str, inside: Group) -> str:
    """E, 𝔼 and their brackets are set in many ways, and mean the same. Ê is another."""
    (style, _, operator), text = letter.rpartition(":"), latex_of(inside)
    if style not in _TYPEFACES:
        return verbatim(f"{_letter_latex(letter)}{scripts}({text})")
    if operator == "E":
        if not scripts and (single := _SINGLE_NAME.fullmatch(text)):
            stem = single[1].strip("\\ ")
            if len(stem) == 1 or stem in GREEK:
                return f"E[{stem}_{single[2].strip('{}')}]" if single[2] else f"E[{stem}]"
        return verbatim(f"E{scripts}[{text}]")
    shown = "P" if operator in ("P", "Pr", "Prob") else _letter_latex(f"mathrm:{operator}")
    return verbatim(f"{shown}{scripts}({text})")


def _letter_latex(letter: str) -> str:
    style, _, plain = name_of(letter).letter.rpartition(":")
    text = f"\\{plain} " if plain in GREEK else plain
    return f"\\{style}{{{text}}}" if style else text
