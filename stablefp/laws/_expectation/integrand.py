"""A user's function, called at floats from 1e-308 to 1e308, where it may overflow or fail."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from stablefp.numerics.elementary import Floats, Mask


@dataclass(frozen=True)
class Integrand:
    func: Callable[[Any], Any]
    vectorized: bool

    def __call__(self, x: Floats, matters: Mask) -> Floats:
        """The values, or NaN beyond float64's range. Any other failure raises if it matters."""
        if self.vectorized:
            values = np.full(x.shape, _real(np.asarray(self.func(x.copy())), x), float)
        else:
            values = np.array([self._value(point) for point in x.tolist()])
        for index in np.flatnonzero(~np.isfinite(values) & matters):
            values[index] = self._excuse(x[index].item())
        return values

    def _call(self, x: float) -> float:
        value = np.asarray(self.func(np.array([x]))).flat[0] if self.vectorized else self.func(x)
        return value if type(value) is float else float(_real(value, x))

    def _value(self, x: float) -> float:
        try:
            return self._call(x)
        except (ArithmeticError, ValueError):
            return math.nan

    def _excuse(self, x: float) -> float:
        """A stand-in for the value at a point where the function has failed."""
        if self._leaves_range(x):
            return math.nan
        # One point, such as 0 for sin(x) / x, has no probability.
        if math.isfinite(beside := self._value(math.nextafter(x, math.inf))):
            return beside
        try:
            value = self._call(x)
        except Exception as error:
            error.add_note(f"func fails at x = {x!r}, inside the support; lb and ub can exclude it")
            raise
        raise ArithmeticError(f"func is {value} at x = {x!r}, inside the support")

    def _leaves_range(self, x: float) -> bool:
        # NumPy's floats report the overflow in a product, which Python's pass over.
        try:
            with np.errstate(over="raise", under="raise"):
                self._call(np.float64(x))
        except (OverflowError, FloatingPointError):
            return True
        except (ArithmeticError, ValueError):
            pass
        return False


def _real(value: Any, x: object) -> Any:
    if isinstance(value, bool | int | float) or not (
        value is None or isinstance(value, str) or np.iscomplexobj(value)
    ):
        return value
    raise TypeError(f"func must return real numbers, got {value!r} at x = {x!r}")
