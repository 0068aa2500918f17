"""Laplace inversion along Zolotarev's curve, for transforms that behave like exp(-depth y).

Throughout, q is the variable of the transform and y = q^(1/alpha).
"""

from collections.abc import Callable

from .cost import charge, estimate
from .precision import Complex, Real, accuracy, allow_cancellation, allow_sensitivity, mp, target
from .quadrature import integrate, trapezoid


def _saddle(depth: Real, t: Real, alpha: Real) -> Real:
    """The q > 0 at which q t - depth y is least."""
    return (depth / (alpha * t)) ** (alpha / (alpha - 1))


def thinness(depth: Real, t: Real, alpha: Real) -> Real:
    """Chernoff's exponent: the process falls by `depth` within `t` with chance <= exp(-this)."""
    return (alpha - 1) * t * _saddle(depth, t, alpha)


def allow_thin_tail(depth: Real, t: Real, alpha: Real) -> None:
    """Secure the bits that the exponent q t - depth y has before its binary point."""
    q = _saddle(depth, t, alpha)
    if q * t > 1:
        allow_sensitivity(mp.mag(q * t * (1 + abs(mp.log(q)))))


def _node_seconds() -> float:
    return estimate(mp.prec, functions=12) + estimate(2 * accuracy(), operations=accuracy())


def density_seconds() -> float:
    """The cost of one density, for integrals that have one at each node."""
    return accuracy() * _node_seconds()


def laplace_transform(density: Callable[[Real], Real], q: Real, depth: Real, alpha: Real) -> Real:
    """The transform by quadrature, of a density that is thin like that of a fall by `depth`."""
    y = q ** (1 / alpha)
    allow_sensitivity(mp.mag(depth * y))
    # The integrand peaks at the time for which q is the saddle.
    bulk = (1 + depth * y / alpha) / q
    return integrate(lambda t: mp.exp(-q * t) * density(t), bulk, density_seconds())


def invert(
    transform: Callable[[Complex, Complex], Complex], depth: Real, t: Real, alpha: Real
) -> Real:
    """The value at `t` of the real function whose Laplace transform is `transform(q, y)`.

    The transform must be analytic off the negative axis, and no larger there than exp(-depth y)
    times a power. The contour is the path of steepest descent of q t - depth y,

        q = vertex * (alpha sin(theta/alpha) / sin(theta))^(alpha/(alpha - 1)) * exp(i theta),

    on which that exponent is real, so that nothing oscillates however thin the tail. The variable
    of integration is u = tan(theta/2); at alpha = 2 the path is the parabola vertex (1 + iu)^2.
    """
    allow_thin_tail(depth, t, alpha)
    power, root = +(alpha / (alpha - 1)), +(1 / alpha)
    # A saddle near the branch point at 0 would need many nodes. The path for a greater depth
    # serves instead, at the price of an integrand about exp(1.2 least) times the result.
    least = 2 + target() / 24
    allow_cancellation(2 * least)
    vertex = max(_saddle(depth, t, alpha), least / t)

    def term(u: Real) -> Complex:
        if not u:
            return 2 * vertex * mp.exp(vertex * t) * transform(vertex, vertex**root)
        secant2 = 1 + u * u
        cos, sin = (1 - u * u) / secant2, 2 * u / secant2
        cos_y, sin_y = mp.cos_sin(2 * mp.atan(u) / alpha)
        radius = vertex * (alpha * sin_y / sin) ** power
        q = radius * mp.mpc(cos, sin)
        y = radius**root * mp.mpc(cos_y, sin_y)
        # dq / (i du)
        velocity = q * mp.mpc(1, power * (cos / sin - cos_y / (alpha * sin_y))) * (2 / secant2)
        return mp.exp(q * t) * transform(q, y) * velocity

    # Near the vertex the integrand is a multiple of exp(-(u / width)^2).
    width = mp.sqrt(power / (2 * vertex * t))
    if mp.mag(width) < -accuracy():
        # Its corrections are of order width^2, so Laplace's method gives every digit.
        return term(mp.zero) * width / (2 * mp.sqrt(mp.pi))
    if 16 * abs(depth - t) < t:
        # Near alpha = 1 the exponent is about q (t - depth). It then cuts nothing off, and the
        # transform is needed at every size of q, where its series are as long as these bits.
        bits = 2 * mp.mag(1 / (alpha - 1))
        charge(estimate(bits, gammas=4 * bits), f"A contour at {bits} bits, so near alpha = 1,")
    return trapezoid(term, min(width, mp.mpf(0.25)), _node_seconds(), symmetric=True) / (2 * mp.pi)
