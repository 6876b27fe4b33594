"""The sign of a quantity as a question about polynomials, with the facts as assumptions.

Every name, square root and power bⁿ becomes a variable of one flat field. What is known of each
goes with it, and forgetting the rest can lose a proof but never make one.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain, combinations, combinations_with_replacement
from math import inf, prod
from typing import NamedTuple

from flint import fmpz_mpoly

from symclear.numbers.surd import sign
from symclear.prover.arithmetic.factoring import by_powers, factored, split_square
from symclear.prover.arithmetic.field import MAX_WORK, Element, Factor, Field
from symclear.prover.arithmetic.quantities import Monomial, Quantity
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.signs.certificates import Certificate
from symclear.prover.signs.rules import (
    ANY,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    SignRules,
    Signs,
    product,
    total,
)
from symclear.prover.signs.squares import Squares
from symclear.terms.term import UNDEFINED, Term
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import TooLarge

_WORK_FOR_A_SIGN = 100_000
_MAX_ROOTS_RELATED = 8


class _Power(NamedTuple):
    counter: Variable
    base: int  # its index in the space


class SearchBudget:
    """For one attempt at a proof: one that has asked in vain so often is not going to succeed."""

    def __init__(self, most_in_vain: float = inf) -> None:
        self._most_in_vain = most_in_vain
        self._in_vain: set[object] = set()

    def sign(self, signs: SignRules, x: Quantity) -> Signs:
        question = signs, _spelling(x), *signs.facts
        if question in self._in_vain or len(self._in_vain) >= self._most_in_vain:
            return ANY
        if (possible := sign_from_facts(signs, x)) == ANY:
            self._in_vain.add(question)
        return possible


def _spelling(x: Quantity) -> object:
    terms = ((m, c.constant, frozenset(c.factors.items())) for m, c in x.terms.items())
    return frozenset(terms), *map(_spelling, x.denominators)


def sign_from_facts(signs: SignRules, x: Quantity) -> Signs:
    """`signs.used` gains the certificates. It gives up after a fixed amount of work."""
    relaxation = _Relaxation(signs, [x, *(fact for fact, _ in signs.facts)])
    possible = ANY
    with suppress(TooLarge):
        relaxation.assume_what_is_known()
        possible = relaxation.sign(relaxation.element(x))
    signs.space.field.charge(relaxation.field.work - (MAX_WORK - _WORK_FOR_A_SIGN))
    return possible


class _Relaxation:
    """The places of its variables are: the field's own, its root, the names, and the powers."""

    def __init__(self, signs: SignRules, quantities: list[Quantity]) -> None:
        self.signs, self.opaque, self.space = signs, signs.opaque, signs.space
        names, powers = self._parts_of(quantities)
        inner = self.space.field
        self.first = len(inner.gens)
        self.places = {part: at for at, part in enumerate((*names, *powers), self.first)}
        self.names, self.powers = names, powers
        self.stands_for = [
            *(self.space.scalar(inner.element(x)) for x in inner.gens),
            *(self.space.indeterminate(name) for name in names),
            *(self.space.monomial(Monomial(bases=(power,))) for power in powers),
        ]
        count = len(self.stands_for)
        self.field = Field(Variable("", Kind.REAL, Scope.PROOF, at) for at in range(count))
        self.field.work = MAX_WORK - _WORK_FOR_A_SIGN
        self.values = [self.field.element(x) for x in self.field.gens]
        self.own_signs = {at: signs.outright(self.stands_for[at]) for at in self.places.values()}
        signless = frozenset(at for at, known in self.own_signs.items() if known != POSITIVE)
        self.squares = Squares(self.field, signless)
        self.radicands: dict[int, Element] = {}  # by the root's place; each is shown to be ≥ 0
        self.nonzero: set[Factor] = set()

    def _parts_of(self, quantities: list[Quantity]) -> tuple[list[Variable], list[_Power]]:
        """An inner root comes before the one that it stands under."""
        names, powers, pending = set[Variable](), set[_Power](), list(quantities)
        while pending:
            x = pending.pop()
            pending += x.denominators
            for of_names, of_bases in x.terms:
                powers.update(_Power(*pair) for pair in of_bases)
                new = {name for name, _ in of_names} - names
                names |= new
                pending += [self.opaque.roots[name] for name in new & self.opaque.roots.keys()]
        roots = [name for name in self.opaque.roots if name in names]
        return [*sorted(names.difference(roots)), *roots], sorted(powers)

    def element(self, x: Quantity) -> Element:
        result = self.field.constant(0)
        for (names, bases), c in x.terms.items():
            term = self.field.constant(c.constant)
            for factor, k in c.factors.items():
                term *= self._lifted(factor.polynomial) ** k
            for name, k in names:
                term *= self.values[self.places[name]] ** k
            for pair in bases:
                term *= self.values[self.places[_Power(*pair)]]
            result += term
        for denominator in x.denominators:
            if not (below := self.element(denominator)):
                raise TooLarge("a denominator is zero")
            result *= below**-1
        return result

    def _lifted(self, x: fmpz_mpoly) -> Element:
        self.field.charge(len(x))
        padding = (0,) * (len(self.field.gens) - self.first)
        return self.field.element(self.field.ring.from_dict({m + padding: c for m, c in x.terms()}))

    def assume_what_is_known(self) -> None:
        for at, known in self.own_signs.items():
            if known != POSITIVE:
                self._assume(self.values[at], known)
        for power in self.powers:
            self._describe(power)
        roots = self.opaque.roots.keys()
        with_roots = [(x, known) for x, known in self.signs.facts if x.names() & roots]
        for x, known in self.signs.facts:
            if not x.names() & roots:
                self._assume(self.element(x), known)
        self._describe_roots()
        for x, known in with_roots:
            self._assume(self.element(x), known)
        for at, radicand in self.radicands.items() if with_roots else ():
            self._assume(self.values[at] ** 2 + -radicand, ZERO)

    def _describe(self, power: _Power) -> None:
        """(ab)ⁿ = aⁿbⁿ; and for b ≥ 0, bⁿ is on the same side of 1 as b, or is 1."""
        bases, at = self.space.bases, self.places[power]
        earlier = [x for x in self.powers if x.counter == power.counter and x.base < power.base]
        for a, b in combinations_with_replacement(earlier, 2):
            if not bases[a.base] * bases[b.base] - bases[power.base]:
                self.values[at] = self.values[self.places[a]] * self.values[self.places[b]]
                return
        if self.own_signs[at] <= NONNEGATIVE:
            side = self.signs.of(bases[power.base] - self.space.constant(1))
            self._assume(self.values[at] + self.field.constant(-1), side | ZERO)

    def _describe_roots(self) -> None:
        """A root is tied to its radicand only if that is ≥ 0, since √(x⁴y) is held as x²√y."""
        if (radicand := self.space.field.radicand) is not None:
            self.radicands[self.first - 1] = self._lifted(radicand)
        roots = {
            self.places[name]: x for name, x in self.opaque.roots.items() if name in self.places
        }
        nested = {at for at, x in roots.items() if x.names() & self.opaque.roots.keys()}
        plain = sorted(roots.keys() - nested, key=lambda at: _size(self.element(roots[at])))
        for at in (*plain, *sorted(nested)):
            inside = self.element(roots[at])
            if not (known := self.sign(inside)) <= NONNEGATIVE:
                continue
            if (value := self._from_other_roots(inside)) is not None:
                self.values[at] = value
            else:
                self.radicands[at] = inside
                if known == POSITIVE:
                    self._assume(self.values[at], POSITIVE)

    def _from_other_roots(self, inside: Element) -> Element | None:
        """√(m²ab) = |m|√a√b, where the sign of m is known."""
        if not inside:
            return inside
        others = [*self.radicands][:_MAX_ROOTS_RELATED]
        for chosen in chain(*(combinations(others, k) for k in range(len(others) + 1))):
            quotient = prod((self.radicands[at] ** -1 for at in chosen), start=inside)
            m, rest = split_square(self._in_primes(quotient))
            if not rest.is_one():
                continue
            if any(0 in self._of_factor(factor) for factor, k in m.factors.items() if k < 0):
                continue
            if not (known := self.sign(m)) >= NONZERO:
                return prod((self.values[at] for at in chosen), start=-m if -1 in known else m)
        return None

    def _assume(self, x: Element, known: Signs) -> None:
        """x has a value, so its denominator is not 0, and x has the sign of their product."""
        if known == ANY or not x:
            return
        x = self._in_primes(x)
        self.nonzero |= {f for f, k in x.factors.items() if k < 0 or 0 not in known}
        direction, kept = sign(x.constant), {}
        for factor, k in x.factors.items():
            if len(x.factors) > 1 and len(own := self._of_factor(factor)) == 1 and own != ZERO:
                direction *= min(own) ** abs(k)
            elif k % 2 or factor not in self.nonzero:
                kept[factor] = 2 - k % 2
        polynomial = self.field.expand(kept) * direction
        if known == NONZERO:
            self.squares.assume(polynomial**2, is_strict=True)
        for s in (1, -1):
            if -s not in known:
                self.squares.assume(polynomial * s, is_strict=0 not in known)

    def _in_primes(self, x: Element) -> Element:
        primes = (factored(self.field, f.polynomial) ** k for f, k in x.factors.items())
        return prod(primes, start=self.field.constant(x.constant))

    def sign(self, x: Element) -> Signs:
        possible = {sign(x.constant)}
        for factor, k in self._in_primes(x).factors.items():
            own = self._of_factor(factor) - (ZERO if k < 0 else frozenset())
            if k % 2 == 0 and own >= NONZERO:  # So that the square shows among the certificates.
                self._certified(factor.polynomial**2)
            possible = {a * b ** abs(k) for a in possible for b in own}
        return frozenset(possible)

    def _of_factor(self, factor: Factor) -> Signs:
        x, possible = factor.polynomial, NONZERO if factor in self.nonzero else ANY
        for s in (1, -1):
            if len(possible) > 1 and (certificate := self._certified(x * s)):
                possible &= {s} if certificate.is_strict else {s, 0}
        roots = [at for at in self.radicands if x.degrees()[at] > 0]
        if len(possible) > 1 and roots:
            possible &= self._by_squaring(x, roots[-1])
        if len(possible) > 1 and roots:
            possible &= self._by_coefficients(x, roots[-1])
        return possible

    def _certified(self, x: fmpz_mpoly) -> Certificate | None:
        if certificate := self.squares.certify(x):
            self.signs.used[replace(certificate, variables=self._variables)] = None
        return certificate

    def _by_coefficients(self, x: fmpz_mpoly, root: int) -> Signs:
        """In a positive variable that the radicand lacks: each may yield to squaring alone."""
        inside = [factor.polynomial.degrees() for factor in self.radicands[root].factors]
        for at, degree in enumerate(x.degrees()):
            is_apart = at != root and not any(degrees[at] for degrees in inside)
            if degree and is_apart and at not in self.squares.signless:
                return total(self.sign(self.field.element(c)) for c in by_powers(x, at))
        return ANY

    def _by_squaring(self, x: fmpz_mpoly, at: int) -> Signs:
        """p + q√d has the sign of its larger part, and p² − q²d says which that is."""
        radicand, parts = self.radicands[at], [self.field.constant(0)] * 2
        for k, coefficient in enumerate(by_powers(x, at)):
            parts[k % 2] += self.field.element(coefficient) * radicand ** (k // 2)
        p, q = parts
        of_p, of_q = self.sign(p), product([self.sign(q), self.sign(radicand)])
        if (possible := total([of_p, of_q])) != ANY or of_p == of_q == ANY:
            return possible
        outcomes = {1: of_p - ZERO, -1: of_q - ZERO, 0: ZERO | (of_p & of_q)}
        return frozenset().union(*(outcomes[s] for s in self.sign(p**2 + -(q**2) * radicand)))

    @cached_property
    def _variables(self) -> tuple[Term, ...]:
        has_root = self.space.field.radicand is not None
        return tuple(
            as_term(x, self.opaque) if has_root or at != self.first - 1 else UNDEFINED
            for at, x in enumerate(self.stands_for)
        )


def _size(x: Element) -> tuple[int, int]:
    degree = sum(int(factor.polynomial.total_degree()) * abs(k) for factor, k in x.factors.items())
    return degree, len(str(x.constant))
