"""What may not mean what it says is read as it was meant, or remarked on, or refused."""

import pickle
import random
from fractions import Fraction

import pytest

from symclear import InputError, Model, value
from symclear.notation.files.events import Place
from symclear.queues.model.model import _unpickled
from symclear.queues.model.service import service
from symclear.queues.model.shipped import shipped_names
from symclear.queues.numeric.chain import Chain
from symclear.queues.numeric.law import Law
from symclear.queues.numeric.stay_conflict import stay_conflict
from symclear.render.rates import rates_latex, rates_text
from tests import chain_oracle
from tests.chain_oracle import Queue, Row
from tests.game_oracle import latex_of
from tests.queues.model.test_model_reading import BREAKDOWNS, DOWN, SPELLINGS, UP, model


def cases(left, *lines):
    return rf"{left} = \begin{{cases}} " + r" \\ ".join(lines) + r" \end{cases}"


def down(*lines):
    return cases("q_{n,n-1}", *lines)


@pytest.mark.parametrize(
    "lines",
    [
        (r"n\mu & 1 \leq n \leq c", r"c\mu & n \geq c"),
        (r"c\mu & n \geq c", r"n\mu & 0 \leq n \leq c", "0 & n = 0"),
        (r"\mu & n = 1", r"n\mu & 2 \leq n \leq c", r"c\mu & n \geq c"),
        (r"\min(n,c)\mu & n \leq c + 3", r"c\mu & n > c"),
    ],
)
def test_cases_that_agree_count_once(lines):
    queue = model(UP, down(*lines))
    for c, arrivals, mean in (2, 1, Fraction(4, 3)), (1, Fraction(1, 2), 1):
        assert Law(Chain(queue, {"lambda": arrivals, "mu": 1, "c": Fraction(c)})).mean() == mean


def test_the_textbook_servers():
    queue = model(UP, down(r"n\mu & 1 \leq n \leq c", r"c\mu & n \geq c"))
    assert (queue, queue.notices) == (model(UP, r"q_{n,n-1} = \min(n,c)\mu"), ())
    assert value("E[N]", "lambda=1, mu=1, c=2", queue) == Fraction(4, 3)


@pytest.mark.parametrize("seed", range(40))
def test_random_cases_against_a_chain(seed):
    chance = random.Random(seed)
    ranges = [(1, 6), *(sorted(chance.choices(range(1, 7), k=2)) for _ in range(2))]
    chance.shuffle(ranges)
    slopes = [chance.choice([0, 0, 1]) for _ in ranges]
    lines = [
        rf"{k}n + 2 - {2 * k} & {a} \le n \le {b}" for k, (a, b) in zip(slopes, ranges, strict=True)
    ]
    rates = {
        n: {k * (n - 2) + 2 for k, (a, b) in zip(slopes, ranges, strict=True) if a <= n <= b}
        for n in range(1, 7)
    }
    rows = "q_{n,n+1} = 3, n < 6", down(*lines)
    if any(len(found) > 1 for found in rates.values()):
        with pytest.raises(InputError, match="must agree"):
            model(*rows)
        return
    services = (Row(0, "down", 0, Fraction(x), n, n) for n, (x,) in rates.items())
    expected = chain_oracle.law(Queue([Row(0, "up", 0, Fraction(3)), *services]), 6)
    law = Law(Chain(model(*rows), {}))
    assert {state: law.p(*state) for state in expected} == expected


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([UP, "3 \\to 4 : 0", DOWN], ":2: this row and <model>:1 both give .* n = 3, but one"),
        ([r"q_{n,n+1} = 0, n \ge K", UP, DOWN], "one has the rate 0"),
        ([rf"{UP}, n \le K", r"q_{n,n+1} = 0\nu, n \ge K", DOWN], "one has the rate 0"),
        ([*BREAKDOWNS, r"q_{(0,1)(0,0)} = 0"], r":5: .*:3 both give the move \(n,1\) → \(n,0\)"),
        (
            [UP, r"q_{n,n-1} = n\mu, n \le c", r"q_{n,n-1} = c\mu, n \ge c"],
            "n = c, n ≥ 1, at the same",
        ),
        ([UP, r"q_{n,0} = \mu", "q_{1,0} = 0"], "one has the rate 0"),
        ([rf"{UP}, n < K \\", rf"{DOWN}, n \ge 1", r"K \ge 1"], ":3: this line runs on"),
        ([UP, DOWN, r"q_{1,0} = \mu"], "n = 1, at the same rate"),
        ([UP, down(r"\mu & n \le K", r"\nu & n \ge K")], "must agree"),
        ([UP, down(r"\mu & n \le K", r"\nu & n \ge N"), "N < K"], "must agree"),
        ([cases("q_{n,n+1}", r"\lambda & n \le K", r"0 & n \ge K"), DOWN], "must agree"),
        ([cases("q_{n,n+1}", r"(K-n)\nu & n \le K", r"\nu & n \ge K"), DOWN], "must agree"),
        (
            [UP, DOWN, cases("T(n)", r"1 & n \le 2", r"n & n \ge 2")],
            "differently, for n = 2",
        ),
        *(([UP, f"n -> n-1 : {x}"], "a product or a name") for x in ("rate", "Lam", "Mu", "q12")),
        ([UP, r"n -> n-1 : \mu1"], "a product or a name"),
        ([UP, r"n -> n-1 : \mu_max"], "only its first letter"),
        ([UP, "n -> n-1 : 2e99999"], "exponent"),
    ],
)
def test_what_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        model(*rows)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([UP, DOWN, rf"{DOWN}, n \ge 2"], ":3: this row and <model>:2 both give the move n → n−1"),
        ([UP, DOWN, r"q_{1,0} = \nu"], "for n = 1, so their rates are added"),
        ([UP, rf"{DOWN}, n \le N", rf"{DOWN}, n > N", r"n \to n+1 : a, n = K"], "are added"),
        ([UP, down(r"a & n = 1", r"b & 1 < n < K", r"c & n \ge K")], "the first that is not 0"),
        ([UP, "n -> n-1 : dep"], "the product d·e·p"),
        ([UP, r"n -> n-1 : \mu_on"], "only its first letter"),
        ([*BREAKDOWNS, r"q_{(n,e)(0,e)} = 2e+1"], "e as the phase"),
        ([UP, DOWN, r"q_{n,0} = \mu"], None),
        ([UP, DOWN, r"q_{n,0} = \mu, n \in \{1,3\}"], None),
        ([rf"{UP}, n < K", r"q_{n,n+1} = 0, n \ge K", DOWN], None),
        ([UP, down(r"a & n = 1", r"b & 1 < n < K", r"c & n \ge K"), "K > 1"], None),
        ([*BREAKDOWNS, r"q_{(n,e)(0,0)} = (1-e)\nu", r"q_{(n,1)(0,0)} = \xi"], None),
        ([UP, DOWN, cases("T(n)", r"2 & n \le 2", r"n & n \ge 2")], None),
    ],
)
def test_what_gets_a_notice(rows, words):
    assert [words in notice for notice in model(*rows).notices] == ([True] if words else [])


def test_a_stored_model_opens_though_its_rows_are_refused():
    rows = [UP, "3 \\to 4 : 0", r"q_{n,n-1} = lam"]
    stored = _unpickled("", None, [(Place("a.tex", at), row) for at, row in enumerate(rows, 1)])
    assert stored == model(UP, "q_{n,n-1} = l a m")
    assert "'lam' may be" in pickle.loads(pickle.dumps(stored)).notices[0]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("n -> n–1 : mu  for n >= 1  # service", DOWN),
        ("# service\nn --> n-1 at rate mu if n != 0", DOWN),
        ("q(n,n-1) = min(n,c)*mu1**2", r"q_{n,n-1} = \min(n,c)\mu_1^2"),
        ("n → n−1 : mu_on + μ_off + rho_12", r"q_{n,n-1} = \mu_{on} + \mu_{off} + \rho_{12}"),
        ("n → n−1 : 1/2e3 + 1.5E-2 nu", r"q_{n,n-1} = 0.0005 + 0.015\nu"),
        (r"n → n−1 : \frac12e+1, n \le 1e1 \text{ and } n \ge 1", None),
        (r"n → n−1 : \frac\mu2 + \frac a1 \mkern3mu", r"q_{n,n-1} = \mu/2 + a"),
    ],
)
def test_rows_as_people_type_them(typed, meant):
    meant = meant or r"q_{n,n-1} = e/2 + 1, n \le 10"
    assert model("n -> n+1 : lambda, n < 5", typed) == model(rf"{UP}, n < 5", meant)


PRINTED = [
    *(Model.load(name).text for name in shipped_names()),
    *("\n".join(found[-1]) for found in SPELLINGS.values()),
    "\n".join([UP, r"q_{n,n-1} = \mu_{on} \bar q p' / q_{1,2}", r"\bar q = 1-q, 0 < q < 1"]),
    "\n".join([rf"{UP}, n < N_{{max}}", DOWN, r"q_{n,0} = 10^{-3}\xi, n = c", "c < N_{max}"]),
    "\n".join([UP, r"q_{n,n-1} = n\mu, n = 1", rf"{DOWN}, n > 1", r"T(n) = \sum_{k=0}^n 2^{k+1}"]),
    "\n".join([UP, r"n \to 0 : \mu, n = 1", DOWN]),
    "\n".join([UP, r"q_{1,0} = \mu", r"n \to 0 : \mu, n \in \{1,3\}", rf"{DOWN}, n > 1"]),
    "\n".join([UP, DOWN, r"q_{1,0} = \nu", r"n \to 0 : \nu"]),
    "\n".join(
        [*BREAKDOWNS, r"T(n,e) = \max(n,1) + e, n \ge 1", r"\rho = \lambda/\mu", r"\eta < \mu"]
    ),
]


@pytest.mark.parametrize("text", PRINTED)
def test_what_is_printed_reads_back(text):
    queue = Model(text)
    assert model("Rates", *rates_text(queue)) == Model(rates_latex(queue)) == queue


def retrials(idle, busy, servers=1):
    rows = [rf"(n,{servers}) \to (n+1,{servers}) : {busy}"]
    for k in range(servers):
        rows += [rf"(n,{k}) \to (n,{k + 1}) : {idle}", rf"(n,{k}) \to (n-1,{k + 1}) : \alpha"]
        rows.append(rf"(n,{k + 1}) \to (n,{k}) : {k + 1}\mu")
    return rows


@pytest.mark.parametrize(
    "rows",
    [
        retrials(r"\lambda_0", r"\lambda_1"),
        retrials(1, 2),
        retrials("a", "b", servers=2),
        [*retrials(r"\lambda", r"p\lambda"), r"(n,1) \to (n-1,1) : \theta"],
    ],
)
def test_retrials_have_no_stay_whatever_the_letters(rows):
    assert "may be an arrival" in service(model(*rows))


@pytest.mark.parametrize(
    "rows",
    [
        [r"n \to n+1 : \rho\mu", DOWN],
        [UP, r"n \to n-1 : \lambda/\rho"],
        [x.replace(r"\lambda", r"\rho\mu").replace(r"\eta", r"2\mu") for x in BREAKDOWNS],
        [x.replace(r"\eta", r"k\lambda") for x in BREAKDOWNS],
        [r"(n,1) \to (n+1,1) : \rho\mu", *BREAKDOWNS[1:3], r"(n,0) \to (n,1) : 2\mu"],
    ],
)
def test_a_shared_letter_takes_no_stay_away(rows):
    assert service(model(*rows)).serves


@pytest.mark.parametrize("seed", range(10))
def test_a_row_for_the_stay_against_a_tagged_customer(seed):
    chance = random.Random(seed)
    queue = chain_oracle.random_service(chance, chance.randint(1, 3)).truncated(3)
    stays = {(n, e): chain_oracle.stay(queue, n, e, 3) for n in range(3) for e in queue.phases}

    def stated(stays):
        rows = (f"T({n},{e}) = {x}" for (n, e), x in stays.items())
        return Model(r" \\ ".join([latex_of(queue), *rows]))

    assert stay_conflict(stated(stays)) is None
    n, e = chance.choice(list(stays))
    text = stay_conflict(stated(stays | {(n, e): stays[n, e] + 1})).text
    assert f"T({n},{e}) = {stays[n, e] + 1} by the row and T({n},{e}) = {stays[n, e]} by" in text


@pytest.mark.parametrize(
    ("rows", "formula"),
    [
        ([r"T(n) = n/\mu"], "(n + 1)/μ"),
        ([r"T(n) = \frac{n+1}{\mu}, n \ne 77", "T(77) = 1"], "(n + 1)/μ"),
        ([r"T(n) = \frac{\min(n,150) + 1}{\mu}"], "(n + 1)/μ"),
        ([r"q_{n,0} = \xi", r"T(n) = 1/\xi"], "(1 − (μ/(μ + ξ))^(n+1))/ξ"),
    ],
)
def test_a_wrong_stay_gets_the_right_formula(rows, formula):
    assert f"the rates give T(n) = {formula}:" in stay_conflict(model(UP, DOWN, *rows)).text


def test_no_shipped_model_is_remarked_on():
    for queue in map(Model.load, shipped_names()):
        assert (queue.notices, stay_conflict(queue)) == ((), None)


def test_a_value_has_the_notes_that_bear_on_it(cli, tmp_path):
    (tmp_path / "a.tex").write_text("\n".join([UP, DOWN, DOWN, r"T(n) = (n+1)/\mu"]))
    options = "--model", tmp_path / "a.tex", "--at", "lambda=1, mu=1"
    stay, law = (cli("value", formula, *options).out for formula in ("T(2)", "p(0)"))
    assert "T(2) = 3 by the row and T(2) = 3/2 by the rates" in stay
    assert "are added" in stay and "are added" in law and "by the row" not in law


def test_retrials_are_seen_behind_a_service_in_stages():
    rows = "(n,0)->(n,1):a; (n,e)->(n+1,e):b, e=1,2; (n,1)->(n,2):c; (n,2)->(n,0):d; "
    rows += "(n,0)->(n-1,1):r"
    assert "as in retrials" in service(Model(rows.replace("; ", "\n")))


def test_rows_for_the_stay_may_overlap_where_they_agree():
    rows = "n->n+1:a; n->n-1:min(n,3) b; T(n) = 1/b, n <= 2; T(n) = (n+1)/(3 b), n >= 2"
    assert len(Model(rows.replace("; ", "\n")).stay_rows) == 2


def test_a_weak_bound_that_is_taken_as_strict_gets_a_notice():
    [notice] = Model("n->n+1:a \n n->n-1:b \n n->0:x \n x >= 0").notices
    assert "x is taken as positive" in notice
