"""A model's formulas and symbols: the paper's for the clearing queue, and else the general ones."""

from __future__ import annotations

import os

from symclear.clearing.derivation.record import clearing_derivation, is_clearing
from symclear.clearing.symbols import clearing
from symclear.notation.meaning.lexicon import Lexicon
from symclear.queues.model.model import Model
from symclear.queues.symbolic.derivation import Derivation


def derive(model: Model | str | os.PathLike[str] | None = None) -> Derivation:
    """Every formula of a model, from its transition rates alone. By default, the clearing queue.

    >>> derive()["p_E1"]
    q21/(q12 + q21)
    >>> derive("mm1")["T"]
    (n + 1)/mu
    """
    queue = Model.load("clearing" if model is None else model)
    if is_clearing(queue):
        return clearing_derivation()
    from symclear.queues.symbolic.proofs import derived  # The clearing queue does without it.

    found = derived(queue)
    return Derivation(found.record, tuple(found.lacking.items()), tuple(found.scope), found.doubt)


def lexicon_of(model: Model) -> Lexicon:
    """The clearing queue has the paper's whole notation; any other model, the common symbols."""
    if is_clearing(model):
        return clearing()
    from symclear.queues.symbolic.proofs import derived  # The audit does without all this.

    return derived(model).lexicon


def lexicon_at_numbers(model: Model) -> Lexicon:
    """The same symbols with no search for closed forms, for when every parameter has a value."""
    if is_clearing(model):
        return clearing()
    from symclear.queues.symbolic.formulas import no_formulas
    from symclear.queues.symbolic.meanings import Meanings

    return Meanings(no_formulas(model)).lexicon()
