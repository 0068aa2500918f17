"""A whole exact event beside one increment from SciPy; the first call; threads."""

import itertools

import numpy as np
from scipy.stats import levy_stable

from stablefp import StableProcess
from tests.benchmarks._timing import ALPHAS, at_least, at_most, best_times, print_table


def row(work, beside, alpha, ours, theirs, verdict):
    return work, beside, alpha, f"{ours * 1e3:.1f}", f"{theirs * 1e3:.1f}", *verdict


def beside_scipy(alpha):
    process, rng = StableProcess(alpha), np.random.default_rng(0)
    scipy, passage, extrema = best_times(
        lambda: levy_stable.rvs(alpha, 1, size=10**6, random_state=rng),
        lambda: process.first_passage().sample(10**6, rng),
        lambda: process.extrema().sample(10**6, rng),
    )
    for name, ours, target in ("passage", passage, 1.0), ("extrema", extrema, 1.2):
        work = f"`{name}.sample(10**6)`"
        yield row(work, "`levy_stable.rvs`", alpha, ours, scipy, at_most(ours / scipy, target))


def first_call(alpha):
    unseen = (alpha + 1e-9 * step for step in itertools.count(1))
    ours, scipy = best_times(
        lambda: StableProcess(next(unseen)).first_passage().sample(100, 0),
        lambda: levy_stable.pdf(0.7, alpha, 1),
    )
    verdict = at_most(ours / scipy, 20)
    yield row("first 100 draws at a new α", "one `levy_stable.pdf`", alpha, ours, scipy, verdict)


def threads(alpha):
    passage = StableProcess(alpha).first_passage()
    np.testing.assert_array_equal(passage.sample(10**7, 0, 2).time, passage.sample(10**7, 0).time)
    two, one = best_times(
        lambda: passage.sample(10**7, 0, workers=2), lambda: passage.sample(10**7, 0), repeat=5
    )
    yield row("`workers=2`, 10**7 draws", "`workers=1`", alpha, two, one, at_least(one / two, 1.6))


def run():
    print_table(
        ["Work", "Beside", "α", "Ours, ms", "Beside, ms", "Ratio", "Target", "Verdict"],
        (
            cells
            for measure in (beside_scipy, first_call, threads)
            for alpha in ALPHAS
            for cells in measure(alpha)
        ),
    )
    (small,) = best_times(lambda: StableProcess(1.5).first_passage().sample(10, 0), repeat=200)
    print(f"A call for 10 draws takes {small * 1e6:.0f} µs.\n")
