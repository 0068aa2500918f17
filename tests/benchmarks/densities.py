"""Densities and distribution functions beside their peers: speed, the first call, and memory."""

import itertools
from functools import partial

import levy
import numpy as np
from scipy.stats import gamma, levy_stable

from stablefp import StableProcess
from tests.benchmarks._timing import ALPHAS, at_least, at_most, best_times, peak_bytes, print_table

SCIPY_POINTS = 100


def per_point(work, beside, alpha, ours, theirs, target):
    return (
        work,
        beside,
        alpha,
        f"{ours * 1e9:.0f}",
        f"{theirs * 1e9:.0f}",
        *at_least(theirs / ours, target),
    )


def scattered(size):
    rng = np.random.default_rng(0)
    return rng.uniform(-3, 1, size), 10 ** rng.uniform(-2, 2, size)


def tabulated_laws(process):
    passage = process.first_passage()
    return {
        "value": process.value(),
        "supremum": process.supremum(),
        "infimum": process.infimum(),
        "hitting time": process.hitting_time(1),
        "time": passage.time,
        "supremum's time": passage.supremum_time,
    }


def beside_peers(alpha):
    process = StableProcess.from_scipy(alpha)
    x = process.value().rvs(10**6, 0)
    scipy = partial(levy_stable.pdf, x[:SCIPY_POINTS], alpha, 1)
    laws = tabulated_laws(process)
    for method in "pdf", "cdf":
        jobs = [partial(getattr(law, method), law.rvs(10**6, 0)) for law in laws.values()]
        peer = partial(getattr(levy, method), x, alpha=alpha, beta=1.0, par="1")
        *ours, interpolated, theirs = best_times(*jobs, peer, scipy)
        work, slowest = f"`{method}`, slowest tabulated law", max(ours) / 10**6
        yield per_point(work, "`levy_stable.pdf`", alpha, slowest, theirs / SCIPY_POINTS, 8000)
        yield per_point(work, "`levy-stable`", alpha, slowest, interpolated / 10**6, 1)

    killed = partial(StableProcess(alpha).killed_pdf, *scattered(10**5))
    ours, theirs = np.array(best_times(killed, scipy)) / [10**5, SCIPY_POINTS]
    yield per_point("`killed_pdf`", "`levy_stable.pdf`", alpha, ours, theirs, 300)


def one_at_a_time(function, points):
    return [function(point) for point in points]


def scalar_calls(alpha):
    laws = [gamma(2.5), *tabulated_laws(StableProcess(alpha)).values()]
    p = np.random.default_rng(0).random(100)
    for method, target in ("cdf", 1.5), ("ppf", 4):
        jobs = (
            partial(
                one_at_a_time, getattr(law, method), (law.ppf(p) if method == "cdf" else p).tolist()
            )
            for law in laws
        )
        scipy, *ours = np.array(best_times(*jobs)) / p.size
        work = f"`{method}`, slowest tabulated law"
        yield work, alpha, f"{max(ours) * 1e6:.0f}", *at_most(max(ours) / scipy, target)


def first_call(alpha):
    unseen = (StableProcess(alpha + 1e-9 * step) for step in itertools.count(1))
    jobs = {
        "`value.pdf`, both signs": lambda: next(unseen).value().pdf([-1, 1]),
        "`time.cdf`": lambda: next(unseen).first_passage().time.cdf(1),
        "`time.ppf`": lambda: next(unseen).first_passage().time.ppf(0.3),
        "`killed_pdf`": lambda: next(unseen).killed_pdf(0.5, 1),
    }
    *ours, scipy = best_times(*jobs.values(), lambda: levy_stable.pdf(0.7, alpha, 1))
    for work, seconds in zip(jobs, ours, strict=True):
        yield work, alpha, f"{seconds * 1e3:.1f}", *at_most(seconds / scipy, 200)


def memory():
    process = StableProcess(1.5)
    time = process.first_passage().time
    jobs = [("`time.pdf`", time.pdf, scattered(size)[1:]) for size in (10**6, 10**7)]
    jobs += [("`killed_pdf`", process.killed_pdf, scattered(size)) for size in (10**5, 10**6)]
    time.pdf(1)
    for work, function, points in jobs:
        output, peak = points[0].nbytes, peak_bytes(partial(function, *points))
        yield work, points[0].size, f"{output / 1e6:.1f}", f"{(peak - output) / 1e6:.1f}"


def run():
    print_table(
        [
            "Work",
            "Beside",
            "α",
            "Ours, ns a point",
            "Beside, ns",
            "Times faster",
            "Target",
            "Verdict",
        ],
        (cells for alpha in ALPHAS for cells in beside_peers(alpha)),
    )
    print_table(
        ["One scalar", "α", "µs", "Over a frozen `gamma`", "Target", "Verdict"],
        (cells for alpha in ALPHAS for cells in scalar_calls(alpha)),
    )
    print_table(
        ["First call at a new α", "α", "ms", "In points of `levy_stable.pdf`", "Target", "Verdict"],
        (cells for alpha in ALPHAS for cells in first_call(alpha)),
    )
    print_table(["Work", "Points", "Output, MB", "Workspace, MB"], memory())
