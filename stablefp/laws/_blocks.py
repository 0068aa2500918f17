"""One block of draws, taken from level 1, time 1 and scale 1 to the user's units.

The units are applied before the logarithms are undone, so a draw overflows or underflows only if
its true value does. The arrays come in the order of the fields in `stablefp.laws.draws`.
"""

import math

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats
from stablefp.sampling.elementary import saturating, times_exp
from stablefp.sampling.events import log_extrema, passage


@saturating
def passage_block(
    alpha: float, scale: float, level: float | Floats, size: int, rng: Generator
) -> tuple[Floats, ...]:
    """The fields of `PassageDraws`."""
    event = passage(alpha, size, rng)

    log_duration = alpha * (np.log(level) - math.log(scale))
    supremum_time, time = (
        times_exp(part.factor, part.exponent + log_duration)
        for part in (event.ascent, event.descent)
    )
    time += supremum_time

    # The undershoot's square root fits whenever any of the lengths below does.
    root = times_exp(np.sqrt(level), 0.5 * event.log_undershoot)
    supremum = times_exp(level, event.log_supremum)
    overshoot = root * event.overshoot_share * root
    position = supremum - root * event.depth_share * root
    if (far := np.isinf(position)).any():
        # Under a level near 1e308 the position can fit although the depth does not.
        position[far] = (2 * (supremum / 2 - root / 2 * event.depth_share * root))[far]
    undershoot = root * root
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
    value = times_exp(unit_value, log_spread)
    return times_exp(t, logs.supremum_time), supremum, np.minimum(value, supremum)
