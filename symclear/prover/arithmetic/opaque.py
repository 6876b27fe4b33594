"""What the field cannot hold: square roots other than its own, and functions.

Each becomes a new indeterminate, of which nothing is known but that equal arguments give equal
values, that a root squares to its radicand, and that exponentials multiply.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import starmap
from typing import NamedTuple, TypeAlias

from symclear.numbers.surd import sqrt
from symclear.prover.arithmetic.factoring import split_square
from symclear.prover.arithmetic.quantities import Monomial, Quantity, Space
from symclear.terms.term import Term
from symclear.terms.variables import Kind, Scope, Variable
from symclear.terms.verdicts import TooLarge, Undefined

MAX_SQUARE_ROOTS = 5  # Each may double the length of a number.

_SQRT, EXP, FACTORIAL = Term("sqrt"), Term("exp"), Term("factorial")
LOG = Term("log")  # of the absolute value
COMPLEX_LOG = Term("apply", variable=Variable("complex log", Kind.OPAQUE, Scope.PROOF))

Values: TypeAlias = Mapping[Variable, Quantity]


class Atom(NamedTuple):
    """`function` is a term without its arguments."""

    function: Term
    args: list[Quantity]


class Binder(NamedTuple):
    """A sum, a product or an integral of `body` over `variable` that has no formula."""

    body: Callable[[], Quantity]
    variable: Variable
    rebuilt: Callable[[Values], Quantity]  # with these values for the names in it
    derived: Callable[[Variable], Quantity]
    unknowns: frozenset[Variable]  # the unknown functions in it
    is_improper: bool = False  # whether its range is infinite
    ends: tuple[Quantity, ...] = ()  # the finite ones of an integral


class Kernel(NamedTuple):
    """A function of the whole number `counter`, which is summed or multiplied from 0 on."""

    head: str  # "sum" or "prod"
    serial: int
    value: Quantity
    counter: Variable
    long_ends: list[int]  # the large numbers at which it has been cut


class Integrand(NamedTuple):
    """A function of `variable` whose integrals have no formula."""

    value: Quantity
    variable: Variable
    serial: int
    letters: list[Variable]
    unknowns: frozenset[Variable]  # the functions that vary with the variable


class Opaque:
    """`signs` has an entry for each function that the prover knows something of."""

    exp: Callable[[Quantity], Quantity]  # set with the first of the `exponents`

    def __init__(self, space: Space, is_point: bool) -> None:
        self.space, self.is_point = space, is_point
        self.atoms: dict[Variable, Atom] = {}
        self.roots: dict[Variable, Quantity] = {}
        self.exponents: dict[Variable, Quantity] = {}
        self.binders: dict[Variable, Binder] = {}
        self.signs: dict[Variable, frozenset[int]] = {}
        self.kernels: list[Kernel] = []
        self.integrands: list[Integrand] = []
        self.comparisons = 0  # of integrands
        self.surds: list[Quantity] = []  # the numbers whose roots have been taken
        self._names_in_atoms: dict[Variable, set[Variable]] = {}
        self._names_by_function: dict[tuple[Term, int], list[Variable]] = {}
        self._variables_made = 0

    def new_variable(self, kind: Kind) -> Variable:
        """For a limit, a derivative or an integral to bind. It is never used again."""
        self._variables_made += 1
        return Variable("bound variable", kind, Scope.PROOF, self._variables_made)

    def function(self, function: Term, args: list[Quantity], signs: frozenset[int]) -> Variable:
        name = self._name_of(Atom(function, args))
        self.signs[name] = signs
        return name

    def function_of(self, name: Variable) -> Term | None:
        return self.atoms[name].function if name in self.atoms else None

    def unknowns_of(self, name: Variable) -> frozenset[Variable]:
        """The function with no definition that it is, or those in its sum or integral."""
        if name in self.binders:
            return self.binders[name].unknowns
        if name not in self.atoms or name in self.signs or name in self.roots:
            return frozenset()
        return frozenset(filter(None, [self.atoms[name].function.variable]))

    def unknowns_in(self, x: Quantity, varying_with: Variable | None = None) -> frozenset[Variable]:
        """The functions with no definition, however deep; or only those that vary."""
        names = self.varying(x, varying_with, deep=True) if varying_with else self.names_within(x)
        return frozenset().union(*map(self.unknowns_of, names))

    def has_free_function(self, x: Quantity, varying_with: Variable | None = None) -> bool:
        """Whether an unknown function in it is the author's, so that a proviso can shape it."""
        return not all(function.is_standard for function in self.unknowns_in(x, varying_with))

    def singularities(self, x: Quantity, variable: Variable) -> Iterator[Quantity]:
        """Where none of these is zero, x is as smooth in the variable as its unknown functions."""
        space, inner = self.space, x.bases()
        found = [*x.denominators]
        found += [space.indeterminate(name) for m in x.terms for name, k in m.powers if k < 0]
        for name in self.varying(x, variable):
            function, args = self.atoms[name]
            inner += args
            found += args if function in (LOG, COMPLEX_LOG, _SQRT) else []
        yield from (y for y in found if variable in self.names_within(y))
        for y in (*inner, *x.denominators):
            yield from self.singularities(y, variable)

    def applied(self, function: Term, args: list[Quantity]) -> Quantity:
        return self.space.indeterminate(self._name_of(Atom(function, args)))

    def root(self, x: Quantity) -> Quantity:
        name = self._name_of(Atom(_SQRT, [x]))
        self.roots[name] = x
        return self.space.indeterminate(name)

    def square_root(self, x: Quantity) -> tuple[Quantity, Quantity]:
        """(outside, radical) with √x = |outside| · radical."""
        space, field, number = self.space, self.space.field, x.as_number()
        one = space.constant(1)
        if number is not None and number < 0:
            raise Undefined("it takes the square root of a negative number")
        if number is not None and (self.is_point or not number):
            if all(x - known for known in self.surds):
                self.surds.append(x)
            if len(self.surds) > MAX_SQUARE_ROOTS:
                raise TooLarge(f"it has more than {MAX_SQUARE_ROOTS} different square roots")
            return one, space.constant(sqrt(number))
        if (element := x.as_element()) is None:
            return one, self.root(x)
        outside, inside = split_square(element)
        if field.radicand is not None and inside == field.radicand:
            return space.scalar(outside), space.scalar(field.element(field.root))
        radical = one if inside.is_one() else self.root(space.scalar(field.element(inside)))
        return space.scalar(outside), radical

    def reduced(self, x: Quantity) -> Quantity:
        """With the square of each root replaced by its radicand, outer roots first."""
        if not self.atoms:
            return x
        if self.exponents:
            x = self._with_exponentials_merged(x)
        for name, radicand in reversed(self.roots.items()):
            exponents = [dict(monomial.powers).get(name, 0) for monomial in x.terms]
            if not set(exponents) <= {0, 1}:
                root, total = self.space.indeterminate(name), self.space.constant(0)
                for (monomial, c), k in zip(x.terms.items(), exponents, strict=True):
                    rest = Quantity(self.space, {monomial.without(name): c}, x.denominators)
                    total += rest * radicand ** (k // 2) * root ** (k % 2)
                x = total
        return x

    def norm(self, x: Quantity) -> Quantity:
        """The numerator times its conjugates. It is 0 for √(y²) − y, which is 0 on a half-line."""
        x = self.reduced(x).numerator
        for name in reversed(self.roots):
            if name in x.names():
                odd = x.coefficient(name) * self.space.indeterminate(name)
                x = self.reduced(x * (x - odd - odd)).numerator
        return x

    def _with_exponentials_merged(self, x: Quantity) -> Quantity:
        space, plain, merged = self.space, {}, []
        for monomial, c in x.terms.items():
            powers = [pair for pair in monomial.powers if pair[0] in self.exponents]
            if [k for _, k in powers] in ([], [1]):
                plain[monomial] = c
                continue
            rest = tuple(pair for pair in monomial.powers if pair not in powers)
            parts = (self.exponents[name] * space.constant(k) for name, k in powers)
            exponential = self.exp(sum(parts, space.constant(0)))
            merged.append(Quantity(space, {Monomial(rest, monomial.bases): c}) * exponential)
        if not merged:
            return x
        below = Quantity(space, space.constant(1).terms, x.denominators)
        return sum(merged, Quantity(space, plain)) * below

    def names_within(self, x: Quantity) -> set[Variable]:
        """The names in x, and in the arguments of its roots and functions."""
        names = x.names()
        return names.union(*(self._names_in_atoms[name] for name in names & self.atoms.keys()))

    def letters(self, x: Quantity, bound: Variable) -> list[Variable]:
        """The variables that a sum or an integral of x over `bound` depends on."""
        return sorted(self.names_within(x) - self.atoms.keys() - {bound})

    def varying(self, x: Quantity, variable: Variable, *, deep: bool = False) -> list[Variable]:
        """The roots and functions in x that depend on the variable; if `deep`, inner ones too."""
        if not self.atoms:
            return []
        names = (self.names_within(x) if deep else x.names()) & self.atoms.keys()
        return sorted(name for name in names if variable in self._names_in_atoms[name])

    def _name_of(self, atom: Atom) -> Variable:
        alike = self._names_by_function.setdefault((atom.function, len(atom.args)), [])
        for name in tuple(alike):  # Comparing exponentials may make more.
            pairs = [*zip(atom.args, self.atoms[name].args, strict=True)]
            if not (any(starmap(self._plainly_differ, pairs)) or any(starmap(self._differ, pairs))):
                return name
        name = Variable("", Kind.OPAQUE, Scope.PROOF, len(self.atoms))
        self.atoms[name] = atom
        alike.append(name)
        self._names_in_atoms[name] = set().union(*map(self.names_within, atom.args))
        return name

    def _differ(self, a: Quantity, b: Quantity) -> bool:
        return a is not b and bool(self.reduced(a - b))

    def _plainly_differ(self, a: Quantity, b: Quantity) -> bool:
        """Whether one has a term that nothing in the other can cancel."""
        self.space.field.charge(1)
        if a.denominators or b.denominators or a.terms.keys() == b.terms.keys():
            return False
        names = (name for x in (a, b) for monomial in x.terms for name, _ in monomial.powers)
        is_reducible = self.roots or self.exponents
        return not (is_reducible and any(x in self.roots or x in self.exponents for x in names))
