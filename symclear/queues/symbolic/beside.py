"""What a derivation says of a refuted row's left side, to show beside it."""

from __future__ import annotations

from symclear.notation.names import name_of
from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL
from symclear.queues.symbolic.steps import Record, step_name
from symclear.queues.symbolic.to_terms import to_statement
from symclear.terms.term import Statement, Term


def formulas_beside(left: Term, record: Record, model: Model) -> list[Statement]:
    """A quantity's formula, with its parts; for a multiple of p(n,e), its balance equation."""
    named = [part for part in left.walk() if part.is_named]
    is_alone = left.is_named
    for part in named[:1] if is_alone else named:
        name = name_of(part.head)
        letter, slots = "p" if name.letter == "pi" else name.letter, (*name.indices, *part.args)
        phase = (name.indices if letter == "G" else slots[1:])[:1]
        phases = [
            e for e in model.phases if not phase or phase[0].head != "number" or phase[0].value == e
        ]
        if not is_alone and letter == "p" and slots and "balance" in record.steps:
            found = map(to_statement, record.steps["balance"].equations)
            return [x for x in found if _is_of_state(x.relation.args[0], slots[0], phases)]
        names = ["EN"] if part.head == "E[N]" else [step_name(model, letter, e) for e in phases]
        steps = [record.steps[x] for x in names if x in record.steps]
        if is_alone and steps:
            return [
                to_statement(x) for step in (*steps, *record.parts(steps)) for x in step.equations
            ]
    return []


def _is_of_state(left: Term, level: Term, phases: list[int]) -> bool:
    calls = (part for part in left.walk() if part.head == "p" and part.args)
    return any(
        (x.args[0] is level or (x.args[0] is LEVEL and level.is_symbol))
        and all(e.value in phases for e in x.args[1:])
        for x in calls
    )
