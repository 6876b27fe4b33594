"""Our own sentences, which are written in Unicode, as LaTeX. They may quote a file's name."""

from __future__ import annotations

import re

from symclear.notation.alphabet import FROM_UNICODE, with_latex_scripts

_ESCAPES = {c: f"\\{c}" for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
}
_MATH = FROM_UNICODE | {
    "⇔": r"\Leftrightarrow ",
    "≈": r"\approx ",
    "Σ": r"\sum ",
    "ₖ": "_k",
    "ᵏ": "^k",
    "ₙ": "_n",
}
_IS_MATH = re.compile(
    r"[^\x00-\x7f]|[_^=<>+]|^[A-Za-z]/[A-Z]$|^[A-Za-z]\(|^\(+[b-z]$|^[b-zD-HR-Z]$|^(lim|AE|BD)$"
)
_IS_NO_FORMULA = re.compile(r"[\\$%&#~{}]|[_^]([_^]|$)|([_^])\w*\2|:\d+$")
_IS_NUMBER = re.compile(r"-?[\d./]+(e[-+]\d+)?|[AC]")
_WORD = re.compile(r"(.*?)([.,;:]*)")
_LONG = 40  # digits that still fit a line, with the words around them
_LONG_NUMBER = re.compile(rf"(?<![\d{{])\d{{{_LONG},}}")


def text_latex(text: str) -> str:
    """Text that stays text."""
    return "".join(_ESCAPES.get(c, c) for c in text)


def sentence_latex(sentence: str) -> str:
    """With each run of mathematical words set as mathematics."""
    pairs = [match.groups() for word in sentence.split() if (match := _WORD.fullmatch(word))]
    is_math = [bool(_IS_MATH.search(word)) for word, _ in pairs]
    for at, (word, _) in enumerate(pairs):
        after = at > 0 and is_math[at - 1] and not pairs[at - 1][1]
        before = not pairs[at][1] and pairs[at + 1 : at + 2] and pairs[at + 1][0][:1] in "=<>≤≥−"
        if (_IS_NUMBER.fullmatch(word) and (after or before or word[0] == "-")) or (
            after and word[0].isdigit()
        ):
            is_math[at] = True
    is_text = [bool(_IS_NO_FORMULA.search(x)) or not math_latex(x).isascii() for x, _ in pairs]
    is_math = [math and not text for math, text in zip(is_math, is_text, strict=True)]
    out, run = [], list[str]()
    for at, (word, punctuation) in enumerate(pairs):
        if not is_math[at]:
            word = word.encode("ascii", "replace").decode()  # pdfLaTeX lacks most other letters.
            out.append(text_latex(word).replace(")-(", ")--(") + punctuation)
            continue
        run.append(word)
        still_open = sum(map("".join(run).count, "(⌈⌊")) > sum(map("".join(run).count, ")⌉⌋"))
        if still_open and at + 1 < len(pairs) and not is_text[at + 1]:
            run[-1], is_math[at + 1] = word + punctuation, True
        elif punctuation or at + 1 == len(pairs) or not is_math[at + 1]:
            out.append(f"${math_latex(' '.join(run))}${punctuation}")
            run = []
    return " ".join(out)


def _breakable(latex: str) -> str:
    """With a long formula free to break across lines: between its numbers, and within long ones."""
    if len(latex) < _LONG:
        return latex
    latex = re.sub(r", |(?<=\d{5})/|(?<=\})/", lambda m: rf"{m[0].strip()}\allowbreak ", latex)
    return _LONG_NUMBER.sub(lambda m: r"\allowbreak ".join(re.findall(r"\d{1,10}", m[0])), latex)


def _root(match: re.Match[str]) -> str:
    """Nothing can break beneath a radical sign."""
    times, radicand = match.groups()
    if len(radicand) < _LONG // 2:
        return rf"\sqrt{{{radicand}}}"
    return (r" \cdot " if times else "") + f"{radicand}^{{1/2}}"


def math_latex(text: str) -> str:
    text = with_latex_scripts(text)
    text = re.sub(r"\^(min|max)", r"^{\\\1}", re.sub(r"_(fu|au|ao)", r"_{\1}", text))
    text = re.sub(r"(?<=\d)e\+?(-?\d+)", r" \\times 10^{\1}", text)
    text = re.sub(r"(\*)?sqrt\((\d+)\)", _root, text)
    text = _breakable(text)
    return "".join(_MATH.get(c, c) for c in text.replace("lim", r"\lim")).strip()
