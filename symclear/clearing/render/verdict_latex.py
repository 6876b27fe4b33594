"""The results of `verify` as a LaTeX fragment that needs only amsmath and amssymb."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby

from symclear.clearing.claims.results import ClaimResult, Report
from symclear.clearing.symbols import RATES
from symclear.display.prose import sentence_latex, text_latex
from symclear.notation.printing.explanation import witness_text
from symclear.terms.verdicts import Verdict

_METHODS = {
    "exact identity": "identity",
    "sign certificate": "certificate",
    "case analysis of signs": "case analysis",
    "exact witness": "witness",
    "the claims that it uses": "its parts",
    "definition": "",
}


def report_latex(report: Report) -> str:
    errors = errors_latex(report)
    return verdict_table(report) + (f"\n{errors}" if errors else "")


def verdict_table(report: Report) -> str:
    """A tabbing environment, because it breaks across pages with no package."""
    rows = [r"\textbf{Claim}\>\textbf{Verdict}\>\textbf{By}"]
    for first, last in _runs(report):
        title = title_of(first) + (f"--{title_of(last)}" if last is not first else "")
        verdict = (
            rf"\textbf{{{first.verdict}}}" if first.verdict is Verdict.REFUTED else first.verdict
        )
        method = ", ".join(_METHODS.get(part, part) for part in first.method.split(", "))
        rows.append(rf"{title}\>{verdict}\>{text_latex(method)}")
    lines = (
        r"\begingroup\small",
        r"\begin{tabbing}",
        r"\hspace{17em}\=\hspace{4.7em}\=\kill",
        "\\\\\n".join(rows),
        r"\end{tabbing}",
        r"\endgroup",
    )
    return "\n".join(lines) + "\n"


def _runs(report: Report) -> Iterator[tuple[ClaimResult, ClaimResult]]:
    """The first and last of each run of consecutive equations that fared alike."""

    def key(item: tuple[int, ClaimResult]) -> object:
        at, claim = item
        section, _, number = claim.id.partition(".")
        return (section, int(number) - at, claim.verdict, claim.method) if section.isdigit() else at

    for _, group in groupby(enumerate(report), key):
        claims = [claim for _, claim in group]
        yield claims[0], claims[-1]


def errors_latex(report: Report) -> str:
    items = []
    for claim in (*report.errors, *(c for c in report if c.verdict is not Verdict.REFUTED)):
        parts = {}
        if claim.witness:
            fault = "Incomplete:" if claim.omission else "False:"
            parts = {
                fault if claim.verdict is Verdict.REFUTED else "Our finding:": claim.statement[0],
                "Witness:": f"{witness_text(claim.witness, RATES)}.",
            }
        if claim.correction:
            parts[f"Correction ({claim.correction.verdict}):"] = claim.correction.statement[0]
        if claim.missing_witness:
            parts["Needs"] = f"{claim.missing}: {witness_text(claim.missing_witness, RATES)}."
        if claim.remark:
            parts["Slip:"] = claim.remark
        if parts:
            lines = (f"\\emph{{{lead}}} {sentence_latex(text)}\n" for lead, text in parts.items())
            items.append(f"\\item[{title_of(claim)}.]\n{''.join(lines)}")
    body = "".join(items)
    return f"\\begin{{description}}\\raggedright\n{body}\\end{{description}}\n" if body else ""


def title_of(claim: ClaimResult) -> str:
    if claim.id[0].isdigit():
        return f"({claim.id})"
    whole, part = (x.replace("-", " ") for x in claim.id.partition("/")[::2])
    part = re.sub(r"\bcase [abc]\b( i+\b)?", lambda m: "Case" + m[0][4:].upper(), text_latex(part))
    part = re.sub(r"\bn ([lu])\b", lambda m: f"$n_{m[1].upper()}$", part)
    return text_latex(whole.capitalize()) + (f", {part}" if part else "")
