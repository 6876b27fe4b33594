"""The paper's notation: each of its symbols means the derived quantity of that name."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from symclear.clearing.derivation.record import clearing_derivation
from symclear.clearing.rates import STATES
from symclear.notation.meaning import statements
from symclear.notation.meaning.checker import Checker
from symclear.notation.meaning.definitions import Names
from symclear.notation.meaning.lexicon import Key, Lexicon, Meaning, of_a_state
from symclear.notation.names import name_of
from symclear.queues.model.model import Model
from symclear.queues.symbolic.beside import formulas_beside
from symclear.queues.symbolic.to_terms import to_statement, to_term
from symclear.terms.term import INFINITY, ONE, UNDEFINED, ZERO, Statement, Term, call
from symclear.terms.theory import Theory
from symclear.terms.variables import Kind, Variable

RATES = ("lambda_1", "lambda_2", "mu_1", "mu_2", "q_12", "q_21")
THRESHOLDS = ("n_L", "n_L^+", "n_U^-", "n_U", "m_L", "m_L^+", "m_U^-", "m_U")
STRATEGIES = ("threshold", "reverse")

OWN_PARTS = ("kappa", "r_1", "r_2", "alpha", "beta")
"""Names that the derivation adds. The paper lacks them, so an author may use them freely."""

_K = Term("k")
_SAMPLE_RATES = (
    (4, 2, 1, 2, 1, 1),
    (3, 2, 1, 2, 1, 1),  # Δ is a square
    (2, 3, 5, 7, 1, 4),
    (7, 1, 3, 2, 5, 4),  # Case B
    (3, Fraction(1, 2), 1, Fraction(1, 2), Fraction(1, 2), Fraction(1, 4)),
    (1, 3, 2, 2, 1, 5),  # Case C, twice
    (2, 6, 1, 3, 5, 4),
)


@cache
def clearing() -> Lexicon:
    rates = tuple(Variable(name, Kind.POSITIVE) for name in RATES)
    prices = tuple(Variable(name, Kind.POSITIVE) for name in "RC")
    zero, one = Fraction(0), Fraction(1)
    thetas = [Variable(x, Kind.INTERVAL, ends=(zero, one)) for x in ("theta", "theta'", "theta_0")]
    z = Variable("z", Kind.INTERVAL, ends=(-one, one))
    levels = [Variable(name, Kind.WHOLE) for name in ("n", "n_0")]
    meanings = _Meanings().by_key()
    return Lexicon(
        name="clearing",
        theory=Theory(rates, prices, (*thetas, z), samples=_SAMPLE_RATES),
        radicand=Term("Delta"),
        variables={x.name: x for x in (*rates, *prices, *thetas, *levels)},
        symbols={key: x for key, x in meanings.items() if key[0] not in OWN_PARTS},
        parts={key: x for key, x in meanings.items() if key[0] in OWN_PARTS},
        abbreviations=frozenset({"rho_1", "rho_2", "q_1,2", "q_2,1"}),
        phases=STATES,
        counters=frozenset("ijklmMN"),
        conventions={"z": z},
        levels=frozenset({"p", "p_ao", "pi", "p_•,•", "pi_•,•"}),
        reserved={
            **dict.fromkeys(THRESHOLDS, "it is about thresholds, whose case the prose sets"),
            **dict.fromkeys(STRATEGIES, "a strategy is read only in p_ao, S_ao and W"),
        },
        solved_for=frozenset({"R", "z"}),
        special_cases=tuple(
            call("=", Term(left), Term(right))
            for left, right in (("mu_1", "mu_2"), ("rho_1", "rho_2"), ("q_12", "q_21"))
        ),
        formulas=derived_formulas,
    )


def auditor() -> Checker:
    """A strict checker, to which κ, r₁, r₂, α and β mean what they do in the derivation."""
    return Checker(clearing().with_parts(), strict=True)


def read_statements(text: str, assumptions: Iterable[str] = ()) -> list[Statement]:
    assumed = [condition for x in assumptions for condition in read_conditions(x)]
    return [statement.given(*assumed) for statement in _statements_in(text)]


@cache
def _statements_in(text: str) -> list[Statement]:
    return statements.read_statements(text, _names())


@cache
def read_conditions(text: str) -> tuple[Term, ...]:
    return statements.read_conditions(text, _names())


@cache
def read_expression(text: str) -> Term:
    return statements.read_expression(text, _names())


@cache
def _names() -> Names:
    return Names(clearing().with_parts())


def derived_formulas(left: Term) -> list[Statement]:
    """The derivation's formulas for the quantity that `left` names, in the paper's symbols."""
    if not left.is_named:
        return formulas_beside(left, clearing_derivation()._record, Model.load("clearing"))
    name = name_of(left.head)
    spellings = {name.at([e]) for e in STATES} if name.below in ("e", "i", "j") else {left.head}

    def likeness(statement: Statement) -> int:
        pairs = zip(statement.relation.args[0].args, left.args, strict=True)
        return sum((a is b) + 2 * (a.head == b.head in STRATEGIES) for a, b in pairs)

    found = [
        statement
        for statement in _formulas()
        if statement.relation.args[0].head in spellings
        and len(statement.relation.args[0].args) == len(left.args)
    ]
    best = max(map(likeness, found), default=0)
    return [statement for statement in found if likeness(statement) == best]


@cache
def _formulas() -> list[Statement]:
    steps = clearing_derivation().steps
    own = {step.equations[0].left: step.equations[0].right for step in steps}
    own = {left: right for left, right in own.items() if str(left) in OWN_PARTS}
    return [
        to_statement(equation._replace(right=equation.right.xreplace(own)))
        for step in steps
        if not step.has_unknowns and step.name != "partial_fractions"
        for equation in step.equations
    ]


class _Meanings:
    def __init__(self) -> None:
        self._formulas: dict[str, Term] = {}
        self._constants = {"q_1,2": Term("q_12"), "q_2,1": Term("q_21")}
        for step in clearing_derivation().steps:
            if not step.is_system:
                left, right, _ = step.equations[0]
                self._formulas[step.name] = to_term(right)
                if left.is_Symbol:
                    self._constants[to_term(left).head] = self._formulas[step.name]

    def by_key(self) -> dict[Key, Meaning]:
        at, by_state = self._at, self._by_state
        return {
            **{(name, 0): _constantly(term) for name, term in self._constants.items()},
            ("p_E", 1): lambda e: by_state("p_E", e),
            ("p_E-arrival", 1): lambda e: by_state("p_arrival", e),
            ("S_au", 1): lambda e: by_state("S_au", e),
            ("G_1", 1): lambda z: at("G1", z=z),
            ("G_2", 1): lambda z: at("G2", z=z),
            ("p", 2): lambda n, e: _from(n, 0, ZERO, by_state("p", e, n=n)),
            **dict.fromkeys((("pi", 2), ("p_•,•", 0), ("pi_•,•", 0)), lambda n, e: call("p", n, e)),
            ("E[N]", 0): _constantly(
                call("sum", _K, 0, INFINITY, _K * (call("p", _K, 1) + call("p", _K, 2)))
            ),
            ("T", 2): of_a_state(lambda n, e: _from(n, 0, UNDEFINED, by_state("T", e))),
            ("F", 2): lambda n, theta: at("F", n=n, theta=theta),
            ("G", 2): lambda n, theta: at("G", n=n, theta=theta),
            ("H^U", 1): lambda n: at("H_U", n=n),
            ("H^L", 1): lambda n: at("H_L", n=n),
            ("theta", 1): lambda n: at("theta", n_0=n),
            ("p_ao", 3): _given_a_strategy(self._law),
            ("p_ao^-", 2): _given_a_strategy(self._seen_by_arrivals),
            ("S_ao", 2): _given_a_strategy(self._benefit),
            ("W", 1): _given_a_strategy(self._welfare),
        }

    def _at(self, step: str, **values: Term) -> Term:
        return self._formulas[step].replaced({Term(name): x for name, x in values.items()})

    def _by_state(self, step: str, e: Term, **values: Term) -> Term:
        return call("select", e, *(self._at(f"{step}{state}", **values) for state in STATES))

    def _law(self, n: Term, e: Term, strategy: Term) -> Term:
        n0, theta = strategy.args
        if strategy.head == "reverse":
            balking = call("p_ao", n, e, call("threshold", 0, 0))
            empty = self._by_state("p_reverse_empty", e, theta=theta)
            occupied = self._by_state("p_reverse", e, n=n, theta=theta)
            law = call("compare", n, 0, ZERO, empty, occupied)
            return balking if n0 is INFINITY else call("compare", n0, 0, UNDEFINED, law, balking)
        if n0 is INFINITY:
            return call("p", n, e)
        at, above = (
            self._by_state(f"p_{where}_threshold", e, n_0=n0, theta=theta)
            for where in ("at", "above")
        )
        beyond = call("compare", n, n0 + 1, ZERO, above, ZERO)
        return _from(n0, 0, UNDEFINED, call("compare", n, n0, call("p", n, e), at, beyond))

    def _flow(self, n: Term, strategy: Term, weights: tuple[Term, Term] = (ONE, ONE)) -> Term:
        """Arrivals see (n,e) in proportion to λₑ times its stationary probability."""
        first, second = (
            Term(f"lambda_{e}") * call("p_ao", n, e, strategy) * weight
            for e, weight in zip(STATES, weights, strict=True)
        )
        return first + second

    def _seen_by_arrivals(self, state_given_level: Term, strategy: Term) -> Term | None:
        if state_given_level.head != "given":
            return None
        e, n = state_given_level.args
        weights = call("select", e, ONE, ZERO), call("select", e, ZERO, ONE)
        return self._flow(n, strategy, weights) / self._flow(n, strategy)

    def _benefit(self, n: Term, strategy: Term) -> Term:
        gains = self._formulas["S_au1"], self._formulas["S_au2"]
        return self._flow(n, strategy, gains) / self._flow(n, strategy)

    def _welfare(self, strategy: Term) -> Term:
        n0, theta = strategy.args
        if n0 is INFINITY:
            return call("F", 0, 0) if strategy.head == "threshold" else ZERO
        if strategy.head == "threshold":
            return self._at("W_threshold", n_0=n0, theta=theta)
        return call("compare", n0, 0, UNDEFINED, self._at("W_reverse", theta=theta), ZERO)


def _constantly(term: Term) -> Meaning:
    return lambda: term


def _given_a_strategy(meaning: Meaning) -> Meaning:
    return lambda *args: meaning(*args) if args[-1].head in STRATEGIES else None


def _from(n: Term, start: int, before: Term, after: Term) -> Term:
    """`after` for n ≥ start. Comparing with start − 1 splits no case that need not be split."""
    return call("compare", n, start - 1, before, before, after)
