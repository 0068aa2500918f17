"""The draws of the extrema have the law that the paper gives."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from stablefp import StableProcess
from tests.sampling.checks import ALPHAS, assert_cdf, assert_mean, assert_same_law, size_for
from tests.sampling.formulas import ORDERS, ladder_exponent, ladder_series


@pytest.fixture(scope="module", params=ALPHAS)
def alpha(request):
    return request.param


@pytest.fixture(scope="module")
def draws(alpha):
    return StableProcess(alpha).extrema().sample(size_for(alpha), rng=2)


def test_value_matches_scipy(alpha, draws):
    scale = abs(np.cos(np.pi * alpha / 2)) ** (1 / alpha)
    theirs = stats.levy_stable.rvs(alpha, 1, scale=scale, size=size_for(alpha), random_state=3)
    assert_same_law(draws.value, theirs)


def test_value_has_the_laplace_transform_that_defines_the_process(alpha, draws):
    for q in 0.3, 1:
        assert_mean(np.exp(-q * draws.value), np.exp(q**alpha))


def test_supremum_is_a_power_of_the_passage_time(alpha, draws):
    time = StableProcess(alpha).first_passage().sample(size_for(alpha), rng=4).time
    # A time that overflows stands for any supremum this small.
    assert_same_law(np.maximum(draws.supremum, 1e-100), np.maximum(time ** (-1 / alpha), 1e-100))


def test_supremum_time_has_the_arcsine_law(alpha, draws):
    law = stats.beta(1 - 1 / alpha, 1 / alpha)
    assert_cdf(draws.supremum_time, law.cdf, [1e-300, 1e-30, 1e-3, 0.1, 0.5, 0.9, 0.999])


@pytest.mark.parametrize(("c", "r"), [(0.05, 0.1), (0.3, 0.5), (0.6, 0.85)])
def test_supremum_and_its_time_match_the_series_for_m(alpha, draws, c, r):
    def below(time):
        terms = (c**alpha / time) ** ORDERS / (alpha * ORDERS)
        return ladder_series(alpha) @ terms * time ** (-1 / alpha) / special.gamma(1 / alpha)

    expected, _ = integrate.quad(below, r, 1, weight="alg", wvar=(0, 1 / alpha - 1))
    assert_mean((draws.supremum <= c) & (draws.supremum_time > r), expected)


def test_wiener_hopf_factorisation_at_an_exponential_time(alpha):
    """The joint law of all three fields, through an array of horizons and a scale."""
    rng, rate, scale = np.random.default_rng(5), 0.02, 0.4
    t = rng.exponential(1 / rate, size_for(alpha))
    draws = StableProcess(alpha, scale).extrema(t).sample(rng=rng)
    supremum, depth = draws.supremum / scale, (draws.supremum - draws.value) / scale
    for p, beta, mu in (0, 0.1, 0), (0.05, 0.3, 0), (0, 0, 0.1), (0.01, 0.02, 0.05):
        rise = ladder_exponent(alpha, rate, 0) / ladder_exponent(alpha, rate + p, beta)
        fall = 1 / (1 + mu * rate ** (-1 / alpha))
        assert_mean(np.exp(-p * draws.supremum_time - beta * supremum - mu * depth), rise * fall)
