"""The clearing queue's derivation, in the order of the paper."""

from __future__ import annotations

from sympy import Add, Function, Symbol

from symclear.derivation.clearing.balance import derive_balance
from symclear.derivation.clearing.benefits import derive_benefits
from symclear.derivation.clearing.environment import derive_environment, total_rate
from symclear.derivation.clearing.generating import derive_generating_functions
from symclear.derivation.clearing.strategies import Modes, derive_strategies
from symclear.derivation.levels import Levels
from symclear.derivation.steps import Record, n, p_E
from symclear.model.model import Model
from symclear.model.moves import Step


def clearing_record(model: Model) -> Record:
    record, levels = Record(), Levels(model)
    derive_environment(record, model.moves)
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
