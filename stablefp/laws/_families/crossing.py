"""The laws in space of the passage over a level: where it starts, and how far it goes."""

import math

import numpy as np
from numpy.random import Generator
from scipy.special import expit, log_expit, poch

from stablefp.laws._blocks import passage_block
from stablefp.laws._families.base import Family, Scaled, Standard
from stablefp.laws._units import Units
from stablefp.laws.draws import PassageDraws
from stablefp.numerics import marginals
from stablefp.numerics.elementary import Floats, log_odds
from stablefp.sampling.elementary import log_uniform


class PassageField(Scaled):
    """The law of one field of `PassageDraws`, with the level as its parameter."""

    field: str

    def draw(self, rng: Generator, level: Floats) -> Floats:
        draws = PassageDraws(*passage_block(self.alpha, self.scale, level, level.size, rng))
        return draws.to_dict()[self.field]


class Overshoot(PassageField):
    field = "overshoot"

    @property
    def standard(self) -> Standard:
        return marginals.Overshoot(self.alpha)


class Undershoot(PassageField):
    field = "undershoot"

    @property
    def standard(self) -> Standard:
        return marginals.Undershoot(self.alpha)


class Jump(PassageField):
    field = "jump"

    @property
    def standard(self) -> Standard:
        return marginals.Jump(self.alpha)


class Position(Undershoot):
    """The level less the undershoot. The density has a cusp at 0, so x keeps its digits there."""

    field = "position"
    sign = -1

    def lower(self, level: Floats) -> float:
        return -math.inf

    def upper(self, level: Floats) -> Floats:
        return level

    def coordinate(self, x: Floats, level: Floats) -> Floats:
        below = np.logaddexp(0, self.units.log_ratio(np.abs(x), level))
        near_level = self.units.log_ratio(level - x, level)
        return np.select([x < 0, x < level / 2], [below, np.log1p(-x / level)], near_level)

    def point(self, xi: Floats, level: Floats) -> Floats:
        return np.where(xi < 1, -level * np.expm1(xi), level - self.units.times_exp(xi, level))

    def moment(self, order: int, level: Floats) -> float:
        return -math.inf if order % 2 else math.inf


class PassageSupremum(Overshoot):
    """The supremum w before the passage: (level − w) / w has the overshoot's law at level 1."""

    field = "supremum"
    sign = -1

    def upper(self, level: Floats) -> Floats:
        return level

    def coordinate(self, x: Floats, level: Floats) -> Floats:
        return self.units.log_ratio(level - x, level) - self.units.log_ratio(x, level)

    def point(self, xi: Floats, level: Floats) -> Floats:
        return np.where(
            xi < 0, level - level * expit(xi), self.units.times_exp(log_expit(-xi), level)
        )

    def logpdf_at(self, xi: Floats, level: Floats) -> Floats:
        # |dw/dξ| = level · e^(−|ξ|) · expit(|ξ|)², and the tilt takes the first factor.
        density = np.where(
            xi < 0, self.standard.log_density(xi, -1), self.standard.log_density(xi, 1)
        )
        return np.asarray(density - 2 * log_expit(np.abs(xi)) - np.log(level))

    def moment(self, order: int, level: Floats) -> Floats:
        return np.asarray(
            level**order * poch(order + 1, self.alpha - 2) / math.gamma(self.alpha - 1)
        )


class JumpGiven(Family[Floats, Floats]):
    """Corollary 5: the jump is Pareto, from the gap between the position and the level."""

    def lower(self, level: Floats, position: Floats) -> Floats:
        return level - position

    def logpdf(self, x: Floats, level: Floats, position: Floats) -> Floats:
        log_ratio = Units().log_ratio(x, level - position)
        return math.log(self.alpha) - self.alpha * log_ratio - np.log(x)

    def logit(self, x: Floats, level: Floats, position: Floats) -> Floats:
        return -log_odds(-self.alpha * Units().log_ratio(x, level - position))

    def quantile(self, logit: Floats, level: Floats, position: Floats) -> Floats:
        return Units().times_exp(-log_expit(-logit) / self.alpha, level - position)

    def draw(self, rng: Generator, level: Floats, position: Floats) -> Floats:
        return Units().times_exp(-log_uniform(level.size, rng) / self.alpha, level - position)

    def moment(self, order: int, level: Floats, position: Floats) -> Floats | float:
        return self.alpha / (self.alpha - 1) * (level - position) if order == 1 else math.inf
