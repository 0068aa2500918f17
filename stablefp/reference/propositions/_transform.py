"""Proposition 10: the Laplace transform of h in time, for the stable process."""

from mpmath.libmp import prec_to_dps

from .._machinery.arguments import Number, difference, index, positive, real
from .._machinery.contour import laplace_transform
from .._machinery.precision import Real, checked_sum, mp, precise, target
from .._machinery.results import Identity
from .._machinery.transforms import decay
from ..preliminaries import hitting_transform, resolvent
from ..theorem1 import h


@precise
def killed_transform(
    x: Number, q: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Real:
    r"""$\int_0^\infty e^{-qt}\,h_c(x, t)\,\mathrm{d}t$, for $q > 0$.

    At level 1, for $x < 1$, it is

    $$
    e^{-(1-x)\,q^{1/\alpha}} \sum_{n \ge 1} \frac{q^{n-1}}{\Gamma(\alpha n)}
        - \sum_{n \ge 1} \frac{q^{n-1}\,(x \vee 0)^{\alpha n-1}}{\Gamma(\alpha n)}.
    $$

    The transform turns the convolution of Proposition 9 into a product. With $u^q$ the resolvent
    density and $y = q^{1/\alpha}$, that gives

    $$
    u^q(x) - e^{-(1-x)y}\,u^q(1).
    $$

    By Simon's formula, $u^q(x)$ is $u^q(0)\,e^{xy}$, less a Mittag-Leffler series if $x > 0$. The
    two exponentials cancel, and the two series are left. As $q \to 0$ only their first terms
    survive, and give $v_1(x)$.

    **Numerically** each series grows like $e^{xy}$ when $x > 0$, while their difference falls like
    $q^{-2}$. So the function uses the form with $u^q$, from which that growth is already gone.

    Examples
    --------
    The two series as printed:

    >>> from mpmath import exp, gamma, nstr
    >>> def series(q, x):
    ...     return sum(q ** (n - 1) * x ** (1.5 * n - 1) / gamma(1.5 * n) for n in range(1, 30))
    >>> nstr([killed_transform(0.5, 8, 1.5), exp(-2) * series(8, 1) - series(8, 0.5)], 12)
    '[0.0170742850392, 0.0170742850392]'
    """
    x, q, alpha, c = real("x", x), positive("q", q), index(alpha), positive("level", level)
    if x >= c:
        return mp.zero
    crossed = hitting_transform(difference(x, c), q, alpha) * resolvent(c, q, alpha)
    return checked_sum([resolvent(x, q, alpha), -crossed])


@precise
def killed_transform_identity(
    x: Number, q: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Identity:
    r"""The transform of `theorem1.h` by quadrature, and `killed_transform`.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(killed_transform_identity(-1, 0.5, 1.5, dps=6), 6)
    '(0.397416, 0.397416)'
    """
    x, q, alpha, c = real("x", x), positive("q", q), index(alpha), positive("level", level)
    # The integrand is positive, so its errors do not grow and it needs no guard bits of its own.
    digits = prec_to_dps(target()) + 2
    integral = laplace_transform(lambda t: h(x, t, alpha, c, dps=digits), q, decay(x, alpha), alpha)
    return Identity(integral, killed_transform(x, q, alpha, c))
