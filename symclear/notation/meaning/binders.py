"""How sums, products, integrals, limits and derivatives bind their names."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import add, neg, sub

from symclear.notation.meaning.bindings import Bindings, Findings, Unclear, applied
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.kinds import counting_in, needing_wholes
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.names import INDEX_LETTERS, PARTS, Name, name_of, verbatim
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.printing.typeset import name_tex
from symclear.terms.term import INFINITY, ONE, ZERO, Term, call, integer_value, joined, leaf, number
from symclear.terms.variables import Kind, Scope, Variable

_MOST_WRITTEN_OUT = 12  # terms


class BinderRules(ABC):
    """The part of the resolving pass that is about binders. The rest of it knows the names."""

    lexicon: Lexicon
    names: Names
    findings: Findings

    @abstractmethod
    def visit(self, term: Term, bindings: Bindings) -> Term: ...

    @abstractmethod
    def _bound(self, index: Term, bindings: Bindings) -> str: ...

    @abstractmethod
    def _named(self, term: Term, bindings: Bindings) -> Term: ...

    @abstractmethod
    def _called(self, name: Name, args: list[Term], bindings: Bindings) -> Term: ...

    @abstractmethod
    def _own(
        self,
        name: Name,
        indices: list[Term],
        args: list[Term],
        bindings: Bindings,
        letters: frozenset[str],
    ) -> Term: ...

    def _inside(
        self,
        name: str,
        kind: Kind,
        bindings: Bindings,
        value: Callable[[Term], Term] | None = None,
    ) -> tuple[Term, Bindings]:
        """A new bound variable, and the bindings in which the name is it, or a `value` of it."""
        index = leaf(Variable(name, kind, Scope.BOUND, bindings.depth))
        inner = replace(bindings, depth=bindings.depth + 1)
        return index, inner.binding({name: value(index) if value else index})

    def _noted(self, name: str, binder: Term, bindings: Bindings) -> Term:
        if not bindings.in_model:
            self.findings.binders.append((name, binder))
        return binder

    def _ranged(self, term: Term, bindings: Bindings) -> Term:
        """A sum, a product or an integral."""
        index, low, high, body = term.args
        name, is_integral = self._bound(index, bindings), term.head == "integral"
        if is_integral:
            self._require_independent(index, body, bindings, "integral")
        if low.head == "dots":
            may_be_phases = high is low and name in ("e", "i", "j") and not is_integral
            if not (may_be_phases and self._runs_over_phases(name, body, bindings)):
                return self._over_a_set(term, name, bindings)
            values: list[int] | range = list(self.lexicon.phases)
        else:
            in_ends = {(name, x) for x in low.symbols() | high.symbols()}
            low, high = self.visit(low, bindings), self.visit(high, bindings)
            bindings = replace(bindings, in_ends=bindings.in_ends | in_ends)
            first, last = integer_value(low), integer_value(high)
            if is_integral or first is None or last is None or last - first >= _MOST_WRITTEN_OUT:
                index, inner = self._inside(
                    name, Kind.REAL if is_integral else Kind.WHOLE, bindings
                )
                resolved = call(term.head, index, low, high, self.visit(body, inner))
                return self._noted(name, resolved, bindings)
            values = range(first, last + 1)
        terms = [self.visit(body, bindings.binding({name: number(k)})) for k in values]
        operation, empty = ("+", ZERO) if term.head == "sum" else ("*", ONE)
        return joined(operation, terms) if terms else empty

    def _over_a_set(self, term: Term, name: str, bindings: Bindings) -> Term:
        """With no two ends, it is one over all numbers, with an unknown weight for its range."""
        _, _, where, body = term.args
        sign = {"sum": r"\sum", "prod": r"\prod", "integral": r"\int"}[term.head]
        written = where.head[1:-1] if where.is_named else f"_{{{name_tex(name).tex}}}"
        weight = name_of(verbatim(sign + written))
        index, inner = self._inside(name, Kind.REAL, bindings)
        body = self.visit(body, inner)
        if term.head == "prod":  # It is some function of a sum of some function of the factors.
            body = applied(weight.spelling, [body])
        body = self._own(weight, [], [], inner, weight.letters | {name_of(name).letter}) * body
        if term.head == "integral" or index.variable not in set(counting_in(body)):
            total = call("integral", index, -INFINITY, INFINITY, body)
        else:  # Any set may hold negative numbers, unless they would have no meaning.
            whole, _ = self._inside(name, Kind.WHOLE, bindings)
            members = (
                [whole] if index.variable in set(needing_wholes(body)) else [whole, -ONE - whole]
            )
            halves = (body.replaced({index: member}) for member in members)
            total = joined("+", [call("sum", whole, ZERO, INFINITY, half) for half in halves])
        self._noted(name, total, bindings)
        return applied(weight.spelling, [total]) if term.head == "prod" else total

    def _runs_over_phases(self, name: str, body: Term, bindings: Bindings) -> bool:
        outer, self.findings = self.findings, Findings()
        self.visit(body, bindings.binding({name: leaf(Variable(name))}))
        found, self.findings = self.findings, outer
        return name in found.phase_letters

    def _varying(self, term: Term, bindings: Bindings) -> tuple[str, Bindings]:
        """The name that a limit or a derivative varies while all others are held fixed."""
        index, *_, body = term.args
        what = "derivative" if term.head == "derivative" else "limit"
        self._require_independent(index, body, bindings, what)
        name = self._bound(index, bindings)
        return name, replace(bindings, limits=(*bindings.limits, name))

    def _require_independent(self, index: Term, body: Term, bindings: Bindings, what: str) -> None:
        if bindings.in_model:
            return
        names, shown = self.names, plain_name(index.head)
        # In any queue ρ is made of the rates, whether or not the text has said how.
        is_the_load = name_of(index.head).letter == "rho" and not names.is_the_models(index)
        if names.is_tied(index, body) or (is_the_load and names.is_derived(body)):
            raise Unclear(f"{shown} is made of other variables, and the {what} does not say how")
        is_stem = index.head in self.lexicon.stems
        if is_stem and any(map(names.is_the_models, names.names_behind(body))):
            raise Unclear(f"the model has several {shown}, and the {what} does not say which")

    def _limit(self, term: Term, bindings: Bindings) -> Term:
        name, outer = self._varying(term, bindings)
        _, *where, body = term.args
        if not where or where == [-INFINITY]:
            index, inner = self._inside(name, Kind.WHOLE, outer, neg if where else None)
            value = self.visit(body, inner)
            counts = name_of(name).letter in INDEX_LETTERS or index.variable in set(
                needing_wholes(value)
            )
            if not counts:  # x grows through all the reals.
                index, inner = self._inside(name, Kind.POSITIVE, outer, neg if where else None)
                value = self.visit(body, inner)
            return self._noted(name, call("lim", index, value), bindings)
        point, side = where[0].args if where[0].head == "given" else (where[0], None)
        point = self.visit(point, bindings)
        if side is ZERO:
            index, value = self._dependent(name, body, outer)
            self._noted(name, call("limit", index, point, value), bindings)
            return value.replaced({index: point})
        # One of the model's rates can come to 0 only from above.
        is_rate = (
            name in self.lexicon.variables and self.lexicon.variables[name].kind is Kind.POSITIVE
        )
        if side is None and not (is_rate and point is ZERO):
            index, inner = self._inside(name, Kind.POSITIVE if is_rate else Kind.REAL, outer)
        else:
            step = partial(sub if side is -ONE else add, point)
            index, inner = self._inside(name, Kind.POSITIVE, outer, step)
            point = ZERO
        return self._noted(name, call("limit", index, point, self.visit(body, inner)), bindings)

    def _derivative(self, term: Term, bindings: Bindings) -> Term:
        name, outer = self._varying(term, bindings)
        _, point, body = term.args
        index, value = self._dependent(name, body, outer)
        resolved = call("derivative", index, self.visit(point, bindings), value)
        return self._noted(name, resolved, bindings)

    def _dependent(self, name: str, body: Term, bindings: Bindings) -> tuple[Term, Term]:
        """A bound variable and the body in it. Nobody writes dy/dx of a y that is constant."""
        index, inner = self._inside(name, Kind.REAL, bindings)
        value = self.visit(body, inner)
        if value.free and index.variable not in value.free:
            raise Unclear(f"it is not stated how {plain(body)} varies with {plain_name(name)}")
        return index, value

    def _primed(self, function: str, order: int, point: Term, bindings: Bindings) -> Term:
        if not order:
            return self._called(name_of(function), [point], bindings)
        index = leaf(Variable("x", Kind.REAL, Scope.BOUND, bindings.depth))
        body = self._primed(function, order - 1, index, replace(bindings, depth=bindings.depth + 1))
        return call("derivative", index, point, body)

    def _from_a_side(self, term: Term, bindings: Bindings) -> Term:
        """G(1⁻) and G′(1⁻) are limits."""
        [written] = term.args
        index = leaf(Variable("x", Kind.POSITIVE, Scope.BOUND, bindings.depth))
        point = written.args[0] + (index if written.head == PARTS["+"] else -index)
        inner = replace(bindings, depth=bindings.depth + 1)
        return call("limit", index, ZERO, self._named(term.with_args(point), inner))
