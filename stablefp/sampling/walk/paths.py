"""The walk: leaps, one after another, until each path has crossed or reached its horizon."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats, Mask
from stablefp.sampling.elementary import saturating, times_exp
from stablefp.sampling.interruption import checkpoint
from stablefp.sampling.walk.leap import Leap, Leaper
from stablefp.sampling.walk.line import Line, Paths, Values
from stablefp.sampling.walk.motion import log_part
from stablefp.sampling.walk.retry import pick

# Each leap leaves this part of the gap unshared, which is far below its rounding. So a new gap
# never underflows in the unit of the old one.
_RESERVE = 2.0**-200
# A walk ends when any other outcome has a chance of about exp(-this), which is 2^-60.
_CERTAINTY = 42.0
_LOG_TINY = math.log(5e-324)
# In a time below exp(this), in the leap's own unit, the move could underflow in that unit.
_BRIEF = -400.0
MOST_LEAPS = 10**6


class Outcome(NamedTuple):
    """How each path ended."""

    crossed: Mask
    time: Floats
    position: Floats
    undershoot: Floats
    overshoot: Floats
    level: Floats  # the barrier at that time


class Walk:
    """Walks of one motion under one kind of barrier. `leaps` counts all that they have made."""

    def __init__(self, course: Line, horizon: Values, rng: Generator) -> None:
        self.course, self.motion, self.rng = course, course.motion, rng
        self.limited = bool(np.any(horizon < math.inf))
        self.leaper = Leaper(self.motion, self.limited or self.motion.drift > 0, rng)
        self.leaps = 0

    @saturating
    def run(
        self,
        level: Values,
        horizon: Values,
        size: int,
        first_leap: Callable[[Floats], Leap] | None = None,
    ) -> Outcome:
        """Paths from 0, under a barrier that starts at `level`."""
        log_gap = np.full(size, np.log(level))
        paths = Paths(np.arange(size), np.zeros(size), np.zeros(size), log_gap, level, horizon)
        result = Outcome(np.empty(size, bool), *np.empty((5, size)))
        draw = first_leap or self.leaper.leap
        for _ in range(MOST_LEAPS):
            checkpoint()
            self.leaps += paths.index.size
            paths, draw = self._step(paths, draw, result), self.leaper.leap
            if not paths.index.size:
                return result
        raise ValueError(
            f"a path has made {MOST_LEAPS:,} leaps and is only at time {paths.time[0]:.6g}: the "
            "barrier has too many knots, or moves with a drift that is far faster than the noise"
        )

    def _step(self, paths: Paths, draw: Callable[[Floats], Leap], result: Outcome) -> Paths:
        """Make one leap, record the paths that it ends, and return the others."""
        motion, log_gap = self.motion, paths.log_gap
        window = self.course.window(paths)
        log_unit = motion.log_natural_time(log_gap + window.log_room)
        leap = draw(window.log_time - log_unit)
        log_time = leap.log_time + log_unit
        rise = self.course.advance(
            paths, window, log_time, arrived=leap.log_time >= window.log_span - log_unit
        )

        # Lengths are in units of the old gap, and the new one is made of the unused shares.
        room = np.exp(window.log_room)
        drifted = np.exp(log_time - log_gap + log_part(abs(motion.drift))) * np.sign(motion.drift)
        spare = room * leap.spare + np.maximum(window.share - drifted + rise, _RESERVE)
        after = spare - room * leap.overshoot
        paths.log_gap = log_gap + np.log(np.maximum(after, 0))

        jumped = after < 0
        crossed = jumped | self._has_met(paths, window.log_push)
        ended = crossed | self._has_escaped(paths)
        if self.limited:
            ended |= (paths.time >= paths.horizon) & (paths.horizon < math.inf)
            position = self._moved(
                paths.position, log_gap, room * leap.move + drifted, leap, log_time
            )

        if (done := np.flatnonzero(ended)).size:
            where, level = paths.index.take(done), pick(paths.level, done)
            unit, by_jump, over = log_gap.take(done), jumped.take(done), crossed.take(done)
            last = by_jump | ~over
            before = spare.take(done) + pick(room, done) * leap.undershoot.take(done)
            undershoot = np.exp(np.log(before * last) + unit)
            time = paths.time.take(done)
            escaped = ~over & (pick(paths.horizon, done) == math.inf)
            time[escaped] = undershoot[escaped] = math.inf
            final = level - undershoot
            if self.limited:
                final, undershoot = _agree(
                    paths.position.take(done), position.take(done), level, undershoot
                )
            overshoot = np.exp(np.log(np.maximum(-after.take(done), 0)) + unit)
            fields = over, time, final, undershoot, overshoot, level
            for target, values in zip(result, fields, strict=True):
                target[where] = values

        going = np.flatnonzero(~ended)
        rest = paths.only(going)
        if self.limited:
            jump = (leap.undershoot.take(going) + leap.overshoot.take(going)) * pick(room, going)
            with np.errstate(invalid="ignore"):
                landed = position.take(going) + np.exp(log_gap.take(going)) * jump
            gap = np.exp(rest.log_gap)
            rest.position, agreed = _agree(rest.position, landed, rest.level, gap)
            rest.log_gap = np.where(agreed == gap, rest.log_gap, np.log(agreed))
        return rest

    @np.errstate(invalid="ignore")
    def _moved(
        self, position: Floats, log_gap: Floats, move: Floats, leap: Leap, log_time: Floats
    ) -> Floats:
        """The position before any jump that ends the leap. It may be NaN if the gap overflows."""
        move = move * np.exp(log_gap)
        if (brief := leap.log_time < _BRIEF).any():
            # So far within its share, the noise is free.
            move[brief] = times_exp(*self.motion.increments(log_time[brief], self.rng))
        return position + move

    def _has_met(self, paths: Paths, log_push: Values) -> Mask:
        """Whether the gap is so small that float64 cannot tell the crossing from here and now."""
        motion, alpha = self.motion, self.motion.alpha
        margin = _CERTAINTY / motion.ladder_index
        log_resolution: Values
        if motion.up:
            log_resolution = min(_LOG_TINY, motion.log_scale + _LOG_TINY / alpha)
        else:
            # With no jump upwards there is no undershoot, and only the time has to settle.
            log_step = np.maximum(np.log(paths.time) - _CERTAINTY, _LOG_TINY)
            log_resolution = motion.log_scale + log_step / alpha
        # Beyond this distance a push is stronger than the noise, and could carry the path away.
        log_balance = (alpha * motion.log_scale - log_push) / (alpha - 1)
        return paths.log_gap < np.minimum(log_resolution, log_balance) - margin

    def _has_escaped(self, paths: Paths) -> Mask | bool:
        """Whether a path with no horizon is too far below the level ever to come back."""
        motion, alpha = self.motion, self.motion.alpha
        if motion.drift >= 0 or np.max(paths.horizon) < math.inf:
            return False
        # Each part gets half of the gap and half of the drift.
        log_half = math.log(-motion.drift) - math.log(2)
        power_tail = (alpha * log_part(motion.up) - log_half + _CERTAINTY) / (alpha - 1)
        thin_tail = (alpha * log_part(motion.down) - log_half) / (alpha - 1) + math.log(_CERTAINTY)
        far = paths.log_gap > max(power_tail, thin_tail) + math.log(2)
        return far & (paths.horizon == math.inf)


@np.errstate(invalid="ignore")
def _agree(previous: Floats, position: Floats, level: Values, gap: Floats) -> tuple[Floats, Floats]:
    """The position and the gap, with the one that has fewer right digits made from the other.

    Far below the barrier the sum of the moves is the better, and near it the gap.
    """
    distance = level - position
    summed = (gap > (np.abs(previous) + np.abs(position)) / 64) & (gap > 1e-300) & (gap < math.inf)
    summed &= np.abs(distance - gap) < gap / 64
    return np.where(summed, position, level - gap), np.where(summed, distance, gap)
