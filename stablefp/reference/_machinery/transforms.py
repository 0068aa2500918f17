"""Laplace transforms in time, as functions of complex q and of y = q^(1/alpha)."""

from .mittag_leffler import remainder
from .precision import Complex, Real, mp


def value_transform(x: Real, q: Complex, y: Complex, alpha: Real, derivative: int = 0) -> Complex:
    """The transform of g_t(x), or of its derivative in x: the resolvent density."""
    if x <= 0:
        return y ** (1 + derivative) / q * mp.exp(x * y) / alpha
    scale = x**alpha
    return scale / x ** (1 + derivative) * remainder(q * scale, alpha, alpha - derivative)


def ladder_transform(c: Real, q: Complex, y: Complex, alpha: Real) -> Complex:
    """The transform of m(c, t)."""
    return y * value_transform(c, q, y, alpha) - value_transform(c, q, y, alpha, derivative=1)


def passage_transform(level: Real, q: Complex, y: Complex, alpha: Real) -> Complex:
    """The transform of the density of the passage time."""
    return q / y * value_transform(level, q, y, alpha) - remainder(q * level**alpha, alpha, mp.one)


def decay(x: Real, alpha: Real) -> Real:
    """The depth for which these transforms, taken at x, fall like exp(-depth y).

    Above zero they fall like a power, as one jump gets there. Brownian motion has no jumps.
    """
    return abs(x) if x < 0 or alpha == 2 else mp.zero
