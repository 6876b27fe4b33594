"""What `derive` returns."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from sympy import And, Eq, Expr, Implies, Lt, Piecewise, Tuple

from symclear.display import ShownAsMathematics
from symclear.errors import StayWarning, UnknownNameError
from symclear.queues.symbolic.steps import Equation, Inequality, Record, Step, lack_of, n
from symclear.terms.term import Term


@dataclass(frozen=True, repr=False, eq=False)
class Derivation(Mapping[str, Expr], ShownAsMathematics):
    """Maps each name to a SymPy expression in the model's parameters, n and z.

    A function with several ranges maps to a `Piecewise`. A system maps to a `Tuple` of relations,
    each under `Implies` if it has a condition.
    """

    _record: Record
    _lacking: tuple[tuple[str, str], ...] = ()
    _scope: tuple[Term, ...] = ()  # the thresholds for which stability is known, if not for all
    _doubt: str = ""  # what the condition for stability leaves open
    _crosschecked: tuple[tuple[str, bool], ...] = ()
    _notices: tuple[str, ...] = ()
    _stay_conflict: str = ""

    @property
    def steps(self) -> tuple[Step, ...]:
        """The derivation in order, each step in terms of the ones before."""
        return tuple(self._record.steps.values())

    @property
    def lacking(self) -> dict[str, str]:
        """Which of "p", "G", "EN" and "T" have no formula, and why."""
        return dict(self._lacking)

    @property
    def crosschecked(self) -> dict[str, bool]:
        """For the stability and each result, whether the second evaluator confirmed it."""
        return dict(self._crosschecked)

    @property
    def notices(self) -> tuple[str, ...]:
        """Where the model's rows may not say what their author meant."""
        return *self._notices, *filter(None, [self._stay_conflict])

    def __getitem__(self, name: str) -> Expr:
        if name not in self._record.steps:
            if reason := self.lacking.get(quantity := quantity_of(str(name))):
                raise UnknownNameError(lack_of(quantity, reason))
            raise UnknownNameError.among(name, self, "derived quantity")
        if self._stay_conflict and quantity_of(name) == "T":
            warnings.warn(self._stay_conflict, StayWarning, stacklevel=2)
        step = self._record.steps[name]
        equations = self._record.equations_written_out(step)
        if step.is_system:
            return Tuple(*(Implies(x.condition, _relation(x)) for x in equations))
        return _by_ranges(equations) if step.is_by_ranges else equations[0].right

    def __iter__(self) -> Iterator[str]:
        return iter(self._record.steps)

    def __len__(self) -> int:
        return len(self._record.steps)

    def __repr__(self) -> str:
        return f"Derivation({', '.join(self)})"


def quantity_of(name: str) -> str:
    """A step's name without its phase."""
    return name.rstrip("-0123456789")


def _relation(equation: Equation) -> Expr:
    relation = Lt if isinstance(equation, Inequality) else Eq
    return relation(equation.left, equation.right, evaluate=False)


def _by_ranges(equations: tuple[Equation, ...]) -> Expr:
    """Only ranges choose a branch. Where a proviso fails the formula is 0/0, as it should be."""

    def branch(equation: Equation) -> Expr:
        level = equation.left.args[0]
        ranges = (x for x in And.make_args(equation.condition) if x.has(n))
        return And(*ranges) if level == n else Eq(n, level)

    branches = [(equation.right, branch(equation)) for equation in equations]
    if [where for _, where in branches] == [n >= 0]:
        return equations[0].right
    general = And(*(x for x in And.make_args(equations[0].condition) if _is_a_least_threshold(x)))
    is_law = equations[0].left.name == "p"
    formula = Piecewise(*branches, *([(0, True)] if is_law else []))
    return Piecewise((formula, general))


def _is_a_least_threshold(condition: Expr) -> bool:
    return getattr(condition, "rel_op", "") == ">=" and not condition.has(n)
