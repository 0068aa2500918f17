"""The hitting time tau of -1, with E exp(-q tau) = exp(-q^(1/alpha)), and its tilted forms.

Kanter's formula is tau = K(phi) / E^(alpha - 1), with phi uniform on (0, pi), E exponential and

    K(phi) = sin(phi - psi) / sin(phi) * (sin(psi) / sin(phi))^(alpha - 1),

where psi = (1 - 1/alpha) phi.
"""

import math

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats
from stablefp.sampling.elementary import log_uniform, rejection, uniform


def log_kanter(alpha: float, u: Floats) -> Floats:
    """log K(pi u), through the tangents of the half angles: NumPy vectorises tan but not sin."""
    beta = alpha - 1
    t = np.tan(math.pi / 2 * u)
    s = np.tan(math.pi / 2 * beta / alpha * u)
    del u  # this is where a block's workspace is largest, so what follows is also in place
    # K = first * second^beta. Since s <= t / 2, the difference does not cancel.
    first = (1 + s * t) * (t - s)
    second = (1 + t * t) * s
    t *= 1 + s * s
    first /= t
    second /= t
    log_k: Floats = np.log(first, out=first)
    log_k += beta * np.log(second, out=second)
    return log_k


def log_stable(alpha: float, size: int, rng: Generator) -> Floats:
    """log tau."""
    log_tau = log_kanter(alpha, uniform(size, rng))
    log_tau -= (alpha - 1) * np.log(-log_uniform(size, rng))
    return log_tau


def log_tilted_stable(alpha: float, tilt: float, size: int, rng: Generator) -> Floats:
    """log of a variable whose density is that of tau times t^(-tilt), normalised.

    The weight factorises: E becomes a gamma variable, and phi gets the weight K(phi)^(-tilt),
    which is largest at phi = 0.
    """
    beta = alpha - 1
    shape = 1 + tilt * beta
    log_least = beta * math.log(beta) - alpha * math.log(alpha)

    def accepted(n: int) -> Floats:
        log_k = log_kanter(alpha, uniform(n, rng))
        return log_k.compress(log_uniform(n, rng) <= tilt * (log_least - log_k))

    mean_weight = math.gamma(1 + tilt * alpha) / (math.gamma(1 + tilt) * math.gamma(shape))
    log_tau = rejection(accepted, mean_weight * math.exp(tilt * log_least), size)
    # The floor is for a gamma variable that is exactly 0, as in `uniform`.
    log_tau -= beta * np.log(np.maximum(rng.standard_gamma(shape, size), 2.0**-54))
    return log_tau
