"""Seeded fuzzing of every reader. SYMCLEAR_FUZZ_RUNS makes the run longer."""

import json
import os
import random
from collections import Counter

import pytest

from symclear import InputError, LimitError
from symclear.notation.files import stream
from symclear.notation.files.environments import KNOWN
from symclear.notation.files.events import Passage
from symclear.notation.files.manuscript import read_bare, read_manuscript

RUNS = int(os.environ.get("SYMCLEAR_FUZZ_RUNS", 300))
LATEX = [
    *r"""
    \[ \] \( \) $ $$ { } { } [ ] ( ) | , . = = = < + - ^ _ & \\ \\ * # #1 ## % \ a b 1 é \a \b
    \def\a \def\b#1 \gdef \edef\a \let \let\a \global \newcommand \newcommand\a[1] \newenvironment
    \NewDocumentCommand\a {som} {d()} \NewEnviron{x} \BODY \DeclarePairedDelimiter \IfValueTF
    \DeclareMathOperator \@ifstar \@ifnextchar \csname \endcsname \expandafter \begingroup \endgroup
    \iffalse \iftrue \ifx \else \fi \newif \input \input{part} \import \subfile{part} \endinput
    \InputIfFileExists{part} \usepackage{own} \usepackage{physics} \documentclass{beamer} \qty \dv
    \documentclass[part]{subfiles} \DeclareOption \ProcessOptions \AtBeginDocument \begin \end
    \begin{document} \end{document} \begin{x} \end{x} \begin{verbatim} \verb \url \align \endalign
    \section \section{a} \item \label \tag \eqno \intertext \intertext{if} \condition \ensuremath
    \left\{ \right. \substack \text \frac \vdots \quad \boxed \multicolumn %symclear:skip
    """.split(),
    *["\n", "\n", "\n\n", " "],
]
MARKDOWN = [
    *r"""
    $$ $$ $ $5 ` `` ``` ```math ~~~ ```{=latex} # ## > - 1. --- === <!-- --> symclear: <pre> </pre>
    \\[ \\] \\( \\) {#eq-a} (\#a) {%include ]( <div> | ```{note}
    """.split(),
    *["\n", "\n", "\n\n", "    ", "\t", "\r", "{{< include part.tex >}}", "\u2028", "\x0c"],
]


def text_from(chance, pieces, depth=0):
    parts = []
    for _ in range(chance.randint(1, 14 >> depth)):
        if depth < 3 and chance.random() < 0.25:
            name = chance.choice([*KNOWN, "cases*"])
            pairs = [(rf"\begin{{{name}}}", rf"\end{{{name}}}"), ("$$", "$$"), ("{", "}")]
            parts.append(text_from(chance, pieces, depth + 1).join(chance.choice(pairs)))
        else:
            parts.append(chance.choice(pieces))
    return chance.choice(["", " "]).join(parts)


def events_from(reader, chance, folder):
    text = text_from(chance, LATEX + MARKDOWN * 3 if reader in ("md", "ipynb") else LATEX)
    for name in ("part.tex", "own.sty"):
        (folder / name).write_text(text_from(chance, LATEX), encoding="utf-8")
    if reader == "formula":
        return read_manuscript(None, text)
    if reader == "bare":
        return read_bare(text, str(folder / "rates"))
    if reader == "ipynb":
        source = chance.choice([text, text.splitlines(keepends=True), [text, "\ud800\0"], None])
        text = json.dumps({"cells": [{"cell_type": "markdown", "source": source}] * 2})
    data = bytearray(text.encode())
    if chance.random() < 0.1:
        data[chance.randrange(len(data))] = chance.randrange(256)
    (folder / f"main.{reader}").write_bytes(data)
    return read_manuscript(folder / f"main.{reader}")


@pytest.mark.parametrize("reader", ["tex", "md", "ipynb", "formula", "bare"])
def test_any_input_gives_events_or_a_clear_error(reader, tmp_path, monkeypatch):
    monkeypatch.setattr(stream, "MAX_STEPS", 200_000)
    seen = Counter()
    for seed in range(RUNS):
        try:
            events = events_from(reader, random.Random(seed), tmp_path)
        except InputError:
            seen["refused"] += 1
            continue
        for row in (row for e in events if isinstance(e, Passage) for row in e.rows):
            assert (row.problem is not None) == (r"\unread" in row.text), seed
            assert row.place_at(0) == row.place, seed
            seen["with a problem" if row.problem else "read"] += 1
    print(reader, dict(seen))
    assert seen["read"] and seen["with a problem"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.tex", r"\def\a#1{}" + r"\a{" * 3_000),
        ("a.tex", r"\section{" * 3_000),
        ("a.md", "> # a\nb\n" * 3_000),
    ],
    ids=["arguments", "headings", "quotations"],
)
def test_reading_the_same_text_again_and_again_is_stopped(name, text, tmp_path, monkeypatch):
    monkeypatch.setattr(stream, "MAX_STEPS", 200_000)
    (tmp_path / name).write_text(text)
    with pytest.raises(LimitError, match="steps"):
        read_manuscript(tmp_path / name)
