"""The largest error by region, against arbitrary precision, with SciPy's where it has the law."""

import math
import warnings

import numpy as np
from scipy.stats import levy_stable

from stablefp import StableProcess
from stablefp.laws._checks import EVALUABLE
from stablefp.reference import CostError, cost_limit
from tests.benchmarks._timing import print_table
from tests.laws import oracle

POINTS = 48
# Each end of a band takes a quarter of its points, since the ends are the hardest.
BANDS = [(1.01, 1.05), (1.05, 1.5), (1.5, 1.999)]
OUTER_BANDS = [(EVALUABLE[0], 1.01), (1.999, EVALUABLE[1])]


def alphas(band, rng, count):
    return [*band * (count // 4), *rng.uniform(*band, count // 2).tolist()]


def errors(case, band, count=POINTS):
    rng = np.random.default_rng(0)
    for alpha in alphas(band, rng, count):
        try:
            with cost_limit(3):
                yield oracle.error(case, alpha, case.point(alpha, rng))
        except CostError:
            print(f"(skipped a point at α = {alpha}: too costly for the reference)")


def scipy_logs(process, x, t):
    law = process.to_scipy(t)
    with warnings.catch_warnings(action="ignore"):
        return np.nan_to_num(
            [law.logpdf(x), law.logcdf(x), law.logsf(x)], nan=math.inf, neginf=-math.inf
        )


def rows():
    for name, case in oracle.CASES.items():
        yield name, *(f"{max(errors(case, band)):.0e}" for band in BANDS)


def scipy_rows():
    for name, case in oracle.CASES.items():
        if name.startswith("value,"):
            both = [
                np.array(list(errors(c, (1.05, 1.999))))
                for c in (case, case._replace(ours=scipy_logs))
            ]
            yield (
                name,
                *(
                    cell
                    for e in both
                    for cell in (f"{np.median(e):.0e}", f"{e.max():.0e}", int((e > 1e-6).sum()))
                ),
            )


def run():
    print(f"The largest error of the logarithm over {POINTS} points in each cell.\n")
    print_table(["Law and region", *(f"α from {low} to {high}" for low, high in BANDS)], rows())
    for band in OUTER_BANDS:
        worst = max(max(errors(case, band, 8)) for case in oracle.CASES.values())
        print(f"For α from {band[0]} to {band[1]} the largest error is {worst:.0e}.\n")
    columns = [
        f"{who}: {what}" for who in ("Ours", "SciPy") for what in ("median", "largest", "over 1e-6")
    ]
    print_table(["Region", *columns], scipy_rows())
    print_table(
        ["α", "Call", "Ours", "SciPy"],
        (
            (
                alpha,
                f"`{method}({x})`",
                *(
                    f"{getattr(law, method)(x):.7e}"
                    for law in (StableProcess.from_scipy(alpha).value(), levy_stable(alpha, 1))
                ),
            )
            for alpha, method, x in [
                (1.5, "pdf", -10),
                (1.5, "sf", 1000),
                (1.05, "pdf", -0.01),
            ]
        ),
    )
