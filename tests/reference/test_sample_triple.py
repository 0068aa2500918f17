"""The sampler that finishes: its envelope, its enclosures of h, and the law of its draws."""

import csv
import itertools
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from stablefp import StableProcess
from stablefp.reference import exact_sampling as es
from stablefp.reference import propositions, theorem1
from stablefp.reference._machinery.arguments import index, real
from stablefp.reference._machinery.precision import mp, precise
from stablefp.reference.exact_sampling import _comparison
from stablefp.reference.exact_sampling._tight_envelope import Envelope

with (Path(__file__).parents[1] / "data" / "reference_values.csv").open() as file:
    KNOWN = [
        (float(row["x"]), float(row["t"]), float(row["alpha"]), mpmath.mpf(row["value"]))
        for row in csv.DictReader(file)
        if row["quantity"] == "killed_pdf" and float(row["x"]) >= 0
    ]


def random_points(count, seed):
    rng = np.random.default_rng(seed)
    for j in range(count):
        x = [0, rng.random(), 1 - Fraction(1, 10 ** int(rng.integers(1, 12)))][j % 3]
        yield x, 10 ** rng.uniform(-3, 3), rng.uniform(1.05, 1.999)


@precise
def enclosures(x, t, alpha, height, *, dps=15):
    """The first two enclosures from the series, and one from each other method."""
    x, t, alpha, height = real("x", x), real("t", t), index(alpha), real("height", height)
    found = list(itertools.islice(_comparison._by_series(x, t, alpha, height), 2))
    if x:
        found.append(_comparison._between(0, _comparison._ceiling(x, alpha)))
    return [*found, _comparison._by_free_density(x, t, alpha)]


def test_envelope_and_enclosures_hold_the_reference_values():
    assert len(KNOWN) > 20
    for x, t, alpha, h in KNOWN:
        assert h <= es.tight_envelope(x, t, alpha) * (1 + 1e-15)
        for centre, radius in enclosures(x, t, alpha, h):
            assert abs(h - centre) <= radius * (1 + 1e-14), (x, t, alpha)


@pytest.mark.parametrize(("x", "t", "alpha"), list(random_points(18, seed=0)))
def test_compare_separates_heights_on_either_side_of_h(x, t, alpha):
    h = theorem1.h(x, t, alpha, dps=10)
    assert h <= es.tight_envelope(x, t, alpha) * (1 + 1e-9)
    for margin in (0.3, 1e-4):
        assert es.compare(h * (1 - margin), x, t, alpha).below
        assert not es.compare(h * (1 + margin), x, t, alpha).below


@pytest.mark.parametrize(("t", "method"), [(2, "series"), (0.03, "integral")])
def test_compare_resolves_more_digits_than_it_started_with(t, method):
    with mpmath.workdps(30):
        h = theorem1.h("0.9", t, 1.5)
        assert es.compare(h * (1 - mpmath.mpf("1e-20")), "0.9", t, 1.5, dps=5) == (True, method)
        assert es.compare(h * (1 + mpmath.mpf("1e-20")), "0.9", t, 1.5, dps=5) == (False, method)


@pytest.mark.parametrize("alpha", [1.3, 1.99])
def test_a_stand_in_serves_for_a_position_at_the_level(alpha):
    # To 12 digits h is linear in so small an undershoot.
    slope = theorem1.h(1 - Fraction(1, 10**16), "0.001", alpha, dps=12) * 10**16
    x, h = 1 - Fraction(1, 10**900), slope / mpmath.mpf(10) ** 900
    assert es.compare(h * (1 - 1e-9), x, "0.001", alpha) == (True, "integral")
    assert es.compare(h * (1 + 1e-9), x, "0.001", alpha) == (False, "integral")


@pytest.mark.parametrize("alpha", [1.2, 1.6, 1.95])
@pytest.mark.parametrize("x", [0, 0.7, 1 - 1e-9])
def test_remainder_bounds_the_absolute_tail(x, alpha):
    t, order = 4, 12
    s, u = (1 - x) * t ** (-1 / alpha), 1 / t
    tail = sum(
        es.term_size(k, n, s, u, alpha)
        for k, n in itertools.product(range(1, 25), range(1, 18))
        if k + alpha * n >= order
    )
    assert tail < es.partial_sum(x, t, alpha, order).radius < 1000 * tail


def test_no_remainder_is_claimed_while_the_terms_rise():
    assert es.partial_sum(0, 0.01, 1.5, 10).radius == mpmath.inf


@precise
def proposals(x, alpha, size, *, dps=15):
    envelope, rng = Envelope.at(real("x", x), index(alpha)), np.random.default_rng(3)
    return [float(mp.log(envelope.propose(rng))) for _ in range(size)]


@pytest.mark.parametrize(("x", "alpha"), [(0, 1.3), (0.9, 1.5), (1 - 1e-6, 1.9)])
def test_proposals_follow_the_envelope(x, alpha):
    grid = np.linspace(-60, 25, 851)
    density = [float(es.tight_envelope(x, t, alpha)) * t for t in np.exp(grid)]
    mass = integrate.cumulative_trapezoid(density, grid, initial=0)
    expected = es.mean_proposals(x, alpha) * theorem1.occupation_density(x, alpha)
    assert mass[-1] == pytest.approx(float(expected), rel=1e-3)
    result = stats.kstest(proposals(x, alpha, 2000), lambda v: np.interp(v, grid, mass / mass[-1]))
    assert result.pvalue > 0.01


@pytest.mark.parametrize("alpha", [1.05, 1.5, 1.9, 1.99])
def test_position_and_jump(alpha):
    draws = es.sample_position_and_jump(alpha, 2000, rng=4)
    fast = StableProcess(alpha).first_passage().sample(50_000, rng=4)
    assert stats.ks_2samp(draws.undershoot, fast.undershoot).pvalue > 0.005
    kept = draws.undershoot > 1e-300
    ratio = draws.jump[kept] / draws.undershoot[kept]
    assert stats.kstest(ratio, stats.pareto(alpha).cdf).pvalue > 0.005
    np.testing.assert_allclose(draws.position, 1 - draws.undershoot, rtol=1e-15, atol=1e-15)


@pytest.mark.parametrize("alpha", [1 + 1e-15, 2 - 1e-15])
def test_position_and_jump_at_the_ends_of_the_range(alpha):
    draws = es.sample_position_and_jump(alpha, 50, rng=0)
    assert (draws.jump >= draws.undershoot).all()
    assert (draws.position <= 1).all()


@pytest.mark.parametrize("alpha", [1.3, 1.6, 1.9])
def test_triple_agrees_with_the_fast_sampler(alpha):
    draws = es.sample_triple(alpha, 200, rng=5)
    fast = StableProcess(alpha).first_passage().sample(100_000, rng=5)
    for name in ("time", "undershoot", "jump"):
        assert stats.ks_2samp(getattr(draws, name), getattr(fast, name)).pvalue > 0.005, name

    def joint(sample):
        return sample.time / (1 + sample.undershoot) ** alpha

    assert stats.ks_2samp(joint(draws), joint(fast)).pvalue > 0.005


@pytest.mark.parametrize(("x", "alpha"), [(-2, 1.4), (0.6, 1.7), (1 - Fraction(1, 10**8), 1.9)])
def test_time_given_position_has_the_transform_of_proposition_10(x, alpha):
    times = es.sample_time(x, alpha, 100, rng=6)
    for q in (0.2, 2):
        exact = propositions.killed_transform(x, q, alpha) / theorem1.occupation_density(x, alpha)
        assert stats.ttest_1samp(np.exp(-q * times), float(exact)).pvalue > 0.005


@pytest.mark.parametrize("alpha", [1.05, 1.99])
def test_a_seed_fixes_the_draws_whatever_the_size_and_precision(alpha):
    first = es.sample_triple(alpha, 3, rng=7)
    with mpmath.workdps(5):
        second = es.sample_triple(alpha, 2, rng=np.random.default_rng(7))
        assert mpmath.mp.dps == 5
    np.testing.assert_array_equal(first.time[:2], second.time)
    assert (first.time > 0).all()


def test_no_draws():
    assert es.sample_triple(1.5, 0).time.shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((2, 1), ValueError, "Brownian motion"),
        ((1.01, 1), ValueError, r"alpha must be in \[1.05, 1.999\]"),
        ((float("nan"), 1), ValueError, "alpha must be a finite"),
        ((1.5, -1), ValueError, "size must be at least 0"),
        ((1.5, 2.5), TypeError, "size must be an integer"),
        ((1.5, 10**9), ValueError, "size must be at most"),
        ((1.5, 1, "seed"), TypeError, "rng must be"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        es.sample_triple(*arguments)
