"""The ladder ratio V*, drawn by rejection from Y with no truncation.

A new supremum w is reached at the time (w V*)^alpha tau, and
E (z + V*)^(1 - alpha) = (z - 1) / (z^alpha - 1).

A proposal is a uniform u, standing for the u-quantile of Y, and the curve is the density ratio
p/f there. Its brackets are proved in docs/beyond/sampler/rejection.md.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.random import Generator
from scipy.special import poch

from stablefp.numerics.elementary import Floats, Mask
from stablefp.sampling.elementary import saturating
from stablefp.sampling.ladder_density import (
    denominator,
    density_ratio,
    log_proposal,
    proposal_excess,
)
from stablefp.sampling.squeeze import Squeeze

# More cells slow the first call. Fewer leave more proposals to the integral.
CELLS = 4096


def monotone_brackets(alpha: float, log_v: Floats) -> tuple[Floats, Floats]:
    """Floors and ceilings of p/f between rising nodes v >= 1, from its values at them.

    p/f is v^(1 - beta/2) p(v), which falls, times v^(alpha + beta/2) D(1/v), which rises.
    """
    ratio = density_ratio(alpha, log_v)
    d = denominator(alpha, -np.expm1(-alpha * log_v))
    rise = np.exp((alpha + (alpha - 1) / 2) * np.diff(log_v)) * d[1:] / d[:-1]
    return ratio[1:] / rise, ratio[:-1] * rise


def tail_brackets(alpha: float, log_v: Floats) -> tuple[Floats, Floats]:
    """Floors and ceilings of p/f in closed form. They are tight for large v, even at infinity.

    p/f lies between (1 + 1/v) H(e) at the least and the most elasticity e of A on (0, 1/v).
    """
    s, spread = np.exp(-log_v), np.tanh(alpha * log_v[:-1] / 2)
    elasticities = np.array([alpha * spread, alpha / spread + s[:-1]])
    # H(e) = Gamma(alpha) Gamma(e + 1) / (alpha Gamma(e + beta)).
    least, most = math.gamma(alpha) / alpha * poch(elasticities + (alpha - 1), 2 - alpha)
    return (1 + s[1:]) * least, (1 + s[:-1]) * most


@lru_cache(maxsize=64)
@saturating
def squeeze(alpha: float) -> Squeeze:
    """p/f at the quantiles of Y, with the tighter of the two brackets on each cell."""
    log_v = np.abs(log_proposal(alpha, np.linspace(0.5, 1, CELLS // 2 + 1)))
    first, second = monotone_brackets(alpha, log_v), tail_brackets(alpha, log_v)
    floor, ceiling = np.maximum(first[0], second[0]), np.minimum(first[1], second[1])
    # The cells below the median mirror those above: p/f at 1/v is v^(-beta) times p/f at v.
    mirror = np.exp((1 - alpha) * log_v)
    return Squeeze(
        lambda u: density_ratio(alpha, log_proposal(alpha, u)),
        np.concatenate([(floor * mirror[1:])[::-1], floor]),
        np.concatenate([(ceiling * mirror[:-1])[::-1], ceiling]),
    )


def accepts(alpha: float, u: Floats, height: Floats) -> Mask:
    """Whether each height is below the density ratio at the u-quantile of Y."""
    return squeeze(alpha).accepts(u, height)


def ladder_power(alpha: float, size: int, rng: Generator) -> Floats:
    """V*^alpha."""
    u = squeeze(alpha).sample(size, rng)
    larger = 1 + proposal_excess(alpha, u)
    return np.where(u < 0.5, 1 / larger, larger)


def log_ladder_ratio(alpha: float, size: int, rng: Generator) -> Floats:
    """log V*."""
    return np.log(ladder_power(alpha, size, rng)) / alpha
