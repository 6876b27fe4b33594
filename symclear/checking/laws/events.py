"""A probability in terms of those of plain intersections.

The indicator of an event is a polynomial in those of its parts: 1 − a for a complement, ab for an
intersection, with a² = a. Each monomial is then an intersection, and P is linear in them.
"""

from __future__ import annotations

import re
from collections import Counter
from functools import reduce
from typing import TypeAlias

from symclear.checking.laws.operands import Operator, split, within_brackets
from symclear.notation.names import verbatim
from symclear.notation.reading.groups import Group
from symclear.notation.reading.spelling import latex_of, outermost
from symclear.terms.term import ONE, ZERO, Term, joined, number

_MOST_INTERSECTIONS = 32
_OPPOSITE_OF = {">": r"\leq", r"\geq": "<", r"\neq": "=", r"\notin": r"\in"}
_RELATIONS = {*_OPPOSITE_OF, *_OPPOSITE_OF.values()}
_DOTS = {r"\dots", r"\ldots", r"\cdots", r"\dotsc"}
_ARITHMETIC = re.compile(
    r"[\w.+*/!'^|-]|\\(?:[dt]?frac|sqrt|cdot|infty|min|max|sum|log|ln|exp|bar|hat|tilde"
    r"|overline|widetilde|widehat|math(?:cal|scr|bb)|[A-Z][a-z]+|ell|alpha|beta|gamma|delta|eta"
    r"|(?:var)?epsilon|theta|lambda|mu|nu|xi|pi|rho|sigma|tau|omega|zeta)"
)
_RANDOM = re.compile(r"(?<![\\_A-Za-z])[a-z]*[A-Z]|\\(?:[A-Z]|(?:xi|tau|eta|zeta|sigma)\b)")
_NAMES_OF_VARIABLES = "NSTUVWXYZ"
_MAY_BE_QUANTIFIED = re.compile(
    r"\\(?:forall|exists|text|mbox)|[a-z]\.|(?<![\\A-Za-z])[a-z]{3}"  # as in i.o. and eventually
    r"|\([^()]*(?:[<>=]|\\[lg]eq|\\in\b)"
)
_NAMED_EVENT = re.compile(r"[A-Z](_(\w|\{[^{}]*\}))?")

_Indicator: TypeAlias = dict[frozenset[str], int]
_SURE: _Indicator = {frozenset(): 1}


class _TooLong(Exception):
    pass


def probability(operator: Operator) -> Term | None:
    """None if the laws say nothing of it."""
    try:
        event = _indicator(operator.inside)
        if not operator.given:
            return _measure(event, operator.below)
        if not (_RANDOM.search(latex_of(operator.inside)) and _may_be_given(operator.given)):
            return None  # The bar may mean "divides", or stand before a variable or a parameter.
        given = _indicator(operator.given)
        return _measure(_both(event, given), operator.below) / _measure(given, operator.below)
    except _TooLong:
        return None


def parts_of(operator: Operator) -> list[str]:
    """Those of which its event is the plain intersection, if it is one."""
    try:
        match list(_indicator(operator.inside).items()):
            case [(parts, 1)]:
                return sorted(parts)
    except _TooLong:
        pass
    return []


def is_plainly_an_event(pieces: Group) -> bool:
    """Not the x, A ∪ B of a kernel P(x, A ∪ B)."""
    signs = {piece for _, piece in outermost(pieces)}
    if "," in signs:
        return _listed(pieces) is not None
    return not signs.isdisjoint((*_RELATIONS, r"\cap", r"\cup"))


def _may_be_given(pieces: Group) -> bool:
    text = latex_of(pieces)
    if _NAMED_EVENT.fullmatch(text.removesuffix("^c")):
        return text[0] not in _NAMES_OF_VARIABLES
    is_enclosed = _enclosed_event(pieces[:-2] if text.endswith("^c") else pieces) is not None
    return bool(_RANDOM.search(text)) and (is_enclosed or is_plainly_an_event(pieces))


def _indicator(pieces: Group) -> _Indicator:
    """Whatever is not plainly made of other events is a part of its own."""
    signs = {piece for _, piece in outermost(pieces)}
    structure = {x for x in signs if not _ARITHMETIC.fullmatch(x)}
    if "," in structure:
        if parts := _listed(pieces):
            return reduce(_both, map(_indicator, parts))
    elif structure in ({r"\cap"}, {r"\cup"}) and "|" not in signs:
        if all(parts := split(pieces, structure)):
            return reduce(_both if r"\cap" in structure else _either, map(_indicator, parts))
    elif len(structure) == 1 and structure <= _OPPOSITE_OF.keys():
        left, *right = split(pieces, structure)
        if len(right) == 1 and _is_a_comparison(pieces) and not _is_a_tuple(left):
            return _complement(_part([*left, _OPPOSITE_OF[structure.pop()], *right[0]]))
    elif not structure:
        if pieces[-2:] == ["^", "c"] and _is_one_event(pieces[:-2]):
            return _complement(_indicator(pieces[:-2]))
        if (inside := _enclosed_event(pieces)) is not None:
            return _indicator(inside)
    return _part(pieces)


def _listed(pieces: Group) -> list[Group] | None:
    """The events of X = 1, Y = 2. A run with dots in it is kept together."""
    parts = split(pieces, {","})
    is_dots = [len(part) == 1 and part[0] in tuple(_DOTS) for part in parts]
    if is_dots[0] or is_dots[-1] or not any(map(_is_a_comparison, parts)):
        return None
    found: list[Group] = []
    for at, part in enumerate(parts):
        is_named = _NAMED_EVENT.fullmatch(latex_of(part)) and at == len(parts) - 1
        # In X₁, X₂ ≤ x and in X ≤ 1, Y the letter need not be an event, but at the end it is.
        if not (is_dots[at] or is_named or _is_a_comparison(part)):
            return None
        if at and (is_dots[at] or is_dots[at - 1]):
            found[-1] += [",", *part]
        else:
            found.append(list(part))
    return found if len(found) > 1 else None


def _is_a_comparison(pieces: Group) -> bool:
    """Of something that may be random. In a list, n ≥ 0 or t ≤ T may mean "for all"."""
    signs = [piece for _, piece in outermost(pieces)]
    others = {x for x in signs if not _ARITHMETIC.fullmatch(x)}
    is_closed = signs.count("|") % 2 == 0
    if not (others and others <= {*_RELATIONS, r"\not"} and is_closed):
        return False
    *subjects, _ = split(pieces, _RELATIONS)
    is_random = any(_RANDOM.search(latex_of(subject)) for subject in subjects)
    return is_random and not _MAY_BE_QUANTIFIED.search(latex_of(pieces))


def _is_a_tuple(pieces: Group) -> bool:
    return len(split(within_brackets(pieces) or [], {","})) > 1


def _is_one_event(pieces: Group) -> bool:
    return bool(_NAMED_EVENT.fullmatch(latex_of(pieces))) or _enclosed_event(pieces) is not None


def _enclosed_event(pieces: Group) -> Group | None:
    """The event in (A ∪ B) or {X > t}, but not the outcomes in {H, T} or (0, 1)."""
    inside = within_brackets(pieces)
    if not inside:
        return None
    is_bracketed = pieces[0] == "(" and "," not in inside and _is_one_event(inside[:1])
    return inside if is_bracketed or is_plainly_an_event(inside) else None


def _part(pieces: Group) -> _Indicator:
    return {frozenset({latex_of(pieces)}): 1}


def _complement(event: _Indicator) -> _Indicator:
    counts = Counter(_SURE)
    counts.subtract(event)
    return {parts: k for parts, k in counts.items() if k}


def _both(first: _Indicator, second: _Indicator) -> _Indicator:
    counts = Counter[frozenset[str]]()
    for parts, k in first.items():
        for others, m in second.items():
            counts[parts | others] += k * m
    if len(counts) > _MOST_INTERSECTIONS:
        raise _TooLong
    return {parts: k for parts, k in counts.items() if k}


def _either(first: _Indicator, second: _Indicator) -> _Indicator:
    return _complement(_both(_complement(first), _complement(second)))


def _measure(event: _Indicator, below: str) -> Term:
    summands = []
    for parts, k in event.items():
        name = Term(verbatim(f"P{below}({_intersection(sorted(parts))})")) if parts else ONE
        size = name if abs(k) == 1 else number(abs(k)) * name
        summands.append(size if k > 0 else -size)
    return joined("+", summands) if summands else ZERO


def _intersection(parts: list[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    return r"\cap ".join(x if _NAMED_EVENT.fullmatch(x) else rf"\{{{x}\}}" for x in parts)
