"""Any stable Lévy motion with 1 < α < 2."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from stablefp.laws._blocks import extrema_block
from stablefp.laws._checks import (
    frozen,
    positive_array,
    positive_parameter,
    positive_scalar,
    real_array,
    real_scalar,
    require,
    stability_index,
)
from stablefp.laws._drift import Drifting
from stablefp.laws._families import drift as families
from stablefp.laws._pointwise import Values, exp, pointwise
from stablefp.laws._scipy_stable import frozen_levy_stable, scipy_scale
from stablefp.laws.barrier import Barrier
from stablefp.laws.crossing import Crossing
from stablefp.laws.draws import ExtremaDraws
from stablefp.laws.law import Law
from stablefp.numerics.elementary import Floats
from stablefp.runs.sampler import Event, Sampler
from stablefp.sampling.walk import sticks
from stablefp.sampling.walk.motion import Motion
from stablefp.sampling.walk.retry import WALK_BLOCK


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

    def _require_formulas(self, method: str, instead: str) -> None:
        if self.down:
            raise ValueError(
                f"{method} needs down=0, got down={self.down!r}: with jumps downwards there is no "
                f"formula. Estimate it from exact draws, by {instead}.sample(size)"
            )

    def _laws(self, method: str, instead: str = "first_passage(level, horizon)") -> Drifting:
        self._require_formulas(method, instead)
        return Drifting(self.alpha, self.up, self.drift)

    def value(self, t: ArrayLike = 1.0) -> Law:
        """The law of the value at time `t`, with mean `drift * t`. It needs `down=0`.

        Examples
        --------
        The value is below its mean with probability 1/alpha:

        >>> law = StableMotion(1.6, drift=-0.5).value(t=3)
        >>> print(f"{law.mean()} {law.cdf(-1.5):.12f}")
        -1.5 0.625000000000
        """
        self._require_formulas("value", "to_scipy(t).rvs(size) or extrema(t)")
        time, family = positive_parameter("t", t), families.Value(self.alpha, self.up, self.drift)
        if abs(self.drift) * float(np.max(time, initial=0)) == math.inf:
            raise ValueError(f"drift * t must fit in float64, got {self.drift!r} * {np.max(time)}")
        return Law(f"{self!r}.value(t={time!r})", family, t=time)

    def supremum(self, t: ArrayLike = 1.0) -> Law:
        """The law of the supremum up to time `t`, which may be infinite if the drift is negative.

        It needs `down=0`.

        Examples
        --------
        The capital that an insurer outlives with probability 99.5%, over ten years and for ever:

        >>> Z = StableMotion(1.7, up=2, drift=-3)
        >>> capital = Z.supremum(t=[10, float("inf")]).isf(0.005)
        >>> print(capital.round(4), f"{Z.first_passage(capital[0], 10).probability():.12f}")
        [ 63.7542 461.4938] 0.005000000000
        """
        self._laws("supremum", "extrema(t)")
        time = real_array("t", t)
        require("t", time, time > 0, "positive")
        if self.drift >= 0:
            require("t", time, time < math.inf, "finite unless the drift is negative")
        family = families.Supremum(self.alpha, self.up, self.drift)
        return Law(f"{self!r}.supremum(t={frozen(time)!r})", family, t=frozen(time))

    def killed_pdf(self, x: ArrayLike, t: ArrayLike, level: ArrayLike = 1.0) -> Values:
        """The density at time `t` of the motion killed when it exceeds `level`. It needs `down=0`.

        It is 0 unless `x < level` and `t > 0`.

        Examples
        --------
        Its mass is the chance of survival:

        >>> from scipy.integrate import quad
        >>> Z = StableMotion(1.7, drift=0.4)
        >>> mass, _ = quad(Z.killed_pdf, -20, 1.3, args=(2, 1.3))
        >>> print(f"{mass:.10f} {Z.first_passage(1.3, horizon=2).survival():.10f}")
        0.4831261919 0.4831261919
        """
        return exp(self.killed_logpdf(x, t, level))

    def killed_logpdf(self, x: ArrayLike, t: ArrayLike, level: ArrayLike = 1.0) -> Values:
        """The logarithm of `killed_pdf`, finite even where that underflows."""
        kernel = self._laws("killed_pdf").log_killed
        return pointwise(kernel, x=x, t=t, level=positive_array("level", level))

    def scale_function(self, x: ArrayLike, q: ArrayLike = 0.0) -> Values:
        r"""The scale function $W^{(q)}$ of `-Z`, for `q >= 0`. It needs `down=0`.

        It is 0 up to `x = 0`, and is `inf` once it overflows. For large $y$,

        $$
        \int_0^\infty e^{-xy}\,W^{(q)}(x)\,\mathrm{d}x
        = \frac{1}{(\text{up}\cdot y)^\alpha - \text{drift}\cdot y - q}.
        $$

        Examples
        --------
        The motion falls to $-b$ before it exceeds $c$ with probability $W(c)/W(b + c)$. With a
        negative drift, and $b$ infinite, that is the chance of never crossing:

        >>> Z = StableMotion(1.7, up=2, drift=-3)
        >>> never = Z.scale_function(5) / Z.scale_function(float("inf"))
        >>> print(f"{never:.12f} {Z.first_passage(5).survival():.12f}")
        0.853929284208 0.853929284208
        """
        return exp(pointwise(self._laws("scale_function").log_scale_function, x=x, q=q))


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
            block = partial(sticks.extrema, motion._kernel)
            return Event(ExtremaDraws, block, {"t": self.t}, WALK_BLOCK)
        return Event(ExtremaDraws, partial(extrema_block, motion.alpha, motion.up), {"t": self.t})
