"""Rejection in which each draw has a test of its own, and a stock of variables to feed it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from stablefp.numerics.elementary import Floats, Mask
from stablefp.sampling.elementary import BLOCK
from stablefp.sampling.interruption import checkpoint

Index = NDArray[np.intp]
# Makes one try for each index, and returns which succeeded, and the tries along the last axis.
Attempt = Callable[[Index], tuple[Mask, Floats]]

# Paths moved at once. Their workspace is some 50 arrays, three times that of a passage.
WALK_BLOCK = BLOCK // 2
# A smaller batch of variables costs hardly less.
_LEAST_STOCK = 4096


def pick(values: float | Floats, index: Index) -> float | Floats:
    """Some elements of an array, or a number that stands for all of them."""
    return values.take(index) if isinstance(values, np.ndarray) and values.ndim else values


def first_success(attempt: Attempt, size: int, least_batch: int) -> Floats:
    """For each index below `size`, which is positive, its first try that succeeds.

    The number of tries can have a heavy tail, so a straggler gets more and more of them at once.
    """
    pending, tries, result = np.arange(size), 0, None
    while pending.size:
        checkpoint()
        copies = max(
            1, min(max(tries // 4, least_batch // pending.size), WALK_BLOCK // pending.size)
        )
        tries += copies
        succeeded, values = attempt(pending.repeat(copies) if copies > 1 else pending)
        hits = winners = np.flatnonzero(succeeded)
        if copies > 1:
            winners, first = np.unique(hits // copies, return_index=True)
            hits = hits[first]
        if result is None:
            result = np.empty((len(values), size))
        served = pending.take(winners)
        for target, row in zip(result, values, strict=True):
            target[served] = row.take(hits)
        pending = np.delete(pending, winners)
    assert result is not None
    return result


class Stock:
    """Independent variables, along the last axis, that are drawn in batches and each used once."""

    def __init__(self, draw: Callable[[int], Floats]) -> None:
        self._draw = draw
        self._left: Floats = np.empty(0)

    def take(self, size: int) -> Floats:
        if size > self._left.shape[-1]:
            if size >= _LEAST_STOCK // 2:
                return self._draw(size)
            self._left = self._draw(_LEAST_STOCK)
        taken, self._left = self._left[..., :size], self._left[..., size:]
        return taken
