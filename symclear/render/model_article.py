"""The derivation of any model as a short article, which `check` reads back."""

from __future__ import annotations

from symclear.display.prose import sentence_latex, text_latex
from symclear.formulas import derive
from symclear.notation.printing.displays import align
from symclear.notation.printing.typeset import tex
from symclear.queues.model.model import Model
from symclear.queues.symbolic.steps import Step, lack_of
from symclear.render.formulas import statements
from symclear.render.model_text import sections, stability_text, stay_note
from symclear.render.rates import rates_latex

_INTRODUCTIONS = {
    "Balance equations": "The flow out of each state equals the flow into it:",
    "Stationary law": "These solve the balance equations and add up to one:",
    "Generating functions": "Summing the law against powers of $z$ gives",
    "Mean level": "The mean number of customers is",
    "Mean stay": "A customer who finds a state and joins stays on average",
}


def model_article(model: Model) -> str:
    blocks = [
        "\\documentclass[11pt]{article}\n\\usepackage{amsmath,amssymb}",
        f"\\title{{Derivation for {_title(model)}}}\n\\author{{symclear}}\n\\date{{}}",
        "\\begin{document}\n\\maketitle",
        f"\\section{{Model}}\nThe transition rates are\n{rates_latex(model)}\n{_stability(model)}",
    ]
    blocks += map(sentence_latex, model.notices)
    for title, steps in sections(model).items():
        blocks.append(f"\\section{{{title}}}\n{_displays(steps, _INTRODUCTIONS[title])}")
    if note := stay_note(model):
        blocks.append(sentence_latex(note))
    if lacking := derive(model).lacking:
        reasons = (lack_of(*item) for item in lacking.items())
        sentences = (sentence_latex(f"{x[0].upper()}{x[1:]}.") for x in reasons)
        blocks.append("\\section{Not derived}\n" + "\n".join(sentences))
    return "\n\n".join([*blocks, "\\end{document}\n"])


def _title(model: Model) -> str:
    """A file's name may have any character in it, and pdfLaTeX lacks most."""
    name = (model.name or "").encode("ascii", "replace").decode()
    return f"\\texttt{{{text_latex(name)}}}" if name and name.isprintable() else "a queue"


def _stability(model: Model) -> str:
    return f"The queue is stable {stability_text(model, lambda x: f'${tex(x)}$')}."


def _displays(steps: list[Step], introduction: str) -> str:
    parts = [step for step in steps if step.is_a_part]
    results = f"{introduction}\n{align(statements(*(x for x in steps if x not in parts)))}"
    return f"Let\n{align(statements(*parts))}\n{results}" if parts else results
