"""A barrier that moves."""

import reprlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stablefp.laws._checks import real_array, require
from stablefp.numerics.elementary import Floats
from stablefp.sampling.walk.curve import Curve, require_monotone
from stablefp.sampling.walk.motion import Motion

# Times at which a barrier is looked at before any draw, evenly spaced and again in geometric steps.
_LOOKS = 1024
# Leaps that a path may need just because the barrier runs beside its drift.
_MOST_CHASE = 10**4


@dataclass(frozen=True, init=False)
class Barrier:
    """A continuous curve in time, for `StableMotion.first_passage`.

    Parameters
    ----------
    function
        Takes an array of times and returns the barrier at each. It is continuous, finite, positive
        at 0 and monotone between knots. It is called only at times from 0 to the horizon.
    knots
        The times at which the barrier turns from rising to falling, or back. More do no harm.

    Raises
    ------
    ValueError
        Here, in `first_passage` or while drawing, if the function is seen to break its promise.

    Examples
    --------
    >>> import numpy as np
    >>> dip = Barrier(lambda t: 1 + (t - 2) ** 2, knots=[2])
    >>> dip([0, 2, 3]).tolist()
    [5.0, 1.0, 2.0]

    A polyline is monotone between its corners:

    >>> dates, heights = [0, 1, 3], [2.0, 0.5, 4.0]
    >>> polyline = Barrier(lambda t: np.interp(t, dates, heights), knots=dates)
    >>> print(polyline(2))
    2.25
    """

    function: Callable[[Floats], ArrayLike]
    knots: tuple[float, ...]

    def __init__(self, function: Callable[[Floats], ArrayLike], knots: ArrayLike = ()) -> None:
        if not callable(function):
            raise TypeError(f"function must be callable, got {reprlib.repr(function)}")
        times = real_array("knots", knots)
        require("knots", times, np.isfinite(times) & (times >= 0), "finite and not negative")
        object.__setattr__(self, "function", function)
        object.__setattr__(self, "knots", tuple(np.unique(times).tolist()))
        if not (start := self(0.0)) > 0:
            raise ValueError(f"the barrier must be positive at time 0, got {float(start)!r}")

    def __repr__(self) -> str:
        name = getattr(self.function, "__name__", None) or reprlib.repr(self.function)
        return f"Barrier({name}, knots={reprlib.repr(self.knots)})"

    def __call__(self, t: ArrayLike) -> Floats:
        """The barrier at each time."""
        given = real_array("t", t)
        times = given.ravel()
        try:
            with np.errstate(all="ignore"):  # NaN and infinities get a better message below
                result = self.function(times.copy())
        except (TypeError, ValueError) as error:
            error.add_note(
                "A Barrier's function gets an array of times. Use NumPy's functions in it, or "
                "wrap it as numpy.vectorize(function, otypes=[float])."
            )
            raise
        levels = real_array("the barrier's value", result)
        if levels.shape not in ((), times.shape):
            raise ValueError(
                f"the barrier must have one value for each time, got the shape {levels.shape} "
                f"for {times.size} times"
            )
        levels = np.array(np.broadcast_to(levels, times.shape))
        if (bad := np.flatnonzero(~np.isfinite(levels))).size:
            raise ValueError(
                f"the barrier must be finite, got {levels[bad[0]]} at time {times[bad[0]]:.12g}"
            )
        return levels.reshape(given.shape)[()]

    def _curve(self, motion: Motion) -> Curve:
        return Curve(motion, self, np.array(self.knots))

    def _inspect(self, motion: Motion, horizon: float) -> None:
        """Raise if the barrier is seen not to be monotone, or would take too many leaps."""
        ends = np.array([0, *(knot for knot in self.knots if 0 < knot < horizon), horizon])
        fractions = np.linspace(0, 1, _LOOKS + 1), np.geomspace(2.0**-60, 1, _LOOKS)
        middles = ends[:-1] + np.diff(ends) / 2
        times = np.unique(np.concatenate([horizon * np.concatenate(fractions), ends, middles]))
        levels = self(times)

        # Each level lies between the one before it and the one at the next knot.
        inner = np.flatnonzero(~np.isin(times, ends))
        following = np.searchsorted(times, ends[np.searchsorted(ends, times[inner])])
        triples = np.array([inner - 1, inner, following])
        require_monotone(times[triples], levels[triples], float(levels[0]))

        # A barrier may make all of a window's move at once, so a drift cannot offset it.
        with np.errstate(all="ignore"):
            along = np.minimum(
                np.sign(motion.drift) * np.diff(levels), abs(motion.drift) * np.diff(times)
            )
            spread = np.exp(motion.log_scale + np.log(times) / motion.alpha)
            gap = np.fmax(np.abs(levels - motion.drift * times), spread)
            # Paths cross for certain once the drift has carried them far over the barrier.
            reached = np.logical_or.accumulate(motion.drift * times - levels > 100 * spread)
            leaps = np.nansum((along / np.maximum(gap[:-1], gap[1:]))[(along > 0) & ~reached[:-1]])
        if leaps > _MOST_CHASE:
            raise ValueError(
                f"the barrier runs beside the drift, so a path would need about {leaps:.1e} leaps, "
                f"and the limit is {_MOST_CHASE:,}. Subtract drift * t from the barrier and set "
                "the drift to 0, then add drift * time to the position and the value"
            )
