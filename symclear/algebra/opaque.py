"""What the field cannot hold: square roots other than its own, and functions with no definition.

Each becomes a new indeterminate, of which nothing is known but that equal arguments give equal
values and that a root squares to its radicand.
"""

from __future__ import annotations

from typing import NamedTuple

from symclear.algebra.factoring import split_square
from symclear.algebra.quantities import Quantity, Space
from symclear.algebra.terms import Term
from symclear.algebra.variables import Kind, Scope, Variable
from symclear.algebra.verdicts import TooLarge, Undecided, Undefined
from symclear.numbers.surd import sqrt

MAX_SQUARE_ROOTS = 5  # Each may double the length of a number.

_SQRT = Term("sqrt")


class Atom(NamedTuple):
    """`function` is a term without its arguments."""

    function: Term
    args: list[Quantity]


class Opaque:
    def __init__(self, space: Space, is_point: bool) -> None:
        self.space, self.is_point = space, is_point
        self.atoms: dict[Variable, Atom] = {}
        self.roots: dict[Variable, Quantity] = {}
        self._surds: list[Quantity] = []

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
            if all(x - known for known in self._surds):
                self._surds.append(x)
            if len(self._surds) > MAX_SQUARE_ROOTS:
                raise TooLarge(f"it has more than {MAX_SQUARE_ROOTS} different square roots")
            return one, space.constant(sqrt(number))
        if (element := x.as_element()) is None:
            return one, self.root(x)
        outside, inside = split_square(element)
        if field.radicand is not None and inside == field.radicand:
            return space.scalar(outside), space.scalar(field.element(field.root))
        radical = one if inside == 1 else self.root(space.scalar(field.element(inside)))
        return space.scalar(outside), radical

    def reduced(self, x: Quantity) -> Quantity:
        """With the square of each root replaced by its radicand, outer roots first."""
        for name, radicand in reversed(self.roots.items()):
            exponents = [dict(monomial.powers).get(name, 0) for monomial in x.terms]
            if not set(exponents) <= {0, 1}:
                root, total = self.space.indeterminate(name), self.space.constant(0)
                for (monomial, c), k in zip(x.terms.items(), exponents, strict=True):
                    rest = Quantity(self.space, {monomial.without(name): c}, x.denominators)
                    total += rest * radicand ** (k // 2) * root ** (k % 2)
                x = total
        return x

    def names_within(self, x: Quantity) -> set[Variable]:
        """The names in x, and in the arguments of its roots and functions."""
        names = x.names()
        hidden = (arg for name in names & self.atoms.keys() for arg in self.atoms[name].args)
        return names.union(*map(self.names_within, hidden))

    def refuse_dependence(self, x: Quantity, counter: Variable) -> None:
        for name in x.names() & self.atoms.keys():
            if counter in self.names_within(self.space.indeterminate(name)):
                raise Undecided("the index stands inside a square root or an unknown function")

    def _name_of(self, atom: Atom) -> Variable:
        for name, (function, args) in self.atoms.items():
            is_alike = function is atom.function and len(args) == len(atom.args)
            pairs = zip(atom.args, args, strict=False)
            if is_alike and not any(self.reduced(a - b) for a, b in pairs):
                return name
        name = Variable("", Kind.OPAQUE, Scope.PROOF, len(self.atoms))
        self.atoms[name] = atom
        return name
