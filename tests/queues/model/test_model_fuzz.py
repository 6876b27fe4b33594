"""Damaged rows are read or refused in one line, and random rows mean what they were written for.

`python -m tests.queues.model.test_model_fuzz 20000` is a long run.
"""

import pickle
import random
import re
import sys
from collections import Counter
from fractions import Fraction

from symclear.errors import InputError
from symclear.queues.model.model import Model
from symclear.queues.model.rational import value_at
from symclear.queues.model.service import service
from symclear.queues.model.shipped import shipped_names
from symclear.render.rates import rates_text
from tests.queues.model.test_model_reading import SPELLINGS

SEEDS = [
    *(Model.load(name).text.split("\n", 2)[2] for name in shipped_names()),
    *("\n".join(rows) for found in SPELLINGS.values() for rows in found),
    r"q_{n,n+1} = \lambda p, n < K \\ q_{n,n-1} = \mu, 1 \le n \le K \\ 0 \le p \le 1 \\ K \ge 1",
    r"q_{n,n+1} = \lambda, n \ne N \\ q_{K,0} = \mu \\ q_{n,0} = 1 \\ 1 \le N < K \\ T(n) = n/\mu",
    r"q_{(n,e)(n+1,1-e)} = a_e, e = 0,1 \\ q_{(n,e)(n-1,0)} = b \\ r_e = a_e/b \\ T(n,e) = r_e^n",
]
SCRAPS = [
    *"(){}[],;.:=<>+-/^_&|$%'0129neijKTqzμ₁≤\n\x1b",
    *r"\\ \to \le \ge \ne \in \ldots \infty \frac \sqrt \max \sum \quad \left \pm \{ \}".split(),
    *(r"\text{otherwise}", r"\text{ if }", r"\begin{cases}", r"\end{cases}", r"\mathbb{R}"),
    *(
        "n-1",
        "K+1",
        "1-e",
        "e = 0,1",
        "1999",
        "0.5",
        "(n,0)",
        "mu",
        "1e3",
        "->",
        r"\lambda",
        "T(n,e) =",
        ", K = 3",
    ),
]


def damaged(rng):
    pieces = re.findall(r"\\[A-Za-z]+|.", rng.choice(SEEDS), re.DOTALL)
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        at = rng.randrange(len(pieces))
        new = rng.choice([[], [rng.choice(SCRAPS) + " "], [rng.choice(pieces)]])
        pieces[at : at + rng.choice([0, 1, 1, 3])] = new
    return "".join(pieces)


def fuzz(seed, count):
    rng, outcomes = random.Random(seed), Counter()
    for _ in range(count):
        text = damaged(rng)
        try:
            queue = Model(text)
        except InputError as error:
            assert str(error).isprintable() and str(error).startswith("<model>"), text
            outcomes["refused"] += 1
        except Exception as error:
            raise AssertionError(text) from error
        else:
            assert pickle.loads(pickle.dumps(queue)) == queue, text
            assert service(queue), text
            assert Model("\n".join(rates_text(queue))) == queue, text
            outcomes["read"] += 1
    return outcomes


LEFT_SIDES = ["q_{{{}{}}} = ", "q_{{{},{}}} &= ", "q({},{}) = ", r"{} \to {} : "]
TARGETS = {"n+1": lambda n: n + 1, "n-1": lambda n: n - 1, "n": lambda n: n, "0": lambda n: 0}
RANGES = {
    "": lambda n, k: True,
    r", n \ge 2": lambda n, k: n >= 2,
    r" \quad 0 < n < K": lambda n, k: 0 < n < k,
    r" \text{ for } n = 1,2,\ldots,K+1": lambda n, k: 1 <= n <= k + 1,
    r", n \in \{1,3,K\}": lambda n, k: n in (1, 3, k),
    r", \; n \ne K, n \ne 2": lambda n, k: n not in (k, 2),
    r", K - 1 \le n": lambda n, k: n >= k - 1,
    r" \quad (n + 1 > K)": lambda n, k: n + 1 > k,
}
RATES = {
    "a": lambda e: 2,
    "b_e": lambda e: (3, 5)[e],
    r"\frac{a}{e+1}": lambda e: Fraction(2, e + 1),
}


def compare_random_rows(seed, count):
    rng, values = random.Random(seed), {"a": 2, "b_0": 3, "b_1": 5}
    for _ in range(count):
        rows = [("0", "1-e", "a", "")]
        for _ in range(rng.randint(1, 4)):
            level = rng.choice(list(TARGETS))
            phase = "1-e" if level == "n" else rng.choice(["e", "1-e", "0"])
            rows.append((level, phase, rng.choice(list(RATES)), rng.choice(list(RANGES))))
        lines = [
            rng.choice(LEFT_SIDES).format("(n,e)", f"({level},{phase})") + f"{rate}{on}, e = 0,1"
            for level, phase, rate, on in rows
        ]
        text = rng.choice(["\n", " \\\\\n"]).join([*lines, "q_{(n,e)(n,1-e)} = a"])
        rows.append(("n", "1-e", "a", ""))
        try:
            moves = Model(text).moves
        except InputError as error:
            named = [rows[int(x) - 1] for x in re.findall(r"<model>:(\d+)", str(error))]
            shared = [n for n in range(30) if all(RANGES[on](n, 20) for *_, on in named)]
            assert len([n for n in shared if TARGETS[named[0][0]](n) >= 0]) == 1, text
            continue
        for n, e, k in ((n, e, k) for n in range(7) for e in (0, 1) for k in range(5)):
            expected, found = Counter(), Counter()
            for level, phase, rate, on in rows:
                if RANGES[on](n, k) and TARGETS[level](n) >= 0:
                    target = {"e": e, "1-e": 1 - e, "0": 0}[phase]
                    expected[TARGETS[level](n), target] += RATES[rate](e)
            for move in (x for x in moves if x.source == e and x.applies(n, {"K": k})):
                level = {"UP": n + 1, "DOWN": n - 1, "STAY": n, "CLEAR": 0}[move.step.name]
                found[level, move.target] += value_at(move.rate, values)
            assert found == expected, (text, n, e, k)


def test_damaged_rows():
    outcomes = fuzz(1, 300)
    assert outcomes["read"] > 20 and outcomes["refused"] > 100


def test_random_rows():
    compare_random_rows(1, 40)


if __name__ == "__main__":
    print(fuzz(2, int(sys.argv[1])))
    compare_random_rows(2, int(sys.argv[1]) // 20)
