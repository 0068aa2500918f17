"""The terms of Theorem 1's double series, one by one."""

import functools
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from .._machinery.arguments import Number, positive, whole
from .._machinery.cost import charge, estimate
from .._machinery.precision import Real, accuracy, allow_sensitivity, mp, precise
from ._checks import stable_index

# The indices (k, n) of a term.
Cell: TypeAlias = tuple[int, int]


@precise
def term_size(
    k: int, n: int, s: Number, u: Number, alpha: Number, *, dps: int | None = None
) -> Real:
    r"""$m_{k,n}(s, u)$, the size of a term of the double series, apart from its sine.

    $$
    m_{k,n}(s, u) = \frac{\Gamma(k/\alpha + n)\,s^k u^n}{\pi\,k!\,\Gamma(\alpha n)}.
    $$

    At $s = (1 - x)\,t^{-1/\alpha}$ and $u = 1/t$ it is written $M_{k,n}$, and

    $$
    h_1(x, t) = \sum_{k, n \ge 1} (-1)^{k+n} \sin\frac{\pi k}{\alpha}\;M_{k,n}.
    $$

    Numerical notes
    ---------------
    Sums of many terms use `sizes`, which steps up each column by $\Gamma(z + 1) = z\,\Gamma(z)$.
    The tests compare it with this literal term.

    Examples
    --------
    The sum, beside the contour integral for $h$:

    >>> from mpmath import nstr, sinpi
    >>> from stablefp.reference.theorem1 import h_inversion
    >>> x, t, alpha = 0.3, 30, 1.7
    >>> s, u = (1 - x) * t ** (-1 / alpha), 1 / t
    >>> total = sum(
    ...     (-1) ** (k + n) * sinpi(k / alpha) * term_size(k, n, s, u, alpha)
    ...     for k in range(1, 10)
    ...     for n in range(1, 8)
    ... )
    >>> nstr([total, h_inversion(x, t, alpha)], 10)
    '[0.0009609727179, 0.0009609727179]'
    """
    k, n = whole("k", k, least=1), whole("n", n, least=1)
    s, u, alpha = positive("s", s), positive("u", u), stable_index(alpha)
    _allow_index(max(k, n))
    numerator = mp.gamma(k / alpha + n) * s**k * u**n
    return numerator / (mp.pi * mp.factorial(k) * mp.gamma(alpha * n))


def _allow_index(j: int) -> None:
    """Secure the bits that j-th powers and gamma functions magnify, though they may cancel."""
    allow_sensitivity(2 * j.bit_length())


def steps_to_vanish(epsilon: Real) -> int:
    """After this many steps that each gain a factor `epsilon`, a term no longer counts."""
    steps = int(accuracy() / -mp.log(epsilon, 2)) + 3
    charge(estimate(mp.prec, operations=5 * steps**2), f"A sum of {steps**2:.2g} terms")
    return steps


def sizes(cells: Iterable[Cell], s: Real, u: Real, alpha: Real) -> Iterator[tuple[Cell, Real]]:
    """Each cell with its m_{k,n}(s, u). Cells in sorted order share their gamma functions."""
    # No argument here is near a pole, and a rounded index is quicker than an exact one.
    alpha = +alpha

    @functools.cache
    def column(k: int) -> tuple[Real, Real]:
        _allow_index(k)
        return k / alpha, s**k * mp.rgamma(k + 1) / mp.pi

    @functools.cache
    def row(n: int) -> Real:
        _allow_index(n)
        return u**n * mp.rgamma(alpha * n)

    previous, rising = None, mp.zero
    for k, n in cells:
        fraction, factor = column(k)
        if previous == (k, n - 1):
            rising *= fraction + (n - 1)
        else:
            rising = factor * mp.gamma(fraction + n)
        previous = k, n
        yield previous, rising * row(n)


def series_arguments(x: Real, t: Real, alpha: Real) -> tuple[Real, Real]:
    """The s and u at which m_{k,n} is the term M_{k,n} of h_1(x, t)."""
    return (1 - x) * t ** (-1 / alpha), 1 / t


def signed_terms(cells: Iterable[Cell], s: Real, u: Real, alpha: Real) -> Iterator[Real]:
    """(-1)^(k+n) sin(pi k / alpha) m_{k,n}(s, u) for each cell."""
    sine = functools.cache(lambda k: mp.sinpi(k / alpha))
    for (k, n), size in sizes(cells, s, u, alpha):
        yield sine(k) * (-size if (k + n) % 2 else size)
