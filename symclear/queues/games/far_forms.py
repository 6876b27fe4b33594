"""The names that nothing_seen.py imports."""

from symclear.queues.games.asymptotics import CONSTANT, sum_at
from symclear.queues.games.asymptotics import ExponentialPolynomial as Sum
from symclear.queues.games.asymptotics import UnknownGrowth as NoFarForm

__all__ = ["CONSTANT", "NoFarForm", "Sum", "sum_at"]
