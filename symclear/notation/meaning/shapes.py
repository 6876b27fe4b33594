"""When two terms are spelled alike."""

from __future__ import annotations

from symclear.terms.term import Term, joined, leaf, number, unbracketed
from symclear.terms.variables import Scope


def shape_of(term: Term, known: dict[Term, Term] | None = None) -> Term:
    """The same whatever its brackets, its order, and the names of its bound variables.

    The order is that of the parts' addresses, so shapes compare only while they are kept.
    """
    known = {} if known is None else known
    if term not in known:
        inner = unbracketed(term)
        args = [shape_of(arg, known) for arg in inner.args]
        if inner.head == "decimal":
            shape = number(inner.value)
        elif inner.head == "variable" and (x := inner.variable) and x.scope is Scope.BOUND:
            shape = leaf(x._replace(name=""))  # Its depth tells it apart.
        elif inner.head in ("+", "*"):
            parts = (x for arg in args for x in (arg.args if arg.head == inner.head else [arg]))
            shape = joined(inner.head, sorted(parts, key=id))
        else:
            shape = inner.with_args(*args)
        known[term] = shape
    return known[term]
