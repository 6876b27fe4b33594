"""Section 4.1: the stationary distributions."""

from __future__ import annotations

from functools import partial

from symclear.clearing.claims.claims import Claim, equation, numbers, steps

# An equation rests on the derived law that it is about.
_all_join = partial(equation, uses=("derivation/all-join",))
_threshold = partial(equation, uses=("derivation/threshold-law",))
_reverse = partial(equation, uses=("derivation/reverse-threshold-law",))
_KAPPA = r"\mu_1\mu_2 + \mu_2 q_{12} + \mu_1 q_{21}"
_FIRST, _SECOND = r"\left(\frac{1}{1-z_1}\right)^n", r"\left(\frac{1}{1-z_2}\right)^n"


def _coefficient(id: str, name: str, sign: str, rates: str, i: int) -> Claim:
    """(4.3)-(4.6), which differ only in a sign, two rates and the root."""
    top = rf"({rates} z_{i} + {_KAPPA}) p_E({name[1]})"
    formula = rf"{name[0]}_{name[1]} = {sign}\frac{{{top}}}{{\sqrt{{\Delta}} (1-z_{i})}}"
    return _all_join(id, name, formula)


def _balance(id: str, label: str, formula: str, missing: str | None = None) -> Claim:
    """(4.18)-(4.25). The preprint drops the strategy from p_ao there; "; S" puts it back."""
    formula = formula.replace("; S)", r"; \lceil n_0,\theta \rceil)")
    return _threshold(id, label, formula, missing=missing)


CLAIMS = (
    _all_join("4.1", "stat-prob-1", rf"p(n,1) = A_1 {_FIRST} + B_1 {_SECOND}, n \geq 0"),
    _all_join("4.2", "stat-prob-2", rf"p(n,2) = A_2 {_FIRST} + B_2 {_SECOND}, n \geq 0"),
    _coefficient("4.3", "A1", "", r"\mu_1\lambda_2", 1),
    _coefficient("4.4", "B1", "-", r"\mu_1\lambda_2", 2),
    _coefficient("4.5", "A2", "", r"\mu_2\lambda_1", 1),
    _coefficient("4.6", "B2", "-", r"\mu_2\lambda_1", 2),
    _all_join(
        "4.7",
        "Delta",
        r"\Delta = [\lambda_2(\mu_1+q_{12}) - \lambda_1(\mu_2+q_{21})]^2"
        r" + 4\lambda_1\lambda_2 q_{12} q_{21}",
    ),
    equation(
        "4.8",
        "z12",
        r"z_{1,2} = \frac{-\lambda_1(\mu_2+q_{21}) - \lambda_2(\mu_1+q_{12}) \pm \sqrt{\Delta}}"
        r"{2\lambda_1\lambda_2}",
        uses=("4.7", "derivation/generating-functions"),
    ),
    _all_join(
        "4.9",
        "be11",
        r"(\lambda_1+\mu_1+q_{12}) p(0,1) = q_{21} p(0,2) + \sum_{n=0}^\infty \mu_1 p(n,1)",
    ),
    _all_join(
        "4.10",
        "be21",
        r"(\lambda_1+\mu_1+q_{12}) p(n,1) = q_{21} p(n,2) + \lambda_1 p(n-1,1), n \geq 1",
    ),
    _all_join(
        "4.11",
        "be12",
        r"(\lambda_2+\mu_2+q_{21}) p(0,2) = q_{12} p(0,1) + \sum_{n=0}^\infty \mu_2 p(n,2)",
    ),
    _all_join(
        "4.12",
        "be22",
        r"(\lambda_2+\mu_2+q_{21}) p(n,2) = q_{12} p(n,1) + \lambda_2 p(n-1,2), n \geq 1",
    ),
    equation(
        "4.13",
        "gf-original",
        r"G_e(z) = \sum_{n=0}^\infty p(n,e) z^n, |z| \leq 1, e = 1,2",
        uses=("derivation/generating-functions",),
    ),
    _threshold(
        "4.14",
        "stat-prob-mix-n0-",
        r"p_{ao}(n,e; \lceil n_0,\theta \rceil) = p(n,e), 0 \leq n \leq n_0-1, e = 1,2",
    ),
    _threshold(
        "4.15",
        "stat-prob-mix-n0",
        r"p_{ao}(n_0,e; \lceil n_0,\theta \rceil) = \sum_{n=n_0}^\infty (1-\theta)^{n-n_0} p(n,e)",
    ),
    _threshold(
        "4.16",
        "stat-prob-mix-n0+1",
        r"p_{ao}(n_0+1,e; \lceil n_0,\theta \rceil)"
        r" = \sum_{n=n_0+1}^\infty [1-(1-\theta)^{n-n_0}] p(n,e)",
    ),
    _threshold(
        "4.17", "stat-prob-mix-n0+1+", r"p_{ao}(n,e; \lceil n_0,\theta \rceil) = 0, n \geq n_0+2"
    ),
    _balance(
        "4.18",
        "bem11",
        r"(\lambda_1+\mu_1+q_{12}) p_{ao}(0,1; S)"
        r" = q_{21} p_{ao}(0,2; S) + \sum_{n=0}^{n_0+1} \mu_1 p_{ao}(n,1; S)",
        missing=r"n_0 \geq 1",
    ),
    _balance(
        "4.19",
        "bem21",
        r"(\lambda_1+\mu_1+q_{12}) p_{ao}(n,1; S)"
        r" = q_{21} p_{ao}(n,2; S) + \lambda_1 p_{ao}(n-1,1; S), 1 \leq n \leq n_0-1",
    ),
    _balance(
        "4.20",
        "bem31",
        r"(\lambda_1\theta+\mu_1+q_{12}) p_{ao}(n_0,1; S)"
        r" = q_{21} p_{ao}(n_0,2; S) + \lambda_1 p_{ao}(n_0-1,1; S)",
        missing=r"n_0 \geq 1",
    ),
    _balance(
        "4.21",
        "bem41",
        r"(\mu_1+q_{12}) p_{ao}(n_0+1,1; S)"
        r" = q_{21} p_{ao}(n_0+1,2; S) + \lambda_1\theta p_{ao}(n_0,1; S)",
    ),
    _balance(
        "4.22",
        "bem12",
        r"(\lambda_2+\mu_2+q_{21}) p_{ao}(0,2; S)"
        r" = q_{12} p_{ao}(0,1; S) + \sum_{n=0}^{n_0+1} \mu_2 p_{ao}(n,2; S)",
        missing=r"n_0 \geq 1",
    ),
    _balance(
        "4.23",
        "bem22",
        r"(\lambda_2+\mu_2+q_{21}) p_{ao}(n,2; S)"
        r" = q_{12} p_{ao}(n,1; S) + \lambda_2 p_{ao}(n-1,2; S), 1 \leq n \leq n_0-1",
    ),
    _balance(
        "4.24",
        "bem32",
        r"(\lambda_2\theta+\mu_2+q_{21}) p_{ao}(n_0,2; S)"
        r" = q_{12} p_{ao}(n_0,1; S) + \lambda_2 p_{ao}(n_0-1,2; S)",
        missing=r"n_0 \geq 1",
    ),
    _balance(
        "4.25",
        "bem42",
        r"(\mu_2+q_{21}) p_{ao}(n_0+1,2; S)"
        r" = q_{12} p_{ao}(n_0+1,1; S) + \lambda_2\theta p_{ao}(n_0,2; S)",
    ),
    _threshold(
        "4.26",
        "stat-prob-pure-n0-",
        r"p_{ao}(n,e; \lceil n_0 \rceil) = p(n,e), 0 \leq n \leq n_0-1",
    ),
    _threshold(
        "4.27",
        "stat-prob-pure-n0",
        r"p_{ao}(n_0,e; \lceil n_0 \rceil) = \sum_{n=n_0}^\infty p(n,e)",
    ),
    _threshold("4.28", "stat-prob-pure-n0+", r"p_{ao}(n,e; \lceil n_0 \rceil) = 0, n \geq n_0+1"),
    _threshold("4.29", "stat-prob-pure-0", r"p_{ao}(0,e; \lceil 0 \rceil) = p_E(e)"),
    _threshold("4.30", "stat-prob-pure-0+", r"p_{ao}(n,e; \lceil 0 \rceil) = 0, n \geq 1"),
    _reverse("4.31", "stat-rev-prob-pure-0", r"p_{ao}(0,e; \lfloor 0,0 \rfloor) = p_E(e)"),
    _reverse("4.32", "stat-rev-prob-pure-0+", r"p_{ao}(n,e; \lfloor 0,0 \rfloor) = 0, n \geq 1"),
    _reverse(
        "4.33",
        "stat-rev-prob-main-0",
        r"p_{ao}(0,e; \lfloor 0,\theta \rfloor) = \sum_{n=0}^\infty (1-\theta)^n p(n,e)",
    ),
    _reverse(
        "4.34",
        "stat-rev-prob-main-0+",
        r"p_{ao}(n,e; \lfloor 0,\theta \rfloor)"
        r" = \theta \sum_{i=n}^\infty (1-\theta)^{i-n} p(i,e), n \geq 1",
    ),
    _reverse(
        "4.35", "stat-rev-prob-always-join", r"p_{ao}(n,e; \lfloor 0,1 \rfloor) = p(n,e), n \geq 0"
    ),
    Claim(
        "proposition-4.1",
        "stationary-original",
        "When all join, the stationary law is (4.1)-(4.8).",
        uses=numbers(4, 1, 13),
    ),
    Claim(
        "proposition-4.2",
        "stationary-mixed",
        "Under ⌈n₀,θ⌉ the stationary law is (4.14)-(4.17), at n₀ = 0 too.",
        uses=numbers(4, 14, 25),
    ),
    Claim(
        "corollary-4.1",
        "stationary-pure",
        "Under ⌈n₀⌉ the stationary law is (4.26)-(4.28).",
        uses=numbers(4, 26, 28),
    ),
    Claim(
        "corollary-4.2",
        "stationary-pure-0",
        "When all balk, the stationary law is (4.29)-(4.30).",
        uses=numbers(4, 29, 30),
    ),
    Claim(
        "remark-4.1",
        "stationary-reverse-trivial",
        "Under ⌊n₀,θ⌋ with n₀ ≥ 1 the station stays empty: the law is that of Corollary 4.2. "
        "That law solves the balance equations whatever is done at levels above 0.",
        uses=("corollary-4.2",),
        checks=(
            steps(
                r"p_{ao}(0,e; \lfloor n_0,\theta \rfloor) = p_E(e), n_0 \geq 1",
                r"p_{ao}(n,e; \lfloor n_0,\theta \rfloor) = 0, n \geq 1, n_0 \geq 1",
                r"(\mu_1+q_{12}) p_E(1) = q_{21} p_E(2) + \mu_1 p_E(1)",
                r"(\mu_2+q_{21}) p_E(2) = q_{12} p_E(1) + \mu_2 p_E(2)",
            ),
        ),
    ),
    Claim(
        "proposition-4.3",
        "stationary-reverse-main",
        "Under ⌊0,θ⌋ the stationary law is (4.31)-(4.35).",
        uses=numbers(4, 31, 35),
    ),
)
