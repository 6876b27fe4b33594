"""The author's own symbols, and formulas with them written out in the paper's."""

from __future__ import annotations

from dataclasses import dataclass

from symclear.algebra.terms import BINDERS, Term, number, subscript, with_subscript
from symclear.model.transitions import STATES
from symclear.notation.symbols import ROLE_DEPENDENT, STRATEGIES, THRESHOLDS, is_derived, theory


@dataclass(frozen=True)
class Definition:
    """`place` is where it was made, for messages. `firm` ones may help to refute a later row."""

    parameters: tuple[str, ...]
    body: Term
    place: str
    firm: bool = True


class Definitions:
    """Keyed by name and number of arguments."""

    def __init__(self, known: dict[tuple[str, int], Definition] | None = None) -> None:
        self.known = dict(known or {})

    def __contains__(self, name: object) -> bool:
        """Whether "K" is defined to be a number, or "f(" a function of one argument."""
        return (str(name).rstrip("("), int(str(name).endswith("("))) in self.known

    def define(self, left: Term, body: Term, place: str, firm: bool = True) -> None:
        parameters = tuple(arg.head for arg in left.args)
        outer = Definitions({k: v for k, v in self.known.items() if k[1] or k[0] not in parameters})
        body, used = outer.written_out(body)
        firm = firm and all(definition.firm for definition in used.values())
        self.known[left.head, len(parameters)] = Definition(parameters, body, place, firm)
        if subscript(left.head) == "e":
            for state in STATES:
                name = with_subscript(left.head, str(state))
                self.known[name, len(parameters)] = Definition(
                    parameters, _in_state(body, state), place, firm
                )

    def written_out(self, term: Term) -> tuple[Term, dict[str, Definition]]:
        """The term without the author's symbols, and the definitions that this took."""
        used: dict[str, Definition] = {}

        def visit(term: Term, hidden: frozenset[str], again: bool = True) -> Term:
            if term.head in BINDERS:
                hidden |= {term.args[0].head}
            term = term.mapped(lambda arg: visit(arg, hidden, again))
            found = self.known.get((term.head, len(term.args)))
            if found is None or term.head in hidden or (not again and theory().knows(term)):
                return term
            used[term.head] = found
            # A body may use a symbol that was defined only after it.
            body = visit(found.body, hidden | {term.head, *found.parameters}, again=False)
            return body.substituted(dict(zip(found.parameters, term.args, strict=True)))

        return (visit(term, frozenset()) if self.known else term), used


def can_be_defined(left: Term, body: Term) -> bool:
    """Whether left = body has the shape of a definition: K = …, or f(n) = …."""
    parameters = [arg.head for arg in left.args if arg.is_symbol]
    return (
        left.is_named
        and left.head not in (*STRATEGIES, *THRESHOLDS)
        and len(set(parameters)) == len(left.args)
        and not any(
            (part.head, len(part.args)) == (left.head, len(left.args)) for part in body.walk()
        )
        # f(n) = xₙ would make f(1) and f(2) the same symbol.
        and not any(
            name in subscript(part.head) and not theory().knows(part)
            for name in parameters
            for part in body.walk()
        )
        and not any(subscript(part.head) in parameters for part in body.walk())
    )


def is_ours(term: Term) -> bool:
    """Whether a named term has a meaning in the paper wherever it stands."""
    return term.head not in ROLE_DEPENDENT and theory().knows(term)


def with_roles_settled(term: Term) -> Term:
    """Letters such as e, k and z are the paper's only where they do the paper's job."""
    in_role = {subscript(part.head) for part in term.walk()}
    for part in term.walk():
        if part.head == "^":
            places = part.args[1:]
        elif part.head == "sum":
            places = part.args[1:3]
        else:
            is_function = part.is_named and part.args and theory().knows(part)
            places = part.args if is_function else ()
        in_role |= {
            name for place in places for name in place.symbols() if name != "e" or part.is_named
        }
    if is_derived(term):
        in_role.add("z")
    free = (ROLE_DEPENDENT | {"z"}) - in_role
    return term.substituted({name: Term(f"free:{name}") for name in free})


def unknown_names(term: Term) -> list[str]:
    """The symbols and functions in a term that are not the paper's."""
    free = term.symbols()
    indices = {part.args[0].head for part in term.walk() if part.head in BINDERS}
    explained = {
        id(arg)
        for part in term.walk()
        if part.is_named and theory().knows(part)
        for arg in part.args
        if arg.head in STRATEGIES
    }
    return sorted(
        {
            part.head
            for part in term.walk()
            if part.is_named
            and id(part) not in explained
            and (part.args or part.head in free)
            and not theory().knows(part)
            and not (
                subscript(part.head) in indices
                and theory().knows(Term(with_subscript(part.head, "e"), part.args))
            )
        }
    )


def _in_state(term: Term, state: int) -> Term:
    if term.head == "sum" and term.args[0].head == "e":
        return term
    if term == Term("e"):
        return number(state)
    args = tuple(_in_state(arg, state) for arg in term.args)
    if subscript(term.head) == "e":
        return Term(with_subscript(term.head, str(state)), args)
    return Term(term.head, args, term.value)
