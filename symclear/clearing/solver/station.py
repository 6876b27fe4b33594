"""A station with exact rates."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from symclear.clearing.rates import Rates
from symclear.errors import InputError
from symclear.numbers.reading import read_number
from symclear.numbers.surd import Surd
from symclear.numbers.value import Value
from symclear.queues.model.limits import LARGEST_IN_A_RATE, check_length_of_rate


@dataclass(frozen=True, init=False, repr=False)
class Station:
    """In state e customers arrive at rate λₑ and all leave at rate μₑ; q₁₂, q₂₁ switch the state.

    >>> Station(lambda1=4, lambda2=2, mu1="1/2", mu2=2, q12=0.1, q21=1).q12
    Fraction(1, 10)
    """

    lambda1: Fraction
    lambda2: Fraction
    mu1: Fraction
    mu2: Fraction
    q12: Fraction
    q21: Fraction

    def __init__(
        self,
        lambda1: object = None,
        lambda2: object = None,
        mu1: object = None,
        mu2: object = None,
        q12: object = None,
        q21: object = None,
    ) -> None:
        vars(self).update(
            lambda1=_read_rate(lambda1, "lambda1"),
            lambda2=_read_rate(lambda2, "lambda2"),
            mu1=_read_rate(mu1, "mu1"),
            mu2=_read_rate(mu2, "mu2"),
            q12=_read_rate(q12, "q12"),
            q21=_read_rate(q21, "q21"),
        )
        if not (self.q12 and self.q21):
            name = "q21" if self.q12 else "q12"
            raise InputError("must be positive, or the environment stops alternating", name)
        if not (self.mu1 or self.mu2):
            raise InputError("cannot both be zero: nobody would ever be served", "mu1", "mu2")
        if not (self.lambda1 or self.lambda2):
            raise InputError("cannot both be zero: nobody would ever arrive", "lambda1", "lambda2")

    @property
    def rates(self) -> Rates[Fraction]:
        """(λ₁, λ₂, μ₁, μ₂, q₁₂, q₂₁), a named tuple."""
        return Rates(self.lambda1, self.lambda2, self.mu1, self.mu2, self.q12, self.q21)

    def __repr__(self) -> str:
        shown = (
            f"{name}={rate}" if rate.denominator == 1 else f"{name}='{rate}'"
            for name, rate in self.rates._asdict().items()
        )
        return f"Station({', '.join(shown)})"


def require_station(station: object) -> None:
    if not isinstance(station, Station):
        raise InputError("must be a Station", "station")


def rates_to_dict(station: Station, digits: int) -> dict[str, dict[str, str | None]]:
    return {name: Value(rate).to_dict(digits) for name, rate in station.rates._asdict().items()}


def _read_rate(given: object, name: str) -> Fraction:
    if type(given) is int and 0 <= given <= LARGEST_IN_A_RATE:
        return Fraction(given)
    rate = read_number(given, name)
    if isinstance(rate, Surd):
        raise InputError("must be rational; only the reward may hold a square root", name)
    if rate.numerator < 0:
        raise InputError("must not be negative", name)
    check_length_of_rate(rate, name)
    return rate
