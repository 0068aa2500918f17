"""The laws with a drift: speed beside SciPy's stable density, and a wide search for errors."""

from functools import partial

import numpy as np
from scipy.stats import levy_stable

from stablefp import StableMotion
from tests.benchmarks._timing import ALPHAS, at_most, best_times, print_table
from tests.drift import checks
from tests.drift.cases import MAIN, WIDER, corners, error, log_float

PAIRS = 10_000
SEARCHES = {
    checks.against_the_convolutions: 10,
    checks.against_the_transforms: 100,
    checks.against_no_drift: 20,
    checks.across_the_seams: 100,
    checks.mass_of_the_killed_density: 50,
    checks.discount_by_parts: 100,
}


def speed(alpha, drift):
    rng = np.random.default_rng(0)
    motion, x = StableMotion(alpha, drift=drift), levy_stable.rvs(alpha, 1, size=60, random_state=0)
    level, horizon = 10 ** rng.uniform(-1, 2, (2, PAIRS))
    crossing = motion.first_passage(level, horizon)
    work = {
        "`probability`": (crossing.probability, PAIRS, 0.1),
        "`supremum(10).isf(0.005)`": (lambda: motion.supremum(10).isf(0.005), 1, 50),
        "`probability(0.05)`": (partial(crossing.probability, 0.05), PAIRS, None),
        "`survival`": (crossing.survival, PAIRS, None),
        "`killed_pdf`": (
            partial(motion.killed_pdf, rng.uniform(-3, 1, 1000), horizon[:1000]),
            1000,
            None,
        ),
    }
    jobs = (job for job, _, _ in work.values())
    *ours, scipy = best_times(*jobs, partial(levy_stable.pdf, x, alpha, 1), repeat=3)
    for (name, (_, count, target)), seconds in zip(work.items(), ours, strict=True):
        ratio = seconds / count / (scipy / x.size)
        verdict = at_most(ratio, target)[1:] if target else ("", "")
        yield name, alpha, drift, f"{seconds / count * 1e6:.0f}", f"{ratio:.3f}", *verdict


def row(name, region, errors):
    worst, label = np.max(errors), "main" if region is MAIN else "wider"
    return name, label, len(errors), f"{worst:.1e}", *at_most(worst, region.tolerance)[1:]


def accuracy():
    yield row("stored corners", MAIN, [error(log_float(case), exact) for case, exact in corners()])
    for region in MAIN, WIDER:
        for check, count in SEARCHES.items():
            if region is MAIN or check is not checks.against_the_convolutions:
                errors = [check(np.random.default_rng(1000 + i), region) for i in range(count)]
                yield row(check.__name__.replace("_", " "), region, errors)


def run():
    print_table(
        ["Work", "α", "Drift", "µs each", "In points of `levy_stable.pdf`", "Target", "Verdict"],
        (cells for alpha in ALPHAS for drift in (-0.5, 0.5) for cells in speed(alpha, drift)),
    )
    header = ["Check", "Region", "Draws", "Worst error of a logarithm", "Target", "Verdict"]
    print_table(header, accuracy())
