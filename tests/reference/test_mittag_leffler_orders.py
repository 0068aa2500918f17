"""The reference's Mittag-Leffler function at low orders and large beta, against other routes."""

from fractions import Fraction

import mpmath
import pytest

from stablefp.reference.preliminaries import mittag_leffler


def assert_digits(value, expected, digits=25):
    assert abs(value - expected) <= mpmath.mpf(10) ** -digits * abs(expected)


@pytest.mark.parametrize(
    ("z", "alpha", "beta"),
    [
        (-1.2, "0.13", "0.7"),
        (1.15, "0.1", "0.7"),
        (1.4, "0.11", "9"),
        (1.3 + 0.2j, "0.2", "0.2"),
        (-0.5 - 1j, "0.07", "1e-30"),
        (-9, "0.6", "1"),
        (2 + 7j, "0.6", "1.3"),
        (-3000, "1.7", "130"),
        (-4000 + 900j, "1.7", "101"),
    ],
)
def test_against_the_defining_sum(z, alpha, beta):
    value = mittag_leffler(z, alpha, beta, dps=25)
    with mpmath.workdps(70):
        z, alpha, beta = map(mpmath.mpmathify, (z, alpha, beta))
        terms = (z**n * mpmath.rgamma(alpha * n + beta) for n in range(int(130 / alpha) + 100))
        assert_digits(value, mpmath.fsum(terms))


@pytest.mark.parametrize("z", [-30, -(10**6), 40, 9 + 30j, 30 + 29j, -7 - 2j])
def test_closed_forms(z):
    with mpmath.workdps(50):
        half = mpmath.exp(z * z) * mpmath.erfc(-z)
        assert_digits(mittag_leffler(z, 0.5, dps=25), half)
        assert_digits(mittag_leffler(z, 1, dps=25), mpmath.exp(z))
        assert_digits(mittag_leffler(z, 1, "2.3", dps=25), kummer(z, mpmath.mpf("2.3")))


def kummer(z, beta):
    return mpmath.hyp1f1(1, beta, z) * mpmath.rgamma(beta)


@pytest.mark.parametrize("side", [1, -1])
def test_beside_order_one_the_power_tail_is_all_that_is_left(side):
    gap = Fraction(side, 10**40)
    with mpmath.workdps(30):
        tail = -mpmath.mpf(side) * mpmath.mpf(10) ** -70
        assert_digits(mittag_leffler(-(10**30), 1 + gap, dps=25), tail)


@pytest.mark.parametrize("alpha", [0, "2.1"])
def test_a_bad_order_is_named(alpha):
    with pytest.raises(ValueError, match=r"alpha must be in \(0, 2\]"):
        mittag_leffler(1, alpha)
