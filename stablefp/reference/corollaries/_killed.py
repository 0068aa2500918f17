"""Corollaries 2, 3 and 5: the killed density, and the passage given its time and position."""

from .._machinery.arguments import Number, below, difference, index, positive, real
from .._machinery.precision import (
    Real,
    mp,
    precise,
)
from ..preliminaries import value_pdf
from ..theorem1 import h
from ._cut import along_the_cut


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
    return along_the_cut(c - x, t, alpha, c) if x < c else mp.zero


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
