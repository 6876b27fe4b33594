"""The known results of each shipped model are proved, and a typo is blamed on its own row."""

from pathlib import Path

import pytest

from symclear import check
from symclear.queues.model.shipped import shipped_names

MANUSCRIPTS = Path(__file__).parents[2] / "examples" / "manuscripts"

# Each replaces the first occurrence of a text. Those after a blank line are under a threshold.
TYPOS = {
    "mm1": r"""
        \mu p(n+1) | \mu p(n)
        (1 - \rho) \rho^n, | (1 - \rho) \rho^{n+1},
        {1 - \rho z}, | {1 + \rho z},
        E[N] &= \frac{\rho}{1 - \rho}, | E[N] &= \frac{1}{1 - \rho},
        \frac{n + 1}{\mu} | \frac{n}{\mu}

        \rho^n}{1 - \rho^{K+1}} | \rho^n}{1 - \rho^K}
        (\rho z)^{K+1} | (\rho z)^K
        (K + 1) \rho^{K+1} | K \rho^{K+1}
    """,
    "mmc": r"""
        (n + 1) \mu p(n+1) | n \mu p(n+1)
        \sum_{k=0}^{c-1} | \sum_{k=0}^{c}
        \frac{a^n}{n!} p(0), \quad 0 \leq n \leq c | \frac{a^n}{n!} p(0), \quad 0 \leq n \leq c+1
        c^{n-c} | c^{n-c+1}
        \frac{p(c)}{1 - \rho} | \frac{p(c)}{1 - a}
        E[N] &= a + | E[N] &= \rho +
        \frac{C}{c \mu - \lambda} | \frac{C}{c \mu + \lambda}

        p(c) &= B(c) | p(c) &= B(c+1)
        {c + a B(c-1)} | {c + B(c-1)}
        a (1 - B(c)) | a B(c)
    """,
    "mminf": r"""
        (n + 1) \mu p(n+1) | n \mu p(n+1)
        p(0) &= e^{-a} | p(0) &= e^{a}
        \frac{a^n}{n!} | \frac{a^n}{(n+1)!}
        e^{-a (1 - z)} | e^{-a (1 + z)}
        E[N] &= a | E[N] &= a^2
        n (n - 1) p(n) | n (n + 1) p(n)
        T(n) &= \frac{1}{\mu} | T(n) &= \frac{n + 1}{\mu}
    """,
    "setup": r"""
        (\lambda + \gamma) p(n,0) | (\lambda + \mu) p(n,0)
        (1 - \sigma) \sigma^n | (1 - \sigma) \rho^n
        {\sigma - \rho}, \quad n | {\rho - \sigma}, \quad n
        {1 - \sigma z}, | {1 - \rho z},
        \frac{\lambda}{\gamma} | \frac{\gamma}{\lambda}
        {\mu} + \frac{1}{\gamma} | {\mu} - \frac{1}{\gamma}

        p(0,0), \quad 0 \leq n \leq K-1 | p(0,0), \quad 0 \leq n \leq K
        \frac{\sigma^K} | \frac{\sigma^{K+1}}
        \rho - \rho^{K+1} | \rho - \rho^K
    """,
    "breakdowns": r"""
        \lambda p(n-1,0) + \zeta | \lambda p(n-1,0) + \eta
        p(0,1) &= \frac{\eta} | p(0,1) &= \frac{\zeta}
        - \lambda \zeta z | + \lambda \zeta z
        \lambda (\eta + \zeta)^2 | \lambda (\eta + \zeta)
        \rho_1^{n+1} - | \rho_1^{n+1} +
        \frac{\zeta}{\eta} \right), | \frac{\eta}{\zeta} \right),

        p(0,0), \quad 0 \leq n \leq K-1 | p(0,0), \quad 0 \leq n \leq K
        p(0,1), \quad 0 \leq n \leq K | p(0,0), \quad 0 \leq n \leq K
        \lambda p(K-1,0) | \lambda p(K-1,1)
    """,
    "working-vacations": r"""
        \eta p(n+1,0) | \mu p(n+1,0)
        1 - r \eta/\mu | 1 - r \mu/\eta
        r^n p(0,0) | r^{n+1} p(0,0)
        \frac{r^n - \rho^n} | \frac{r^n + \rho^n}
        {1 - r z}, | {1 - \rho z},
        \frac{\mu - \eta}{\mu - \eta r} | \frac{\mu - \eta}{\mu - \eta}
        \sigma^{n+1} | \sigma^n
    """,
    "disasters": r"""
        (\lambda + \mu + \xi) p(n) | (\lambda + \mu) p(n)
        (1 - x_2) x_2^n | (1 - x_2) x_1^n
        \xi z - \mu | \xi z + \mu
        \frac{x_2}{1 - x_2} | \frac{1}{1 - x_2}
        \sigma^{n+1} | \sigma^n

        {x_1^{K+1} - x_2^{K+1}} | {x_1^K - x_2^K}
        (\mu + \xi) p(K) | \mu p(K)
        \lambda (1 - p(K)) | \lambda
    """,
    "clearing": r"""
        p_E(1) = \frac{q_{21}} | p_E(1) = \frac{q_{12}}
        \lambda_2 \mu_1 (1 - z) | \lambda_1 \mu_1 (1 - z)
        + 4 \lambda_1 | - 4 \lambda_1
        {(1 - z_2)^n} | {(1 - z_2)^{n+1}}
        \mu_1 \lambda_2 z_1 | \mu_1 \lambda_2 z_2
        T(n,1) &= \frac{\mu_2 | T(n,1) &= \frac{\mu_1
        \lambda_2 p_E(2) | \lambda_2 p_E(1)
    """,
}


def text_of(name):
    return (MANUSCRIPTS / f"{name}.tex").read_text(encoding="utf-8")


def typos():
    for name, table in TYPOS.items():
        for number, line in enumerate(filter(None, map(str.strip, table.splitlines())), 1):
            yield pytest.param(name, *line.split(" | "), id=f"{name}-{number}")


def test_every_shipped_model_has_a_manuscript():
    assert sorted(TYPOS) == sorted(shipped_names())


@pytest.mark.parametrize("name", TYPOS)
def test_the_known_results_are_proved(name):
    report = check(MANUSCRIPTS / f"{name}.tex")
    assert (report.model, report.warnings) == (name, ())
    assert [(x.line, x.reason) for x in report if x.verdict not in ("proved", "definition")] == []
    # A claim about the queue must not pass for a definition.
    defined = [x.reason for x in report if x.verdict == "definition"]
    assert not [reason for reason in defined if reason.startswith(("of p", "of G", "of E", "of T"))]
    assert report.counts["proved"] >= 10


@pytest.mark.parametrize(("name", "right", "wrong"), list(typos()))
def test_a_typo_is_blamed_on_its_own_row(name, right, wrong, tmp_path):
    before, found, after = text_of(name).partition(right)
    assert found
    # Each section names its own model, so the others need not be judged again.
    before, after = before.rpartition(r"\section")[2], after.partition(r"\section")[0]
    (tmp_path / "draft.tex").write_text(before + wrong + after, encoding="utf-8")
    report = check(tmp_path / "draft.tex")
    *_, own_row = (row for row in report if row.line <= before.count("\n") + 1)
    assert [row for row in report if row.verdict not in ("proved", "definition")] == [own_row]
    assert own_row.verdict == "refuted", own_row.reason
    assert own_row.witness and own_row.derived


@pytest.mark.parametrize("name", TYPOS)
def test_the_manuscript_compiles(name, compile_tex):
    compile_tex(text_of(name))
