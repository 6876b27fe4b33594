"""Claims of our own: that what the derivation found solves the equations that it started from."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.clearing.claims.claims import INDICATOR, Check, Claim, built, steps
from symclear.clearing.derivation.record import clearing_derivation
from symclear.queues.symbolic.to_terms import to_statement
from symclear.terms.term import Statement

_RATIO = r"\frac{F(n,\theta)}{G(n,\theta)}"
_OVERFLOW = r"S_{ao}(n+1; \lceil n,\theta \rceil)"
_LIMIT = r"R - C \frac{A}{D}"
_ENDS = r"z_1 z_2 F(n,0)", r"(1-z_1)(1-z_2) F(n,1)"

LINEAR_IN_THETA = (
    rf"(\theta-z_1)(\theta-z_2) F(n,\theta) = (1-\theta) {_ENDS[0]} + \theta {_ENDS[1]}"
)


def _derived(*names: str) -> Check:
    """The equations that these steps of the derivation record."""

    def statements() -> Iterator[Statement]:
        for name in names:
            yield from map(to_statement, clearing_derivation()._record.steps[name].equations)

    return built(statements)


def _law(name: str, system: str, law: str, words: str) -> Claim:
    """A non-negative solution of the balance equations that sums to 1 is the stationary law."""
    return Claim(
        f"derivation/{name}",
        words=f"The derived law {words} is a distribution, and solves the balance equations.",
        uses=("derivation/environment",),
        checks=(
            _derived(system),
            steps(rf"{law} \geq 0", rf"\sum_{{n=0}}^\infty {law} = p_E(e)"),
        ),
    )


CLAIMS = (
    Claim(
        "derivation/environment",
        words="The derived p_E is the environment's stationary law.",
        uses=("2.3", "2.4"),
        checks=(steps(r"q_{12} p_E(1) = q_{21} p_E(2)", "p_E(1) + p_E(2) = 1", "p_E(e) > 0"),),
    ),
    Claim(
        "derivation/waits",
        words="The derived E[Sₑ] solve the first-step equations, and are positive.",
        uses=("2.2", "2.3", "2.4"),
        checks=(_derived("first_step"), steps("E[S_e] > 0")),
    ),
    _law("all-join", "balance", "p(n,e)", "when all join"),
    _law(
        "threshold-law",
        "balance_threshold",
        r"p_{ao}(n,e; \lceil n_0,\theta \rceil)",
        "under ⌈n₀,θ⌉",
    ),
    _law(
        "reverse-threshold-law",
        "balance_reverse",
        r"p_{ao}(n,e; \lfloor 0,\theta \rfloor)",
        "under ⌊0,θ⌋",
    ),
    Claim(
        "derivation/generating-functions",
        words="The derived Gₑ(z) solve the transformed balance equations. They have no pole "
        "but at 1 − z₁ or 1 − z₂, outside the unit disc.",
        uses=("derivation/all-join",),
        checks=(
            _derived("generating_equations", "partial_fractions"),
            steps(r"\Delta > 0", "z_2 < z_1 < 0", "G_e(1) = p_E(e)"),
        ),
    ),
    Claim(
        "derivation/theta",
        words="Up to a positive factor F(n,θ) is linear in θ. So unless F(n,0) and F(n,1) are "
        "both 0, it has a root in (0,1) exactly when they have opposite signs, and the root is the "
        "derived θ(n).",
        uses=("4.53",),
        checks=(
            steps(
                LINEAR_IN_THETA,
                r"(\theta-z_1)(\theta-z_2) > 0",
                rf"\theta(n) = \frac{{{_ENDS[0]}}}{{{_ENDS[0]} - {_ENDS[1]}}}"
                rf" \text{{ if }} {_ENDS[0]} \neq {_ENDS[1]}",
            ),
        ),
    ),
    Claim(
        "derivation/sign-patterns",
        words="In Cases A and B, F(n,θ)/G(n,θ) and the benefit above a mixed threshold move "
        "strictly in n, in one direction, to one limit, and keep their order. So each changes sign "
        "once at most. In Case C they are constant and equal.",
        uses=("proposition-5.1", "proposition-5.2", "lemma-5.1", "4.59"),
        checks=(
            _derived("AE-BD", "lim_H_U", "S_ao"),
            steps(
                rf"\sgn(\frac{{F(n+1,\theta)}}{{G(n+1,\theta)}} - {_RATIO}) = \sgn({INDICATOR})",
                rf"\sgn(S_{{ao}}(n+2; \lceil n+1,\theta \rceil) - {_OVERFLOW})"
                rf" = \sgn({INDICATOR}), \theta > 0",
                rf"\sgn({_OVERFLOW} - H^L(n)) = \sgn({INDICATOR}), \theta > 0",
                rf"\lim_{{n\to\infty}} {_RATIO} = {_LIMIT}",
                rf"\lim_{{n\to\infty}} {_OVERFLOW} = {_LIMIT}, \theta > 0",
            ),
        ),
    ),
    Claim(
        "derivation/welfare",
        words="The derived W is the flow of joiners times their benefit. It is Σ wₙ F(n,1), with "
        "weights wₙ between 0 and 1, and strictly so wherever a mixed θ has a say.",
        uses=("proposition-4.2", "proposition-4.3", "4.53"),
        checks=(
            steps(
                r"W(\lceil n_0,\theta \rceil) = \sum_{e=1}^2 \lambda_e S_{au}(e)"
                r" [\theta p_{ao}(n_0,e; \lceil n_0,\theta \rceil)"
                r" + \sum_{n=0}^{n_0-1} p_{ao}(n,e; \lceil n_0,\theta \rceil)]"
                r" = \sum_{n=0}^{n_0-1} F(n,1) + \sum_{k=0}^\infty \theta (1-\theta)^k F(n_0+k,1)",
                r"W(\lfloor 0,\theta \rfloor) = \sum_{e=1}^2 \lambda_e S_{au}(e)"
                r" [\theta p_{ao}(0,e; \lfloor 0,\theta \rfloor)"
                r" + \sum_{n=1}^\infty p_{ao}(n,e; \lfloor 0,\theta \rfloor)]"
                r" = \sum_{n=0}^\infty [1 - (1-\theta)^{n+1}] F(n,1)",
                r"W(\lceil \infty \rceil) = W(\lfloor 0 \rfloor)",
                r"0 < \theta (1-\theta)^k < 1, 0 < \theta < 1",
                r"0 < 1 - (1-\theta)^{n+1} < 1, 0 < \theta < 1",
            ),
        ),
    ),
)
