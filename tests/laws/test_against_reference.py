"""Agreement with arbitrary precision at seeded random points and values of α."""

import zlib

import mpmath
import numpy as np
import pytest

from stablefp import StableProcess
from stablefp.laws._checks import EVALUABLE
from stablefp.reference import corollaries, theorem1
from tests.laws import oracle


@pytest.mark.parametrize("name", oracle.CASES)
def test_random_points(name):
    rng, case = np.random.default_rng(zlib.crc32(name.encode())), oracle.CASES[name]
    for alpha in 1.01, 1.05, *rng.uniform(1.05, 1.999, 4).tolist(), 1.999:
        for _ in range(2):
            point = case.point(alpha, rng)
            assert oracle.error(case, alpha, point) <= oracle.tolerance(alpha), (alpha, point)


@pytest.mark.parametrize("alpha", EVALUABLE)
@pytest.mark.parametrize("name", ["killed_pdf, bulk", "value, below 0", "ladder_density"])
def test_the_ends_of_the_evaluable_range(name, alpha):
    rng, case = np.random.default_rng(0), oracle.CASES[name]
    point = case.point(alpha, rng)
    assert oracle.error(case, alpha, point) <= oracle.tolerance(alpha)


@pytest.mark.parametrize("alpha", [1.05, 1.6, 1.999])
def test_joint_densities_and_the_ladder_exponent(alpha):
    process = StableProcess(alpha)
    pairs = [
        (process.first_passage(2).pdf(3, 0.7, 1.9), theorem1.triple_pdf(3, 0.7, 1.9, alpha, 2)),
        (process.extrema(2).pdf(0.4, 1.3, 0.2), corollaries.extrema_pdf(0.4, 1.3, 0.2, 2, alpha)),
    ]
    for q, beta in (0, 2), (3, 0), (1, 1), (1, 1 + 1e-13), (1e-200, 1e100), (5, 0.3):
        pairs.append(
            (process.ladder_exponent(q, beta), corollaries.ladder_exponent(q, beta, alpha))
        )
    for ours, exact in pairs:
        assert mpmath.almosteq(float(ours), exact, 1e-13, 0)
