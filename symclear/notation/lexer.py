"""From TeX's pieces to the words of the grammar: numbers, whole names, operators and brackets."""

from __future__ import annotations

import re
from typing import NamedTuple

from symclear.errors import quoted
from symclear.notation.alphabet import GREEK, RELATIONS
from symclear.notation.groups import MAX_NESTING, Cursor, Group, Unreadable, flattened, group


class Word(NamedTuple):
    kind: str
    text: str = ""


def _commands(names: str) -> set[str]:
    return {f"\\{name}" for name in names.split()}


_SIZES = {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", *"lrm")}
_SILENT = _SIZES | _commands(
    "! , : > middle displaystyle textstyle scriptstyle limits nolimits thinspace medspace "
    "negthinspace allowbreak nobreak mathstrut strut relax rm it lefteqn boxed smash ensuremath "
    "mathinner mathord mathbin mathrel mathop qedhere"
)
_SPACES = {"\\ ", "~", r"\;", r"\thickspace", r"\enspace"}
_TEXT = _commands("text mbox hbox textrm textit textnormal textup")
_UPRIGHT = _commands("mathrm mathit mathsf operatorname") | _TEXT
_ACCENTS = _commands(
    "bar hat tilde dot vec overline widehat widetilde mathbf mathcal mathbb boldsymbol bm"
)
_VECTORS = _commands("vec mathbf boldsymbol bm")
_DECORATIONS = _commands("overset underset stackrel textcolor underbrace overbrace mkern mskip")
_NATURALS = {"N_0": "0", "N": "1", "N^+": "1", "N_+": "1", "Z_+": "1", "Z^+": "1"}
_UNSET_FUNCTION = r"(sin|cos|tan|log|exp|max|min)\(|ln\("
_REMARK = re.compile(r"\(?(by|from|using|see)\b[^$=<>]*")
_LABELS = {"-", "+", "*", "ast", "star", "min", "max"}
_CONDITION = re.compile(r"(and )?(for( (all|every|each|any))?|if|when(ever)?|provided( that)?)")
_PLAIN = {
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
_BEGIN, _END = Word("_BEGIN", "{"), Word("_END", "}")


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
    return [_BEGIN, *_read(pieces), _END]


def _word(piece: str, cursor: Cursor) -> list[Word]:
    if piece in _SILENT:
        return []
    if piece in (r"\left", r"\right"):
        cursor.take(".")
        return []
    if piece in _SPACES:
        return [Word("SPACE")]
    if piece in _DECORATIONS:
        return _undecorated(piece, cursor)
    if piece == "." and cursor.take("."):
        if not cursor.take("."):
            raise Unreadable("two dots are not read")
        return [_PLAIN[r"\ldots"]]
    if re.match(_UNSET_FUNCTION, piece + cursor.lookahead(3)):
        raise Unreadable("functions such as sin, log and exp are not read")
    if piece in (r"\phantom", r"\hphantom", r"\vphantom", r"\hspace"):
        cursor.take("*")
        cursor.argument()
        return [Word("GAP")] if piece == r"\hspace" else []
    if piece in "0123456789" or (piece == "." and str(cursor.peek()) in set("0123456789")):
        return _number(piece, cursor)
    if piece == ":":
        return [Word("RELATION", "=")] if cursor.take("=") else [Word("_COMMA", ",")]
    if piece in _PLAIN:
        return [_PLAIN[piece]]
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
    if piece in _UPRIGHT:
        return _upright(piece, cursor)
    if piece in _ACCENTS:
        letter = _spelled(cursor.argument())
        if piece == r"\mathbb" and letter in ("N", "Z"):
            name = _name(letter, cursor)[0].text
            if name not in _NATURALS:
                raise Unreadable("only sets of natural numbers are read")
            return [Word("NATURALS", _NATURALS[name])]
        if piece in _VECTORS and letter != "E":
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
        if cursor.lookahead(2) == "..":
            break
        if not isinstance(piece, str) or piece not in "0123456789." or (piece == "." in digits):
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
            elif text in _LABELS or (base == "H" and text in ("U", "L")):
                label = "^" + text
            else:
                power = [Word("_RAISED", "^"), *_braced(script)]
        else:
            return [Word("NAME", base + below + label + primes), *power]


def _letters(pieces: Group) -> str:
    ignored = _UPRIGHT | _SILENT | _SPACES | {" "}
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
    if command in _TEXT and "$" in argument:  # \text{for $n \ge 0$}
        at = argument.index("$")
        end = argument.index("$", at + 1) if "$" in argument[at + 1 :] else len(argument)
        cursor.push([command, argument[:at], *argument[at + 1 : end], command, argument[end + 1 :]])
        return []
    text = "".join(" " if piece in _SPACES else piece for piece in pieces).strip()
    phrase = " ".join(text.strip(",.;: ").lower().split())
    if command in _TEXT and phrase in ("", "and", "where", "with"):
        return [Word("_COMMA", ",")] if text else [Word("SPACE")]
    if command in _TEXT and _REMARK.fullmatch(phrase) and cursor.peek() in (None, ".", ","):
        return []  # "by (3.4)" at the end of a row
    if _CONDITION.fullmatch(phrase):
        return [Word("_COMMA", ","), Word("WHEN")]
    if text in ("min", "max", "sgn", "sign"):
        return [Word("FUNCTION", text.replace("sign", "sgn"))]
    if len(text) == 1 or text[1:] in GREEK or text.startswith(r"\mathbb"):
        cursor.push(argument)
        return []
    if command in _TEXT:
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
    index, low, high = _range(start, _read(scripts["^"]) if "^" in scripts else None)
    return [Word("_SUM"), index, _BEGIN, *low, _END, _BEGIN, *high, _END]


def _range(below: list[Word], above: list[Word] | None) -> tuple[Word, list[Word], list[Word]]:
    """The index and the ends of a sum, from what stands below and above its sign."""
    one, two, infinity = Word("NUMBER", "1"), Word("NUMBER", "2"), [_PLAIN[r"\infty"]]
    relations = [at for at, word in enumerate(below) if word.kind in ("RELATION", "_IN")]
    shape = [below[at].text for at in relations]
    if below[:1] and below[0].kind == "NAME" and relations[:1] in ([], [1]):
        index, rest = below[0], below[2:]
        listed = [word for word in rest if word.kind not in ("OPEN", "CLOSE", "_COMMA")]
        if shape == ["="] and above:
            return index, rest, above
        if not above and (
            (not shape and below == [Word("NAME", "e")])
            or (shape in (["="], ["∈"]) and listed == [one, two])
        ):
            return index, [one], [two]
        if not above and shape in ([">="], [">"]):
            return index, rest + [_PLAIN["+"], one] * (shape == [">"]), infinity
        if not above and rest == [Word("NATURALS", "0")]:
            return index, [Word("NUMBER", "0")], infinity
    if (
        not above
        and len(shape) == 2
        and {*shape} <= {"<", "<="}
        and relations[1] == relations[0] + 2
    ):
        at = relations[0]
        low = below[:at] + [_PLAIN["+"], one] * (shape[0] == "<")
        return below[at + 1], low, below[at + 3 :] + [_PLAIN["-"], one] * (shape[1] == "<")
    raise Unreadable("a sum needs its index and both ends")
