"""Corollary 5: the jump and the earlier supremum, given the time and the position of a passage."""

from .._machinery.arguments import Number, below, index, positive, real
from .._machinery.precision import Real, inline, mp, precise
from ..preliminaries import levy_density
from ..theorem1 import h
from ._value_supremum import value_supremum_pdf


@precise
def jump_pdf_given(
    z: Number, x: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""The density of the jump at $z$, given the position $x$ before the passage.

    Statement
    ---------
    Let $1 < \alpha < 2$, and condition on $T_c = t$ and $X_{T_c-} = x < c$. Then the jump
    $\Delta_{T_c}$ and the earlier supremum $\overline X_{T_c-}$ are independent. The jump is
    Pareto, with the density

    $$
    \alpha\,(c - x)^\alpha\,z^{-\alpha-1}, \qquad z > c - x.
    $$

    The supremum is at most $w$ with the probability

    $$
    \frac{h_w(x, t)}{h_c(x, t)}, \qquad x \vee 0 < w \le c.
    $$

    Why it holds
    ------------
    Proposition 8 gives the independence and the ratio, on condition that the passage is made by a
    jump. Here it always is, because $X$ does not creep upwards; the paper cites Doney (2007,
    p. 64). By Corollary 3, the ratio is never $0/0$.

    It remains to put in the stable Lévy measure. The jump is a draw from $\Pi$ that is large enough
    to clear the level. The density of $\Pi$ is a multiple of $z^{-\alpha-1}$, and that power has
    the mass $(c - x)^{-\alpha}/\alpha$ above $c - x$.

    Examples
    --------
    The overshoot $X_{T_c} - c$ has a law that is known without Theorem 1. The record heights of $X$
    form a stable subordinator of index $\rho = \alpha - 1$. By the generalised arcsine law, its
    overshoot has the density $(c/y)^\rho \sin(\pi\rho) / (\pi (c + y))$. Mixing the Pareto laws
    over the position, whose density is $v_c(x)\,\overline\Pi(c - x)$, must give the same.

    >>> from mpmath import inf, nstr, pi, quad, sinpi, workdps
    >>> from stablefp.reference.preliminaries import levy_tail
    >>> from stablefp.reference.theorem1 import occupation_density
    >>> alpha, c, y = 1.7, 1.4, 0.6
    >>> def mixed(x):
    ...     position = occupation_density(x, alpha, c) * levy_tail(c - x, alpha)
    ...     return position * jump_pdf_given(c - x + y, x, alpha, c)
    >>> with workdps(8):
    ...     overshoot = quad(mixed, [-inf, 0, c])
    >>> nstr([overshoot, (c / y) ** 0.7 * sinpi(0.7) / (pi * (c + y))], 7)
    '[0.233003, 0.233003]'

    A jump that falls short of the level is no passage.

    >>> print(jump_pdf_given(1.05, 0.3, alpha, c))
    0.0
    """
    z, alpha, c = real("z", z), index(alpha, brownian=False), positive("level", level)
    x = below("x", x, c)
    return alpha * (c - x) ** alpha * z ** (-alpha - 1) if z > c - x else mp.zero


@precise
def supremum_cdf_given(
    c: Number, t: Number, x: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""The chance that the supremum before the passage is at most $c$, given $t$ and $x$.

    With $L$ for the level, it is

    $$
    \frac{h_c(x, t)}{h_L(x, t)}, \qquad x \vee 0 < c \le L.
    $$

    The jump that makes the passage comes at a rate which depends on $x$ alone, so it tells nothing
    about the earlier path. That path is a bridge from 0 to $x$, conditioned to stay below the
    level. The ratio of the two killed densities is its chance of staying below $c$ as well.

    Examples
    --------
    Corollary 4 gives the density of the supremum of a bridge. Its mass below 0.9, as a share of its
    mass below the level, is the same chance.

    >>> from mpmath import nstr, quad
    >>> from stablefp.reference.corollaries import value_supremum_pdf
    >>> def mass(top):
    ...     def density(w):
    ...         return value_supremum_pdf(0.3, w, 25, 1.7, dps=8)
    ...     return quad(density, [0.3, top], method="gauss-legendre", maxdegree=3)
    >>> chance = supremum_cdf_given(0.9, 25, 0.3, 1.7, level=1.4)
    >>> nstr([chance, mass(0.9) / mass(1.4)], 7)
    '[0.3997958, 0.3997958]'

    The supremum lies between $x \vee 0$ and the level.

    >>> nstr([supremum_cdf_given(c, 25, -0.3, 1.7, 1.4) for c in (-0.1, 1.5)])
    '[0.0, 1.0]'
    """
    c, t, alpha = real("c", c), positive("t", t), index(alpha, brownian=False)
    level = positive("level", level)
    x = below("x", x, level)
    if c <= max(x, 0):
        return mp.zero
    return h(x, t, alpha, c) / h(x, t, alpha, level) if c < level else mp.one


@precise
def triple_supremum_pdf(
    t: Number,
    x: Number,
    z: Number,
    w: Number,
    alpha: Number,
    level: Number = 1,
    *,
    dps: int | None = None,
) -> Real:
    r"""The joint density of the passage triple at $(t, x, z)$ and the earlier supremum at $w$.

    Statement
    ---------
    For $1 < \alpha < 2$, the four variables $T_c$, $X_{T_c-}$, $\Delta_{T_c}$ and
    $\overline X_{T_c-}$ have the joint density

    $$
    \frac{\partial h_w(x, t)}{\partial w}\,\frac{z^{-\alpha-1}}{\Gamma(-\alpha)}
    $$

    on $t > 0$ and $x \vee 0 < w < c < x + z$.

    Why it holds
    ------------
    Multiply the triple's density, from Theorem 1, by the conditional chance $h_w(x, t)/h_c(x, t)$
    of Corollary 5. The factor $h_c$ cancels. Then differentiate in $w$, by Corollary 4.

    Corollary 5 conditions on an event of probability zero. The paper's remark after it says what
    that means: each conditional probability there is a ratio of two integrals of a joint density,
    such as this one.

    Examples
    --------
    Integrating out the supremum leaves Theorem 1.

    >>> from mpmath import nstr, quad
    >>> from stablefp.reference.theorem1 import triple_pdf
    >>> def density(w):
    ...     return triple_supremum_pdf(25, 0.3, 1.2, w, 1.7, level=1.4, dps=8)
    >>> total = quad(density, [0.3, 1.4], method="gauss-legendre", maxdegree=3)
    >>> nstr([total, triple_pdf(25, 0.3, 1.2, 1.7, level=1.4)], 7)
    '[0.0006208114, 0.0006208114]'
    >>> nstr([density(0.2), density(1.5)])
    '[0.0, 0.0]'
    """
    t, x, z, w = real("t", t), real("x", x), real("z", z), real("w", w)
    alpha, c = index(alpha, brownian=False), positive("level", level)
    if not (t > 0 and w < c < x + z):
        return mp.zero
    return inline(value_supremum_pdf)(x, w, t, alpha) * levy_density(z, alpha)
