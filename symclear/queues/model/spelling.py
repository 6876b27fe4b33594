"""Rates as people type them, and as `model` prints them, turned into LaTeX."""

from __future__ import annotations

import re
from decimal import Decimal

from symclear.errors import quoted
from symclear.notation.alphabet import GREEK
from symclear.notation.files.events import SourceRow
from symclear.notation.reading.groups import pieces_of
from symclear.notation.reading.vocabulary import SIZES
from symclear.queues.model.remarks import Remarks

_SIGNS = {
    "->": r"\to ",
    "-->": r"\to ",
    "⟶": r"\to ",
    ">=": r"\ge ",
    "⩾": r"\ge ",
    "<=": r"\le ",
    "⩽": r"\le ",
    "!=": r"\ne ",
    "**": "^",
    **dict.fromkeys("–—‐‑", "-"),
}
_PHRASES = {
    **{x: rf"\text{{ {x} }}" for x in "at,at rate,with rate,for,for all,if,when".split(",")},
    **{x: rf"\text{{ {x} }}" for x in ("and", "with", "where", "otherwise")},
    **{x: rf"\{x} " for x in ("min", "max", "in")},
    "whole": r"\in \mathbb{Z}",
}
_GREEK, _GREEK_SIGN = "|".join(GREEK), f"[{''.join(GREEK.values())}]"
_TYPED = re.compile(
    rf"""
    (?P<script> [_^] [A-Za-z]{{2,}} )
  | (?P<latex>
        \\ (?: begin | end | text\w* | mbox | math\w+ | operatorname | hspace | \w?phantom | color )
        [ *]* \{{ (?: [^{{}}] | \{{ [^{{}}]* \}} )* \}} (?: \ * \{{ [lcr ]+ \}} )?
      | \\ [dt]?frac \ * (?: \\[A-Za-z]+ | \w ) \ * \w?
      | \\ m(?:kern|skip) [-. \d]* mu
      | [_^] \ * (?: \{{ [\w, \\]* \}} | \w )
    )
  | (?P<numbered> \\ (?: {_GREEK} ) \ ? [01] \b (?![.^]) | (?: {_GREEK_SIGN} | [A-Za-z] ) \d+ )
  | (?P<command> \\ [A-Za-z]+ )
  | (?<![\d.]) (?P<number> (?: \d+ \.? \d* | \. \d+ ) [eE] [-+−]? \d+ )
  | (?P<greek> {_GREEK} | {_GREEK_SIGN} (?=_) ) (?![A-Za-z]) (?P<below> _ [A-Za-z\d]+ | \d+ )?
  | (?P<phrase> {"|".join(map(re.escape, sorted(_PHRASES, reverse=True)))} ) (?![A-Za-z_^])
  | (?P<letters> [A-Za-z]+ )
  | {"|".join(map(re.escape, _SIGNS))}
    """,
    re.VERBOSE,
)
_SIGN = r"(?:[<>=≤≥]|\\[lg]eq?\b)"
_ENDS_A_RANGE = re.compile(rf"{_SIGN}[\d, ]*\d *$")
_RELATION = re.compile(rf"(?:\w|\\(?:{_GREEK}))[\w_{{}} ]{{0,20}}{_SIGN}")
_PHASE_E = re.compile(r", *e *[);]")
_COMMENT = re.compile(r"(?<!\S)#(?!#*\d)")


def with_latex_comments(text: str) -> str:
    return _COMMENT.sub("%", text)


def standard_text(text: str) -> str:
    """LaTeX in ASCII where it can be, without sizes, and with one space after each command."""
    kept, before = list[str](), ""
    for piece in pieces_of(_TYPED.sub(_latex, text)):
        if not (piece in SIZES or (piece == "." and before in SIZES)):
            if piece[1:].isalpha():
                kept.append(f"{piece} ")
            elif piece != " " or not (kept and kept[-1].endswith(" ")):
                kept.append(piece)
        before = before if piece == " " else piece
    return "".join(kept)


def _latex(match: re.Match[str]) -> str:
    if letter := match["greek"]:
        below = (match["below"] or "").lstrip("_")
        return ("\\" if letter in GREEK else "") + letter + (f"_{{{below}}}" if below else " ")
    if match["number"] and not _is_linear_in_the_phase(match):
        mantissa, exponent = match[0].lower().replace("−", "-").split("e")
        if len(exponent.lstrip("+-0")) > 3:  # The limit on powers then refuses it.
            return rf"({mantissa} \cdot 10^{{{exponent}}})"
        return f"{Decimal(f'{mantissa}e{exponent}'):f}"
    return _PHRASES[match[0]] if match["phrase"] else _SIGNS.get(match[0], match[0])


def _is_linear_in_the_phase(number: re.Match[str]) -> bool:
    """Like 2e+1, in a row about the states (n,e)."""
    return bool(re.fullmatch(r"(?!1e)\d+e[-+−]\d", number[0]) and _PHASE_E.search(number.string))


def remark_on_products(row: SourceRow, remarks: Remarks) -> None:
    """On what TeX sets as a product, but was probably meant as one name, or as two rows."""
    for offset, place in row.origins[1:]:
        if _ENDS_A_RANGE.search(row.text[:offset][-80:]) and _RELATION.match(row.text, offset):
            remarks.refuse(rf"{place}: this line runs on from the one above: end that with \\")
    for match in _TYPED.finditer(row.text):
        shown = f"{row.place}: {quoted(match[0], 20)}"
        if (word := match["letters"]) and (len(word) > 2 or word.lower() in GREEK):
            is_alphabetical = word.islower() and list(word) == sorted(set(word))  # as npq is
            if is_alphabetical:
                remarks.note(f"{shown} is read as the product {'·'.join(word)}")
            else:
                remarks.refuse(rf"{shown} may be a product or a name: use spaces, or \mathrm{{…}}")
        elif match["numbered"]:
            remarks.refuse(f"{shown} may be a product or a name: put the number first, or below")
        elif match["script"]:
            remark = remarks.note if len(match[0]) == 3 else remarks.refuse
            remark(f"{shown} raises or lowers only its first letter: add braces, or a space")
        elif match["number"] and _is_linear_in_the_phase(match):
            remarks.note(f"{shown} is read with e as the phase, and not as a power of 10")
