"""The three remarks that follow Corollary 6."""

from .._machinery.arguments import Number, index, positive
from .._machinery.contour import invert
from .._machinery.precision import Complex, Real, checked_sum, mp, precise
from .._machinery.results import Limit
from .._machinery.transforms import passage_transform
from ..preliminaries import hitting_pdf, levy_tail
from ..theorem1 import h, time_sf
from ._ladder import ladder_density


@precise
def rescaled_supremum_pdf(c: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The density of $\overline X_t / \overline G_t^{1/\alpha}$ at $c$.

    Statement
    ---------
    For $t > 0$, the ratio $\overline X_t / \overline G_t^{1/\alpha}$ is independent of
    $\overline G_t$. Its density is

    $$
    \Gamma(1 - 1/\alpha)\,m(c, 1), \qquad c > 0.
    $$

    Why it holds
    ------------
    Given $\overline G_t = r$, the ratio is at $c$ when the supremum is at $r^{1/\alpha} c$. So its
    conditional density is

    $$
    \Gamma(1 - 1/\alpha)\,r^{2/\alpha}\,m(r^{1/\alpha} c, r).
    $$

    By the scaling of $m$, this does not depend on $r$. The independence holds for every strictly
    stable process, for which the paper cites Molchan (2001).

    Examples
    --------
    The same density is found from the joint law at any time $r$, early or late.

    >>> from mpmath import nstr
    >>> from stablefp.reference.corollaries import supremum_and_time_pdf
    >>> from stablefp.reference.corollaries import supremum_time_pdf
    >>> def given(r):
    ...     scale = r ** (1 / 1.7)
    ...     joint = scale * supremum_and_time_pdf(r, scale * 1.4, 2.5, 1.7)
    ...     return joint / supremum_time_pdf(r, 2.5, 1.7)
    >>> nstr([rescaled_supremum_pdf(1.4, 1.7), given(0.1), given(2.3)], 12)
    '[0.365852155716, 0.365852155716, 0.365852155716]'

    For Brownian motion it is Rayleigh's density, $c\,e^{-c^2/4}/2$.

    >>> from mpmath import exp
    >>> nstr([rescaled_supremum_pdf(1.4, 2), 1.4 * exp(-(1.4**2) / 4) / 2], 12)
    '[0.428838475929, 0.428838475929]'
    """
    alpha = index(alpha)
    return mp.gamma(1 - 1 / alpha) * ladder_density(c, 1, alpha)


@precise
def negative_meander_limit(
    depth: Number, t: Number, alpha: Number, level: Number, *, dps: int | None = None
) -> Limit:
    r"""The density of $X_t$ at $-d$ given $\overline X_t \le c$, and its limit as $c \to 0$.

    Statement
    ---------
    A fall that lasts for a time $t$ ends as does a path that is conditioned not to rise above its
    start. Precisely, for $d > 0$ and $t > 0$, as $c \to 0$,

    $$
    \frac{h_c(-d, t)}{\mathbb{P}(\overline X_t \le c)}
        \to \Gamma(1/\alpha)\,t^{1-1/\alpha}\,f_{-d}(t).
    $$

    By duality, a rise ends as does a path that is conditioned not to fall below its start. Given
    $\underline X_1 = 0$, the value $X_1$ has the density $\Gamma(1 - 1/\alpha)\,m(c, 1)$.

    Why it holds
    ------------
    The event $\overline X_t = 0$ has probability zero, so the paper offers this only as a reading
    of its formulas at $r = 0$ and $r = t$. The limit, which gives it a meaning, is this project's.

    The numerator comes to $c^{\alpha-1} f_{-d}(t)/\Gamma(\alpha)$, the first term of its series of
    derivatives, as in Lemma 16(b).

    For the denominator, integrate Proposition 10 over $x < c$. As $c \to 0$, the transform of
    $\mathbb{P}(\overline X_t \le c)$ comes to $c^{\alpha-1} q^{-1/\alpha}/\Gamma(\alpha)$. The
    chance is monotone in $t$, so the limit may be inverted:

    $$
    \mathbb{P}(\overline X_t \le c)
        \sim \frac{c^{\alpha-1}\,t^{1/\alpha - 1}}{\Gamma(\alpha)\,\Gamma(1/\alpha)}.
    $$

    Now divide. By Kendall's identity, the result is the density of the fall at $r = 0$.

    At the other end, $\overline G_1 = 1$ says that the path ends at its supremum. Turned through
    half a circle, it starts at its infimum, and has the same end value. So the density of the rise
    at $r = 1$ is that of $X_1$ given $\underline X_1 = 0$. The remark after Lemma 16 makes this a
    limit too.

    Examples
    --------
    >>> from mpmath import nstr
    >>> for level in ("1e-1", "1e-3", "1e-9"):
    ...     print(nstr(negative_meander_limit(1.4, 2.5, 1.7, level, dps=8), 7))
    (0.2241182, 0.212207)
    (0.2123359, 0.212207)
    (0.212207, 0.212207)

    The limit is the law of the fall from a supremum at time 0.

    >>> from stablefp.reference.corollaries import drawdown_pdf_given
    >>> nstr(drawdown_pdf_given(1.4, 0, 2.5, 1.7), 7)
    '0.212207'
    """
    d, t, alpha = positive("depth", depth), positive("t", t), index(alpha)
    conditioned = h(-d, t, alpha, level) / time_sf(t, alpha, level)
    limit = mp.gamma(1 / alpha) * t ** (1 - 1 / alpha) * hitting_pdf(-d, t, alpha)
    return Limit(conditioned, limit)


@precise
def unbeaten_jumps(
    z: Number, t: Number, alpha: Number, level: Number, *, dps: int | None = None
) -> Real:
    r"""The mean number of jumps above $z$ after which the path rises by at most $c$, up to $t$.

    Statement
    ---------
    Let $X$ be any Lévy process that enters both $(0, \infty)$ and $(-\infty, 0)$ at once, as the
    stable process does. Then for $t > 0$, almost surely, $0 < \overline G_t < t$ and $X$ is
    continuous at $\overline G_t$. The supremum is not reached by a jump.

    Why it holds
    ------------
    The path rises at once, so the supremum is not at time 0. Read backwards from $t$ it also rises
    at once, by duality, so the supremum is not at $t$. The paper cites Bertoin (1996, p. 157).

    The times of the jumps larger than any $z > 0$ are stopping times. After each, the process
    starts afresh and at once rises above the point where it landed. Just before a downward jump, by
    duality, it was above the point from which it jumped. So neither end of a jump is the supremum.

    The function puts a number on this for the stable process; the count is this project's. Call a
    jump at time $s$ *unbeaten* if the path rises by at most $c$ between then and $t$. A jump onto
    the supremum would be unbeaten for every $c$. By the compensation formula, the unbeaten jumps
    larger than $z$ have the mean number

    $$
    \overline\Pi(z) \int_0^t \mathbb{P}(T_c > t - s)\,\mathrm{d}s,
    $$

    and this tends to 0 with $c$.

    Numerical notes
    ---------------
    The integral has the Laplace transform $(1 - \mathbb{E}\,e^{-qT_c})/q^2$ in $t$, which is
    inverted.

    Examples
    --------
    With a wide margin $c$ every jump is unbeaten, and the count is $t\,\overline\Pi(z)$.

    >>> from mpmath import gamma, nstr
    >>> from stablefp.reference.preliminaries import levy_tail
    >>> z, t, alpha = 0.3, 2.5, 1.7
    >>> rate = levy_tail(z, alpha)
    >>> nstr([unbeaten_jumps(z, t, alpha, 1e9, dps=8), t * rate], 8)
    '[4.5293188, 4.5293188]'

    With a narrow one, Remark 2 gives the integral as
    $c^{\alpha-1}\,t^{1/\alpha}/(\Gamma(\alpha)\,\Gamma(1 + 1/\alpha))$.

    >>> constant = rate * t ** (1 / alpha) / (gamma(alpha) * gamma(1 + 1 / alpha))
    >>> for c in (1e-1, 1e-3, 1e-9):
    ...     count = unbeaten_jumps(z, t, alpha, c, dps=8)
    ...     print(nstr([count, constant * c ** (alpha - 1)], 7))
    [0.7420552, 0.7643638]
    [0.03042057, 0.03042987]
    [1.919995e-6, 1.919995e-6]
    """
    z, t, c = positive("z", z), positive("t", t), positive("level", level)
    alpha = index(alpha, brownian=False)

    def transform(q: Complex, y: Complex) -> Complex:
        return checked_sum([1, -passage_transform(c, q, y, alpha)]) / q**2

    return levy_tail(z, alpha) * invert(transform, mp.zero, t, alpha)
