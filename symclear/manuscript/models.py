"""Whose notation a manuscript is in."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from symclear.algebra.terms import Statement, Term
from symclear.algebra.verdicts import Undecided, Verdict
from symclear.documents.events import Directive, Event, Passage
from symclear.errors import InputError, UnknownNameError
from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.lexicon import NO_MODEL, Lexicon
from symclear.notation.names import name_of
from symclear.notation.reading.context import Context
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.paper.symbols import clearing

MODEL_DIRECTIVE = re.compile(r"\s*model\b\s*(.*)", re.IGNORECASE | re.DOTALL)

# No other paper has these together with rates that all carry the number of a state.
_SIGNATURE = {"p_E", "p_E-arrival", "H^U", "H^L", "V_fu", "V_au^min", "V_au^max", "S_fu", "S_au"}
_SIGNATURE |= {"p_ao", "p_ao^-", "S_ao"}
_RIVAL_RATES = {"lambda", "mu"}
_SWITCHES = {"q_12", "q_21", "q_1,2", "q_2,1"}
_MAY_BE_OURS = re.compile(r"[pHVSq]\W*[_^]|[₁₂]")
_ROWS_TRIED = 40


class Choice(NamedTuple):
    """The model that holds at the start, and why."""

    lexicon: Lexicon
    name: str | None
    explanation: str


def lexicon_named(name: object) -> Lexicon:
    if not isinstance(name, str):
        raise InputError('must be the name of a model, or "none"', "model")
    match name.strip().lower():
        case "none":
            return NO_MODEL
        case "clearing":
            return clearing()
    raise UnknownNameError.among(name, ("clearing", "none"), "model")


def chosen_model(given: object, events: list[Event], lets: list[str], *, has_file: bool) -> Choice:
    if given is not None:
        return _choice(lexicon_named(given), "as asked")
    for event in events:
        if isinstance(event, Passage):
            break
        if isinstance(event, Directive) and (named := MODEL_DIRECTIVE.match(event.text)):
            try:
                return _choice(lexicon_named(named[1]), f"as {event.place} says")
            except InputError as error:
                raise InputError(f"{event.place}: {error.reason}") from None
    if not has_file:
        return _choice(clearing(), "as for any formula")
    mappings = [*lets, *(event.text for event in events if isinstance(event, Directive))]
    if _maps_onto_the_paper(mappings) or _is_in_the_papers_notation(events):
        return _choice(clearing(), "whose notation the file uses")
    return _choice(NO_MODEL, "so every symbol is the author's")


def _choice(lexicon: Lexicon, why: str) -> Choice:
    return Choice(lexicon, lexicon.name, f"model {lexicon.name or 'none'}, {why}")


def _maps_onto_the_paper(instructions: list[str]) -> bool:
    """An instruction that names one of the paper's symbols or rates is written for its model."""
    texts = (re.sub(r"(?i)^\s*(let|assume)\b", "", text) for text in instructions)
    names = Names(clearing())
    return any(
        names.is_the_models(part) and (part.args or len(part.head) > 1)
        for text in texts
        for formula in _formulas(text, names)
        for part in _named_parts(formula)
        if part.head not in ("theta", "Delta", "n_0")
    )


def _is_in_the_papers_notation(events: list[Event]) -> bool:
    texts = [row.text for event in events if isinstance(event, Passage) for row in event.rows]
    if not any(map(_MAY_BE_OURS.search, texts)):
        return False
    names = Names(clearing())
    formulas = [formula for text in texts for formula in _formulas(text, names)]
    parts = {part for formula in formulas for part in _named_parts(formula)}
    spellings = {part.head for part in parts}
    if spellings & _RIVAL_RATES:
        return False
    if any(part.head in _SIGNATURE and names.is_the_models(part) for part in parts):
        return True
    if not spellings & _SWITCHES:
        return False
    if any(name_of(x).family == "E[S_•]" for x in spellings) and not _is_served_singly(parts):
        return True
    # Any queue in a random environment has q₁₂, p(n,1) and z₁; only this one has these formulas.
    return _has_a_proved_formula(formulas, names)


def _is_served_singly(parts: set[Term]) -> bool:
    """Whether it has p(n+1,e), which no balance equation of the paper has."""
    levels = (part.args[0] for part in parts if len(part.args) == 2)
    return Term("n") + 1 in levels


def _has_a_proved_formula(formulas: list[Formula], names: Names) -> bool:
    checker = Checker(names.lexicon, strict=False)
    links = (link for formula in formulas if formula.is_read for link in _links(formula))
    telling = [link for link in links if link.head == "=" and _tells(link, names)]
    for link in telling[:_ROWS_TRIED]:
        try:
            plain = Checker(NO_MODEL, strict=False).decide(Statement(link), or_refute=False)
            ours = checker.decide(Statement(link), or_refute=False)
        except Undecided:
            continue
        if ours.verdict is Verdict.PROVED and plain.verdict is not Verdict.PROVED:
            return True
    return False


def _tells(link: Term, names: Names) -> bool:
    """Whether it ties a derived quantity to a rate of visits. That Σ p = 1 is true of any queue."""
    return names.is_derived(link) and any(name_of(x).letter == "mu" for x in link.symbols())


def _formulas(text: str, names: Names) -> list[Formula]:
    try:
        return read_row(text, Context(names))
    except (Unreadable, Undecided):
        return []


def _links(formula: Formula) -> list[Term]:
    return [] if any(side.is_empty for side in formula.sides) else formula.links()


def _named_parts(formula: Formula) -> Iterator[Term]:
    terms = (side.term for side in formula.sides if side.term)
    return (part for term in terms for part in term.walk() if part.is_named)
