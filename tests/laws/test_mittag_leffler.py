"""The float64 Mittag-Leffler function at every order, against closed forms and the reference."""

import math

import mpmath
import numpy as np
import pytest
from scipy.special import erfcx, rgamma

from stablefp import mittag_leffler
from stablefp.reference import preliminaries

# Both sides of each change of method, and of 1, where the roots cross the cut.
ORDERS = [1e-9, 0.01, 0.13, 0.5, 0.8, 0.8000001, 0.97, 1 - 2**-53, 1, 1 + 2**-52]
ORDERS += [1 + 1e-9, 1.01, 1.05, 1.37, 1.5, 1.9, 1.999, 2 - 1e-9, 2]


def point(alpha, rng):
    """z and beta, with the special values of beta at which leading terms vanish."""
    generic = [10 ** rng.uniform(-3, 2.1), 10 ** rng.uniform(-20, 0), rng.uniform(0, 4)]
    beta = rng.choice([1, 2, alpha, alpha + 1, abs(alpha - 1) or 3, *generic])
    by_radius = (10 ** rng.uniform(-1.5, 2.6)) ** alpha
    z = rng.choice([by_radius, -by_radius, rng.uniform(-3, 1), -(10 ** rng.uniform(0, 20))])
    return float(z), float(beta)


def error(z, alpha, beta):
    """The error of the logarithm, relative to the larger of the value and its oscillation."""
    exact = preliminaries.mittag_leffler(z, alpha, beta, dps=18)
    size = abs(exact)
    if alpha > 1 and z < 0 and (r := mpmath.mpf(-z) ** (1 / alpha)) > max(beta, 1):
        size = max(size, 2 / alpha * r ** (1 - beta) * mpmath.exp(r * mpmath.cospi(1 / alpha)))
    size = max(size, 1e-300)  # Below this a float has fewer digits.
    miss = abs(float(mittag_leffler(z, alpha, beta)) - exact)
    return float(miss / size / max(1, abs(mpmath.log(size))))


@pytest.mark.parametrize("alpha", ORDERS)
def test_against_the_reference(alpha):
    rng = np.random.default_rng(ORDERS.index(alpha))
    for _ in range(20 if alpha < 0.25 else 40):
        z, beta = point(alpha, rng)
        assert error(z, alpha, beta) <= 1e-13, (z, beta)


@pytest.mark.parametrize(
    ("z", "alpha", "beta"),
    [
        (1, 1e-12, 0.7),
        (1, 1e-60, 185),
        (2.3, 0.15, 170),
        (-1e300, 0.3, 1),
        (-1e100, 0.6, 0.6),
        (-300, 1, 1e-200),
        (-2000, 1.5, 150),
        (3000, 1.5, 150),
        (1e5, 1.5, 280),
        (-1.5, 1.5, 1e-200),
        (-1e33, 2, 1),
        (-1.7e308, 2, 0.3),
    ],
)
def test_extreme_arguments(z, alpha, beta):
    assert error(z, alpha, beta) <= 1e-14


@pytest.mark.parametrize(("alpha", "z"), [(1.999, -1.5e8), (2 - 1e-12, -1.234e24)])
@pytest.mark.parametrize("beta", [0.01, 1])
def test_the_phase_is_kept_far_out(alpha, z, beta):
    assert error(z, alpha, beta) <= 1e-13


def test_closed_forms():
    x = np.geomspace(1e-3, 25, 200)
    z = np.concatenate([-(x**4), -x, x])
    close = np.testing.assert_allclose
    close(mittag_leffler(z, 0.5), erfcx(-z), rtol=2e-13)
    close(mittag_leffler(z, 1), np.exp(z), rtol=1e-15)
    close(mittag_leffler(z, 1, 2), np.expm1(z) / z, rtol=1e-14)
    close(mittag_leffler(x, 2), np.cosh(np.sqrt(x)), rtol=1e-14)
    close(mittag_leffler(-(x * x), 2, 2) * x, np.sin(x), atol=1e-14)
    close(mittag_leffler(-x, 5e-324, 3), 0.5 / (1 + x), rtol=1e-14)


@pytest.mark.parametrize("alpha", [1e-300, *ORDERS])
@pytest.mark.parametrize("beta", [5e-324, 0.4, 1.5, 200, 1e300])
def test_the_whole_line(alpha, beta):
    sizes = np.concatenate([[5e-324, 1, 1.7e308], np.geomspace(1e-300, 1e300, 61)])
    assert np.isfinite(mittag_leffler(-sizes, alpha, beta)).all()
    assert (mittag_leffler(sizes, alpha, beta) >= 0).all()
    ends = mittag_leffler([0, np.inf, np.nan], alpha, beta)
    np.testing.assert_array_equal(ends, [rgamma(beta), np.inf, np.nan])


def test_minus_infinity_has_a_value_unless_the_oscillation_lasts():
    for alpha, beta in (0.01, 1), (1, 1), (1.999, 0.1), (2, 1.001):
        assert mittag_leffler(-math.inf, alpha, beta) == 0
    with pytest.raises(ValueError, match="has no limit"):
        mittag_leffler(-math.inf, 2)


@pytest.mark.parametrize("alpha", [0, -0.5, 2.0000001, math.nan])
def test_a_bad_order_is_named(alpha):
    with pytest.raises(ValueError, match="0 < alpha <= 2"):
        mittag_leffler(1, alpha)
