"""H^U(n) and H^L(n), with the thresholds and the equilibria marked."""

from __future__ import annotations

import math
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from symclear.clearing.render.wording import SHORT_KINDS, case_of
from symclear.clearing.solver.almost_observable import AlmostObservable
from symclear.clearing.solver.solution import Solution
from symclear.display.curves import (
    EQUILIBRIUM,
    LOWER,
    MIXED,
    MOST_MARKED,
    UPPER,
    draw_curves,
    mark_equilibria,
)
from symclear.display.scales import Scale, scale_for
from symclear.numbers.enclosure import guess_logarithm
from symclear.numbers.surd import sqrt
from symclear.numbers.value import as_value, decimal_latex

_POINTS = 120


def draw_benefits(solution: Solution, ax: Axes) -> None:
    result, last = solution.almost_observable, _last_level(solution)
    points = _POINTS if last.bit_length() < 200 else _POINTS // 5  # Each costs a long power.
    levels = sorted({last * k // points for k in range(points + 1)})
    limit = solution.H_U(math.inf)
    x, y = scale_for([last]), scale_for([solution.H_U(0), solution.H_L(0), limit])
    marked = last <= MOST_MARKED
    curves = {"$H^U(n)$": solution.H_U, "$H^L(n)$": solution.H_L}
    draw_curves(ax, {name: {x(n): y(H(n)) for n in levels} for name, H in curves.items()}, marked)
    ax.axhline(y(limit), color="grey", linestyle=":", label=r"$\lim H^U$")
    # A limit just past 0 puts the thresholds where the curves would look flat.
    if result.subcase == "II" and 0 < abs(limit) * 200 < abs(solution.H_U(0)):
        near = max(abs(y(limit)), 1e-250)
        ax.set_yscale("symlog", linthresh=near, linscale=max(1, -math.log10(near) / 8))
        ax.yaxis.get_major_locator().set_params(numticks=9)  # type: ignore[call-arg]
    if result.subcase == "II" and result.case != "C":
        _mark_thresholds(result, ax, x, marked)
    if not x.power:
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_xlabel(f"customers seen, {x.label('n')}")
    ax.set_ylabel(f"benefit of joining, {y.label('H')}")
    ax.set_title(f"{case_of(result)}: {_equilibria(result)}", loc="left")


def _last_level(solution: Solution) -> int:
    """Past the thresholds, and far enough for the curves to have nearly settled."""
    result, f = solution.almost_observable, solution._f
    if result.case == "C":
        return 8
    (_, r1), (_, r2) = f.modes(sqrt(f.discriminant()))
    highest = max((int(n) for n in result.thresholds.values() if n != math.inf), default=0)
    return max(6, guess_logarithm(Fraction(1, 20), r2 / r1), highest + 2 + highest // 4)


def _mark_thresholds(result: AlmostObservable, ax: Axes, x: Scale, marked: bool) -> None:
    lower, _, _, upper = map(int, result.thresholds.values())
    letter = "n" if result.case == "A" else "m"
    for name, n, colour in (("L", lower, LOWER), ("U", upper, UPPER)):
        ax.axvline(
            x(n), color=colour, linestyle="--", linewidth=0.9, label=f"${letter}_{name} {_is(n)}$"
        )
    if result.kind == "reverse_threshold":
        label = r"equilibrium $\lfloor 0, \theta(0) \rfloor$"
        ax.plot([0], [0], "*", color=MIXED, markersize=13, label=label)
    elif result.case == "A" and marked:
        mixed = [n + float(result.theta(n)) for n in result.mixed or ()]
        mark_equilibria(ax, range(lower, upper + 1), mixed)
    elif result.case == "A":
        label = "equilibrium thresholds"
        ax.axvspan(x(lower), x(upper), color=EQUILIBRIUM, alpha=0.15, label=label)


def _is(n: int) -> str:
    return f"= {n}" if n < 10**9 else rf"\approx {decimal_latex(as_value(n), 5)}"


def _equilibria(result: AlmostObservable) -> str:
    if result.kind == "reverse_threshold":
        theta = decimal_latex(result.theta(0), 4)
        return rf"join an empty station with probability $\theta(0) \approx {theta}$"
    if result.kind == "any":
        return "every strategy is an equilibrium"
    return SHORT_KINDS.get(result.kind, "the thresholds from $n_L$ to $n_U$ are equilibria")
