"""The law of the walk under a constant level, beside formulas that it does not use."""

import csv
import math
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from scipy import special, stats

from stablefp import StableMotion, StableProcess, mittag_leffler
from stablefp.sampling.walk.endings import last_jump
from tests.sampling.checks import assert_cdf, assert_mean, assert_same_law
from tests.walk.formulas import martingale, positivity, wiener_hopf

with (Path(__file__).parents[1] / "data" / "drift_values.csv").open() as file:
    PASSED = [row for row in csv.DictReader(file) if row["quantity"] == "passed"]


def size_for(alpha, size=20_000):
    """More draws at 1.5, where `python -m tests.benchmarks walk_power` measures the power."""
    return 10 * size if alpha == 1.5 else size


@pytest.mark.parametrize("alpha", [1.01, 1.15, 1.5, 1.9, 1.999])
def test_without_a_drift_it_is_the_stable_process(alpha):
    size = size_for(alpha, 30_000)
    ours = StableMotion(alpha, up=0.7).first_passage(2.5, horizon=40).sample(size, rng=1)
    passage = StableProcess(alpha, scale=0.7).first_passage(2.5)
    theirs = passage.sample(size, rng=2)
    assert_mean(ours.crossed, passage.time.cdf(40))
    for name in "time", "undershoot", "overshoot", "jump":
        assert_same_law(ours[ours.crossed][name], theirs[theirs.time <= 40][name])

    free = StableMotion(alpha, up=0.7).first_passage(2.5).sample(size // 3, rng=3)
    assert free.crossed.all()
    for name in "time", "undershoot", "overshoot":
        assert_same_law(free[name], theirs[name])


@pytest.mark.parametrize("alpha", [1.1, 1.5, 1.9])
def test_a_path_that_has_not_crossed_has_the_killed_density(alpha):
    process = StableProcess(alpha, scale=0.7)
    theirs = process.extrema(6).sample(size_for(alpha), rng=1)
    ours = StableMotion(alpha, up=0.7).first_passage(1.3, 6).sample(size_for(alpha), rng=2)
    assert_same_law(ours.value[~ours.crossed], theirs.value[theirs.supremum <= 1.3])


@pytest.mark.parametrize(
    ("alpha", "up", "down", "size"),
    [(1.01, 1, 1, 1500), (1.2, 0.3, 2, 8000), (1.5, 1.3, 0.8, 60_000), (1.999, 1, 3, 1000)],
)
def test_rogozins_overshoot(alpha, up, down, size):
    motion = StableMotion(alpha, up, down)
    index = alpha * positivity(motion)
    draws = motion.first_passage(3.0).sample(size, rng=4)
    law = stats.betaprime(1 - index, index, scale=3)
    assert_cdf(draws.overshoot, law.cdf, [1e-300, 1e-60, 1e-4, 0.1, 1, 10, 1e3])


@pytest.mark.parametrize(("alpha", "up", "down"), [(1.5, 1.3, 0.8), (1.2, 0.7, 0), (1.3, 0.6, 1)])
def test_the_last_jump_of_a_settled_path_is_that_of_a_walk(alpha, up, down):
    motion, rng = StableMotion(alpha, up, down), np.random.default_rng(4)
    walked = motion.first_passage(3.0).sample(10_000, rng)
    with np.errstate(divide="ignore"):
        undershoot, overshoot = last_jump(motion._kernel, np.full(400_000, math.log(3)), rng)
    assert_same_law(undershoot, walked.undershoot)
    index = alpha * positivity(motion)
    assert_cdf(overshoot, stats.betaprime(1 - index, index, scale=3).cdf, [1e-4, 0.1, 1, 10, 1e3])
    assert_mean((undershoot / (undershoot + overshoot)) ** alpha, 0.5)


@pytest.mark.parametrize(
    ("alpha", "up", "down", "drift"),
    [
        (1.5, 1.2, 0, -0.6),
        (1.5, 0.8, 0, 0.7),
        (1.5, 0.9, 0.6, 0.4),
        (1.45, 0.5, 1.1, -0.7),
        (1.5, 0, 0.9, 0.3),
        (1.1, 1.0, 0.7, 0.5),
        (1.1, 0, 1.3, -0.9),
        (1.85, 0.7, 0.4, -0.3),
    ],
)
def test_pecherskii_and_rogozin(alpha, up, down, drift):
    motion, rng, size = StableMotion(alpha, up, down, drift), np.random.default_rng(5), 12_000
    q, rate, size = 0.3, 0.6, size_for(alpha, size)
    level, horizon = rng.exponential(1 / rate, size), rng.exponential(1 / q, size)
    draws = motion.first_passage(level, horizon).sample(rng=rng)
    at_rate = wiener_hopf(motion, q, rate)
    assert_mean(draws.crossed, 1 - at_rate)
    for theta in 0.2, 3.0:
        expected = rate / (rate - theta) * (1 - at_rate / wiener_hopf(motion, q, theta))
        assert_mean(draws.crossed * np.exp(-theta * draws.overshoot), expected)


@pytest.mark.parametrize(
    ("alpha", "up", "down", "drift"),
    [(1.5, 0.9, 0.7, -0.4), (1.5, 0.8, 0.3, 0.6), (1.25, 0, 1.4, 0.2), (1.8, 1.1, 0, 1.5)],
)
def test_the_stopped_value_keeps_the_martingale(alpha, up, down, drift):
    motion = StableMotion(alpha, up, down, drift)
    draws = motion.first_passage(1.4, 2.5).sample(size_for(alpha, 15_000), rng=6)
    for xi in 0.15, 0.6:
        values = martingale(motion, xi, draws.time, draws.value)
        assert_mean(values.real, 1)
        assert_mean(values.imag, 0)


@pytest.mark.parametrize(
    ("alpha", "drift", "rows"),
    [
        pytest.param(float(alpha), float(drift), list(rows), id=f"{alpha}:{drift}")
        for (alpha, drift), rows in groupby(PASSED, lambda row: (row["alpha"], row["drift"]))
    ],
)
def test_the_stored_chances_of_crossing(alpha, drift, rows):
    horizons = [float(row["t"]) for row in rows]
    crossing = StableMotion(alpha, drift=drift).first_passage(1, horizons)
    draws = crossing.sample((size_for(alpha, 6000), len(rows)), rng=7)
    for crossed, row in zip(draws.crossed.T, rows, strict=True):
        assert_cdf(~crossed, lambda _, row=row: float(row["value"]), [0])


@pytest.mark.parametrize("alpha", [1.01, 1.15, 1.5, 1.99])
def test_ultimate_ruin_is_furrers(alpha):
    draws = StableMotion(alpha, 1.3, drift=-0.8).first_passage(2).sample(size_for(alpha), rng=8)
    beta = alpha - 1
    assert_mean(draws.crossed, mittag_leffler(-0.8 * 2**beta / 1.3**alpha, beta))
    never = draws[~draws.crossed]
    assert (never.time == math.inf).all()
    assert (never.undershoot == math.inf).all()
    assert (never.position == -math.inf).all()
    assert (never.value == -math.inf).all()
    assert not never.jump.any()
    assert not never.overshoot.any()


def test_a_crossing_after_the_last_float_still_counts():
    # The gap of one path in 30 passes 1e308, and most of those come back.
    draws = StableMotion(1.005, drift=-1e-3).first_passage(1).sample(20_000, rng=9)
    assert_mean(draws.crossed, mittag_leffler(-1e-3, 1.005 - 1))
    assert (draws.time[draws.crossed] == math.inf).mean() > 0.01


@pytest.mark.parametrize("drift", [-0.7, 0, 0.6])
@pytest.mark.parametrize("alpha", [1.05, 1.5, 1.95])
def test_a_creeping_path_has_the_transform_of_its_exponent(alpha, drift):
    draws = StableMotion(alpha, 0, 1.2, drift).first_passage(0.8).sample(size_for(alpha, 5000), 10)
    over = draws[draws.crossed]
    assert (over.position == 0.8).all()
    assert not np.any([over.jump, over.undershoot, over.overshoot])
    for y in 1.0, 2.5:
        q = (1.2 * y) ** alpha + drift * y
        assert_mean(np.exp(-q * draws.time), math.exp(-0.8 * y))


@pytest.mark.parametrize(("alpha", "down", "drift"), [(1.6, 0.8, 0.5), (1.5, 0, -0.4)])
def test_the_jump_is_pareto_beyond_the_undershoot(alpha, down, drift):
    draws = StableMotion(alpha, 1, down, drift).first_passage(1.7, 9).sample(size_for(alpha), 11)
    over = draws[draws.crossed]
    assert_cdf((over.undershoot / over.jump) ** alpha, lambda u: u, special.expit([-3, -1, 1, 3]))
