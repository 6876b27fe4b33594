"""The small edits of one side of a formula: what a hand or an eye gets wrong."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum, auto
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from symclear.checking.laws.moments import may_be_constant
from symclear.checking.slips.brackets import with_a_bracket_moved
from symclear.checking.slips.parts import (
    factors_of,
    is_bracket,
    product,
    signed,
    summands_of,
    total,
    without_indices,
)
from symclear.notation.alphabet import GREEK
from symclear.notation.meaning.definitions import Names
from symclear.notation.names import letters_of, name_of, variables_of_binders
from symclear.notation.printing.plain import plain
from symclear.notation.printing.typeset import tex
from symclear.terms.term import (
    BINDERS,
    INFINITY,
    ONE,
    ZERO,
    Term,
    integer_value,
    joined,
    number,
    rational_value,
    unbracketed,
)

_LONGEST_FACTOR = 14  # parts of a term
_MOST_DIGITS = 8
_E = Term("e")  # It is seldom a mere letter.
_WITH_BOUNDS = frozenset({"sum", "prod", "integral"})
_COUNTING = frozenset({"factorial", "binomial"})


class Ambiguity(IntEnum):
    """How readily the prose could make a step true without the edit."""

    NONE = auto()  # a sign, an exponent, a bracket or a bound
    NUMBER = auto()  # which may be another queue's
    MULTIPLE = auto()  # a number as a factor, which an equation to solve may have
    LETTER = auto()  # as b = c would be
    MEMBER = auto()  # of a family, as x₁ = x₂, f(−x) = f(x) or f₀ = 0 would be
    CUSTOM = auto()  # what goes without saying, as p₋₁ = 0 or E[Xₙ₊₁] = E[Xₙ] may


class Edit(NamedTuple):
    """`change` says what was done, in words that follow "with"."""

    term: Term
    change: str
    ambiguity: Ambiguity = Ambiguity.NONE

    def within(self, whole: Term, at: int) -> Edit:
        """As an edit of the term of which it edits one argument."""
        edited = whole.with_args(*whole.args[:at], self.term, *whole.args[at + 1 :])
        least = Ambiguity.MEMBER if whole.is_named else Ambiguity.NONE
        return Edit(edited, self.change, max(self.ambiguity, least))


class Vocabulary(NamedTuple):
    """What a formula has elsewhere, and so may have been meant here too."""

    letters: tuple[Term, ...]
    subscripts: tuple[str, ...]
    factors: tuple[Term, ...]
    bound: frozenset[str]
    has_unknown_terms: bool
    rates: tuple[Term, ...]  # the letters of the formulas that it uses


Rule: TypeAlias = Callable[[Term, Vocabulary], Iterable[Edit]]


def vocabulary_of(relation: Term, defined: Names) -> Vocabulary:
    terms = relation.args
    parts = list(dict.fromkeys(part for term in terms for part in term.walk()))
    names = [name_of(part.head) for part in parts if part.is_named]
    below = (x for name in names if name.indices for x in name.below.split(","))
    letters = [part for part in parts if part.is_symbol and part is not _E]
    inside = sorted({x for name in names if name.is_operator for x in name.letters})
    wholes = (x for part in parts if part.head in ("*", "/", "+") for x in part.args)
    factors = (x for whole in (*terms, *wholes) for x in factors_of(signed(whole)[1]))
    short = (x for x in (*letters, *factors, number(2)) if _can_be_dropped(x))
    return Vocabulary(
        letters=tuple(dict.fromkeys([*letters, *filter(may_be_constant, map(Term, inside))])),
        subscripts=tuple(dict.fromkeys([*below, "1", "2"])),
        factors=tuple(dict.fromkeys(short)),
        bound=variables_of_binders(relation),
        has_unknown_terms=any(_members_in(part) for part in parts if part.head == "sum"),
        rates=rates_behind(relation, defined),
    )


def rates_behind(relation: Term, names: Names) -> tuple[Term, ...]:
    """The λ and μ of πᵢ = (λ/μ)ⁱ π₀, if it has a πᵢ."""
    definitions = filter(None, map(names.definition_of, names.names_behind(relation)))
    parts = (part for x in definitions if x.body and x.is_in_the_text for part in x.body.walk())
    return tuple(x for x in dict.fromkeys(parts) if x.is_symbol and x.head in GREEK)


def _members_in(binder: Term) -> list[Term]:
    """The pₙ₋₁, f(n) and P(X = n) of a sum over n."""
    index, body = binder.args[0].head, binder.args[-1]
    return [x for x in body.walk() if x.is_named and x.head != index and index in letters_of(x)]


def _ambiguity_of_a_bound(binder: Term, old: Term, new: Term) -> Ambiguity:
    """A term at the edge of an unknown sequence is often zero, as b₀, p₋₁ and p_{K+1} are."""
    if not _members_in(binder):
        return Ambiguity.NONE
    is_inside = all((integer_value(end) or 0) > 0 for end in (old, new))
    return Ambiguity.MEMBER if is_inside or binder.head != "sum" else Ambiguity.CUSTOM


def _can_be_dropped(factor: Term) -> bool:
    is_short = factor.size <= _LONGEST_FACTOR and all(x.head not in BINDERS for x in factor.walk())
    return is_short and factor not in (ZERO, ONE)


def anywhere(rule: Rule, term: Term, vocabulary: Vocabulary) -> Iterator[Edit]:
    """The rule at each place in the term, one place at a time."""
    if term.head.startswith("mathrm:") and term.args:
        return  # sin(π − x) = sin x is no slip, though nothing here knows it.
    yield from rule(term, vocabulary)
    for at, arg in enumerate(term.args):
        if term.head != "decimal" and (at or term.head not in BINDERS):
            yield from (edit.within(term, at) for edit in anywhere(rule, arg, vocabulary))


def _in_place_of(old: Term, new: Term, ambiguity: Ambiguity = Ambiguity.NONE) -> Edit:
    return Edit(new, f"{plain(new)} for {plain(old)}", ambiguity)


def _ambiguity_of(factor: Term) -> Ambiguity:
    return Ambiguity.LETTER if rational_value(factor) is None else Ambiguity.MULTIPLE


def _negated(term: Term) -> Term:
    if term.head == "+" and len(term.args) > 1:
        return -Term("+", (term,))
    is_negative, size = signed(term)
    return size if is_negative else -size


def _signs(term: Term, _: Vocabulary) -> Iterator[Edit]:
    """Of a summand, and of whatever stands alone: an exponent, a numerator, an argument."""
    if term.head in ("*", "neg", "decimal"):
        return
    for at, arg in reversed(list(enumerate(term.args))):  # (1 − ρ)² is likelier than (−1 + ρ)².
        is_free_to_change = term.head == "+" or (at, term.head) in ((0, "/"), (1, "^"), (0, "exp"))
        if is_free_to_change and (term.head == "+" or len(summands_of(arg)) == 1):
            yield Edit(_negated(arg), f"the other sign on {plain(signed(arg)[1])}").within(term, at)


def _shifted(term: Term, by: int) -> Term:
    """n + 1 less 1 is n."""
    *rest, last = summands_of(term)
    if (constant := integer_value(last)) is None:
        rest, constant = [*rest, last], 0
    return total([*rest, number(constant + by)] if constant + by or not rest else rest)


def _numbers(term: Term, _: Vocabulary) -> Iterator[Edit]:
    if term.head == "number":
        nearby = [term.value + by for by in (1, -1, 2, -2)] + [*map(Fraction, _mistyped(term))]
        yield from (_in_place_of(term, number(x), Ambiguity.NUMBER) for x in nearby if x >= 0)


def _mistyped(term: Term) -> Iterator[int]:
    """A whole number without one of its digits, or with two of them swapped."""
    whole = integer_value(term) or 0
    digits = str(whole) if 10 <= whole < 10**_MOST_DIGITS else ""
    for at in range(len(digits)):
        yield int(digits[:at] + digits[at + 1 :])
        yield int(digits[:at] + digits[at : at + 2][::-1] + digits[at + 2 :])


def _exponents(term: Term, _: Vocabulary) -> Iterator[Edit]:
    if term.head == "^":
        base, exponent = term.args
        for shifted in (_shifted(exponent, by) for by in (1, -1)):
            yield _in_place_of(term, base if shifted is ONE else base**shifted)
        yield _in_place_of(term, base)
    elif (term.is_named and term is not _E) or is_bracket(term):
        yield _in_place_of(term, term**2, Ambiguity.NUMBER)


def _counts(term: Term, _: Vocabulary) -> Iterator[Edit]:
    """Bounds, and the arguments of functions, off by one."""
    if term.head in _WITH_BOUNDS:
        places, what = [1, 2], "the bound "
    elif term.is_named or term.head in _COUNTING:
        places, what = list(range(len(term.args))), "the argument "
    else:
        return
    if term.head == "sum" and term.args[2].is_symbol:
        ambiguity = Ambiguity.CUSTOM if _members_in(term) else Ambiguity.LETTER
        yield Edit(INFINITY, f"the bound ∞ for {plain(term.args[2])}", ambiguity).within(term, 2)
    for at in (at for at in places if term.args[at].head not in ("inf", "threshold", "reverse")):
        old, is_a_bound = term.args[at], term.head in _WITH_BOUNDS
        for new in (_shifted(old, by) for by in (1, -1)):
            ambiguity = _ambiguity_of_a_bound(term, old, new) if is_a_bound else Ambiguity.NONE
            yield Edit(new, f"{what}{plain(new)} for {plain(old)}", ambiguity).within(term, at)


def _subscripts(term: Term, vocabulary: Vocabulary) -> Iterator[Edit]:
    if not term.is_named or not (name := name_of(term.head)).indices:
        return
    below = name.below.split(",")
    options = [below[::-1]] if len(below) == 2 else []
    options += [[name.below[::-1]]] if name.may_be_two_subscripts else []
    for at, old in enumerate(below):
        # That each xᵢ of a sum equals x₁ is what the prose would say.
        others = () if old in vocabulary.bound else vocabulary.subscripts
        options += [[*below[:at], new, *below[at + 1 :]] for new in (*_next_to(old), *others)]
    for spelling in dict.fromkeys(map(name.at, options)):
        if spelling != term.head:
            ambiguity = Ambiguity.CUSTOM if name.is_operator else Ambiguity.MEMBER
            yield _in_place_of(term, Term(spelling, term.args), ambiguity)


def _next_to(subscript: str) -> Iterator[str]:
    parts = re.fullmatch(r"(.*?)((?:^|[+-])\d+)?", subscript)
    assert parts
    stem, constant = parts[1], int(parts[2] or 0)
    for k in (constant + 1, constant - 1):
        if stem or k >= 0:
            yield str(k) if not stem else f"{stem}{k:+}" if k else stem


def _letters(term: Term, vocabulary: Vocabulary) -> Iterator[Edit]:
    if term in vocabulary.letters and vocabulary.bound.isdisjoint(
        name_of(term.head).below.split(",")
    ):
        others = dict.fromkeys(
            (*vocabulary.letters, *(vocabulary.rates if term in vocabulary.rates else ()))
        )
        for other in (other for other in others if other is not term):
            yield _in_place_of(term, other, _ambiguity_of_a_letter(term, other, vocabulary))


def _ambiguity_of_a_letter(old: Term, new: Term, vocabulary: Vocabulary) -> Ambiguity:
    if old.head in vocabulary.bound and vocabulary.has_unknown_terms:
        return Ambiguity.CUSTOM  # n pₙ = λ pₙ₋₁ is how a law is stated.
    if not vocabulary.has_unknown_terms and not vocabulary.bound.isdisjoint((old.head, new.head)):
        return Ambiguity.NONE  # No prose can make a running index equal to a constant.
    if old in vocabulary.rates and new in vocabulary.rates:
        return Ambiguity.NONE  # Another queue has other multiples of λ and μ, but hardly λ for μ.
    is_alike = without_indices(tex(old)) == without_indices(tex(new))
    if name_of(old.head).is_operator:
        return Ambiguity.CUSTOM if is_alike else Ambiguity.MEMBER
    return Ambiguity.MEMBER if is_alike else Ambiguity.LETTER


def _extra_factors(term: Term, _: Vocabulary) -> Iterator[Edit]:
    if term.head == "*":
        for at, factor in enumerate(term.args):
            rest = [*term.args[:at], *term.args[at + 1 :]]
            yield Edit(joined("*", rest), f"no factor {plain(factor)}", _ambiguity_of(factor))
    elif term.head == "/":
        top, bottom = term.args
        yield Edit(product([top]), f"no division by {plain(bottom)}", _ambiguity_of(bottom))
        yield Edit(bottom / top, f"{plain(term)} upside down")
        if top is not ONE and top.head != "*":
            yield Edit(ONE / bottom, f"no factor {plain(top)}", _ambiguity_of(top))


def _times(term: Term, vocabulary: Vocabulary) -> Iterator[Edit]:
    is_negative, size = signed(term)
    for factor in vocabulary.factors if size is not ZERO else ():
        options = []
        if size is not ONE:  # Nobody drops a factor and writes 1 in its place.
            longer = product([factor, *factors_of(size)])
            options += [(longer, f"a factor {plain(factor)} on {plain(size)}")]
        if unbracketed(factor) is not unbracketed(size):  # Anything over itself is 1.
            options += [(size / unbracketed(factor), f"{plain(size)} divided by {plain(factor)}")]
        for edited, change in options:
            yield Edit(-edited if is_negative else edited, change, _ambiguity_of(factor))


def _dropped_factors(term: Term, vocabulary: Vocabulary) -> Iterator[Edit]:
    """From a summand, an exponent or the body of a sum. Any other place comes to one of those."""
    if term.head == "+" and len(term.args) > 1:
        places = list(range(len(term.args)))
    elif term.head in ("^", "exp", "sqrt", *BINDERS):
        places = [len(term.args) - 1]
    else:
        return
    for at in places:
        yield from (edit.within(term, at) for edit in _times(term.args[at], vocabulary))


def _brackets(term: Term, _: Vocabulary) -> Iterator[Edit]:
    return (Edit(x, f"the brackets as in {plain(x)}") for x in with_a_bracket_moved(term))


def _of_a_side(rule: Rule) -> Rule:
    return lambda side, vocabulary: anywhere(rule, side, vocabulary)


def _sign_of_the_side(side: Term, _: Vocabulary) -> Iterator[Edit]:
    yield Edit(_negated(side), f"the other sign on {plain(signed(side)[1])}")


RULES: tuple[Rule, ...] = (
    _of_a_side(_counts),
    _of_a_side(_signs),
    _sign_of_the_side,
    *map(
        _of_a_side,
        (_subscripts, _exponents, _numbers, _letters, _extra_factors, _brackets),
    ),
    _times,
    _of_a_side(_dropped_factors),
)
"""Each gives edits of a whole side. The likelier slips come first."""
