"""The sets of terms that Section 4.2 sums. They depend on alpha alone, and are found exactly."""

import itertools
import math
from fractions import Fraction

from .._machinery.arguments import Number, whole
from .._machinery.cost import charge
from .._machinery.precision import Real, mp, precise
from ._checks import exact_index
from ._terms import Cell

_FRACTION_SECONDS = 1e-5
# Making, sorting and summing one term. The limit on time also bounds the memory of a set.
CELL_SECONDS = 3e-5


def _margin(alpha: Fraction) -> Fraction:
    """d_alpha."""
    return min(1 / alpha - Fraction(1, 2), (1 - 1 / alpha) / 2)


@precise
def least_sine(alpha: Number, *, dps: int | None = None) -> Real:
    r"""$\delta_\alpha = \sin(\pi d_\alpha)$, the least value of $\sin(\pi k/\alpha)$ on $A_\alpha$.

    $$
    d_\alpha = \Big(\frac1\alpha - \frac12\Big) \wedge \Big(\frac12 - \frac1{2\alpha}\Big).
    $$

    The construction takes $\epsilon = \delta_\alpha/24$. Its largest value is at $\alpha = 3/2$.

    Examples
    --------
    >>> print(least_sine(1.5))
    0.5
    """
    margin = _margin(exact_index(alpha))
    return mp.sinpi(mp.mpf(margin.numerator) / margin.denominator)


def is_anchor(k: int, alpha: Number) -> bool:
    r"""Whether the integer $k$ is in $A_\alpha$, that is, $\sin(\pi k/\alpha) \ge \delta_\alpha$.

    $$
    A_\alpha = \bigcup_{j \in \mathbb{Z}}
        \big[(2j + d_\alpha)\,\alpha,\ (2j + 1 - d_\alpha)\,\alpha\big].
    $$

    We call these integers anchors; the paper writes $K_\alpha$ for them. Membership is decided in
    exact arithmetic, so pass `alpha` as a string where a decimal is meant.

    Examples
    --------
    >>> from math import pi, sin
    >>> [k for k in range(1, 20) if is_anchor(k, "1.8")]
    [1, 4, 5, 8, 11, 12, 15, 16, 19]
    >>> [k for k in range(1, 20) if sin(pi * k / 1.8) >= least_sine("1.8")]
    [1, 4, 5, 8, 11, 12, 15, 16, 19]
    """
    exact = exact_index(alpha)
    return _margin(exact) <= whole("k", k) / exact % 2 <= 1 - _margin(exact)


def window(alpha: Number) -> int:
    r"""A number of consecutive integers that must hold an even anchor and an odd one.

    $$
    W_\alpha = 2 \left\lceil \frac{1 \wedge (\alpha - 1/2)}{\alpha - 1} \right\rceil + 2.
    $$

    This replaces the $2L_\alpha$ of Lemma 19, which can be too small.

    Examples
    --------
    >>> window("1.1"), window("1.5"), window("1.8")
    (14, 6, 6)
    """
    exact = exact_index(alpha)
    return 2 * math.ceil(min(Fraction(1), exact - Fraction(1, 2)) / (exact - 1)) + 2


def row_end(n: int, r: int, alpha: Number) -> int:
    r"""$k_n$, the first anchor beyond $r$ that has the parity of $n$.

    The term at $(k_n, n)$ is then positive, and at least $\delta_\alpha M_{k_n,n}$. Row $n$ of the
    sum stops just before it, so that what is left of the row begins with a large positive term.

    Examples
    --------
    >>> row_end(1, 5, "1.8"), row_end(2, 5, "1.8")
    (11, 8)
    """
    n, r, exact = whole("n", n, least=1), whole("r", r), exact_index(alpha)
    longest = window(exact)
    charge(5 * _FRACTION_SECONDS * longest, f"A search of up to {longest} integers")
    first = r + 1 + (r + 1 + n) % 2
    return next(k for k in itertools.count(first, 2) if is_anchor(k, exact))


def index_set(r: int, alpha: Number) -> dict[Cell, int]:
    r"""$S'_r$, as a dictionary from each $(k, n)$ in it to the sign of that term: 1, -1 or 0.

    Start from the square $1 \le k, n \le r$, and extend it in two ways.

    1. Lengthen each row $n$ up to $k_n - 1$.
    2. Wherever the top row $n = r$ then has a positive term, add the negative term above it.

    Every row and every column that is left out now begins with a term that is not negative. Once
    $r$ is so large that the terms fall quickly (Lemma 18), these first terms outweigh all that
    follow them. So the sum over $S'_r$ is below $h$. The signs do not depend on $x$ or $t$.

    Examples
    --------
    $S'_6$, with $k$ running to the right and $n$ upwards:

    >>> signs = index_set(6, "1.7")
    >>> for n in range(7, 0, -1):
    ...     row = ({1: "+", -1: "-", None: "."}[signs.get((k, n))] for k in range(1, 13))
    ...     print(n, *row)
    7 . . - - . . . . . . . .
    6 - - + + - - - . . . . .
    5 + + - - + + . . . . . .
    4 - - + + - - - . . . . .
    3 + + - - + + . . . . . .
    2 - - + + - - - . . . . .
    1 + + - - + + . . . . . .
    """
    r, exact = whole("r", r, least=1), exact_index(alpha)
    ends = {parity: row_end(2 + parity, r, exact) for parity in (0, 1)}
    count = min(r * max(ends.values()), 10**300)
    charge(CELL_SECONDS * count, f"A set of {count:.2g} terms")
    signs = {}
    for k in range(1, max(ends.values())):
        phase = k / exact % 2
        sine = 0 if phase.denominator == 1 else 1 if phase < 1 else -1
        for n in range(1, r + 1):
            if k < ends[n % 2]:
                signs[k, n] = -sine if (k + n) % 2 else sine
        if signs.get((k, r)) == 1:
            signs[k, r + 1] = -1
    return signs
