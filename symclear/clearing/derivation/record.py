"""The clearing queue's derivation, in the order of the paper."""

from __future__ import annotations

from functools import cache

from sympy import Add, Function, Symbol

from symclear.clearing.derivation.benefits import derive_benefits
from symclear.clearing.derivation.environment import derive_environment, total_rate
from symclear.clearing.derivation.generating import derive_generating_functions
from symclear.clearing.derivation.strategies import Modes, derive_balance, derive_strategies
from symclear.clearing.rates import STATES
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Step
from symclear.queues.symbolic.balance import balance_equations
from symclear.queues.symbolic.derivation import Derivation
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.steps import Record, n, p_E
from symclear.terms.term import Term

_LOADS = {f"rho_{e}": Term(f"lambda_{e}") / Term(f"mu_{e}") for e in STATES}


def is_clearing(model: Model) -> bool:
    """Whether the paper's notation applies. An abbreviation of the author's could clash with it."""
    return model == Model.load("clearing") and model.abbreviations.items() <= _LOADS.items()


@cache
def clearing_derivation() -> Derivation:
    return Derivation(clearing_record(Model.load("clearing")))


def clearing_record(model: Model) -> Record:
    record, levels = Record(), Levels(model)
    derive_environment(record, model.moves)
    record.pose("balance", balance_equations(levels), "the balance equations when all join")
    derive_balance(record, levels)
    derive_generating_functions(record)
    modes = Modes(record, levels)
    derive_strategies(record, modes)
    derive_benefits(record, model.moves, modes)
    # By Little's law, since each arrival stays until the next visit.
    flows = (
        total_rate(model.moves, e, Step.UP) * p_E(e) * record.left(f"ES{e}") for e in model.phases
    )
    record.add("EN", Symbol("E[N]"), Add(*flows), "the mean level when all join")
    for e in model.phases:
        what = f"the mean stay of a customer who finds (n,{e})"
        record.add(f"T{e}", Function("T")(n, e), record.left(f"ES{e}"), what)
    return record
