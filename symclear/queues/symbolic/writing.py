"""Formulas as a mathematician would write them: in factors, in the roots, with long parts named.

Of the many ways to write one number it takes the shortest that a small search finds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from flint import fmpz_mpoly
from sympy import Add, Expr, Integer, Mul, S, Symbol, powsimp, sqrt

from symclear.numbers.quotients import Quotient
from symclear.queues.model.moves import Level
from symclear.queues.symbolic.field import ALIAS, POWERS, Field, Z
from symclear.queues.symbolic.formulas import Formulas
from symclear.queues.symbolic.steps import z
from symclear.queues.symbolic.to_terms import level_expr, symbol_of

_LONGEST_UNNAMED = 12  # symbols
_MOST_TERMS_TO_REWRITE, _MOST_TERMS_TO_GROUP = 300, 80
_BEAM, _DEPTH = 3, 4


class Writer:
    """For one field. `ratios` are its roots in the order in which they are to be numbered."""

    def __init__(
        self,
        found: Formulas,
        field: Field,
        ratios: Iterable[Quotient] = (),
        letters: str = "rx",
        powers: Mapping[str, tuple[Quotient, Level]] = {},
    ) -> None:
        self.found, self.field, self._letters, self._point = found, field, letters, found.points[0]
        self._symbols = {name: symbol_of(name) for name in self.field.names} | {Z: z}
        self._root: Expr = S.Zero  # until a ratio needs it
        self._ratios: dict[Quotient, Expr] = {}
        self._parts: dict[Quotient, Symbol] = {}
        self._shortest = cache(self._search)
        self._outer = [Z, *POWERS, *found.levels.symbolic]
        ratios = [x for x in dict.fromkeys(ratios) if x != self.field.one]
        for x in ratios:
            self._ratios[x] = self._named_ratio(x, is_only=len(ratios) == 1)
        for name, (x, span) in powers.items():
            self._symbols[name] = self.ratio(x) ** level_expr(span)

    def ratio(self, x: Quotient) -> Expr:
        return self._ratios.get(x, Integer(1))

    def coefficient(self, x: Quotient, description: str) -> Expr:
        """A name for it, if it is long."""
        if -x in self._parts:
            return -self._parts[-x]
        if x not in self._parts and size(expr := self.expr(x)) > _LONGEST_UNNAMED:
            wishes = "ckh" if x.names & {*self._outer} else "abg"
            self._parts[x] = self.found.named(wishes, expr, description, is_only=False)
        return self._parts.get(x) or expr

    def expr(self, x: Quotient) -> Expr:
        if not x.names & {*self._outer}:
            return self._shortest(x)
        # What varies with z or with the threshold is collected by their powers.
        field, factors = self.field, []
        for polynomial, direction in ((x.a.gcd(x.b), 1), (x.d, -1)):
            for factor, k in polynomial.factor()[1]:
                if field.names_in(factor) & {*self._outer}:
                    lead, collected = self._collected(field.of(factor))
                    x *= (lead / field.of(factor)) ** (int(k) * direction)
                    factors.append(collected ** (int(k) * direction))
        lead, collected = self._collected(x)
        return Mul(self.coefficient(lead, "a constant factor"), collected, *factors)

    def _collected(self, x: Quotient) -> tuple[Quotient, Expr]:
        """(lead, rest) with x = lead · rest, for x with no outer variable below the bar."""
        field, coefficients = self.field, x.by_powers(self._outer)
        first = next(iter(coefficients.values()))
        sign = field.one if first.at(self._point) >= 0 else -field.one
        shared = x.a.gcd(x.b).gcd(first.a).gcd(first.b)
        content = field.of(shared) / field.of(x.d)

        def cost(lead: Quotient) -> int:
            parts = (lead, *(c / lead for c in coefficients.values()))
            return sum(size(self._shortest(part)) for part in parts)

        def monomial(powers: tuple[int, ...]) -> Iterator[Expr]:
            return (
                self._symbols[name] ** k for name, k in zip(self._outer, powers, strict=True) if k
            )

        lead = min(dict.fromkeys([first, sign, content]), key=cost)
        terms = (
            powsimp(Mul(self.coefficient(c / lead, "a constant"), *monomial(powers)))
            for powers, c in coefficients.items()
        )
        return lead, Add(*terms)

    def _named_ratio(self, x: Quotient, *, is_only: bool) -> Expr:
        found = self.found
        if x.is_rational:
            for symbol, value in found.record.constants.items():
                if value == self._in_factors(x):
                    return symbol
        elif not self._root:
            name = "Delta" if self._letters[0] == "r" else "Gamma"
            self._root = sqrt(found.named([name], self._discriminant(x), "a discriminant"))
            found.radicand = found.radicand or self._completed_square(x)
        return found.named(self._letters, self._in_factors(x), "a geometric ratio", is_only=is_only)

    def _discriminant(self, x: Quotient) -> Expr:
        """As b² − 4ac, if that is shorter."""
        radicand, forms = self.field.radicand, []
        if x.a.gcd(x.b) in (x.b, -x.b):
            b = x.a / x.b
            forms.append(self._factored(b) ** 2 - self._factored(b * b - radicand))
        return min([*forms, self._factored(radicand)], key=size)

    def _completed_square(self, x: Quotient) -> Expr:
        """Δ as a square and a positive rest, if a number is found between x and its conjugate."""
        unit = (x - x.conjugate()) / (self.field.root * 2)
        for between in (*self.field.landmarks, self.field.one):
            gap = (x - between) / unit
            rest = -gap * gap.conjugate()
            if all(rest.at(point) > 0 for point in self.found.points):
                return self._in_factors(gap - self.field.root) ** 2 + self._in_factors(rest)
        return self._factored(self.field.radicand)

    def _search(self, x: Quotient) -> Expr:
        forms = [self._in_factors(x)]
        if x and x.length <= _MOST_TERMS_TO_REWRITE:
            forms += self._in_rational_ratios(x) if x.is_rational else self._in_surd_ratios(x)
        return min(forms, key=size)

    def _in_rational_ratios(self, x: Quotient) -> Iterator[Expr]:
        """(μ − λ)/μ as 1 − ρ, by writing λ as ρμ."""
        field, alias = self.field, self.field.variable(ALIAS)
        for ratio, symbol in self._ratios.items():
            equation = ratio.a - ratio.d * alias.a
            for name in sorted(ratio.names & x.names) if ratio.is_rational else ():
                if len(linear := field.of(equation).coefficients(name)) == 2 and linear[0]:
                    constant, slope = linear
                    self._symbols[ALIAS] = symbol
                    if not (rewritten := x.replaced(name, -constant / slope)).names & ratio.names:
                        yield self._in_factors(rewritten)

    def _in_surd_ratios(self, x: Quotient) -> Iterator[Expr]:
        """A surd is often short once a factor such as √Δ or 1 − r is taken out."""
        field = self.field
        surds = [(ratio, symbol) for ratio, symbol in self._ratios.items() if not ratio.is_rational]
        rationals = [ratio for ratio in self._ratios if ratio.is_rational]
        units = [(field.root, self._root)]
        for ratio, symbol in surds:
            units += [(ratio, symbol), (1 - ratio, 1 - symbol)]
            units += [(ratio - other, symbol - self._ratios[other]) for other in rationals]
            # r − s over its norm is 1/(r̄ − s), which has a value where r = s too.
            product = ratio * ratio.conjugate()
            for other in rationals:
                quotient = self._in_factors(product / other)
                units.append((product / other - ratio, quotient - symbol))
        units += [(unit**-1, 1 / expr) for unit, expr in units]

        def length(y: Quotient) -> int:
            return min(form.length for form, _ in self._over_each_surd(y))

        beam: list[tuple[Quotient, Expr]] = [(x, Integer(1))]
        found = list(beam)
        for _ in range(_DEPTH):
            steps = {taken * expr: y * unit for y, taken in beam for unit, expr in units}
            beam = sorted(
                ((y, taken) for taken, y in steps.items()), key=lambda pair: length(pair[0])
            )[:_BEAM]
            found += beam
            if beam[0][0].is_rational:
                break
        forms = [(*pair, taken) for y, taken in found for pair in self._over_each_surd(y)]
        forms.sort(key=lambda x: _size_in_factors(x[0]) + size(x[2]))
        for form, symbol, taken in forms[:_BEAM]:
            self._symbols[ALIAS] = symbol
            yield self._in_factors(form, 1 / taken)

    def _over_each_surd(self, x: Quotient) -> Iterator[tuple[Quotient, Expr | None]]:
        """x as a rational function of ALIAS, with what that must stand for."""
        field = self.field
        if x.is_rational:
            yield x, None
            return
        zero, alias = field.ring.constant(0), field.variable(ALIAS).a
        yield Quotient(field, x.a + x.b * alias, zero, x.d), self._root
        for ratio, symbol in self._ratios.items():
            if not ratio.is_rational:  # √Δ = (d r − a)/b
                top = x.a * ratio.b + x.b * (ratio.d * alias - ratio.a)
                yield Quotient(field, top, zero, x.d * ratio.b), symbol

    def _in_factors(self, x: Quotient, *others: Expr) -> Expr:
        shared, surd = x.a, []
        if not x.is_rational:
            shared = x.a.gcd(x.b)
            surd = [self._factored(x.a / shared) + self._factored(x.b / shared) * self._root]
        below = (1 / factor for factor in self._factors(x.d))
        return Mul(*self._factors(shared), *surd, *others, *below)

    def _factored(self, polynomial: fmpz_mpoly, *, may_group: bool = True) -> Expr:
        return Mul(*self._factors(polynomial, may_group=may_group))

    def _factors(self, polynomial: fmpz_mpoly, *, may_group: bool = True) -> list[Expr]:
        """Each signed so that it is positive at a stable point: μ − λ, and not λ − μ."""
        constant, factors = polynomial.factor()
        written, found = self._grouped if may_group else self._expanded, []
        for factor, k in factors:
            is_known = self.field.names_in(factor) <= self._point.keys()
            if is_known and self.field.value(factor, self._point) < 0:
                factor, constant = -factor, constant * (-1) ** k
            found.append(written(factor) ** int(k))
        return [Integer(int(constant)), *found]

    def _grouped(self, polynomial: fmpz_mpoly) -> Expr:
        """By the powers of one variable, if that is much shorter."""
        if not 3 < len(polynomial) <= _MOST_TERMS_TO_GROUP:
            return self._expanded(polynomial)

        def size_by(name: str) -> int:
            powers = self.field.by_powers(polynomial, [name]).items()
            return sum(bool(k) + _size_of_factors(c) for (k,), c in powers)

        best = min(sorted(self.field.names_in(polynomial)), key=size_by)
        if size_by(best) + 1 >= _size_expanded(polynomial):
            return self._expanded(polynomial)
        x, powers = self._symbols[best], self.field.by_powers(polynomial, [best]).items()
        return Add(*(x**k * self._factored(c, may_group=False) for (k,), c in powers))

    def _expanded(self, polynomial: fmpz_mpoly) -> Expr:
        def monomial(exponents: tuple[int, ...]) -> Iterator[Expr]:
            powers = zip(self.field.names, exponents, strict=True)
            return (self._symbols[name] ** int(k) for name, k in powers if k)

        return Add(*(Mul(int(c), *monomial(exponents)) for exponents, c in polynomial.terms()))


def _size_expanded(polynomial: fmpz_mpoly) -> int:
    return sum(bool(k) for exponents in polynomial.monoms() for k in exponents)


def _size_of_factors(polynomial: fmpz_mpoly) -> int:
    return sum(_size_expanded(factor) for factor, _ in polynomial.factor()[1])


def _size_in_factors(x: Quotient) -> int:
    """`size` of what `_in_factors` gives before grouping, at a small part of its cost."""
    return _size_of_factors(x.a) + _size_of_factors(x.d)


def size(expr: Expr) -> int:
    """How many symbols it shows."""
    return 1 if isinstance(expr, Symbol) else sum(map(size, expr.args))
