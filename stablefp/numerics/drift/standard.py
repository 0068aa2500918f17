"""X₁ on the whole line: its density, the density's slope, and the integrals of both tails.

Each is tabulated once per α, in a coordinate that is z/α on [−1, 1] and logarithmic outside. The
asymptotes are taken out first, so every table ends in constants.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from ..elementary import Floats, log1mexp
from ..inversion import invert
from ..tables import Table, tabulate
from ..weights import Weight
from .contour import Hyperbola, thin_exponent

_TAIL = 0.5
_RIGHT_EDGES = [0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 6.0, 10.0, 18.0, 40.0]
_LOG_THIN_EDGES = np.array([38.0, 28.0, 20.0, 14.0, 9.0, 6.0, 4.0, 2.0, 1.0])
_GAUSS_NODES, _GAUSS_WEIGHTS = leggauss(5)


def log_density(alpha: float, z: Floats) -> Floats:
    """Return log g(z), for the density g of X₁."""
    return log_lower(alpha, 0, z)


def log_lower(alpha: float, order: int, z: Floats) -> Floats:
    """Return the logarithm of g(z), P(X₁ ≤ z) or E(z − X₁)⁺, for the order 0, 1 or 2."""
    place, left, right = _coordinates(alpha, z)
    smooth = _lower_table(alpha, order)(place) + _asymptote(alpha, order, left, right)
    return np.asarray(smooth - (alpha - 1) * np.exp(alpha / (alpha - 1) * left))


def log_upper(alpha: float, order: int, z: Floats) -> Floats:
    """Return the logarithm of P(X₁ > z) or E(X₁ − z)⁺, for the order 1 or 2."""
    place, _, right = _coordinates(alpha, z)
    result = _upper_table(alpha, order)(place) + (order - 1 - alpha) * right
    below = z < 0
    lower = log_lower(alpha, order, z[below])
    result[below] = log1mexp(lower) if order == 1 else np.log(np.exp(lower) - z[below])
    return np.asarray(result)


def mills_ratio(alpha: float, z: Floats) -> Floats:
    """Return P(X₁ ≤ z) / g(z), in which the thin exponent never appears."""
    place, left, right = _coordinates(alpha, z)
    smooth = _lower_table(alpha, 1)(place) - _lower_table(alpha, 0)(place)
    return np.exp(smooth - left / (alpha - 1) + (1 + alpha) * right)


def score(alpha: float, z: Floats) -> Floats:
    """Return g′(z) / g(z)."""
    place, left, right = _coordinates(alpha, z)
    return np.asarray(_score_table(alpha)(place) * np.exp(left / (alpha - 1) - right))


def log_density_ratio(alpha: float, start: Floats, stop: Floats, step: Floats) -> Floats:
    """Return log(g(stop) / g(start)), with relative accuracy however small the step between."""
    result = log_density(alpha, stop) - log_density(alpha, start)
    # The distance over which the score changes by a good part of itself.
    reach = np.maximum(start + 1, 0) / 2 + (alpha - 1) * np.maximum(-start, 1)
    short = np.abs(step) < 0.03 * reach
    half = step[short] / 2
    points = np.broadcast_to(start, step.shape)[short] + half * (1 + _GAUSS_NODES[:, None])
    result[short] = half * (_GAUSS_WEIGHTS[:, None] * score(alpha, points)).sum(axis=0)
    return result


def _coordinates(alpha: float, z: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the tables' coordinate, and how far it lies below −1 and above 1."""
    unit = np.clip(z / alpha, -1e300, 1e300)
    beyond = np.log(np.maximum(np.abs(unit), 1))
    left = beyond * (unit < 0)
    right = beyond - left
    return np.clip(unit, -1, 1) + (right - left), left, right


def _asymptote(alpha: float, order: int, left: Floats, right: Floats) -> Floats:
    return (1 - alpha / 2 - order) / (alpha - 1) * left + (-1 - alpha, 0, 1)[order] * right


def _by_contour(alpha: float, order: int, z: Floats) -> Floats:
    """Return the integral of exp(yᵅ + zy) / y^order over 2πi, times exp(`thin_exponent`).

    Beyond `_TAIL`, the residue at y = 0 (which is 0, 1 or z) is left out.
    """
    result, tail = np.empty_like(z), z > _TAIL
    path = Hyperbola.through_saddle(alpha, z[~tail])
    offset, weights = path.nodes()
    total = (weights / (1 + offset) ** order).real.sum(axis=1)
    result[~tail] = total * np.exp(path.height) * path.vertex ** (1 - order)
    if tail.any():
        # The power tail has the small factor sin πα, which the weight ω keeps outside the sum.
        weight, log_z = Weight(alpha, -order), np.log(z[tail])
        size = invert(alpha, np.full_like(log_z, -np.inf), log_z, 2 * alpha, weight.transform)
        result[tail] = (-1) ** order * np.exp(size) * z[tail] ** -weight.decay
    return result


def _tabulate(alpha: float, residual: Callable[[Floats], Floats], edges: list[float]) -> Table:
    def function(place: Floats) -> Floats:
        unit = np.clip(place, -1, 1)
        return residual(alpha * unit * np.exp(np.abs(place - unit)))

    def tolerance(place: Floats) -> Floats:
        noise = 24 + 4 / (alpha - 1) + 0.01 / (2 - alpha) + 3 * np.abs(place)
        return np.asarray(np.finfo(float).eps * noise)

    return tabulate(function, np.array(edges), tolerance)


def _edges(alpha: float) -> list[float]:
    thin = -1 - (alpha - 1) / alpha * (_LOG_THIN_EDGES - math.log(alpha - 1))
    return [*thin, -1.0, -0.75, -0.5, *_RIGHT_EDGES]


@lru_cache(maxsize=192)
def _lower_table(alpha: float, order: int) -> Table:
    def residual(z: Floats) -> Floats:
        value = _by_contour(alpha, order, z) + (z > _TAIL) * (0, 1, z)[order]
        thin = np.maximum(alpha - 1 - thin_exponent(alpha, z), 0)
        _, left, right = _coordinates(alpha, z)
        return np.asarray(np.log(value) + thin - _asymptote(alpha, order, left, right))

    return _tabulate(alpha, residual, _edges(alpha))


@lru_cache(maxsize=128)
def _upper_table(alpha: float, order: int) -> Table:
    def residual(z: Floats) -> Floats:
        value = _by_contour(alpha, order, z) - (z <= _TAIL) * (0, 1, z)[order]
        return np.log(np.abs(value)) - (order - 1 - alpha) * _coordinates(alpha, z)[2]

    return _tabulate(alpha, residual, _RIGHT_EDGES)


@lru_cache(maxsize=64)
def _score_table(alpha: float) -> Table:
    def residual(z: Floats) -> Floats:
        _, left, right = _coordinates(alpha, z)
        ratio = _by_contour(alpha, -1, z) / _by_contour(alpha, 0, z)
        return np.asarray(ratio * np.exp(right - left / (alpha - 1)))

    return _tabulate(alpha, residual, _edges(alpha))
