"""What resolving carries down a term, and what it finds on the way."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from symclear.notation.meaning.definitions import Definition
from symclear.terms.term import Term
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Undecided


class Unclear(Undecided):
    """What the row means is not certain, so it is not judged."""


@dataclass(frozen=True)
class Bindings:
    """`open` are the definitions being written out, and `depth` counts the sums around.

    `limits` are those of the bound names that go to a limit. `in_ends` pairs each bound name with
    the names in the ends of its range, which cannot vary with it.
    """

    values: Mapping[str, Term] = field(default_factory=dict)
    depth: int = 0
    open: tuple[Definition, ...] = ()
    in_model: bool = False
    limits: tuple[str, ...] = ()
    in_ends: frozenset[tuple[str, str]] = frozenset()

    def binding(self, more: Mapping[str, Term]) -> Bindings:
        return replace(self, values={**self.values, **more})


@dataclass
class Findings:
    """What resolving met. `own` are the author's names that were left without a meaning."""

    used: dict[Definition, None] = field(default_factory=dict)
    own: dict[str, None] = field(default_factory=dict)
    phase_letters: dict[str, None] = field(default_factory=dict)
    levels: dict[Term, None] = field(default_factory=dict)
    counts: dict[Term, None] = field(default_factory=dict)  # under a factorial, or atop a binomial
    binders: list[tuple[str, Term]] = field(default_factory=list)  # the name, and the resolved term
    steps: int = 0


def applied(name: str, args: list[Term], depends_on: tuple[str, ...] = ()) -> Term:
    return Term("apply", tuple(args), variable=Variable(name, Kind.OPAQUE, depends_on=depends_on))
