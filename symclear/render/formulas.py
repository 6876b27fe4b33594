"""Derived quantities as LaTeX displays."""

from __future__ import annotations

from collections.abc import Sequence

from symclear.algebra.terms import Statement
from symclear.derivation.derive import derive
from symclear.derivation.steps import Step
from symclear.derivation.to_terms import to_statement
from symclear.errors import UnknownNameError
from symclear.notation.printing.displays import align

GROUPS: dict[str, tuple[str, tuple[str, ...]]] = {
    "p_E": ("the environment's stationary law", ("p_E1", "p_E2")),
    "ES": ("the mean times to the next visit", ("ES1", "ES2")),
    "V_au": ("the critical R/C when the state is seen", ("V_au_min", "V_au_max")),
    "critical_values": ("every critical R/C of Section 3", ("V_fu", "V_au_min", "V_au_max")),
    "G_e": ("the generating functions", ("G1", "G2")),
    "z12": ("both roots", ("z1", "z2")),
    "A_e": ("the coefficients of r₁ⁿ", ("A1", "A2")),
    "B_e": ("the coefficients of r₂ⁿ", ("B1", "B2")),
    "p": ("the stationary law when all join", ("p1", "p2")),
    "welfare": ("welfare under each kind of strategy", ("W_threshold", "W_reverse")),
}


def names() -> dict[str, str]:
    """Each name that can be printed, with what it is."""
    steps = {step.name: step.description for step in derive().steps}
    return steps | {name: description for name, (description, _) in GROUPS.items()}


def steps_named(name: object) -> list[Step]:
    known, steps = names(), derive()._record.steps
    spelled = {_plain_spelling(option): option for option in known}
    found = name if name in known else spelled.get(_plain_spelling(str(name)))
    if not isinstance(found, str):
        raise UnknownNameError.among(name, known, "derived quantity")
    return [steps[part] for part in (GROUPS[found][1] if found in GROUPS else [found])]


def formulas_latex(wanted: Sequence[object], *, expand: bool = False) -> str:
    """The steps, and below them the named parts that they use, down to the rates."""
    steps = list({step.name: step for name in wanted for step in steps_named(name)}.values())
    if expand:
        return align([s for step in steps for s in statements(step, written_out=True)]) + "\n"
    main = [statement for step in steps for statement in statements(step)]
    if not (parts := derive()._record.parts(steps)):
        return align(main) + "\n"
    below = [statement for part in parts for statement in statements(part)]
    return f"{align(main, ',')}\nwhere\n{align(below)}\n"


def statements(step: Step, *, written_out: bool = False) -> list[Statement]:
    equations = derive()._record.equations_written_out(step) if written_out else step.equations
    return list(map(to_statement, equations))


def _plain_spelling(name: str) -> str:
    """z_1, H^U, Δ, θ(n₀) and p(n,e) as z1, HU, Delta, theta and p."""
    for written, plain in (("Δ", "Delta"), ("θ", "theta"), ("−", "-"), ("₁", "1"), ("₂", "2")):
        name = name.replace(written, plain)
    return "".join(c for c in name.partition("(")[0] if c.isalnum())
