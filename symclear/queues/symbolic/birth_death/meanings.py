"""What p(n), G(z) and E[N] mean in a birth-death model."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from symclear.notation.meaning.lexicon import Lexicon
from symclear.queues.symbolic import exact
from symclear.queues.symbolic.equations import ARGUMENT
from symclear.queues.symbolic.meanings import Meanings, by_ranges, from_zero
from symclear.queues.symbolic.to_terms import to_term
from symclear.terms.term import ZERO, Term, call


@dataclass
class BirthDeathMeanings(Meanings):
    """The formulas hold where all of `scope` does. Elsewhere there are only values at numbers.

    Unless the rates `settle`, the chain is not solved at numbers, and the formulas give the values.
    """

    scope: list[Term] = field(default_factory=list)
    settle: bool = True

    def lexicon(self) -> Lexicon:
        # The transformed balance equations are known to converge only for bounded rates.
        return replace(super().lexicon(), identities=lambda _: [])

    def _law(self, n: Term, e: int) -> Term:
        value = self.exact.applied(exact.P, n, e)
        if "p" in self.formulas.lacking:
            return call("either", from_zero(n, ZERO, value), value)
        return self._either(
            by_ranges(self.formulas.law[e], n, ZERO), from_zero(n, ZERO, value), value
        )

    def _transform(self, z: Term, e: int) -> Term:
        if e not in self.formulas.transforms:
            return self._by_its_series(super()._transform(z, e))
        value = self.exact.applied(exact.G, z, e)
        formula = to_term(self.formulas.transforms[e])
        return self._either(formula.replaced({ARGUMENT: z}), value, value)

    def _mean(self) -> Term:
        if self.formulas.mean is None:
            return self._by_its_series(super()._mean())
        value = self.exact.applied(exact.MEAN)
        return self._either(to_term(self.formulas.mean), value, value)

    def _by_its_series(self, either: Term) -> Term:
        series, _ = either.args
        return either if self.settle else call("either", series, series)

    def _either(self, formula: Term, elsewhere: Term, value: Term) -> Term:
        if self.scope:
            formula = call("cases", call("and", *self.scope), formula, elsewhere)
        return call("either", formula, value if self.settle else formula)
