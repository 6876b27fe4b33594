"""A queue at numbers: its chain is cut off where next to nothing is left, and solved."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import arb, arb_mat, fmpq

from symclear.crosscheck.evaluation import Evaluator, Frame
from symclear.crosscheck.reals import Diverges, NoValue, OutOfReach, Real, count, give_or_take, size
from symclear.terms.term import Term
from symclear.terms.variables import Variable

# Every state is left at this rate for a fresh start. No matrix is then singular, and states that
# are never visited need not be told from the rest.
_RESTART = arb(2) ** -200
_NEGLIGIBLE = arb(2) ** -70
_ROUNDING = arb(2) ** -150
_FIRST_TAIL, _HIGHEST_TOP = 96, 1_700
_MOST_ENTRIES = 60_000  # in the blocks of all levels
_MOST_AHEAD, _MOST_BEHIND = 7, 2  # customers, when one is followed through the queue
_MOST_FOLLOWED_STATES = 100


class Transition(NamedTuple):
    """It changes the level by `jump`, or takes it to 0 if that is None. Phases count from 0."""

    source: int
    target: int
    jump: int | None
    rate: Term
    lower: tuple[Term, ...]
    upper: tuple[Term, ...]


class Queue(NamedTuple):
    """The rates and the ends of their ranges are in the `level` and the `parameters`."""

    phases: tuple[int, ...]
    level: Variable
    parameters: tuple[Variable, ...]
    transitions: tuple[Transition, ...]


class _Blocks(NamedTuple):
    """The rates out of one level. The diagonal of `within` has minus their total."""

    up: arb_mat
    within: arb_mat
    down: arb_mat
    to_zero: arb_mat


class _Solved(NamedTuple):
    is_stable: bool | None
    law: list[arb_mat]  # by level
    error: arb  # how much of it may be misplaced


class TruncatedChain:
    def __init__(self, queue: Queue, values: Sequence[Real]) -> None:
        self._queue, self._size = queue, len(queue.phases)
        self._frame = Frame(dict(zip(queue.parameters, values, strict=True)))
        self._evaluator = Evaluator(_no_unknowns)
        self._ranges = [
            (max(self._levels(x.lower)), min(self._levels(x.upper), default=None))
            for x in queue.transitions
        ]
        self._bottom = min(first for first, _ in self._ranges)
        self._last_change = max(max(first, last or 0) for first, last in self._ranges) + 1
        self._endless = [x for x in queue.transitions if not x.upper]
        self._is_varying = any(queue.level in x.rate.free for x in self._endless)
        self._blocks: dict[tuple[int, bool], _Blocks] = {}

    def probability(self, n: Real, e: Real) -> Real:
        (law, error), level = self._stationary(), count(n)
        if level < 0:
            return fmpq(0)
        return give_or_take(law[level][0, self._phase(e)] if level < len(law) else arb(0), error)

    def transform(self, z: Real, e: Real) -> Real:
        (law, error), phase, total = self._stationary(), self._phase(e), arb(0)
        if size(z) > 1 and len(law) > self._last_change + 2:
            early, late = (law[n][0, phase] * size(z) ** n for n in (len(law) // 4, len(law) // 2))
            if late > 16 * early > 0 and not self._is_varying:
                raise Diverges("the series of the generating function diverges")
        for level in reversed(law):
            total = total * z + level[0, phase]
        return give_or_take(total, error * len(law) * (1 + size(z) ** len(law)))

    def mean_level(self) -> Real:
        law, error = self._stationary()
        mean = sum((n * _mass(level) for n, level in enumerate(law)), arb(0))
        return give_or_take(mean, error * len(law) ** 2)

    def mean_stay(self, n: Real, e: Real) -> Real:
        """Of a customer who finds (n,e) and joins, first come, first served."""
        level, phase = count(n), self._phase(e)
        if level < 0:
            raise NoValue("no customer finds a negative number of others")
        if level > _MOST_AHEAD:
            raise OutOfReach
        arrivals = [(f, rate) for jump, d, f, rate in self._moves(level) if (jump, d) == (1, phase)]
        if not arrivals:
            raise OutOfReach
        times = self._times_left[level + 1]
        stay = sum((rate * times[f, 0] for f, rate in arrivals), arb(0))
        if not stay < 2**100:  # Only the fresh start ends it.
            raise OutOfReach
        return give_or_take(stay / sum(rate for _, rate in arrivals), _NEGLIGIBLE)

    @property
    def is_stable(self) -> bool | None:
        """None if the chain is too near to the border to tell, or too large."""
        return self._solved.is_stable

    def _stationary(self) -> tuple[list[arb_mat], arb]:
        is_stable, law, error = self._solved
        if not is_stable:
            raise OutOfReach
        return law, error

    @cached_property
    def _solved(self) -> _Solved:
        highest = min(_HIGHEST_TOP, _MOST_ENTRIES // self._size**2)
        has_no_end = any(x.jump == 1 for x in self._endless)
        top = self._last_change + (_FIRST_TAIL if has_no_end else 1)
        while top <= highest:
            law = self._law_up_to(top)
            midway, late = _mass(law[(self._last_change + top) // 2]), _mass(law[-2])
            error = top * (_mass(law[-1]) + late * has_no_end) + _ROUNDING
            # Next to nothing may be left at the top, and yet the tail may rise.
            if _has_a_valley(law[: self._last_change + 1]):
                break
            if not has_no_end or (error < _NEGLIGIBLE and 16 * late <= midway):
                return _Solved(True, law, error)
            if late > 2**20 * midway and not self._is_varying:
                return _Solved(False, law, error)
            top *= 2
        return _Solved(None, [], arb(1))

    def _law_up_to(self, top: int) -> list[arb_mat]:
        """With no move up from `top`, p(n + 1) = p(n) R(n), and the R(n) come from the top down."""
        bottom, zero = self._bottom, arb_mat(self._size, self._size)
        blocks = {n: self._blocks_at(n, n == top) for n in range(bottom, top + 1)}
        ratios, returns, cleared = [], zero, zero
        for n in range(top, bottom, -1):
            ratio = (blocks[n - 1].up * _inverse(-blocks[n].within - returns)).mid()
            returns = (ratio * blocks[n].down).mid()
            cleared = (ratio * (blocks[n].to_zero + cleared)).mid()
            ratios.append(ratio)
        lowest = blocks[bottom]
        law = [self._visited(_inverse(-lowest.within - lowest.to_zero - returns - cleared))]
        for ratio in reversed(ratios):
            law.append((law[-1] * ratio).mid())
        total = sum(map(_mass, law), arb(0))
        return [arb_mat(1, self._size)] * bottom + [level / total for level in law]

    def _visited(self, times: arb_mat) -> arb_mat:
        """The time spent in each lowest state. Where a rate is 0, it may depend on the start."""
        rows, starts = times.tolist(), {source for _, source, _, _ in self._moves(self._bottom)}
        shares = [arb_mat([rows[e]]) / sum(rows[e], arb(0)) for e in starts]
        gaps = (size(x) for share in shares for x in (share - shares[0]).entries())
        if not shares or max(gaps) > _NEGLIGIBLE:
            raise OutOfReach
        return shares[0]

    @cached_property
    def _times_left(self) -> Mapping[int, arb_mat]:
        """By a customer's place, the mean time left at each level from there up, and each phase."""
        m, top = self._size, _MOST_AHEAD + 1 + _MOST_BEHIND
        if m * top > _MOST_FOLLOWED_STATES:
            raise OutOfReach
        times = {0: arb_mat(m * (top + 1), 1)}
        for place in range(1, _MOST_AHEAD + 2):
            states = m * (top - place + 1)
            leaving, costs = arb_mat(states, states), arb_mat(states, 1, [1] * states)
            for state in range(states):
                leaving[state, state] = _RESTART
            for behind in range(top - place + 1):
                for jump, source, target, rate in self._moves(place + behind):
                    if jump == 1 and place + behind == top:
                        continue
                    state = m * behind + source
                    leaving[state, state] += rate
                    if jump == -1:
                        costs[state, 0] += rate * times[place - 1][m * behind + target, 0]
                    elif jump is not None:
                        leaving[state, m * (behind + jump) + target] -= rate
            times[place] = leaving.solve(costs, algorithm="approx").mid()
        return times

    def _blocks_at(self, n: int, is_top: bool) -> _Blocks:
        key = n if self._is_varying else min(n, self._last_change), is_top
        if key not in self._blocks:
            blocks = _Blocks(*(arb_mat(self._size, self._size) for _ in range(4)))
            by_jump = dict(zip((1, 0, -1, None), blocks, strict=True))
            for e in range(self._size):
                blocks.within[e, e] = -_RESTART
            for jump, source, target, rate in self._moves(n):
                if not (is_top and jump == 1):
                    by_jump[jump][source, target] += rate
                    blocks.within[source, source] -= rate
            self._blocks[key] = blocks
        return self._blocks[key]

    def _moves(self, n: int) -> Iterator[tuple[int | None, int, int, Real]]:
        """From level n: each jump, with its two phases and its rate."""
        frame, self._evaluator.work = Frame({self._queue.level: fmpq(n)}, self._frame), 0
        for x, (first, last) in zip(self._queue.transitions, self._ranges, strict=True):
            if first <= n and (last is None or n <= last):
                rate = self._evaluator.value(x.rate, frame)
                if rate < 0:
                    raise OutOfReach
                if rate > 0:
                    yield x.jump, x.source, x.target, rate

    def _levels(self, ends: Sequence[Term]) -> Iterator[int]:
        return (count(self._evaluator.value(end, self._frame)) for end in ends)

    def _phase(self, e: Real) -> int:
        return self._queue.phases.index(count(e))


def _inverse(matrix: arb_mat) -> arb_mat:
    try:
        return matrix.mid().inv().mid()
    except ZeroDivisionError:
        raise OutOfReach from None


def _has_a_valley(law: list[arb_mat]) -> bool:
    """Whether the mass falls so low, and rises again, that fresh starts decide what lies beyond."""
    highest, lowest = arb(0), arb(1)
    for mass in map(_mass, law):
        if 2**100 * lowest < highest and mass > 2 * lowest:
            return True
        highest, lowest = (mass, mass) if mass > highest else (highest, min(lowest, mass))
    return False


def _mass(level: arb_mat) -> arb:
    return sum(level.entries(), arb(0))


def _no_unknowns(function: Variable, args: Sequence[Real]) -> Real:
    raise OutOfReach
