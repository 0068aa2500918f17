"""Checks of the arguments that recur in Section 4."""

from fractions import Fraction

from .._machinery.arguments import Number, index, real, shown
from .._machinery.exact import to_fraction
from .._machinery.precision import Real, precise


def stable_index(alpha: Number) -> Real:
    """The index, short of 2: Brownian motion has no jump to sample."""
    return index(alpha, brownian=False)


def exact_index(alpha: Number) -> Fraction:
    """The index as a fraction, for decisions that no rounding may touch."""
    if isinstance(alpha, Fraction) and 1 < alpha < 2:
        return alpha
    return precise(lambda: to_fraction(stable_index(alpha)))()


def unit_position(x: Number) -> Real:
    """A position in [0, 1), to which Section 4.2 reduces all others."""
    position = real("x", x)
    if not 0 <= position < 1:
        raise ValueError(f"x must be in [0, 1), got {shown(x)}")
    return position
