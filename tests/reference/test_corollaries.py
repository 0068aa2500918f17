"""The corollaries, and the lemmas that lead to them, away from the points of their doctests."""

import random

import mpmath
import pytest

from stablefp.reference import corollaries, lemmas, preliminaries, theorem1

exact = mpmath.MPContext()
exact.dps = 60


def error(value, expected):
    return abs(exact.convert(value) / exact.convert(expected) - 1)


@pytest.mark.parametrize(
    ("x", "c", "t", "alpha"), [(0.5, 2, 30, 1.1), (-1, 0.5, 0.05, 1.7), (1.5, 2, 0.01, 1.4)]
)
def test_corollary_4_is_the_derivative_of_h_in_the_level(x, c, t, alpha):
    # Differences of the crossed density keep their digits where h hardly depends on the level.
    step = exact.mpf("1e-12")
    under, above = (theorem1.crossed_pdf(x, t, alpha, c + s, dps=28) for s in (-step, step))
    slope = (exact.convert(under) - above) / (2 * step)
    assert error(corollaries.value_supremum_pdf(x, c, t, alpha, dps=14), slope) < 1e-14


@pytest.mark.parametrize(("x", "c"), [(0.2, 0.8), (-3, 1e-9), (30, 40)])
def test_corollary_4_at_index_two_is_the_brownian_formula(x, c):
    assert error(*corollaries.brownian_limit(x, c, 2, dps=20)) < 1e-20


def test_the_brownian_limit_is_reached_at_rate_two_minus_alpha():
    errors = [error(*corollaries.brownian_limit(0.2, 0.8, 2 - 2.0**-k, dps=20)) for k in (30, 31)]
    assert errors[0] / errors[1] == pytest.approx(2, rel=1e-6)


def test_corollary_6_integrates_to_corollary_4():
    with mpmath.workdps(6):
        integral = mpmath.quad(
            lambda r: corollaries.extrema_pdf(r, 0.25, -1, 2, 1.8), [0, 0.1, 2], maxdegree=3
        )
    assert error(integral, corollaries.value_supremum_pdf(-1, 0.25, 2, 1.8)) < 1e-5


@pytest.mark.parametrize("alpha", [1.1, 1.6, 2])
def test_the_joint_law_is_the_product_of_its_conditionals(alpha):
    r, c, x, t = 1.5, 0.5, -0.25, 4
    product = (
        corollaries.supremum_time_pdf(r, t, alpha)
        * corollaries.supremum_pdf_given(c, r, alpha)
        * corollaries.drawdown_pdf_given(c - x, r, t, alpha)
    )
    assert error(corollaries.extrema_pdf(r, c, x, t, alpha), product) < 1e-14


def test_the_infimum_is_a_hit_followed_by_a_ladder():
    expected = preliminaries.hitting_pdf(-1, 2, 1.3) * corollaries.ladder_density(1.5, 3, 1.3)
    assert error(corollaries.infimum_extrema_pdf(2, -1, 0.5, 5, 1.3), expected) < 1e-14
    assert error(*corollaries.infimum_identity(-2, 0.5, 1.8, dps=7)) < 1e-7


@pytest.mark.parametrize(("c", "r", "alpha"), [(2, 0.2, 1.3), (0.5, 4, 1.95)])
def test_the_real_integral_for_m(c, r, alpha):
    integral = corollaries.ladder_density_integral(c, r, alpha, dps=10)
    assert error(integral, corollaries.ladder_density(c, r, alpha)) < 1e-10


@pytest.mark.parametrize(("q", "beta"), [(2, 3), (5, 0.1), (8, "4." + "0" * 25 + "1"), (1e-40, 1)])
def test_the_ladder_exponent_against_the_plain_quotient(q, beta):
    b = exact.mpf(beta)
    expected = (b**1.5 - q) / (b - exact.cbrt(q) ** 2)
    assert error(corollaries.ladder_exponent(q, beta, 1.5, dps=30), expected) < 1e-30


def test_supports():
    assert corollaries.value_supremum_pdf(1, 0.5, 1, 1.5) == 0
    assert corollaries.value_supremum_pdf(-1, -0.5, 1, 1.5) == 0
    assert corollaries.extrema_pdf(1, 1, 0, 1, 1.5) == corollaries.ladder_density(0, 1, 1.5) == 0
    assert corollaries.infimum_extrema_pdf(0.5, 0.1, 1, 1, 1.5) == 0
    assert corollaries.jump_pdf_given("0.7", "0.3", 1.5) == 0
    assert [corollaries.supremum_cdf_given(c, 1, 0.5, 1.5) for c in (0.5, 1, 2)] == [0, 1, 1]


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


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lemmas.h_in_sector(1 + 1j, 1, 1.5), r"depth must be nonzero with \|arg\| < 0.52"),
        (lambda: lemmas.h_series_extended(0, -1, 1.5), "t must be positive or off the real axis"),
        (lambda: lemmas.derivative_sum_bound(1.9, 8, 1.5), "depth must be above .* = 2.0"),
        (lambda: lemmas.near_level_bound(0.5, 1, 1.5), "depth must be below 0.5"),
        (lambda: corollaries.jump_pdf_given(1, 1, 1.5), "x must be below 1"),
        (lambda: corollaries.drawdown_pdf_given(1, 2, 1, 1.5), "r must be below 1"),
        (lambda: corollaries.ladder_exponent(-1, 1, 1.5), "q must be zero or positive"),
        (lambda: corollaries.ladder_exponent_identity(0, 0, 1.5), "q or beta must be positive"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
