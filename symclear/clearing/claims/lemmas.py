"""Lemmas 5.2 and 5.3: where F changes sign in Cases A and B."""

from __future__ import annotations

from symclear.clearing.claims.case_analysis import sign_formula
from symclear.clearing.claims.claims import CASE_A, CASE_B, LIMIT, Claim, numbers

A_I, A_III = (CASE_A, "H^U(0) < 0"), (CASE_A, rf"{LIMIT} \geq 0")
A_II = CASE_A, r"H^U(0) \geq 0", f"{LIMIT} < 0"
B_I, B_III = (CASE_B, "H^U(0) > 0"), (CASE_B, rf"{LIMIT} \leq 0")
B_II = CASE_B, r"H^U(0) \leq 0", f"{LIMIT} > 0"

_THETA = ("derivation/theta",)
_HAS_ROOT = r"\text{ if } m_L^+ = 0, m_U^- \geq 1"


def _in(case: tuple[str, ...], *rows: tuple[str, ...]) -> tuple[Claim, ...]:
    return tuple(sign_formula(*row, assumptions=case) for row in rows)


CLAIMS = (
    Claim("5.11", "Condition-threshold-policies", "Case A is (μ₁−μ₂)(ρ₁−ρ₂) < 0."),
    Claim("5.12", "defn-nu", "n_U is the least n with F(n,1) < 0."),
    Claim("5.13", "defn-nl", "n_L is the least n with F(n,0) ≤ 0."),
    Claim("5.14", "defn-nu-", "n_U⁻ is the least n with F(n,1) ≤ 0."),
    Claim("5.15", "defn-nl+", "n_L⁺ is the least n with F(n,0) < 0."),
    *_in(
        A_I,
        ("5.16", "all-n-0", "n_U = n_L = n_U^- = n_L^+ = 0"),
        ("5.17", "decreasing-case1-2", r"F(n,\theta) < 0, n \geq 0, \theta \in [0,1]"),
        ("5.18", "decreasing-case1-3", r"F(n,0) - F(n,\theta) < 0, n \geq 0, \theta \in (0,1]"),
    ),
    *_in(
        A_II,
        ("5.19", "nu-proper", r"1 \leq n_U < \infty"),
        ("5.20", "decreasing-case2-1", r"F(n,1) > 0, 0 \leq n \leq n_U-2"),
        ("5.21", "decreasing-case2-2", r"F(n_U-1,1) \geq 0"),
        ("5.22", "decreasing-case2-3", r"F(n,1) < 0, n \geq n_U"),
        ("5.23", "nl-proper", r"0 \leq n_L \leq n_U"),
        ("5.24", "decreasing-case2-4", r"F(n,0) > 0, 0 \leq n \leq n_L-1"),
        ("5.25", "decreasing-case2-5", r"F(n_L,0) \leq 0"),
        ("5.26", "decreasing-case2-6", r"F(n,0) < 0, n \geq n_L+1"),
        (
            "5.27",
            "decreasing-case2-7",
            r"n_L^+ = n_L \text{ if } F(n_L,0) < 0",
            r"n_L^+ = n_L+1 \text{ if } F(n_L,0) = 0",
        ),
        (
            "5.28",
            "decreasing-case2-8",
            r"n_U^- = n_U \text{ if } F(n_U-1,1) > 0",
            r"n_U^- = n_U-1 \text{ if } F(n_U-1,1) = 0",
        ),
    ),
    sign_formula(
        "5.29",
        "decreasing-case2-9",
        r"F(n_0,\theta(n_0)) = 0, n_L^+ \leq n_0 \leq n_U^- - 1",
        words="F(n₀,θ) = 0 has exactly one solution θ(n₀) in (0,1).",
        assumptions=A_II,
        uses=_THETA,
        remark="The range is printed for n and meant for n₀.",
    ),
    *_in(
        A_III,
        ("5.30", "all-n-infty", r"n_U = n_L = n_U^- = n_L^+ = \infty"),
        ("5.31", "decreasing-case3-2", r"F(n,\theta) > 0, n \geq 0, \theta \in [0,1]"),
        ("5.32", "decreasing-case3-3", r"F(n,0) - F(n,\theta) > 0, n \geq 0, \theta \in (0,1]"),
    ),
    Claim("5.33", "Condition-reversethreshold-policies", "Case B is (μ₁−μ₂)(ρ₁−ρ₂) > 0."),
    Claim("5.34", "defn-mu", "m_U is the least n with F(n,1) > 0."),
    Claim("5.35", "defn-ml", "m_L is the least n with F(n,0) ≥ 0."),
    Claim("5.36", "defn-mu-", "m_U⁻ is the least n with F(n,1) ≥ 0."),
    Claim("5.37", "defn-ml+", "m_L⁺ is the least n with F(n,0) > 0."),
    *_in(
        B_I,
        ("5.38", "all-m-0", "m_U = m_L = m_U^- = m_L^+ = 0"),
        ("5.39", "increasing-case1-2", r"F(n,\theta) > 0, n \geq 0, \theta \in [0,1]"),
    ),
    *_in(
        B_II,
        ("5.40", "mu-proper", r"1 \leq m_U < \infty"),
        ("5.41", "increasing-case2-1", r"F(n,1) < 0, 0 \leq n \leq m_U-2"),
        ("5.42", "increasing-case2-2", r"F(m_U-1,1) \leq 0"),
        ("5.43", "increasing-case2-3", r"F(n,1) > 0, n \geq m_U"),
        ("5.44", "ml-proper", r"0 \leq m_L \leq m_U"),
        ("5.45", "increasing-case2-4", r"F(n,0) < 0, 0 \leq n \leq m_L-1"),
        ("5.46", "increasing-case2-5", r"F(m_L,0) \geq 0"),
        ("5.47", "increasing-case2-6", r"F(n,0) > 0, n \geq m_L+1"),
        (
            "5.48",
            "increasing-case2-7",
            r"m_L^+ = m_L \text{ if } F(m_L,0) > 0",
            r"m_L^+ = m_L+1 \text{ if } F(m_L,0) = 0",
        ),
        (
            "5.49",
            "increasing-case2-8",
            r"m_U^- = m_U \text{ if } F(m_U-1,1) < 0",
            r"m_U^- = m_U-1 \text{ if } F(m_U-1,1) = 0",
        ),
    ),
    sign_formula(
        "5.50",
        "increasing-case2-9",
        rf"F(0,\theta(0)) = 0 {_HAS_ROOT}",
        words="F(0,θ) = 0 has exactly one solution θ(0) in (0,1).",
        assumptions=B_II,
        uses=_THETA,
    ),
    sign_formula(
        "5.51",
        "increasing-case2-10",
        rf"F(n,\theta(0)) > 0, n \geq 1 {_HAS_ROOT}",
        assumptions=B_II,
        uses=_THETA,
    ),
    *_in(
        B_III,
        ("5.52", "all-m-infty", r"m_U = m_L = m_U^- = m_L^+ = \infty"),
        ("5.53", "increasing-case3-2", r"F(n,\theta) < 0, n \geq 0, \theta \in [0,1]"),
    ),
    Claim("5.54", "HUn-constant-condition1", "Case C is μ₁ = μ₂ or ρ₁ = ρ₂."),
    Claim(
        "lemma-5.2",
        "HUn-decreasing-3cases",
        "In Case A the thresholds and the signs of F are as in (5.16)-(5.32).",
        uses=numbers(5, 16, 32),
    ),
    Claim(
        "lemma-5.3",
        "HUn-increasing-3cases",
        "In Case B the thresholds and the signs of F are as in (5.38)-(5.53).",
        uses=numbers(5, 38, 53),
    ),
)
