"""What each free variable ranges over, from the part that it plays and the row's conditions."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.names import INDEX_LETTERS, name_of
from symclear.notation.printing.plain import plain_name
from symclear.prover.proving.ranges import Bound, bounds_in, range_of
from symclear.terms.term import (
    RELATIONS,
    Statement,
    Term,
    call,
    conjuncts,
    leaf,
    rational_value,
    unbracketed,
)
from symclear.terms.variables import Kind, Scope, Variable


def kinds_of(statement: Statement, lexicon: Lexicon) -> dict[Variable, Variable]:
    """The variables that turn out to have another range, each with the variable that has it."""
    whole = statement.whole
    stated = call("and", *statement.hypotheses)
    said_real = _members(stated, "real") | _compared_with_a_fraction(stated)
    counting = {x for x in counting_in(whole) if x.kind is Kind.REAL and x.scope is Scope.FREE}
    wholes = (counting - said_real) | {
        x for x in _members(stated, "integer") if x.kind is Kind.REAL
    }
    wholes |= {x for x in whole.free if x.kind is Kind.WHOLE}
    signed = _may_be_negative(wholes, statement.hypotheses)
    found = {x: x._replace(kind=Kind.INTEGER if x in signed else Kind.WHOLE) for x in wholes}
    if any(part.head == "known" for part in whole.walk()):
        ranged = call("and", *(h for h in conjuncts(stated) if h.head != "!=")).free
        for x in whole.free - ranged - wholes:
            found[x] = lexicon.conventions.get(x.name, x)
    return {old: new for old, new in found.items() if old != new}


def beyond_the_model(
    hypotheses: tuple[Term, ...], lexicon: Lexicon, phase_letters: list[str]
) -> str | None:
    """Why a stated range, such as θ ≤ 2 or e = 1, 2, 3, reaches past what a proof covers."""
    links = [part for h in hypotheses for part in h.walk() if part.head in RELATIONS]
    for bound in bounds_in(links):
        x = bound.subject.variable
        if x is None or bound.subject.head != "variable":
            continue
        if x.name in phase_letters:
            x = x._replace(ends=(Fraction(min(lexicon.phases)), Fraction(max(lexicon.phases))))
            is_outside = bound.signs == {0} and bound.value not in lexicon.phases
        else:
            is_outside = False
        if is_outside or (not x.is_integer and _reaches_outside(bound, x)):
            return f"it gives {plain_name(x.name)} a range that reaches outside the model's"
    for x in _members(call("and", *hypotheses), "real"):
        views = (view for link in links for view in _views(link))
        allowed = [signs for subject, signs, _ in views if subject is leaf(x)]
        for outward, end in zip((-1, 1), range_of(x), strict=True):
            if end is not None and not x.is_integer and all(outward in signs for signs in allowed):
                return f"it gives {plain_name(x.name)} a range that reaches outside the model's"
    for link in links:
        names = {x.name for x in link.free}
        if names & {*phase_letters} and names - {*phase_letters}:
            return "it gives a phase a range that may reach outside the model's"
    return None


def narrower_than_stated(hypotheses: tuple[Term, ...]) -> list[Variable]:
    """The model's variables whose own range is needed beside the row's, as θ ≤ 1 is with θ > 0."""
    stated = call("and", *hypotheses)

    def is_narrower(x: Variable) -> bool:
        if x.kind is not Kind.INTERVAL:
            return x.is_integer and x in _members(stated, "real")
        bounds = [bound for bound in bounds_in(hypotheses) if bound.subject is leaf(x)]
        return any(all(outward in bound.signs for bound in bounds) for outward in (-1, 1))

    return sorted(filter(is_narrower, stated.free))


def _reaches_outside(bound: Bound, x: Variable) -> bool:
    low, high = range_of(x)
    if x.kind is Kind.POSITIVE and bound.value == 0 and 0 in bound.signs:
        return True
    if bound.signs == {-1, 1}:
        return False
    is_below = low is not None and (bound.value < low or (bound.value == low and -1 in bound.signs))
    is_above = high is not None and (
        bound.value > high or (bound.value == high and 1 in bound.signs)
    )
    return is_below or is_above


def _members(conditions: Term, head: str) -> set[Variable]:
    found = (unbracketed(part.args[0]) for part in conditions.walk() if part.head == head)
    return {x.variable for x in found if x.head == "variable" and x.variable}


def _compared_with_a_fraction(conditions: Term) -> set[Variable]:
    """Whoever writes k = 1/2 or k ≥ 0.5 does not take k for a whole number."""
    views = (view for x in conditions.walk() if x.head in RELATIONS for view in _views(x))
    values = ((subject, rational_value(other)) for subject, _, other in views)
    return {x.variable for x, y in values if x.variable and y and y.denominator > 1}


def counting_in(term: Term) -> Iterator[Variable]:
    """The variables that stand where only a whole number can, and k, m or n in an exponent."""
    yield from needing_wholes(term)
    for part in term.walk():
        match part:
            case Term("binomial", (counter, _)) | Term("^", (_, counter)):
                yield from _counters(counter)


def needing_wholes(term: Term) -> Iterator[Variable]:
    for part in term.walk():
        match part:
            case Term("sum" | "prod", (_, low, high, _)) | Term("compare", (low, high, *_)):
                yield from _summands(low)
                yield from _summands(high)
            case Term("factorial", (whole,)) | Term("binomial", (_, whole)):
                yield from _summands(whole)


def _counters(term: Term) -> Iterator[Variable]:
    return (x for x in _summands(term) if name_of(x.name).letter in INDEX_LETTERS)


def _summands(term: Term) -> Iterator[Variable]:
    if term.head == "variable" and term.variable:
        yield term.variable
    elif term.head in ("+", "neg", "min", "max", "abs", "known"):
        for arg in term.args:
            yield from _summands(arg)
    elif term.head == "*" and len(varying := [arg for arg in term.args if arg.free]) == 1:
        yield from _summands(varying[0])


def _may_be_negative(wholes: set[Variable], hypotheses: tuple[Term, ...]) -> set[Variable]:
    """A whole number starts at 0, unless the row gives it a lower end of its own."""
    stated = call("and", *hypotheses)
    signed = _members(stated, "integer") & wholes
    for link in (part for part in stated.walk() if part.head in RELATIONS and part.head != "!="):
        for subject, signs, other in _views(link):
            value = rational_value(other)
            if subject.head == "variable":
                ends_low = other.head == "neg" or (value is not None and value <= 0)
                if -1 not in signs or ends_low:
                    signed |= subject.free & wholes
            elif value is not None or subject.head in ("abs", "neg"):
                signed |= subject.free & wholes
    while safe := {x for x in signed if _has_floor(x, wholes - signed, hypotheses)}:
        signed -= safe
    return signed


def _views(link: Term) -> Iterator[tuple[Term, set[int], Term]]:
    """The relation as one about its left side, and as one about its right."""
    left, right = map(unbracketed, link.args)
    yield left, RELATIONS[link.head], right
    if link.head != "=" or left.head != "variable":
        yield right, {-sign for sign in RELATIONS[link.head]}, left


def _has_floor(x: Variable, natural: set[Variable], hypotheses: tuple[Term, ...]) -> bool:
    """Whether the conditions keep x from being negative."""

    def is_natural(term: Term) -> bool:
        if term.head in ("+", "*"):
            return all(map(is_natural, term.args))
        return term.head == "number" or (term.head == "variable" and term.variable in natural)

    def keeps(condition: Term) -> bool:
        if condition.head in ("and", "or"):
            return (any if condition.head == "and" else all)(map(keeps, condition.args))
        return condition.head in RELATIONS and any(
            subject is leaf(x) and -1 not in signs and is_natural(other)
            for subject, signs, other in _views(condition)
        )

    return any(map(keeps, conjuncts(*hypotheses)))
