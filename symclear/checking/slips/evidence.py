"""Whether a repair is evidence of a slip, or only spells out what the prose may have said."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container

from symclear.checking.claims import Claim
from symclear.checking.slips.edits import Ambiguity, Edit
from symclear.checking.slips.parts import signed
from symclear.notation.meaning.definitions import Source
from symclear.notation.meaning.shapes import shape_of
from symclear.notation.names import name_of
from symclear.terms.term import (
    ONE,
    ZERO,
    Term,
    integer_value,
    joined,
    rational_value,
    unbracketed,
)

_MOST_UNMATCHED_VARIABLES = 3


def may_be_algebra(claim: Claim) -> bool:
    """Not if an expectation or the like on one side has nothing to cancel it, or many letters."""
    lexicon, (left, right) = claim.names.lexicon, claim.resolved.cases[0][1].relation.args
    first, second = (_unevaluated(side, lexicon.theory.functions, {}) for side in (left, right))
    is_alone = 1 in (first + second).values()
    unmatched = {x for x in left.free ^ right.free if x.name not in lexicon.constants}
    letters = [x for x in unmatched if not name_of(x.name).is_operator]
    return not is_alone and len(letters) <= _MOST_UNMATCHED_VARIABLES


def _unevaluated(
    term: Term, known: Container[object], counted: dict[Term, Counter[str]]
) -> Counter[str]:
    """How often it has each unknown function, expectation and the like."""
    if term not in counted:
        counts, variable = Counter[str](), term.variable
        if variable and variable not in known:
            is_unevaluated = term.head == "apply" or name_of(variable.name).is_operator
            counts[variable.name] += is_unevaluated
        for arg in _as_written(term):
            counts.update(_unevaluated(arg, known, counted))
        counted[term] = counts
    return counted[term]


def _as_written(term: Term) -> tuple[Term, ...]:
    """Its arguments, without the model's formula or the unknown value outside all of its cases."""
    if term.head == "cases" and term.args[-1].head == "apply":
        return term.args[:-1]
    return () if term.head == "known" else term.args


def is_evidence(edit: Edit, repaired: Term, claim: Claim) -> bool:
    """Where the sides differ by the edit and nothing else, that difference is the step's point."""
    written, sides = claim.relation, tuple(map(_without_units, repaired.args))
    # But no prose makes one number equal to another, in the midst of a calculation.
    is_miscopied = (
        edit.ambiguity is Ambiguity.NUMBER and claim.is_chained and sides[0] is not sides[1]
    )
    if shape_of(sides[0]) is shape_of(sides[1]) and not is_miscopied:
        return False
    if _cancels(repaired) and _may_state_a_fact(edit, written):
        return False
    if _makes_a_letter_idle(written, repaired):
        return False
    return not any(_is_unread(Term(x), claim) for x in written.symbols() - repaired.symbols())


def _is_unread(name: Term, claim: Claim) -> bool:
    """A name whose formula is not read may equal what is put in its place."""
    definition = claim.names.definition_of(name)
    return bool(definition and definition.body is None and definition.source is Source.DISPLAY)


def _may_state_a_fact(edit: Edit, written: Term) -> bool:
    """As ab − ac = 0 states b = c. A step that is there to cancel a factor hardly does."""
    is_an_equation = any(rational_value(side) in (0, 1) for side in written.args)
    equates_letters = edit.ambiguity > Ambiguity.NUMBER
    if any(map(_cancels_a_factor, written.args)):
        return is_an_equation and equates_letters
    return is_an_equation or equates_letters


def _makes_a_letter_idle(written: Term, repaired: Term) -> bool:
    """As C⁰, (p + q)ⁿ⁻ⁿ and min(s, s) do. The prose has then said what that letter is."""
    idle = {x for x in repaired.walk() if _is_idle(x)} - set(written.walk())
    left, right = (side.symbols() for side in written.args)
    return any(x.head in ("min", "max") or left != right for x in idle)


def _is_idle(term: Term) -> bool:
    if term.head == "^":
        return not _terms(term.args[1]) or term.args[0] is ONE
    if term.head == "+":
        return not _terms(term)
    return term.head in ("min", "max") and len(set(term.args)) == 1


def _without_units(term: Term) -> Term:
    """Without the 0 of x + 0, and the 1 of 1x, x/1 and x¹."""
    term = unbracketed(term.mapped(_without_units))
    if term.head in ("/", "^") and term.args[1] is ONE:
        return term.args[0]
    if term.head not in ("+", "*"):
        return term
    units = [ZERO, -ZERO] if term.head == "+" else [ONE]
    return joined(term.head, [arg for arg in term.args if arg not in units] or units[:1])


def _cancels_a_factor(side: Term) -> bool:
    """Whether it has one both above and below, so that the step is there to cancel it."""
    for product in (part for part in side.walk() if part.head in ("*", "/")):
        powers = _powers(product)[1]
        if {x for x, k in powers if k > 0} & {x for x, k in powers if k < 0}:
            return True
    return False


def _cancels(relation: Term) -> bool:
    """Whether its terms cancel in pairs, with nothing more done than to reorder and cancel."""
    left, right = relation.args
    return not _terms(left - right)


def _terms(term: Term) -> frozenset[tuple[object, int]]:
    counts = Counter[object]()
    pending = [(term, 1)]
    while pending:
        part, sign = pending.pop()
        if part.head in ("+", "neg"):
            pending += [(arg, -sign if part.head == "neg" else sign) for arg in part.args]
        elif part.head != "number" or part.value:
            is_negative, factors = _factors(part)
            counts[factors] += -sign if is_negative else sign
    return frozenset((factors, k) for factors, k in counts.items() if k)


def _repetitions(power: Term) -> int | None:
    """x² is only x x; but to take (ab)² apart is algebra."""
    base, exponent = unbracketed(power.args[0]), integer_value(power.args[1])
    return exponent if exponent in (0, 1) or base.head not in ("*", "/", "neg") else None


def _factors(term: Term) -> tuple[bool, frozenset[tuple[object, int]]]:
    (is_negative, powers), counts = _powers(term), Counter[object]()
    for factor, k in powers:
        counts[factor] += k
    return is_negative, frozenset((factor, k) for factor, k in counts.items() if k)


def _powers(term: Term) -> tuple[bool, list[tuple[object, int]]]:
    """Its sign, and each factor with its exponent."""
    powers, is_negative = list[tuple[object, int]](), False
    pending = [(term, 1)]
    while pending:
        part, power = pending.pop()
        has_sign, part = signed(unbracketed(part))
        is_negative, part = is_negative != has_sign, unbracketed(part)
        if part.head == "*":
            pending += [(arg, power) for arg in part.args]
        elif part.head == "/":
            pending += [(part.args[0], power), (part.args[1], -power)]
        elif part.head == "^" and (exponent := _repetitions(part)) is not None:
            pending.append((part.args[0], power * exponent))
        elif part.head in ("+", "neg"):
            powers.append((_terms(part), power))
        elif part.head != "number" or part.value != 1:
            powers.append(((part.head, part.value, part.variable, *map(_terms, part.args)), power))
    return is_negative, powers
