"""How often the intervals of the guide to fitting hold the truth, when every log is fitted."""

import numpy as np

from docs.hooks.book.guides import run_until
from tests.benchmarks._timing import print_table

LOGS = 300


def coverage(guide, model, seen, size):
    rng, covered = np.random.default_rng(0), []
    for _ in range(LOGS):
        level = rng.uniform(1, 5, size)
        draws = guide.truth.first_passage(level).sample(rng=rng)
        records = seen(level, draws.time, draws.undershoot, draws.overshoot)
        theta, error = guide.fit(model, records, start=guide.true_theta)
        covered.append(abs(theta - guide.true_theta) < 1.96 * error)
    return size, *(f"{share:.1%}" for share in np.mean(covered, axis=0))


def run():
    guide = run_until("fitting", "waiting")
    cases = {
        "whole": (guide.log_density, lambda *records: records, 50),
        "with few digits, censored": (guide.censored, guide.blur, 50),
        "times alone": (guide.waiting, lambda level, time, *_: (level, np.minimum(time, 5)), 500),
    }
    print(f"{LOGS} logs in each row, so the standard error is {(0.95 * 0.05 / LOGS) ** 0.5:.1%}.\n")
    print_table(
        ["Records", "In each log", "α covered", "Scale covered"],
        ((name, *coverage(guide, *case)) for name, case in cases.items()),
    )
