"""Real algebraic numbers as `Value`s: a fraction or a surd if they are one, else by their root."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice, product
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from flint import fmpq, fmpq_mat, fmpq_poly

from symclear.errors import InputError
from symclear.numbers.enclosure import Enclosure, precisions
from symclear.numbers.printing import integer_text
from symclear.numbers.real import coercing
from symclear.numbers.roots import Root, X, roots_between
from symclear.numbers.surd import Exact, Surd, sqrt
from symclear.numbers.value import Real, Value, as_value

if TYPE_CHECKING:
    from sympy import Expr

ONE = fmpq_poly([1])
MAX_EXPONENT = 1_000

_MOST_DEGREE_SEARCHED_FOR_A_SURD = 12
_TRIES_BEFORE_EXACT_COMPARISON = 3


class _Number(NamedTuple):
    """top(root) / bottom(root). `Value` takes any tuple for a number with no exact form."""

    root: Root
    top: fmpq_poly
    bottom: fmpq_poly

    def enclosures(self, bits: int = 32) -> Iterator[Enclosure]:
        """They are finite, and shrink to the number."""
        for precision in precisions(bits):
            if (below := self.root.enclose(self.bottom, precision)).sign():
                yield self.root.enclose(self.top, precision) / below

    def matrix(self) -> fmpq_mat:
        """Multiplication by this number in the root's field. The number is an eigenvalue."""
        modulus = self.root.polynomial

        def times(factor: fmpq_poly) -> fmpq_mat:
            rows = [factor * X**k % modulus for k in range(modulus.degree())]
            return fmpq_mat([[row[k] for k in range(len(rows))] for row in rows])

        return times(self.bottom).solve(times(self.top))

    def as_root(self) -> Root:
        if (self.top, self.bottom) == (X, ONE):
            return self.root
        return _eigenvalue(self.matrix(), self.enclosures())


class Algebraic(Value):
    """An irrational number that is known as a polynomial's root. Its `exact` is None."""

    __slots__ = ()

    @property
    def polynomial(self) -> tuple[int, ...]:
        """The minimal polynomial's whole coefficients, lowest first."""
        return minimal_polynomial(self)

    def sign(self) -> int:
        root, top, bottom = _number_of(self)
        return root.sign(top) * root.sign(bottom)

    @coercing
    def __add__(self, other: Real) -> Value:
        return value_at(*_combined(operator.add, _number_of(self), _number_of(other)))

    @coercing
    def __mul__(self, other: Real) -> Value:
        return value_at(*_combined(operator.mul, _number_of(self), _number_of(other)))

    __radd__ = __add__
    __rmul__ = __mul__

    def _reciprocal(self) -> Value:
        root, top, bottom = _number_of(self)
        return value_at(root, bottom, top)

    def _has_a_short_power(self, n: int) -> bool:
        return n <= MAX_EXPONENT

    def _side_of(self, other: Real) -> int:
        if other is self:
            return 0
        gaps = map(operator.sub, _number_of(self).enclosures(), _number_of(other).enclosures())
        signs = map(Enclosure.sign, islice(gaps, _TRIES_BEFORE_EXACT_COMPARISON))
        return next(filter(None, signs), 0) or (self - other).sign()

    def _enclosure(self, bits: int) -> Enclosure:
        return next(_number_of(self).enclosures(bits))

    def _rational_hash(self) -> None:
        return None

    def __reduce__(self) -> tuple[object, ...]:
        # FLINT's polynomials cannot be pickled.
        root, top, bottom = _number_of(self)
        parts = root.polynomial.coeffs(), root.interval, top.coeffs(), bottom.coeffs()
        return _unpickled, tuple(list(map(_fraction, part)) for part in parts)

    def _sympy_(self) -> Expr:
        import sympy

        minimal = _number_of(self).as_root().polynomial
        coefficients = whole_coefficients(minimal)
        reach = 1 + max(map(abs, coefficients))
        below = sum(value_at(root) < self for root in roots_between(minimal, -reach, reach))
        return sympy.CRootOf(sympy.Poly(coefficients[::-1], sympy.Symbol("x")), below)


def value_at(root: Root, top: fmpq_poly = X, bottom: fmpq_poly = ONE) -> Value:
    """top(root) / bottom(root); by default the root itself."""
    degree = root.polynomial.degree()
    top, bottom = top % root.polynomial, bottom % root.polynomial
    ratio = top.leading_coefficient() / bottom.leading_coefficient()
    if top == bottom * ratio:
        return Value(_fraction(ratio))
    if degree == 2:
        x = _surd(root)
        above, below = (_fraction(p[0]) + _fraction(p[1]) * x for p in (top, bottom))
        return Value(above / below)
    number = _Number(root, top, bottom)
    if degree % 2 == 0 and degree <= _MOST_DEGREE_SEARCHED_FOR_A_SURD:
        own = number.as_root()
        if own.polynomial.degree() == 2:
            return Value(_surd(own))
    return Algebraic(cast("Exact", number))  # It overrides all that reads the form.


def minimal_polynomial(x: Value) -> tuple[int, ...]:
    """Its whole coefficients, lowest first."""
    return whole_coefficients(_number_of(x).as_root().polynomial)


def whole_coefficients(polynomial: fmpq_poly) -> tuple[int, ...]:
    return tuple(map(int, (polynomial / polynomial.leading_coefficient()).numer().coeffs()))


def polynomial_text(coefficients: tuple[int, ...], letter: str) -> str:
    """As in 2*theta^2 - 1. The highest coefficient is positive."""
    terms = []
    for k, c in reversed(list(enumerate(coefficients))):
        factors = [integer_text(abs(c))] if abs(c) != 1 or k == 0 else []
        if k:
            factors.append(letter if k == 1 else f"{letter}^{k}")
        if c:
            terms.append(f"{'-' if c < 0 else '+'} {'*'.join(factors)}")
    return " ".join(terms).removeprefix("+ ")


def fraction_between(low: Value, high: Value) -> fmpq:
    """Some rational number strictly between low < high."""
    pairs = zip(_number_of(low).enclosures(), _number_of(high).enclosures(), strict=True)
    ends = ((a.fractions()[1], b.fractions()[0]) for a, b in pairs)
    return _fmpq(next((below + above) / 2 for below, above in ends if below < above))


def _unpickled(*parts: list[Fraction]) -> Value:
    polynomial, (low, high), top, bottom = (list(map(_fmpq, part)) for part in parts)
    return value_at(Root(fmpq_poly(polynomial), (low, high)), fmpq_poly(top), fmpq_poly(bottom))


def _fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def _fmpq(x: Fraction) -> fmpq:
    return fmpq(x.numerator, x.denominator)


def _surd(root: Root) -> Exact:
    c, b, a = map(Fraction, whole_coefficients(root.polynomial))
    side = root.sign(fmpq_poly([int(b), 2 * int(a)]))
    return (side * sqrt(b * b - 4 * a * c) - b) / (2 * a)


def _number_of(x: Real) -> _Number:
    form: object = as_value(x)._form
    if isinstance(form, _Number):
        return form
    if isinstance(form, Fraction):
        return _Number(Root.rational(0), ONE * _fmpq(form), ONE)
    if isinstance(form, Surd) and isinstance(form.d, Fraction):
        d = int(form.d)
        radical = _Number(Root(X * X - d, (fmpq(0), fmpq(d + 1))), X, ONE)
        irrational = _combined(operator.mul, radical, _number_of(form.b))
        return _combined(operator.add, irrational, _number_of(form.a))
    raise InputError("a polynomial's root does not combine with this value; use its decimal()")


def _combined(operation: Callable[[Any, Any], Any], x: _Number, y: _Number) -> _Number:
    """The sum or the product."""
    if x.root.polynomial.degree() < y.root.polynomial.degree():
        x, y = y, x
    if max(y.top.degree(), y.bottom.degree()) < 1 or x.root.is_same(y.root):
        top = x.top * y.top if operation is operator.mul else x.top * y.bottom + y.top * x.bottom
        return _Number(x.root, top, x.bottom * y.bottom)
    # Acting on the tensor product of the two fields, the matrices commute.
    A, B = x.matrix(), y.matrix()
    places = list(product(range(A.nrows()), range(B.nrows())))
    left = fmpq_mat([[A[i, k] if j == m else 0 for k, m in places] for i, j in places])
    right = fmpq_mat([[B[j, m] if i == k else 0 for k, m in places] for i, j in places])
    root = _eigenvalue(operation(left, right), map(operation, x.enclosures(), y.enclosures()))
    return _Number(root, X % root.polynomial, ONE)


def _eigenvalue(matrix: fmpq_mat, enclosures: Iterator[Enclosure]) -> Root:
    """The one that the enclosures close in on."""
    polynomial = matrix.charpoly()
    while True:
        around = next(enclosures)
        low, high = map(_fmpq, around.fractions())
        margin = fmpq(1, 2**around.bits)  # It puts the number strictly inside.
        if len(roots := roots_between(polynomial, low - margin, high + margin)) == 1:
            return roots[0]
