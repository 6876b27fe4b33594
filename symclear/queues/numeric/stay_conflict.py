"""A model's rows for T against the T that its rates define."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple

from symclear.errors import InputError, StayWarning, printable
from symclear.notation.printing.plain import plain, plain_name
from symclear.notation.reading.groups import Unreadable
from symclear.numbers.surd import Exact, size_in_bits
from symclear.numbers.value import Value
from symclear.queues.model.model import Model
from symclear.queues.model.moves import LEVEL, changes_of
from symclear.queues.model.service import service
from symclear.queues.numeric.chain import Chain, sample_chains
from symclear.queues.numeric.formulas import ExactEvaluator
from symclear.queues.numeric.stay import Stay
from symclear.terms.term import Term

_SAMPLES, _DRAWS = 4, 400
_LEVELS = (*range(20), 50, 200, 1_000)


class StayConflict(NamedTuple):
    """`place` is that of the row. `text` gives both values, in a state where they differ."""

    place: str
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"


def stay_conflict(
    model: Model,
    values: Mapping[str, Exact] = MappingProxyType({}),
    first: Iterable[tuple[int, int]] = (),
) -> StayConflict | None:
    """A difference, if the model has rows for T and its rates define T too.

    Exact values are compared: at `values`, with samples for what they leave out, and in the states
    `first` before all others. So a conflict is certain, but None proves nothing.
    """
    if not model.stay_rows or isinstance(rules := service(model), str):
        return None
    first = list(first)
    for chain in islice(sample_chains(model, _DRAWS, values), _SAMPLES):
        by_rows, by_rates = Stay(chain), Stay(chain, from_rates=True)
        for n, e in ((n, e) for n, e in [*first, *_states(chain)] if e in chain.arrivals(n)):
            with suppress(InputError):  # One of them has no value there.
                if (stated := by_rows.T(n, e)) != (derived := by_rates.T(n, e)):
                    T = by_rows.name(n, e)
                    both = f"{T} {_equals(stated)} by the row and {T} {_equals(derived)}"
                    return _conflict(chain, n, e, rules.stay, f"{both} by the rates")
    return None


def _conflict(chain: Chain, n: int, e: int, by_rates: Term | None, both: str) -> StayConflict:
    row = ExactEvaluator({**chain.values, LEVEL.head: Fraction(n)}).row(chain.model.stay_rows_of(e))
    assert row
    T = chain.model.stay_name("n", e)
    other = f"{T} = {plain(by_rates)}" if by_rates else "another T"
    values = ", ".join(f"{plain_name(name)} {_equals(x)}" for name, x in chain.values.items())
    at = f"at {values}, " if values else ""
    text = f"the row gives {T} = {plain(row.value)}, but the rates give {other}: {at}{both}"
    return StayConflict(printable(row.place), printable(text))


def warn_of_conflict(model: Model, formula: Term, values: Mapping[str, Exact]) -> None:
    """If the formula, as it is written, has a T on which rows and rates disagree."""
    stays, states = [x for x in formula.walk() if x.head == "T" and x.args], []
    for stay in stays:
        with suppress(InputError, KeyError, Unreadable):  # Its state is the index of a sum.
            n, e, *_ = *map(ExactEvaluator(values).value, stay.args), Fraction(model.phases[0])
            if isinstance(n, Fraction) and isinstance(e, Fraction):
                states.append((int(n), int(e)))
    if stays and (conflict := stay_conflict(model, values, states)):
        warnings.warn(str(conflict), StayWarning, stacklevel=2)


def _states(chain: Chain) -> Iterator[tuple[int, int]]:
    """On low levels, on a few high ones, and around each end of a range."""
    ends = changes_of(chain.model.moves, chain.thresholds)
    for condition in (x for row in chain.model.stay_rows for x in row.conditions):
        ends.add(int(chain.rate_of(condition.args[1])))
    for n in sorted({*_LEVELS, *(end + k for end in ends for k in range(-2, 3))}):
        yield from ((n, e) for e in chain.support.phases_at(n))


def _equals(x: Exact) -> str:
    return f"= {Value(x).exact}" if size_in_bits(x) <= 200 else f"≈ {Value(x).decimal(30)}"
