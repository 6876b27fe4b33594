"""Exact derivation, verification and solution of a clearing queue in an alternating environment.

The names in `__all__` are the whole public interface. The modules beneath are private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from symclear.equilibrium.boundary_list import Boundaries, boundaries
from symclear.equilibrium.solution import Solution, solve
from symclear.equilibrium.table import stationary
from symclear.errors import InputError, LimitError, RoundedFloatWarning, SymclearError
from symclear.model.station import Station
from symclear.model.strategies import ReverseThreshold, Threshold
from symclear.numbers.value import Value
from symclear.render.plots import plot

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
    "CheckReport": "manuscript.results",
    "Derivation": "derivation.derive",
    "Equilibria": "games.results",
    "Model": "model.model",
    "Report": "paper.results",
    "check": "manuscript.check",
    "derive": "derivation.derive",
    "equilibria": "games.equilibria",
    "latex": "render.latex",
    "latex_names": "render.latex",
    "value": "manuscript.value",
    "verify": "paper.audit",
}

if TYPE_CHECKING:
    from symclear.derivation.derive import Derivation, derive
    from symclear.games.equilibria import equilibria
    from symclear.games.results import Equilibria
    from symclear.manuscript.check import check
    from symclear.manuscript.results import CheckReport
    from symclear.manuscript.value import value
    from symclear.model.model import Model
    from symclear.paper.audit import verify
    from symclear.paper.results import Report
    from symclear.render.latex import latex, latex_names
else:

    def __getattr__(name: str) -> object:
        if name not in _LOADED_ON_FIRST_USE:
            raise AttributeError(f"module 'symclear' has no attribute {name!r}")
        return getattr(import_module(f"symclear.{_LOADED_ON_FIRST_USE[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
