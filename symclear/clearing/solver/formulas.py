"""The evaluator's formulas, written once for any field.

They run on integers, fractions and surds in `solve`, and on symbols in `verify`, which proves them
equal to the derived ones. With M = diag(λ + μ) − Q and T = diag(λ) M⁻¹, the stationary law is
p(n) = p(0) Tⁿ, so every quantity obeys x(n+2) = τ x(n+1) − δ x(n) with τ = tr T and δ = det T.
"""

from __future__ import annotations

from typing import Generic, NamedTuple

from symclear.clearing.rates import Rates
from symclear.numbers.field import K, quotient


class Recurrence(NamedTuple, Generic[K]):
    """The solution of x(n+2) = τ x(n+1) − δ x(n) that starts with x0, x1."""

    x0: K
    x1: K
    tau: K
    delta: K

    def shifted(self) -> Recurrence[K]:
        """n ↦ x(n+1)."""
        x0, x1, tau, delta = self
        return Recurrence(x1, tau * x1 - delta * x0, tau, delta)

    def combined(self, a: K, b: K | int) -> Recurrence[K]:
        """n ↦ a x(n) + b x(n+1)."""
        x0, x1, tau, delta = self
        return Recurrence(a * x0 + b * x1, a * x1 + b * (tau * x1 - delta * x0), tau, delta)

    def tail(self, theta: K | int) -> Recurrence[K]:
        """n ↦ Σₖ (1−θ)ᵏ x(n+k), which takes F(n,1) to F(n,θ)."""
        u = 1 - theta
        scale = 1 - u * self.tau + u * u * self.delta
        return self.combined((1 - u * self.tau) / scale, u / scale)

    def overflow(self, theta: K) -> Recurrence[K]:
        """n ↦ Σₖ [1 − (1−θ)ᵏ] x(n+k): what ⌈n,θ⌉ leaves at level n + 1."""
        total, kept = self.tail(0), self.tail(theta)
        return Recurrence(total.x0 - kept.x0, total.x1 - kept.x1, self.tau, self.delta)

    def delayed(self, theta: K) -> Recurrence[K]:
        """n ↦ θ Σₖ (1−θ)ᵏ x(n+k): what ⌊0,θ⌋ leaves at a level n ≥ 1."""
        return self.tail(theta).combined(theta, 0)

    def discriminant(self) -> K:
        return self.tau * self.tau - 4 * self.delta

    def leading(self) -> tuple[K, K]:
        """(a, b) such that the coefficient of r₁ⁿ is (a + b·root)/(2·root)."""
        return 2 * self.x1 - self.tau * self.x0, self.x0

    def modes(self, root: K) -> tuple[tuple[K, K], tuple[K, K]]:
        """(α, r₁) and (β, r₂) with x(n) = α r₁ⁿ + β r₂ⁿ, given root = √discriminant."""
        a, b = self.leading()
        alpha = (a + b * root) / (2 * root)
        return (alpha, (self.tau + root) / 2), (self.x0 - alpha, (self.tau - root) / 2)


class ClearingChain(Generic[K]):
    """What follows from the rates, which are per `unit` of time so that they can be integers.

    Names with `scaled` involve no division, and the others divide once, at the end.
    """

    def __init__(self, rates: Rates[K], unit: int = 1) -> None:
        lambda1, lambda2, mu1, mu2, q12, q21 = self.rates = rates
        leave1, leave2 = lambda1 + mu1 + q12, lambda2 + mu2 + q21
        self.unit = unit
        self.kappa = mu1 * mu2 + mu1 * q21 + mu2 * q12
        self.det_M = leave1 * leave2 - q12 * q21
        self.scaled_tau = lambda1 * leave2 + lambda2 * leave1
        self._scaled_delta = lambda1 * lambda2 * self.det_M
        self.scaled_waits = (mu2 + q12 + q21) * unit, (mu1 + q12 + q21) * unit  # κ E[Sₑ]

        # What flows into a level, times the adjugate of M: first the clearings, then the arrivals.
        x, y = mu1 * q21, mu2 * q12
        x, y = self._scaled_p0 = x * leave2 + y * q21, x * q12 + y * leave1
        x, y = lambda1 * x, lambda2 * y
        self._scaled_p1 = x * leave2 + y * q21, x * q12 + y * leave1

    def case_indicator(self) -> K:
        """Of the sign of (μ₁−μ₂)(ρ₁−ρ₂); defined at a zero μ, and zero at a zero λ."""
        lambda1, lambda2, mu1, mu2, _, _ = self.rates
        return lambda1 * lambda2 * (mu1 - mu2) * (lambda1 * mu2 - lambda2 * mu1)

    def scaled_mixture(self, w1: K | int, w2: K | int) -> Recurrence[K]:
        """w₁ p(n,1) + w₂ p(n,2), times (q₁₂+q₂₁) (det M)ⁿ⁺¹."""
        (a, b), (c, d) = self._scaled_p0, self._scaled_p1
        return Recurrence(w1 * a + w2 * b, w1 * c + w2 * d, self.scaled_tau, self._scaled_delta)

    def scaled_gains(self, reward: K, cost: K) -> tuple[K, K]:
        """κ λₑ (R − C E[Sₑ]) for each state."""
        earned, (wait1, wait2) = reward * self.kappa, self.scaled_waits
        lambda1, lambda2, _, _, _, _ = self.rates
        return lambda1 * (earned - cost * wait1), lambda2 * (earned - cost * wait2)

    def scaled_F(self, reward: K, cost: K) -> tuple[Recurrence[K], Recurrence[K]]:
        """Sequences with the signs of F(n,1) and of F(n,0)."""
        upper = self.scaled_mixture(*self.scaled_gains(reward, cost))
        return upper, upper.combined(self.det_M - self.scaled_tau, 1)

    def mixture(self, w1: K | int, w2: K | int, divisor: K | int = 1) -> Recurrence[K]:
        """(w₁ p(n,1) + w₂ p(n,2)) / divisor, when all join."""
        return self._unscaled(self.scaled_mixture(w1, w2), divisor)

    def _unscaled(self, x: Recurrence[K], divisor: K | int) -> Recurrence[K]:
        det, scale = self.det_M, (self.rates.q12 + self.rates.q21) * self.det_M * divisor
        x0, x1 = quotient(x.x0, scale), quotient(x.x1, scale * det)
        return Recurrence(x0, x1, quotient(x.tau, det), quotient(x.delta, det * det))

    def p(self, e: int) -> Recurrence[K]:
        return self.mixture(int(e == 1), int(e == 2))

    def F(self, reward: K, cost: K, money: int = 1) -> Recurrence[K]:
        """F(n,1), where R = reward/money and C = cost/money."""
        return self.mixture(*self.scaled_gains(reward, cost), self.kappa * self.unit * money)

    def F_summed(self, reward: K, cost: K, money: int = 1) -> Recurrence[K]:
        """F(n,0), likewise."""
        _, lower = self.scaled_F(reward, cost)
        return self._unscaled(lower, self.kappa * self.kappa * self.unit * money)

    def G(self) -> Recurrence[K]:
        """G(n,1)."""
        return self.mixture(self.rates.lambda1, self.rates.lambda2, self.unit)

    def waits(self) -> tuple[K, K]:
        """E[S₁] and E[S₂]."""
        wait1, wait2 = self.scaled_waits
        return quotient(wait1, self.kappa), quotient(wait2, self.kappa)

    def V_fu(self) -> K:
        """The mean of E[Sₑ] over the arrivals, whose rate in state e is λₑ p_E(e)."""
        lambda1, lambda2, _, _, q12, q21 = self.rates
        flow1, flow2, (wait1, wait2) = lambda1 * q21, lambda2 * q12, self.scaled_waits
        return quotient(flow1 * wait1 + flow2 * wait2, (flow1 + flow2) * self.kappa)

    def scaled_benefits(self, reward: K, cost: K) -> tuple[K, K, K]:
        """The numerators of λₑ p_E(e) (R − C E[Sₑ]) for each state, and their denominator."""
        (gain1, gain2), (_, _, _, _, q12, q21) = self.scaled_gains(reward, cost), self.rates
        return gain1 * q21, gain2 * q12, self.kappa * (q12 + q21) * self.unit


def indifference(tau: K, f_n: K, f_next: K) -> K:
    """The θ with F(n,θ) = 0, from F(n,1) and F(n+1,1): the numerator of F is linear in θ."""
    return 1 - f_n / (tau * f_n - f_next)


def threshold_welfare(total: K, beyond: K, at: K, theta: K) -> K:
    """W(⌈n₀,θ⌉), from F(0,0), F(n₀,0) and F(n₀,θ)."""
    return total - beyond + theta * at


def reverse_welfare(f: Recurrence[K], theta: K) -> K:
    """W(⌊0,θ⌋), from F(n,1)."""
    return f.tail(0).x0 - (1 - theta) * f.tail(theta).x0


def welfare_slope(f: Recurrence[K]) -> tuple[K, K, K]:
    """(a, b, c) such that dW(⌊0,θ⌋)/dθ has the sign of a − 2bu + cu², where u = 1 − θ."""
    b = f.tau * f.x0 - f.x1
    return f.x0, b, f.tau * b - f.delta * f.x0
