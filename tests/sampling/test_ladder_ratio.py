"""V*: its density, the squeeze, and the draws."""

import mpmath
import numpy as np
import pytest
from scipy import integrate, special

from stablefp.sampling.ladder_density import density_ratio, log_proposal
from stablefp.sampling.ladder_ratio import CELLS, accepts, log_ladder_ratio, squeeze
from tests.sampling.checks import (
    ALPHAS,
    EXTREME_ALPHAS,
    MANY_ALPHAS,
    assert_mean,
    assert_same_law,
    size_for,
)
from tests.sampling.formulas import ladder_ratio_moment


def ratio_from_transform(alpha, log_v):
    """p/f by the complex integral, which shares neither formula nor symmetry with the code."""
    mp = mpmath.mp.clone()
    # The imaginary part is small beside the real part near either end of alpha, or of v.
    mp.dps = 20 + int(abs(log_v) - np.log10((alpha - 1) * (2 - alpha)))
    alpha, v = mp.mpf(alpha), mp.exp(log_v)
    beta = alpha - 1

    def slope(r):
        z = mp.mpc(-v, r)
        power = z**alpha
        return (power - 1 - alpha * (z - 1) * power / z) / (power - 1) ** 2

    def regular(x):
        # The singularity at r = 0 is taken out, and put back in closed form.
        r = v * mp.exp(x)
        return r**beta * (slope(r) - start / (1 + r / v) ** 2)

    start = slope(0)
    scales = sorted({0, -log_v, mp.log(abs(1 - v) + 2 - alpha) - log_v})
    reach = 2.4 * mp.dps
    total = mp.quad(regular, [scales[0] - reach, *scales, scales[-1] + reach])
    total += start * v**beta * mp.beta(beta, 2 - beta)
    density = mp.im(mp.expjpi(beta / 2) * total) / mp.pi
    proposal = alpha / beta * mp.sinpi(beta) / mp.pi * v**beta
    return float(density / proposal * abs(1 + v**alpha * mp.expjpi(beta)) ** 2)


@pytest.mark.parametrize(
    "alpha", [1 + 1e-15, 1.0001, *ALPHAS, 1.2, 1.4, 1.65, 1.8, 1.97, 2 - 1e-7, 2 - 1e-15]
)
def test_density_ratio_matches_mpmath(alpha):
    rng = np.random.default_rng(int(alpha * 1e6))
    # One point in the proposal's bulk, which is narrow near alpha = 2, and one in each tail.
    log_v = np.array([*log_proposal(alpha, rng.random(1)), *rng.uniform([-6, 0], [0, 6])])
    expected = [ratio_from_transform(alpha, point) for point in log_v]
    np.testing.assert_allclose(density_ratio(alpha, log_v), expected, rtol=1e-13)


@pytest.mark.parametrize("alpha", MANY_ALPHAS)
def test_density_ratio_has_its_limits(alpha):
    limit = special.gamma(alpha) ** 2 / special.gamma(2 * alpha - 1)
    ends = density_ratio(alpha, np.array([-np.inf, np.inf]))
    np.testing.assert_allclose(ends, [0, limit], rtol=1e-13)


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("z", [0.2, 3.0])
def test_density_has_the_stieltjes_transform_that_defines_it(alpha, z):
    def integrand(u):
        log_v = log_proposal(alpha, np.array([u]))
        return (density_ratio(alpha, log_v) * (z + np.exp(log_v)) ** (1 - alpha))[0]

    total, _ = integrate.quad(integrand, 0, 1, epsabs=1e-11, epsrel=0, limit=200)
    assert total == pytest.approx((z - 1) / (z**alpha - 1), abs=1e-10)


@pytest.mark.parametrize("alpha", MANY_ALPHAS)
def test_brackets_and_bound_hold_inside_every_cell(alpha):
    table, rng = squeeze(alpha), np.random.default_rng(6)
    ends = np.geomspace(2.0**-53, 2 / CELLS, 200)
    u = np.concatenate([(np.arange(CELLS) + rng.random(CELLS)) / CELLS, ends, 1 - ends])
    ratio, cell = density_ratio(alpha, log_proposal(alpha, u)), (u * CELLS).astype(int)
    assert (table.floor[cell] <= ratio).all()
    assert (ratio <= table.ceiling[cell]).all()
    assert table.ceiling.max() <= table.bound < 1.27
    assert (table.ceiling - table.floor).mean() < table.bound / 200


@pytest.mark.parametrize("alpha", ALPHAS + EXTREME_ALPHAS)
def test_squeeze_never_changes_a_decision(alpha):
    rng = np.random.default_rng(7)
    u = rng.random(3000)
    ratio = density_ratio(alpha, log_proposal(alpha, u))
    # Heights from far to within 1e-12 of the curve, where any interpolation would show.
    height = ratio * (1 + rng.choice([-1, 1], u.size) * 10 ** rng.uniform(-12, 0, u.size))
    np.testing.assert_array_equal(accepts(alpha, u, height), height < ratio)


def series(alpha, size, rng):
    """V* as a stick-breaking sum of Y's, stopped when the stick is below 2^-53 of the sum."""
    beta = alpha - 1
    total, stick, active = np.zeros(size), np.ones(size), np.arange(size)
    while active.size:
        u = rng.random(active.size)
        y = (np.sin(np.pi * beta * u) / np.sin(np.pi * beta * (1 - u))) ** (1 / alpha)
        kept = rng.random(active.size) ** (1 / beta)
        total[active] += stick * (1 - kept) * y
        stick *= kept
        going = stick > 2.0**-53 * total[active]
        active, stick = active[going], stick[going]
    return total


@pytest.mark.parametrize("alpha", ALPHAS)
def test_rejection_matches_the_series(alpha):
    rng = np.random.default_rng(8)
    assert_same_law(np.exp(log_ladder_ratio(alpha, 200_000, rng)), series(alpha, 200_000, rng))


@pytest.mark.parametrize("alpha", ALPHAS)
def test_draws_have_the_stieltjes_transform_and_the_moments(alpha):
    v = np.exp(log_ladder_ratio(alpha, size_for(alpha), np.random.default_rng(9)))
    for z in 0.05, 0.5, 5:
        assert_mean((z + v) ** (1 - alpha), (z - 1) / (z**alpha - 1))
    for r in -0.3, 0.3:
        assert_mean(v**r, ladder_ratio_moment(alpha, r))
