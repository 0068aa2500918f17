"""Proposition 8: given the position before the passage, the jump is independent of the past."""

from .._machinery.arguments import Number, below, difference, positive, real
from .._machinery.precision import Real, inline, mp, precise
from ._given import Function, given, over_half_line


def _possible(x: Real, mass: Real, name: str) -> Real:
    if not mass:
        raise ValueError(
            f"x must be a position from which the passage can start, but {name} is 0 at "
            f"x = {mp.nstr(x, 15)}"
        )
    return mass


@precise
def occupation_density(
    x: Number, level: Number = 1, *, killed_pdf: Function, dps: int | None = None
) -> Real:
    r"""Part (a): the time spent at $x$ before the passage is finite for almost every $x$.

    $$
    v_c(x) = \int_0^\infty h_c(x, t)\,\mathrm{d}t < \infty.
    $$

    A transient process spends a finite time in any interval, even without being killed. For a
    recurrent one, stop at an independent exponential time. The value then is the supremum less an
    independent copy of the depth of the infimum (the Wiener–Hopf factorisation). If the supremum is
    below $c$ and the value is in a bounded interval, both are bounded. As the rate goes to zero,
    this bounds the time in the interval by a product of the two ladder renewal measures of bounded
    sets, and these are finite.

    Examples
    --------
    The gamma process has $v(x) \to 1$, the reciprocal of its mean, by the renewal theorem.

    >>> from mpmath import exp, gamma, nstr
    >>> def gamma_pdf(x, t, c):
    ...     return x ** (t - 1) * exp(-x) / gamma(t)
    >>> nstr([occupation_density(x, 20, killed_pdf=gamma_pdf, dps=8) for x in (1, 5, 15)], 8)
    '[1.0329209, 1.0000943, 1.0]'

    The stable process has a closed form.

    >>> from stablefp.reference import theorem1
    >>> def stable_pdf(x, t, c):
    ...     return theorem1.h(x, t, 1.5, c, dps=8)
    >>> by_quadrature = occupation_density(-1, killed_pdf=stable_pdf, dps=6)
    >>> nstr([by_quadrature, theorem1.occupation_density(-1, 1.5)], 6)
    '[1.12838, 1.12838]'
    """
    x, c, h = real("x", x), positive("level", level), given("killed_pdf", killed_pdf)
    return over_half_line(lambda t: h(x, t, c), mp.one) if x < c else mp.zero


@precise
def jump_pdf_given(
    z: Number, x: Number, level: Number = 1, *, levy_density: Function, dps: int | None = None
) -> Real:
    r"""Part (b): the density of the jump $z$, given a passage by a jump from $x$.

    $$
    \frac{\mathbf{1}\{z > c - x\}\,\Pi(\mathrm{d}z)}{\overline\Pi(c - x)}.
    $$

    Integrate Proposition 7 over suprema up to $w$. That leaves

    $$
    h_w(x, t)\,\mathrm{d}t\,\mathrm{d}x \times \mathbf{1}\{z > c - x\}\,\Pi(\mathrm{d}z).
    $$

    At fixed $x$ this is a function of $(t, w)$ times a function of $z$. So given the position, the
    jump is independent of the time and the supremum, and each factor needs only to be normalised.
    The two masses multiply to the density of the position, $v_c(x)\,\overline\Pi(c - x)$.

    Examples
    --------
    A stable jump is Pareto, with density $\alpha\,(c - x)^\alpha z^{-\alpha-1}$. An exponential
    jump forgets how far it had to go.

    >>> from mpmath import exp, nstr
    >>> from stablefp.reference.preliminaries import levy_density
    >>> print(jump_pdf_given(4, 0, levy_density=lambda z: levy_density(z, 1.5)), 1.5 / 32)
    0.046875 0.046875
    >>> nstr([jump_pdf_given(7, -4, levy_density=lambda z: exp(-z), dps=12), exp(-2)], 12)
    '[0.135335283237, 0.135335283237]'
    """
    z, c, rate = real("z", z), positive("level", level), given("levy_density", levy_density)
    x = below("x", x, c)
    gap = difference(c, x)
    tail = _possible(x, over_half_line(lambda excess: rate(gap + excess), gap), "the Lévy tail")
    return rate(z) / tail if z > gap else mp.zero


@precise
def time_pdf_given(
    t: Number, x: Number, level: Number = 1, *, killed_pdf: Function, dps: int | None = None
) -> Real:
    r"""Part (b): the density of the passage time, given a passage by a jump from $x$.

    $$
    \frac{h_c(x, t)}{v_c(x)}.
    $$

    Examples
    --------
    The subordinator with $\mathbb{E}\,e^{-qX_t} = e^{-t\sqrt q}$ has Lévy's density. Given the
    position, its passage time is Rayleigh, with density $t\,e^{-t^2/4x}/(2x)$.

    >>> from mpmath import exp, nstr, pi, sqrt
    >>> def levy_pdf(x, t, c):
    ...     return t * exp(-(t**2) / (4 * x)) / sqrt(4 * pi * x**3)
    >>> nstr([time_pdf_given(1, 0.5, killed_pdf=levy_pdf, dps=12), exp(-0.5)], 12)
    '[0.606530659713, 0.606530659713]'
    """
    t, c, h = real("t", t), positive("level", level), given("killed_pdf", killed_pdf)
    x = below("x", x, c)
    mass = _possible(x, inline(occupation_density)(x, c, killed_pdf=killed_pdf), "killed_pdf")
    return h(x, t, c) / mass if t > 0 else mp.zero


@precise
def supremum_cdf_given(
    w: Number,
    t: Number,
    x: Number,
    level: Number = 1,
    *,
    killed_pdf: Function,
    dps: int | None = None,
) -> Real:
    r"""Part (b): the chance that the supremum was at most $w$, given the time and the position.

    $$
    \frac{h_w(x, t)}{h_c(x, t)}, \qquad x \vee 0 \le w \le c.
    $$

    Examples
    --------
    Given a long wait for the stable passage, the supremum has the law $w^{\alpha-1}$ when $x < 0$
    is far below it.

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> def stable_pdf(x, t, c):
    ...     return h(x, t, 1.5, c)
    >>> nstr(supremum_cdf_given(0.25, 10**15, -(10**9), killed_pdf=stable_pdf), 8)
    '0.5'
    """
    w, t, c = real("w", w), positive("t", t), positive("level", level)
    x, h = below("x", x, c), given("killed_pdf", killed_pdf)
    whole = _possible(x, h(x, t, c), "killed_pdf")
    return h(x, t, min(w, c)) / whole if w > max(x, 0) else mp.zero
