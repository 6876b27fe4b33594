"""Hypotheses, made ready for a proof: alternatives listed, and equations solved where that is easy.

A proof may ignore a hypothesis that it cannot use, and so prove more than was asked. A witness must
satisfy them all.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from symclear.terms.term import ZERO, Term, call, joined, leaf
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind
from symclear.terms.verdicts import TooLarge

MAX_ALTERNATIVES = 200


def alternatives(hypothesis: Term) -> list[tuple[Term, ...]]:
    """Lists of plain conditions, such that the hypothesis holds exactly if all of one list hold."""
    if hypothesis.head == "=" and hypothesis.args[0].head == "*" and hypothesis.args[1] is ZERO:
        return alternatives(joined("or", [call("=", x, 0) for x in hypothesis.args[0].args]))
    if hypothesis.head == "or":
        found = [option for arg in hypothesis.args for option in alternatives(arg)]
    elif hypothesis.head == "and":
        found = [()]
        for arg in hypothesis.args:
            found = [so_far + more for so_far in found for more in alternatives(arg)]
            if len(found) > MAX_ALTERNATIVES:
                break
    else:
        return [(hypothesis,)]
    if len(found) > MAX_ALTERNATIVES:
        raise TooLarge(f"the conditions fall into more than {MAX_ALTERNATIVES} cases")
    return found


def solved(
    theory: Theory, hypotheses: Iterable[Term], known: Mapping[Term, Term]
) -> dict[Term, Term]:
    """`known`, and the unknowns that equations among the hypotheses fix, in terms of the others."""
    values = dict(known)
    for hypothesis in hypotheses:
        if hypothesis.head == "=" and (found := _solution(theory, hypothesis.replaced(values))):
            values = {unknown: x.replaced(found) for unknown, x in values.items()} | found
    return values


def _solution(theory: Theory, equation: Term) -> dict[Term, Term]:
    parameters = set(theory.parameters)
    variables = {leaf(x) for x in equation.free if not x.is_integer}
    unknowns = [side for side in equation.args if side.head == "apply"]
    unknowns += [part for part in equation.walk() if part in variables]
    left, right = equation.args
    # A parameter is given up last, since all that was computed in its field is then lost.
    for unknown in sorted(unknowns, key=lambda x: x.variable in parameters):
        for side, other in ((left, right), (right, left)):
            value = _isolated(unknown, side, other)
            if value is None or _holds(value, unknown):
                continue
            if unknown.variable not in parameters or _is_in_terms_of(value, theory):
                return {unknown: value}
    return {}


def _holds(term: Term, unknown: Term) -> bool:
    if unknown.head == "variable":
        return unknown.free <= term.free
    return unknown in term.walk()


def _is_in_terms_of(value: Term, theory: Theory) -> bool:
    """Whether a parameter can take this value without leaving the field."""
    is_opaque = any(part.head == "apply" for part in value.walk())
    is_in_field = all(x.kind is Kind.POSITIVE and x not in theory.positives for x in value.free)
    return is_in_field and not is_opaque


def _isolated(unknown: Term, side: Term, other: Term) -> Term | None:
    """Solve side = other by undoing one operation at a time."""
    if side is unknown:
        return other
    at = next((i for i, arg in enumerate(side.args) if _holds(arg, unknown)), None)
    if at is None:
        return None
    rest = [*side.args[:at], *side.args[at + 1 :]]
    match side.head:
        case "neg":
            other = -other
        case "+" | "known" if not rest:
            pass
        case "+":
            other -= joined("+", rest)
        case "*":
            other /= joined("*", rest)
        case "/":
            other = rest[0] / other if at else other * rest[0]
        case _:
            return None
    return _isolated(unknown, side.args[at], other)
