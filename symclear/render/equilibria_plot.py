"""The welfare and the benefit of joining against the threshold, with the equilibria marked."""

from __future__ import annotations

import math

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from symclear.clearing.render.benefit_plot import EQUILIBRIUM, LOWER, MIXED, UPPER
from symclear.display.scales import scale_for
from symclear.queues.games.results import Equilibria, QueueSeen, Trial
from symclear.render.equilibria_wording import levels_text

_POINTS, _MOST_MARKED, _LONGEST_LIST = 200, 40, 20


def draw_thresholds(found: Equilibria, ax: Axes) -> None:
    """The benefit goes in `ax`, which gives up the top of its place to the welfare."""
    seen = found.almost_observable
    named = {*seen.optimum.thresholds[:1], *seen.pure[:1], *seen.pure[-1:]}
    stride = 1 + len(seen.steps) // _POINTS
    steps = [step for step in seen.steps if step.n % stride == 0 or step.n in named]
    upper = _panel_above(ax)
    _draw_welfare(seen, steps, upper)
    _draw_benefit(seen, steps, ax)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_xlabel("threshold, $n_0$")
    upper.set_title(_title(seen), loc="left", usetex=False)


def _panel_above(ax: Axes) -> Axes:
    place = ax.get_subplotspec()
    if place is None:
        return ax.twinx()
    grid = place.subgridspec(2, 1, height_ratios=(2, 3))
    ax.set_subplotspec(grid[1])
    upper: Axes = ax.figure.add_subplot(grid[0], sharex=ax)
    upper.spines[["top", "right"]].set_visible(False)
    upper.tick_params(labelbottom=False)
    return upper


def _draw_welfare(seen: QueueSeen, steps: list[Trial], ax: Axes) -> None:
    y = scale_for([0, *(step.welfare for step in steps)])
    marker = "." if len(steps) <= _MOST_MARKED else None
    heights = [y(step.welfare) for step in steps]
    ax.plot([step.n for step in steps], heights, color="black", marker=marker, linewidth=0.9)
    thresholds, best = seen.optimum
    if finite := [step for step in steps if step.n in thresholds]:
        places = [step.n for step in finite], [y(step.welfare) for step in finite]
        ax.plot(*places, "o", color=EQUILIBRIUM, fillstyle="none", markersize=10, label="optimum")
    if math.inf in thresholds and best is not None:
        ax.axhline(y(best), color=EQUILIBRIUM, linestyle=":", label=r"optimum, at $n_0 = \infty$")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False, fontsize="small", loc="lower right")
    ax.margins(y=0.12)
    ax.set_ylabel(f"welfare, {y.label('W')}")


def _draw_benefit(seen: QueueSeen, steps: list[Trial], ax: Axes) -> None:
    below = {step.n: x for step in steps if (x := step.benefit_below) is not None}
    at = {step.n: x for step in steps if (x := step.benefit_at) is not None}
    y, marked = scale_for([0, *below.values(), *at.values()]), len(steps) <= _MOST_MARKED
    for curve, label, colour, marker in (
        (below, "on seeing $n_0 - 1$", UPPER, "D"),
        (at, "on seeing $n_0$", LOWER, "o"),
    ):
        ax.plot(
            list(curve),
            list(map(y, curve.values())),
            color=colour,
            label=label,
            marker=marker if marked else None,
            markersize=4,
            linewidth=0.7 if marked else 1.6,
        )
    ax.axhline(0, color="black", linewidth=0.8)
    size = 9 if marked else 5
    if pure := [n for n in seen.pure if n != math.inf]:
        label = "pure equilibria, at $n_0$"
        ax.plot(pure, [0] * len(pure), "s", color=EQUILIBRIUM, zorder=1.9, ms=size, label=label)
    label = r"mixed equilibria, at $n_0 + \theta$"
    if points := [x.n + float(x.theta) for x in seen.mixed if x.theta and not x.between]:
        ax.plot(points, [0] * len(points), "*", color=MIXED, markersize=size + 2, label=label)
    if stretches := [[x.n + float(end) for end in x.between] for x in seen.mixed if x.between]:
        starts, ends = zip(*stretches, strict=True)
        label = "_" if points else label
        ax.hlines([0] * len(stretches), starts, ends, colors=MIXED, linewidth=4, label=label)
    ax.set_ylabel(f"benefit of joining, {y.label('S')}")


def _title(seen: QueueSeen) -> str:
    pure, optimal = (
        text if len(text := levels_text(levels)) <= _LONGEST_LIST else f"{len(levels)} thresholds"
        for levels in (seen.pure, seen.optimum.thresholds)
    )
    searched = "" if seen.searched_to is None else f" (searched to {seen.searched_to})"
    return f"Pure equilibria: {pure or 'none'}; optimum: {optimal or 'none'}{searched}"
