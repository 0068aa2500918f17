r"""What the paper takes as known about the stable process (its Sections 2.3 and 3.1).

$g_t$ is the density of $X_t$, and $f_x$ is the density of $\tau_x$, the first time that $X$ equals
$x$. In a Laplace transform, $q$ is the variable and $y = q^{1/\alpha}$.
"""

from ._machinery import mittag_leffler as _mittag_leffler
from ._machinery.arguments import (
    Number,
    below,
    complex_number,
    difference,
    index,
    positive,
    product,
    real,
    whole,
)
from ._machinery.contour import density_seconds, invert, laplace_transform
from ._machinery.precision import Complex, Real, allow_sensitivity, checked_sum, inline, mp, precise
from ._machinery.quadrature import integrate
from ._machinery.results import Identity
from ._machinery.series import highest_order, is_short
from ._machinery.transforms import decay, value_transform

__all__ = [
    "hitting_moment",
    "hitting_moment_identity",
    "hitting_pdf",
    "hitting_pdf_series",
    "hitting_transform",
    "kendall_identity",
    "levy_density",
    "levy_tail",
    "mittag_leffler",
    "resolvent",
    "resolvent_identity",
    "simon_identity",
    "value_moment",
    "value_moment_identity",
    "value_pdf",
    "value_pdf_series",
]


@precise
def levy_density(z: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The rate at which jumps of size $z$ arrive.

    $$
    \frac{\Pi(\mathrm{d}z)}{\mathrm{d}z} = \frac{z^{-\alpha-1}}{\Gamma(-\alpha)}, \qquad z > 0.
    $$

    Scaling forces a power of $z$. The constant comes from the Lévy–Khintchine formula,
    $q^\alpha = \int (e^{-qz} - 1 + qz)\,\Pi(\mathrm{d}z)$: integrate by parts twice, and a gamma
    integral is left. The constant vanishes at $\alpha = 2$, where there are no jumps.

    Examples
    --------
    The Lévy–Khintchine integral at $q = 4$ is $4^{3/2} = 8$. Its first factor is written as
    $\frac12 (qz)^2\,{}_1F_1(1; 3; -qz)$, which does not cancel at small $z$.

    >>> from mpmath import hyp1f1, inf, nstr, quad
    >>> def integrand(z):
    ...     return 8 * z**2 * hyp1f1(1, 3, -4 * z) * levy_density(z, 1.5)
    >>> nstr(quad(integrand, [0, 1, inf]), 8)
    '8.0'
    """
    z, alpha = real("z", z), index(alpha)
    return z ** (-alpha - 1) * mp.rgamma(-alpha) if z > 0 else mp.zero


@precise
def levy_tail(z: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The rate of jumps larger than $z > 0$.

    $$
    \overline\Pi(z) = \frac{z^{-\alpha}}{\alpha\,\Gamma(-\alpha)}.
    $$

    Examples
    --------
    >>> from mpmath import inf, nstr, quad
    >>> integral = quad(lambda z: levy_density(z, 1.5), [2, inf])
    >>> nstr([levy_tail(2, 1.5), integral], 12)
    '[0.0997355701004, 0.0997355701004]'
    """
    z, alpha = positive("z", z), index(alpha)
    return z**-alpha * mp.rgamma(-alpha) / alpha


def _first_derivative_at_most(derivative: int) -> int:
    if whole("derivative", derivative) > 1:
        raise ValueError(f"derivative must be 0 or 1, got {derivative}")
    return int(derivative)


@precise
def value_pdf_series(
    x: Number, t: Number, alpha: Number, *, derivative: int = 0, dps: int | None = None
) -> Complex:
    r"""$g_t(x)$ by its power series, at real or complex $x$.

    $$
    g_t(x) = \frac{1}{\alpha\pi} \sum_{k \ge 1} \frac{\Gamma(k/\alpha)}{(k-1)!}
        \sin\frac{\pi k}{\alpha}\; t^{-k/\alpha} x^{k-1}.
    $$

    Write $g_t(x)$ as the Fourier integral of $e^{t(-i\lambda)^\alpha}$, expand $e^{-i\lambda x}$ in
    powers of $x$, and integrate term by term: each term is a gamma integral. Since $\alpha > 1$,
    $(k-1)!$ outgrows $\Gamma(k/\alpha)$, so the series converges for every complex $x$.

    **Numerically** the terms climb to about $\exp(c\,|x|^{\alpha/(\alpha-1)})$ at $t = 1$ before
    they fall, and all of that cancels. The working precision is raised to match, and a series that
    is too long is refused. `derivative=1` gives $\partial g_t(x)/\partial x$.

    Examples
    --------
    At $\alpha = 2$ the series sums to the normal density of variance $2t$.

    >>> from mpmath import npdf, nstr, sqrt
    >>> nstr([value_pdf_series(3, 1, 2), npdf(3, 0, sqrt(2))], 14)
    '[0.029732572305907, 0.029732572305907]'
    """
    x, t, alpha = complex_number("x", x), positive("t", t), index(alpha)
    d = _first_derivative_at_most(derivative)
    orders = range(1, highest_order(x, t, alpha, shift=d) + 1)
    scale = t ** (-1 / alpha)
    return checked_sum(
        mp.gamma((k + d) / alpha)
        / mp.factorial(k - 1)
        * mp.sinpi((k + d) / alpha)
        * scale ** (k + d)
        * x ** (k - 1)
        for k in orders
    ) / (alpha * mp.pi)


@precise
def value_pdf(
    x: Number, t: Number, alpha: Number, *, derivative: int = 0, dps: int | None = None
) -> Real:
    r"""$g_t(x)$, the density of $X_t$, anywhere on the line.

    The right tail is $t$ times the Lévy density, since one large jump gets there. No jump helps on
    the left, where the density falls faster than a Gaussian. `derivative=1` gives
    $\partial g_t(x)/\partial x$.

    **Numerically** this is `value_pdf_series` where that is short. Elsewhere it is the inverse
    Laplace transform of the `resolvent`, along the contour of `theorem1.h_inversion`.

    Examples
    --------
    At $\alpha = 3/2$ the density is a combination of Airy functions. The two agree far down the
    left tail.

    >>> from mpmath import airyai, cbrt, exp, nstr
    >>> def airy_form(x):
    ...     s = -x / cbrt(9)
    ...     airy = s * airyai(s**2) - airyai(s**2, derivative=1)
    ...     return 2 * exp(-2 * s**3 / 3) * airy / cbrt(9)
    >>> nstr([value_pdf(-20, 1, 1.5), airy_form(-20)], 10)
    '[3.209763377e-515, 3.209763377e-515]'

    Far up the right tail, one jump explains the density.

    >>> nstr([value_pdf(10**6, 1, 1.5), levy_density(10**6, 1.5)], 10)
    '[4.231421877e-16, 4.231421877e-16]'
    """
    x, t, alpha = real("x", x), positive("t", t), index(alpha)
    d = _first_derivative_at_most(derivative)
    if is_short(x, t, alpha):
        return inline(value_pdf_series)(x, t, alpha, derivative=d)
    return invert(lambda q, y: value_transform(x, q, y, alpha, d), decay(x, alpha), t, alpha)


@precise
def hitting_pdf_series(
    x: Number, t: Number, alpha: Number, *, derivative: int = 0, dps: int | None = None
) -> Real:
    r"""$f_x(t)$ for $x < 0$ by its power series, or its $n$-th derivative in $t$.

    With $n$ = `derivative`,

    $$
    \begin{aligned}
    f^{(n)}_{x}(t) = \frac{(-1)^{n+1}}{\pi} \sum_{k \ge 1}
        & \frac{\Gamma(k/\alpha + n + 1)}{k!} \\
        & \times \sin\frac{\pi k}{\alpha}\; x^k\, t^{-k/\alpha - n - 1}.
    \end{aligned}
    $$

    $X$ has no downward jumps, so it reaches $x < 0$ without passing it. Stopping the martingale
    $e^{-yX_t - qt}$ there gives $\mathbb{E}\,e^{-q\tau_x} = e^{xy}$: the hitting time is a positive
    stable variable of index $1/\alpha$. Expand $e^{xy}$ in powers of $q^{1/\alpha}$ and invert term
    by term to get the series. For $x > 0$ the series converges too, but it is not $f_x$.

    **Numerically** it cancels just as `value_pdf_series` does, and is treated in the same way.

    Examples
    --------
    At $\alpha = 2$ it is Lévy's density, $|x|\,e^{-x^2/4t} / \sqrt{4\pi t^3}$.

    >>> from mpmath import exp, nstr, pi, sqrt
    >>> nstr([hitting_pdf_series(-2, 1, 2), exp(-1) / sqrt(pi)], 14)
    '[0.2075537487103, 0.2075537487103]'
    """
    x, t, alpha = below("x", x, mp.zero), positive("t", t), index(alpha)
    n = whole("derivative", derivative)
    orders = range(1, highest_order(x, t, alpha, shift=n) + 1)
    step = x * t ** (-1 / alpha)
    series = checked_sum(
        mp.gamma(k / alpha + n + 1) / mp.factorial(k) * mp.sinpi(k / alpha) * step**k
        for k in orders
    )
    return series / (mp.pi * (-t) ** (n + 1))


def _place(x: Number) -> Real:
    place = real("x", x)
    if not place:
        raise ValueError(f"x must be above or below 0, which is hit at once, got {x}")
    return place


@precise
def hitting_pdf(
    x: Number, t: Number, alpha: Number, *, derivative: int = 0, dps: int | None = None
) -> Real:
    r"""$f_x(t)$, the density of the time to hit $x$, for $x$ of either sign.

    A point above zero is hit only after the process has jumped over it and come back down, so the
    two signs give quite different laws. `derivative=n` gives the $n$-th derivative in $t$.

    **Numerically** this is `hitting_pdf_series` where that applies and is short, and elsewhere the
    inverse of `hitting_transform`.

    Examples
    --------
    Within a short time, a point above can be hit by a lucky jump. A point below is out of reach.

    >>> from mpmath import nstr
    >>> nstr([hitting_pdf(1, "0.01", 1.5), hitting_pdf(-1, "0.01", 1.5)], 10)
    '[0.03260578751, 1.500062988e-640]'

    Brownian motion is symmetric.

    >>> nstr([hitting_pdf(1, "0.01", 2), hitting_pdf(-1, "0.01", 2)], 10)
    '[3.917716633e-9, 3.917716633e-9]'
    """
    x, t, alpha, n = _place(x), real("t", t), index(alpha), whole("derivative", derivative)
    if t <= 0:
        return mp.zero
    if x < 0 and is_short(x, t, alpha):
        return inline(hitting_pdf_series)(x, t, alpha, derivative=n)

    def transform(q: Complex, y: Complex) -> Complex:
        return q**n * value_transform(x, q, y, alpha) * alpha * q / y

    return invert(transform, decay(x, alpha), t, alpha)


@precise
def kendall_identity(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""Both sides of Kendall's identity, for $x > 0$.

    $$
    t\,f_{-x}(t) = x\,g_t(-x).
    $$

    This is the ballot theorem in continuous time. Think first of a path that falls at unit speed
    between its jumps, and is at $-x$ at time $t$. Cut it at a uniform time and swap the two pieces,
    which leaves its law unchanged. The new path reaches $-x$ for the first time at $t$ only if the
    cut fell where the old one was setting one of its last $x$ units of new minima. That has chance
    $x/t$. Changing the speed changes both sides alike, and $X$ is a limit of such paths.

    **Numerically** the two series agree term by term, which would prove little. So the left side
    is computed by inverting $e^{-xy}$, and the right by `value_pdf`.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(kendall_identity(2, 3, 1.5), 14)
    '(0.33787059095414, 0.33787059095414)'
    """
    x, t, alpha = positive("x", x), positive("t", t), index(alpha)
    hitting = invert(lambda q, y: mp.exp(-x * y), x, t, alpha)
    return Identity(t * hitting, x * value_pdf(difference(0, x), t, alpha))


@precise
def value_moment(s: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The moment of order $s$ of the positive part of $X_1$.

    With $\rho = 1 - 1/\alpha$ and $-1 < s < \alpha$,

    $$
    \int_0^\infty x^s g_1(x)\,\mathrm{d}x
        = \frac{\Gamma(s)\,\Gamma(1 - s/\alpha)}{\Gamma(s\rho)\,\Gamma(1 - s\rho)}.
    $$

    The formula is the Mellin transform of the series for $g_1$: its poles at $s = -1, -2, \dots$
    have the coefficients of that series as residues. Outside the range the moment is infinite,
    because $g_1(0) > 0$ and the tail is $x^{-\alpha-1}$. At $\alpha = 2$ the tail is Gaussian, and
    every $s > -1$ is allowed.

    Examples
    --------
    Order 0 is $\mathbb{P}(X_1 > 0) = \rho$. The mean of $X_1$ is zero, yet it is usually negative.

    >>> print(value_moment(0, 1.25), value_moment(1.25, 1.25) > 10**100)
    0.2 True
    """
    s, alpha = real("s", s), index(alpha)
    if s <= -1 or (alpha < 2 and s >= alpha):
        return mp.inf
    allow_sensitivity(mp.mag(s) + 8)
    if alpha == 2:
        return mp.gamma(1 + s) / (2 * mp.gamma(1 + s / 2))
    # The reflection formula removes the 0/0 at s = 0.
    rho = 1 - 1 / alpha
    return mp.gamma(1 + s) * mp.gamma((alpha - s) / alpha) * rho * mp.sincpi(s * rho)


def _finite(moment: Real, s: Real, allowed: str) -> Real:
    if mp.isinf(moment):
        raise ValueError(f"s must be {allowed} for the integral to converge, got {mp.nstr(s, 15)}")
    return moment


@precise
def value_moment_identity(s: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""$\int_0^\infty x^s g_1(x)\,\mathrm{d}x$ by quadrature, and `value_moment`.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(value_moment_identity(0.5, 1.5, dps=6), 6)
    '(0.38199, 0.38199)'
    """
    s, alpha = real("s", s), index(alpha)
    moment = _finite(value_moment(s, alpha), s, "in (-1, alpha)")
    integral = integrate(lambda x: x**s * value_pdf(x, 1, alpha), 1, density_seconds())
    return Identity(integral, moment)


@precise
def hitting_moment(s: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The moment of order $s < 1/\alpha$ of the time to hit $-1$.

    $$
    \int_0^\infty t^s f_{-1}(t)\,\mathrm{d}t = \frac{\Gamma(1 - s\alpha)}{\Gamma(1 - s)}.
    $$

    For $s < 0$, write $\tau^s = \int_0^\infty q^{-s-1} e^{-q\tau}\,\mathrm{d}q / \Gamma(-s)$ and
    take expectations, which turns $e^{-q\tau}$ into $e^{-y}$. Both sides are analytic in $s$, so
    the formula holds up to the pole at $1/\alpha$. From there on the moment is infinite.

    Examples
    --------
    >>> from mpmath import gamma
    >>> print(hitting_moment(-1, 1.5), gamma(2.5))
    1.32934038817914 1.32934038817914
    """
    s, alpha = real("s", s), index(alpha)
    margin = difference(1, product(s, alpha))
    if margin <= 0:
        return mp.inf
    allow_sensitivity(mp.mag(s) + 8)
    return mp.gamma(margin) / mp.gamma(1 - s)


@precise
def hitting_moment_identity(s: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""$\int_0^\infty t^s f_{-1}(t)\,\mathrm{d}t$ by quadrature, and `hitting_moment`.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(hitting_moment_identity(0.25, 1.5, dps=6), 6)
    '(1.17064, 1.17064)'
    """
    s, alpha = real("s", s), index(alpha)
    moment = _finite(hitting_moment(s, alpha), s, "below 1/alpha")
    integral = integrate(lambda t: t**s * hitting_pdf(-1, t, alpha), 1, density_seconds())
    return Identity(integral, moment)


@precise
def mittag_leffler(
    z: Number, alpha: Number, beta: Number = 1, *, dps: int | None = None
) -> Complex:
    r"""The Mittag-Leffler function, at real or complex $z$, for $\beta > 0$.

    $$
    E_{\alpha,\beta}(z) = \sum_{n \ge 0} \frac{z^n}{\Gamma(\alpha n + \beta)}.
    $$

    It is to the stable process what $\cosh$ and $\sinh$ are to Brownian motion. It enters through
    one Laplace transform in space, found term by term:

    $$
    \int_0^\infty e^{-bx}\,x^{\alpha-1} E_{\alpha,\alpha}(qx^\alpha)\,\mathrm{d}x
        = \frac{1}{b^\alpha - q}.
    $$

    **Numerically** the terms reach $\exp |z|^{1/\alpha}$ even where the sum is small. For large
    $|z|$ the series gives way to the asymptotic expansion

    $$
    \frac{1}{\alpha} \sum_y y^{1-\beta} e^y
        - \sum_{k \ge 1} \frac{z^{-k}}{\Gamma(\beta - \alpha k)},
    $$

    whose first sum is over the roots of $y^\alpha = z$ with $|\arg y| < \pi$. It is used only when
    its smallest term is below the error allowed.

    Examples
    --------
    >>> from mpmath import cos, gamma, nstr
    >>> nstr([mittag_leffler(-10**6, 2), cos(1000)], 14)
    '[0.5623790762907, 0.5623790762907]'

    Below $\alpha = 2$ the oscillation dies, and leaves $-1/(z\,\Gamma(1 - \alpha))$.

    >>> nstr([mittag_leffler(-10**6, 1.5), 1 / (10**6 * gamma(-0.5))], 10)
    '[-2.820947918e-7, -2.820947918e-7]'
    """
    z, alpha, beta = complex_number("z", z), index(alpha), positive("beta", beta)
    allow_sensitivity(mp.mag(beta) + 8)
    return _mittag_leffler.evaluate(z, alpha, beta)


@precise
def resolvent(x: Number, q: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The resolvent density $u^q(x) = \int_0^\infty e^{-qt} g_t(x)\,\mathrm{d}t$, for $q > 0$.

    $$
    u^q(x) = \frac{y^{1-\alpha}}{\alpha}\,e^{xy}
        - \mathbf{1}\{x > 0\}\,x^{\alpha-1} E_{\alpha,\alpha}(qx^\alpha).
    $$

    It is the discounted time that $X$ spends at $x$. None is spent there before $\tau_x$, and from
    then on the process is a fresh copy started at $x$, so

    $$
    u^q(x) = \mathbb{E}\,e^{-q\tau_x} \cdot u^q(0).
    $$

    Scaling gives $g_t(0) = t^{-1/\alpha} g_1(0)$, hence $u^q(0) = y^{1-\alpha}/\alpha$. The other
    factor is `hitting_transform`.

    **Numerically** the two terms for $x > 0$ are both near $e^{xy}$, while their difference falls
    like a power. For large $xy$ the difference is taken from the asymptotic expansion of
    $E_{\alpha,\alpha}$, with the exponential left out.

    Examples
    --------
    At large $q$ only short times count, when $g_t(x)$ is $t$ times the Lévy density.

    >>> from mpmath import nstr
    >>> nstr([resolvent(2, 10**12, 1.5) * 10**24, levy_density(2, 1.5)], 10)
    '[0.07480167758, 0.07480167758]'
    """
    x, q, alpha = real("x", x), positive("q", q), index(alpha)
    y = q ** (1 / alpha)
    allow_sensitivity(mp.mag(decay(x, alpha) * y * (1 + abs(mp.log(q)))))
    return value_transform(x, q, y, alpha)


@precise
def resolvent_identity(x: Number, q: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""$\int_0^\infty e^{-qt} g_t(x)\,\mathrm{d}t$ by quadrature, and `resolvent`.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(resolvent_identity(-1, 2, 1.5, dps=6), 6)
    '(0.108185, 0.108185)'
    """
    x, q, alpha = real("x", x), positive("q", q), index(alpha)
    integral = laplace_transform(lambda t: value_pdf(x, t, alpha), q, decay(x, alpha), alpha)
    return Identity(integral, resolvent(x, q, alpha))


@precise
def hitting_transform(x: Number, q: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""$\mathbb{E}\,e^{-q\tau_x}$, which for $x > 0$ is Simon's formula.

    With $F_a(z) = E_{a,1}(z^a)$, so that $F_1(z) = e^z$,

    $$
    \mathbb{E}\,e^{-q\tau_x} =
    \begin{cases}
        e^{xy} & x \le 0, \\
        F_1(xy) - \alpha F'_\alpha(xy) & x > 0.
    \end{cases}
    $$

    The paper quotes this from T. Simon. To see why it holds, note that
    $\int e^{-bx} u^q(x)\,\mathrm{d}x = 1/(q - b^\alpha)$ for $0 < b < y$. The known half $x < 0$
    accounts for the pole at $b = y$. What is left is the transform of the half $x > 0$: the
    exponential $u^q(0)\,e^{xy}$, less the function whose transform is $1/(b^\alpha - q)$. Divide by
    $u^q(0)$, and use $F'_\alpha(z) = z^{\alpha-1} E_{\alpha,\alpha}(z^\alpha)$.

    Examples
    --------
    The formula as it stands, with a numerical derivative:

    >>> from mpmath import diff, exp, nstr
    >>> simon = exp(2) - 1.5 * diff(lambda z: mittag_leffler(z**1.5, 1.5), 2)
    >>> nstr([hitting_transform(2, 1, 1.5), simon], 12)
    '[0.0532963029809, 0.0532963029809]'
    """
    return resolvent(x, q, alpha) / resolvent(0, q, alpha)


@precise
def simon_identity(x: Number, q: Number, alpha: Number, *, dps: int | None = None) -> Identity:
    r"""$u^q(x)/u^q(0)$ with $u^q(x)$ by quadrature, and Simon's formula, for $x > 0$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(simon_identity(1, 1, 1.5, dps=6), 6)
    '(0.133415, 0.133415)'
    """
    integral, _ = inline(resolvent_identity)(positive("x", x), q, alpha)
    return Identity(integral / resolvent(0, q, alpha), hitting_transform(x, q, alpha))
