"""The draws of the passage event have the law that the paper gives."""

import itertools

import numpy as np
import pytest
from scipy import integrate, special, stats

from stablefp import StableProcess
from tests.sampling.checks import ALPHAS, assert_cdf, assert_mean, size_for
from tests.sampling.formulas import ORDERS, hitting_moment, killed_transform, ladder_series

LEVEL, SCALE = 30.0, 0.7
DECADES = [1e-300, 1e-30, 1e-6, 0.01, 0.3, 1, 3, 100, 1e6, 1e30, 1e300]


@pytest.fixture(scope="module", params=ALPHAS)
def alpha(request):
    return request.param


@pytest.fixture(scope="module")
def draws(alpha):
    """Drawn at another level and scale, and brought back by the paper's scaling relation."""
    raw = StableProcess(alpha, SCALE).first_passage(LEVEL).sample(size_for(alpha), rng=1)
    units = {name: (LEVEL / SCALE) ** alpha if "time" in name else LEVEL for name in raw.to_dict()}
    with np.errstate(under="ignore"):
        return type(raw)(**{name: values / units[name] for name, values in raw.to_dict().items()})


def discount(q, time):
    return np.exp(-q * np.minimum(time, 1e300))


@pytest.mark.parametrize("q", [0.05, 1.0, 4.0])
def test_discounted_bands_of_position_match_proposition_10(alpha, draws, q):
    def regular(u):
        """The density of the undershoot, discounted, without its factor u^(1 - alpha)."""
        u = max(u, 1e-100)
        return killed_transform(alpha, q, u) / u / (alpha * special.gamma(-alpha))

    weights = discount(q, draws.time)
    expected, _ = integrate.quad(regular, 0, 0.1, weight="alg", wvar=(1 - alpha, 0))
    assert_mean(weights * (draws.position > 0.9), expected)
    for near, far in itertools.pairwise([0.1, 0.5, 1, 2, 10, np.inf]):
        expected, _ = integrate.quad(lambda u: regular(u) * u ** (1 - alpha), near, far)
        assert_mean(weights * (draws.position <= 1 - near) * (draws.position > 1 - far), expected)


def ladder_mass(alpha, power, c):
    """The integral over (0, c) of w^(power - 1) / Gamma(power) times the ladder's tail at 1 - w."""
    return special.betainc(power, 2 - alpha, c) * special.rgamma(power + 2 - alpha)


@pytest.mark.parametrize("c", [0.3, 0.8, 1.0])
def test_supremum_and_its_time_match_the_series_for_m(alpha, draws, c):
    heights = special.gamma(alpha * ORDERS) * ladder_mass(alpha, alpha * ORDERS, c)
    decay = 1 / alpha + ORDERS - 1
    for r in 1.5 * c**alpha, 10, 1000:
        expected = ladder_series(alpha) @ (heights * r**-decay / decay)
        assert_mean((draws.supremum <= c) & (draws.supremum_time > r), expected)


@pytest.mark.parametrize("q", [0.5, 5.0])
def test_supremum_and_its_time_match_the_transform_of_m(alpha, draws, q):
    weights = discount(q, draws.supremum_time)
    for c in 0.05, 0.3, 0.8, 1.0:
        # 1 / kappa(q, .), inverted term by term.
        terms = ladder_mass(alpha, alpha * ORDERS - 1, c)
        terms -= q ** (1 / alpha) * ladder_mass(alpha, alpha * ORDERS, c)
        assert_mean(weights * (draws.supremum <= c), q ** (ORDERS - 1) @ terms)


def test_descent_from_the_supremum_is_a_hitting_time(alpha, draws):
    depth = draws.supremum - draws.position
    # Where the descent can be recovered by subtraction. The choice is independent of its length.
    usable = (depth > 1e-3) & (depth < 1e100) & (draws.supremum_time < 1e5)
    tau = (draws.time[usable] - draws.supremum_time[usable]) / depth[usable] ** alpha
    for s in -1, -0.2:
        assert_mean(tau**s, hitting_moment(alpha, s))


def test_overshoot_is_beta_prime(alpha, draws):
    assert_cdf(draws.overshoot, stats.betaprime(2 - alpha, alpha - 1).cdf, DECADES)


def test_supremum_is_beta(alpha, draws):
    assert_cdf(draws.supremum, stats.beta(alpha - 1, 2 - alpha).cdf, [*DECADES[:5], 0.9, 1 - 1e-9])


def test_jump_is_pareto_given_the_position_and_time(alpha, draws):
    usable = (draws.undershoot > 1e-250) & (draws.undershoot < 1e250)
    early = draws.time < np.median(draws.time[usable])
    for part in usable & early, usable & ~early:
        assert_cdf(draws.jump[part] / draws.undershoot[part], stats.pareto(alpha).cdf, [1.1, 2, 10])


def test_undershoot_keeps_its_law_far_below_the_spacing_of_floats(alpha, draws):
    # Section 4.1: near 0 its density is (alpha - 1) |sin(pi alpha)| / pi times u^(1 - alpha).
    constant = (alpha - 1) * abs(np.sin(np.pi * alpha)) / np.pi / (2 - alpha)
    assert_cdf(draws.undershoot, lambda u: constant * u ** (2 - alpha), [1e-300, 1e-30, 1e-6])
