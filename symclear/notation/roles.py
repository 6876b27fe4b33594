"""What a word is depends on its neighbours: a bar opens or closes, a name may be a function.

These passes settle that before parsing, so that the grammar has no ambiguity to resolve.
"""

from __future__ import annotations

from collections.abc import Container

from symclear.algebra.terms import ZERO, Term
from symclear.notation.groups import Unreadable
from symclear.notation.lexer import Word
from symclear.notation.symbols import theory

_OPENERS, _CLOSERS = ("OPEN", "_BEGIN"), ("CLOSE", "_END")
_OPERAND_ENDS = ("NUMBER", "NAME", "INFINITY", "DOTS", "NATURALS", *_CLOSERS)
_RELATIONS = ("RELATION", "_IN")
_SEPARATOR = Word("_SEPARATOR", ",")


def with_roles(words: list[Word], constants: Container[str]) -> list[Word]:
    """`constants` are the names that the author has defined to be numbers, not functions."""
    return _functions(_expectations(_separators(_bars(words))), constants)


def _bars(words: list[Word]) -> list[Word]:
    found, last = list[Word](), Word("")
    enclosing: list[str] = []
    for word in words:
        if word.kind == "BAR":
            inside, after_operand = enclosing[-1:], last.kind in _OPERAND_ENDS
            if after_operand and inside == ["p_ao^-"]:
                word = Word("_COMMA", ",")
            else:
                word = Word("CLOSE" if after_operand and inside == ["|"] else "OPEN", "|")
        if word.kind in _OPENERS:
            enclosing.append("|" if word.text == "|" else last.text)
        elif word.kind in _CLOSERS:
            if not enclosing:
                raise Unreadable(f"it closes a bracket, {word.text}, that is not open")
            enclosing.pop()
        found.append(word)
        last = last if word.kind in ("SPACE", "GAP") else word
    if enclosing:
        raise Unreadable("it leaves a bracket open")
    return found


def _partners(words: list[Word]) -> dict[int, int]:
    """The position of each opening bracket → that of its closing one."""
    partners, opened = {}, []
    for at, word in enumerate(words):
        if word.kind in _OPENERS:
            opened.append(at)
        elif word.kind in _CLOSERS:
            partners[opened.pop()] = at
    return partners


def _separators(words: list[Word]) -> list[Word]:
    """Find where one formula of a row ends and the next begins, and drop all spacing."""
    partners = _partners(words)
    units: list[list[Word]] = []  # outermost words, a bracket counting as one
    at = 0
    while at < len(words):
        end = partners.get(at, at)
        unit = words[at : end + 1]
        if unit[0].text == "(" and any(word.kind in _RELATIONS for word in unit):
            units += [[_SEPARATOR], *([word] for word in _separators(unit[1:-1])), [_SEPARATOR]]
        elif unit[0].kind == "SPACE" and units and units[-1][0].kind in ("SPACE", "GAP"):
            units[-1] = [Word("GAP")]
        else:
            units.append([_SEPARATOR] if unit[0].kind in ("_COMMA", "STOP") else unit)
        at = end + 1

    found, has_relation = list[Word](), False
    for at, unit in enumerate(units):
        kind = unit[0].kind
        is_space = has_relation and kind in ("SPACE", "GAP")
        may_end = bool(found) and found[-1].kind in _OPERAND_ENDS
        if may_end and (kind == "WHEN" or (is_space and _starts_formula(kind, units, at + 1))):
            found.append(_SEPARATOR)
            has_relation = False
        if kind == "_SEPARATOR":
            has_relation = False
            if not found or found[-1] == _SEPARATOR:
                continue
        has_relation |= kind in _RELATIONS
        found += [word for word in unit if word.kind not in ("SPACE", "GAP")]
    return found[:-1] if found[-1:] == [_SEPARATOR] else found


def _starts_formula(gap: str, units: list[list[Word]], start: int) -> bool:
    """Whether the space before `start` stands in for a comma, as before a side condition."""
    ahead: list[Word] = []
    for at in range(start, len(units)):
        word = units[at][0]
        if word.kind in ("_SEPARATOR", "WHEN"):
            return False
        if word.kind in _RELATIONS:
            if not ahead or ahead[0].kind in ("TIMES", "OVER", "_RAISED"):
                return False
            if gap == "SPACE":
                return len(ahead) == 1 and (word.text != "=" or ahead[0].text in ("e", "n"))
            if ahead[0].kind == "SIGN":
                raise Unreadable("a sign after a wide space may start a formula or continue one")
            return True
        if word.kind == "GAP" and ahead and units[at + 1 : at + 2]:
            if units[at + 1][0].kind not in _RELATIONS:
                return False
        elif word.kind not in ("SPACE", "GAP"):
            ahead.append(word)
    return False


def _expectations(words: list[Word]) -> list[Word]:
    """E[S₁] is one name, however its E and its brackets are set."""
    found: list[Word] = []
    for word in words:
        found.append(word)
        match found[-4:]:
            case [("NAME", "E" | "mathbb:E" | "mathbf:E"), ("OPEN", "[" | "("), ("NAME", s), end]:
                if str(s).startswith("S_") and end.text in ("]", ")") and len(str(s)) == 3:
                    found[-4:] = [Word("NAME", f"E[{s}]")]
    return found


def _functions(words: list[Word], constants: Container[str]) -> list[Word]:
    """Tell F(n,1) and f(x), which are functions, from B(1−θ) and a(b+c), which are products."""
    partners, knows = _partners(words), theory().knows
    following = [*words[1:], Word("")]
    bare = {
        word.text
        for word, after in zip(words, following, strict=False)
        if word.kind == "NAME" and after.text not in ("(", "[")
    }

    def is_constant(name: str) -> bool:
        return name in constants or knows(Term(name))

    def is_function(name: str, inside: list[Word], bracket: str) -> bool:
        if bracket == "(" and _has_outer_comma(inside):
            return True
        if name == "theta":
            return bracket == "(" and len(inside) == 1 and inside[0].text[0] in "nm0123456789"
        if name in constants:
            return False
        if bracket == "(" and knows(Term(name, (ZERO,))):
            return True
        if name in bare:
            return False
        # E[X+Y] is no product, though E is a number in the paper.
        foreign = any(word.kind == "NAME" and not is_constant(word.text) for word in inside)
        return not is_constant(name) or (foreign and name in ("A", "B", "D", "E"))

    return [
        Word("FUNCTION", word.text)
        if word.kind == "NAME"
        and after.text in ("(", "[")
        and is_function(word.text, words[at + 2 : partners[at + 1]], after.text)
        else word
        for at, (word, after) in enumerate(zip(words, following, strict=False))
    ]


def _has_outer_comma(words: list[Word]) -> bool:
    depth = 0
    for word in words:
        depth += (word.kind in _OPENERS) - (word.kind in _CLOSERS)
        if word.kind == "_COMMA" and not depth:
            return True
    return False
