"""Recognising the columns, however they are spelled."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from symclear.errors import InputError, quoted
from symclear.model.transitions import Rates

REQUIRED = (*Rates._fields, "reward")
COLUMNS = (*REQUIRED, "cost")

_ALIASES = {"r": "reward", "c": "cost"}


def meaning(cell: str) -> str | None:
    """ "Lambda 1", "λ₁" and "\\lambda_{1}" all mean lambda1."""
    name = unicodedata.normalize("NFKC", cell).lower().replace("λ", "lambda").replace("μ", "mu")
    name = re.sub(r"(?<=\S)\s+[(\[][^()]*[)\]]\s*$", "", name)  # a unit, as in "cost (EUR/h)"
    name = re.sub(r"[\s_{}$\\.,\-\ufeff\u200b]", "", name)
    name = _ALIASES.get(name, name)
    return name if name in COLUMNS else None


def positions(header: Sequence[str]) -> dict[str, int]:
    found: dict[str, int] = {}
    for at, cell in enumerate(header):
        if name := meaning(cell):
            if name in found:
                both = f"{quoted(header[found[name]])} and {quoted(cell)}"
                raise InputError(f"the columns {both} both mean {name}; rename one")
            found[name] = at
    return found


def missing(header: Sequence[str]) -> list[str]:
    names = set(map(meaning, header))
    return [name for name in REQUIRED if name not in names]
