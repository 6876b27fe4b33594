from dataclasses import replace

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from symclear.clearing.claims.catalogue import select
from symclear.clearing.symbols import auditor
from symclear.prover.arithmetic.field import Field, coefficients_of
from symclear.prover.signs import positivity
from symclear.prover.signs.certificates import Certificate, Summand, recheck

X, Y, ROOT = (1, 0, 0), (0, 1, 0), (0, 0, 1)


@pytest.fixture(scope="module")
def found():
    """The certificates behind the omitted proofs, and Δ."""
    prover = auditor()
    claims = [c for name in ("5.9", "5.10", "derivation/monotonicity") for c in select(name)]
    findings = [f for claim in claims for check in claim.checks for f in check(claim, prover)]
    certificates = {c for finding in findings for c in finding.certificates}
    return certificates, coefficients_of(prover.prover.proofs._setting({}).field.radicand)


def test_certificates_multiply_out_in_flint(found):
    certificates, radicand = found
    size = len(next(iter(radicand)))
    ring = flint.fmpz_mpoly_ctx.get([f"x{k}" for k in range(size)], "lex")

    def polynomial(coefficients):
        return ring.from_dict({monomial[::-1]: int(c) for monomial, c in coefficients.items()})

    def confirm(certificate):
        left = polynomial(certificate.polynomial)
        left *= polynomial(certificate.multiplier.polynomial) if certificate.multiplier else 1
        for weight, square, known in certificate.summands:
            assert all(c > 0 for c in weight.values())
            term = polynomial(weight) * (polynomial(square) ** 2 if square else 1)
            for factor in known:
                term *= polynomial(factor.polynomial)
            left -= term
        assert left % (ring.gens()[0] ** 2 - polynomial(radicand)) == 0
        for premise in certificate.premises:
            confirm(premise)

    assert sum(bool(c.premises) for c in certificates) >= 4
    for certificate in certificates:
        confirm(certificate)


def test_the_recheck_rejects_every_certificate_once_it_is_altered(found):
    certificates, radicand = found
    for certificate in certificates:
        assert recheck(certificate, radicand)
        assert not recheck(
            replace(certificate, polynomial={m: -c for m, c in certificate.polynomial.items()}),
            radicand,
        )
        assert not recheck(replace(certificate, summands=certificate.summands[1:]), radicand)


def test_the_recheck_rejects_negative_weights_and_weak_multipliers():
    difference = {X: 1, Y: -1}
    assert not recheck(Certificate(difference, (Summand(difference),)), None)
    zero = Certificate({}, ())
    assert recheck(zero, None)
    assert not recheck(Certificate(difference, (), multiplier=zero), None)


def test_a_square_alone_is_not_strict():
    square = {(2, 0, 0): 1, (1, 1, 0): -2, (0, 2, 0): 1}
    certificate = Certificate(square, (Summand({(0, 0, 0): 1}, {X: 1, Y: -1}),))
    assert recheck(certificate, None)
    assert not certificate.is_strict


def test_a_fault_in_the_search_cannot_make_a_sign_stand(monkeypatch):
    field = Field("xy")
    x, y, _ = field.gens

    def unchecked(p):
        return Certificate(coefficients_of(p), (Summand(coefficients_of(p)),))

    monkeypatch.setattr(positivity, "_evident", unchecked)
    with pytest.raises(AssertionError, match="wrong certificate"):
        positivity.Positivity(field).certify_polynomial(x - y)


@given(st.lists(st.integers(-2, 3), min_size=6, max_size=6).filter(any))
def test_a_certified_sign_holds_at_points(c):
    field = Field("xy")
    x, y, root = field.gens
    field.radicand = (x - y) ** 2 + 3 * x * y
    p = c[0] * x * x + c[1] * x * y + c[2] * y * y + root * (c[3] * x + c[4] * y) + c[5] * x
    sign, certificate = positivity.Positivity(field).certify_polynomial(p) or (0, None)
    # At these points the root is whole.
    values = [
        sign * p(*point) for point in [(3, 5, 7), (5, 3, 7), (7, 8, 13), (33, 7, 37), (5, 16, 19)]
    ]
    assert min(values) >= bool(certificate and certificate.is_strict)
