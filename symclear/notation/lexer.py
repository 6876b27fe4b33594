"""From TeX's pieces to the words of the grammar: numbers, whole names, operators and brackets."""

from __future__ import annotations

import re

from symclear.errors import quoted
from symclear.notation.alphabet import GREEK
from symclear.notation.groups import MAX_NESTING, Cursor, Group, Unreadable, flattened, group
from symclear.notation.ranges import sum_range
from symclear.notation.vocabulary import (
    ACCENTS,
    BEGIN,
    CONDITION,
    DECORATIONS,
    DIGITS,
    END,
    LABELS,
    NATURALS,
    PLAIN,
    REMARK,
    SILENT,
    SIZES,
    SPACES,
    TEXT,
    UNSET_FUNCTION,
    UPRIGHT,
    VECTORS,
    Word,
)


def words(text: str) -> list[Word]:
    found = _read(group(text))
    depth = 0
    for word in found:
        depth += (word.kind in ("OPEN", "_BEGIN")) - (word.kind in ("CLOSE", "_END"))
        if depth > MAX_NESTING:
            raise Unreadable(f"its brackets are nested more than {MAX_NESTING} deep")
    return found


def is_readable(command: str) -> bool:
    """Whether a command such as \\mu or \\le has a meaning here."""
    try:
        return bool(words(command))
    except Unreadable:
        return False


def _read(pieces: Group) -> list[Word]:
    if r"\over" in pieces:
        at = pieces.index(r"\over")
        if r"\over" in pieces[at + 1 :]:
            raise Unreadable(r"it has two \over in one group")
        return [Word("_FRACTION"), *_braced(pieces[:at]), *_braced(pieces[at + 1 :])]
    cursor, found = Cursor(pieces), list[Word]()
    while cursor.peek() is not None:
        piece = cursor.next()
        if isinstance(piece, str):
            found += _word(piece, cursor)
        elif r"\over" in piece:
            found += _read(piece)
        else:
            cursor.push(piece)  # Braces do not show, so they group nothing: 2{a+b} reads 2a+b.
    return found


def _braced(pieces: Group) -> list[Word]:
    return [BEGIN, *_read(pieces), END]


def _word(piece: str, cursor: Cursor) -> list[Word]:
    if piece in SIZES:
        cursor.take(".")  # the invisible bracket
        return []
    if piece in SILENT:
        return []
    if piece in SPACES:
        return [Word("SPACE")]
    if piece in DECORATIONS:
        return _undecorated(piece, cursor)
    if piece == "." and cursor.take("."):
        if not cursor.take("."):
            raise Unreadable("two dots are not read")
        return [PLAIN[r"\ldots"]]
    if re.match(UNSET_FUNCTION, piece + cursor.lookahead(3)):
        raise Unreadable("functions such as sin, log and exp are not read")
    if piece in (r"\phantom", r"\hphantom", r"\vphantom", r"\hspace"):
        cursor.take("*")
        cursor.argument()
        return [Word("GAP")] if piece == r"\hspace" else []
    if piece in DIGITS or (piece == "." and str(cursor.peek()) in DIGITS):
        return _number(piece, cursor)
    if piece == ":":
        return [Word("RELATION", "=")] if cursor.take("=") else [Word("_COMMA", ",")]
    if piece in PLAIN:
        return [PLAIN[piece]]
    if piece == "^":
        return [Word("_RAISED", "^"), *_braced(cursor.script())]
    if piece in (r"\frac", r"\dfrac", r"\tfrac", r"\cfrac"):
        return [Word("_FRACTION"), *_braced(cursor.argument()), *_braced(cursor.argument())]
    if piece == r"\sqrt":
        if cursor.peek() == "[":
            raise Unreadable("only square roots are read")
        return [Word("_SQRT"), *_braced(cursor.argument())]
    if piece in (r"\sum", r"\lim"):
        return _binder(piece, cursor)
    if piece in UPRIGHT:
        return _upright(piece, cursor)
    if piece in ACCENTS:
        letter = _spelled(cursor.argument())
        if piece == r"\mathbb" and letter in ("N", "Z"):
            name = _name(letter, cursor)[0].text
            if name not in NATURALS:
                raise Unreadable("only sets of natural numbers are read")
            return [Word("NATURALS", NATURALS[name])]
        if piece in VECTORS and letter != "E":
            raise Unreadable("vectors and matrices are not read")
        return _name(f"{piece[1:]}:{letter}", cursor)
    if (len(piece) == 1 and piece.isascii() and piece.isalpha()) or piece[1:] in GREEK:
        return _name(piece.lstrip("\\"), cursor)
    if piece == r"\varDelta":
        return _name("Delta", cursor)
    raise Unreadable(f"{quoted(piece)} is not read")


def _undecorated(command: str, cursor: Cursor) -> list[Word]:
    """Keep what is decorated, and pass over the colour, the note or the length."""
    if command in (r"\mkern", r"\mskip"):
        while cursor.take(*"-.0123456789"):
            pass
        cursor.take("m")
        cursor.take("u")
    elif command.endswith("brace"):
        inside = cursor.argument()
        if cursor.take("_", "^"):
            cursor.argument()
        cursor.push(inside)
    elif "?" in flattened(cursor.argument()):
        raise Unreadable("it is posed as a question")
    return []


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
    return [Word("NUMBER", digits.rstrip("."))] + [Word("STOP", ".")] * digits.endswith(".")


def _name(base: str, cursor: Cursor) -> list[Word]:
    """A letter with its subscript, primes and label, as in V_au^min; then its power, if any."""
    below, label, primes, power = "", "", "", list[Word]()
    while True:
        if cursor.take("'"):
            primes += "'"
        elif not below and cursor.take("_"):
            below = "_" + _spelled(cursor.script())
        elif not label and not power and cursor.take("^"):
            script = cursor.script()
            text = _letters(script)
            if text == "prime":
                primes += "'"
            elif re.fullmatch(r"\(\w\)", text):
                raise Unreadable(f"the superscript {text} may be a power, an index or a derivative")
            elif text in LABELS or (base == "H" and text in ("U", "L")):
                label = "^" + text
            else:
                power = [Word("_RAISED", "^"), *_braced(script)]
        else:
            return [Word("NAME", base + below + label + primes), *power]


def _letters(pieces: Group) -> str:
    ignored = UPRIGHT | SILENT | SPACES | {" "}
    return "".join(piece.lstrip("\\") for piece in flattened(pieces) if piece not in ignored)


def _spelled(pieces: Group) -> str:
    text = _letters(pieces)
    if not re.fullmatch(r"[A-Za-z0-9_,+-]{1,40}", text):
        raise Unreadable(f"{quoted(text)} is not read as part of a name")
    return text


def _upright(command: str, cursor: Cursor) -> list[Word]:
    """Upright letters: a name, an operator, or one of the few words that join formulas."""
    cursor.take("*")
    argument = cursor.argument()
    pieces = flattened(argument)
    if command in TEXT and "$" in argument:  # \text{for $n \ge 0$}
        at = argument.index("$")
        end = argument.index("$", at + 1) if "$" in argument[at + 1 :] else len(argument)
        cursor.push([command, argument[:at], *argument[at + 1 : end], command, argument[end + 1 :]])
        return []
    text = "".join(" " if piece in SPACES else piece for piece in pieces).strip()
    phrase = " ".join(text.strip(",.;: ").lower().split())
    if command in TEXT and phrase in ("", "and", "where", "with"):
        return [Word("_COMMA", ",")] if text else [Word("SPACE")]
    if command in TEXT and REMARK.fullmatch(phrase) and cursor.peek() in (None, ".", ","):
        return []  # "by (3.4)" at the end of a row
    if CONDITION.fullmatch(phrase):
        return [Word("_COMMA", ","), Word("WHEN")]
    if text in ("min", "max", "sgn", "sign"):
        return [Word("FUNCTION", text.replace("sign", "sgn"))]
    if len(text) == 1 or text[1:] in GREEK or text.startswith(r"\mathbb"):
        cursor.push(argument)
        return []
    if command in TEXT:
        raise Unreadable(f"it has words in it: {quoted(text, 30)}")
    return _name(f"mathrm:{_spelled(argument)}", cursor)


def _binder(command: str, cursor: Cursor) -> list[Word]:
    scripts: dict[str, Group] = {}
    cursor.take(r"\limits", r"\nolimits")
    while (mark := cursor.peek()) in ("_", "^") and str(mark) not in scripts:
        cursor.next()
        scripts[str(mark)] = cursor.script()
    below = scripts.get("_", [])
    if command == r"\lim":
        arrow = next((p for p in (r"\to", r"\rightarrow") if p in below), None)
        if not arrow or _letters(below[below.index(arrow) + 1 :]) not in ("infty", "+infty"):
            raise Unreadable("only limits at infinity are read")
        return [Word("_LIMIT"), *_braced(below[: below.index(arrow)])]
    start = [word for word in _read(below) if word.kind != "SPACE"]
    index, low, high = sum_range(start, _read(scripts["^"]) if "^" in scripts else None)
    return [Word("_SUM"), index, BEGIN, *low, END, BEGIN, *high, END]
