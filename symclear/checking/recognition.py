"""Whether a file is plainly in the notation of Economou and Manou's paper.

To take its model for another author's file would raise false alarms, so any sign against it wins.
"""

from __future__ import annotations

import re

from symclear.clearing.symbols import clearing
from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.lexicon import NO_MODEL
from symclear.notation.names import name_of
from symclear.notation.reading.context import Context
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.rows import Formula
from symclear.terms.term import Statement, Term
from symclear.terms.verdicts import Undecided, Verdict

_SIGNATURE = {"p_E", "p_E-arrival", "V_fu", "V_au^min", "V_au^max", "S_fu", "S_au"}
_SIGNATURE |= {"p_ao", "p_ao^-", "S_ao"}
_SWITCHES = {"q_12", "q_21", "q_1,2", "q_2,1"}
_FONTS_AND_BRACES = re.compile(r"\\[A-Za-z]+|[^\w^]")
_MAY_BE_OURS = re.compile(r"[pVS][_^].{0,8}(ao|au|fu)|p\^?_E|H.{0,4}\^U|q_?(12|21|₁₂|₂₁)")
_MAPPING = re.compile(
    r"\s*(let\b)?(?!\s*(assume|skip|reset|model)\b)(.*)", re.IGNORECASE | re.DOTALL
)
_ROWS_TRIED = 40


def maps_onto_the_paper(instructions: list[str]) -> bool:
    """A `let` that gives one of the paper's symbols another name is written for its model."""
    texts = [match[3] for text in instructions if (match := _MAPPING.fullmatch(text))]
    if not texts:
        return False
    names = Names(clearing())
    mappings = (x for text in texts for x in _formulas(text, names) if x.relations == ("=",))
    return any(
        names.is_the_models(part) and (part.args or "_" in part.head) and part.head != "n_0"
        for formula in mappings
        if formula.sides[0].term and not names.lexicon.is_variable(formula.sides[0].term.head)
        for part in _named_parts(formula)
    )


def is_in_the_papers_notation(rows: list[str]) -> bool:
    # Most files are ruled out here, which spares reading each row twice.
    if not any(_MAY_BE_OURS.search(_FONTS_AND_BRACES.sub("", text)) for text in rows):
        return False
    names = Names(clearing())
    formulas = [formula for text in rows for formula in _formulas(text, names)]
    parts = {part for formula in formulas for part in _named_parts(formula)}
    if _has_a_rate_of_its_own(formulas, parts) or any(map(_serves_one_at_a_time, formulas)):
        return False
    ours = {part.head for part in parts if names.is_the_models(part)}
    if ours & _SIGNATURE or ("H^U" in ours and ours & {"H^L", "F", *_SWITCHES}):
        return True
    # Any queue in a random environment has q₁₂, p(n,1) and z₁; few have them in these ways.
    return bool(ours & _SWITCHES) and (
        any(map(_has_the_papers_shape, formulas)) or _has_a_proved_formula(formulas, names)
    )


def _has_a_rate_of_its_own(formulas: list[Formula], parts: set[Term]) -> bool:
    """A λ or a μ with no state, unless a row says what it is."""
    defined = {formula.sides[0].term for formula in formulas if formula.relations}
    return bool({Term("lambda"), Term("mu")} & parts - defined)


def _serves_one_at_a_time(formula: Formula) -> bool:
    """Whether it has μ p(n+1,e), which no balance equation of the paper has."""
    terms = (side.term for side in formula.sides if side.term)
    return any(
        any(name_of(x.head).letter == "mu" for x in part.args if x.is_symbol)
        and any(x.head in ("p", "pi") and x.args[:1] == (Term("n") + 1,) for x in part.args)
        for term in terms
        for part in term.walk()
        if part.head == "*"
    )


def _has_the_papers_shape(formula: Formula) -> bool:
    """A wait that depends on the switches, or a balance equation with μₑ in it."""
    parts = _named_parts(formula)
    spellings = {part.head for part in parts}
    is_wait = bool(spellings & {"E[S_1]", "E[S_2]", "E[S_e]"})
    is_balance = any(x.head == "p" and x.args[:1] == (Term("n") - 1,) for x in parts)
    has_visits = bool(spellings & {"mu_1", "mu_2", "mu_e"})
    return bool(spellings & _SWITCHES) and has_visits and (is_wait or is_balance)


def _has_a_proved_formula(formulas: list[Formula], names: Names) -> bool:
    """One about z₁, Δ or the like, that is true of this model and is no mere identity."""
    ours, plain = Checker(names.lexicon, strict=False), Checker(NO_MODEL, strict=False)
    whole = (x for x in formulas if x.is_read and not any(side.is_empty for side in x.sides))
    links = [
        link
        for formula in whole
        for link in formula.links()
        if link.head == "=" and any(x.is_symbol and names.is_derived(x) for x in link.walk())
    ]
    for link in links[:_ROWS_TRIED]:
        try:
            if _is_proved(ours, link) and not _is_proved(plain, link):
                return True
        except Undecided:
            continue
    return False


def _is_proved(checker: Checker, link: Term) -> bool:
    return (
        checker.decide(Statement(link), or_refute=False, crosscheck=False).verdict is Verdict.PROVED
    )


def _formulas(text: str, names: Names) -> list[Formula]:
    try:
        return read_row(text, Context(names))
    except Exception:  # The row answers for it when it is judged.
        return []


def _named_parts(formula: Formula) -> list[Term]:
    terms = (side.term for side in formula.sides if side.term)
    return [part for term in terms for part in term.walk() if part.is_named]
