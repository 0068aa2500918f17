"""The spectrally positive stable process."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from stablefp.laws._checks import positive_array, positive_scalar, stability_index
from stablefp.laws.extrema import Extrema
from stablefp.laws.passage import FirstPassage


def _scipy_scale(alpha: float) -> float:
    """SciPy's scale for X_1 at scale 1: |cos(pi alpha / 2)|^(1/alpha), accurate near alpha = 1."""
    return math.pow(math.sin(math.pi * (alpha - 1) / 2), 1 / alpha)


@dataclass(frozen=True)
class StableProcess:
    r"""A strictly stable process with only upward jumps, started at 0.

    $$E\,e^{-qX_t} = \exp\{t\,(\text{scale}\cdot q)^\alpha\}, \qquad q \ge 0.$$

    Parameters
    ----------
    alpha
        The index of stability, with 1 < alpha < 2.
    scale
        A positive factor on the process's values. The paper has scale 1.

    Examples
    --------
    >>> X = StableProcess(alpha=1.5)
    >>> X.first_passage(level=2)
    FirstPassage(alpha=1.5, level=2.0, scale=1.0)
    """

    alpha: float
    scale: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "alpha", stability_index(self.alpha))
        object.__setattr__(self, "scale", positive_scalar("scale", self.scale))

    @classmethod
    def from_scipy(cls, alpha: float, scale: float = 1.0) -> Self:
        """The process whose value at time 1 is `scipy.stats.levy_stable(alpha, 1, scale=scale)`.

        The parameterisation is S1, SciPy's default, whatever SciPy is set to.

        Examples
        --------
        >>> round(StableProcess.from_scipy(1.5).scale ** 3, 12)
        2.0
        """
        alpha = stability_index(alpha)
        return cls(alpha, positive_scalar("scale", scale) / _scipy_scale(alpha))

    def to_scipy(self, t: ArrayLike = 1.0) -> Any:
        """The law of the value at time `t`, as a frozen `scipy.stats.levy_stable` in S1.

        Examples
        --------
        >>> law = StableProcess.from_scipy(1.5, scale=3).to_scipy(t=8)
        >>> print(law.args, round(law.kwds["scale"], 12))
        (1.5, 1.0) 12.0
        """
        spread = np.power(positive_array("t", t), 1 / self.alpha)
        law: Any = stats.levy_stable(
            self.alpha, 1.0, scale=self.scale * _scipy_scale(self.alpha) * spread
        )
        # A frozen law has its own copy of the distribution, so SciPy's global setting is untouched.
        law.dist.parameterization = "S1"
        return law

    def first_passage(self, level: ArrayLike = 1.0) -> FirstPassage:
        """The event of first exceeding `level`, a positive number or an array of them."""
        return FirstPassage(self.alpha, level, self.scale)

    def extrema(self, t: ArrayLike = 1.0) -> Extrema:
        """The supremum up to time `t`, when it was reached, and the value at `t`."""
        return Extrema(self.alpha, t, self.scale)
