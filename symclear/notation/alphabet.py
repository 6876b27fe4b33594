"""The letters and signs that formulas are spelled with."""

from __future__ import annotations

import re
import unicodedata

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"


def _letter(name: str) -> str:
    size = "CAPITAL" if name[0].isupper() else "SMALL"
    return unicodedata.lookup(f"GREEK {size} LETTER {name.upper().replace('MBD', 'MD')}")


GREEK = {name: _letter(name) for name in f"{_LOWER} {_UPPER}".split()} | {
    "vartheta": "ϑ",
    "varphi": "ϕ",
    "varepsilon": "ϵ",
    "varrho": "ϱ",
    "ell": "ℓ",
}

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
_SCRIPTS = [
    (mark, re.compile(f"[{''.join(table.values())}]+"), {ord(v): k for k, v in table.items()})
    for mark, table in (("_", SUBSCRIPTS), ("^", SUPERSCRIPTS))
]

RELATIONS = {
    "=": "=",
    r"\equiv": "=",
    r"\coloneqq": "=",
    r"\triangleq": "=",
    "<": "<",
    r"\lt": "<",
    ">": ">",
    r"\gt": ">",
    **dict.fromkeys((r"\le", r"\leq", r"\leqslant", r"\leqq"), "<="),
    **dict.fromkeys((r"\ge", r"\geq", r"\geqslant", r"\geqq"), ">="),
    **dict.fromkeys((r"\ne", r"\neq"), "!="),
}


def with_latex_scripts(text: str) -> str:
    """q₁₂ as q_{12}, and rⁿ as r^{n}."""
    for mark, run, plain in _SCRIPTS:
        text = run.sub(rf"{mark}{{\g<0>}}", text).translate(plain)
    return text
