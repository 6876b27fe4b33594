"""Recognising the columns, however they are spelled."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from symclear.errors import InputError, quoted

MAX_LINES_ABOVE_HEADER = 100

_FILLING = re.compile(r"[\s_{}$\\.,\-\ufeff\u200b]")
_UNIT = re.compile(r"(?<=\S)(?P<space>\s*)(?P<unit>\((?:[^()]|\([^()]*\))*\)|\[[^()]*\])\s*$")
_LONGEST_NAME = 200
_LIKE_THE_COST = re.compile(
    r"[ck]ost|κόστ|^[cс]\b|\bc$|\b(cots|cst|co[uû]ts?|custo|wait|waiting|holding|delay)\b"
)
_LIKE_ANOTHER_INPUT = re.compile(r"lambda|reward|\bmu\b|\bq ?\d\d\b|^r\b")


class Columns:
    """The inputs of a game: its rates, the reward, and the cost, which may be left out.

    `hint` is added to the error for a table that lacks most of them.
    """

    def __init__(self, rates: Sequence[str], hint: str) -> None:
        self._rates, self._hint = rates, hint
        self.required = (*rates, "reward")
        self.all = (*self.required, "cost")
        self._names = {name: name for name in self.all} | {"r": "reward", "c": "cost"}
        initials = "".join(name[0] for name in self.all)
        self._may_be_a_name = re.compile(rf"[{initials}]|[^\x00-\x7f]", re.IGNORECASE)

    def positions(self, header: Sequence[str]) -> dict[str, int]:
        """Where each input stands. `reward(old)` is the reward only if no column plainly is."""
        found: dict[str, int] = {}
        for meaning in (self._plain_meaning, self._bracketed_meaning):
            settled = set(found)
            for at, cell in enumerate(header):
                if (name := meaning(cell)) and name not in settled:
                    if name in found:
                        both = f"{quoted(header[found[name]])} and {quoted(cell)}"
                        raise InputError(f"the columns {both} both mean {name}; rename one")
                    found[name] = at
        return dict(sorted(found.items(), key=lambda item: item[1]))

    def missing(self, header: Sequence[str]) -> list[str]:
        # A long line of data is searched too, so what cannot be a name is dropped first.
        cells = filter(self._may_be_a_name.search, set(header))
        names = {self._plain_meaning(cell) or self._bracketed_meaning(cell) for cell in cells}
        return [name for name in self.required if name not in names]

    def no_header(self, lines: Iterable[Sequence[str]]) -> InputError:
        """The error for a table in which none of `lines` names every column."""
        nearest = min(map(self.missing, lines), key=len, default=self.required)
        names = ", ".join(nearest)
        if len(nearest) == len(self.required):
            return InputError(f"no header is found; a line must name the columns {names}")
        hint = f"; {self._hint}" if len(nearest) > len(self.required) // 2 else ""
        return InputError(f"the table has no column for {names}{hint}")

    def notices(self, header: Sequence[str], where: dict[str, int]) -> Iterator[str]:
        """What the names suggest that the user meant, and that is not done."""
        unused = {cell: _words(cell) for at, cell in enumerate(header) if at not in where.values()}
        costs = [cell for cell, words in unused.items() if _LIKE_THE_COST.search(words)]
        if costs and "cost" not in where:
            yield f"the cost is taken to be 1; to use {quoted(costs.pop(0))}, name it cost"
        others = [cell for cell, words in unused.items() if _LIKE_ANOTHER_INPUT.search(words)]
        if like := list(dict.fromkeys([*others, *costs])):
            yield f"not used as input, and only copied: {_listed(like)}"
        if len(times := {_unit_of_time(header[where[rate]]) for rate in self._rates} - {""}) > 1:
            yield f"the rates have different units, and none is converted: {_listed(sorted(times))}"

    def _named(self, text: str) -> str | None:
        return self._names.get(_FILLING.sub("", text))

    def _plain_meaning(self, cell: str) -> str | None:
        """ "Lambda 1", "λ₁", "\\lambda_{1}" and "λ1 (1/h)" all mean lambda1."""
        name = _spelled(cell)
        unit = _UNIT.search(name)
        return self._named(name[: unit.start()] if unit and unit["space"] else name)

    def _bracketed_meaning(self, cell: str) -> str | None:
        """ "C(EUR)" means cost, and "q[1,2]" q12."""
        name = _spelled(cell)
        return self._named(_UNIT.sub("", name)) or self._named(re.sub(r"[()\[\]]", "", name))


def _listed(texts: Sequence[str]) -> str:
    return ", ".join(map(quoted, texts[:10])) + (", …" if texts[10:] else "")


def _unit_of_time(cell: str) -> str:
    """ "h" for "λ1 (customers/h)", "λ1 (per h)" or "λ1 [h⁻¹]"."""
    unit = _UNIT.search(_spelled(cell))
    words = re.findall(r"[^\W\d_]+", unit["unit"]) if unit else []
    return words[-1] if words else ""


def _spelled(cell: str) -> str:
    name = unicodedata.normalize("NFKC", " ".join(cell.split())[:_LONGEST_NAME]).lower()
    return name.replace("λ", "lambda").replace("μ", "mu")


def _words(cell: str) -> str:
    """ "mu1_old" as "mu 1 old", and "unitCost" as "unit cost"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)
    return " ".join(re.findall(r"\d+|[^\W\d_]+", _spelled(parted)))
