"""What the field cannot hold: square roots other than its own, and functions with no definition.

Each becomes a new indeterminate, of which nothing is known but that equal arguments give equal
values and that a root squares to its radicand.
"""

from __future__ import annotations

from symclear.algebra.factoring import split_square
from symclear.algebra.field import ROOT
from symclear.algebra.quantities import Quantity, Space
from symclear.algebra.verdicts import TooLarge, Undecided, Undefined
from symclear.numbers.surd import sqrt

MAX_SQUARE_ROOTS = 5  # Each may double the length of a number.


class Opaque:
    def __init__(self, space: Space, is_point: bool) -> None:
        self.space, self.is_point = space, is_point
        self.atoms: dict[str, tuple[str, list[Quantity]]] = {}
        self.roots: dict[str, Quantity] = {}
        self.made_up = False  # whether a sample stood in for an unknown function
        self._surds: list[Quantity] = []

    def applied(self, function: str, args: list[Quantity]) -> Quantity:
        if self.is_point:  # Any function will do for a sample.
            constant, self.made_up = self.space.constant, True
            weighted = (constant(k) * arg for k, arg in enumerate(args, 1))
            return sum(weighted, constant(sum(map(ord, function)) % 7)) ** 2 + constant(1)
        return self.space.indeterminate(self._atom(function, args))

    def root(self, x: Quantity) -> Quantity:
        name = self._atom("sqrt", [x])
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
        if inside == field.radicand:
            return space.scalar(outside), space.scalar(field.generator(ROOT))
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

    def names_within(self, x: Quantity) -> set[str]:
        """The names in x, and in the arguments of its roots and functions."""
        names = x.names()
        hidden = (arg for name in names & self.atoms.keys() for arg in self.atoms[name][1])
        return names.union(*map(self.names_within, hidden))

    def refuse_dependence(self, x: Quantity, counter: str) -> None:
        for name in x.names() & self.atoms.keys():
            if counter in self.names_within(self.space.indeterminate(name)):
                raise Undecided("the index stands inside a square root or an unknown function")

    def _atom(self, function: str, args: list[Quantity]) -> str:
        for name, (known_function, known_args) in self.atoms.items():
            if (known_function, len(known_args)) == (function, len(args)) and not any(
                self.reduced(a - b) for a, b in zip(args, known_args, strict=True)
            ):
                return name
        name = f"@{len(self.atoms)}"
        self.atoms[name] = function, args
        return name
