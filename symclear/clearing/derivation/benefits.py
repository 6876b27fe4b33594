"""What joining is worth to a customer who sees the queue, and what it is worth to all."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, Dummy, Expr, Function, Limit, Mul, factor, fraction, oo, together

from symclear.clearing.derivation.environment import solve_linear, total_rate
from symclear.clearing.derivation.strategies import Modes
from symclear.clearing.rates import STATES
from symclear.queues.model.moves import Move, Step
from symclear.queues.symbolic.steps import C, Equation, R, Record, n, n0, reverse, theta, threshold

F, G, W = Function("F"), Function("G"), Function("W")


def derive_benefits(record: Record, moves: Sequence[Move], modes: Modes) -> None:
    def flow(name: str, letter: str, weights: list[Expr], description: str) -> Expr:
        """Arrivals see the state in proportion to λₑ p(n,e)."""
        terms = (
            total_rate(moves, e, Step.UP) * record.left(f"{letter}{e}") * weight
            for e, weight in zip(STATES, weights, strict=True)
        )
        return record.add(name, name, Add(*terms), description)

    waits = [record.left(f"ES{e}") for e in STATES]
    A = flow("A", "A", waits, "the coefficient of r₁ⁿ in the flow of waiting time")
    B = flow("B", "B", waits, "the same for r₂ⁿ")
    D = flow("D", "A", [1, 1], "the coefficient of r₁ⁿ in the flow of arrivals")
    E = flow("E", "B", [1, 1], "the same for r₂ⁿ")
    gains = [
        record.add("alpha", "alpha", R * D - C * A, "the coefficient of r₁ⁿ in F(n,1)"),
        record.add("beta", "beta", R * E - C * B, "the coefficient of r₂ⁿ in F(n,1)"),
    ]

    size = modes.at_threshold(n, theta)
    record.add("F", F(n, theta), modes.combined(gains, size), "the flow of benefit at a threshold")
    record.add("G", G(n, theta), modes.combined([D, E], size), "the flow of arrivals there")
    for letter, joins, others in (("U", 1, "join"), ("L", 0, "balk")):
        size = modes.at_threshold(n, joins)
        wait = modes.combined([A, B], size) / modes.combined([D, E], size)
        description = f"the benefit of joining on seeing n, where the others {others}"
        record.add(f"H_{letter}", Function(f"H^{letter}")(n), R - C * wait, description)
    limit = Limit(record.left("H_U"), n, oo)
    record.add("lim_H_U", limit, R - C * A / D, "their common limit, since r₁ > r₂")
    record.add("AE-BD", A * E - B * D, _factored(record, A * E - B * D), "what decides the case")
    _derive_benefit_by_strategy(record)
    _derive_theta(record, gains, modes)
    _derive_welfare(record, gains, modes)


def _derive_benefit_by_strategy(record: Record) -> None:
    """The flow of benefit over the flow of arrivals, at each level that can be seen."""
    S, upper = Function("S_ao"), threshold(n0, theta)
    # Levels n₀ and n₀ + 1 together hold what level n₀ would hold at θ = 0.
    above = (F(n0, 0) - F(n0, theta)) / (G(n0, 0) - G(n0, theta))
    equations = [
        Equation(S(n, upper), record.left("H_U"), n < n0),
        Equation(S(n0, upper), F(n0, theta) / G(n0, theta)),
        Equation(S(n0 + 1, upper), above, theta > 0),
        Equation(S(n, reverse(0, theta)), F(n, theta) / G(n, theta), theta > 0),
    ]
    record.add_system("S_ao", equations, "the benefit of joining under each strategy")


def _factored(record: Record, expr: Expr) -> Expr:
    """Write out one layer of names at a time and factor, so that no large polynomial arises."""

    def replace(x: Expr, *names: str) -> Expr:
        return factor(x.xreplace({record.left(name): record.right(name) for name in names}))

    expr = replace(replace(expr, "A", "B", "D", "E"), "A1", "B1", "A2", "B2", "ES1", "ES2")
    roots = {record.left("z1"), record.left("z2")}
    congestions = [Equation(record.left(f"rho{e}"), record.right(f"rho{e}")) for e in STATES]
    arrivals = [min(fraction(eq.right)[0].free_symbols, key=str) for eq in congestions]
    by_congestion = dict(zip(arrivals, solve_linear(congestions, arrivals), strict=True))
    parts = []
    for part in Mul.make_args(expr):
        if roots <= part.free_symbols:
            part = replace(part, "z1", "z2")
        elif part.is_Add and set(arrivals) <= part.free_symbols:
            part = factor(part.xreplace(by_congestion))
        parts.append(part)
    return Mul(*parts)


def _derive_theta(record: Record, gains: list[Expr], modes: Modes) -> None:
    """The numerator of F(n₀,θ) is linear in 1 − θ."""
    balks = Dummy()
    powers = {r**n0: Dummy() for r in modes.ratios}
    F_at = modes.combined(gains, modes.at_threshold(n0, 1 - balks)).xreplace(powers)
    [root] = solve_linear([Equation(fraction(together(F_at))[0].expand(), 0)], [balks])
    formula = 1 - root.xreplace({dummy: power for power, dummy in powers.items()})
    record.add("theta", Function("theta")(n0), formula, "the θ at which F(n₀,θ) = 0")


def _derive_welfare(record: Record, gains: list[Expr], modes: Modes) -> None:
    """Add up, over the levels, the flow of benefit times the probability of joining."""
    formula = modes.combined(gains, modes.summed_below(n0)) + theta * F(n0, theta)
    record.add("W_threshold", W(threshold(n0, theta)), formula, "welfare under ⌈n₀,θ⌉")
    joins = 1 - (balks := Dummy())
    size = factor(
        joins * modes.at_threshold(0, joins) + modes.summed_after_reverse_threshold(joins)
    )
    formula = modes.combined(gains, size.xreplace({balks: 1 - theta}))
    record.add("W_reverse", W(reverse(0, theta)), formula, "welfare under ⌊0,θ⌋")
