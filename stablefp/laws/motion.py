"""Any stable Lévy motion with 1 < α < 2."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from stablefp.laws._blocks import extrema_block
from stablefp.laws._checks import (
    positive_array,
    positive_parameter,
    positive_scalar,
    real_scalar,
    stability_index,
)
from stablefp.laws._scipy_stable import frozen_levy_stable, scipy_scale
from stablefp.laws.barrier import Barrier
from stablefp.laws.crossing import Crossing
from stablefp.laws.draws import ExtremaDraws
from stablefp.numerics.elementary import Floats
from stablefp.runs.sampler import Event, Sampler
from stablefp.sampling.walk import sticks
from stablefp.sampling.walk.motion import Motion


def _finite(name: str, value: object, least: float = -math.inf) -> float:
    number = real_scalar(name, value)
    if not (math.isfinite(number) and number >= least):
        allowed = "finite" if least < 0 else "finite and not negative"
        raise ValueError(f"{name} must be {allowed}, got {number!r}")
    return number + 0.0  # no minus zero


@dataclass(frozen=True)
class StableMotion:
    r"""A stable Lévy motion with any skewness and drift, started at 0.

    $$Z_t = \text{up}\cdot X_t - \text{down}\cdot X'_t + \text{drift}\cdot t,$$

    where $X$ and $X'$ are independent copies of `StableProcess(alpha)`.

    Parameters
    ----------
    alpha
        The index of stability, with 1 < alpha < 2.
    up, down
        The scales of the jumps upwards and downwards. They are not negative, and not both 0.
    drift
        The mean of $Z_1$.

    Examples
    --------
    The mirror image, `-Z`, crosses a level when `Z` falls through the floor at minus that level.

    >>> Z = StableMotion(1.7, up=1, down=0.5, drift=0.2)
    >>> -Z
    StableMotion(alpha=1.7, up=0.5, down=1.0, drift=-0.2)
    """

    alpha: float
    up: float = 1.0
    down: float = 0.0
    drift: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "alpha", stability_index(self.alpha))
        object.__setattr__(self, "up", _finite("up", self.up, least=0))
        object.__setattr__(self, "down", _finite("down", self.down, least=0))
        object.__setattr__(self, "drift", _finite("drift", self.drift))
        if not (self.up or self.down):
            raise ValueError("up or down must be positive, got 0.0 for both")

    def __neg__(self) -> Self:
        return type(self)(self.alpha, self.down, self.up, -self.drift)

    @property
    def _kernel(self) -> Motion:
        return Motion(self.alpha, self.up, self.down, self.drift)

    @classmethod
    def from_scipy(cls, alpha: float, beta: float, loc: float = 0.0, scale: float = 1.0) -> Self:
        """The motion whose value at time 1 is `scipy.stats.levy_stable(alpha, beta, loc, scale)`.

        The parameterisation is S1, SciPy's default, whatever SciPy is set to.

        Examples
        --------
        >>> Z = StableMotion.from_scipy(1.7, beta=0.4, loc=-1, scale=2)
        >>> print(f"{Z.up:.6f} {Z.down:.6f} {Z.drift}")
        1.735374 1.054232 -1.0
        """
        alpha, skewness = stability_index(alpha), real_scalar("beta", beta)
        if not -1 <= skewness <= 1:
            raise ValueError(f"beta must satisfy -1 <= beta <= 1, got {skewness!r}")
        total = positive_scalar("scale", scale) / scipy_scale(alpha)
        up, down = (total * ((1 + sign * skewness) / 2) ** (1 / alpha) for sign in (1, -1))
        return cls(alpha, up, down, _finite("loc", loc))

    def to_scipy(self, t: ArrayLike = 1.0) -> Any:
        """The law of the value at time `t`, as a frozen `scipy.stats.levy_stable` in S1.

        Examples
        --------
        >>> law = StableMotion.from_scipy(1.25, beta=-0.4, loc=0.5, scale=3).to_scipy(t=32)
        >>> print(f"{law.args[1]:.12g} {law.kwds['loc']:.12g} {law.kwds['scale']:.12g}")
        -0.4 16 48
        """
        time, larger = positive_array("t", t), max(self.up, self.down)
        up, down = ((part / larger) ** self.alpha for part in (self.up, self.down))
        spread = larger * (up + down) ** (1 / self.alpha) * np.power(time, 1 / self.alpha)
        skewness = (up - down) / (up + down)
        return frozen_levy_stable(self.alpha, skewness, spread, loc=self.drift * time[()])

    def first_passage(
        self, level: ArrayLike | Barrier = 1.0, horizon: ArrayLike = math.inf
    ) -> Crossing:
        """The path until it first exceeds `level`, or until `horizon` if that is sooner.

        Parameters
        ----------
        level
            A positive number, an array of them, or a `Barrier`.
        horizon
            A positive time or an array of them, which broadcasts against `level`. It may be
            infinite, except under a `Barrier`.
        """
        return Crossing(self, level, horizon)

    def extrema(self, t: ArrayLike = 1.0) -> "MotionExtrema":
        """The supremum up to time `t`, when it was reached, and the value at `t`."""
        return MotionExtrema(self, t)


@dataclass(frozen=True, init=False, eq=False)
class MotionExtrema(Sampler[ExtremaDraws]):
    """The supremum of a motion up to time `t`, its time, and the value at `t`.

    With `down=0` and no drift these are the exact draws of `StableProcess`. Otherwise they are an
    infinite sum over a stick-breaking of the time, which is cut off below rounding: when the time
    that is left, and the motion's scale over it, are under $2^{-60}$ of the sums so far.

    Examples
    --------
    >>> draws = StableMotion(1.7, up=1, down=0.5, drift=0.2).extrema(t=3).sample(1000, rng=0)
    >>> bool((draws.value <= draws.supremum).all())
    True
    """

    motion: StableMotion
    t: float | Floats

    def __init__(self, motion: StableMotion, t: ArrayLike = 1.0) -> None:
        object.__setattr__(self, "motion", motion)
        object.__setattr__(self, "t", positive_parameter("t", t))

    def _event(self) -> Event[ExtremaDraws]:
        motion = self.motion
        if motion.down or motion.drift:
            return Event(ExtremaDraws, partial(sticks.extrema, motion._kernel), {"t": self.t})
        return Event(ExtremaDraws, partial(extrema_block, motion.alpha, motion.up), {"t": self.t})
