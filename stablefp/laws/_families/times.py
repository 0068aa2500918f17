"""The laws of times: of the passage, of the supremum before it, and of hitting a point."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from stablefp.laws._densities import Densities
from stablefp.laws._families.base import Family, Tabulated
from stablefp.laws._families.crossing import PassageField
from stablefp.laws._pointwise import Kernel, piecewise
from stablefp.laws._units import Units
from stablefp.numerics import killed
from stablefp.numerics.elementary import Floats
from stablefp.numerics.quantiles import solve_logit
from stablefp.sampling import variates


class _Time(Tabulated):
    """The law of Z⁻ᵅ for a mixture Z, with a distance as its parameter."""

    @property
    def units(self) -> Units:
        return Units.time(self.alpha, self.scale)

    @property
    def power(self) -> float:
        return -self.alpha


class PassageTime(_Time, PassageField):
    kind = "supremum"
    field = "time"


class SupremumTime(_Time, PassageField):
    kind = "supremum_time"
    field = "supremum_time"


class _HittingBelow(_Time):
    kind = "negative"

    def draw(self, rng: Generator, distance: Floats) -> Floats:
        return self.units.times_exp(
            variates.log_hitting_time_below(self.alpha, distance.size, rng), distance
        )


class _HittingAbove(_Time):
    kind = "hitting"

    def draw(self, rng: Generator, distance: Floats) -> Floats:
        return self.units.times_exp(
            variates.log_hitting_time_above(self.alpha, distance.size, rng), distance
        )


class HittingTime(Family[Floats]):
    """The hitting time of a target, whose sign decides the law."""

    def _by_sign(
        self, method: Callable[[_Time], Kernel], target: Floats, *points: Floats
    ) -> Floats:
        below, above = (
            method(side(self.alpha, self.scale)) for side in (_HittingBelow, _HittingAbove)
        )
        return piecewise(target < 0, below, above, *points, np.abs(target))

    def logpdf(self, x: Floats, target: Floats) -> Floats:
        return self._by_sign(lambda side: side.logpdf, target, x)

    def logit(self, x: Floats, target: Floats) -> Floats:
        return self._by_sign(lambda side: side.logit, target, x)

    def quantile(self, logit: Floats, target: Floats) -> Floats:
        return self._by_sign(lambda side: side.quantile, target, logit)

    def logpdf_at_logit(self, logit: Floats, target: Floats) -> Floats:
        return self._by_sign(lambda side: side.logpdf_at_logit, target, logit)

    def draw(self, rng: Generator, target: Floats) -> Floats:
        return self._by_sign(lambda side: lambda distance: side.draw(rng, distance), target)


class TimeGiven(Family[Floats, Floats]):
    """The time of passage, given the position before it: the density h / v."""

    def _points(self, t: Floats, level: Floats, position: Floats) -> killed.Points:
        return Densities(self.alpha, self.scale).points(position, t, level)

    def logpdf(self, t: Floats, level: Floats, position: Floats) -> Floats:
        def inside(t: Floats, level: Floats, position: Floats) -> Floats:
            points = self._points(t, level, position)
            log_h = killed.log_density(self.alpha, points) - killed.thin_part(self.alpha, points)
            return log_h - killed.log_potential(self.alpha, points) - np.log(t)

        return piecewise(
            t > 0, inside, np.where(position == 0, np.inf, -np.inf), t, level, position
        )

    def logit(self, t: Floats, level: Floats, position: Floats) -> Floats:
        return killed.time_logit(self.alpha, self._points(t, level, position))

    def quantile(self, logit: Floats, level: Floats, position: Floats) -> Floats:
        def logit_at(log_t: Floats, sign: Floats, *logs: Floats) -> Floats:
            points = killed.Points(sign > 0, *(log - log_t / self.alpha for log in logs))
            return killed.time_logit(self.alpha, points)

        _, *logs = self._points(np.ones_like(level), level, position)
        return np.exp(solve_logit(logit_at, logit, np.sign(position), *logs))

    def draw(self, rng: Generator, level: Floats, position: Floats) -> Floats:
        times = variates.time_given(self.alpha, position / level, rng)
        return Units.time(self.alpha, self.scale).times_exp(np.log(times), level)
