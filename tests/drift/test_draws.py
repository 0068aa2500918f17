"""The formulas against the walk and the stick-breaking, which use none of them."""

import math

import numpy as np
import pytest

from stablefp import StableMotion
from tests.drift.checks import log_integral
from tests.sampling.checks import assert_cdf, assert_mean

MOTIONS = [(1.12, 0.7, 0.9), (1.45, 1.6, -0.8), (1.93, 0.6, 0.5)]


@pytest.mark.parametrize(("alpha", "up", "drift"), MOTIONS)
def test_crossing_and_killed_density(alpha, up, drift):
    motion = StableMotion(alpha, up, drift=drift)
    crossing = motion.first_passage(1.3, 2.4)
    draws = crossing.sample(100_000, rng=1)
    assert_mean(draws.crossed * 1.0, crossing.probability())
    assert_mean(draws.crossed * np.exp(-0.8 * draws.time), crossing.probability(0.8))
    edges = np.linspace(-0.7, 1.3, 9)
    window = math.exp(log_integral(lambda x: motion.killed_logpdf(x, 2.4, 1.3), edges))
    assert_mean((~draws.crossed & (draws.value > -0.7)) * 1.0, window)


@pytest.mark.parametrize(("alpha", "up", "drift"), MOTIONS)
def test_each_law_against_its_draws(alpha, up, drift):
    motion = StableMotion(alpha, up, drift=drift)
    away = StableMotion(alpha, up, drift=-abs(drift))
    for law in motion.value(2.4), motion.supremum(2.4), away.supremum(math.inf):
        points = law.ppf([0.02, 0.3, 0.7, 0.98])
        assert_cdf(law.rvs(20_000, random_state=2), law.cdf, points)
