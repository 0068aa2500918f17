"""One leap on its own, which shows small errors that a whole walk averages away."""

import math

import numpy as np
import pytest

from stablefp import StableProcess
from stablefp.sampling.elementary import saturating
from stablefp.sampling.walk import rare
from stablefp.sampling.walk.leap import Leaper
from stablefp.sampling.walk.motion import Motion
from tests.sampling.checks import assert_cdf, assert_mean, assert_same_law


@saturating
def leaps(alpha, up, down, window, size):
    leaper = Leaper(Motion(alpha, up, down, 0.0), True, np.random.default_rng(0))
    return leaper, leaper.leap(np.full(size, math.log(window)))


@pytest.mark.parametrize(("alpha", "size"), [(1.5, 600_000), (1.15, 50_000)])
def test_a_leap_ends_when_the_first_part_has_used_its_share(alpha, size):
    leaper, leap = leaps(alpha, 0.72, 0.28, 30, size)
    jump = StableProcess(alpha, 0.72).first_passage(leaper.up_share).time
    hit = StableProcess(alpha, 0.28).hitting_time(-leaper.down_share)
    times = [0.1, 0.5, 1, 2, 5, 20]
    assert_cdf(np.exp(leap.log_time), lambda t: 1 - jump.sf(t) * hit.sf(t), times)
    np.testing.assert_allclose(leap.move + leap.spare + leap.undershoot, 1, rtol=1e-10)

    jumped = leap.overshoot > 0
    share = leap.undershoot[jumped] / (leap.undershoot + leap.overshoot)[jumped]
    assert_cdf(share**alpha, lambda u: u, [0.03, 0.2, 0.8, 0.97])


@pytest.mark.parametrize(("alpha", "window"), [(1.5, 0.02), (1.5, 3), (1.8, 0.5)])
def test_a_creeping_part_that_has_not_stopped_has_the_law_of_reflection(alpha, window):
    # X′ is at x without having hit −1 if it is at x, less the paths that went there by way of −1.
    _, leap = leaps(alpha, 0, 1, window, 500_000 if alpha == 1.5 else 50_000)
    value = np.where(leap.log_time == math.log(window), -leap.move, -np.inf)
    process = StableProcess(alpha)

    def at_most(x):
        hit = process.hitting_time(-1)
        back = hit.expect(
            lambda s: process.value(window - s).sf(x + 1), ub=window * (1 - 1e-12), vectorized=True
        )
        return 1 - process.value(window).sf(x) + back

    assert_cdf(value, at_most, window ** (1 / alpha) * np.array([-0.4, 0.3, 2, 20]))


@pytest.mark.parametrize(("alpha", "t", "height"), [(1.5, 0.2, 0.6)])
@pytest.mark.parametrize("part", ["low", "high"])
def test_each_part_of_a_rare_leap_has_its_mass_and_its_law(alpha, t, height, part):
    size, rng = 400_000, np.random.default_rng(1)
    propose = saturating(rare._low if part == "low" else rare._high)
    kept, (log_time, _, undershoot) = propose(
        alpha, np.full(size, math.log(t)), np.full(size, height), rng
    )
    low, high = rare.masses(alpha, height)
    mass = t * low if part == "low" else t ** (2 - 1 / alpha) * high

    passage = StableProcess(alpha).first_passage()
    plain = passage.sample(size, rng)
    chosen = (plain.time <= t) & ((plain.supremum > height) == (part == "high"))
    assert_mean(mass * kept - chosen, 0)
    assert_same_law(np.exp(log_time[kept]), plain.time[chosen])
    assert_same_law(undershoot[kept], plain.undershoot[chosen])
