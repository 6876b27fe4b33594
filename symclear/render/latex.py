"""`latex`: the one way in to all LaTeX output."""

from __future__ import annotations

import os

from symclear.clearing.claims.results import Report
from symclear.clearing.derivation.record import is_clearing
from symclear.clearing.render.article import article
from symclear.clearing.render.solution import solution_answer
from symclear.clearing.render.verdict_latex import report_latex
from symclear.clearing.solver.solution import Solution
from symclear.display.answers import answer_latex
from symclear.display.prose import sentence_latex
from symclear.errors import InputError
from symclear.numbers.value import DEFAULT_DIGITS
from symclear.queues.games.results import Equilibria
from symclear.queues.model.model import Model
from symclear.queues.numeric.stay_conflict import stay_conflict
from symclear.render.equilibria import equilibria_latex
from symclear.render.formulas import Formulary
from symclear.render.model_article import model_article


def latex(
    *what: str | Solution | Equilibria | Report,
    expand: bool = False,
    document: bool = False,
    digits: int = DEFAULT_DIGITS,
    model: Model | str | os.PathLike[str] | None = None,
) -> str:
    r"""LaTeX for derived quantities by name, for a solution or a report, or for the whole article.

    `expand` writes named parts out, instead of defining them below. With `model`, the names and
    the article are those of that queue.

    >>> print(latex("p_E1"), end="")
    \begin{align*}
    p_E(1) &= \frac{q_{21}}{q_{12} + q_{21}}.
    \end{align*}
    """
    queue = None if model is None else Model.load(model)
    if document:
        if what or expand:
            raise InputError(
                "writes the whole article, so it takes no names and cannot expand", "document"
            )
        return article() if queue is None or is_clearing(queue) else model_article(queue)
    match what:
        case ():
            raise InputError("name a derived quantity, or ask for the list or the document")
        case (Solution() as solution,):
            return answer_latex(solution_answer(solution), digits)
        case (Equilibria() as found,):
            return equilibria_latex(found, digits)
        case (Report() as report,):
            return report_latex(report)
    if not all(isinstance(name, str) for name in what):
        raise InputError("latex takes names of derived quantities, or one solution, or one report")
    formulary = Formulary(queue)
    formulas = formulary.latex(what, expand=expand)
    gives_stay = any(x.name.startswith("T") for name in what for x in formulary.steps_named(name))
    if queue and gives_stay and (conflict := stay_conflict(queue)):
        return formulas + sentence_latex(f"The rates contradict this: {conflict.text}.") + "\n"
    return formulas


def latex_names(model: Model | str | os.PathLike[str] | None = None) -> dict[str, str]:
    """The names that `latex` takes, each with what it is."""
    return Formulary(None if model is None else Model.load(model)).names()
