"""Inputs as people pass them, the edges of the support, and bad arguments."""

import copy
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from stablefp import StableProcess, mittag_leffler
from stablefp.laws._checks import EVALUABLE
from tests.laws.catalogue import LAWS

X = StableProcess(1.5)
PASSAGE, EXTREMA = X.first_passage(5), X.extrema(5)
METHODS = ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf")
FUNCTIONS = {
    "pdf": X.value().pdf,
    "sf": PASSAGE.time.sf,
    "time_given": PASSAGE.time_given(0.5).cdf,
    "killed_pdf in x": lambda x: X.killed_pdf(x, 1, level=5),
    "killed_pdf in t": lambda t: X.killed_pdf(0.5, t),
    "triple": lambda x: PASSAGE.pdf(1, x, 9),
    "extrema": lambda r: EXTREMA.pdf(r, 1, 0),
    "value_supremum_pdf": lambda c: EXTREMA.value_supremum_pdf(0, c),
    "supremum_cdf_given": lambda c: PASSAGE.supremum_cdf_given(c, 9, 0),
    "ladder_density": lambda c: X.ladder_density(c, 1),
    "ladder_exponent": lambda q: X.ladder_exponent(q, 1),
    "mittag_leffler": lambda z: mittag_leffler(z, 1.5),
}
each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
each_law = pytest.mark.parametrize("name", LAWS)


@each_function
def test_kinds_of_input(function):
    expected = function(np.array([1.0, 2.0, 3.0]))
    assert len(set(expected)) == 3
    for given in (
        [1, 2, 3],
        (1, Fraction(2), 3.0),
        range(1, 4),
        np.float32([1, 2, 3]),
        np.uint8([1, 2, 3]),
        pd.Series([1, 2, 3]),
        np.array([3.0, 0, 2, 0, 1])[::-2],
    ):
        assert function(given).dtype == np.float64
        np.testing.assert_array_equal(function(given), expected)
    for scalar in 2, np.float32(2), np.array(2.0):
        assert isinstance(function(scalar), float)
        assert function(scalar) == pytest.approx(expected[1], rel=1e-15)
    assert function([]).shape == (0,)
    assert function(np.empty((2, 0))).shape == (2, 0)
    np.testing.assert_allclose(
        function([[1], [np.nan], [3]]), [[expected[0]], [np.nan], [expected[2]]], rtol=1e-15
    )
    assert not np.isnan(function(np.inf))


@each_function
@pytest.mark.parametrize("bad", ["1.5", ["a"], 1j, np.array([1 + 0j]), None, [1, [2]]], ids=repr)
def test_strings_and_complex_numbers_are_refused(function, bad):
    with pytest.raises(TypeError, match="must be a real number"):
        function(bad)


@each_law
def test_outside_the_support(name):
    law = LAWS[name](X, 1)
    low, high = law.support()
    x = [-np.inf, low - 1, high + 1, np.inf]
    np.testing.assert_array_equal(law.pdf(x), 0)
    np.testing.assert_array_equal(law.logpdf(x), -np.inf)
    np.testing.assert_array_equal(law.cdf([*x, low, high]), [0, 0, 1, 1, 0, 1])
    np.testing.assert_array_equal(law.ppf([0, 1, -0.1, 1.1, np.nan]), [low, high, *[np.nan] * 3])
    np.testing.assert_array_equal(law.isf([0, 1]), [high, low])


def test_joint_densities_vanish_outside_their_support():
    inf = np.inf
    np.testing.assert_array_equal(X.killed_pdf([1, 2, -inf, 0, 0, 0], [1, 1, 1, 0, -1, inf]), 0)
    np.testing.assert_array_equal(
        PASSAGE.pdf([0, 1, 1, 1, 1], [0, 5, 0, 6, 0], [9, 9, 5, -0.5, inf]), 0
    )
    np.testing.assert_array_equal(
        EXTREMA.pdf([0, 5, -inf, 1, 1], [1, 1, 1, -1, 1], [0, 0, 0, -2, 1]), 0
    )
    np.testing.assert_array_equal(EXTREMA.value_supremum_pdf([1, -2, -inf, 0], [1, 0, 1, inf]), 0)
    np.testing.assert_array_equal(X.ladder_density([0, 1, -1], [1, 0, 1]), 0)
    np.testing.assert_array_equal(
        PASSAGE.supremum_cdf_given([-inf, 1, 2, 5, inf], 1, 2), [0, 0, 0, 1, 1]
    )


@pytest.mark.parametrize("alpha", [*EVALUABLE, 1.05, 1.5])
@pytest.mark.parametrize(("scale", "size"), [(1, 1), (1e-200, 1e100)])
def test_any_float_gives_a_number_and_no_warning(alpha, scale, size):
    rng, process = np.random.default_rng(2), StableProcess(alpha, scale)
    u, v, w = 10 ** np.where(
        rng.random((3, 150)) < 0.5,
        *rng.uniform([-320, -3], [308, 3], (3, 150, 2)).transpose(2, 0, 1),
    )
    x = np.append(u[:-2] * rng.choice([-1, 1], 148), [0, size])
    with np.errstate(all="raise"):
        for make in LAWS.values():
            law = make(process, size)
            assert (law.pdf(x) >= 0).all()
            assert ((law.sf(x) >= 0) & (law.sf(x) <= 1)).all()
        assert (process.killed_pdf(x, v, w) >= 0).all()
        assert (process.extrema(v).value_supremum_pdf(x, w) >= 0).all()
        assert (process.extrema(v).pdf(u, w, x) >= 0).all()
        assert not np.isnan(mittag_leffler(x, alpha, size)).any()


@each_law
def test_parameters_broadcast(name):
    sizes, x = np.array([0.5, 2.0, 7.0]), np.array([[-0.3], [0.4], [20]])
    law = LAWS[name](X, sizes)
    for method, points in [*((method, x) for method in METHODS), ("ppf", [[0.1], [0.8]])]:
        singly = np.hstack([getattr(LAWS[name](X, size), method)(points) for size in sizes])
        np.testing.assert_allclose(getattr(law, method)(points), singly, rtol=1e-13)
    assert law.mean().shape == law.support()[0].shape == law.rvs().shape == (3,)
    uniforms = law.cdf(law.rvs((2000, 3), random_state=1))
    assert stats.kstest(uniforms.ravel(), "uniform").pvalue > 1e-3
    assert abs(stats.spearmanr(uniforms[:, 0], uniforms[:, 1]).statistic) < 0.1


def test_hitting_times_of_both_signs_at_once():
    law = X.hitting_time([-1, 2])
    np.testing.assert_array_equal(law.cdf(3), [X.hitting_time(-1).cdf(3), X.hitting_time(2).cdf(3)])
    assert stats.kstest(law.cdf(law.rvs((5000, 2), 0)).ravel(), "uniform").pvalue > 1e-3


def test_seeds():
    law = PASSAGE.time
    np.testing.assert_array_equal(law.rvs(5, random_state=3), law.rvs(5, rng=3))
    for make in np.random.default_rng, np.random.RandomState:
        rng = make(0)
        assert (
            law.rvs(random_state=make(0)) == law.rvs(random_state=rng) != law.rvs(random_state=rng)
        )


@each_law
def test_laws_are_frozen_scipy_distributions(name):
    law = LAWS[name](X, 1)
    assert isinstance(law, stats.distributions.rv_frozen)
    assert isinstance(law.dist, stats.rv_continuous)
    median = law.median()
    assert law.dist.cdf(2 * median + 1, loc=1, scale=2) == pytest.approx(0.5)
    assert law.dist.rvs(size=3, random_state=0).shape == (3,)
    assert law.interval(0.9) == pytest.approx((law.ppf(0.05), law.ppf(0.95)))
    for twin in pickle.loads(pickle.dumps(law)), copy.deepcopy(law):
        assert (repr(twin), twin.median()) == (repr(law), median)
    with pytest.raises(AttributeError, match="immutable"):
        law.kwds = {}


def test_a_law_keeps_its_own_copy_of_an_array():
    t = np.array([1.0, 2.0])
    law = X.value(t)
    before = law.pdf(1)
    t[:] = 9
    np.testing.assert_array_equal(law.pdf(1), before)


def test_threads_may_build_the_same_table():
    with ThreadPoolExecutor(4) as pool:
        values = set(pool.map(lambda _: StableProcess(1.4321).supremum().cdf(1), range(8)))
    assert values == {StableProcess(1.4321).supremum().cdf(1)}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: X.value(0), "t must be positive and finite, got 0.0"),
        (lambda: X.infimum([1, np.nan]), "t must be positive and finite, got nan"),
        (lambda: X.hitting_time(0), "x must be finite and not 0, got 0.0"),
        (lambda: X.killed_pdf(0, 1, level=-1), "level must be positive"),
        (lambda: X.killed_pdf([1, 2], [1, 2, 3]), r"x \(2,\) and t \(3,\)"),
        (lambda: X.ladder_exponent(-1, 1), "q must be non-negative, got -1.0"),
        (lambda: PASSAGE.time_given(5), "position must be finite and below the level, got 5.0"),
        (lambda: PASSAGE.jump_given(np.nan), "position must be"),
        (lambda: PASSAGE.supremum_cdf_given(1, 0, 0), "time must be positive"),
        (lambda: PASSAGE.time.moment(-1), "order must be a whole number"),
        (lambda: PASSAGE.time.stats("x"), "mvsk"),
        (lambda: PASSAGE.time.interval(2), "confidence must be between 0 and 1"),
        (lambda: mittag_leffler(1, 2.5), "0 < alpha <= 2"),
        (lambda: mittag_leffler(1, 1.5, 0), "beta must be positive"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("alpha", [1 + 1e-15, 2 - 1e-15])
def test_beyond_the_evaluable_range(alpha):
    process = StableProcess(alpha)
    for call in (
        process.value().pdf,
        process.first_passage().time.ppf,
        lambda t: process.killed_pdf(0, t),
    ):
        with pytest.raises(ValueError, match="to evaluate this law in float64"):
            call(0.5)
    for make in LAWS.values():
        assert not np.isnan(make(process, 1).rvs(1000, 0)).any()
    assert 0 < process.first_passage().overshoot.cdf(1) < 1


def test_evaluation_loads_neither_mpmath_nor_matplotlib():
    script = (
        "import sys, stablefp; stablefp.StableProcess(1.5).value().ppf(0.3); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert not {"mpmath", "matplotlib"} & set(loaded.stdout.split())


def test_a_variance_lost_to_rounding_is_refused():
    for law in (
        StableProcess(2 - 1e-15).first_passage().supremum,
        StableProcess(1 + 1e-15).infimum(),
    ):
        assert abs(law.mean()) == pytest.approx(1)
        with pytest.raises(FloatingPointError, match="variance is lost"):
            law.var()
    alpha = EVALUABLE[1]
    variance = StableProcess(alpha).first_passage().supremum.var()
    assert variance == pytest.approx((alpha - 1) * (2 - alpha) / 2, rel=1e-7, abs=0)


@each_law
@pytest.mark.parametrize("size", [1e-200, 1e-80, 1e80, 1e200])
def test_moments_at_extreme_scales(name, size):
    process = StableProcess(1.7)
    unit, law = LAWS[name](process, 1), LAWS[name](process, size)
    factor = size ** (1 / 1.7 if name in ("value", "supremum", "infimum") else 1)
    np.testing.assert_array_equal(law.stats("sk"), unit.stats("sk"))
    np.testing.assert_allclose(
        [law.mean(), law.std(), law.var()],
        [
            float(unit.mean()) * factor,
            float(unit.std()) * factor,
            float(unit.var()) * factor * factor,
        ],
        rtol=1e-12,
    )


def test_moments_that_only_just_fit():
    assert X.first_passage(1e-80).supremum.stats("k") == pytest.approx(-1.5, rel=1e-14)
    law = X.first_passage(2e154).supremum
    assert (law.moment(2), law.var()) == pytest.approx((1.5e308, 0.5e308), rel=1e-14)


@pytest.mark.parametrize(
    "function",
    [*FUNCTIONS.values(), X.value().ppf, X.value().logcdf, lambda p: X.value().interval(p)[1]],
    ids=[*FUNCTIONS, "ppf", "logcdf", "interval"],
)
def test_a_mask_is_carried_to_the_result(function):
    masked = np.ma.masked_equal([0.25, -999, 0.5], -999)
    expected = function([0.25, np.nan, 0.5])
    for given in masked, masked.astype(object), [0.25, np.ma.masked, 0.5], [[masked, masked]]:
        result = function(given)
        assert (result.mask == masked.mask).all()
        assert np.isnan(result.data[result.mask]).all()
        np.testing.assert_array_equal(
            result.filled(np.nan), np.broadcast_to(expected, result.shape)
        )
    assert function(np.ma.masked) is np.ma.masked
    assert masked.data[1] == -999


def test_masks_broadcast():
    x, t = np.ma.array([[0], [0]], mask=[[1], [0]]), np.ma.array([1, 2], mask=[0, 1])
    np.testing.assert_array_equal(X.killed_pdf(x, t).mask, [[1, 1], [0, 1]])


@pytest.mark.parametrize(
    "make",
    [
        X.first_passage,
        X.extrema,
        X.value,
        X.hitting_time,
        X.to_scipy,
        PASSAGE.time_given,
        StableProcess,
    ],
)
def test_a_masked_parameter_is_refused(make):
    with pytest.raises(ValueError, match="must have no masked entries, got 1"):
        make(np.ma.array([1.5, 1.6], mask=[0, 1]))
    assert repr(X.first_passage(np.ma.array([1, 2]))) == repr(X.first_passage([1, 2]))


ROW = np.ones(10**5)
CUBE = ROW[:, None, None], ROW[:, None], ROW


@pytest.mark.parametrize(
    "call",
    [
        lambda: X.value(ROW).cdf(np.broadcast_to(1.0, (10**7, 1))),
        lambda: X.value().ppf(np.broadcast_to(0.5, 10**15)),
        lambda: X.value(np.broadcast_to(1.0, 10**15)),
        lambda: X.killed_pdf(*CUBE),
        lambda: X.first_passage(ROW[:, None, None, None]).pdf(*CUBE),
        lambda: X.first_passage(np.ones(2 * 10**6)).time_given(np.zeros((2 * 10**6, 1))),
        lambda: mittag_leffler(np.broadcast_to(1.0, 10**15), 1.5),
    ],
)
def test_a_result_too_large_for_memory_is_refused(call):
    with pytest.raises(MemoryError, match=r"values, which need .* a part at a time"):
        call()
