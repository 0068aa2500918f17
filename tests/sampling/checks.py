"""What the statistical tests share. Each check fails by chance about once in 100,000 seeds."""

import math

import numpy as np
from scipy import stats

ALPHAS = [1.01, 1.1, 1.3, 1.5, 1.7, 1.9, 1.999]
EXTREME_ALPHAS = [1 + 2**-52, 1 + 1e-15, 1 + 1e-6, 1.001, 1.999, 2 - 1e-6, 2 - 1e-15, 2 - 2**-52]
NEAR_ENDS = np.geomspace(3e-16, 0.02, 15)
MANY_ALPHAS = [*(1 + NEAR_ENDS), *np.linspace(1.05, 1.95, 19), *(2 - NEAR_ENDS)]
SIGNIFICANCE = 1e-5


def size_for(alpha):
    """More draws at 1.5, where `python -m tests.benchmarks power` measures the tests' power."""
    return 2_000_000 if alpha == 1.5 else 300_000


def assert_mean(values, expected):
    # The last term is for events so rare that the sample's own spread says little.
    error = values.std() / math.sqrt(values.size) + 1 / values.size
    assert abs(values.mean() - expected) < stats.norm.isf(SIGNIFICANCE / 2) * error


def assert_cdf(sample, cdf, points):
    """Exact binomial tests at fixed points, which draws of 0 and inf do not disturb."""
    for point in points:
        count = int(np.count_nonzero(sample <= point))
        law = stats.binom(sample.size, cdf(point))
        assert min(law.cdf(count), law.sf(count - 1)) > SIGNIFICANCE / 2, point


def assert_same_law(first, second):
    assert stats.ks_2samp(first, second, method="asymp").pvalue > SIGNIFICANCE


def assert_same_draws(first, second):
    for (name, ours), theirs in zip(
        first.to_dict().items(), second.to_dict().values(), strict=True
    ):
        np.testing.assert_array_equal(ours, theirs, err_msg=name, strict=True)
