"""Section 4.2: the expected net benefit of joining."""

from __future__ import annotations

from functools import partial

from symclear.clearing.claims.claims import Claim, defining_equation, equation, numbers, steps

# An equation rests on the stationary law under its strategy.
_ALL, _UPPER, _LOWER = ((f"proposition-4.{k}", "3.12") for k in (1, 2, 3))
_threshold = partial(equation, uses=_UPPER)
_defines_for_all = partial(defining_equation, uses=_ALL)
_defines_for_threshold = partial(defining_equation, uses=_UPPER)
_JOIN, _MIXED, _PURE = r"\lceil \infty \rceil", r"\lceil n_0,\theta \rceil", r"\lceil n_0 \rceil"
_ALWAYS = rf"S_{{ao}}(n; {_JOIN}) = S_{{ao}}(n; \lfloor 0 \rfloor)"
_BELOW = r"0 \leq n \leq n_0-1"


def _modes(first: str, second: str, power: str) -> str:
    return (
        rf"{first} \left(\frac{{1}}{{1-z_1}}\right)^{power}"
        rf" + {second} \left(\frac{{1}}{{1-z_2}}\right)^{power}"
    )


def _benefit(weights: str = "") -> str:
    """R − C times a ratio of the modes, or of sums of them under `weights`."""
    top, bottom = (
        f"{weights} [{_modes(*pair, 'i')}]" if weights else _modes(*pair, "n")
        for pair in (("A", "B"), ("D", "E"))
    )
    return rf"R - C \frac{{{top}}}{{{bottom}}}"


def _wait(strategy: str) -> str:
    return " + ".join(rf"p^-_{{ao}}({e}|n; {strategy}) E[S_{e}]" for e in (1, 2))


def _where_seen(formula: str) -> tuple[str, str]:
    """At the levels that occur under ⌈n₀,θ⌉; elsewhere there is nothing to condition on."""
    return rf"{formula}, n \leq n_0", rf"{formula}, n = n_0+1, \theta > 0"


_TAIL = r"\sum_{i=n}^\infty (1-\theta)^{i-n}"
_MEAN_WAIT = "The preprint prints the right side alone, as the mean wait (R − S_ao)/C."

CLAIMS = (
    equation("4.36", "exp-ben", rf"{_ALWAYS} = {_benefit()}, n \geq 0", uses=_ALL),
    _defines_for_all("4.37", "A", r"A = \lambda_1 A_1 E[S_1] + \lambda_2 A_2 E[S_2]"),
    _defines_for_all("4.38", "B", r"B = \lambda_1 B_1 E[S_1] + \lambda_2 B_2 E[S_2]"),
    _defines_for_all("4.39", "D", r"D = \lambda_1 A_1 + \lambda_2 A_2"),
    _defines_for_all("4.40", "E", r"E = \lambda_1 B_1 + \lambda_2 B_2"),
    _defines_for_all(
        "4.41", None, rf"\frac{{R - S_{{ao}}(n; {_JOIN})}}{{C}} = {_wait(_JOIN)}", words=_MEAN_WAIT
    ),
    _defines_for_all(
        "4.42",
        "p-ao-unrestricted",
        rf"p^-_{{ao}}(e|n; {_JOIN})"
        r" = \frac{\lambda_e p(n,e)}{\lambda_1 p(n,1) + \lambda_2 p(n,2)}",
    ),
    _defines_for_all("4.43", "Sao-unrestricted", rf"{_ALWAYS} = R - C [{_wait(_JOIN)}]"),
    _threshold("4.44", "exp-ben-mix-n0-", rf"S_{{ao}}(n; {_MIXED}) = {_benefit()}, {_BELOW}"),
    _threshold(
        "4.45",
        "exp-ben-mix-n0",
        rf"S_{{ao}}(n_0; {_MIXED}) = " + _benefit(r"\sum_{i=n_0}^\infty (1-\theta)^{i-n_0}"),
    ),
    _threshold(
        "4.46",
        "exp-ben-mix-n0+1",
        rf"S_{{ao}}(n_0+1; {_MIXED}) = "
        + _benefit(r"\sum_{i=n_0+1}^\infty [1-(1-\theta)^{i-n_0}]"),
        missing=r"\theta > 0",
    ),
    _defines_for_threshold(
        "4.47",
        None,
        *_where_seen(rf"\frac{{R - S_{{ao}}(n; {_MIXED})}}{{C}} = {_wait(_MIXED)}"),
        words=_MEAN_WAIT,
    ),
    _defines_for_threshold(
        "4.48",
        None,
        *_where_seen(
            rf"p^-_{{ao}}(e|n; {_MIXED}) = \frac{{\lambda_e p_{{ao}}(n,e; {_MIXED})}}"
            rf"{{\lambda_1 p_{{ao}}(n,1; {_MIXED}) + \lambda_2 p_{{ao}}(n,2; {_MIXED})}}"
        ),
    ),
    _defines_for_threshold(
        "4.49", None, *_where_seen(rf"S_{{ao}}(n; {_MIXED}) = R - C [{_wait(_MIXED)}]")
    ),
    _threshold("4.50", "exp-ben-pure-n0-", rf"S_{{ao}}(n; {_PURE}) = {_benefit()}, {_BELOW}"),
    _threshold(
        "4.51", "exp-ben-pure-n0", rf"S_{{ao}}(n_0; {_PURE}) = " + _benefit(r"\sum_{i=n_0}^\infty")
    ),
    equation(
        "4.52",
        "exp-ben-reverse-1",
        rf"S_{{ao}}(n; \lfloor 0,\theta \rfloor) = {_benefit(_TAIL)}, \theta > 0",
        rf"S_{{ao}}(n; \lfloor 0,\theta \rfloor) = {_benefit(_TAIL)}, \theta = 0, n = 0",
        uses=_LOWER,
    ),
    equation(
        "4.53",
        "FunctionF",
        rf"F(n,\theta) = {_TAIL} [{_modes('(RD-CA)', '(RE-CB)', 'i')}]",
        uses=numbers(4, 37, 40),
    ),
    equation(
        "4.54",
        "FunctionG",
        rf"G(n,\theta) = {_TAIL} [{_modes('D', 'E', 'i')}], n \geq 0, \theta \in [0,1]",
        uses=numbers(4, 39, 40),
    ),
    defining_equation(
        "4.55",
        "FunctionH",
        r"H^U(n) = \frac{F(n,1)}{G(n,1)}",
        r"H^L(n) = \frac{F(n,0)}{G(n,0)}",
        uses=("4.53", "4.54"),
    ),
    equation(
        "4.56",
        "S-ao-FG-1",
        rf"{_ALWAYS} = \frac{{F(n,1)}}{{G(n,1)}} = H^U(n)",
        uses=("4.36", "4.55"),
    ),
    equation(
        "4.57",
        "S-ao-FG-2",
        rf"S_{{ao}}(n; {_MIXED}) = \frac{{F(n,1)}}{{G(n,1)}} = H^U(n), {_BELOW}",
        uses=("4.44", "4.55"),
    ),
    equation(
        "4.58",
        "S-ao-FG-3",
        rf"S_{{ao}}(n_0; {_MIXED}) = \frac{{F(n_0,\theta)}}{{G(n_0,\theta)}}",
        uses=("4.45", "4.55"),
    ),
    equation(
        "4.59",
        "S-ao-FG-4",
        rf"S_{{ao}}(n_0+1; {_MIXED})"
        r" = \frac{F(n_0,0) - F(n_0,\theta)}{G(n_0,0) - G(n_0,\theta)}",
        uses=("4.46", "4.55"),
        missing=r"\theta > 0",
    ),
    equation(
        "4.60",
        "S-ao-FG-5",
        rf"S_{{ao}}(n; {_PURE}) = \frac{{F(n,1)}}{{G(n,1)}} = H^U(n), {_BELOW}",
        uses=("4.50", "4.55"),
    ),
    equation(
        "4.61",
        "S-ao-FG-6",
        rf"S_{{ao}}(n_0; {_PURE}) = \frac{{F(n_0,0)}}{{G(n_0,0)}} = H^L(n_0)",
        uses=("4.51", "4.55"),
    ),
    equation(
        "4.62",
        "S-ao-FG-7",
        r"S_{ao}(0; \lceil 0 \rceil) = S_{ao}(0; \lfloor \infty \rfloor)"
        r" = \frac{F(0,0)}{G(0,0)} = H^L(0)",
        uses=("remark-4.2", "4.55"),
    ),
    equation(
        "4.63",
        "S-ao-FG-8",
        r"S_{ao}(n; \lfloor 0,\theta \rfloor) = \frac{F(n,\theta)}{G(n,\theta)}, \theta > 0",
        r"S_{ao}(0; \lfloor 0,\theta \rfloor) = \frac{F(0,\theta)}{G(0,\theta)}",
        uses=("4.52", "4.55"),
    ),
    Claim(
        "proposition-4.4",
        "expected-benefit-all-enter",
        "When all join, the benefit of joining is (4.36)-(4.40).",
        uses=numbers(4, 36, 43),
    ),
    Claim(
        "proposition-4.5",
        "expected-benefit-mixed",
        "Under ⌈n₀,θ⌉ the benefit of joining is (4.44)-(4.46).",
        uses=numbers(4, 44, 49),
    ),
    Claim(
        "corollary-4.3",
        "expected-benefit-pure",
        "Under ⌈n₀⌉ the benefit of joining is (4.50)-(4.51).",
        uses=numbers(4, 50, 51),
    ),
    Claim(
        "remark-4.2",
        None,
        "Corollary 4.3 at n₀ = 0 gives the benefit of joining when all others balk.",
        uses=("corollary-4.3", "remark-4.1"),
        checks=(
            steps(
                r"S_{ao}(0; \lfloor \infty \rfloor) = S_{ao}(0; \lceil 0 \rceil) = "
                + _benefit(r"\sum_{i=0}^\infty")
            ),
        ),
    ),
    Claim(
        "proposition-4.6",
        "expected-benefit-reverse",
        "Under ⌊0,θ⌋ the benefit of joining is (4.52).",
        uses=("4.52",),
    ),
)
