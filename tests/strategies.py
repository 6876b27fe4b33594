"""Inputs for property tests."""

from fractions import Fraction

from hypothesis import strategies as st

rate = st.builds(Fraction, st.integers(1, 9), st.integers(1, 4))
rates = st.tuples(*[rate] * 6)
probability = st.sampled_from([Fraction(k, 6) for k in range(7)])


@st.composite
def rates_with_square_discriminant(draw):
    """Choose √Δ first, and then the λ that give it."""
    mu1, mu2, q12, q21, scale = (draw(rate) for _ in range(5))
    tilt = 1 + mu1 / q12 * draw(st.sampled_from([Fraction(1, 2), Fraction(1, 5)]))
    return (
        scale * (mu1 + q12 * (1 - tilt)),
        scale * (mu2 + q21 * (1 - 1 / tilt)),
        mu1,
        mu2,
        q12,
        q21,
    )
