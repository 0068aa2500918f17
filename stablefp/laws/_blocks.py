"""One block of draws, taken from logarithms at level 1, time 1 and scale 1 to the user's units.

The units are applied before the logarithms are undone, so a draw overflows or underflows only if
its true value does. The arrays come in the order of the fields in `stablefp.laws.draws`.
"""

import math

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats
from stablefp.sampling.elementary import saturating
from stablefp.sampling.events import log_extrema, log_passage


def _times_exp(factor: float | Floats, log: Floats) -> Floats:
    """factor * exp(log), in two halves. Unlike a sum of logarithms, it is exact at log = 0."""
    root = np.exp(0.5 * log)
    product: Floats = factor * root
    product *= root
    return product


@saturating
def passage_block(
    alpha: float, scale: float, level: float | Floats, size: int, rng: Generator
) -> tuple[Floats, ...]:
    """The fields of `PassageDraws`."""
    logs = log_passage(alpha, size, rng)

    log_duration = alpha * (np.log(level) - math.log(scale))
    supremum_time = np.exp(logs.ascent + log_duration)
    time = np.exp(logs.descent + log_duration) + supremum_time

    supremum = _times_exp(level, logs.supremum)
    depth = _times_exp(level, logs.depth)
    undershoot = _times_exp(level, logs.gap) + depth
    overshoot = _times_exp(level, logs.overshoot)
    position = supremum - depth
    if (far := np.isinf(depth)).any():
        # Under a level near 1e308 the position can fit although the depth does not.
        log_distance = logs.depth[far] + np.log1p(-np.exp(logs.supremum[far] - logs.depth[far]))
        position[far] = -_times_exp(np.broadcast_to(level, size)[far], log_distance)
    return time, position, undershoot + overshoot, undershoot, overshoot, supremum, supremum_time


@saturating
def extrema_block(
    alpha: float, scale: float, t: float | Floats, size: int, rng: Generator
) -> tuple[Floats, ...]:
    """The fields of `ExtremaDraws`."""
    logs = log_extrema(alpha, size, rng)

    log_spread = np.log(t) / alpha + math.log(scale)
    supremum = np.exp(logs.supremum + log_spread)
    # Subtract before scaling, which could make both terms infinite.
    unit_value = np.exp(logs.supremum) - np.exp(logs.depth)
    value = np.copysign(np.exp(np.log(np.abs(unit_value)) + log_spread), unit_value)
    return _times_exp(t, logs.supremum_time), supremum, np.minimum(value, supremum)
