"""The real integral along the negative axis, which Corollaries 2 and 6 share."""

from .._machinery.contour import thinness
from .._machinery.cost import charge, estimate
from .._machinery.precision import (
    Real,
    allow_cancellation,
    mp,
    target,
)
from .._machinery.quadrature import integrate
from ..preliminaries import mittag_leffler


def along_the_cut(depth: Real | None, t: Real, alpha: Real, c: Real) -> Real:
    """Corollary 2's integral at `depth` below the level c, or for None its slope at depth 0."""
    cos, sin = mp.cospi(1 / alpha), mp.sinpi(1 / alpha)
    reach = depth or mp.zero
    lost = 1.5 * (thinness(-reach * cos, t, alpha) + thinness(max(reach - c, 0), t, alpha))
    # The integrand lasts until s t is about the number of bits, and each wave needs several nodes.
    bits = float(min(target() + lost, 1e30))
    nodes = float(min(10 * (reach + c) * (bits / t) ** (1 / alpha), 1e30)) + 4 * target()
    node_seconds = estimate(2 * bits, functions=10, operations=3 * bits)
    charge(nodes * node_seconds, f"An integral of {nodes:.2g} nodes at {bits:.3g} bits")
    allow_cancellation(float(lost))

    def integrand(s: Real) -> Real:
        y = s ** (1 / alpha)
        wave = y * sin if depth is None else mp.exp(-depth * y * cos) * mp.sin(depth * y * sin)
        return mp.exp(-s * t) * wave * mittag_leffler(-s * c**alpha, alpha, alpha)

    return integrate(integrand, 1 / t, node_seconds) * c ** (alpha - 1) / mp.pi
