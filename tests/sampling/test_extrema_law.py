"""The draws of the extrema have the law that the paper gives."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from stablefp import StableProcess
from tests.sampling.checks import ALPHAS, assert_cdf, assert_mean, assert_same_law, size_for
from tests.sampling.formulas import (
    ORDERS,
    hitting_moment,
    ladder_exponent,
    ladder_moment,
    ladder_series,
)


@pytest.fixture(scope="module", params=ALPHAS)
def alpha(request):
    return request.param


@pytest.fixture(scope="module")
def draws(alpha):
    return StableProcess(alpha).extrema().sample(size_for(alpha), rng=2)


def test_value_matches_scipy(alpha, draws):
    scale = abs(np.cos(np.pi * alpha / 2)) ** (1 / alpha)
    theirs = stats.levy_stable.rvs(alpha, 1, scale=scale, size=300_000, random_state=3)
    assert_same_law(draws.value[:300_000], theirs)


def test_value_has_the_laplace_transform_that_defines_the_process(alpha, draws):
    for q in 0.3, 1:
        assert_mean(np.exp(-q * draws.value), np.exp(q**alpha))


def test_supremum_is_a_power_of_the_passage_time(alpha, draws):
    time = StableProcess(alpha).first_passage().sample(300_000, rng=4).time
    ours, theirs = draws.supremum[:300_000], time ** (-1 / alpha)
    # A time that overflows stands for any supremum this small.
    assert_same_law(np.maximum(ours, 1e-100), np.maximum(theirs, 1e-100))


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


def test_rise_and_fall_given_the_supremums_time_have_the_moments_of_corollary_6(alpha):
    # The tilt of the rise has the smallest effect of all the exponents, so this takes more draws.
    draws = StableProcess(alpha).extrema().sample(3 * size_for(alpha), rng=6)
    usable = (draws.supremum_time > 1e-200) & (draws.supremum_time < 0.999)
    time, supremum = draws.supremum_time[usable], draws.supremum[usable]
    rise = supremum / time ** (1 / alpha)
    fall = (supremum - draws.value[usable]) / (1 - time) ** (1 / alpha)
    for s in -0.25, 0.25:
        assert_mean(rise**s, special.gamma(1 - 1 / alpha) * ladder_moment(alpha, s))
        moment = hitting_moment(alpha, -(s + 1) / alpha) / hitting_moment(alpha, -1 / alpha)
        assert_mean(fall**s, moment)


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
