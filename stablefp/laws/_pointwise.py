"""Broadcasting, in chunks: memory is the output plus a bounded workspace."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stablefp.laws._checks import common_shape, real_values
from stablefp.numerics.elementary import Floats, Mask

Kernel = Callable[..., Floats]
Values = Any
"""A float64 array, or a float64 scalar if every input was a scalar."""

_CHUNK = 2**14


def pointwise(kernel: Kernel, /, **arguments: object) -> Values:
    """Apply a kernel of 1-d float64 arrays to broadcast arguments. NaN in gives NaN out."""
    arrays = {name: real_values(name, value) for name, value in arguments.items()}
    result = np.empty(common_shape(arrays))
    modes: Any = [["readonly"]] * len(arrays) + [["writeonly"]]
    chunks: Any = np.nditer(
        [*arrays.values(), result],
        flags=["external_loop", "buffered", "zerosize_ok"],
        op_flags=modes,
        op_dtypes=[np.float64] * (len(arrays) + 1),
        casting="same_kind",
        order="C",
        buffersize=_CHUNK,
    )
    with chunks, np.errstate(all="ignore"):
        for *columns, out in chunks:
            known = ~np.logical_or.reduce([np.isnan(column) for column in columns])
            out[...] = values = piecewise(known, kernel, np.nan, *columns)
            # The kernels' warnings are silenced, so a failure must be caught here.
            if (failed := known & np.isnan(values)).any():
                point = ", ".join(
                    f"{n}={c[failed][0]}" for n, c in zip(arrays, columns, strict=True)
                )
                raise FloatingPointError(f"float64 has too few digits to evaluate this at {point}")
    return result[()]


def piecewise(
    where: Mask, inside: Kernel, outside: Kernel | float | Floats, *columns: Floats
) -> Floats:
    """Evaluate one kernel where the mask holds, and another, or given values, elsewhere."""
    if where.all():
        return inside(*columns)
    result = np.empty(where.shape)
    if callable(outside):
        result[~where] = outside(*(column[~where] for column in columns))
    else:
        result[...] = outside
    if where.any():
        result[where] = inside(*(column[where] for column in columns))
    return result


def exp(logarithm: Values) -> Values:
    """Undo a logarithm that `pointwise` returned, in place."""
    with np.errstate(all="ignore"):
        return np.exp(logarithm, out=logarithm if np.ndim(logarithm) else None)
