"""Where a closed form fails: its provisos, as ratios that must differ from each other or from 1."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations

from sympy import Add, Expr, Integer, Ne, Pow, Rational, Symbol, Tuple, nan, zoo

from symclear.prover.provisos import Proviso
from symclear.queues.symbolic.formulas import Formulas, Proves, Range
from symclear.queues.symbolic.steps import n, z
from symclear.queues.symbolic.to_terms import symbol_of, to_condition, to_expr, to_term
from symclear.terms.term import Term, call

Pair = tuple[Expr, Expr]


def stated_provisos(
    formula: Expr,
    provisos: Iterable[Proviso],
    found: Formulas,
    proves: Proves,
    *,
    is_of_the_law: bool,
) -> list[Ne]:
    """A proof's provisos, each as a pair of ratios or a denominator where that says as much."""
    left = [_in_names(x) for x in dict.fromkeys(provisos) if isinstance(x, Term) and x.head == "!="]
    # The normalising constant vanishes at these, which no single denominator shows.
    hidden = _pairs(found.law) if is_of_the_law and found.has_long_sums else []
    stated = []
    pairs = _pairs(found.law if is_of_the_law else found.stays) + _denominators(formula, found)
    for pair in pairs:
        if not left and pair not in hidden:
            continue
        differ = call("!=", *map(to_term, pair))
        explained = [x for x in left if proves(x, differ, *_norm_is_nonzero(pair, found))]
        if (explained or pair in hidden) and not proves(differ):
            stated.append(Ne(*pair))
            left = [x for x in left if x not in explained]
    return [*stated, *map(to_expr, left), *_at_ends_of_ranges(formula, found, proves)]


def _at_ends_of_ranges(formula: Expr, found: Formulas, proves: Proves) -> Iterator[Ne]:
    """A rate such as μ(1 − q) may be 0 at an end of q's range, and with it a denominator."""
    ends = [(x.name, end) for x in found.model.parameters for end in x.ends]
    powers = found.record.written_out(formula).atoms(Pow) if ends else ()
    below = [x.base for x in powers if x.exp.could_extract_minus_sign()]
    for name, end in ends:
        point = {symbol_of(x): Rational(y) for x, y in (found.points[0] | {name: end}).items()}
        if any(x == 0 or x.has(zoo, nan) for x in (y.xreplace(point) for y in below)):
            condition = Ne(symbol_of(name), Rational(end))
            if not proves(to_condition(condition)):
                yield condition


def poles_in_z(found: Formulas, e: int, proves: Proves) -> list[Ne]:
    """A sum over a zone that ends is written as a quotient, which is 0/0 where rz = 1."""
    ratios = (r for x in found.law.get(e, ()) if x.last is not None for r in _ratios(x))
    return [Ne(r * z, 1) for r in dict.fromkeys(ratios) if not proves(call("<", to_term(r), 1))]


def _pairs(ranges: dict[int, list[Range]]) -> list[Pair]:
    """Two ratios on one range, and a ratio on a range that ends with 1."""
    pairs: list[Pair] = []
    for part in (x for of_a_phase in ranges.values() for x in of_a_phase):
        pairs += combinations(_ratios(part), 2)
        pairs += [(r, Integer(1)) for r in _ratios(part) if part.last is not None]
    return list(dict.fromkeys(pairs))


def _denominators(formula: Expr, found: Formulas) -> list[Pair]:
    """Those of the formula and of its named parts, each as two sides that must differ."""
    constants = found.record.constants
    parts = [constants[x] for x in formula.atoms(Symbol) if x in constants]
    powers = Tuple(formula, *parts).atoms(Pow)
    sums = sorted({x.base for x in powers if x.exp.is_negative and x.base.is_Add}, key=str)
    gains = (Add(*(x for x in total.args if not x.could_extract_minus_sign())) for total in sums)
    return [(gain, gain - total) for gain, total in zip(gains, sums, strict=True)]


def _ratios(part: Range) -> list[Expr]:
    return sorted({x.base for x in part.formula.atoms(Pow) if x.exp.has(n)}, key=str)


def _norm_is_nonzero(pair: Pair, found: Formulas) -> Iterator[Term]:
    """The same for the conjugates, which are a pair of their own."""
    surds = found.summed_surds
    if len(surds) == 2 and (pair[0] in surds) != (pair[1] in surds):
        other = pair[1] if pair[0] in surds else pair[0]
        yield call("!=", to_term((surds[0] - other) * (surds[1] - other)), 0)


def _in_names(term: Term) -> Term:
    return Term(term.variable.name) if term.variable else term.mapped(_in_names)
