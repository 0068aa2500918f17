"""One variable at a time, at level 1, time 1 and scale 1: the `rvs` of each law.

The generator may also be a `numpy.random.RandomState`, which is what SciPy passes by default.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats
from stablefp.sampling.elementary import BLOCK, saturating, uniform
from stablefp.sampling.events import log_ascent, log_descent, log_extrema, log_passage
from stablefp.sampling.positive_stable import log_stable


@saturating
def _in_blocks(draw: Callable[[int, int], Floats], size: int) -> Floats:
    """Join `draw(start, count)` over blocks, so that the workspace is bounded."""
    out = np.empty(size)
    for start in range(0, size, BLOCK):
        out[start : start + BLOCK] = draw(start, min(BLOCK, size - start))
    return out


def value(alpha: float, size: int, rng: Generator) -> Floats:
    """X at time 1."""

    def draw(_: int, count: int) -> Floats:
        logs = log_extrema(alpha, count, rng)
        return np.exp(logs.supremum) - np.exp(logs.depth)

    return _in_blocks(draw, size)


def supremum(alpha: float, size: int, rng: Generator) -> Floats:
    """The supremum of X up to time 1."""
    return _in_blocks(lambda _, count: np.exp(log_extrema(alpha, count, rng).supremum), size)


def log_hitting_time_below(alpha: float, size: int, rng: Generator) -> Floats:
    """log of the hitting time of -1."""
    return _in_blocks(lambda _, count: log_stable(alpha, count, rng), size)


def log_hitting_time_above(alpha: float, size: int, rng: Generator) -> Floats:
    """log of the hitting time of 1: the process jumps over 1, then falls by its overshoot."""

    def draw(_: int, count: int) -> Floats:
        logs = log_passage(alpha, count, rng)
        log_time = np.logaddexp(logs.ascent, logs.descent)
        return np.logaddexp(log_time, log_descent(alpha, logs.overshoot, rng))

    return _in_blocks(draw, size)


def time_given(alpha: float, position: Floats, rng: Generator) -> Floats:
    """The time of the first passage of level 1, given each of a 1-d array of positions x < 1."""
    beta = alpha - 1

    def draw(start: int, count: int) -> Floats:
        x = position[start : start + count]
        log_floor = np.log(np.maximum(x, 0))
        # The supremum w has w^beta uniform on (max(x, 0)^beta, 1). The depth w - x comes from
        # log x - log w, which keeps its digits as x -> 1.
        log_w = np.log1p(uniform(count, rng) * np.expm1(beta * log_floor)) / beta
        log_above_floor = log_w + np.log(-np.expm1(np.minimum(log_floor - log_w, 0)))
        log_depth = np.logaddexp(log_above_floor, np.log(np.maximum(-x, 0)))
        return np.exp(log_ascent(alpha, log_w, rng)) + np.exp(log_descent(alpha, log_depth, rng))

    return _in_blocks(draw, position.size)
