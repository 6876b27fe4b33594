"""Sums and products that are written with dots, such as 1 + x + … + xⁿ and n(n−1)⋯(n−k+1).

One of the terms is taken for the pattern, and its whole numbers are made to run in equal steps. The
dots are read only if exactly one such rule gives every term that is shown.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from symclear.notation.names import letters_of, name_of
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.patterns import Linear, form_of, linear, slots_in, with_slots
from symclear.notation.reading.vocabulary import DOTS
from symclear.terms.term import INFINITY, Term, call, number, rational_value, unbracketed

_INDEX = Term("iota")  # A letter that no definition is likely to depend on.
_COUNTER = Linear(0, ((_INDEX.head, 1),))
_STEPS = (0, 1, -1, 2, -2)
_MOST_SLOTS = 4
_MOST_TERMS_SHOWN = 8
_LONGEST_GEOMETRIC_RUN = 200
_LARGEST_TERM = 60  # parts
_NO_RULE = "it has dots in place of terms, and no single rule gives those that are shown"


class _Rule(NamedTuple):
    """Term j, from 0 to `last`, is `pattern` with the slots at `starts` + j × `steps`."""

    pattern: Term
    starts: tuple[Linear, ...]
    steps: tuple[int, ...]
    last: Linear | None = None
    alternates: bool = False

    def at(self, j: Linear) -> Term:
        values = (start + j * step for start, step in zip(self.starts, self.steps, strict=True))
        term = with_slots(self.pattern, values)
        return number(-1) ** j.term() * term if self.alternates else term

    def gives(self, terms: tuple[Term, ...], first: Linear) -> bool:
        return all(_is_written_as(self.at(first + k), x) for k, x in enumerate(terms))

    def from_term(self, j: Linear, direction: int = 1) -> _Rule:
        """The same terms, counted from term j."""
        starts = (start + j * step for start, step in zip(self.starts, self.steps, strict=True))
        return self._replace(starts=(*starts,), steps=tuple(direction * x for x in self.steps))

    @property
    def origin(self) -> int | None:
        """The number from which one of its slots counts up in ones, if one does."""
        running = (x for x, step in zip(self.starts, self.steps, strict=True) if step == 1)
        return next((x.constant for x in running if not x.letters), None)


def without_dots(head: str, parts: list[Term]) -> list[Term]:
    """The terms of a "+" or the factors of a "*", with those around dots made into one."""
    marks = [at for at, part in enumerate(parts) if part in (DOTS, -DOTS)]
    if not marks or len(parts) == 1:
        return parts
    at, end = marks[0], marks[1] if marks[1:] else len(parts)
    if _INDEX.head in letters_of(call(head, *parts)):
        raise Unreadable(_NO_RULE)
    for start in range(max(at - _MOST_TERMS_SHOWN, 0), at):
        for stop in range(min(end, at + 4), at + (at + 1 < len(parts)), -1):
            leading, trailing = tuple(parts[start:at]), tuple(parts[at + 1 : stop])
            if not (rules := _rules(leading, trailing)):
                continue
            rule, *rivals = rules
            has_strays = (start and _may_belong(parts[start - 1], leading)) or (
                stop < len(parts) and _may_belong(parts[stop], trailing[::-1])
            )
            if start and not trailing:
                has_strays = has_strays or _may_start_the_series(parts[start - 1], rule)
            is_negative = form_of(rule.at(Linear(len(leading)))).coefficient < 0
            if rivals or has_strays or (head == "+" and is_negative != (parts[at] is not DOTS)):
                raise Unreadable(_NO_RULE)
            return [*parts[:start], _written(head, rule), *without_dots(head, parts[stop:])]
    raise Unreadable(_NO_RULE)


@lru_cache(maxsize=1_000)
def _rules(leading: tuple[Term, ...], trailing: tuple[Term, ...]) -> list[_Rule]:
    shown = [*leading, *trailing]
    if any(x.size > _LARGEST_TERM or DOTS in x.walk() for x in shown):
        return []
    is_short = not trailing and len(leading) < (2 if _has_subscripts(leading[-1]) else 3)
    if is_short or trailing[-1:] == (INFINITY,) or _may_be_geometric(leading, trailing):
        return []
    found = {}
    for rule in _candidates(leading, trailing):
        try:
            fits = rule.gives(leading, Linear(0)) and (
                _is_clear_without_an_end(rule, leading)
                if rule.last is None
                else _gives_the_end(rule, rule.last, leading, trailing)
            )
            if fits and not _has_a_plainer_rival(rule, leading):
                found[form_of(rule.at(_COUNTER)), rule.last] = rule
        except Unreadable:  # A subscript that cannot be spelled.
            continue
    rules = list(found.values())
    if len(shown) == 2 and len(rules) > 1:  # aₘ + … + aₙ counts up.
        return [rule for rule in rules if min(rule.steps) >= 0] or rules
    return rules


def _candidates(leading: tuple[Term, ...], trailing: tuple[Term, ...]) -> Iterator[_Rule]:
    """With the last term before the dots as the pattern, and then with the last of all."""
    before = Linear(len(leading) - 1)
    for rule in _running(leading[-1], leading + trailing):
        if not trailing:
            yield rule.from_term(-before)
            signed = rule._replace(pattern=-rule.pattern) if before.constant % 2 else rule
            yield signed.from_term(-before)._replace(alternates=True)
        for distance in _distances(rule, trailing[-1:]):
            yield rule.from_term(-before)._replace(last=before + distance)
    for rule in _running(trailing[-1], leading + trailing) if trailing else ():
        for distance in _distances(rule, leading[-1:]):
            yield rule.from_term(distance - before)._replace(last=before - distance)


def _running(pattern: Term, shown: tuple[Term, ...]) -> Iterator[_Rule]:
    """Each way in which the whole numbers of a term may run, if it shows all that the others do.

    Another term of the same shape tells which of them stay, and which run alike.
    """
    slots, families = tuple(slots_in(pattern)), _families(pattern)
    if any(len(slots_in(x)) > len(slots) or not _families(x) <= families for x in shown):
        return
    alike = [slots_in(x) for x in shown if x is not pattern and _skeleton(x) is _skeleton(pattern)]
    kinds: list[object] = [*range(len(slots))] if len(slots) <= _MOST_SLOTS else [*slots]
    if alike:
        kinds = [other - own for own, other in zip(slots, alike[0], strict=True)]
    running = [kind for kind in dict.fromkeys(kinds) if not (alike and kind == Linear(0))]
    for steps in product(_STEPS, repeat=len(running)) if len(running) <= _MOST_SLOTS else ():
        if any(steps):
            step_of = dict(zip(running, steps, strict=True))
            yield _Rule(pattern, slots, tuple(step_of.get(kind, 0) for kind in kinds))


def _families(term: Term) -> set[str]:
    """The names in it that cannot run themselves, such as x₁ and E[X]."""
    return {name_of(x.head).family for x in term.walk() if x.is_named and not linear(x)}


def _distances(rule: _Rule, others: tuple[Term, ...]) -> set[Linear]:
    """The numbers of steps that may lead to another term, which may show x⁰ as 1 or 2² as 4."""
    start, step = next(pair for pair in zip(rule.starts, rule.steps, strict=True) if pair[1])
    values = []
    for other in others:
        hidden = range(_MOST_TERMS_SHOWN if len(slots_in(other)) < len(rule.starts) else 2)
        values += [*slots_in(other), *map(Linear, hidden)]
    return {x for value in values if (x := (value - start).divided_by(step)) is not None}


def _gives_the_end(
    rule: _Rule, last: Linear, leading: tuple[Term, ...], trailing: tuple[Term, ...]
) -> bool:
    if last.letters:
        has_room = any(coefficient > 0 for _, coefficient in last.letters)
    else:
        has_room = last.constant >= len(leading) + len(trailing) - 1
    return has_room and rule.gives(trailing, last - (len(trailing) - 1))


def _is_written_as(given: Term, shown: Term) -> bool:
    """x⁰ may be written as 1. But 3/4 does not stand for 6/8, since it has the same shape."""
    is_alike = _skeleton(given) is _skeleton(shown)
    return form_of(given) == form_of(shown) and (not is_alike or slots_in(given) == slots_in(shown))


def _is_clear_without_an_end(rule: _Rule, leading: tuple[Term, ...]) -> bool:
    """Not n + (n − 1) + …, which may stop at 0; nor 2p₁ + 4p₂ + …, which may go on with 8p₃."""
    last = rule.from_term(Linear(len(leading) - 1))
    running = [pair for pair in zip(last.starts, last.steps, strict=True) if pair[1]]
    if any(step < 0 and (slot.letters or slot.constant > 0) for slot, step in running):
        return False
    coefficients = {abs(form_of(term).coefficient) for term in leading}
    return len(leading) > 2 or len(coefficients) == 1 or len(set(running)) == 1


def _may_start_the_series(neighbour: Term, rule: _Rule) -> bool:
    """The 1 of 1 + x + 2x² + 3x³ + … has the powers that the rule gives, and another factor."""
    try:
        return form_of(rule.at(Linear(-1))).powers == form_of(neighbour).powers
    except Unreadable:  # A subscript that cannot be spelled.
        return False


def _has_a_plainer_rival(rule: _Rule, leading: tuple[Term, ...]) -> bool:
    """1 + 2 + … + 2ⁿ may as well go through every whole number."""
    pattern = unbracketed(rule.pattern)
    is_counting = linear(pattern.args[1] if pattern.head == "/" else pattern) is not None
    return len(leading) < 3 and all(map(_is_literal, leading)) and not is_counting


def _may_be_geometric(leading: tuple[Term, ...], trailing: tuple[Term, ...]) -> bool:
    """1 + 3 + … + 27 may go in steps of 2, or in factors of 3."""
    values = [x for term in (*leading, *trailing) if (x := rational_value(term))]
    if len(leading) != 2 or len(trailing) != 1 or len(values) != 3:
        return False
    first, second, last = values
    return any(first * (second / first) ** k == last for k in range(2, _LONGEST_GEOMETRIC_RUN))


def _may_belong(neighbour: Term, run: tuple[Term, ...]) -> bool:
    """Whether a term next to the run looks like one of it, though the rule does not give it."""
    nearest = run[0]
    own, other = letters_of(nearest), letters_of(neighbour)
    if own & other or not (own or other):
        return len(run) == 1 or _skeleton(neighbour) is _skeleton(nearest)
    return len(run) == 1 and not other and not _has_subscripts(nearest)


def _has_subscripts(term: Term) -> bool:
    return any(name_of(x.head).indices for x in term.walk() if x.is_named)


@lru_cache(maxsize=20_000)
def _skeleton(term: Term) -> Term:
    return with_slots(term, (Linear(1) for _ in slots_in(term)))


def _is_literal(term: Term) -> bool:
    term = unbracketed(term)
    parts = term.args if term.head in ("/", "neg") else (term,)
    return all(part.head == "number" for part in parts)


def _written(head: str, rule: _Rule) -> Term:
    """With the index that an author would choose: a₁ + … + aₙ runs from 1 to n."""
    if rule.origin is None and rule.last is not None:
        backwards = rule.from_term(rule.last, -1)
        rule = rule if backwards.origin is None else backwards
    origin = rule.origin or 0
    body = rule.at(_COUNTER - origin)
    high = INFINITY if rule.last is None else (rule.last + origin).term()
    return call("sum" if head == "+" else "prod", _INDEX, number(origin), high, body)
