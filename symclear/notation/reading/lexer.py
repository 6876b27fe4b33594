"""From TeX's pieces to the words of the grammar: numbers, whole names, operators and brackets.

What is not understood becomes an UNREAD word, so that it spoils only its own side of a relation.
"""

from __future__ import annotations

import re
from dataclasses import replace

from symclear.errors import quoted
from symclear.notation.alphabet import GREEK
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import (
    MAX_NESTING,
    Cursor,
    Group,
    Piece,
    Unreadable,
    flattened,
    group,
)
from symclear.notation.reading.ranges import sum_range
from symclear.notation.reading.spelling import latex_of, read_name
from symclear.notation.reading.vocabulary import (
    ACCENTS,
    BEGIN,
    BRACES,
    COMMA,
    CONDITION,
    DEFINES,
    DEFINES_RIGHT,
    DIGITS,
    END,
    FRACTIONS,
    PLAIN,
    REMARK,
    SILENT,
    SIZES,
    SPACES,
    STACKED,
    TEXT,
    UNSET_FUNCTION,
    UPRIGHT,
    VECTORS,
    Word,
)

_NUMBER_SETS = re.compile(r"mathbb:[NZR]")
_LETTERS_OF_AN_OPERATOR = re.compile(r"Var|Cov|Pr(?=[(\[]|\\left)")


def words(text: str, context: Context) -> list[Word]:
    found = _Lexer(context).read(group(text))
    depth = 0
    for word in found:
        depth += (word.kind in ("OPEN", "_BEGIN")) - (word.kind in ("CLOSE", "_END"))
        if depth > MAX_NESTING:
            raise Unreadable(f"its brackets are nested more than {MAX_NESTING} deep")
    return found


def is_readable(command: str) -> bool:
    """Whether a command such as \\mu or \\le has a meaning here."""
    return command in PLAIN or command in SPACES or command[1:] in (*GREEK, "varDelta")


class _Lexer:
    def __init__(self, context: Context) -> None:
        self.context = context

    def read(self, pieces: Group) -> list[Word]:
        if r"\over" in pieces and r"\over" in (pieces := _with_fences_grouped(pieces)):
            at = pieces.index(r"\over")
            if r"\over" in pieces[at + 1 :]:
                return [Word("UNREAD", r"it has two \over in one group")]
            return [Word("_FRACTION"), *self.braced(pieces[:at]), *self.braced(pieces[at + 1 :])]
        cursor, found = Cursor(pieces), list[Word]()
        while cursor.peek() is not None:
            piece = cursor.next()
            if isinstance(piece, str):
                found += self._placed(piece, cursor)
            elif r"\over" in piece:
                found += self.read(piece)
            else:
                cursor.push(piece)  # Braces do not show, so they group nothing: 2{a+b} reads 2a+b.
        return found

    def braced(self, pieces: Group) -> list[Word]:
        return [BEGIN, *self.read(pieces), END]

    def _placed(self, piece: str, cursor: Cursor) -> list[Word]:
        try:
            found = self._word(piece, cursor)
        except Unreadable as unreadable:
            _pass_over_arguments(piece, cursor)
            found = [Word("UNREAD", str(unreadable))]
        if found and isinstance(piece, Piece):
            found[0] = replace(found[0], span=(piece.start, piece.end))
        return found

    def _word(self, piece: str, cursor: Cursor) -> list[Word]:
        if piece in SIZES:
            cursor.take(".")  # the invisible bracket
            return []
        if piece in SILENT:
            return []
        if piece in SPACES:
            return [Word("SPACE")]
        if piece in (r"\phantom", r"\hphantom", r"\vphantom", r"\hspace", r"\textcolor"):
            cursor.take("*")
            cursor.argument()
            return [Word("GAP")] if piece == r"\hspace" else []
        if piece in (r"\mkern", r"\mskip"):
            while cursor.take(*"-.0123456789"):
                pass
            cursor.take("m")
            cursor.take("u")
            return []
        if piece in STACKED:
            return _stacked(cursor)
        if piece in BRACES:
            return self._braced_note(cursor)
        if piece == "." and cursor.take("."):
            if not cursor.take("."):
                raise Unreadable("two dots are not read")
            return [PLAIN[r"\ldots"]]
        if piece == "1" and cursor.peek() == "_":  # an indicator
            return self._name(piece, cursor)
        if piece in DIGITS or (piece == "." and str(cursor.peek()) in DIGITS):
            return _number(piece, cursor)
        if piece == ":":
            return [Word("RELATION", DEFINES)] if cursor.take("=") else [COMMA]
        if piece == "=" and cursor.take(":"):
            return [Word("RELATION", DEFINES_RIGHT)]
        if piece == r"\not":
            return [Word("RELATION", "!=" if cursor.next() == "=" else piece)]
        if piece in PLAIN:
            return [PLAIN[piece]]
        if piece == "^":
            return [Word("_RAISED", "^"), *self.braced(cursor.script())]
        if piece in FRACTIONS:
            top, bottom = cursor.argument(), cursor.argument()
            return [Word("_FRACTION"), *self.braced(top), *self.braced(bottom)]
        if piece == r"\sqrt":
            if cursor.peek() == "[":
                raise Unreadable("only square roots are read")
            return [Word("_SQRT"), *self.braced(cursor.argument())]
        if piece in (r"\sum", r"\lim"):
            return self._binder(piece, cursor)
        if piece in UPRIGHT:
            return self._upright(piece, cursor)
        if piece == r"\begin":
            raise Unreadable(f"{quoted(_pass_over_environment(cursor))} is not read")
        return self._letter(piece, cursor)

    def _letter(self, piece: str, cursor: Cursor) -> list[Word]:
        ahead = piece + cursor.lookahead(4)
        if re.match(UNSET_FUNCTION, ahead):
            raise Unreadable("functions such as sin, log and exp are not read")
        if operator := _LETTERS_OF_AN_OPERATOR.match(ahead):
            for _ in operator[0][1:]:
                cursor.next()
            return self._name(f"mathrm:{operator[0]}", cursor)
        if piece in ACCENTS:
            letter = latex_of(cursor.argument(), keep_words=False).strip("\\ ")
            if not letter.isalnum():
                raise Unreadable(f"{quoted(piece)} is read only on a letter")
            if piece in VECTORS and letter not in ("E", "P", "1"):
                raise Unreadable("vectors and matrices are not read")
            return self._name(f"{piece[1:]}:{letter}", cursor)
        if (len(piece) == 1 and piece.isascii() and piece.isalpha()) or piece[1:] in GREEK:
            return self._name(piece.lstrip("\\"), cursor)
        if piece in (r"\varDelta", r"\Pr"):
            return self._name("mathrm:Pr" if piece == r"\Pr" else "Delta", cursor)
        raise Unreadable(f"{quoted(piece)} is not read")

    def _name(self, letter: str, cursor: Cursor) -> list[Word]:
        name, power = read_name(letter, cursor, self.context)
        if _NUMBER_SETS.fullmatch(letter) and power is None:
            return [Word("NUMBERS", name.removeprefix("mathbb:"))]
        raised = [] if power is None else [Word("_RAISED", "^"), *self.braced(power)]
        return [Word("NAME", name), *raised]

    def _braced_note(self, cursor: Cursor) -> list[Word]:
        """A brace under a sum may be meant as a bracket around it."""
        inside = cursor.argument()
        if cursor.take("_", "^"):
            cursor.argument()
        is_sum = any(piece in ("+", "-") for piece in inside[1:])
        if is_sum and self.context.either("the brace as a bracket", "the brace as a note"):
            inside = ["(", *inside, ")"]
        cursor.push(inside)
        return []

    def _upright(self, command: str, cursor: Cursor) -> list[Word]:
        """Upright letters: a name, an operator, or one of the few words that join formulas."""
        cursor.take("*")
        argument = cursor.argument()
        if command in TEXT and "$" in argument:  # \text{for $n \ge 0$}
            at = argument.index("$")
            end = argument.index("$", at + 1) if "$" in argument[at + 1 :] else len(argument)
            before, formula, after = argument[:at], argument[at + 1 : end], argument[end + 1 :]
            cursor.push([command, before, *formula, command, after])
            return []
        text = "".join(" " if piece in SPACES else piece for piece in flattened(argument)).strip()
        phrase = " ".join(text.strip(",.;: ").lower().split())
        if command in TEXT and phrase in ("", "and", "where", "with"):
            return [COMMA] if text else [Word("SPACE")]
        if command in TEXT and REMARK.fullmatch(phrase) and cursor.peek() in (None, ".", ","):
            return [Word("REMARK")]  # "by (3.4)" at the end of a row
        if CONDITION.fullmatch(phrase):
            return [COMMA, Word("WHEN")]
        if text in ("min", "max", "sgn", "sign"):
            return [Word("FUNCTION", text.replace("sign", "sgn"))]
        if text in ("E", "P") and command not in TEXT:
            return self._name(f"mathrm:{text}", cursor)
        if len(text) == 1 or text[1:] in GREEK or text.startswith(r"\mathbb"):
            cursor.push(argument)
            return []
        if not re.fullmatch(r"[A-Za-z]{1,40}", text) or (
            command in TEXT and text not in ("Var", "Cov", "Pr")
        ):
            return [Word("WORDS", f"it has words in it: {quoted(text, 30)}")]
        return self._name(f"mathrm:{text}", cursor)

    def _binder(self, command: str, cursor: Cursor) -> list[Word]:
        scripts: dict[str, Group] = {}
        cursor.take(r"\limits", r"\nolimits")
        while (mark := cursor.peek()) in ("_", "^") and str(mark) not in scripts:
            cursor.next()
            scripts[str(mark)] = cursor.script()
        below = scripts.get("_", [])
        if command == r"\lim":
            arrow = next((p for p in (r"\to", r"\rightarrow") if p in below), None)
            if not arrow or latex_of(below[below.index(arrow) + 1 :]).strip("+ ") != r"\infty":
                raise Unreadable("only limits at infinity are read")
            return [Word("_LIMIT"), *self.braced(below[: below.index(arrow)])]
        start = [word for word in self.read(below) if word.kind != "SPACE"]
        index, low, high = sum_range(start, self.read(scripts["^"]) if "^" in scripts else None)
        return [Word("_SUM"), index, BEGIN, *low, END, BEGIN, *high, END]


def _stacked(cursor: Cursor) -> list[Word]:
    """A relation with a note on it, such as (a) or "def"."""
    note, signs = cursor.argument(), [p for p in flattened(cursor.argument()) if p != " "]
    sign = PLAIN.get(signs[0]) if len(signs) == 1 else None
    if sign is None or sign.kind not in ("RELATION", "ARROW"):
        raise Unreadable("what is stacked on a symbol is not read")
    text = latex_of(note, keep_words=False)
    if sign.text == "=" and re.fullmatch(r"def\.?|\\(Delta|triangle) ", text):
        return [Word("RELATION", DEFINES)]
    if re.search(r"[?!=<>]|\\[lgn]eq|\\to|\\in", text):  # a question, a demand or a condition
        return [Word("RELATION", f"{signs[0]} with {text.strip()} on it")]
    return [sign]


def _number(digits: str, cursor: Cursor) -> list[Word]:
    while True:
        thin = cursor.take(r"\,")
        piece = cursor.peek()
        is_point = piece == "." and "." not in digits and cursor.lookahead(2) != ".."
        if not is_point and str(piece) not in DIGITS:
            break
        if thin and not re.match(r"\d{3}(?!\d)", cursor.lookahead(4)):
            raise Unreadable("two numbers stand side by side")
        digits += str(cursor.next())
    if piece == [","] or re.match(r",\d{3}(?!\d)", cursor.lookahead(5)):
        cursor.next()
        raise Unreadable("a comma in a number may part thousands, or decimals, or two numbers")
    if digits.endswith("."):
        return [Word("NUMBER", digits[:-1]), Word("STOP", ".")]
    return [Word("NUMBER", digits)]


def _with_fences_grouped(pieces: Group) -> Group:
    """What stands between \\left and \\right is a group, which an \\over inside does not leave."""
    open_groups: list[Group] = [[]]
    cursor = Cursor(pieces)
    while cursor.peek() is not None:
        piece = cursor.next()
        if piece == r"\right" and len(open_groups) > 1:
            closed = open_groups.pop()
            open_groups[-1].append(closed)
        open_groups[-1].append(piece)
        if piece == r"\left" and cursor.peek() is not None and len(open_groups) <= MAX_NESTING:
            open_groups[-1].append(cursor.next())
            open_groups.append([])
    return [piece for unclosed in open_groups for piece in unclosed]


def _pass_over_arguments(piece: str, cursor: Cursor) -> None:
    """What follows an unknown command belongs to it: the = of \\int_{x=0} relates nothing."""
    if piece in ("_", "^") and cursor.peek() is not None:
        cursor.next()
    while isinstance(following := cursor.peek(), list) or following in ("_", "^", r"\limits"):
        if cursor.next() in ("_", "^") and cursor.peek() is not None:
            cursor.next()


def _pass_over_environment(cursor: Cursor) -> str:
    name, depth = "".join(flattened(cursor.argument())), 1
    while depth and cursor.peek() is not None:
        piece = cursor.next()
        depth += (piece == r"\begin") - (piece == r"\end")
    return name
