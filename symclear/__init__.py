"""Exact derivation, verification and solution of a clearing queue in an alternating environment.

The names in `__all__` are the whole public interface. The modules beneath are private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from symclear.clearing.solver.boundary_list import Boundaries, boundaries
from symclear.clearing.solver.solution import Solution, solve
from symclear.clearing.solver.station import Station
from symclear.clearing.solver.table import stationary
from symclear.errors import InputError, LimitError, RoundedFloatWarning, StayWarning, SymclearError
from symclear.numbers.value import Value
from symclear.old_names import keep_old_names
from symclear.queues.games.strategies import ReverseThreshold, Threshold
from symclear.render.plots import plot

keep_old_names()

__version__ = "0.1.0"

__all__ = [
    "Boundaries",
    "CheckReport",
    "Derivation",
    "Equilibria",
    "InputError",
    "LimitError",
    "Model",
    "Report",
    "ReverseThreshold",
    "RoundedFloatWarning",
    "Solution",
    "Station",
    "StayWarning",
    "SymclearError",
    "Threshold",
    "Value",
    "boundaries",
    "check",
    "derive",
    "equilibria",
    "latex",
    "latex_names",
    "plot",
    "solve",
    "stationary",
    "value",
    "verify",
]

# These need SymPy or FLINT, which take far longer to import than `solve` takes to run.
_LOADED_ON_FIRST_USE = {
    "CheckReport": "checking.results",
    "Derivation": "queues.symbolic.derivation",
    "Equilibria": "queues.games.results",
    "Model": "queues.model.model",
    "Report": "clearing.claims.results",
    "check": "checking.check",
    "derive": "formulas",
    "equilibria": "queues.games.equilibria",
    "latex": "render.latex",
    "latex_names": "render.latex",
    "value": "checking.value",
    "verify": "clearing.claims.audit",
}

if TYPE_CHECKING:
    from symclear.checking.check import check
    from symclear.checking.results import CheckReport
    from symclear.checking.value import value
    from symclear.clearing.claims.audit import verify
    from symclear.clearing.claims.results import Report
    from symclear.formulas import derive
    from symclear.queues.games.equilibria import equilibria
    from symclear.queues.games.results import Equilibria
    from symclear.queues.model.model import Model
    from symclear.queues.symbolic.derivation import Derivation
    from symclear.render.latex import latex, latex_names
else:

    def __getattr__(name: str) -> object:
        if name not in _LOADED_ON_FIRST_USE:
            raise AttributeError(f"module 'symclear' has no attribute {name!r}")
        return getattr(import_module(f"symclear.{_LOADED_ON_FIRST_USE[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
