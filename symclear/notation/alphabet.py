"""The letters and signs that formulas are spelled with."""

from __future__ import annotations

import re

_LETTERS = (
    "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu "
    "ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega "
    "Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega "
    "ϑ vartheta ϕ varphi ϵ varepsilon ϱ varrho ℓ ell"
).split()
GREEK = dict(zip(_LETTERS[1::2], _LETTERS[::2], strict=True))

FROM_UNICODE = {letter: f"\\{name} " for name, letter in GREEK.items()} | {
    "µ": r"\mu ",  # the micro sign, which is all that Latin-1 has
    "∆": r"\Delta ",
    "−": "-",
    "·": r"\cdot ",
    "⋅": r"\cdot ",
    "×": r"\times ",
    "±": r"\pm ",
    "∓": r"\mp ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "≡": r"\equiv ",
    "∈": r"\in ",
    "∞": r"\infty ",
    "∑": r"\sum ",
    "∏": r"\prod ",
    "∫": r"\int ",
    "∂": r"\partial ",
    "≈": r"\approx ",
    "⋯": r"\cdots ",
    "→": r"\to ",
    "…": r"\ldots ",
    "′": "'",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "𝔼": r"\mathbb{E}",
}

SUBSCRIPTS = dict(zip("0123456789e", "₀₁₂₃₄₅₆₇₈₉ₑ", strict=True))
SUPERSCRIPTS = dict(zip("0123456789n+-", "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺⁻", strict=True))
_BELOW, _ABOVE = (f"[{''.join(table.values())}]+" for table in (SUBSCRIPTS, SUPERSCRIPTS))
SCRIPT_RUN = f"{_BELOW}|{_ABOVE}"
_UNRAISED = {ord(v): k for table in (SUBSCRIPTS, SUPERSCRIPTS) for k, v in table.items()}

RELATIONS = {
    **dict.fromkeys(("=", r"\equiv", r"\coloneqq", r"\triangleq"), "="),
    **dict.fromkeys(("<", r"\lt"), "<"),
    **dict.fromkeys((">", r"\gt"), ">"),
    **dict.fromkeys((r"\le", r"\leq", r"\leqslant", r"\leqq"), "<="),
    **dict.fromkeys((r"\ge", r"\geq", r"\geqslant", r"\geqq"), ">="),
    **dict.fromkeys((r"\ne", r"\neq"), "!="),
}
STANDARD_SIGNS = {"<=": r"\leq", ">=": r"\geq", "!=": r"\neq"}


def with_latex_scripts(text: str) -> str:
    """q₁₂ as q_{12}, and rⁿ as r^{n}."""
    return re.sub(_ABOVE, r"^{\g<0>}", re.sub(_BELOW, r"_{\g<0>}", text)).translate(_UNRAISED)
