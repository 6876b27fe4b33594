"""`plot`: the paper's Figure 2 for real numbers, the equilibria against R/C, and diagrams."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from symclear.equilibrium.boundary_list import Boundaries
from symclear.equilibrium.solution import Solution
from symclear.errors import InputError, SymclearError
from symclear.files import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from symclear.games.results import Equilibria
    from symclear.model.model import Model

_SIZE = (7.5, 4.6)
# Without the time of writing, so that the same plot gives the same file.
_FORMATS: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


def plot(result: Solution | Boundaries | Equilibria | Model, ax: Axes | None = None) -> Axes:
    """Draw a solution's H^U and H^L, a station's equilibria against R/C, or a model's moves.

    Of what `equilibria` returns, it draws the welfare and the benefit against the threshold.
    """
    _require_matplotlib()
    from symclear.games.results import Equilibria
    from symclear.model.model import Model
    from symclear.render.benefit_plot import draw_benefits
    from symclear.render.boundary_plot import draw_boundaries
    from symclear.render.equilibria_plot import draw_thresholds
    from symclear.render.transition_plot import draw_transitions

    if not isinstance(result, Solution | Boundaries | Equilibria | Model):
        raise InputError(
            "must be a Model, or what solve, boundaries or equilibria returns", "result"
        )
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=_SIZE, layout="constrained").add_subplot()
    elif not hasattr(ax, "spines"):
        raise InputError("must be Matplotlib axes", "ax")
    if isinstance(result, Model):
        draw_transitions(result, ax)
        return ax
    legend_at = -0.14
    if isinstance(result, Solution):
        draw_benefits(result, ax)
    elif isinstance(result, Equilibria):
        draw_thresholds(result, ax)
        legend_at = -0.25  # The axes have given up part of their height.
    else:
        draw_boundaries(result, ax)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(
        frameon=False,
        fontsize="small",
        ncols=3,
        loc="upper center",
        bbox_to_anchor=(0.5, legend_at),
    )
    return ax


def save_plot(
    result: Solution | Boundaries | Equilibria | Model, path: str | os.PathLike[str]
) -> None:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in _FORMATS:
        raise InputError("the file's name must end in .png, .pdf or .svg", "plot")
    _require_matplotlib()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with replacing(path) as stream, rc_context({"svg.hashsalt": "symclear"}):
        figure = Figure(figsize=_SIZE, layout="constrained")
        plot(result, figure.add_subplot())
        figure.savefig(stream, format=kind, dpi=130, metadata=_FORMATS[kind])


def _require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise SymclearError(
            'plots need Matplotlib: run pip install ".[plot]" in symclear\'s folder '
            "(the extra symclear[plot]), or pip install matplotlib"
        ) from None
