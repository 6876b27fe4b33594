"""Propositions 5.1 and 5.2 and Lemma 5.1, whose proofs the preprint omits.

Each of (5.1)-(5.6) is a chain of equivalences. Three signs that are always equal give all three
chains of a proposition at once, so each equation is checked as that equality and as its own case.
"""

from __future__ import annotations

from symclear.clearing.claims.claims import (
    CASE_A,
    CASE_B,
    CASE_C,
    DETERMINANT,
    INDICATOR,
    Claim,
    as_printed,
    equation,
    numbers,
    steps,
)

_FG = ("4.53", "4.54", "4.55")
_RATIO, _LATER = r"\frac{F(n,\theta)}{G(n,\theta)}", r"\frac{F(n,\theta')}{G(n,\theta')}"
IN_N = rf"\sgn(H^U(n+1) - H^U(n)) = \sgn({INDICATOR})"
IN_THETA = rf"\sgn({_LATER} - {_RATIO}) = \sgn((\theta - \theta') {INDICATOR})"


def _case(id: str, label: str, words: str, case: str, *formulas: str) -> Claim:
    uses = ("derivation/monotonicity",)
    return Claim(id, label, words, formulas, (case,), uses, (as_printed,))


CLAIMS = (
    Claim(
        "derivation/monotonicity",
        words="AE − BD, the step of H^U in n and the step of F/G in θ all take their sign from "
        "(μ₁−μ₂)(ρ₁−ρ₂).",
        uses=_FG,
        checks=(steps(DETERMINANT, IN_N, IN_THETA),),
    ),
    _case(
        "5.1",
        "HUn-decreasing-condition",
        "H^U falls strictly ⇔ AE − BD > 0 ⇔ (μ₁−μ₂)(ρ₁−ρ₂) < 0.",
        CASE_A,
        "H^U(n+1) < H^U(n)",
        "AE - BD > 0",
    ),
    _case(
        "5.2",
        "HUn-constant-condition",
        "H^U is constant ⇔ AE − BD = 0 ⇔ μ₁ = μ₂ or ρ₁ = ρ₂.",
        CASE_C,
        "H^U(n+1) = H^U(n)",
        "AE - BD = 0",
    ),
    _case(
        "5.3",
        "HUn-increasing-condition",
        "H^U rises strictly ⇔ AE − BD < 0 ⇔ (μ₁−μ₂)(ρ₁−ρ₂) > 0.",
        CASE_B,
        "H^U(n+1) > H^U(n)",
        "AE - BD < 0",
    ),
    _case(
        "5.4",
        "FG-increasing-condition",
        "F/G rises strictly in θ ⇔ AE − BD > 0 ⇔ (μ₁−μ₂)(ρ₁−ρ₂) < 0.",
        CASE_A,
        rf"{_LATER} > {_RATIO}, \theta' > \theta",
    ),
    _case(
        "5.5",
        "FG-constant-condition",
        "F/G is constant in θ ⇔ AE − BD = 0 ⇔ μ₁ = μ₂ or ρ₁ = ρ₂.",
        CASE_C,
        rf"{_RATIO} = H^U(n)",
    ),
    _case(
        "5.6",
        "FG-decreasing-condition",
        "F/G falls strictly in θ ⇔ AE − BD < 0 ⇔ (μ₁−μ₂)(ρ₁−ρ₂) > 0.",
        CASE_B,
        rf"{_LATER} < {_RATIO}, \theta' > \theta",
    ),
    equation(
        "5.7",
        "PropF2",
        r"F(n,\theta) = \sum_{i=n}^\infty (1-\theta)^{i-n} F(i,1)"
        r" = F(n,1) + (1-\theta) F(n+1,\theta), n \geq 0, \theta \in [0,1]",
        uses=_FG,
    ),
    equation(
        "5.8",
        "PropG1",
        r"G(n,\theta) = \sum_{i=n}^\infty (1-\theta)^{i-n} G(i,1)"
        r" = G(n,1) + (1-\theta) G(n+1,\theta), n \geq 0, \theta \in [0,1]",
        uses=_FG,
    ),
    equation("5.9", "PropG2", r"G(n,\theta) > 0, n \geq 0, \theta \in [0,1]", uses=_FG),
    equation("5.10", "PropG3", r"G(n,\theta') < G(n,\theta), \theta' > \theta", uses=_FG),
    Claim(
        "proposition-5.1",
        "monotonicityHUn",
        "H^U is monotone, in the direction that (5.1)-(5.3) give.",
        uses=numbers(5, 1, 3),
    ),
    Claim(
        "proposition-5.2",
        "monotonicityFG",
        "F/G is monotone in θ, in the direction that (5.4)-(5.6) give.",
        uses=numbers(5, 4, 6),
    ),
    Claim("lemma-5.1", None, "F and G have the properties (5.7)-(5.10).", uses=numbers(5, 7, 10)),
    Claim(
        "theorem-5.1/proof",
        words="In Case A, F/G is strictly decreasing in θ.",
        formulas=(rf"{_LATER} < {_RATIO}, \theta' > \theta",),
        assumptions=(CASE_A,),
        checks=(as_printed,),
        correction=Claim(
            "theorem-5.1/proof/correction",
            words="It is strictly increasing, as (5.4) says. Theorem 5.1 stands: it is proved "
            "here without that remark.",
            uses=("5.4", "theorem-5.1"),
        ),
    ),
)
