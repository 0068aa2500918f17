"""Strict comparison with a computed threshold, which an argument may equal or nearly equal."""

from .exact import length, to_fraction
from .precision import Real, accuracy, allow_cancellation, mp


def exceeds(a: Real, b: Real, *arguments: Real) -> bool:
    """Whether a > b, where both are short formulas in the exact `arguments`.

    A gap that is not zero is no finer than the arguments can express. So two numbers that agree to
    three times the arguments' length are taken to be equal.
    """
    if abs(a - b) > mp.ldexp(abs(b), 16 - accuracy()):
        return bool(a > b)
    allow_cancellation(abs(mp.mag(b)) + 3 * sum(length(to_fraction(x)) for x in arguments))
    return False
