"""The one place that says whether a relation is a claim, a definition, a condition or a hypothesis.

It goes by shape and by what the names are, never by size. A hypothesis is the class for when it is
unsure: nothing is proved by it, and nothing is refuted at a point where it fails.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum
from itertools import pairwise

from symclear.notation.meaning.definitions import Names, slots_of
from symclear.notation.names import free_names, name_of
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES, DEFINING, EQUALS
from symclear.terms.term import BINDERS, FUNCTIONS, ZERO, Term, call, rational_value, unbracketed


class Role(Enum):
    CLAIM = "it is meant to hold for all values"
    DEFINITION = "it gives a name a meaning"
    CONDITION = "it says where the row's other formulas hold"
    HYPOTHESIS = "it may be a claim, a condition or an equation to solve"


@dataclass(frozen=True)
class Assertion:
    """A formula that is meant to hold where `given`, and perhaps only where `doubts` do too."""

    formula: Formula
    role: Role
    given: tuple[Term, ...] = ()
    doubts: tuple[Term, ...] = ()


def assertions(row: list[Formula], names: Names) -> list[Assertion]:
    """The row's formulas, each with its conditions.

    A condition goes with the formulas since the last condition; at the start, with all. It may be
    meant for the others too, so they are not refuted where it fails.
    """
    roles = _roles(row, names)
    found, leading, start = list[Assertion](), list[Term](), 0
    for at, (formula, role) in enumerate(zip(row, roles, strict=True)):
        if role is not Role.CONDITION:
            start = len(found) if at and roles[at - 1] is Role.CONDITION else start
            found.append(Assertion(formula, role, tuple(leading)))
        elif found:
            condition = formula.as_condition()
            found[start:] = [replace(x, given=(*x.given, condition)) for x in found[start:]]
        else:
            leading.append(formula.as_condition())
    conditions = dict.fromkeys(condition for x in found for condition in x.given)
    unsure = [x for x in found if x.role is Role.HYPOTHESIS and _is_whole(x.formula)]
    return [
        replace(
            x,
            doubts=(
                *(c for c in conditions if not free_names(c) & free_names(call("and", *x.given))),
                *(y.formula.as_condition() for y in unsure if y is not x and y.given == x.given),
            ),
        )
        for x in found
    ]


def can_define(left: Term, body: Term, names: Names) -> bool:
    """Whether left = body has the shape of a definition: K = …, f(x) = … or π₀ = …."""
    if not left.is_named or left.head in names.lexicon.reserved:
        return False
    name = name_of(left.head)
    if name.is_standard_function or (name.is_raised and left.args):
        return False
    if names.underived(left) is not left:
        return False
    if not all(slot.is_symbol or rational_value(slot) is not None for slot in slots_of(left)):
        return False
    if any(part.head == "±" for part in body.walk()):
        return False
    # E[X + Y] = E[X] + E[Y] is a claim about expectations, and no way to say what one is.
    if _is_random(left) and name_of(left.head).is_verbatim and any(map(_is_random, body.walk())):
        return False
    family = name_of(left.head).family
    for part in names.names_behind(body):
        if part.is_symbol and sorted(part.head) == sorted(left.head):  # Q_ij in terms of Q_ji
            return False
        if (name_of(part.head).family, len(part.args)) == (family, len(left.args)):
            # πₙ = ρⁿπ₀ defines; πₙ = ρπₙ₋₁ and x = 2x + 1 do not.
            slots = slots_of(part)
            if part is left or not slots or None in map(rational_value, slots):
                return False
    return True


def is_hypothesis(relation: Term, names: Names) -> bool:
    """Whether a relation that fails somewhere may be a case, or an equation to solve."""
    if relation.head != "=":
        return True
    left, right = map(unbracketed, relation.args)
    if _fixes_a_variable(left, right, names) or _fixes_a_variable(right, left, names):
        return True
    if not names.is_derived(relation):
        return _equates_parameters(left, right, names)
    return False


def compares_quantities(relation: Term, names: Names) -> bool:
    """Like AE − BD = 0 or H^U(n+1) = H^U(n): another way to name a special case, perhaps."""
    left, right = map(unbracketed, relation.args)
    if (left.is_named or right.is_named) and ZERO not in (left, right):
        if name_of(left.head).letter != name_of(right.head).letter:
            return False  # It says what one quantity is.
        if len(left.args) <= 1:
            return True
    parts = [part for part in relation.walk() if part.is_named]
    is_polynomial = not any(part.head in ("/", "^", "sqrt") for part in relation.walk())
    return is_polynomial and all(
        names.is_derived(part) and not call("and", *slots_of(part)).symbols() for part in parts
    )


def solves_for(relation: Term, depends_on: set[str], names: Names) -> bool:
    """Like F(n,1) = 0, S_au(1) = S_au(2) or RD = CA, which fix R; or G₁(z) = 0, which fixes z."""
    left, right = map(unbracketed, relation.args)
    unknowns = depends_on & names.lexicon.solved_for
    if not unknowns or relation.head != "=":
        return False
    if ZERO in (left, right):
        return True
    if left.is_named or right.is_named:
        has_strategy = any(arg.head in ("threshold", "reverse") for arg in left.args)
        return left.head == right.head and not has_strategy
    derived = [part for part in relation.walk() if part.is_named and names.is_derived(part)]
    shown = [side for side in (left, right) if side.symbols() & unknowns]
    return len(shown) == 1 and all(part.is_symbol for part in derived)


def _roles(row: list[Formula], names: Names) -> list[Role]:
    if any(formula.after_arrow for formula in row):  # An inference: what holds on its own?
        return [Role.HYPOTHESIS for _ in row]
    roles = [_role(formula, row, names) for formula in row]
    first, last = row[0], row[-1]
    if first.after_when and _is_whole(last) and not last.after_when and len({*roles}) == 1:
        roles[-1] = _role_as_subject(last, names)  # "for n ≥ 0: rⁿ ≤ 1"
    is_subject = not (first.condition or first.after_when) and roles[0] is Role.CONDITION
    if is_subject and not {Role.CLAIM, Role.DEFINITION} & set(roles):
        roles[0] = _role_as_subject(first, names)
        if set(first.relations) <= EQUALS and _is_linear(first):
            # Equations of one shape are a list or a system, not a formula and its conditions.
            for at, formula in enumerate(row[1:], 1):
                if _is_bare_equation(formula):
                    roles[at] = _role_as_subject(formula, names)
    return roles


def _role(formula: Formula, row: list[Formula], names: Names) -> Role:
    at = next(at for at, other in enumerate(row) if other is formula)
    if formula.condition:
        return Role.CONDITION
    if not _is_whole(formula):
        return Role.CLAIM if not at and not formula.after_when else Role.HYPOTHESIS
    is_equation = set(formula.relations) <= EQUALS
    if formula.after_when or (at and row[at - 1].after_when and not is_equation):
        return Role.CONDITION
    if formula.relations == ("!=",) and any(other.after_when for other in row[:at]):
        return Role.CONDITION  # "if n ≥ 0, n ≤ K, λ ≠ μ"
    if _is_condition(formula, is_equation, row, names):
        return Role.CONDITION
    role = _role_as_subject(formula, names)
    if role is Role.CLAIM and at and _may_restrict(formula, names):
        return Role.HYPOTHESIS
    return role


def _role_as_subject(formula: Formula, names: Names) -> Role:
    left, right = (side.read() for side in formula.sides[:2])
    if formula.relations[0] in ("=", DEFINES) and can_define(left, right, names):
        is_variable = names.lexicon.is_variable(left.head) and not left.args
        if not names.is_the_models(left) or (formula.relations[0] == DEFINES and not is_variable):
            return Role.DEFINITION
    return Role.CLAIM


def _is_condition(formula: Formula, is_equation: bool, row: list[Formula], names: Names) -> bool:
    """Whether it only bounds or fixes variables: 0 ≤ n < n₀, |z| ≤ 1, λ/μ < 1, μ₁ = μ₂, x = 2."""
    sides = [unbracketed(side.read()) for side in formula.sides]
    if DEFINING & {*formula.relations} or not any(side.symbols() for side in sides):
        return False
    if any(a.symbols() & b.symbols() for a, b in pairwise(sides)):
        return False
    variables = [side for side in sides if side.is_symbol and not names.is_derived(side)]
    if names.is_derived(call("and", *sides)):
        return any(names.lexicon.is_variable(side.head) for side in variables)
    has_number = any(rational_value(side) is not None for side in sides)
    if not is_equation:
        follows_equation = row[0] is not formula and "=" in row[0].relations
        return bool(variables) or _is_linear(formula) or (has_number and follows_equation)
    if _role_as_subject(formula, names) is Role.DEFINITION:
        others = (side.term for other in row if other is not formula for side in other.sides)
        return has_number and any(sides[0].head in free_names(x) for x in others if x)
    return _is_linear(formula) or any(names.lexicon.is_variable(x.head) for x in variables)


def _may_restrict(formula: Formula, names: Names) -> bool:
    """Whether a formula that follows another may be a condition on it."""
    relation = formula.links()[0]
    has_own = any(not names.is_the_models(part) for part in names.names_behind(relation))
    has_value = any(rational_value(side) is not None for side in relation.args)
    return (
        has_own
        or has_value
        or is_hypothesis(relation, names)
        or compares_quantities(relation, names)
    )


def _is_random(term: Term) -> bool:
    return term.is_named and name_of(term.head).is_operator


def _is_whole(formula: Formula) -> bool:
    """Whether it is a relation, all read, that does not go on from another row."""
    has_sides = not any(side.is_empty for side in formula.sides)
    has_signs = any(
        side.term.head == "dots" or any(part.head == "±" for part in side.term.walk())
        for side in formula.sides
        if side.term
    )
    return bool(formula.relations) and formula.is_read and has_sides and not has_signs


def _is_bare_equation(formula: Formula) -> bool:
    return _is_whole(formula) and not formula.after_when and set(formula.relations) == {"="}


def _is_linear(formula: Formula) -> bool:
    def is_linear(term: Term) -> bool:
        if term.head in ("+", "neg", "abs"):
            return all(map(is_linear, term.args))
        if term.head == "*":
            varying = [arg for arg in term.args if rational_value(arg) is None]
            return len(varying) <= 1 and all(map(is_linear, varying))
        return term.is_symbol or term.head == "inf" or rational_value(term) is not None

    return all(side.term and is_linear(side.term) for side in formula.sides)


def _fixes_a_variable(side: Term, other: Term, names: Names) -> bool:
    """Like θ = θ(0), λ₁ = 2μ₁ or R/C = V_fu."""
    if side.head == "/" and side.args[0].head in names.lexicon.solved_for:
        return side.args[1].is_symbol and not side.symbols() & other.symbols()
    is_variable = side.is_symbol and names.lexicon.is_variable(side.head)
    return (is_variable or side.head in names.lexicon.conventions) and (
        side.head not in other.symbols()
    )


def _equates_parameters(left: Term, right: Term, names: Names) -> bool:
    """Like ρ₁ = ρ₂ or λ₁μ₂ = λ₂μ₁, as against a faulty identity such as (a + b)² = a² + b²."""
    if any(part.head in BINDERS | FUNCTIONS for part in (left - right).walk()):
        return False
    lexicon = names.lexicon
    parameters = {x.name for x in lexicon.theory.parameters}

    def variables(side: Term) -> set[str]:
        found = (part for part in names.names_behind(side) if not names.definition_of(part))
        return {part.head for part in found}

    a, b = variables(left), variables(right)
    if any(
        not lexicon.is_abbreviation(x) and not parameters & {*lexicon.spellings(x)} for x in a | b
    ):
        return True
    for side, others in ((left, b), (right, a)):
        if side.is_symbol and lexicon.is_abbreviation(side.head):  # It may say what ρ₁ is.
            below = name_of(side.head).below
            return not any(name_of(x).below == below for x in others)
    return bool(a | b) and (not a & b or bool(a - b and b - a) or len(a | b) == 1)
