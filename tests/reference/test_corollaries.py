"""The corollaries and their remarks, away from the points of their doctests."""

import random

import mpmath
import pytest

from stablefp.reference import corollaries, preliminaries, theorem1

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


@pytest.mark.parametrize(("x", "c", "t", "alpha"), [(-0.4, 0.3, 9, 1.3), (1.1, 1.2, 40, 1.9)])
def test_corollary_4_by_recurrence_is_the_sum_of_its_literal_terms(x, c, t, alpha):
    x, c, t, a = (exact.mpf(value) for value in (x, c, t, alpha))
    total = exact.fsum(
        (-1) ** (k + n)
        * exact.gamma(k / a + n)
        / (exact.gamma(a * n) * exact.factorial(k))
        * exact.sinpi(k / a)
        * (k * c + (a * n - 1) * (c - x))
        * (c - x) ** (k - 1)
        * c ** (a * n - 2)
        * t ** (-k / a - n)
        for k in range(1, 24)
        for n in range(1, 18)
    )
    assert error(corollaries.value_supremum_pdf_series(x, c, t, a), total / exact.pi) < 1e-14


@pytest.mark.parametrize(("x", "c"), [(0.2, 0.8), (-3, 1e-9), (30, 40)])
def test_corollary_4_at_index_two_is_the_brownian_formula(x, c):
    assert error(*corollaries.brownian_limit(x, c, 2, dps=20)) < 1e-20


def test_the_brownian_limit_is_reached_at_rate_two_minus_alpha():
    errors = [error(*corollaries.brownian_limit(0.2, 0.8, 2 - 2.0**-k, dps=20)) for k in (30, 31)]
    assert errors[0] / errors[1] == pytest.approx(2, rel=1e-6)


def test_the_quadruple_without_its_time_is_the_law_of_doney_and_kyprianou():
    # The paper quotes this density in Section 4.1.
    x, z, w, alpha = -0.7, 2.2, 0.4, 1.8
    with mpmath.workdps(5):
        integral = mpmath.quad(
            lambda t: corollaries.triple_supremum_pdf(t, x, z, w, alpha),
            [0, mpmath.inf],
            maxdegree=3,
        )
    constant = alpha * (alpha - 1) * exact.sinpi(alpha - 1) / exact.pi
    assert error(integral, constant * w ** (alpha - 2) * z ** (-1 - alpha)) < 1e-4


@pytest.mark.parametrize(("depth", "t", "alpha"), [(0.3, 0.2, 1.15), (4, 30, 1.9), (1.4, 2.5, 2)])
def test_a_path_under_a_low_level_ends_as_the_fall_does(depth, t, alpha):
    value, limit = corollaries.negative_meander_limit(depth, t, alpha, "1e-14", dps=12)
    assert error(value, limit) < 1e-12
    assert error(corollaries.drawdown_pdf_given(depth, 0, t, alpha), limit) < 1e-12


@pytest.mark.parametrize(("t", "alpha", "c"), [(0.05, 1.2, 2), (7, 1.9, 0.3), (2, 1.5, 1e-12)])
def test_the_unbeaten_jumps_grow_at_the_rate_of_those_that_stay_unbeaten(t, alpha, c):
    step = exact.mpf("1e-8")
    under, above = (corollaries.unbeaten_jumps(3, t + s, alpha, c, dps=22) for s in (-step, step))
    rate = preliminaries.levy_tail(3, alpha) * theorem1.time_sf(t, alpha, c)
    assert error((exact.convert(above) - under) / (2 * step), rate) < 1e-12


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


@pytest.mark.parametrize("seed", range(3))
def test_the_ladder_exponent_keeps_its_digits_at_any_distance_from_the_diagonal(seed):
    rng, fine = random.Random(seed), mpmath.MPContext()
    fine.dps = 200
    for _ in range(30):
        alpha, q = fine.mpf(rng.uniform(1, 2)), fine.mpf(10 ** rng.uniform(-9, 9))
        y = q ** (1 / alpha)
        beta = y * (1 + rng.choice([-1, 1]) * fine.mpf(10) ** -rng.uniform(0, 40))
        value = corollaries.ladder_exponent(q, beta, alpha, dps=20)
        assert error(value, (beta**alpha - q) / (beta - y)) < 1e-20


def test_supports():
    assert corollaries.ladder_density_integral(1, 0, 1.5) == 0
    assert corollaries.triple_supremum_pdf(1, 0.3, 0.6, 0.5, 1.5) == 0
    assert corollaries.triple_supremum_pdf(0, 0.3, 2, 0.5, 1.5) == 0
    assert corollaries.supremum_and_time_pdf(0, 1, 1, 1.5) == 0
    assert corollaries.rescaled_supremum_pdf(-1, 1.5) == corollaries.ladder_exponent(0, 0, 1.5) == 0
    assert corollaries.value_supremum_pdf(1, 0.5, 1, 1.5) == 0
    assert corollaries.value_supremum_pdf(-1, -0.5, 1, 1.5) == 0
    assert corollaries.extrema_pdf(1, 1, 0, 1, 1.5) == corollaries.ladder_density(0, 1, 1.5) == 0
    assert corollaries.infimum_extrema_pdf(0.5, 0.1, 1, 1, 1.5) == 0
    assert corollaries.jump_pdf_given("0.7", "0.3", 1.5) == 0
    assert [corollaries.supremum_cdf_given(c, 1, 0.5, 1.5) for c in (0.5, 1, 2)] == [0, 1, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: corollaries.jump_pdf_given(1, 1, 1.5), "x must be below 1"),
        (lambda: corollaries.drawdown_pdf_given(1, 2, 1, 1.5), "r must be below 1"),
        (lambda: corollaries.unbeaten_jumps(1, 1, 2, 1), "Brownian motion"),
        (lambda: corollaries.negative_meander_limit(1, 1, 1.5, 0), "level must be positive"),
        (lambda: corollaries.ladder_exponent(-1, 1, 1.5), "q must be zero or positive"),
        (lambda: corollaries.ladder_exponent_identity(0, 0, 1.5), "q or beta must be positive"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
