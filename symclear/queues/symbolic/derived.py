"""From a model to its proved formulas, by the method that suits it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from symclear.errors import InputError
from symclear.notation.meaning.lexicon import Lexicon
from symclear.queues.model.model import Model
from symclear.queues.symbolic.beside import formulas_beside
from symclear.queues.symbolic.birth_death.proofs import BirthDeathProofs
from symclear.queues.symbolic.derivation import Derivation
from symclear.queues.symbolic.far_ends import generalised, specialised
from symclear.queues.symbolic.formulas import Formulas
from symclear.queues.symbolic.levels import has_a_product_form
from symclear.queues.symbolic.meanings import Meanings
from symclear.queues.symbolic.search import find_formulas
from symclear.queues.symbolic.segments import SHORT_ZONE
from symclear.queues.symbolic.steps import Record
from symclear.queues.symbolic.substitution import Proofs
from symclear.queues.symbolic.to_terms import to_condition

_NEAR = 2  # levels


def derived(model: Model) -> tuple[Derivation, Lexicon]:
    found = _proved(model)
    record = _without_unused_parts(found.record, model)
    lexicon = replace(
        Meanings(found).lexicon(), formulas=lambda left: formulas_beside(left, record, model)
    )
    scope = tuple(map(to_condition, found.stability_scope))
    return Derivation(record, tuple(found.lacking.items()), scope, found.doubt), lexicon


def _proved(model: Model) -> Formulas:
    """Far ends are taken as letters, and near ones as numbers, unless that gives no law."""
    found = _by_letters(model, SHORT_ZONE)
    # A rate such as (100 − n)λ for n < 50 turns negative once its range ends at a letter.
    if found and ("p" not in found.lacking or not model.has_varying_rates):
        return found
    by_numbers = _settled(model)
    if not found and "p" in by_numbers.lacking and by_numbers.levels.support.top is not None:
        found = _by_letters(model, _NEAR)  # State by state, the formulas were too long.
    return found if found and "p" not in found.lacking else by_numbers


def _by_letters(model: Model, far: int) -> Formulas | None:
    general, values = generalised(model, far)
    with suppress(InputError):  # M/M/c at λ = 8μ is stable at c = 10, but not at a sample c.
        return specialised(_settled(general), model, values) if values else None
    return None


def _settled(model: Model) -> Formulas:
    proofs = BirthDeathProofs(model) if has_a_product_form(model) else Proofs(find_formulas(model))
    proofs.settle()
    return proofs.found


def _without_unused_parts(record: Record, model: Model) -> Record:
    results = [step for step in record.steps.values() if not step.is_a_part]
    kept = {step.name for step in (*results, *record.parts(results))}
    kept |= {name.replace("_", "") for name in model.abbreviations}
    return Record({name: step for name, step in record.steps.items() if name in kept})
