"""Any level from level 1."""

from .._machinery.arguments import Number
from .._machinery.contour import allow_thin_tail
from .._machinery.precision import precise
from .._machinery.results import Identity
from .._machinery.transforms import decay
from ._point import point
from ._triple import h


@precise
def scaling_identity(
    x: Number, t: Number, alpha: Number, level: Number, *, dps: int | None = None
) -> Identity:
    r"""Both sides of the scaling relation, which reduces any level to level 1.

    Statement
    ---------
    For $1 < \alpha \le 2$, $c > 0$, $x < c$ and $t > 0$,

    $$
    h_c(x, t) = \frac{1}{c}\,h_1\!\left(\frac{x}{c}, \frac{t}{c^\alpha}\right).
    $$

    The triple at level $c$ has the law of $(c^\alpha T_1, c\,X_{T_1-}, c\,\Delta_{T_1})$. So for
    $\alpha < 2$ its density is

    $$
    \varrho_c(t, x, z) = \frac{1}{c^{\alpha+2}}\,
        \varrho_1\!\left(\frac{t}{c^\alpha}, \frac{x}{c}, \frac{z}{c}\right).
    $$

    Why it holds
    ------------
    The process $c\,X_{t/c^\alpha}$ is a Lévy process, and at time $t$ it has the Laplace transform
    $\exp((t/c^\alpha)(cq)^\alpha) = \exp(tq^\alpha)$. So it has the law of $X$. It passes $c$ when
    $X$ passes 1, with lengths stretched by $c$ and times by $c^\alpha$.

    A density is divided by the stretch of each of its variables. For $h$ that is one length, since
    $t$ is only a parameter. For the triple it is one time and two lengths.

    Numerical notes
    ---------------
    `h` works at the given level and never rescales, so the two sides are separate computations.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(scaling_identity(0.8, 9.3, 1.7, level=2.6), 14)
    '(0.025868934154415, 0.025868934154415)'
    """
    x, t, alpha, c = point(x, t, alpha, level)
    allow_thin_tail(decay(x, alpha), t, alpha)
    return Identity(h(x, t, alpha, c), h(x / c, t / c**alpha, alpha) / c)
