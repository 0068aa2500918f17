"""Quantiles, by inverting the logit of a distribution function."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize.elementwise import find_root

from .elementary import Floats

# Logarithms of ratios of float64 numbers all lie inside this grid.
_GRID = np.sinh(np.linspace(-9, 9, 289))


def solve_logit(logit: Callable[..., Floats], target: Floats, *parameters: Floats) -> Floats:
    """Find where the increasing `logit(ξ, *parameters)` meets the target; ±inf off the grid."""

    def miss(xi: Floats, goal: Floats, *rest: Floats) -> Floats:
        # asinh straightens the thin tail, whose logit is itself an exponential.
        return np.asarray(np.arcsinh(np.clip(logit(xi, *rest), -1e300, 1e300)) - goal)

    goal = np.arcsinh(target)
    cell = _bracket(miss, goal, parameters)
    result = np.where(cell == 0, -np.inf, np.inf)
    inside = (cell > 0) & (cell < _GRID.size)
    if inside.any():
        found = find_root(
            miss,
            (_GRID[cell[inside] - 1], _GRID[cell[inside]]),
            args=tuple(column[inside] for column in (goal, *parameters)),
            tolerances={"xatol": 1e-17, "xrtol": 3e-16, "fatol": 1e-16},
        )
        # Status −1 means that rounding moved the root onto an end of its cell.
        (left, right), (low, high) = found.bracket, found.f_bracket
        result[inside] = np.where(
            found.status == -1, np.where(abs(low) < abs(high), left, right), found.x
        )
    return result


def _bracket(
    miss: Callable[..., Floats], goal: Floats, parameters: tuple[Floats, ...]
) -> NDArray[np.intp]:
    """Return the index of the first grid point at or above each root."""
    if not parameters:
        return np.searchsorted(miss(_GRID, 0.0), goal)
    low, high = np.zeros(goal.size, np.intp), np.full(goal.size, _GRID.size)
    while (unsettled := low < high).any():
        middle = np.minimum((low + high) // 2, _GRID.size - 1)
        below = unsettled & (miss(_GRID[middle], goal, *parameters) < 0)
        low, high = np.where(below, middle + 1, low), np.where(unsettled & ~below, middle, high)
    return low
