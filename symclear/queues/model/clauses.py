"""A model's rows, cut into clauses: a pair of states or T(n,e), its value, and its conditions.

Only the left sides are recognised here. Everything in and after them goes to the one parser.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from symclear.errors import quoted
from symclear.notation.alphabet import GREEK
from symclear.notation.files.events import SourceRow
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES
from symclear.queues.model.limits import require_few
from symclear.queues.model.remarks import Remarks, blamed_on
from symclear.queues.model.spelling import remark_on_products, standard_text
from symclear.terms.term import Term, conjuncts

_SPACE = r"(?:[ ~]|\\[ ,;:!])"
_WIDE = r"(?:&|\\q?quad )"
_GAP = rf"(?:{_SPACE}|{_WIDE})*+"
_TEXT = r"\\(?:text\w*|mbox|mathrm) ?"
_BRACED = r"[^{}]*+"
for _ in range(5):
    _BRACED = rf"(?:[^{{}}]|\{{{_BRACED}\}})*+"
_LETTER = rf"(?:[A-Za-z]|\\(?:{'|'.join(GREEK)}) )"
_LEVEL = rf"(?:{_LETTER}(?:_(?:\w|\{{\w+\}}))?(?: *[+-] *\d+)?|-?\d+)"
_TUPLE = r"\([^()]{1,80}\)"
_STATE = rf"(?:{_TUPLE}|{_LEVEL})"
_TO = r"\\(?:to|rightarrow|longrightarrow|mapsto) "
_START = r"(?<![\w\\^])"

_NAMED = re.compile(
    rf"{_START}(?P<letter>{_LETTER}) *"
    rf"(?:_ *\{{(?P<below>{_BRACED})\}}|\((?P<inside>(?:[^()]|{_TUPLE}){{1,200}}+)\))"
    rf"{_GAP}(?::?=|\\coloneqq |\\equiv )"
)
_ARROW = re.compile(
    rf"{_START}(?P<source>{_STATE}){_GAP}{_TO}{_GAP}(?P<target>{_STATE}){_SPACE}*+"
    rf"(?:,?{_GAP}(?:[:=]|\\colon |{_TEXT}\{{ *(?:at|with)?(?: the)? *(?:rate)?:? *\}})|,|{_WIDE})"
)
_LABELLED_ARROW = re.compile(
    rf"{_START}(?P<source>{_STATE}){_GAP}\\(?:xrightarrow|overset|stackrel) *"
    rf"\{{(?P<rate>{_BRACED})\}}(?: *\{{ *{_TO} *\}}| *{_TO})?{_GAP}(?P<target>{_STATE})"
)
_PAIRS = (
    re.compile(rf" *({_TUPLE}) *(?:[,;]|{_TO})? *({_TUPLE}) *"),
    re.compile(rf"([^;]+?)(?:;|{_TO})([^;]+)"),
    re.compile(r"([^,]+),([^,]+)"),
    re.compile(rf" *({_LEVEL}) +({_LEVEL}) *"),
    re.compile(r"([A-Za-z](?:[+-]\d)?)([A-Za-z](?:[+-]\d)?|\d)"),
)
_SEPARATOR = rf"(?:[,;.]|{_SPACE}|{_WIDE}|{_TEXT}\{{[ ,]*(?:and|where|with)? *\}})"
_ONLY_SEPARATORS = re.compile(rf"{_SEPARATOR}*+")
_ENDS_A_CLAUSE = re.compile(r"(?:[,;.&~]|\\[ ;]|quad|(?:and|where|with) *\}) *$")
_OTHERWISE = rf"{_TEXT}\{{[ ,]*(?:otherwise|else(?:where)?|in all other cases)[ .,]*\}}"
_ZERO_OTHERWISE = re.compile(rf"(?<![\w.^])0{_SEPARATOR}*+{_OTHERWISE}{_SEPARATOR}*+$")
_CASES = re.compile(
    rf"{_GAP}(?:\\\{{ *)?\\begin *\{{(?:d?cases\}}|array\}} *\{{[lcr ]*\}})(?P<lines>.*)"
    r"\\end *\{(?:d?cases|array)\}(?P<rest>.*)"
)
_EQUAL_TUPLES = re.compile(r"\(([^(),]+),([^(),]+)\) *= *\(([^(),]+),([^(),]+)\)")
_BOUND_BEFORE_LETTERS = re.compile(  # In "n ≥ K, i,j = 0,1" the i is not bounded like the K.
    rf"(?:[<>]|\\[lg]eq?(?:slant)? ) *{_LEVEL} *,"
    rf"(?={_GAP}{_LETTER} *,{_GAP}{_LETTER} *(?:=|\\in ))"
)
_SAYS_IF = re.compile(rf"{_TEXT}\{{[ ,]*(?:if|when)\b")


class State(NamedTuple):
    """As it is written. `phase` is None in a model without phases."""

    level: Term
    phase: Term | None = None


@dataclass(frozen=True)
class Clause:
    """A rate has both states, T(n,e) = … only a `source`, and a row of restrictions neither.

    `is_case` means that its conditions choose between values, so that none is a restriction.
    `unless` has the conditions of the cases above an "otherwise". `beside` has the conditions at
    the end of its row, if it has none of its own. The cases of one left side share their `origin`.
    """

    place: str
    source: State | None = None
    target: State | None = None
    value: Term | None = None
    conditions: tuple[Term, ...] = ()
    is_case: bool = False
    unless: tuple[tuple[Term, ...], ...] = ()
    beside: tuple[Term, ...] = ()
    origin: object = field(default_factory=object)

    @property
    def states(self) -> list[State]:
        return [state for state in (self.source, self.target) if state]


class _Head(NamedTuple):
    """A left side, at text[start:end]. `target` is None for T; `rate` is the label of an arrow."""

    start: int
    end: int
    source: str
    target: str | None
    rate: str = ""

    @property
    def has_phases(self) -> bool:
        return "," in self.source

    @property
    def shifts_level(self) -> bool:
        return any(sign in f"{self.source}{self.target}" for sign in "+-")


class _AllNumbers:
    """In a rate, μ(1 − q) is a product whatever the letter."""

    def is_number(self, name: str) -> bool:
        return True

    def is_function(self, name: str) -> bool:
        return False


def clauses_of(rows: Sequence[SourceRow], remarks: Remarks) -> list[Clause]:
    rows = [row for row in rows if row.text.strip() != "Rates"]  # the heading that `model` prints
    texts = [standard_text(row.text) for row in rows]
    heads = [_heads_in(text) for text in texts]
    has_phases = any(head.has_phases and head.target for found in heads for head in found)
    clauses: list[Clause] = []
    for row, text, found in zip(rows, texts, heads, strict=True):
        if has_phases:  # Then q_{1,2} = … is about a parameter.
            found = [x for x in found if x.has_phases or x.shifts_level or not x.target]
        with blamed_on(str(row.place)):
            require_few("rows", len(clauses) + len(found))
            if row.problem:
                raise Unreadable(row.problem)
            try:
                clauses += _clauses_in(text, found, str(row.place))
            except Unreadable as error:
                shown = quoted(" ".join(row.text.replace("&", " ").split()), 60)
                raise Unreadable(f"cannot read {shown}: {error}") from None
        remark_on_products(row, remarks)
    return clauses


def looks_like_rates(rows: Sequence[SourceRow]) -> bool:
    """Whether a display gives the rates of two or more moves, one of which changes the level."""
    texts = [standard_text(row.text) for row in rows if re.search(r"[qQ→]|\\to|arrow", row.text)]
    heads = [head for text in texts for head in _heads_in(text) if head.target]
    if len(heads) == 1 and any(r"\begin" in text for text in texts):
        return any(re.search(r"= *\(? *[a-z] *\+ *1", text) for text in texts)
    return len(heads) > 1 and any(head.shifts_level for head in heads)


def _heads_in(text: str) -> list[_Head]:
    found = [head for match in _NAMED.finditer(text) if (head := _named_head(match))]
    for match in (*_ARROW.finditer(text), *_LABELLED_ARROW.finditer(text)):
        rate = match.groupdict().get("rate", "")
        found.append(_Head(*match.span(), match["source"], match["target"], rate))
    heads: list[_Head] = []
    for head in sorted(found, key=lambda head: head.start):
        depth = text.count("{", 0, head.start) - text.count("}", 0, head.start)
        if depth <= 0 and (not heads or heads[-1].end <= head.start):
            heads.append(head)
    return heads


def _named_head(match: re.Match[str]) -> _Head | None:
    inside = re.sub(_SPACE, " ", match["below"] or match["inside"] or "")
    if match["letter"] == "T" and match["inside"]:
        return _Head(*match.span(), inside, None)
    if len(inside) > 200:
        return None
    for pattern in _PAIRS:
        if pair := pattern.fullmatch(inside):
            head = _Head(*match.span(), pair[1], pair[2])
            return head if match["letter"] in "qQ" or head.has_phases else None
    return None


def _clauses_in(text: str, heads: list[_Head], place: str) -> list[Clause]:
    if ending := _ZERO_OTHERWISE.search(text):
        text = text[: ending.start()]
        if re.fullmatch(rf"[^=]*={_GAP}", text):
            return []
        if heads and _ONLY_SEPARATORS.fullmatch(text, heads[-1].end) and not heads[-1].rate:
            text, heads = text[: heads[-1].start], heads[:-1]
    lead = text[: heads[0].start] if heads else text
    clauses: list[Clause] = []
    body = ""
    ends = [*(head.start for head in heads[1:]), len(text)]
    for head, end in reversed(list(zip(heads, ends, strict=False))):
        own = text[head.end : end]
        is_chained = bool(body) and not head.rate and re.fullmatch(_GAP, own) is not None
        if not is_chained:
            if body and not head.rate and not _ENDS_A_CLAUSE.search(own[-40:]):
                raise Unreadable("a comma must part two rates")
            body = f"{head.rate}, {own}" if head.rate else own
        target = None if head.target is None else _state(head.target)
        found = _valued(Clause(place, _state(head.source), target), body)
        if clauses and not found[0].conditions and not found[0].is_case:
            found = [replace(found[0], beside=clauses[0].conditions or clauses[0].beside)]
        clauses = found + clauses
    if not _ONLY_SEPARATORS.fullmatch(lead):
        _, *formulas = _formulas(f"0, {lead}")
        if heads or not all(formula.condition or formula.relations for formula in formulas):
            raise Unreadable(r"a rate is written as q_{(n,0)(n+1,0)} = \lambda")
        clauses.append(Clause(place, conditions=_conditions(formulas)))
    return clauses


def _state(text: str) -> State:
    parts = text.strip().removeprefix("(").removesuffix(")").split(",")
    if len(parts) > 2:
        raise Unreadable("a state is a level and at most one phase: number the phases")
    terms = []
    for part in parts:
        formula, *more = _formulas(part)
        if more or len(formula.sides) != 2:
            raise Unreadable(f"{quoted(text.strip())} is not a state")
        terms.append(formula.sides[1].read())
    return State(*terms)


def _valued(clause: Clause, body: str) -> list[Clause]:
    """The clause with its value and conditions; one for each line of a `cases`."""
    cases = _CASES.fullmatch(body)
    if not cases:
        return [_with_value(clause, body)]
    if not _ONLY_SEPARATORS.match(cases["rest"] + ",").group():  # type: ignore[union-attr]
        raise Unreadable("a comma must follow its cases")
    _, *after = _formulas(f"0, {cases['rest']}")
    found: list[Clause] = []
    for line in re.split(r"\\\\(?: *\[[^\]]*\])?", cases["lines"]):
        if not _ONLY_SEPARATORS.fullmatch(line):
            line, is_last = re.subn(_OTHERWISE, "", line)
            case = _with_value(clause, line.replace("&", ",", 1))
            unless = tuple(above.conditions for above in found) if is_last else ()
            found.append(replace(case, is_case=True, unless=unless))
    if not found:
        raise Unreadable("it has no cases")
    return [replace(case, conditions=case.conditions + _conditions(after)) for case in found]


def _with_value(clause: Clause, body: str) -> Clause:
    first, *rest = _formulas(_EQUAL_TUPLES.sub(r"\1 = \3, \2 = \4", body))
    if first.relations not in (("=",), (DEFINES,)):
        raise Unreadable("its value must be one expression, with a comma before any range")
    value, is_case = first.sides[1].read(), bool(_SAYS_IF.search(body))
    return replace(clause, value=value, conditions=_conditions(rest), is_case=is_case)


def _formulas(text: str) -> list[Formula]:
    """Those of "0 = text". Without the left side, "λ, n ≥ 0" would be a range for λ too."""
    text = "0 = " + _BOUND_BEFORE_LETTERS.sub(r"\g<0> \\forall ", text.lstrip("& "))
    context = Context(_AllNumbers())
    formulas = read_row(text, context)
    for first, second in context.choices:
        if not first.startswith(("one range", "a bound")) and not first.endswith("as a function"):
            raise Unreadable(f"it may mean {first} or {second}")
    if not any(first.startswith("one range") for first, _ in context.choices):
        return formulas
    # "0 < p, q < 1" is one range for both letters, but "n < K, e < 2" is a bound for each.
    apart = read_row(text, Context(_AllNumbers(), answers=(False,) * len(text)))
    ends = [(x.sides[0], x.sides[-1]) for x in formulas if x not in apart and x.sides]
    if all(low.read().symbols() for low, _ in ends):
        return apart
    if any(side.read().symbols() for pair in ends for side in pair):
        raise Unreadable("it may mean one range for two letters, or a bound for each")
    return formulas


def _conditions(formulas: list[Formula]) -> tuple[Term, ...]:
    return tuple(conjuncts(*(formula.as_condition() for formula in formulas)))
