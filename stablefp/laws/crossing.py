"""The crossing of a barrier by any stable motion."""

import math
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from stablefp.laws._checks import common_shape, frozen, positive_parameter, real_array, require
from stablefp.laws._drift import Drifting
from stablefp.laws._pointwise import Values, exp, pointwise
from stablefp.laws.barrier import Barrier
from stablefp.laws.draws import CrossingDraws
from stablefp.numerics.elementary import Floats
from stablefp.runs.run import Columns
from stablefp.runs.sampler import Event, Sampler
from stablefp.sampling.elementary import saturating
from stablefp.sampling.walk.given import given_crossed, require_feasible
from stablefp.sampling.walk.line import Line
from stablefp.sampling.walk.paths import Outcome, Walk
from stablefp.sampling.walk.retry import WALK_BLOCK

if TYPE_CHECKING:
    from stablefp.laws.motion import StableMotion

# A path's leaps grow as 1 / (alpha - 1), and a rare crossing's tries as 1 / (2 - alpha).
WALKABLE = (1.005, 1.9999)


@dataclass(frozen=True, init=False, eq=False)
class Crossing(Sampler[CrossingDraws]):
    """A motion until it first exceeds a barrier, or a horizon: see `StableMotion.first_passage`.

    Examples
    --------
    With a drift away from the level, some paths never cross:

    >>> from stablefp import StableMotion
    >>> crossing = StableMotion(1.5, drift=-0.5).first_passage(level=1)
    >>> draws = crossing.sample(100_000, rng=0)
    >>> print(f"{draws.crossed.mean():.1f} {draws.time[~draws.crossed].min()}")
    0.6 inf
    """

    motion: "StableMotion"
    level: float | Floats | Barrier
    horizon: float | Floats

    def __init__(
        self,
        motion: "StableMotion",
        level: ArrayLike | Barrier = 1.0,
        horizon: ArrayLike = math.inf,
    ) -> None:
        times = real_array("horizon", horizon)
        require("horizon", times, times > 0, "positive")
        barrier: float | Floats | Barrier
        if isinstance(level, Barrier):
            require("horizon", times, times < math.inf, "finite under a Barrier")
            if times.size:
                level._inspect(motion._kernel, float(times.max()))
            barrier = level
        elif callable(level):
            raise TypeError("level is a function: pass Barrier(function, knots) for a curve")
        else:
            barrier = positive_parameter("level", level)
            common_shape({"level": barrier, "horizon": times})
        object.__setattr__(self, "motion", motion)
        object.__setattr__(self, "level", barrier)
        object.__setattr__(self, "horizon", frozen(times))

    def probability(self, discount: ArrayLike = 0.0) -> Values:
        r"""The probability of crossing by the horizon, discounted from the time $T$ of crossing.

        $$\mathbb{E}\,[e^{-\text{discount}\cdot T};\ T \le \text{horizon}].$$

        It needs `down=0` and a constant level. The discount is a rate, which is not negative and
        broadcasts against the level and the horizon.

        Examples
        --------
        >>> import numpy as np
        >>> from stablefp import StableMotion
        >>> ruin = StableMotion(1.7, up=2, drift=-3).first_passage(level=5, horizon=10)
        >>> print(ruin.probability(discount=[0, 0.25]).round(8))
        [0.11774155 0.0758357 ]
        >>> draws = ruin.sample(200_000, rng=0)
        >>> print(f"{np.mean(draws.crossed * np.exp(-0.25 * draws.time)):.2f}")
        0.08
        """
        kernel = self._laws("probability").log_probability
        return exp(pointwise(kernel, level=self.level, horizon=self.horizon, discount=discount))

    def survival(self) -> Values:
        """The probability of no crossing by the horizon, accurate however small it is.

        It needs `down=0` and a constant level. For its logarithm, use
        `motion.supremum(horizon).logcdf(level)`.

        Examples
        --------
        >>> from stablefp import StableMotion
        >>> crossing = StableMotion(1.7, drift=3).first_passage(level=5, horizon=100)
        >>> print(f"{crossing.probability()} {crossing.survival():.9e}")
        1.0 1.011291169e-119
        """
        kernel = self._laws("survival").log_survival
        return exp(pointwise(kernel, level=self.level, horizon=self.horizon))

    def _laws(self, method: str) -> Drifting:
        if isinstance(self.level, Barrier):
            raise ValueError(
                f"{method} needs a constant level, got a Barrier, for which there is no formula. "
                "Estimate it from exact draws, by sample(size).crossed"
            )
        return self.motion._laws(method)

    def given_crossed(self) -> "GivenCrossed":
        """The same event, given that the path crosses by the horizon.

        With `down=0`, a finite horizon, a constant level and no drift towards it, the cost of a
        draw is bounded as the level grows: a try is wasted only where the drift saves the path.
        Otherwise whole paths are tried until one crosses. Either way `sample` first makes a short
        trial. It raises `ValueError`, with the rate that it saw, if that is below about 1e-5, or
        below 1e-3 when the request would need over 2e8 tries.

        Examples
        --------
        Three paths in ten million reach this level in time. They get there by one great jump, at a
        uniform time:

        >>> from stablefp import StableMotion
        >>> rare = StableMotion(1.5, drift=-0.5).first_passage(level=1e4, horizon=1)
        >>> draws = rare.given_crossed().sample(100_000, rng=0)
        >>> print(f"{draws.crossed.all()} {draws.time.mean():.2f}")
        True 0.50
        """
        return GivenCrossed(self)

    @property
    def _parameters(self) -> dict[str, float | Floats]:
        start = float(self.level(0.0)) if isinstance(self.level, Barrier) else self.level
        return {"level": start, "horizon": self.horizon}

    def _course(self) -> Line:
        low, high = WALKABLE
        if not low <= self.motion.alpha <= high:
            raise ValueError(
                f"alpha must lie in [{low}, {high}] to draw a crossing, got {self.motion.alpha!r}: "
                "the cost has no bound towards 1 and 2. StableProcess draws at every alpha"
            )
        motion = self.motion._kernel
        return self.level._curve(motion) if isinstance(self.level, Barrier) else Line(motion)

    def _event(self) -> Event[CrossingDraws]:
        block = partial(_block, self._course(), False)
        return Event(CrossingDraws, block, self._parameters, WALK_BLOCK)


@dataclass(frozen=True, eq=False)
class GivenCrossed(Sampler[CrossingDraws]):
    """A crossing, given that it happens: see `Crossing.given_crossed`."""

    crossing: Crossing

    def __repr__(self) -> str:
        return f"{self.crossing!r}.given_crossed()"

    def _event(self) -> Event[CrossingDraws]:
        course, parameters = self.crossing._course(), self.crossing._parameters
        # The trial has a seed of its own, so that a request is accepted or refused for every seed.
        trial = Walk(course, parameters["horizon"], np.random.default_rng(0))
        admit = partial(require_feasible, trial, parameters["level"], parameters["horizon"])
        return Event(CrossingDraws, partial(_block, course, True), parameters, WALK_BLOCK, admit)


@saturating
def _block(
    course: Line,
    conditioned: bool,
    level: float | Floats,
    horizon: float | Floats,
    size: int,
    rng: Generator,
) -> Columns:
    """The fields of `CrossingDraws`."""
    draw = given_crossed if conditioned else Walk.run
    outcome: Outcome = draw(Walk(course, horizon, rng), level, horizon, size)
    crossed, time, position, undershoot, overshoot, barrier = outcome
    jump = np.where(crossed, undershoot + overshoot, 0)
    value = np.where(crossed, barrier + overshoot, position)
    return crossed, time, position, jump, undershoot, overshoot, value
