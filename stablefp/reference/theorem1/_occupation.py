"""v, the integral of h over time."""

from .._machinery.arguments import Number, index, positive, real
from .._machinery.precision import Real, mp, precise


@precise
def occupation_density(
    x: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$v_c(x)$, the expected time spent at $x$ before the passage, per unit of length.

    Statement
    ---------
    For $1 < \alpha \le 2$, $c > 0$ and $x < c$, the integral
    $v_c(x) = \int_0^\infty h_c(x, t)\,\mathrm{d}t$ is

    $$
    v_c(x) = \frac{c^{\alpha-1} - (x \vee 0)^{\alpha-1}}{\Gamma(\alpha)}.
    $$

    Why it holds
    ------------
    Let $q \downarrow 0$ in Proposition 10. By monotone convergence the transform of $h$ tends to
    $v$. In each of its two series only the first term survives, and that is the formula at level 1.
    By scaling, $v_c(x) = c^{\alpha-1} v_1(x/c)$.

    **Why it is flat below zero.** For $d > 0$, Proposition 9 gives
    $h_c(-d, \cdot) = h_c(0, \cdot) * f_{-d}$. The integral of a convolution is the product of the
    integrals, so

    $$
    v_c(-d) = v_c(0)\,\mathbb{P}(\tau_{-d} < \infty).
    $$

    The last factor is the mass of $f_{-d}$. For the stable process, which has mean zero, that is 1:
    put $q = 0$ in its transform. So having no downward jumps is not reason enough. Standard
    Brownian motion with drift $\mu > 0$ has none, but its mass is $e^{-2\mu d}$, and $v$ decays.

    **A warning.** The paper remarks that the series of derivatives cannot be integrated term by
    term. Its first term has the integral $c^{\alpha-1}/\Gamma(\alpha)$, and each later one has the
    integral 0. The sum of these is $v_c(x)$ only for $x \le 0$.

    By Proposition 8, the passage time has the density $h_c(x, \cdot)/v_c(x)$, given the position
    $x$ before it.

    Numerical notes
    ---------------
    The difference of powers cancels as $x$ nears $c$, so it is formed by `expm1`.

    Examples
    --------
    The passage is made by exactly one jump. So the time spent at $x$, times the rate of jumps that
    clear the level from there, integrates to 1. Here $x = c - w^3$.

    >>> from mpmath import fsub, inf, nstr, quad
    >>> from stablefp.reference.preliminaries import levy_tail
    >>> alpha, c = 1.7, 1.2
    >>> def position_pdf(w):
    ...     v = occupation_density(fsub(c, w**3, exact=True), alpha, c)
    ...     return v * levy_tail(w**3, alpha) * 3 * w**2
    >>> nstr(quad(position_pdf, [0, c ** (1 / 3), inf]), 12)
    '1.0'
    """
    x, alpha, c = real("x", x), index(alpha), positive("level", level)
    if x >= c:
        return mp.zero
    return _difference_of_powers(c, max(x, 0), alpha - 1) / mp.gamma(alpha)


def _difference_of_powers(a: Real, b: Real, power: Real) -> Real:
    """a^power - b^power for a > b >= 0, without cancellation."""
    share = -mp.expm1(-power * mp.log1p((a - b) / b)) if b else 1
    return share * a**power
