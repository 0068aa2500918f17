"""The ladder ratio V*, drawn by rejection from Y with no truncation.

A new supremum w is reached at the time (w V*)^alpha tau, and
E (z + V*)^(1 - alpha) = (z - 1) / (z^alpha - 1).

A proposal is a uniform u, standing for the u-quantile of Y, and a uniform height. The density
ratio rises to one hump and falls, so on a cell of u it lies between its values at the cell's
ends. A table of those values decides a proposal whose height is outside that bracket; the
integral itself decides the rest. Nothing is interpolated.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats, Mask
from stablefp.sampling.elementary import rejection, saturating, uniform
from stablefp.sampling.ladder_density import density_ratio, log_proposal, reflect, upper_ratio

# A power of 2, so that u * CELLS is exact. About one proposal in CELLS needs the integral.
CELLS = 2048
# Each bracket is widened by this fraction, 10,000 times the error of the integral.
MARGIN = 1e-9
# The bound exceeds the highest tabulated value by this fraction. The hump itself does so by less
# than 1e-6 wherever it has been measured.
HEADROOM = 0.01


class Squeeze(NamedTuple):
    """A bound on the density ratio, and its bracket on each cell."""

    bound: float
    lower: Floats
    upper: Floats


@lru_cache(maxsize=128)
@saturating
def squeeze(alpha: float) -> Squeeze:
    """Tabulate the density ratio, and check that it has the one hump that the brackets assume."""
    log_v = log_proposal(alpha, np.arange(CELLS + 1) / CELLS)
    half = upper_ratio(alpha, log_v[CELLS // 2 :])
    ratio = reflect(alpha, log_v, np.concatenate([half[:0:-1], half]))

    top = int(ratio.argmax())
    steps = np.diff(ratio)
    if not ((steps[:top] > -MARGIN / 100).all() and (steps[top:] < MARGIN / 100).all()):
        raise ArithmeticError(
            f"cannot draw exactly at alpha={alpha!r}: the rejection step's density ratio "
            "does not have a single hump"
        )

    bound = float(ratio[top]) * (1 + HEADROOM)
    lower = np.minimum(ratio[:-1], ratio[1:]) * (1 - MARGIN)
    upper = np.maximum(ratio[:-1], ratio[1:]) * (1 + MARGIN)
    # The hump is in one of the two cells that meet at the highest node.
    upper[top - 1 : top + 1] = bound
    return Squeeze(bound, lower, upper)


def accepts(alpha: float, u: Floats, height: Floats) -> Mask:
    """Whether each height is below the density ratio at the u-quantile of Y."""
    table = squeeze(alpha)
    cell = (u * CELLS).astype(np.intp)
    below = height < table.lower.take(cell)
    undecided = np.flatnonzero((height < table.upper.take(cell)) & ~below)
    if undecided.size:
        exact = density_ratio(alpha, log_proposal(alpha, u[undecided]))
        below[undecided] = height[undecided] < exact
    return below


def log_ladder_ratio(alpha: float, size: int, rng: Generator) -> Floats:
    """log V*."""
    bound = squeeze(alpha).bound

    def accepted(n: int) -> Floats:
        u = uniform(n, rng)
        return u.compress(accepts(alpha, u, bound * rng.random(n)))

    return log_proposal(alpha, rejection(accepted, 1 / bound, size))
