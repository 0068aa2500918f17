"""Write tests/data/drift_corners.csv from the reference: `python -m tests.drift.make_corners`.

Rows that are there already are kept. Delete the file to compute them all, in about ten minutes.
"""

import math

from stablefp.reference import cost_limit
from tests.drift.cases import CORNERS, Case, corners, digits_for, log_reference


def cases():
    for alpha in 1.05, 1.99:
        for drift, t in (-1e4, 1e-6), (1e4, 1e-6), (1e4, 1e-4), (-1e4, 1e8):
            yield Case("passed", alpha, drift, t)
            yield Case("supremum_pdf", alpha, drift, t)
        for drift in -1e-3, 1e-9:
            yield Case("survived", alpha, drift, 1e8)
            yield Case("supremum_pdf", alpha, drift, 1e8)
        yield Case("killed_pdf", alpha, 1e4, 1e-4, 0.9999)
        yield Case("killed_pdf", alpha, -1e4, 1e-6, 0.999)
        yield Case("killed_pdf", alpha, -1e4, 1e8, -1e12)
        yield Case("killed_pdf", alpha, -1e-3, 1e8, -1e4)
        yield Case("passed", alpha, -1e4, 1e8, 1e-8)
        yield Case("passed", alpha, 1e4, 1e-4, 1e5)
    # Thin tails, from just past the drift's arrival to far below the range of float64.
    for alpha, drift, t in [
        (1.05, 1e4, 1.0003e-4),
        (1.05, 1.3, 30.0),
        (1.05, 1.3, 1e8),
        (1.05, 2.5, 3.0),
        (1.05, 0.7, 1e8),
        (1.37, 2.6, 140.0),
        (1.37, 30.0, 0.2),
        (1.99, 1e4, 1.1e-4),
        (1.99, 1e4, 1e-2),
        (1.99, 1.5, 50.0),
        (1.99, 0.01, 1e8),
    ]:
        yield Case("survived", alpha, drift, t)
        yield Case("supremum_pdf", alpha, drift, t)
        yield Case("killed_pdf", alpha, drift, t, 0.9999)
    for alpha, drift, t in (1.05, -0.4, 2.0), (1.05, 1.1, 9.0), (1.99, -0.4, 0.03), (1.6, 3.0, 1.0):
        yield Case("passed", alpha, drift, t)
        yield Case("passed", alpha, drift, t, 0.7)
        yield Case("killed_pdf", alpha, drift, t, 1 - 2**-24)
        yield Case("killed_pdf", alpha, drift, t, -4.0)


def main():
    if not CORNERS.exists():
        CORNERS.write_text(",".join([*Case._fields, "logarithm"]) + "\n")
    known = dict(corners())
    for case in cases():
        if case not in known:
            with cost_limit(math.inf):
                value = log_reference(case, digits_for(case))
            with CORNERS.open("a") as file:
                print(*case, value, sep=",", file=file)


if __name__ == "__main__":
    main()
