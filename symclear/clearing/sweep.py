"""The columns of the paper's queue in `sweep`, and what one row gives."""

from __future__ import annotations

from collections.abc import Callable

from symclear.clearing.rates import Rates
from symclear.clearing.solver.almost_observable import Tie, listed_thetas
from symclear.clearing.solver.decision import THRESHOLD_NAMES
from symclear.clearing.solver.solution import solve
from symclear.clearing.solver.station import Station
from symclear.numbers.printing import integer_text
from symclear.numbers.value import Value
from symclear.tables.header import Columns

COLUMNS = Columns(Rates._fields, hint="sweep solves only the paper's queue")
RESULTS = (
    "case",
    "subcase",
    "kind",
    *THRESHOLD_NAMES["A"],
    *THRESHOLD_NAMES["B"],
    "theta",
    "ties",
    "V_fu",
    "fully_unobservable",
    "ES1",
    "ES2",
    "decision1",
    "decision2",
    "welfare_worst",
    "welfare_best",
    "welfare_optimum",
    "price_of_anarchy",
)


def solve_row(given: dict[str, str], written: Callable[[Value], str]) -> dict[str, str]:
    reward, cost = given.pop("reward"), given.pop("cost", "") or "1"
    solution = solve(Station(**given), reward, cost)
    queue, welfare = solution.almost_observable, solution.welfare
    unseen, seen = solution.fully_unobservable, solution.almost_unobservable
    (wait1, wait2), (decision1, decision2) = seen.critical_values, seen.decisions
    worst, best, optimum = welfare.worst_equilibrium, welfare.best_equilibrium, welfare.optimum
    thetas, price = listed_thetas(queue, 1), welfare.price_of_anarchy
    # The three welfares are often one and the same, and writing it is the dear part.
    best_text = written(best)
    return {
        "case": queue.case,
        "subcase": queue.subcase,
        "kind": queue.kind,
        **{name: integer_text(n) for name, n in queue.thresholds.items()},
        "theta": "".join([written(theta) for _, theta in thetas]),
        "ties": " ".join(map(_tie_text, solution.ties)),
        "V_fu": written(unseen.critical_value),
        "fully_unobservable": unseen.decision,
        "ES1": written(wait1),
        "ES2": written(wait2),
        "decision1": decision1,
        "decision2": decision2,
        "welfare_worst": best_text if worst is best else written(worst),
        "welfare_best": best_text,
        "welfare_optimum": best_text if optimum is best else written(optimum),
        "price_of_anarchy": "" if price is None else written(price),
    }


def _tie_text(tie: Tie) -> str:
    return tie.kind if tie.n is None else f"{tie.kind}:{integer_text(tie.n)}"
