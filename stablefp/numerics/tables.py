"""Piecewise Chebyshev tables of a smooth function, refined until they reach a tolerance."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from .elementary import Floats, horner

_POINTS = 16
_MOST_PANELS = 2000
# Nodes include both ends of a panel, so neighbours meet without a jump.
_NODES = chebyshev.chebpts2(_POINTS)
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(_NODES, _POINTS - 1))
# On a 32nd of a panel, a polynomial of degree 6 follows the panel's own to rounding.
_PIECES = 32
_PIECE_NODES = (1 + chebyshev.chebpts2(7)) / 2
_CELLS, _CELLS_PER_UNIT = 8192, 64


def _to_pieces() -> Floats:
    """The matrices that take a panel's Chebyshev series to a power series on each piece."""
    x = (np.arange(_PIECES)[:, None] + _PIECE_NODES) * (2 / _PIECES) - 1
    values = chebyshev.chebvander(x, _POINTS - 1)
    return np.linalg.solve(np.vander(_PIECE_NODES, increasing=True), values).astype(float)


_TO_PIECES = _to_pieces()


class Table:
    """Polynomials on adjacent panels, continued as a constant beyond the outer edges.

    Each panel is cut into equal pieces, where a short polynomial serves. The panel of a point is
    looked up in a uniform grid of cells, and searched for only if an edge crosses its cell.
    """

    def __init__(self, edges: Floats, means: Floats, series: Floats) -> None:
        self._edges, self._rates = edges, _PIECES / np.diff(edges)
        pieces = np.einsum("jki,pi->kpj", _TO_PIECES, series)
        pieces[0] += means[:, None]
        # One row for each power, one column for each piece, and a last column for the right edge.
        self._coefficients = np.pad(pieces.reshape(_PIECE_NODES.size, -1), [(0, 0), (0, 1)])
        self._coefficients[0, -1] = means[-1] + series[-1].sum()

        panels = self._search(np.arange(-_CELLS / 2, _CELLS / 2 + 1) / _CELLS_PER_UNIT)
        self._guide = np.where(np.diff(panels) == 0, panels[:-1], -1)
        self._guide[[0, -1]] = -1

    def _search(self, x: Floats) -> NDArray[np.intp]:
        return self._edges[1:-1].searchsorted(x, side="right")

    def __call__(self, x: Floats) -> Floats:
        if x.size == 1 and self._edges[0] < (point := x.item()) < self._edges[-1]:
            # The same arithmetic on Python's floats, which spares NumPy's cost for each step.
            row = self._search(x).item()
            piece, local = divmod(float((point - self._edges[row]) * self._rates[row]), 1)
            column = self._coefficients[:, _PIECES * row + int(piece)]
            return np.array(horner(local, column.tolist()), ndmin=x.ndim)

        x = x.clip(self._edges[0], self._edges[-1])
        cell = np.floor(x * _CELLS_PER_UNIT).astype(np.intp) + _CELLS // 2
        panel = self._guide.take(cell, mode="clip")
        unsure = np.nonzero(panel < 0)
        panel[unsure] = self._search(x[unsure])

        place = (x - self._edges.take(panel)) * self._rates.take(panel)
        whole = np.floor(place)
        pieces = whole.astype(np.intp) + _PIECES * panel
        return horner(place - whole, [row.take(pieces, mode="clip") for row in self._coefficients])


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
        starts.append(left[good])
        rows.append(np.hstack([mean, series])[good])
        left = np.concatenate([left[~good], centre[~good]])
        right = np.concatenate([centre[~good], right[~good]])
    start = np.concatenate(starts)
    order = np.argsort(start)
    panels = np.concatenate(rows)[order]
    return Table(np.append(start[order], edges[-1]), panels[:, 0], panels[:, 1:])
