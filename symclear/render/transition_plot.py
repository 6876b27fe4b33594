"""The transition diagram of a model: its first levels, and those around each end of a range."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from symclear.notation.printing.plain import plain
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level, Move, Step, level_term
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.to_terms import to_expr, to_term

State = tuple[int, int]
Position = tuple[float, float]

_FIRST_LEVELS = 4
_AS_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
_COLOURS = {Step.UP: "#0072b2", Step.DOWN: "#b34700", Step.STAY: "#444444", Step.CLEAR: "#007a5a"}


def draw_transitions(model: Model, ax: Axes) -> None:
    levels = Levels(model)
    shown = _levels_shown(levels)
    columns = {n: float(at) for at, n in enumerate(shown)}
    rows = {e: -float(at) for at, e in enumerate(model.phases)}
    states = {(n, e): (columns[n], rows[e]) for n in shown for e in levels.phases_at(n)}
    size = max(5.0, min(9.0, 70 / (columns[shown[-1]] + 1), 36 / len(rows)))
    labels: dict[State, Text] = {}
    for (n, e), position in states.items():
        level = plain(level_term(levels.level(n))).replace(" ", "")
        box = {"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": "#444444"}
        name = f"{level},{e}" if model.has_phases else level
        labels[n, e] = ax.text(
            *position, name, ha="center", va="center", size=size, bbox=box, **_AS_TEXT
        )
    for (source, target), moves in _arrows(levels, states).items():
        rate = " + ".join(_rate_text(move, levels.level(source[0])) for move in moves)
        _draw_arrow(ax, labels[source], labels[target], moves[0].step, rate, size)
    for n in (n for n in shown if n + 1 not in shown):
        for e in levels.phases_at(n + 1):
            gap = columns[n] + 0.5, rows[e]
            ax.text(*gap, "⋯", ha="center", va="center", size=size + 4, **_AS_TEXT)
    ax.set(xlim=(-0.5, columns[shown[-1]] + 0.8), ylim=(min(rows.values()) - 0.8, 0.8))
    ax.set_title(model.name or "", **_AS_TEXT)
    ax.set_axis_off()


def _rate_text(move: Move, level: Level) -> str:
    if not move.depends_on_level:
        return plain(move.rate)
    return plain(to_term(to_expr(move.rate_from(level_term(level)))))


def _levels_shown(levels: Levels) -> list[int]:
    ends = {x.at(levels.values) for x in levels.model.ends}
    near = {*range(_FIRST_LEVELS), *(end + k for end in ends for k in (-1, 0, 1))}
    return sorted(n for n in near if levels.phases_at(n)) or [levels.support.settled]


def _arrows(levels: Levels, states: dict[State, Position]) -> dict[tuple[State, State], list[Move]]:
    """Rates between the same two states add up."""
    arrows = defaultdict(list)
    for n, e in states:
        for move in levels.flows(n, e).out:
            target = move.step.level_after(n), move.target
            if target in states and target != (n, e):
                arrows[(n, e), target].append(move)
    return arrows


def _draw_arrow(ax: Axes, source: Text, target: Text, step: Step, rate: str, size: float) -> None:
    """It bends to its left, so that the arrow back lies apart from it."""
    start, end = source.get_position(), target.get_position()
    (x0, y0), (x1, y1), colour = start, end, _COLOURS[step]
    is_long = max(abs(x1 - x0), abs(y1 - y0)) > 1
    bend = -0.3 if is_long else -0.2
    if abs(x1 - x0) > 1 and y1 != y0:  # Between two phases there is room only for a flat arc.
        bend = 0.1 if y1 > y0 else -0.1
    arrow = FancyArrowPatch(
        start,
        end,
        connectionstyle=f"arc3,rad={bend}",
        arrowstyle="-|>",
        mutation_scale=size + 1,
        shrinkA=_clearance(source, is_level=y0 == y1) * size,
        shrinkB=_clearance(target, is_level=y0 == y1) * size,
        color=colour,
        linewidth=0.9,
    )
    ax.add_patch(arrow)
    # A rate could hide a short arrow along a row, so there it stands outside the bend.
    side = x1 - x0 if y0 == y1 and not is_long else 0
    # The bend is made on the page, so the label is placed there too.
    ax.annotate(
        rate,
        (0, 0),
        xycoords=lambda _: _middle(ax, start, end, bend),
        xytext=(0, side * size),
        textcoords="offset points",
        ha="center",
        va="center",
        size=size,
        color=colour,
        bbox=None if side else {"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none"},
        annotation_clip=False,
        **_AS_TEXT,
    )


def _clearance(state: Text, *, is_level: bool) -> float:
    """How far from a state's centre an arrow ends, in ems. A long name makes its box wide."""
    return max(1.7, 0.8 + 0.35 * len(state.get_text())) if is_level else 1.7


def _middle(ax: Axes, start: Position, end: Position, bend: float) -> Affine2D:
    (x0, y0), (x1, y1) = ax.transData.transform([start, end])
    x, y = (x0 + x1 + bend * (y1 - y0)) / 2, (y0 + y1 - bend * (x1 - x0)) / 2
    return Affine2D().translate(x, y)
