"""The time that `theorem1.h` takes at 20 digits, by region."""

from functools import partial

import numpy as np

from stablefp.reference import theorem1
from tests.benchmarks._timing import best_times, print_table
from tests.laws import oracle

POINTS = 100


def row(region, rng):
    alphas = np.clip(rng.uniform(0.9, 2.15, POINTS), 1.05, 1.999).tolist()  # The ends are hardest.
    case = oracle.CASES[f"killed_pdf, {region}"]
    jobs = [partial(theorem1.h, *case.point(alpha, rng), alpha, dps=20) for alpha in alphas]
    seconds = best_times(*jobs, repeat=1)
    return region, f"{np.median(seconds):.3f}", f"{max(seconds):.2f}"


def run():
    rng = np.random.default_rng(0)
    print_table(
        ["Region", "Median, s", "Slowest, s"], (row(name, rng) for name in oracle.POSITIONS)
    )
