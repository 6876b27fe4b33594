"""The symbols of the derivation, and the record that it leaves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sympy import Expr, Function, Symbol, Tuple, symbols, true
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from symclear.queues.model.model import Model

# Without assumptions, so that `expr.subs("lambda1", 4)` works and nothing simplifies unasked.
R, C, n, n0, theta, z = symbols("R C n n0 theta z")

p, p_ao, p_E = Function("p"), Function("p_ao"), Function("p_E")
mean_level = Symbol("E[N]")
threshold, reverse = Function("threshold"), Function("reverse")


class Equation(NamedTuple):
    """left = right, where `condition` holds."""

    left: Expr
    right: Expr
    condition: Boolean = true


class Inequality(Equation):
    """left < right."""

    __slots__ = ()


@dataclass(frozen=True)
class Step:
    """One quantity, or one system of equations, written in terms of earlier steps."""

    name: str
    description: str
    equations: tuple[Equation, ...]
    is_system: bool = False
    has_unknowns: bool = False  # Equations to be solved, whose symbols come later.
    is_by_ranges: bool = False  # A function of n, with an equation for each range.

    @property
    def is_a_part(self) -> bool:
        """A name for a piece of other formulas, such as Δ or r₁."""
        return not self.is_system and self.equations[0].left.is_Symbol and self.name != "EN"


@dataclass
class Record:
    """The steps so far."""

    steps: dict[str, Step] = field(default_factory=dict)

    def add(
        self, name: str, left: Expr | str, right: Expr, description: str, where: Boolean = true
    ) -> Expr:
        """Record left = right, and return `left` for later steps to use."""
        left = Symbol(left) if isinstance(left, str) else left
        self.steps[name] = Step(name, description, (Equation(left, right, where),))
        return left

    def add_system(self, name: str, equations: Iterable[Equation], description: str) -> None:
        self.steps[name] = Step(name, description, tuple(equations), is_system=True)

    def pose(self, name: str, equations: Iterable[Equation], description: str) -> None:
        self.steps[name] = Step(name, description, tuple(equations), True, has_unknowns=True)

    def add_by_ranges(self, name: str, equations: list[Equation], description: str) -> None:
        is_of_n = equations[0].left.func.__name__ in ("p", "T")
        self.steps[name] = Step(name, description, tuple(equations), is_by_ranges=is_of_n)

    @property
    def constants(self) -> dict[Symbol, Expr]:
        """What each symbol that a step defines stands for."""
        firsts = (step.equations[0] for step in self.steps.values() if not step.is_system)
        return {x.left: x.right for x in firsts if x.left.is_Symbol}

    def left(self, name: str) -> Expr:
        return self.steps[name].equations[0].left

    def right(self, name: str) -> Expr:
        return self.steps[name].equations[0].right

    def step_of(self, part: Expr) -> tuple[Step, dict[Expr, Expr]] | None:
        """The step that defines a symbol or a call, and what its variables stand for in `part`."""
        if not isinstance(part, Symbol | AppliedUndef) or part.func in (p_ao, threshold, reverse):
            return None
        for step in self.steps.values():
            left = step.equations[0].left
            if step.is_system or getattr(left, "name", None) != part.name:
                continue
            pairs = list(zip(left.args, part.args, strict=False))
            if len(left.args) == len(part.args) and all(a.is_Symbol or a == b for a, b in pairs):
                return step, {a: b for a, b in pairs if a.is_Symbol}
        return None

    def written_out(self, expr: Expr) -> Expr:
        """With every named part replaced, down to the rates."""
        values = {}
        for part in expr.atoms(Symbol, AppliedUndef):
            if found := self.step_of(part):
                step, arguments = found
                values[part] = self.written_out(step.equations[0].right).xreplace(arguments)
        return expr.xreplace(values)

    def equations_written_out(self, step: Step) -> tuple[Equation, ...]:
        """Equations still to be solved keep their unknowns."""
        if step.has_unknowns:
            return step.equations
        return tuple(e._replace(right=self.written_out(e.right)) for e in step.equations)

    def parts(self, steps: list[Step]) -> list[Step]:
        """The other steps on which the right sides of `steps` rest, in the order of derivation."""
        needed = {step.name for step in steps}
        for step in reversed(self.steps.values()):
            if step.name in needed and not step.has_unknowns:
                atoms = Tuple(*(e.right for e in step.equations)).atoms(Symbol, AppliedUndef)
                needed |= {found[0].name for found in map(self.step_of, atoms) if found}
        return [s for s in self.steps.values() if s.name in needed and s not in steps]


QUANTITIES = {
    "p": "the stationary law",
    "G": "the generating function",
    "EN": "the mean level",
    "T": "the mean stay",
}
OF_THE_LAW = ("p", "G", "EN")


def lack_of(quantity: str, reason: str) -> str:
    return f"{QUANTITIES[quantity]} has no formula: {reason}"


def step_name(model: Model, letter: str, e: int) -> str:
    return f"{letter}{e}" if model.has_phases else letter


def of_state(model: Model, letter: str, level: Expr, e: int) -> Expr:
    """p(n,e) or T(n,e); without phases, p(n) or T(n)."""
    return Function(letter)(level, e) if model.has_phases else Function(letter)(level)
