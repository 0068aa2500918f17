"""Argument checks. Each error names the argument, its value and what is allowed."""

import math
import reprlib
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.typing import NDArray


def real_array(name: str, value: object) -> NDArray[np.float64]:
    """`value` as float64, copied only if need be. NaN and infinities pass."""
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
        return array.astype(np.float64, copy=False)
    except OverflowError:
        raise ValueError(f"{name} must fit in float64, got {reprlib.repr(value)}") from None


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
    valid = (array > 0) & (array < math.inf)
    if not valid.all():
        raise ValueError(f"{name} must be positive and finite, got {float(array[~valid][0])!r}")
    return array


def positive_scalar(name: str, value: object) -> float:
    """`value` as a positive, finite float."""
    return float(positive_array(name, real_scalar(name, value)))


def positive_parameter(name: str, value: object) -> float | NDArray[np.float64]:
    """A positive float, or a read-only copy of a positive array: fit for an immutable object."""
    array = positive_array(name, value)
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
