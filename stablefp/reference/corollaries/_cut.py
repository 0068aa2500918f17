"""The cost and the precision of the integrals over s that Corollary 2 and m share."""

from .._machinery.contour import thinness
from .._machinery.cost import charge, estimate
from .._machinery.precision import Real, allow_cancellation, mp, target


def allow_waves(depth: Real, t: Real, alpha: Real, c: Real) -> float:
    """Secure the bits that Corollary 2's integral cancels, and return the seconds for a node."""
    swell = -depth * mp.cospi(1 / alpha)
    lost = 1.5 * (thinness(swell, t, alpha) + thinness(max(depth - c, 0), t, alpha))
    # The integrand lasts until s t is about the number of bits, and each wave needs several nodes.
    bits = float(min(target() + lost, 1e30))
    nodes = float(min(10 * (depth + c) * (bits / t) ** (1 / alpha), 1e30)) + 4 * target()
    node_seconds = estimate(2 * bits, functions=10, operations=3 * bits)
    charge(nodes * node_seconds, f"An integral of {nodes:.2g} nodes at {bits:.3g} bits")
    allow_cancellation(lost)
    return node_seconds
