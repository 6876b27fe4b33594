"""Putting values in place of the names in a quantity, all at once and inside functions too."""

from __future__ import annotations

from collections import defaultdict

from symclear.prover.arithmetic.field import Element
from symclear.prover.arithmetic.opaque import COMPLEX_LOG, EXP, FACTORIAL, LOG, Values
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.arithmetic.wholes import Whole
from symclear.prover.context import Context
from symclear.prover.functions.factorials import factorial_of
from symclear.prover.functions.powers import exp, log_of_base, log_of_size, raised, square_root
from symclear.terms.variables import Variable
from symclear.terms.verdicts import NoExactValue, Undefined


def substituted(context: Context, x: Quantity, values: Values) -> Quantity:
    """The statement did not ask for this value, so it is no evidence if there is none."""
    try:
        return _Substitution(context, values).of(x)
    except Undefined:
        raise NoExactValue("the method would pass through a term with no value") from None


class _Substitution:
    def __init__(self, context: Context, values: Values) -> None:
        self.context, self.space, self.opaque = context, context.space, context.opaque
        self.values, self.done = values, dict(values)

    def of(self, x: Quantity) -> Quantity:
        if not self._changes(x):
            return x
        by_bases: dict[Monomial, Quantity] = defaultdict(lambda: self.space.constant(0))
        for monomial, c in x.terms.items():
            by_bases[Monomial(bases=monomial.bases)] += self._powers(monomial, c)
        total = self.space.constant(0)
        for monomial, coefficient in by_bases.items():
            for counter, index in monomial.bases:
                base = self.of(self.space.bases[index])  # even beside a 0, in case it has no value
                if coefficient:
                    coefficient *= self._exponential(base, counter, index)
            total += coefficient
        for denominator in x.denominators:
            if self._changes(denominator):
                self.context.require_nonzero(denominator := self.of(denominator))
            total /= denominator
        return self.opaque.reduced(total)

    def _changes(self, x: Quantity) -> bool:
        return not self.opaque.names_within(x).isdisjoint(self.values)

    def _powers(self, monomial: Monomial, c: Element) -> Quantity:
        result = self.space.scalar(c)
        for name, k in monomial.powers:
            if self._changes(value := self.space.indeterminate(name)):
                value = self._name(name)
                if k < 0:
                    self.context.require_nonzero(value)
            result *= value**k
        return result

    def _exponential(self, base: Quantity, counter: Variable, index: int) -> Quantity:
        context = self.context
        if counter not in self.values and base is self.space.bases[index]:
            return self.space.monomial(Monomial(bases=((counter, index),)))
        n = context.whole(self.values.get(counter, self.space.indeterminate(counter)))
        is_free = isinstance(n, Whole) and n.parts.keys().isdisjoint(context.order.bound)
        if not base and is_free and not context.order.least(n):
            # To split on n = 0 would give 0 · 0ⁿ next, and so on without end.
            raise NoExactValue("the method would need 0 to a power that may be 0")
        return raised(context, base, n)

    def _name(self, name: Variable) -> Quantity:
        if name not in self.done:
            self.done[name] = self._rebuilt(name)
        return self.done[name]

    def _rebuilt(self, name: Variable) -> Quantity:
        context = self.context
        if binder := self.opaque.binders.get(name):
            return binder.rebuilt(self.values)
        function, args = self.opaque.atoms[name]
        args = [self.of(arg) for arg in args]
        if function is EXP:
            return exp(context, *args)
        if function is LOG:
            return log_of_size(context, *args)
        if function is COMPLEX_LOG:
            return log_of_base(context, *args)
        if function is FACTORIAL:
            return factorial_of(context, args[0], frozenset())
        if name in self.opaque.roots:
            return square_root(context, *args)
        return context.applied(function, args)
