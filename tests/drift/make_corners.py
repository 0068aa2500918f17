"""Compute the last column of tests/data/drift_corners.csv: `python -m tests.drift.make_corners`.

It takes about ten minutes. To add a case, add its row with any number in that column.
"""

import math

from tqdm import tqdm

from stablefp.reference import cost_limit
from tests.drift.cases import CORNERS, Case, corners, digits_for, log_reference


def main():
    with cost_limit(math.inf):
        rows = [(*case, log_reference(case, digits_for(case))) for case, _ in tqdm(corners())]
    lines = (",".join(map(str, row)) + "\n" for row in [(*Case._fields, "logarithm"), *rows])
    CORNERS.write_text("".join(lines))


if __name__ == "__main__":
    main()
