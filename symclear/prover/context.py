"""What is known in one case of a proof, or at one point, and what has been taken for granted."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import NamedTuple, Protocol

from symclear.prover.arithmetic.field import Field
from symclear.prover.arithmetic.irreducibles import factors_of
from symclear.prover.arithmetic.opaque import Opaque
from symclear.prover.arithmetic.quantities import Quantity, Space
from symclear.prover.arithmetic.readback import as_term
from symclear.prover.arithmetic.wholes import Extended, Integer, Order, Whole
from symclear.prover.provisos import (
    NO_ZERO_DENOMINATOR,
    VANISHING_TERMS,
    Proviso,
    has_a_standard_constant,
    is_in_the_statements_terms,
)
from symclear.prover.signs.certificates import Certificate
from symclear.prover.signs.function_signs import FunctionSigns
from symclear.prover.signs.positivity import Positivity
from symclear.prover.signs.rules import ANY, POSITIVE, ZERO, Signs
from symclear.terms.term import RELATIONS, Term, call, leaf
from symclear.terms.theory import ExactFunction
from symclear.terms.variables import Scope, Variable
from symclear.terms.verdicts import Divergent, MayLackAValue, NoExactValue, Undecided, ZeroDivisor


class Fork(Exception):
    """args: hypotheses that together cover all cases. Evaluation needs one of them to go on."""


class Constant(NamedTuple):
    """The value of one of the model's constants, and what it rests on."""

    value: Quantity
    divisors: list[Quantity]
    certificates: dict[Certificate, None]


class Setting:
    """What contexts share when the `fixed` variables are the same. At a point, all are."""

    def __init__(
        self,
        field: Field,
        fixed: frozenset[Variable],
        functions: Mapping[Variable, ExactFunction],
        *,
        is_point: bool,
    ) -> None:
        self.field, self.fixed, self.functions, self.is_point = field, fixed, functions, is_point
        self.positivity = Positivity(field)
        self.constants: dict[Term, Constant | None] = {}


class Germ(Protocol):
    """What can be asked about a quantity while its variable is close to a point."""

    as_written: dict[Term, Term]  # the point, for the variable in a condition to split on

    def is_uniform(self, x: Quantity) -> bool: ...
    def sign(self, x: Quantity) -> Signs: ...
    def require_nonzero(self, x: Quantity) -> None: ...
    def value(self, x: Quantity) -> Quantity: ...


class Context(ABC):
    """`counts` has the statement's whole variables in terms of the counters of the case.

    To substitute in a function or a sum is to evaluate it again. Those are the two abstract
    methods, and the only way in which a rule reaches the rules above it.
    """

    def __init__(self, setting: Setting, order: Order, counts: Mapping[Variable, Integer]) -> None:
        self.setting, self.order, self.counts = setting, order, counts
        self.space = Space(setting.field)
        self.opaque = Opaque(self.space, setting.is_point)
        self.signs = FunctionSigns(self.opaque, setting.positivity, order, self._sign_nearby)
        self.provisos: dict[Proviso, None] = {}
        self.ratios: list[Quantity] = []  # of the series that are taken to converge
        self.divisors: list[Quantity] = []  # those not shown to be non-zero
        self.hidden_divisors: dict[Term, None] = {}  # of the model's formulas, that may be zero
        self.stipulated: list[Quantity] = []  # the facts that are provisos, not hypotheses
        # The variables of the enclosing limits and derivatives, and with None, of the integrals.
        self.continua: dict[Variable, Germ | None] = {}
        self.tails: set[Variable] = set()  # the bound counters that go to a limit
        self.depth_in_model = 0

    @abstractmethod
    def applied(self, function: Term, args: list[Quantity]) -> Quantity: ...

    @abstractmethod
    def sum_over(
        self, low: Integer, high: Extended, body: Callable[[Integer], Quantity]
    ) -> Quantity: ...

    def whole(self, x: Quantity) -> Integer:
        if (found := self.as_whole(x)) is None:
            raise Undecided("an exponent, a bound or a number of customers is not a whole number")
        return found

    def as_whole(self, x: Quantity) -> Integer | None:
        return x.as_whole(self.order)

    def of_whole(self, x: Integer) -> Quantity:
        space = self.space
        if not isinstance(x, Whole):
            return space.constant(x)
        parts = (space.indeterminate(name) * space.constant(c) for name, c in x.parts.items())
        return sum(parts, space.constant(x.constant))

    def unshifted(self, term: Term, done: frozenset[Variable] = frozenset()) -> Term:
        """In the statement's own whole numbers: where c ≥ 1, the counter c stands for c − 1."""
        values = {}
        for x in term.free.intersection(self.counts) - done:
            excess = self.of_whole(self.counts[x]) - self.space.indeterminate(x)
            if x.scope is Scope.FREE and excess and x not in excess.names():
                values[leaf(x)] = leaf(x) - self.unshifted(as_term(excess, self.opaque), done | {x})
        return term.replaced(values)

    def truth_of(self, difference: Quantity, relation: str) -> bool | None:
        """Whether a relation holds throughout the case; None if neither is shown."""
        allowed = RELATIONS[relation]
        if (whole := self.as_whole(difference)) is not None:
            if allowed in ({0, 1}, {-1}):
                return bool(whole >= 0) == (1 in allowed)
            if allowed in ({-1, 0}, {1}):
                return bool(whole <= 0) == (-1 in allowed)
            return bool(whole == 0) == (0 in allowed)
        possible = self.signs.of(difference)
        return True if possible <= allowed else None if possible & allowed else False

    def fork(self, *options: Term) -> Exception:
        """What to raise so that the proof goes on under each of the options in turn."""
        if self.setting.is_point:
            return NoExactValue("a sign is not known at this point")
        for near in filter(None, reversed(self.continua.values())):
            options = tuple(option.replaced(near.as_written) for option in options)
        if any(
            x.scope is Scope.BOUND
            or x in self.continua
            or (x.scope is Scope.PROOF and x.is_integer)
            for x in call("or", *options).free
        ):
            return Undecided("a sign that varies with an index is not known")
        return Fork(*options)

    @contextmanager
    def binding(self, variable: Variable, near: Germ | None = None) -> Iterator[Quantity]:
        """The variable of an integral, or of a limit or a derivative, while its body is read."""
        self.continua[variable] = near
        try:
            yield self.space.indeterminate(variable)
        finally:
            del self.continua[variable]

    def has_an_index(self, x: Quantity) -> bool:
        """Whether it varies with the variable of an enclosing sum, product or integral."""
        of_integrals = (name for name, near in self.continua.items() if near is None)
        indices = (*self.order.bound, *of_integrals)
        return bool(indices) and not self.opaque.names_within(x).isdisjoint(indices)

    def germ_of(self, x: Quantity) -> Germ | None:
        """That of the innermost variable in x, if x has one sign close enough to the point."""
        if not self.continua:
            return None
        names = self.opaque.names_within(x)
        near = next((x for name, x in reversed(self.continua.items()) if name in names), None)
        return near if near and near.is_uniform(x) else None

    def _sign_nearby(self, x: Quantity) -> Signs:
        try:
            near = self.germ_of(x)
            return near.sign(x) if near else ANY
        except NoExactValue:
            return ANY

    @property
    def is_unconditional(self) -> bool:
        """Whether all that was evaluated is shown to have a value."""
        # At a point, a term with 1/(−1)! is 0 or the formula is wrong anyway.
        conventions = {VANISHING_TERMS} if self.setting.is_point else set()
        return not (self.provisos.keys() - conventions or self.hidden_divisors or self.ratios)

    def stipulate(self, x: Quantity, relation: str) -> bool:
        """Make `x relation 0` a proviso and a fact, unless that takes back part of a range."""
        opaque, facts = self.opaque, self.signs.facts
        term = as_term(x, opaque)
        if not term.free or not is_in_the_statements_terms(term):
            return False
        stated = (as_term(fact, opaque) for fact, _ in facts if fact not in self.stipulated)
        if any(term.free & other.free for other in stated):
            return False
        self._require_a_choice(x)
        if relation == "!=" and not opaque.norm(x):
            raise NoExactValue("a leading term is not shown to be non-zero almost everywhere")
        self.provisos[call(relation, term, 0)] = None
        self.stipulated.append(x)
        facts.append((x, frozenset(RELATIONS[relation])))
        return True

    def _require_a_choice(self, x: Quantity) -> None:
        """Whether sin π is 0 is a matter of fact, which no proviso can settle."""
        may_have_one = not self.setting.is_point and self.opaque.unknowns_in(x)
        if may_have_one and has_a_standard_constant(as_term(x, self.opaque)):
            raise MayLackAValue("the exact value of a standard function in it is not known")

    def roll_back(self, before: dict[Proviso, None]) -> None:
        """Drop the provisos of an attempt that is given up, but for those that are now facts."""
        self.provisos = before | {x: None for x in self.provisos if isinstance(x, Term)}

    def require_convergence(self, ratio: Quantity) -> None:
        one = self.space.constant(1)
        margins = [self.signs.of(one - ratio), self.signs.of(one + ratio)]
        if any(1 not in margin for margin in margins):
            raise Divergent("the series diverges")
        if margins != [POSITIVE, POSITIVE]:
            self.ratios.append(ratio)

    def require_nonzero(
        self,
        x: Quantity,
        variables: frozenset[Variable] | None = None,
        sign_as_written: Callable[[], Signs] | None = None,
    ) -> None:
        """For a divisor on the page, `variables` are those that it is written in."""
        variables = None if self.depth_in_model else variables
        possible = POSITIVE if x and x.as_number() is not None else self.signs.of(x)
        if possible == ZERO:
            raise ZeroDivisor(variables)
        # Without any of these, the sign as written shows no more, and costs a factorisation.
        opaque = self.opaque
        may_help = opaque.signs or opaque.roots or self.continua or self.signs.facts
        if 0 in possible and (may_help or self.has_an_index(x)):
            possible = sign_as_written() if sign_as_written else self.signs.by_factors(x)
        if 0 not in possible or self._is_settled_divisor(x, variables):
            return
        self._require_a_choice(x)
        self.divisors.append(x)
        if self.depth_in_model:  # The row does not show this denominator, so the proviso must.
            for factor in self.signs.factors_that_may_vanish(x):
                self.hidden_divisors[as_term(factor, self.opaque)] = None
        else:
            self.provisos[NO_ZERO_DENOMINATOR] = None

    def _is_settled_divisor(self, x: Quantity, variables: frozenset[Variable] | None) -> bool:
        """Whether a divisor needs no proviso as a whole, once its bound variables are seen to."""
        if self.opaque.names_within(x).isdisjoint((*self.order.bound, *self.continua)):
            return False
        factors = [f for f, k in factors_of(x).powers if k > 0 and 0 in self.signs.by_factors(f)]
        return not [x for x in factors if not self._is_settled_factor(x, variables)]

    def _is_settled_factor(self, x: Quantity, variables: frozenset[Variable] | None) -> bool:
        """A proviso can steer a letter or an unknown function past a pole, but never an index."""
        names = self.opaque.names_within(x)
        if near := self.germ_of(x):
            near.require_nonzero(x)
            return True
        if names.isdisjoint((*self.order.bound, *self.continua)):
            self.require_nonzero(x)
            return True
        if len(x.terms) == 1 and x.bases():  # bⁿ is zero only where b is.
            self.require_nonzero(x.bases()[0], variables)
            return True
        if (whole := self.as_whole(x)) is not None:
            with suppress(Undecided):
                if whole == 0:
                    raise ZeroDivisor(variables)
                return True
        if self.opaque.has_free_function(x):
            return False
        if names.isdisjoint(self.continua):
            has_a_real_letter = not all(x.is_integer for x in as_term(x, self.opaque).free)
            # Unless it oscillates, it has finitely many zeros, and a limit is taken beyond them.
            is_steady = all(self.signs.of(base) == POSITIVE for base in x.bases())
            if has_a_real_letter or (is_steady and names & self.order.bound.keys() <= self.tails):
                return False
        raise MayLackAValue(
            "it is not shown that each denominator is non-zero throughout its range"
        )
