"""Uniform, exponential and arcsine variables, and the rejection loop."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats

# Draws made at once. Fewer, and threads queue for the interpreter between NumPy's calls; more,
# and the workspace (15 arrays) outgrows the cache. Changing it changes the draws that a seed gives.
BLOCK = 2**16

# glibc returns freed memory to the system once it exceeds twice the largest allocation yet freed
# (mallopt(3), M_MMAP_THRESHOLD). Each block would then fault its workspace in afresh, which can
# double the time. Freeing one untouched array as large as the workspace prevents that.
np.empty(32 * BLOCK)

# Leaving the range of float64 is expected and has the right limit. An invalid operation is not.
saturating = np.errstate(over="ignore", under="ignore", divide="ignore")


def uniform(size: int, rng: Generator) -> Floats:
    """Uniform on the open interval: an exact 0 moves to the middle of its cell of width 2^-53."""
    u = rng.random(size)
    return np.maximum(u, 2.0**-54, out=u)


def log_uniform(size: int, rng: Generator) -> Floats:
    """Minus an exponential variable, finite and never 0. Quicker than NumPy's ziggurat."""
    u = uniform(size, rng)
    return np.log(u, out=u)


def rejection(accepted: Callable[[int], Floats], rate: float, size: int) -> Floats:
    """The first `size` survivors, where `accepted(n)` returns those of n fresh proposals.

    `rate`, the chance of survival, only sizes the batch, so that one round nearly always suffices.
    """
    kept = accepted(math.ceil((size + 3 * math.sqrt(size)) / rate))
    while kept.size < size:
        kept = np.concatenate([kept, accepted(math.ceil((size - kept.size + 3) / rate))])
    return kept[:size]


def log_arcsine(p: float, q: float, size: int, rng: Generator) -> tuple[Floats, Floats]:
    """log B and log(1 - B) for B ~ Beta(p, q) with p + q = 1, each to full relative accuracy.

    Jöhnk's method: given U^(1/p) + V^(1/q) <= 1, the ratio of the two terms is B / (1 - B).
    """

    def accepted(n: int) -> Floats:
        first = log_uniform(n, rng) / p
        second = log_uniform(n, rng) / q
        return (first - second).compress(np.exp(first) + np.exp(second) <= 1)

    logit = rejection(accepted, math.gamma(1 + p) * math.gamma(1 + q), size)
    shared = np.log1p(np.exp(-np.abs(logit)))
    return np.minimum(logit, 0) - shared, np.minimum(-logit, 0) - shared
