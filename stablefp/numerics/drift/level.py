"""A level, and the density of Z there at earlier times: the factor in every convolution."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..elementary import Floats, Mask
from .quadrature import Rows
from .standard import log_density_ratio

# Past this thin exponent, killing changes a logarithm by less than 1e-11 of itself.
THIN_ENOUGH = 6e12
STRONGEST = 1e250
_HIGHEST = 1e280
_BLOCK = 256


class Level(NamedTuple):
    """Levels c and drifts m, with z = c − m, which the caller forms without cancellation."""

    alpha: float
    log_c: Floats
    m: Floats
    z: Floats

    def take(self, where: Rows | Mask) -> "Level":
        return Level(self.alpha, self.log_c[where], self.m[where], self.z[where])

    def within_range(self) -> tuple["Level", Floats]:
        """Lower a level that is near overflow, and return too the logarithm of the factor.

        Every law is an exact power of so high a level.
        """
        excess = np.maximum(self.log_c - math.log(_HIGHEST), 0)
        z = np.where(excess > 0, _HIGHEST, self.z)
        return Level(self.alpha, self.log_c - excess, self.m, z), excess

    def log_reach_time(self) -> Floats:
        """Return the logarithm of the time in which the spread or the drift covers c."""
        return np.minimum(self.alpha * self.log_c, self.log_c - np.log(np.abs(self.m)))

    def place(self, log_time: Floats, lag: Floats, peak: Floats | float = 1.0) -> Floats:
        """Return (c − m·time) / time^(1/α): the point of X₁ that puts Z on the level then.

        The time is peak + lag. Near the peak c and m·time may cancel, so they are subtracted there.
        """
        alpha, log_c, m, z = self
        at_peak = np.where(peak > 0.5, z + m * (1 - peak), np.exp(log_c) - m * peak)
        return np.where(
            np.abs(lag) < peak / 2,
            (at_peak - m * lag) * np.exp(-log_time / alpha),
            np.exp(log_c - log_time / alpha) - m * np.exp((alpha - 1) / alpha * log_time),
        )

    def look_back(self, log_time: Floats, back: Floats) -> tuple[Floats, Floats]:
        """Return `place` at the time 1 − back, and log(g_time(c) / g₁(c)) to relative accuracy."""
        place, growth = self.place(log_time, -back), -log_time / self.alpha
        step = self.z * np.expm1(growth) + self.m * back * np.exp(growth)
        step = np.where(back < 0.5, step, place - self.z)
        return place, log_density_ratio(self.alpha, self.z, place, step) + growth


def log_turning_time(alpha: float, m: Floats) -> Floats:
    """Return the logarithm of the time at which the drift overtakes the spread, or else 0."""
    beta = alpha - 1
    return np.minimum(-math.log(beta) - alpha / beta * np.log(np.abs(m) / alpha), 0)


def noise(alpha: float, thin: Floats) -> Floats:
    """Return the relative rounding error of a density that has this thin exponent."""
    return 4e-15 / (alpha - 1) * thin


def fill(result: Floats, where: Mask, kernel: Callable[[Any], Floats]) -> None:
    """Put kernel(rows) in the chosen rows, few at a time, since each has a whole contour."""
    rows = np.flatnonzero(where)
    for start in range(0, rows.size, _BLOCK):
        block = rows[start : start + _BLOCK]
        result[block] = kernel(block)
