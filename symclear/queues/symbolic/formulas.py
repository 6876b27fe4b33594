"""The formulas of a model, between the search that finds them and their proof."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sympy import And

from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level
from symclear.queues.model.service import service
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.samples import Sample
from symclear.queues.symbolic.steps import QUANTITIES, Equation, Expr, Record, n, of_state
from symclear.queues.symbolic.to_terms import level_expr, to_expr


class Range(NamedTuple):
    """A function of n is `formula` from `first` to `last`. A `last` of None is ∞."""

    first: Level
    last: Level | None
    formula: Expr


@dataclass
class Formulas:
    """What the search found, by phase, in terms of the steps of `record`. None of it is proved yet.

    `lacking` says why a quantity, "p", "G", "EN" or "T", has no formula.
    """

    model: Model
    levels: Levels
    samples: list[Sample]  # small values, for witnesses
    points: list[Sample]  # a generic one and then those, to guide the search
    record: Record = field(default_factory=Record)
    stability: list[Equation] = field(default_factory=list)
    law: dict[int, list[Range]] = field(default_factory=dict)
    transforms: dict[int, Expr] = field(default_factory=dict)
    mean: Expr = None
    remaining: dict[int, list[Range]] = field(default_factory=dict)
    stays: dict[int, list[Range]] = field(default_factory=dict)
    outside: list[Expr] = field(default_factory=list)
    summed_surds: list[Expr] = field(default_factory=list)  # ratios on a long zone that ends
    lacking: dict[str, str] = field(default_factory=dict)
    doubt: str = ""  # what the condition for stability leaves open
    has_long_sums: bool = False  # over a zone whose length is large or symbolic
    has_stay: bool = True  # whether T is defined

    def __post_init__(self) -> None:
        for name, value in self.model.abbreviations.items():
            self.record.add(name.replace("_", ""), name, to_expr(value), "an abbreviation")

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
    if not model.stay_rows and isinstance(reason := service(model), str):
        found.has_stay, found.lacking["T"] = False, reason
    return found


def equations_of(
    model: Model, letter: str, e: int, ranges: list[Range], where: Expr
) -> list[Equation]:
    """p(n,e) or T(n,e), one equation for each range."""
    equations = []
    for first, last, formula in ranges:
        level = level_expr(first) if first == last else n
        ends = [] if first == last else [n >= level_expr(first)]
        ends += [n <= level_expr(last)] if last and first != last else []
        equations.append(Equation(of_state(model, letter, level, e), formula, And(*ends, where)))
    return equations
