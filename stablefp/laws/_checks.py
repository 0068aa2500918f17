"""Argument checks. Each error names the argument, its value and what is allowed."""

import math
import reprlib
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Nearer to 1 or 2 than this, rounding leaves the contour integrals fewer than eight digits.
EVALUABLE = (1 + 1e-5, 2 - 1e-8)


def real_values(name: str, value: object) -> NDArray[Any]:
    """`value` as an array of integers or floats, not copied. NaN and infinities pass."""
    try:
        array = np.asarray(value)
    except ValueError:  # ragged
        array = np.asarray(None)
    # NumPy holds fractions, mpmath numbers and very large integers as objects.
    if array.dtype.kind not in "iuf" and not (
        array.dtype.kind == "O" and all(isinstance(item, Real | Decimal) for item in array.flat)
    ):
        raise TypeError(
            f"{name} must be a real number or an array of real numbers, got {reprlib.repr(value)}"
        )
    try:
        return array.astype(np.float64) if array.dtype.kind == "O" else array
    except OverflowError:
        raise ValueError(f"{name} must fit in float64, got {reprlib.repr(value)}") from None


def real_array(name: str, value: object) -> NDArray[np.float64]:
    """`value` as float64, copied only if need be. NaN and infinities pass."""
    return real_values(name, value).astype(np.float64, copy=False)


def common_shape(arrays: Mapping[str, Any]) -> tuple[int, ...]:
    """The shape to which the named arrays broadcast."""
    try:
        return np.broadcast_shapes(*map(np.shape, arrays.values()))
    except ValueError:
        shapes = " and ".join(f"{name} {np.shape(array)}" for name, array in arrays.items())
        raise ValueError(f"the shapes of {shapes} do not broadcast together") from None


def require(name: str, array: NDArray[Any], valid: NDArray[np.bool_], allowed: str) -> None:
    """Raise ValueError, with the first offending element, unless all are valid."""
    if not valid.all():
        offender = np.broadcast_to(array, valid.shape)[~valid][0]
        raise ValueError(f"{name} must be {allowed}, got {float(offender)!r}")


def real_scalar(name: str, value: object) -> float:
    """`value` as a float. NaN and infinities pass."""
    try:
        array = real_array(name, value)
    except TypeError:
        raise TypeError(f"{name} must be a real number, got {reprlib.repr(value)}") from None
    if array.ndim:
        raise TypeError(f"{name} must be a single real number, got {reprlib.repr(value)}")
    return float(array)


def positive_array(name: str, value: object) -> NDArray[np.float64]:
    """`value` as float64, every element positive and finite."""
    array = real_array(name, value)
    require(name, array, (array > 0) & (array < math.inf), "positive and finite")
    return array


def positive_scalar(name: str, value: object) -> float:
    """`value` as a positive, finite float."""
    return float(positive_array(name, real_scalar(name, value)))


def positive_parameter(name: str, value: object) -> float | NDArray[np.float64]:
    """`value` as positive and finite float64, fit for an immutable object."""
    return frozen(positive_array(name, value))


def frozen(array: NDArray[np.float64]) -> float | NDArray[np.float64]:
    """A float, or a read-only copy of an array."""
    if not array.ndim:
        return float(array)
    array = array.copy()
    array.flags.writeable = False
    return array


def stability_index(value: object) -> float:
    """`value` as a float alpha with 1 < alpha < 2."""
    alpha = real_scalar("alpha", value)
    if not 1 < alpha < 2:
        hint = "; alpha = 2 is Brownian motion, which has no jumps" if alpha == 2 else ""
        raise ValueError(f"alpha must satisfy 1 < alpha < 2, got {alpha!r}{hint}")
    return alpha


def require_evaluable(alpha: float) -> float:
    """`alpha`, if float64 can evaluate the laws there. Sampling has no such limit."""
    low, high = EVALUABLE
    if not low <= alpha <= high:
        raise ValueError(
            f"alpha must lie in [{low}, {high}] to evaluate this law in float64, got {alpha!r}; "
            "sampling works for every alpha, and stablefp.reference at any precision"
        )
    return alpha
