"""Lemmas 11 and 12: the killed density and its series are both analytic in the position."""

from collections.abc import Callable

from .._machinery.arguments import Number, below, complex_number, index, positive, shown
from .._machinery.contour import density_seconds, invert
from .._machinery.precision import Complex, Real, accuracy, checked_sum, mp, precise
from .._machinery.quadrature import integrate
from .._machinery.results import Bound, Identity, with_slack
from .._machinery.ties import exceeds
from .._machinery.transforms import decay, value_transform
from ..preliminaries import mittag_leffler, value_pdf_series
from ..theorem1 import h_derivative_series, h_double_series, h_terms


@precise
def _in_sector(depth: Number, alpha: Real) -> Complex:
    """A depth in the sector of Lemma 11."""
    d, opening = complex_number("depth", depth), mp.pi / 2 * (1 - 1 / alpha)
    if not d or not exceeds(opening, abs(mp.arg(d)), d.real, d.imag, alpha):
        raise ValueError(
            f"depth must be nonzero with |arg| < {mp.nstr(opening)}, got {shown(depth)}"
        )
    return d


@precise
def h_in_sector(depth: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Complex:
    r"""$h_1(1 - d, t)$ at a complex depth $d$, without the series of Theorem 1.

    Statement
    ---------
    Fix $t > 0$. The map $d \mapsto h_1(1 - d, t)$ extends analytically from the positive axis to
    the sector

    $$
    |\arg d| < \frac{\pi}{2} - \frac{\pi}{2\alpha}.
    $$

    Why it holds
    ------------
    By Proposition 9, for real $d > 0$,

    $$
    \begin{aligned}
    h_1(1 - d, t) = {} & g_t(1 - d) \\
        & - \int_0^t f_{-d}(s)\,g_{t-s}(1)\,\mathrm{d}s.
    \end{aligned}
    $$

    The first term is entire in $d$, by its power series. In the second, write $f_{-d}$ as a
    Fourier integral. Its transform is $e^{-dy}$, with $y = (-i\lambda)^{1/\alpha}$. So the
    convolution is

    $$
    \frac{1}{2\pi} \int_{-\infty}^\infty \psi(\lambda)\,e^{-dy}\,\mathrm{d}\lambda,
    $$

    where $\psi(\lambda) = \int_0^t e^{-i\lambda s} g_{t-s}(1)\,\mathrm{d}s$ is bounded and free of
    $d$. The depth is left in one exponential, which is entire.

    The argument of $y$ is $\pm\pi/(2\alpha)$. So for $d$ in a compact part of the sector, the
    argument of their product stays clear of $\pm\pi/2$. Hence
    $|e^{-dy}| \le \exp(-b\,|\lambda|^{1/\alpha})$ for some $b > 0$, and that bound is integrable.
    By the theorems of Fubini and Morera, the integral is then analytic in $d$. The paper cites
    Rudin (1987) for Morera's.

    The paper starts from the other formula of Proposition 9, and brings in $f_{-d}$ by Kendall's
    identity. The rest is the same.

    Numerical notes
    ---------------
    The convolution is found from its Laplace transform $e^{-dy} u^q(1)$, on the contour of
    `theorem1.h_inversion`. That method takes the transform of a real function, so $e^{-dy}$ is
    split into a cosine and a sine. $g$ is summed by its series, which limits how small $t$ can be.

    Examples
    --------
    On the real axis it is $h$, here by Corollary 2.

    >>> from mpmath import nstr
    >>> from stablefp.reference.corollaries import h_integral
    >>> nstr([h_in_sector(0.8, 1.3, 1.7, dps=8), h_integral(0.2, 1.3, 1.7, dps=8)], 8)
    '[0.12146571, 0.12146571]'

    The proof of Theorem 1 ends by concluding that this function and the series are one. So they
    are, off the real axis too.

    >>> from stablefp.reference.lemmas import h_series_extended
    >>> d = 0.8 + 0.3j
    >>> nstr(h_in_sector(d, 1.3, 1.7), 12)
    '(0.123694825 + 0.0457438753583j)'
    >>> nstr(h_series_extended(1 - d, 1.3, 1.7), 12)
    '(0.123694825 + 0.0457438753583j)'
    """
    t, alpha = positive("t", t), index(alpha)
    d = _in_sector(depth, alpha)

    @precise
    def convolution(wave: Callable[[Complex], Complex]) -> Real:
        def transform(q: Complex, y: Complex) -> Complex:
            return mp.exp(-d.real * y) * wave(d.imag * y) * value_transform(mp.one, q, y, alpha)

        return invert(transform, d.real + decay(mp.one, alpha), t, alpha)

    crossed = convolution(mp.cos) - (1j * convolution(mp.sin) if d.imag else 0)
    return checked_sum([value_pdf_series(1 - d, t, alpha), -crossed])


@precise
def absolute_series_bound(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Bound:
    r"""The sum of the moduli of the terms of the double series, and the proof's bound on it.

    Statement
    ---------
    For $x < 1$ and $t > 0$, the double series and the series of derivatives converge absolutely,
    and to the same sum. That sum extends to a function that is entire in $x$, and analytic in $t$
    on the plane cut along $(-\infty, 0]$.

    Why it holds
    ------------
    Everything follows from one estimate. Put $M = (1 \vee |1 - x|)^\alpha / |t|$, so that
    $|1 - x|^k\,|t|^{-k/\alpha - n} \le M^{k/\alpha + n}$. Drop the sine and the factor $1/\pi$.
    The term $(k, n)$ is then at most

    $$
    \frac{\Gamma(k/\alpha + n)}{\Gamma(\alpha n)\,k!}\,M^{k/\alpha + n}.
    $$

    Only the numerator ties $k$ to $n$. Euler's integral,
    $\Gamma(p)\,M^p = \int_0^\infty s^{p-1} e^{-s/M}\,\mathrm{d}s$, unties them. Under it the sum
    over $n$ is $E_{\alpha,\alpha}(s)$, and the sum over $k$ is below $\exp(s^{1/\alpha})$. So the
    moduli of the terms sum to at most

    $$
    \int_0^\infty E_{\alpha,\alpha}(s)\,e^{s^{1/\alpha} - s/M}\,\mathrm{d}s.
    $$

    $E_{\alpha,\alpha}(s)$ grows no faster than $\exp(s^{1/\alpha})$, for which the paper cites
    Erdélyi (1955). Since $\alpha > 1$, the factor $e^{-s/M}$ wins, and the integral is finite for
    every $M$.

    The paper prints $M$ [without the power α][the-constant-in-the-proof-of-lemma-12].

    Examples
    --------
    The left side is checked against the terms as printed. The right side is checked against the
    sum that it came from, with the column $k = 0$ that completes the exponential.

    >>> from math import gamma, pi, sin
    >>> x, t, alpha = -0.3, 5, 1.7
    >>> def size(k, n):
    ...     return gamma(k / alpha + n) / gamma(alpha * n) / gamma(k + 1)
    >>> left = right = 0
    >>> for k in range(40):
    ...     for n in range(1, 25):
    ...         term = size(k, n) * (1 - x) ** k * t ** (-k / alpha - n)
    ...         left += abs(term * sin(pi * k / alpha)) / pi
    ...         right += term * (1 - x) ** (alpha * n)
    >>> value, bound, _ = absolute_series_bound(x, t, alpha, dps=8)
    >>> print(f"{value:.7f} {left:.7f}, {bound:.7f} {right:.7f}")
    0.0418482 0.0418482, 0.6378358 0.6378358
    """
    x, t, alpha = below("x", x, mp.one), positive("t", t), index(alpha)
    m = max(1, 1 - x) ** alpha / t

    def integrand(s: Real) -> Real:
        return mittag_leffler(s, alpha, alpha) * mp.exp(s ** (1 / alpha) - s / m)

    value = checked_sum(abs(term) for _, _, term in h_terms(1 - x, t, alpha, mp.one))
    return with_slack(value, _integral_of_bound(integrand, m, alpha))


def _integral_of_bound(integrand: Callable[[Real], Real], m: Real, alpha: Real) -> Real:
    """The integral over (0, inf) of a function that peaks where exp(2 s^(1/alpha) - s/m) does."""
    peak = (2 * m / alpha) ** (alpha / (alpha - 1))
    return integrate(integrand, m + peak, density_seconds() / accuracy())


@precise
def h_series_extended(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Complex:
    r"""The double series at any complex $x$, and complex $t$ off $(-\infty, 0]$.

    Why it holds
    ------------
    Each term is a whole power of $1 - x$ times a fractional power of $t$. So it is entire in $x$,
    and analytic in $t$ on the cut plane. On a compact set $M$ is bounded, so the series converges
    uniformly there, and its sum is analytic too.

    Examples
    --------
    An analytic function equals its mean over a circle. Here the circle is in $t$, and the value at
    its centre comes from the contour integral.

    >>> from mpmath import expjpi, nstr
    >>> from stablefp.reference.theorem1 import h_inversion
    >>> circle = [7 + expjpi(j / 4) / 2 for j in range(8)]
    >>> mean = sum(h_series_extended(0.4, t, 1.7) for t in circle) / 8
    >>> nstr([mean.real, h_inversion(0.4, 7, 1.7)], 7)
    '[0.008070692, 0.008070692]'

    Past the level the series carries on smoothly and turns negative. The density is zero there.

    >>> nstr([h_series_extended(1.4, 7, 1.7), h_inversion(1.4, 7, 1.7)], 7)
    '[-0.004878124, 0.0]'
    """
    x, t, alpha = complex_number("x", x), _off_the_cut(t), index(alpha)
    return checked_sum(term for _, _, term in h_terms(1 - x, t, alpha, mp.one))


def _off_the_cut(t: Number) -> Complex:
    """A time that is not in (-inf, 0]."""
    time = complex_number("t", t)
    if not time.imag and time <= 0:
        raise ValueError(f"t must be positive or off the real axis, got {shown(t)}")
    return time


@precise
def series_identity(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""The series of derivatives and the double series, at level 1.

    Why it holds
    ------------
    The series for $f$ converges locally uniformly, so it may be differentiated term by term. The
    term of the series of derivatives that holds $f^{(n-1)}$ is then row $n$ of the double series.
    An absolutely convergent double series may be summed row by row.

    Examples
    --------
    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h_inversion
    >>> nstr(series_identity(-0.6, 20, 1.7), 12)
    '(0.00432296590283, 0.00432296590283)'
    >>> nstr(h_inversion(-0.6, 20, 1.7), 12)
    '0.00432296590283'
    """
    return Identity(h_derivative_series(x, t, alpha), h_double_series(x, t, alpha))
