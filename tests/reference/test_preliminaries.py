"""g, f and the Mittag-Leffler function against closed forms and plain sums."""

import cmath
import random
from fractions import Fraction

import mpmath
import pytest

from stablefp.reference import preliminaries
from stablefp.reference._machinery import transforms
from stablefp.reference.preliminaries import _resolvent

exact = mpmath.MPContext()
exact.dps = 130


def error(value, expected):
    return abs(exact.convert(value) / exact.convert(expected) - 1)


def airy_density(x):
    s = -exact.mpf(x) / exact.cbrt(9)
    airy = s * exact.airyai(s**2) - exact.airyai(s**2, derivative=1)
    return 2 * exact.exp(-2 * s**3 / 3) * airy / exact.cbrt(9)


@pytest.mark.parametrize("x", [-1e9, -40, -4, -1, 0, 1e-20, 2, 5, 12, 30, 1e9])
def test_index_three_halves_is_an_airy_function(x):
    assert error(preliminaries.value_pdf(x, 1, 1.5, dps=30), airy_density(x)) < 1e-30
    step = exact.mpf("1e-45")
    slope = (airy_density(x + step) - airy_density(x - step)) / (2 * step)
    assert error(preliminaries.value_pdf(x, 1, 1.5, derivative=1, dps=20), slope) < 1e-20


@pytest.mark.parametrize("x", [-300, -1, 0.5, 300])
def test_brownian_densities(x):
    normal = exact.npdf(x, 0, 2)
    assert error(preliminaries.value_pdf(x, 2, 2, dps=20), normal) < 1e-20
    assert error(preliminaries.hitting_pdf(x, 2, 2, dps=20), normal * abs(x) / 2) < 1e-20
    assert error(preliminaries.resolvent(x, 4, 2, dps=20), exact.exp(-2 * abs(x)) / 4) < 1e-20


@pytest.mark.parametrize(("x", "t"), [(-1, 3), (-1, 0.01), (1, 0.5)])
@pytest.mark.parametrize("n", [1, 3])
def test_derivatives_of_the_hitting_density_against_differences(x, t, n):
    def density(s):
        return exact.convert(preliminaries.hitting_pdf(x, s, 1.5, derivative=n - 1, dps=32))

    step = exact.mpf("1e-16")
    slope = (density(t + step) - density(t - step)) / (2 * step)
    assert error(preliminaries.hitting_pdf(x, t, 1.5, derivative=n, dps=14), slope) < 1e-14


@pytest.mark.parametrize("alpha", [1.01, 1.3, 1.999])
@pytest.mark.parametrize(("x", "t"), [(1, 1), (0.001, 1e4), (3, 0.5)])
def test_kendall(x, t, alpha):
    assert error(*preliminaries.kendall_identity(x, t, alpha, dps=20)) < 1e-20


@pytest.mark.parametrize("seed", range(40))
def test_mittag_leffler_against_its_defining_sum(seed):
    rng = random.Random(seed)
    alpha = rng.choice([1.01, 1.999, 2, rng.uniform(1, 2)])
    beta = rng.choice([1, alpha, alpha - 1, rng.uniform(0, 30)])
    radius = rng.choice([rng.uniform(0, 5), rng.uniform(60, 110)])
    z = radius**alpha * rng.choice([-1, -1, 1, cmath.rect(1, rng.uniform(-3.14, 3.14))])
    terms = range(int((4 * radius + 60) / alpha))
    total = exact.fsum(
        exact.convert(z) ** n * exact.rgamma(exact.mpf(alpha) * n + beta) for n in terms
    )
    assert error(preliminaries.mittag_leffler(z, alpha, beta, dps=12), total) < 1e-12


@pytest.mark.parametrize("turns", [0, 10**9])
def test_mittag_leffler_keeps_relative_precision_beside_a_zero(turns):
    z = -(((turns + 0.5) * exact.pi) ** 2) * (1 + exact.mpf("1e-50"))
    assert error(preliminaries.mittag_leffler(z, 2, dps=20), exact.cos(exact.sqrt(-z))) < 1e-20


@pytest.mark.parametrize(("x", "q", "alpha"), [(1, 1, 1.1), (90, 1, 1.9), (0.5, 1e-9, 1.5)])
def test_simons_formula_as_printed(x, q, alpha):
    a = exact.mpf(alpha)
    z = x * q ** (1 / a)
    slope = exact.fsum(z ** (a * n - 1) * exact.rgamma(a * n) for n in range(1, 300))
    assert (
        error(preliminaries.hitting_transform(x, q, alpha, dps=20), exact.exp(z) - a * slope)
        < 1e-20
    )


@pytest.mark.parametrize("seed", range(10))
def test_simons_formula_against_the_inverse_in_space(seed):
    rng = random.Random(seed)
    alpha = [1.01, 1.999, 2, rng.uniform(1, 2), rng.uniform(1, 2)][seed % 5]
    q = 10 ** rng.uniform(-8, 8)
    x = 10 ** rng.uniform(-4, 4) / q ** (1 / alpha)
    assert error(*preliminaries.simon_identity(x, q, alpha, dps=10)) < 1e-10


def test_simons_identity_far_out_in_the_brownian_tail():
    assert error(*preliminaries.simon_identity("1e40", "0.3", 2, dps=10)) < 1e-10


def test_the_left_side_of_simons_identity_has_no_mittag_leffler_function(monkeypatch):
    left, right = preliminaries.simon_identity(0.8, 2.6, 1.7, dps=6)
    for module in _resolvent, transforms:
        monkeypatch.setattr(module, "remainder", lambda *_: 1)
    spoilt = preliminaries.simon_identity(0.8, 2.6, 1.7, dps=6)
    assert spoilt.left == left
    assert spoilt.right != right


@pytest.mark.parametrize("alpha", ["1.01", "1.7", "1.999"])
def test_the_moment_of_g_at_its_pole_is_the_tail_and_at_zero_is_continuous(alpha):
    a, gap = Fraction(alpha), Fraction(1, 10**40)
    # The tail x^(-alpha-1)/Gamma(-alpha) alone makes the pole at alpha, and g(0) that at -1.
    tail, start = exact.rgamma(-exact.mpf(alpha)), preliminaries.value_pdf(0, 1, a, dps=25)
    assert error(preliminaries.value_moment(a - gap, a, dps=20), tail * 10**40) < 1e-20
    assert error(preliminaries.value_moment(gap - 1, a, dps=20), exact.mpf(start) * 10**40) < 1e-20
    for s in -gap, 0, gap:
        assert error(preliminaries.value_moment(s, a, dps=20), 1 - 1 / exact.mpf(alpha)) < 1e-20


@pytest.mark.parametrize(
    ("identity", "arguments"),
    [
        (preliminaries.value_moment_identity, (-0.5, 1.8)),
        (preliminaries.value_moment_identity, (3, 2)),
        (preliminaries.hitting_moment_identity, (-2, 1.2)),
        (preliminaries.resolvent_identity, (0, 3, 1.2)),
    ],
)
def test_integrals_equal_their_closed_forms(identity, arguments):
    assert error(*identity(*arguments, dps=7)) < 1e-7


def test_moments_are_infinite_from_their_poles_on():
    assert preliminaries.value_moment(-1, 1.5) == preliminaries.value_moment(1.5, 1.5) == mpmath.inf
    assert preliminaries.hitting_moment("2/3", 1.5) == mpmath.inf
    assert (
        error(preliminaries.hitting_moment("0." + "6" * 40, 1.5), 1e40 / exact.gamma("1/3")) < 1e-15
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: preliminaries.hitting_pdf(0, 1, 1.5), "x must be above or below 0"),
        (lambda: preliminaries.hitting_pdf_series(1, 1, 1.5), "x must be below 0"),
        (
            lambda: preliminaries.hitting_pdf(1, 1, 1.5, derivative=-1),
            "derivative must be at least",
        ),
        (lambda: preliminaries.value_pdf(1, 1, 1.5, derivative=2), "derivative must be 0 or 1"),
        (lambda: preliminaries.mittag_leffler(1, 1.5, 0), "beta must be positive"),
        (lambda: preliminaries.value_moment_identity(2, 1.5), r"s must be in \(-1, alpha\)"),
        (lambda: preliminaries.hitting_moment_identity(1, 1.5), "s must be below 1/alpha"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
