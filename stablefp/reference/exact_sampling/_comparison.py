"""Deciding whether a number is below h, by enclosing h no more tightly than that takes."""

import itertools
import math
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from .._machinery.arguments import Number, difference, positive, whole
from .._machinery.contour import thinness
from .._machinery.cost import charge, estimate
from .._machinery.precision import (
    Real,
    allow_cancellation,
    allow_sensitivity,
    checked_sum,
    mp,
    precise,
)
from .._machinery.series import first_index
from ..preliminaries import value_pdf
from ..theorem1 import h_inversion, occupation_density
from ._checks import exact_index, stable_index, unit_position
from ._terms import series_arguments, signed_terms

Method: TypeAlias = Literal["bound", "series", "free density", "integral"]

# Beyond this order a partial sum is slower than the integral.
_HIGHEST_ORDER = 120
_FIRST_DIGITS = 6


class Enclosure(NamedTuple):
    """A number that is within `radius` of `centre`."""

    centre: Real
    radius: Real


class Verdict(NamedTuple):
    """Whether a height is `below` $h$, and the `method` that settled it."""

    below: bool
    method: Method


def _remainder(undershoot: Real, t: Real, alpha: Real, order: int) -> Real:
    """A bound on the terms of this order and above, or infinity if they are still rising."""

    def band(j: int) -> Real:
        size = mp.gamma(j / alpha) * mp.rgamma(j - 1) * t ** (-j / alpha)
        return j / alpha * size * undershoot * (1 + undershoot) ** (j - 2) / mp.pi

    first = band(order)
    ratio = first / band(order - 1)
    return first / (1 - ratio) if ratio < 1 else mp.inf


@precise
def partial_sum(
    x: Number, t: Number, alpha: Number, order: int, *, dps: int | None = None
) -> Enclosure:
    r"""The terms of $h_1(x, t)$ with $k + \alpha n$ below `order`, and a bound on all the others.

    Let $P \ge 3$ be the order. The terms with $j \le k + \alpha n < j + 1$ come to at most

    $$
    B_j = \frac{j}{\alpha\pi}\,\frac{\Gamma(j/\alpha)}{\Gamma(j - 1)}\,
        \frac{(1 - x)\,(2 - x)^{j-2}}{t^{j/\alpha}}
    $$

    once $B_j$ is falling. The sequence is log-concave, so if $\rho = B_P/B_{P-1}$ is below 1, the
    remainder is at most $B_P/(1 - \rho)$. Otherwise the radius returned is infinite.

    Examples
    --------
    Each line has the true error, then the bound.

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h_inversion
    >>> exact = h_inversion(0.5, 1, 1.5)
    >>> for order in (10, 20, 30):
    ...     centre, radius = partial_sum(0.5, 1, 1.5, order)
    ...     print(nstr(abs(centre - exact), 2), nstr(radius, 2))
    0.00012 0.81
    2.6e-7 0.001
    2.8e-12 1.8e-7
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    order = whole("order", order, least=3)
    count = min(order, 10**100) ** 2 / 2
    charge(estimate(mp.prec, operations=8 * count), f"A partial sum of {count:.2g} terms")
    allow_sensitivity(2 * order.bit_length())
    exact = exact_index(alpha)
    cells = ((k, n) for k in range(1, order) for n in range(1, math.ceil((order - k) / exact)))
    terms = signed_terms(cells, *series_arguments(1 - x, t, alpha), alpha)
    return Enclosure(checked_sum(terms), _remainder(1 - x, t, alpha, order))


def _between(low: Real, high: Real) -> Enclosure:
    return Enclosure((high + low) / 2, (high - low) / 2)


def _ceiling(x: Real, alpha: Real) -> Real:
    """A bound on h_1(x, t) for all t, when x > 0."""
    return alpha * (1 - x) / (mp.pi * x * mp.cospi(1 / (2 * alpha)) ** alpha)


def _by_series(x: Real, t: Real, alpha: Real, height: Real) -> Iterator[Enclosure]:
    """Partial sums that gain two digits each, for as long as they are short."""
    for digits in itertools.count(1, 2):
        tolerance = height / 10**digits

        def enough(order: int, tolerance: Real = tolerance) -> bool:
            return bool(_remainder(1 - x, t, alpha, order) <= tolerance)

        if not enough(_HIGHEST_ORDER):
            return
        allow_cancellation(4 * digits)
        centre, radius = partial_sum(x, t, alpha, first_index(enough, 3), dps=digits + 6)
        yield Enclosure(centre, radius + abs(centre) / 10 ** (digits + 4))


def _by_free_density(x: Real, t: Real, alpha: Real) -> Enclosure:
    """g_t(x), less at most the share of the paths that have time to come down from the level."""
    free = value_pdf(x, t, alpha, dps=_FIRST_DIGITS)
    error = free / 10 ** (_FIRST_DIGITS - 1)
    # Capping the exponent only widens the enclosure, and saves bits.
    crossed = (1 - 1 / alpha) * mp.exp(-min(thinness(1 - x, t, alpha), 1000))
    return _between(free - crossed - error, free + error)


def _by_integral(x: Real, t: Real, alpha: Real, digits: int) -> Enclosure:
    """h by its contour integral, which is taken no nearer the level than `digits` require."""
    allow_cancellation(4 * digits)
    beta = alpha - 1
    # h / v has a limit at the level, so a position farther off can stand in, at a known error.
    gap = mp.ldexp(1, mp.mag(beta**3 / 10**digits))
    nearby = min(x, difference(1, gap))
    mass = occupation_density(x, alpha)
    centre = h_inversion(nearby, t, alpha, dps=digits) * mass / occupation_density(nearby, alpha)
    drift = 4 * gap * mass / (beta**3 * t) if nearby < x else 0
    return Enclosure(centre, centre / 10 ** (digits - 1) + drift)


def _enclosures(x: Real, t: Real, alpha: Real, height: Real) -> Iterator[tuple[Method, Enclosure]]:
    """Intervals that hold h_1(x, t), the cheapest first. Their widths tend to 0."""
    if x > 0:
        yield "bound", _between(0, _ceiling(x, alpha))
    for enclosure in _by_series(x, t, alpha, height):
        yield "series", enclosure
    yield "free density", _by_free_density(x, t, alpha)
    for doubling in itertools.count():
        yield "integral", _by_integral(x, t, alpha, _FIRST_DIGITS << doubling)


@precise
def compare(
    height: Number, x: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Verdict:
    r"""Whether `height` is below $h_1(x, t)$, for $0 \le x < 1$.

    A comparison does not need the value of $h$, only an interval that holds $h$ and not the height.
    These are tried in turn, and the first that excludes the height settles the matter.

    | Method | Interval |
    |---|---|
    | `"bound"` | From 0 to a multiple of $(1 - x)/x$. |
    | `"series"` | A `partial_sum`, with two more digits each time, up to order 120. |
    | `"free density"` | Just below $g_t(x)$, when $t$ is too short for a return from the level. |
    | `"integral"` | `theorem1.h_inversion` at 6, 12, 24, … digits. |

    Examples
    --------
    >>> from stablefp.reference.theorem1 import h
    >>> print(h(0.5, 1, 1.5))
    0.0880133493240202
    >>> compare(0.08801, 0.5, 1, 1.5)
    Verdict(below=True, method='series')
    >>> compare(0.08802, 0.5, 1, 1.5)
    Verdict(below=False, method='series')

    At a short time the series is out of reach, and is not needed.

    >>> compare(0.5, 0.5, 0.001, 1.5)
    Verdict(below=False, method='free density')
    """
    height = positive("height", height)
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    return next(
        Verdict(height < centre, method)
        for method, (centre, radius) in _enclosures(x, t, alpha, height)
        # The margin covers the rounding of this very comparison.
        if abs(height - centre) > radius + mp.ldexp(abs(centre) + radius, 8 - mp.prec)
    )
