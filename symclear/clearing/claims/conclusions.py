"""Section 6: following and avoiding the crowd, and the social optimum."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from symclear.clearing.claims.all_strategies import BOUND
from symclear.clearing.claims.best_response import (
    StrategySet,
    attains_the_bound,
    find,
    is_equilibrium,
)
from symclear.clearing.claims.case_analysis import PATTERNS, at_stations, on_patterns, point_of
from symclear.clearing.claims.claims import CASE_A, CASE_B, INDICATOR, Claim, equation, steps
from symclear.clearing.claims.lemmas import A_II, B_II
from symclear.clearing.claims.patterns import Signs, thresholds
from symclear.clearing.claims.theorems import GAME
from symclear.clearing.solver.solution import Solution
from symclear.prover.arithmetic.wholes import Integer
from symclear.queues.games.strategies import ReverseThreshold
from symclear.terms.verdicts import Witness

_WELFARE = ("derivation/welfare", PATTERNS)
_ON_A_TIE = (4, 2, 1, 2, 1, 1), "94/129"


def _slope(theta: str) -> str:
    """dW(⌊0,θ⌋)/dθ, over a positive sum that makes it monotone."""
    top, bottom = (rf"\sum_{{k=0}}^\infty (1-{theta})^k {f}(k,{theta})" for f in "FG")
    return rf"\frac{{{top}}}{{{bottom}}}"


_SLOPE, _LATER_SLOPE = _slope(r"\theta"), _slope(r"\theta'")


def _welfare_seeing(first: str, second: str) -> str:
    """If these shares of the arrivals join, in state 1 and in state 2."""
    return rf"({first} \lambda_1 p_E(1) S_{{au}}(1) + {second} \lambda_2 p_E(2) S_{{au}}(2))"


def _pays_to_join(raised: tuple[str, str], before: tuple[str, str], benefit: str) -> str:
    """A change from θ to θ′ raises welfare exactly when it raises the customer's own benefit."""
    change = f"{_welfare_seeing(*raised)} - {_welfare_seeing(*before)}"
    return rf"\sgn({change}) = \sgn((\theta' - \theta) {benefit})"


_OLD, _NEW, _FIXED = r"\theta", r"\theta'", r"\theta_0"


def _optimal_from(lowest: str) -> Callable[[Signs], str | None]:
    """That just the pure thresholds from that field of `Thresholds` up to n_U are optimal."""

    def fault(signs: Signs) -> str | None:
        levels = thresholds(signs, -1)
        claimed = StrategySet((getattr(levels, lowest), levels.U))
        if found := find(signs, lambda c: claimed.names(c) and not attains_the_bound(signs, c)):
            return f"{found} is not optimal"
        found = find(signs, lambda c: not claimed.names(c) and attains_the_bound(signs, c))
        return found and f"{found} is optimal too"

    return fault


def _equilibria_are_optimal(signs: Signs) -> str | None:
    if signs.indicator and signs.limit == signs.indicator != signs.F(0, 1):
        return None  # Subcase II has claims of its own.
    if not find(signs, lambda c: attains_the_bound(signs, c)):
        return "no strategy takes every gain and no loss"
    found = find(signs, lambda c: is_equilibrium(signs, c) != attains_the_bound(signs, c))
    return found and f"{found} is an equilibrium or optimal, but not both"


def _a_better_strategy(solution: Solution) -> Witness | None:
    equilibrium = next(solution.almost_observable.equilibria())
    for other in (ReverseThreshold(0, Fraction(k, 3)) for k in (1, 2, 3)):
        left, right = solution.W(equilibrium), solution.W(other)
        if left < right:
            note = f"the equilibrium {equilibrium} has welfare {left}, and {other} has {right}"
            return Witness(point_of(solution), left, right, note)
    return None


def _thresholds_are_no_better(signs: Signs) -> str | None:
    """W(⌈n+1⌉) is negative if F(k,1) < 0 up to k = n; it is below W(⌈∞⌉) if F(n+1,0) > 0."""

    def may_be_better(n: Integer) -> bool:
        return signs.F(n, 1) >= 0 and signs.F(n + 1, 0) <= 0

    return None if signs.first(may_be_better) == math.inf else "a threshold may be better"


CLAIMS = (
    equation(
        "section-6/follow-the-crowd",
        None,
        r"S_{ao}(n; \lceil n+1 \rceil) > S_{ao}(n; \lceil n \rceil)",
        r"S_{ao}(n; \lceil n_0+1 \rceil) = S_{ao}(n; \lceil n_0 \rceil), n < n_0",
        words="In Case A, when the others raise their threshold by 1, joining pays more at the old "
        "threshold, and the same below it.",
        assumptions=(CASE_A,),
        uses=("4.60", "4.61"),
    ),
    equation(
        "section-6/avoid-the-crowd",
        None,
        r"S_{ao}(0; \lfloor 0,\theta' \rfloor) < S_{ao}(0; \lfloor 0,\theta \rfloor),"
        r" \theta' > \theta",
        words="In Case B, the more the others join an empty station, the less it pays to.",
        assumptions=(CASE_B,),
        uses=("4.63",),
        remark="The strategies are printed as ⌊n,θ⌋ and meant as ⌊0,θ⌋.",
    ),
    Claim(
        "section-6/social-optimum-dominant",
        words="At the three other levels of information the equilibria are socially optimal. "
        "Welfare depends only on the share of arrivals that join in each state, and a change of a "
        "share raises it exactly when it raises the benefit of a customer who makes that change.",
        uses=("theorem-3.1", "theorem-3.2"),
        checks=(
            steps(
                _pays_to_join((_NEW, _NEW), (_OLD, _OLD), "S_{fu}"),
                _pays_to_join((_NEW, _FIXED), (_OLD, _FIXED), "S_{au}(1)"),
                _pays_to_join((_FIXED, _NEW), (_FIXED, _OLD), "S_{au}(2)"),
            ),
        ),
    ),
    Claim(
        "section-6/social-optimum-elsewhere",
        words="In Case C, and in subcases I and III of Cases A and B, a threshold or "
        "reverse-threshold strategy is an equilibrium exactly when it is socially optimal. The "
        "optimum is the sum of the positive F(n,1), which one of them attains and no strategy "
        "exceeds.",
        uses=(*_WELFARE, *GAME, BOUND),
        checks=(
            on_patterns("the equilibria, and no others, attain the bound", _equilibria_are_optimal),
        ),
    ),
    Claim(
        "section-6/social-optimum-case-a",
        words="In Case A-II, ⌈n_U⌉ is the only socially optimal strategy.",
        assumptions=A_II,
        uses=_WELFARE,
        checks=(on_patterns("no other is optimal", _optimal_from("U"), _ON_A_TIE),),
        correction=Claim(
            "section-6/social-optimum-case-a/correction",
            words="The optimal threshold and reverse-threshold strategies are ⌈n_U⌉ and, when "
            "F(n_U − 1,1) = 0, also ⌈n_U − 1⌉.",
            assumptions=A_II,
            uses=_WELFARE,
            checks=(on_patterns("these and no others", _optimal_from("U_minus")),),
        ),
    ),
    Claim(
        "section-6/social-optimum-case-b",
        words="In Case B the equilibrium is socially optimal.",
        assumptions=B_II,
        uses=_WELFARE,
        checks=(
            at_stations(
                "no strategy has more welfare than the equilibrium",
                _a_better_strategy,
                ((3, "1/2", 1, "1/2", "1/2", "1/4"), "7/5"),
            ),
        ),
        correction=Claim(
            "section-6/social-optimum-case-b/correction",
            words="The best among threshold and reverse-threshold strategies is the ⌊0,θ⌋ at which "
            "Σₖ (1−θ)ᵏ F(k,θ), the slope of welfare, changes sign (or an end, if it does not). "
            "That θ is at least the equilibrium's, and above a mixed equilibrium's.",
            assumptions=B_II,
            uses=(*_WELFARE, "theorem-5.2"),
            checks=(
                steps(
                    r"W(\lfloor 0,\theta' \rfloor) - W(\lfloor 0,\theta \rfloor)"
                    r" = (\theta' - \theta) \sum_{k=0}^\infty (1-\theta')^k F(k,\theta)",
                    r"\sum_{k=0}^\infty (1-\theta)^k G(k,\theta) > 0",
                    rf"\sgn({_LATER_SLOPE} - {_SLOPE}) = \sgn((\theta - \theta') {INDICATOR})",
                    rf"\sgn({_SLOPE} - \frac{{F(0,\theta)}}{{G(0,\theta)}})"
                    rf" = \sgn((1-\theta) {INDICATOR})",
                    r"W(\lceil n_0,\theta \rceil) = (1-\theta) W(\lceil n_0 \rceil)"
                    r" + \sum_{k=0}^\infty \theta^2 (1-\theta)^k W(\lceil n_0+k+1 \rceil),"
                    r" \theta > 0",
                ),
                on_patterns("no threshold beats both ⌈0⌉ and ⌈∞⌉", _thresholds_are_no_better),
            ),
        ),
    ),
)
