"""Rates that depend on the level, against cut equations in fractions."""

import json
from fractions import Fraction
from functools import cache

import mpmath
import pytest
import sympy

from symclear import InputError, Model, check, derive, latex, value
from symclear.queues.model.moves import Step
from symclear.queues.numeric.chain import Chain
from symclear.queues.symbolic.birth_death import proofs, search
from symclear.render.model_text import stability_text

L, M, H = Fraction(3, 2), Fraction(5, 7), Fraction(2, 3)
FAR = 400  # where an infinite chain is cut off


def queue(up, down, *more):
    return Model("\n".join([f"q_{{n,n+1}} = {up}", f"q_{{n,n-1}} = {down}", *more]))


# The rows; the same rates as functions of n and the thresholds; and values of those.
QUEUES = {
    "delay": (r"\lambda", r"\min(n,c)\mu", lambda n, c: (L, min(n, c) * M), [{"c": 3}, {"c": 7}]),
    "loss": (r"\lambda, n < c", r"n\mu", lambda n, c: (L * (n < c), n * M), [{"c": 1}, {"c": 6}]),
    "capacity": (
        r"\lambda, n < K",
        r"\min(n,c)\mu",
        lambda n, c, K: (L * (n < K), min(n, c) * M),
        [{"c": 1, "K": 1}, {"c": 2, "K": 2}, {"c": 3, "K": 7}],
    ),
    "repairers": (
        r"(K-n)\lambda, n \le K",
        r"\min(n,c)\mu",
        lambda n, c, K: ((K - n) * L, min(n, c) * M),
        [{"c": 1, "K": 1}, {"c": 2, "K": 6}],
    ),
    "thirty machines": (
        r"(30-n)\lambda, n \le 30",
        r"\min(n,2)\mu",
        lambda n: ((30 - n) * L, min(n, 2) * M),
        [{}],
    ),
    "forty machines, room for twelve": (
        r"(40-n)\lambda, n < 12",
        r"\mu",
        lambda n: ((40 - n) * L * (n < 12), M),
        [{}],
    ),
    "two far ends": (
        r"\lambda, n < 300",
        r"\min(n,8)\mu",
        lambda n: (L * (n < 300), min(n, 8) * M),
        [{}],
    ),
    "servers and a far end": (
        r"\lambda, n < 40",
        r"\min(n,c)\mu",
        lambda n, c: (L * (n < 40), min(n, c) * M),
        [{"c": 1}, {"c": 5}],
    ),
    "repair": (r"(N-n)\lambda, n \le N", r"\mu", lambda n, N: ((N - n) * L, M), [{"N": 5}]),
    "sources": (r"(N-n)\lambda, n \le N", r"n\mu", lambda n, N: ((N - n) * L, n * M), [{"N": 4}]),
    "balking": (
        r"\lambda (1 - n/N), n < N",
        r"\mu",
        lambda n, N: (L * (1 - Fraction(n, N)), M),
        [{"N": 1}, {"N": 4}],
    ),
    "impatient": (
        r"\lambda, n < K",
        r"\mu + (n-1)\theta",
        lambda n, K: (L * (n < K), M + (n - 1) * H),
        [{"K": 1}, {"K": 5}],
    ),
    "three servers": (r"\lambda", r"\min(n,3)\mu", lambda n: (L, min(n, 3) * M), [{}]),
    "ample": (r"\lambda", r"n\mu", lambda n: (L, n * M), [{}]),
    "discouraged": (r"\lambda/(n+1)", r"\mu", lambda n: (L / (n + 1), M), [{}]),
    "shifted": (r"\lambda", r"(n+2)\mu", lambda n: (L, (n + 2) * M), [{}]),
}


@cache
def model_of(name):
    return queue(*QUEUES[name][:2])


def point_of(model, thresholds):
    known = {"lambda": L, "mu": M, "theta": H}
    return {x.name: known[x.name] for x in model.parameters} | thresholds


def law_of(rates):
    weights = [Fraction(1)]
    while len(weights) < FAR and (up := rates(len(weights) - 1)[0]):
        weights.append(weights[-1] * up / rates(len(weights))[1])
    total = sum(weights)
    return [x / total for x in weights]


@pytest.mark.parametrize("name", QUEUES)
def test_formulas_and_values_agree_with_the_cut_equations(name):
    model, (*_, rates, choices) = model_of(name), QUEUES[name]
    formulas = derive(model)
    assert formulas.lacking.keys() <= {"T"}
    for thresholds in choices:
        law, at = law_of(lambda n, own=thresholds: rates(n, **own)), point_of(model, thresholds)
        slack = 0 if len(law) < FAR else Fraction(1, 10**40)  # for the tail that is cut off
        padded = [*law, *[Fraction(0)] * 9]
        wanted = [("p", f"p({n})", {"n": n}, padded[n]) for n in range(9)]
        wanted += [
            ("EN", "E[N]", {}, sum(n * x for n, x in enumerate(law))),
            ("G", "G(2/3)", {"z": H}, sum(H**n * x for n, x in enumerate(law))),
        ]
        for quantity, written, more, expected in wanted:
            found = formulas[quantity].subs(at | more).doit()
            assert abs(found.evalf(60) - expected if slack else found - expected) <= slack, written
            number = Fraction(value(written, at, model).decimal(50))
            assert abs(number - expected) < Fraction(1, 10**40), written


@pytest.mark.parametrize("name", QUEUES)
def test_the_chain_has_the_rates_of_each_level(name):
    model, (*_, rates, choices) = model_of(name), QUEUES[name]
    for thresholds in choices:
        chain = Chain(model, point_of(model, {x: Fraction(k) for x, k in thresholds.items()}))
        for n in range(1 + (chain.support.top or 12)):
            found = [chain.rates_at(n).by_step[x].get((0, 0), 0) for x in (Step.UP, Step.DOWN)]
            up, down = rates(n, **thresholds)
            assert found == [up, down if n else 0]


@pytest.mark.parametrize("name", ["mmc", "mminf", "capacity", "repair", "reneging"])
def test_the_document_compiles_and_reads_back(name, tmp_path, compile_tex):
    own = {"reneging": queue(r"\lambda", r"\mu + (n-1)\theta")}
    model = model_of(name) if name in QUEUES else own.get(name, name)
    text = latex(model=model, document=True)
    (tmp_path / "paper.tex").write_text(text, encoding="utf-8")
    report = check(tmp_path / "paper.tex")
    assert [(x.line, x.reason) for x in report if x.verdict not in ("proved", "definition")] == []
    assert report.counts["proved"] >= 6
    compile_tex(text)


@pytest.mark.parametrize(
    ("name", "true", "false"),
    [
        (
            "repair",
            r"p(n) = \frac{N!}{(N-n)!} (\lambda/\mu)^n p(0), 0 \le n \le N",
            ("(N-n)!", "n!"),
        ),
        ("repair", r"\lambda (N - E[N]) = \mu (1 - p(0))", ("1 - p(0)", "p(0)")),
        ("sources", r"E[N] = \frac{N \lambda}{\lambda + \mu}", (r"N \lambda", r"N \mu")),
        ("discouraged", r"p(0) = e^{-\lambda/\mu}", ("-", "-2")),
        (
            "capacity",
            r"p(K) = (\lambda/(c\mu))^{K-c} p(c), c \ge 1, K \ge c",
            (r", K \ge c", r", K \ge 1"),
        ),
    ],
)
def test_claims_are_proved_and_their_twins_refuted(name, true, false, tmp_path):
    rows = (rf"\[ {row} \]" for row in (true, true.replace(*false)))
    (tmp_path / "paper.tex").write_text("\n".join(rows), encoding="utf-8")
    report = check(tmp_path / "paper.tex", model=model_of(name))
    assert [x.verdict for x in report] == ["proved", "refuted"]


@pytest.mark.parametrize("spoiled", ["total", "transform", "moment"])
@pytest.mark.parametrize("fault", ["constant", "summand", "end"])
def test_a_wrong_formula_is_withdrawn(spoiled, fault, monkeypatch):
    right = search.sums_of

    def wrong(*args):
        sums = right(*args)
        part = getattr(sums, spoiled)
        [(k, first, last)] = part.limits
        faults = {
            "constant": part + sympy.Symbol("mu"),
            "summand": sympy.Sum(2 * part.function, (k, first, last)),
            "end": sympy.Sum(part.function, (k, first, last - 1)),
        }
        return sums._replace(**{spoiled: faults[fault]})

    monkeypatch.setattr(search, "sums_of", wrong)
    prover = proofs.BirthDeathProofs(model_of("loss"))
    prover.settle()
    lost = {"total": {"p", "G", "EN"}, "transform": {"G"}, "moment": {"EN"}}
    assert prover.found.lacking.keys() - {"T"} == lost[spoiled]


def test_two_hundred_servers():
    blocked = Fraction(1)
    for k in range(1, 201):
        blocked = 190 * blocked / (k + 190 * blocked)
    waits, at = 200 * blocked / (10 + 190 * blocked), "lambda=190, mu=1, c=200"
    assert value(r"\sum_{n=c}^{\infty} p(n)", at, "mmc") == waits
    assert value("E[N]", at, "mmc") == 190 + 19 * waits
    assert value("T(203)", at, "mmc") == 1 + Fraction(4, 200)
    assert value("p(c)", at, model_of("loss")) == blocked
    with mpmath.workdps(50):
        poisson = mpmath.nstr(mpmath.exp(-190) * 190**200 / mpmath.factorial(200), 20)
    assert value("p(200)", "lambda=190, mu=1", "mminf").decimal(20) == poisson


@pytest.mark.parametrize(
    ("up", "down", "text"),
    [
        (r"\lambda", r"\min(n,c)\mu", "exactly if λ < μ c"),
        (r"\lambda", r"\mu + (n-1)\theta", "at all rates"),
        (r"\nu + n\lambda", r"n\mu", "exactly if λ < μ"),
        (
            r"\lambda",
            r"\mu (n+2)/n",
            "if λ < μ; not if the left side is the larger, and at equality",
        ),
        (r"n + \lambda", r"n + \mu", "under a condition that is not derived"),
    ],
)
def test_the_ratio_test_says_no_more_than_it_shows(up, down, text):
    assert stability_text(queue(up, down)).startswith(text)


@pytest.mark.parametrize(
    ("up", "down", "is_stable"),
    [
        ("1", "(n+2)/n", True),  # p(n) falls like 1/n²
        ("1", "(n+1)/n", False),  # like 1/n
        ("n + 1", "n", False),
        ("n + 1", "2n", True),
        ("n + 1", "5", False),
        ("(n+1)^4", "n^2 (n+1)^2", False),  # Σ p(n) converges, but the chain explodes.
    ],
)
def test_stability_at_numbers(up, down, is_stable):
    assert Chain(queue(up, down), {}).is_stable == is_stable


@pytest.mark.parametrize(
    ("model", "at"),
    [("mmc", "lambda=2, mu=1, c=2"), (queue(r"(n+1)\lambda", r"n\mu"), "lambda=2, mu=1")],
)
def test_an_unstable_queue_has_no_values(model, at):
    with pytest.raises(InputError, match="unstable"):
        value("p(1)", at, model)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ((r"(N-n)\lambda", r"\mu"), "is negative at"),
        ((r"(N-n)\lambda, n \le N+1", r"\mu"), "is negative at"),
        ((r"\lambda/n", r"\mu"), "has no value at .*n = 0"),
        ((r"\lambda", r"(n-3)^2\mu"), "may be 0 inside its range"),
        ((r"\lambda", r"\mu^n"), "not rational"),
        ((r"\lambda", r"\min(2n,c)\mu"), "the end of the range"),
        ((r"\lambda", r"n\mu", r"q_{n,0} = \xi"), "with moves to level 0"),
        ((r"\lambda", r"\mu", r"q_{1,0} = n\mu"), "unlike its states"),
    ],
)
def test_bad_rates_get_one_line(rows, message):
    with pytest.raises(InputError, match=message) as caught:
        queue(*rows)
    assert "\n" not in str(caught.value)


def test_phases_need_constant_rates():
    with pytest.raises(InputError, match="in a model with phases"):
        Model(r"q_{(n,0)(n+1,0)} = \lambda \\ q_{(n,0)(n-1,0)} = n\mu")


def test_the_level_may_be_shifted_and_have_any_letter():
    shifted = Model(r"q_{k-1,k} = \lambda/k \\ q_{k+1,k} = (k+1)\mu")
    assert shifted == queue(r"\lambda/(n+1)", r"n\mu") != queue(r"\lambda/(n+2)", r"n\mu")


@pytest.mark.parametrize("name", ["mmc", "mminf"])
def test_the_command_shows_and_draws_them(name, cli, tmp_path):
    done = cli("model", name, "--json", "--plot", tmp_path / "rates.svg")
    shown = json.loads(done.out)
    assert (done.code, shown["lacking"]) == (0, {})
    assert {"balance", "p", "G", "EN", "T"} <= shown["formulas"].keys()
    assert "2 μ" in (tmp_path / "rates.svg").read_text(encoding="utf-8")
