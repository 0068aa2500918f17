r"""Theorem 1: the joint law of the passage time, the position before it, and the jump.

$T_c$ is the first time that $X$ exceeds the level $c$, and $\overline X_t$ is the supremum up to
time $t$. Everything rests on the density of the process killed at $T_c$,

$$
h_c(x, t) = \frac{\mathbb{P}(X_t \in \mathrm{d}x,\ \overline X_t \le c)}{\mathrm{d}x}.
$$

The paper states the theorem for $c = 1$. The functions here take any `level`.
"""

from ._machinery.arguments import Number, difference, index, positive, real
from ._machinery.contour import allow_thin_tail, invert, thinness
from ._machinery.precision import (
    Complex,
    Real,
    accuracy,
    allow_cancellation,
    checked_sum,
    inline,
    mp,
    precise,
)
from ._machinery.results import Identity
from ._machinery.series import h_terms, highest_order, is_short
from ._machinery.transforms import decay, ladder_transform, passage_transform, value_transform
from .preliminaries import hitting_pdf_series, levy_density, value_pdf

__all__ = [
    "crossed_pdf",
    "h",
    "h_derivative_series",
    "h_double_series",
    "h_inversion",
    "occupation_density",
    "scaling_identity",
    "time_cdf",
    "time_pdf",
    "time_sf",
    "triple_pdf",
]


def _point(x: Number, t: Number, alpha: Number, level: Number) -> tuple[Real, Real, Real, Real]:
    return real("x", x), positive("t", t), index(alpha), positive("level", level)


@precise
def triple_pdf(
    t: Number, x: Number, z: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""The joint density of the passage time $t$, the position $x$ before it, and the jump $z$.

    $$
    \varrho_c(t, x, z) = h_c(x, t)\,\frac{z^{-\alpha-1}}{\Gamma(-\alpha)}\,
        \mathbf{1}\{x < c < x + z\}.
    $$

    Read it as a story in two parts. The process survives below the level until time $t$ and is then
    at $x$, which has density $h_c(x, t)$. In the next instant comes a jump of size $z$, at the rate
    given by the Lévy density and regardless of the past. That jump is the passage if it clears the
    level. There is no other way across, because $X$ does not creep upwards.

    Proposition 7 makes the story exact for any Lévy process. The work of the theorem is to find
    $h$.

    Examples
    --------
    Integrating out the jump and the position leaves the density of the time, which `time_pdf` finds
    without $h$. Write the depth $1 - x$ as $w^2$. The density is a power of $z$, so its integral
    over $z > w^2$ is a multiple of its value at $z = 4w^2$.

    >>> from mpmath import nstr, quad, workdps
    >>> def over_jumps(w):
    ...     return triple_pdf(50, 1 - w**2, 4 * w**2, 1.5) * w**2 * 4**2.5 / 1.5
    >>> with workdps(6):
    ...     total = quad(lambda w: 2 * w * over_jumps(w), [0, 5, 10], method="gauss-legendre")
    >>> nstr([total, time_pdf(50, 1.5)], 6)
    '[0.00149026, 0.00149026]'

    A jump that falls short of the level is no passage.

    >>> print(triple_pdf(2, 0.5, 0.25, 1.5))
    0.0
    """
    t, x, z = real("t", t), real("x", x), real("z", z)
    alpha, level = index(alpha, brownian=False), positive("level", level)
    if t <= 0 or difference(difference(level, x), z) >= 0:
        return mp.zero
    return inline(h)(x, t, alpha, level) * levy_density(z, alpha)


@precise
def h(x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None) -> Real:
    r"""$h_c(x, t)$, the density of being at $x$ at time $t$ without having passed the level.

    This is the function to call for a number. It uses `h_double_series` where that series is short,
    which is roughly where $t^{1/\alpha}$ is not small beside $2c - x$, and `h_inversion` elsewhere.

    Parameters
    ----------
    x
        The position. At or above the level the density is 0.
    t
        The time, positive.
    alpha
        The index, in $(1, 2]$.
    level
        The level $c$, positive.
    dps
        The decimal digits wanted. The default is mpmath's current precision.

    Examples
    --------
    >>> from mpmath import npdf, nstr, sqrt
    >>> print(h(0, 1, 1.5))
    0.199708542001967
    >>> nstr(h(0, 1, 1.5, dps=50), 50)
    '0.19970854200196688252969238612512766372038726769444'

    At $\alpha = 2$ the reflection principle gives $h$ as a difference of two normal densities.

    >>> reflected = npdf(0.5, 0, sqrt(2)) - npdf(0.5, 2, sqrt(2))
    >>> nstr([h(0.5, 1, 2), reflected], 14)
    '[0.10427076504523, 0.10427076504523]'

    The digits are right in the thin tail too, where a float has long since underflowed.

    >>> nstr(h(-5, "0.0001", 1.5), 15)
    '2.30802946130752e-804249037'
    """
    x, t, alpha, level = _point(x, t, alpha, level)
    if x >= level:
        return mp.zero
    route = h_double_series if is_short(2 * level - x, t, alpha) else h_inversion
    return inline(route)(x, t, alpha, level)


@precise
def h_derivative_series(
    x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$h$ as a series of derivatives of a hitting density.

    $$
    h_c(x, t) = \sum_{n \ge 0} \frac{c^{\alpha n + \alpha - 1}}{\Gamma(\alpha n + \alpha)}\,
        f^{(n)}_{x-c}(t).
    $$

    Take $c = 1$ and $y = q^{1/\alpha}$. The derivation has three steps.

    1. *Find the transform.* A path that has been above 1 and ends below it came down through 1, so
       $h$ is $g$ minus a convolution (Proposition 9). For $x \le 0$ its Laplace transform in $t$
       collapses to $e^{-(1-x)y} E_{\alpha,\alpha}(q)$ (Proposition 10).
    2. *Invert term by term.* The first factor is the transform of $f_{x-1}$. The second is a power
       series in $q$, and multiplying a transform by $q$ differentiates in $t$. This gives the
       series, provided that sum and integral can be swapped. They can when $x$ is far enough below
       zero (Lemma 14).
    3. *Continue in $x$.* Both $h$ and the series are analytic in $x$ (Lemmas 11 and 12). They agree
       on a half-line, so they agree for every $x < 1$.

    Step 3 cannot be skipped. For $0 < x < 1$ the transform has a second term, which no term-by-term
    transform of the series produces: the derivatives oscillate too violently near $t = 0$.

    **Numerically** each derivative is summed by its own series to full relative precision. This is
    the slowest route to $h$, and serves as a check.

    Examples
    --------
    >>> from mpmath import gamma, nstr
    >>> nstr([h_derivative_series(0.5, 10, 1.5), h_inversion(0.5, 10, 1.5)], 14)
    '[0.0030046103628454, 0.0030046103628454]'

    At long times the first term is all that matters.

    >>> from stablefp.reference.preliminaries import hitting_pdf
    >>> first = hitting_pdf(-0.5, 10**9, 1.5) / gamma(1.5)
    >>> nstr([h_derivative_series(0.5, 10**9, 1.5), first], 8)
    '[1.4040132e-16, 1.4040132e-16]'
    """
    x, t, alpha, c = _point(x, t, alpha, level)
    if x >= c:
        return mp.zero
    order = highest_order(2 * c - x, t, alpha, "derivatives")
    fall = difference(x, c)
    return checked_sum(
        c ** (alpha * n + alpha - 1)
        * mp.rgamma(alpha * n + alpha)
        * hitting_pdf_series(fall, t, alpha, derivative=n)
        for n in range(int(order / alpha))
    )


@precise
def h_double_series(
    x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$h$ by the double series of Theorem 1.

    $$
    \begin{aligned}
    h_c(x, t) = \frac{1}{\pi} \sum_{k, n \ge 1} & (-1)^{k+n}\,
        \frac{\Gamma(k/\alpha + n)}{\Gamma(\alpha n)\,k!} \sin\frac{\pi k}{\alpha} \\
        & \times (c - x)^k\,c^{\alpha n - 1}\,t^{-k/\alpha - n}.
    \end{aligned}
    $$

    Put the power series of $f_{x-c}$ into `h_derivative_series`. Each derivative in $t$ lowers the
    power of $t$ by one and raises the argument of $\Gamma$ by one. The result converges absolutely
    for every $x$ and $t > 0$ (Lemma 12).

    **Numerically** convergence is not the difficulty; cancellation is. Call $j = k + \alpha n$ the
    order of a term. The terms of one order look like a binomial expansion, and together they have
    about the size

    $$
    \frac{\Gamma(j/\alpha)}{\Gamma(j)}\,r^j, \qquad r = \frac{2c - x}{t^{1/\alpha}}.
    $$

    This peaks near $j = \alpha\lambda$ at a height of $e^{(\alpha-1)\lambda}$, where
    $\lambda = (r/\alpha)^{\alpha/(\alpha-1)}$, while $h$ itself is modest. So the height of the
    peak sets the working precision, and the series is cut at the order where the terms have fallen
    from the peak by that precision. The sum is then compared with its largest term, and is repeated
    with more bits if more have cancelled than were allowed for.

    Raises
    ------
    CostError
        If the series is too long, as it soon is for small $t$ or $\alpha$ near 1.

    Examples
    --------
    Here the largest terms are above $10^{10}$.

    >>> from mpmath import nstr
    >>> nstr([h_double_series(0, "0.2", 1.5), h_inversion(0, "0.2", 1.5)], 14)
    '[0.72761142119112, 0.72761142119112]'

    At a much shorter time the series is refused.

    >>> h_double_series(0, "0.001", 1.5)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    stablefp.reference.CostError: A series of ... terms at ... bits would take about ...
    """
    x, t, alpha, c = _point(x, t, alpha, level)
    if x >= c:
        return mp.zero
    return checked_sum(term for _, _, term in h_terms(c - x, t, alpha, c))


@precise
def h_inversion(
    x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$h$ by inverting its Laplace transform along a path of steepest descent.

    !!! abstract "Added by this project"
        The transform is the paper's (Proposition 10). Its numerical inversion is not.

    By Proposition 9, $h$ is the free density $g_t(x)$ less `crossed_pdf`. With $u^q$ the resolvent
    density and $y = q^{1/\alpha}$, the transform is

    $$
    \int_0^\infty e^{-qt} h_c(x, t)\,\mathrm{d}t = u^q(x) - e^{-(c-x)y}\,u^q(c).
    $$

    Each term is $e^{-dy}$, for some depth $d \ge 0$, times a factor that varies like a power. So
    each inverse is an integral of $e^{qt - dy}$ times something slow. That exponent has a saddle on
    the positive axis, at $q_0 = (d/\alpha t)^{\alpha/(\alpha-1)}$, and it is real along Zolotarev's
    curve

    $$
    q = q_0 \left( \frac{\alpha \sin(\theta/\alpha)}{\sin\theta} \right)^{\alpha/(\alpha-1)}
        e^{i\theta}, \qquad |\theta| < \pi.
    $$

    On this curve the integrand is a single bump with no oscillation, however small the result.

    **Numerically** the integral is a trapezoid sum in $\tan(\theta/2)$, with the step halved until
    two sums agree to every digit wanted. When the saddle is close to the branch point at 0, the
    curve is scaled up to pass at a few times $1/t$. Two things cost extra bits. The terms cancel as
    $x$ nears the level, by about $\log_2(c/(c - x))$ bits. And in the thin tail the exponent is so
    large that its integer part alone can take hundreds.

    When either cost becomes extreme, the first term of an expansion is right to every digit, and is
    used instead: the slope at the level (Lemma 16), or the Gaussian integral at the saddle.

    Examples
    --------
    Within $10^{-30}$ of the level, the two terms agree to 30 digits. The series has no such
    difficulty, and confirms the result.

    >>> from fractions import Fraction
    >>> from mpmath import nstr
    >>> x = 1 - Fraction(1, 10**30)
    >>> nstr([h_inversion(x, 1, 1.5), h_double_series(x, 1, 1.5)], 14)
    '[1.4268578835903e-31, 1.4268578835903e-31]'
    """
    x, t, alpha, c = _point(x, t, alpha, level)
    if x >= c:
        return mp.zero
    if mp.mag((c - x) * (1 / c + t ** (-1 / alpha) + c / t)) < -accuracy():
        slope = invert(lambda q, y: ladder_transform(c, q, y, alpha), decay(c, alpha), t, alpha)
        return (c - x) * slope
    allow_cancellation(mp.mag(c / (c - x)))
    allow_thin_tail(decay(x, alpha), t, alpha)
    free = value_pdf(x, t, alpha)
    # A crossed path falls by c - x within t, and g_s(c) <= 1/c. Skip it if that bound is nothing.
    if thinness(c - x, t, alpha) > accuracy() - mp.log(c * free):
        return free
    return checked_sum([free, -crossed_pdf(x, t, alpha, c)])


@precise
def crossed_pdf(
    x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$g_t(x) - h_c(x, t)$, the density of being at $x$ after having passed the level.

    For $x < c$, split the path at its last visit to $c$. Reversed in time, the part after that
    visit is a first descent by $c - x$, so

    $$
    g_t(x) - h_c(x, t) = \int_0^t f_{x-c}(s)\,g_{t-s}(c)\,\mathrm{d}s.
    $$

    **Numerically** the product of the two transforms is inverted, as in `h_inversion`. Nothing is
    subtracted, so the result keeps its digits where $h$ and $g$ are all but equal.

    Examples
    --------
    For Brownian motion it is the free density at the mirror image $2c - x$.

    >>> from mpmath import npdf, nstr, sqrt
    >>> nstr([crossed_pdf(-8, 1, 2), npdf(10, 0, sqrt(2))], 12)
    '[3.91771663275e-12, 3.91771663275e-12]'
    """
    x, t, alpha, c = _point(x, t, alpha, level)
    if x >= c:
        return inline(value_pdf)(x, t, alpha)

    def transform(q: Complex, y: Complex) -> Complex:
        return mp.exp((x - c) * y) * value_transform(c, q, y, alpha)

    return invert(transform, c - x + decay(c, alpha), t, alpha)


@precise
def occupation_density(
    x: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$v_c(x)$, the expected time spent at $x$ before the passage, per unit of length.

    $$
    v_c(x) = \int_0^\infty h_c(x, t)\,\mathrm{d}t
        = \frac{c^{\alpha-1} - (x \vee 0)^{\alpha-1}}{\Gamma(\alpha)}.
    $$

    Let $q \to 0$ in the transform of $h$. The result is flat below zero: the process comes down
    without jumps, so it visits 0 on its way to any $x < 0$, and the level is all that can stop it.
    Given the position $x$ before the passage, the passage time has density $h_c(x, \cdot)/v_c(x)$.

    Integrating `h_derivative_series` term by term would give $c^{\alpha-1}/\Gamma(\alpha)$ for
    every $x$. For $x > 0$ that is wrong: the sum and the integral cannot be swapped.

    **Numerically** the difference cancels as $x$ nears $c$, so it is formed by `expm1`.

    Examples
    --------
    The passage is made by exactly one jump. So the time spent at $x$, times the rate of jumps that
    clear the level from there, integrates to 1. Here the depth $1 - x$ is written as $w^2$.

    >>> from mpmath import fsub, inf, nstr, quad
    >>> from stablefp.reference.preliminaries import levy_tail
    >>> def position_pdf(w):
    ...     x = fsub(1, w**2, exact=True)
    ...     return 2 * w * occupation_density(x, 1.5) * levy_tail(w**2, 1.5)
    >>> nstr(quad(position_pdf, [0, 1, inf]), 12)
    '1.0'
    """
    x, alpha, c = real("x", x), index(alpha), positive("level", level)
    if x >= c:
        return mp.zero
    share = -mp.expm1((1 - alpha) * mp.log1p(difference(c, x) / x)) if x > 0 else 1
    return share * c ** (alpha - 1) / mp.gamma(alpha)


@precise
def scaling_identity(
    x: Number, t: Number, alpha: Number, level: Number, *, dps: int | None = None
) -> Identity:
    r"""Both sides of the scaling relation, which reduces any level to level 1.

    $$
    h_c(x, t) = \frac{1}{c}\,h_1\!\left(\frac{x}{c}, \frac{t}{c^\alpha}\right).
    $$

    The process $c\,X_{t/c^\alpha}$ has the same law as $X$, and passes $c$ when $X$ passes 1. So
    lengths scale by $c$ and times by $c^\alpha$. The triple's density has one time and two lengths:

    $$
    \varrho_c(t, x, z) = c^{-\alpha-2} \varrho_1(t/c^\alpha, x/c, z/c).
    $$

    `h` works at the given level and never rescales, so the two sides are separate computations.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(scaling_identity(1, 5, 1.5, level=3), 14)
    '(0.043034306230222, 0.043034306230222)'
    """
    x, t, alpha, c = _point(x, t, alpha, level)
    allow_thin_tail(decay(x, alpha), t, alpha)
    scaled = x / c if 2 * x < c else difference(1, difference(c, x) / c)
    return Identity(h(x, t, alpha, c), h(scaled, t / c**alpha, alpha) / c)


@precise
def time_pdf(t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None) -> Real:
    r"""The density of the passage time $T_c$ alone.

    Integrate the triple's density over the jump and the position. In the transform this gives

    $$
    \mathbb{E}\,e^{-qT_c} = E_{\alpha,1}(qc^\alpha)
        - (cy)^{\alpha-1} E_{\alpha,\alpha}(qc^\alpha).
    $$

    **Numerically** the exponentials in the two terms cancel exactly and are left out. The rest is
    inverted as in `h_inversion`.

    Examples
    --------
    At first the only way across is one jump from the start.

    >>> from mpmath import nstr
    >>> from stablefp.reference.preliminaries import levy_tail
    >>> nstr([time_pdf("1e-30", 1.5), levy_tail(1, 1.5)], 14)
    '[0.28209479177388, 0.28209479177388]'
    """
    t, alpha, c = real("t", t), index(alpha), positive("level", level)
    if t <= 0:
        return mp.zero
    return invert(lambda q, y: passage_transform(c, q, y, alpha), decay(c, alpha), t, alpha)


@precise
def time_cdf(t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None) -> Real:
    r"""$\mathbb{P}(T_c \le t)$, by inverting $\mathbb{E}\,e^{-qT_c}/q$.

    Examples
    --------
    For Brownian motion, reflection gives $2\,\mathbb{P}(X_t > c)$.

    >>> from mpmath import erfc, nstr
    >>> nstr([time_cdf(1, 2, level=10), erfc(5)], 14)
    '[1.537459794428e-12, 1.537459794428e-12]'
    """
    t, alpha, c = real("t", t), index(alpha), positive("level", level)
    if t <= 0:
        return mp.zero
    return invert(lambda q, y: passage_transform(c, q, y, alpha) / q, decay(c, alpha), t, alpha)


@precise
def time_sf(t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None) -> Real:
    r"""$\mathbb{P}(T_c > t)$, with full relative precision when it is small.

    Examples
    --------
    The tail is $t^{1/\alpha - 1} / (\Gamma(\alpha)\,\Gamma(1/\alpha))$, so the mean is infinite.

    >>> from mpmath import gamma, mpf, nstr
    >>> tail = 1e-5 / (gamma(1.5) * gamma(mpf(2) / 3))
    >>> nstr([time_sf(10**15, 1.5), tail], 12)
    '[8.33294600302e-6, 8.33294600302e-6]'
    """
    return checked_sum([mp.one, -time_cdf(t, alpha, level)])
