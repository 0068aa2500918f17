"""The generalised arcsine laws, on an interval from 0."""

from abc import abstractmethod

import numpy as np
from scipy.special import expit, gamma, log_expit, poch

from stablefp.laws._families.base import Scaled
from stablefp.numerics.elementary import Floats
from stablefp.numerics.marginals import BetaPrime


class Arcsine(Scaled):
    """The law of w in (0, length), where (length − w) / w has a beta prime law."""

    sign = -1

    @property
    @abstractmethod
    def standard(self) -> BetaPrime: ...

    def upper(self, length: Floats) -> Floats:
        return length

    def coordinate(self, x: Floats, length: Floats) -> Floats:
        return self.units.log_ratio(length - x, length) - self.units.log_ratio(x, length)

    def point(self, xi: Floats, length: Floats) -> Floats:
        return np.where(
            xi < 0, length - length * expit(xi), self.units.times_exp(log_expit(-xi), length)
        )

    def logpdf_at(self, xi: Floats, length: Floats) -> Floats:
        # |dw/dξ| = length · e^(−|ξ|) · expit(|ξ|)², and the tilt takes the first factor.
        density = np.where(
            xi < 0, self.standard.log_density(xi, -1), self.standard.log_density(xi, 1)
        )
        return np.asarray(density - 2 * log_expit(np.abs(xi)) - np.log(length))

    def unit_moment(self, order: int) -> float:
        return float(poch(order + 1, -self.standard.rise) / gamma(self.standard.fall))

    def moment(self, order: int, length: Floats) -> Floats:
        # In two halves, since the power may overflow where the product does not.
        root = length ** (order / 2)
        return np.asarray(root * self.unit_moment(order) * root)
