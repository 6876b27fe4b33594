"""Mathematics that stands outside every display that is read, and so must not pass in silence."""

from __future__ import annotations

import re
from dataclasses import dataclass

from symclear.errors import quoted
from symclear.notation.files.environments import DRAWINGS, bare_name
from symclear.notation.files.events import Place, Problem
from symclear.notation.files.relations import ANY_RELATION
from symclear.notation.files.tokens import Kind, Token

_TEXT_ENVIRONMENTS = frozenset(
    "itemize enumerate description center flushleft flushright quote quotation abstract figure "
    "table tabular tabularx longtable minipage frame columns column block proof "
    "theorem example exercise assumption".split()
)
_ONLY_IN_FORMULAS = re.compile(
    r"\\([dt]?frac|over|sum|prod|int|sqrt|binom|cdot|times|left|infty|lambda|mu|rho|pi|alpha|beta)"
)
_SCRIPT = re.compile(r"[A-Za-z)]\^|\b[A-Za-z]_(?![A-Za-z]{2})")
_SIGN = re.compile("[=≤≥]")
_WORD = re.compile(r"[A-Za-z]{3,}")


@dataclass
class _Stretch:
    """Text outside $…$, up to the end of its paragraph or of its environment."""

    relation: Place | None = None
    bare_relations: int = 0  # outside braces and brackets, where options have theirs
    words: int = 0
    has_formula: bool = False
    depth: int = 0


class Strays:
    """Looks for formulas among the tokens that are outside mathematics."""

    def __init__(self) -> None:
        self._environments: list[Token] = []
        self._drawings = 0
        self._stretch = _Stretch()

    def see(self, token: Token) -> list[Problem]:
        if token.kind not in (Kind.BEGIN, Kind.END, Kind.PARAGRAPH):
            self._note(token)
            return []
        problems = self.end_stretch()
        if token.kind is Kind.BEGIN:
            self._environments.append(token)
            self._drawings += bare_name(token) in DRAWINGS
        elif token.kind is Kind.END and self._environments:
            self._drawings -= bare_name(self._environments.pop()) in DRAWINGS
        return problems

    def end_stretch(self) -> list[Problem]:
        stretch, self._stretch = self._stretch, _Stretch()
        if stretch.relation is None or self._drawings:
            return []
        inside = self._environments[-1] if self._environments else None
        is_suspect = stretch.has_formula or stretch.words < 2 * stretch.bare_relations
        if is_suspect and inside and bare_name(inside) not in _TEXT_ENVIRONMENTS:
            what = f"the environment {quoted(inside.text)}"
            return [Problem(inside.place, f"{what} seems to hold formulas, and is not read")]
        if stretch.has_formula:
            return [Problem(stretch.relation, "this seems to be a formula, in no known display")]
        return []

    def _note(self, token: Token) -> None:
        stretch = self._stretch
        is_text = token.kind in (Kind.TEXT, Kind.WORDS)
        if token.text in ("{", "["):
            stretch.depth += 1
        elif token.text in ("}", "]"):
            stretch.depth = max(0, stretch.depth - 1)
        elif _SIGN.search(token.text) if is_text else token.text in ANY_RELATION:
            stretch.relation = stretch.relation or token.place
            stretch.bare_relations += not stretch.depth
        if is_text:
            stretch.words += 0 if stretch.depth else len(_WORD.findall(token.text))
            # Outside LaTeX, x_1 = 2 is fair prose.
            stretch.has_formula |= token.kind is Kind.TEXT and bool(_SCRIPT.search(token.text))
        else:
            stretch.has_formula |= bool(_ONLY_IN_FORMULAS.fullmatch(token.text))
