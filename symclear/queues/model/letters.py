"""What the letters in a model's rows stand for: the level, a phase or a threshold."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from symclear.notation.names import name_of
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.clauses import Clause, State
from symclear.queues.model.limits import require_few
from symclear.queues.model.remarks import blamed_on, error_at
from symclear.queues.model.spans import spans_of
from symclear.terms.term import BINDERS, Term, integer_value, number
from symclear.terms.verdicts import TooLarge

_MAX_PHASE_LETTERS = 2
_LARGEST_PHASE = 999


def phase_letters(clause: Clause) -> list[str]:
    terms = (state.phase for state in clause.states if state.phase)
    return list(dict.fromkeys(name for term in terms for name in names_in(term)))


def names_in(term: Term) -> list[str]:
    """Its free symbols, in order of appearance."""
    free = term.symbols()
    return [part.head for part in term.walk() if part.is_symbol and part.head in free]


def subscript_letters(term: Term) -> set[str]:
    """The e of λₑ and the i and j of q_{ij}. They may also be mere labels."""
    names = [name_of(part.head) for part in term.walk() if part.is_named]
    indices = {letter for name in names for index in name.indices for letter in index.symbols()}
    return indices.union(*(name.below for name in names if re.fullmatch(r"\w\w", name.below)))


def is_like_a_rate(spelling: str) -> bool:
    """Whether a row that defines this name, such as q_{10}, may have been meant for a move."""
    name = name_of(spelling)
    return name.is_verbatim or (name.letter in "qQ" and len(name.below) > 1)


def filled(term: Term, phases: Mapping[str, int]) -> Term:
    """With numbers for these letters, in subscripts too."""
    if not phases:
        return term
    if term.head in BINDERS and term.args[0].head in phases:
        raise Unreadable(f"{plain(term.args[0])} is both a phase and the index of a sum")
    if not term.is_symbol:
        return term.mapped(lambda arg: filled(arg, phases))
    if term.head in phases:
        return number(phases[term.head])
    name = name_of(term.head)
    if any(index.symbols() & phases.keys() for index in name.indices):
        indices = [filled(index, phases) for index in name.indices]
        values = [plain(x) if integer_value(x) is None else integer_value(x) for x in indices]
        if not all(str(value).isalnum() and str(value).isascii() for value in values):
            raise Unreadable(f"the subscript of {plain(term)} is not a phase")
        return Term(name.at(values))
    if len(name.below) == 2 and all(x in phases or x.isdigit() for x in name.below):
        return Term(name.at(["".join(str(phases.get(x, x)) for x in name.below)]))
    return term


def with_target_solved(clause: Clause) -> Clause:
    """q_{i,j} for j = i + 1, as q_{i,i+1}."""
    if not (clause.source and clause.target):
        return clause
    known = {name for term in clause.source if term for name in term.symbols()}
    unknown = {term for term in clause.target if term and term.is_symbol and term.head not in known}
    values, rest = dict[Term, Term](), list[Term]()
    for condition in clause.conditions:
        if condition.head == "=" and condition.args[0] in unknown - values.keys():
            values[condition.args[0]] = condition.args[1]
        else:
            rest.append(condition)
    level, phase = clause.target
    if phase in values and clause.value and phase.head in subscript_letters(clause.value):
        rest.append(Term("=", (phase, values.pop(phase))))  # It is filled in with the phases.
    return replace(
        clause,
        target=State(level.replaced(values), phase and phase.replaced(values)),
        value=clause.value and clause.value.replaced(values),
        conditions=tuple(condition.replaced(values) for condition in rest),
    )


def level_letters(rates: Sequence[Clause]) -> set[str]:
    """The letters in states that stand for any level. The others there are thresholds."""
    rows: dict[str, list[Clause]] = {}
    ends = set[str]()
    for clause in rates:
        for letter in names_in(clause.states[0].level):
            rows.setdefault(letter, []).append(clause)
    # In "q_{K,K-1}" beside "q_{n,n+1}, n < K", K is no level.
    for letter in sorted(rows, key=lambda x: (x != "n", x[0].isupper(), -len(rows[x]))):
        if letter not in ends:
            ranges = (c.symbols() for row in rows[letter] for c in (*row.conditions, *row.beside))
            ends |= {name for names in ranges if letter in names for name in names - {letter}}
    letters = [letter for letter in rows if letter not in ends]
    letters = [letter for letter in letters if not letter[0].isupper()] or letters
    main = max(letters, key=lambda x: (x == "n", len(rows[x])), default=None)
    for letter in letters:
        for clause in rows[letter]:
            if letter != main and not any(letter in c.symbols() for c in clause.conditions):
                doubt = f"{plain_name(letter)} may be the level or a threshold"
                hint = "give it a range, or use one letter for the level"
                raise error_at(clause.place, f"{doubt}: {hint}")
    return set(letters)


def phases_of(rates: Sequence[Clause]) -> tuple[int, ...]:
    """Those that the rows name, by a number or by a letter with a list or with both its ends."""
    found = set[int]()
    everywhere = {letter for clause in rates for letter in phase_letters(clause)}
    for clause in rates:
        with blamed_on(clause.place):
            for letter in sorted(everywhere):
                found.update(_listed(letter, clause.conditions) or ())
            for phase in (state.phase for state in clause.states if state.phase):
                choices = assignments(names_in(phase), clause.conditions, ())
                found.update(phase_number(phase, choice) for choice in choices)
            require_few("phases", len(found))
    return tuple(sorted(found))


def phase_number(term: Term, phases: Mapping[str, int]) -> int:
    value = integer_value(filled(term, phases))
    if value is None or not 0 <= value <= _LARGEST_PHASE:
        shown = plain(filled(term, phases))[:40]
        raise Unreadable(f"a phase must be a whole number from 0 to {_LARGEST_PHASE}, not {shown}")
    return value


def assignments(
    letters: Sequence[str], conditions: Sequence[Term], phases: Sequence[int]
) -> Iterator[dict[str, int]]:
    """The values of the letters that the conditions on them alone allow."""
    if len(letters) > _MAX_PHASE_LETTERS:
        raise TooLarge(f"a row may have at most {_MAX_PHASE_LETTERS} letters for phases")
    own = [c for c in conditions if c.symbols() and c.symbols() <= set(letters)]
    for values in product(*(_listed(letter, own) or phases for letter in letters)):
        choice = dict(zip(letters, values, strict=True))
        if spans_of((filled(condition, choice) for condition in own), ""):
            yield choice


def _listed(letter: str, conditions: Sequence[Term]) -> list[int] | None:
    """The values of a letter, if the conditions on it alone leave finitely many."""
    spans = spans_of((c for c in conditions if c.symbols() == {letter}), letter)
    if not all(span.lower and span.upper for span in spans):
        return None
    ranges = [range(span.lower[0].offset, span.upper[0].offset + 1) for span in spans]
    require_few("phases", sum(map(len, ranges)))
    return [phase_number(number(value), {}) for values in ranges for value in values]
