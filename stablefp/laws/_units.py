"""Scaling: the units in which a law at any level, time and scale becomes the standard one."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from stablefp.numerics.elementary import Floats, compact

_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class Units:
    """The unit factor · (parameter / divisor)^exponent, which need not fit in float64.

    Ratios are taken directly where they fit, and through logarithms, which cost digits, elsewhere.
    """

    exponent: float = 1.0
    factor: float = 1.0
    divisor: float = 1.0

    @classmethod
    def space(cls, alpha: float, scale: float) -> Self:
        """The spread of the process at the time that the parameter gives."""
        return cls(1 / alpha, factor=scale)

    @classmethod
    def time(cls, alpha: float, scale: float) -> Self:
        """The time over which the process covers the distance that the parameter gives."""
        return cls(alpha, divisor=scale)

    def log(self, parameter: Floats) -> Floats:
        """The logarithm of the unit."""
        ratio = np.log(compact(parameter)) - math.log(self.divisor)
        result = math.log(self.factor) + self.exponent * ratio
        return result if result.shape == parameter.shape else np.full(parameter.shape, result)

    def _unit(self, parameter: Floats) -> Floats:
        """The unit, or NaN where it would lose digits to the range of float64."""
        parameter = compact(parameter)
        return _one_unit(self, parameter.item()) if parameter.size == 1 else _unit(self, parameter)

    def log_ratio(self, x: Floats, parameter: Floats) -> Floats:
        """Return log(x / unit), with relative accuracy even where it is near 0."""
        unit = self._unit(parameter)
        # Within a factor of 2 the difference is exact.
        excess = x - unit
        result = np.copysign(np.log1p(np.abs(excess) / np.minimum(x, unit)), excess)
        if np.count_nonzero(far := ~np.isfinite(result)):
            result[far] = np.log(x[far]) - self.log(parameter[far])
        return result

    def times_exp(self, log_ratio: Floats, parameter: Floats) -> Floats:
        """Return unit · exp(log_ratio)."""
        ratio = np.exp(log_ratio)
        result = self._unit(parameter) * ratio
        if np.count_nonzero(far := (ratio < _TINY) | ~np.isfinite(result)):
            result[far] = np.exp(log_ratio[far] + self.log(parameter[far]))
        return result


def _unit(units: Units, parameter: Floats) -> Floats:
    power = (parameter / units.divisor) ** units.exponent
    unit = units.factor * power
    unit[np.minimum(power, unit) < _TINY] = np.nan
    return unit


@lru_cache(maxsize=64)
def _one_unit(units: Units, parameter: float) -> Floats:
    return _unit(units, np.array([parameter]))
