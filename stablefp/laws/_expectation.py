"""Expectations, as integrals over the logit of the probability.

On that scale every law is the logistic one. Neither a narrow peak nor a heavy tail can hide from
the quadrature, as they do from one that runs over the variable itself.
"""

import math

import numpy as np
from scipy.integrate import cubature
from scipy.special import log_expit

from stablefp.laws._pointwise import Kernel
from stablefp.numerics.elementary import Floats

_TOLERANCE = 1e-10
_BREAKS = np.array([-700, -300, -100, -40, -30, -10, -3, 0, 3, 10, 30, 40, 100, 300, 700.0])


def _over_panels(function: Kernel, edges: Floats, rtol: float, atol: float) -> float:
    """Integrate all the panels side by side, so that each step is one call. NaN on failure."""
    widths = np.diff(edges)

    def total(u: Floats) -> Floats:
        return function((edges[:-1] + u * widths).ravel()).reshape(u.size, -1) @ widths

    result = cubature(total, [0], [1], rtol=rtol, atol=atol, max_subdivisions=200)
    return float(result.estimate) if result.status == "converged" else math.nan


def logistic_mean(function: Kernel, low: float, high: float, conditional: bool) -> float:
    """Integrate function(logit) against the logistic density, from low to high."""
    if not low < high:
        if conditional:
            raise ValueError("cannot condition on an interval of probability 0")
        return 0.0
    log_mass = log_expit(high) + log_expit(-low) + np.log(-np.expm1(low - high))

    def integrand(logit: Floats) -> Floats:
        return np.asarray(function(logit) * np.exp(log_expit(logit) + log_expit(-logit) - log_mass))

    edges = np.unique(np.clip(np.clip(0, low, high) + _BREAKS, low, high))
    # Leave out the far panels in which the variable overflows, if they are seen to hold nothing.
    heights = np.abs(integrand(edges))
    edges, heights = edges[np.isfinite(heights)], heights[np.isfinite(heights)]
    if edges.size > 1:
        error = _TOLERANCE * _over_panels(lambda x: np.abs(integrand(x)), edges, 0.1, 0)
        at_cuts = heights[[0, -1]][edges[[0, -1]] != [low, high]]
        if math.isfinite(error) and (at_cuts <= error).all():
            mean = _over_panels(integrand, edges, 0, error)
            if math.isfinite(mean):
                return mean if conditional else mean * math.exp(log_mass)
    raise ArithmeticError(
        "the expectation diverges, or converges too slowly for float64: these laws have heavy "
        "tails, so bound the function or pass lb and ub"
    )
