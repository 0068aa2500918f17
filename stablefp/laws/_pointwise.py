"""Broadcasting, in chunks: memory is the output plus a bounded workspace.

A kernel gets one *column* for each argument: read-only 1-d arrays of one length. The column of a
scalar argument repeats one number in place, so that work on it need be done only once.
"""

import math
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stablefp.laws._checks import common_shape, real_values, require_output
from stablefp.numerics.elementary import Floats, Mask, compact

Kernel = Callable[..., Floats]
Values = Any
"""A float64 array, or a float64 scalar if every input was a scalar."""

_CHUNK = 2**14


def pointwise(kernel: Kernel, /, **arguments: object) -> Values:
    """Apply a kernel to broadcast arguments. NaN in gives NaN out, and a mask in a mask out."""
    arrays = {name: real_values(name, value) for name, value in arguments.items()}
    shape = common_shape(arrays)
    with np.errstate(all="ignore"):
        if set(shape) <= {1}:
            columns = {name: np.array(x, float).ravel() for name, x in arrays.items()}
            result = np.array(_apply(kernel, columns), float).reshape(shape)
        else:
            result = _in_chunks(kernel, arrays, shape)
    if masks := [array.mask for array in arrays.values() if isinstance(array, np.ma.MaskedArray)]:
        return np.ma.array(result, mask=reduce(np.logical_or, masks, np.zeros(shape, bool)))[()]
    return result[()]


def _in_chunks(
    kernel: Kernel, arrays: Mapping[str, NDArray[Any]], shape: tuple[int, ...]
) -> Floats:
    require_output("broadcasting " + " and ".join(arrays), math.prod(shape))
    result = np.empty(shape)
    fixed = {name: np.array(x, float).ravel() for name, x in arrays.items() if x.size == 1}
    varying = {name: np.asarray(x) for name, x in arrays.items() if name not in fixed}
    modes: Any = [["readonly"]] * len(varying) + [["writeonly"]]
    chunks: Any = np.nditer(
        [*varying.values(), result],
        flags=["external_loop", "buffered", "zerosize_ok"],
        op_flags=modes,
        op_dtypes=[np.float64] * len(modes),
        casting="same_kind",
        order="C",
        buffersize=_CHUNK,
    )
    with chunks:
        for *parts, out in chunks:
            columns = dict(zip(varying, parts, strict=True))
            columns |= {name: np.broadcast_to(x, out.shape) for name, x in fixed.items()}
            out[...] = _apply(kernel, {name: columns[name] for name in arrays})
    return result


def _apply(kernel: Kernel, columns: Mapping[str, Floats]) -> Floats:
    # A minimum is NaN if any of its numbers is.
    known = ~np.isnan(reduce(np.minimum, columns.values()))
    values = piecewise(known, kernel, np.nan, *columns.values())
    # The kernels' warnings are silenced, so a failure must be caught here.
    if np.count_nonzero(failed := np.isnan(values) & known):
        point = ", ".join(f"{name}={column[failed][0]}" for name, column in columns.items())
        raise FloatingPointError(f"float64 has too few digits to evaluate this at {point}")
    return values


def piecewise(
    where: Mask, inside: Kernel, outside: Kernel | float | Floats, *columns: Floats
) -> Floats:
    """Evaluate one kernel where the mask holds, and another, or given values, elsewhere."""
    count = np.count_nonzero(where)
    if count == where.size:
        return inside(*columns)
    if not count and callable(outside):
        return outside(*columns)

    def fill(kernel: Kernel, mask: Mask) -> None:
        # Indices are several times faster than an irregular mask.
        rows = np.flatnonzero(mask)
        result[rows] = kernel(
            *(x.take(rows) if x is compact(x) else x[: rows.size] for x in columns)
        )

    result = np.empty(where.shape)
    if callable(outside):
        fill(outside, ~where)
    else:
        result[...] = outside
    if count:
        fill(inside, where)
    return result


def exp(logarithm: Values) -> Values:
    """Undo a logarithm that `pointwise` returned, in place."""
    if logarithm is np.ma.masked:
        return logarithm
    with np.errstate(all="ignore"):
        return np.exp(logarithm, out=logarithm if np.ndim(logarithm) else None)
