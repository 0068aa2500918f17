"""The measures and the tables that every section shares."""

import math
import time
import tracemalloc

ALPHAS = (1.1, 1.5, 1.9)


def best_times(*jobs, repeat=7, clock=time.perf_counter):
    """The least seconds that each job takes. They run in turn, so they meet the same noise."""
    best = [math.inf] * len(jobs)
    for _ in range(repeat):
        for index, job in enumerate(jobs):
            start = clock()
            job()
            best[index] = min(best[index], clock() - start)
    return best


def peak_bytes(job):
    """The most memory that `job` holds at once. NumPy reports its arrays to tracemalloc."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def at_most(ratio, target):
    """The cells of a ratio, its target and the verdict."""
    return f"{ratio:.2f}", f"at most {target}", "met" if ratio <= target else "MISSED"


def at_least(ratio, target):
    """The cells of a ratio, its target and the verdict."""
    return f"{ratio:.2f}", f"at least {target}", "met" if ratio >= target else "MISSED"


def print_table(header, rows):
    """Print a Markdown table, each row as soon as it is measured."""
    print("| " + " | ".join(header) + " |")
    print("|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
