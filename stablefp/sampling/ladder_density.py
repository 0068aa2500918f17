"""The density p of the ladder ratio V*, relative to the density f of its proposal Y.

With beta = alpha - 1 and D(v) = 1 + 2 v^alpha cos(pi beta) + v^(2 alpha),

    f(v) = (alpha / beta) (sin(pi beta) / pi) v^beta / D(v),
    p(v) = integral over (0, v) of (v - s)^(beta - 1) A'(s) ds,
    A(v) = (beta / alpha) v (1 + v) f(v).

Both densities have a symmetry under v -> 1/v, so the integral is needed only for v <= 1, where
its integrand is positive.
"""

import math
from functools import lru_cache

import numpy as np

from stablefp.numerics.elementary import Floats, sinpi

# The integrand's poles stay pi/2 from the real axis, so the trapezoid rule's error is of the
# order of exp(-pi^2 / step).
_STEP = 0.25
# Points integrated at once, which keeps the workspace in the cache.
_BATCH = 128


def proposal_excess(alpha: float, u: Floats) -> Floats:
    """max(y, 1/y) - 1, where y = sin(pi beta u) / sin(pi beta (1 - u)) is Y^alpha's u-quantile.

    Near alpha = 2 the law of Y is a spike of width 2 - alpha at 1, which this form resolves.
    """
    beta = alpha - 1
    cotangent = 1 / np.tan(math.pi * beta * np.minimum(u, 1 - u))
    return sinpi(beta) * (cotangent - 1 / math.tan(math.pi * beta / 2))


def log_proposal(alpha: float, u: Floats) -> Floats:
    """log of the u-quantile of Y."""
    log_y: Floats = np.copysign(np.log1p(proposal_excess(alpha, u)) / alpha, u - 0.5)
    return log_y


def denominator(alpha: float, m: Floats) -> Floats:
    """D(s) from m = 1 - s^alpha, as a sum of positive terms."""
    return m * m + (2 * math.sin(math.pi * (2 - alpha) / 2)) ** 2 * (1 - m)


def density_ratio(alpha: float, log_v: Floats) -> Floats:
    """p(v) / f(v), to a relative error below 1e-13, for v from 0 to infinity inclusive.

    At v >= 1 it is (beta/alpha) D(1/v) times the integral over (0, 1) of

        (1 - t)^(beta - 1) t^beta q(t/v),
        q(s) = (s + alpha (1 + s) (1 - s^(2 alpha)) / D(s)) / D(s).

    At 1/v it is v^(-beta) times as much.
    """
    beta = alpha - 1
    t, m_t, weights = _quadrature(alpha)
    log_end = -np.abs(log_v)
    end, m_end = np.exp(log_end), -np.expm1(alpha * log_end)

    integral = np.empty_like(log_v)
    for start in range(0, log_v.size, _BATCH):
        batch = slice(start, start + _BATCH)
        s = t * end[batch, np.newaxis]
        m = m_t + (1 - m_t) * m_end[batch, np.newaxis]
        d = denominator(alpha, m)
        q = (s + alpha * (1 + s) * m * (2 - m) / d) / d
        integral[batch] = np.einsum("ij,j->i", q, weights)
    mirror: Floats = np.exp(beta * np.minimum(log_v, 0))
    return beta / alpha * denominator(alpha, m_end) * integral * mirror


@lru_cache(maxsize=64)
def _quadrature(alpha: float) -> tuple[Floats, Floats, Floats]:
    """t, 1 - t^alpha and the weights of the trapezoid rule in x = log(t / (1 - t))."""
    beta = alpha - 1
    # Each end is cut at a relative error of exp(-36); q varies on the scale 2 - alpha near t = 1.
    reach = 36 / alpha
    x = _STEP * np.arange(-math.ceil(reach / _STEP), (reach - math.log(2 - alpha)) / _STEP + 1)
    log_t = -np.log1p(np.exp(-x))
    weights = _STEP * np.exp(alpha * log_t + beta * (log_t - x))
    # Past the last node q is constant, and the weights, however slowly they fall, are geometric.
    weights[-1] /= -math.expm1(-beta * _STEP)
    return np.exp(log_t), -np.expm1(alpha * log_t), weights
