"""The first passage of a level."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stablefp.laws._blocks import passage_block
from stablefp.laws._checks import (
    common_shape,
    frozen,
    positive_array,
    positive_parameter,
    positive_scalar,
    real_array,
    require,
    stability_index,
)
from stablefp.laws._densities import Densities
from stablefp.laws._families import crossing, times
from stablefp.laws._families.base import Family
from stablefp.laws._pointwise import Values, exp, pointwise
from stablefp.laws.draws import PassageDraws
from stablefp.laws.law import Law
from stablefp.numerics.elementary import Floats
from stablefp.runs.sampler import Event, Sampler


@dataclass(frozen=True, init=False, eq=False)
class FirstPassage(Sampler[PassageDraws]):
    """The event in which the process first exceeds a level: see `StableProcess.first_passage`.

    Examples
    --------
    >>> draws = FirstPassage(alpha=1.5, level=2).sample(1000, rng=0)
    >>> bool((draws.supremum <= 2).all())
    True
    """

    alpha: float
    level: float | NDArray[np.float64]
    scale: float

    def __init__(self, alpha: float, level: ArrayLike = 1.0, scale: float = 1.0) -> None:
        object.__setattr__(self, "alpha", stability_index(alpha))
        object.__setattr__(self, "level", positive_parameter("level", level))
        object.__setattr__(self, "scale", positive_scalar("scale", scale))

    def _event(self) -> Event[PassageDraws]:
        block = partial(passage_block, self.alpha, self.scale)
        return Event(PassageDraws, block, {"level": self.level})

    def pdf(self, time: ArrayLike, position: ArrayLike, jump: ArrayLike) -> Values:
        """The joint density of the time, the position before it and the jump (Theorem 1).

        It is 0 unless `time > 0` and `position < level < position + jump`.

        Examples
        --------
        Given the position, the time and the jump are independent:

        >>> passage = FirstPassage(alpha=1.5)
        >>> given = passage.time_given(0.5).pdf(2) * passage.jump_given(0.5).pdf(3)
        >>> print(f"{passage.pdf(2, 0.5, 3):.12e} {passage.position.pdf(0.5) * given:.12e}")
        9.904604335412e-04 9.904604335412e-04
        """
        return exp(self.logpdf(time, position, jump))

    def logpdf(self, time: ArrayLike, position: ArrayLike, jump: ArrayLike) -> Values:
        """The logarithm of `pdf`, finite even where that underflows."""
        kernel = Densities(self.alpha, self.scale).triple
        return pointwise(kernel, time=time, position=position, jump=jump, level=self.level)

    def _marginal(self, family: type[crossing.PassageField]) -> Law:
        return Law(f"{self!r}.{family.field}", family(self.alpha, self.scale), level=self.level)

    @property
    def time(self) -> Law:
        """The law of the time of passage. It is finite, but its mean is not."""
        return self._marginal(times.PassageTime)

    @property
    def position(self) -> Law:
        """The law of the value just before the passage."""
        return self._marginal(crossing.Position)

    @property
    def jump(self) -> Law:
        """The law of the jump that crosses the level."""
        return self._marginal(crossing.Jump)

    @property
    def undershoot(self) -> Law:
        """The law of `level - position`."""
        return self._marginal(crossing.Undershoot)

    @property
    def overshoot(self) -> Law:
        """The law of `position + jump - level`: `level` times betaprime(2 - alpha, alpha - 1)."""
        return self._marginal(crossing.Overshoot)

    @property
    def supremum(self) -> Law:
        """The law of the supremum before the passage: `level` times beta(alpha - 1, 2 - alpha)."""
        return self._marginal(crossing.PassageSupremum)

    @property
    def supremum_time(self) -> Law:
        """The law of the time at which that supremum was reached."""
        return self._marginal(times.SupremumTime)

    def _given(self, name: str, family: type[Family[Floats, Floats]], position: ArrayLike) -> Law:
        start = real_array("position", position)
        common_shape({"position": start, "level": self.level})
        _require_below(start, self.level)
        given = frozen(start)
        label = f"{self!r}.{name}(position={given!r})"
        return Law(label, family(self.alpha, self.scale), level=self.level, position=given)

    def time_given(self, position: ArrayLike) -> Law:
        """The law of the time, given a position below the level. Its density is $h / v$.

        Examples
        --------
        A passage from far below has taken longer:

        >>> FirstPassage(alpha=1.5).time_given([0.5, -5]).median().round(4).tolist()
        [1.219, 13.2129]
        """
        return self._given("time_given", times.TimeGiven, position)

    def jump_given(self, position: ArrayLike) -> Law:
        """The law of the jump, given a position below the level: Pareto (Corollary 5).

        Examples
        --------
        >>> print(FirstPassage(alpha=1.5).jump_given(-1).mean())
        6.0
        """
        return self._given("jump_given", crossing.JumpGiven, position)

    def supremum_cdf_given(self, c: ArrayLike, time: ArrayLike, position: ArrayLike) -> Values:
        """The probability that the supremum was at most `c`, given the time and the position.

        This is $h$ at the level `c` over $h$ at the level itself (Corollary 5). The time must be
        positive and the position below the level, both finite.

        Examples
        --------
        >>> passage = FirstPassage(alpha=1.5)
        >>> passage.supremum_cdf_given([0.2, 0.6, 1], time=1, position=0.2).round(6).tolist()
        [0.0, 0.496987, 1.0]
        """

        def kernel(c: Floats, time: Floats, position: Floats, level: Floats) -> Floats:
            _require_below(position, level)
            given = positive_array("time", time), position, level
            return Densities(self.alpha, self.scale).supremum_cdf_given(c, *given)

        return exp(pointwise(kernel, c=c, time=time, position=position, level=self.level))


def _require_below(position: Floats, level: Floats | float) -> None:
    valid = np.isfinite(position) & (position < level)
    require("position", position, valid, "finite and below the level")
