"""Figure 1, run as printed, one claim for each branch and each loop."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from symclear.clearing.claims.best_response import (
    ALWAYS_BALK,
    ALWAYS_JOIN,
    EVERY_STRATEGY,
    ONLY_REVERSE,
    StrategySet,
)
from symclear.clearing.claims.case_analysis import PATTERNS, Example, on_patterns
from symclear.clearing.claims.claims import CASE_C, Claim
from symclear.clearing.claims.lemmas import A_I, A_II, A_III, B_I, B_II, B_III
from symclear.clearing.claims.patterns import Signs, thresholds
from symclear.clearing.claims.theorems import GAME, lists_the_equilibria
from symclear.prover.arithmetic.wholes import Extended

_EQUAL_RATES = (1, 1, 1, 1, 1, 1)


def n_U(signs: Signs) -> Extended:
    """From 0, add 1 while F(n_U,1) ≥ 0."""
    return signs.first(lambda n: not signs.F(n, 1) >= 0)


def n_L(signs: Signs, corrected: bool = True) -> Extended:
    """From n_U, take 1 off while F(n_L − 1,0) ≤ 0 and, once corrected, while n_L > 0."""
    start = n_U(signs)

    def goes_on(n: Extended) -> bool:
        return (n > 0 or not corrected) and signs.F(n - 1, 0) <= 0

    return start - signs.first(lambda rounds: not goes_on(start - rounds))


def n_U_minus(signs: Signs) -> Extended:
    upper = n_U(signs)
    return upper if signs.F(upper - 1, 1) > 0 else upper - 1


def n_L_plus(signs: Signs) -> Extended:
    lower = n_L(signs)
    return lower if signs.F(lower, 0) < 0 else lower + 1


def figure_1(signs: Signs, corrected: bool = False) -> StrategySet:
    """What it prints. `corrected` mends Case C; the n_L loop has a claim of its own."""
    at_zero = signs.F(0, 1)
    if signs.indicator < 0:
        if at_zero < 0:
            return ALWAYS_BALK
        if signs.limit >= 0:
            return ALWAYS_JOIN
        return StrategySet((n_L(signs), n_U(signs)), (n_L_plus(signs), n_U_minus(signs) - 1))
    if signs.indicator > 0:
        if at_zero > 0:
            return ALWAYS_JOIN
        if signs.limit <= 0:
            return ALWAYS_BALK
        if signs.F(0, 1) == 0:
            return ALWAYS_JOIN
        return ALWAYS_BALK if signs.F(0, 0) <= 0 else ONLY_REVERSE
    if at_zero > 0:
        return ALWAYS_JOIN if corrected else ALWAYS_BALK
    if at_zero < 0:
        return ALWAYS_BALK if corrected else ALWAYS_JOIN
    return EVERY_STRATEGY if corrected else StrategySet(pure=(0, math.inf))


def _branch(
    name: str,
    words: str,
    case: tuple[str, ...],
    uses: tuple[str, ...] = (),
    example: Example | None = None,
    correction: str | None = None,
    omission: bool = False,
) -> Claim:
    id = f"figure-1/{name}"
    mended = lists_the_equilibria(partial(figure_1, corrected=True))
    return Claim(
        id,
        words=words,
        assumptions=case,
        uses=(*GAME, *(f"figure-1/{used}" for used in uses)),
        checks=(lists_the_equilibria(figure_1, example),),
        correction=Claim(f"{id}/correction", None, correction, (), case, GAME, (mended,))
        if correction
        else None,
        omission=omission,
    )


def _computes(
    name: str,
    words: str,
    threshold: str,
    run: Callable[[Signs], Extended],
    uses: tuple[str, ...] = (),
    example: Example | None = None,
    correction: Claim | None = None,
) -> Claim:
    """The claim that `run` gives that field of `Thresholds`."""

    def fault(signs: Signs) -> str | None:
        found, right = run(signs), getattr(thresholds(signs, -1), threshold)
        return None if found == right else f"it gives {found} where the threshold is {right}"

    return Claim(
        f"figure-1/{name}",
        words=words,
        assumptions=A_II,
        uses=(PATTERNS, *(f"figure-1/{used}" for used in uses)),
        checks=(on_patterns("it gives the threshold as (5.12)-(5.15) define it", fault, example),),
        correction=correction,
    )


CLAIMS = (
    _branch("case-a-i", "In Case A with H^U(0) < 0 it gives ⌈0⌉.", A_I),
    _branch("case-a-iii", "In Case A with lim H^U ≥ 0 it gives ⌈∞⌉.", A_III),
    _computes("n-u-loop", "Its first loop counts up to n_U.", "U", n_U),
    _computes(
        "n-l-loop",
        "Counting down while F(n_L − 1,0) ≤ 0 finds n_L.",
        "L",
        partial(n_L, corrected=False),
        example=((3, 3, "1/2", 3, 1, 1), "2/3"),
        correction=_computes(
            "n-l-loop/correction", "The loop must also stop at n_L = 0.", "L", n_L, ("n-u-loop",)
        ),
    ),
    _computes("n-u-minus", "It finds n_U⁻ from F(n_U − 1,1).", "U_minus", n_U_minus, ("n-u-loop",)),
    _computes(
        "n-l-plus",
        "Once its loop for n_L is corrected, it finds n_L⁺ from F(n_L,0).",
        "L_plus",
        n_L_plus,
        ("n-l-loop/correction",),
    ),
    _branch(
        "case-a-ii",
        "In the rest of Case A, once its loop for n_L is corrected, it lists the pure and the "
        "mixed equilibria.",
        A_II,
        ("n-u-minus", "n-l-plus"),
    ),
    _branch("case-b-i", "In Case B with H^U(0) > 0 it gives ⌊0⌋.", B_I),
    _branch("case-b-iii", "In Case B with lim H^U ≤ 0 it gives ⌊∞⌋.", B_III),
    _branch("case-b-ii-join", "Otherwise, if F(0,1) = 0, it gives ⌊0⌋.", (*B_II, "F(0,1) = 0")),
    _branch(
        "case-b-ii-balk",
        "Otherwise, if F(0,0) ≤ 0, it gives ⌊∞⌋.",
        (*B_II, "F(0,1) < 0", r"F(0,0) \leq 0"),
    ),
    _branch(
        "case-b-ii-mixed",
        "In the rest of Case B it gives ⌊0,θ(0)⌋.",
        (*B_II, "F(0,1) < 0", "F(0,0) > 0"),
    ),
    _branch(
        "case-c",
        "In Case C it gives ⌈0⌉ if H^U(0) > 0, and ⌈∞⌉ if H^U(0) < 0.",
        (CASE_C, r"H^U(0) \neq 0"),
        example=(_EQUAL_RATES, "2"),
        correction="Swap the two: join if H^U(0) > 0 and balk if H^U(0) < 0, as in Theorem 5.3.",
    ),
    _branch(
        "case-c-tie",
        "In Case C with H^U(0) = 0 it gives the pure thresholds as the equilibria.",
        (CASE_C, "H^U(0) = 0"),
        example=(_EQUAL_RATES, "1"),
        correction="They are equilibria, and so is every mixed or reverse threshold.",
        omission=True,
    ),
)
