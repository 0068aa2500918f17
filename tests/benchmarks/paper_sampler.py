"""The cost of `reference.exact_sampling.sample_triple`, beside the fast sampler."""

import time

import numpy as np
from scipy import stats

from stablefp import StableProcess
from stablefp.reference.exact_sampling import sample_triple

from ._timing import best_times, print_table

ALPHAS = (1.05, 1.3, 1.5, 1.7, 1.9, 1.99)
SEEDS = range(5)
SIZE = 200


def measure(alpha):
    runs, seconds = [], []
    for seed in SEEDS:
        start = time.process_time()
        runs.append(sample_triple(alpha, SIZE, rng=seed))
        seconds.append(time.process_time() - start)
    times, proposals, integrals = (
        np.concatenate([getattr(run, name) for run in runs])
        for name in ("time", "proposals", "integrals")
    )
    passage = StableProcess(alpha).first_passage()
    fast = passage.sample(10**6, rng=0)
    [fast_seconds] = best_times(lambda: passage.sample(10**6), repeat=3, clock=time.process_time)
    return (
        alpha,
        f"{proposals.mean():.1f}",
        proposals.max(),
        f"{integrals.mean():.2f}",
        f"{np.median(seconds):.1f}",
        f"{max(seconds):.1f}",
        f"{np.mean(seconds) / SIZE / (fast_seconds / 10**6):.0e}",
        f"{stats.ks_2samp(times, fast.time, method='asymp').pvalue:.2f}",
    )


def run():
    print(f"{len(SEEDS)} seeded runs of {SIZE} draws each. Times are processor seconds.\n")
    header = (
        "alpha",
        "proposals per draw",
        "most in one draw",
        "integrals per draw",
        "median run",
        "slowest run",
        "time over the fast sampler's",
        "KS p-value of the times",
    )
    print_table(header, map(measure, ALPHAS))
