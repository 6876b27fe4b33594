"""An expectation, a variance or a covariance in terms of the expectations of plain products."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

from symclear.checking.laws.events import is_plainly_an_event
from symclear.checking.laws.operands import Operator, operator_of, split
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.statements import read_expression
from symclear.notation.names import letters_of, name_of
from symclear.notation.printing.typeset import tex
from symclear.notation.reading.context import Usage, readings
from symclear.notation.reading.groups import Group, Unreadable
from symclear.notation.reading.lists import read_row
from symclear.notation.reading.spelling import latex_of
from symclear.terms.term import INFINITY, ONE, Term, integer_value, joined, unbracketed

_MOST_SUMMANDS = 64
_HIGHEST_POWER = 6


class _Summand(NamedTuple):
    constants: tuple[Term, ...]
    random: tuple[Term, ...]


@dataclass(frozen=True)
class Moments:
    """`constants` are the symbols that are not random."""

    operator: Operator
    names: Names
    constants: frozenset[str]

    def expanded(self) -> Term:
        """Raises `Unreadable` if what it holds is not one formula in every reading."""
        match self.operator.letter, list(map(self._read, split(self.operator.inside, {","}))):
            case "E", [x]:
                return self._mean(x)
            case "Var", [x]:
                return self._mean(x * x) - self._mean(x) ** 2
            case "Cov", [x, y]:
                return self._mean(x * y) - self._mean(x) * self._mean(y)
        raise Unreadable("it has too many arguments, or too few")

    def factors(self) -> list[Term]:
        """Those of what it holds, if that is a plain product."""
        match self._summands(self._read(self.operator.inside)):
            case [_Summand((), random)]:
                return list(random)
        return []

    def _read(self, pieces: Group) -> Term:
        text = latex_of(pieces)
        found = readings(lambda context: read_row(text, context), self.names, Usage())
        match [reading.result for reading in found]:
            case [[formula]] if len(formula.sides) == 1 and not formula.relations:
                return formula.sides[0].read()
        raise Unreadable("it is not a single expression")

    def _mean(self, term: Term) -> Term:
        products = ([*x.constants, self._mean_of_product(x.random)] for x in self._summands(term))
        return joined("+", [joined("*", factors) for factors in products])

    def _mean_of_product(self, factors: tuple[Term, ...]) -> Term:
        match factors:
            case []:
                return ONE
            case [Term("sum", (index, low, high, body))] if self._is_finite_range(low, high):
                inner = replace(self, constants=self.constants | {index.head})
                return Term("sum", (index, low, high, inner._mean(body)))
            case [name] if name.is_symbol and (found := operator_of(name.head)):
                is_plain = not (found.below or found.given)
                if found.letter == "1" and is_plain and is_plainly_an_event(found.inside):
                    return self._named("P", latex_of(found.inside))
        counts = Counter(sorted(factors, key=tex))
        powers = [tex(x if k == 1 else x**k) for x, k in counts.items()]
        if len(powers) > 1 and not all(x.is_symbol for x in counts):
            return self._named("E", r"\cdot ".join(f"({x})" for x in powers))
        return self._named("E", " ".join(powers))

    def _named(self, letter: str, inside: str) -> Term:
        return read_expression(self.operator.around(letter, inside), self.names)

    def _is_finite_range(self, low: Term, high: Term) -> bool:
        """A series may not be summed inside an expectation without a reason."""
        is_finite = all(part is not INFINITY for end in (low, high) for part in end.walk())
        return is_finite and is_constant(low - high, self.constants)

    def _summands(self, term: Term) -> list[_Summand]:
        term = unbracketed(term)
        if is_constant(term, self.constants):
            return [_Summand((term,), ())]
        match term:
            case Term("+", args):
                return [summand for arg in args for summand in self._summands(arg)]
            case Term("neg", (size,)):
                return _product([_Summand((-ONE,), ())], self._summands(size))
            case Term("*", args):
                return reduce(_product, map(self._summands, args))
            case Term("/", (top, bottom)) if is_constant(bottom, self.constants):
                return _product([_Summand((ONE / bottom,), ())], self._summands(top))
            case Term("^", (base, Term("number") as exponent)):
                least = 1 if unbracketed(base).head == "+" else 2  # W(t)¹ may be a component.
                if least <= (k := integer_value(exponent) or 0) <= _HIGHEST_POWER:
                    return reduce(_product, [self._summands(base)] * k)
        return [_Summand((), (term,))]


def is_constant(term: Term, constants: frozenset[str]) -> bool:
    if not term.is_named:
        is_unstated = term.head in ("dots", "unread", "±")
        return not is_unstated and all(is_constant(arg, constants) for arg in term.args)
    if term.args:
        return False
    name = name_of(term.head)
    if name.prefix:  # E[X]
        return True
    if found := operator_of(term.head):
        is_a_number = found.letter != "P" or is_plainly_an_event(found.inside)
        return is_a_number and found.letter != "1" and not (found.below or found.given)
    return term.head in constants and all(is_constant(x, constants) for x in name.indices)


def may_be_constant(symbol: Term) -> bool:
    """By custom. Capitals are random, and so are τ, ξ and the like, and often s, u, w, x and y."""
    customary = set("abcijklmnpqrtz") | set("alpha beta gamma theta lambda mu rho sigma".split())
    return symbol.is_symbol and bool(letters := letters_of(symbol)) and letters <= customary


def _product(first: list[_Summand], second: list[_Summand]) -> list[_Summand]:
    if len(first) * len(second) > _MOST_SUMMANDS:
        raise Unreadable(f"it has more than {_MOST_SUMMANDS} terms when it is multiplied out")
    return [_Summand(a.constants + b.constants, a.random + b.random) for a in first for b in second]
