"""Any model's numbers from their definitions, in plain fractions. It shares no code with symclear.

A model is a list of `Row`s. `random_queue` and `random_service` make seeded ones, and `Queue.latex`
and `Queue.values` give the same model to the package.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

LETTERS = (
    r"\alpha \beta \gamma \delta \zeta \eta \kappa \lambda \mu \nu \xi \sigma \tau \omega".split()
)
TARGETS = {"up": "n+1", "down": "n-1", "stay": "n", "clear": "0"}


class Row(NamedTuple):
    """From (n, source) to (step, target) for low ≤ n ≤ high. `step` is a key of TARGETS."""

    source: int
    step: str
    target: int
    rate: Fraction
    low: int = 0
    high: int | None = None

    def applies(self, n):
        return self.low <= n and (self.high is None or n <= self.high)

    def level_after(self, n):
        return {"up": n + 1, "down": n - 1, "stay": n, "clear": 0}[self.step]


class Queue(NamedTuple):
    rows: list[Row]

    @property
    def phases(self):
        return sorted({e for row in self.rows for e in (row.source, row.target)})

    @property
    def latex(self):
        """Each rate is a multiple of a letter, whose value is in `values`."""
        lines = []
        for i, row in enumerate(self.rows):
            high = "" if row.high is None else rf" \leq {row.high}"
            levels = rf"{row.low} \leq n{high}" if high else rf"n \geq {row.low}"
            multiple = row.rate / self._unit(i)
            rate = rf"\frac{{{multiple.numerator}}}{{{multiple.denominator}}}"
            lines.append(
                rf"q_{{(n,{row.source})({TARGETS[row.step]},{row.target})}} &= "
                rf"{'' if multiple == 1 else rate}{LETTERS[i % len(LETTERS)]}, \quad {levels}"
            )
        return " \\\\\n".join(lines)

    @property
    def values(self):
        return {x[1:]: row.rate for x, row in zip(LETTERS, self.rows, strict=False)}

    def _unit(self, i):
        return self.rows[i % len(LETTERS)].rate

    def truncated(self, top):
        """With no move above level `top`."""
        rows = [
            row._replace(high=top - 1 if row.high is None else min(row.high, top - 1))
            if row.step == "up"
            else row
            for row in self.rows
        ]
        return Queue([row for row in rows if row.applies(row.low)])

    def moves(self, state):
        n, e = state
        rows = (row for row in self.rows if row.source == e and row.applies(n))
        return [((row.level_after(n), row.target), row.rate) for row in rows]


def solve(equations):
    """Gaussian elimination. Each equation is its coefficients and then its right side.

    It takes the last unknown first, by the equation with the fewest, so sparse rows stay sparse.
    """
    size, pivots = len(equations), []
    rows = [{k: Fraction(x) for k, x in enumerate(row) if x} for row in equations]
    for k in reversed(range(size)):
        pivot = min((row for row in rows if k in row), key=len)
        rows.remove(pivot)
        pivots.append(pivot)
        for row in (row for row in rows if k in row):
            factor = row[k] / pivot[k]
            for j, x in pivot.items():
                row[j] = row.get(j, 0) - factor * x
                if not row[j]:
                    del row[j]
    values = []
    for k, row in enumerate(reversed(pivots)):
        known = sum(x * values[j] for j, x in row.items() if j < k)
        values.append((row.get(size, 0) - known) / row[k])
    return values


def stationary(states, moves):
    """{state: p} on a closed class."""
    flow = {state: dict.fromkeys(states, 0) for state in states}
    for state in states:
        for target, rate in moves(state):
            flow[target][state] += rate
            flow[state][state] -= rate
    balance = [[*flow[state].values(), 0] for state in states[1:]]
    return dict(zip(states, solve([*balance, [1] * (len(states) + 1)]), strict=True))


def reachable(start, moves):
    found, pending = {start}, [start]
    while pending:
        fresh = {target for target, _ in moves(pending.pop())} - found
        found |= fresh
        pending += fresh
    return found


def closed_classes(queue, top):
    """Those of the chain truncated at `top`."""
    moves = cache(queue.truncated(top).moves)
    onwards = {(n, e): reachable((n, e), moves) for n in range(top + 1) for e in queue.phases}
    return {frozenset(to) for x, to in onwards.items() if all(x in onwards[y] for y in to)}


def law(queue, top):
    """{(n, e): p} on the one closed class of the chain truncated at `top`."""
    [closed] = closed_classes(queue, top)
    return stationary(sorted(closed), queue.truncated(top).moves)


def imbalance(queue, p, n, e):
    """The flow into (n, e) less the flow out, for n ≥ 1 and a law p(n, e)."""
    sources = [(m, f) for m in (n - 1, n, n + 1) for f in queue.phases]
    inflow = sum(p(*x) * rate for x in sources for to, rate in queue.moves(x) if to == (n, e))
    return inflow - p(n, e) * sum(rate for _, rate in queue.moves((n, e)))


def stay(queue, n, e, top):
    """The mean stay of a customer who finds (n, e) and joins, when at most `top` > n fit.

    A state is (the customer's place in the queue, the level, the phase), so it tracks those behind.
    """
    finite = queue.truncated(top)

    def moves(state):
        place, level, phase = state
        found = []
        for row in finite.rows:
            if place and row.source == phase and row.applies(level):
                after = {"down": place - 1, "clear": 0}.get(row.step, place)
                found.append(((after, row.level_after(level), row.target), row.rate))
        return found

    entries = [((n + 1, *to), rate) for to, rate in finite.moves((n, e)) if to[0] == n + 1]
    states = sorted({x for start, _ in entries for x in reachable(start, moves) if x[0]})
    equations = []
    for state in states:
        row = dict.fromkeys(states, 0)
        for target, rate in moves(state):
            row[state] += rate
            if target in row:
                row[target] -= rate
        equations.append([*row.values(), 1])
    times = dict(zip(states, solve(equations), strict=True))
    return sum(times[x] * rate for x, rate in entries) / sum(rate for _, rate in entries)


def _rate(chance):
    return Fraction(chance.randint(1, 6), chance.randint(1, 3))


def random_queue(chance, phases=2, top=None):
    """Any moves on any ranges, with one closed class. It may be unstable if `top` is None."""
    while True:
        rows = []
        for _ in range(chance.randint(2 * phases + 1, 4 * phases + 1)):
            step = chance.choice(["up"] * 3 + ["down"] * 4 + ["stay"] * 2 + ["clear"])
            source, target = chance.randrange(phases), chance.randrange(phases)
            if step in ("up", "down") and chance.random() < 0.6:
                target = source
            low = max(chance.choice([0, 0, 0, 0, 1, 2, 3]), int(step in ("down", "clear")))
            high = low + chance.randint(0, 3) if chance.random() < 0.15 else None
            if step != "stay" or source != target:
                rows.append(Row(source, step, target, _rate(chance), low, high))
        queue = Queue(rows) if top is None else Queue(rows).truncated(top)
        if len(queue.phases) < phases or all(row.step != "up" for row in queue.rows):
            continue
        height = 12 if top is None else top
        classes = closed_classes(queue, height)
        if len(classes) == 1 and len(closed := classes.pop()) > 1 and min(closed)[0] < 5:
            return queue


def random_service(chance, phases=2):
    """One server and no effect of later arrivals, so that T is defined. It may be unstable."""
    rows = []
    for e in range(phases):
        rows.append(Row(e, "up", e, _rate(chance)))
        if phases > 1:
            rows.append(Row(e, "stay", (e + 1) % phases, _rate(chance)))
        if e == 0 or chance.random() < 0.6:
            rows.append(
                Row(e, "down", chance.choice([e, chance.randrange(phases)]), _rate(chance), 1)
            )
        if chance.random() < 0.3:
            rows.append(Row(e, "clear", chance.randrange(phases), _rate(chance), 1))
    return Queue(rows)
