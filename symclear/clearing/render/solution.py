<<<<<<< Updated upstream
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
=======
"""What `solve` answers."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.clearing.rates import STATES
from symclear.clearing.render.wording import (
    RESTRICTED_CLASS,
    WAIT_SYMBOLS,
    case_of,
    condition_of,
    parameters_of,
>>>>>>> Stashed changes
    ties_of,
)
from symclear.clearing.solver.almost_observable import AlmostObservable, listed_thetas
from symclear.clearing.solver.solution import Solution
from symclear.clearing.solver.welfare import Welfare
<<<<<<< Updated upstream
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
=======
from symclear.display.answers import CONTINUED, Answer, Fact, Quantity, Sections, given
from symclear.display.thresholds import WELFARE, span, strategies, welfare_facts
from symclear.queues.games.strategies import level_text

_MOST_THETAS, _DISTANCE_DIGITS, _LONGEST_LINE = 3, 3, 60


def solution_answer(solution: Solution) -> Answer:
    unseen, seen = solution.fully_unobservable, solution.almost_unobservable
    welfare = solution.welfare
    by_state = [
        Fact(f"in state {e}", f"{decision}, as ", Quantity(WAIT_SYMBOLS[e], wait))
        for e, wait, decision in zip(STATES, seen.critical_values, seen.decisions, strict=True)
    ]
    critical = Quantity("V_fu", unseen.critical_value)
    sections = {
        **queue_seen(solution.almost_observable),
        "Seeing the state, with or without the queue": [
            *by_state,
            Fact("welfare", Quantity("W", welfare.almost_unobservable)),
        ],
        "Seeing nothing": [
            Fact("best response", f"{unseen.decision}, as ", critical),
            Fact("welfare", Quantity("W", welfare.fully_unobservable)),
        ],
        WELFARE: list(_welfare(welfare)),
        "Ties and nearest boundaries": list(_margins(solution)),
    }
    return Answer(parameters_of(solution.station), solution.reward, solution.cost, sections)


def queue_seen(result: AlmostObservable) -> Sections:
    facts = [Fact("", _behaviour(result)), *_equilibria(result), *_thresholds(result)]
    return {f"Seeing the queue but not the state: {case_of(result)}": facts}


def _behaviour(result: AlmostObservable) -> str:
    balk, join = ("⌊∞⌋", "⌊0⌋") if result.case == "B" else ("⌈0⌉", "⌈∞⌉")
    return {
        "always_balk": f"Nobody joins, whatever the queue. The one equilibrium is {balk}.",
        "always_join": f"Everybody joins, whatever the queue. The one equilibrium is {join}.",
        "any": "Joining is worth exactly nothing at every queue length, so every strategy is an "
        "equilibrium.",
        "threshold": "A long queue is bad news. Customers join only if they see fewer than n₀ "
        "others.",
        "reverse_threshold": "An empty station is bad news. Customers join it with probability "
        "θ(0), and always join if anyone is waiting.",
    }[result.kind]


def _equilibria(result: AlmostObservable) -> Iterator[Fact]:
    if result.kind == "reverse_threshold":
        yield Fact("the one equilibrium", "$⌊0,θ(0)⌋$, with ", Quantity("θ(0)", result.theta(0)))
    elif result.kind == "threshold":
        pure, mixed = (span(x.first, x.last) if x else "" for x in (result.pure, result.mixed))
        yield Fact("pure equilibria", strategies("⌈n₀⌉", pure))
        yield Fact("mixed equilibria", strategies("⌈n₀,θ(n₀)⌉", mixed))
        for n, theta in listed_thetas(result, _MOST_THETAS):
            yield Fact(CONTINUED, Quantity(f"θ({level_text(n)})", theta))
        if result.mixed and (more := result.mixed.count - _MOST_THETAS) > 0:
            yield Fact(CONTINUED, f"and ${level_text(more)}$ more")


def _thresholds(result: AlmostObservable) -> Iterator[Fact]:
    texts = [
        f"${name.replace('_plus', '⁺').replace('_minus', '⁻')} = {level_text(n)}$"
        for name, n in result.thresholds.items()
    ]
    if texts:
        first, *others = texts if sum(map(len, texts)) > _LONGEST_LINE else [", ".join(texts)]
        yield Fact("thresholds", first)
        yield from (Fact(CONTINUED, text) for text in others)


def _welfare(welfare: Welfare) -> Iterator[Fact]:
    optimal: list[str | Quantity]
    match welfare.optimal_strategies:
        case (mixed,) if 0 < mixed.theta < 1:  # Only a reverse threshold, in Case B.
            optimal = ["$⌊0,θ⌋$, with ", Quantity("θ", mixed.theta)]
        case pure:
            optimal = [" and ".join(f"${x!r}$" for x in pure) or "every strategy"]
    worst, best = welfare.worst_equilibrium, welfare.best_equilibrium
    yield from welfare_facts(worst, best, optimal, welfare.optimum, welfare.price_of_anarchy)
    if welfare.optimum_among != "all_strategies":
        yield Fact("", f"The optimum and the price are among {RESTRICTED_CLASS}.")


def _margins(solution: Solution) -> Iterator[Fact]:
    margins = solution.margins
    if solution.cost != 1:
        yield Fact("ratio", f"$R/C {given(margins.ratio)}$")
    yield Fact("ties", "; ".join(ties_of(solution)) or "none")
    for side, boundary in (("below", margins.below), ("above", margins.above)):
        if boundary is None:
            yield Fact(side, "none")
        elif boundary.ratio == margins.ratio:
            yield Fact(side, "boundaries come arbitrarily close")
        else:
            distance = abs(boundary.ratio - margins.ratio).decimal(_DISTANCE_DIGITS)
            yield Fact(side, f"${distance}$ away, {condition_of(boundary)}")
>>>>>>> Stashed changes
