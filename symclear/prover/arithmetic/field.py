"""The field Q(variables)(√Δ), with every element kept as a product of polynomials.

Products and quotients only add exponents, and a sum multiplies out only what its terms do not
share. No common divisor is ever sought, since an element is zero exactly when a sum cancels.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from symclear.numbers.surd import Exact, Surd, size_in_bits
from symclear.terms.variables import Variable
from symclear.terms.verdicts import TooLarge

MAX_WORK = 3_000_000  # for one statement: a few seconds
MAX_CONSTANT_BITS = 100_000

_SUMS_REMEMBERED = 4_000
_STEPS_IN_AN_ELEMENT = 3
_PRODUCTS_IN_A_STEP = 40  # of two monomials

# Most constants are one of these very objects, so that arithmetic can pass them by.
_ZERO, _ONE, _MINUS_ONE = Fraction(0), Fraction(1), Fraction(-1)


class Factor:
    """A primitive polynomial with a positive leading coefficient. Equal ones are one object."""

    __slots__ = ("polynomial",)

    def __init__(self, polynomial: fmpz_mpoly) -> None:
        self.polynomial = polynomial


class Field:
    """Its last generator is the square root of `radicand`, once one has been set."""

    def __init__(self, variables: Iterable[Variable]) -> None:
        self.variables = tuple(variables)
        self.ring = fmpz_mpoly_ctx.get(("x", len(self.variables) + 1), "lex")
        self.gens: tuple[fmpz_mpoly, ...] = self.ring.gens()
        self.root, self.one = self.gens[-1], self.ring.constant(1)
        self.radicand: fmpz_mpoly | None = None
        self.work = 0
        self.sums: dict[object, Element] = {}
        self._point = [101 + 37 * k**3 for k in range(len(self.gens))]
        self._factors: dict[int, list[Factor]] = {}
        self._of_generators = [self.factor(x) for x in self.gens]
        self._zero_and_one = Element(self, _ZERO, {}), Element(self, _ONE, {})
        self.work = 0

    def charge(self, work: int) -> None:
        """Count work rather than time, so that a verdict is the same on every machine."""
        self.work += work
        if self.work > MAX_WORK:
            raise TooLarge(f"it takes more than {MAX_WORK:,} steps to multiply out")

    def constant(self, value: Exact | int) -> Element:
        if not isinstance(value, int):
            return Element(self, value, {})
        if value not in (0, 1):
            return Element(self, _ratio(value), {})
        self.charge(_STEPS_IN_AN_ELEMENT)
        return self._zero_and_one[value]

    def generator(self, variable: Variable) -> Element:
        return Element(self, _ONE, {self._of_generators[self.variables.index(variable)]: 1})

    def factor(self, polynomial: fmpz_mpoly) -> Factor:
        # FLINT's polynomials have no hash, so they are filed by their value at a point.
        alike = self._factors.setdefault(int(polynomial(*self._point)), [])
        for known in alike:
            if known.polynomial == polynomial:
                return known
        alike.append(Factor(polynomial))
        return alike[-1]

    def element(self, polynomial: fmpz_mpoly) -> Element:
        """With the content and the common monomial taken out as factors."""
        if polynomial.is_zero():
            return self.constant(0)
        common = polynomial.term_content()
        if (polynomial.leading_coefficient() < 0) != (common.leading_coefficient() < 0):
            common = -common
        powers = zip(self._of_generators, common.degrees(), strict=True)
        factors = {x: int(k) for x, k in powers if k}
        if len(polynomial) > 1:
            factors[self.factor(polynomial / common)] = 1
        return Element(self, _ratio(int(common.leading_coefficient())), factors)

    def has_root(self, polynomial: fmpz_mpoly) -> bool:
        return bool(polynomial.degrees()[-1] > 0)

    def parts(self, polynomial: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """(p, q) free of the root, with polynomial = p + q·root."""
        q = polynomial.derivative(len(self.variables))
        return polynomial - q * self.root, q

    def multiply(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """The product, with root² replaced by the radicand."""
        words = 1 + a.leading_coefficient().bit_length() // 512
        self.charge(2 + len(a) * len(b) * words // _PRODUCTS_IN_A_STEP)
        if a is self.one:
            return b
        if not (self.has_root(a) and self.has_root(b)):
            return a * b
        assert self.radicand is not None
        squared = self.parts(a)[1] * self.parts(b)[1]
        return a * b + self.multiply(squared, self.radicand - self.root**2)

    def expand(self, factors: Mapping[Factor, int]) -> fmpz_mpoly:
        product = self.one
        present = [factor for factor, k in factors.items() if k]
        for factor in sorted(present, key=lambda factor: len(factor.polynomial)):
            for _ in range(factors[factor]):
                product = self.multiply(product, factor.polynomial)
        return product


def coefficients_of(polynomial: fmpz_mpoly) -> dict[tuple[int, ...], int]:
    return {tuple(map(int, exponents)): int(c) for exponents, c in polynomial.terms()}


def is_positive(polynomial: fmpz_mpoly) -> bool:
    """Whether it has terms, and all with positive coefficients."""
    return len(polynomial) > 0 and min(polynomial.coeffs()) > 0


class Element:
    """constant · Π factorᵉˣᵖᵒⁿᵉⁿᵗ. At a sample point there are no factors, only a surd."""

    __slots__ = ("_bits", "constant", "factors", "field", "is_zero")

    def __init__(self, field: Field, constant: Exact, factors: Mapping[Factor, int]) -> None:
        self.field, self.constant = field, constant
        if type(constant) is Fraction:
            top, bottom = constant.as_integer_ratio()
            self._bits, self.is_zero = (abs(top) | bottom).bit_length(), not top
        else:
            self._bits, self.is_zero = size_in_bits(constant), not constant
        if self._bits > MAX_CONSTANT_BITS:
            raise _too_long()
        field.charge(_STEPS_IN_AN_ELEMENT + (self._bits // 300) ** 2)
        if 0 in factors.values():
            factors = {f: k for f, k in factors.items() if k}
        self.factors: Mapping[Factor, int] = {} if self.is_zero else factors

    def __bool__(self) -> bool:
        return not self.is_zero

    def __neg__(self) -> Element:
        a = self.constant
        negated = _MINUS_ONE if a is _ONE else _ONE if a is _MINUS_ONE else -a
        return Element(self.field, negated, self.factors)

    def __mul__(self, other: Element) -> Element:
        constant = _times(self.constant, other.constant)
        if not (self.factors and other.factors):
            return Element(self.field, constant, self.factors or other.factors)
        factors = dict(self.factors)
        for factor, k in other.factors.items():
            factors[factor] = factors.get(factor, 0) + k
        return Element(self.field, constant, factors)

    def __pow__(self, n: int) -> Element:
        if n == 1:
            return self
        if abs(n) * (self._bits - 1) > MAX_CONSTANT_BITS:
            raise _too_long()
        constant = _ONE if self.constant is _ONE else self.constant**n
        return Element(self.field, constant, {f: k * n for f, k in self.factors.items()})

    def __add__(self, other: Element) -> Element:
        field, a, b = self.field, self.constant, other.constant
        if self.factors == other.factors or other.is_zero:
            return Element(field, a + b, self.factors)
        if self.is_zero:
            return other
        # The same few sums, such as 1 − (1−θ)r₁, recur in nearly every formula.
        key = self._spelling(), other._spelling()
        if (total := field.sums.get(key)) is None:
            if len(field.sums) == _SUMS_REMEMBERED:
                field.sums.clear()
            total = field.sums[key] = self._multiplied_out_sum(other)
        return total

    def _spelling(self) -> object:
        assert not isinstance(self.constant, Surd)
        return self.constant.as_integer_ratio(), frozenset(self.factors.items())

    def _multiplied_out_sum(self, other: Element) -> Element:
        field, a, b = self.field, self.constant, other.constant
        assert not isinstance(a, Surd) and not isinstance(b, Surd)
        shared = {
            factor: min(self.factors.get(factor, 0), other.factors.get(factor, 0))
            for factor in (*self.factors, *other.factors)
        }
        left, right = (
            field.expand({factor: x.factors.get(factor, 0) - k for factor, k in shared.items()})
            for x in (self, other)
        )
        total = left * (a.numerator * b.denominator) + right * (b.numerator * a.denominator)
        scale = _ratio(1, a.denominator * b.denominator)
        return field.element(total) * Element(field, scale, shared)


def _ratio(top: int, bottom: int = 1) -> Fraction:
    if abs(top) == bottom:
        return _ONE if top > 0 else _MINUS_ONE
    return Fraction(top, bottom) if top else _ZERO


def _times(a: Exact, b: Exact) -> Exact:
    if a is _ONE or b is _ONE:
        return b if a is _ONE else a
    return _ONE if a is b is _MINUS_ONE else a * b


def _too_long() -> TooLarge:
    return TooLarge(f"a number in it has more than {MAX_CONSTANT_BITS * 3 // 10:,} digits")
