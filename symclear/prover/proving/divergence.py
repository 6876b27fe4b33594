"""Whether a series, an integral or a limit plainly fails to exist, from how it behaves far out.

Two distances are compared, so this is evidence and no proof. It may hold a proof back, and must
never refute. What has an unknown function of its variable in it is not judged.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from typing import TypeAlias

from flint import arb

from symclear.numbers.closed_form import ball_of, precision
from symclear.prover.evaluation import direction_of, sides_of
from symclear.prover.proving.estimates import Balls, Estimator
from symclear.prover.proving.sampling import Point, Sampler
from symclear.terms.term import BINDERS, Term

_Function: TypeAlias = Callable[[arb], arb]

_PRECISION = 4_096  # bits: enough for several orders to cancel at 2⁵¹²
_DISTANCES = 256, 4  # t is 2 to this power, and its square; the second is for what overflows
_NEIGHBOURS = 16


def is_concrete(term: Term) -> bool:
    """Whether it is a binder in which no unknown function varies."""
    if term.head not in BINDERS:
        return False
    body = term.args[-1]
    bound = term.args[0].free.union(*(x.args[0].free for x in body.walk() if x.head in BINDERS))
    return not any(
        x.head == "apply" and x.variable and not x.variable.is_standard and x.free & bound
        for x in body.walk()
    )


def diverges_throughout(term: Term, points: Iterable[Point], sampler: Sampler) -> bool:
    """Whether something in it diverges at each point, but where that is empty or has no value."""
    estimator, failed, blanks = Estimator(sampler), set[Term](), []
    for point in points:
        look = _Look(estimator, point)
        with precision(_PRECISION):
            if look.finds_one_in(term, {x: ball_of(value) for x, value in point.items()}, set()):
                failed |= look.failed
            elif look.blank:
                blanks.append(look.blank)
            else:
                return False
    return all(blank & failed for blank in blanks)


class _Look:
    """At one point. `blank` are the binders that show nothing there, as Σ (x − 1)/k at x = 1."""

    def __init__(self, estimator: Estimator, exact: Point) -> None:
        self._estimator, self._exact = estimator, exact
        self.failed, self.blank = set[Term](), set[Term]()

    def finds_one_in(self, term: Term, values: Balls, seen: set[Term]) -> bool:
        if term in seen:
            return False
        seen.add(term)
        parts = term.args
        if term.head in ("cases", "compare"):
            chosen = self._estimator.branch(term, values)
            parts = (chosen,) if chosen else parts
        elif term.head in BINDERS:
            index, *_, body = parts
            typical = self._estimator.typical(term, values)
            if is_concrete(term):
                if self._fails(term, values):
                    self.failed.add(term)
                    return True
                if self._is_blank(term, typical, values):
                    self.blank.add(term)
            inner = (self.finds_one_in(body, {**values, index: x}, set()) for x in typical)
            if typical and all(inner):
                return True
            parts = parts[1:-1]
        return any(self.finds_one_in(part, values, seen) for part in parts)

    def _is_blank(self, binder: Term, typical: list[arb], values: Balls) -> bool:
        index, *_, body = binder.args
        if binder.head == "integral":
            low, high = self._estimator.ends(binder, values)
            if low == high:
                return True
        elif binder.head in ("sum", "prod"):  # The first terms are often special.
            typical = [x + step for x in typical for step in (6, 7)]
        found = (self._estimator.at(body, {**values, index: x}) for x in typical)
        return not any(x.is_finite() and not x.contains(0) for x in found)

    def _fails(self, binder: Term, values: Balls) -> bool:
        index, *where, body = binder.args

        def f(x: arb) -> arb:
            return self._estimator.at(body, {**values, index: x})

        match binder.head:
            case "sum" if direction_of(where[1]) > 0:
                return _has_no_total(f, is_series=True)
            case "prod" if direction_of(where[1]) > 0:  # One that tends to 0 has a value.
                return _has_no_total(lambda k: abs(f(k)).log().max(0), is_series=True)
            case "integral":
                tails = self._tails(binder, f, values)
                return any(_has_no_total(tail, is_series=False) for tail in tails)
            case "lim":
                return _has_no_limit([f])
            case "limit":
                at = self._estimator.at(where[0], values)
                return _has_no_limit([_beside(f, at, side) for side in sides_of(binder)])
        return False

    def _tails(self, binder: Term, f: _Function, values: Balls) -> list[_Function]:
        """Each place where the integral may be improper, as an integrand at ∞."""
        index, start, stop, body = binder.args
        low, high = self._estimator.ends(binder, values)
        if high < low:
            low, high = high, low
        if not low < high:
            return []

        def outwards(direction: int) -> _Function:
            return lambda t: f(direction * t)

        def towards(place: arb, side: int) -> _Function:
            return lambda t: f(place + side / t) / t**2

        places = [(end, side) for end, side in ((low, 1), (high, -1)) if end.is_finite()]
        for root in self._estimator.roots_in(body, index, self._exact):
            places += [(root, side) for side in (1, -1) if low < root < high]
        infinite = filter(None, map(direction_of, (start, stop)))
        return [*map(outwards, infinite), *(towards(*place) for place in places)]


def _beside(f: _Function, place: arb, side: int) -> _Function:
    return lambda t: f(place + side / t)


def _around(bits: int) -> list[arb]:
    """Whole numbers from 2ᵇⁱᵗˢ on: odd and even, and spread out so that no wave is in step."""
    start = 2**bits
    return [arb(start + j * (start // 101 | 1)) for j in range(_NEIGHBOURS)]


def _far_values(f: _Function) -> tuple[int, list[arb], list[arb]] | None:
    for bits in _DISTANCES:
        if f(arb(2 ** (2 * bits))).is_finite():
            near, far = ([f(t) for t in _around(x)] for x in (bits, 2 * bits))
            if all(x.is_finite() for x in (*near, *far)):
                return bits, near, far
    return None


def _largest(values: Iterable[arb]) -> arb:
    return reduce(arb.max, map(abs, values))


def _has_no_total(f: _Function, *, is_series: bool) -> bool:
    if (found := _far_values(f)) is None:
        return False
    bits, near, far = found
    if not (any(x > 0 for x in far) and any(x < 0 for x in far)):
        # Of one sign, it must fall faster than 1/(t log t). 8/7 lets in a factor of log log t.
        return bool(8 * 2 * 2**bits * _largest(far) > 7 * _largest(near))
    sizes = [_largest(near), _largest(far)]
    if not is_series:  # A wave's area is about its height squared over its slope, as in sin x².
        for at, (points, heights) in enumerate(((_around(bits), near), (_around(2 * bits), far))):
            slopes = ((f(t + t**-3) - x) * t**3 for t, x in zip(points, heights, strict=True))
            sizes[at] = sizes[at] ** 2 / _largest(slopes)
    return bool(4 * sizes[1] > 3 * sizes[0])  # Of both signs, the waves must die away.


def _has_no_limit(approaches: list[_Function]) -> bool:
    """Whether its values, from all sides together, come no closer to each other further out."""
    found = [x for x in map(_far_values, approaches) if x]
    if not found:
        return False
    near = [value for _, values, _ in found for value in values]
    far = [value for _, _, values in found for value in values]
    before, after = (_largest(x - values[0] for x in values) for values in (near, far))
    # log log t spreads less further out, but it has moved on by much more than a tail would.
    has_moved = 16 * abs(far[0] - near[0]) > 1 and abs(far[0]) > abs(near[0]) > 1
    return bool(4 * after > 3 * before or has_moved)
