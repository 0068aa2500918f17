"""Laplace transforms of the weight ω, from which every law in the package is built.

With D(u) = 1 + 2uᵅ cos πβ + u²ᵅ, the weight is ω(u) = (sin πβ / π) uᵅ / D(u). Its transform is
K(y) = eʸ/α − y^β E_{α,α}(yᵅ): the Mittag-Leffler function with its exponential growth removed.
Integrating ω subtracts nothing, and keeps the small factor sin πβ outside the sum.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit

from .elementary import Complexes, sinpi

# The trapezoid rule in log r errs by about |Γ(4 + 2πi/step)|, which is 1e-16 at this step.
STEP = 0.2
_LAST_NODE = 4.0
# A pole further than this from the line of nodes changes the sum by less than e⁻⁴².
POLE_REACH = 1.35
_BLOCK = 256
_MOST_CONTOURS = 1024


@dataclass(frozen=True)
class Weight:
    """The weight ω(u) · u^power, times (1 + u) if `paired`."""

    alpha: float
    power: int
    paired: bool = False

    @property
    def decay(self) -> float:
        """The exponent p for which the transform falls like y⁻ᵖ."""
        return self.alpha + (1 + self.power)

    def transform(self, log_y: Complexes) -> Complexes:
        """Return y^decay times the Laplace transform, for |y| > 0.2 and 0 ≤ arg y < 0.9π/α.

        Each row of a matrix is a contour. The chunks of a large array share most of theirs, so
        recent ones are remembered.
        """
        if log_y.ndim != 2 or not 0 < len(log_y) <= _MOST_CONTOURS:
            return self._evaluate(log_y)
        recent, keys = _recent_contours(self), [row.tobytes() for row in log_y]
        # Another thread may clear the shared dictionary at any time, so work from a copy.
        known = recent.copy()
        if new := [index for index, key in enumerate(keys) if key not in known]:
            rows = {keys[i]: row for i, row in zip(new, self._evaluate(log_y[new]), strict=True)}
            known |= rows
            if len(known) > _MOST_CONTOURS:
                recent.clear()
            recent |= rows
        return np.array([known[key] for key in keys])

    def _evaluate(self, log_y: Complexes) -> Complexes:
        flat = log_y.ravel()
        blocks = np.array_split(flat, 1 + flat.size // _BLOCK)
        total = np.concatenate([self._trapezoid(block) for block in blocks])
        return (total + self._pole_terms(flat)).reshape(log_y.shape)

    def _trapezoid(self, log_y: Complexes) -> Complexes:
        """Sum over r = uy on the positive axis, where e⁻ʳ does not oscillate."""
        first = math.floor(-38 / (self.decay + 1) / STEP)
        grid = STEP * np.arange(first, _LAST_NODE / STEP + 1)
        # Every pole has |r| = |y|. Shift the nodes so that it falls midway between two.
        shift = (log_y.real % STEP - STEP / 2)[:, None]
        r = np.exp(grid) * np.exp(shift)
        mass = np.exp(self.decay * grid - r)
        # Below the first node the integrand is a power of r, so the rest is a geometric series.
        mass[:, 0] /= -math.expm1(-self.decay * STEP)

        u_shift = shift - log_y[:, None]
        u_alpha = np.exp(self.alpha * grid) * np.exp(self.alpha * u_shift)
        root = np.exp(1j * math.pi * (self.alpha - 1))
        terms = mass / ((u_alpha + root) * (u_alpha + root.conjugate()))
        if self.paired:
            terms *= 1 + np.exp(grid) * np.exp(u_shift)
        factor = STEP * sinpi(self.alpha - 1) / math.pi * np.exp(self.decay * shift[:, 0])
        return np.asarray(factor * terms.sum(axis=1))

    def _pole_terms(self, log_y: Complexes) -> Complexes:
        """Return what the trapezoid rule misses at the poles of ω.

        The logistic factor is exact for a pole midway between nodes. It rises to 1 as the pole
        crosses them, which continues the integral analytically with no seam.
        """
        angle = math.pi * (2 - self.alpha) / self.alpha
        total = np.zeros_like(log_y)
        for argument, sign in ((angle, 1), (-angle, 1), (-math.pi, -1)):
            crossed = -math.copysign(1, argument) * (log_y.imag + argument)
            near = (crossed > -POLE_REACH) & (log_y.real < 10)
            u, w = np.exp(1j * argument), log_y[near]
            residue = sign * u ** (1 + self.power) * (1 + u if self.paired else 1) / self.alpha
            share = expit(2 * math.pi / STEP * crossed[near])
            total[near] += residue * share * np.exp(self.decay * w - u * np.exp(w))
        return total


@lru_cache(maxsize=8)
def _recent_contours(weight: Weight) -> dict[bytes, Complexes]:
    return {}
