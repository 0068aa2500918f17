"""Rejection on (0, 1) under a curve that is slow to evaluate, and has a bracket on each cell.

A proposal is a uniform point and a uniform height. A height outside its cell's bracket is decided
by the table, and the curve itself decides the rest. So the table changes no decision.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from stablefp.numerics.elementary import Floats, Mask
from stablefp.sampling.elementary import rejection, uniform

# Each bracket is widened by this fraction, which is far more than the rounding in its ends.
MARGIN = 1e-9


class Squeeze:
    """A curve, with its floor and ceiling on equal cells. Their number is a power of 2."""

    def __init__(self, curve: Callable[[Floats], Floats], floor: Floats, ceiling: Floats) -> None:
        self.curve = curve
        self.floor = floor * (1 - MARGIN)
        self.ceiling = ceiling * (1 + MARGIN)
        self.bound = float(self.ceiling.max())
        self._rate = float(self.floor.mean()) / self.bound

    def accepts(self, u: Floats, height: Floats) -> Mask:
        """Whether each height is below the curve at u."""
        cell = (u * self.floor.size).astype(np.intp)
        below = height < self.floor.take(cell)
        undecided = np.flatnonzero((height < self.ceiling.take(cell)) ^ below)
        if undecided.size:
            below[undecided] = height[undecided] < self.curve(u[undecided])
        return below

    def sample(self, size: int, rng: Generator) -> Floats:
        """Points whose density is proportional to the curve."""

        def accepted(n: int) -> Floats:
            u = uniform(n, rng)
            return u.compress(self.accepts(u, self.bound * rng.random(n)))

        return rejection(accepted, self._rate, size)
