"""The steps that every model goes through, from its rates to p(n,e), G_e(z), E[N] and T(n,e)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import comb
from typing import Any, NamedTuple

from sympy import Add, And, Dummy, Function, Integer, Symbol, factor, powsimp

from symclear.algebra.series import antidifference
from symclear.derivation.balance import balance_equations
from symclear.derivation.field import Field, NoClosedForm, Number
from symclear.derivation.law import Piece, Weights, Z, solve_balance
from symclear.derivation.levels import Levels
from symclear.derivation.roots import X
from symclear.derivation.segments import POWERS
from symclear.derivation.stability import drift_conditions, stable_points
from symclear.derivation.stays import solve_stays
from symclear.derivation.steps import Equation, Expr, Inequality, Record, n, z
from symclear.derivation.to_terms import level_expr, to_expr
from symclear.derivation.writing import ALIAS, Namer, Writer, size
from symclear.model.model import Model
from symclear.model.moves import Level
from symclear.model.structure import service
from symclear.notation.names import name_of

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
    points: list[dict[str, Fraction]]
    record: Record = field(default_factory=Record)
    stability: list[Equation] = field(default_factory=list)
    law: dict[int, list[Range]] = field(default_factory=dict)
    transforms: dict[int, Expr] = field(default_factory=dict)
    mean: Expr = None
    remaining: dict[int, list[Range]] = field(default_factory=dict)
    stays: dict[int, list[Range]] = field(default_factory=dict)
    outside: list[Expr] = field(default_factory=list)
    lacking: dict[str, str] = field(default_factory=dict)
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
    found = Formulas(model, levels, stable_points(levels))
    names = [*(x.name for x in model.parameters), *model.thresholds, *model.abbreviations]
    namer = Namer(found.record, {"e", "n", "p", "z", "G", "T", *(name_of(x).letter for x in names)})
    for name, value in model.abbreviations.items():
        found.record.add(name.replace("_", ""), name, to_expr(value), "an abbreviation")
    _find_stability(found, namer)
    try:
        if thresholds is None:
            found.record.pose("balance", balance_equations(levels), "the balance equations")
        _find_law(found, namer)
    except NoClosedForm as error:
        found.withdraw(("p", "G", "EN"), error.reason)
    try:
        if thresholds is None:
            _find_stays(found, namer)
    except NoClosedForm as error:
        found.lacking["T"] = error.reason
    return found


def step_name(model: Model, letter: str, e: int) -> str:
    return f"{letter}{e}" if model.has_phases else letter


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
    pairs = drift_conditions(found.levels, field)
    found.stability = [Inequality(writer.expr(up), writer.expr(down)) for up, down in pairs]
    if found.stability:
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
    ratios.sort(key=lambda x: (x.is_rational, -abs(x.at(found.points[0]))))
    writer = Writer(namer, field, found.points[0], ratios, ("r", "x"), weights.powers, found.levels.symbolic)
    found.has_long_sums = bool(weights.powers or found.levels.symbolic)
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
        sums = (_sum(piece, variable, 0, field.constant, _as_is) for piece in pieces)
        transform = weights.transforms.get(e, sum(sums, field.zero)) / weights.total
        mean += transform.derivative(Z).replaced(Z, field.one)
        if transform.is_rational or weights.lack:
            found.transforms[e] = writer.expr(transform)
    found.mean = writer.expr(mean)


def _write_law(found: Formulas, weights: Weights, writer: Writer) -> None:
    """Each coefficient is divided by the total, unless that varies with the threshold."""
    total, varying = weights.total, {*POWERS, *found.levels.symbolic}
    scale = _simplest_scale(weights, varying) if total.names & varying else total
    written: dict[int, list[Piece]] = {}
    for e, pieces in weights.pieces.items():
        what = f"a coefficient of p(n,{e})" if found.model.has_phases else "a coefficient of p(n)"
        written[e] = [_written(piece, scale, writer, what) for piece in pieces]
    divisor = writer.expr(total / scale)
    if divisor != 1:
        letter = writer.namer.letter("Z", "Y", "U")
        divisor = writer.namer.named(letter, divisor, "the normalising constant", is_only=True)
    moments = []
    for e, pieces in written.items():
        found.law[e] = [Range(x.first, x.last, _formula(x) / divisor) for x in pieces]
        found.transforms[e] = Add(*(_sum(x, z, 0, Integer, level_expr) for x in pieces)) / divisor
        moments += [_sum(piece, Integer(1), 1, Integer, level_expr) for piece in pieces]
    found.mean = Add(*moments) / divisor


def _simplest_scale(weights: Weights, varying: set[str]) -> Number:
    """What to divide the weights by, so that they are short and have no common factor."""
    field = weights.total.field
    numbers = [x.coefficient for pieces in weights.pieces.values() for p in pieces for x in p.terms]
    common = numbers[0].a * 0
    for x in numbers:
        common = common.gcd(x.a).gcd(x.b)
    shared = field.of_polynomial(common)
    numbers = [x / shared for x in numbers]
    outer, zero = [name for name in field.names if name in varying], field.ring.constant(0)
    candidates = []
    for x in numbers:
        a, b = (field.by_powers(part, outer) for part in (x.a, x.b))
        candidates += [Number(field, a.get(k, zero), b.get(k, zero), x.d) for k in sorted({*a, *b})]
    candidates = sorted(candidates, key=lambda x: x.length)[:8]
    return shared * min(candidates, key=lambda scale: sum((x / scale).length for x in numbers))


def _written(piece: Piece, scale: Number, writer: Writer, what: str) -> Piece:
    """The same piece, with SymPy expressions for its numbers."""
    terms = (
        term._replace(
            coefficient=writer.coefficient(term.coefficient / scale, what),
            ratio=writer.ratio(term.ratio),
        )
        for term in piece.terms
    )
    return piece._replace(terms=tuple(terms))


def _formula(piece: Piece) -> Expr:
    t = n - level_expr(piece.anchor)
    by_ratio: dict[Expr, Expr] = {}
    for c, ratio, power in piece.terms:
        by_ratio[ratio] = by_ratio.get(ratio, 0) + c * t**power
    shortest = {r: min(x, factor(x), key=size) if x.has(n) else x for r, x in by_ratio.items()}
    return Add(*(powsimp(x * ratio**t) for ratio, x in shortest.items()))


def _as_is(level: Level) -> int:
    return level.offset


def _sum(
    piece: Piece,
    variable: Any,
    moment: int,
    constant: Callable[[int], Any],
    at: Callable[[Level], Any],
) -> Any:
    """Σ nᵐᵒᵐᵉⁿᵗ zⁿ · the piece, in the field or in SymPy: `at` gives a level there."""

    def lifted(x: Any) -> Any:
        return constant(x) if isinstance(x, int) else x

    anchor, total = at(piece.anchor), constant(0)
    if piece.first == piece.last:
        return piece.terms[0].coefficient * variable**anchor * lifted(anchor) ** moment
    for c, ratio, power in piece.terms:
        base = ratio * variable
        weights = {
            power + i: constant(comb(moment, i)) * lifted(anchor) ** (moment - i)
            for i in range(moment + 1)
        }

        def up_to(t: Any, base: Any = base, weights: dict[int, Any] = weights) -> Any:
            return base**t * _antidifference(base, weights, lifted(t), constant)

        span = -up_to(at(piece.first) - anchor)
        if piece.last is not None:
            span += up_to(at(piece.last) - anchor + 1)
        total += c * variable**anchor * _tidied(span)
    return total


def _antidifference(
    base: Any, weights: dict[int, Any], t: Any, constant: Callable[[int], Any]
) -> Any:
    return sum((w * antidifference(base, m, constant)(t) for m, w in weights.items()), constant(0))


def _tidied(span: Any) -> Any:
    """Over one denominator. Powers with a threshold in them are held apart meanwhile."""
    if isinstance(span, Number):
        return span
    powers = {x: Dummy() for x in span.atoms(type(n**n)) if x.exp.free_symbols}
    return factor(span.xreplace(powers)).xreplace({dummy: x for x, dummy in powers.items()})


def _find_stays(found: Formulas, namer: Namer) -> None:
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
        written = (_written(x, field.one, writer, "a coefficient of the mean stay") for x in pieces)
        return [Range(x.first, x.last, _formula(x)) for x in written]

    found.stays = {e: ranges(pieces) for e, pieces in stays.items() if pieces}
    found.remaining = {e: ranges(pieces) for e, pieces in remaining.items() if pieces}
