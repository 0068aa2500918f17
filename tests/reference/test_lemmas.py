"""Lemmas 11 to 16 and 21, away from the points of their doctests."""

import random

import mpmath
import pytest

from stablefp import StableProcess
from stablefp.reference import lemmas

exact = mpmath.MPContext()
exact.dps = 50


def error(value, expected):
    return abs(exact.convert(value) / exact.convert(expected) - 1)


@pytest.mark.parametrize(
    ("depth", "t", "alpha"), [(2 - 0.25j, 3, 1.2), (0.3 + 0.29j, 0.5, 2), (2, 1, 1.7)]
)
def test_lemmas_11_and_12_extend_h_to_the_same_function(depth, t, alpha):
    series = lemmas.h_series_extended(1 - exact.convert(depth), t, alpha)
    assert error(lemmas.h_in_sector(depth, t, alpha), series) < 1e-15


def test_lemma_12_at_complex_time_is_the_brownian_formula():
    x, t = exact.mpc(0.5, 1), exact.mpc(-1, 2)
    images = exact.exp(-(x**2) / (4 * t)) - exact.exp(-((2 - x) ** 2) / (4 * t))
    assert (
        error(lemmas.h_series_extended(x, t, 2, dps=25), images / exact.sqrt(4 * exact.pi * t))
        < 1e-25
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_bounds_hold_and_report_their_slack(seed):
    rng = random.Random(seed)
    alpha, t = rng.uniform(1.4, 2), 10 ** rng.uniform(1.3, 3)
    for value, bound, slack in (
        lemmas.absolute_series_bound(rng.uniform(-3, 1), t, alpha, dps=8),
        lemmas.free_density_bound(rng.uniform(0, 3), t / 100, alpha, dps=8),
        lemmas.derivative_sum_bound(rng.uniform(2.5, 4), t, alpha, dps=8),
        lemmas.near_level_bound(rng.uniform(0, 0.5), 1 / t, alpha, dps=8),
    ):
        assert value > 0
        assert slack > 0
        assert error(value + slack, bound) < 1e-8


def test_lemma_21_at_its_tightest_point():
    assert lemmas.near_level_bound(0.4999, 0.06, 1.999, constant=2.6).slack < 0
    assert lemmas.near_level_bound(0.4999, 0.06, 1.999).slack > 0


@pytest.mark.parametrize(("t", "alpha"), [(0.05, 1.2), (5, 1.9)])
def test_lemma_16(t, alpha):
    assert error(*lemmas.near_level_limit(1e-15, t, alpha, level=2, dps=12)) < 1e-12
    assert error(*lemmas.low_level_limit(0.1, t, alpha, level=1e-15, dps=12)) < 1e-12


@pytest.mark.parametrize("seed", range(4))
def test_a_path_that_stays_positive(seed):
    rng = random.Random(seed)
    c, t, alpha, depth = (rng.uniform(*ends) for ends in [(0.1, 3), (1, 9), (1.2, 1.95), (0.1, 1)])
    process = StableProcess(alpha)
    expected = process.killed_pdf(c - depth, t, c) / process.hitting_time(-depth).sf(t)
    assert error(lemmas.meander_limit(c, t, alpha, depth).value, expected) < 1e-11
    assert error(*lemmas.meander_limit(c, t, alpha, "1e-40", dps=30)) < 1e-30


def test_the_brownian_meander_ends_at_a_rayleigh_variable():
    c, t = exact.mpf(1.25), 3
    limit = lemmas.meander_limit(c, t, 2, 0.5, dps=30).limit
    assert error(limit, c / (2 * t) * exact.exp(-(c**2) / (4 * t))) < 1e-30


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lemmas.h_in_sector(1 + 1j, 1, 1.5), r"depth must be nonzero with \|arg\| < 0.52"),
        (lambda: lemmas.h_in_sector(1 + 1j, 1, 2), "depth must be nonzero with"),
        (lambda: lemmas.derivative_sum_bound(2, 8, 1.5), "depth must be above"),
        (lambda: lemmas.h_series_extended(0, -1, 1.5), "t must be positive or off the real axis"),
        (lambda: lemmas.derivative_sum_bound(1.9, 8, 1.5), "depth must be above .* = 2.0"),
        (lambda: lemmas.near_level_bound(0.5, 1, 1.5), "depth must be below 0.5"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
