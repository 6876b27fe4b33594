"""A term as it stands on the page: summands with their signs, and factors side by side."""

from __future__ import annotations

import re

from symclear.terms.term import ONE, Term, joined

INDEX = re.compile(r"_(?:\w|\{[^{}]*\})|(?<=[A-DF-OQ-Z])\([^()]*\)|\^[+-]")
"""What tells Xₙ, X(t) and X⁺ from their kin."""


def without_indices(latex: str) -> str:
    return INDEX.sub("", latex)


def is_bracket(term: Term) -> bool:
    return term.head == "+" and len(term.args) == 1


def summands_of(term: Term) -> list[Term]:
    return list(term.args) if term.head == "+" and not is_bracket(term) else [term]


def factors_of(term: Term) -> list[Term]:
    return list(term.args) if term.head == "*" else [term]


def signed(term: Term) -> tuple[bool, Term]:
    """Whether it has a minus sign, and what follows that."""
    return (True, term.args[0]) if term.head == "neg" else (False, term)


def total(summands: list[Term]) -> Term:
    return joined("+", summands)


def bracketed(term: Term) -> Term:
    return Term("+", (term,)) if len(summands_of(term)) > 1 or term.head == "neg" else term


def product(factors: list[Term]) -> Term:
    return joined("*", list(map(bracketed, factors))) if factors else ONE
