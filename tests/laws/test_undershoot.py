"""The forms that take the undershoot and the overshoot, where a position rounds to the level."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import stats

from stablefp import FirstPassage
from stablefp.reference import theorem1

PASSAGE = FirstPassage(1.7, level=2, scale=0.6)


def test_every_form_gives_the_same_law():
    x, time = np.array([-5, 0, 0.75, 1.5]), np.array([[0.9], [30]])
    for where in {"position": x}, {"undershoot": 2 - x}:
        for how_far in {"jump": 2.5 - x}, {"overshoot": 0.5}:
            ours = PASSAGE.pdf(time, **where, **how_far)
            np.testing.assert_allclose(ours, PASSAGE.pdf(time, x, 2.5 - x), rtol=1e-14)
    for given in PASSAGE.time_given, PASSAGE.jump_given:
        for method, point in ("logpdf", 8), ("cdf", 8), ("ppf", 0.3), ("rvs", None):
            seed = {"rng": 0} if method == "rvs" else {}
            one, other = (getattr(law, method) for law in (given(x), given(undershoot=2 - x)))
            np.testing.assert_array_equal(one(point, **seed), other(point, **seed))
    np.testing.assert_array_equal(
        PASSAGE.supremum_cdf_given(1.8, time, undershoot=2 - x),
        PASSAGE.supremum_cdf_given(1.8, time, x),
    )


@pytest.mark.parametrize("undershoot", [3e-13, 3e-40])
@pytest.mark.parametrize("time", [0.7, 30])
def test_a_tiny_undershoot_keeps_its_digits(undershoot, time):
    passage, gap = FirstPassage(1.9, level=2), Fraction(undershoot)
    exact = theorem1.triple_pdf(time, 2 - gap, 3 * gap, 1.9, 2)
    ours = passage.pdf(time, undershoot=undershoot, overshoot=2 * undershoot)
    assert mpmath.almosteq(float(ours), exact, 1e-12, 0)
    parts = (
        passage.undershoot.pdf(undershoot),
        passage.time_given(undershoot=undershoot).pdf(time),
        passage.jump_given(undershoot=undershoot).pdf(3 * undershoot),
    )
    assert mpmath.almosteq(float(np.prod(parts)), exact, 1e-12, 0)
    # So near the level, the supremum is uniform between it and the position.
    below = passage.supremum_cdf_given(2 - 2**-43, time, undershoot=undershoot)
    assert below == pytest.approx(max(0, 1 - 2**-43 / undershoot), rel=1e-11)


@pytest.mark.parametrize("alpha", [1.05, 1.9, 1.97])
def test_the_laws_accept_their_own_draws(alpha):
    passage = FirstPassage(alpha, level=2, scale=0.6)
    draws = passage.sample(2000, rng=0)
    assert (draws.position == 2).any() == (alpha > 1.5)
    logs = passage.logpdf(draws.time, undershoot=draws.undershoot, overshoot=draws.overshoot)
    assert np.isfinite(logs).all()
    for given, values in (passage.time_given, draws.time), (passage.jump_given, draws.jump):
        assert stats.kstest(given(undershoot=draws.undershoot).cdf(values), "uniform").pvalue > 1e-3


def test_the_edges_of_the_support():
    outside = PASSAGE.pdf(1, undershoot=[0, -1, 1, np.inf, 1], overshoot=[1, 2, -1e-9, 1, np.inf])
    np.testing.assert_array_equal(outside, 0)
    at_zero, beside = PASSAGE.pdf(1, undershoot=1, overshoot=[0, 1e-30])
    assert at_zero == beside > 0


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: PASSAGE.time_given([1, 2]), ValueError, "round to the level.* undershoot="),
        (lambda: PASSAGE.jump_given(2), ValueError, "undershoot="),
        (lambda: PASSAGE.supremum_cdf_given(1, 1, 2), ValueError, "undershoot="),
        (lambda: PASSAGE.time_given(undershoot=0), ValueError, "undershoot must be positive"),
        (lambda: PASSAGE.time_given(1, undershoot=1), TypeError, "position and undershoot.* both"),
        (lambda: PASSAGE.logpdf(1, undershoot=1), TypeError, "jump and overshoot.* neither"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()
