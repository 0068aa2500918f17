"""The killed density h, its integrals over time, and its derivative in the level, at time 1.

Scaling leaves two variables: the value x and the level c > x. A point carries the logarithms of
|x|, of the gap c − x and of c, because none of the three can be recovered accurately from the
other two.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial
from scipy.special import logsumexp, rgamma

from .elementary import Complexes, Floats, Mask, log1mexp, log_odds
from .inversion import invert, thin_exponent, vertex_is_below
from .mixtures import Kind, Mixture
from .series import LOG_REACH, TERMS, double_series, exponential_terms, invert_terms
from .weights import Weight

# Paths that crossed the level are dropped once their share is below e⁻⁴⁵.
_NEGLIGIBLE = 45.0
# The table of g errs more as the thin exponent grows, and in a ratio of h that exponent cancels.
_TABLES_REACH = 1e4
_NODES, _WEIGHTS = legendre.leggauss(8)


class Points(NamedTuple):
    """Values x below levels c, at time 1."""

    positive: Mask
    log_value: Floats
    log_gap: Floats
    log_level: Floats

    def take(self, where: Mask) -> "Points":
        return Points(self.positive[where], *(column[where] for column in self[1:]))


def thin_part(alpha: float, points: Points) -> Floats:
    """Return the thin exponent of X₁ at x. Being the same at every level, it cancels in ratios."""
    return np.where(points.positive, 0.0, thin_exponent(alpha, points.log_value))


def regions(alpha: float, points: Points) -> dict[str, Mask]:
    """Partition the points by the method that computes h there."""
    series = _in_reach(alpha, points.log_gap, points.log_level)
    entire = ~series & _is_low(alpha, points.log_gap, points.log_level)
    close = ~series & (points.log_gap <= LOG_REACH + np.minimum(points.log_level, 0))
    return {
        "series": series,
        "entire": entire,
        "close": close,
        "difference": ~(series | entire | close),
    }


def log_density(alpha: float, points: Points) -> Floats:
    """Return log h_c(x, 1) plus `thin_part`."""
    return _by_region(alpha, points, 0)


def log_potential(alpha: float, points: Points) -> Floats:
    """Return log v_c(x), the integral of h_c(x, t) over all t."""
    # For x > 0, log(x/c) comes from the gap near the level and from x far from it.
    gap = points.log_gap - points.log_level
    log_ratio = np.where(gap < -1, log1mexp(gap), points.log_value - points.log_level)
    share = np.where(points.positive, log1mexp((alpha - 1) * log_ratio), 0.0)
    return np.asarray(share + (alpha - 1) * points.log_level - math.lgamma(alpha))


def time_logit(alpha: float, points: Points) -> Floats:
    """Return the logit of P(T ≤ 1), given that the position before passage over c is x."""
    tail = _by_region(alpha, points, 1) - log_potential(alpha, points)
    logit = log_odds(tail - thin_part(alpha, points))
    # The series gives the upper tail; the other methods give the lower one.
    return np.where(_in_reach(alpha, points.log_gap, points.log_level), -logit, logit)


def log_level_derivative(alpha: float, log_gap: Floats, log_level: Floats) -> Floats:
    """Return the logarithm of ∂h_c(x, 1)/∂c, which at a gap of 0 is the ladder density m(c, 1)."""
    series = _in_reach(alpha, log_gap, log_level)
    entire = ~series & _is_low(alpha, log_gap, log_level)
    result = np.empty_like(log_gap)
    for method, where in (
        (_derivative_by_series, series),
        (_derivative_by_entire_form, entire),
        (_derivative_by_weight, ~(series | entire)),
    ):
        if where.any():
            result[where] = method(alpha, log_gap[where], log_level[where])
    return result


def _in_reach(alpha: float, log_gap: Floats, log_level: Floats) -> Mask:
    return (alpha * log_level <= LOG_REACH) & (log_gap <= np.maximum(log_level, LOG_REACH))


def _is_low(alpha: float, log_gap: Floats, log_level: Floats) -> Mask:
    """Say where cY < 1/2 at the contour's vertex, so that Taylor's series serves along it."""
    return vertex_is_below(alpha, log_gap, -math.log(2) - log_level)


def _by_region(alpha: float, points: Points, order: int) -> Floats:
    """Return log h (order 0) or the log of a time integral of it (order 1), plus `thin_part`."""
    result = np.empty_like(points.log_gap)
    for name, where in regions(alpha, points).items():
        if where.any():
            result[where] = _METHODS[name](alpha, points.take(where), order)
    return result


def _by_series(alpha: float, points: Points, order: int) -> Floats:
    """Sum Theorem 1's series. Integrated, it gives the integral from time 1 to infinity."""
    total = double_series(alpha, "tail" if order else "density", points.log_gap, points.log_level)
    lead = points.log_gap + (alpha - 1) * points.log_level
    return np.log(total) + lead + thin_part(alpha, points)


def _by_entire_form(alpha: float, points: Points, order: int) -> Floats:
    """Invert c^β exp(−sY) E_{α,α}(cᵅQ), for x far below a low level."""

    def factor(log_y: Complexes) -> Complexes:
        return _taylor(alpha, alpha, log_y)

    inverse = invert(alpha, points.log_gap, points.log_level, order * alpha, factor)
    return inverse + (alpha - 1) * points.log_level - _extra_exponent(alpha, points)


def _by_levels(alpha: float, points: Points, order: int) -> Floats:
    """Integrate ∂h/∂c from x up to c, for x so near the level that a difference would cancel."""
    log_gaps = points.log_gap[:, None] + np.log((1 + _NODES) / 2)
    log_levels = np.logaddexp(points.log_value[:, None], log_gaps)
    logs = _derivative_by_weight(alpha, log_gaps.ravel(), log_levels.ravel(), order)
    total = logsumexp(logs.reshape(log_gaps.shape), b=_WEIGHTS / 2, axis=1)
    return np.asarray(points.log_gap + total)


def _by_difference(alpha: float, points: Points, order: int) -> Floats:
    """Take the paths that crossed the level from the free density (Proposition 9)."""
    result = _free(alpha, points, order)
    extra = _extra_exponent(alpha, points)
    matters = extra < _NEGLIGIBLE
    near, weight = points.take(matters), Weight(alpha, 0)
    crossed = invert(alpha, near.log_gap, near.log_level, (2 + order) * alpha, weight.transform)
    crossed -= weight.decay * near.log_level + extra[matters]
    result[matters] += log1mexp(crossed - result[matters])
    return result


_METHODS: dict[str, Callable[[float, Points, int], Floats]] = {
    "series": _by_series,
    "entire": _by_entire_form,
    "close": _by_levels,
    "difference": _by_difference,
}


def _extra_exponent(alpha: float, points: Points) -> Floats:
    """Return the thin exponent at the gap less `thin_part`, without cancellation."""
    growth = np.logaddexp(0, points.log_level - points.log_value) * (alpha / (alpha - 1))
    log_share = np.where(points.positive, 0.0, log1mexp(-growth))
    return thin_exponent(alpha, points.log_gap + log_share * ((alpha - 1) / alpha))


def _free(alpha: float, points: Points, order: int) -> Floats:
    """Return log g₁(x) (order 0) or log ∫₀¹ g_t(x) dt (order 1), plus `thin_part`."""
    result = np.empty_like(points.log_value)
    tabulated = (thin_part(alpha, points) < _TABLES_REACH) & (order == 0)
    sides: tuple[tuple[Kind, Mask, float], ...] = (
        ("negative", ~points.positive, 1),
        ("positive", points.positive, alpha - 1),
    )
    for kind, side, share in sides:
        if (where := tabulated & side).any():
            density = Mixture(alpha, kind).smooth_part(points.log_value[where], -1)
            result[where] = density + math.log(share / alpha)
        if (where := ~tabulated & side).any():
            method = _time_above if kind == "positive" else partial(_free_below, order=order)
            result[where] = method(alpha, points.log_value[where])
    return result


def _free_below(alpha: float, log_depth: Floats, order: int) -> Floats:
    """Invert Y⁻ᵝ exp(xY) / α, over Q^order, for x ≤ 0."""
    power = (1 + order) * alpha - 1
    return invert(alpha, log_depth, np.zeros_like(log_depth), power, np.ones_like) - math.log(alpha)


def _time_above(alpha: float, log_value: Floats) -> Floats:
    """Return log ∫₀¹ g_t(x) dt for x > 0, whose transform is Y⁻ᵝ K(xY) / Q."""
    result = np.empty_like(log_value)
    small = alpha * log_value <= LOG_REACH
    if small.any():
        rho = 1 - 1 / Fraction(alpha)
        terms = [(value, e - rho) for value, e in exponential_terms(alpha, 1 / alpha)]
        terms.append((-1 / math.gamma(alpha), Fraction(0)))
        result[small] = np.log(invert_terms(alpha, terms, 1, log_value[small], -rho))

    level, weight = log_value[~small], Weight(alpha, 0)
    power = 2 * alpha - 1 + weight.decay
    inverse = invert(alpha, np.full_like(level, -np.inf), level, power, weight.transform)
    result[~small] = inverse - weight.decay * level
    return result


def _taylor(alpha: float, second: float, log_y: Complexes) -> Complexes:
    """Return E_{α,second}(yᵅ) from its power series."""
    coefficients = rgamma(alpha * np.arange(TERMS) + second)
    return np.asarray(polynomial.polyval(np.exp(alpha * log_y), coefficients))


def _derivative_by_series(alpha: float, log_gap: Floats, log_level: Floats) -> Floats:
    by_gap = np.log(double_series(alpha, "by_gap", log_gap, log_level)) + log_level
    # This sum can be negative, so it stays out of the logarithm.
    by_level = double_series(alpha, "by_level", log_gap, log_level)
    top = np.maximum(by_gap, log_gap)
    total = np.exp(by_gap - top) + by_level * np.exp(log_gap - top)
    return np.asarray(np.log(total) + top + (alpha - 2) * log_level)


def _derivative_by_entire_form(alpha: float, log_gap: Floats, log_level: Floats) -> Floats:
    def factor(log_y: Complexes) -> Complexes:
        return _taylor(alpha, alpha - 1, log_y) - np.exp(log_y) * _taylor(alpha, alpha, log_y)

    inverse = invert(alpha, log_gap, log_level, 0, factor)
    return inverse + (alpha - 2) * log_level - thin_exponent(alpha, log_gap)


def _derivative_by_weight(
    alpha: float, log_gap: Floats, log_level: Floats, order: int = 0
) -> Floats:
    """Invert exp(−sY) Y^(2−α) times the transform of ω(u)(1 + u) at cY."""
    weight = Weight(alpha, 0, paired=True)
    inverse = invert(alpha, log_gap, log_level, (2 + order) * alpha - 1, weight.transform)
    return inverse - weight.decay * log_level - thin_exponent(alpha, log_gap)
