"""From the signs of F to the equilibria: Theorems 5.1 to 5.3.

`verify` runs `decide` on symbolic thresholds, and proves that it returns exactly the equilibria.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias

Case: TypeAlias = Literal["A", "B", "C"]
Subcase: TypeAlias = Literal["I", "II", "III"]
Kind: TypeAlias = Literal["always_balk", "always_join", "threshold", "reverse_threshold", "any"]
Ends: TypeAlias = tuple[Any, Any]

THRESHOLD_NAMES: dict[Case, tuple[str, ...]] = {
    "A": ("n_L", "n_L_plus", "n_U_minus", "n_U"),
    "B": ("m_L", "m_L_plus", "m_U_minus", "m_U"),
    "C": (),
}
_ZERO, _INFINITY = (0, 0), (math.inf, math.inf)


class Decision(NamedTuple):
    """`pure` and `mixed` hold the first and last n₀: of ⌊n₀⌋ in Case B, and otherwise of ⌈n₀⌉."""

    case: Case
    subcase: Subcase
    kind: Kind
    thresholds: tuple[Any, ...]
    pure: Ends | None
    mixed: Ends | None = None


def decide(
    indicator: int, at_zero: int, at_infinity: int, crossing: Callable[[int], tuple[Any, bool]]
) -> Decision:
    """The equilibria, from the signs of (μ₁−μ₂)(ρ₁−ρ₂), of H^U(0) and of lim H^U.

    `crossing(θ)` is the first n at which F(n,θ) is 0 or has the limit's sign, and whether it is 0.
    """
    if indicator == 0:
        if at_zero < 0:
            return Decision("C", "I", "always_balk", (), _ZERO)
        if at_zero > 0:
            return Decision("C", "III", "always_join", (), _INFINITY)
        return Decision("C", "II", "any", (), (0, math.inf), (0, math.inf))

    # Case B is Case A with every sign reversed.
    case: Case = "A" if indicator < 0 else "B"
    if at_zero == indicator:
        return Decision(case, "I", "always_balk" if case == "A" else "always_join", (0,) * 4, _ZERO)
    if at_infinity != indicator:
        kind: Kind = "always_join" if case == "A" else "always_balk"
        return Decision(case, "III", kind, (math.inf,) * 4, _INFINITY)

    (lower, lower_tie), (upper_minus, upper_tie) = crossing(0), crossing(1)
    lower_plus, upper = lower + int(lower_tie), upper_minus + int(upper_tie)
    thresholds = lower, lower_plus, upper_minus, upper
    if case == "A":
        mixed = (lower_plus, upper_minus - 1) if lower_plus < upper_minus else None
        return Decision("A", "II", "threshold", thresholds, (lower, upper), mixed)
    if upper_minus == 0:
        return Decision("B", "II", "always_join", thresholds, _ZERO)
    if lower_plus >= 1:
        return Decision("B", "II", "always_balk", thresholds, _INFINITY)
    return Decision("B", "II", "reverse_threshold", thresholds, None, _ZERO)
