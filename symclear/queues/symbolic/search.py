"""From constant rates to p(n,e), G_e(z), E[N] and T(n,e). None of them is proved here."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction

from sympy import Add, And, Eq, Integer, Mul, Rational, factor, powsimp

from symclear.numbers.surd import Exact
from symclear.queues.model.model import Model
from symclear.queues.model.service import Service, service
from symclear.queues.symbolic.balance import balance_equations
from symclear.queues.symbolic.field import POWERS, Field, NoClosedForm, Number, Z
from symclear.queues.symbolic.formulas import Formulas, Range
from symclear.queues.symbolic.law import Geometric, Piece, Weights, solve_balance
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.samples import generic_point, stable_points, unstable_point
from symclear.queues.symbolic.stability import drift_conditions
from symclear.queues.symbolic.stays import solve_stays
from symclear.queues.symbolic.steps import OF_THE_LAW, Expr, Inequality, n, z
from symclear.queues.symbolic.sums import transform_of, written_sum
from symclear.queues.symbolic.to_terms import level_expr, symbol_of
from symclear.queues.symbolic.writing import Namer, Writer, size
from symclear.terms.variables import Kind


def find_formulas(model: Model, thresholds: Mapping[str, int] | None = None) -> Formulas:
    """With `thresholds`, only the law, and for these values of them."""
    levels = Levels(model, thresholds)
    samples = stable_points(model)
    found = Formulas(model, levels, samples, [generic_point(model, samples[0]), *samples])
    namer = Namer(found.record, model)
    _find_stability(found, namer)
    try:
        if thresholds is None:
            found.record.pose("balance", balance_equations(levels), "the balance equations")
        _find_law(found, namer)
    except NoClosedForm as error:
        found.withdraw(OF_THE_LAW, error.reason)
    if thresholds is None:
        find_stays(found, namer)
    return found


def _find_stability(found: Formulas, namer: Namer) -> None:
    field = Field(found.model.names)
    writer = Writer(namer, field, found.points[0], [], ("r",), {})
    for up, down, ends in drift_conditions(found.levels, field):
        where = And(*(Eq(symbol_of(name), Rational(x)) for name, x in ends.items()))
        found.stability.append(Inequality(writer.expr(up), writer.expr(down), where))
    if found.stability:
        if unstable := unstable_point(found.model):
            found.samples = [found.samples[0], unstable, *found.samples[1:]]
        found.record.pose("stability", found.stability, "the condition for stability")


def _find_law(found: Formulas, namer: Namer) -> None:
    field, phases = Field(found.model.names), found.model.phases
    weights = solve_balance(found.levels, field, found.points)
    ratios = [
        term.ratio for e in phases for piece in weights.pieces.get(e, ()) for term in piece.terms
    ]
    ratios += [x for x, _ in weights.powers.values()]
    if weights.lack and field.radicand is not None:
        ratios += [x for x in weights.outside if not x.is_rational]
    ratios.sort(key=lambda x: (x.is_rational, -x.magnitude_at(found.points[0])))
    writer = Writer(
        namer, field, found.points[0], ratios, ("r", "x"), weights.powers, found.levels.symbolic
    )
    found.has_long_sums = bool(weights.powers or found.levels.symbolic)
    found.summed_surds = [writer.ratio(x) for x, _ in weights.powers.values() if not x.is_rational]
    if not weights.lack:
        _write_law(found, weights, writer)
    else:
        found.lacking["p"] = weights.lack
        found.outside = list(map(writer.expr, weights.outside))
    if found.has_long_sums:
        return
    # With no threshold the sums are best done in the field, where square roots often cancel.
    variable, mean = field.variable(Z), field.zero
    for e in phases:
        pieces = weights.pieces.get(e, [])
        sums = (transform_of(piece, variable) for piece in pieces)
        transform = weights.transforms.get(e, sum(sums, field.zero)) / weights.total
        mean += transform.derivative(Z).replaced(Z, field.one)
        if transform.is_rational or weights.lack:
            found.transforms[e] = writer.expr(transform)
    found.mean = writer.expr(mean)


def _write_law(found: Formulas, weights: Weights, writer: Writer) -> None:
    """Each coefficient is divided by the total, unless that varies with the threshold."""
    total, varying = weights.total, {*POWERS, *found.levels.symbolic}
    scale = _simplest_scale(weights, varying) if total.names & varying else total
    if _at_a_point(total / scale, weights, found) < 0:
        scale = -scale
    written: dict[int, list[Piece]] = {}
    for e, pieces in weights.pieces.items():
        what = f"a coefficient of p(n,{e})" if found.model.has_phases else "a coefficient of p(n)"
        anchored = (_anchored(piece, scale, found.model) for piece in pieces)
        written[e] = [_written(piece, scale, writer, what) for piece in anchored]
    divisor = writer.expr(total / scale)
    if divisor != 1:
        letter = writer.namer.letter("Z", "Y", "U")
        divisor = writer.namer.named(letter, divisor, "the normalising constant", is_only=True)
    moments = []
    for e, pieces in written.items():
        found.law[e] = [Range(x.first, x.last, _formula(x) / divisor) for x in pieces]
        found.transforms[e] = (
            _shared_factors_out(Add(*(written_sum(x, z) for x in pieces))) / divisor
        )
        moments += [written_sum(piece, Integer(1), moment=1) for piece in pieces]
    found.mean = Add(*moments) / divisor


def _at_a_point(x: Number, weights: Weights, found: Formulas) -> Exact:
    thresholds, names = found.levels.symbolic, list(weights.powers)
    point = found.points[0] | {name: Fraction(k) for name, k in thresholds.items()}
    powers = [ratio.at(point) ** span.at(thresholds) for ratio, span in weights.powers.values()]
    terms = (
        math.prod((power**k for power, k in zip(powers, exponents, strict=True)), start=c.at(point))
        for exponents, c in x.by_powers(names).items()
    )
    return sum(terms, Fraction(0))


def _simplest_scale(weights: Weights, varying: set[str]) -> Number:
    """What to divide the weights by, so that they are short and have no common factor."""
    field = weights.total.field
    numbers = [x.coefficient for pieces in weights.pieces.values() for p in pieces for x in p.terms]
    common = numbers[0].a * 0
    for x in numbers:
        common = common.gcd(x.a).gcd(x.b)
    shared = field.of_polynomial(common)
    numbers = [x / shared for x in numbers]
    outer = [name for name in field.names if name in varying]
    candidates = [c for x in numbers for c in x.by_powers(outer).values()]
    candidates = sorted(candidates, key=lambda x: x.length)[:8]
    return shared * min(candidates, key=lambda scale: sum((x / scale).length for x in numbers))


def _anchored(piece: Piece, scale: Number, model: Model) -> Piece:
    """c rⁿ⁻¹ rather than (c/r) rⁿ, where r is 0 at an end of a parameter's range."""
    ranged = {x.name for x in model.parameters if x.kind is Kind.INTERVAL}
    shift = piece.first.offset - piece.anchor.offset
    below = (scale.field.names_in((x.coefficient / scale).d) for x in piece.terms)
    if shift <= 0 or ranged.isdisjoint(set().union(*below)) or any(x.power for x in piece.terms):
        return piece
    terms = (x._replace(coefficient=x.coefficient * x.ratio**shift) for x in piece.terms)
    return piece._replace(anchor=piece.first, terms=tuple(terms))


def _written(
    piece: Piece, scale: Number, writer: Writer, what: str, *, is_summed: bool = True
) -> Piece:
    """The same piece, with SymPy expressions for its numbers. Sums use those again, by name."""

    def coefficient(term: Geometric) -> Expr:
        is_all_of_it = len(piece.terms) == 1 and writer.ratio(term.ratio) == 1 and not term.power
        x = term.coefficient / scale
        return writer.expr(x) if is_all_of_it and not is_summed else writer.coefficient(x, what)

    terms = (
        x._replace(coefficient=coefficient(x), ratio=writer.ratio(x.ratio)) for x in piece.terms
    )
    return piece._replace(terms=tuple(terms))


def _formula(piece: Piece) -> Expr:
    t = n - level_expr(piece.anchor)
    by_ratio: dict[Expr, Expr] = {}
    for c, ratio, power in piece.terms:
        by_ratio[ratio] = by_ratio.get(ratio, 0) + c * t**power
    shortest = {r: min(x, factor(x), key=size) if x.has(n) else x for r, x in by_ratio.items()}
    return _shared_factors_out(Add(*(powsimp(x * ratio**t) for ratio, x in shortest.items())))


def _shared_factors_out(total: Expr) -> Expr:
    """c(r₁ⁿ − r₂ⁿ), and not c r₁ⁿ − c r₂ⁿ."""
    terms = Add.make_args(total)
    if len(terms) == 1:
        return total
    shared = Mul(*set.intersection(*(set(Mul.make_args(x)) for x in terms)) - {Integer(-1)})
    return Mul(shared, Add(*(x / shared for x in terms))) if size(shared) > 1 else total


def find_stays(found: Formulas, namer: Namer) -> None:
    if found.model.stay_rows:
        return
    if isinstance(queue := service(found.model), str):
        found.has_stay, found.lacking["T"] = False, queue
        return
    try:
        _write_stays(found, namer, queue)
    except NoClosedForm as error:
        found.lacking["T"] = error.reason


def _write_stays(found: Formulas, namer: Namer, queue: Service) -> None:
    field = Field(found.model.names)
    remaining, stays = solve_stays(found.model, queue, field, found.points)
    ratios = [term.ratio for pieces in remaining.values() for x in pieces for term in x.terms]
    writer = Writer(namer, field, found.points[0], ratios, ("s", "y"), {})

    def ranges(pieces: Iterable[Piece]) -> list[Range]:
        written = (
            _written(x, field.one, writer, "a coefficient of the mean stay", is_summed=False)
            for x in pieces
        )
        return [Range(x.first, x.last, _formula(x)) for x in written]

    found.stays = {e: ranges(pieces) for e, pieces in stays.items() if pieces}
    found.remaining = {e: ranges(pieces) for e, pieces in remaining.items() if pieces}
