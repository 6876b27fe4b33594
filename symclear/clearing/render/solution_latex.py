"""The results of `solve` as a LaTeX fragment. Imports no SymPy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping

from symclear.clearing.rates import STATES
from symclear.clearing.render.wording import (
    RATE_SYMBOLS,
    WAIT_SYMBOLS,
    behaviour_of,
    case_of,
    class_of,
    given,
    is_exactly,
    span,
    thresholds_of,
    ties_of,
)
from symclear.clearing.solver.almost_observable import AlmostObservable, listed_thetas
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.welfare import Welfare
from symclear.display.prose import breakable, math_latex, sentence_latex
from symclear.numbers.value import Value, short_latex
from symclear.queues.games.strategies import level_text, strategy_latex

_VERBS = {"join": "join", "balk": "balk", "indifferent": "are indifferent"}


def fragment(inputs: Iterable[tuple[str, Value]], items: Mapping[str, Iterable[str]]) -> str:
    """The inputs, named in LaTeX, and then each item's sentences under its title."""
    *others, last = (_input(name, value) for name, value in inputs)
    lines = [
        r"\begin{flushleft}",
        r"\lineskiplimit=3pt \lineskip=3pt",  # Or fractions on successive lines touch.
        f"Let {', '.join(others)} and {last}.",
        r"\begin{description}",
        *(line for title, text in items.items() for line in (rf"\item[{title}.]", *text)),
        r"\end{description}",
        r"\end{flushleft}",
    ]
    return "\n".join(lines) + "\n"


def _input(name: str, value: Value) -> str:
    exact = short_latex(value)
    return f"${name} = {exact}$" if exact else f"${name} {math_latex(given(value))}$"


def equation_latex(name: str, value: Value, digits: int) -> str:
    """`name` is in Unicode, as elsewhere in our sentences."""
    exact, decimal = short_latex(value), value.decimal(digits)
    text = math_latex(name) + (f" = {exact}" if exact else "")
    if exact and is_exactly(value, decimal):
        return text
    return text + (" = " if is_exactly(value, decimal) else r" \approx ") + math_latex(decimal)


def solution_latex(solution: Solution, digits: int) -> str:
    def shown(name: str, value: Value) -> str:
        return f"${equation_latex(name, value, digits)}$"

    unseen, seen = solution.fully_unobservable, solution.almost_unobservable
    rates = zip(map(math_latex, RATE_SYMBOLS), map(Value, solution.station.rates), strict=True)
    inputs = [*rates, ("R", solution.reward), ("C", solution.cost)]
    items = {
        "Seeing the queue": _queue(solution.almost_observable, shown),
        "Seeing the state": [
            f"In state~{e} they {_VERBS[decision]}, as {shown(WAIT_SYMBOLS[e], wait)}."
            for e, wait, decision in zip(STATES, seen.critical_values, seen.decisions, strict=True)
        ],
        "Seeing nothing": [
            f"They {_VERBS[unseen.decision]}, as {shown('V_fu', unseen.critical_value)}."
        ],
        "Welfare": _welfare(solution.welfare, shown),
        "Ties": [sentence_latex("; ".join(ties_of(solution)) or "None") + "."],
    }
    return fragment(inputs, items)


def _queue(result: AlmostObservable, shown: Callable[[str, Value], str]) -> Iterator[str]:
    yield f"This is {case_of(result)}."
    yield sentence_latex(behaviour_of(result))
    if result.kind == "threshold":
        for name, strategy, levels in (
            ("pure", "⌈n₀⌉", result.pure),
            ("mixed", "⌈n₀,θ(n₀)⌉", result.mixed),
        ):
            if levels:
                where = math_latex(f"n₀ = {span(levels.first, levels.last)}")
                yield f"The {name} equilibria are ${math_latex(strategy)}$ for ${where}$."
    facts = [f"${math_latex(text)}$" for text in thresholds_of(result)]
    facts += [shown(f"θ({level_text(n)})", theta) for n, theta in listed_thetas(result, 3)]
    if facts:
        yield f"Here {', '.join(facts)}."


def _welfare(welfare: Welfare, shown: Callable[[str, Value], str]) -> Iterator[str]:
    worst, best = (shown("W", W) for W in (welfare.worst_equilibrium, welfare.best_equilibrium))
    if welfare.worst_equilibrium == welfare.best_equilibrium:
        yield f"Seeing the queue, in equilibrium {best}."
    else:
        yield f"Seeing the queue, the worst equilibrium has {worst} and the best has {best}."
    optimal = " and ".join(f"${breakable(strategy_latex(s))}$" for s in welfare.optimal_strategies)
    among = class_of(welfare)
    optimum = f"The optimum among {among}" if among else "The optimum"
    yield f"{optimum} is {shown('W', welfare.optimum)}, under {optimal or 'every strategy'}."
    if (price := welfare.price_of_anarchy) is not None:
        yield f"The price of anarchy{' among them' if among else ''} is {shown('P', price)}."
