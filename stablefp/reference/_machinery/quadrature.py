"""The trapezoid rule, which converges geometrically on analytic integrands that die away.

mpmath's `quad` has an absolute tolerance and samples to a fixed depth in each tail. Here values
may be as small as exp(-1e100), and the far tails are the dearest points.
"""

from collections.abc import Callable

from .cost import charge
from .precision import Complex, Real, accuracy, check_cancellation, mp, target


def trapezoid(
    term: Callable[[Real], Complex], step: Real, node_seconds: float, *, symmetric: bool = False
) -> Real:
    """The real part of the integral of `term` over the line, right to the call's target.

    The modulus of `term` must not rise again once it is negligible. If `symmetric`, the real part
    is even and only u >= 0 is visited. The step is halved until two sums agree to the target; as a
    halving about squares the error, the last sum is far better than that.
    """
    negligible = mp.ldexp(1, -accuracy())
    weight = 2 if symmetric else 1
    centre = term(mp.zero)
    total, mass = centre.real, abs(centre)

    def add(u: Real) -> Real:
        nonlocal total, mass
        value = term(u)
        size = abs(value)
        total += weight * value.real
        mass += weight * size
        return size

    def afford(nodes: int) -> None:
        charge(nodes * node_seconds, f"An integral of {nodes} nodes or more at {mp.prec} bits")

    def march(direction: int) -> int:
        j = direction
        while add(j * step) > negligible * mass:
            j += direction
            afford(abs(j))
        return j

    afford(2 * target())
    high, low = march(1), 0 if symmetric else march(-1)
    while True:
        coarse = 2 * total
        step, low, high = step / 2, 2 * low, 2 * high
        afford(high - low)
        for j in range(low + 1, high, 2):
            add(j * step)
        noise = mp.ldexp(negligible * mass, 16)
        if abs(total - coarse) <= max(mp.ldexp(abs(total), -target()), noise):
            check_cancellation(total, mass)
            return total * step


def integrate(integrand: Callable[[Real], Real], scale: Real, node_seconds: float) -> Real:
    """The integral over (0, inf) of a function whose bulk is near `scale`.

    The substitution x = scale exp(sinh u) makes a power at either end die doubly exponentially.
    """

    def term(u: Real) -> Real:
        x = scale * mp.exp(mp.sinh(u))
        return integrand(x) * x * mp.cosh(u)

    return trapezoid(term, mp.mpf(0.5), node_seconds)
