"""Propositions 7 to 10, on the stable process and on others."""

import math
from functools import partial

import mpmath
import pytest
from mpmath import exp, gamma, mpf, npdf, pi, sqrt

from stablefp.reference import preliminaries, propositions, theorem1

VISITS = [propositions.killed_pdf_by_first_visit, propositions.killed_pdf_by_last_visit]


def assert_digits(value, expected, digits):
    assert abs(value - expected) <= 10.0**-digits * abs(expected)


def brownian(drift):
    """g, f and h of Brownian motion with drift."""

    def g(x, t):
        return npdf(x, drift * t, sqrt(t))

    def f(x, t):
        return abs(x) / t * g(x, t)

    def h(x, t, c):
        return g(x, t) - exp(2 * drift * c) * g(x - 2 * c, t)

    return g, f, h


def half_stable(x, t, c):
    """h of the subordinator with Laplace exponent sqrt(q)."""
    return t * exp(-(t**2) / (4 * x)) / sqrt(4 * pi * x**3) if 0 < x < c else 0


def half_stable_tail(z):
    return 1 / sqrt(pi * z)


def test_crossing_pdf_has_the_corrected_support():
    pdf = partial(
        propositions.crossing_pdf, levy_density=lambda z: z, joint_pdf=lambda x, w, t: x + w + t
    )
    assert pdf(4, 0.25, 2, 0.5) == 1.75 * 4.75
    for t, x, y, w in [(4, 0.25, 2, 0.1), (4, 0.25, 2, 1.5), (4, -1, 2, -0.5), (4, 0, 1, 0.5)]:
        assert pdf(t, x, y, w) == 0


@pytest.mark.parametrize(("t", "c"), [(0.01, 1), (1, 3), (20, 2)])
def test_passage_time_of_a_subordinator(t, c):
    with mpmath.workdps(35):
        value = propositions.crossing_time_pdf(
            t, c, levy_tail=half_stable_tail, killed_pdf=half_stable, dps=25
        )
        assert_digits(value, exp(-(mpf(t) ** 2) / (4 * c)) / sqrt(pi * c), 25)


@pytest.mark.parametrize("alpha", [1.1, 1.5, 1.9])
def test_the_stable_process_always_jumps_across(alpha):
    value = propositions.jump_probability(
        2.5,
        levy_tail=partial(preliminaries.levy_tail, alpha=alpha),
        occupation=lambda x, c: theorem1.occupation_density(x, alpha, c),
        dps=20,
    )
    assert abs(value - 1) < 1e-20


def test_what_jumps_leave_is_the_chance_of_creeping():
    # Variance 2, drift -2 and unit exponential jumps at rate 1: psi = q^2 + 2q - q/(1 + q).
    with mpmath.workdps(30):
        roots = [0, (-3 + sqrt(5)) / 2, (-3 - sqrt(5)) / 2]

        def scale(x, derivative=0):
            terms = (q**derivative * exp(q * x) / (2 * q + 2 - (1 + q) ** -2) for q in roots)
            return sum(terms) if x > 0 else 0

        jumping = propositions.jump_probability(
            2, levy_tail=lambda z: exp(-z), occupation=lambda x, c: scale(c) - scale(x), dps=15
        )
        ruin, creeping = 1 - scale(2), scale(2, derivative=1)
        assert_digits(jumping, ruin - creeping, 14)


def test_conditional_laws_of_a_subordinator():
    value = propositions.occupation_density(0.3, killed_pdf=half_stable, dps=13)
    assert_digits(value, 1 / sqrt(0.3 * pi), 13)
    jump = propositions.jump_pdf_given(2, 0.75, levy_density=lambda z: z**-1.5, dps=13)
    assert_digits(jump, 2**-1.5 / 4, 13)
    assert propositions.jump_pdf_given(0.2, 0.75, levy_density=lambda z: z**-1.5, dps=6) == 0
    cdf = partial(propositions.supremum_cdf_given, t=1, x=0.5, killed_pdf=half_stable)
    assert [cdf(0.4), cdf(0.6), cdf(7)] == [0, 1, 1]
    with pytest.raises(ValueError, match="position from which the passage can start"):
        propositions.time_pdf_given(1, -1, killed_pdf=half_stable)


def test_the_supremum_may_have_an_atom_at_its_least_value():
    def gamma_pdf(x, t, c):
        return x ** (t - 1) * exp(-x) / gamma(t) if x <= c else 0

    def less_drift(x, t, c):
        # A gamma process less t: the ballot theorem at level 0, and no killing at a high level.
        return gamma_pdf(x + t, t, mpmath.inf) * (1 if c else -x / t)

    cdf = propositions.supremum_cdf_given
    assert cdf(0.5, 2, 0.5, killed_pdf=gamma_pdf) == 1
    assert_digits(cdf(0, 2.5, -1, 100, killed_pdf=less_drift), 0.4, 14)
    for x in (-1, 0, 0.5):
        assert cdf(max(x, 0), 2, x, killed_pdf=lambda x, t, c: theorem1.h(x, t, 1.7, c)) == 0


@pytest.mark.parametrize("route", VISITS)
@pytest.mark.parametrize(
    ("drift", "x", "t", "c"),
    [(0, 0, 1, 1), (2, -3, 0.1, 0.5), (-1, 1.999999, 3, 2), (0.01, 0.5, 1e6, 1), (3, 0.9, 5, 1)],
)
def test_brownian_motion_with_drift(route, drift, x, t, c):
    with mpmath.workdps(45):
        g, f, h = brownian(mpf(drift))
        value = route(x, t, c, value_pdf=g, hitting_pdf=f, dps=18)
        assert_digits(value, h(mpf(x), mpf(t), mpf(c)), 18)


def test_first_visit_on_the_stable_process():
    g = partial(preliminaries.value_pdf, alpha=1.7, dps=8)
    f = partial(preliminaries.hitting_pdf, alpha=1.7, dps=8)
    value = propositions.killed_pdf_by_first_visit(-0.5, 1, value_pdf=g, hitting_pdf=f, dps=6)
    assert_digits(value, theorem1.h_double_series(-0.5, 1, 1.7), 6)


def test_descent_on_the_stable_process():
    left, right = propositions.descent_identity(
        1,
        2,
        killed_pdf=lambda x, t, c: theorem1.h(x, t, 1.7, c, dps=8),
        hitting_pdf=partial(preliminaries.hitting_pdf, alpha=1.7, dps=8),
        dps=6,
    )
    assert_digits(right, left, 6)


def test_more_digits_than_the_given_functions_have_are_refused():
    g, f, _ = brownian(0)
    with pytest.raises(ValueError, match="value_pdf works to 15 digits"):
        propositions.killed_pdf_by_last_visit(1 - 1e-9, 1, value_pdf=g, hitting_pdf=f, dps=12)
    with pytest.raises(ValueError, match="killed_pdf works to 15 digits"):
        propositions.occupation_density(0, killed_pdf=lambda x, t, c: math.exp(-t), dps=30)


def test_bad_functions_are_named():
    with pytest.raises(TypeError, match="killed_pdf must be a function"):
        propositions.occupation_density(0, killed_pdf=1.5)
    with pytest.raises(TypeError, match="killed_pdf must return a real number"):
        propositions.occupation_density(0, killed_pdf=lambda *_: None)
    with pytest.raises(ValueError, match="killed_pdf must be finite and not negative"):
        propositions.occupation_density(0, killed_pdf=lambda *_: math.nan)
    g, f, _ = brownian(0)
    with pytest.raises(ValueError, match="must belong to one process"):
        VISITS[0](0, 1, value_pdf=g, hitting_pdf=lambda x, t: 99 * f(x, t), dps=6)


@pytest.mark.parametrize("alpha", ["1.05", "1.5", "1.999", "2"])
@pytest.mark.parametrize("x", ["-3", "0", "0.4", "0.999999999999"])
@pytest.mark.parametrize("q", ["1e-20", "1", "60"])
def test_transform_against_the_printed_series(x, q, alpha):
    routes = propositions.killed_transform, propositions.killed_transform_series
    values = [route(x, q, alpha, dps=30) for route in routes]
    with mpmath.workdps(90):
        x, q, alpha = mpf(x), mpf(q), mpf(alpha)

        def series(z):
            terms = (q ** (n - 1) * z ** (alpha * n - 1) / gamma(alpha * n) for n in range(1, 260))
            return mpmath.fsum(terms) if z > 0 else 0

        printed = exp((x - 1) * q ** (1 / alpha)) * series(mpf(1)) - series(x)
        for value in values:
            assert_digits(value, printed, 30)


def test_transform_by_quadrature_at_another_level():
    assert_digits(*propositions.killed_transform_identity(0.25, 0.05, 1.8, level=0.5, dps=6), 6)
