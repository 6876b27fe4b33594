"""A model's formulas and symbols: the paper's for the clearing queue, and else the general ones."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache

from symclear.clearing.confirmation import confirmed_clearing
from symclear.clearing.derivation.record import is_clearing
from symclear.collector import collecting_seldom
from symclear.notation.meaning.lexicon import Lexicon
from symclear.queues.model.model import Model
from symclear.queues.numeric.stay_conflict import stay_conflict
from symclear.queues.symbolic.confirmation import Confirmed, confirmed, lexicon_without_formulas
from symclear.queues.symbolic.derivation import Derivation
from symclear.queues.symbolic.meanings import DEFAULT_NAME

_MODELS_KEPT = 16


def derive(model: Model | str | os.PathLike[str] | None = None) -> Derivation:
    """Every formula of a model, from its transition rates alone. By default, the clearing queue.

    >>> derive()["p_E1"]
    q21/(q12 + q21)
    >>> derive("mm1")["T"]
    (n + 1)/mu
    """
    queue = Model.load("clearing" if model is None else model)
    derivation, conflict = _confirmed(queue).derivation, stay_conflict(queue)
    if not (queue.notices or conflict):
        return derivation
    return replace(derivation, _notices=queue.notices, _stay_conflict=str(conflict or ""))


def lexicon_of(model: Model) -> Lexicon:
    """The clearing queue has the paper's whole notation; any other model, the common symbols."""
    return _confirmed(model).lexicon


def lexicon_at_numbers(model: Model) -> Lexicon:
    """The same symbols with no search for closed forms, for when every parameter has a value."""
    return lexicon_of(model) if is_clearing(model) else lexicon_without_formulas(model)


@collecting_seldom()
def _confirmed(model: Model) -> Confirmed:
    if is_clearing(model):
        return confirmed_clearing()
    derivation, lexicon = _of_any_model(model, model.as_stated)
    return Confirmed(derivation, replace(lexicon, name=model.name or DEFAULT_NAME))


@lru_cache(_MODELS_KEPT)
def _of_any_model(model: Model, _: Hashable) -> Confirmed:
    """Equal models share the result only if they are also stated alike."""
    from symclear.queues.symbolic.derived import derived  # The clearing queue does without it.

    return confirmed(model, *derived(model))
