"""Formulas that the walk does not use."""

import cmath
import math

import numpy as np
from scipy.integrate import quad


def exponent(motion, xi):
    """Ψ, where E exp(iξZ_t) = exp(tΨ(ξ))."""
    alpha = motion.alpha
    return (
        (-1j * xi * motion.up) ** alpha + (1j * xi * motion.down) ** alpha + 1j * xi * motion.drift
    )


def positivity(motion):
    """P(Z_1 > 0) without a drift, by Zolotarev's formula."""
    up, down = motion.up**motion.alpha, motion.down**motion.alpha
    angle = math.atan((up - down) / (up + down) * math.tan(math.pi * motion.alpha / 2))
    return 0.5 + angle / (math.pi * motion.alpha)


def wiener_hopf(motion, q, rate):
    """E exp(-rate * supremum), up to an exponential time with rate q."""

    def integrand(log_xi):
        xi = math.exp(log_xi)
        return (cmath.log(1 - exponent(motion, xi) / q) * 1j * rate / (rate + 1j * xi)).real

    pieces = np.arange(-40.0, 41.0, 4.0)
    total = sum(quad(integrand, low, low + 4, epsabs=1e-11, limit=200)[0] for low in pieces)
    return math.exp(-total / math.pi)


def martingale(motion, xi, time, value):
    """exp(iξZ_t − tΨ(ξ)), whose mean is 1 at any bounded stopping time."""
    return np.exp(1j * xi * value - time * exponent(motion, xi))
