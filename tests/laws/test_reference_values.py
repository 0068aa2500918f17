"""Values from outside the float64 code: the stored table, and those that SciPy gets wrong."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest

from stablefp import StableProcess
from stablefp.reference import preliminaries
from tests.laws.oracle import log_error, tolerance

# Each call takes "" for the value or "log" for its logarithm.
CALLS = {
    "killed_pdf": lambda X, x, t, log: getattr(X, f"killed_{log}pdf")(x, t),
    "time_given_cdf": lambda X, x, t, log: getattr(X.first_passage().time_given(x), f"{log}cdf")(t),
    "time_pdf": lambda X, x, t, log: getattr(X.first_passage().time, f"{log}pdf")(t),
    "time_cdf": lambda X, x, t, log: getattr(X.first_passage().time, f"{log}cdf")(t),
    "time_sf": lambda X, x, t, log: getattr(X.first_passage().time, f"{log}sf")(t),
    "value_pdf": lambda X, x, t, log: getattr(X.value(t), f"{log}pdf")(x),
    "hitting_pdf": lambda X, x, t, log: getattr(X.hitting_time(x), f"{log}pdf")(t),
    "value_supremum_pdf": lambda X, x, t, log: getattr(X.extrema(t), f"value_supremum_{log}pdf")(
        x, 1
    ),
    "ladder_density": lambda X, x, t, log: getattr(X, f"ladder_{log}density")(1, t),
}

with (Path(__file__).parents[1] / "data" / "reference_values.csv").open() as file:
    ROWS = list(csv.DictReader(file))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[:4]))
def test_stored_value(row):
    alpha, exact = float(row["alpha"]), float(row["log_value"])
    call, arguments = (
        CALLS[row["quantity"]],
        (StableProcess(alpha), float(row["x"] or 0), float(row["t"])),
    )
    assert log_error(call(*arguments, "log"), exact) <= tolerance(alpha)
    relative = tolerance(alpha) * max(1, abs(exact))
    assert call(*arguments, "") == pytest.approx(float(row["value"]), rel=relative, abs=5e-324)


@pytest.mark.parametrize(
    ("alpha", "method", "x", "expected"),
    [
        (1.5, "pdf", -10, 5.6887777e-33),
        (1.5, "sf", 1000, 1.2615663e-5),
        (1.05, "pdf", -0.01, 4.1278899e-3),
    ],
)
def test_values_that_scipy_gets_wrong(alpha, method, x, expected):
    value = getattr(StableProcess.from_scipy(alpha).value(1), method)(x)
    assert f"{value:.7e}" == f"{expected:.7e}"


def test_density_near_alpha_one():
    process = StableProcess.from_scipy(1.01)
    exact = preliminaries.value_pdf(-20 / process.scale, 1, 1.01) / process.scale
    assert process.value(1).pdf(-20) == pytest.approx(float(exact), rel=1e-12)


@pytest.mark.parametrize("alpha", [1.01, 1.05, 1.5, 1.999])
def test_the_heavy_tail_is_the_levy_tail_however_far(alpha):
    x = np.array([1e20, 1e100, 1e300])
    log_tail = -alpha * np.log(x) - math.log(alpha * math.gamma(-alpha))
    for law in StableProcess(alpha).value(1), StableProcess(alpha).supremum(1):
        np.testing.assert_allclose(law.logsf(x), log_tail, rtol=1e-13)
        np.testing.assert_allclose(law.logpdf(x), log_tail + np.log(alpha / x), rtol=1e-13)
        np.testing.assert_allclose(law.logcdf(x[0]), -np.exp(log_tail[0]), rtol=1e-12)


@pytest.mark.parametrize("alpha", [1.01, 1.05, 1.5, 1.999])
def test_the_density_is_smooth_through_zero(alpha):
    x = np.array([-1e-20, -1e-300, -5e-324, 0, 5e-324, 1e-300, 1e-20])
    law = StableProcess(alpha).value(1)
    np.testing.assert_allclose(
        law.pdf(x), 1 / (alpha * math.gamma((alpha - 1) / alpha)), rtol=1e-13
    )
    np.testing.assert_allclose(law.cdf(x), 1 / alpha, rtol=1e-15)
