"""The results of `verify` as a LaTeX fragment that needs only amsmath and amssymb."""

from __future__ import annotations

from symclear.algebra.verdicts import Verdict
from symclear.notation.explanation import witness_text
from symclear.paper.results import ClaimResult, Report
from symclear.render.prose import sentence_latex, text_latex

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
    rows = [
        r"\hspace{16em}\=\hspace{5em}\=\kill",
        r"\textbf{Claim}\>\textbf{Verdict}\>\textbf{By}\\",
    ]
    for claim in report:
        method = ", ".join(_METHODS.get(part, part) for part in claim.method.split(", "))
        verdict = (
            rf"\textbf{{{claim.verdict}}}" if claim.verdict is Verdict.REFUTED else claim.verdict
        )
        rows.append(rf"{title_of(claim)}\>{verdict}\>{text_latex(method)}\\")
    body = "\n".join(rows).removesuffix(r"\\")
    return f"\\begingroup\\small\n\\begin{{tabbing}}\n{body}\n\\end{{tabbing}}\n\\endgroup\n"


def errors_latex(report: Report) -> str:
    items = []
    for claim in report:
        sentences = []
        if claim.verdict is Verdict.REFUTED and claim.witness:
            sentences = [claim.statement[0], f"But {witness_text(claim.witness)}."]
        if claim.missing_witness:
            sentences = [f"It needs {claim.missing}: {witness_text(claim.missing_witness)}."]
        text = sentence_latex(" ".join([*sentences, *filter(None, [claim.remark])]))
        if claim.correction:
            right = sentence_latex(claim.correction.statement[0])
            text += f"\n\\emph{{Correction ({claim.correction.verdict}).}} {right}"
        if text:
            items.append(f"\\item \\textbf{{{title_of(claim)}.}} {text}\n")
    return f"\\begin{{itemize}}\\raggedright\n{''.join(items)}\\end{{itemize}}\n" if items else ""


def title_of(claim: ClaimResult) -> str:
    if claim.id[0].isdigit():
        return f"({claim.id})"
    whole, _, part = claim.id.partition("/")
    return text_latex(whole.replace("-", " ").capitalize() + (f", {part}" if part else ""))
