"""Taking apart the name of a probability or an expectation, which the reader has kept whole."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from symclear.notation.names import name_of
from symclear.notation.reading.groups import Group, group
from symclear.notation.reading.spelling import latex_of, outermost
from symclear.notation.reading.vocabulary import CLOSING, OPENING

_HEAD = re.compile(r"\{(?:([EP])|\\mathrm\{(1|[Vv]ar|[Cc]ov)\})")


class Operator(NamedTuple):
    """Such as Eᵢ[inside | given]. `letter` is E, P, Var, Cov, or 1 for an indicator."""

    letter: str
    below: str
    inside: Group
    given: Group

    def around(self, letter: str, inside: str) -> str:
        """The LaTeX of another operator with the same subscript and the same condition."""
        given = f"|{latex_of(self.given)}" if self.given else ""
        return rf"\mathbb{{{letter}}}{self.below}[{inside}{given}]"


@lru_cache(maxsize=2_000)
def operator_of(spelling: str) -> Operator | None:
    """None unless it is plain where its bracket, and any condition, start and end."""
    head = _HEAD.match(spelling)
    if not head or not name_of(spelling).is_operator:
        return None
    rest = [piece for piece in group(spelling[head.end() : -1]) if piece != " "]
    below, rest = (rest[:2], rest[2:]) if rest[0] == "_" else ([], rest)
    if (inside := within_brackets(rest)) is None or not is_balanced(inside):
        return None
    parts = split(inside, {"|"})
    if len(split(inside, {r"\|", r"\Vert"})) % 2 == 0:  # Some write the condition after ‖.
        return None
    if len(parts) % 2 == 0 and len(parts) > 2:  # Any of the bars may be the condition's.
        return None
    inside, given = parts if len(parts) == 2 else (inside, [])
    if not inside or (len(parts) == 2 and not given):
        return None
    script = f"_{{{latex_of(below[1])}}}" if below else ""
    return Operator((head[1] or head[2]).capitalize(), script, inside, given)


def split(pieces: Group, signs: Container[str]) -> list[Group]:
    cuts = [at for at, piece in outermost(pieces) if piece in signs]
    starts, ends = [0, *(at + 1 for at in cuts)], [*cuts, len(pieces)]
    return [pieces[start:end] for start, end in zip(starts, ends, strict=True)]


def within_brackets(pieces: Group) -> Group | None:
    """What one pair of brackets holds, if they enclose it all."""
    if len(pieces) < 2 or pieces[0] not in tuple(OPENING) or pieces[-1] not in tuple(CLOSING):
        return None
    return pieces[1:-1] if is_balanced(pieces[1:-1]) else None


def is_balanced(pieces: Group) -> bool:
    depth = 0
    for piece in (piece for piece in pieces if isinstance(piece, str)):
        depth += (piece in OPENING) - (piece in CLOSING)
        if depth < 0:
            return False
    return not depth
