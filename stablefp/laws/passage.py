"""The first passage of a level."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stablefp.laws._checks import positive_parameter, positive_scalar, stability_index
from stablefp.laws._sampler import PassageSampler


@dataclass(frozen=True, init=False, eq=False)
class FirstPassage(PassageSampler):
    """The event in which the process first exceeds a level: see `StableProcess.first_passage`.

    Examples
    --------
    >>> draws = FirstPassage(alpha=1.5, level=2).sample(1000, rng=0)
    >>> bool((draws.supremum <= 2).all())
    True
    """

    alpha: float
    level: float | NDArray[np.float64]
    scale: float

    def __init__(self, alpha: float, level: ArrayLike = 1.0, scale: float = 1.0) -> None:
        object.__setattr__(self, "alpha", stability_index(alpha))
        object.__setattr__(self, "level", positive_parameter("level", level))
        object.__setattr__(self, "scale", positive_scalar("scale", scale))
