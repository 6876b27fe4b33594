"""Looking for the mean stay. S(k,e) is the time left to the customer in place k, in phase e."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symclear.numbers.linear import Matrix
from symclear.numbers.quotients import Point, Quotient
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Level
from symclear.queues.model.service import Service, first_phases
from symclear.queues.symbolic.field import Field, X
from symclear.queues.symbolic.law import Expansion, Geometric
from symclear.queues.symbolic.roots import all_roots, factors_of
from symclear.terms.term import ZERO, Term

ByPhase = dict[int, list[Expansion[Quotient]]]


def solve_stays(
    model: Model, service: Service, field: Field, points: Sequence[Point]
) -> tuple[ByPhase, ByPhase]:
    """S(n + 1, e), and T(n,e), which differs where an arrival changes the phase."""
    phases, x = service.phases, field.variable(X)

    def matrix(rates: Mapping[tuple[int, int], Term]) -> Matrix:
        return Matrix(
            field, ([field.of_term(rates.get((e, f), ZERO)) for f in phases] for e in phases)
        )

    # The first-step equations are staying · S(k) = 1 + served · S(k − 1).
    served, switching = matrix(service.serves), matrix(service.switches)
    staying, ones = switching * -1, Matrix(field, ([1] for _ in phases))
    for at, (e, [rate]) in enumerate(zip(phases, ((served + switching) @ ones).rows, strict=True)):
        staying.rows[at][at] += rate + field.of_term(service.leaves[e])
    factors, zeros = factors_of((staying * x - served).determinant() * (x - 1))
    modes = [(r, j) for r, multiplicity in all_roots(factors, points) for j in range(multiplicity)]

    column, times = ones * 0, list[list[Quotient]]()  # times[n] is for one who finds n.
    for _ in range(zeros + len(modes)):
        column = staying.solve(ones + served @ column)
        times += column.transposed().rows
    powers = Matrix(field, ([r**n * n**j for r, j in modes] for n in range(zeros, len(times))))
    fitted = powers.solve(Matrix(field, times[zeros:])).transposed().rows

    remaining, stays = ByPhase(), ByPhase()
    for e in model.phases:
        terms, early = tuple[Geometric[Quotient], ...](), list[Quotient]()
        if e in phases:
            pairs = zip(fitted[at := phases.index(e)], modes, strict=True)
            terms = tuple(Geometric(c, r, j) for c, (r, j) in pairs if c)
            early = [time[at] for time in times[: zeros + 1]]
        remaining[e] = _expansions(early, terms)
        arrivals = {f: field.of_term(rate) for f, rate in first_phases(model, e).items()}
        if arrivals.keys() <= {*phases}:
            flow = sum(
                (rate * times[0][phases.index(f)] for f, rate in arrivals.items()), field.zero
            )
            early = [flow / sum(arrivals.values(), field.zero), *early[1:]]
        stays[e] = _expansions(early, terms)
    return remaining, stays


def _expansions(
    early: list[Quotient], terms: tuple[Geometric[Quotient], ...]
) -> list[Expansion[Quotient]]:
    """The first values one by one, for as long as they differ from the general formula."""
    for n, value in reversed(list(enumerate(early))):
        if sum((c * n**j * r**n for c, r, j in terms), -value):
            break
        early = early[:n]
    singles = [Expansion.at(Level(n), x) for n, x in enumerate(early)]
    return [*singles, Expansion(Level(len(early)), None, Level(0), terms)] if terms else singles
