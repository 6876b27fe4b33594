"""The steps that every model goes through, from its rates to p(n,e), G_e(z), E[N] and T(n,e)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from sympy import Add, And, Eq, Function, Integer, Mul, Rational, Symbol, factor, powsimp

from symclear.algebra.variables import Kind
from symclear.derivation.balance import balance_equations
from symclear.derivation.field import Field, NoClosedForm, Number
from symclear.derivation.law import Geometric, Piece, Weights, solve_balance
from symclear.derivation.levels import Levels
from symclear.derivation.roots import X
from symclear.derivation.segments import POWERS
from symclear.derivation.stability import (
    drift_conditions,
    generic_point,
    stable_points,
    unstable_point,
)
from symclear.derivation.stays import solve_stays
from symclear.derivation.steps import Equation, Expr, Inequality, Record, n, z
from symclear.derivation.sums import transform_of, written_sum
from symclear.derivation.tail import Z
from symclear.derivation.to_terms import level_expr, symbol_of, to_expr
from symclear.derivation.writing import ALIAS, Namer, Writer, size
from symclear.model.model import Model
from symclear.model.moves import Level
from symclear.model.structure import service
from symclear.notation.names import name_of
from symclear.numbers.surd import Exact

MEAN = Symbol("E[N]")


class Range(NamedTuple):
    """A function of n is `formula` from `first` to `last`. A `last` of None is ∞."""

    first: Level
    last: Level | None
    formula: Expr


@dataclass
class Formulas:
    """What the search found, by phase, in terms of the steps of `record`. None of it is proved yet.

    `lacking` says why a quantity, "p", "G", "EN" or "T", has no formula.
    """

    model: Model
    levels: Levels
    samples: list[dict[str, Fraction]]  # small values, for witnesses
    points: list[dict[str, Fraction]]  # a generic one and then those, to guide the search
    record: Record = field(default_factory=Record)
    stability: list[Equation] = field(default_factory=list)
    law: dict[int, list[Range]] = field(default_factory=dict)
    transforms: dict[int, Expr] = field(default_factory=dict)
    mean: Expr = None
    remaining: dict[int, list[Range]] = field(default_factory=dict)
    stays: dict[int, list[Range]] = field(default_factory=dict)
    outside: list[Expr] = field(default_factory=list)
    summed_surds: list[Expr] = field(default_factory=list)  # ratios on a long zone that ends
    lacking: dict[str, str] = field(default_factory=dict)
    doubt: str = ""  # what the condition for stability leaves open
    has_long_sums: bool = False  # over a zone whose length is large or symbolic
    has_stay: bool = True  # whether T is defined

    def withdraw(self, quantities: Iterable[str], reason: str) -> None:
        for quantity in quantities:
            self.lacking.setdefault(quantity, reason)
        if "G" in self.lacking:
            self.transforms = {}
        if "EN" in self.lacking:
            self.mean = None


def find_formulas(model: Model, thresholds: Mapping[str, int] | None = None) -> Formulas:
    """With `thresholds`, only the law, and for these values of them."""
    levels = Levels(model, thresholds)
    samples = stable_points(levels)
    found = Formulas(model, levels, samples, [generic_point(levels, samples[0]), *samples])
    namer = namer_for(found)
    abbreviate(found)
    _find_stability(found, namer)
    try:
        if thresholds is None:
            found.record.pose("balance", balance_equations(levels), "the balance equations")
        _find_law(found, namer)
    except NoClosedForm as error:
        found.withdraw(("p", "G", "EN"), error.reason)
    try:
        if thresholds is None:
            find_stays(found, namer)
    except NoClosedForm as error:
        found.lacking["T"] = error.reason
    return found


def namer_for(found: Formulas) -> Namer:
    model = found.model
    names = [*(x.name for x in model.parameters), *model.thresholds, *model.abbreviations]
    return Namer(found.record, {"e", "n", "p", "z", "G", "T", *(name_of(x).letter for x in names)})


def no_formulas(model: Model) -> Formulas:
    """Each quantity then has only its values at numbers."""
    found = Formulas(model, Levels(model), [], [])
    abbreviate(found)
    found.withdraw(("p", "G", "EN", "T"), "none was looked for")
    if not model.stay_rows and isinstance(reason := service(model), str):
        found.has_stay, found.lacking["T"] = False, reason
    return found


def abbreviate(found: Formulas) -> None:
    for name, value in found.model.abbreviations.items():
        found.record.add(name.replace("_", ""), name, to_expr(value), "an abbreviation")


def equations_of(
    model: Model, letter: str, e: int, ranges: list[Range], where: Expr
) -> list[Equation]:
    """p(n,e) or T(n,e), one equation for each range."""
    equations = []
    for first, last, formula in ranges:
        level = level_expr(first) if first == last else n
        ends = [] if first == last else [n >= level_expr(first)]
        ends += [n <= level_expr(last)] if last and first != last else []
        left = Function(letter)(level, e) if model.has_phases else Function(letter)(level)
        equations.append(Equation(left, formula, And(*ends, where)))
    return equations


def _field_of(model: Model) -> Field:
    return Field([*(x.name for x in model.parameters), *model.thresholds, X, Z, ALIAS, *POWERS])


def _find_stability(found: Formulas, namer: Namer) -> None:
    field = _field_of(found.model)
    writer = Writer(namer, field, found.points[0], [], ("r",), {})
    for up, down, ends in drift_conditions(found.levels, field):
        where = And(*(Eq(symbol_of(name), Rational(x)) for name, x in ends.items()))
        found.stability.append(Inequality(writer.expr(up), writer.expr(down), where))
    if found.stability:
        if unstable := unstable_point(found.levels):
            found.samples = [found.samples[0], unstable, *found.samples[1:]]
        found.record.pose("stability", found.stability, "the condition for stability")


def _find_law(found: Formulas, namer: Namer) -> None:
    field, phases = _field_of(found.model), found.model.phases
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
    model = found.model
    if model.stay_rows:
        return
    if isinstance(queue := service(model), str):
        found.has_stay = False
        raise NoClosedForm(queue)
    field = _field_of(model)
    remaining, stays = solve_stays(model, queue, field, found.points)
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
