"""Hypotheses, made ready for a proof: alternatives listed, and equations solved where that is easy.

A proof may ignore a hypothesis that it cannot use, and so prove more than was asked. A witness must
satisfy them all.
"""

from __future__ import annotations

from collections.abc import Iterable

from symclear.algebra.terms import ZERO, Term, call, joined, subscript, with_subscript
from symclear.algebra.theory import Theory
from symclear.algebra.verdicts import TooLarge

MAX_ALTERNATIVES = 200


def alternatives(hypothesis: Term) -> list[tuple[Term, ...]]:
    """Lists of plain relations, such that the hypothesis holds exactly if all of one list hold."""
    if hypothesis.head == "=" and hypothesis.args[0].head == "*" and hypothesis.args[1] == ZERO:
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


def solved(theory: Theory, hypotheses: Iterable[Term]) -> dict[str, Term]:
    """Variables that the equations among `hypotheses` fix, in terms of the other variables."""
    values: dict[str, Term] = {}
    for hypothesis in hypotheses:
        if hypothesis.head != "=":
            continue
        left, right = (_unfolded(theory, side).substituted(values) for side in hypothesis.args)
        parts = [*left.walk(), *right.walk()]
        derived = any(part.is_named and theory.define(part) for part in parts)
        names = [part.head for part in parts if part.is_symbol and not theory.define(part)]
        # Derived quantities hide the parameters, so only a symbol that stands alone is solved for.
        for name in sorted(names, key=theory.is_variable):
            if (
                name in theory.counters
                or names.count(name) > 1
                or {name, subscript(name)} & theory.choices.keys()
            ):
                continue
            if any(_may_be(name, other, theory) for other in names if other != name):
                continue
            if derived and (name in theory.parameters or not _is_free_of(theory, parts, name)):
                continue
            value = _isolated(name, left, right) or _isolated(name, right, left)
            if value and (name not in theory.parameters or _only_parameters(theory, value)):
                values = {k: v.substituted({name: value}) for k, v in values.items()}
                values[name] = value
                break
    return values


def _may_be(name: str, other: str, theory: Theory) -> bool:
    """Whether two names are the same for some value of a subscript, as x₁ and xₑ are."""
    indexed = {subscript(name), subscript(other)} & theory.choices.keys()
    return bool(indexed) and with_subscript(name, "") == with_subscript(other, "")


def _only_parameters(theory: Theory, term: Term) -> bool:
    return all(part.head in theory.parameters for part in term.walk() if part.is_named)


def _is_free_of(theory: Theory, parts: list[Term], name: str) -> bool:
    """Whether no definition behind `parts` mentions the variable."""
    seen: set[Term] = set()
    pending = [part for part in parts if part.is_named]
    while pending:
        term = pending.pop()
        if term not in seen and (meaning := theory.define(term)):
            seen.add(term)
            if name in meaning.symbols():
                return False
            pending += [part for part in meaning.walk() if part.is_named]
    return True


def _unfolded(theory: Theory, term: Term) -> Term:
    """With abbreviations such as ρ₁ = λ₁/μ₁ written out."""
    meaning = theory.define(term) if term.is_symbol else None
    if meaning and _only_parameters(theory, meaning):
        return meaning
    return term.mapped(lambda arg: _unfolded(theory, arg))


def _isolated(name: str, side: Term, other: Term) -> Term | None:
    """Solve side = other for a variable that occurs once, by undoing one operation at a time."""
    if side.is_symbol and side.head == name:
        return other
    at = next((i for i, arg in enumerate(side.args) if name in arg.symbols()), None)
    if at is None:
        return None
    rest = [*side.args[:at], *side.args[at + 1 :]]
    match side.head:
        case "neg":
            other = -other
        case "+" if not rest:
            pass
        case "+":
            other -= joined("+", rest)
        case "*":
            other /= joined("*", rest)
        case "/":
            other = rest[0] / other if at else other * rest[0]
        case _:
            return None
    return _isolated(name, side.args[at], other)
