"""Every proved equation is mutated, and the prover must notice.

A mutant of an identity may happen to be true: swapping the states of a symmetric formula, say. So
each is also evaluated in numbers, at rates that the prover does not try first. It must be refuted
exactly if it fails at one of those points.
"""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest

from symclear.clearing.claims.case_analysis import signs_as_printed
from symclear.clearing.claims.catalogue import CLAIMS
from symclear.clearing.claims.claims import as_printed
from symclear.clearing.symbols import auditor, clearing, read_statements
from symclear.notation.printing.plain import plain_statement
from symclear.notation.printing.typeset import statement_tex
from symclear.prover.proving.sampling import Sampler
from symclear.terms.term import RELATIONS, Statement, Term, number

NUMBERED = [claim for claim in CLAIMS if claim.id[0].isdigit()]
SWAPS = {"_1": "_2", "_2": "_1", "_12": "_21", "_21": "_12"}
TINY = number(10) ** number(-60)
OTHER_RATES = ((11, 3, 2, 13, 5, 7), (17, 2, 5, 3, 7, 11), (3, 8, 4, 4, 9, 2), (5,) * 6)


def flipped_sign(term):
    if term.head == "neg":
        return term.args[0]
    if term.head == "+" and len(term.args) > 1:
        return Term("+", (*term.args[:-1], -term.args[-1]))
    return None


def swapped_index(term):
    for old, new in SWAPS.items():
        name = term.head.replace(old + "]", new + "]") if "[" in term.head else term.head
        if name.endswith(old):
            name = name.removesuffix(old) + new
        if name != term.head:
            return Term(name, term.args)
    return None


def shifted_bound(term):
    if term.head == "sum" and term.args[0].head != "e":
        return Term("sum", (term.args[0], term.args[1] + 1, *term.args[2:]))
    return None


def mutants(term, change):
    if changed := change(term):
        yield changed
    for at, arg in enumerate(term.args):
        for mutant in mutants(arg, change):
            yield Term(term.head, (*term.args[:at], mutant, *term.args[at + 1 :]))


@pytest.fixture(scope="module")
def prover():
    return auditor()


@pytest.fixture(scope="module")
def elsewhere():
    return Sampler(replace(clearing().theory, samples=OTHER_RATES))


def fails_at_a_sample(statement, prover, sampler):
    for _, case in prover.resolve(statement).cases:
        for point in islice(sampler.points(case), 32):
            if not sampler.at(point, case.relation).satisfies(case.relation):
                return True
    return False


@pytest.mark.parametrize(
    "claim", [c for c in NUMBERED if as_printed in c.checks], ids=lambda c: c.id
)
def test_mutants_of_formulas(claim, prover, elsewhere):
    chance = random.Random(claim.id)
    for original in (s for f in claim.formulas for s in read_statements(f, claim.conditions)):
        left, right = original.relation.args
        head = original.relation.head
        # These are false for certain.
        certain = Term("=", (left, right + TINY)) if head == "=" else Term(head, (right, left))
        outcome = prover.decide(Statement(certain, original.hypotheses))
        assert outcome.verdict == "refuted"
        assert (outcome.witness.left - outcome.witness.right).sign() not in RELATIONS[head]
        if head == "=":
            assert outcome.witness.right - outcome.witness.left == Fraction(1, 10**60)

        for change in (flipped_sign, swapped_index, shifted_bound):
            options = list(mutants(original.relation, change))
            for relation in chance.sample(options, min(2, len(options))):
                mutant = Statement(relation, original.hypotheses)
                is_false = fails_at_a_sample(mutant, prover, elsewhere)
                outcome = prover.decide(mutant)
                assert (outcome.verdict == "refuted") == is_false, plain_statement(mutant)
                assert (outcome.witness is not None) == is_false


@pytest.mark.parametrize("id", ["4.10", "4.12", "4.14", "4.17", "4.19", "4.28", "4.34", "4.57"])
def test_a_range_that_is_one_too_wide_is_refuted(id, prover):
    [claim] = (claim for claim in NUMBERED if claim.id == id)
    text = claim.formulas[0]
    for narrow, wide in (
        (r"\leq n_0-1", r"\leq n_0"),
        (r"\geq n_0+1", r"\geq n_0"),
        (r"\geq n_0+2", r"\geq n_0+1"),
    ):
        text = text.replace(narrow, wide)
    statement = read_statements(text.replace(r"n \geq 1", r"n \geq 0"))[0]
    assert prover.decide(statement).verdict == "refuted"


@pytest.mark.parametrize(
    "claim", [c for c in NUMBERED if signs_as_printed in c.checks], ids=lambda c: c.id
)
def test_mutants_of_sign_statements(claim, prover):
    opposite = {"=": "!=", "<": ">", ">": "<", "<=": ">", ">=": "<"}
    for original in (s for formula in claim.formulas for s in read_statements(formula)):
        relation = Term(opposite[original.relation.head], original.relation.args)
        text = statement_tex(Statement(relation))
        text += "".join(
            rf" \text{{ if }} {statement_tex(Statement(h))}" for h in original.hypotheses
        )
        [finding] = signs_as_printed(replace(claim, formulas=(text,)), prover)
        assert finding.verdict == "refuted"
        assert "R" in finding.witness.point


@pytest.mark.parametrize(
    ("id", "old", "new"),
    [
        ("5.18", "(0,1]", "[0,1]"),
        ("5.19", r"1 \leq", r"2 \leq"),
        ("5.20", "n_U-2", "n_U-1"),
        ("5.21", r"\geq", ">"),
        ("5.22", r"\geq n_U", r"\geq n_U-1"),
        ("5.24", "n_L-1", "n_L"),
        ("5.25", r"\leq", "<"),
        ("5.26", "n_L+1", "n_L"),
        ("5.29", "n_L^+", "n_L"),
        ("5.29", "n_U^-", "n_U"),
        ("5.41", "m_U-2", "m_U-1"),
        ("5.47", "m_L+1", "m_L"),
        ("5.51", r"n \geq 1", r"n \geq 0"),
    ],
)
def test_a_lemma_that_overlooks_a_tie_is_refuted(id, old, new, prover):
    [claim] = (claim for claim in NUMBERED if claim.id == id)
    mutant = replace(claim, formulas=(claim.formulas[0].replace(old, new),))
    assert "refuted" in {finding.verdict for finding in signs_as_printed(mutant, prover)}
