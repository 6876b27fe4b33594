"""A row as the formulas in it, each a chain of sides that are parsed one by one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from symclear.errors import quoted
from symclear.notation.reading.calls import usage_in, with_calls
from symclear.notation.reading.context import Context, Known, Usage
from symclear.notation.reading.grammar import DOTS, PLUS_MINUS, parse_expression
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lexer import words
from symclear.notation.reading.operands import with_arguments, with_integrals
from symclear.notation.reading.punctuation import RELATIONS as RELATION_KINDS
from symclear.notation.reading.punctuation import punctuated, units
from symclear.notation.reading.sets import membership
from symclear.notation.reading.vocabulary import DEFINING, Word, ready
from symclear.terms.term import RELATIONS, Term, call, joined
from symclear.terms.verdicts import TooLarge


class Side(NamedTuple):
    """It stands at text[start:end]. `term` is None if it is not read, and `problem` says why.

    `has_words` means that the problem may be a condition, or change what the row asserts.
    """

    term: Term | None
    start: int = 0
    end: int = 0
    problem: str = ""
    has_words: bool = False

    @property
    def is_empty(self) -> bool:
        return self.term is None and not self.problem

    def read(self) -> Term:
        if self.term is None:
            empty = "a relation has nothing on one side, or goes on from a row that is not read"
            raise Unreadable(self.problem or empty)
        return self.term


@dataclass(frozen=True)
class Formula:
    """sides[0] relations[0] sides[1] …, or else a `condition` such as θ ∈ [0,1].

    `after_when` means that "if", "for" or a bracket marks it as a condition, and `after_arrow`
    that it is inferred from the formula before it. `is_in_a_named_set` marks a condition such as
    j ∈ S, which is not read: a proof can do without it, and a refutation cannot.
    """

    sides: tuple[Side, ...] = ()
    relations: tuple[str, ...] = ()
    condition: Term | None = None
    after_when: bool = False
    after_arrow: bool = False
    is_in_a_named_set: bool = False

    @property
    def lone_term(self) -> Term | None:
        """The expression that it consists of, if it has no relation."""
        return self.sides[0].term if len(self.sides) == 1 else None

    @property
    def is_read(self) -> bool:
        signs_are_read = all(sign in (*RELATIONS, *DEFINING) for sign in self.relations)
        return signs_are_read and not any(side.problem for side in self.sides)

    def links(self) -> list[Term]:
        """a = b ≤ c as a = b and b ≤ c."""
        pairs = zip(self.relations, pairwise(self.sides), strict=True)
        return [link(sign, left.read(), right.read()) for sign, (left, right) in pairs]

    def as_condition(self) -> Term:
        if self.condition:
            return self.condition
        if not self.relations:
            self.sides[0].read()
            raise Unreadable("a condition must be an equation or an inequality")
        condition = joined("and", self.links())
        has_dots = any(side.term is DOTS for side in self.sides)
        if has_dots or any(part.head == PLUS_MINUS for part in condition.walk()):
            raise Unreadable("a condition has ± or dots in it")
        return condition


def link(sign: str, left: Term, right: Term) -> Term:
    if sign not in (*RELATIONS, *DEFINING):
        raise Unreadable(f"{quoted(sign)} is not read")
    return call("=" if sign in DEFINING else sign, left, right)


def usage_of(texts: list[str], known: Known) -> Usage:
    """Which names these rows use as numbers, and which as functions."""
    usage, pending = Usage(), list(texts)
    while pending:
        try:
            row = with_integrals(punctuated(words(pending.pop(), Context(known))))
        except Unreadable:
            continue
        usage |= usage_in(row)
        for word in row:
            if word.kind == "CASES" and r"\begin" not in word.text:
                pending += word.text.replace("\\\\", "&").split("&")
    return usage


def formulas_in(
    text: str, context: Context, read_cases: Callable[[str, Context], Term]
) -> list[Formula]:
    def with_cases_read(word: Word) -> Word:
        try:
            return ready(read_cases(word.text, context)) if word.kind == "CASES" else word
        except (Unreadable, TooLarge) as error:
            return Word("UNREAD", str(error))

    found: list[Formula] = []
    start, after_arrow, after_when = 0, False, False
    ending = Word("SEPARATOR", ",", (len(text), len(text)))
    row = with_calls(with_integrals(punctuated(words(text, context))), context)
    row = [with_cases_read(word) for word in with_arguments(row)]
    for part, separator in _split(row, ("SEPARATOR",), ending):
        while part and part[0].kind == "WHEN":
            part, after_when = part[1:], True
        if part:
            formula = _formula(part, start, separator.span[0], context)
            after_when = after_when or formula.after_when
            found.append(replace(formula, after_when=after_when, after_arrow=after_arrow))
            after_arrow = after_when = False
        start, after_arrow = separator.span[1], after_arrow or separator.text != ","
    if not found:
        raise Unreadable("it is empty")
    return found


def _split(
    row: list[Word], kinds: tuple[str, ...], ending: Word
) -> Iterator[tuple[list[Word], Word]]:
    """Each run of words between the outermost ones of these kinds, with the word that ends it."""
    run: list[Word] = []
    for unit in units(row):
        if unit[0].kind in kinds:
            yield run, unit[0]
            run = []
        else:
            run += unit
    yield run, ending


def _formula(row: list[Word], start: int, end: int, context: Context) -> Formula:
    runs = list(_split(row, RELATION_KINDS, Word("", "", (end, end))))
    signs = tuple(mark.text for _, mark in runs[:-1])
    if signs == ("∈",):
        (subject, _), (where, _) = runs
        try:
            condition = membership(parse_expression(subject), where, context)
        except (Unreadable, TooLarge) as error:
            # Like j ∈ S. The numbers of ℂ are not real, so a proof does not cover them.
            kinds = [word.kind for word in row]
            is_named = kinds == ["NAME", "_IN", "NAME"] and "mathbb" not in where[0].text
            problem = "it ranges over a set that is not known" if is_named else str(error)
            side = Side(None, start, end, problem, True)
            return Formula((side,), after_when=True, is_in_a_named_set=is_named and start > 0)
        return Formula(condition=condition)
    sides = []
    for run, mark in runs:
        sides.append(_side(run, start, mark.span[0]))
        start = mark.span[1]
    return Formula(tuple(sides), signs)


def _side(run: list[Word], start: int, end: int) -> Side:
    if not run:
        return Side(None, start, end)
    if [word.kind for word in run] == ["DOTS"]:
        return Side(DOTS, start, end)
    try:
        return Side(parse_expression(run), start, end)
    except (Unreadable, TooLarge) as error:
        return Side(None, start, end, str(error), any(word.kind == "WORDS" for word in run))
