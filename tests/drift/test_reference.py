"""The reference with a drift, against closed forms and the paper's own functions."""

import mpmath
import numpy as np
import pytest
from mpmath import exp, ncdf, npdf, sqrt

from stablefp.reference import drift, preliminaries, theorem1


def close(ours, exact, digits):
    return abs(ours / exact - 1) < 10.0**-digits


@pytest.mark.parametrize(("mu", "t"), [(-0.75, 2.5), (1.5, 3.0)])
def test_brownian_motion_has_images(mu, t):
    c, x, sd = 1.25, 1.125, sqrt(2 * t)
    killed = npdf(x, mu * t, sd) - exp(mu * c) * npdf(x - 2 * c, mu * t, sd)
    assert close(drift.killed_pdf(x, t, 2, mu, c, dps=7), killed, 7)
    survival = ncdf(c, mu * t, sd) - exp(mu * c) * ncdf(-c, mu * t, sd)
    assert close(drift.survival_probability(t, 2, mu, c, dps=7), survival, 7)


def test_no_drift_gives_theorem_1():
    assert close(
        drift.killed_pdf(-1.5, 4, "1.7", 0, 1.25, dps=11), theorem1.h(-1.5, 4, "1.7", 1.25), 11
    )


def test_a_turning_time_far_below_the_horizon():
    # One jump crosses, at the rate of those above 1 + 1e4 s. The spread's share is 1e-7.
    beta = mpmath.mpf(1.05) - 1
    one_jump = (1 - 1.01**-beta) / (1e4 * beta * abs(mpmath.gamma(-beta)))
    assert close(drift.crossing_probability(1e-6, 1.05, -1e4, dps=6), one_jump, 4)


def test_every_digit_of_the_value():
    rng = np.random.default_rng(0)
    for _ in range(8):
        alpha = rng.choice(["1.02", "1.37", "1.81", "1.9999"])
        z = rng.choice([-1, 1]) * 10 ** rng.uniform(-1.5, 1.5)
        with mpmath.workdps(40):
            exact = preliminaries.value_pdf(z, 1, alpha, dps=25)
            assert close(drift.value_pdf(z, 1, alpha, 0, dps=25), exact, 24), (alpha, z)
            for tail in drift.value_cdf, drift.value_sf:
                low, high = (tail(z, 1, alpha, 0, dps=dps) for dps in (8, 25))
                assert close(low, high, 8), (alpha, z)
