"""The joint log densities in the user's units, as kernels for `pointwise`."""

import math
from dataclasses import dataclass

import numpy as np

from stablefp.laws._checks import require_evaluable
from stablefp.laws._pointwise import piecewise
from stablefp.laws._units import Units
from stablefp.numerics import killed as kernels
from stablefp.numerics.elementary import Floats, Mask, reciprocal_gamma
from stablefp.numerics.mixtures import Mixture


def _is_positive(x: Floats) -> Mask:
    return (x > 0) & (x < np.inf)


def _is_below(x: Floats, level: Floats) -> Mask:
    return np.isfinite(x) & (x < level)


@dataclass(frozen=True)
class Densities:
    """Each method takes 1-d arrays without NaN, and gives −inf outside the support."""

    alpha: float
    scale: float

    def __post_init__(self) -> None:
        require_evaluable(self.alpha)

    @property
    def space(self) -> Units:
        return Units.space(self.alpha, self.scale)

    def points(
        self, x: Floats, t: Floats, level: Floats, gap: Floats | None = None
    ) -> kernels.Points:
        """Scale time t to 1. The gap is level − x, which may be known to more digits than x."""
        log_value, log_level = (self.space.log_ratio(z, t) for z in (np.abs(x), level))
        return kernels.Points(x > 0, log_value, self._log_gap(x, t, level, gap), log_level)

    def _log_gap(self, x: Floats, t: Floats, level: Floats, gap: Floats | None = None) -> Floats:
        gap = level - x if gap is None else gap
        log_gap = self.space.log_ratio(gap, t)
        if (huge := np.isinf(gap)).any():
            half = level[huge] / 2 - x[huge] / 2
            log_gap[huge] = self.space.log_ratio(half, t[huge]) + math.log(2)
        return log_gap

    def killed(self, x: Floats, t: Floats, level: Floats, gap: Floats | None = None) -> Floats:
        """log h."""

        def inside(x: Floats, t: Floats, level: Floats, gap: Floats) -> Floats:
            points = self.points(x, t, level, gap)
            thin = kernels.thin_part(self.alpha, points)
            return kernels.log_density(self.alpha, points) - thin - self.space.log(t)

        gap = level - x if gap is None else gap
        supported = np.isfinite(x) & (gap > 0) & _is_positive(t)
        return piecewise(supported, inside, -np.inf, x, t, level, gap)

    def triple(
        self, time: Floats, position: Floats, level: Floats, gap: Floats, log_jump: Floats
    ) -> Floats:
        """Theorem 1: h times the Lévy density, for a jump that crosses the level."""
        constant = math.log(reciprocal_gamma(-self.alpha)) + self.alpha * math.log(self.scale)
        return self.killed(position, time, level, gap) + constant - (1 + self.alpha) * log_jump

    def supremum_cdf_given(
        self, c: Floats, time: Floats, position: Floats, level: Floats, gap: Floats
    ) -> Floats:
        """Corollary 5: log(h_c / h_level), in which the thin exponent never appears."""

        def inside(
            c: Floats, room: Floats, time: Floats, x: Floats, level: Floats, gap: Floats
        ) -> Floats:
            lower = kernels.log_density(self.alpha, self.points(x, time, c, room))
            upper = kernels.log_density(self.alpha, self.points(x, time, level, gap))
            return np.minimum(lower - upper, 0)

        # Near the level, level − c is exact, and the gap may have more digits than the position.
        room = np.where(position > level / 2, gap - (level - c), c - position)
        between = (c > 0) & (room > 0) & (c < level)
        outside = np.where(c < level, -np.inf, 0)
        return piecewise(between, inside, outside, c, room, time, position, level, gap)

    def _level_derivative(self, x: Floats, c: Floats, t: Floats) -> Floats:
        logs = self._log_gap(x, t, c), self.space.log_ratio(c, t)
        return kernels.log_level_derivative(self.alpha, *logs) - 2 * self.space.log(t)

    def value_supremum(self, value: Floats, supremum: Floats, t: Floats) -> Floats:
        """Corollary 4."""
        inside = _is_positive(supremum) & _is_below(value, supremum)
        return piecewise(inside, self._level_derivative, -np.inf, value, supremum, t)

    def ladder(self, c: Floats, t: Floats) -> Floats:
        """log m, a density in c and t."""
        inside = _is_positive(c) & _is_positive(t)
        return piecewise(inside, self._level_derivative, -np.inf, c, c, t) + math.log(self.scale)

    def extrema(self, supremum_time: Floats, supremum: Floats, value: Floats, t: Floats) -> Floats:
        """Corollary 6: m for the climb to the supremum, times f for the fall after it."""

        def inside(r: Floats, c: Floats, x: Floats, t: Floats) -> Floats:
            fall = Mixture(self.alpha, "negative").log_density(self._log_gap(x, t - r, c))
            return (
                self.ladder(c, r)
                + fall
                - np.log(t - r)
                - math.log(self.alpha)
                - math.log(self.scale)
            )

        supported = (supremum_time < t) & _is_positive(supremum) & _is_below(value, supremum)
        return piecewise(supported, inside, -np.inf, supremum_time, supremum, value, t)
