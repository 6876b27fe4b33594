"""The welfare and the benefit of joining against the threshold, with the equilibria marked."""

from __future__ import annotations

import math

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from symclear.display.curves import (
    EQUILIBRIUM,
    MIXED,
    MIXED_LABEL,
    MOST_MARKED,
    draw_curves,
    mark_equilibria,
)
from symclear.display.scales import scale_for
from symclear.display.thresholds import levels_text
from symclear.queues.games.results import Equilibria, QueueSeen, Trial

_POINTS, _LONGEST_LIST = 200, 20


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
    marker = "." if len(steps) <= MOST_MARKED else None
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
    y, marked = scale_for([0, *below.values(), *at.values()]), len(steps) <= MOST_MARKED
    curves = {"on seeing $n_0 - 1$": below, "on seeing $n_0$": at}
    draw_curves(ax, {name: {n: y(x[n]) for n in x} for name, x in curves.items()}, marked)
    points = [x.n + float(x.theta) for x in seen.mixed if x.theta and not x.between]
    mark_equilibria(ax, [n for n in seen.pure if n != math.inf], points, 9 if marked else 5)
    if stretches := [[x.n + float(end) for end in x.between] for x in seen.mixed if x.between]:
        starts, ends = zip(*stretches, strict=True)
        label = "_" if points else MIXED_LABEL
        ax.hlines([0] * len(stretches), starts, ends, colors=MIXED, linewidth=4, label=label)
    ax.set_ylabel(f"benefit of joining, {y.label('S')}")


def _title(seen: QueueSeen) -> str:
    pure, optimal = (
        text if len(text := levels_text(levels)) <= _LONGEST_LIST else f"{len(levels)} thresholds"
        for levels in (seen.pure, seen.optimum.thresholds)
    )
    searched = "" if seen.searched_to is None else f" (searched to {seen.searched_to})"
    return f"Pure equilibria: {pure or 'none'}; optimum: {optimal or 'none'}{searched}"
