"""Each step of the proof behind the rejection step, beside a route that does not use it.

The density of V* comes from Abel's equation, and the moments from a Mellin transform.
"""

import numpy as np
import pytest
from scipy import integrate

from stablefp.sampling.elementary import saturating
from stablefp.sampling.ladder_density import density_ratio, log_proposal
from stablefp.sampling.ladder_ratio import monotone_brackets, tail_brackets
from tests.sampling.checks import MANY_ALPHAS
from tests.sampling.formulas import ladder_ratio_moment

GENERIC = [1.03, 1.2, 1.5, 1.64, 1.9]
# The relative error of `density_ratio` is below 1e-13, and a comparison takes two values.
ROUNDING = 2e-13


def log_variable_density(alpha, x):
    """The density of log V*, which is v p(v)."""
    beta, near = alpha - 1, min(alpha - 1, 2 - alpha)
    shape = 4 * (np.sinh(alpha * x / 2) ** 2 + np.sin(np.pi * (2 - alpha) / 2) ** 2)
    return density_ratio(alpha, x) * alpha / beta * np.sin(np.pi * near) / np.pi / shape


def integrated_moment(alpha, r):
    """By the trapezoid rule, whose step is far below the distance to the density's poles."""
    x = np.arange(-4000, 4001) / 40
    return np.exp(r * x) @ log_variable_density(alpha, x) / 40


def k(alpha, x):
    return np.sinh((2 - alpha) * x / 2) / np.sinh(x / 2) / np.expm1(alpha * x)


@pytest.mark.parametrize("alpha", GENERIC)
def test_moments_match_the_density(alpha):
    # Inside the strip of the Mellin transform, on both sides beyond it, and off the real axis.
    for r in (1 - alpha) / 3, 0.3, alpha - 0.4, 1.4 - 2 * alpha, 0.2 + 1.3j:
        assert ladder_ratio_moment(alpha, r) == pytest.approx(
            integrated_moment(alpha, r), rel=1e-11
        )
    if alpha > 1.3:
        assert integrated_moment(alpha, 1) == pytest.approx(1 / (alpha - 1), rel=1e-11)


@pytest.mark.parametrize("alpha", GENERIC)
@pytest.mark.parametrize("theta", [0.4, 2.7])
def test_levy_measure_gives_the_characteristic_function_of_the_density(alpha, theta):
    def jumps(x):
        return 2 * np.sin(theta * x / 2) ** 2 * k(alpha, x) / x

    exponent, _ = integrate.quad(jumps, 0, 40, epsabs=1e-13, epsrel=0, limit=200)
    tilt = (1 - alpha) / 2
    expected = integrated_moment(alpha, tilt + 1j * theta) / integrated_moment(alpha, tilt)
    assert np.exp(-2 * exponent) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("alpha", GENERIC)
def test_k_is_the_sum_of_malmstens_terms_and_is_positive_and_falls(alpha):
    x, half = np.geomspace(1e-3, 8, 200), (alpha - 1) / 2
    above = (np.exp(-(alpha + half) * x) + np.exp(-(alpha - half) * x)) / -np.expm1(-alpha * x)
    terms = above - np.exp(-(1 + half) * x) / -np.expm1(-x)
    np.testing.assert_allclose(k(alpha, x), terms, rtol=1e-11)
    assert (terms > 0).all()
    assert (np.diff(terms) < 0).all()


@pytest.mark.parametrize("alpha", MANY_ALPHAS)
def test_tilted_density_rises_to_1_and_then_falls(alpha):
    x = np.concatenate([[0], np.geomspace(1e-3 * (2 - alpha), 30, 300)])
    for side in -x, x:
        tilted = log_variable_density(alpha, side) * np.exp((1 - alpha) / 2 * side)
        assert (tilted[1:] <= tilted[:-1] * (1 + ROUNDING)).all()


@pytest.mark.parametrize("brackets", [monotone_brackets, tail_brackets])
@pytest.mark.parametrize("alpha", MANY_ALPHAS)
@saturating
def test_each_bracket_holds_by_itself_on_cells_of_any_width(alpha, brackets):
    rng = np.random.default_rng(int(alpha * 1e6))
    inner = np.concatenate([rng.uniform(0.5, 1, 20), 1 - 10 ** rng.uniform(-15, -1, 20)])
    nodes = np.abs(log_proposal(alpha, np.unique([0.5, *inner, 1])))
    floor, ceiling = brackets(alpha, nodes)
    # Both ends of each cell, and points between. The last cell reaches infinity.
    share = np.array([0, *rng.random(6), 1])[:, np.newaxis]
    log_v = nodes[:-1] + share * np.minimum(np.diff(nodes), 100)
    ratio = density_ratio(alpha, log_v.ravel()).reshape(log_v.shape)
    # SciPy's ratio of gamma functions is good to about 1e-11.
    assert (floor <= ratio * (1 + 1e-10)).all()
    assert (ratio <= ceiling * (1 + 1e-10)).all()
