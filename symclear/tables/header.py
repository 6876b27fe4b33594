"""Recognising the columns, however they are spelled."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from symclear.clearing.rates import Rates
from symclear.errors import InputError, quoted

REQUIRED = (*Rates._fields, "reward")
COLUMNS = (*REQUIRED, "cost")
MAX_LINES_ABOVE_HEADER = 100

_NAMES = {name: name for name in COLUMNS} | {"r": "reward", "c": "cost"}
_FILLING = re.compile(r"[\s_{}$\\.,\-\ufeff\u200b]")
_UNIT = re.compile(r"(?<=\S)(?P<space>\s*)(?P<unit>\((?:[^()]|\([^()]*\))*\)|\[[^()]*\])\s*$")
_MAY_BE_A_NAME = re.compile(r"[clmqr]|[^\x00-\x7f]", re.IGNORECASE)
_LONGEST_NAME = 200
_LIKE_THE_COST = re.compile(
    r"[ck]ost|κόστ|^[cс]\b|\bc$|\b(cots|cst|co[uû]ts?|custo|wait|waiting|holding|delay)\b"
)
_LIKE_ANOTHER_INPUT = re.compile(r"lambda|reward|\bmu\b|\bq ?\d\d\b|^r\b")


def positions(header: Sequence[str]) -> dict[str, int]:
    """Where each input stands. `reward(old)` is the reward only if no column says so plainly."""
    found: dict[str, int] = {}
    for meaning in (_plain_meaning, _bracketed_meaning):
        settled = set(found)
        for at, cell in enumerate(header):
            if (name := meaning(cell)) and name not in settled:
                if name in found:
                    both = f"{quoted(header[found[name]])} and {quoted(cell)}"
                    raise InputError(f"the columns {both} both mean {name}; rename one")
                found[name] = at
    return dict(sorted(found.items(), key=lambda item: item[1]))


def missing(header: Sequence[str]) -> list[str]:
    # A long line of data is searched too, so what cannot be a name is dropped first, and quickly.
    cells = filter(_MAY_BE_A_NAME.search, set(header))
    names = {_plain_meaning(cell) or _bracketed_meaning(cell) for cell in cells}
    return [name for name in REQUIRED if name not in names]


def no_header(lines: Iterable[Sequence[str]]) -> InputError:
    """The error for a table in which none of `lines` names every column."""
    nearest = min(map(missing, lines), key=len, default=REQUIRED)
    if len(nearest) < len(REQUIRED):
        # A table that lacks most of the rates is probably of another queue.
        hint = "; sweep solves only the paper's queue" if len(nearest) > len(REQUIRED) // 2 else ""
        return InputError(f"the table has no column for {', '.join(nearest)}{hint}")
    return InputError(f"no header is found; a line must name the columns {', '.join(REQUIRED)}")


def naming_notices(header: Sequence[str], where: dict[str, int]) -> Iterator[str]:
    """What the names suggest that the user meant, and that is not done."""
    unused = {cell: _words(cell) for at, cell in enumerate(header) if at not in where.values()}
    costs = [cell for cell, words in unused.items() if _LIKE_THE_COST.search(words)]
    if costs and "cost" not in where:
        yield f"the cost is taken to be 1; to use {quoted(costs.pop(0))}, name it cost"
    others = [cell for cell, words in unused.items() if _LIKE_ANOTHER_INPUT.search(words)]
    if like := list(dict.fromkeys([*others, *costs])):
        yield f"not used as input, and only copied: {_listed(like)}"
    if len(times := {_unit_of_time(header[where[rate]]) for rate in Rates._fields} - {""}) > 1:
        yield f"the rates have different units, and none is converted: {_listed(sorted(times))}"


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


def _named(text: str) -> str | None:
    return _NAMES.get(_FILLING.sub("", text))


def _plain_meaning(cell: str) -> str | None:
    """ "Lambda 1", "λ₁", "\\lambda_{1}" and "λ1 (1/h)" all mean lambda1."""
    name = _spelled(cell)
    unit = _UNIT.search(name)
    return _named(name[: unit.start()] if unit and unit["space"] else name)


def _bracketed_meaning(cell: str) -> str | None:
    """ "C(EUR)" means cost, and "q[1,2]" q12."""
    name = _spelled(cell)
    return _named(_UNIT.sub("", name)) or _named(re.sub(r"[()\[\]]", "", name))


def _words(cell: str) -> str:
    """ "mu1_old" as "mu 1 old", and "unitCost" as "unit cost"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)
    return " ".join(re.findall(r"\d+|[^\W\d_]+", _spelled(parted)))
