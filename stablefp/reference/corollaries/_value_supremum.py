"""Corollary 4: the value and the supremum at a fixed time, and their Brownian limit."""

from .._machinery import transforms as _transforms
from .._machinery.arguments import Number, index, positive, real
from .._machinery.contour import invert
from .._machinery.precision import (
    Complex,
    Real,
    allow_sensitivity,
    checked_sum,
    inline,
    mp,
    precise,
)
from .._machinery.results import Limit
from .._machinery.series import is_short
from .._machinery.transforms import decay
from ..theorem1 import h_terms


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
