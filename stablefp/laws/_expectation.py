"""Expectations, as integrals over the logit of the probability.

On that scale every law is the logistic one. Neither a narrow peak nor a heavy tail can hide from
the quadrature, as they do from one that runs over the variable itself.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import cubature
from scipy.special import log_expit

from stablefp.numerics.elementary import Floats

_TOLERANCE = 1e-10
_BREAKS = np.array([-700, -300, -100, -40, -30, -10, -3, 0, 3, 10, 30, 40, 100, 300, 700.0])


def logistic_mean(
    function: Callable[[Floats], Floats], low: float, high: float, conditional: bool
) -> float:
    """Integrate function(logit) against the logistic density, from low to high."""
    if not low < high:
        if conditional:
            raise ValueError("cannot condition on an interval of probability 0")
        return 0.0
    log_mass = (
        log_expit(high) + log_expit(-low) + np.log(-np.expm1(low - high)) if conditional else 0
    )

    def integrand(logit: Floats) -> Floats:
        logit = logit.ravel()
        return np.asarray(function(logit) * np.exp(log_expit(logit) + log_expit(-logit) - log_mass))

    edges = np.unique(np.clip(np.clip(0, low, high) + _BREAKS, low, high))
    # Leave out the far panels in which the variable overflows, if they are seen to hold nothing.
    heights = np.abs(integrand(edges))
    edges, heights = edges[np.isfinite(heights)], heights[np.isfinite(heights)]
    if edges.size > 1:
        over_panels: Any = partial(
            cubature,
            a=edges[:1],
            b=edges[-1:],
            points=list(edges[1:-1, None]),
            max_subdivisions=300,
        )
        error = _TOLERANCE * float(over_panels(lambda x: np.abs(integrand(x)), rtol=0.1).estimate)
        at_cuts = heights[[0, -1]][edges[[0, -1]] != [low, high]]
        if np.isfinite(error) and (at_cuts <= error).all():
            result = over_panels(integrand, rtol=0, atol=error)
            if result.status == "converged":
                return float(result.estimate)
    raise ArithmeticError(
        "the expectation diverges, or converges too slowly for float64: these laws have heavy "
        "tails, so bound the function or pass lb and ub"
    )
