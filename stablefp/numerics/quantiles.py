"""Quantiles, by inverting the logit of a distribution function."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.optimize.elementwise import find_root

from .elementary import Floats

# Logarithms of ratios of float64 numbers all lie inside this grid.
_GRID = np.sinh(np.linspace(-9, 9, 289))
# Values of asinh(logit), which reach the smallest probability in float64.
_KNOTS = np.linspace(-7.5, 7.5, 769)
_MOST_STEPS = 4


class Inverse:
    """The inverse of one increasing logit, for repeated use: a spline, then Newton's method.

    The logit itself judges each answer, and any that has not settled is searched for afresh.
    """

    def __init__(self, logit: Callable[[Floats], Floats]) -> None:
        self._logit = logit
        roots = _search(logit, np.sinh(_KNOTS))
        known = np.isfinite(roots)
        # With too few roots to go by, any guess will do: it fails, and the search takes over.
        knots = (_KNOTS[known], roots[known]) if known.sum() > 1 else (_KNOTS, _KNOTS)
        self._spline = CubicSpline(*knots)

    def __call__(self, target: Floats) -> Floats:
        goal = np.arcsinh(target)
        return self._polish(self._spline(goal), self._spline(goal, 1), goal, target, _MOST_STEPS)

    def _polish(
        self, xi: Floats, slope: Floats, goal: Floats, target: Floats, steps: int
    ) -> Floats:
        if not steps:
            return _search(self._logit, target)
        miss = np.arcsinh(self._logit(xi)) - goal
        xi = xi - slope * miss
        # A step divides the miss by 1000 or more, so this one has left only rounding.
        unsettled = ~(np.abs(miss) < 1e-13)
        if count := np.count_nonzero(unsettled):
            rows = slice(None) if count == xi.size else unsettled
            xi[rows] = self._polish(xi[rows], slope[rows], goal[rows], target[rows], steps - 1)
        return xi


def solve_logit(logit: Callable[..., Floats], target: Floats, *parameters: Floats) -> Floats:
    """Find where the increasing `logit(ξ, *parameters)` meets the target; ±inf off the grid."""
    if target.size < 4 * _KNOTS.size or any((x != x[0]).any() for x in parameters):
        return _search(logit, target, *parameters)
    return Inverse(lambda xi: logit(xi, *(np.full_like(xi, x[0]) for x in parameters)))(target)


def _search(logit: Callable[..., Floats], target: Floats, *parameters: Floats) -> Floats:
    """Bracket each root on the grid, and close in on it."""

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
