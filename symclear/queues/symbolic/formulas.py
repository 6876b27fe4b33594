"""The formulas of a model, between the search that finds them and their proof."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple, Protocol

from sympy import And, Expr, Symbol
from sympy.logic.boolalg import Boolean

from symclear.notation.names import name_of
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level
from symclear.queues.model.service import service
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.samples import Sample
from symclear.queues.symbolic.steps import QUANTITIES, Equation, Inequality, Record, n, of_state
from symclear.queues.symbolic.to_terms import level_expr, to_expr
from symclear.terms.term import Term

NORMALISING = "ZYU"
"""The letters for a normalising constant, in order of preference."""


class Range(NamedTuple):
    """A function of n is `formula` from `first` to `last`. A `last` of None is ∞."""

    first: Level
    last: Level | None
    formula: Expr


class Proves(Protocol):
    def __call__(self, claim: Term, *given: Term) -> bool: ...


@dataclass
class Formulas:
    """What is found of a model, by phase, in terms of the steps of `record`.

    `lacking` says why a quantity, "p", "G", "EN" or "T", has no formula. `samples` are small values
    of the parameters, for witnesses, and `points` guide the search.
    """

    model: Model
    levels: Levels
    samples: list[Sample]
    points: list[Sample]
    record: Record = field(default_factory=Record)
    lacking: dict[str, str] = field(default_factory=dict)

    stability: list[Inequality] = field(default_factory=list)
    stability_scope: list[Boolean] = field(default_factory=list)
    doubt: str = ""  # what the condition for stability leaves open

    law: dict[int, list[Range]] = field(default_factory=dict)
    transforms: dict[int, Expr] = field(default_factory=dict)
    mean: Expr | None = None
    scope: list[Boolean] = field(default_factory=list)  # Outside it those have only values.
    assumed: list[Boolean] = field(default_factory=list)  # Outside that there is no chain.
    special: dict[int, Formulas] = field(default_factory=dict)  # by a threshold too small for `law`
    radicand: Expr | None = None  # the first square root's, written so that its sign shows
    outside: list[Expr] = field(default_factory=list)  # roots taken not to be inside the circle
    summed_surds: list[Expr] = field(default_factory=list)  # ratios on a long zone that ends
    has_long_sums: bool = False  # over a zone whose length is large or symbolic
    is_solved_at_numbers: bool = True  # If not, the formulas give the values too.

    remaining: dict[int, list[Range]] = field(default_factory=dict)
    stays: dict[int, list[Range]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, value in self.model.abbreviations.items():
            self.record.add(name.replace("_", ""), name, to_expr(value), "an abbreviation")
        reason = None if self.model.stay_rows else service(self.model)
        self.has_stay = not isinstance(reason, str)
        if isinstance(reason, str):
            self.lacking["T"] = reason
        names = *self.model.names, *self.model.abbreviations
        self._taken = {"e", "n", "p", "z", "G", "T", *(name_of(x).letter for x in names)}
        self._letters: dict[str, str] = {}

    def letter(self, *wishes: str) -> str:
        """One that the model does not use, and the same each time for the same wishes."""
        key = "".join(wishes)
        if key not in self._letters:
            self._letters[key] = next(x for x in (*wishes, *"uvwybdghfo") if x not in self._taken)
            self._taken.add(self._letters[key])
        return self._letters[key]

    def named(
        self, wishes: Iterable[str], expr: Expr, what: str, *, is_only: bool = True
    ) -> Symbol:
        """A symbol for a part of the formulas, with a number unless it `is_only`."""
        letter = self.letter(*wishes)
        k = "" if is_only else next(k for k in count(1) if f"{letter}{k}" not in self.record.steps)
        return self.record.add(f"{letter}{k}", f"{letter}_{k}" if k else letter, expr, what)

    def withdraw(self, quantities: Iterable[str], reason: str) -> None:
        for quantity in quantities:
            self.lacking.setdefault(quantity, reason)
        if "G" in self.lacking:
            self.transforms = {}
        if "EN" in self.lacking:
            self.mean = None


def no_formulas(model: Model) -> Formulas:
    """Each quantity then has only its values at numbers."""
    found = Formulas(model, Levels(model), [], [])
    found.withdraw(QUANTITIES, "none was looked for")
    return found


def equations_of(
    model: Model, letter: str, e: int, ranges: list[Range], where: Boolean
) -> list[Equation]:
    """p(n,e) or T(n,e), one equation for each range."""
    equations = []
    for first, last, formula in ranges:
        level = level_expr(first) if first == last else n
        ends = [] if first == last else [n >= level_expr(first)]
        ends += [n <= level_expr(last)] if last and first != last else []
        equations.append(Equation(of_state(model, letter, level, e), formula, And(*ends, where)))
    return equations
