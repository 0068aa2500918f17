"""A billion draws reduced on a local Dask cluster of two processes, in bounded memory."""

import math
import os
import time

import dask
import psutil
from distributed import Client, LocalCluster

from stablefp import StableProcess
from tests.benchmarks._timing import print_table


def row(client, power):
    passage, size = StableProcess(1.5).first_passage(), 10**power
    workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
    start, peak = time.perf_counter(), 0
    future = client.compute((passage.sample_dask(size, rng=0).time <= 1).mean())
    while not future.done():
        peak = max(peak, *(worker.memory_info().rss for worker in workers))
        time.sleep(0.05)
    seconds, estimate, exact = time.perf_counter() - start, future.result(), passage.time.cdf(1)
    score = (estimate - exact) / math.sqrt(exact * (1 - exact) / size)
    sizes = f"{56 * size / 1e9:g}", round(peak / 1e6)
    return f"10**{power}", f"{seconds:.1f}", *sizes, f"{estimate:.6f}", f"{score:+.1f}"


def run():
    header = ["Draws", "Seconds", "All fields, GB", "Peak of a worker, MB", "P(T ≤ 1)", "z-score"]
    with (
        # As the guide to large runs advises: by default each temporary array is mapped afresh.
        dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}),
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        client.run(StableProcess, 1.5)  # the workers import the package before the clock starts
        print_table(header, (row(client, power) for power in (8, 9)))
