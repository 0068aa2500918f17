"""Laplace inversion at time 1, along a parabola through the saddle point.

Every transform in the package has the form exp(−sY) Y⁻ᵖ φ(cY), with Y = Q^(1/α): a delay s, a
power p, and a slowly varying factor φ that depends on the level c. The delay alone decides where
the contour must run. Contours are drawn from a fixed lattice, so that points which share one also
share the costly values of φ, while each result depends on its own point only.
"""

import math
from collections.abc import Callable

import numpy as np

from .elementary import Complexes, Floats, Mask

Factor = Callable[[Complexes], Complexes]

# With no delay the vertex is at Q = 2: clear of the branch point, yet e^Q costs under one digit.
_VERTEX = 2.0
_NODES = 36
# The contour ends where the integrand has fallen by e⁻⁴².
_DROP = 42.0
# Lattice spacing of vertices, in widths of the saddle.
_SPACING = 0.4
# Beyond an exponent of e²², the saddle-point formula gives the logarithm to the last digit.
_LOG_GAUSSIAN = 22.0
_BLOCK = 256


def thin_exponent(alpha: float, log_delay: Floats) -> Floats:
    """Return β (s/α)^(α/β): the density of X₁ at −s falls like the exponential of minus this."""
    return (alpha - 1) * np.exp(_log_saddle(alpha, log_delay))


def vertex_is_below(alpha: float, log_delay: Floats, log_bound: Floats) -> Mask:
    """Say where the contour crosses the real axis at some Y below the bound."""
    pull = log_delay + log_bound - math.log(alpha)
    return np.asarray(alpha * log_bound >= np.logaddexp(math.log(_VERTEX), pull))


def invert(
    alpha: float, log_delay: Floats, log_level: Floats, power: float, factor: Factor
) -> Floats:
    """Return the logarithm of the inverse transform at time 1, plus `thin_exponent`.

    `factor` takes log(cY), in the upper half-plane.
    """
    saddle = _log_saddle(alpha, log_delay)
    gaussian = saddle + math.log(alpha - 1) > _LOG_GAUSSIAN
    result = np.empty_like(log_delay)
    for method, where in ((_at_saddle, gaussian), (_along_parabola, ~gaussian)):
        if where.any():
            result[where] = method(alpha, log_delay[where], log_level[where], power, factor)
    return result


def _log_saddle(alpha: float, log_delay: Floats) -> Floats:
    """Return log Q at the minimum of Q − sY."""
    return (log_delay - math.log(alpha)) * (alpha / (alpha - 1))


def _at_saddle(
    alpha: float, log_delay: Floats, log_level: Floats, power: float, factor: Factor
) -> Floats:
    saddle = _log_saddle(alpha, log_delay)
    height = (
        np.log(factor((log_level + saddle / alpha).astype(complex)).real) - power / alpha * saddle
    )
    return np.asarray(height + (saddle - math.log(2 * math.pi * (alpha - 1) / alpha)) / 2)


def _log_vertex(alpha: float, log_delay: Floats) -> Floats:
    """Solve Q − sY/α = 2. In log Q the equation is concave, so Newton's method climbs safely."""
    floor = math.log(_VERTEX)
    vertex = np.maximum(_log_saddle(alpha, log_delay), floor)
    for _ in range(4 - round(math.log(alpha - 1))):
        pull = log_delay + vertex / alpha - math.log(alpha)
        target = np.logaddexp(floor, pull)
        vertex += (target - vertex) / (1 - np.exp(pull - target) / alpha)
    return vertex


def _along_parabola(
    alpha: float, log_delay: Floats, log_level: Floats, power: float, factor: Factor
) -> Floats:
    """Apply the midpoint rule on Q = A(1 + iu)², along which the integrand is near exp(−Gu²)."""
    rho = (alpha - 1) / alpha
    vertex = _log_vertex(alpha, log_delay)
    curvature = _VERTEX + 2 * rho / alpha * np.exp(log_delay + vertex / alpha)

    # Snap the contour to the lattice: G to a power of √2, and cY at the vertex to a grid.
    rung = np.floor(2 * np.log2(curvature / _VERTEX))
    curvature = _VERTEX * 2 ** (rung / 2)
    spacing = _SPACING / alpha / np.sqrt(curvature)
    cell = np.rint((log_level + vertex / alpha) / spacing)
    log_y = cell * spacing
    vertex = alpha * (log_y - log_level)
    _, first, contour = np.unique(128 * cell + rung, return_index=True, return_inverse=True)

    # The shape of a contour depends on its rung alone.
    _, leader, shape = np.unique(rung[first], return_index=True, return_inverse=True)
    step = np.sqrt(_DROP / curvature) / _NODES
    u = step[first[leader], None] * (np.arange(_NODES) + 0.5)
    log_root = np.log1p(u * u) / 2 + 1j * np.arctan(u)  # log(1 + iu)
    weight = np.exp((1 - 2 * power / alpha) * log_root)[shape]
    weight *= factor(log_y[first, None] + (2 / alpha * log_root)[shape])
    # Q − sY = (A − B)(1 + advance) + B·bend with B = sY at the vertex. Split this way, the
    # near-equal terms Q and sY never meet when α is close to 1.
    advance = u * (2j - u)
    bend = -(1 + advance) * np.expm1(-2 * rho * log_root)

    exponent = thin_exponent(alpha, log_delay)
    pull = np.exp(log_delay + vertex / alpha)
    # The vertex's height over the saddle, A − B + exponent, is a small difference in the thin tail.
    offset = vertex - _log_saddle(alpha, log_delay)
    height = np.where(
        offset < 1,
        exponent / (alpha - 1) * (np.expm1(offset) - alpha * np.expm1(offset / alpha)),
        np.exp(vertex) - pull + exponent,
    )
    lead = height - exponent

    # Only the real part is wanted, so each term is an exponential and a cosine.
    size, angle = np.abs(weight), np.angle(weight)
    total = np.empty_like(vertex)
    for start in range(0, total.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        rows = contour[block]
        growth, turn = (
            lead[block, None] * part(advance).take(shape[rows], axis=0)
            + pull[block, None] * part(bend).take(shape[rows], axis=0)
            for part in (np.real, np.imag)
        )
        terms = np.exp(growth) * np.cos(turn + angle.take(rows, axis=0))
        total[block] = np.einsum("ij,ij->i", terms, size.take(rows, axis=0))
    return np.asarray(height + (1 - power / alpha) * vertex + np.log(2 / math.pi * step * total))
