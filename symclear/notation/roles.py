"""What a word is depends on its neighbours: a bar opens or closes, a name may be a function.

These passes settle that before parsing, so that the grammar has no ambiguity to resolve.
"""

from __future__ import annotations

from collections.abc import Container

from symclear.algebra.terms import ZERO, Term
from symclear.notation.groups import Unreadable
from symclear.notation.names import with_names_settled
from symclear.notation.symbols import ROLE_DEPENDENT, theory
from symclear.notation.vocabulary import Word

_OPENERS, _CLOSERS = ("OPEN", "_BEGIN"), ("CLOSE", "_END")
_OPERAND_ENDS = ("NUMBER", "NAME", "INFINITY", "DOTS", "NATURALS", *_CLOSERS)
_OPERAND_STARTS = ("NUMBER", "NAME", "FUNCTION", "OPEN", "_FRACTION", "_SQRT", "_SUM")
_RELATIONS = ("RELATION", "_IN")
_SEPARATOR = Word("_SEPARATOR", ",")


def with_roles(words: list[Word], constants: Container[str]) -> list[Word]:
    """`constants` has the author's names: "K" for a number, and "f(" for a function."""
    words = _separators(_untagged(_bars(_signs(words))))
    return _functions(with_names_settled(words, constants), constants)


def _signs(words: list[Word]) -> list[Word]:
    """a + −b is a − b."""
    found: list[Word] = []
    for word in words:
        if word == ("SIGN", "-") and found[-1:] == [("SIGN", "+")]:
            found.pop()
        found.append(word)
    return found


def _bars(words: list[Word]) -> list[Word]:
    found, last = list[Word](), Word("")
    enclosing: list[str] = []
    for word in words:
        if word.kind == "MID" and enclosing[-1:] != ["p_ao^-"]:
            raise Unreadable("conditional probabilities and expectations are not read")
        if word.kind in ("BAR", "MID"):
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


def _untagged(words: list[Word]) -> list[Word]:
    """Without an equation number typed by hand after a wide space."""
    end = len(words)
    while end and words[end - 1].kind in ("SPACE", "GAP", "STOP", "_COMMA"):
        end -= 1
    is_tag = [word.kind for word in words[:end][-4:]] == ["GAP", "OPEN", "NUMBER", "CLOSE"]
    return words[: end - 4] if is_tag else words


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


def _functions(words: list[Word], constants: Container[str]) -> list[Word]:
    """Tell F(n,1) and f(x), which are functions, from B(1−θ) and a(b+c), which are products."""
    partners, knows, padded = _partners(words), theory().knows, [*words, Word(""), Word("")]
    # For each name, where what follows it starts: after its power, if it has one.
    after = {
        at: partners[at + 2] + 1 if padded[at + 1].kind == "_RAISED" else at + 1
        for at, word in enumerate(words)
        if word.kind == "NAME"
    }
    bare = {words[at].text for at, then in after.items() if padded[then].text not in ("(", "[")}

    def is_constant(name: str) -> bool:
        return name in constants or (name not in ROLE_DEPENDENT and knows(Term(name)))

    def is_function(at: int) -> bool:
        name, bracket, end = words[at].text, words[after[at]].text, partners[after[at]]
        inside = words[after[at] + 1 : end]
        if bracket == "(" and (_has_outer_comma(inside) or f"{name}(" in constants):
            return True
        if name == "theta":
            return bracket == "(" and len(inside) == 1 and inside[0].text[:1] in set("nm0123456789")
        starts_a_formula = not at or words[at - 1] == _SEPARATOR
        if (
            starts_a_formula
            and padded[end + 1].text == "="
            and [w.kind for w in inside] == ["NAME"]
        ):
            return after[at] == at + 1  # D(z) = … defines a function, though D is a number.
        if name in constants:
            return False
        if _is_operator(name) or (bracket == "(" and knows(Term(name, (ZERO,)))):
            return True
        # E[X+Y] is no product, though E is a number in the paper.
        foreign = any(word.kind == "NAME" and not is_constant(word.text) for word in inside)
        if name == "E" and bracket == "[":
            return foreign or all(w.text in ("n", "n_0") for w in inside if w.kind == "NAME")
        return name not in bare and (not knows(Term(name)) or (foreign and name in set("ABDE")))

    found = list(words)
    for at in reversed(after):
        then, name = after[at], words[at].text
        if padded[then].text in ("(", "[") and is_function(at):
            power, end = words[at + 1 : then], partners[then] + 1
            if power and not (
                [w.kind for w in power[2:-1]] == ["NUMBER"] and knows(Term(name, (ZERO,)))
            ):
                raise Unreadable("a superscript on a function may be a power or an inverse")
            found[at:end] = [Word("FUNCTION", name), *found[then:end], *power]
        elif _is_operator(name) and name not in constants and padded[then].kind in _OPERAND_STARTS:
            raise Unreadable("an operator without brackets is not read")
    return found


def _is_operator(name: str) -> bool:
    return name.startswith(("mathrm:", "mathbb:", "mathbf:"))


def _has_outer_comma(words: list[Word]) -> bool:
    depth = 0
    for word in words:
        depth += (word.kind in _OPENERS) - (word.kind in _CLOSERS)
        if word.kind == "_COMMA" and not depth:
            return True
    return False
