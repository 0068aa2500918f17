"""Corollary 6: the supremum, its time and the value, and the infimum by duality."""

from .._machinery.arguments import Number, below, difference, index, non_negative, positive, real
from .._machinery.contour import allow_thin_tail, density_seconds, thinness
from .._machinery.precision import (
    Real,
    inline,
    mp,
    precise,
)
from .._machinery.quadrature import integrate
from .._machinery.results import Identity
from ..preliminaries import hitting_pdf, value_pdf
from ._ladder import ladder_density


@precise
def extrema_pdf(
    r: Number, c: Number, x: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Real:
    r"""The joint density of $\overline G_t$ at $r$, $\overline X_t$ at $c$ and $X_t$ at $x$.

    $$
    m(c, r)\,f_{x-c}(t - r), \qquad 0 < r < t, \quad c > x \vee 0.
    $$

    The paper takes $t = 1$, and $m$ is `ladder_density`. Ask for the supremum to fall in a short
    interval $(r, r + \epsilon)$, and cut the path in three.

    1. Up to $r$, it stays below $c$ and ends just under $c$. That is $h$ close to its level, which
       is proportional to $m(c, r)$ by Lemma 16(a).
    2. In the interval, it touches $c$. By scaling this gives a constant, which Lemma 15 finds.
    3. Afterwards, it stays below a level that is just above its start, and ends $c - x$ lower. That
       is $h$ for a low level, which is proportional to $f_{x-c}(t - r)$ by Lemma 16(b).

    The powers of $\epsilon$ from the three pieces multiply to $\epsilon$, and the constants to 1.

    Examples
    --------
    For Brownian motion both factors are hitting densities: up to $c$, then down to $x$.

    >>> from mpmath import exp, nstr, pi, sqrt
    >>> def levy(depth, time):
    ...     return depth * exp(-depth**2 / (4 * time)) / sqrt(4 * pi * time**3)
    >>> nstr([extrema_pdf(0.25, 1, -1, 1, 2), levy(1, 0.25) * levy(2, 0.75)], 14)
    '[0.1900922593051, 0.1900922593051]'
    """
    r, c, x, t, alpha = real("r", r), real("c", c), real("x", x), positive("t", t), index(alpha)
    if not 0 < r < t or c <= max(x, 0):
        return mp.zero
    return ladder_density(c, r, alpha) * hitting_pdf(difference(x, c), difference(t, r), alpha)


@precise
def supremum_pdf_given(c: Number, r: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The density of the supremum, given that it was reached at time $r$.

    $$
    \Gamma(1 - 1/\alpha)\,r^{1/\alpha}\,m(c, r), \qquad c > 0.
    $$

    The joint density is a function of $(c, r)$ times a function of $(c - x, r)$. So given
    $\overline G_t = r$, the supremum and the fall from it are independent, and each has its own
    factor as its density, once that is normalised. The horizon $t$ does not enter.

    Examples
    --------
    $\overline X_t / \overline G_t^{1/\alpha}$ is independent of $\overline G_t$. Here its density
    at 1 is found from $r = 1$ and from $r = 1/8$, for which $r^{1/\alpha} = 1/4$.

    >>> from mpmath import nstr
    >>> nstr([supremum_pdf_given(1, 1, 1.5), supremum_pdf_given("1/4", "1/8", 1.5) / 4], 14)
    '[0.38224645679015, 0.38224645679015]'
    """
    r, alpha = positive("r", r), index(alpha)
    return mp.gamma(1 - 1 / alpha) * r ** (1 / alpha) * ladder_density(c, r, alpha)


@precise
def drawdown_pdf_given(
    depth: Number, r: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Real:
    r"""The density of $\overline X_t - X_t$ at the depth $d$, given $\overline G_t = r < t$.

    $$
    \frac{\Gamma(1/\alpha)\,d\,g_{t-r}(-d)}{(t - r)^{1/\alpha}}, \qquad d > 0.
    $$

    This is $f_{-d}(t - r)$, normalised as a density in $d$ and rewritten by Kendall's identity.

    Examples
    --------
    For Brownian motion it is the Rayleigh law of the end of a meander.

    >>> from mpmath import exp, nstr
    >>> nstr([drawdown_pdf_given(3, 1, 2, 2), 1.5 * exp(-2.25)], 14)
    '[0.1580988368428, 0.1580988368428]'
    """
    depth, t, alpha = real("depth", depth), positive("t", t), index(alpha)
    rest = difference(t, below("r", non_negative("r", r), t))
    if depth <= 0:
        return mp.zero
    density = value_pdf(difference(0, depth), rest, alpha)
    return mp.gamma(1 / alpha) * depth * density / rest ** (1 / alpha)


@precise
def supremum_time_pdf(r: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The density of $\overline G_t$: the generalised arcsine law.

    $$
    \frac{\sin(\pi/\alpha)}{\pi}\,r^{-1/\alpha}\,(t - r)^{1/\alpha - 1}, \qquad 0 < r < t.
    $$

    Integrate Corollary 6 over $x$ and $c$. By scaling alone, the integral of $f_{-d}(t - r)$ over
    $d$ is a multiple of $(t - r)^{1/\alpha - 1}$, and that of $m(c, r)$ over $c$ is a multiple of
    $r^{-1/\alpha}$. So $\overline G_t / t$ is $\mathrm{Beta}(1 - 1/\alpha, 1/\alpha)$. The supremum
    tends to come early, because between its jumps the process moves down.

    Examples
    --------
    At $\alpha = 2$ it is Lévy's arcsine law, $1/(\pi\sqrt{r(1 - r)})$.

    >>> from mpmath import nstr, pi
    >>> nstr([supremum_time_pdf("0.2", 1, 2), 1 / (0.4 * pi)], 14)
    '[0.79577471545948, 0.79577471545948]'
    """
    r, t, alpha = real("r", r), positive("t", t), index(alpha)
    if not 0 < r < t:
        return mp.zero
    return mp.sinpi(1 / alpha) / mp.pi * r ** (-1 / alpha) * (t - r) ** (1 / alpha - 1)


@precise
def arcsine_identity(r: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""Corollary 6 integrated over $c$ and $x$ by quadrature, and `supremum_time_pdf`.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(arcsine_identity(0.25, 1, 1.5, dps=6), 6)
    '(0.76454, 0.76454)'
    """
    t, alpha = positive("t", t), index(alpha)
    r = below("r", positive("r", r), t)
    rise = integrate(lambda c: ladder_density(c, r, alpha), r ** (1 / alpha), density_seconds())
    fall = integrate(
        lambda d: hitting_pdf(-d, t - r, alpha), (t - r) ** (1 / alpha), density_seconds()
    )
    return Identity(rise * fall, supremum_time_pdf(r, t, alpha))


@precise
def infimum_extrema_pdf(
    r: Number, c: Number, x: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Real:
    r"""The joint density of the time $r$ of the infimum, the infimum $c$, and the value $x$.

    $$
    f_c(r)\,m(x - c, t - r), \qquad 0 < r < t, \quad c < x \wedge 0.
    $$

    Turn the graph of the path through half a circle: $s \mapsto X_t - X_{(t-s)-}$ has the same
    increments in the reverse order, and so the same law. This duality keeps the end value, and
    turns a supremum $\overline X_t$ at time $\overline G_t$ into an infimum $X_t - \overline X_t$
    at time $t - \overline G_t$. Substitute in Corollary 6. The formula reads naturally: first hit
    $c$, then never go lower.

    Examples
    --------
    Brownian motion is symmetric, so there the infimum is also the mirror image of the supremum.

    >>> from mpmath import nstr
    >>> nstr([infimum_extrema_pdf(0.25, -1, 0.5, 1, 2), extrema_pdf(0.25, 1, -0.5, 1, 2)], 14)
    '[0.25548425678833, 0.25548425678833]'
    """
    r, c, x, t = real("r", r), real("c", c), real("x", x), positive("t", t)
    return inline(extrema_pdf)(difference(t, r), difference(x, c), x, t, alpha)


@precise
def infimum_identity(c: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""The density of the infimum at $c < 0$, by duality and by a direct argument.

    $$
    \int_0^t f_c(r)\,\frac{(t - r)^{-1/\alpha}}{\Gamma(1 - 1/\alpha)}\,\mathrm{d}r
        = \alpha\,g_t(c).
    $$

    The left side is `infimum_extrema_pdf` integrated over $x$ and $r$. For the right, the infimum
    is below $c$ exactly when $\tau_c < t$. Differentiate in $c$, using scaling and Kendall's
    identity. At $\alpha = 2$ this is the factor 2 of the reflection principle.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(infimum_identity(-1, 1, 1.5, dps=6), 6)
    '(0.525852, 0.525852)'
    """
    c, t, alpha = below("c", c, mp.zero), positive("t", t), index(alpha)
    allow_thin_tail(-c, t, alpha)

    def integrand(odds: Real) -> Real:
        # With odds = (t - r) / r, both r and t - r keep their relative precision.
        r = t / (1 + odds)
        return hitting_pdf(c, r, alpha) * (r * odds) ** (-1 / alpha) * r**2 / t

    integral = integrate(integrand, 1 / (1 + thinness(-c, t, alpha)), density_seconds())
    return Identity(integral / mp.gamma(1 - 1 / alpha), alpha * value_pdf(c, t, alpha))
