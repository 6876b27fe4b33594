"""The one place that says whether a relation is a claim, a definition, a condition or a hypothesis.

It goes by shape and by what the names are, never by size. A hypothesis is the class for when it is
unsure: nothing is proved by it, and nothing is refuted at a point where it fails.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from itertools import pairwise

from symclear.notation.meaning.definitions import Names, slots_of
from symclear.notation.names import free_names, name_of
from symclear.notation.reading.rows import Formula
from symclear.notation.reading.vocabulary import DEFINES, DEFINING, EQUALS, TENDS_TO
from symclear.terms.term import BINDERS, FUNCTIONS, ZERO, Term, call, rational_value, unbracketed


class Role(Enum):
    """Each value but the first says why a relation that fails somewhere is not thereby wrong."""

    CLAIM = "it is meant to hold for all values"
    DEFINITION = "it is written as a definition, not as a claim"
    CONDITION = "it says where the row's other formulas hold"
    HYPOTHESIS = "it is a hypothesis or an equation to solve, not an identity"
    ASSUMPTION = "it is assumed, not claimed"
    INFERENCE = "it is part of an inference, and holds only if the rest of it does"
    IN_UNREAD_ROW = "the row has a part that is not read, and may be a condition"
    IN_UNREAD_CHAIN = "its chain has a part that is not read"


@dataclass(frozen=True)
class Assertion:
    """A formula that is meant to hold where `given`, and perhaps only where more holds too.

    `reservation` is the role that the rest of the row gives its steps, if they are no plain claims.
    """

    formula: Formula
    role: Role
    given: tuple[Term, ...] = ()
    perhaps_given: tuple[Term, ...] = ()
    reservation: Role | None = None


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
    return [
        replace(x, perhaps_given=(*_beside(x, found, names),), reservation=_reservation(x, found))
        for x in found
    ]


def role_of_step(
    relation: Term, names: Names, variables: set[str] | None, *, is_chained: bool
) -> Role:
    """Whether an equation is a claim or a hypothesis, by its own shape.

    `variables` are those that it depends on if all are the model's, and else None.
    """
    if relation.head != "=":
        return Role.CLAIM
    if variables is None:
        is_posed = _is_to_be_solved(relation, is_chained) or _gives_a_name(relation, names)
    else:
        is_posed = bool(variables) and (
            _is_hypothesis(relation, names) or _solves_for(relation, variables, names)
        )
    return Role.HYPOTHESIS if is_posed else Role.CLAIM


def may_be_a_case(relation: Term, names: Names) -> bool:
    """Whether a relation in one row of a display may be meant as a condition on the others."""
    left, right = relation.args
    if relation.head == "=" and left.is_named and not names.is_the_models(left):
        return _fixes_an_abbreviation(left, right, names)
    return _is_hypothesis(relation, names)


def can_define(left: Term, body: Term, names: Names) -> bool:
    """Whether left = body has the shape of a definition: K = …, f(x) = … or π₀ = …."""
    if not left.is_named or names.lexicon.why_reserved(left.head):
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


def _beside(assertion: Assertion, row: list[Assertion], names: Names) -> Iterator[Term]:
    """What the rest of its row says that may be a condition on it."""
    ranged = free_names(call("and", *assertion.given))
    used = {x.head for side in assertion.formula.sides if side.term for x in side.term.walk()}
    for other in (x for x in row if x is not assertion):
        yield from (x for x in other.given if not free_names(x) & ranged)
        formula = other.formula
        if other.role is Role.HYPOTHESIS and is_whole(formula) and other.given == assertion.given:
            yield formula.as_condition()
        if other.role is Role.DEFINITION and assertion.role is not Role.DEFINITION:
            name, value = (side.read() for side in formula.sides[:2])
            old = names.definition_of(name)
            if old and old.body and name.is_symbol and not old.is_constant:
                yield from [call("=", old.body, value)] if old.body is not value else []
            elif name.head not in used and rational_value(value) is not None:
                yield call("=", name, value)  # Nothing says what it stands for.
            yield from formula.links()[1:]  # as the λ/μ = 1/2 of ρ = λ/μ = 1/2


def _reservation(assertion: Assertion, row: list[Assertion]) -> Role | None:
    formulas = [x.formula for x in row]
    if any(x.after_arrow or not TENDS_TO.isdisjoint(x.relations[1:-1]) for x in formulas):
        return Role.INFERENCE
    opening = [side for side in assertion.formula.sides[:1] if not side.has_words]
    if any(side.problem and side not in opening for x in formulas for side in x.sides):
        return Role.IN_UNREAD_ROW
    unsure = (x.formula for x in row if x is not assertion and x.role is Role.HYPOTHESIS)
    return None if all(x.relations and x.is_read for x in unsure) else Role.IN_UNREAD_ROW


def _is_to_be_solved(relation: Term, is_chained: bool) -> bool:
    """As x = p + qx is; and outside a chain, p + qx = x, (2s − 1)(s − 1) = 0 and 4u − 7v = 0."""
    left, right = map(unbracketed, relation.args)
    if is_chained:
        return _is_a_fixed_point(left, right)
    orders = (left, right), (right, left)
    if any(_is_a_fixed_point(a, b) or (a is ZERO and b.head in ("*", "^")) for a, b in orders):
        return True
    is_linear = _is_linear(left) and _is_linear(right)
    return is_linear and not left.is_named and not left.symbols() & right.symbols()


def _is_a_fixed_point(unknown: Term, formula: Term) -> bool:
    name = unknown.args[0] if unknown.head == "^" else unknown
    return name.is_named and not formula.is_named and unknown in formula.walk()


def _gives_a_name(relation: Term, names: Names) -> bool:
    """As … = m = … does, where nothing has said what m is."""
    formula, name = relation.args
    is_new = name.is_symbol and not name_of(name.head).is_operator and name not in formula.walk()
    return is_new and not names.is_number(name.head)


def _fixes_an_abbreviation(name: Term, value: Term, names: Names) -> bool:
    """Like ρ = 1 after ρ = λ/μ, which says what λ/μ is."""
    old = names.definition_of(name) if name.is_symbol else None
    is_abbreviation = bool(old and old.body and not old.is_constant and not names.is_derived(name))
    return is_abbreviation and rational_value(value) is not None


def _is_hypothesis(relation: Term, names: Names) -> bool:
    """Whether a relation that fails somewhere may be a case, or an equation to solve."""
    if relation.head != "=":
        return True
    left, right = map(unbracketed, relation.args)
    if _fixes_a_variable(left, right, names) or _fixes_a_variable(right, left, names):
        return True
    return not names.is_derived(relation) and _equates_parameters(left, right, names)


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


def _solves_for(relation: Term, depends_on: set[str], names: Names) -> bool:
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
    if first.after_when and is_whole(last) and not last.after_when and len({*roles}) == 1:
        roles[-1] = _role_as_subject(last, names)  # "for n ≥ 0: rⁿ ≤ 1"
    is_subject = not (first.condition or first.after_when) and roles[0] is Role.CONDITION
    if is_subject and not {Role.CLAIM, Role.DEFINITION} & set(roles):
        roles[0] = _role_as_subject(first, names)
        if set(first.relations) <= EQUALS and all(
            x.term and _is_linear(x.term) for x in first.sides
        ):
            # Equations of one shape are a list or a system, not a formula and its conditions.
            for at, formula in enumerate(row[1:], 1):
                if _is_bare_equation(formula):
                    roles[at] = _role_as_subject(formula, names)
    for at, formula in enumerate(row[1:], 1):  # After a claim, ρ = 1 is a condition on it.
        if Role.CLAIM in roles[:at] and _is_bare_equation(formula) and len(formula.sides) == 2:
            name, value = (side.read() for side in formula.sides)
            roles[at] = Role.CONDITION if _fixes_an_abbreviation(name, value, names) else roles[at]
    return roles


def _role(formula: Formula, row: list[Formula], names: Names) -> Role:
    at = next(at for at, other in enumerate(row) if other is formula)
    if formula.condition:
        return Role.CONDITION
    if not is_whole(formula):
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
        bounded = (side.args[0] if side.head == "abs" else side for side in sides)
        bounds_z = not is_equation and any(x.head in names.lexicon.conventions for x in bounded)
        return bounds_z or any(names.lexicon.is_variable(side.head) for side in variables)
    is_linear = all(map(_is_linear, sides))
    if not is_equation:
        follows_equation = row[0] is not formula and "=" in row[0].relations
        return bool(variables) or is_linear or follows_equation
    if _role_as_subject(formula, names) is Role.DEFINITION:
        has_number = any(rational_value(side) is not None for side in sides)
        others = (side.term for other in row if other is not formula for side in other.sides)
        return has_number and any(sides[0].head in free_names(x) for x in others if x)
    return is_linear or any(names.lexicon.is_variable(x.head) for x in variables)


def _may_restrict(formula: Formula, names: Names) -> bool:
    """Whether a formula that follows another may be a condition on it."""
    relation = formula.links()[0]
    has_own = any(not names.is_the_models(part) for part in names.names_behind(relation))
    has_value = any(rational_value(side) is not None for side in relation.args)
    return (
        has_own
        or has_value
        or _is_hypothesis(relation, names)
        or compares_quantities(relation, names)
    )


def _is_random(term: Term) -> bool:
    return term.is_named and name_of(term.head).is_operator


def is_whole(formula: Formula) -> bool:
    """Whether it is a relation, all read, that does not go on from another row."""
    has_sides = not any(side.is_empty for side in formula.sides)
    has_signs = any(
        side.term.head == "dots" or any(part.head == "±" for part in side.term.walk())
        for side in formula.sides
        if side.term
    )
    return bool(formula.relations) and formula.is_read and has_sides and not has_signs


def _is_bare_equation(formula: Formula) -> bool:
    return is_whole(formula) and not formula.after_when and set(formula.relations) == {"="}


def _is_linear(term: Term) -> bool:
    if term.head in ("+", "neg", "abs"):
        return all(map(_is_linear, term.args))
    if term.head == "*":
        varying = [arg for arg in term.args if rational_value(arg) is None]
        return len(varying) <= 1 and all(map(_is_linear, varying))
    return term.is_symbol or term.head == "inf" or rational_value(term) is not None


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
