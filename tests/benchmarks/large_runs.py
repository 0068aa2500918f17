"""Time and memory from 1e6 to 1e7 draws, and the iterator of chunks."""

from functools import partial

from stablefp import StableProcess
from tests.benchmarks._timing import ALPHAS, at_most, best_times, peak_bytes, print_table


def rows(alpha):
    process = StableProcess(alpha)
    for name, event in ("passage", process.first_passage()), ("extrema", process.extrema()):
        small, large = (partial(event.sample, size, 0) for size in (10**6, 10**7))
        # Ten short runs, all kept, so that both sides pay for the same amount of new memory.
        short, long = best_times(lambda job=small: [job() for _ in range(10)], large, repeat=4)
        yield name, alpha, "time per draw, 10**7 over 10**6", *at_most(long / short, 1.2)
        fields = len(event.sample().to_dict())
        for power, job in (6, small), (7, large):
            ratio = peak_bytes(job) / (8 * fields * 10**power)
            yield name, alpha, f"peak memory over output, 10**{power}", *at_most(ratio, 1.3)


def run():
    header = ["Event", "α", "Measure", "Ratio", "Target", "Verdict"]
    print_table(header, (row for alpha in ALPHAS for row in rows(alpha)))

    def count_early(size):
        chunks = StableProcess(1.5).first_passage().sample_chunks(size, rng=0)
        return sum((chunk.time <= 1).sum() for chunk in chunks)

    print_table(
        ["Draws through `sample_chunks`", "Peak memory, MB"],
        ((f"10**{k}", round(peak_bytes(partial(count_early, 10**k)) / 1e6)) for k in (7, 8)),
    )
