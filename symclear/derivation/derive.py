"""`derive`, and what it returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from sympy import Eq, Implies, Tuple

from symclear.derivation.clearing.balance import derive_balance
from symclear.derivation.clearing.benefits import derive_benefits
from symclear.derivation.clearing.environment import derive_environment
from symclear.derivation.clearing.generating import derive_generating_functions
from symclear.derivation.steps import RATES, Expr, Record, Step
from symclear.derivation.clearing.strategies import Modes, derive_strategies
from symclear.display import ShownAsMathematics
from symclear.errors import UnknownNameError
from symclear.model.transitions import Transition, transitions


@dataclass(frozen=True, repr=False, eq=False)
class Derivation(Mapping[str, Expr], ShownAsMathematics):
    """Maps each name to a SymPy expression in the six rates and R, C, n, n0, theta and z.

    A system maps to a `Tuple` of equations, each under `Implies` if it has a condition.
    """

    _record: Record

    @property
    def steps(self) -> tuple[Step, ...]:
        """The derivation in order, each step in terms of the ones before."""
        return tuple(self._record.steps.values())

    def __getitem__(self, name: str) -> Expr:
        if name not in self._record.steps:
            raise UnknownNameError.among(name, self, "derived quantity")
        step = self._record.steps[name]
        equations = self._record.equations_written_out(step)
        if not step.is_system:
            return equations[0].right
        return Tuple(
            *(Implies(where, Eq(left, right, evaluate=False)) for left, right, where in equations)
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._record.steps)

    def __len__(self) -> int:
        return len(self._record.steps)

    def __repr__(self) -> str:
        return f"Derivation({', '.join(self)})"


@cache
def derive() -> Derivation:
    """Every formula of the model, derived from the transition rates (2.1)-(2.4).

    >>> derive()["p_E1"]
    q21/(q12 + q21)
    """
    return derive_from(transitions(RATES))


def derive_from(moves: Sequence[Transition]) -> Derivation:
    record = Record()
    derive_environment(record, moves)
    derive_balance(record, moves)
    derive_generating_functions(record)
    modes = Modes(record, moves)
    derive_strategies(record, modes)
    derive_benefits(record, moves, modes)
    return Derivation(record)
