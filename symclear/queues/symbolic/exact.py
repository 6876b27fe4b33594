"""A model's quantities at numbers, for the prover to look for witnesses with."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

from symclear.errors import InputError
from symclear.numbers.surd import Exact
from symclear.queues.model.model import Model
from symclear.queues.numeric.chain import Chain
from symclear.queues.numeric.law import Law
from symclear.queues.numeric.stay import Stay
from symclear.terms.term import Term, call
from symclear.terms.theory import ExactFunction
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Divergent, NoExactValue, Undefined

_LAWS_KEPT = 200

T = TypeVar("T")

# The serial keeps them apart from an author's functions of the same names.
P, G, MEAN, STAY = (Variable(name, Kind.OPAQUE, serial=1) for name in ("p", "G", "E[N]", "T"))


class ExactQuantities:
    """Each function takes its own arguments, and then the parameters and the thresholds."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._law = lru_cache(_LAWS_KEPT)(lambda *values: Law(self._chain(values)))
        self._stay = lru_cache(_LAWS_KEPT)(lambda *values: Stay(self._chain(values)))

    def applied(self, function: Variable, *args: Term | int) -> Term:
        return Term(
            "apply", call("and", *args, *map(Term, self.model.names)).args, variable=function
        )

    def functions(self) -> dict[Variable, ExactFunction]:
        def series(args: list[Exact], m: int, ratio: Exact) -> Exact | None:
            e, *values = args
            return _answer(lambda: self._law(*values).series(_whole(e), 0, m, ratio))

        def p(n: Exact, e: Exact, *values: Exact) -> Exact:
            return self._law(*values).p(_whole(n), _whole(e))

        def transform(z: Exact, e: Exact, *values: Exact) -> Exact:
            law = self._law(*values)
            if not -1 <= z <= 1 and law.series(_whole(e), 0, 0, z) is None:
                raise Divergent("the series of the generating function diverges")
            return law.G(_whole(e), z)

        def stay(n: Exact, e: Exact, *values: Exact) -> Exact:
            if n < 0:
                raise Undefined("no customer finds a negative number of others")
            return self._stay(*values).T(_whole(n), _whole(e))

        return {
            P: ExactFunction(lambda args: _answer(lambda: p(*args)), series),
            G: ExactFunction(lambda args: _answer(lambda: transform(*args))),
            MEAN: ExactFunction(lambda args: _answer(lambda: self._law(*args).mean())),
            STAY: ExactFunction(lambda args: _answer(lambda: stay(*args))),
        }

    def _chain(self, values: tuple[Exact, ...]) -> Chain:
        return Chain(self.model, dict(zip(self.model.names, values, strict=True)))


def _answer(compute: Callable[[], T]) -> T:
    try:
        return compute()
    except ZeroDivisionError:
        raise Undefined("it is at a pole of the generating function") from None
    except InputError as error:
        raise NoExactValue(error.reason) from error


def _whole(x: Exact) -> int:
    if not isinstance(x, Fraction) or x.denominator > 1:
        raise NoExactValue("a number of customers is not a whole number")
    return x.numerator
