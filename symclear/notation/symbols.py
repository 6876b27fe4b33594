"""The notation table: each of the paper's symbols means the derived quantity of that name."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache

from symclear.algebra.terms import INFINITY, ONE, UNDEFINED, ZERO, Term, call
from symclear.algebra.theory import Theory
from symclear.derivation.derive import derive
from symclear.notation.from_sympy import to_term

_SPARE_COUNTERS = frozenset("ijklmMN")

RATES = ("lambda_1", "lambda_2", "mu_1", "mu_2", "q_12", "q_21")
THRESHOLDS = ("n_L", "n_L^+", "n_U^-", "n_U", "m_L", "m_L^+", "m_U^-", "m_U")
STRATEGIES = ("threshold", "reverse")
TAKES_STRATEGY = ("p_ao", "p_ao^-", "S_ao", "W")
"""The functions whose last argument is a strategy."""

ROLE_DEPENDENT = _SPARE_COUNTERS | {"e"}
"""Letters that are the paper's only where they do the paper's job."""

OWN_PARTS = ("kappa", "r_1", "r_2", "alpha", "beta")
"""Names that the derivation adds. The paper lacks them, so an author may use them freely."""

_PRIVATE = "own:"
_CONGESTIONS = ("rho_1", "rho_2", "rho_e")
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
def theory() -> Theory:
    return Theory(
        parameters=RATES,
        positives=("R", "C"),
        intervals={"theta": (0, 1), "theta'": (0, 1), "theta_0": (0, 1), "z": (-1, 1)},
        choices={"e": (1, 2)},
        counters=_SPARE_COUNTERS | {"n", "n_0"},
        radicand=Term("Delta"),
        define=lru_cache(maxsize=4_000)(_Table().define),
        samples=_SAMPLE_RATES,
    )


def is_derived(term: Term) -> bool:
    """Whether it mentions a derived quantity. The abbreviations ρₑ count as parameters."""
    return any(
        part.is_named
        and part.head not in _CONGESTIONS
        and theory().knows(part)
        and not is_parameter(part)
        for part in term.walk()
    )


def is_parameter(term: Term) -> bool:
    return term.is_symbol and (theory().is_variable(term.head) or term.head in ("lambda_e", "mu_e"))


def equates_parameters(left: Term, right: Term) -> bool:
    """Whether left = right is a hypothesis such as μ₁ = μ₂, rather than a faulty identity."""

    def variables(side: Term) -> set[str]:
        names = side.symbols()
        behind = {
            f"{rate}{name[3:]}" for name in names & {*_CONGESTIONS} for rate in ("lambda", "mu")
        }
        return names | behind

    if is_derived(left - right) or any(part.head == "sum" for part in (left - right).walk()):
        return False
    a, b = variables(left), variables(right)
    defines_rho = any(side.head in _CONGESTIONS for side in (left, right))
    return bool(a | b) and (not a & b or (not defines_rho and bool(a - b and b - a)))


def with_own_parts(term: Term) -> Term:
    """With κ, r₁, r₂, α and β taken to mean what they do in the derivation."""
    return term.substituted({name: Term(_PRIVATE + name) for name in OWN_PARTS})


class _Table:
    def __init__(self) -> None:
        self._formulas: dict[str, Term] = {}
        self._constants: dict[str, Term] = {}
        for step in derive().steps:
            if not step.is_system:
                left, right, _ = step.equations[0]
                self._formulas[step.name] = with_own_parts(to_term(right))
                if left.is_Symbol:
                    self._constants[with_own_parts(to_term(left)).head] = self._formulas[step.name]
        at, by_state = self._at, self._by_state
        self._functions: dict[tuple[str, int], Callable[..., Term]] = {
            ("p_E", 1): lambda e: by_state("p_E", e),
            ("p_E-arrival", 1): lambda e: by_state("p_arrival", e),
            ("S_au", 1): lambda e: by_state("S_au", e),
            ("G_1", 1): lambda z: at("G1", z=z),
            ("G_2", 1): lambda z: at("G2", z=z),
            ("p", 2): lambda n, e: _from(n, 0, ZERO, by_state("p", e, n=n)),
            ("F", 2): lambda n, theta: at("F", n=n, theta=theta),
            ("G", 2): lambda n, theta: at("G", n=n, theta=theta),
            ("H^U", 1): lambda n: at("H_U", n=n),
            ("H^L", 1): lambda n: at("H_L", n=n),
            ("theta", 1): lambda n: at("theta", n_0=n),
            ("p_ao", 3): self._law,
            ("p_ao^-", 3): self._seen_by_arrivals,
            ("S_ao", 2): self._benefit,
            ("W", 1): self._welfare,
        }

    def define(self, term: Term) -> Term | None:
        if not term.args:
            return self._constants.get(term.head)
        if term.head in TAKES_STRATEGY and term.args[-1].head not in STRATEGIES:
            return None
        meaning = self._functions.get((term.head, len(term.args)))
        return meaning(*term.args) if meaning else None

    def _at(self, step: str, **values: Term) -> Term:
        return self._formulas[step].substituted(values)

    def _by_state(self, step: str, e: Term, **values: Term) -> Term:
        if e.head == "number" and e.value in (1, 2):
            return self._at(f"{step}{e.value}", **values)
        first, second = (self._at(f"{step}{state}", **values) for state in (1, 2))
        return call(
            "compare", e, 1, UNDEFINED, first, call("compare", e, 2, ZERO, second, UNDEFINED)
        )

    def _law(self, n: Term, e: Term, strategy: Term) -> Term:
        n0, theta = strategy.args
        if strategy.head == "reverse":
            balking = call("p_ao", n, e, call("threshold", 0, 0))
            empty = self._by_state("p_reverse_empty", e, theta=theta)
            law = call(
                "compare", n, 0, ZERO, empty, self._by_state("p_reverse", e, n=n, theta=theta)
            )
            return balking if n0 == INFINITY else call("compare", n0, 0, UNDEFINED, law, balking)
        if n0 == INFINITY:
            return call("p", n, e)
        at, above = (
            self._by_state(f"p_{where}_threshold", e, n_0=n0, theta=theta)
            for where in ("at", "above")
        )
        beyond = call("compare", n, n0 + 1, ZERO, above, ZERO)
        return _from(n0, 0, UNDEFINED, call("compare", n, n0, call("p", n, e), at, beyond))

    def _flow(self, n: Term, strategy: Term, weights: tuple[Term, Term] = (ONE, ONE)) -> Term:
        """Arrivals see (n,e) in proportion to λₑ times its stationary probability."""
        first, second = (Term(f"lambda_{e}") * call("p_ao", n, e, strategy) for e in (1, 2))
        return first * weights[0] + second * weights[1]

    def _seen_by_arrivals(self, e: Term, n: Term, strategy: Term) -> Term:
        first = call("compare", e, 1, UNDEFINED, ONE, ZERO)
        second = call("compare", e, 2, ZERO, ONE, UNDEFINED)
        return self._flow(n, strategy, (first, second)) / self._flow(n, strategy)

    def _benefit(self, n: Term, strategy: Term) -> Term:
        gains = self._formulas["S_au1"], self._formulas["S_au2"]
        return self._flow(n, strategy, gains) / self._flow(n, strategy)

    def _welfare(self, strategy: Term) -> Term:
        n0, theta = strategy.args
        if n0 == INFINITY:
            return call("F", 0, 0) if strategy.head == "threshold" else ZERO
        if strategy.head == "threshold":
            return self._at("W_threshold", n_0=n0, theta=theta)
        return call("compare", n0, 0, UNDEFINED, self._at("W_reverse", theta=theta), ZERO)


def _from(n: Term, start: int, before: Term, after: Term) -> Term:
    """`after` for n ≥ start. Comparing with start − 1 splits no case that need not be split."""
    return call("compare", n, start - 1, before, before, after)
