"""Inversion in space: integrals of exp(yᵅ + zy) F(y) along a hyperbola, for any real z.

With F = 1 this is the density of X₁ at z.
"""

import math
from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import binom

from ..elementary import Complexes, Floats

# The hyperbola leans by π/8. It may turn by as much again either way before a Gaussian or exp(zy)
# stops falling, so the midpoint rule errs by about exp(−π²/(4·step)).
_STEP = 0.05
_ANGLE = math.pi / 8 - 1j * _STEP * (np.arange(112) + 0.5)
PATH: Complexes = np.asarray(math.sin(math.pi / 8) - np.sin(_ANGLE), complex)
# The lower half is the mirror image, so the integral over 2πi is the real part of a sum.
WEIGHTS: Complexes = np.asarray(_STEP / math.pi * np.cos(_ANGLE), complex)


def bend(alpha: float, x: Complexes) -> Complexes:
    """Return (1 + x)ᵅ − 1 − αx, with its relative accuracy intact for small x and α near 1."""
    beta = alpha - 1
    result = (1 + x) * np.expm1(beta * np.log(1 + x)) - beta * x
    near = np.abs(x) < 0.25
    result[near] = x[near] ** 2 * polyval(x[near], binom(alpha, np.arange(2.0, 28.0)))
    return np.asarray(result)


def thin_exponent(alpha: float, z: Floats) -> Floats:
    """Return minus the least value of yᵅ + zy over y ≥ 0."""
    return np.asarray((alpha - 1) * (np.maximum(-z, 0) / alpha) ** (alpha / (alpha - 1)))


class Hyperbola(NamedTuple):
    """The contours y = vertex · (1 + width · PATH), one for each z."""

    alpha: float
    vertex: Floats
    width: Floats
    slope: Floats  # of the exponent, against log y, at the vertex
    height: Floats  # of the exponent there, above its least value

    @classmethod
    def through_saddle(cls, alpha: float, z: Floats) -> Self:
        """Cross the real axis at the saddle, or where the slope is 2 if the saddle is near 0."""
        beta = alpha - 1
        thin = thin_exponent(alpha, z)
        saddle = (thin / beta) ** (1 / alpha)
        # αyᵅ + zy is convex, so Newton's method descends safely from the right.
        y = np.minimum(saddle + 2 + 2 / beta, 2 / np.maximum(z, 1e-300))
        for _ in range(8):
            rise = alpha * y**beta
            y -= (y * (rise + z) - 2) / (alpha * rise + z)
        steep = thin > 1
        y = np.where(steep, saddle, y)
        power = y**alpha
        return cls(
            alpha,
            y,
            2 / np.sqrt(2 + alpha * beta * power),
            np.where(steep, 0, alpha * power + z * y),
            np.where(steep, 0, power + z * y + thin),
        )

    def nodes(self) -> tuple[Complexes, Complexes]:
        """Return y / vertex − 1, and the weights of F without the factor vertex · exp(height)."""
        width = self.width[:, None]
        offset = width * PATH
        exponent = self.vertex[:, None] ** self.alpha * bend(self.alpha, offset)
        return offset, width * WEIGHTS * np.exp(exponent + self.slope[:, None] * offset)
