"""Best responses from their definition, on the finite chains of `chain_oracle`, with C = 1."""

from fractions import Fraction
from functools import cache

from tests import chain_oracle
from tests.chain_oracle import Queue, Row


def arrival_rate(queue, state):
    return sum(rate for (level, _), rate in queue.moves(state) if level == state[0] + 1)


def following(queue, probabilities):
    """The chain if those who see n join with probabilities[n], and nobody beyond."""
    rows = [row for row in queue.rows if row.step != "up"]
    for n, share in enumerate(probabilities):
        arrivals = (row for row in queue.rows if row.step == "up" and row.applies(n))
        rows += [row._replace(rate=row.rate * share, low=n, high=n) for row in arrivals if share]
    return Queue(rows)


class Game:
    """`T(n, e)` stands in for the mean stay from the rates."""

    def __init__(self, queue, T=None):
        self.queue = queue
        self.T = T or cache(lambda n, e: chain_oracle.stay(queue, n, e, n + 1))
        states = chain_oracle.reachable((0, 0), queue.truncated(3).moves)
        self.empty = [e for n, e in states if n == 0]
        self.seen = cache(self._seen)

    def _seen(self, n0, theta=0):
        """{n: (rate of arrivals who see n, their mean stay)} under ⌈n₀,θ⌉."""
        chain = following(self.queue, [1] * n0 + [theta])
        flows, stays = {}, {}
        for (n, e), p in law_from_empty(chain, self.empty).items():
            if flow := p * arrival_rate(self.queue, (n, e)):
                flows[n] = flows.get(n, 0) + flow
                stays[n] = stays.get(n, 0) + flow * self.T(n, e)
        return {n: (flow, stays[n] / flow) for n, flow in flows.items()}

    def is_equilibrium(self, reward, n0, theta=0, but_for=None):
        def is_best(n, stay):
            joins = 1 if n < n0 else theta if n == n0 else 0
            return (joins == 0 or stay <= reward) and (joins == 1 or stay >= reward)

        return all(
            is_best(n, stay) for n, (_, stay) in self.seen(n0, theta).items() if n != but_for
        )

    def benefit(self, reward, n0, theta):
        return reward - self.seen(n0, theta)[n0][1]

    def welfare(self, reward, n0, theta=0):
        shares = dict.fromkeys(range(n0), 1) | {n0: theta}
        seen = self.seen(n0, theta).items()
        return sum(shares.get(n, 0) * flow * (reward - stay) for n, (flow, stay) in seen)


def law_from_empty(chain, phases):
    """The chain must have one closed class that these phases of an empty queue can reach."""
    moves = cache(chain.moves)
    onwards = {e: chain_oracle.reachable((0, e), moves) for e in phases}
    back = (to for e, to in onwards.items() if all((0, e) in onwards[f] for n, f in to if n == 0))
    [states] = {tuple(sorted(to)) for to in back}
    return chain_oracle.stationary(states, moves)


def random_game(chance, phases):
    """Rates far apart, so that the phase matters. An arrival at an empty queue may change it."""

    def rate():
        return Fraction(chance.choice([1, 1, 2, 3, 5, 12]), chance.choice([1, 1, 2, 3, 8]))

    rows, clears = [], chance.random() < 0.4
    for e in range(phases):
        if e == 0 or chance.random() < 0.85:
            rows.append(Row(e, "up", e, rate(), 1))
            rows.append(Row(e, "up", chance.choice([e, e, chance.randrange(phases)]), rate(), 0, 0))
        if phases > 1:
            rows.append(Row(e, "stay", (e + 1) % phases, rate()))
        if e == 0 or chance.random() < 0.6:
            rows.append(Row(e, "down", chance.choice([e, chance.randrange(phases)]), rate(), 1))
        if clears and chance.random() < 0.6:
            rows.append(Row(e, "clear", chance.randrange(phases), rate(), 1))
    return Queue(rows)


def latex_of(queue):
    """With the rates as numbers, so that no letter is shared between rows."""
    return " \\\\\n".join(
        rf"q_{{(n,{row.source})({chain_oracle.TARGETS[row.step]},{row.target})}} &= "
        rf"\frac{{{row.rate.numerator}}}{{{row.rate.denominator}}}, \quad {row.low} \leq n"
        + ("" if row.high is None else rf" \leq {row.high}")
        for row in queue.rows
    )
