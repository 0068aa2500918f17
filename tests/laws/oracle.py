"""Every float64 law beside an arbitrary-precision route to it, at random points of its range.

The tests take a few points of each case, and the accuracy benchmark takes many.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import mpmath
import numpy as np

from stablefp import StableProcess
from stablefp.reference import corollaries, preliminaries, theorem1
from stablefp.reference._machinery.contour import invert
from stablefp.reference._machinery.mittag_leffler import remainder
from stablefp.reference._machinery.precision import checked_sum, mp, precise
from stablefp.reference._machinery.transforms import decay, value_transform

DIGITS = 18


class Case(NamedTuple):
    """`point(alpha, rng)` gives the arguments of `ours(process, ...)` and `exact(..., alpha)`."""

    point: Callable
    ours: Callable  # logarithms
    exact: Callable  # the values themselves


def tolerance(alpha):
    """The bound that the accuracy page states."""
    if not 1.01 <= alpha <= 1.999:
        return 1e-8
    return 1e-12 if alpha >= 1.05 else 1e-10


def log_error(log_value, exact_log):
    return float(abs(log_value - exact_log) / max(1, abs(exact_log)))


def error(case, alpha, point):
    """The largest error of the logarithm, relative to max(1, |logarithm|)."""
    with mpmath.workdps(DIGITS):
        exact = case.exact(*point, alpha)
        logs = [mpmath.log(value) for value in (exact if isinstance(exact, tuple) else [exact])]
        ours = np.atleast_1d(case.ours(StableProcess(alpha), *point)).tolist()
        # A logarithm can itself overflow in the thin tail.
        return max(
            0.0 if a == float(b) else log_error(a, b) for a, b in zip(ours, logs, strict=True)
        )


def any_time(rng):
    return 10 ** (rng.uniform(-6, 8) if rng.random() < 0.5 else rng.uniform(-2, 1.5))


def thin_depth(alpha, t, rng):
    """A depth at which the thin tail's exponent is between 0.001 and 1e6."""
    exponent = 10 ** rng.uniform(-3, 2 if rng.random() < 0.7 else 6)
    return alpha * t ** (1 / alpha) * (exponent / (alpha - 1)) ** (1 - 1 / alpha)


def _timed(position):
    def point(alpha, rng):
        t = any_time(rng)
        return position(alpha, t, rng), t

    return point


def _near_zero(alpha, t, rng):
    return float(rng.choice([-1, 0, 1, 1])) * 10 ** rng.uniform(-12, -2)


def _bulk(alpha, t, rng):
    return rng.uniform(0, 1) if rng.random() < 0.5 else -rng.uniform(0, 1) * t ** (1 / alpha)


def _below(alpha, t, rng):
    return -thin_depth(alpha, t, rng)


def _above(alpha, t, rng):
    return t ** (1 / alpha) * 10 ** (
        rng.uniform(-2, 1.5) if rng.random() < 0.6 else rng.uniform(-9, 9)
    )


POSITIONS = {
    "bulk": _bulk,
    "at and beside 0": _near_zero,
    "near the level": lambda alpha, t, rng: 1 - 10 ** rng.uniform(-9, -0.3),
    "thin tail": _below,
}


def _any_position(alpha, t, rng):
    return list(POSITIONS.values())[rng.integers(len(POSITIONS))](alpha, t, rng)


def _tails(lower):
    return lower, checked_sum([mp.one, -lower])


def _inverse(transform, depth, t, alpha):
    return invert(transform, mp.mpf(depth), mp.mpf(t), alpha)


@precise
def value_tails(x, t, alpha):
    x, alpha = mp.mpf(x), mp.mpf(alpha)
    if x <= 0:
        return _tails(_inverse(lambda q, y: mp.exp(x * y) / (alpha * q), -x, t, alpha))
    return _tails(_inverse(lambda q, y: -remainder(q * x**alpha, alpha, mp.one) / q, 0, t, alpha))[
        ::-1
    ]


@precise
def hitting_tails(x, t, alpha):
    x, alpha = mp.mpf(x), mp.mpf(alpha)
    return _tails(
        _inverse(
            lambda q, y: alpha * value_transform(x, q, y, alpha) / y, decay(x, alpha), t, alpha
        )
    )


@precise
def time_given_tails(x, t, alpha):
    x, alpha = mp.mpf(x), mp.mpf(alpha)

    def crossed(q, y):
        return mp.exp((x - 1) * y) * value_transform(mp.one, q, y, alpha) / q

    def integral(transform, depth):
        return precise(lambda: _inverse(transform, depth, t, alpha))()

    free = integral(lambda q, y: value_transform(x, q, y, alpha) / q, decay(x, alpha))
    return _tails(
        checked_sum([free, -integral(crossed, 1 - x)]) / theorem1.occupation_density(x, alpha)
    )


@precise
def supremum_time_law(t, alpha):
    """By the transform E_{α,1}(q) − y E_{α,2}(q), whose exponentials cancel."""
    alpha = mp.mpf(alpha)

    def transform(q, y):
        return y * remainder(q, alpha, mp.mpf(2)) - remainder(q, alpha, mp.one)

    lower = _inverse(lambda q, y: transform(q, y) / q, 0, t, alpha)
    return _inverse(transform, 0, t, alpha), *_tails(lower)


def crossing_law(name, z, alpha):
    """The density, cdf and sf of a law in space, from mpmath's incomplete beta function."""
    with mpmath.workdps(80):
        z, a = mpmath.mpf(z), mpmath.mpf(alpha)
        b = a - 1
        sine = mpmath.sinpi(b) / mpmath.pi

        def gap_cdf(u):
            return mpmath.betainc(1 - b, b, 0, min(u, 1), regularized=True)

        u = 1 - z if name == "position" else z
        rest = max(1 - u, 0)
        undershoot_cdf = gap_cdf(u) - sine / b * u**-b * (1 - rest**b)
        if name == "overshoot":
            pdf, cdf = sine * z**-b / (1 + z), gap_cdf(z / (1 + z))
        elif name == "supremum":
            pdf, cdf = sine * z ** (b - 1) * rest**-b, 1 - gap_cdf(rest)
        elif name == "jump":
            pdf = sine * z ** (-1 - a) * (a * z - 1 + rest**a)
            cdf = undershoot_cdf - z * pdf / a
        else:
            pdf = sine * (1 - rest**b) * u**-a
            cdf = undershoot_cdf if name == "undershoot" else 1 - undershoot_cdf
        return pdf, cdf, 1 - cdf


def _three(law, x):
    return law.logpdf(x), law.logcdf(x), law.logsf(x)


def _crossing_case(name):
    def point(alpha, rng):
        small = 10 ** rng.uniform(-14, 0)
        inside = [small, 1 - small, rng.random()]
        options = {"supremum": inside, "position": [*inside, -small, -1 / small]}
        return (float(rng.choice(options.get(name, [*inside, 1 + small, 1 / small]))),)

    return Case(
        point,
        lambda process, z: _three(getattr(process.first_passage(), name), z),
        lambda z, alpha: crossing_law(name, z, alpha),
    )


def _value_case(position):
    return Case(
        _timed(position),
        lambda process, x, t: _three(process.value(t), x),
        lambda x, t, alpha: (preliminaries.value_pdf(x, t, alpha), *value_tails(x, t, alpha)),
    )


def _hitting_case(position):
    return Case(
        _timed(position),
        lambda process, x, t: _three(process.hitting_time(x), t),
        lambda x, t, alpha: (preliminaries.hitting_pdf(x, t, alpha), *hitting_tails(x, t, alpha)),
    )


def _time_alone(alpha, rng):
    return (any_time(rng),)


def _passage_time(t, alpha):
    return theorem1.time_pdf(t, alpha), theorem1.time_cdf(t, alpha), theorem1.time_sf(t, alpha)


def _supremum(c, t, alpha):
    """The supremum is above c just when the passage of c has happened."""
    pdf, cdf, sf = (
        f(t, alpha, c) for f in (theorem1.time_pdf, theorem1.time_cdf, theorem1.time_sf)
    )
    return pdf * alpha * t / c, sf, cdf


def _infimum(x, t, alpha):
    """The infimum is below x just when x has been hit."""
    return preliminaries.hitting_pdf(x, t, alpha) * alpha * t / -x, *hitting_tails(x, t, alpha)


def _time_given(x, t, alpha):
    density = theorem1.h(x, t, alpha) / theorem1.occupation_density(x, alpha)
    return density, *time_given_tails(x, t, alpha)


def _supremum_given(alpha, rng):
    x, t = _timed(_any_position)(alpha, rng)
    return max(x, 0) + (1 - max(x, 0)) * rng.uniform(0.01, 1), t, x


CASES = {
    **{
        f"killed_pdf, {region}": Case(_timed(position), StableProcess.killed_logpdf, theorem1.h)
        for region, position in POSITIONS.items()
    },
    "value, below 0": _value_case(_below),
    "value, at and beside 0": _value_case(_near_zero),
    "value, above 0": _value_case(_above),
    "supremum at a time": Case(
        _timed(_above), lambda process, c, t: _three(process.supremum(t), c), _supremum
    ),
    "infimum at a time": Case(
        _timed(_below), lambda process, x, t: _three(process.infimum(t), x), _infimum
    ),
    "hitting_time, below 0": _hitting_case(_below),
    "hitting_time, above 0": _hitting_case(_above),
    "passage time": Case(
        _time_alone, lambda process, t: _three(process.first_passage().time, t), _passage_time
    ),
    "supremum_time": Case(
        _time_alone,
        lambda process, t: _three(process.first_passage().supremum_time, t),
        supremum_time_law,
    ),
    "time_given": Case(
        _timed(_any_position),
        lambda process, x, t: _three(process.first_passage().time_given(x), t),
        _time_given,
    ),
    "supremum_cdf_given": Case(
        _supremum_given,
        lambda process, c, t, x: math.log(
            max(process.first_passage().supremum_cdf_given(c, t, x), 1e-300)
        ),
        lambda c, t, x, alpha: max(corollaries.supremum_cdf_given(c, t, x, alpha), 1e-300),
    ),
    "value_supremum_pdf": Case(
        _timed(_any_position),
        lambda process, x, t: process.extrema(t).value_supremum_logpdf(x, 1),
        lambda x, t, alpha: corollaries.value_supremum_pdf(x, 1, t, alpha),
    ),
    "ladder_density": Case(
        _time_alone,
        lambda process, t: process.ladder_logdensity(1, t),
        lambda t, alpha: corollaries.ladder_density(1, t, alpha),
    ),
    **{
        name: _crossing_case(name)
        for name in ("position", "undershoot", "overshoot", "jump", "supremum")
    },
}
