"""The equilibria and the social optimum against R/C."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from symclear.clearing.solver.boundary_list import Boundaries
from symclear.clearing.solver.margins import BoundaryMap
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.welfare import RESTRICTED_CLASS
from symclear.display.curves import EQUILIBRIUM, UPPER
from symclear.display.scales import Scale, scale_for, short_decimal_between
from symclear.numbers.surd import size_in_bits
from symclear.numbers.value import as_value
from symclear.queues.games.strategies import Strategy, Threshold

_POINTS = 240


def draw_boundaries(found: Boundaries, ax: Axes) -> None:
    where = BoundaryMap(found.station)
    limit, first = where.limit().ratio, where.upper(0).ratio
    low, high = sorted((first, limit))
    margin = (high - low) / 8 or low / 8
    start, end = max(low - margin, as_value(0)), high + margin
    x = scale_for([start, end], may_shift=True)
    listed = [
        b.ratio for b in found if b.kind in ("upper", "lower") and b.n is not None and b.n < 50
    ]
    points = _POINTS if max(map(size_in_bits, found.station.rates)) < 200 else _POINTS // 6
    grid = (start + (end - start) * Fraction(k, points) for k in range(points + 1))
    edges = sorted({*grid, *listed, first, limit})
    # One solution between each two edges, at a short rational so that no surd slows it down.
    inside = [
        Solution(found.station, short_decimal_between(a, b), as_value(1))
        for a, b in pairwise(edges)
    ]
    places, case = [x(edge) for edge in edges], inside[0].almost_observable.case
    (_draw_thresholds if case == "A" else _draw_probabilities)(inside, places, ax)
    ax.axvline(x(limit), color="grey", linestyle=":", label=r"$\lim H^U = 0$")
    ticks = [x(ratio) for ratio in listed]
    ax.plot(
        ticks,
        [0] * len(ticks),
        "|",
        color="black",
        markersize=9,
        label="boundaries",
        transform=ax.get_xaxis_transform(),
    )
    ax.set_xlim(places[0], places[-1])
    ax.set_xlabel(x.label("R/C"))
    optimum = "best reverse threshold" if case == "B" else "social optimum"
    ax.set_title(f"Case {case}: equilibria and the {optimum}", loc="left")


def _draw_thresholds(solutions: list[Solution], places: list[float], ax: Axes) -> None:
    results = [solution.almost_observable for solution in solutions]
    grid = [
        r.n_U
        for r, (a, b) in zip(results, pairwise(places), strict=True)
        if r.n_U != math.inf and b - a > (places[-1] - places[0]) / (2 * _POINTS)
    ]
    top = max(grid, default=0) * 11 // 10 + 2
    y: Scale = scale_for([top])
    lower, upper = (
        [y(min(n, 2 * top)) for n in levels]
        for levels in zip(*((r.n_L, r.n_U) for r in results), strict=True)
    )
    label = "equilibrium thresholds, $n_L$ to $n_U$"
    ax.stairs(upper, places, baseline=lower, fill=True, color=EQUILIBRIUM, alpha=0.3, label=label)
    ax.stairs(lower, places, baseline=None, color=EQUILIBRIUM)
    ax.stairs(
        upper, places, baseline=None, color=UPPER, linewidth=1.8, label="social optimum, $n_U$"
    )
    ax.set_ylim(-0.05 * y(top), y(top))
    ax.set_ylabel(f"threshold, {y.label('n_0')}")
    ax.text(0.99, 0.5, "all\njoin", ha="right", color="grey", transform=ax.transAxes)
    if not y.power:
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))


def _draw_probabilities(solutions: list[Solution], places: list[float], ax: Axes) -> None:
    def joins(strategy: Strategy) -> float:
        if isinstance(strategy, Threshold):
            return float(strategy.n0 > 0)
        return float(strategy.theta) if strategy.n0 == 0 else 0.0

    middles = [(a + b) / 2 for a, b in pairwise(places)]
    equilibrium = [joins(next(s.almost_observable.equilibria())) for s in solutions]
    optimum = [joins(s.welfare.optimal_strategies[0]) for s in solutions]
    ax.plot(middles, equilibrium, color=EQUILIBRIUM, linewidth=3, label="equilibrium")
    is_restricted = solutions[0].welfare.optimum_among != "all_strategies"
    label = f"social optimum among\n{RESTRICTED_CLASS}" if is_restricted else "social optimum"
    ax.plot(middles, optimum, color=UPPER, linestyle="--", label=label)
    ax.set_ylabel(r"probability of joining an empty station, $\theta$")
