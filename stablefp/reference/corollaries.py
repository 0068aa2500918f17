r"""Corollaries 2 to 6, the ladder process and the Brownian limit.

Theorem 1 fixes the level and lets the time vary. Most of what follows comes from doing the
opposite: as a function of $c$, $h_c(x, t)$ is the joint law of the value and the supremum.
$\overline G_t$ is the time at which the supremum $\overline X_t$ was reached.
"""

from . import _transforms
from ._arguments import Number, below, difference, index, non_negative, positive, real
from ._contour import allow_thin_tail, density_seconds, invert, laplace_transform, thinness
from ._cost import charge, estimate
from ._precision import (
    Complex,
    Real,
    accuracy,
    allow_cancellation,
    allow_sensitivity,
    checked_sum,
    inline,
    mp,
    precise,
    target,
)
from ._quadrature import integrate
from ._results import Identity, Limit
from ._series import h_terms, highest_order, is_short
from ._transforms import decay
from .preliminaries import hitting_pdf, mittag_leffler, value_pdf
from .theorem1 import h

__all__ = [
    "arcsine_identity",
    "brownian_limit",
    "brownian_value_supremum_pdf",
    "drawdown_pdf_given",
    "extrema_pdf",
    "h_integral",
    "infimum_extrema_pdf",
    "infimum_identity",
    "jump_pdf_given",
    "ladder_density",
    "ladder_density_integral",
    "ladder_density_series",
    "ladder_exponent",
    "ladder_exponent_identity",
    "ladder_transform_identity",
    "supremum_cdf_given",
    "supremum_pdf_given",
    "supremum_time_pdf",
    "survival_probability",
    "value_supremum_pdf",
    "value_supremum_pdf_series",
]


def _along_the_cut(depth: Real | None, t: Real, alpha: Real, c: Real) -> Real:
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


@precise
def h_integral(
    x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$h$ as a real integral.

    With $w = (1 - x)\,s^{1/\alpha}$,

    $$
    \begin{aligned}
    h_1(x, t) = \frac{1}{\pi} \int_0^\infty & e^{-st - w \cos(\pi/\alpha)}
        \sin\bigl(w \sin\tfrac{\pi}{\alpha}\bigr) \\
        & \times E_{\alpha,\alpha}(-s)\,\mathrm{d}s.
    \end{aligned}
    $$

    In the double series, only $\Gamma(k/\alpha + n)$ ties $k$ to $n$. Write it as Euler's integral,
    and under the integral sign the series splits into a product. The sum over $n$ is a
    Mittag-Leffler function, and the sum over $k$ is the imaginary part of an exponential. The same
    formula results from wrapping the contour of the inverse Laplace transform round the negative
    axis.

    **Numerically** $\cos(\pi/\alpha)$ is negative, so the integrand swells before $e^{-st}$ subdues
    it, and oscillates all the while. For small $t$ it cancels much as the series does, and is
    refused when that is too dear. `theorem1.h_inversion` avoids this by a better contour.

    Examples
    --------
    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> nstr([h_integral(0.5, 2, 1.5), h(0.5, 2, 1.5)], 14)
    '[0.03648832613305, 0.03648832613305]'
    """
    x, t, alpha, c = real("x", x), positive("t", t), index(alpha), positive("level", level)
    return _along_the_cut(c - x, t, alpha, c) if x < c else mp.zero


@precise
def survival_probability(
    x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""The chance that a path which ends at $x$ has stayed below the level.

    $$
    \mathbb{P}(\overline X_t \le c \mid X_t = x) = \frac{h_c(x, t)}{g_t(x)}.
    $$

    Corollary 3 says that it is never zero: $h_1(x, t) > 0$ for all $x < 1$ and $t > 0$. The series
    cannot show this, as its terms have both signs. Instead, let the level vary. The chance rises
    with $c$ and tends to 1. If it were zero at some $c > x \vee 0$, it would be zero on the whole
    interval below. But the series makes it analytic in $c$, so it would be zero for every $c$,
    which is absurd.

    Examples
    --------
    It rises from 0 to 1 with the level.

    >>> from mpmath import exp, nstr
    >>> nstr([survival_probability(0, 1, 1.5, c) for c in ("1e-20", 1, 5)], 6)
    '[1.12838e-30, 0.80251, 1.0]'

    For the Brownian bridge it is $1 - e^{-c(c - x)/t}$.

    >>> nstr([survival_probability(0.5, 1, 2), 1 - exp(-0.5)], 14)
    '[0.39346934028737, 0.39346934028737]'
    """
    return h(x, t, alpha, level) / value_pdf(x, t, alpha)


@precise
def value_supremum_pdf_series(
    x: Number, c: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Real:
    r"""The joint density of $X_t$ and $\overline X_t$, by the series of Corollary 4.

    For $c > x \vee 0$ the density is $\partial h_c(x, t)/\partial c$. At $t = 1$,

    $$
    \begin{aligned}
    \frac{\partial h_c(x, 1)}{\partial c} = \frac{1}{\pi} \sum_{k, n \ge 1} & (-1)^{k+n}\,
        \frac{\Gamma(k/\alpha + n)}{\Gamma(\alpha n)\,k!} \sin\frac{\pi k}{\alpha} \\
        & \times \bigl[kc + (\alpha n - 1)(c - x)\bigr] \\
        & \times (c - x)^{k-1} c^{\alpha n - 2}.
    \end{aligned}
    $$

    By its definition, $h_c(x, t)$ is a density in $x$ and a distribution function in $c$. The level
    enters the $(k, n)$ term of Theorem 1 through $(c - x)^k c^{\alpha n - 1}$ alone, so
    differentiating multiplies that term by $k/(c - x) + (\alpha n - 1)/c$. A factor that is linear
    in $k$ and $n$ cannot spoil the convergence, which is uniform for $c$ in a compact set.

    Examples
    --------
    Beside a central difference of $h$ in the level:

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> above, under = (h(0.25, 1, 1.5, c, dps=30) for c in ("1.00000001", "0.99999999"))
    >>> nstr([value_supremum_pdf_series(0.25, 1, 1, 1.5), (above - under) / 2e-8], 12)
    '[0.153798412658, 0.153798412658]'
    """
    x, c, t, alpha = real("x", x), real("c", c), positive("t", t), index(alpha)
    if c <= max(x, 0):
        return mp.zero
    terms = h_terms(c - x, t, alpha, c)
    return checked_sum(term * (k / (c - x) + (alpha * n - 1) / c) for k, n, term in terms)


@precise
def value_supremum_pdf(
    x: Number, c: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Real:
    r"""The joint density of $X_t$ at $x$ and $\overline X_t$ at $c$, anywhere.

    **Numerically** this is `value_supremum_pdf_series` where that is short. Elsewhere it inverts
    the transform of $m(c, \cdot) * f_{x-c}$, which is Corollary 6 with the time of the supremum
    integrated out.

    Examples
    --------
    At this point the series is long but still possible, so the two corollaries check each other.

    >>> from mpmath import nstr
    >>> point = (0, 1, "0.25", 1.5)
    >>> nstr([value_supremum_pdf(*point), value_supremum_pdf_series(*point)], 14)
    '[0.0043025809575747, 0.0043025809575747]'
    """
    x, c, t, alpha = real("x", x), real("c", c), positive("t", t), index(alpha)
    if c <= max(x, 0):
        return mp.zero
    if is_short(2 * c - x, t, alpha):
        return inline(value_supremum_pdf_series)(x, c, t, alpha)

    def transform(q: Complex, y: Complex) -> Complex:
        return mp.exp((x - c) * y) * _transforms.ladder_transform(c, q, y, alpha)

    return invert(transform, c - x + decay(c, alpha), t, alpha)


@precise
def brownian_value_supremum_pdf(x: Number, c: Number, *, dps: int | None = None) -> Real:
    r"""The joint density of a standard Brownian motion $W_1$ and its supremum.

    $$
    \frac{2(2c - x)}{\sqrt{2\pi}}\,\exp\Bigl(-\frac{(2c - x)^2}{2}\Bigr), \qquad c > x \vee 0.
    $$

    The paper's display omits the $\exp$. Its Appendix recovers this classical formula from
    Corollary 4. At $\alpha = 2$ the sine removes every even $k$, and $\Gamma(\alpha n)$ is a
    factorial. Collect the terms of each total degree in $c$ and $c - x$: by the binomial theorem
    they make a power of $c + (c - x)$. What remains is the exponential series in $(2c - x)^2$.
    Since $X_t$ is then $W_{2t}$, the time that matches $W_1$ is $t = 1/2$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> series = value_supremum_pdf_series("0.2", "0.8", "1/2", 2)
    >>> nstr([series, brownian_value_supremum_pdf("0.2", "0.8")], 14)
    '[0.41923690378009, 0.41923690378009]'
    """
    x, c = real("x", x), real("c", c)
    if c <= max(x, 0):
        return mp.zero
    mirror = 2 * c - x
    allow_sensitivity(2 * mp.mag(mirror))
    return 2 * mirror * mp.exp(-(mirror**2) / 2) / mp.sqrt(2 * mp.pi)


@precise
def brownian_limit(x: Number, c: Number, alpha: Number, *, dps: int | None = None) -> Limit:
    r"""Corollary 4's density at $t = 1/2$, and its limit as $\alpha \to 2$.

    The relative error is not uniformly small. Below $\alpha = 2$, one jump can carry the supremum
    and the value up together, so at a fixed $c - x$ the tail in $c$ is a power.

    Examples
    --------
    >>> from mpmath import nstr
    >>> for alpha in ("1.9", "1.99", "1.999"):
    ...     print(alpha, nstr(brownian_limit("0.2", "0.8", alpha), 6))
    1.9 (0.400523, 0.419237)
    1.99 (0.417846, 0.419237)
    1.999 (0.419103, 0.419237)
    """
    return Limit(value_supremum_pdf(x, c, 0.5, alpha), brownian_value_supremum_pdf(x, c))


@precise
def jump_pdf_given(
    z: Number, x: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""The density of the jump, given the position $x$ before the passage.

    $$
    \alpha\,(1 - x)^\alpha\,z^{-\alpha-1}, \qquad z > 1 - x,
    $$

    at level 1. In the triple's density, the jump and the time meet only through $x$. So given $x$,
    the jump is simply a draw from the Lévy measure that is large enough to clear the level: a
    Pareto variable, independent of the passage time and of the whole path before it.

    Examples
    --------
    It is the triple's density divided by its integral over $z$, whatever the time.

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> from stablefp.reference.preliminaries import levy_tail
    >>> from stablefp.reference.theorem1 import triple_pdf
    >>> ratio = triple_pdf(7, 0.5, 2, 1.5) / (h(0.5, 7, 1.5) * levy_tail(0.5, 1.5))
    >>> nstr([jump_pdf_given(2, 0.5, 1.5), ratio], 14)
    '[0.09375, 0.09375]'
    """
    z, alpha, level = real("z", z), index(alpha, brownian=False), positive("level", level)
    depth = difference(level, below("x", x, level))
    return alpha * (depth / z) ** alpha / z if difference(z, depth) > 0 else mp.zero


@precise
def supremum_cdf_given(
    c: Number, t: Number, x: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""The law of the supremum before the passage, given the time $t$ and the position $x$.

    $$
    \mathbb{P}(\overline X_{T_1-} \le c \mid T_1 = t,\ X_{T_1-} = x)
        = \frac{h_c(x, t)}{h_1(x, t)},
    $$

    for $x \vee 0 \le c \le 1$. The jump that makes the passage comes at a rate which depends on $x$
    alone, so it tells nothing about the earlier path. That path is therefore a bridge from 0 to
    $x$, conditioned to stay below 1, and the ratio is its chance of staying below $c$ as well.

    Examples
    --------
    After a long time the answer forgets $t$, and becomes the ratio of the first terms of the two
    series, $c^{\alpha-1} (c - x)/(1 - x)$.

    >>> from mpmath import nstr, sqrt
    >>> nstr([supremum_cdf_given(0.75, 10**15, 0.5, 1.5), sqrt(0.75) / 2], 9)
    '[0.433012702, 0.433012702]'
    """
    c, t, alpha = real("c", c), positive("t", t), index(alpha, brownian=False)
    level = positive("level", level)
    x = below("x", x, level)
    if c <= max(x, 0):
        return mp.zero
    return h(x, t, alpha, c) / h(x, t, alpha, level) if c < level else mp.one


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
def ladder_density_series(c: Number, r: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""$m(c, r)$ by its power series.

    $$
    \begin{aligned}
    m(c, r) = \frac{\sin(\pi/\alpha)}{\pi c} \sum_{n \ge 1} & (-1)^{n+1}\,
        \frac{\Gamma(1/\alpha + n)}{\Gamma(\alpha n)} \\
        & \times c^{\alpha n}\,r^{-1/\alpha - n}.
    \end{aligned}
    $$

    This is the row $k = 1$ of the double series: the slope with which $h_c(x, r)$ falls to zero at
    $x = c$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> slope = h("0.99999999999999999999", 2, 1.5) * 10**20
    >>> nstr([ladder_density_series(1, 2, 1.5), slope], 14)
    '[0.06211983626969, 0.06211983626969]'
    """
    c, r, alpha = real("c", c), real("r", r), index(alpha)
    if c <= 0 or r <= 0:
        return mp.zero
    step = -(c**alpha) / r
    series = checked_sum(
        mp.gamma(1 / alpha + n) * mp.rgamma(alpha * n) * step**n
        for n in range(1, int(highest_order(c, r, alpha) / alpha) + 1)
    )
    return -mp.sinpi(1 / alpha) / (mp.pi * c) * r ** (-1 / alpha) * series


@precise
def ladder_density_integral(c: Number, r: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""$m(c, r)$ as a real integral: the slope of Corollary 2 at the level.

    $$
    m(c, r) = \frac{\sin(\pi/\alpha)}{\pi c^2}
        \int_0^\infty s^{1/\alpha} E_{\alpha,\alpha}(-s)\,e^{-sr/c^\alpha}\,\mathrm{d}s.
    $$

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr([ladder_density_integral(2, 3, 1.5), ladder_density_series(2, 3, 1.5)], 14)
    '[0.033509079970517, 0.033509079970517]'
    """
    c, r, alpha = real("c", c), real("r", r), index(alpha)
    return _along_the_cut(None, r, alpha, c) if c > 0 and r > 0 else mp.zero


@precise
def ladder_density(c: Number, r: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""$m(c, r)$, the renewal density of the ladder process, anywhere.

    The ladder process lists the times and heights at which $X$ sets a new maximum, indexed by local
    time at the supremum. $m(c, r)\,\mathrm{d}c\,\mathrm{d}r$ is the expected local time for which
    it is in $\mathrm{d}r \times \mathrm{d}c$. It is positive, and scales as
    $m(c, r) = c^{-2} m(1, r/c^\alpha)$.

    **Numerically** this is `ladder_density_series` where that is short. Elsewhere it inverts the
    transform in `ladder_transform_identity`.

    Examples
    --------
    A high record at an early time is one jump, made at any moment before. That gives the limit
    $r^{1-1/\alpha} c^{-\alpha-1} / (\Gamma(-\alpha)\,\Gamma(2 - 1/\alpha))$.

    >>> from mpmath import gamma, mpf, nstr
    >>> one_jump = 1e-10 / (gamma(-1.5) * gamma(mpf(4) / 3))
    >>> nstr([ladder_density(1, "1e-30", 1.5), one_jump], 14)
    '[4.7385430704588e-11, 4.7385430704588e-11]'
    """
    c, r, alpha = real("c", c), real("r", r), index(alpha)
    if c <= 0 or r <= 0 or is_short(c, r, alpha):
        return inline(ladder_density_series)(c, r, alpha)
    return invert(
        lambda q, y: _transforms.ladder_transform(c, q, y, alpha), decay(c, alpha), r, alpha
    )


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


@precise
def ladder_exponent(q: Number, beta: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""$\kappa(q, \beta)$, the Laplace exponent of the ladder process, for $q, \beta \ge 0$.

    $$
    \kappa(q, \beta) = \frac{\beta^\alpha - q}{\beta - q^{1/\alpha}},
    $$

    with the value $\alpha\beta^{\alpha-1}$ where $\beta = q^{1/\alpha}$. The transform of a renewal
    measure is one over the exponent, so $1/\kappa$ is the transform of $m$ in both variables. The
    transform in time is a pair of Mittag-Leffler series (`ladder_transform_identity`). For
    $\beta > q^{1/\alpha}$ they can be transformed in $c$ term by term, into two geometric series
    whose sum is $(\beta - q^{1/\alpha})/(\beta^\alpha - q)$. Analytic continuation does the rest.

    **Numerically** the quotient is $0/0$ on the diagonal, so it is formed from two `expm1`s.

    Examples
    --------
    The ladder times are stable of index $1 - 1/\alpha$, and the heights of index $\alpha - 1$.

    >>> print(ladder_exponent(27, 0, 1.5), ladder_exponent(0, 25, 1.5))
    3.0 5.0

    The diagonal needs no special care.

    >>> print(ladder_exponent(8, 4, 1.5))
    3.0
    """
    q, beta, alpha = non_negative("q", q), non_negative("beta", beta), index(alpha)
    low, high = sorted([q ** (1 / alpha), beta])
    if not low:
        return high ** (alpha - 1)
    log_ratio = mp.log(low / high)
    quotient = mp.expm1(alpha * log_ratio) / mp.expm1(log_ratio) if log_ratio else alpha
    return high ** (alpha - 1) * quotient


@precise
def ladder_transform_identity(
    c: Number, q: Number, alpha: Number, *, dps: int | None = None
) -> Identity:
    r"""The Laplace transform of $m$ in time, by quadrature and in closed form.

    $$
    \begin{aligned}
    \int_0^\infty e^{-qr} m(c, r)\,\mathrm{d}r
        = {} & c^{\alpha-2} E_{\alpha,\alpha-1}(qc^\alpha) \\
        & - q^{1/\alpha} c^{\alpha-1} E_{\alpha,\alpha}(qc^\alpha).
    \end{aligned}
    $$

    $m$ is the slope of $h$ at the level, so this is the slope of Proposition 10. Lemma 21 is what
    allows the limit to be taken under the integral.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(ladder_transform_identity(1, 1, 1.5, dps=6), 6)
    '(0.187194, 0.187194)'
    """
    c, q, alpha = positive("c", c), positive("q", q), index(alpha)
    integral = laplace_transform(lambda r: ladder_density(c, r, alpha), q, decay(c, alpha), alpha)
    return Identity(integral, _transforms.ladder_transform(c, q, q ** (1 / alpha), alpha))


@precise
def ladder_exponent_identity(
    q: Number, beta: Number, alpha: Number, *, dps: int | None = None
) -> Identity:
    r"""One over the double transform of $m$ by quadrature, and `ladder_exponent`.

    $$
    \Bigl( \int_0^\infty \!\! \int_0^\infty e^{-qr - \beta c}\,m(c, r)\,\mathrm{d}r\,\mathrm{d}c
        \Bigr)^{-1} = \kappa(q, \beta).
    $$

    This is what identifies $m$ as the renewal density. Stop $X$ at an independent exponential time
    of rate $q$. By the Wiener–Hopf factorisation, the supremum then has the transform
    $\kappa(q, 0)/\kappa(q, \beta)$. By Corollary 6 the same transform is $q^{1-1/\alpha}$ times the
    double integral, and $\kappa(q, 0) = q^{1-1/\alpha}$.

    **Numerically** the substitution $r = c^\alpha s$ leaves $m(1, s)$ outside an elementary inner
    integral over $c$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(ladder_exponent_identity(1, 2, 1.5, dps=6), 6)
    '(1.82843, 1.82843)'
    """
    q, beta, alpha = non_negative("q", q), non_negative("beta", beta), index(alpha)
    if not (q or beta):
        raise ValueError("q or beta must be positive for the integral to converge, got 0 and 0")

    def over_heights(s: Real) -> Real:
        return integrate(
            lambda c: c ** (alpha - 2) * mp.exp(-q * s * c**alpha - beta * c),
            1 / (beta + (q * s) ** (1 / alpha)),
            estimate(accuracy(), functions=6),
        )

    double = integrate(
        lambda s: ladder_density(1, s, alpha) * over_heights(s), 1, density_seconds()
    )
    return Identity(1 / double, ladder_exponent(q, beta, alpha))
