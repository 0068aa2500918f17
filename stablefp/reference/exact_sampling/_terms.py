"""The terms of Theorem 1's double series, one by one."""

import functools
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from .._machinery.arguments import Number, positive, to_fraction, whole
from .._machinery.precision import Real, allow_sensitivity, mp, precise
from ._checks import stable_index

# The indices (k, n) of a term.
Cell: TypeAlias = tuple[int, int]


@precise
def term_size(
    k: int, n: int, s: Number, u: Number, alpha: Number, *, dps: int | None = None
) -> Real:
    r"""$m_{k,n}(s, u)$, the size of a term of Theorem 1's series, apart from its sine.

    $$
    m_{k,n}(s, u) = \frac{\Gamma(k/\alpha + n)\,s^k u^n}{\pi\,k!\,\Gamma(\alpha n)}.
    $$

    At $s = (1 - x)\,t^{-1/\alpha}$ and $u = 1/t$ it is written $M_{k,n}$, and

    $$
    h_1(x, t) = \sum_{k, n \ge 1} (-1)^{k+n} \sin\frac{\pi k}{\alpha}\;M_{k,n}.
    $$

    Examples
    --------
    With $x = 0$, $t = 8$ and $\alpha = 3/2$, the arguments are $s = 1/4$ and $u = 1/8$.

    >>> from mpmath import mpf, nstr, sinpi
    >>> from stablefp.reference.theorem1 import h
    >>> total = sum(
    ...     (-1) ** (k + n) * sinpi(k / mpf(1.5)) * term_size(k, n, 0.25, 0.125, 1.5)
    ...     for k in range(1, 20)
    ...     for n in range(1, 15)
    ... )
    >>> nstr([total, h(0, 8, 1.5)], 10)
    '[0.009258893401, 0.009258893401]'
    """
    cell = whole("k", k, least=1), whole("n", n, least=1)
    return next(sizes([cell], positive("s", s), positive("u", u), stable_index(alpha)))[1]


def sizes(cells: Iterable[Cell], s: Real, u: Real, alpha: Real) -> Iterator[tuple[Cell, Real]]:
    """Each cell with its m_{k,n}(s, u). Cells in sorted order share their gamma functions."""

    @functools.cache
    def column(k: int) -> tuple[Real, Real]:
        allow_sensitivity(2 * k.bit_length())
        return k / alpha, s**k * mp.rgamma(k + 1) / mp.pi

    @functools.cache
    def row(n: int) -> Real:
        allow_sensitivity(2 * n.bit_length())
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


def series_arguments(undershoot: Real, t: Real, alpha: Real) -> tuple[Real, Real]:
    """The s and u at which m_{k,n} is the term M_{k,n} of h_1(1 - undershoot, t)."""
    return undershoot * t ** (-1 / alpha), 1 / t


def signed_terms(cells: Iterable[Cell], s: Real, u: Real, alpha: Real) -> Iterator[Real]:
    """(-1)^(k+n) sin(pi k / alpha) m_{k,n}(s, u) for each cell."""
    exact = to_fraction(alpha)

    @functools.cache
    def sine(k: int) -> Real:
        # Reduced exactly, so that a sine which is zero or tiny comes out so.
        turns = round(k / exact)
        rest = k / exact - turns
        return (-1) ** turns * mp.sinpi(mp.mpf(rest.numerator) / rest.denominator)

    for (k, n), size in sizes(cells, s, u, alpha):
        yield sine(k) * (-size if (k + n) % 2 else size)
