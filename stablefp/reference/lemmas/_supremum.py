r"""Lemmas 15, 16 and 21, on how $h$ behaves at its edges. They lead to Corollary 6 and $\kappa$."""

from .._machinery.arguments import Number, below, difference, index, positive
from .._machinery.contour import allow_thin_tail, density_seconds, thinness
from .._machinery.precision import Real, mp, precise
from .._machinery.quadrature import integrate
from .._machinery.results import Bound, Identity, Limit, with_slack
from ..corollaries import ladder_density
from ..preliminaries import hitting_pdf, value_pdf
from ..theorem1 import h

__all__ = [
    "crossing_kernel",
    "crossing_kernel_identity",
    "low_level_limit",
    "near_level_bound",
    "near_level_limit",
]


@precise
def crossing_kernel(u: Number, v: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The paper's $I(u, v)$, for $u, v > 0$, by its defining integral.

    With $s = w/v$, and $g'$ the derivative in space,

    $$
    \begin{aligned}
    I(u, v) = \int_0^1 \Bigl\{ & \alpha v^{-1/\alpha} g_{1-w}(u)
        \bigl[f_{-1}(s) + s f'_{-1}(s)\bigr] \\
        & - g'_{1-w}(u)\,f_{-1}(s) \Bigr\}\,\mathrm{d}w.
    \end{aligned}
    $$

    It describes the middle piece of the path in the proof of Corollary 6, magnified to unit length.
    $I(u, v)/v$ is the density of rising to a supremum $u$ and ending $v^{1/\alpha}$ below it. The
    integral is what comes of differentiating the convolution of Proposition 9 in the level.

    Examples
    --------
    Corollary 4 gives the same density by a series.

    >>> from mpmath import nstr
    >>> from stablefp.reference.corollaries import value_supremum_pdf
    >>> nstr([crossing_kernel(1, 1, 1.5, dps=6), value_supremum_pdf(0, 1, 1, 1.5)], 6)
    '[0.134754, 0.134754]'
    """
    u, v, alpha = positive("u", u), positive("v", v), index(alpha)
    allow_thin_tail(mp.one, 1 / v, alpha)

    def integrand(odds: Real) -> Real:
        # With odds = (1 - w) / w, both w and 1 - w keep their relative precision.
        w = 1 / (1 + odds)
        g, g_slope = (value_pdf(u, w * odds, alpha, derivative=n) for n in (0, 1))
        f, f_slope = (hitting_pdf(-1, w / v, alpha, derivative=n) for n in (0, 1))
        return (alpha * v ** (-1 / alpha) * g * (f + w / v * f_slope) - g_slope * f) * w**2

    return integrate(integrand, 1 / (1 + thinness(mp.one, 1 / v, alpha)), 4 * density_seconds())


@precise
def crossing_kernel_identity(alpha: Number, *, dps: int | None = None) -> Identity:
    r"""Both sides of Lemma 15, the left by quadrature.

    $$
    \int_0^\infty \!\! \int_0^\infty \frac{u}{v}\,I(u, v)\,\mathrm{d}u\,\mathrm{d}v
        = \Gamma(\alpha + 1).
    $$

    The triple integral over $u$, $v$ and $w$ separates. Integrate over $u$ first: by scaling, $w$
    comes out as a power, and a moment of $g_1$ or $g'_1$ is left. Then change from $v$ to
    $s = w/v$, which leaves a moment of $f_{-1}$ or $f'_{-1}$. The total is $\alpha ABW - CD$, where

    $$
    \begin{aligned}
    A &= \int_0^\infty u\,g_1(u)\,\mathrm{d}u, \\
    B &= \int_0^\infty s^{1/\alpha - 1} \bigl[f_{-1}(s) + s f'_{-1}(s)\bigr]\,\mathrm{d}s, \\
    W &= \int_0^1 w^{-1/\alpha} (1 - w)^{1/\alpha}\,\mathrm{d}w, \\
    C &= \int_0^\infty u\,g'_1(u)\,\mathrm{d}u, \\
    D &= \int_0^\infty s^{-1} f_{-1}(s)\,\mathrm{d}s.
    \end{aligned}
    $$

    Integration by parts removes the derivatives, and the two moment formulas then give
    $\alpha ABW = \Gamma(\alpha)$ and $-CD = (\alpha - 1)\,\Gamma(\alpha)$. Here $W$ is a beta
    function and the other four are found by quadrature, without the moment formulas.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(crossing_kernel_identity(1.5, dps=6), 6)
    '(1.32934, 1.32934)'
    """
    alpha = index(alpha)

    def g(u: Real, derivative: int = 0) -> Real:
        return value_pdf(u, 1, alpha, derivative=derivative)

    def f(s: Real, derivative: int = 0) -> Real:
        return hitting_pdf(-1, s, alpha, derivative=derivative)

    a, b, c, d = (
        integrate(integrand, 1, density_seconds())
        for integrand in (
            lambda u: u * g(u),
            lambda s: s ** (1 / alpha - 1) * (f(s) + s * f(s, 1)),
            lambda u: u * g(u, 1),
            lambda s: f(s) / s,
        )
    )
    w = mp.beta(1 - 1 / alpha, 1 + 1 / alpha)
    return Identity(alpha * a * b * w - c * d, mp.gamma(alpha + 1))


@precise
def near_level_limit(
    depth: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Limit:
    r"""Part (a): $h$ vanishes linearly at the level, with slope $m$.

    $$
    \lim_{d \to 0} \frac{h_c(c - d, t)}{d} = m(c, t).
    $$

    The ratio is bounded in $d > 0$, and $m(c, t)$ is bounded in $t$ and positive.

    The double series is a power series in $d$ that starts at $k = 1$, which gives the limit. Away
    from $d = 0$ the ratio is below $g_t(c - d)/d$, so it is bounded. The real integral for $m$
    converges even at $t = 0$, because $E_{\alpha,\alpha}(-s)$ falls like $s^{-2}$ when
    $\alpha < 2$; so $m$ is bounded too. For positivity, $m$ is analytic in $t$, so its zeros are
    isolated. The Markov property bounds $m(c, t)$ below by an average of other values of $m$, with
    weights that are positive by Corollary 3.

    Examples
    --------
    >>> from mpmath import nstr
    >>> for depth in ("1e-1", "1e-3", "1e-9"):
    ...     print(nstr(near_level_limit(depth, 2, 1.5), 8))
    (0.064339875, 0.062119836)
    (0.062142055, 0.062119836)
    (0.062119836, 0.062119836)
    """
    d, c = positive("depth", depth), positive("level", level)
    return Limit(h(difference(c, d), t, alpha, c) / d, ladder_density(c, t, alpha))


@precise
def low_level_limit(
    depth: Number, t: Number, alpha: Number, level: Number, *, dps: int | None = None
) -> Limit:
    r"""Part (b): under a low level, $h$ is a hitting density.

    $$
    \lim_{c \to 0} \frac{h_c(c - d, t)}{c^{\alpha-1}} = \frac{f_{-d}(t)}{\Gamma(\alpha)}.
    $$

    The ratio is bounded in $c > 0$.

    The series of derivatives is a series in $c^\alpha$, and this is its first term. For large $c$
    the numerator is below the maximum of $g_t$, which gives the bound. The two exponents, 1 in part
    (a) and $\alpha - 1$ here, differ because the process goes up by jumps and comes down without.

    Examples
    --------
    >>> from mpmath import nstr
    >>> for level in ("1e-1", "1e-3", "1e-9"):
    ...     print(nstr(low_level_limit(1, 2, 1.5, level), 8))
    (0.11852276, 0.12000797)
    (0.12000647, 0.12000797)
    (0.12000797, 0.12000797)
    """
    d, t, alpha, c = (
        positive("depth", depth),
        positive("t", t),
        index(alpha),
        positive("level", level),
    )
    ratio = h(difference(c, d), t, alpha, c) / c ** (alpha - 1)
    return Limit(ratio, hitting_pdf(difference(0, d), t, alpha) / mp.gamma(alpha))


@precise
def near_level_bound(
    depth: Number, t: Number, alpha: Number, constant: Number = 3, *, dps: int | None = None
) -> Bound:
    r"""Both sides of Lemma 21, for a given `constant` $M$.

    There is an $M$ such that, for all $0 < d < 1/2$ and $t > 0$,

    $$
    h_1(1 - d, t) \le M d\,\bigl(t + t^{1 - 1/\alpha}\bigr).
    $$

    Integrate the convolution of Proposition 9 by parts:

    $$
    \begin{aligned}
    h_1(1 - d, t) = {} & g_t(1 - d) - g_t(1) \\
        & + \int_0^t \mathbb{P}(\tau_{-d} > t - s)\,\frac{\partial g_s(1)}{\partial s}\,\mathrm{d}s.
    \end{aligned}
    $$

    Away from the origin the slope of $g_t$ is at most a multiple of $t$, so the first line is of
    order $dt$. In the second, the derivative is bounded and the probability is at most a multiple
    of $d\,(t - s)^{-1/\alpha}$, which integrates to order $d\,t^{1-1/\alpha}$. The point is that
    $h/d$ has a bound which is free of $d$ and has a Laplace transform.

    The paper gives no value for $M$. The default, 3, is found by trial and is not proved. The
    tightest case seen is near $\alpha = 2$, $d = 1/2$ and $t = 0.06$, which needs 2.7. A constant
    that is too small shows as a negative slack.

    Examples
    --------
    The power $t^{1-1/\alpha}$ cannot be improved. As $t$ falls, with $d$ smaller still, the two
    sides keep their ratio.

    >>> from mpmath import nstr
    >>> for t in ("1e-3", "1e-6"):
    ...     print(nstr(near_level_bound("1e-9", t, 1.5), 4))
    (4.844e-11, 3.03e-10, 2.546e-10)
    (4.74e-12, 3.0e-11, 2.526e-11)
    """
    d, t, alpha = (
        below("depth", positive("depth", depth), mp.mpf(0.5)),
        positive("t", t),
        index(alpha),
    )
    value = h(difference(1, d), t, alpha)
    bound = positive("constant", constant) * d * (t + t ** (1 - 1 / alpha))
    return with_slack(value, bound)
