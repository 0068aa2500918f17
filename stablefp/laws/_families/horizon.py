"""The value, the supremum and the infimum at a fixed time t."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from scipy.special import log_expit

from stablefp.laws._checks import require_evaluable
from stablefp.laws._families.base import Family, Tabulated
from stablefp.laws._pointwise import piecewise
from stablefp.laws._units import Units
from stablefp.numerics.elementary import Floats, Mask, log_odds
from stablefp.numerics.mixtures import Mixture
from stablefp.numerics.quantiles import solve_logit
from stablefp.sampling import variates


class _AtTime(Tabulated):
    @property
    def units(self) -> Units:
        return Units.space(self.alpha, self.scale)


class Supremum(_AtTime):
    kind = "supremum"

    def draw(self, rng: Generator, t: Floats) -> Floats:
        return self.point(np.log(variates.supremum(self.alpha, t.size, rng)), t)

    def moment(self, order: int, t: Floats) -> Floats | float:
        if order > 1:
            return math.inf
        return self.point(np.full_like(t, -math.lgamma(1 + 1 / self.alpha)), t)


class Infimum(_AtTime):
    """Also the law of the value, given that it is negative."""

    kind = "negative"
    sign = -1

    def lower(self, t: Floats) -> float:
        return -math.inf

    def upper(self, t: Floats) -> float:
        return 0.0

    def draw(self, rng: Generator, t: Floats) -> Floats:
        return self.point(-variates.log_hitting_time_below(self.alpha, t.size, rng) / self.alpha, t)

    def moment(self, order: int, t: Floats) -> Floats:
        log_size = math.lgamma(1 + order) - math.lgamma(1 + order / self.alpha)
        return self.point(np.full_like(t, log_size / order), t) ** order


class Value(Family[Floats]):
    """The value: two mixtures back to back, with masses 1/α below 0 and 1 − 1/α above."""

    @property
    def _units(self) -> Units:
        return Units.space(self.alpha, self.scale)

    def _by_side(
        self, below: Mask, kernel: Callable[[Mixture, float, Floats], Floats], values: Floats
    ) -> Floats:
        """Apply kernel(mixture, log mass, values) on each side of 0."""
        alpha = require_evaluable(self.alpha)
        negative = partial(kernel, Mixture(alpha, "negative"), -math.log(alpha))
        positive = partial(kernel, Mixture(alpha, "positive"), math.log((alpha - 1) / alpha))
        return piecewise(below, negative, positive, values)

    def lower(self, t: Floats) -> float:
        return -math.inf

    def logpdf(self, x: Floats, t: Floats) -> Floats:
        def density(side: Mixture, log_mass: float, xi: Floats) -> Floats:
            return side.log_density(xi, -1) + log_mass

        xi = self._units.log_ratio(np.abs(x), t)
        return self._by_side(x < 0, density, xi) - self._units.log(t)

    def logit(self, x: Floats, t: Floats) -> Floats:
        def beyond(side: Mixture, log_mass: float, xi: Floats) -> Floats:
            return log_odds(log_mass + log_expit(-side.logit(xi)))

        odds = self._by_side(x < 0, beyond, self._units.log_ratio(np.abs(x), t))
        return np.where(x < 0, odds, -odds)

    def quantile(self, logit: Floats, t: Floats) -> Floats:
        def solve(side: Mixture, log_mass: float, log_tail: Floats) -> Floats:
            return solve_logit(side.logit, -log_odds(np.minimum(log_tail - log_mass, 0)))

        sign = np.where(logit < -math.log(self.alpha - 1), -1.0, 1.0)
        xi = self._by_side(sign < 0, solve, log_expit(-sign * logit))
        return sign * self._units.times_exp(xi, t)

    def draw(self, rng: Generator, t: Floats) -> Floats:
        values = variates.value(self.alpha, t.size, rng)
        return np.copysign(self._units.times_exp(np.log(np.abs(values)), t), values)

    def moment(self, order: int, t: Floats) -> float:
        return 0.0 if order == 1 else math.inf
