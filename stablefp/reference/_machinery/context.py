"""The private mpmath context, whose functions refuse a value that would pass the cost limit."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import mpmath

from .cost import charge, estimate, gamma_table_seconds

# mpmath has no type annotations.
Real: TypeAlias = Any
Complex: TypeAlias = Any

# Use only inside a `precise` function, which holds the lock.
mp = mpmath.MPContext()

# With fewer bits than this, no single value takes long enough to matter.
_CHEAP_BITS = 1000
_plain_exp = mp.exp


def _exp(x: Complex) -> Complex:
    # Each bit before the point of x is one more bit of working precision.
    bits = mp.prec + max(mp.mag(x), 0)
    if _CHEAP_BITS < bits < math.inf:
        charge(estimate(bits, functions=1), "An exponential of so many digits")
        if mp.isint(x.real):
            # mpmath would square e once for each bit of a whole number.
            return _plain_exp(mp.fadd(x, 0.5, exact=True)) * _plain_exp(-0.5)
    return _plain_exp(x)


def _charged(gamma: Callable[[Real], Real]) -> Callable[[Real], Real]:
    def charged(x: Real) -> Real:
        bits = mp.prec + max(mp.mag(x), 0)
        if bits > _CHEAP_BITS:
            seconds = gamma_table_seconds(mp.prec) + estimate(bits, functions=3)
            charge(seconds, f"A gamma function at {bits} bits")
        return gamma(x)

    return charged


mp.exp = _exp
mp.gamma, mp.rgamma, mp.factorial = map(_charged, (mp.gamma, mp.rgamma, mp.factorial))
