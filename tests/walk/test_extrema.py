"""The extrema by stick-breaking."""

import numpy as np
import pytest
from scipy import stats

from stablefp import StableMotion, StableProcess
from stablefp.sampling.elementary import times_exp
from tests.sampling.checks import assert_cdf, assert_mean, assert_same_law
from tests.walk.formulas import exponent, positivity, wiener_hopf


@pytest.mark.parametrize(
    ("alpha", "up", "down", "drift"), [(1.5, 0.9, 0.6, -0.4), (1.01, 0, 2, 0), (1.99, 1, 3, 2)]
)
def test_an_increment_has_its_characteristic_function(alpha, up, down, drift):
    motion, rng = StableMotion(alpha, up, down, drift), np.random.default_rng(0)
    values = times_exp(*motion._kernel.increments(np.full(200_000, np.log(50)), rng))
    for xi in np.array([0.3, 1]) / (up + down) / 50 ** (1 / alpha):
        expected = np.exp(50 * exponent(motion, xi))
        assert_mean(np.cos(xi * values), expected.real)
        assert_mean(np.sin(xi * values), expected.imag)


@pytest.mark.parametrize("alpha", [1.01, 1.5, 1.999])
def test_a_vanishing_drift_gives_the_stable_process(alpha):
    ours = StableMotion(alpha, 0.7, drift=1e-200).extrema(3).sample(8000, rng=1)
    theirs = StableProcess(alpha, 0.7).extrema(3).sample(50_000, rng=2)
    for name in ours.to_dict():
        assert_same_law(ours[name], theirs[name])


@pytest.mark.parametrize(
    ("alpha", "up", "down", "drift"), [(1.5, 0.9, 0.6, -0.4), (1.2, 0, 1.3, 0.5), (1.8, 1, 2, 0)]
)
def test_the_factors_of_wiener_and_hopf(alpha, up, down, drift):
    motion, rng = StableMotion(alpha, up, down, drift), np.random.default_rng(3)
    draws = motion.extrema(rng.exponential(4, 10_000)).sample(rng=rng)
    assert_mean(np.exp(-0.4 * draws.supremum), wiener_hopf(motion, 0.25, 0.4))
    assert_mean(np.exp(0.4 * (draws.value - draws.supremum)), wiener_hopf(-motion, 0.25, 0.4))
    transform = 0.25 / (0.25 - exponent(motion, 0.3))
    assert_mean(np.cos(0.3 * draws.value), transform.real)
    assert_mean(np.sin(0.3 * draws.value), transform.imag)


@pytest.mark.parametrize(("alpha", "up", "down"), [(1.5, 1.2, 0.7), (1.1, 0.4, 1)])
def test_the_supremums_time_has_the_arcsine_law(alpha, up, down):
    motion = StableMotion(alpha, up, down)
    law = stats.beta(positivity(motion), 1 - positivity(motion), scale=5)
    assert_cdf(motion.extrema(5).sample(20_000, rng=4).supremum_time, law.cdf, [1e-3, 1, 3, 4.9])


def test_a_supremum_far_below_the_value_keeps_its_digits():
    # With no jump upwards and no horizon to speak of, it is exponential.
    draws = StableMotion(1.6, 0, 1e-10, drift=-3).extrema(1e300).sample(300, rng=5)
    assert_cdf(draws.supremum * (3 / 1e-16) ** (1 / 0.6), stats.expon.cdf, [0.1, 1, 3])
