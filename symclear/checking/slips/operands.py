"""The small edits inside a probability, an expectation or a long subscript.

Nothing is known of such a name but its spelling and the laws of probability. So only a few edits
can help: those that make a part of it read as another part of the step does.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from symclear.checking.laws.operands import operator_of, split
from symclear.checking.slips.edits import Ambiguity, Edit
from symclear.checking.slips.parts import INDEX, without_indices
from symclear.notation.alphabet import GREEK
from symclear.notation.meaning.definitions import Names, Source
from symclear.notation.meaning.statements import read_expression
from symclear.notation.names import name_of
from symclear.notation.printing.plain import plain
from symclear.notation.reading.groups import Unreadable, pieces_of
from symclear.notation.reading.spelling import latex_of
from symclear.terms.term import Term

_BETWEEN_EVENTS = {",", r"\cap", r"\cup"}
_SMALL = rf"(?:[a-z]|\\(?:{'|'.join(x for x in GREEK if x.islower())}))"
_ONE_SLIP = re.compile(
    rf"[+-]/[+-]|\d/\d|{_SMALL}/{_SMALL}|(?:\d|{_SMALL}|[+-]1)/|/(?:\d|{_SMALL}|[+-]1)"
)
_TIES_TWO = re.compile(rf"[A-Z](?:{INDEX.pattern})*\s*=\s*[A-Z]")  # as X₁ = X₂ does
_OF_A_SIGN = re.compile(r"(?:[<>=≤≥≠]|\\(?:[lg]eq?|neq?))\s*0$")  # 2X > 0 is X > 0.
_A_NAMED_EVENT = re.compile("[A-Z]")
_SIGN_OR_EXPONENT = re.compile(r"(?<=[^_^{\[])[+-]|(?<=\^)\d|(?<=\^\{)\d[+-]\d(?=\})")


def edits_inside(relation: Term, names: Names) -> Iterator[tuple[int, Edit]]:
    """Each with the side that it edits. `names` has the laws that bear on the relation."""
    written = [[x for x in side.walk() if _is_whole(x)] for side in relation.args]
    by_law = [x.body for x in names if x.source is Source.LAW and x.body]
    derived = [x for body in by_law for x in body.walk() if _is_whole(x)]
    operators = [operator_of(name.head) for side in written for name in side]
    if _are_both_alone(relation):
        return
    # X₁ and X₂ often share a law, so an index is changed only where a condition has fixed it.
    given = [latex_of(x.given) for x in operators if x and x.letter == "P" and x.given]
    with_indices = not any(operators) or (bool(given) and not any(map(_TIES_TWO.search, given)))
    for side, others in ((1, written[0]), (0, written[1])):
        models = list(dict.fromkeys(x for name in (*others, *derived) for x in _parts(name)))
        for name in (name for name in written[side] if name not in others):
            for new in dict.fromkeys(_respelled(name, models, names, with_indices)):
                edited = relation.args[side].replaced({name: new})
                is_an_index = without_indices(name.head) == without_indices(new.head)
                is_kin = is_an_index or _is_of_a_named_event(name)
                ambiguity = Ambiguity.MEMBER if is_kin or not with_indices else Ambiguity.LETTER
                yield side, Edit(edited, f"{plain(new)} for {plain(name)}", ambiguity)


def _are_both_alone(relation: Term) -> bool:
    """As in Var(aX) = Var(X), whose point is the difference."""
    left, right = (operator_of(side.head) for side in relation.args)
    return bool(left and right and left.letter == right.letter)


def _is_whole(term: Term) -> bool:
    return term.is_symbol and name_of(term.head).is_verbatim


def _parts(name: Term) -> list[str]:
    """The events of a probability, what an expectation holds, or all of any other name."""
    operator = operator_of(name.head)
    if operator is None:
        return [name.head[1:-1]]
    events = [*split(operator.inside, _BETWEEN_EVENTS), *split(operator.given, _BETWEEN_EVENTS)]
    return [latex_of(event) for event in events if event]


def _respelled(name: Term, models: list[str], names: Names, with_indices: bool) -> Iterator[Term]:
    text, operator = name.head[1:-1], operator_of(name.head)
    is_a_mean = operator is not None and operator.letter not in ("P", "1")
    parts = _parts(name)
    # Beside a conditional probability, P(A) and P(B) are easily swapped.
    is_bayes = with_indices and not is_a_mean and _is_of_a_named_event(name)
    spellings = [
        text[: found.start()] + model + text[found.end() :]
        for part in parts
        for model in models
        if model not in parts  # One event may well imply another of the same list.
        if _is_one_slip(part, model) or (is_bayes and _A_NAMED_EVENT.fullmatch(model))
        if (with_indices and not is_a_mean) or without_indices(part) != without_indices(model)
        if not _may_be_rescaled(part, model)
        for found in re.finditer(re.escape(part), text)
    ]
    definition = names.definition_of(name)
    if is_a_mean and definition and definition.source is Source.LAW:
        spellings += _with_a_sign_or_an_exponent_changed(text)
    for spelling in spellings:
        try:  # A P in blackboard bold is a probability whatever it holds.
            new = read_expression(re.sub(r"^([EP])(?=[_(\[])", r"\\mathbb{\1}", spelling), names)
        except Unreadable:
            continue
        if new.is_symbol and new is not name:
            yield new


def _is_of_a_named_event(name: Term) -> bool:
    return bool(_A_NAMED_EVENT.fullmatch(",".join(_parts(name))))


def _may_be_rescaled(first: str, second: str) -> bool:
    are_of_a_sign = _OF_A_SIGN.search(first) and _OF_A_SIGN.search(second)
    return bool(are_of_a_sign) and without_indices(first) != without_indices(second)


def _is_one_slip(first: str, second: str) -> bool:
    old, new = ([x for x in pieces_of(text) if x not in "{ }"] for text in (first, second))
    while old and new and old[0] == new[0]:
        old, new = old[1:], new[1:]
    while old and new and old[-1] == new[-1]:
        old, new = old[:-1], new[:-1]
    return bool(_ONE_SLIP.fullmatch(f"{''.join(old)}/{''.join(new)}"))


def _with_a_sign_or_an_exponent_changed(text: str) -> Iterator[str]:
    below = [found.span() for found in INDEX.finditer(text)]
    for found in _SIGN_OR_EXPONENT.finditer(text):
        if not any(start <= found.start() < end for start, end in below):
            others = "+-" if found[0] in "+-" else "23"
            yield from (text[: found.start()] + x + text[found.end() :] for x in others)
