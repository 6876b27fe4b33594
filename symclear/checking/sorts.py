"""The prover takes every letter for a real number. This is where that may matter."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations, permutations, product

from symclear.checking.claims import Claim, Sort
from symclear.notation.meaning.checker import Resolved
from symclear.notation.names import INDEX_LETTERS, letters_of, name_of
from symclear.notation.printing.plain import plain_name
from symclear.terms.term import ONE, Term, call

_TWO_STATES = re.compile(r"[\dijkxy]{2}|[^,]+,[^,]+")
_FOR_REALS_ONLY = frozenset({"abs", "sqrt", "min", "max", "sgn", "log", "cases"})
_NO_NUMBERS = Sort.MATRIX, Sort.VECTOR, Sort.OPERATOR, Sort.SET


def why_not_about_reals(claim: Claim) -> str | None:
    """A rational identity holds in ℂ too, so a complex letter does not always matter."""
    names, relation = claim.names, claim.relation
    named = list(names.names_behind(relation))
    bodies = (x.body for x in map(names.definition_of, named) if x and x.body)
    parts = list(call("and", relation, *bodies).walk())
    if any(map(_may_count_steps, parts)):
        return "a superscript on a transition probability may count steps, and be no power"
    needs_reals = relation.head != "=" or any(map(_needs_reals, parts))
    exponents = (x.args[-1] for x in parts if x.head == "exp" or _is_power_of_e(x))
    is_free = "i" in relation.symbols() - call("and", *claim.statement.hypotheses).symbols()
    if needs_reals and is_free and any("i" in x.symbols() for x in exponents):
        return "i may be the imaginary unit, and only real numbers are judged"
    for name in (x for x in named if x.is_symbol and not names.is_given(x)):
        sort = claim.sorts.get(name.head)
        if sort and (sort in _NO_NUMBERS or (sort is Sort.COMPLEX and needs_reals)):
            return f"only real numbers are judged: {plain_name(name.head)} is {sort.value}"
    return None


def swapped_capitals(resolved: Resolved) -> list[str]:
    """The author's capitals that are multiplied in both orders, so that a proof may swap them.

    Where every product has its factors in one order, an identity of numbers is one of matrices.
    """
    found = []
    for relation in (case.relation for _, case in resolved.cases if case.relation.head == "="):
        # Nobody writes a matrix under a fraction bar.
        divisors = {x for y in relation.walk() if y.head == "/" for x in _capitals(y.args[1])}
        orders = {pair for part in relation.walk() for pair in _multiplied(part)}
        swapped = (
            x for x, y in orders if (y, x) in orders and x is not y and not {x, y} & divisors
        )
        found += [x.variable.name for x in swapped if x.variable]
    own = {name_of(x).letter for x in resolved.own}
    return sorted({x for x in found if name_of(x).letter in own})


def may_be_a_matrix(spelling: str, claim: Claim) -> bool:
    """Whether a transpose, a typeface or a sentence has suggested it."""
    letter = name_of(spelling).letter.rpartition(":")[2]
    return claim.sorts.get(letter) in (Sort.BLOCK, Sort.MATRIX, Sort.OPERATOR)


def _multiplied(term: Term) -> Iterator[tuple[Term, Term]]:
    """The pairs of capitals that it multiplies, each with the left one first."""
    if term.head == "*":
        for left, right in combinations(term.args, 2):
            yield from product(_capitals(left), _capitals(right))
    elif term.head in ("exp", "sqrt", "log") or (term.head == "^" and term.args[1] is not ONE):
        yield from permutations(_capitals(term.args[0]), 2)


def _capitals(term: Term) -> set[Term]:
    """Those whose values it is made of, such as A and P(t): not a counter, nor the X of E[X]."""
    if (x := term.variable) is not None:
        letter = name_of(x.name).letter.rpartition(":")[2]
        is_a_number = x.is_integer or x.is_standard or name_of(x.name).is_operator
        return {term} if letter[:1].isupper() and not is_a_number else set()
    args = () if term.head == "known" else term.args[:1] if term.head == "^" else term.args
    return {x for arg in args for x in _capitals(arg)}


def _may_count_steps(term: Term) -> bool:
    """As in Pᵢⱼⁿ, fᵢⱼⁿ and P₁₂²."""
    if term.head != "^" or not term.args[0].is_symbol:
        return False
    name, exponent = name_of(term.args[0].head), term.args[1]
    has_two_states = bool(_TWO_STATES.fullmatch(name.below))
    return has_two_states and name.letter in ("Ppf" if exponent.symbols() else "P")


def _is_power_of_e(term: Term) -> bool:
    return term.head == "^" and term.args[0].head == "e"


def _needs_reals(term: Term) -> bool:
    """Whether it is an operation whose rules are not the same in ℂ."""
    if term.head != "^" or _is_power_of_e(term):
        return term.head in _FOR_REALS_ONLY
    exponent = term.args[1]
    return not letters_of(exponent) <= INDEX_LETTERS or any(x.head == "/" for x in exponent.walk())
