"""The functions that a caller supplies, and integrals of them."""

from collections.abc import Callable
from typing import TypeAlias

import mpmath

from .._machinery.arguments import Number, difference
from .._machinery.precision import Real, mp, target
from .._machinery.quadrature import integrate

Function: TypeAlias = Callable[..., Number]

_FLOAT_BITS = 53
# Two decimal digits, the shortfall that the package's docstring allows.
_SHORTFALL = 7
# What a caller's function costs is unknown. This lets the default limit allow 12,000 nodes.
_NODE_SECONDS = 0.005


def given(name: str, function: Function) -> Function:
    """`function`, with each value checked and moved into the private context."""
    if not callable(function):
        raise TypeError(f"{name} must be a function, got {function!r}")

    def checked(*arguments: Real) -> Real:
        # Arithmetic on mpmath's own numbers shows, by its type, the precision it was done at.
        result = function(*(mpmath.mp.make_mpf(argument._mpf_) for argument in arguments))
        try:
            value = mp.convert(result)
        except (TypeError, ValueError):
            raise TypeError(f"{name} must return a real number, got {result!r}") from None
        if not (isinstance(value, mp.mpf) and 0 <= value < mp.inf):
            raise ValueError(
                f"{name} must be finite and not negative, got {result} at {mp.nstr(arguments)}"
            )
        if value and isinstance(result, float | mpmath.mpf):
            bits = _FLOAT_BITS if isinstance(result, float) else mpmath.mp.prec
            if target() > bits + _SHORTFALL:
                has, needs = (mpmath.libmp.prec_to_dps(b) for b in (bits, target()))
                raise ValueError(
                    f"{name} works to {has} digits, and this result needs {needs} of it. Lower "
                    f"dps, or compute {name} in mpmath at a higher precision."
                )
        return value

    return checked


def over_half_line(integrand: Callable[[Real], Real], scale: Real) -> Real:
    """The integral over (0, inf)."""
    return integrate(integrand, scale, _NODE_SECONDS)


def over_splits(integrand: Callable[[Real, Real], Real], length: Real) -> Real:
    """The integral of integrand(s, length - s) over (0, length), with both arguments exact."""

    def term(odds: Real) -> Real:
        short = length * min(odds, 1) / (1 + odds)
        pair = short, difference(length, short)
        return integrand(*(pair if odds < 1 else pair[::-1])) * length / (1 + odds) ** 2

    return over_half_line(term, mp.one)


def over_positions(integrand: Callable[[Real, Real], Real], level: Real) -> Real:
    """The integral of integrand(x, level - x) over x < level, split at the kink at 0."""
    negative = over_half_line(lambda depth: integrand(-depth, level + depth), level)
    return negative + over_splits(integrand, level)
