"""The number that a quantity is, when no variable is left in it."""

from __future__ import annotations

from fractions import Fraction

from symclear.errors import LimitError
from symclear.numbers.closed_form import ClosedForm, Number
from symclear.numbers.surd import sign
from symclear.prover.arithmetic.opaque import EXP, LOG, Opaque
from symclear.prover.arithmetic.quantities import Quantity
from symclear.terms.variables import Variable


class _NotClosed(Exception):
    pass


def closed_value(x: Quantity, opaque: Opaque) -> Number | None:
    try:
        return _value(x, opaque, {})
    except _NotClosed:
        return None


def sign_of_number(x: Number) -> int | None:
    """None where no enclosure leaves out 0."""
    try:
        return x.sign() if isinstance(x, ClosedForm) else sign(x)
    except LimitError:
        return None


def _value(x: Quantity, opaque: Opaque, atoms: dict[Variable, ClosedForm]) -> Number:
    if (number := x.as_number()) is not None:
        return number
    terms = []
    for monomial, c in x.terms.items():
        if c.factors or monomial.bases:
            raise _NotClosed
        powers = (_power(_atom(name, opaque, atoms), k) for name, k in monomial.powers)
        terms.append(ClosedForm("*", (c.constant, *powers)))
    below = (_power(_value(denominator, opaque, atoms), -1) for denominator in x.denominators)
    return ClosedForm("*", (ClosedForm("+", tuple(terms)), *below))


def _power(x: Number, k: int) -> Number:
    return x if k == 1 else ClosedForm("^", (x, Fraction(k)))


def _atom(name: Variable, opaque: Opaque, atoms: dict[Variable, ClosedForm]) -> ClosedForm:
    if name not in atoms:
        function = opaque.function_of(name)
        if function not in (EXP, LOG) and name not in opaque.roots:
            raise _NotClosed
        argument = _value(opaque.atoms[name].args[0], opaque, atoms)
        if function is EXP:
            atoms[name] = ClosedForm("exp", (argument,))
        else:
            atoms[name] = ClosedForm("log" if function is LOG else "sqrt", (argument,))
    return atoms[name]
