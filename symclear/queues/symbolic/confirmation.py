"""The second evaluator's word on a derivation: each printed equation, against the chain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from symclear.crosscheck.chain import Queue, Transition, TruncatedChain
from symclear.crosscheck.opinions import Opinion, QueueQuantities
from symclear.notation.meaning.checker import Checker, veto_of
from symclear.notation.meaning.lexicon import Lexicon
from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL, RISES, level_term
from symclear.queues.symbolic import exact
from symclear.queues.symbolic.derivation import Derivation, quantity_of
from symclear.queues.symbolic.formulas import no_formulas
from symclear.queues.symbolic.meanings import Meanings
from symclear.queues.symbolic.steps import QUANTITIES, Record
from symclear.queues.symbolic.to_terms import to_statement
from symclear.terms.term import Statement, Term, leaf
from symclear.terms.variables import Kind, Variable
from symclear.terms.verdicts import Undecided


class Confirmed(NamedTuple):
    derivation: Derivation
    lexicon: Lexicon


def lexicon_without_formulas(model: Model) -> Lexicon:
    """Its p, G, E[N] and T have only their values at numbers."""
    return replace(Meanings(no_formulas(model)).lexicon(), quantities=_quantities_of(model))


def confirmed(
    model: Model, derivation: Derivation, lexicon: Lexicon, definitions: Sequence[Statement] = ()
) -> Confirmed:
    """The same with the second evaluator's word on each step, or after a veto with no formula.

    The `definitions` tie any symbols that the chain does not have to those that it has.
    """
    plain = lexicon_without_formulas(model)
    # The chain gives the left sides. The derivation lends only the names of its parts.
    symbols = {**lexicon.parts, **lexicon.symbols, **plain.parts, **plain.symbols}
    mixed = replace(lexicon, symbols=symbols, parts={}, quantities=plain.quantities)
    checker, crosschecked = Checker(mixed, strict=True), dict[str, bool]()
    for name, opinion in _opinions(model, derivation, checker, definitions):
        if opinion.objection:
            reason = veto_of(f"formula for {name}", opinion)
            lacking = tuple((quantity, reason) for quantity in QUANTITIES)
            withdrawn = Derivation(Record(), lacking, (), reason)
            return Confirmed(withdrawn, replace(plain, limits=reason))
        crosschecked[name] = crosschecked.get(name, True) and opinion.is_confirmed
    return Confirmed(
        replace(derivation, _crosschecked=tuple(crosschecked.items())),
        replace(lexicon, quantities=plain.quantities),
    )


def _opinions(
    model: Model, derivation: Derivation, checker: Checker, definitions: Sequence[Statement]
) -> Iterator[tuple[str, Opinion]]:
    steps = {step.name: step for step in derivation.steps if not step.is_a_part}
    conditions = steps.pop("stability").equations if "stability" in steps else ()
    if conditions or not derivation._doubt:
        yield "stability", _on_stability(derivation, checker, list(map(to_statement, conditions)))
    for name, step in steps.items():
        is_as_stated = model.stay_rows and quantity_of(name) == "T"
        for equation in () if is_as_stated else step.equations:
            yield from ((name, x) for x in _on_formula(checker, to_statement(equation)))
    for statement in definitions:
        for opinion in _on_formula(checker, statement):
            if opinion.objection:
                yield statement.relation.args[0].head, opinion


def _on_formula(checker: Checker, statement: Statement) -> Iterator[Opinion]:
    try:
        resolved = checker.resolve(statement)
    except Undecided:
        yield Opinion()
        return
    # The first three points share their rates. Thresholds bring more ranges, and so more ends.
    points = 6 if checker.lexicon.thresholds else 3
    for _, case in resolved.cases:
        yield checker.second.on_proof(case, may_lack_a_value=True, most_points=points)


def _on_stability(derivation: Derivation, checker: Checker, conditions: list[Statement]) -> Opinion:
    resolved = checker.resolver.of_the_model
    given = [*map(resolved, (*checker.lexicon.restrictions, *derivation._scope))]
    return checker.second.on_stability(
        [x.mapped(resolved) for x in conditions], given, is_exact=not derivation._doubt
    )


def _quantities_of(model: Model) -> QueueQuantities:
    wholes = [Variable(name, Kind.WHOLE) for name in (LEVEL.head, *model.thresholds)]
    level, *thresholds = wholes
    variables = {Term(x.name): leaf(x) for x in (*model.parameters, *wholes)}
    transitions = tuple(
        Transition(
            model.phases.index(move.source),
            model.phases.index(move.target),
            RISES.get(move.step),
            move.rate.replaced(variables),
            tuple(level_term(end).replaced(variables) for end in move.lower),
            tuple(level_term(end).replaced(variables) for end in move.upper),
        )
        for move in model.moves
    )
    return QueueQuantities(
        Queue(model.phases, level, (*model.parameters, *thresholds), transitions),
        {
            exact.P: TruncatedChain.probability,
            exact.G: TruncatedChain.transform,
            exact.MEAN: TruncatedChain.mean_level,
            exact.STAY: TruncatedChain.mean_stay,
        },
    )
