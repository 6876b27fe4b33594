"""Where the formulas of a row begin and end, and which bars open and which close.

These passes run before parsing, so that the grammar has no ambiguity to resolve.
"""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import zip_longest

from symclear.notation.reading.groups import MAX_NESTING, Unreadable
from symclear.notation.reading.vocabulary import PLAIN, Word

OPENERS, CLOSERS = ("OPEN", "_BEGIN"), ("CLOSE", "_END")
RELATIONS = ("RELATION", "_IN")
_OPERAND_ENDS = (
    *("NUMBER", "NAME", "INFINITY", "DOTS", "NUMBERS", "UNREAD", "CASES", "PART", "_FACTORIAL"),
    *CLOSERS,
)
_SPACING = ("SPACE", "GAP")
# One character for each word, so that an equation number can be found by its shape.
_SHAPES = {"OPEN": "(", "CLOSE": ")", "NUMBER": "9", "SPACE": " ", "GAP": "_"}
_SHAPES |= dict.fromkeys(("STOP", "_COMMA"), ".")
_SHAPES |= dict.fromkeys((*RELATIONS, "SIGN", "TIMES", "OVER"), "+")
_TAG_AT_THE_END = re.compile(r"(?<![+ _])(?P<space>[ _]+)\(9+\)[ _.]*$")
_TAG_AT_THE_START = re.compile(r"[ _]*\(9+\)(_|[ _]{2})[ _]*(?=[x9(])")
_LONGEST_TAG = 40  # words


def punctuated(words: list[Word]) -> list[Word]:
    """With a SEPARATOR between formulas, and without spacing."""
    pairs = zip_longest(words, words[1:])
    signed = [a for a, b in pairs if (a, b) != (PLAIN["+"], PLAIN["-"])]  # a + −b is a − b.
    return _separators(_untagged(_bars(signed)))


def partners(words: list[Word]) -> dict[int, int]:
    """The position of each opening bracket → that of its closing one."""
    found, opened = {}, []
    for at, word in enumerate(words):
        if word.kind in OPENERS:
            opened.append(at)
        elif word.kind in CLOSERS:
            found[opened.pop()] = at
    return found


def units(words: list[Word]) -> list[list[Word]]:
    """The outermost words, a whole bracket counting as one."""
    closing, found, at = partners(words), [], 0
    while at < len(words):
        end = closing.get(at, at) + 1
        found.append(words[at:end])
        at = end
    return found


def _bars(words: list[Word]) -> list[Word]:
    """A bar opens or closes an absolute value. One that is left over in a bracket means "given"."""
    found, last = list[Word](), Word("")
    opened: list[int] = []
    for word in words:
        if word.kind == "BAR":
            closes = last.kind in _OPERAND_ENDS and bool(opened) and found[opened[-1]].text == "|"
            word = replace(word, kind="CLOSE" if closes else "OPEN")
        elif word.kind in CLOSERS:
            while opened and found[opened[-1]].text == "|":
                at = opened.pop()
                found[at] = replace(found[at], kind="MID")
        if word.kind in OPENERS:
            opened.append(len(found))
            if len(opened) > MAX_NESTING:
                raise Unreadable(f"its brackets are nested more than {MAX_NESTING} deep")
        elif word.kind in CLOSERS:
            if not opened:
                raise Unreadable(f"it closes a bracket, {word.text}, that is not open")
            opened.pop()
        found.append(word)
        last = last if word.kind in _SPACING else word
    if opened:
        raise Unreadable("it leaves a bracket open")
    return found


def _untagged(words: list[Word]) -> list[Word]:
    """Without an equation number typed by hand, which a wide space sets off at either end."""
    shape = "".join(_SHAPES.get(word.kind, "x") for word in words[-_LONGEST_TAG:])
    if tag := _TAG_AT_THE_END.search(shape):
        at = len(words) - len(tag[0])
        if tag["space"] != " ":
            words = [*words[:at], _separator(words[at])]
        elif at and words[at - 1].kind in ("NUMBER", *CLOSERS):
            words = [*words[:at], Word("UNREAD", "it may end in a factor or an equation number")]
    shape = "".join(_SHAPES.get(word.kind, "x") for word in words[:_LONGEST_TAG])
    if tag := _TAG_AT_THE_START.match(shape):
        words = [_separator(words[tag.end() - 1]), *words[tag.end() :]]
    return words


def _separator(word: Word) -> Word:
    return Word("SEPARATOR", word.text if word.kind == "ARROW" else ",", word.span)


def _separators(words: list[Word]) -> list[Word]:
    outermost: list[list[Word]] = []
    for unit in units(words):
        first, last = unit[0], unit[-1]
        if first.text == "(" and any(u[0].kind in RELATIONS for u in units(unit[1:-1])):
            inside = [[word] for word in _separators(unit[1:-1])]
            when = [Word("WHEN", "", first.span)]
            outermost += [[_separator(first)], when, *inside, [_separator(last)]]
        elif first.kind == "SPACE" and outermost and outermost[-1][0].kind in _SPACING:
            outermost[-1] = [replace(outermost[-1][0], kind="GAP")]
        elif first.kind in ("_COMMA", "STOP", "ARROW", "REMARK"):
            outermost.append([_separator(first)])
        else:
            outermost.append(unit)

    found, has_relation = list[Word](), False
    for at, unit in enumerate(outermost):
        kind = unit[0].kind
        is_space = has_relation and kind in _SPACING
        may_end = bool(found) and found[-1].kind in _OPERAND_ENDS
        if may_end and (kind == "WHEN" or (is_space and _starts_formula(kind, outermost, at + 1))):
            found.append(_separator(unit[0]))
            has_relation = False
        has_relation = kind != "SEPARATOR" and (has_relation or kind in RELATIONS)
        found += [word for word in unit if word.kind not in _SPACING]
    return found


def _starts_formula(gap: str, outermost: list[list[Word]], start: int) -> bool:
    """Whether the space before `start` stands in for a comma, as before a side condition."""
    ahead: list[Word] = []
    for at in range(start, len(outermost)):
        word = outermost[at][0]
        if word.kind == "SEPARATOR" and word.text == "," and gap == "GAP":
            is_one_name = [x.kind for x in ahead] == ["NAME"]  # as in "n, m ≥ 0"
            following = [unit[0].kind for unit in outermost[at + 1 : at + 5]]
            return is_one_name and [k for k in following if k not in _SPACING][:1] == ["NAME"]
        if word.kind in ("SEPARATOR", "WHEN"):
            return False
        if word.kind in RELATIONS:
            if not ahead or ahead[0].kind in ("TIMES", "OVER", "_RAISED"):
                return False
            if gap == "SPACE":
                return len(ahead) == 1 and (word.text != "=" or ahead[0].text in ("e", "n"))
            if ahead[0].kind == "SIGN":
                raise Unreadable("a sign after a wide space may start a formula or continue one")
            return True
        if word.kind == "GAP" and ahead and outermost[at + 1 : at + 2]:
            if outermost[at + 1][0].kind not in RELATIONS:
                return False
        elif word.kind not in _SPACING:
            ahead.append(word)
    return False
