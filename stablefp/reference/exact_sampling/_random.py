"""Random numbers for the samplers, and the loop over draws."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._machinery.arguments import whole
from .._machinery.precision import Real, mp, precise

Array: TypeAlias = NDArray[np.float64]
# Anything that numpy.random.default_rng takes.
Seed: TypeAlias = Any

_MOST_DRAWS = 10**6
# Draws are returned as floats, so this many digits leave their rounding as the only error.
_DIGITS = 20


def uniform(rng: np.random.Generator) -> Real:
    """The midpoint of one of 2^53 equal cells of (0, 1): never 0 or 1."""
    return mp.ldexp(2 * int(rng.integers(2**53)) + 1, -54)


def start(size: int, rng: Seed) -> tuple[int, np.random.Generator]:
    """Check the two arguments that every sampler has."""
    if whole("size", size) > _MOST_DRAWS:
        raise ValueError(
            f"size must be at most {_MOST_DRAWS}, got {size}: the reference makes one draw at a "
            "time. For many draws use stablefp.StableProcess(alpha).first_passage().sample."
        )
    try:
        return int(size), np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng must be None, a non-negative integer or a NumPy Generator, got {rng!r}"
        ) from error


@precise
def _run(
    draw: Callable[[np.random.Generator], Sequence[Real]], seed: list[int], *, dps: int
) -> list[float]:
    # A stream of its own makes the draw repeatable, should it start again with more bits.
    return [float(value) for value in draw(np.random.default_rng(seed))]


def repeat(
    draw: Callable[[np.random.Generator], Sequence[Real]], fields: int, size: int, rng: Seed
) -> Array:
    """`size` runs of `draw` in the private context, as one row for each field of its result."""
    size, generator = start(size, rng)
    table = np.empty((fields, size))
    for j in range(size):
        table[:, j] = _run(draw, generator.integers(2**63, size=2).tolist(), dps=_DIGITS)
    return table
