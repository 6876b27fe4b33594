"""A model's rates as they were understood: one row for each move."""

from __future__ import annotations

from typing import NamedTuple

from symclear.algebra.terms import Term, call
from symclear.algebra.variables import Kind
from symclear.model.model import Model
from symclear.model.moves import LEVEL, Move, Step, level_term
from symclear.notation.printing.plain import plain
from symclear.notation.printing.typeset import tex

_TARGETS = {Step.UP: "n+1", Step.DOWN: "n-1", Step.STAY: "n", Step.CLEAR: "0"}


class RateRow(NamedTuple):
    source: str
    target: str
    rate: Term
    ends: tuple[Term, ...]

    @property
    def arrow(self) -> str:
        return f"{self.source} → {self.target}".replace("-", "−")

    @property
    def where(self) -> str:
        return ", ".join(map(plain, self.ends))


def rate_rows(model: Model) -> list[RateRow]:
    return [_row(move, model.has_phases) for move in model.moves]


def _row(move: Move, has_phases: bool) -> RateRow:
    source, target = "n", _TARGETS[move.step]
    if has_phases:
        source, target = f"(n,{move.source})", f"({target},{move.target})"
    ends = [call(">=", LEVEL, level_term(end)) for end in move.lower]
    ends += [call("<=", LEVEL, level_term(end)) for end in move.upper]
    if len(move.lower) == 1 and move.lower == move.upper:
        ends = [call("=", LEVEL, level_term(move.lower[0]))]
    return RateRow(source, target, move.rate, tuple(ends))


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
