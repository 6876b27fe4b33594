"""A fault in the prover or the derivation ends in a veto, and never in a wrong answer."""

import math
from fractions import Fraction

import pytest
import sympy

import symclear
from symclear import Model, formulas
from symclear.clearing import confirmation as of_the_paper
from symclear.clearing.derivation.record import clearing_derivation, clearing_record
from symclear.clearing.symbols import clearing
from symclear.crosscheck.chain import TruncatedChain
from symclear.crosscheck.reals import agree, working_precision
from symclear.prover.proving.prover import Outcome, Prover
from symclear.queues.model.shipped import shipped_names
from symclear.queues.symbolic.confirmation import confirmed, lexicon_without_formulas
from symclear.queues.symbolic.derivation import Derivation
from symclear.queues.symbolic.steps import Record

VETO = "the second evaluator vetoes"


def test_a_wrong_binomial_coefficient_proves_and_refutes_nothing(monkeypatch):
    rows = [rf"\sum_{{n=0}}^\infty n^2 2^{{-n}} = {total}" for total in (4, 6)]
    found = [symclear.check(formula=row)[0] for row in rows]
    assert [(x.verdict, x.steps[0].crosschecked) for x in found] == [
        ("refuted", True),
        ("proved", True),
    ]
    monkeypatch.setattr("symclear.prover.sums.series.comb", lambda n, k: min(math.comb(n, k), 1))
    for row in rows:
        [found] = symclear.check(formula=row)
        assert (found.verdict, found.witness, found.repair) == ("unknown", None, None)
        assert found.reason.startswith(VETO)


@pytest.mark.parametrize(
    ("model", "false"),
    [
        ("mm1", r"E[N] = \frac{\lambda}{\mu}"),
        ("mmc", r"p(n+1) = \frac{\lambda}{(n+1)\mu} p(n), \quad n \leq c"),
        ("setup", r"T(n,0) = \frac{n}{\mu} + \frac{1}{\gamma}"),
        ("disasters", r"G(z) = \frac{1}{2 - z}"),
        ("clearing", r"p(n,1) < p_E(2)"),
    ],
)
def test_a_prover_that_proves_anything_is_vetoed(model, false, monkeypatch):
    symclear.derive(model)
    proved = Outcome(symclear.check(formula="1 = 1")[0].verdict, cases=1)
    monkeypatch.setattr(Prover, "decide", lambda *_, **__: proved)
    [row] = symclear.check(formula=false, model=model)
    assert (row.verdict, row.reason[: len(VETO)]) == ("unknown", VETO)


@pytest.mark.parametrize("name", shipped_names())
def test_every_formula_of_a_shipped_model_is_confirmed(name):
    crosschecked = symclear.derive(name).crosschecked
    assert {"stability", "balance", "EN"} <= crosschecked.keys()
    assert all(crosschecked.values())


def spoiled(derivation, name, change):
    steps = dict(derivation._record.steps)
    *kept, last = steps[name].equations
    steps[name] = type(steps[name])(**vars(steps[name]) | {"equations": (*kept, change(last))})
    return Derivation(Record(steps), derivation._lacking, derivation._scope, derivation._doubt)


def a_little_more(equation):
    return equation._replace(right=equation.right * sympy.Rational(1001, 1000))


def reversed_sides(equation):
    return equation._replace(left=equation.right, right=equation.left)


@pytest.mark.parametrize(
    ("model", "name", "change"),
    [
        *(("setup", name, a_little_more) for name in ("balance", "p1", "G0", "EN", "T0")),
        *(("mmc", name, a_little_more) for name in ("p", "G", "EN")),
        ("mm1", "stability", reversed_sides),
        ("breakdowns", "stability", lambda x: x._replace(right=3 * x.right)),
        ("mmc", "stability", lambda x: x._replace(left=3 * x.left)),
    ],
)
def test_a_wrong_formula_withdraws_the_derivation(model, name, change):
    queue = Model.load(model)
    wrong = spoiled(symclear.derive(queue), name, change)
    derivation, lexicon = confirmed(queue, wrong, formulas.lexicon_of(queue))
    assert not derivation
    assert derivation.lacking["EN"].startswith(f"{VETO} the formula for {name}")
    assert lexicon.limits == derivation.lacking["EN"]


@pytest.fixture
def with_a_wrong_step_of_the_paper(monkeypatch):
    caches = clearing, clearing_derivation, of_the_paper.confirmed_clearing
    right = Derivation(clearing_record(Model.load("clearing")))

    def plant(name):
        record = spoiled(right, name, a_little_more)._record
        monkeypatch.setattr("symclear.clearing.derivation.record.clearing_record", lambda _: record)
        for cached in caches:
            cached.cache_clear()

    yield plant
    for cached in caches:
        cached.cache_clear()


@pytest.mark.parametrize("name", ["z2", "B", "H_L", "theta", "p_reverse1", "W_threshold"])
def test_a_wrong_step_of_the_paper_refutes_nothing(name, with_a_wrong_step_of_the_paper):
    with_a_wrong_step_of_the_paper(name)
    [claim] = symclear.verify("3.7")
    assert (claim.verdict, claim.reason[: len(VETO)]) == ("unknown", VETO)


def test_the_audit_counts_what_is_confirmed(report):
    decided = [claim for claim in report if claim.verdict in ("proved", "refuted")]
    assert sum(claim.crosschecked for claim in decided) >= 0.8 * len(decided)
    assert report["4.8"].crosschecked and not report["theorem-5.1"].crosschecked
    assert not any(claim.crosschecked for claim in report if claim.verdict == "definition")


@working_precision()
def test_the_chain_gives_the_textbook_values():
    from flint import fmpq

    def chain(model, *values):
        queue = lexicon_without_formulas(Model.load(model)).quantities.queue
        return TruncatedChain(queue, [fmpq(*Fraction(x).as_integer_ratio()) for x in values])

    zero, one = fmpq(0), fmpq(1)
    assert agree(chain("mmc", 1, 1, 2).mean_level(), fmpq(4, 3))
    assert agree(chain("mm1", 3, 4).probability(fmpq(2), zero), fmpq(9, 64))
    assert agree(chain("setup", 1, 2, "1/2").mean_stay(one, zero), fmpq(3))
    assert [chain("mm1", x, 4).is_stable for x in (3, 4, 5)] == [True, None, False]


@pytest.mark.parametrize(
    ("formula", "model"),
    [
        (r"\lfloor 3 \rfloor = 4", "none"),
        (r"\lceil 7/2 \rceil = 3", "none"),
        (r"G(z) = \sum_{n=0}^\infty p(n) z^n, \quad z > 1", "mm1"),
    ],
)
def test_a_right_witness_is_not_vetoed(formula, model):
    [step] = symclear.check(formula=formula, model=model)[0].steps
    assert VETO not in (step.reason or "") and step.verdict != "proved"


@pytest.mark.parametrize(
    "rates",
    [
        "n -> n+1 : lambda \n n -> n-1 : mu1, n < 50 \n n -> n-1 : mu2, n >= 50 \n mu2 < mu1",
        "n -> n+1 : lambda, n < 100 \n n -> n+1 : lambda + a, n >= 100 \n n -> n-1 : mu",
    ],
)
def test_a_tail_that_rises_from_next_to_nothing_is_not_taken_for_stable(rates):
    assert symclear.derive(Model(rates)).crosschecked["stability"]
