"""The promise: every logarithm is right to 1e-11 of the larger of 1 and itself."""

import csv
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from stablefp import StableMotion
from stablefp.reference import drift as reference
from tests.drift import checks
from tests.drift.cases import CORNERS, MAIN, WIDER, corners, error, log_float


def test_independent_values():
    with (CORNERS.parent / "drift_values.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 195
    for row in rows:
        motion, t = StableMotion(float(row["alpha"]), drift=float(row["drift"])), float(row["t"])
        if row["quantity"] == "killed_pdf":
            ours = motion.killed_pdf(float(row["x"]), t)
        else:
            crossing = motion.first_passage(1, t)
            ours = crossing.probability() if row["quantity"] == "passed" else crossing.survival()
        assert ours == pytest.approx(float(row["value"]), rel=1e-12, abs=0), row


def test_corners_of_the_range():
    stored = corners()
    assert len(stored) >= 70
    for case, exact in stored:
        assert error(log_float(case), exact) < MAIN.tolerance, case


@pytest.mark.parametrize(
    ("check", "count"),
    [
        (checks.against_the_convolutions, 1),
        (checks.against_the_transforms, 12),
        (checks.against_no_drift, 3),
        (checks.across_the_seams, 10),
        (checks.mass_of_the_killed_density, 6),
        (checks.discount_by_parts, 8),
    ],
)
def test_search_for_an_error(check, count):
    for seed in range(count):
        assert check(np.random.default_rng(seed), MAIN) < MAIN.tolerance, seed
    assert check(np.random.default_rng(count), WIDER) < WIDER.tolerance


@pytest.mark.parametrize("alpha", [1.05, 1.62, 1.99])
@pytest.mark.parametrize("x", [1 - 2**-52, 0.5, -1e3, -1e11])
def test_a_strong_drift_away_for_a_long_time(alpha, x):
    # The level is 1e-12 of the distance covered, so W^(q) is W^(0), and h is W^(0) times f.
    drift, t = -1e4, 1e8
    descent = (1 - x) / t * reference.value_pdf(Fraction(x) - 1, t, alpha, drift)
    exact = float(mpmath.log(descent * reference.scale_function(1, 0, alpha, drift)))
    assert error(StableMotion(alpha, drift=drift).killed_logpdf(x, t), exact) < 1e-12


@pytest.mark.parametrize("alpha", [1.05, 1.3, 1.99])
def test_the_thinnest_tails_are_those_of_a_brownian_bridge(alpha):
    # Tilted by 3 the process has no drift, and is nearly Gaussian over so long a time.
    rng, beta = np.random.default_rng(0), alpha - 1
    motion, thin = StableMotion(alpha, drift=alpha * 3**beta), 10 ** rng.uniform(11, 14, 30)
    t = thin / (beta * 3**alpha)
    variance, free = alpha * 3 ** (alpha - 2) * beta * t, motion.value(t)
    level = np.sqrt(variance) * 10 ** rng.uniform(-3, 1, 30)
    x = level * (1 - 10 ** rng.uniform(-15, 0, 30))
    killed = free.logpdf(x) + np.log(-np.expm1(-2 * level * (level - x) / variance))
    assert error(motion.killed_logpdf(x, t, level), killed).max() < MAIN.tolerance
    survival = free.logcdf(level) + np.log(2 * level / (3 * variance))
    assert error(motion.supremum(t).logcdf(level), survival).max() < MAIN.tolerance


@pytest.mark.parametrize("drift", [-7777.7, 7777.7])
def test_a_point_that_the_drift_nearly_cancels(drift):
    t = 3.3e7
    law, x = StableMotion(1.9, drift=drift).value(t), drift * t - 2e5
    assert Fraction(drift) * Fraction(t) != drift * t
    for ours, exact in (law.logpdf, reference.value_pdf), (law.logcdf, reference.value_cdf):
        assert error(ours(x), float(mpmath.log(exact(x, t, 1.9, drift)))) < 1e-13


@pytest.mark.parametrize("alpha", [1.05, 1.62, 1.99])
@pytest.mark.parametrize("strength", [1e-12, 0.3, 1e4])
def test_ultimate_ruin_in_both_tails(alpha, strength):
    motion = StableMotion(alpha, drift=-strength)
    ever = motion.first_passage(1)
    exact = reference.crossing_transform(0, alpha, -strength)
    assert ever.probability() == pytest.approx(float(exact), rel=1e-12, abs=0)
    never = strength * reference.scale_function(1, 0, alpha, -strength)
    assert ever.survival() == pytest.approx(float(never), rel=1e-12, abs=0)
    if alpha > 1.5:
        late, ultimate = motion.supremum(1e100), motion.supremum(math.inf)
        assert late.logcdf(1) == pytest.approx(ultimate.logcdf(1), rel=1e-11)
        assert late.logpdf(1) == pytest.approx(ultimate.logpdf(1), rel=1e-11)
        assert ever.probability(1e-100) == pytest.approx(ever.probability(), rel=1e-12, abs=0)


@pytest.mark.parametrize("drift", [-0.8, 0.8])
@pytest.mark.parametrize("up", [1e-100, 2.7, 1e100])
def test_units_of_space_and_time(drift, up):
    alpha, stretch = 1.37, 3.1
    space, time = up * stretch, stretch**alpha
    unit, scaled = (
        StableMotion(alpha, drift=drift),
        StableMotion(alpha, up, 0, drift * space / time),
    )
    crossing = scaled.first_passage(space, 2 * time)
    ours = [
        crossing.probability(0.3 / time),
        crossing.survival(),
        scaled.killed_pdf(0.4 * space, 2 * time, space) * space,
        scaled.supremum(2 * time).pdf(space) * space,
        scaled.scale_function(space, 0.3 / time) * space / time,
    ]
    exact = [
        unit.first_passage(1, 2).probability(0.3),
        unit.first_passage(1, 2).survival(),
        unit.killed_pdf(0.4, 2),
        unit.supremum(2).pdf(1),
        unit.scale_function(1, 0.3),
    ]
    assert ours == pytest.approx(exact, rel=1e-12, abs=0)


@pytest.mark.parametrize("alpha", [1.01, 1.9999])
@pytest.mark.parametrize("drift", [-1e9, 0, 1])
def test_the_whole_of_float64(alpha, drift):
    sizes = np.array([1e-300, 1e-20, 1.3, 1e20, 1e290])
    motion, level, t = StableMotion(alpha, drift=drift), sizes, sizes[:, None]
    crossing = motion.first_passage(level, t)
    passed = crossing.probability()
    assert passed + crossing.survival() == pytest.approx(1, abs=1e-10)
    assert (np.diff(passed, axis=0) >= -1e-10 * passed[1:]).all()
    assert (crossing.probability(1e-20) <= passed * (1 + 1e-10)).all()
    free = motion.value(t).logpdf(level / 2)
    assert (motion.killed_logpdf(level / 2, t, level) <= free + 1e-9 * (1 + abs(free))).all()
    # One jump crosses a high level.
    rate = -alpha * math.log(1e300) - math.lgamma(1 - alpha)
    assert motion.supremum(1e-100).logsf(1e300) == pytest.approx(rate + math.log(1e-100), rel=1e-13)
