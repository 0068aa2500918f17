"""Where to cut the paper's power series, and how many bits they cancel.

Up to factors that are polynomial in j, the terms of order j in every one of them have the size

    B(j) = Gamma(j/alpha + shift) / Gamma(j) * rate^j,    rate = reach / t^(1/alpha),

where `reach` is a distance. log B is concave: the terms rise to one peak and then fall faster than
geometrically. The height of the peak is the cancellation, and the cut is where they have fallen
from it by the working accuracy.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import Literal

from .cost import charge, estimate
from .precision import Complex, Real, accuracy, allow_cancellation, mp, target

_LONGEST = 2**40

# A "single" series has a gamma function in each term. The "double" series has one a row and one a
# column, and the series of "derivatives" is a single series of single series.
Shape = Literal["single", "double", "derivatives"]


def first_index(holds: Callable[[int], bool], start: int) -> int:
    """The least integer from `start` at which `holds`, which then stays true; at most 2^40."""
    span = 1
    while span < _LONGEST and not holds(start + span):
        span *= 2
    return start + bisect_left(range(start, start + span), True, key=holds)


def _profile(reach: Complex, t: Complex, alpha: Real, shift: float, bits: int) -> tuple[int, float]:
    """The order at which the terms are `bits` below their peak, and the peak's height in bits."""
    a = float(alpha)
    with mp.workprec(53):
        log_rate = float(mp.log(abs(reach)) - mp.log(abs(t)) / alpha)

    def size(j: int) -> float:
        # Beside a huge shift lgamma would lose j. A factor Gamma(shift) changes no ratio.
        rise = math.lgamma(j / a + shift) if shift < 2**30 else j / a * math.log(shift + j)
        return (rise - math.lgamma(j) + j * log_rate) / math.log(2)

    # Some series start at order 1 + alpha, so the fall is measured from order 3 at the earliest.
    top = first_index(lambda j: size(j + 1) < size(j), 3)
    # j^4 covers the polynomial factors and the number of terms that are left out.
    cut = first_index(lambda j: size(j) + 4 * math.log2(j) < size(top) - bits, top)
    return cut, max(size(top) - size(1), 0)


def is_short(reach: Real, t: Real, alpha: Real) -> bool:
    """Whether the series is cheaper than a contour integral, whose nodes grow with the bits."""
    return not reach or _profile(reach, t, alpha, 0, target())[0] <= 1.5 * target() + 20


def highest_order(
    reach: Complex, t: Complex, alpha: Real, shape: Shape = "single", shift: float = 0
) -> int:
    """The order at which to cut a series. Refuses a long one, and secures the bits for its peak."""
    if not reach:
        return 1
    cut, peak = _profile(reach, t, alpha, shift, accuracy())
    bits = max(mp.prec, target() + peak)
    terms = cut if shape == "single" else cut**2 / (2 * float(alpha))
    gammas = {"single": 2 * cut, "double": 2 * cut, "derivatives": 6 * terms}[shape]
    charge(
        estimate(bits, operations=6 * terms, functions=2 * gammas, gammas=gammas),
        f"A series of {'over ' if cut >= _LONGEST else ''}{terms:.2g} terms at {bits:.3g} bits",
    )
    allow_cancellation(peak + math.log2(terms))
    return cut
