"""What an answer of `equilibria` assumes, and what it leaves out, in sentences."""

from __future__ import annotations

from collections.abc import Iterator

from symclear.queues.games.game import Game
from symclear.queues.model.model import Model
from symclear.queues.model.moves import Step
from symclear.queues.model.service import service
from symclear.queues.model.support import situations
from symclear.queues.numeric.stay_conflict import stay_conflict


def scope_of(game: Game, *, is_always_a_tie: bool) -> Iterator[str]:
    model = game.chain.model
    yield from (f"{notice}." for notice in model.notices)
    if conflict := stay_conflict(model, game.chain.values, game.states_used):
        yield f"{conflict}."
    if is_always_a_tie:
        yield (
            "Joining is worth exactly nothing at every queue length, so every strategy is an "
            "equilibrium, also beyond those listed."
        )
    searched = "For customers who see only the queue, only threshold strategies are searched."
    if model == Model.load("clearing"):
        searched += (
            " In this model's Case B the equilibria are reverse thresholds, "
            "which symclear solve finds."
        )
    yield searched
    yield from _on_arrivals(game)
    if model.stay_rows:
        yield "T is taken as the model's rows give it, whatever the other customers do."
        yield "Everyone who joins gains R, however the stay ends."
    elif not isinstance(rules := service(model), str):
        yield rules.reading
        if any(move.step is Step.CLEAR for move in model.moves):
            yield "A customer whom a move to 0 removes gains R, like one who is served."


def _on_arrivals(game: Game) -> Iterator[str]:
    model = game.chain.model
    states = list(situations(model, game.chain.thresholds, game.chain.support))
    arrivals = [move for *_, moves in states for move in moves if move.step is Step.UP]
    closed = (moves for n, e, moves in states if e not in game.arrivals(n) and n != game.capacity)
    switch = next((move for moves in closed for move in moves if move.step is Step.STAY), None)
    sentence = "Every move to n + 1 is the arrival of a customer who may balk, and no other move is"
    if switch:
        yield f"{sentence}: {switch.arrow(has_phases=True)} happens whatever the customers do."
    else:
        yield f"{sentence}."
    if move := next((move for move in arrivals if move.source != move.target), None):
        yield (
            "One who balks leaves the phase as it is, although one who joins may change it, "
            f"as in {move.arrow(has_phases=True)}."
        )
    rates = {game.arrivals(n).get(e) for n, e, _ in states}
    if len(rates) > 1 or any(move.depends_on_level for move in arrivals):
        yield (
            "Customers find a state in proportion to its probability times its rate up, "
            "so none finds a state that has no move up."
        )
