"""SciPy's stable law, in its parameterisation S1."""

import math
from typing import Any

from scipy import stats

from stablefp.numerics.elementary import Floats


def scipy_scale(alpha: float) -> float:
    """SciPy's scale for X_1 at scale 1: |cos(pi alpha / 2)|^(1/alpha), accurate near alpha = 1."""
    return math.pow(math.sin(math.pi * (alpha - 1) / 2), 1 / alpha)


def frozen_levy_stable(alpha: float, skewness: float, spread: Floats, **location: Any) -> Any:
    """The law whose noise is `spread` times as wide as that of X_1."""
    law: Any = stats.levy_stable(alpha, skewness, scale=scipy_scale(alpha) * spread, **location)
    # A frozen law has its own copy of the distribution, so SciPy's global setting is untouched.
    law.dist.parameterization = "S1"
    return law
