"""A `cases` environment as a term: each condition with its value, and the value otherwise."""

from __future__ import annotations

import re
from collections.abc import Callable

from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.rows import Formula
from symclear.terms.term import UNDEFINED, Term, call, joined

MAX_BRANCHES = 30

_TEXT = r"\\(?:text\w*|mbox|hbox|mathrm)\s*\{%s\}"
_GAP = r"(?:[\s,.;~&]|\\[ ,;]|\\q?quad\b)*"
_ELSE = r"(?:otherwise|else(?:where)?|o[./]\s?w)"
_OTHERWISE = re.compile(rf"{_GAP}(?:{_TEXT % (_GAP + _ELSE + _GAP)}|{_ELSE}){_GAP}", re.I)
_CONDITION_IN_WORDS = re.compile(_TEXT % rf"{_GAP}(?:if|for|when|{_ELSE})\b[^{{}}]*", re.I)


def cases_of(body: str, read_row: Callable[[str], list[Formula]]) -> Term:
    lines = [line for line in body.split("\\\\") if not re.fullmatch(_GAP, line)]
    if not 0 < len(lines) <= MAX_BRANCHES or r"\begin" in body:
        raise Unreadable(f"cases are read with 1 to {MAX_BRANCHES} branches, and not nested")
    parts, otherwise = list[Term](), UNDEFINED
    for line in lines:
        value, condition = _columns(line)
        formulas = read_row(value)
        if len(formulas) > 1 or len(formulas[0].sides) != 1 or otherwise is not UNDEFINED:
            raise Unreadable("each branch of cases needs one value, and 'otherwise' must be last")
        if _OTHERWISE.fullmatch(condition):
            otherwise = formulas[0].sides[0].read()
        else:
            conditions = [x.as_condition() for x in read_row(rf"\forall {condition}")]
            parts += [joined("and", conditions), formulas[0].sides[0].read()]
    return call("cases", *parts, otherwise) if parts else otherwise


def _columns(line: str) -> tuple[str, str]:
    line = line.lstrip(" &")
    if "&" in line:
        value, _, condition = line.partition("&")
        return value, condition.replace("&", " ")
    if words := _CONDITION_IN_WORDS.search(line):
        return line[: words.start()], line[words.start() :]
    raise Unreadable("a branch of its cases has no condition")
