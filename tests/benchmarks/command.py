"""The README's command, from start to exit, in each format."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks._timing import at_most, best_times, print_table

COMMAND = [sys.executable, "-m", "stablefp", "sample", "--alpha", "1.5", "-n", "1e6", "--seed", "0"]


def run():
    with tempfile.TemporaryDirectory() as folder:
        npz, csv, parquet = best_times(
            *(
                partial(subprocess.run, [*COMMAND, "-o", Path(folder, f"draws.{kind}")], check=True)
                for kind in ("npz", "csv", "parquet")
            ),
            repeat=5,
        )
    print_table(
        ["Format", "Seconds", "Over NPZ", "Target", "Verdict"],
        [
            ("NPZ", f"{npz:.2f}", 1, "", ""),
            ("CSV", f"{csv:.2f}", *at_most(csv / npz, 2)),
            ("Parquet", f"{parquet:.2f}", f"{parquet / npz:.2f}", "", ""),
        ],
    )
