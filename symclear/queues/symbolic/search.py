"""From constant rates to p(n,e), G_e(z), E[N] and T(n,e). None of them is proved here."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

from flint import fmpz_mpoly
from sympy import Add, Expr, Integer, Mul, factor, powsimp

from symclear.errors import LimitError
from symclear.numbers.quotients import Point, Quotient, Scalar
from symclear.queues.model.model import Model
from symclear.queues.model.service import service
from symclear.queues.symbolic.balance import balance_equations
from symclear.queues.symbolic.field import POWERS, Field, NoClosedForm, Z
from symclear.queues.symbolic.formulas import NORMALISING, Formulas, Range
from symclear.queues.symbolic.law import Expansion, Geometric, InvariantMeasure, solve_balance
from symclear.queues.symbolic.levels import Levels
from symclear.queues.symbolic.samples import generic_point, stable_points
from symclear.queues.symbolic.stays import ByPhase, solve_stays
from symclear.queues.symbolic.steps import OF_THE_LAW, n, z
from symclear.queues.symbolic.sums import written_sum
from symclear.queues.symbolic.to_terms import level_expr
from symclear.queues.symbolic.writing import Writer, size
from symclear.terms.variables import Kind


def find_formulas(model: Model, thresholds: Mapping[str, int] | None = None) -> Formulas:
    """With `thresholds`, only the law, and for these values of them."""
    levels = Levels(model, thresholds)
    samples = stable_points(model)
    found = Formulas(model, levels, samples, [generic_point(model, samples[0]), *samples])
    try:
        if thresholds is None:
            found.record.pose("balance", balance_equations(levels), "the balance equations")
        _find_law(found)
    except (NoClosedForm, LimitError) as error:
        found.withdraw(OF_THE_LAW, error.reason)
    if thresholds is None:
        find_stays(found)
    return found


def _find_law(found: Formulas) -> None:
    field = Field(found.model.names)
    measure = solve_balance(found.levels, field, found.points)
    # With no threshold the sums are best done in the field, where square roots often cancel.
    transforms = {e: x / measure.total for e, x in measure.transforms.items()}
    mean = sum((x.derivative(Z).replaced(Z, field.one) for x in transforms.values()), field.zero)
    ratios = [x.ratio for x in _terms(measure.expansions)] + [x for x, _ in measure.powers.values()]
    ratios += [x for x in measure.outside if not x.is_rational]
    ratios.sort(key=lambda x: (x.is_rational, -x.magnitude_at(found.points[0])))
    writer = Writer(found, field, ratios, "rx", measure.powers)
    found.has_long_sums = not measure.transforms
    found.summed_surds = [writer.ratio(x) for x, _ in measure.powers.values() if not x.is_rational]
    if not measure.lack:
        _write_law(found, measure, writer)
    else:
        found.lacking["p"] = measure.lack
        found.outside = list(map(writer.expr, measure.outside))
    for e, x in transforms.items():
        if x.is_rational or measure.lack:
            found.transforms[e] = writer.expr(x)
    if transforms:
        found.mean = writer.expr(mean)


def _terms(by_phase: ByPhase) -> list[Geometric[Quotient]]:
    return [term for expansions in by_phase.values() for x in expansions for term in x.terms]


def _write_law(found: Formulas, measure: InvariantMeasure, writer: Writer) -> None:
    """Each coefficient is divided by the total, unless that varies with the threshold."""
    total, varying = measure.total, {*POWERS, *found.levels.symbolic}
    scale = _simplest_scale(measure, varying) if total.names & varying else total
    thresholds = found.levels.symbolic
    point: Point = found.points[0] | {name: Fraction(k) for name, k in thresholds.items()}
    powers = {name: r.at(point) ** k.at(thresholds) for name, (r, k) in measure.powers.items()}
    if (total / scale).at({**point, **powers}) < 0:
        scale = -scale
    written: dict[int, list[Expansion[Expr]]] = {}
    for e, expansions in measure.expansions.items():
        what = f"a coefficient of p(n,{e})" if found.model.has_phases else "a coefficient of p(n)"
        anchored = (_anchored(x, scale, found.model) for x in expansions)
        written[e] = [_written(x, scale, writer, what) for x in anchored]
    if (divisor := writer.expr(total / scale)) != 1:
        divisor = found.named(NORMALISING, divisor, "the normalising constant")
    moments = []
    for e, parts in written.items():
        found.law[e] = [Range(x.first, x.last, _formula(x) / divisor) for x in parts]
        transform = Add(*(written_sum(x, z) for x in parts))
        found.transforms[e] = _shared_factors_out(transform) / divisor
        moments += [written_sum(x, Integer(1), moment=1) for x in parts]
    found.mean = Add(*moments) / divisor


def _simplest_scale(measure: InvariantMeasure, varying: set[str]) -> Quotient:
    """What to divide the weights by, so that they are short and have no common factor."""
    field = measure.total.field
    numbers = [x.coefficient for x in _terms(measure.expansions)]
    shared = field.of(reduce(fmpz_mpoly.gcd, (part for x in numbers for part in (x.a, x.b))))
    numbers = [x / shared for x in numbers]
    outer = [name for name in field.names if name in varying]
    candidates = [c for x in numbers for c in x.by_powers(outer).values()]
    candidates = sorted(candidates, key=lambda x: x.length)[:8]
    return shared * min(candidates, key=lambda scale: sum((x / scale).length for x in numbers))


def _anchored(expansion: Expansion[Quotient], scale: Quotient, model: Model) -> Expansion[Quotient]:
    """c rⁿ⁻¹ rather than (c/r) rⁿ, where r is 0 at an end of a parameter's range."""
    ranged = {x.name for x in model.parameters if x.kind is Kind.INTERVAL}
    first, last, anchor, terms = expansion
    below = set().union(*(scale.field.names_in((x.coefficient / scale).d) for x in terms))
    shift = first.offset - anchor.offset
    if shift <= 0 or ranged.isdisjoint(below) or any(x.power for x in terms):
        return expansion
    return Expansion(first, last, first, tuple(Geometric(c * r**shift, r) for c, r, _ in terms))


def _written(x: Expansion[Quotient], scale: Scalar, writer: Writer, what: str) -> Expansion[Expr]:
    """The same over `scale`, in SymPy. A long coefficient gets a name, which sums use again."""
    terms = (
        Geometric(writer.coefficient(c / scale, what), writer.ratio(r), j) for c, r, j in x.terms
    )
    return Expansion(x.first, x.last, x.anchor, tuple(terms))


def _formula(expansion: Expansion[Expr]) -> Expr:
    t = n - level_expr(expansion.anchor)
    by_ratio: dict[Expr, Expr] = {}
    for c, ratio, power in expansion.terms:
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


def find_stays(found: Formulas) -> None:
    if found.model.stay_rows or isinstance(queue := service(found.model), str):
        return
    field = Field(found.model.names)
    try:
        remaining, stays = solve_stays(found.model, queue, field, found.points)
        writer = Writer(found, field, [x.ratio for x in _terms(remaining)], "sy")
        found.stays, found.remaining = _ranges(stays, writer), _ranges(remaining, writer)
    except (NoClosedForm, LimitError) as error:
        found.lacking["T"] = error.reason


def _ranges(stays: ByPhase, writer: Writer) -> dict[int, list[Range]]:
    def formula(x: Expansion[Quotient]) -> Expr:
        match x.terms:
            case [(constant, ratio, 0)] if ratio == writer.field.one:
                return writer.expr(constant)
        return _formula(_written(x, 1, writer, "a coefficient of the mean stay"))

    return {e: [Range(x.first, x.last, formula(x)) for x in xs] for e, xs in stays.items() if xs}
