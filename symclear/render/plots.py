"""`plot`: the paper's Figure 2 for real numbers, the equilibria against R/C, and diagrams."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symclear.clearing.solver.boundary_list import Boundaries
from symclear.clearing.solver.solution import Solution
from symclear.errors import InputError, SymclearError, missing_extra, quoted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from symclear.queues.games.results import Equilibria
    from symclear.queues.model.model import Model

    Drawable = Solution | Boundaries | Equilibria | Model

_WIDTH, _HEIGHT, _HEIGHT_OF_A_ROW = 7.5, 4.6, 1.5


def plot(result: Drawable, ax: Axes | None = None) -> Axes:
    """Draw a solution's H^U and H^L, a station's equilibria against R/C, or a model's moves.

    Of what `equilibria` returns, it draws the welfare and the benefit against the threshold.
    """
    require_matplotlib()
    from symclear.clearing.render.benefit_plot import draw_benefits
    from symclear.clearing.render.boundary_plot import draw_boundaries
    from symclear.queues.games.results import Equilibria
    from symclear.queues.model.model import Model
    from symclear.render.equilibria_plot import draw_thresholds
    from symclear.render.transition_plot import draw_transitions

    if not isinstance(result, Solution | Boundaries | Equilibria | Model):
        raise InputError(
            "must be a Model, or what solve, boundaries or equilibria returns", "result"
        )
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=size_of(result), layout="constrained").add_subplot()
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


def size_of(result: Drawable) -> tuple[float, float]:
    """In inches. The diagram of a birth-death model is one row of states, with no long arcs."""
    from symclear.queues.model.model import Model
    from symclear.queues.model.moves import Step

    is_a_row = (
        isinstance(result, Model)
        and not result.has_phases
        and all(move.step is not Step.CLEAR for move in result.moves)
    )
    return _WIDTH, _HEIGHT_OF_A_ROW if is_a_row else _HEIGHT


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise missing_extra("plots", "Matplotlib", "plot") from None
    except (ValueError, OSError) as error:
        cause = quoted(str(error).partition(";")[0], 200)
        raise SymclearError(
            f"Matplotlib cannot start ({cause}); see MPLBACKEND and matplotlibrc"
        ) from None
