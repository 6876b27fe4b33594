"""What the plots of thresholds share: colours, the two curves of benefit, and the equilibria."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

UPPER, LOWER, EQUILIBRIUM, MIXED = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
MOST_MARKED = 40
MIXED_LABEL = r"mixed equilibria, at $n_0 + \theta$"


def draw_curves(ax: Axes, curves: Mapping[str, Mapping[float, float]], marked: bool) -> None:
    """The upper and the lower benefit, by their labels, and the axis that they cross."""
    styles = (UPPER, "D", 6), (LOWER, "o", 4)
    for (label, curve), (colour, marker, size) in zip(curves.items(), styles, strict=True):
        ax.plot(
            list(curve),
            list(curve.values()),
            color=colour,
            label=label,
            marker=marker if marked else None,
            markersize=size,
            linewidth=0.7 if marked else 1.6,
        )
    ax.axhline(0, color="black", linewidth=0.8)


def mark_equilibria(ax: Axes, pure: Sequence[float], mixed: Sequence[float], size: int = 9) -> None:
    if pure:
        label = "pure equilibria, at $n_0$"
        ax.plot(pure, [0] * len(pure), "s", color=EQUILIBRIUM, zorder=1.9, ms=size, label=label)
    if mixed:
        ax.plot(mixed, [0] * len(mixed), "*", color=MIXED, ms=size + 2, label=MIXED_LABEL)
