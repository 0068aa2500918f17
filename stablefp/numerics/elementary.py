"""Elementary functions, in forms that keep their relative accuracy where the obvious ones fail."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from scipy.special import rgamma, zeta

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Mask = NDArray[np.bool_]


def log1mexp(x: Floats) -> Floats:
    """Return log(1 − eˣ) for x ≤ 0."""
    return np.where(x > -math.log(2), np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


def log_odds(log_p: Floats) -> Floats:
    """Return log(p / (1 − p))."""
    return log_p - log1mexp(log_p)


def hinge(x: Floats, left: float, right: float) -> Floats:
    """Return left · x below 0 and right · x above it. A zero slope gives 0 even at infinity."""
    below = left * np.minimum(x, 0) if left else np.zeros_like(x)
    return below + right * np.maximum(x, 0) if right else below


def sinpi(x: Fraction | float) -> float:
    """Return sin(πx), accurate beside its zeros because x is reduced exactly."""
    nearest = round(x)
    return (-1 if nearest % 2 else 1) * math.sin(math.pi * (x - nearest))


def log_sinc(x: float) -> float:
    """Return log(sin(πx)/(πx)) for 0 < x < 1."""
    if x > 0.5:
        return math.log(sinpi(x) / (math.pi * x))
    k = np.arange(1.0, 30.0)
    return -float(np.sum(zeta(2 * k) * x ** (2 * k) / k))


def reciprocal_gamma(x: Fraction | float) -> float:
    """Return 1/Γ(x), accurate beside its zeros because x is exact."""
    if x > 0:
        return float(rgamma(float(x)))
    return math.gamma(1 - x) * sinpi(x) / math.pi


def polynomial(x: Floats, coefficients: Floats) -> Floats:
    """Evaluate a power series, lowest order first, by Horner's rule in place."""
    total = np.full_like(x, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total
