"""The derived formulas of any model, against the chain in plain fractions."""

import random
from fractions import Fraction
from functools import cache

import pytest
import sympy

from symclear import InputError, Model, check, derive, latex, latex_names, value
from symclear.formulas import _of_any_model
from symclear.queues.symbolic import derived
from symclear.queues.symbolic.search import find_formulas
from tests import chain_oracle as oracle

SHIPPED = "mm1 setup breakdowns working-vacations disasters".split()

CYCLE = r"""q_{(n,e)(n+1,e)} = \lambda_e, e = 1,2,3
q_{(n,e)(0,e)} = \mu_e, e = 1,2,3
q_{(n,1)(n,2)} = \alpha
q_{(n,2)(n,3)} = \alpha
q_{(n,3)(n,1)} = \alpha"""
N_POLICY = r"""q_{(n,0)(n+1,0)} = \lambda, 0 \le n \le N-2
q_{(N-1,0)(N,1)} = \lambda
q_{(n,1)(n+1,1)} = \lambda, n \ge 1
q_{(n,1)(n-1,1)} = \mu, n \ge 2
q_{(1,1)(0,0)} = \mu"""
BALKING = r"""q_{0,1} = \lambda
q_{n,n+1} = q\lambda, n \ge 1
q_{n,n-1} = \mu
0 \le q \le 1
\rho = \lambda/\mu"""
TWO_SERVERS = r"""q_{n,n+1} = \lambda
q_{1,0} = \mu
q_{n,n-1} = 2\mu, n \ge 2
T(n) = \frac{1}{\mu}, n \le 1
T(n) = \frac{n+1}{2\mu}, n \ge 2"""


@cache
def with_capacity(name):
    text = Model.load(name).text
    return Model(text.replace(r"\lambda, \quad n \geq 0", r"\lambda, \quad 0 \leq n \leq K-1"))


def at(expr, values):
    """A SymPy expression at exact values, which go by the names of its symbols."""
    return expr.xreplace({x: sympy.Rational(values[x.name]) for x in expr.free_symbols})


def is_equal(expr, number):
    return sympy.expand(sympy.radsimp(expr - sympy.Rational(number))) == 0


def formula(derivation, letter, e, values, n):
    name = f"{letter}{e}"
    return at(derivation[name], values | {"n": n}) if name in derivation else sympy.Integer(0)


def apart(queue):
    """With rates that coincide by no accident, so that no formula is 0/0."""
    rows = [
        row._replace(rate=row.rate + Fraction(1, 101 + 6 * k)) for k, row in enumerate(queue.rows)
    ]
    return oracle.Queue(rows)


@pytest.mark.parametrize("seed", range(12))
def test_the_law_of_a_random_finite_chain(seed):
    chance = random.Random(seed)
    top = chance.randint(1, 3)
    queue = oracle.random_queue(chance, chance.randint(1, 2), top)
    derivation, law = derive(Model(queue.latex)), oracle.law(queue, top)
    for n in range(top + 2):
        for e in queue.phases:
            assert is_equal(formula(derivation, "p", e, queue.values, n), law.get((n, e), 0))
    assert is_equal(at(derivation["EN"], queue.values), sum(n * x for (n, _), x in law.items()))


def test_the_laws_of_random_infinite_chains_balance_and_add_up_to_one():
    chance, tried = random.Random(1), 0
    while tried < 8:
        queue = apart(oracle.random_queue(chance, chance.randint(1, 2)))
        try:
            model = Model(queue.latex)
            value("E[N]", queue.values, model)
        except InputError:  # It is unstable, or its roots are of a cubic.
            continue
        derivation = derive(model)
        assert not any("not proved" in reason for reason in derivation.lacking.values())
        if "p" in derivation.lacking:
            continue
        tried += 1

        @cache
        def p(n, e, derivation=derivation, queue=queue):
            return formula(derivation, "p", e, queue.values, n)

        for n, e in ((n, e) for n in range(1, 9) for e in queue.phases):
            assert is_equal(oracle.imbalance(queue, p, n, e), 0)
        transforms = (derivation[x] for x in derivation if x[0] == "G" and x != "Gamma")
        assert is_equal(sum(at(x, queue.values | {"z": 1}) for x in transforms), 1)


@pytest.mark.parametrize("seed", range(8))
def test_the_mean_stay_in_a_random_queue(seed):
    chance = random.Random(seed)
    queue = apart(oracle.random_service(chance, chance.randint(1, 2))).truncated(5)
    derivation = derive(Model(queue.latex))
    for n, e in ((n, e) for n in range(3) for e in queue.phases):
        assert is_equal(formula(derivation, "T", e, queue.values, n), oracle.stay(queue, n, e, 5))


def rows_of(name, rates):
    row, lam, mu = oracle.Row, rates["lambda"], rates["mu"]
    arrivals = [row(0, "up", 0, lam), row(1, "up", 1, lam)]
    vacations = [*arrivals, row(1, "down", 1, mu, 2), row(1, "down", 0, mu, 1, 1)]
    vacations.append(row(0, "stay", 1, rates["gamma"], 1))
    repairs = [row(1, "stay", 0, rates["zeta"]), row(0, "stay", 1, rates["eta"])]
    return {
        "mm1": [arrivals[0], row(0, "down", 0, mu, 1)],
        "disasters": [arrivals[0], row(0, "down", 0, mu, 1), row(0, "clear", 0, rates["xi"], 1)],
        "setup": vacations,
        "working-vacations": [*vacations, row(0, "down", 0, rates["eta"], 1)],
        "breakdowns": [*arrivals, row(1, "down", 1, mu, 1), *repairs],
    }[name]


RATES = dict(
    zip("lambda mu gamma zeta eta xi".split(), map(Fraction, (3, 7, 2, 1, 5, 4)), strict=True)
)


@pytest.mark.parametrize("name", SHIPPED)
def test_the_law_with_a_symbolic_threshold(name):
    model = with_capacity(name)
    derivation = derive(model)
    assert not derivation.lacking
    for top in (1, 2, 5):
        law, values = oracle.law(oracle.Queue(rows_of(name, RATES)), top), RATES | {"K": top}
        for n, e in ((n, e) for n in range(top + 2) for e in model.phases):
            found = formula(derivation, "p", e if model.has_phases else "", values, n)
            assert is_equal(found, law.get((n, e), 0))


@pytest.mark.parametrize(
    ("name", "top"), [("mm1", 7), ("mm1", 8), ("disasters", 12), ("setup", 50), ("breakdowns", 8)]
)
def test_a_numeric_capacity_takes_the_formulas_for_a_symbolic_one(name, top):
    model = Model(with_capacity(name).text.replace("K-1", str(top - 1)))
    derivation, law = derive(model), oracle.law(oracle.Queue(rows_of(name, RATES)), top)
    assert not derivation.lacking
    for n, e in ((n, e) for n in (0, 1, top - 1, top, top + 1) for e in model.phases):
        found = formula(derivation, "p", e if model.has_phases else "", RATES, n)
        assert abs(found.evalf(70) - law.get((n, e), 0)) < 1e-60
    mean = sum(n * x for (n, _), x in law.items())
    assert abs(at(derivation["EN"], RATES).evalf(70) - mean) < 1e-60


def test_a_capacity_that_is_too_large_to_solve_still_has_its_law():
    model = Model(r"n \to n+1 : \lambda, n < 30000 \\ n \to n-1 : \mu")
    law = at(derive(model)["p"], {"lambda": 1, "mu": 2, "n": 30000})
    assert law == sympy.Rational(1, 2**30001 - 1)


@pytest.mark.parametrize(
    ("name", "special", "proviso"),
    [
        ("mm1", {"lambda": 7}, r"r \neq 1"),
        ("setup", {"gamma": 4}, r"r_1 \neq r_2"),
        ("breakdowns", {"lambda": Fraction(35, 6)}, r"r_1 \neq 1"),
    ],
)
def test_where_roots_meet_the_formula_says_so_and_the_numbers_are_right(name, special, proviso):
    model, rates = with_capacity(name), RATES | special
    assert proviso in latex("p", model=model)
    values = {x.name: rates[x.name] for x in model.parameters} | {"K": 4}
    for (n, e), expected in oracle.law(oracle.Queue(rows_of(name, rates)), 4).items():
        assert value(f"p({n},{e})" if model.has_phases else f"p({n})", values, model) == expected


def test_a_cubic_leaves_what_needs_no_root():
    model = Model(CYCLE)
    derivation = derive(model)
    assert derivation.lacking == {"p": "its ratios are roots of a cubic"}
    values = {"alpha": 1, "mu1": 1, "mu2": 2, "mu3": 3, "n": 0}
    assert [23 * at(derivation[f"T{e}"], values) for e in (1, 2, 3)] == [17, 11, 10]
    with pytest.raises(InputError, match="cubic"):
        derivation["p1"]

    def judged(formula):
        return check(formula=formula, model=model)[0]

    balance = r"(\lambda_1+\mu_1+\alpha)p(n,1) = \lambda_1 p(n-1,1) + \alpha p(n,%d), n \geq 1"
    assert judged(balance % 3).verdict == "proved"
    assert judged(balance % 2).verdict == "refuted"
    assert judged(r"G_1(1) = \frac13").verdict == "proved"
    assert judged(r"G_1(1) = \frac12").verdict == "refuted"


def test_a_wrong_formula_is_withdrawn_and_never_shown(monkeypatch):
    def spoiled(model, *thresholds):
        found = find_formulas(model, *thresholds)
        [piece] = found.law[0]
        found.law[0] = [piece._replace(formula=2 * piece.formula)]
        [piece] = found.stays[0]
        found.stays[0] = [piece._replace(formula=piece.formula + 1)]
        return found

    monkeypatch.setattr(derived, "find_formulas", spoiled)
    # so that it is not kept
    monkeypatch.setattr("symclear.formulas._of_any_model", _of_any_model.__wrapped__)
    derivation = derive(Model(r"q_{n,n+1} = \alpha \\ q_{n,n-1} = \beta"))
    assert set(derivation.lacking) == {"p", "G", "EN", "T"}
    assert set(derivation) == {"stability", "balance"}


MODELS = {name: lambda name=name: Model.load(name) for name in SHIPPED}
MODELS |= {f"{name} to K": lambda name=name: with_capacity(name) for name in SHIPPED}
MODELS |= {
    name: lambda text=text: Model(text)
    for name, text in {
        "cycle": CYCLE,
        "N-policy": N_POLICY,
        "balking": BALKING,
        "two servers": TWO_SERVERS,
    }.items()
}


@cache
def document_of(name):
    return latex(document=True, model=MODELS[name]())


@pytest.mark.parametrize("name", MODELS)
def test_the_document_reads_back_as_the_same_model_and_as_proved(name, tmp_path):
    model, file = MODELS[name](), tmp_path / "derivation.tex"
    file.write_text(document_of(name), encoding="utf-8")
    assert Model.load(file) == model
    report = check(file)
    assert [(x.line, x.reason) for x in report if x.verdict not in ("proved", "definition")] == []
    results = (step for step in derive(model).steps if not step.is_a_part)
    stated = len(model.stay_rows) + len(derive(model).get("stability", ()))
    assert report.counts["proved"] >= sum(len(step.equations) for step in results) - stated


@pytest.mark.parametrize("name", MODELS)
def test_the_document_compiles(name, compile_tex):
    compile_tex(document_of(name))


@pytest.mark.parametrize("name", ["setup", "breakdowns", "disasters"])
@pytest.mark.parametrize("expand", [False, True])
def test_each_quantity_reads_back_on_its_own(name, expand, tmp_path):
    file = tmp_path / "formula.tex"
    for quantity in {"p", "G", "EN", "T"} & latex_names(name).keys():
        file.write_text(latex(quantity, model=name, expand=expand), encoding="utf-8")
        assert set(check(file, model=name).counts) - {"definition"} == {"proved"}


def test_a_stay_that_changes_with_the_threshold_is_not_defined():
    model = Model(
        r"""n \to n+1 : \lambda, \quad n \le 4
        n \to n-1 : \mu, \quad n \le K
        n \to n-1 : \nu, \quad n > K"""
    )
    assert "departures depend on the level" in derive(model).lacking["T"]
    with pytest.raises(InputError, match="departures depend on the level"):
        value("T(2)", "lambda=1, mu=1, nu=3, K=0", model)


def test_a_threshold_at_which_the_chain_has_another_shape_is_not_passed_over():
    model = Model(
        r"""n \to n+1 : \lambda, \quad n \le 2
        n \to n+1 : \gamma, \quad n \geq K
        n \to n-1 : \mu"""
    )
    assert check(formula=r"p(4) = 0, K \geq 4", model=model)[0].verdict == "proved"
    assert check(formula=r"p(4) = 0, K \geq 1", model=model)[0].verdict == "refuted"
    assert r"at all rates, for $K \geq 4$" in latex(document=True, model=model)


def test_equal_models_keep_their_own_abbreviations():
    def verdict(load):
        model = Model(rf"q_{{n,n+1}} = \lambda \\ q_{{n,n-1}} = \mu \\ \rho = {load}")
        return check(formula=r"p(0) = 1 - \rho", model=model)[0].verdict

    assert [verdict(r"\lambda/\mu"), verdict(r"\mu/\lambda")] == ["proved", "refuted"]


def test_the_papers_notation_does_not_override_an_abbreviation():
    def model(load):
        return Model(Model.load("clearing").text.replace(r"\end", rf"\\ \rho_1 = {load} \end"))

    assert "AE-BD" in derive(model(r"\frac{\lambda_1}{\mu_1}"))
    [row] = check(formula=r"\rho_1 \mu_1 = \mu_1 + \lambda_1", model=model(r"1 + \lambda_1/\mu_1"))
    assert row.verdict == "proved"


def test_a_restricted_threshold_keeps_the_law():
    model = Model(r"n \to n+1 : \lambda, n \le K-1 \\ n \to n-1 : \mu \\ K \geq 1")
    assert check(formula=r"\lambda p(0) = \mu p(1)", model=model)[0].verdict == "proved"


def test_stability_is_known_where_a_rate_vanishes():
    model = Model(
        r"q_{n,n+1} = \lambda \\ q_{n,n-1} = \mu \\ q_{n,0} = \alpha q \\ 0 \leq q \leq 1"
    )
    assert r"$\lambda < \mu$ where $q = 0$" in latex(document=True, model=model)
    assert check(formula=r"p(0) = 0, q = 0, \lambda > \mu", model=model)[0].verdict != "proved"
    assert not derive(model).lacking


def test_a_generating_function_has_no_value_where_its_series_diverges():
    assert value("G(3/2)", "lambda=1, mu=2", "mm1") == 2
    with pytest.raises(InputError, match="diverges"):
        value("G(3)", "lambda=1, mu=2", "mm1")


def test_parameters_may_have_the_names_of_derived_parts():
    model = Model(
        r"""(n,e) \to (n+1,e) : r_1, \quad e = 0,1
        (n,1) \to (n-1,1) : r_2
        (n,1) \to (n,0) : \Delta
        (n,0) \to (n,1) : Z"""
    )
    assert not derive(model).lacking


@pytest.mark.parametrize(
    ("rates", "at", "mean"),
    [
        ("n -> n+1 : 20 \n n -> n-1 : mu", {"mu": 30}, 2),
        ("n -> n+1 : lambda \n n -> n-1 : 0.001", {"lambda": Fraction(1, 2000)}, 1),
        ("n -> n+1 : 8 \n n -> n-1 : min(n,10)", {}, Fraction(98_781_272, 10_250_507)),
    ],
)
def test_a_queue_is_derived_whatever_the_size_of_its_numbers(rates, at, mean):
    assert derive(Model(rates))["EN"].subs(at).doit() == mean


def test_a_formula_leaves_out_an_end_of_a_range_at_which_it_has_no_value():
    rates = "n -> n+1 : lambda \n n -> n-1 : mu (1-q) \n n -> 0 : mu q \n 0 <= q <= 1"
    conditions = {x.name: str(x.equations[0].condition) for x in derive(Model(rates)).steps}
    assert "Ne(q, 1)" in conditions["EN"] and "Ne(q, 0)" in conditions["T"]
