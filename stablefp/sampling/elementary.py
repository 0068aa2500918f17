"""Uniform, exponential and arcsine variables, and the rejection loop."""

import math
from collections.abc import Callable
from typing import NamedTuple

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

# Half the spacing of uniform variables. One that comes out as 0 moves to the middle of its cell.
LEAST = 2.0**-54


class Wide(NamedTuple):
    """Positive numbers of any size, as factor * exp(exponent), with a factor within 1e±50."""

    factor: Floats
    exponent: Floats

    def log(self) -> Floats:
        return np.log(self.factor) + self.exponent


def times_exp(factor: float | Floats, exponent: float | Floats) -> Floats:
    """factor * exp(exponent), in two halves, so that it fits in float64 if its true value does."""
    root = np.exp(0.5 * exponent)
    product: Floats = factor * root
    product *= root
    return product


def uniform(size: int, rng: Generator) -> Floats:
    """Uniform on the open interval."""
    u = rng.random(size)
    return np.maximum(u, LEAST, out=u)


def exponential(size: int, rng: Generator) -> Floats:
    """Exponential with mean 1, and never 0."""
    e = rng.standard_exponential(size)
    return np.maximum(e, LEAST, out=e)


def log_uniform(size: int, rng: Generator) -> Floats:
    """log U, finite and never 0."""
    return -exponential(size, rng)


def rejection(accepted: Callable[[int], Floats], rate: float, size: int) -> Floats:
    """The first `size` survivors, where `accepted(n)` returns those of n fresh proposals.

    They lie along the last axis. `rate`, the chance of survival, only sizes the batch, so that one
    round nearly always suffices.
    """
    kept = accepted(math.ceil((size + 3 * math.sqrt(size)) / rate))
    while (missing := size - kept.shape[-1]) > 0:
        kept = np.concatenate([kept, accepted(math.ceil((missing + 3) / rate))], axis=-1)
    return kept[..., :size]


def log_johnk(p: float, q: float, size: int, rng: Generator) -> tuple[Floats, Floats, Floats]:
    """log B, log(1 - B) and log S, for B ~ Beta(p, q) with p + q = 1 and an independent uniform S.

    Jöhnk's method: given S = U^(1/p) + V^(1/q) < 1, the first term's share of S is B.
    """

    def accepted(n: int) -> Floats:
        first, second = exponential(n, rng) / -p, exponential(n, rng) / -q
        logit = first - second
        excess = np.log1p(np.exp(-np.abs(logit)))  # of log S over the larger term
        log_sum = np.maximum(first, second) + excess
        del first, second
        kept = np.flatnonzero(log_sum < 0)
        return np.array([logit.take(kept), excess.take(kept), log_sum.take(kept)])

    logit, excess, log_sum = rejection(accepted, math.gamma(1 + p) * math.gamma(1 + q), size)
    return np.minimum(logit, 0) - excess, np.minimum(-logit, 0) - excess, log_sum


def log_arcsine(p: float, q: float, size: int, rng: Generator) -> tuple[Floats, Floats]:
    """log B and log(1 - B) for B ~ Beta(p, q) with p + q = 1, each to full relative accuracy."""
    return log_johnk(p, q, size, rng)[:2]
