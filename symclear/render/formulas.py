"""Derived quantities as LaTeX displays."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symclear.clearing.derivation.record import is_clearing
from symclear.clearing.render.groups import GROUPS
from symclear.errors import UnknownNameError
from symclear.formulas import derive
from symclear.notation.printing.displays import align
from symclear.queues.model.model import Model
from symclear.queues.symbolic.steps import Step, lack_of
from symclear.queues.symbolic.to_terms import to_statement
from symclear.terms.term import Statement

_OF_EVERY_PHASE = {
    "p": "the stationary law",
    "G": "the generating functions",
    "T": "the mean stays",
}


class Formulary:
    """The quantities of one derivation, by the names that `latex` takes."""

    def __init__(self, model: Model | None = None) -> None:
        derivation = derive(model)
        self.record, self._lacking = derivation._record, derivation.lacking
        self._groups = dict(GROUPS) if model is None or is_clearing(model) else {}
        for letter, description in _OF_EVERY_PHASE.items():
            members = tuple(x for x in derivation if re.fullmatch(rf"{letter}-?\d+", x))
            if members and letter not in derivation:
                self._groups.setdefault(letter, (description, members))

    def names(self) -> dict[str, str]:
        """Each name that can be printed, with what it is."""
        steps = {step.name: step.description for step in self.record.steps.values()}
        return steps | {name: description for name, (description, _) in self._groups.items()}

    def steps_named(self, name: object) -> list[Step]:
        known, spelling = self.names(), _plain_spelling(str(name))
        spelled = {_plain_spelling(option): option for option in known}
        found = name if name in known else spelled.get(spelling)
        if not isinstance(found, str):
            if reason := self._lacking.get(quantity := spelling.rstrip("0123456789")):
                raise UnknownNameError(lack_of(quantity, reason))
            raise UnknownNameError.among(name, known, "derived quantity")
        _, members = self._groups.get(found, ("", (found,)))
        return [self.record.steps[member] for member in members]

    def latex(self, wanted: Sequence[object], *, expand: bool = False) -> str:
        """The steps, and below them the named parts that they use, down to the rates."""
        steps = list({x.name: x for name in wanted for x in self.steps_named(name)}.values())
        if expand:
            written_out = (x for step in steps for x in self.record.equations_written_out(step))
            return align(list(map(to_statement, written_out))) + "\n"
        if not (parts := self.record.parts(steps)):
            return align(statements(*steps)) + "\n"
        return f"{align(statements(*steps), ',')}\nwhere\n{align(statements(*parts))}\n"


def statements(*steps: Step) -> list[Statement]:
    return [to_statement(equation) for step in steps for equation in step.equations]


def _plain_spelling(name: str) -> str:
    """z_1, H^U, Δ, θ(n₀) and p(n,e) as z1, HU, Delta, theta and p."""
    for written, plain in (("Δ", "Delta"), ("θ", "theta"), ("−", "-"), ("₁", "1"), ("₂", "2")):
        name = name.replace(written, plain)
    return "".join(c for c in name.partition("(")[0] if c.isalnum())
