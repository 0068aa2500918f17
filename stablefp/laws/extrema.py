"""The supremum, its time and the final value over a fixed horizon."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stablefp.laws._checks import positive_parameter, positive_scalar, stability_index
from stablefp.laws._sampler import ExtremaSampler


@dataclass(frozen=True, init=False, eq=False)
class Extrema(ExtremaSampler):
    """The supremum up to time `t`, its time, and the value at `t`: see `StableProcess.extrema`.

    Examples
    --------
    >>> draws = Extrema(alpha=1.5, t=2).sample(1000, rng=0)
    >>> bool((draws.value <= draws.supremum).all())
    True
    """

    alpha: float
    t: float | NDArray[np.float64]
    scale: float

    def __init__(self, alpha: float, t: ArrayLike = 1.0, scale: float = 1.0) -> None:
        object.__setattr__(self, "alpha", stability_index(alpha))
        object.__setattr__(self, "t", positive_parameter("t", t))
        object.__setattr__(self, "scale", positive_scalar("scale", scale))
