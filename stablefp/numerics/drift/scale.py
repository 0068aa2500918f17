"""The scale function W, and every law that is a short series in it.

W^(q)(c) is the inverse in c of 1/(ψ(λ) − q), and is entire in q. When the level is low, few terms
of its Taylor series matter at the q that invert to time 1, and that inversion cancels nothing.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from ..elementary import Complexes, Floats, Mask
from .contour import PATH, WEIGHTS, Hyperbola, bend, thin_exponent

# One contour, in ζ = c(λ − shift), serves every inversion in c.
_ZETA = 2 + 2.8 * PATH
_ZETA_WEIGHTS = 2.8 * WEIGHTS * np.exp(_ZETA)
_TERMS = 24
# The series is used when its terms fall about this fast.
_RATIO = 0.1
# Beyond this z the integrand is nearly entire.
_FAR = 2.0


def log_root(alpha: float, m: Floats, log_q: Floats) -> Floats:
    """Return log Φ(q), for q ≥ 0."""
    beta, log_m = alpha - 1, np.log(np.abs(m))
    log_up, log_down = np.where(m > 0, log_m, -np.inf), np.where(m < 0, log_m, -np.inf)
    # In log y, either y^β = m + q/y or y^β + |m| = q/y has one straight side and one convex side.
    root = np.where(
        m < 0, np.minimum(log_q / alpha, log_q - log_m), np.maximum(log_q / alpha, log_m / beta)
    )
    start = root
    for _ in range(8 - round(math.log(beta))):
        left, right = np.logaddexp(beta * root, log_down), np.logaddexp(log_up, log_q - root)
        slope = beta * np.exp(beta * root - left) + np.exp(log_q - root - right)
        root = root - (left - right) / slope
    return np.where(log_q > -np.inf, root, start)


def log_scale_function(alpha: float, drift: float, log_c: Floats, log_q: Floats) -> Floats:
    """Return log W^(q)(c). Shifting λ by Φ(q) leaves all singularities on the negative axis."""
    m = np.full_like(log_c, drift)
    shift = np.exp(np.minimum(log_c + log_root(alpha, m, log_q), 20))
    log_unit, rise = _rise(alpha, log_c, m, shift, _ZETA)
    value = shift - log_c - log_unit + np.log((_ZETA_WEIGHTS / rise).real.sum(axis=1))
    return np.where(shift < 1e8, value, np.inf)


def _rise(
    alpha: float, log_c: Floats, m: Floats, shift: Floats, zeta: Complexes
) -> tuple[Floats, Complexes]:
    """Return ψ((shift + ζ)/c) − ψ(shift/c), as the logarithm of a unit and a multiple of it."""
    log_pull = np.log(np.abs(m)) + (alpha - 1) * log_c
    log_unit = np.maximum(log_pull, 0)
    pull, b = (np.sign(m) * np.exp(log_pull - log_unit))[:, None], shift[:, None]
    curved = (b + zeta) ** alpha - b**alpha
    large = shift > 1
    curved[large] = b[large] ** alpha * bend(alpha, zeta / b[large])
    share = np.exp(-log_unit)[:, None]
    slope = np.where(b > 1, alpha * b ** (alpha - 1) * share, 0) - pull
    return log_unit - alpha * log_c, curved * share + slope * zeta


def series_is_short(alpha: float, log_c: Floats, m: Floats, z: Floats) -> Mask:
    """Say where the level is low enough for `Series`."""
    series = Series.at(alpha, log_c, m, z)
    reach = np.abs(series.q(np.asarray(1j * series.path.width[:, None])))[:, 0]
    return np.asarray(np.log(np.maximum(reach, 2) / _RATIO) < series.log_radius)


class Series(NamedTuple):
    """W^(q)(c) in powers of (q − ψ(centre)) / radius, and the contour that inverts it in time.

    The centre is the minimum of ψ if that lies beyond 1, and else 0. The contour is that of a
    descent which ends at X₁ = z.
    """

    alpha: float
    log_c: Floats
    m: Floats
    z: Floats
    centre: Floats
    shift: Floats  # c · centre
    log_radius: Floats
    path: Hyperbola

    @classmethod
    def at(cls, alpha: float, log_c: Floats, m: Floats, z: Floats) -> Self:
        centre = np.where(m > alpha, (m / alpha) ** (1 / (alpha - 1)), 0)
        shift = np.exp(log_c + np.log(centre))
        log_unit, rise = _rise(alpha, log_c, m, shift, np.ones(1, complex))
        log_radius = log_unit + np.log(rise[:, 0].real)
        path = Hyperbola.through_saddle(alpha, z)
        return cls(alpha, log_c, m, z, centre, shift, log_radius, path)

    def q(self, offset: Complexes) -> Complexes:
        """Return ψ(y) − ψ(centre) at y = vertex · (1 + offset)."""
        alpha, vertex, centre = self.alpha, self.path.vertex[:, None], self.centre[:, None]
        y = vertex * (1 + offset)
        q = y**alpha - self.m[:, None] * y
        moved = self.centre > 0
        ratio = vertex[moved] / centre[moved]
        q[moved] = centre[moved] ** alpha * bend(alpha, ratio - 1 + ratio * offset[moved])
        return np.asarray(q)

    def _coefficients(self, slope: bool) -> Floats:
        """Return the coefficients of P, where P + P′ is W or ∂W/∂c, without a common factor."""
        log_unit, rise = _rise(self.alpha, self.log_c, self.m, self.shift, _ZETA)
        ratio = np.exp(self.log_radius - log_unit)[:, None] / rise
        term = _ZETA_WEIGHTS * (self.shift[:, None] + _ZETA if slope else 1)
        result = np.empty((_TERMS, self.m.size))
        for k in range(_TERMS):
            term = term * ratio
            result[k] = term.real.sum(axis=1)
        inverse_radius = np.exp(-self.log_radius)
        for k in range(_TERMS - 1, 0, -1):
            result[k - 1] -= k * inverse_radius * result[k]
        return result

    def invert(self, order: int, slope: bool = False) -> Floats:
        """Return the logarithm of the integral of exp(yᵅ + zy) P(ψ(y)) / y^order over 2πi."""
        alpha, path = self.alpha, self.path
        offset, weights = path.nodes()
        inverse_radius = np.exp(-self.log_radius)[:, None]
        q = self.q(offset) * inverse_radius
        y = path.vertex[:, None] * (1 + offset)
        line = -self.m[:, None] * y * inverse_radius
        value, difference = np.zeros_like(q), np.zeros_like(q)
        for coefficient in self._coefficients(slope)[::-1]:
            difference = difference * line + value  # (P(q) − P(line)) / (q − line)
            value = value * q + coefficient[:, None]
        terms = weights * value / (1 + offset) ** order
        log_size = path.height - thin_exponent(alpha, self.z) + (1 - order) * np.log(path.vertex)
        if not order:
            # exp(zy) P(line) is entire, and is most of the integrand when z is large.
            far = self.z > _FAR
            power = y[far] ** alpha
            ratio = np.where(np.abs(power) > 1e-9, np.expm1(power) / power, 1 + power / 2)
            rest = ratio * value[far] + (difference * inverse_radius)[far]
            kernel = np.exp(self.z[far, None] * y[far]) * (1 + offset[far]) ** alpha
            terms[far] = path.width[far, None] * WEIGHTS * kernel * rest
            log_size[far] = (1 + alpha) * np.log(path.vertex[far])
        log_factor = self.shift - (1 + slope) * self.log_c - self.log_radius
        return np.asarray(log_size + log_factor + np.log(terms.real.sum(axis=1)))
