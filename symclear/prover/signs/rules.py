"""The sign of a quantity, put together from certificates for its polynomial factors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from itertools import accumulate, chain, combinations, pairwise
from typing import TypeAlias

from symclear.numbers.surd import sign
from symclear.prover.arithmetic.factoring import divided_out, factored
from symclear.prover.arithmetic.field import Element, Factor
from symclear.prover.arithmetic.opaque import Opaque
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.signs.certificates import Certificate
from symclear.prover.signs.positivity import Positivity
from symclear.terms.variables import Kind, Variable

Signs: TypeAlias = frozenset[int]
"""The signs that a quantity may still have. All three means that nothing is known."""

ANY, ZERO, POSITIVE, NONNEGATIVE = map(frozenset, ((-1, 0, 1), (0,), (1,), (0, 1)))
NONZERO = ANY - ZERO
_MAX_TERMS_TO_ORDER, _MAX_CONJUGATES = 12, 4

Rule: TypeAlias = Callable[[Quantity], Signs]


class SignRules:
    """`facts` are quantities whose signs are assumed; `used` collects the certificates.

    A thorough proof sets two costly rules, which are asked only about what the others leave open.
    """

    def __init__(self, opaque: Opaque, positivity: Positivity) -> None:
        self.opaque, self.space, self.positivity = opaque, opaque.space, positivity
        self.facts: list[tuple[Quantity, Signs]] = []
        self.used: dict[Certificate, None] = {}
        self.by_induction: Rule | None = None
        self.by_search: Rule | None = None
        self._searched: dict[tuple[Factor, int], Signs] = {}

    def of_name(self, name: Variable) -> Signs:
        if name.kind is Kind.POSITIVE:
            return POSITIVE
        if name in self.opaque.signs:
            return self.opaque.signs[name]
        return NONNEGATIVE if name.kind is Kind.WHOLE or name in self.opaque.roots else ANY

    def of(self, x: Quantity) -> Signs:
        possible = self._with_facts(x)
        if len(possible) > 1 and self.by_induction:
            possible &= self.by_induction(x)
        if len(possible) > 1 and self.by_search:
            possible &= self._search(x)
        return possible

    def _search(self, x: Quantity) -> Signs:
        """The search asks for signs in turn, and gets only the cheap answers."""
        by_search, by_induction = self.by_search, self.by_induction
        assert by_search
        self.by_search = self.by_induction = None
        try:
            return by_search(x)
        finally:
            self.by_search, self.by_induction = by_search, by_induction

    def _with_facts(self, x: Quantity) -> Signs:
        possible = self.outright(x)
        pairs = ((a * b, product([s, t])) for (a, s), (b, t) in combinations(self.facts, 2))
        for fact, assumed in chain(self.facts, pairs) if len(possible) > 1 else ():
            if len(possible) > 1 and fact:
                possible &= product([self.of_ratio(x, fact), assumed])
        return possible

    def of_ratio(self, x: Quantity, y: Quantity) -> Signs:
        """The sign of an m with x = m·y, if y divides x. So it holds where y = 0, too."""
        if not x or not y:
            return ANY if x else ZERO
        if (m := _cofactor(x.numerator, y.numerator)) is None:
            return ANY
        m = Quantity(self.space, {monomial: self._cancelled(c) for monomial, c in m.terms.items()})
        below = [power_of(self.outright(d), -1) for d in (*x.denominators, *y.denominators)]
        return product([self.outright(m), *below])

    def factors_that_may_vanish(self, x: Quantity) -> list[Quantity]:
        """Quantities of which one is zero wherever x is."""
        factors = [x.numerator]
        if (element := x.numerator.as_element()) is not None:
            above = (factor for factor, k in element.factors.items() if k > 0)
            factors = [
                self.space.scalar(element.field.element(factor.polynomial)) for factor in above
            ]
        return [factor for factor in factors if 0 in self.of(factor)]

    def outright(self, x: Quantity) -> Signs:
        """Term by term."""
        by_powers: dict[Monomial, list[tuple[Monomial, Element]]] = defaultdict(list)
        for monomial, c in x.terms.items():
            by_powers[Monomial(monomial.powers)].append((Monomial((), monomial.bases), c))
        numerator = total(
            product([self._of_monomial(powers), self._of_exponentials(terms)])
            for powers, terms in by_powers.items()
        )
        return product([numerator, *(power_of(self.outright(d), -1) for d in x.denominators)])

    def _of_exponentials(self, terms: list[tuple[Monomial, Element]]) -> Signs:
        if 1 < len(terms) <= _MAX_TERMS_TO_ORDER and (possible := self._by_parts(terms)) != ANY:
            return possible
        return total(product([self._of_monomial(m), self._of_element(c)]) for m, c in terms)

    def _by_parts(self, terms: list[tuple[Monomial, Element]]) -> Signs:
        """Abel: for x₁ ≥ x₂ ≥ … > 0, Σ cᵢxᵢ = Σ (c₁ + … + cᵢ)(xᵢ − xᵢ₊₁), ending with x = 0."""
        if any(self._of_monomial(monomial) != POSITIVE for monomial, _ in terms):
            return ANY
        monomials = [monomial for monomial, _ in terms]
        terms = sorted(terms, key=lambda t: sum(self._dominates(m, t[0]) for m in monomials))
        if not all(self._dominates(a, b) for (a, _), (b, _) in pairwise(terms)):
            return ANY
        *partial, whole = map(self._of_element, accumulate(c for _, c in terms))
        return total([whole, *(possible | ZERO for possible in partial)])

    def _dominates(self, a: Monomial, b: Monomial) -> bool:
        of_a, of_b, bases = dict(a.bases), dict(b.bases), self.space.bases
        return all(
            self.outright(bases[of_a.get(name, 0)] - bases[of_b.get(name, 0)]) <= NONNEGATIVE
            for name in sorted(of_a.keys() | of_b.keys())
        )

    def _of_monomial(self, monomial: Monomial) -> Signs:
        signs = [power_of(self.of_name(name), k) for name, k in monomial.powers]
        for _, index in monomial.bases:
            base = self.outright(self.space.bases[index])
            signs.append(base | POSITIVE)  # The exponent may be 0, even or odd.
        return product(signs)

    def _of_element(self, element: Element) -> Signs:
        possible = self._of_factors(element)
        if possible == ANY and self.by_search:
            return self._of_factors(self._rationalised(element))
        return possible

    def _rationalised(self, element: Element) -> Element:
        """Without the denominators of unknown sign that cancel once a conjugate is multiplied in.

        A model's formula may divide a multiple of some p + q√Δ by its norm p² − q²Δ.
        """
        field = element.field
        met = [
            factor.polynomial for factor, _ in self._searched if field.has_root(factor.polynomial)
        ]
        for p, q in map(field.parts, met[:_MAX_CONJUGATES]):
            if not (before := self._open_denominators(element)):
                break
            conjugate = p - q * field.root
            if 0 in self._of_factors(below := field.element(conjugate)):
                continue
            for factor, k in element.factors.items():
                if k == 1 and field.has_root(factor.polynomial):
                    above = field.element(field.multiply(factor.polynomial, conjugate))
                    other = element * above * (field.element(factor.polynomial) * below) ** -1
                    if self._open_denominators(other := self._cancelled(other)) < before:
                        element = other
                        break
        return element

    def _open_denominators(self, element: Element) -> int:
        return -sum(
            k for f, k in element.factors.items() if k < 0 and not self.positivity.certify(f)
        )

    def _of_factors(self, element: Element) -> Signs:
        signs = [frozenset({sign(element.constant)})]
        for factor, k in element.factors.items():
            possible = ANY
            if found := self.positivity.certify(factor):
                self.used[found.certificate] = None
                is_strict = found.certificate.is_strict
                possible = frozenset({found.sign} if is_strict else {found.sign, 0})
            if len(possible) > 1 and self.by_search:
                if (key := (factor, len(self.facts))) not in self._searched:
                    alone = Element(element.field, Fraction(1), {factor: 1})
                    self._searched[key] = self._search(self.space.scalar(alone))
                possible &= self._searched[key]
            signs.append(power_of(possible, k))
        return product(signs)

    def _cancelled(self, element: Element) -> Element:
        """With each denominator of unknown sign divided into the numerator, where it goes."""
        for factor, k in list(element.factors.items()):
            if k < 0 and not self.positivity.certify(factor):
                for prime in factored(element.field, factor.polynomial).factors:
                    element = divided_out(element, prime)
        return element


def _cofactor(x: Quantity, y: Quantity) -> Quantity | None:
    """x/y, if y is a single term or x is y times a single term."""
    if len(y.terms) == 1:
        return x / y
    if len(x.terms) != len(y.terms):
        return None
    lead = Quantity(y.space, dict([next(iter(y.terms.items()))]))
    for term in x.terms.items():
        m = Quantity(x.space, dict([term])) / lead
        if (multiple := m * y).terms.keys() == x.terms.keys() and not x - multiple:
            return m
    return None


def product(factors: Iterable[Signs]) -> Signs:
    result = POSITIVE
    for factor in factors:
        if factor == ANY:  # Perhaps not even finite, so it does not give way to a zero.
            return ANY
        result = _times(result, factor)
    return result


def total(terms: Iterable[Signs]) -> Signs:
    result = ZERO
    for term in terms:
        if -1 in _times(result, term):
            return ANY
        result = _plus(result, term)
    return result


@cache
def _times(x: Signs, y: Signs) -> Signs:
    return frozenset(a * b for a in x for b in y)


@cache
def _plus(x: Signs, y: Signs) -> Signs:
    """For signs that are never opposite."""
    return frozenset(a or b for a in x for b in y)


def power_of(possible: Signs, k: int) -> Signs:
    if k < 0 and 0 in possible:
        return ANY
    return possible if k % 2 else frozenset(s * s for s in possible)
