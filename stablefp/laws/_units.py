"""Scaling: the units in which a law at any level, time and scale becomes the standard one."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from stablefp.numerics.elementary import Floats, Mask


def _is_normal(x: Floats) -> Mask:
    return (x >= np.finfo(float).tiny) & (x < np.inf)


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
        return math.log(self.factor) + self.exponent * (np.log(parameter) - math.log(self.divisor))

    def _unit(self, parameter: Floats) -> tuple[Floats, Mask]:
        power = (parameter / self.divisor) ** self.exponent
        unit = self.factor * power
        return unit, _is_normal(power) & _is_normal(unit)

    def log_ratio(self, x: Floats, parameter: Floats) -> Floats:
        """Return log(x / unit), with relative accuracy even where it is near 0."""
        unit, fits = self._unit(parameter)
        ratio = x / unit
        # Within a factor of 2 the difference is exact.
        result = np.where(np.abs(ratio - 1) < 0.5, np.log1p((x - unit) / unit), np.log(ratio))
        far = ~(fits & _is_normal(ratio))
        result[far] = np.log(x[far]) - self.log(parameter[far])
        return result

    def times_exp(self, log_ratio: Floats, parameter: Floats) -> Floats:
        """Return unit · exp(log_ratio)."""
        unit, fits = self._unit(parameter)
        ratio = np.exp(log_ratio)
        return np.where(
            fits & _is_normal(ratio), unit * ratio, np.exp(log_ratio + self.log(parameter))
        )
