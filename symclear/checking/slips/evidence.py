"""Whether a repair is evidence of a slip, or only spells out what the prose may have said."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container

from symclear.checking.hedges import appeals_to_a_fact
from symclear.checking.judge import UNREAD_ELSEWHERE, Failure
from symclear.checking.slips.edits import Edit, Excuse, rates_behind
from symclear.checking.slips.parts import signed, without_indices
from symclear.notation.meaning.definitions import Names, slots_of
from symclear.notation.meaning.shapes import shape_of
from symclear.notation.names import name_of
from symclear.terms.term import (
    ONE,
    ZERO,
    Statement,
    Term,
    integer_value,
    joined,
    rational_value,
    unbracketed,
)

_MOST_UNMATCHED_VARIABLES = 3


def is_to_be_solved(failure: Failure) -> bool:
    """As x = p + qx is; and, outside a chain, p + qx = x and (2s − 1)(s − 1) = 0."""
    left, right = map(unbracketed, failure.statement.relation.args)
    if failure.around.is_chained:
        return _is_a_fixed_point(left, right)
    orders = (left, right), (right, left)
    return any(_is_a_fixed_point(a, b) or (a is ZERO and b.head in ("*", "^")) for a, b in orders)


def _is_a_fixed_point(unknown: Term, formula: Term) -> bool:
    name = unknown.args[0] if unknown.head == "^" else unknown
    return name.is_named and not formula.is_named and unknown in formula.walk()


def gives_a_name(failure: Failure) -> bool:
    """As … = m = … does, where nothing has said what m is."""
    formula, name = failure.statement.relation.args
    is_new = name.is_symbol and not name_of(name.head).is_operator and name not in formula.walk()
    return is_new and not failure.around.names.is_number(name.head)


def may_be_algebra(failure: Failure) -> bool:
    """Not if an expectation or the like on one side has nothing to cancel it, or many letters."""
    parts, lexicon = list(failure.statement.relation.walk()), failure.around.names.lexicon
    if any(x.head == "derivative" for x in parts) and any(
        x.is_symbol and "'" in x.head for x in parts
    ):
        return False  # y′ shows that y varies, which the derivative does not know.
    resolved = failure.judge.checker.resolve(failure.statement, failure.around.names)
    left, right = resolved.cases[0][1].relation.args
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


def is_evidence(edit: Edit, repaired: Statement, failure: Failure) -> bool:
    """Where the sides differ by the edit and nothing else, that difference is the step's point."""
    relation, around, written = repaired.relation, failure.around, failure.statement.relation
    left, right = sides = tuple(map(_without_units, relation.args))
    if shape_of(left) is shape_of(right) or edit.excuse > _most_excusable(relation, failure):
        return False
    is_an_equation = any(rational_value(side) in (0, 1) for side in written.args)
    doubts = is_an_equation, edit.excuse > Excuse.NUMBER
    is_there_to_cancel = any(map(_cancels_a_factor, written.args))
    if (all(doubts) if is_there_to_cancel else any(doubts)) and _cancels(relation):
        return False
    if _makes_a_letter_idle(written, relation):
        return False
    may_be_a_balance = not around.is_chained or any(side.is_named for side in written.args)
    if may_be_a_balance and (len(_members(written)), len(_members(relation))) == (2, 1):
        return False  # The weights of a balance equation add up, so equal members solve it.
    # A name may have come to mean something else since the text defined it.
    lone = (around.names.definition_of(side) for side in sides if side.is_named)
    if not any(definition and definition.is_in_the_text for definition in lone):
        return True
    cases = failure.judge.checker.resolve(repaired, around.names).cases
    return not any(_cancels(case.relation) for _, case in cases)


def _most_excusable(repaired: Term, failure: Failure) -> Excuse:
    around, written = failure.around, failure.statement.relation
    if around.may_be_outdated and not _confuses_two_rates(written, repaired, around.names):
        return Excuse.NONE
    # A remark beside another row of the chain is that row's reason, and not this one's.
    is_reserved = around.reservation not in (None, UNREAD_ELSEWHERE)
    if is_reserved or appeals_to_a_fact(around.setting.passage, around.setting.at):
        return Excuse.MULTIPLE
    chance = around.setting.declarations.chance
    old, new = _operators(written), _operators(repaired)
    are_kin = list(map(_kin_of, old)) == list(map(_kin_of, new))
    may_be_equal = old != new and (chance.has_symmetry or (chance.has_equal_laws and are_kin))
    return Excuse.FACT if may_be_equal else Excuse.MEMBER


def _confuses_two_rates(written: Term, repaired: Term, names: Names) -> bool:
    """Another queue has other multiples of λ and μ, or new rates, but hardly λ in place of μ."""
    alike = dict.fromkeys(rates_behind(written, names), Term("lambda"))
    return written.replaced(alike) is repaired.replaced(alike)


def _kin_of(operator: Term) -> str:
    """Its spelling, without what tells one random variable from another."""
    return re.sub(r"[A-Z]|\W(?<![+-])", "", without_indices(operator.head))


def _operators(term: Term) -> list[Term]:
    """Its probabilities and expectations, each as often as it is written."""
    if term.is_named and name_of(term.head).is_operator:
        return [term]
    return [x for arg in term.args for x in _operators(arg)]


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


def _members(relation: Term) -> set[Term]:
    return {x for x in relation.walk() if x.is_named and slots_of(x)}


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
