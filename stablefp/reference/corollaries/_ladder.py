"""The ladder process: its renewal density and its Laplace exponent."""

from .._machinery import transforms as _transforms
from .._machinery.arguments import Number, index, non_negative, positive, real
from .._machinery.contour import density_seconds, invert, laplace_transform
from .._machinery.cost import estimate
from .._machinery.precision import (
    Real,
    accuracy,
    checked_sum,
    inline,
    mp,
    precise,
)
from .._machinery.quadrature import integrate
from .._machinery.results import Identity
from .._machinery.series import highest_order, is_short
from .._machinery.transforms import decay
from ._cut import along_the_cut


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
    return along_the_cut(None, r, alpha, c) if c > 0 and r > 0 else mp.zero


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
