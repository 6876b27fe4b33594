"""The whole numbers in a term that may run from term to term, and when two terms are one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import factorial
from typing import NamedTuple

from symclear.notation.names import name_of
from symclear.notation.printing.typeset import tex
from symclear.notation.reading.groups import Unreadable, group
from symclear.notation.reading.spelling import latex_of
from symclear.terms.term import Term, joined, number, unbracketed

_THRESHOLD = Term("n_0")  # a letter like any other, as in 1 + ρ + … + ρ^{n₀}
_LARGEST_WORKED_OUT = 50  # exponent or factorial


@dataclass(frozen=True)
class Linear:
    """A whole number plus whole multiples of letters."""

    constant: int
    letters: tuple[tuple[str, int], ...] = ()

    def __add__(self, other: Linear | int) -> Linear:
        other = Linear(other) if isinstance(other, int) else other
        letters = Counter(dict(self.letters))
        letters.update(dict(other.letters))
        kept = sorted((name, c) for name, c in letters.items() if c)
        return Linear(self.constant + other.constant, tuple(kept))

    def __mul__(self, factor: int) -> Linear:
        letters = tuple((name, c * factor) for name, c in self.letters if factor)
        return Linear(self.constant * factor, letters)

    def __neg__(self) -> Linear:
        return self * -1

    def __sub__(self, other: Linear | int) -> Linear:
        return self + -other

    def divided_by(self, step: int) -> Linear | None:
        letters = tuple((name, c // step) for name, c in self.letters)
        quotient = Linear(self.constant // step, letters)
        return quotient if quotient * step == self else None

    def term(self) -> Term:
        constant = [("", self.constant)] if self.constant or not self.letters else []
        parts = []
        for name, c in sorted([*self.letters, *constant], key=lambda summand: summand[1] < 0):
            size = number(abs(c))
            part = size if not name else Term(name) if abs(c) == 1 else size * Term(name)
            parts.append(-part if c < 0 else part)
        return joined("+", parts)


class Form(NamedTuple):
    """A number times powers. It is the same for 1·x¹ and x, and for x⁰/0! and 1."""

    coefficient: Fraction
    powers: frozenset[tuple[object, Linear]] = frozenset()


def linear(term: Term) -> Linear | None:
    """None for anything else, and for a name with a subscript, which may itself run."""
    match term:
        case Term("number"):
            return Linear(int(term.value))
        case Term("*", (Term("number") as factor, other)) if x := linear(other):
            return x * int(factor.value) if x.letters else None
        case Term("neg", (other,)) if x := linear(other):
            return -x
        case Term("+", args):
            parts = [x for arg in args if (x := linear(arg))]
            return sum(parts, Linear(0)) if len(parts) == len(args) else None
    name = name_of(term.head)
    is_letter = term.is_symbol and not (name.indices or name.is_verbatim or name.prefix)
    return Linear(0, ((term.head, 1),)) if is_letter or term is _THRESHOLD else None


def slots_in(term: Term) -> list[Linear]:
    found: list[Linear] = []

    def noted(slot: Linear) -> Linear:
        found.append(slot)
        return slot

    _mapped(term, noted)
    return found


def with_slots(term: Term, values: Iterable[Linear]) -> Term:
    remaining = iter(values)
    return _mapped(term, lambda _: next(remaining))


def _mapped(term: Term, change: Callable[[Linear], Linear]) -> Term:
    if term.head != "neg" and (slot := linear(term)):
        return change(slot).term()
    match term:
        case Term("decimal"):
            return term
        case Term("^", (base, exponent)):
            # In x^{2ⁿ} the exponent may go through every number, or only the powers of 2.
            slot = linear(exponent)
            is_sign = linear(base) == Linear(-1)
            base = base if is_sign else _mapped(base, change)
            return base ** (change(slot).term() if slot else exponent)
    name = name_of(term.head)
    slots = [x for index in name.indices if (x := linear(index))] if term.is_named else []
    if not slots or len(slots) < len(name.indices):
        return term.mapped(lambda arg: _mapped(arg, change))
    spelling = name.at(_as_subscript(change(slot)) for slot in slots).rstrip()
    if not name_of(spelling).indices:
        raise Unreadable("its subscripts follow no rule that can be written")
    return Term(spelling, tuple(_mapped(arg, change) for arg in term.args))


@lru_cache(maxsize=1_000)
def _as_subscript(slot: Linear) -> str:
    return latex_of(group(tex(slot.term())))


@lru_cache(maxsize=20_000)
def form_of(term: Term) -> Form:
    term = unbracketed(term)
    slot = linear(term)
    if slot and not slot.letters:
        return Form(Fraction(slot.constant))
    match term:
        case Term("neg", (inside,)):
            return _product(Form(Fraction(-1)), form_of(inside))
        case Term("*", factors):
            return _product(*map(form_of, factors))
        case Term("/", (top, bottom)):
            return _product(form_of(top), _power(form_of(bottom), Linear(-1)))
        case Term("^", (base, exponent)) if times := linear(exponent):
            return _power(form_of(base), times)
        case Term("factorial", (inside,)) if (n := linear(inside)) and not n.letters:
            if 0 <= n.constant <= _LARGEST_WORKED_OUT:
                return Form(Fraction(factorial(n.constant)))
    if slot and term.head == "+" and not slot.constant and len(slot.letters) == 1:
        return form_of(slot.term())
    name = name_of(term.head)
    indices = tuple(linear(index) or index for index in name.indices)
    args = [form_of(arg) for arg in term.args]
    inner = frozenset(Counter(args).items()) if term.head == "+" else tuple(args)
    whole = slot or (name.family, indices, term.value, inner)
    return Form(Fraction(1), frozenset({(whole, Linear(1))}))


def _product(*factors: Form) -> Form:
    coefficient, powers = Fraction(1), dict[object, Linear]()
    for factor in factors:
        coefficient *= factor.coefficient
        for base, exponent in factor.powers:
            powers[base] = powers.get(base, Linear(0)) + exponent
    return Form(coefficient, frozenset(x for x in powers.items() if x[1] != Linear(0)))


def _power(base: Form, exponent: Linear) -> Form:
    n, bits = exponent.constant, base.coefficient.numerator.bit_length()
    is_small = abs(n) <= _LARGEST_WORKED_OUT and bits < 1_000
    has_value = bool(base.coefficient) or n >= 0
    if not exponent.letters and is_small and has_value:
        return _product(Form(base.coefficient**n, frozenset((x, k * n) for x, k in base.powers)))
    return Form(Fraction(1), frozenset({(base, exponent)}))
