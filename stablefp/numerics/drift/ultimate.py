"""The supremum over all time, for a drift away from the level: P(sup Z > c) = E_β(−|m|c^β)."""

from dataclasses import dataclass

import numpy as np

from ..elementary import Floats, hinge
from ..mittag_leffler import mittag_leffler

# Beyond this ξ, on either side, each function is its leading power.
_REACH = 60.0


@dataclass(frozen=True)
class Ultimate:
    """The law of ξ = log(|m| (sup Z)^β)."""

    alpha: float

    def _log_mittag_leffler(self, second: float, xi: Floats, power: int) -> Floats:
        """Return log E_{β,second}(−exp ξ), which falls like this power of its argument."""
        inside = np.clip(xi, -_REACH, _REACH)
        value = mittag_leffler(self.alpha - 1, second, -np.exp(inside))
        return np.log(value) + hinge(xi - inside, 0, -power)

    def log_density(self, xi: Floats) -> Floats:
        beta = self.alpha - 1
        return np.asarray(xi + self._log_mittag_leffler(beta, xi, 2) - np.log(beta))

    def logit(self, xi: Floats) -> Floats:
        # 1 − E_β(−a) = a E_{β,α}(−a).
        return xi + self._log_mittag_leffler(self.alpha, xi, 1) - self._log_mittag_leffler(1, xi, 1)
