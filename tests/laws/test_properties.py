"""What must hold between the methods of one law, and between laws."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from stablefp import StableProcess
from tests.laws.catalogue import LAWS

ALPHAS = (1.05, 1.5, 1.999)
each_law = pytest.mark.parametrize("name", LAWS)
each_alpha = pytest.mark.parametrize("alpha", ALPHAS)
seeded = settings(derandomize=True, deadline=None, max_examples=12, database=None)


def integral(function, *edges):
    pieces = integrate.tanhsinh(function, edges[:-1], edges[1:], rtol=1e-12, atol=1e-15, minlevel=5)
    return pieces.integral.sum()


@each_law
@pytest.mark.parametrize("alpha", [1.01, *ALPHAS])
def test_quantiles_invert_both_tails(name, alpha):
    law = LAWS[name](StableProcess(alpha, scale=3), 0.2)
    p = np.array([1e-300, 1e-100, 1e-10, 1e-3, 0.2, 0.5, 0.9, 1 - 1e-10, 1 - 1e-16])
    slack = 1e-12 * np.maximum(1, -np.log(p))
    for inverse, log_tail in (law.ppf, law.logcdf), (law.isf, law.logsf):
        # The answer is as good as float64 allows if p lies between the tails at its neighbours.
        x = inverse(p)
        with np.errstate(over="ignore"):
            beside = [
                log_tail(np.nextafter(np.nextafter(x, end), end)) for end in (-np.inf, np.inf)
            ]
        assert (np.min(beside, axis=0) - slack <= np.log(p)).all()
        assert (np.log(p) <= np.max(beside, axis=0) + slack).all()


@each_law
@pytest.mark.parametrize("alpha", [1.2, 1.5, 1.7])
def test_the_density_integrates_to_the_distribution_function(name, alpha):
    law = LAWS[name](StableProcess(alpha, scale=0.7), 2)
    edges = law.ppf([0.02, 0.1, 0.3, 0.5, 0.7, 0.8, 0.9])
    # Three of the densities have a cusp, at 0 or at the level.
    cusps = [x for x in (0, 2) if edges[0] < x < edges[-1]]
    assert integral(law.pdf, *np.sort([*edges, *cusps])) == pytest.approx(0.88, abs=1e-9)


@pytest.mark.parametrize(
    "name",
    [name for name in LAWS if ("time" in name and "extrema" not in name) or name == "supremum"],
)
def test_total_mass(name):
    law = LAWS[name](StableProcess(1.6), 1)
    mass = integral(lambda s: np.exp(s + law.logpdf(np.exp(s))), -150, -10, -2, 0, 2, 10, 150)
    assert mass == pytest.approx(1, abs=1e-11)


@each_law
@each_alpha
def test_distribution_functions_are_monotone(name, alpha):
    law = LAWS[name](StableProcess(alpha), 1)
    size = np.geomspace(1e-9, 1e9, 1501)
    x = np.concatenate([-size[::-1], [0], size])
    cdf, sf = law.cdf(x), law.sf(x)
    assert (np.diff(cdf) >= 0).all()
    assert (np.diff(sf) <= 0).all()
    np.testing.assert_allclose(cdf + sf, 1, rtol=1e-15)


@each_law
@pytest.mark.parametrize("alpha", [1.2, 1.7])
def test_draws_follow_their_own_law(name, alpha):
    law = LAWS[name](StableProcess(alpha, scale=0.3), 2.5)
    assert stats.kstest(law.rvs(20_000, random_state=5), law.cdf).pvalue > 1e-3


@seeded
@given(st.sampled_from(ALPHAS), st.floats(-30, 30), st.floats(-30, 30))
def test_scaling(alpha, log_scale, log_level):
    scale, c = math.exp(log_scale), math.exp(log_level)
    unit, process, time = StableProcess(alpha), StableProcess(alpha, scale), (c / scale) ** alpha
    one, passage = unit.first_passage(), process.first_passage(c)
    pairs = [
        (process.killed_pdf(0.3 * c, 2 * time, c) * c, unit.killed_pdf(0.3, 2)),
        (passage.pdf(2 * time, -c, 3 * c) * time * c**2, one.pdf(2, -1, 3)),
        (passage.time.pdf(2 * time) * time, one.time.pdf(2)),
        (passage.time_given(c / 2).pdf(time) * time, one.time_given(0.5).pdf(1)),
        (passage.position.cdf(c / 3), one.position.cdf(1 / 3)),
        (passage.supremum.pdf(c / 3) * c, one.supremum.pdf(1 / 3)),
        (passage.supremum_cdf_given(c / 2, time, 0), one.supremum_cdf_given(0.5, 1, 0)),
        (process.value(time).pdf(c) * c, unit.value(1).pdf(1)),
        (process.hitting_time(c).sf(time), unit.hitting_time(1).sf(1)),
        (
            process.extrema(time).pdf(time / 4, c, c / 2) * time * c**2,
            unit.extrema().pdf(0.25, 1, 0.5),
        ),
        (
            process.extrema(time).value_supremum_pdf(0, c) * c**2,
            unit.extrema().value_supremum_pdf(0, 1),
        ),
        (process.ladder_density(c, time) * c**2 / scale, unit.ladder_density(1, 1)),
        (
            process.ladder_exponent(1 / time, 2 / c) * (c / scale) ** (alpha - 1),
            unit.ladder_exponent(1, 2),
        ),
    ]
    np.testing.assert_allclose(*np.transpose(pairs), rtol=1e-11)


@seeded
@given(st.floats(1.1, 1.95), st.floats(0.2, 5), st.floats(-1, 0.9))
def test_marginals_of_the_joint_densities(alpha, t, x):
    process = StableProcess(alpha, scale=1.3)
    passage, extrema, floor = process.first_passage(), process.extrema(t), max(x, 0)
    over_time = integral(
        lambda s: np.exp(s + passage.logpdf(np.exp(s), x, 3)), -500, -40, -5, 0, 5, 100
    )
    over_depth = integral(lambda y: extrema.value_supremum_pdf(y, 1), -60, -8, -2, 0, 1)
    pairs = [
        (over_time, passage.position.pdf(x) * passage.jump_given(x).pdf(3)),
        (integral(lambda y: process.killed_pdf(y, t), -60, -8, -2, 0, 1), passage.time.sf(t)),
        (over_depth, process.supremum(t).pdf(1)),
        (integral(lambda r: extrema.pdf(r, 1, x), 0, t / 2, t), extrema.value_supremum_pdf(x, 1)),
        (
            integral(lambda c: extrema.value_supremum_pdf(x, c), 0.95, 1),
            process.killed_pdf(x, t) * (1 - passage.supremum_cdf_given(0.95, t, x)),
        ),
        (process.killed_pdf(x, t, level=floor + 1e12), process.value(t).pdf(x)),
    ]
    np.testing.assert_allclose(*np.transpose(pairs), rtol=1e-8, atol=1e-13)


@each_alpha
def test_closed_forms_agree_with_scipy(alpha):
    passage, x = StableProcess(alpha).first_passage(2), np.array([0.01, 0.7, 1.9])
    for ours, theirs, points in [
        (passage.overshoot, stats.betaprime(2 - alpha, alpha - 1, scale=2), x),
        (passage.supremum, stats.beta(alpha - 1, 2 - alpha, scale=2), x),
        (
            StableProcess(alpha).extrema(2).supremum_time,
            stats.beta(1 - 1 / alpha, 1 / alpha, scale=2),
            x,
        ),
        (passage.jump_given(-1), stats.pareto(alpha, scale=3), 3 + x),
    ]:
        for method in "pdf", "cdf", "sf":
            np.testing.assert_allclose(
                getattr(ours, method)(points), getattr(theirs, method)(points), rtol=1e-11
            )
        np.testing.assert_allclose(ours.stats("mv"), theirs.stats("mv"), rtol=1e-10)
    beta = stats.beta(alpha - 1, 2 - alpha, scale=2)
    np.testing.assert_allclose(
        passage.supremum.stats("sk"), beta.stats("sk"), rtol=1e-8, atol=1e-12
    )


def test_finite_moments_agree_with_quadrature():
    process = StableProcess(1.6, scale=2)
    passage = process.first_passage(3)
    for law, orders in [
        (process.infimum(3), (1, 2, 5)),
        (process.supremum(3), [1]),
        (passage.supremum, (1, 3)),
        (passage.jump_given(1), [1]),
    ]:
        for order in orders:
            assert law.expect(lambda x, n=order: x**n) == pytest.approx(law.moment(order), rel=1e-9)
    assert process.value(3).expect(lambda x: x) == pytest.approx(process.value(3).mean(), abs=1e-9)


@each_law
def test_moments_diverge_where_the_tail_is_heavy(name):
    law = LAWS[name](StableProcess(1.5), 1)
    assert law.moment(0) == 1
    assert np.isfinite(law.var()) == (
        name in {"infimum", "passage.supremum", "extrema.supremum_time"}
    )
    finite_mean = name in {"value", "supremum", "infimum", "jump_given"} or np.isfinite(law.var())
    assert finite_mean or law.mean() == (-np.inf if name == "passage.position" else np.inf)
    assert np.isfinite(law.mean()) == finite_mean


@each_alpha
def test_the_marginals_of_the_extrema_are_those_of_its_draws(alpha):
    extrema = StableProcess(alpha, scale=0.3).extrema([0.7, 2.5])
    for name, values in extrema.sample((10_000, 2), rng=3).to_dict().items():
        assert stats.kstest(getattr(extrema, name).cdf(values).ravel(), "uniform").pvalue > 1e-3


@pytest.mark.parametrize("name", [name for name in LAWS if "given" not in name])
@pytest.mark.parametrize("alpha", [1.002, 1.1, 1.99])
def test_far_tails_are_the_integrals_of_the_density(name, alpha):
    """Near either end of the range of α, a power tail holds much probability very far out."""
    law = LAWS[name](StableProcess(alpha), 1)
    for sign, edges in itertools.product((-1, 1), ([-600, -300, -100, -40], [40, 100, 300, 600])):

        def density(s, sign=sign):
            return np.exp(s + law.logpdf(sign * np.exp(s)))

        x = sign * np.exp(edges)
        between = np.abs(np.diff(min(law.cdf(x), law.sf(x), key=sum)))
        masses = [integral(density, *pair) for pair in itertools.pairwise(edges)]
        np.testing.assert_allclose(between, masses, rtol=1e-9, atol=1e-14)
