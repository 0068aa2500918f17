"""The sets of terms that Section 4.2 sums, and the four pieces that each leaves out."""

from .._machinery.arguments import Number, whole
from .._machinery.cost import charge
from ._anchors import row_end, term_sign
from ._checks import exact_index
from ._terms import Cell

# Making, sorting and summing one term. The limit on time also bounds the memory of a set.
CELL_SECONDS = 3e-5


def _afford(width: int, height: int) -> None:
    """Refuse a set of cells that is too large."""
    count = min(width * height, 10**300)
    charge(CELL_SECONDS * count, f"A set of {count:.2g} terms")


def index_set(r: int, alpha: Number) -> dict[Cell, int]:
    r"""$S'_r$, as a dictionary from each $(k, n)$ in it to the sign of that term: 1, -1 or 0.

    Start from the square $1 \le k, n \le r$, and extend it in two ways.

    1. Lengthen each row $n$ up to $k_n - 1$, where $k_n$ is `row_end`.
    2. Wherever the top row $n = r$ then has a positive term, add the negative term above it.

    The set does not depend on $x$ or $t$. What it leaves out is `left_out`.

    Examples
    --------
    $S'_6$, with $k$ running to the right and $n$ upwards. Its even rows end before the anchor 8,
    and its odd rows before the anchor 7.

    >>> signs = index_set(6, "1.7")
    >>> for n in range(8, 0, -1):
    ...     print(n, *(".+-"[signs.get((k, n), 0)] for k in range(1, 10)))
    8 . . . . . . . . .
    7 . . - - . . . . .
    6 - - + + - - - . .
    5 + + - - + + . . .
    4 - - + + - - - . .
    3 + + - - + + . . .
    2 - - + + - - - . .
    1 + + - - + + . . .
    >>> from math import pi, sin
    >>> all(sign * (-1) ** (k + n) * sin(pi * k / 1.7) > 0 for (k, n), sign in signs.items())
    True
    """
    r, alpha = whole("r", r, least=1), exact_index(alpha)
    k_even, k_odd = row_end(2, r, alpha), row_end(1, r, alpha)
    _afford(max(k_even, k_odd), r)
    signs = {}
    for k in range(1, max(k_even, k_odd)):
        top = term_sign(k, r, alpha)
        for n in range(1, r + 1):
            if k < (k_odd if n % 2 else k_even):
                signs[k, n] = -top if (r - n) % 2 else top
        if (k, r) in signs and top > 0:
            signs[k, r + 1] = -top
    return signs


def left_out(r: int, alpha: Number, extent: int) -> list[list[Cell]]:
    r"""The four pieces $E_1$ to $E_4$ that lie outside $S'_r$, as far as $k, n \le$ `extent`.

    Examples
    --------
    The pieces round $S'_6$, each cell marked with the number of its piece:

    >>> pieces = left_out(6, "1.7", extent=9)
    >>> def mark(cell):
    ...     return "".join(str(i + 1) for i in range(4) if cell in pieces[i]) or "."
    >>> for n in range(9, 0, -1):
    ...     print(n, *(mark((k, n)) for k in range(1, 10)))
    9 1 1 2 2 1 1 1 4 4
    8 1 1 2 2 1 1 1 4 4
    7 1 1 . . 1 1 1 4 4
    6 . . . . . . . 4 4
    5 . . . . . . 3 3 3
    4 . . . . . . . 3 3
    3 . . . . . . 3 3 3
    2 . . . . . . . 3 3
    1 . . . . . . 3 3 3

    With the set, they hold each of the 81 cells once.

    >>> from stablefp.reference.exact_sampling import index_set
    >>> cells = sum(pieces, list(index_set(6, "1.7")))
    >>> len(cells), len(set(cells))
    (81, 81)
    """
    r, alpha = whole("r", r, least=1), exact_index(alpha)
    end = whole("extent", extent, least=1) + 1
    _afford(end, end)
    k_r = row_end(r, r, alpha)
    k_n = {n: row_end(n, r, alpha) for n in range(1, min(r, end))}
    top = {k: term_sign(k, r, alpha) for k in range(1, min(k_r, end))}
    return [
        [(k, n) for k in top if top[k] <= 0 for n in range(r + 1, end)],
        [(k, n) for k in top if top[k] > 0 for n in range(r + 2, end)],
        sorted((k, n) for n in k_n for k in range(k_n[n], end)),
        [(k, n) for k in range(k_r, end) for n in range(r, end)],
    ]
