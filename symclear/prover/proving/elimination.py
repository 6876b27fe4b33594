"""Whether a quantity is a combination of equations that are linear in the opaque terms."""

from __future__ import annotations

from collections.abc import Iterable

from symclear.prover.arithmetic.quantities import Quantity
from symclear.prover.signs.rules import SignRules
from symclear.terms.variables import Variable


def follows_from(signs: SignRules, x: Quantity, zeros: Iterable[Quantity]) -> bool:
    """Whether x = 0 wherever all the `zeros` are. It divides only by what is shown not to be 0."""
    x, pivots = x.numerator, list[tuple[Variable, Quantity, Quantity]]()
    for zero in zeros:
        row = zero.numerator
        for pivot in pivots:
            row = _without(row, *pivot)
        # An atom that x lacks goes first: taking it out of later rows brings them nearer to x.
        for atom in sorted(_atoms(signs, row), key=lambda atom: (atom in x.names(), atom)):
            coefficient = _coefficient(row, atom)
            is_scalar = coefficient is not None and not _atoms(signs, coefficient)
            if coefficient and is_scalar and 0 not in signs.of(coefficient):
                pivots.append((atom, coefficient, row))
                x = _without(x, atom, coefficient, row)
                break
        if not x:
            return True
    return False


def _atoms(signs: SignRules, x: Quantity) -> set[Variable]:
    return x.names() & signs.opaque.atoms.keys() - signs.opaque.roots.keys()


def _coefficient(x: Quantity, atom: Variable) -> Quantity | None:
    """None if x is not linear in the atom."""
    is_linear = all(dict(monomial.powers).get(atom, 1) == 1 for monomial in x.terms)
    return x.coefficient(atom) if is_linear else None


def _without(x: Quantity, atom: Variable, coefficient: Quantity, row: Quantity) -> Quantity:
    """A non-zero multiple of x, less a multiple of the row."""
    share = _coefficient(x, atom)
    return (x - share / coefficient * row).numerator if share else x
