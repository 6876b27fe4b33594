"""The laws that bear on one statement, each as the definition of a name in it."""

from __future__ import annotations

import re
from dataclasses import replace

from symclear.checking.claims import Claim, Sort
from symclear.checking.laws.events import probability
from symclear.checking.laws.moments import Moments, is_constant, may_be_constant
from symclear.checking.laws.operands import Operator, operator_of
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.names import letters_in, name_of
from symclear.notation.printing.plain import plain_name
from symclear.notation.reading.groups import Unreadable
from symclear.notation.reading.spelling import latex_of
from symclear.terms.term import Term
from symclear.terms.verdicts import Undecided

_MOST_LAWS = 40
_SCALARS = Sort.RANDOM, Sort.SET, Sort.BLOCK
_NOT_A_SCALAR = re.compile(
    r"\\(?:mathbf|boldsymbol|bm|vec|top|intercal|dagger)\b|\^[T*]|'"
    r"|(?<![)\]])\^1|\^\{\(\d"  # W¹ and W⁽²⁾ are components
)


def with_laws(claim: Claim) -> Claim:
    """The same claim if no law bears on it. The place of each says what it takes for granted."""
    names = found = claim.names
    pending, seen = list(names.names_behind(claim.relation)), set[Term]()
    constants = _constants(pending, claim)
    while pending and len(seen) < _MOST_LAWS:
        name = pending.pop()
        operator = operator_of(name.head) if name.is_symbol and name not in seen else None
        if not operator or names.is_given(name) or not _is_scalar(name, claim):
            continue
        seen.add(name)
        body = _expanded(operator, names, constants)
        if body is not None and name not in body.walk():
            law = _in_words(operator, body, constants)
            found = found.with_definition(name, body, law, Source.LAW, besides=True)
            pending += (part for part in body.walk() if part.is_named)
    return claim if found is names else replace(claim, names=found)


def _expanded(operator: Operator, names: Names, constants: frozenset[str]) -> Term | None:
    if operator.letter == "1" or names.is_function(operator.letter):  # After E(n) = …, E is that.
        return None
    try:
        if operator.letter == "P":
            return probability(operator)
        return Moments(operator, names, constants).expanded()
    except (Unreadable, Undecided):
        return None


def _in_words(operator: Operator, body: Term, constants: frozenset[str]) -> str:
    if operator.letter == "P":
        return "by the laws of probability"
    fixed = (f"; with {plain_name(x)} not random" for x in sorted(constants & body.symbols()))
    return "by linearity, if its expectations are finite" + "".join(fixed)


def _constants(parts: list[Term], claim: Claim) -> frozenset[str]:
    """The small letters that stand outside the expectations, unless something makes them random."""
    outside = [*parts, *(x for part in parts for x in name_of(part.head).indices)]
    candidates = {x.head for part in outside for x in part.walk() if may_be_constant(x)}
    letters = {name_of(x).letter for x in candidates}
    random = {name_of(x).letter for x, sort in claim.sorts.items() if sort is Sort.RANDOM}
    for part in parts:
        name, operator = name_of(part.head), operator_of(part.head)
        held = letters_in(latex_of(operator.inside)) if operator else {name.letter}
        if (operator or name.prefix) and held <= letters:  # E[n²] would be idle otherwise.
            random |= held
        if operator:  # as in E_{z∼q}, and in Eᵢ, where nothing is lost
            random |= letters_in(operator.below)
    return frozenset(x for x in candidates if not _is_made_of(x, random, claim.names))


def _is_made_of(symbol: str, random: set[str], names: Names) -> bool:
    """Whether it is one of these letters, or was defined through one, or through a capital."""
    behind = names.letters_behind({name_of(symbol).letter})
    definition = names.definition_of(Term(symbol))
    if definition and definition.body and name_of(definition.body.head).is_operator:
        return not is_constant(definition.body, frozenset())  # μ = E[X] is a number.
    return bool(behind & random) or not all(may_be_constant(Term(x)) for x in behind)


def _is_scalar(name: Term, claim: Claim) -> bool:
    """Vectors are not ordered, and matrices do not commute."""
    letters = name_of(name.head).letters - {name.head[1]}
    others = {name_of(x).letter for x, sort in claim.sorts.items() if sort not in _SCALARS}
    return not _NOT_A_SCALAR.search(name.head) and not letters & others
