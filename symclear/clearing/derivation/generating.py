"""Generating functions, their poles and partial fractions, and p(n,e) when all join."""

from __future__ import annotations

from sympy import (
    Add,
    Dummy,
    Expr,
    Function,
    Matrix,
    Mul,
    Poly,
    Sum,
    expand,
    factor,
    fraction,
    linear_eq_to_matrix,
    sqrt,
)

from symclear.clearing.rates import STATES
from symclear.queues.symbolic.steps import Equation, Record, n, p, p_E, z

_w = Dummy("w")  # 1 − z: the paper's roots are roots in this variable


def derive_generating_functions(record: Record) -> None:
    G = {e: Function(f"G_{e}")(z) for e in STATES}
    transformed = _transformed(record.steps["balance"].equations, G)
    matrix, sources = linear_eq_to_matrix(transformed, list(G.values()))
    matrix = matrix.xreplace({z: 1 - _w}).applyfunc(expand)
    record.pose(
        "generating_equations",
        [
            Equation(left.xreplace({_w: 1 - z}), right)
            for left, right in zip(matrix * Matrix(list(G.values())), sources, strict=True)
        ],
        "the balance equations, transformed",
    )

    names = {record.right("kappa"): record.left("kappa")}
    a, b, c = Poly(matrix.det(method="berkowitz"), _w).all_coeffs()
    # The diagonal's two cross terms make up b, and their difference completes the square in Δ.
    x, y = (matrix[i, i].coeff(_w, 1) * matrix[1 - i, 1 - i].coeff(_w, 0) for i in (0, 1))
    discriminant = (x - y) ** 2 + factor(expand(b * b - 4 * a * c - (x - y) ** 2))
    b = x + y + expand(b - x - y)
    denominator = a * _w**2 + b * _w + _in_powers_of_w(c, names)

    shares = {p_E(e): record.right(f"p_E{e}") for e in STATES}
    numerators = {}
    for e, numerator in zip(STATES, matrix.adjugate() * sources, strict=True):
        top, bottom = fraction(factor((numerator / p_E(e)).xreplace(shares)))
        numerators[e] = p_E(e) * _in_powers_of_w(top, names) / bottom
        formula = (numerators[e] / denominator).xreplace({_w: 1 - z})
        record.add(f"G{e}", G[e], formula, f"the generating function of p(n,{e})")

    root = sqrt(record.add("Delta", "Delta", discriminant, "the discriminant of their denominator"))
    for i, sign, which in ((1, 1, "larger"), (2, -1, "smaller")):
        formula = (sign * root - b) / (2 * a)
        record.add(f"z{i}", f"z_{i}", formula, f"the {which} root of that denominator, in 1 − z")
    _derive_partial_fractions(record, numerators, denominator.diff(_w), G)


def _in_powers_of_w(polynomial: Expr, names: dict[Expr, Expr]) -> Expr:
    """With any of `names` among the factors of its coefficients."""
    terms = (
        Mul(*(names.get(part, part) for part in Mul.make_args(factor(c))), _w**k)
        for (k,), c in Poly(expand(polynomial), _w).terms()
    )
    return Add(*terms)


def _transformed(balance: tuple[Equation, ...], G: dict[int, Expr]) -> list[Expr]:
    """The equation of level 0, plus zⁿ times that of level n for every n ≥ 1."""
    summed = {p(n, e): G[e] - p(0, e) for e in STATES} | {p(n - 1, e): z * G[e] for e in STATES}
    equations = []
    for first, later in zip(balance[: len(STATES)], balance[len(STATES) :], strict=True):
        # The sum of p(n,e) over n is the environment's own law.
        marginals = {total: p_E(total.function.args[1]) for total in first.right.atoms(Sum)}
        at_zero = (first.left - first.right).xreplace(marginals)
        equations.append(expand(at_zero + (later.left - later.right).xreplace(summed)))
    return equations


def _derive_partial_fractions(
    record: Record, numerators: dict[int, Expr], slope: Expr, G: dict[int, Expr]
) -> None:
    """A pole at 1 − z = zᵢ gives residue/(1 − zᵢ − z), a geometric series of ratio 1/(1 − zᵢ)."""
    roots = [record.left(f"z{i}") for i in (1, 2)]
    ratios = [
        record.add(f"r{i}", f"r_{i}", 1 / (1 - root), f"the {which} of the two geometric ratios")
        for i, root, which in zip((1, 2), roots, ("larger", "smaller"), strict=True)
    ]
    coefficients: dict[int, list[Expr]] = {e: [] for e in STATES}
    for e in STATES:
        for i, letter, root in zip((1, 2), "AB", roots, strict=True):
            at_root = expand(slope.xreplace({_w: record.right(f"z{i}")}))
            formula = numerators[e].xreplace({_w: root}) / at_root * record.right(f"r{i}")
            description = f"the coefficient of r{'₁₂'[i - 1]}ⁿ in p(n,{e})"
            coefficients[e].append(
                record.add(f"{letter}{e}", f"{letter}_{e}", formula, description)
            )
    modes = {e: list(zip(coefficients[e], ratios, strict=True)) for e in STATES}
    record.add_system(
        "partial_fractions",
        [Equation(G[e], Add(*(c / (1 - r * z) for c, r in modes[e]))) for e in STATES],
        "the generating functions in partial fractions",
    )
    for e in STATES:
        formula = Add(*(c * r**n for c, r in modes[e]))
        record.add(f"p{e}", p(n, e), formula, f"the stationary law in state {e} when all join")
