"""Lemmas 13 and 14: far below zero, h and its series are bounded and have one transform."""

from .._machinery.arguments import Number, index, positive, real, shown
from .._machinery.contour import laplace_transform
from .._machinery.precision import Real, checked_sum, mp, precise
from .._machinery.results import Bound, Identity, with_slack
from .._machinery.series import highest_order
from .._machinery.ties import exceeds
from ..preliminaries import hitting_pdf_series, mittag_leffler, value_pdf
from ..theorem1 import crossed_pdf, h


@precise
def free_density_bound(depth: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Bound:
    r"""Both sides of $h_1(1 - d, t) \le g_t(1 - d)$.

    Statement
    ---------
    For each depth $d > 0$ other than 1, $h_1(1 - d, t)$ is a bounded and continuous function of
    $t > 0$.

    Why it holds
    ------------
    *Bounded.* Killing only removes paths, so $h_1(x, t) \le g_t(x)$. By scaling,

    $$
    g_t(x) = t^{-1/\alpha}\,g_1(x\,t^{-1/\alpha}).
    $$

    This is continuous in $t$, and tends to 0 as $t \to \infty$. For $x \ne 0$ it tends to 0 as
    $t \to 0$ as well, because both tails of $g_1(z)$ are at most a multiple of $|z|^{-1-\alpha}$.
    So it is bounded.

    *Continuous.* By Proposition 9, the slack $g_t(1 - d) - h_1(1 - d, t)$ is the convolution of
    $f_{-d}$ with $t \mapsto g_t(1)$. The first is integrable, and we have just seen that the second
    is bounded. Such a convolution is continuous.

    The paper states the lemma for every $d > 0$. But at $d = 1$, where the process starts, the
    density is [unbounded][lemma-13-at-depth-1]. The proof of Theorem 1 uses only $d > 1$.

    Numerical notes
    ---------------
    The slack is computed as that convolution, by `theorem1.crossed_pdf`. So it keeps its digits
    where the two sides are all but equal.

    Examples
    --------
    Beside the float64 library, which shares no code with this one:

    >>> from stablefp import StableProcess
    >>> X = StableProcess(1.7)
    >>> killed, free = X.killed_pdf(-0.6, 1.3), X.value(1.3).pdf(-0.6)
    >>> print(f"{killed:.9f} {free:.9f} {free - killed:.9f}")
    0.211483887 0.257496466 0.046012578
    >>> print(*(f"{side:.9f}" for side in free_density_bound(1.6, 1.3, 1.7)))
    0.211483887 0.257496466 0.046012578
    """
    x = 1 - positive("depth", depth)
    return Bound(h(x, t, alpha), value_pdf(x, t, alpha), slack=crossed_pdf(x, t, alpha))


@precise
def _far_depth(depth: Number, alpha: Real) -> Real:
    """A depth that passes the threshold of Lemma 14."""
    d, d_0 = real("depth", depth), 1 / mp.cospi(1 / (2 * alpha))
    if not exceeds(d, d_0, d, alpha):
        raise ValueError(
            f"depth must be above 1/cos(pi/(2 alpha)) = {mp.nstr(d_0, 15)}, got {shown(depth)}"
        )
    return d


@precise
def derivative_sum_bound(
    depth: Number, t: Number, alpha: Number, *, dps: int | None = None
) -> Bound:
    r"""The series of derivatives with each term in modulus, and its bound for all times.

    Statement
    ---------
    Let $d > d_0 = 1/\cos(\pi/(2\alpha))$, and write $\omega_d$ for the series of derivatives,

    $$
    \omega_d(t) = \sum_{n \ge 0} \frac{f^{(n)}_{-d}(t)}{\Gamma(\alpha n + \alpha)}.
    $$

    (a) The sum of the moduli of its terms is bounded in $t > 0$.

    (b) $\omega_d$ is bounded and continuous.

    (c) $\omega_d$ and $h_1(1 - d, \cdot)$ have the same Laplace transform.

    Why it holds
    ------------
    (a) The Fourier transform of $f_{-d}$ is $\exp(-d\,(-i\lambda)^{1/\alpha})$. Its modulus is
    $\exp(-|\lambda|^{1/\alpha} d/d_0)$, which is where $d_0$ comes from. Each derivative multiplies
    that by $|\lambda|$. So by Fourier inversion, for every $t$,

    $$
    \begin{aligned}
    |f^{(n)}_{-d}(t)| &\le \frac{1}{\pi} \int_0^\infty
        \lambda^n e^{-\lambda^{1/\alpha} d/d_0}\,\mathrm{d}\lambda \\
    &= \frac{\alpha}{\pi}\,\Gamma(\alpha n + \alpha) \Bigl(\frac{d_0}{d}\Bigr)^{\alpha n + \alpha}.
    \end{aligned}
    $$

    That gamma function is the very one by which the series divides. A geometric series is left,
    and it converges because $d > d_0$:

    $$
    \sum_{n \ge 0} \frac{|f^{(n)}_{-d}(t)|}{\Gamma(\alpha n + \alpha)}
        \le \frac{\alpha/\pi}{(d/d_0)^\alpha - 1}.
    $$

    (b) The terms are continuous, and by these bounds the series converges uniformly.

    Numerical notes
    ---------------
    Each derivative is summed by its own series, so a small $t$ is refused as too costly.

    Examples
    --------
    mpmath's own inversion of $q^n \exp(-d\,q^{1/\alpha})$ gives the derivatives.

    >>> from mpmath import cos, exp, gamma, invertlaplace, nstr, pi
    >>> d, t, alpha = 2.6, 7, 1.7
    >>> def term(n):
    ...     f = invertlaplace(lambda q: q**n * exp(-d * q ** (1 / alpha)), t)
    ...     return abs(f) / gamma(alpha * n + alpha)
    >>> value, bound, _ = derivative_sum_bound(d, t, alpha, dps=8)
    >>> nstr([value, sum(term(n) for n in range(7))], 7)
    '[0.04071259, 0.04071259]'
    >>> ratio = (d * cos(pi / (2 * alpha))) ** -alpha
    >>> nstr([bound, alpha / pi * sum(ratio**n for n in range(1, 40))], 7)
    '[0.4723566, 0.4723566]'
    """
    t, alpha = positive("t", t), index(alpha)
    d, d_0 = _far_depth(depth, alpha), 1 / mp.cospi(1 / (2 * alpha))
    value = checked_sum(
        abs(hitting_pdf_series(-d, t, alpha, derivative=n)) / mp.gamma(alpha * n + alpha)
        for n in _orders(d, t, alpha)
    )
    return with_slack(value, alpha / mp.pi / checked_sum([(d / d_0) ** alpha, -1]))


def _orders(d: Real, t: Real, alpha: Real) -> range:
    """The derivatives that matter at the working precision."""
    return range(int(highest_order(1 + d, t, alpha, "derivatives") / alpha))


@precise
def derivative_transform_identity(
    depth: Number, q: Number, alpha: Number, *, dps: int | None = None
) -> Identity:
    r"""Part (c): the series transformed term by term, and the transform of $h$ by quadrature.

    Why it holds
    ------------
    By (a) and dominated convergence, the transform may be taken term by term. All derivatives of
    $f_{-d}$ vanish at $t = 0$, so each one just multiplies the transform by $q$. Therefore

    $$
    \int_0^\infty e^{-qt} \omega_d(t)\,\mathrm{d}t
        = e^{-dq^{1/\alpha}} E_{\alpha,\alpha}(q).
    $$

    Since $d > d_0 > 1$, the position $1 - d$ is negative. There Proposition 10 gives the same
    formula for the transform of $h$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(derivative_transform_identity(3, 6, 1.8, dps=6), 6)
    '(0.00111441, 0.00111441)'
    """
    q, alpha = positive("q", q), index(alpha)
    d = _far_depth(depth, alpha)
    termwise = mp.exp(-d * q ** (1 / alpha)) * mittag_leffler(q, alpha, alpha)
    return Identity(termwise, laplace_transform(lambda t: h(1 - d, t, alpha), q, d - 1, alpha))
