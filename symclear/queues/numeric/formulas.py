"""The exact value of a model's row for T, at given numbers.

Unlike a rate, it may hold sums, square roots, min and max, and powers of any size.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from symclear.errors import InputError, LimitError
from symclear.numbers.arithmetic import checked, raised
from symclear.numbers.surd import Exact, Surd, sign
from symclear.queues.model.moves import StayRow
from symclear.queues.model.rational import Evaluator, F
from symclear.terms.term import RELATIONS, Term

MAX_SUMMANDS = 10_000


class OrderedEvaluator(Evaluator[F]):
    """In a field whose elements have a sign."""

    def sign(self, x: F) -> int:
        raise NotImplementedError

    def function(self, term: Term) -> F:
        if term.head in ("min", "max"):
            chosen, *others = map(self.value, term.args)
            for other in others:
                is_larger = self.sign(self.combined("+", other, -chosen)) > 0
                chosen = other if is_larger == (term.head == "max") else chosen
            return chosen
        if term.head in ("abs", "sgn"):
            x = self.value(term.args[0])
            unit = self.constant(Fraction(self.sign(x)))
            return unit if term.head == "sgn" else self.combined("*", unit, x)
        return super().function(term)

    def row(self, rows: Iterable[StayRow]) -> StayRow | None:
        """The first that applies, if any does."""
        return next((row for row in rows if all(map(self._holds, row.conditions))), None)

    def _holds(self, condition: Term) -> bool:
        left, right = condition.args
        return self.sign(self.value(left - right)) in RELATIONS[condition.head]


class ExactEvaluator(OrderedEvaluator[Exact]):
    """`repeats` is the number of terms in the sums around what it evaluates."""

    def __init__(self, values: Mapping[str, Exact], repeats: int = 1) -> None:
        super().__init__(Fraction, values.__getitem__)
        self._values, self._repeats = values, repeats

    def sign(self, x: Exact) -> int:
        return sign(x)

    def combined(self, operation: str, x: Exact, y: Exact) -> Exact:
        return (
            x * raised(y, Fraction(-1)) if operation == "/" else super().combined(operation, x, y)
        )

    def function(self, term: Term) -> Exact:
        match term:
            case Term("^", (base, exponent)):
                return raised(self.value(base), self.value(exponent))
            case Term("sqrt", (inside,)):
                return raised(self.value(inside), Fraction(1, 2))
            case Term("sum", (index, low, high, body)):
                return self._sum(index.head, range(self._whole(low), self._whole(high) + 1), body)
        return super().function(term)

    def _sum(self, index: str, indices: range, body: Term) -> Exact:
        if (count := max(1, indices.stop - indices.start) * self._repeats) > MAX_SUMMANDS:
            raise LimitError(f"has a sum of more than {MAX_SUMMANDS:,} terms")
        total: Exact = Fraction(0)
        for k in indices:
            inner = ExactEvaluator({**self._values, index: Fraction(k)}, count)
            total = checked(total + inner.value(body))
        return total

    def _whole(self, end: Term) -> int:
        if isinstance(x := self.value(end), Surd) or x.denominator > 1:
            raise InputError("the ends of a sum must be whole numbers")
        return x.numerator
