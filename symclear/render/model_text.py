"""`model` and `value`, in the terminal and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from symclear.clearing.derivation.record import is_clearing
from symclear.display.lines import Line, heading, indented
from symclear.formulas import derive
from symclear.notation.printing.plain import plain, plain_statement
from symclear.notation.printing.typeset import statement_tex, tex
from symclear.numbers.value import Value
from symclear.queues.model.model import Model
from symclear.queues.model.moves import conditions_text
from symclear.queues.model.service import service
from symclear.queues.model.shipped import shipped_names
from symclear.queues.numeric.stay_conflict import stay_conflict
from symclear.queues.symbolic.steps import Step, lack_of
from symclear.render.formulas import Formulary, statements
from symclear.render.rates import rate_rows, rates_text, statement_of_the_model
from symclear.terms.term import Term, conjuncts

_SIGNS = {-1: "negative", 0: "zero", 1: "positive"}


def shipped_lines() -> Iterator[Line]:
    names = shipped_names()
    width = max(map(len, names)) + 2
    yield from (Line(about, f"{name:<{width}}", "bold") for name, about in names.items())
    yield Line()
    yield Line("To see one, or your own file of rates: symclear model MODEL")


def shipped_dict() -> dict[str, Any]:
    models = [{"name": name, "description": about} for name, about in shipped_names().items()]
    return {"schema": 1, "models": models}


def understood_lines(model: Model) -> Iterator[Line]:
    yield Line(f": {model.description}" if model.description else "", model.name or "", "bold")
    yield from heading("Rates")
    yield from map(indented, rates_text(model))
    if model.notices:
        yield from heading("Notices")
        yield from map(indented, model.notices)


def derived_lines(model: Model) -> Iterator[Line]:
    derivation = derive(model)
    yield from heading("Stability")
    yield indented(stability_text(model))
    for title, steps in sections(model).items():
        yield from heading(title)
        yield from (indented(plain_statement(x, conditions_text)) for x in statements(*steps))
    if note := stay_note(model):
        yield indented(note)
    if derivation.lacking:
        yield from heading("Not derived")
        yield from (indented(lack_of(*item)) for item in derivation.lacking.items())
    if derivation.crosschecked:
        yield Line()
        yield Line(_evidence(derivation.crosschecked))


def _evidence(crosschecked: Mapping[str, bool]) -> str:
    alone = [name for name, is_confirmed in crosschecked.items() if not is_confirmed]
    confirmed = f"{len(crosschecked) - len(alone)} of {len(crosschecked)} results"
    return (
        "Each derived formula is proved from the equations that define it. The second evaluator "
        f"confirms {confirmed} against the chain at numbers"
        + (f"; standing alone: {', '.join(alone)}." if alone else ".")
    )


def stability_text(model: Model, shown: Callable[[Term], str] = plain) -> str:
    """What follows "it is stable"."""

    def listed(conditions: Iterable[Term]) -> str:
        return ", ".join(map(shown, conjuncts(*conditions)))

    conditions = [
        f"{shown(x.relation)} where {listed(x.hypotheses)}" if x.hypotheses else shown(x.relation)
        for x in statements(*stability_steps(model))
    ]
    scope, doubt = derive(model)._scope, derive(model)._doubt
    if doubt and not conditions:
        return f"under a condition that is not derived: {doubt}"
    text = f"{'if' if doubt else 'exactly if'} {' and '.join(conditions)}"
    text = text if conditions else "at all rates"
    text = f"{text}, for {listed(scope)}" if scope else text
    return f"{text}; {doubt}" if doubt else text


def stability_steps(model: Model) -> list[Step]:
    return [step for step in derive(model).steps if step.name == "stability"]


def stay_reading(model: Model) -> str | None:
    """How T was read from the rates, where they alone cannot tell."""
    queue = None if model.stay_rows else service(model)
    return None if queue is None or isinstance(queue, str) else queue.reading or None


def stay_note(model: Model) -> str | None:
    """What the formulas for T rest on."""
    if conflict := stay_conflict(model):
        return f"T is as the model's rows state it, and is in doubt: {conflict.text}."
    if model.stay_rows and "T" not in derive(model).lacking:
        return "T is as the model's rows state it, and is not proved."
    return stay_reading(model)


def sections(model: Model) -> dict[str, list[Step]]:
    """The results under their titles, each after the named parts that it is the first to use."""
    formulary, found, shown = Formulary(model), {}, set[str]()
    wanted = {
        "Balance equations": "balance",
        "Stationary law": "p",
        "Generating functions": "G_e" if is_clearing(model) else "G",
        "Mean level": "EN",
        "Mean stay": "T",
    }
    for title, name in wanted.items():
        if name in formulary.names():
            steps = formulary.steps_named(name)
            found[title] = [
                x for x in (*formulary.record.parts(steps), *steps) if x.name not in shown
            ]
            shown |= {step.name for step in found[title]}
    return found


def model_dict(model: Model) -> dict[str, Any]:
    steps = [step for steps in sections(model).values() for step in steps]
    return {
        "schema": 1,
        "name": model.name,
        "description": model.description,
        "phases": list(model.phases) if model.has_phases else [],
        "parameters": [x.name for x in model.parameters],
        "thresholds": list(model.thresholds),
        "restrictions": [tex(x) for x in statement_of_the_model(model)],
        "rates": [
            {"from": x.source, "to": x.target, "rate": tex(x.rate), "range": [*map(tex, x.ends)]}
            for x in rate_rows(model)
        ],
        "stability": [statement_tex(x) for x in statements(*stability_steps(model))],
        "stability_for": list(map(tex, derive(model)._scope)),
        **({"stability_doubt": doubt} if (doubt := derive(model)._doubt) else {}),
        "formulas": {step.name: [*map(statement_tex, statements(step))] for step in steps},
        "reading": stay_reading(model),
        "lacking": derive(model).lacking,
        "crosschecked": derive(model).crosschecked,
        "notices": list(derive(model).notices),
    }


def value_lines(value: Value, digits: int) -> Iterator[Line]:
    shown = value.to_dict(digits)
    if shown["exact"] is not None:
        yield Line(shown["exact"], "exact    ", "bold", wraps=False)
    yield Line(value.decimal(digits), "decimal  ", "bold", wraps=False)
    yield Line(_SIGNS[value.sign()], "sign     ", "bold")
