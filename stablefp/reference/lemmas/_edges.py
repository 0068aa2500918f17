"""Lemmas 16 and 21: how h vanishes near the level, and under a level near the start."""

from .._machinery.arguments import Number, below, index, positive
from .._machinery.precision import checked_sum, mp, precise
from .._machinery.results import Bound, Limit, with_slack
from .._machinery.series import highest_order
from ..corollaries import ladder_density
from ..preliminaries import hitting_pdf
from ..theorem1 import h


@precise
def near_level_limit(
    depth: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Limit:
    r"""Part (a): the ratio $h_c(c - d, t)/d$, and its limit at the level.

    Statement
    ---------
    (a) Fix $c, t > 0$. Then $h_c(c - d, t)/d$ is bounded in $d > 0$, and

    $$
    \lim_{d \to 0} \frac{h_c(c - d, t)}{d} = m(c, t) > 0.
    $$

    For each $c$, $m(c, t)$ is bounded in $t$.

    (b) Fix $d, t > 0$. Then $h_c(c - d, t)/c^{\alpha-1}$ is bounded in $c > 0$, and

    $$
    \lim_{c \to 0} \frac{h_c(c - d, t)}{c^{\alpha-1}} = \frac{f_{-d}(t)}{\Gamma(\alpha)}.
    $$

    Both bounds and both limits are uniform for $t$ in a compact part of $(0, \infty)$.

    Why it holds
    ------------
    *The limit.* Theorem 1 makes $h_c(c - d, t)$ a power series in $d$ with no constant term. The
    coefficient of $d$ is the series that [defines $m$][the-function-m].

    *The ratio is bounded.* For $d \le 1$ it is a convergent power series. For $d \ge 1$ it is below
    the maximum of $g_t$. The series converges locally uniformly in $t$, and that maximum is
    continuous in $t$. This gives the uniformity, which the paper uses and does not state.

    *$m$ is bounded.* In the real integral for $m$, the time enters only by a factor
    $e^{-st/c^\alpha} \le 1$. Without it the integral still converges absolutely, because
    $E_{\alpha,\alpha}(-s)$ falls like $s^{-2}$. For that the paper cites Erdélyi (1955).

    *$m$ is positive.* As a limit of positive numbers, $m \ge 0$. It is analytic in $t$ and not
    always zero, so its zeros are isolated. Now stop the path at a time $r < t$, at a depth $u$.
    From there it must stay under a level $u$ above it. The Markov property gives

    $$
    \begin{aligned}
    h_c(c - d, t) = \int_0^\infty & h_c(c - u, r) \\
        & \times h_u(u - d, t - r)\,\mathrm{d}u.
    \end{aligned}
    $$

    Divide by $d$, and let $d \to 0$. By Fatou's lemma,

    $$
    m(c, t) \ge \int_0^\infty h_c(c - u, r)\,m(u, t - r)\,\mathrm{d}u.
    $$

    The first factor is positive by Corollary 3. The second is $u^{-2} m(1, (t - r)/u^\alpha)$ by
    scaling, and so vanishes only at isolated $u$. Hence $m(c, t) > 0$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> for depth in ("1e-1", "1e-3", "1e-9"):
    ...     print(nstr(near_level_limit(depth, 2.3, 1.7, level=1.4), 8))
    (0.071691547, 0.070488674)
    (0.07050113, 0.070488674)
    (0.070488674, 0.070488674)
    """
    d, c = positive("depth", depth), positive("level", level)
    return Limit(h(c - d, t, alpha, c) / d, ladder_density(c, t, alpha))


@precise
def low_level_limit(
    depth: Number, t: Number, alpha: Number, level: Number, *, dps: int | None = None
) -> Limit:
    r"""Part (b): the ratio $h_c(c - d, t)/c^{\alpha-1}$, and its limit under a low level.

    Why it holds
    ------------
    At a fixed depth, the series of derivatives is a power series in $c^\alpha$:

    $$
    \frac{h_c(c - d, t)}{c^{\alpha-1}}
        = \sum_{n \ge 0} \frac{c^{\alpha n}\,f^{(n)}_{-d}(t)}{\Gamma(\alpha n + \alpha)}.
    $$

    The limit is its first term. The bound and the uniformity come as in (a): from the series for
    $c \le 1$, and from the maximum of $g_t$ for $c \ge 1$.

    The two exponents, 1 in (a) and $\alpha - 1$ here, differ because the process goes up by jumps
    and comes down without them. They agree for Brownian motion.

    Examples
    --------
    >>> from mpmath import nstr
    >>> for level in ("1e-1", "1e-3", "1e-9"):
    ...     print(nstr(low_level_limit(0.8, 2.3, 1.7, level), 8))
    (0.070111284, 0.070408525)
    (0.070408406, 0.070408525)
    (0.070408525, 0.070408525)
    """
    d, c, alpha = positive("depth", depth), positive("level", level), index(alpha)
    ratio = h(c - d, t, alpha, c) / c ** (alpha - 1)
    return Limit(ratio, hitting_pdf(-d, t, alpha) / mp.gamma(alpha))


@precise
def meander_limit(
    c: Number, t: Number, alpha: Number, depth: Number, *, dps: int | None = None
) -> Limit:
    r"""The density at $c$ of a path from height $d$ that has stayed positive, and its limit.

    Statement
    ---------
    Start the process at a height $d > 0$, and condition it to stay positive up to time $t$. As
    $d \to 0$, the density of its value at time $t$ tends to

    $$
    \Gamma(1 - 1/\alpha)\,t^{1/\alpha}\,m(c, t), \qquad c > 0.
    $$

    This may be read as the density of $X_t$ given that $X$ has never been below 0. A path so
    conditioned is called a meander.

    Why it holds
    ------------
    Reverse the order of the increments on $[0, t]$, which leaves their law unchanged. A path that
    ends at $c - d$ and stays under $c$ becomes one that ends at $c - d$ and stays above $-d$. Lift
    it by $d$. So $h_c(c - d, t)$ is also the density of going from $d$ to $c$ while staying
    positive.

    There are no downward jumps, so staying above $-d$ is not hitting $-d$. Integrate the series for
    $f$ from $t$ on. With $s = d\,t^{-1/\alpha}$, the chance of that is

    $$
    \frac{1}{\pi} \sum_{k \ge 1} (-1)^{k-1}\,\frac{\Gamma(k/\alpha)}{k!}
        \sin\frac{\pi k}{\alpha}\;s^k.
    $$

    By the reflection formula, the first term is $s/\Gamma(1 - 1/\alpha)$. Divide Lemma 16(a) by it.

    The paper takes $t = 1$, and offers the reading as a suggestion. It is a true limit of laws. By
    Corollary 6 the limit is a probability density, that of the supremum given that it is reached at
    time $t$. So by Scheffé's lemma the laws converge in total variation.

    Numerical notes
    ---------------
    The series is short when $d$ is not large beside $t^{1/\alpha}$. A long one is refused.

    Examples
    --------
    >>> from mpmath import nstr
    >>> for depth in ("0.4", "1e-3", "1e-9"):
    ...     print(nstr(meander_limit(1.4, 2.3, 1.7, depth), 8))
    (0.25347192, 0.24775427)
    (0.24777272, 0.24775427)
    (0.24775427, 0.24775427)

    The float64 library confirms the first line, where more than the first term counts.

    >>> from stablefp import StableProcess
    >>> X = StableProcess(1.7)
    >>> stays = X.hitting_time(-0.4).sf(2.3)
    >>> print(f"{X.killed_pdf(1.4 - 0.4, 2.3, level=1.4) / stays:.8f}")
    0.25347192
    """
    c, t, alpha, d = positive("c", c), positive("t", t), index(alpha), positive("depth", depth)
    s = d * t ** (-1 / alpha)
    stays = checked_sum(
        -mp.gamma(k / alpha) / mp.factorial(k) * mp.sinpi(k / alpha) * (-s) ** k / mp.pi
        for k in range(1, highest_order(d, t, alpha))
    )
    limit = mp.gamma(1 - 1 / alpha) * t ** (1 / alpha) * ladder_density(c, t, alpha)
    return Limit(h(c - d, t, alpha, c) / stays, limit)


@precise
def near_level_bound(
    depth: Number, t: Number, alpha: Number, constant: Number = 3, *, dps: int | None = None
) -> Bound:
    r"""Both sides of Lemma 21, for a given `constant` $M$.

    Statement
    ---------
    There is an $M$ such that, for all $0 < d < 1/2$ and $t > 0$,

    $$
    h_1(1 - d, t) \le M d\,\bigl(t + t^{1 - 1/\alpha}\bigr).
    $$

    Why it holds
    ------------
    Write $S(r) = \mathbb{P}(\tau_{-d} > r)$, whose derivative is $-f_{-d}(r)$. Integrate the
    convolution of Proposition 9 by parts. Since $S(0) = 1$, and $g_s(1) \to 0$ as $s \to 0$,

    $$
    \begin{aligned}
    h_1(1 - d, t) = {} & g_t(1 - d) - g_t(1) \\
        & + \int_0^t S(t - s)\,\frac{\partial g_s(1)}{\partial s}\,\mathrm{d}s.
    \end{aligned}
    $$

    Both lines rest on the right tail of $g_1$. For $z > 0$, $g_1(z)$ and $z\,|g'_1(z)|$ are at
    most a multiple of $z^{-1-\alpha}$; the paper cites Sato (1999).

    *The first line.* By scaling, $|g'_t(z)|$ is at most a multiple of $t\,z^{-2-\alpha}$. Between
    $1 - d$ and 1 we have $z > 1/2$. So by the mean value theorem, the difference is at most a
    multiple of $d\,t$.

    *The second line.* With $z = s^{-1/\alpha}$, we have $g_s(1) = z\,g_1(z)$, and so

    $$
    \frac{\partial g_s(1)}{\partial s}
        = -\frac{z^{1+\alpha}}{\alpha}\,\bigl[g_1(z) + z\,g'_1(z)\bigr].
    $$

    This is bounded. For $S$, apply Markov's inequality to $1 - e^{-\tau_{-d}/r}$, whose mean is
    $1 - \exp(-d\,r^{-1/\alpha})$:

    $$
    S(r) \le \frac{d\,r^{-1/\alpha}}{1 - 1/e}.
    $$

    That integrates to a multiple of $d\,t^{1-1/\alpha}$.

    Numerical notes
    ---------------
    The paper gives no value for $M$. The default, 3, is found by trial and is not proved. The
    tightest case seen is near $\alpha = 2$, $d = 1/2$ and $t = 0.06$, which needs 2.7. A constant
    that is too small shows as a negative slack.

    Examples
    --------
    Both sides, beside the float64 library and plain arithmetic:

    >>> from stablefp import StableProcess
    >>> value, bound, _ = near_level_bound(0.4, 0.07, 1.9)
    >>> print(f"{value:.9f} {StableProcess(1.9).killed_pdf(0.6, 0.07):.9f}")
    0.229768504 0.229768504
    >>> print(f"{bound:.9f} {3 * 0.4 * (0.07 + 0.07 ** (9 / 19)):.9f}")
    0.424504161 0.424504161

    The power $t^{1-1/\alpha}$ cannot be improved. As $t$ falls, with $d$ smaller still, the two
    sides keep their ratio.

    >>> for t in ("1e-6", "1e-9"):
    ...     value, bound, _ = near_level_bound("1e-15", t, 1.7, dps=6)
    ...     print(f"{value / bound:.4f}")
    0.1496
    0.1495
    """
    d, t, alpha = below("depth", positive("depth", depth), 0.5), positive("t", t), index(alpha)
    bound = positive("constant", constant) * d * (t + t ** (1 - 1 / alpha))
    return with_slack(h(1 - d, t, alpha), bound)
