"""Sections 2 and 3: the model, and the three levels of information with dominant strategies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symclear.clearing.claims.claims import (
    Check,
    Claim,
    Finding,
    defining_equation,
    equation,
    steps,
)
from symclear.numbers.surd import sign
from symclear.terms.verdicts import Verdict, Witness

_KAPPA = r"\mu_1\mu_2 + \mu_1 q_{21} + \mu_2 q_{12}"
_V_FU = (
    r"\frac{\lambda_1 q_{21}\mu_2 + \lambda_2 q_{12}\mu_1}"
    rf"{{(\lambda_1 q_{{21}} + \lambda_2 q_{{12}})({_KAPPA})}}"
    rf" + \frac{{q_{{21}} + q_{{12}}}}{{{_KAPPA}}}"
)
_WAITS, _ENVIRONMENT = ("derivation/waits",), ("derivation/environment",)


def table(name: str, critical: Sequence[int], printed: Mapping[int, tuple[str, ...]]) -> Check:
    """A row of Tables 1 to 3, where "q" is any probability.

    Only the order of R/C and the critical values matters, so small integers stand for them: a key
    of `printed` for R/C, and `critical` for the mean wait of each kind of customer.
    """

    def check(*_: object) -> list[Finding]:
        for ratio in range(min(critical) - 1, max(critical) + 2):
            # The q in [0,1] that maximise q · (ratio − wait).
            best = tuple(("0", "q", "1")[sign(ratio - wait) + 1] for wait in critical)
            if printed.get(ratio) != best:
                witness = Witness((), note=f"{name} has {printed.get(ratio)} where {best} is right")
                return [Finding(name, Verdict.REFUTED, "case analysis of signs", witness=witness)]
        text = f"each column of {name}"
        return [Finding(text, Verdict.PROVED, "case analysis of signs", len(printed))]

    return check


def _row(*cells: str) -> dict[int, tuple[str, ...]]:
    return {column: tuple(cell) for column, cell in enumerate(cells)}


CLAIMS = (
    Claim("2.1", "TranRate1", "An arrival takes (n,e) to (n+1,e), at rate λₑ."),
    Claim("2.2", "TranRate2", "A visit takes (n,e) to (0,e), at rate μₑ."),
    Claim("2.3", "TranRate3", "The environment takes (n,1) to (n,2), at rate q₁₂."),
    Claim("2.4", "TranRate4", "The environment takes (n,2) to (n,1), at rate q₂₁."),
    equation(
        "3.1",
        "ES1-equation",
        r"E[S_1] = \frac{1}{\mu_1+q_{12}} + \frac{\mu_1}{\mu_1+q_{12}} \cdot 0"
        r" + \frac{q_{12}}{\mu_1+q_{12}} E[S_2]",
        uses=_WAITS,
    ),
    equation(
        "3.2",
        "ES2-equation",
        r"E[S_2] = \frac{1}{\mu_2+q_{21}} + \frac{\mu_2}{\mu_2+q_{21}} \cdot 0"
        r" + \frac{q_{21}}{\mu_2+q_{21}} E[S_1]",
        uses=_WAITS,
    ),
    equation("3.3", "ES1", rf"E[S_1] = \frac{{\mu_2+q_{{21}}+q_{{12}}}}{{{_KAPPA}}}", uses=_WAITS),
    equation("3.4", "ES2", rf"E[S_2] = \frac{{\mu_1+q_{{21}}+q_{{12}}}}{{{_KAPPA}}}", uses=_WAITS),
    equation("3.5", None, "V_{fu} = " + _V_FU, uses=_WAITS + _ENVIRONMENT),
    defining_equation(
        "3.6",
        "p-E-arrival",
        r"p_{E-arrival}(e) = \frac{\lambda_e p_E(e)}{\lambda_1 p_E(1) + \lambda_2 p_E(2)}",
        uses=_ENVIRONMENT,
    ),
    equation("3.7", "env-stat-1", r"p_E(1) = \frac{q_{21}}{q_{21}+q_{12}}", uses=_ENVIRONMENT),
    equation("3.8", "env-stat-2", r"p_E(2) = \frac{q_{12}}{q_{21}+q_{12}}", uses=_ENVIRONMENT),
    defining_equation(
        "3.9",
        "S-un-1",
        r"S_{fu} = \sum_{e=1}^2 p_{E-arrival}(e) (R - C E[S_e])",
        uses=("3.6", *_WAITS),
    ),
    equation(
        "3.10",
        None,
        r"S_{fu} = R - C \frac{\lambda_1 q_{21} E[S_1] + \lambda_2 q_{12} E[S_2]}"
        rf"{{\lambda_1 q_{{21}} + \lambda_2 q_{{12}}}} = R - C ({_V_FU})",
        uses=("3.9",),
    ),
    equation(
        "3.11",
        None,
        rf"V_{{au}}^{{min}} = \frac{{\min(\mu_1,\mu_2) + q_{{21}} + q_{{12}}}}{{{_KAPPA}}}",
        rf"V_{{au}}^{{max}} = \frac{{\max(\mu_1,\mu_2) + q_{{21}} + q_{{12}}}}{{{_KAPPA}}}",
        uses=_WAITS,
    ),
    defining_equation("3.12", "S-obs-ne", r"S_{au}(e) = R - C E[S_e]", uses=_WAITS),
    Claim(
        "theorem-3.1",
        "equilibrium-fully-unobservable-theorem",
        "Customers who see nothing have a dominant strategy: balk if R/C < V_fu, join if "
        "R/C > V_fu, and anything at equality (Table 1).",
        uses=("3.5", "3.10"),
        checks=(
            steps(r"\sgn(S_{fu}) = \sgn(R/C - V_{fu})"),
            table("Table 1", [1], _row("0", "q", "1")),
        ),
    ),
    Claim(
        "theorem-3.2",
        "equilibrium-almost-unobservable-theorem",
        "Customers who see the state have a dominant strategy, which Tables 2 and 3 give by the "
        "place of R/C among V_au^min and V_au^max.",
        uses=("3.11", "3.12"),
        checks=(
            steps(
                r"\sgn(S_{au}(e)) = \sgn(R/C - E[S_e])",
                r"V_{au}^{min} = E[S_2] < E[S_1] = V_{au}^{max}, \mu_1 < \mu_2",
                r"V_{au}^{min} = E[S_1] < E[S_2] = V_{au}^{max}, \mu_1 > \mu_2",
                r"V_{au}^{min} = E[S_1] = E[S_2] = V_{au}^{max}, \mu_1 = \mu_2",
            ),
            table("Table 2 for μ₁ < μ₂", [3, 1], _row("00", "0q", "01", "q1", "11")),
            table("Table 2 for μ₁ > μ₂", [1, 3], _row("00", "q0", "10", "1q", "11")),
            table("Table 3", [1, 1], _row("00", "qq", "11")),
        ),
    ),
)
