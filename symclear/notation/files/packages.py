"""What is taken from packages: the macros of a few standard ones, and the plain ones of others."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Mapping

from symclear.notation.files.conditionals import CHOOSING
from symclear.notation.files.environments import DISPLAYS
from symclear.notation.files.macros import Macro
from symclear.notation.files.tokens import Kind, spelled

ALWAYS = r"""
\def\xspace{} \def\protect{} \def\relax{} \def\allowbreak{} \def\ignorespaces{}
\def\makeatletter{} \def\makeatother{} \def\texorpdfstring#1#2{#1} \def\hiderel#1{#1}
\def\pause{} \def\mathchoice#1#2#3#4{#1} \def\mathpalette#1{#1\displaystyle}
\def\TextOrMath#1#2{#2} \newcommand\xlongequal[2][]{\overset{#2#1}{=}}
\def\InputIfFileExists#1#2{\IfFileExists{#1}{#2\input{#1}}}
"""

STANDARD = {
    "beamer": r"""
\DeclareDocumentCommand\alert{d<> m}{{#2}}
\DeclareDocumentCommand\uncover{d<> m}{#2} \let\visible\uncover
\DeclareDocumentCommand\onslide{d<>}{}
""",
    "physics": r"""
\DeclareDocumentCommand\abs{s m}{\left|#2\right|} \let\absolutevalue\abs \let\vqty\abs
\DeclareDocumentCommand\norm{s m}{\left\|#2\right\|}
\DeclareDocumentCommand\pqty{s m}{\left(#2\right)}
\DeclareDocumentCommand\bqty{s m}{\left[#2\right]}
\DeclareDocumentCommand\Bqty{s m}{\left\{#2\right\}}
\DeclareDocumentCommand\qty@round{r()}{\left(#1\right)}
\DeclareDocumentCommand\qty@square{r[]}{\left[#1\right]}
\DeclareDocumentCommand\qty@curly{g}{\IfValueT{#1}{\left\{#1\right\}}}
\def\qty{\@ifnextchar({\qty@round}{\@ifnextchar[{\qty@square}{\qty@curly}}} \let\quantity\qty
\DeclareDocumentCommand\dd{o g}{d\IfValueT{#1}{^{#1}}\IfValueT{#2}{ #2}} \let\differential\dd
\def\dv@ratio#1#2#3#4{\frac{#1\IfValueT{#2}{^{#2}} #3}{#1 #4\IfValueT{#2}{^{#2}}}}
\DeclareDocumentCommand\dv{s o m g}
  {\IfValueTF{#4}{\dv@ratio d{#2}{#3}{#4}}{\dv@ratio d{#2}{}{#3}}} \let\derivative\dv
\DeclareDocumentCommand\pdv{s o m g g}{\IfValueTF{#5}
  {\frac{\partial^2 #3}{\partial #4\partial #5}}
  {\IfValueTF{#4}{\dv@ratio\partial{#2}{#3}{#4}}{\dv@ratio\partial{#2}{}{#3}}}}
\DeclareDocumentCommand\qq{s m}{\quad\text{#2}\quad} \def\qc{,\quad}
\def\qif{\qq{if}} \def\qfor{\qq{for}} \def\qand{\qq{and}} \def\qotherwise{\qq{otherwise}}
""",
}

_INTERNAL = re.compile(
    r"[^@]*@.*|\\(if[a-z]*|csname|expandafter|futurelet|afterassignment|aftergroup|catcode|halign"
    r"|setbox|[gex]?def|let|input)"
)
_HARMLESS = {*CHOOSING, r"\iff", r"\ifmmode", r"\@"}
_COMMANDS = (Kind.COMMAND, Kind.FROZEN)
_BOUNDS_DISPLAY = re.compile(rf"\\(begin|end) \s*\{{({'|'.join(DISPLAYS)})\*?\}}")


def programs_among(names: Collection[str], macros: Mapping[str, Macro]) -> set[str]:
    """Those of a package's macros that rest on TeX's internals, and so cannot be expanded here.

    One that opens or closes a display is spared: its rows would be lost.
    """
    callers, found = defaultdict[str, list[str]](list), list[str]()
    for name in names:
        macro = macros.get(name, Macro())
        if _bounds_display(macro):
            continue
        for command in {token.text for token in macro.body if token.kind in _COMMANDS}:
            callers[command].append(name)
            if _INTERNAL.fullmatch(command) and command not in macros and command not in _HARMLESS:
                found.append(name)
        if macro.fault and "@" in name:
            found.append(name)
    programs = set[str]()
    while found:
        if (name := found.pop()) not in programs:
            programs.add(name)
            found += callers[name]
    return programs


def _bounds_display(macro: Macro) -> bool:
    has_bracket = any(token.text in (r"\[", r"\]") for token in macro.body)
    return has_bracket or bool(_BOUNDS_DISPLAY.search(spelled(macro.body)))
