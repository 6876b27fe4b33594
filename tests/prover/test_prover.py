import pytest

from symclear.clearing.symbols import auditor, clearing, read_statements
from symclear.notation.meaning.checker import Checker


@pytest.fixture(scope="module")
def decide():
    prover = auditor()
    return lambda text: prover.decide(*read_statements(text))


@pytest.mark.parametrize(
    "text",
    [
        r"z_1 - z_2 = \frac{\sqrt{\Delta}}{\lambda_1\lambda_2}",
        r"\sqrt{4\Delta} = 2\lambda_1\lambda_2 (z_1 - z_2)",
        r"(1-z_1)^{-n} (1-z_2)^{-n} = \frac{1}{(1 - z_1 - z_2 + z_1 z_2)^n}",
        r"\sum_{i=2}^\infty \frac{(1-\theta)^{i-2}}{2^i} = \frac{1}{2(1+\theta)}",
        r"\sum_{i=2}^\infty \frac{0^{i-2}}{2^i} = \frac14",
        r"\sum_{i=0}^n i^2 = \frac{n(n+1)(2n+1)}{6}",
        r"\sum_{i=n}^{n_0} 1 = \max(0, n_0 - n + 1)",
        r"\sum_{n=0}^\infty n\, p(n,1) = \frac{A_1(1-z_1)}{z_1^2} + \frac{B_1(1-z_2)}{z_2^2}",
        r"\sum_{k=0}^\infty \sum_{i=k}^\infty p(i,1) = \sum_{n=0}^\infty (n+1) p(n,1)",
        r"\lim_{n\to\infty} \frac{p(n+1,2)}{p(n,2)} = \frac{1}{1-z_1}",
        r"\min(\mu_1,\mu_2) + \max(\mu_1,\mu_2) = \mu_1 + \mu_2",
        r"\sqrt{(\mu_1-\mu_2)^2 + 4\mu_1\mu_2} = \mu_1 + \mu_2",
        r"z_1 = -1/\rho_1, \rho_1 = \rho_2",
        r"(\mu_1 - \mu_2)^2 \geq 0",
        r"\mu_1^2 + \mu_2^2 \geq 2\mu_1\mu_2",
        "A_2 > 0",
        r"E[S_1] > E[S_2], \mu_1 < \mu_2",
    ],
)
def test_true_statements_are_proved(decide, text):
    assert decide(text).verdict == "proved"


@pytest.mark.parametrize(
    ("text", "where"),
    [
        (r"z_1 + z_2 = z_1 + z_2 + 10^{-60}", {}),
        (r"\sum_{i=2}^\infty \frac{0^{i-2}}{2^i} = 0", {}),
        (r"\sqrt{(\mu_1-\mu_2)^2} = \mu_1 - \mu_2", {}),
        (r"0^n = 0", {"n": 0}),
        (r"\theta^n = \theta^{n+1}/\theta", {"theta": 0}),
        (r"\sum_{k=0}^\infty \theta (1-\theta)^k = 1", {"theta": 0}),
        (r"\sum_{k=0}^\infty (1-z_1)^k = 1/z_1", {}),
        (r"\sum_{i=1}^{n-1} 1 = n - 1", {"n": 0}),
        (r"\frac{\mu_1-\mu_2}{\mu_1-\mu_2} = 1", {"mu1": 2, "mu2": 2}),
        (r"(\mu_1-\mu_2)^2 > 0", {"mu1": 2, "mu2": 2}),
        (r"\theta (1-\theta) > 0", {}),
        ("B_1 > 0", {}),
        ("z_1 > z_2 + 2", {}),
        (r"H^U(n+1) < H^U(n)", {}),
        (r"\sgn(AE-BD) = \sgn(\mu_2-\mu_1)", {}),
        (r"(-1)^n > 0", {"n": 1}),
        (r"p(n,1) = p_{ao}(n,1; \lceil n_0 \rceil), n \leq n_0", {}),
        (r"\lim_{n\to\infty} H^U(n) = R - C B/E, \rho_1 > \rho_2", {}),
    ],
)
def test_false_statements_are_refuted_at_an_exact_witness(decide, text, where):
    outcome = decide(text)
    assert outcome.verdict == "refuted"
    assert {name: outcome.witness.point[name] for name in where} == where


@pytest.mark.parametrize(
    "text",
    [
        r"0^{(n-100)^2} = 0",  # false only where no sample falls
        r"\max(n, 500) = 500",
        r"(\mu_1 - 1001)^2 > 0",
        r"\mu_1 < 1001",
        r"\frac{R - 1001 C}{R - 1001 C} = 1",
        r"\sum_{k=0}^\infty (\mu_1/1001)^k = \frac{1001}{1001 - \mu_1}",
        "f(1) > 0",
        r"\sum_{k=0}^\infty 0 \cdot \frac{1}{k-50} = 0",
        r"1 = 2, \mu_1 < 0",  # vacuous
    ],
)
def test_holding_at_every_sample_proves_nothing(decide, text):
    assert decide(text).verdict != "proved"


def test_a_lenient_proof_states_its_proviso():
    [statement] = read_statements(r"\frac{\mu_1^2-\mu_2^2}{\mu_1-\mu_2} = \mu_1+\mu_2")
    outcome = Checker(clearing(), strict=False).decide(statement).outcome
    assert (outcome.verdict, list(outcome.provisos)) == ("proved", ["no denominator is zero"])
