"""Random sums, products, integrals, limits and derivatives, against mpmath."""

import itertools
import random
from fractions import Fraction

import mpmath
import pytest

from symclear.numbers.closed_form import bounds
from symclear.prover.arithmetic.closed_values import closed_value, sign_of_number
from symclear.prover.arithmetic.field import Field
from symclear.prover.arithmetic.wholes import explore, replaced
from symclear.prover.context import Fork, Setting
from symclear.prover.evaluation import Evaluation
from symclear.prover.functions.substitution import substituted
from symclear.prover.proving.sampling import Sampler
from symclear.terms.term import RELATIONS, Term, call, number
from symclear.terms.theory import Theory
from symclear.terms.verdicts import Undecided, Undefined
from tests.prover.formulas import *  # noqa: F403

# ruff: noqa: F405

ROUNDS = 25


def summand(chance, i, *, unknown):
    shift = chance.choice([0, 0, 1, 1, 2, 3, -1, -2])
    factors = [
        i + shift, i**2, x**i, a ** (i + shift), half**i, (-one) ** i, 1 / (i + shift), 1 / (i + a),
        1 / (i + 1), 1 / (i + 2), 1 / (i**2 + b), 1 / factorial(i + shift), 1 / factorial(i),
        factorial(i + shift), binomial(n, i), binomial(n + shift, i), binomial(m + i, i),
        1 / factorial(n - i), n - i + shift, exp(-a * i), log(i + 1), (i + 1) ** m, 2 * i + 1,
    ]  # fmt: skip
    factors += [f(i + shift), g(n - i), f(i)] if unknown else []
    return call("*", *chance.sample(factors, chance.randint(1, 3)))


def smooth(chance, v, depth=2):
    if not depth:
        return chance.choice([v, v, v + a, x * v, 1 - v, v**2, a, x, two])
    u, other = smooth(chance, v, depth - 1), smooth(chance, v, depth - 1)
    options = [
        u + other, u - other, u * other, u / other, exp(u), u**n, log(u), log(1 + u**2), sqrt(u),
        size(u), a**u, u**y, Sum(k, 0, n, u**k), Sum(k, 0, n, u**k / factorial(k)),
        Sum(k, 1, n, u**k / k),
    ]  # fmt: skip
    return chance.choice(options)


def ends(chance):
    return chance.choice([0, 0, 1, 2, m]), chance.choice([n, n, n + 1, n - 1, n + m])


def random_term(kind, chance):
    match kind:
        case "sum" | "prod":
            return call(kind, k, *ends(chance), summand(chance, k, unknown=False))
        case "series":
            damped = chance.choice([1 / factorial(k), 1 / factorial(k + 2), (one / 3) ** k])
            return Sum(k, ends(chance)[0], oo, damped * summand(chance, k, unknown=False))
        case "derivative":
            return derivative(t, chance.choice([x, a, 1, 0]), smooth(chance, t))
        case "limit":
            at, body = chance.choice([x, a, one, number(0)]), smooth(chance, t)
            return limit(
                t, at, (body - body.replaced({t: at})) / (t - at) ** chance.choice([1, 1, 2])
            )
        case "integral":
            power = chance.choice([t, t**2 + x, t**n, (a * t) ** m, (t - x) ** 2, 1 / (t + a)])
            low, high = chance.choice([(0, oo), (a, oo), (x, oo), (0, x), (y, x), (a, b), (1, a)])
            rates = [-a, -one] if high is oo else [-a, x, number(0)]
            return integral(
                t, low, high, power * exp(chance.choice(rates) * t + chance.choice([0, y]))
            )
        case "logarithm":
            power = chance.choice([one, t, t**2 + x, t**n, (a * t) ** m, t ** (2 * n + 1), 1 / t])
            inside = chance.choice([t, t, a * t, t**2, 1 / t, t + 1])
            low, high = chance.choice([(a, b), (1, a), (0, b), (a, 0), (2, a + b), (a, x)])
            return integral(t, low, high, power * log(inside))
    return smooth(chance, y, 3)


def random_point(chance):
    fractions = [Fraction(p, q) for p, q in ((1, 2), (2, 3), (1, 1), (3, 2), (2, 1))]
    point = {v: chance.choice(fractions) for v in (a, b)}
    point |= {v: chance.choice([*fractions, 0]) * chance.choice([1, 1, -1]) for v in (x, y)}
    return point | {v: Fraction(chance.randrange(5)) for v in (n, m)}


def agree(p, q):
    return abs(p - q) <= 1e-18 * (1 + abs(p) + abs(q))


def numerically(term, point):
    try:
        return value(term, point)
    except NoValue:
        return None


def compare_with_closed_form(term, point):
    """True if the formula for all values of the letters was checked at this point."""
    expected, found = numerically(term, point), general_value(term, point)
    if expected is None or found is None:
        return False
    assert agree(expected, found), (term, point)
    return True


def general_value(term, point):
    """Evaluate with every letter symbolic, and only then put in the numbers."""
    setting = Setting(Field(()), frozenset(), {}, is_point=False)

    def run(order, counts):
        evaluation = Evaluation(setting, order, {}.get, counts)
        try:
            return evaluation, evaluation.value(term)
        except Undefined:
            return None

    try:
        for counts, result in explore([n.variable, m.variable], run):
            for i, j in itertools.product(range(5), repeat=2):
                counters = {n.variable: i, m.variable: j}
                is_here = all(replaced(counts[v.variable], counters) == point[v] for v in (n, m))
                if is_here and result:
                    return _at(*result, {v.variable: point[v] for v in point} | counters)
    except (Undecided, Fork):
        pass
    return None


def _at(evaluation, quantity, numbers):
    evaluation.opaque.kernels.clear()
    values = {name: evaluation.space.constant(x) for name, x in numbers.items()}
    for condition in evaluation.stipulated:  # These provisos must be enough.
        if evaluation.signs.of(substituted(evaluation, condition, values)) != {1}:
            return None
    found = closed_value(substituted(evaluation, quantity, values), evaluation.opaque)
    if found is None or sign_of_number(found) is None:
        return None
    return _middle(found)


def _middle(found):
    low, _ = bounds(found, 100) if found else (Fraction(0), None)
    with mpmath.workdps(40):
        return mpmath.mpf(low.numerator) / low.denominator


def compare_with_sample(term, point):
    try:
        sample = Sampler(Theory()).at(dict(point), eq(term, 0))
    except Undecided:
        return False
    expected = numerically(term, point)
    if sample.left is None:
        assert expected is None or abs(expected) > 1e9 or term.head == "derivative", (term, point)
    elif expected is not None:
        assert agree(expected, _middle(sample.left)), (term, point)
    return expected is not None


@pytest.mark.parametrize(
    "kind", ["elementary", "sum", "series", "prod", "derivative", "limit", "integral", "logarithm"]
)
def test_formulas_and_samples_have_the_right_values(kind):
    chance, formulas, samples = random.Random(kind), 0, 0
    for _ in range(ROUNDS):
        term, point = random_term(kind, chance), random_point(chance)
        formulas += compare_with_closed_form(term, point)
        samples += compare_with_sample(term, point)
    assert min(formulas, samples) >= ROUNDS // 5


@pytest.mark.parametrize("head", ["sum", "prod"])
def test_a_rearrangement_is_proved_only_if_it_is_right(head):
    chance, proved = random.Random(head), 0
    for _ in range(ROUNDS):
        body, low, shift = (
            summand(chance, k, unknown=True),
            chance.randrange(3),
            chance.randrange(3),
        )
        whole, slip = call(head, k, low, n + low + 1, body), chance.choice([0, 0, 0, 1, -1])
        moved = call(
            head, j, low + 1 + shift, n + low + shift + slip, body.replaced({k: j - shift})
        )
        if chance.random() < 0.3:
            moved = call(head, j, 1, n, body.replaced({k: n + low + 1 + slip - j}))
        first, last = body.replaced({k: number(low)}), body.replaced({k: n + low + 1})
        rearranged = call("+" if head == "sum" else "*", first, moved, last)
        sides = [whole, rearranged][:: chance.choice([1, -1])]
        verdict = decide(eq(*sides)).verdict
        assert slip or verdict != "refuted" or numerically(whole, random_point(chance)) is None
        if verdict == "proved":
            proved += 1
            for point in (random_point(chance) for _ in range(4)):
                left, right = (numerically(side, point) for side in sides)
                assert None in (left, right) or agree(left, right), (sides, point)
    assert proved >= ROUNDS // 5


def vanishing_terms(chance):
    """Sums whose first or last terms have 1/m! for a negative m, and their values."""
    shift, ratio = chance.choice([1, 2, 3]), chance.choice([x, a, -a * y])
    slip = chance.choice([0, 0, 0, 1, -1])
    if chance.random() < 0.5:
        series = Sum(k, chance.choice([0, 1]), oo, ratio**k / factorial(k - shift - 1))
        return series, ratio ** (shift + 1 + slip) * exp(ratio)
    terms = Sum(k, 0, n + shift, a**k / factorial(k) / factorial(n - k))
    return terms, (1 + a) ** (n + slip) / factorial(n)


def decay(chance):
    rate = chance.choice([x, x, x * y, x - y, -x, x + a, a, -a])
    factor, constant = chance.choice([one, k, k**2 + y]), chance.choice([one, y, a])
    other = chance.choice([0, 0, 0, 0, exp(rate * k), exp(-y * k)])
    slip = chance.choice([0, 0, 0, 1])
    return lim(k, constant + factor * exp(-rate * k) + other), constant + slip


def ratio_with_a_whole_number(chance):
    """The case splits on the whole numbers shift them, and the proviso must shift them back."""
    count = chance.choice([n, n, n + 1, n - 1, n + m, 2 * n - m])
    ratio = chance.choice([a / (count * b), x / count, x * count, a * count / (n + 2)])
    start, slip = chance.choice([0, 1, n]), chance.choice([0, 0, 0, 1])
    weight = chance.choice([one, 1 / factorial(n), binomial(n, m)])
    return Sum(k, start, oo, weight * ratio**k), weight * ratio ** (start + slip) / (1 - ratio)


def holds(condition, point):
    left, right = (numerically(side, point) for side in condition.args)
    if None in (left, right):
        return False
    return (0 if agree(left, right) else mpmath.sign(left - right)) in RELATIONS[condition.head]


@pytest.mark.parametrize(
    ("rule", "mark"),
    [(vanishing_terms, "1/m!"), (decay, ">("), (ratio_with_a_whole_number, "abs(")],
)
def test_what_is_proved_under_provisos_is_right_wherever_they_hold(rule, mark):
    chance, confirmed = random.Random(rule.__name__), 0
    for _ in range(ROUNDS):
        sides, stated = rule(chance), chance.choice([(), (ge(n, 1),), (ge(n, 2), le(m, n))])
        outcome = decide(eq(*sides), *stated)
        if outcome.verdict != "proved":
            continue
        conditions = [*stated, *(x for x in outcome.provisos if isinstance(x, Term))]
        points = (random_point(chance) for _ in range(40))
        within = (point for point in points if all(holds(x, point) for x in conditions))
        for point in itertools.islice(within, 12):
            left, right = (numerically(side, point) for side in sides)
            if right is not None:
                assert left is not None, (sides, outcome.provisos, point)
                assert agree(left, right), (sides, point)
                confirmed += mark in str(outcome.provisos)
    assert confirmed >= ROUNDS // 2
