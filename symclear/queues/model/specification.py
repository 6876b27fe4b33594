"""All that the rows of a model say."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from symclear.queues.model.moves import Level, Move, StayRow
from symclear.terms.term import Term
from symclear.terms.variables import Variable


@dataclass(frozen=True, eq=False)
class Specification:
    """A `Model` without its name and its text."""

    phases: tuple[int, ...]
    """In order; (0,) if the states have none."""
    has_phases: bool
    parameters: tuple[Variable, ...]
    """In order of appearance."""
    thresholds: tuple[str, ...]
    restrictions: tuple[Term, ...]
    """What the rows say of parameters and thresholds beyond their kinds."""
    abbreviations: Mapping[str, Term]
    """Written out in the parameters."""
    moves: tuple[Move, ...]
    stay_rows: tuple[StayRow, ...]
    notices: tuple[str, ...]
    """What was read in a way that the author may not have meant. Each starts with its place."""

    @property
    def names(self) -> tuple[str, ...]:
        """Those of the parameters, and then those of the thresholds."""
        return *(x.name for x in self.parameters), *self.thresholds

    @property
    def ends(self) -> list[Level]:
        """Those of the ranges of all moves."""
        return [end for move in self.moves for end in move.ends]

    @property
    def as_stated(self) -> Hashable:
        """Unlike equality, this tells apart two spellings of one chain, and their abbreviations."""
        moves = tuple(move._replace(place="") for move in self.moves)
        stay_rows = tuple(row._replace(place="") for row in self.stay_rows)
        abbreviations = tuple(self.abbreviations.items())
        return moves, self.parameters, self.restrictions, abbreviations, stay_rows

    def stay_rows_of(self, e: int) -> list[StayRow]:
        return [row for row in self.stay_rows if row.phase == e]

    def stay_name(self, level: str, phase: int | str) -> str:
        return f"T({level},{phase})" if self.has_phases else f"T({level})"
