r"""Lemmas 11 to 14, which carry the series for $h$ from far below zero up to the level.

As in this part of the paper, the level is 1 and a `depth` $d$ stands for the position $1 - d$.
"""

from collections.abc import Callable

from .._machinery.arguments import Number, below, complex_number, difference, index, positive, real
from .._machinery.contour import density_seconds, invert, laplace_transform
from .._machinery.precision import Complex, Real, accuracy, checked_sum, mp, precise
from .._machinery.quadrature import integrate
from .._machinery.results import Bound, Identity, with_slack
from .._machinery.series import highest_order
from .._machinery.transforms import decay, value_transform
from ..preliminaries import hitting_pdf_series, mittag_leffler, value_pdf, value_pdf_series
from ..theorem1 import crossed_pdf, h, h_derivative_series, h_double_series, h_terms

__all__ = [
    "absolute_series_bound",
    "derivative_sum_bound",
    "derivative_transform_identity",
    "free_density_bound",
    "h_in_sector",
    "h_series_extended",
    "series_identity",
]


@precise
def h_in_sector(depth: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Complex:
    r"""$h_1(1 - d, t)$ at a complex depth $d$, without the series of Theorem 1.

    For each $t > 0$, the map $d \mapsto h_1(1 - d, t)$ extends analytically from the positive axis
    to the sector

    $$
    |\arg d| < \frac{\pi}{2} - \frac{\pi}{2\alpha}.
    $$

    By Proposition 9, $h$ is $g_t(1 - d)$, which is entire, less a convolution in time. Write the
    convolution as a Fourier integral. The depth then enters through $e^{-dy}$ with
    $y = (-i\lambda)^{1/\alpha}$, whose argument is $\pm\pi/2\alpha$. That factor decays in
    $\lambda$ as long as $d \cdot y$ has a positive real part, which is exactly the sector. An
    integral of analytic functions that converges locally uniformly is analytic.

    **Numerically** the same integral is bent on to the contour of `theorem1.h_inversion`, and $g$
    is summed by `value_pdf_series`, which limits how small $t$ can be.

    Examples
    --------
    The proof of Theorem 1 ends by concluding that this function and the series are one. So they
    are, off the real axis too.

    >>> from mpmath import nstr
    >>> nstr(h_in_sector(1 + 0.5j, 1, 1.5), 12)
    '(0.202146123822 + 0.122458522329j)'
    >>> nstr(h_series_extended(-0.5j, 1, 1.5), 12)
    '(0.202146123822 + 0.122458522329j)'
    """
    d, t, alpha = complex_number("depth", depth), positive("t", t), index(alpha)
    opening = mp.pi / 2 * (1 - 1 / alpha)
    if not d or abs(mp.arg(d)) >= opening:
        raise ValueError(f"depth must be nonzero with |arg| < {mp.nstr(opening)}, got {depth}")
    free = value_pdf_series(1 - d, t, alpha)
    return checked_sum([free, -_crossed_in_sector(d, t, alpha)])


@precise
def _crossed_in_sector(d: Complex, t: Real, alpha: Real) -> Complex:
    # exp(-d y) splits into two transforms of real functions, which is what `invert` takes.
    def part(wave: Callable[[Complex], Complex]) -> Real:
        def transform(q: Complex, y: Complex) -> Complex:
            return mp.exp(-d.real * y) * wave(d.imag * y) * value_transform(mp.one, q, y, alpha)

        return invert(transform, d.real + decay(mp.one, alpha), t, alpha)

    return mp.mpc(part(mp.cos), -part(mp.sin)) if d.imag else part(mp.cos)


@precise
def h_series_extended(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Complex:
    r"""The double series of Theorem 1 at any complex $x$, and complex $t$ off $(-\infty, 0]$.

    The two series for $h$ converge absolutely and are equal. Their sum is entire in $x$, and
    analytic in $t$ on the plane cut along the negative axis.

    Each term is a whole power of $1 - x$ times a fractional power of $t$, so it has those
    properties. `absolute_series_bound` depends only on $|1 - x|$ and $|t|$, so the convergence is
    uniform on compact sets and the sum has them too.

    Examples
    --------
    An analytic function equals its mean over a circle. Here the circle is in $t$.

    >>> from mpmath import expjpi, nstr
    >>> from stablefp.reference.theorem1 import h
    >>> circle = [10 + expjpi(j / 4) for j in range(8)]
    >>> mean = sum(h_series_extended(0.5, t, 1.5) for t in circle) / 8
    >>> nstr([mean.real, h(0.5, 10, 1.5)], 6)
    '[0.00300461, 0.00300461]'

    Past the level the series carries on smoothly and turns negative. The density is zero there.

    >>> nstr([h_series_extended(1.5, 10, 1.5), h(1.5, 10, 1.5)], 6)
    '[-0.00261803, 0.0]'
    """
    x, time, alpha = complex_number("x", x), complex_number("t", t), index(alpha)
    if not time.imag and time <= 0:
        raise ValueError(f"t must be positive or off the real axis, got {t}")
    return checked_sum(term for _, _, term in h_terms(1 - x, time, alpha, mp.one))


@precise
def series_identity(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""The series of derivatives and the double series, at level 1.

    The second is the first with each derivative expanded. Absolute convergence allows the terms to
    be taken in either order.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(series_identity(-1, 20, 1.75), 14)
    '(0.0056390834133841, 0.0056390834133841)'
    """
    return Identity(h_derivative_series(x, t, alpha), h_double_series(x, t, alpha))


@precise
def absolute_series_bound(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Bound:
    r"""The sum of the moduli of the terms of the double series, and the proof's bound on it.

    With $M = (1 - x \wedge 0)^\alpha / t$,

    $$
    \sum_{k, n \ge 1} |\text{term}_{k,n}|
        \le \int_0^\infty E_{\alpha,\alpha}(s)\,e^{s^{1/\alpha} - s/M}\,\mathrm{d}s.
    $$

    Drop the sine and the factor $1/\pi$, and bound the powers of $1 - x$ and $t$ by
    $M^{k/\alpha + n}$. Euler's integral for $\Gamma(k/\alpha + n)$ then separates the two sums. The
    integrand grows no faster than $\exp(2s^{1/\alpha} - s/M)$, so the integral is finite because
    $\alpha > 1$. The paper prints $M$ without the power $\alpha$, which is needed when $x < 0$.

    Examples
    --------
    The terms are far larger than their sum, $h_1(0, 1/4)$, which is below 1.

    >>> from mpmath import nstr
    >>> nstr(absolute_series_bound(0, 0.25, 1.5, dps=6), 6)
    '(4.21924e+8, 2.29586e+9, 1.87393e+9)'
    """
    x, t, alpha = below("x", x, mp.one), positive("t", t), index(alpha)
    value = checked_sum(abs(term) for _, _, term in h_terms(1 - x, t, alpha, mp.one))
    m = (1 - min(x, 0)) ** alpha / t
    bound = integrate(
        lambda s: mittag_leffler(s, alpha, alpha) * mp.exp(s ** (1 / alpha) - s / m),
        m + (2 * m / alpha) ** (alpha / (alpha - 1)),
        density_seconds() / accuracy(),
    )
    # The factor 1/pi keeps the value below a third of the bound, so little cancels.
    return with_slack(value, bound)


@precise
def free_density_bound(depth: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Bound:
    r"""Both sides of $h_1(1 - d, t) \le g_t(1 - d)$.

    For each depth $d > 0$ other than 1, $h_1(1 - d, t)$ is a bounded and continuous function of
    time.

    Killing only removes paths, which gives the inequality. By scaling,
    $g_t(x) = t^{-1/\alpha} g_1(x\,t^{-1/\alpha})$. This tends to 0 as $t \to \infty$, and for
    $x \ne 0$ as $t \to 0$ as well, so it is bounded. The slack, `theorem1.crossed_pdf`, is the
    convolution of a probability density with the bounded continuous $g_t(1)$, so it is continuous.

    The paper states the lemma for every $d > 0$. At $d = 1$, the starting point, the density is
    unbounded. The proof of Theorem 1 uses only $d > 1$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(free_density_bound(2, 1, 1.5), 6)
    '(0.344111, 0.350568, 0.00645711)'

    At the starting point the density grows like $t^{-1/\alpha}$, and the slack all but vanishes.

    >>> for t in ("1e-3", "1e-6"):
    ...     print(nstr(free_density_bound(1, t, 1.5), 6))
    (24.8855, 24.8855, 2.16329e-64352)
    (2488.55, 2488.55, 2.14868e-64339923269)
    """
    x = difference(1, positive("depth", depth))
    return Bound(h(x, t, alpha), value_pdf(x, t, alpha), crossed_pdf(x, t, alpha))


def _far_depth(depth: Number, alpha: Real) -> tuple[Real, Real]:
    """The depth and the threshold d_0 that it must pass."""
    d, threshold = real("depth", depth), 1 / mp.cospi(1 / (2 * alpha))
    if d <= threshold:
        raise ValueError(
            f"depth must be above 1/cos(pi/(2 alpha)) = {mp.nstr(threshold, 15)}, got {depth}"
        )
    return d, threshold


@precise
def derivative_sum_bound(
    depth: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Bound:
    r"""Parts (a) and (b): the series of derivatives has a bound that is free of $t$.

    For a depth $d > d_0 = 1/\cos(\pi/2\alpha)$,

    $$
    \sum_{n \ge 0} \frac{|f^{(n)}_{-d}(t)|}{\Gamma(\alpha n + \alpha)}
        \le \frac{\alpha}{\pi} \sum_{n \ge 0} \Bigl(\frac{d_0}{d}\Bigr)^{\alpha n + \alpha}.
    $$

    The Fourier transform of $f_{-d}$ has modulus $\exp(-|\lambda|^{1/\alpha} d/d_0)$, and each
    derivative multiplies it by $|\lambda|$. Integrating the modulus bounds the derivative by a
    gamma integral, which is $\Gamma(\alpha n + \alpha)$ times the term on the right. The gamma
    functions cancel, and a geometric series is left. So the series without the moduli, the paper's
    $\omega$, converges uniformly, and is bounded and continuous.

    **Numerically** the left side is summed as `theorem1.h_derivative_series` is, and is refused
    when $t$ is small.

    Examples
    --------
    At $\alpha = 3/2$ the threshold $d_0$ is 2.

    >>> from mpmath import nstr
    >>> nstr(derivative_sum_bound(3, 8, 1.5), 6)
    '(0.0404305, 0.570368, 0.529937)'
    """
    t, alpha = positive("t", t), index(alpha)
    d, threshold = _far_depth(depth, alpha)
    order = highest_order(1 + d, t, alpha, "derivatives")
    value = checked_sum(
        abs(hitting_pdf_series(-d, t, alpha, derivative=n)) * mp.rgamma(alpha * n + alpha)
        for n in range(int(order / alpha))
    )
    bound = alpha / mp.pi / checked_sum([(d / threshold) ** alpha, -mp.one])
    return with_slack(value, bound)


@precise
def derivative_transform_identity(
    depth: Number, q: Number, alpha: Number, *, dps: int | None = None
) -> Identity:
    r"""Part (c): the series transformed term by term, and the transform of $h$ by quadrature.

    For $d > d_0$,

    $$
    e^{-dq^{1/\alpha}} \sum_{n \ge 0} \frac{q^n}{\Gamma(\alpha n + \alpha)}
        = \int_0^\infty e^{-qt} h_1(1 - d, t)\,\mathrm{d}t.
    $$

    The bound in part (a) allows the transform to be taken term by term. All derivatives of $f_{-d}$
    vanish at $t = 0$, so the $n$-th has the transform $q^n e^{-dq^{1/\alpha}}$. The sum is the
    formula of Proposition 10. Two bounded continuous functions with one transform are equal, and
    that proves Theorem 1 at these depths.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(derivative_transform_identity(2, 1, 1.75, dps=6), 6)
    '(0.192013, 0.192013)'
    """
    q, alpha = positive("q", q), index(alpha)
    d, _ = _far_depth(depth, alpha)
    integral = laplace_transform(lambda t: h(difference(1, d), t, alpha), q, d - 1, alpha)
    return Identity(mp.exp(-d * q ** (1 / alpha)) * mittag_leffler(q, alpha, alpha), integral)
