"""Piecewise Chebyshev tables of a smooth function, refined until they reach a tolerance."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from .elementary import Floats

_POINTS = 16
_MOST_PANELS = 2000
# Nodes include both ends of a panel, so neighbours meet without a jump.
_NODES = chebyshev.chebpts2(_POINTS)
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(_NODES, _POINTS - 1))
_TO_MONOMIAL = np.transpose(
    [np.pad(chebyshev.cheb2poly([0] * k + [1]), (0, _POINTS - 1 - k)) for k in range(_POINTS)]
)


@dataclass(frozen=True)
class Table:
    """Polynomials on adjacent panels, continued as a constant beyond the outer edges."""

    edges: Floats
    coefficients: Floats  # One row per power of the local coordinate, one column per panel.

    def __call__(self, x: Floats) -> Floats:
        x = np.clip(x, self.edges[0], self.edges[-1])
        panel = np.searchsorted(self.edges[1:-1], x)
        centres, radii = (self.edges[1:] + self.edges[:-1]) / 2, np.diff(self.edges) / 2
        local = (x - centres[panel]) / radii[panel]
        total = self.coefficients[-1][panel]
        for row in self.coefficients[-2::-1]:
            total *= local
            total += row[panel]
        return np.asarray(total)


def tabulate(
    function: Callable[[Floats], Floats], edges: Floats, tolerance: Callable[[Floats], Floats]
) -> Table:
    """Halve each panel until its last Chebyshev coefficients fall below the tolerance there."""
    left, right = edges[:-1], edges[1:]
    starts: list[Floats] = []
    rows: list[Floats] = []
    while left.size:
        if left.size + sum(map(len, starts)) > _MOST_PANELS:
            raise ArithmeticError("a table did not converge: its function is too noisy in float64")
        centre = (left + right) / 2
        x = centre[:, None] + (right - centre)[:, None] * _NODES
        values = function(x.ravel()).reshape(x.shape)
        # Fitting the variation alone keeps the rounding of a large mean out of the coefficients.
        mean = values.mean(axis=1, keepdims=True)
        series = (values - mean) @ _TO_CHEBYSHEV.T
        good = np.abs(series[:, -3:]).max(axis=1) <= tolerance(x).min(axis=1)
        monomial = series @ _TO_MONOMIAL.T
        monomial[:, :1] += mean
        starts.append(left[good])
        rows.append(monomial[good])
        left = np.concatenate([left[~good], centre[~good]])
        right = np.concatenate([centre[~good], right[~good]])
    start = np.concatenate(starts)
    order = np.argsort(start)
    return Table(np.append(start[order], edges[-1]), np.concatenate(rows)[order].T.copy())
