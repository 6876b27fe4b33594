"""Looking for the mean stay. S(k,e) is the time left to the customer in place k, in phase e."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level
from symclear.queues.model.service import Service, first_phases
from symclear.queues.symbolic.field import Field, NoClosedForm, Number, Point, X
from symclear.queues.symbolic.law import Geometric, Piece
from symclear.queues.symbolic.linear import Form, combined, determinant, null_vector
from symclear.queues.symbolic.roots import all_roots, factors_of

_ONE = "the constant term"


def solve_stays(
    model: Model, service: Service, field: Field, points: Sequence[Point]
) -> tuple[dict[int, list[Piece]], dict[int, list[Piece]]]:
    """By phase: S(n + 1, e), and T(n,e), which differs where an arrival changes the phase."""
    phases, one = service.phases, field.one
    staying, served = _matrices(service, field)
    x = field.variable(X)
    pencil = [[staying[e, f] * x - served[e, f] for f in phases] for e in phases]
    factors, zeros = factors_of(determinant(pencil, one) * (x - one))
    modes = [(x, j) for x, multiplicity in all_roots(factors, points) for j in range(multiplicity)]

    times = [dict.fromkeys(phases, field.zero)]
    for _ in range(zeros + len(modes) + 1):
        times.append(_next(times[-1], staying, served, field))
    del times[0]  # So that times[n] is for the customer who finds n.

    def fitted(e: int) -> tuple[Geometric, ...]:
        rows: list[Form] = [
            combined([(one, {at: field.constant(n**j) * r**n for at, (r, j) in enumerate(modes)})])
            | {_ONE: -times[n][e]}
            for n in range(zeros, zeros + len(modes))
        ]
        values = _solution(rows, list(range(len(modes))), field)
        return tuple(Geometric(values[at], r, j) for at, (r, j) in enumerate(modes) if values[at])

    remaining, stays = {}, {}
    for e in model.phases:
        terms = fitted(e) if e in phases else ()
        early = [time[e] for time in times[: zeros + 1]] if e in phases else []
        remaining[e] = _pieces(early, terms, field)
        arrivals = [(f, field.of_term(rate)) for f, rate in first_phases(model, e).items()]
        if all(f in phases for f, _ in arrivals):
            flow = sum((rate * times[0][f] for f, rate in arrivals), field.zero)
            early = [flow / sum((rate for _, rate in arrivals), field.zero), *early[1:]]
        stays[e] = _pieces(early, terms, field)
    return remaining, stays


def _matrices(
    service: Service, field: Field
) -> tuple[dict[tuple[int, int], Number], dict[tuple[int, int], Number]]:
    """(M, D) with M S(k) = 1 + D S(k − 1)."""
    pairs = [(e, f) for e in service.phases for f in service.phases]
    staying, served = dict.fromkeys(pairs, field.zero), dict.fromkeys(pairs, field.zero)
    for e, rate in service.leaves.items():
        staying[e, e] += field.of_term(rate)
    for (e, f), rate in service.serves.items():
        staying[e, e] += field.of_term(rate)
        served[e, f] += field.of_term(rate)
    for (e, f), rate in service.switches.items():
        staying[e, e] += field.of_term(rate)
        staying[e, f] -= field.of_term(rate)
    return staying, served


def _next(
    before: dict[int, Number],
    staying: dict[tuple[int, int], Number],
    served: dict[tuple[int, int], Number],
    field: Field,
) -> dict[int, Number]:
    rows: list[Form] = [
        {f: staying[e, f] for f in before if staying[e, f]}
        | {_ONE: -sum((served[e, f] * before[f] for f in before), field.one)}
        for e in before
    ]
    values = _solution(rows, list(before), field)
    return {e: values[e] for e in before}


def _solution(rows: list[Form], unknowns: list[Hashable], field: Field) -> dict[Hashable, Number]:
    values = null_vector(rows, [*unknowns, _ONE], field.one, set())
    if values is None or not values[_ONE]:
        raise NoClosedForm("its first-step equations have no one solution")
    return {unknown: values[unknown] / values[_ONE] for unknown in unknowns}


def _pieces(early: list[Number], terms: tuple[Geometric, ...], field: Field) -> list[Piece]:
    """The first values one by one, for as long as they differ from the general formula."""

    def general(n: int) -> Number:
        return sum((c * field.constant(n**j) * r**n for c, r, j in terms), field.zero)

    while early and terms and early[-1] == general(len(early) - 1):
        early = early[:-1]
    pieces = [
        Piece(Level(n), Level(n), Level(n), (Geometric(x, field.one),)) for n, x in enumerate(early)
    ]
    return [*pieces, Piece(Level(len(early)), None, Level(0), terms)] if terms else pieces
