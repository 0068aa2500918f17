"""The reference against the committed table, which was computed along other contours."""

import csv
from pathlib import Path

import mpmath
import pytest

from stablefp.reference import corollaries, preliminaries, theorem1

QUANTITIES = {
    "killed_pdf": lambda x, t, alpha: theorem1.h(x, t, alpha, dps=19),
    "value_pdf": lambda x, t, alpha: preliminaries.value_pdf(x, t, alpha, dps=19),
    "hitting_pdf": lambda x, t, alpha: preliminaries.hitting_pdf(x, t, alpha, dps=19),
    "time_pdf": lambda x, t, alpha: theorem1.time_pdf(t, alpha, dps=19),
    "time_cdf": lambda x, t, alpha: theorem1.time_cdf(t, alpha, dps=19),
    "time_sf": lambda x, t, alpha: theorem1.time_sf(t, alpha, dps=19),
    "ladder_density": lambda x, t, alpha: corollaries.ladder_density(1, t, alpha, dps=19),
    "value_supremum_pdf": lambda x, t, alpha: corollaries.value_supremum_pdf(
        x, 1, t, alpha, dps=19
    ),
}


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_every_row_to_18_digits(quantity):
    with (Path(__file__).parents[1] / "data" / "reference_values.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["quantity"] == quantity]
    assert rows
    exact = mpmath.MPContext()
    exact.dps = 30
    for row in rows:
        value = QUANTITIES[quantity](float(row["x"] or 0), float(row["t"]), float(row["alpha"]))
        assert abs(exact.mpf(row["value"]) / value - 1) < 1e-18, row
