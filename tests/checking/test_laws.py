"""The laws of probability, against finite probability spaces that are worked out in full."""

import random
from fractions import Fraction
from itertools import product

import pytest

from symclear import check


def row_of(formula):
    return check(formula=formula, model="none")[0]


TRUE_AND_FALSE = [
    (r"P(A \cup B) = P(A) + P(B) - P(A \cap B)", r"P(A \cup B) = P(A) + P(B)"),
    (r"P(A|B) P(B) = P(B|A) P(A)", r"P(A|B) = P(B|A)"),
    (r"P(A^c|B) = 1 - P(A|B)", r"P(A|B^c) = 1 - P(A|B)"),
    (r"P(X > t) = 1 - P(X \le t)", r"P(X > t) = 1 - P(X < t)"),
    (r"P(|X| > 1) = 1 - P(|X| \le 1)", r"P(0 < X \le 1) = 1 - P(0 < X > 1)"),
    (r"P(X=1, Y=2) = P(Y=2, X=1)", r"P(X, Y \le 2) = P(Y \le 2, X)"),
    (r"P(H \cap T) = P(T \cap H)", r"P(\{H, T\}) = P(H \cap T)"),
    (r"P_i(A \cap B) = P_i(A|B) P_i(B)", r"P_i(A \cap B) = P_i(A|B) P_j(B)"),
    (r"P(X \notin A) = 1 - P(X \in A)", r"P(X \in A \cup B) = P(X \in A) + P(B) - P(X \in A, B)"),
    (r"\operatorname{Var}(X) = E[X^2] - E[X]^2", r"\operatorname{Var}(X|Y) = E[X^2] - E[X]^2"),
    (r"E[aX + 1] = aE[X] + 1", r"E[YX + 1] = YE[X] + 1"),
    (r"E[X E[Y]] = E[X] E[Y]", r"E[X E[Y|Z]] = E[X] E[Y|Z]"),
    (r"E[\frac{X}{n}] = \frac{E[X]}{n}", r"E[\frac{X}{N}] = \frac{E[X]}{E[N]}"),
    (r"E[n X] = n E[X]", r"E[n^2] + E[X] = n^2 + E[X]"),
    (r"E[{X \over 2} + 1] = E[X]/2 + 1", r"E[\frac 1{X+1}] = E[\frac 1X] + 1"),
    (r"E[2|X|] = 2E[|X|]", r"E[|X+Y|] = E[|X|] + E[|Y|]"),
    (r"E[XY] = E[YX]", r"E[X X^T] = E[X^T X]"),
    (r"E[1(X > a)] = P(X > a)", r"E[X 1(X > a)] = E[X] P(X > a)"),
    (
        r"E[\sum_{i=1}^n X_i] = \sum_{i=1}^n E[X_i]",
        r"E[\sum_{i=1}^N X_i] = \sum_{i=1}^N E[X_i]",
    ),
    (
        r"E[\sum_{i=1}^3 X_i] = E[X_1] + E[X_2] + E[X_3]",
        r"E[\sum_{i=1}^\infty X_i] = \sum_{i=1}^\infty E[X_i]",
    ),
]


@pytest.mark.parametrize(("true", "false"), TRUE_AND_FALSE)
def test_a_law_is_proved_and_its_false_twin_is_not(true, false):
    assert (row_of(true).verdict, row_of(false).verdict) == ("proved", "skipped")


def test_the_reason_says_what_is_taken_for_granted():
    reason = row_of(r"\operatorname{Var}(aX) = a^2 \operatorname{Var}(X)").reason
    assert reason == "by linearity, if its expectations are finite; with a not random"


@pytest.mark.parametrize(
    ("prose", "formula"),
    [
        (r"Let $\lambda$ be a random variable.", r"E[\lambda X] = \lambda E[X]"),
        (r"Take $\theta \sim U(0,1)$.", r"E[\theta X] = \theta E[X]"),
        (r"Put $c = X + Y$.", r"E[c X] = c E[X]"),
        (r"Let $X$ be a random vector.", r"P(X > x) = 1 - P(X \le x)"),
        (r"Define $E(n) = n^2$.", r"E(N + M) = E(N) + E(M)"),
    ],
)
def test_the_prose_can_set_a_law_aside(tmp_path, prose, formula):
    for text, is_proved in (("", True), (prose, False)):
        (tmp_path / "draft.tex").write_text(rf"{text} Then \[ {formula} \]")
        assert (check(tmp_path / "draft.tex")[0].verdict == "proved") is is_proved


def test_a_witness_fits_a_probability_space():
    Var, Cov = r"\operatorname{Var}", r"\operatorname{Cov}"
    x = dict(row_of(f"{Var}(X+Y) = {Var}(X) + {Var}(Y) + {Cov}(X,Y)").suspect.witness.values)
    first, second = x["{E[X^2]}"] - x["E[X]"] ** 2, x["{E[Y^2]}"] - x["E[Y]"] ** 2
    assert first > 0
    assert first * second >= (x["{E[XY]}"] - x["E[X]"] * x["E[Y]"]) ** 2
    p = dict(row_of(r"P(A|B) = \frac{P(A \cap B)}{P(A)}").suspect.witness.values)
    assert 0 < p[r"{P(A\cap B)}"] <= min(p["{P(A)}"], p["{P(B)}"]) <= 1 / 2


OUTCOMES = [dict(zip("ABXY", x, strict=True)) for x in product((0, 1), (0, 1), (0, 1, 3), (-1, 2))]
EVENTS = {
    "A": lambda w: w["A"],
    "B": lambda w: w["B"],
    r"\{X > 1\}": lambda w: w["X"] > 1,
    r"\{X \le 1\}": lambda w: w["X"] <= 1,
    r"\{X < 1\}": lambda w: w["X"] < 1,
}


def event(chance, depth):
    if not depth or chance.random() < 0.3:
        return chance.choice(sorted(EVENTS.items()))
    (a, first), (b, second) = event(chance, depth - 1), event(chance, depth - 1)
    return chance.choice(
        [
            (rf"({a} \cap {b})", lambda w: first(w) and second(w)),
            (rf"({a} \cup {b})", lambda w: first(w) or second(w)),
            (rf"({a} \cup {b})^c", lambda w: not (first(w) or second(w))),
        ]
    )


def variable(chance, depth):
    if not depth or chance.random() < 0.3:
        name = chance.choice("XXY2")
        return name, lambda w: w.get(name, 2)
    (a, first), (b, second) = variable(chance, depth - 1), variable(chance, depth - 1)
    return chance.choice(
        [
            (f"({a} + {b})", lambda w: first(w) + second(w)),
            (f"({a} - {b})", lambda w: first(w) - second(w)),
            (rf"({a} \cdot {b})", lambda w: first(w) * second(w)),
        ]
    )


def claims(chance):
    """Each with the difference of its sides. The first of each pair is a law."""
    weights = [chance.randint(1, 50) for _ in OUTCOMES]

    def mean(f):
        return Fraction(sum(k * f(w) for k, w in zip(weights, OUTCOMES, strict=True)), sum(weights))

    (a, in_a), (b, in_b) = event(chance, 2), event(chance, 1)
    both, either = mean(lambda w: in_a(w) and in_b(w)), mean(lambda w: in_a(w) or in_b(w))
    (x, f), (y, g) = variable(chance, 2), variable(chance, 1)
    spread = mean(lambda w: f(w) * g(w)) - mean(f) * mean(g)
    P, Var, Cov = r"\mathbb{P}", r"\operatorname{Var}", r"\operatorname{Cov}"
    union, total = rf"{P}({a} \cup {b}) = {P}({a}) + {P}({b})", f"{Var}({x}) + {Var}({y})"
    yield rf"{union} - {P}({a} \cap {b})", either - mean(in_a) - mean(in_b) + both
    yield union, either - mean(in_a) - mean(in_b)
    yield f"{Var}({x} + {y}) = {total} + 2 {Cov}({x}, {y})", 0
    yield f"{Var}({x} + {y}) = {total}", 2 * spread
    yield rf"{P}({a} \cap {b}) = {P}({a}) {P}({b})", both - mean(in_a) * mean(in_b)
    yield f"{P}({a}) + 0 = {P}({b})", mean(in_a) - mean(in_b)
    yield rf"\mathbb{{E}}[{x}] + 0 = \mathbb{{E}}[{y}]", mean(f) - mean(g)


def test_what_is_proved_holds_in_a_finite_space():
    chance, proved, false = random.Random(1), 0, 0
    for _ in range(25):
        for formula, difference in claims(chance):
            is_proved = row_of(formula).verdict == "proved"
            assert not (is_proved and difference), formula
            proved, false = proved + is_proved, false + bool(difference)
    assert proved >= 50
    assert false >= 70
