"""The passage of level 1 and the extrema at time 1, as products of independent variables.

Each event comes as the logarithms of positive pieces. Every quantity that a user asks for is a
piece or a sum of two, so a small one is never the difference of large ones, and the order between
them (the supremum's time is before the passage, and so on) survives rounding.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats
from stablefp.sampling.elementary import log_arcsine, log_uniform, saturating
from stablefp.sampling.ladder_ratio import log_ladder_ratio
from stablefp.sampling.positive_stable import log_stable, log_tilted_stable


class LogPassage(NamedTuple):
    """Logarithms of the pieces of the passage event."""

    supremum: Floats
    gap: Floats  # from the supremum up to the level
    depth: Floats  # from the supremum down to the position
    overshoot: Floats
    ascent: Floats  # the time to reach the supremum
    descent: Floats  # the time from then to the passage


class LogExtrema(NamedTuple):
    """Logarithms of the pieces of the extrema."""

    supremum_time: Floats
    supremum: Floats
    depth: Floats  # from the supremum down to the final value


def log_ascent(alpha: float, log_supremum: Floats, rng: Generator) -> Floats:
    """log of the time at which the supremum reaches w, given that it visits w."""
    size = log_supremum.size
    log_ratio = log_ladder_ratio(alpha, size, rng)
    return alpha * (log_supremum + log_ratio) + log_stable(alpha, size, rng)


def log_descent(alpha: float, log_depth: Floats, rng: Generator) -> Floats:
    """log of the time that the process takes to fall by a given depth."""
    return alpha * log_depth + log_stable(alpha, log_depth.size, rng)


@saturating
def log_passage(alpha: float, size: int, rng: Generator) -> LogPassage:
    """The first passage of level 1."""
    supremum, gap = log_arcsine(alpha - 1, 2 - alpha, size, rng)
    ascent = log_ascent(alpha, supremum, rng)

    # Both gap / undershoot and undershoot / jump are powers of uniform variables.
    gap_share = log_uniform(size, rng) / (alpha - 1)
    undershoot = gap - gap_share
    depth = undershoot + np.log(-np.expm1(gap_share))
    overshoot = undershoot + np.log(np.expm1(log_uniform(size, rng) / -alpha))
    return LogPassage(supremum, gap, depth, overshoot, ascent, log_descent(alpha, depth, rng))


@saturating
def log_extrema(alpha: float, size: int, rng: Generator) -> LogExtrema:
    """The supremum up to time 1, its time, and the final value."""
    # P(X_1 > 0) and P(X_1 < 0).
    positive, negative = (alpha - 1) / alpha, 1 / alpha
    before, after = log_arcsine(positive, negative, size, rng)
    supremum = (before - log_tilted_stable(alpha, positive, size, rng)) / alpha
    supremum += log_ladder_ratio(alpha, size, rng)
    depth = (after - log_tilted_stable(alpha, negative, size, rng)) / alpha
    return LogExtrema(before, supremum, depth)
