"""A model as the reader sees it: its variables, and what each of its symbols means."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from symclear.crosscheck.opinions import QueueQuantities
from symclear.notation.names import name_of
from symclear.terms.term import Statement, Term
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Variable

Meaning: TypeAlias = Callable[..., Term | None]
"""From resolved arguments to a term in the model's names; None if it does not take such ones.

In that term, select(e, x₁, x₂, …) is the x of phase e.
"""

Key: TypeAlias = tuple[str, int]
"""A spelling, or a family whose subscripts then count as arguments; and how many in brackets."""


@dataclass(frozen=True, eq=False)
class Lexicon:
    """`Lexicon()` is no model: every name is then the author's own."""

    name: str | None = None
    theory: Theory = field(default_factory=Theory)
    radicand: Term | None = None
    """The quantity, in the model's names, whose square root its formulas hold."""
    variables: Mapping[str, Variable] = field(default_factory=dict)
    symbols: Mapping[Key, Meaning] = field(default_factory=dict)
    parts: Mapping[Key, Meaning] = field(default_factory=dict)
    """Names that only the model's own formulas can use. An author is free to use them otherwise."""
    abbreviations: frozenset[str] = frozenset()
    """The symbols, such as ρ, that only shorten an expression in the parameters."""
    thresholds: tuple[str, ...] = ()
    phases: tuple[int, ...] = ()
    counters: frozenset[str] = frozenset()
    """Letters that are the model's wherever they stand for a whole number."""
    conventions: Mapping[str, Variable] = field(default_factory=dict)
    """Letters such as z, with the range that they have beside its symbols if the row gives none."""
    levels: frozenset[str] = frozenset()
    """The functions whose first argument is a level."""
    reserved: Mapping[str, str] = field(default_factory=dict)
    """Names and brackets that make a row impossible to judge, each with the reason."""
    solved_for: frozenset[str] = frozenset()
    """The variables that an equation is likely to be solved for, such as R."""
    special_cases: tuple[Term, ...] = ()
    """Hypotheses, such as μ₁ = μ₂, that a comparison of two quantities may stand for."""
    restrictions: tuple[Term, ...] = ()
    """What is assumed of the variables throughout, beyond their kinds."""
    stability: tuple[Term, ...] = ()
    """What is assumed wherever a symbol needs it to have a meaning."""
    identities: Callable[[Statement], list[Term]] = field(default=lambda _: [])
    """For a resolved statement, equations in the model's names that its symbols satisfy."""
    quantities: QueueQuantities | None = None
    """How the second evaluator finds the values of the theory's functions."""
    limits: str = ""
    """What the model lacks a formula for, to say beside an undecided row."""
    formulas: Callable[[Term], list[Statement]] = field(default=lambda _: [])
    """What the model says a named quantity is, for showing beside a wrong formula."""

    def with_parts(self) -> Lexicon:
        """With the private names open to use."""
        return replace(self, symbols={**self.symbols, **self.parts})

    @cached_property
    def constants(self) -> frozenset[str]:
        """The variables that its symbols may depend on."""
        variables = (*self.theory.parameters, *self.theory.positives)
        return frozenset((*(variable.name for variable in variables), *self.thresholds))

    @cached_property
    def letters(self) -> frozenset[str]:
        return frozenset(name_of(name).letter for name in self.constants)

    @cached_property
    def stems(self) -> frozenset[str]:
        """The letters, such as μ, that it uses only with a subscript."""
        spellings = {*self.variables, *self.conventions, *(name for name, _ in self.symbols)}
        return frozenset(name_of(x).letter for x in spellings if name_of(x).below) - spellings

    def spellings(self, spelling: str) -> list[str]:
        """The name itself, its family, and for λₑ the name in each phase."""
        name = name_of(spelling)
        by_phase = (
            len(name.indices) == 1 and not name.below.isdigit() and _is_phase(name.indices[0])
        )
        return [spelling, name.family, *(name.at([e]) for e in self.phases if by_phase)]

    def why_reserved(self, spelling: str) -> str | None:
        if not self.reserved:
            return None
        return self.reserved.get(spelling) or self.reserved.get(name_of(spelling).family)

    def is_variable(self, spelling: str) -> bool:
        return any(x in self.variables for x in self.spellings(spelling))

    def is_symbol(self, spelling: str, arguments: int = 0) -> bool:
        return any((x, arguments) in self.symbols for x in self.spellings(spelling))

    def is_function(self, spelling: str) -> bool:
        return any(self.is_symbol(spelling, count) for count in (1, 2, 3))

    def is_abbreviation(self, spelling: str) -> bool:
        return any(x in self.abbreviations for x in self.spellings(spelling))


def _is_phase(subscript: Term) -> bool:
    """λᵢ and λ₃₋ₑ are rates of a phase, but z_t and Aₙ are the author's."""
    return subscript.symbols() <= set("eijk")


def of_a_state(meaning: Meaning) -> Meaning:
    """T(λ, μ) is some function of the author's: no level or phase is a rate."""

    def guarded(*args: Term) -> Term | None:
        has_a_rate = any(x.kind is Kind.POSITIVE for arg in args for x in arg.free)
        return None if has_a_rate else meaning(*args)

    return guarded


NO_MODEL = Lexicon()
