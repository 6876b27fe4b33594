"""Theorems 5.1 to 5.3, each checked against the definition of a best response."""

from __future__ import annotations

from collections.abc import Callable

from symclear.clearing.claims.best_response import (
    ALWAYS_BALK,
    ALWAYS_JOIN,
    EVERY_STRATEGY,
    ONLY_REVERSE,
    StrategySet,
    fault_in,
)
from symclear.clearing.claims.case_analysis import PATTERNS, Example, on_patterns
from symclear.clearing.claims.claims import CASE_A, CASE_B, CASE_C, Check, Claim, numbers
from symclear.clearing.claims.patterns import Signs, thresholds

GAME = (PATTERNS, "derivation/theta", "remark-4.1", *numbers(4, 56, 63))
"""What the best-response test rests on."""

_CLASSES = "among threshold and reverse-threshold strategies"
_IDENTIFIED = "Every ⌊n₀,θ⌋ with n₀ ≥ 1 counts as ⌊∞⌋: all leave the station empty."


def lists_the_equilibria(
    answer: Callable[[Signs], StrategySet], example: Example | None = None
) -> Check:
    text = "the strategies given are exactly those that are best responses to themselves"
    return on_patterns(text, lambda signs: fault_in(answer(signs), signs), example)


def theorem_5_1(signs: Signs) -> StrategySet:
    if signs.F(0, 1) < 0:
        return ALWAYS_BALK
    if signs.limit >= 0:
        return ALWAYS_JOIN
    n_L, n_L_plus, n_U_minus, n_U = thresholds(signs, -1)
    return StrategySet(pure=(n_L, n_U), mixed=(n_L_plus, n_U_minus - 1))


def theorem_5_2(signs: Signs) -> StrategySet:
    if signs.F(0, 1) > 0:
        return ALWAYS_JOIN
    if signs.limit <= 0:
        return ALWAYS_BALK
    _, m_L_plus, m_U_minus, _ = thresholds(signs, 1)
    if m_U_minus == 0:
        return ALWAYS_JOIN
    return ALWAYS_BALK if m_L_plus >= 1 else ONLY_REVERSE


def theorem_5_3(signs: Signs) -> StrategySet:
    return {-1: ALWAYS_BALK, 0: EVERY_STRATEGY, 1: ALWAYS_JOIN}[signs.F(0, 1)]


CLAIMS = (
    Claim(
        "theorem-5.1",
        "decreasing",
        f"Case A, {_CLASSES}. If H^U(0) < 0, all balk; if lim H^U ≥ 0, all join. Otherwise the "
        "equilibria are ⌈n₀⌉ for n_L ≤ n₀ ≤ n_U and ⌈n₀,θ(n₀)⌉ for n_L⁺ ≤ n₀ ≤ n_U⁻ − 1.",
        assumptions=(CASE_A,),
        uses=("lemma-5.2", *GAME),
        checks=(lists_the_equilibria(theorem_5_1),),
    ),
    Claim(
        "theorem-5.2",
        "increasing",
        f"Case B, {_CLASSES}. If H^U(0) > 0, all join; if lim H^U ≤ 0, all balk. Otherwise the one "
        f"equilibrium is ⌊0⌋ if m_U⁻ = 0, ⌊∞⌋ if m_L⁺ ≥ 1, and else ⌊0,θ(0)⌋. {_IDENTIFIED}",
        assumptions=(CASE_B,),
        uses=("lemma-5.3", *GAME),
        checks=(lists_the_equilibria(theorem_5_2),),
    ),
    Claim(
        "theorem-5.3",
        "constant",
        f"Case C, {_CLASSES}. All balk if H^U(0) < 0, and all join if H^U(0) > 0. If H^U(0) = 0, "
        f"every strategy is an equilibrium. {_IDENTIFIED}",
        assumptions=(CASE_C,),
        uses=GAME,
        checks=(lists_the_equilibria(theorem_5_3),),
    ),
)
