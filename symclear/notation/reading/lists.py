"""A row with its lists: the branches of `cases`, n = 0, 1, … and 0 < x, y < 1."""

from __future__ import annotations

import re
from collections import deque
from dataclasses import replace

from symclear.notation.printing.plain import plain
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.rows import Formula, Side, formulas_in
from symclear.notation.reading.sets import one_of
from symclear.terms.term import UNDEFINED, Term, call, joined

MAX_BRANCHES = 30

_TEXT = r"\\(?:text\w*|mbox|hbox|mathrm)\s*\{%s\}"
_GAP = r"(?:[\s,.;~&]|\\[ ,;]|\\q?quad\b)*"
_ELSE = r"(?:otherwise|else(?:where)?|o[./]\s?w)"
_OTHERWISE = re.compile(rf"{_GAP}(?:{_TEXT % (_GAP + _ELSE + _GAP)}|{_ELSE}){_GAP}", re.I)
_CONDITION_IN_WORDS = re.compile(_TEXT % rf"{_GAP}(?:if|for|when|{_ELSE})\b[^{{}}]*", re.I)
_DIRECTIONS = {"<": 1, "<=": 1, ">": -1, ">=": -1}


def read_row(text: str, context: Context) -> list[Formula]:
    """The formulas and conditions of a row, in order."""
    found, rest = list[Formula](), deque(formulas_in(text, context, _cases))
    while rest:
        formula = rest.popleft()
        bare = _take_bare(rest)
        first, last = _variable(formula.sides[:1]), _variable(formula.sides[-1:])
        if bare and first and formula.relations == ("=",) and not _opens_range(bare, rest):
            if not (found or rest or formula.after_when):
                raise Unreadable("it gives a list of values")
            values = [formula.sides[1].read(), *(side.read() for side in bare)]
            found.append(Formula(condition=one_of(first, values), after_when=formula.after_when))
        elif formula.lone_term and first and _are_variables(bare):
            found += _before_a_range(formula, bare, rest)
        elif last and _is_a_bound(formula) and _may_share_its_bound(formula, bare, rest, context):
            found += _after_a_bound(formula, bare, rest, context)
        else:
            found.append(formula)
            if bare and _are_variables(bare) and rest:
                found += _before_a_range(Formula(tuple(bare[:1])), bare[1:], rest)
            else:
                found += [Formula((side,)) for side in bare]
    if not found:
        raise Unreadable("it asserts nothing")
    return found


def _cases(body: str, context: Context) -> Term:
    """Each condition with its value, and then the value otherwise."""
    lines = [line for line in body.split("\\\\") if not re.fullmatch(_GAP, line)]
    if not 0 < len(lines) <= MAX_BRANCHES or r"\begin" in body:
        raise Unreadable(f"cases are read with 1 to {MAX_BRANCHES} branches, and not nested")
    parts, otherwise = list[Term](), UNDEFINED
    for line in lines:
        value, condition = _columns(line)
        formulas = read_row(value, context)
        if len(formulas) > 1 or len(formulas[0].sides) != 1 or otherwise is not UNDEFINED:
            raise Unreadable("each branch of cases needs one value, and 'otherwise' must be last")
        if _OTHERWISE.fullmatch(condition):
            otherwise = formulas[0].sides[0].read()
        else:
            conditions = [x.as_condition() for x in read_row(rf"\forall {condition}", context)]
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


def _take_bare(rest: deque[Formula]) -> list[Side]:
    """The expressions without a relation that come next."""
    sides: list[Side] = []
    while rest and rest[0].lone_term and not (rest[0].after_when or rest[0].after_arrow):
        sides += rest.popleft().sides
    return sides


def _variable(sides: tuple[Side, ...]) -> Term | None:
    term = sides[0].term if sides else None
    return term if term and term.is_symbol else None


def _are_variables(sides: list[Side]) -> bool:
    return all(_variable((side,)) for side in sides)


def _subject(formula: Formula) -> Term | None:
    """The x of x ≥ 0, x ∈ A or x = 0, 1, …."""
    if formula.condition:
        return next((part for part in formula.condition.walk() if part.is_symbol), None)
    return _variable(formula.sides[:1]) if formula.relations else None


def _opens_range(bare: list[Side], rest: deque[Formula]) -> bool:
    """Whether "a = b, x, y > 0" goes on to a shared range, and is no list of values for a."""
    return _are_variables(bare) and bool(rest) and _subject(rest[0]) is not None


def _before_a_range(first: Formula, more: list[Side], rest: deque[Formula]) -> list[Formula]:
    """In "n, n₀ ≥ 0" the range is of both. "For all n, e" adds nothing."""
    names = [*first.sides, *more]
    if not rest or (subject := _subject(rest[0])) is None or rest[0].after_when:
        return [] if first.after_when else [Formula((name,)) for name in names]
    following = rest.popleft()
    if following.relations == ("=",) and (values := _take_bare(rest)):
        listed = [side.read() for side in (following.sides[1], *values)]
        following = Formula(condition=one_of(subject, listed))
    condition = following.as_condition()
    shared = (condition.replaced({subject: name.read()}) for name in names)
    return [Formula(condition=c, after_when=first.after_when) for c in (*shared, condition)]


def _is_a_bound(formula: Formula) -> bool:
    """Like 0 < x."""
    is_inequality = len(formula.relations) == 1 and formula.relations[0] in _DIRECTIONS
    return is_inequality and formula.is_read and not formula.sides[0].is_empty


def _may_share_its_bound(
    bound: Formula, bare: list[Side], rest: deque[Formula], context: Context
) -> bool:
    """In "n ≥ K, i, j = 0, 1" the bound is on n, and the i goes with the j."""
    if not _are_variables(bare):
        return False
    if not (_variable(bound.sides[:1]) and rest and _opens_range(bare, rest)):
        return True
    if not (_is_a_bound(rest[0]) and _is_same_way(bound, rest[0])):
        return False
    shown = f"{plain(bound.sides[1].read())}, {plain(rest[0].sides[0].read())}"
    return not context.either(f"a bound each for {shown}", f"one range for {shown}")


def _is_same_way(first: Formula, second: Formula) -> bool:
    return _DIRECTIONS[first.relations[0]] == _DIRECTIONS[second.relations[0]]


def _after_a_bound(
    bound: Formula, more: list[Side], rest: deque[Formula], context: Context
) -> list[Formula]:
    """ "0 < x, y < 1" may bound both on both sides, or each on one."""
    low, first = bound.sides
    names, high = [first, *more], None
    if rest and _is_a_bound(rest[0]) and (last := _variable(rest[0].sides[:1])):
        is_new = all(last is not name.term for name in names) and not rest[0].after_when
        shown = f"{plain(first.read())}, {plain(last)}"
        options = f"one range for {shown}", f"a bound each for {shown}"
        is_settled = more or _variable(bound.sides[:1])
        if _is_same_way(bound, rest[0]) and is_new and (is_settled or context.either(*options)):
            high = rest.popleft()
            names.append(high.sides[0])
    if high is None:
        return [replace(bound, sides=(low, name)) for name in names]
    signs = (*bound.relations, *high.relations)
    return [replace(bound, sides=(low, name, high.sides[1]), relations=signs) for name in names]
