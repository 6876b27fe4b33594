"""Sums, integrals, limits and derivatives that have no closed form, so that a proof can pass them.

There are two ways. Each can be an opaque quantity, equal to whatever is spelled alike. Or, since
they are linear, an equation between them follows from the same equation between their bodies.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from symclear.notation.meaning.shapes import shape_of
from symclear.notation.names import verbatim
from symclear.terms.term import (
    BINDERS,
    INFINITY,
    ZERO,
    Statement,
    Term,
    call,
    leaf,
)
from symclear.terms.variables import Kind, Variable

EXISTENCE = "its sums, integrals, limits and derivatives exist"
MAY_DIVERGE = "a sum, an integral or a limit in it is not shown to exist"


def sufficient_for(statement: Statement) -> Iterator[Statement]:
    """Statements of which each implies this one, if all that it mentions exists."""
    relation, seen = statement.relation, {statement}
    left, right = (set(filter(_is_binder, side.walk())) for side in relation.args)
    if len(left) + len(right) < 2:
        return
    for is_chosen in (_has_an_unknown, _is_binder):
        ways = [_Rewriting(is_chosen).opaque]
        if relation.head == "=":
            ways.append(_Rewriting(is_chosen).termwise)
        for way in ways:
            rewritten = Statement(relation.mapped(way), statement.hypotheses)
            if rewritten not in seen:
                seen.add(rewritten)
                yield rewritten


class _Rewriting:
    def __init__(self, is_chosen: Callable[[Term], bool]) -> None:
        self._is_chosen = is_chosen
        self._serials: dict[object, int] = {}
        self._opaque: dict[Term, Term] = {}
        self._shapes: dict[Term, Term] = {}

    def opaque(self, term: Term) -> Term:
        """With each binder as an unknown function of the variables that are free in it."""
        if term not in self._opaque:
            if self._is_chosen(term):
                function = self._fresh(self._shape(term), Kind.OPAQUE)
                args = tuple(map(leaf, sorted(term.free)))
                found = Term("apply", args, variable=function) if args else self._number(function)
            else:
                found = term if term.head == "known" else term.mapped(self.opaque)
            self._opaque[term] = found
        return self._opaque[term]

    def termwise(self, term: Term, around: tuple[object, ...] = ()) -> Term:
        """With a binder in a linear place as one term of it: an unknown weight times its body.

        Those with the same range, inside the same others, share the weight and the point. An
        identity in the weights then says that the bodies cancel at every point of each range.
        """
        match term:
            case Term("+" | "neg"):
                return term.mapped(lambda arg: self.termwise(arg, around))
            case Term("/", (top, bottom)):
                return self.termwise(top, around) / self.opaque(bottom)
            case Term("*", factors):
                holding = [
                    at for at, x in enumerate(factors) if any(map(self._is_chosen, x.walk()))
                ]
                parts = (
                    self.termwise(x, around) if [at] == holding[-1:] else self.opaque(x)
                    for at, x in enumerate(factors)
                )
                return call("*", *parts)
        if term.head == "prod" or not self._is_chosen(term):
            return self.opaque(term)
        index, *ends, body = term.args
        assert index.variable
        key = around, term.head, index.variable.kind, tuple(map(self._shape, ends))
        is_signed = term.head == "sum" and ends[0].head != "number"
        kind = Kind.INTEGER if is_signed else index.variable.kind
        point = leaf(self._fresh(key, kind)._replace(ends=index.variable.ends))
        weighted = self._number((key,)) * self.termwise(body.replaced({index: point}), key)
        if term.head != "sum":
            return weighted
        low, high = ends
        if low.head == "number":  # No proviso can excuse a first term such as 1/0.
            weighted += 0 * self.opaque(body.replaced({index: low}))
        within = [call("<=", low, point)] if low is not -INFINITY else []
        within += [call("<=", point, high)] if high is not INFINITY else []
        return call("cases", call("and", *within), weighted, ZERO)

    def _fresh(self, key: object, kind: Kind) -> Variable:
        serial = self._serials.setdefault(key, len(self._serials))
        return Variable(verbatim(f"#{serial}"), kind)

    def _number(self, key: object) -> Term:
        return leaf(self._fresh(key, Kind.REAL))

    def _shape(self, term: Term) -> Term:
        return shape_of(term, self._shapes)


def _is_binder(term: Term) -> bool:
    return term.head in BINDERS


def _has_an_unknown(term: Term) -> bool:
    return _is_binder(term) and any(part.head == "apply" for part in term.walk())
