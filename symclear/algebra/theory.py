"""What the prover is told about a subject: its variables, their ranges, and its definitions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from symclear.algebra.terms import Term, subscript, with_subscript


@dataclass(frozen=True, eq=False)
class Theory:
    parameters: tuple[str, ...]
    """Positive variables that generate the field."""
    positives: tuple[str, ...]
    """Other positive variables. Formulas are linear in them, so they are kept out of the field."""
    intervals: Mapping[str, tuple[int, int]]
    """Variables that range over a closed interval."""
    choices: Mapping[str, tuple[int, ...]]
    """Variables with a few values. They may also stand in subscripts."""
    counters: frozenset[str]
    """Variables that range over 0, 1, 2, …."""
    radicand: Term
    """The positive quantity whose square root extends the field."""
    define: Callable[[Term], Term | None]
    """The meaning of a named symbol or function, if it has one."""
    samples: tuple[tuple[int | Fraction, ...], ...]
    """Values of the parameters to try first when looking for a witness."""

    def is_variable(self, name: str) -> bool:
        groups = self.parameters, self.positives, self.intervals, self.choices, self.counters
        return any(name in group for group in groups)

    def knows(self, term: Term) -> bool:
        """Whether a named term is a variable or has a meaning, for each value of its subscript."""
        values = self.choices.get(subscript(term.head))
        names = [with_subscript(term.head, str(v)) for v in values] if values else [term.head]
        return all(
            (not term.args and self.is_variable(name)) or self.define(Term(name, term.args))
            for name in names
        )

    def variables_in(self, term: Term) -> set[str]:
        """The free symbols that have no definition, with the choices that stand in subscripts."""
        found = {
            name for name in term.symbols() if not self.knows(Term(name)) or self.is_variable(name)
        }
        for name in self.choices:
            if _in_a_subscript(name, term):
                found.add(name)
        return {name for name in found if subscript(name) not in self.choices} | {
            with_subscript(name, str(value))
            for name in found
            for value in self.choices.get(subscript(name), ())
        }


def _in_a_subscript(name: str, term: Term) -> bool:
    if term.head == "sum" and term.args[0].head == name:
        return any(_in_a_subscript(name, bound) for bound in term.args[1:3])
    return subscript(term.head) == name or any(_in_a_subscript(name, arg) for arg in term.args)
