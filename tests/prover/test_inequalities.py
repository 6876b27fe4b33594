"""Each rule for inequalities, beside false twins.

The twins go to the search for a proof alone, so that no sample point can hide a wrong rule.
"""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product

import pytest
import sympy

import symclear
from symclear.clearing.symbols import clearing
from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.lexicon import Lexicon
from symclear.notation.meaning.statements import read_conditions, read_statements
from symclear.prover.arithmetic.field import Field
from symclear.prover.proving.proof import ProofSearch
from symclear.prover.signs import squares
from symclear.prover.signs.certificates import Certificate, Givens, Ground, Summand, recheck
from symclear.prover.signs.simplex import nonnegative_weights
from symclear.terms.term import Statement, call, joined, leaf, number
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Variable


@cache
def checker(model):
    return Checker(clearing() if model else Lexicon(), strict=False)


def resolved(text, model):
    """The conditions follow the claim, each after a semicolon."""
    claim, *conditions = text.replace("<=", r"\leq").replace(">=", r"\geq").split(";")
    names = Names(checker(model).lexicon)
    assumed = [condition for x in conditions for condition in read_conditions(x, names)]
    [statement] = read_statements(claim, names)
    return checker(model).resolve(statement.given(*assumed))


def has_a_proof(search, statement):
    return not (search.prove(statement).gap and search.prove_thoroughly(statement).gap)


def check_twins(true, false, model):
    assert checker(model).decide(resolved(true, model)).verdict == "proved"
    for twin in false:
        cases = resolved(twin, model).cases
        assert not all(has_a_proof(checker(model).prover.proofs, case) for _, case in cases), twin


CONDITIONS = [
    ("x < 2; x < 1", "x < 1; x < 2", "x < 1; x <= 1"),
    ("x^2 < y^2; 0 < x < y", "x^2 < y^2; x < y", "x^2 < y^2; 0 < x <= y"),
    ("1/x > 1/y; 0 < x < y", "1/x > 1/y; x < y"),
    ("x^3 < y^3; x < y", "x^3 < y^3; x <= y"),
    ("a < d; a < b; b <= c; c <= d", "a < d; a <= b; b <= c; c <= d"),
    ("a c < b d; 0 < a < b; 0 < c < d", "a c < b d; 0 < a < b; c < d"),
    ("a/b + b/a >= 2; a b > 0", "a/b + b/a > 2; a b > 0", "a/b + b/a >= 2"),
    ("x > 0; x y > 0; x + y > 0", "x > 0; x y >= 0; x + y > 0"),
    ("x y <= 1/2; x^2 + y^2 <= 1", "x y < 1/2; x^2 + y^2 <= 1"),
    ("x y <= 1/4; x + y <= 1; x > 0; y > 0", "x y <= 1/4; x + y <= 1"),
    ("f(x) < 2 f(y); f(x) < f(y); f(y) >= 0", "f(x) < 2 f(y); f(x) < f(y)"),
    ("x >= 0; x y^2 >= 0; y > 0", "x >= 0; x y^2 >= 0"),
]
SQUARES = [
    ("x^2 + y^2 >= 2 x y", "x^2 + y^2 > 2 x y", "x^2 + y^2 >= 2.000001 x y"),
    (r"x^2 + y^2 > 2 x y; x \neq y", r"x^2 + y^2 > 2 x y; x \neq -y"),
    ("x^2 + y^2 + z^2 >= x y + y z + z x", "x^2 + y^2 + z^2 > x y + y z + z x"),
    ("x^2 - x y + y^2 + 1/3 >= x", "x^2 - x y + y^2 + 1/3 > x"),
    ("(a^2 + b^2)(c^2 + d^2) >= (a c + b d)^2", "(a^2 + b^2)(c^2 + d^2) > (a c + b d)^2"),
    ("x^4 + y^4 + 2 >= 4 x y", "x^4 + y^4 + 2 > 4 x y"),
    ("x + 1/x >= 2; x > 0", "x + 1/x > 2; x > 0", "x + 1/x >= 2"),
    ("x^2 + y^2 >= 0", "x^2 + y^2 > 0"),
    ("x^4 - x + 0.4725 > 0", "x^4 - x + 0.4724 > 0"),
    ("x^5 - 3 x + 3 > 0; x > 0", "x^5 - 3 x + 3 > 0", "x^5 - 3 x + 2 > 0; x > 0"),
    ("x - x^3 < 0.385; 0 < x < 1", "x - x^3 < 0.3849; 0 < x < 1"),
    ("x^3 + 2 y^3 > 2 x y^2; x > 0; y > 0", "x^3 + y^3 > 2 x y^2; x > 0; y > 0"),
]
EXTREMES = [
    ("|x + y| <= |x| + |y|", "|x + y| < |x| + |y|", "|x + y| = |x| + |y|"),
    ("|x y| = |x| |y|", "|x y| = x |y|"),
    ("|x| < 1; x^2 < 1", "|x| < 1; x^2 <= 1"),
    (r"\min(x,y) <= (x + y)/2", r"\min(x,y) < (x + y)/2", r"\max(x,y) <= (x + y)/2"),
]
POWERS = [
    ("x^n <= 1; 0 < x < 1; n >= 0", "x^n < 1; 0 < x < 1; n >= 0"),
    ("x^n < 1; 0 < x < 1; n >= 1", "x^n < 1; 0 < x <= 1; n >= 1"),
    ("x^{n+1} < x^n; 0 < x < 1; n >= 0", "x^{n+1} < x^n; 0 <= x < 1; n >= 0"),
    ("x^n < y^n; 0 < x < y; n >= 1", "x^n < y^n; 0 < x < y; n >= 0", "x^n < y^n; x < y; n >= 1"),
    (
        "(1 + x)^n >= 1 + n x; x >= -1; n >= 0",
        "(1 + x)^n >= 1 + n x; x >= -4; n >= 0",
        "(1 + x)^n > 1 + n x; x > 0; n >= 1",
    ),
    ("2^n > n; n >= 0", "2^n >= n^2; n >= 0"),
    ("(1 - x^n)^2 >= 0; n >= 0", "(1 - x^n)^2 > 0; n >= 0"),
    # What is given at one n is not given at the others.
    ("x 2^n > -1; x 2^n > 0; n >= 0", "2^n x > n; 2^n x > 1; x > 0; n >= 0"),
]
ROOTS = [
    (
        r"\sqrt{a}\sqrt{b} = \sqrt{a b}; a >= 0; b >= 0",
        r"\sqrt{a}\sqrt{b} = \sqrt{a + b}; a > 0; b > 0",
        r"\sqrt{a}\sqrt{b} = -\sqrt{a b}; a > 0; b > 0",
    ),
    (
        r"\sqrt{a/b} = \sqrt{a}/\sqrt{b}; a > 0; b > 0",
        r"\sqrt{a/b} = \sqrt{b}/\sqrt{a}; a > 0; b > 0",
    ),
    (r"\sqrt{x^2} = |x|", r"\sqrt{x^2} = x"),
    (r"\sqrt{x^2 y} = -x\sqrt{y}; x <= 0; y > 0", r"\sqrt{x^2 y} = x\sqrt{y}; y > 0"),
    (r"\sqrt{2}\sqrt{3} x = \sqrt{6} x", r"\sqrt{2}\sqrt{3} x = \sqrt{5} x"),
    (r"\sqrt{x y} <= (x + y)/2; x > 0; y > 0", r"\sqrt{x y} < (x + y)/2; x > 0; y > 0"),
    (r"\sqrt{x^2 + 1} > x", r"\sqrt{x^2} > x", r"\sqrt{x^2 + 1} < x + 1"),
    (
        r"\sqrt{a + b} < \sqrt{a} + \sqrt{b}; a > 0; b > 0",
        r"\sqrt{a + b} < \sqrt{a} + \sqrt{b}; a >= 0; b > 0",
    ),
    (r"x < 4; \sqrt{x} < 2; x > 0", r"x < 2; \sqrt{x} < 2; x > 0"),
]
MODEL = [
    (r"\rho_1 < 2; \rho_1 < 1", r"\rho_1 < 2; \rho_2 < 1"),
    ("p(n,e) < 1", "p(n,e) < 0.999999"),
    ("(p(n,1) - A_2 R)^2 + z_1^2 > 0", "(p(n,1) - A_2 R)^2 > 0", "(p(n,1) - A_2 R)^3 + z_1^2 > 0"),
    ("p(n,1) < p_E(1)", "p(n,1) < p_E(2)"),
    (
        r"H^U(n) > 0; R > C V_{au}^{\max}",
        r"H^U(n) > 0; R >= C V_{au}^{\max}",
        r"H^U(n) > 0; R > C V_{au}^{\min}",
    ),
    (r"H^L(n) < 0; R < C E[S_1]; R < C E[S_2]", r"H^L(n) < 0; R < C E[S_1]"),
    (
        r"\sqrt{\Delta\mu_1} = \sqrt{\Delta}\sqrt{\mu_1}",
        r"\sqrt{\Delta\mu_1} = \sqrt{\Delta}\sqrt{\mu_2}",
    ),
    # Where μ₁ = μ₂ the root is real, whatever the sign of the other factor.
    (
        r"\sqrt{(\mu_1-\mu_2)^4 (\rho_1-1)} + \rho_1 >= 1; \rho_1 > 1",
        r"\sqrt{(\mu_1-\mu_2)^4 (\rho_1-1)} + \rho_1 >= 1",
    ),
]


@pytest.mark.parametrize("rows", CONDITIONS + SQUARES + EXTREMES + POWERS + ROOTS, ids=min)
def test_a_rule_proves_its_row_and_no_false_twin(rows):
    check_twins(rows[0], rows[1:], model=False)


@pytest.mark.parametrize("rows", MODEL, ids=min)
def test_a_rule_proves_its_row_of_the_model_and_no_false_twin(rows):
    check_twins(rows[0], rows[1:], model=True)


@pytest.mark.parametrize(
    "model", ["clearing", "mm1", "disasters", "setup", "breakdowns", "working-vacations"]
)
def test_a_stationary_probability_lies_between_0_and_1(model):
    p = "p(n)" if model in ("mm1", "disasters") else "p(n,e)"
    assert symclear.check(formula=rf"0 \leq {p} < 1", model=model)[0].verdict == "proved"
    assert symclear.check(formula=f"{p} < 0.999999", model=model)[0].verdict != "proved"


@pytest.mark.parametrize("text", ["x < 0; x < y; y < x", "x > 1; x^2 + y^2 < 2 x y"])
def test_conditions_that_never_hold_prove_nothing(text):
    assert checker(False).decide(resolved(text, False)).verdict == "unknown"


def test_a_proof_by_a_square_has_the_square_for_its_certificate():
    outcome = checker(False).decide(resolved("x^2 + y^2 >= 2 x y", False)).outcome
    [certificate] = outcome.certificates
    [summand] = certificate.summands
    roots = {repr(certificate.variables[m.index(1)]): c for m, c in summand.square.items()}
    assert roots == {"x": 1, "y": -1}


def test_random_proofs_hold_on_a_grid_that_has_their_boundaries():
    chance, search = random.Random(0), ProofSearch(Theory(), strict=False)
    x, y, n = leaf(Variable("x")), leaf(Variable("y")), leaf(Variable("n", Kind.WHOLE))
    atoms = [
        (number(1), lambda a, b, k: 1),
        (x, lambda a, b, k: a),
        (y, lambda a, b, k: b),
        (x * x, lambda a, b, k: a * a),
        (y * y, lambda a, b, k: b * b),
        (x * y, lambda a, b, k: a * b),
        (call("abs", x - y), lambda a, b, k: abs(a - b)),
        (call("sqrt", x * x * y * y), lambda a, b, k: abs(a * b)),
        (x**4, lambda a, b, k: a**4),
        (x**n, lambda a, b, k: a**k),
        (n * x, lambda a, b, k: k * a),
    ]
    values = [Fraction(k, 2) for k in (-8, -4, -2, -1, 0, 1, 2, 3, 4, 8)]
    grid = list(product(values, values, range(4)))

    def inequality(among):
        parts = [(chance.choice((-2, -1, 1, 1, 2)), *a) for a in chance.sample(among, 3)]
        parts, least = parts[: chance.randint(2, 3)], chance.choice((0, 1))
        term = joined("+", [number(c) * atom for c, atom, _ in parts])

        def holds(point):
            total = sum(c * value(*point) for c, _, value in parts)
            return total > 0 if least else total >= 0

        return call(">" if least else ">=", term, 0), holds

    proved = 0
    for _ in range(150):
        goal, holds = inequality(atoms)
        given = [
            inequality(atoms[: chance.choice((3, 6, 11))]) for _ in range(chance.randint(0, 2))
        ]
        statement = Statement(goal, tuple(term for term, _ in given))
        if has_a_proof(search, statement):
            proved += 1
            assert all(holds(p) for p in grid if all(h(p) for _, h in given)), statement
    assert proved >= 12


def test_the_count_of_roots_agrees_with_sympy():
    chance, t, verdicts = random.Random(0), sympy.Symbol("t"), set()
    for _ in range(150):
        c = [chance.randint(-3, 6) or 1 for _ in range(chance.randint(2, 7))]
        certificate = Certificate({(k, 0): x for k, x in enumerate(c)}, (), ground=Ground.STURM)
        for low, signless in ((0, frozenset()), (None, frozenset({0}))):
            expected = c[0] > 0 and not sympy.Poly(c[::-1], t).count_roots(low)
            assert recheck(certificate, None, Givens(signless)) == expected
            verdicts.add(expected)
    assert verdicts == {True, False}


def test_the_recheck_takes_no_sign_and_no_assumption_for_granted():
    x = {(1, 0): 1}
    evident, signless = Certificate(x, (Summand(x),)), frozenset({0})
    assert recheck(evident, None)
    assert not recheck(evident, None, Givens(signless))
    given = Certificate(x, (), ground=Ground.GIVEN_NONNEGATIVE)
    assert recheck(given, None, Givens(signless, {given}))
    assert not recheck(
        replace(given, ground=Ground.GIVEN_POSITIVE), None, Givens(signless, {given})
    )


def test_a_fault_in_the_simplex_method_cannot_make_a_sign_stand(monkeypatch):
    field = Field("xy")
    x, y, _ = field.gens
    search = squares.Squares(field, frozenset({0, 1}))
    search.assume(x - y - 100, is_strict=True)
    monkeypatch.setattr(squares, "nonnegative_weights", lambda *_: {0: Fraction(1)})
    with pytest.raises(AssertionError, match="wrong certificate"):
        search.certify(x - y - 101)


def test_weights_are_found_whenever_there_are_some():
    chance = random.Random(0)
    for _ in range(100):
        columns = [{i: c for i in range(4) if (c := chance.randint(-2, 2))} for _ in range(6)]

        def combined(weights, columns=columns):
            sums = {i: sum(w * columns[j].get(i, 0) for j, w in weights.items()) for i in range(4)}
            return {i: c for i, c in sums.items() if c}

        target = combined({j: chance.randint(0, 2) for j in range(6)})
        weights = nonnegative_weights(columns, target, lambda _: None)
        assert combined(weights) == target
        assert all(w > 0 for w in weights.values())
    assert nonnegative_weights([{0: 1, 1: 1}, {1: 1}], {0: 2, 1: 1}, lambda _: None) is None
