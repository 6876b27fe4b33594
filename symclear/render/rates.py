"""A model's rates as they were understood: one row for each move."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symclear.notation.printing.plain import plain
from symclear.notation.printing.typeset import tex
from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL, RISES, Level, Move, Step, level_term
from symclear.terms.term import Term, call
from symclear.terms.variables import Kind

_TARGETS = {Step.UP: "n+1", Step.DOWN: "n-1", Step.STAY: "n", Step.CLEAR: "0"}


class RateRow(NamedTuple):
    source: str
    target: str
    rate: Term
    ends: tuple[Term, ...]
    arrow: str
    where: str
    """`arrow` and `where` are for the terminal. A move from one level names it, with no range."""


def rate_rows(model: Model) -> list[RateRow]:
    return [_row(move, model.has_phases) for move in model.moves]


def _row(move: Move, has_phases: bool) -> RateRow:
    def states(source: str, target: str) -> tuple[str, str]:
        if has_phases:
            return f"({source},{move.source})", f"({target},{move.target})"
        return source, target

    ends = [call(">=", LEVEL, level_term(end)) for end in move.lower]
    ends += [call("<=", LEVEL, level_term(end)) for end in move.upper]
    if len(move.lower) == 1 and move.lower == move.upper:
        ends = [call("=", LEVEL, level_term(move.lower[0]))]
    general = states("n", _TARGETS[move.step])
    shown, conditions = general, ends
    if len(move.upper) == 1 and (level := move.upper[0]) in move.lower:
        reached = "0" if move.step is Step.CLEAR else level_name(level, RISES[move.step])
        shown = states(level_name(level), reached)
        others = (end for end in move.lower if end not in (level, Level(0)))
        conditions = [call(">=", level_term(level), level_term(end)) for end in others]
        if move.depends_on_level:
            conditions.append(call("=", LEVEL, level_term(level)))
    arrow = " → ".join(shown).replace("-", "−")
    return RateRow(*general, move.rate, tuple(ends), arrow, conditions_text(conditions))


def level_name(level: Level, rise: int = 0) -> str:
    return plain(level_term(level.shifted(rise))).replace(" ", "")


def conditions_text(conditions: Sequence[Term]) -> str:
    """Two ends of the level that follow each other make one chain: 1 ≤ n ≤ K."""
    texts: list[str] = []
    for before, x in zip([None, *conditions], conditions, strict=False):
        if before and (before.head, x.head) == (">=", "<=") and _bound_the_level(before, x):
            texts[-1] = f"{plain(before.args[1])} ≤ {plain(x)}"
        else:
            texts.append(plain(x))
    return ", ".join(texts)


def _bound_the_level(*conditions: Term) -> bool:
    return all(plain(x.args[0]) == plain(LEVEL) for x in conditions)


def statement_of_the_model(model: Model) -> list[Term]:
    """What the model says beside its rates."""
    stated = [call("=", Term(name), x) for name, x in model.abbreviations.items()]
    for x in (x for x in model.parameters if x.kind is Kind.INTERVAL):
        low, high = (Term("number", value=end) for end in x.ends)
        stated += [call(">=", Term(x.name), low), call("<=", Term(x.name), high)]
    return [*stated, *model.restrictions]


def rates_latex(model: Model) -> str:
    """As a display that declares the same model again."""
    comma = "" if model.has_phases else ","
    rows = [
        rf"q_{{{x.source}{comma}{x.target}}} &= {tex(x.rate)}, \quad {_listed(x.ends)}"
        for x in rate_rows(model)
    ]
    rows += [f"&{tex(x)}" for x in statement_of_the_model(model)]
    for row in model.stay_rows:
        state = f"n,{row.phase}" if model.has_phases else "n"
        where = rf", \quad {_listed(row.conditions)}" if row.conditions else ""
        rows.append(f"T({state}) &= {tex(row.value)}{where}")
    return "% symclear: model\n\\begin{align*}\n" + ", \\\\\n".join(rows) + ".\n\\end{align*}"


def _listed(conditions: tuple[Term, ...]) -> str:
    return r",\; ".join(map(tex, conditions))
