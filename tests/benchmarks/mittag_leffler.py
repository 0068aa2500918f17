"""The Mittag-Leffler function at orders on both sides of 1: its error, and its speed."""

import time
from functools import partial

import numpy as np
import pymittagleffler

from stablefp import mittag_leffler
from tests.benchmarks._timing import at_least, best_times, print_table
from tests.laws.test_mittag_leffler import error, point

SIZE = 10**5


def accuracy(alpha):
    rng = np.random.default_rng(0)
    points = (point(alpha, rng) for _ in range(300))
    return alpha, f"{max(error(z, alpha, beta) for z, beta in points):.0e}"


def speed(alpha, low, high):
    z = np.random.default_rng(0).uniform(low, high, SIZE)
    jobs = (partial(f, z, alpha, 1.0) for f in (mittag_leffler, pymittagleffler.mittag_leffler))
    ours, theirs = best_times(*jobs, repeat=3, clock=time.process_time)
    nanoseconds = (f"{seconds / SIZE * 1e9:.0f}" for seconds in (ours, theirs))
    return alpha, f"({low}, {high})", *nanoseconds, *at_least(theirs / ours, 5)


def run():
    orders = 0.01, 0.1, 0.5, 0.9, 1 - 1e-9, 1, 1 + 1e-9, 1.1, 1.5, 1.9, 2
    print_table(["α", "Worst error of 300 points"], map(accuracy, orders))
    # At the orders 1 and 2 the peer calls exp and cosh, which is no test of a method.
    print_table(
        ["α", "z", "Ours, ns a point", "`pymittagleffler`", "Times faster", "Target", "Verdict"],
        (
            speed(alpha, *span)
            for alpha in (0.01, 0.5, 0.9, 1.1, 1.5, 1.9)
            for span in [(-50, 20), (-3, 1)]
        ),
    )
