"""Ways of stating a model, and what is refused."""

import pickle
from fractions import Fraction

import pytest

from symclear.errors import InputError, LimitError
from symclear.notation.files.events import Passage
from symclear.notation.files.manuscript import read_bare, read_manuscript
from symclear.notation.printing.plain import plain
from symclear.queues.model.clauses import looks_like_rates
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level, Step
from symclear.queues.model.shipped import shipped_names
from symclear.terms.variables import Kind

UP, DOWN = r"q_{n,n+1} = \lambda", r"q_{n,n-1} = \mu"
ARRIVALS = r"q_{(n,e)(n+1,e)} = \lambda, e = 0,1"
SERVICE = r"q_{(n,1)(n-1,1)} = \mu"
FAILURE, REPAIR = r"q_{(n,1)(n,0)} = \zeta", r"q_{(n,0)(n,1)} = \eta"
BREAKDOWNS = [ARRIVALS, SERVICE, FAILURE, REPAIR]


def model(*rows):
    return Model("\n".join(rows))


def aligned(*rows):
    return "\\begin{align}\n" + " \\\\\n".join(rows) + "\n\\end{align}"


def rows_of(text):
    return [row for x in read_bare(text, "x") if isinstance(x, Passage) for row in x.rows]


def test_the_shipped_models():
    names = shipped_names()
    expected = "clearing mm1 mmc mminf setup breakdowns working-vacations disasters".split()
    assert set(names) == set(expected)
    assert len({Model.load(name) for name in names}) == len(expected)
    for name, description in names.items():
        loaded = Model.load(name)
        assert (loaded.name, loaded.description) == (name, description)
        assert description
        assert pickle.loads(pickle.dumps(loaded)) == loaded == Model(loaded.text)
        assert Model.load(loaded) is loaded


def test_the_moves_of_setup():
    assert [(*x[:3], plain(x.rate), *x[4:]) for x in Model.load("setup").moves] == [
        (0, 0, Step.UP, "λ", (Level(0),), (), "setup:4"),
        (1, 1, Step.UP, "λ", (Level(0),), (), "setup:4"),
        (1, 1, Step.DOWN, "μ", (Level(2),), (), "setup:5"),
        (1, 0, Step.DOWN, "μ", (Level(1),), (Level(1),), "setup:6"),
        (0, 1, Step.STAY, "γ", (Level(1),), (), "setup:7"),
    ]


def test_the_preprint_states_the_clearing_model(paper):
    events = read_manuscript(paper / "economou-manou.tex")
    (rates,) = [x.rows for x in events if isinstance(x, Passage) and looks_like_rates(x.rows)]
    printed = Model.from_rows(rates, "preprint")
    assert printed == Model.load("clearing") == Model(printed.text)
    names = [x.name for x in printed.parameters]
    assert names == ["lambda_1", "lambda_2", "mu_1", "mu_2", "q_12", "q_21"]


SPELLINGS = {
    "mm1": [
        [r"q(n,n+1) = \lambda, n \geq 0", r"q(n,n-1) = \mu, n > 0."],
        [r"q_{n\,n+1} = \lambda", r"q_{n\;n-1} = \mu"],
        [r"q_{nn+1} = \lambda", r"q_{nn-1} = \mu"],
        [r"q_{k \to k+1} = \lambda \quad k = 0,1,\ldots", r"q_{k \to k-1} = \mu \quad (k \ge 1)"],
        [r"q_{n-1,n} = \lambda, n \ge 1", r"q_{n+1,n} = \mu"],
        [r"q_{i,i+1} = \lambda, i \in \mathbb{N}_0", r"q_{j,j-1} = \mu \text{ for } j \geq 1"],
        [r"n \to n+1 : \lambda", r"n \to n-1 : \mu, \quad n \ge 1"],
        [r"n \to n+1 \text{ at rate } \lambda", r"n \rightarrow n-1 \quad \text{with rate } \mu"],
        [r"n \xrightarrow{\lambda} n+1", r"n \overset{\mu}{\longrightarrow} n-1, n \ge 1"],
        ["q(n,n+1) = λ, n ≥ 0", "n → n−1 : μ, n ≥ 1"],
        [rf"{UP}, n \ge 0, \qquad {DOWN}, n \ge 1"],
        [rf"{UP} \quad\text{{and}}\quad {DOWN}"],
        [UP, DOWN, r"0 \text{ otherwise}"],
        [UP, rf"{DOWN}, n \ge 1", r"& 0, \quad \text{otherwise.}"],
        [UP, rf"{DOWN}, n \ge 1, \text{{ and }} 0 \text{{ otherwise}}"],
        [UP, DOWN, r"q_{i,j} = 0 \quad \text{otherwise}"],
        [UP, r"q_{1,0} = \mu", rf"{DOWN}, n \ge 2"],
        [UP, r"q_{n,0} = \mu, n = 1", rf"{DOWN}, n \ne 1"],
        [r"q_{n,n+1} = \lambda/3", r"q_{n,n+1} = \frac{2\lambda\mu}{3\mu}", DOWN],
        [rf"{UP}, n = 0,1,2", rf"{UP}, 2 < n < \infty", DOWN, r"\lambda, \mu > 0"],
        [r"q_{n,n+1} = a", DOWN, r"a = \rho\mu", r"\rho := \lambda/\mu"],
        [
            r"q_{i,j} = \begin{cases} \lambda, & j = i+1, \\ \mu, & \text{if } j = i-1, i \ge 1,"
            r"\\ 0, & \text{otherwise}. \end{cases}"
        ],
        [UP, r"q_{n,n-1} = \begin{cases} \mu & n \le 3 \\ \mu & \text{otherwise} \end{cases}"],
    ],
    "breakdowns": [
        [r"q_{(n,i),(n+1,i)} = \lambda, i \in \{0,1\}", *BREAKDOWNS[1:]],
        [r"q((m,e),(m+1,e)) = \lambda", *(x.replace("(n", "(m") for x in BREAKDOWNS[1:])],
        [r"q\big((n,e),(n+1,e)\big) = \lambda, 0 \le e \le 1", *BREAKDOWNS[1:]],
        [r"q_{n,e;n+1,e} = \lambda", *BREAKDOWNS[1:]],
        [r"q_{(n,0)(n+1,0)} = q_{(n,1)(n+1,1)} = \lambda", *BREAKDOWNS[1:]],
        [ARRIVALS, SERVICE, r"(n,1) \to (n,0) : \zeta", r"(n,0) \xrightarrow{\eta} (n,1)"],
        [
            r"(n,e) \xrightarrow{\lambda} (n+1,e)",
            r"(n,1) \xrightarrow{\mu} (n-1,1)",
            r"(n,1) \xrightarrow{\zeta} (n,0)",
            REPAIR,
        ],
        [ARRIVALS, SERVICE, rf"{FAILURE}, \quad {REPAIR}, \quad n \ge 0"],
        [ARRIVALS, r"q_{(n,e)(n-1,e)} = e\mu", r"q_{(n,e)(n,1-e)} = e\zeta + (1-e)\eta"],
        [ARRIVALS, SERVICE, r"q_{(n,e)(n,1-e)} = a_e", r"a_0 = \eta, a_1 = \zeta"],
        [
            ARRIVALS,
            SERVICE,
            r"q_{(n,i)(n,j)} = q_{i,j}, i \ne j",
            r"q_{0,1} = \eta",
            r"q_{1,0} = \zeta",
        ],
        [
            r"q_{(n,e),(m,f)} = \left\{\begin{array}{ll} \lambda & (m,f) = (n+1,e) \\"
            r"\mu & m = n-1, e = 1, f = 1 \\ \zeta & m = n, e = 1, f = 0 \\"
            r"\eta & m = n, e = 0, f = 1 \\ 0 & \text{otherwise} \end{array}\right."
        ],
    ],
    "clearing": [
        [
            r"q_{(n,i)(n+1,i)} = \lambda_i, i = 1,2",
            r"q_{(n,i)(0,i)} = \mu_{i}",
            r"q_{(n,i)(n,j)} = q_{ij}, i,j = 1,2, i \neq j",
        ]
    ],
}


@pytest.mark.parametrize(
    ("name", "rows"), [(name, rows) for name, found in SPELLINGS.items() for rows in found]
)
def test_spellings(name, rows):
    assert model(*rows) == Model(aligned(*rows)) == Model.load(name)
    assert hash(model(*reversed(rows))) == hash(Model.load(name))
    assert model(*reversed(rows)) == Model.load(name)


def test_models_that_differ():
    variants = [
        [UP, DOWN],
        [UP, rf"{DOWN}, n \ge 2"],
        [UP, DOWN, DOWN],
        [UP, DOWN, r"\lambda < \mu"],
        [UP, DOWN, r"\lambda \le \mu"],
        [UP, DOWN, r"\lambda \le 1"],
        [UP, DOWN, r"T(n) = n/\mu"],
        [UP, DOWN, r"T(n) = (n+1)/\mu"],
        [UP, r"q_{n,0} = \mu"],
        [rf"{UP}, n < K", DOWN],
        [rf"{UP}, n \le K", DOWN],
        [rf"{UP}, n < K", DOWN, r"K \ge 1"],
        [r"q_{0,1} = \lambda", rf"{UP}, 1 \le n < K", DOWN],  # It differs at K = 0.
    ]
    models = [model(*rows) for rows in variants]
    assert all((a == b) == (a is b) for a in models for b in models)
    assert model(*variants[-1], "K > 0") == model(*variants[-2])
    assert model(UP, DOWN, r"\mu > \lambda") == model(*variants[3])


def test_thresholds_and_fixed_states():
    queue = model(
        r"q_{(n,0)(n+1,0)} = \lambda, \quad n = 0,1,\ldots,N-2",
        r"q_{(N-1,0)(N,1)} = \lambda",
        r"q_{(n,1)(n+1,1)} = \lambda, \quad 1 \le n < K",
        r"q_{(n,1)(n-1,1)} = \mu, \quad 2 \le n \le K",
        r"q_{(1,1)(0,0)} = \mu",
        r"q_{(3,1)(0,0)} = \xi",
        r"1 \le N < K",
    )
    assert queue.thresholds == ("N", "K")
    assert list(map(plain, queue.restrictions)) == ["1 ≤ N", "N < K"]
    first, second, *_, last = queue.moves
    assert (first.lower, first.upper) == ((Level(0),), (Level(-2, "N"),))
    assert (second.step, second.upper) == (Step.UP, (Level(-1, "N"),))
    assert second.lower == (Level(0), Level(-1, "N"))
    assert (last.step, last.lower, last.upper) == (Step.CLEAR, (Level(3),), (Level(3),))


def test_commas_between_bounds():
    capacity = model(rf"{ARRIVALS}, n < K", *BREAKDOWNS[1:])
    assert model(r"q_{(n,e)(n+1,e)} = \lambda, n < K, e < 2", *BREAKDOWNS[1:]) == capacity
    listed = r"q_{(n,i)(n+1,j)} = \lambda, n < K, \; i,j = 0,1, i = j"
    assert model(listed, *BREAKDOWNS[1:]) == capacity
    both = model(UP, r"q_{n,n-1} = pq", r"0 \le p, q \le 1")
    assert [x.ends for x in both.parameters] == [(), (0, 1), (0, 1)]


def test_a_move_down_never_starts_at_level_0():
    queue = model(UP, DOWN, r"q_{n,n-1} = \nu, n \ge K")
    assert not queue.moves[-1].applies(0, {"K": 0})
    assert queue.moves[-1].applies(1, {"K": 0})


@pytest.mark.parametrize(
    ("row", "ends", "restrictions"),
    [
        (r"0 \leq p \leq 1", (0, 1), []),
        (r"p \in [0,1]", (0, 1), []),
        (r"p \le 1", (0, 1), ["0 < p"]),
        (r"p \in (0,1)", (0, 1), ["0 < p", "p < 1"]),
        (r"\frac14 \le p < 0.5", (Fraction(1, 4), Fraction(1, 2)), ["p < 1/2"]),
    ],
)
def test_a_probability(row, ends, restrictions):
    queue = model(UP, r"q_{n,n-1} = \mu(1-p)", row)
    assert [(x.kind, x.ends) for x in queue.parameters[1:]] == [
        (Kind.POSITIVE, ()),
        (Kind.INTERVAL, ends),
    ]
    assert list(map(plain, queue.restrictions)) == restrictions


def test_rates_that_restrictions_keep_from_being_negative():
    assert model(UP, r"q_{n,n-1} = \mu_2 - \mu_1", r"\mu_1 < \mu_2").restrictions
    assert model(UP, r"q_{n,n-1} = (\mu - \nu)^2 + 1").restrictions == ()
    assert model(UP, r"q_{n,n-1} = \mu(1-p-q)", r"p + q \le 1").restrictions
    assert model(UP, r"q_{n,n-1} = \mu \bar q", r"\bar q = 1 - q, \quad 0 < q < 1").abbreviations


def test_rows_for_each_phase():
    queue = model(
        r"q_{(n,e)(n+1,e)} = \lambda_e (1 - p_e), e = 1,2",
        r"q_{(n,e)(n-1,e)} = \mu",
        r"q_{(n,e)(n,3-e)} = q_{e,3-e}",
        r"\rho_e = \lambda_e/\mu, \quad e = 1,2",
        r"0 \le p_e \le 1",
    )
    assert {x: plain(y) for x, y in queue.abbreviations.items()} == {
        "rho_1": "λ₁/μ",
        "rho_2": "λ₂/μ",
    }
    assert [x.name for x in queue.parameters if x.kind is Kind.INTERVAL] == ["p_1", "p_2"]
    assert [x.name for x in queue.parameters[-2:]] == ["q_1,2", "q_2,1"]


def stays(queue):
    return [(e, plain(value), *map(plain, on)) for e, value, on, _ in queue.stay_rows]


def test_rows_for_the_mean_stay():
    assert stays(model(*BREAKDOWNS, r"T(k,e) = \max(k,1)/\mu + e/\eta")) == [
        (0, "max(n,1)/μ + 0/η"),
        (1, "max(n,1)/μ + 1/η"),
    ]
    assert stays(model(*BREAKDOWNS, r"T(0,1) = 1/\mu", r"T(n,1) = n/\mu, \quad n > 0")) == [
        (1, "1/μ", "n ≤ 0"),
        (1, "n/μ", "n ≥ 1"),
    ]
    cases = r"T(n) = \begin{cases} 1/\mu & n < K \\ (n-K)\rho & \text{otherwise} \end{cases}"
    assert stays(model(rf"{UP}, n < K", DOWN, cases, r"\rho = \lambda/\mu")) == [
        (0, "1/μ", "n ≤ K − 1"),
        (0, "(n − K) (λ/μ)", "n ≥ K"),
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (r"q_{n,n-1} = \mu +", "ends too soon"),
        (r"q_{n,n-1} =", "cannot read"),
        (r"q_{n,n-1} \mu", "a rate is written as"),
        (r"q_{n,n-1} = \mu = \nu", "one expression"),
        (r"q_{n,n-1} = \mu, \text{when it rains}", "words"),
        (r"q_{n,n-1} = 2 q_{n,0} = \mu", "a comma must part"),
        (r"q_{n,0} = \xiq_{(n,0)(n,1)} = \mu", "cannot read"),
        (r"q_{10} = \mu", "no pair of states"),
        (r"q_{n,n-1} = \sqrt{\mu}", "not rational"),
        (r"q_{n,n-1} = \mu^\lambda", "not rational"),
        (r"q_{n,n-1} = \mu/(\mu - \mu)", "divides by zero"),
        (r"q_{n,n-1} = \mu_n", "depends on the level"),
        (r"q_{n,n-1} = \mu(n)", "depends on the level"),
        (r"q_{n,n-1} = \mu - \lambda", "is negative at"),
        (r"q_{n,n-1} = \mu(1-p)", "is negative at"),
        (r"q_{n,n-1} = -1", "is negative"),
        (r"q_{n,n-1} = a\mu, -1 \le a \le 1", "is negative at"),
        (r"q_{n,n-1} = \mu, n \ge 0", "negative level"),
        (r"q_{0,-1} = \mu", "negative level"),
        (r"q_{n-1,n} = \mu, n \ge 0", "negative level"),
        (r"q_{n,n+2} = \nu", "jumps from level n to n + 2"),
        (r"q_{n,n-2} = \nu, n \ge 2", "jumps"),
        (r"q_{n,1} = \nu", "jumps"),
        (r"q_{0,K} = \nu", "jumps"),
        (r"q_{n,2n} = \nu", "a level is written as"),
        (r"q_{n,n} = -(\lambda + \mu)", "diagonal"),
        (r"q_{n,0} = \xi, 3 \le n \le 2", "range is empty"),
        (r"q_{n,0} = \xi, n \ge 2K", "end of the range"),
        (r"q_{n,0} = \xi, n \ge 1/2", "end of the range"),
        (r"q_{n,0} = \xi, n \in \mathbb{N}", "may mean"),
        (r"q_{n,0} = \xi \text{ if } \lambda > \mu", "a case depends on"),
        (r"q_{n,n+1} = \nu, \quad q_{n,n-1} = \xi, \quad n \ge 1", "for one rate or for all"),
        (r"q_{k,k-1} = \mu", "the level or a threshold"),
        (r"q_{(n,0)(n,1)} = \eta", "every state has a phase"),
        (r"q_{n,0} = z", "z is kept"),
        (r"q_{n,0} = \xi, 1 \le N, n \le K", "one range for two letters"),
        (r"n \ge 1", "no rate's range"),
        (r"\nu < 1", "ν occurs in no rate"),
        (r"\rho = \lambda/\nu", "ν occurs in no rate"),
        (r"\rho = 2\rho", "in terms of itself"),
        (r"\rho = \lambda, \rho = \mu", "already defined"),
        (r"\lambda + \mu = 1", "neither an inequality"),
        (r"\mu < 0", "no range"),
        (r"\lambda < \mu, 2\mu < \lambda", "no values"),
        (r"q_{n,0} = \xi, n \ge K, K < 2, K > 3", "no value"),
        (r"T(n) = p(n)", "T must be a formula"),
        (r"T(n) = 1/\nu", "ν occurs in no rate"),
        (r"T(n) = 1, \quad T(0) = 2", "T is given twice"),
    ],
)
def test_a_bad_row_is_named(row, cause):
    with pytest.raises(InputError) as caught:
        Model(f"{UP}\n{DOWN}\n{row}", "mine")
    assert str(caught.value).startswith("mine:3: ")
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([], "no row of a rate"),
        (["% only a comment"], "no row of a rate"),
        (["q_{n,n+1} = 0"], "every rate is 0"),
        ([UP], "can only grow"),
        ([UP, rf"{DOWN}, n \le K"], "at K = 7, the queue can only grow"),
        ([ARRIVALS, r"q_{(n,e)(n-1,e)} = \mu"], "neither of the states (0,0) and (0,1)"),
        ([rf"{UP}, n \ne 2", rf"{DOWN}, n \ne 3"], "n = 0 and n = 3"),
        ([r"q_{(n,e)(n+1,e)} = \lambda"], "phases must be numbers"),
        ([r"q_{(n,e)(n+1,e)} = \lambda, e = 1,\ldots,m", SERVICE], "phases must be numbers"),
        ([r"q_{(n,e)(n+1,e)} = \lambda, e \in \{a,b\}", SERVICE], "phases must be numbers"),
        ([r"q_{(n,B)(n+1,B)} = \lambda", r"q_{(n,I)(n,B)} = \eta"], "phases must be numbers"),
        ([*BREAKDOWNS, r"q_{(n,I)(n,B)} = \eta"], "diagonal"),
        ([*BREAKDOWNS, r"q_{(n,\text{on})(n,0)} = \eta"], "words"),
        ([*BREAKDOWNS, r"q_{(n,1/2)(n,0)} = \eta"], "whole number"),
        ([*BREAKDOWNS, r"q_{(n,e)(n,e+1)} = \eta"], "phase 2"),
        ([*BREAKDOWNS, r"q_{(n,1)(n,0)} = \eta_e"], "e is a phase"),
        ([*BREAKDOWNS, r"q_{(n,1,1)(n,0,1)} = \eta"], "at most one phase"),
        ([r"q_{(0,n)(0,n+1)} = \lambda, n \ge 0", r"q_{(0,n)(1,n)} = \eta"], "(level, phase)"),
        ([r"q_{k,k+1} = n", r"q_{k,k-1} = \mu"], "n is kept for the level"),
    ],
)
def test_bad_models(rows, cause):
    with pytest.raises(InputError) as caught:
        model(*rows)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    "rows",
    [
        [r"q_{(n,e)(n+1,e)} = \lambda, e = 0,1,\ldots,50"],
        [r"q_{(n,e)(n+1,e)} = \lambda, 0 \le e \le 99999"],
        [rf"{UP}, n < 100001", DOWN],
        [rf"{UP}, n < 10^{{30}}", DOWN],
        [rf"{UP}, n < {letter}" for letter in "ABCDF"],
        [UP, r"q_{n,n-1} = \mu^{21}"],
        [UP, r"q_{n,n-1} = (a+b+c+d+f+g+h)^{20}"],
        [UP, r"q_{n,n-1} = (((((9^{20})^{20})^{20})^{20})^{20})"],
        [UP] * 1001,
        [r"q_{(n,e)(n+1,e)} = \lambda, 0 \le e \le 49, n < 100000"],
    ],
)
def test_limits(rows):
    with pytest.raises(LimitError):
        model(*rows)


def test_common_letters_may_be_parameters():
    queue = model(r"q_{n,n+1} = p q T G e \pi", r"q_{n,n-1} = \mu'")
    assert [x.name for x in queue.parameters] == ["p", "q", "T", "G", "e", "pi", "mu'"]


def test_it_cannot_be_changed():
    queue = model(UP, DOWN, r"\rho = \lambda/\mu")
    with pytest.raises(AttributeError):
        queue.name = "other"
    with pytest.raises(TypeError):
        queue.abbreviations["rho"] = None


DISPLAY = aligned(r"q_{n,n+1} &= \lam", DOWN)
MACRO = r"\newcommand{\lam}{\lambda}"
FILES = {
    "bare.tex": f"% Mine\n{UP}\n{DOWN}\n",
    "marked.txt": f"% symclear: model\n{UP} \\\\\n{DOWN}\n",
    "paper.tex": f"\\documentclass{{article}}{MACRO}\\begin{{document}}\\[ x = 1 \\]\n"
    f"% symclear: model\n{DISPLAY}\n\\[ y = 2 \\]\\end{{document}}",
    "section.tex": f"{MACRO}\\[ x = 1 \\]\n% symclear: model\n{DISPLAY}\n\\[ y = 2 \\]",
    "named.tex": "\\begin{document}\n% symclear: model mm1\n\\[ x = 1 \\]\\end{document}",
    "notes.md": f"# Notes\n\n<!-- symclear: model -->\n$$\n{UP} \\\\\n{DOWN}\n$$\n",
}


@pytest.mark.parametrize("name", FILES)
def test_files(name, tmp_path):
    (tmp_path / name).write_text(FILES[name], encoding="utf-16")
    loaded = Model.load(str(tmp_path / name))
    (tmp_path / name).unlink()
    restored = pickle.loads(pickle.dumps(loaded))
    assert loaded == restored == Model(loaded.text) == Model.load("mm1")
    assert (restored.name, restored.text, restored.moves) == (
        loaded.name,
        loaded.text,
        loaded.moves,
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"\\begin{{document}}{aligned(UP, DOWN)}\\end{{document}}", "declares no model"),
        ("\\begin{document}\n% symclear: model\n\\end{document}", "a.tex:2: no display"),
        ("% symclear: model stup\n\\[ x \\]", "did you mean setup"),
        (f"{UP}\n\nq_{{n,n+2}} = 1", "a.tex:3: it jumps"),
        (f"{aligned(UP, DOWN)}\nq_{{n,0}} = \\xi", "a.tex:5: this seems to be a formula"),
    ],
)
def test_bad_files(text, cause, tmp_path):
    (tmp_path / "a.tex").write_text(text)
    with pytest.raises(InputError, match=cause):
        Model.load(tmp_path / "a.tex")


@pytest.mark.parametrize(
    ("given", "cause"),
    [("stup", "did you mean setup"), ("no.tex", "cannot read"), (3, "must be"), (UP, "Model.text")],
)
def test_what_cannot_be_loaded(given, cause):
    with pytest.raises(InputError, match=cause):
        Model.load(given)


def test_what_looks_like_rates():
    for rows in (rows for found in SPELLINGS.values() for rows in found):
        assert looks_like_rates(rows_of(aligned(*rows))), rows
    others = [
        [r"p(n,e) = \rho^n", r"p(n+1,e) = \rho p(n,e)"],
        [r"q_{1,2} = 1", r"q_{2,1} = 2"],
        [r"p_{n,0} = a", r"p_{n+1,0} = b"],
        [r"n \to \infty, x = 1", r"\lim_{n \to n+1} x = 0"],
    ]
    assert not any(looks_like_rates(rows_of(aligned(*rows))) for rows in others)
