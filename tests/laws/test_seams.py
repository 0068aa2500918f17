"""No jump where one method hands over to another."""

import numpy as np
import pytest

from stablefp import StableProcess, mittag_leffler
from stablefp.laws._densities import Densities
from stablefp.numerics import inversion, killed
from stablefp.numerics.weights import Weight
from tests.laws.oracle import tolerance

ALPHAS = (1.01, 1.05, 1.5, 1.999)


def region(alpha, x, t):
    with np.errstate(all="ignore"):
        masks = killed.regions(alpha, Densities(alpha, 1).points(x, t, np.ones_like(x)))
    assert (np.sum(list(masks.values()), axis=0) == 1).all()
    return np.argmax(list(masks.values()), axis=0)


@pytest.mark.parametrize("alpha", ALPHAS)
def test_h_across_its_regions(alpha):
    rng = np.random.default_rng(0)
    x = 1 - 10 ** rng.uniform(-4, 3, 400)
    early, late = np.sort(10 ** rng.uniform(-5, 5, (2, 400)), axis=0)
    differ = region(alpha, x, early) != region(alpha, x, late)
    x, early, late = x[differ], early[differ], late[differ]
    for _ in range(100):  # Bisect down to neighbouring floats.
        middle = (early + late) / 2
        same = region(alpha, x, middle) == region(alpha, x, early)
        early, late = np.where(same, middle, early), np.where(same, late, middle)
    assert len(set(zip(region(alpha, x, early), region(alpha, x, late), strict=True))) >= 4

    process = StableProcess(alpha)
    given = process.first_passage().time_given(x)
    for function in (
        given.logpdf,
        given.logcdf,
        given.logsf,
        lambda t: process.extrema(t).value_supremum_logpdf(x, 1),
    ):
        jump = np.abs(function(early) - function(late))
        assert (jump <= tolerance(alpha) * np.maximum(1, np.abs(function(late)))).all()


@pytest.mark.parametrize("alpha", ALPHAS)
def test_fine_differences_are_only_rounding(alpha):
    """An eighth difference cancels what is smooth, and magnifies a jump 35 times."""
    process, s = StableProcess(alpha), np.arange(-4, 4, 2.0**-13)
    passage = process.first_passage()
    for values in [
        process.value(1).logpdf(s + 2.9),
        passage.time.logpdf(np.exp(s)),
        passage.supremum_time.logsf(np.exp(s)),
        process.hitting_time(1).logcdf(np.exp(s)),
        process.killed_logpdf(0.9, np.exp(s + 2)),
        np.log(mittag_leffler(np.exp(1.5 * s), alpha, 1.7)),
    ]:
        size = np.maximum(1, np.abs(values[4:-4]))
        smooth = size < 1e3  # The thin tail bends too fast for this grid.
        assert (np.abs(np.diff(values, 8)) <= 35 * tolerance(alpha) * size)[smooth].all()


def test_a_result_does_not_depend_on_its_neighbours():
    rng, process = np.random.default_rng(1), StableProcess(1.3)
    x, t = rng.uniform(-3, 1, 40_000), 10 ** rng.uniform(-2, 2, 40_000)
    alone = [process.killed_logpdf(*point) for point in zip(x[::997], t[::997], strict=True)]
    np.testing.assert_allclose(process.killed_logpdf(x, t)[::997], alone, rtol=1e-15, atol=1e-15)


@pytest.mark.parametrize("alpha", ALPHAS)
def test_the_saddle_point_formula_meets_the_contour(alpha):
    """The thin exponent, which is left out here, would swamp this error in any density."""
    log_exponent = inversion._LOG_GAUSSIAN + np.array([-1e-9, 1e-9])
    log_delay = np.log(alpha) + (alpha - 1) / alpha * (log_exponent - np.log(alpha - 1))
    before, after = inversion.invert(
        alpha, log_delay, np.zeros(2), 2 * alpha, Weight(alpha, 0).transform
    )
    assert 0 < abs(before - after) < 1e-7
