"""A model's rates as they were understood: one row for each move."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symclear.notation.printing.plain import plain
from symclear.notation.printing.typeset import tex
from symclear.queues.model.letters import is_like_a_rate
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level, Move, Step, conditions_text
from symclear.queues.model.overlaps import agree
from symclear.terms.term import Term, call
from symclear.terms.variables import Kind

# Forms such as bar(μ), q_1,2 and Σ[k=0..n] are for the eye alone.
_IS_NO_INPUT = re.compile(
    r"[\[√^{]|_(?![A-Za-z\d]+([ )/]|, |$))|[A-Za-z]_\w\w|\b(?!m(in|ax)\()[A-Za-z]{2}"
)


class RateRow(NamedTuple):
    source: str
    target: str
    rate: Term
    ends: tuple[Term, ...]


def _as_written(model: Model) -> list[Move]:
    """A move from level 1 at the rate of service goes "to 0", or it would seem a repeated row."""
    moves = list(model.moves)
    for at, move in enumerate(moves):
        if move.step is Step.DOWN and move.span.point == Level(1):
            others = (x for k, x in enumerate(moves) if k != at and x.kind == move.kind)
            meeting = (x for x in others if not x.span.within(move.span).is_empty)
            if any(agree(x.rate, move.rate, move.span) for x in meeting):
                moves[at] = move._replace(step=Step.CLEAR)
    return moves


def rate_rows(model: Model) -> Iterator[RateRow]:
    for move in _as_written(model):
        source, target = move.arrow(has_phases=model.has_phases).replace("−", "-").split(" → ")
        yield RateRow(source, target, move.rate, move.span.relations)


def rates_text(model: Model) -> list[str]:
    """Lines for the terminal, which declare the same model again."""
    rows = []
    for move, read in zip(_as_written(model), model.moves, strict=True):
        level = Level(move.lower[0].offset)
        is_one_state = (
            move is read and move.span == ((level,), (level,)) and not move.depends_on_level
        )
        arrow = move.arrow(level.offset if is_one_state else None, has_phases=model.has_phases)
        ends = () if is_one_state else move.span.tidied().relations
        rows.append((arrow, _as_input(move.rate), _range(ends)))
    arrows, rates, _ = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = [f"{a:<{arrows}}  at {rate:<{rates}}{where}".rstrip() for a, rate, where in rows]
    for x in model.stay_rows:
        lines.append(
            f"{model.stay_name('n', x.phase)} = {_as_input(x.value)}{_range(x.conditions)}"
        )
    positive = [_as_input(Term(x.name)) for x in model.parameters if x.kind is Kind.POSITIVE]
    given = [f"{', '.join(positive)} > 0"] if positive else []
    if model.thresholds:
        given.append(f"{', '.join(_as_input(Term(x)) for x in model.thresholds)} whole")
    given += map(_as_input, statement_of_the_model(model))
    return [*lines, f"with {'; '.join(given)}"] if given else lines


def _as_input(term: Term) -> str:
    return tex(term) if _IS_NO_INPUT.search(text := plain(term)) else text


def _range(ends: Sequence[Term]) -> str:
    return f"  for {conditions_text(ends, _as_input)}" if ends else ""


def statement_of_the_model(model: Model) -> list[Term]:
    """What the model says beside its rates."""
    # The rates are written out, and one such as q_{0,1} would be refused where none uses it.
    named = (item for item in model.abbreviations.items() if not is_like_a_rate(item[0]))
    stated = [call("=", Term(name), x) for name, x in named]
    for x in (x for x in model.parameters if x.kind is Kind.INTERVAL):
        low, high = (Term("number", value=end) for end in x.ends)
        name = Term(x.name)
        ends = {call("<", low, name): (">=", low), call("<", name, high): ("<=", high)}
        weak = (end for strict, end in ends.items() if strict not in model.restrictions)
        stated += [call(sign, name, end) for sign, end in weak]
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
        where = rf", \quad {_listed(row.conditions)}" if row.conditions else ""
        rows.append(f"{model.stay_name('n', row.phase)} &= {tex(row.value)}{where}")
    return "% symclear: model\n\\begin{align*}\n" + ", \\\\\n".join(rows) + ".\n\\end{align*}"


def _listed(conditions: tuple[Term, ...]) -> str:
    return r",\; ".join(map(tex, conditions))
