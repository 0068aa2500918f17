"""Quantiles of the supremum, by the secant method between bounds from the driftless laws."""

import math

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import log_expit

from ..elementary import Floats
from ..mixtures import Mixture
from ..quantiles import solve_logit
from . import supremum
from .level import Level

# After a miss this small, one more secant step lands within rounding.
_CLOSE = 1e-9
_MOST_STEPS = 200
# Many quantiles of one law start from a spline through this many.
_KNOTS = 256


def level_at(alpha: float, m: Floats, xi: Floats) -> Level:
    """Return the level c = max(m, 1) · exp(ξ). So placed, it resolves the bulk for a large m."""
    z = np.where(m > 1, m * np.expm1(xi), np.exp(xi) - m)
    return Level(alpha, np.log(np.maximum(m, 1)) + xi, m, z)


def solve(alpha: float, m: Floats, logit: Floats) -> Floats:
    """Return the ξ of `level_at` at which the supremum's distribution function has this logit."""
    # asinh straightens the thin tail, whose logit is itself a power.
    goal = np.arcsinh(logit)
    low, high = _bounds(alpha, m, logit)
    if m.size > 4 * _KNOTS and m.min() == m.max() and goal.max() - goal.min() > 1e-3:
        knots = np.linspace(goal.min(), goal.max(), _KNOTS)
        spline = CubicSpline(knots, solve(alpha, m[:_KNOTS], np.sinh(knots)))
        xi, slope = np.clip(spline(goal), low, high), spline(goal, 1)
        enough = _CLOSE
    else:
        xi, slope, enough = high.copy(), (high - low) / 2, 0.0

    rows = np.arange(m.size)
    miss = _miss(alpha, m, xi, goal)
    stride = np.full_like(xi, np.inf)
    for _ in range(_MOST_STEPS):
        here = xi[rows]
        low, high = np.where(miss < 0, here, low), np.where(miss < 0, high, here)
        new = here - miss * slope
        close = (np.abs(miss) <= enough) & np.isfinite(new)
        # Bisect if the secant leaves the bracket, or has stopped closing in.
        trusted = (new > low) & (new < high) & (np.abs(new - here) < stride)
        new = np.clip(np.where(trusted | close, new, (low + high) / 2), low, high)
        xi[rows] = np.where(np.isnan(miss), np.nan, new)
        going = ~close & (high - low > 2e-16 * np.abs(new)) & (new != here) & ~np.isnan(miss)
        if not going.any():
            return np.asarray(xi)
        rows, low, high, step, previous = (a[going] for a in (rows, low, high, new - here, miss))
        miss = _miss(alpha, m[rows], xi[rows], goal[rows])
        slope, stride, enough = step / (miss - previous), np.abs(step), _CLOSE
    xi[rows] = np.nan
    return np.asarray(xi)


def _miss(alpha: float, m: Floats, xi: Floats, goal: Floats) -> Floats:
    logit = supremum.logit(level_at(alpha, m, xi))
    return np.asarray(np.arcsinh(np.clip(logit, -1e300, 1e300)) - goal)


def _bounds(alpha: float, m: Floats, logit: Floats) -> tuple[Floats, Floats]:
    rho, log_m = (alpha - 1) / alpha, np.log(np.abs(m))
    # Without a drift, the lower tail is c^β / (Γ(α) Γ(1/α)).
    power = (logit + math.lgamma(alpha) + math.lgamma(1 / alpha)) / (alpha - 1)
    free = np.where(power < -60, power, solve_logit(Mixture(alpha, "supremum").logit, logit))
    # A drift upwards adds at most m. One downwards takes at most half, over a short enough time.
    log_time = np.where(m < 0, np.minimum((free - math.log(2) - log_m) / rho, 0), 0)
    low = free + log_time / alpha - math.log(2)
    high = np.where(m > 0, np.logaddexp(free, log_m), free)
    # The supremum is at least m + X₁, whose lower tail has Chernoff's bound.
    fall = alpha * (-log_expit(logit) / (alpha - 1)) ** rho
    return (
        np.where(m > 1, np.fmax(low - log_m, np.log1p(-fall / m)), low),
        np.where(m > 1, np.logaddexp(free - log_m, 0), high),
    )
