"""A model's parameters: what abbreviates them, what restricts them, and the sign of a rate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.groups import Unreadable
from symclear.queues.model.letters import names_in
from symclear.queues.model.moves import LEVEL, Step
from symclear.queues.model.rational import RationalFunctions, value_at
from symclear.queues.model.remarks import Remarks, blamed_on, error_at
from symclear.queues.model.specification import Specification
from symclear.queues.model.thresholds import gaps_of, least_values
from symclear.queues.model.varying import varies
from symclear.terms.term import (
    INFINITY,
    ONE,
    RELATIONS,
    ZERO,
    Statement,
    Term,
    call,
    number,
    rational_value,
    unbracketed,
)
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Undecided, Verdict, Witness


class Fact(NamedTuple):
    """A relation that is no range. One that `is_generic` was stated for every phase at once."""

    relation: Term
    place: str
    is_generic: bool = False

    @property
    def abbreviates(self) -> str | None:
        left = self.relation.args[0]
        return left.head if self.relation.head == "=" and left.is_symbol else None


class _Bound(NamedTuple):
    name: str
    value: Fraction
    is_upper: bool
    is_strict: bool
    place: str = ""


def abbreviations_of(facts: Iterable[Fact]) -> dict[Term, Term]:
    """Each one written out."""
    stated: dict[Term, Fact] = {}
    for fact in (fact for fact in facts if fact.abbreviates):
        name = fact.relation.args[0]
        if (first := stated.setdefault(name, fact)).relation != fact.relation:
            raise error_at(fact.place, f"{plain(name)} is already defined, at {first.place}")
    bodies = {name: fact.relation.args[1] for name, fact in stated.items()}
    uses = {name: [x for x in body.walk() if x in bodies] for name, body in bodies.items()}
    try:
        for name in TopologicalSorter(uses).static_order():
            with blamed_on(stated[name].place):
                bodies[name] = bodies[name].replaced(bodies)
    except CycleError as cycle:
        name = cycle.args[1][0]
        raise error_at(stated[name].place, f"{plain(name)} is defined in terms of itself") from None
    return bodies


def restricted(
    names: Sequence[str],
    thresholds: Sequence[str],
    facts: Iterable[Fact],
    abbreviations: Mapping[Term, Term],
    remarks: Remarks,
) -> tuple[tuple[Variable, ...], tuple[Term, ...]]:
    """The parameters with their kinds, and the restrictions that the kinds do not express."""
    functions, known = RationalFunctions(names), {*names, *thresholds}
    bounds, on_thresholds, on_parameters = list[_Bound](), list[Term](), list[Term]()
    place = ""
    for fact in (fact for fact in facts if not fact.abbreviates):
        with blamed_on(fact.place):
            relation = fact.relation.replaced(abbreviations)
            if not (used := relation.symbols()) <= known and fact.is_generic:
                continue
            require_known(relation, known)
            if relation.head == "real" or (relation.head in ("<", "<=") and _is_vacuous(relation)):
                continue
            if used and used <= set(thresholds):
                if relation.head != "integer" and not all(x.is_given for x in gaps_of(relation)):
                    on_thresholds.append(relation)
                if least_values(thresholds, [x for r in on_thresholds for x in gaps_of(r)]) is None:
                    raise Unreadable(f"{plain(relation)} leaves the thresholds no value")
                continue
            if relation.head not in RELATIONS or relation.head == "=" or used & set(thresholds):
                raise Unreadable(
                    f"{plain(relation)[:60]} is neither an inequality in the parameters "
                    "nor an abbreviation such as q = 1 − p"
                )
            if bound := _bound(relation, place := fact.place):
                bounds.append(bound)
            else:
                functions.key(relation.args[0] - relation.args[1])
                on_parameters.append(relation)
    ranged = [_ranged(name, [x for x in bounds if x.name == name]) for name in names]
    parameters = tuple(variable for variable, _ in ranged)
    for x in (x for x in bounds if not (x.value or x.is_upper or x.is_strict)):
        if Variable(x.name, Kind.POSITIVE) in parameters:
            name = plain_name(x.name)
            remarks.note(f"{x.place}: {name} is taken as positive; to allow 0, give it two ends")
    further = (*(x for _, strict in ranged for x in strict), *on_parameters)
    with blamed_on(place):
        if on_parameters and _decide(call("<", ONE, ZERO), parameters, further)[1] is None:
            raise Unreadable("no values of the parameters were found that meet all restrictions")
    return parameters, tuple(dict.fromkeys((*further, *on_thresholds)))


def require_known(term: Term, known: Iterable[str]) -> None:
    if unknown := [name for name in names_in(term) if name not in known]:
        raise Unreadable(f"{plain_name(unknown[0])} occurs in no rate and in no range")


def require_birth_and_death(model: Specification) -> None:
    """Only such a model may have rates that vary."""
    varying = next((move for move in model.moves if varies(move, model.thresholds)), None)
    if varying and (model.has_phases or any(move.step is Step.CLEAR for move in model.moves)):
        what = "the level" if varying.depends_on_level else "a threshold"
        fault = f"the rate {plain(varying.rate)[:60]} depends on {what}"
        where = f"in a model with {'phases' if model.has_phases else 'moves to level 0'}"
        raise error_at(varying.place, f"{fault}: {where} it must be constant on its range")


def require_no_negative_rate(model: Specification) -> None:
    parameters, thresholds = model.parameters, model.thresholds
    names = {x.name for x in parameters}
    natural = {x.name for x in parameters if x.kind is Kind.POSITIVE or min(x.ends) >= 0}
    hypotheses = tuple(x for x in model.restrictions if x.symbols() <= names)
    constant = (move for move in reversed(model.moves) if not varies(move, thresholds))
    for rate, place in {move.rate: move.place for move in constant}.items():
        if not _is_evidently_natural(rate, natural):
            with blamed_on(place):
                hint = r"restrict the parameters in a row such as 0 \leq q \leq 1"
                _require_natural(rate, parameters, hypotheses, hint)
    variables = (*parameters, *(Variable(x, Kind.WHOLE) for x in (LEVEL.head, *thresholds)))
    for move in (move for move in model.moves if varies(move, thresholds)):
        given = (*move.span.conditions(LEVEL), *model.restrictions)
        with blamed_on(move.place):
            hint = r"give it a range such as n \leq N, or restrict the others in a row"
            _require_natural(move.rate, variables, given, hint)
            _require_no_zero_level(move.rate, variables, given)


def _require_natural(
    rate: Term, variables: Sequence[Variable], hypotheses: tuple[Term, ...], hint: str
) -> None:
    verdict, witness = _decide(call(">=", rate, ZERO), variables, hypotheses)
    shown = f"the rate {plain(rate)[:80]}"
    if witness and not rate.symbols():
        raise Unreadable(f"{shown} is negative")
    if witness:
        values = (f"{plain_name(x)} = {v}" for x, v in witness.values if x in rate.symbols())
        fault = "has no value" if witness.note else "is negative"
        raise Unreadable(f"{shown} {fault} at {', '.join(values)}: {hint}")
    if verdict is not Verdict.PROVED:
        raise Unreadable(f"{shown} may be negative: state in a row that it is not")


def _require_no_zero_level(
    rate: Term, variables: Sequence[Variable], hypotheses: tuple[Term, ...]
) -> None:
    """The states are read off the ranges, so a rate must not be 0 at just some of its levels."""
    for factor in (x for x in _factors_above(rate) if LEVEL.head in x.symbols()):
        signs = (_decide(call(sign, factor, ZERO), variables, hypotheses) for sign in "><")
        if not any(verdict is Verdict.PROVED for verdict, _ in signs):
            raise Unreadable(
                f"the rate {plain(rate)[:80]} may be 0 inside its range: leave those levels out"
            )


def _factors_above(term: Term) -> list[Term]:
    term = unbracketed(term)
    if term.head == "*":
        return [factor for arg in term.args for factor in _factors_above(arg)]
    return _factors_above(term.args[0]) if term.head in ("/", "^", "neg") else [term]


def _is_evidently_natural(term: Term, natural: set[str]) -> bool:
    if term.head in ("+", "*", "/"):
        return all(_is_evidently_natural(arg, natural) for arg in term.args)
    if term.head == "^":
        base, exponent = term.args
        return value_at(exponent, {}) % 2 == 0 or _is_evidently_natural(base, natural)
    return term.head in ("number", "decimal") or term.head in natural


def _decide(
    relation: Term, parameters: Sequence[Variable], hypotheses: tuple[Term, ...]
) -> tuple[Verdict, Witness | None]:
    # The prover is slow to import, and most models are read without it.
    from symclear.notation.meaning.checker import Checker
    from symclear.notation.meaning.lexicon import Lexicon
    from symclear.terms.theory import Theory

    statement = Statement(relation, hypotheses)
    used = [x for x in parameters if x.name in statement.whole.symbols()]
    theory = Theory(
        parameters=tuple(x for x in used if x.kind is Kind.POSITIVE),
        intervals=tuple(x for x in used if x.kind is Kind.INTERVAL),
    )
    lexicon = Lexicon(theory=theory, variables={x.name: x for x in used})
    try:
        decision = Checker(lexicon, strict=True).decide(statement)
    except Undecided:
        return Verdict.UNKNOWN, None
    return decision.verdict, decision.witness


def _is_vacuous(relation: Term) -> bool:
    """Like μ < ∞."""
    left, right = relation.args
    return left.is_symbol and right is INFINITY


def _bound(relation: Term, place: str) -> _Bound | None:
    left, right = map(unbracketed, relation.args)
    signs = RELATIONS[relation.head]
    if right.is_symbol:
        left, right, signs = right, left, {-sign for sign in signs}
    value = rational_value(right)
    if value is None or not left.is_symbol or relation.head == "!=":
        return None
    return _Bound(left.head, value, is_upper=-1 in signs, is_strict=0 not in signs, place=place)


def _ranged(name: str, bounds: list[_Bound]) -> tuple[Variable, list[Term]]:
    """The variable with these bounds, and those of them that its kind leaves to be said."""
    positive = _Bound(name, Fraction(0), is_upper=False, is_strict=True)
    lowers, uppers = [x for x in bounds if not x.is_upper], [x for x in bounds if x.is_upper]
    low = max(lowers, key=lambda x: (x.value, x.is_strict), default=positive)
    high = min(uppers, key=lambda x: (x.value, not x.is_strict), default=None)
    above = call("<" if low.is_strict else "<=", number(low.value), Term(name))
    if high is None:
        if low.value < 0:
            raise error_at(low.place, f"{plain_name(name)} is positive, unless it has two ends")
        return Variable(name, Kind.POSITIVE), [above] if low.value > 0 else []
    if high.value <= low.value:
        raise error_at(bounds[-1].place, f"the restrictions leave {plain_name(name)} no range")
    below = call("<", Term(name), number(high.value))
    strict = [relation for relation, end in ((above, low), (below, high)) if end.is_strict]
    return Variable(name, Kind.INTERVAL, ends=(low.value, high.value)), strict
