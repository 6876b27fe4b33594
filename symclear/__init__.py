"""Exact derivation, verification and solution of a clearing queue in an alternating environment.

The names in `__all__` are the whole public interface; the modules beneath are private.
"""

from __future__ import annotations

from symclear.equilibrium.boundary_list import Boundaries, boundaries
from symclear.equilibrium.game import stationary
from symclear.equilibrium.solution import Solution, solve
from symclear.errors import InputError, LimitError, RoundedFloatWarning, SymclearError
from symclear.model.station import Station
from symclear.model.strategies import ReverseThreshold, Threshold
from symclear.numbers.value import Value
