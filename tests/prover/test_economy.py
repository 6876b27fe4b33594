"""The work that the prover spares itself, and that sparing it changes no answer."""

from fractions import Fraction

import pytest

import symclear
from symclear.prover.calculus import integration
from symclear.prover.proving.proof import ProofSearch
from symclear.prover.proving.prover import Prover
from symclear.prover.proving.sampling import Sampler
from symclear.prover.signs import consequences
from symclear.prover.sums import unknown_sums
from symclear.terms.term import Statement, call, leaf
from symclear.terms.theory import Theory
from symclear.terms.variables import Variable
from symclear.terms.verdicts import Undefined, Verdict

x, y = leaf(Variable("x")), leaf(Variable("y"))


def counted(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: calls.append(args) or original(*args))
    return calls


def test_a_plainly_false_statement_costs_no_proof(monkeypatch):
    proofs = counted(monkeypatch, ProofSearch, "prove")
    outcome = Prover(Theory(), strict=False).decide(Statement(call("=", x + 1, x)))
    assert outcome.verdict is Verdict.REFUTED
    assert not proofs


def test_a_failed_proof_is_not_repeated_in_the_search_for_a_witness(monkeypatch):
    proofs = counted(monkeypatch, ProofSearch, "prove")
    prover, statement = Prover(Theory(), strict=False), Statement(call("=", call("abs", x), x))
    assert prover.decide(statement, or_refute=False).verdict is Verdict.UNKNOWN
    assert prover.decide(statement).verdict is Verdict.REFUTED
    assert len(proofs) == 1


def test_only_a_lenient_proof_gives_up_its_search_for_signs(monkeypatch):
    searches = counted(monkeypatch, consequences, "sign_from_facts")
    statement = Statement(call("<=", call("log", x) / call("log", 10), call("log", y)))
    spent = {}
    for most in (1, 1000):
        monkeypatch.setattr("symclear.prover.proving.proof._MOST_SEARCHES_IN_VAIN", most)
        for strict in (False, True):
            searches.clear()
            assert ProofSearch(Theory(), strict=strict).prove_thoroughly(statement).gap
            spent[most, strict] = len(searches)
    assert spent[1, False] < spent[1000, False]
    assert spent[1, True] == spent[1000, True]


def test_a_probe_answers_alike_after_a_relation_without_a_value():
    holds = Sampler(Theory()).probe({x: Fraction(3), y: Fraction(5)})
    for _ in range(2):
        assert holds(call("=", (x + y) ** 2, 64))
        assert not holds(call("=", (x + y) ** 2, x**2 + y**2))
        assert holds(call("<", call("exp", x), 21))
        with pytest.raises(Undefined):
            holds(call("=", y / (x - 3), 0))


def verdict_on(row):
    [result] = symclear.check(formula=row, model="none")
    return result.verdict


def test_a_long_sum_of_an_unknown_function_is_not_written_out(monkeypatch):
    terms = counted(monkeypatch, unknown_sums, "_term")
    total = r"\sum_{i=1}^{10000} E[X_i]"
    assert verdict_on(rf"{total} = 10000 E[X_1]") not in ("proved", "refuted")
    assert len(terms) < 10_000
    assert verdict_on(rf"{total} = \sum_{{j=0}}^{{9999}} E[X_{{j+1}}]") == "proved"
    assert verdict_on(rf"{total} = \sum_{{j=0}}^{{9998}} E[X_{{j+1}}]") != "proved"


@pytest.mark.parametrize("letters", ["xyzw", "xyzwv"])
def test_deeply_nested_sums_over_sets_come_to_an_end(monkeypatch, letters):
    comparisons = counted(monkeypatch, integration, "substituted")
    sums, f = "".join(rf"\sum_{x} " for x in letters), f"f({','.join(letters)})"
    assert verdict_on(f"{sums} 2 {f} = 2 {sums} {f}") == "proved"
    assert verdict_on(f"{sums} 2 {f} = 3 {sums} {f}") not in ("proved", "refuted")
    assert len(comparisons) < 100 * integration.MAX_COMPARISONS


@pytest.mark.parametrize(
    ("argument", "same", "other"),
    [
        ("(x+1)^2", "x^2+2x+1", "x^2+x+1"),
        (r"\frac{x^2-1}{x-1}", "x+1", "x-1"),
        (r"\sqrt{x^2+1}^3", r"(x^2+1) \sqrt{x^2+1}", r"\sqrt{x^2+1}"),
        (r"\exp(x) \exp(y)", r"\exp(x+y)", r"\exp(xy)"),
    ],
)
def test_arguments_are_compared_by_value_and_not_by_their_terms(argument, same, other):
    assert verdict_on(rf"\sin({argument}) - \sin({same}) = 0") == "proved"
    assert verdict_on(rf"\sin({argument}) - \sin({other}) = 0") != "proved"
