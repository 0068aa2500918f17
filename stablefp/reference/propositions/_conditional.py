"""Proposition 8: given the position before the passage, the jump is independent of the past."""

from .._machinery.arguments import Number, below, positive, real
from .._machinery.precision import Real, inline, mp, precise
from ._given import Function, given, over_half_line, over_times


def _possible(x: Real, mass: Real, name: str) -> Real:
    """`mass`, by which a conditional law at x is divided, unless it is 0."""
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
    r"""$v_c(x)$, the mean time spent at $x$ before the passage, per unit of length.

    Statement
    ---------
    Let $X$ be a Lévy process that has upward jumps, and suppose that each $X_t$ has a density. Fix
    $c > 0$.

    **(a)** For almost every $x \le c$,

    $$
    v_c(x) = \int_0^\infty h_c(x, t)\,\mathrm{d}t < \infty.
    $$

    **(b)** Condition on the passage being a jump. Then its start $x = X_{T_c-}$ lies where
    $\overline\Pi(c - x)\,v_c(x) > 0$. Given $x$, the jump is independent of the pair
    $(T_c, \overline X_{T_c-})$, and

    - the jump has the law $\Pi(\mathrm{d}z)/\overline\Pi(c - x)$ on $z > c - x$;
    - the time has the density $h_c(x, t)/v_c(x)$;
    - given also $T_c = t$, the supremum is at most $w$ with the probability $h_w(x, t)/h_c(x, t)$,
      for $x \vee 0 \le w \le c$.

    Why it holds
    ------------
    **(a)** The integral of $v_c$ over $[a, c]$ is the mean time spent there before the passage. It
    is enough that this is finite for every $a$. A quick run of upward jumps can lift the process by
    any amount. So from anywhere in $[a, c]$, it passes $c$ within one unit of time with a chance of
    at least some $p > 0$. Start such a trial whenever the process is in $[a, c]$ and none is
    running. The trials cover all the time spent there, and on average at most $1/p$ are needed.

    That argument is this project's. The paper's has two cases. A transient process spends a finite
    time in any interval. For a recurrent one, the Wiener–Hopf factorisation bounds the time by a
    product of the two ladder renewal measures. For this step it cites Bertoin (1996, Theorem VI.20)
    and Doney and Kyprianou (2006).

    **(b)** By Proposition 7(b), a passage by a jump ends above the level. So integrate
    Proposition 7(a) over suprema up to $w$. That leaves

    $$
    h_w(x, t)\,\mathrm{d}t\,\mathrm{d}x \times \mathbf{1}\{z > c - x\}\,\Pi(\mathrm{d}z).
    $$

    At a fixed $x$, this is a function of $(t, w)$ times a function of $z$. That is the
    independence. The two factors have the masses $v_c(x)$ and $\overline\Pi(c - x)$, whose product
    is the density of the position. Dividing each factor by its mass gives the three laws.

    Examples
    --------
    The gamma process has $v(x) \to 1$, the reciprocal of its mean, by the renewal theorem.

    >>> from mpmath import exp, gamma, nstr
    >>> def gamma_pdf(x, t, c):
    ...     return x ** (t - 1) * exp(-x) / gamma(t)
    >>> for x in (1, 5, 15, 21):
    ...     print(x, nstr(occupation_density(x, 20, killed_pdf=gamma_pdf, dps=8), 8))
    1 1.0329209
    5 1.0000943
    15 1.0
    21 0.0

    The stable process has a closed form.

    >>> from stablefp.reference import theorem1
    >>> def stable_pdf(x, t, c):
    ...     return theorem1.h(x, t, 1.7, c, dps=8)
    >>> by_quadrature = occupation_density(-1.1, 0.6, killed_pdf=stable_pdf, dps=6)
    >>> nstr([by_quadrature, theorem1.occupation_density(-1.1, 1.7, 0.6)], 6)
    '[0.769688, 0.769688]'
    """
    x, c, h = real("x", x), positive("level", level), given("killed_pdf", killed_pdf)
    return over_times(lambda x, t: h(x, t, c), x) if x < c else mp.zero


@precise
def jump_pdf_given(
    z: Number, x: Number, level: Number = 1, *, levy_density: Function, dps: int | None = None
) -> Real:
    r"""Part (b): the density of the jump at $z$, given a passage by a jump from $x$.

    $$
    \frac{\mathbf{1}\{z > c - x\}\,\Pi(\mathrm{d}z)}{\overline\Pi(c - x)}.
    $$

    Examples
    --------
    A stable jump is Pareto, with the density $\alpha\,(c - x)^\alpha z^{-\alpha-1}$.

    >>> from mpmath import exp, nstr, power
    >>> stable = dict(level=1.4, levy_density=lambda z: z**-2.7, dps=10)
    >>> pareto = 1.7 * power(1.1, 1.7) / 2.5**2.7
    >>> nstr([jump_pdf_given(2.5, 0.3, **stable), pareto], 9)
    '[0.168414105, 0.168414105]'
    >>> print(jump_pdf_given(1.05, 0.3, **stable))
    0.0

    An exponential jump forgets how far it had to go.

    >>> forgetful = jump_pdf_given(7, -4, 1.4, levy_density=lambda z: exp(-z), dps=10)
    >>> nstr([forgetful, exp(-1.6)], 9)
    '[0.201896518, 0.201896518]'
    """
    z, c, rate = real("z", z), positive("level", level), given("levy_density", levy_density)
    x = below("x", x, c)
    tail = _possible(x, over_half_line(lambda y: rate(c - x + y), c - x), "the Lévy tail")
    return rate(z) / tail if z > c - x else mp.zero


@precise
def time_pdf_given(
    t: Number, x: Number, level: Number = 1, *, killed_pdf: Function, dps: int | None = None
) -> Real:
    r"""Part (b): the density of the passage time at $t$, given a passage by a jump from $x$.

    $$
    \frac{h_c(x, t)}{v_c(x)}.
    $$

    Examples
    --------
    The subordinator with $\mathbb{E}\,e^{-qX_t} = e^{-t\sqrt q}$ has Lévy's density. Given the
    position, its passage time is Rayleigh, with the density $t\,e^{-t^2/4x}/(2x)$.

    >>> from mpmath import exp, nstr, pi, sqrt
    >>> def levy_pdf(x, t, c):
    ...     return t * exp(-(t**2) / (4 * x)) / sqrt(4 * pi * x**3) if x < c else 0
    >>> def density(t):
    ...     return time_pdf_given(t, 1.1, level=1.4, killed_pdf=levy_pdf, dps=10)
    >>> nstr([density(0.6), 0.6 * exp(-0.36 / 4.4) / 2.2], 9)
    '[0.251301676, 0.251301676]'
    >>> print(density(-0.1))
    0.0
    """
    t, c, h = real("t", t), positive("level", level), given("killed_pdf", killed_pdf)
    x = below("x", x, c)
    v = _possible(x, inline(occupation_density)(x, c, killed_pdf=killed_pdf), "killed_pdf")
    return h(x, t, c) / v if t > 0 else mp.zero


def _down_to_the_edge(h: Function) -> Function:
    """`h`, taken to be 0 at the level max(x, 0) if it fails there, as it is if X rises at once."""

    def extended(x: Real, t: Real, c: Real) -> Real:
        try:
            return h(x, t, c)
        except (ValueError, ZeroDivisionError):
            if c > max(x, 0):
                raise
            return mp.zero

    return extended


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

    Numerical notes
    ---------------
    There can be an atom at $w = x \vee 0$: a subordinator is always at its supremum, and a process
    that starts by drifting down may never rise above 0. So `killed_pdf` is called at that level
    too. If it refuses, as `theorem1.h` does at level 0, there is taken to be no atom.

    Examples
    --------
    After a long wait for the stable passage, only the first term of each series for $h$ counts. The
    chance is then $(w/c)^{\alpha-1}\,(w - x)/(c - x)$.

    >>> from mpmath import nstr, power
    >>> from stablefp.reference.theorem1 import h
    >>> stable = dict(level=1.4, killed_pdf=lambda x, t, c: h(x, t, 1.7, c))
    >>> first_terms = power(0.9 / 1.4, 0.7) * 1.2 / 1.7
    >>> nstr([supremum_cdf_given(0.9, 1e30, -0.3, **stable), first_terms], 12)
    '[0.518098644806, 0.518098644806]'
    >>> nstr([supremum_cdf_given(w, 25, -0.3, **stable) for w in (-0.1, 1.5)])
    '[0.0, 1.0]'
    """
    w, t, c = real("w", w), positive("t", t), positive("level", level)
    x, h = below("x", x, c), _down_to_the_edge(given("killed_pdf", killed_pdf))
    whole = _possible(x, h(x, t, c), "killed_pdf")
    return h(x, t, min(w, c)) / whole if w >= max(x, 0) else mp.zero
