"""Lemmas 17 to 20."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from stablefp.reference import exact_sampling as es
from stablefp.reference import lemmas


def size(k, n, s, u, alpha):
    log = math.lgamma(k / alpha + n) - math.lgamma(k + 1) - math.lgamma(alpha * n)
    return mpmath.exp(log + k * math.log(s) + n * math.log(u)) / math.pi


@pytest.mark.parametrize("alpha", [1.1, 1.5, 1.99])
@pytest.mark.parametrize(("x", "t"), [(0, 1e-4), (0.5, 1), (0, 1e30)])
def test_lemma_17(x, t, alpha):
    value, bound, slack = lemmas.envelope_bound(x, t, alpha)
    assert 0 < value < bound
    assert mpmath.almosteq(value + slack, bound)


def test_lemma_18_at_the_edge_of_its_hypotheses():
    rng = np.random.default_rng(0)
    for _ in range(25):
        alpha, epsilon = rng.uniform(1.05, 1.99), rng.uniform(0.01, 0.499)
        k = int(10 ** rng.uniform(0, 3))
        n = int(rng.choice([math.ceil(k / alpha), math.floor((2 - 1 / alpha) * k)]))
        s, u = 0.4999 * epsilon * k ** (1 - 1 / alpha), 0.4999 * epsilon * n ** (alpha - 1)
        column, row = int(rng.integers(1, k + 1)), int(rng.integers(1, n + 1))
        bounds = lemmas.tail_bounds(k, n, s, u, epsilon, alpha, column=column, row=row, dps=10)
        assert all(bound.slack > 0 for bound in bounds)
        assert bounds.quadrant.value < bounds.quadrant.bound * 10 / 24
        direct = (
            sum(size(k + i, n + j, s, u, alpha) for i in range(22) for j in range(22) if i + j),
            sum(size(column, n + j, s, u, alpha) for j in range(1, 40)),
            sum(size(k + i, row, s, u, alpha) for i in range(1, 40)),
        )
        for bound, expected in zip(bounds, direct, strict=True):
            assert abs(bound.value / expected - 1) < 1e-8


def test_a_hypothesis_of_lemma_18_is_decided_beside_its_edge():
    # At u = 1 the row must be above 64.
    hair = Fraction(1, 10**40)
    assert lemmas.tail_bounds(70, 64, 0.5, 1 - hair, 0.25, 1.5, dps=5).row.slack > 0
    with pytest.raises(ValueError, match="n must be above 64"):
        lemmas.tail_bounds(70, 64, 0.5, 1 + hair, 0.25, 1.5, dps=5)


def longest_wait(thousandths):
    """The least window that works for alpha = thousandths / 1000, over a whole period."""
    alpha = Fraction(thousandths, 1000)
    margin = min(1 / alpha - Fraction(1, 2), (1 - 1 / alpha) / 2) * thousandths
    k = np.arange(4 * thousandths + 1)
    phase = 1000 * k % (2 * thousandths)
    anchors = k[(phase >= math.ceil(margin)) & (phase <= math.floor(thousandths - margin))]
    return max(np.diff(anchors[anchors % 2 == parity]).max() for parity in (0, 1))


def test_lemma_19_needs_its_correction_for_980_of_999_indices():
    too_short = 0
    for thousandths in range(1001, 2000):
        alpha = Fraction(thousandths, 1000)
        printed = 2 * (math.floor((alpha - Fraction(1, 2)) / (alpha - 1)) + 1)
        assert longest_wait(thousandths) <= es.window(alpha) <= printed + 2
        too_short += longest_wait(thousandths) > printed
    assert too_short == 980


@pytest.mark.parametrize("thousandths", [1100, 1350, 1500, 1750, 1900])
def test_window_bound_finds_the_longest_wait(thousandths):
    alpha = Fraction(thousandths, 1000)
    waits = [lemmas.window_bound(start, alpha).value for start in range(1, 2 * alpha.numerator + 1)]
    assert max(waits) == longest_wait(thousandths)


@pytest.mark.parametrize("alpha", [1.001, 1.3, 1.7, 1.999])
def test_lemma_20(alpha):
    for k in (1, 2, 5, 40, 1000):
        for n in {math.ceil(k / alpha), k, math.floor((2 - 1 / alpha) * (k + 1))}:
            for part, (i, j) in zip("abc", [(0, 1), (1, 0), (1, 1)], strict=True):
                sharp = lemmas.term_ratio_bound(part, k, n, 2, 3, alpha, sharp=True)
                expected = size(k + i, n + j, 2, 3, alpha) / size(k, n, 2, 3, alpha)
                assert abs(sharp.value / expected - 1) < 1e-10
                assert sharp.slack > 0
                if n > 1:
                    assert lemmas.term_ratio_bound(part, k, n, 2, 3, alpha).bound >= sharp.bound


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lemmas.tail_bounds(70, 70, 0.5, 1, 0.5, 1.5), "epsilon must be in"),
        (lambda: lemmas.tail_bounds(70, 200, 0.5, 1, 0.25, 1.5), "n must be between"),
        (lambda: lemmas.tail_bounds(70, 64, 0.5, 1, 0.25, 1.5), "n must be above 64"),
        (lambda: lemmas.tail_bounds(70, 70, 0.5, 1, 0.25, 1.5, row=71), "row must be from"),
        (lambda: lemmas.term_ratio_bound("a", 1, 1, 1, 1, 1.5), "unless sharp=True"),
        (lambda: lemmas.term_ratio_bound("a", 9, 2, 1, 1, 1.5), "at least k/alpha"),
        (lambda: lemmas.term_ratio_bound("b", 1, 9, 1, 1, 1.5), "n must be at most"),
        (lambda: lemmas.term_ratio_bound("d", 1, 1, 1, 1, 1.5), "part must be"),
    ],
)
def test_hypotheses_are_checked(call, message):
    with pytest.raises(ValueError, match=message):
        call()
