"""Proposition 7: the law of a passage that is made by a jump."""

from .._machinery.arguments import Number, non_negative, positive, real
from .._machinery.precision import Real, mp, precise
from ._given import Function, given, over_positions


@precise
def crossing_pdf(
    t: Number,
    x: Number,
    y: Number,
    w: Number,
    level: Number = 1,
    *,
    levy_density: Function,
    joint_pdf: Function,
    dps: int | None = None,
) -> Real:
    r"""The density of a passage at time $t$, from $x$ to $y > c$, after a supremum $w$.

    Statement
    ---------
    Let $X$ be any Lévy process, with Lévy measure $\Pi$, and let $c \ge 0$.

    **(a)** For $t > 0$ and $y > c$,

    $$
    \begin{aligned}
    & \mathbb{P}(T_c \in \mathrm{d}t,\ X_{T_c-} \in \mathrm{d}x, \\
    & \qquad X_{T_c} \in \mathrm{d}y,\ \overline X_{T_c-} \in \mathrm{d}w) \\
    & = \mathbf{1}\{x \vee 0 \le w \le c\}\;\mathrm{d}t\;\Pi(\mathrm{d}y - x) \\
    & \qquad \times \mathbb{P}(X_t \in \mathrm{d}x,\ \overline X_t \in \mathrm{d}w).
    \end{aligned}
    $$

    **(b)** No passage is a jump that lands exactly on the level:

    $$
    \mathbb{P}(X_{T_c-} < X_{T_c} = c) = 0.
    $$

    Why it holds
    ------------
    **(a)** A jump is the passage if it starts with the supremum still at or below $c$, and ends
    above $c$. At most one jump does so. So any function of such a passage is a sum over *all*
    jumps, of which at most one contributes.

    The jumps form a Poisson process of intensity $\mathrm{d}t\,\Pi(\mathrm{d}z)$, and each is
    independent of the path before it. The mean of the sum is therefore an integral against that
    intensity. This is the compensation formula, for which the paper cites Bertoin (1996, p. 7). At
    a fixed time $t$ there is almost surely no jump, so $X_{t-}$ may be written $X_t$. The display
    is the integrand, with $y = x + z$.

    **(b)** A compound Poisson process rests where it lands, so a landing on $c$ is not yet a
    passage. Any other Lévy process spends no time at any one point, and so none in a countable set.
    A jump from $x$ lands on $c$ at the rate $\Pi(\{c - x\})$, which is zero for all but countably
    many $x$. By the compensation formula, the mean number of such landings is 0.

    For stable processes part (b) was known; the paper cites Bertoin (1996, Proposition VIII.8).

    Numerical notes
    ---------------
    The proposition is about measures. This function covers the case in which they have densities.

    Examples
    --------
    For the stable process, Corollary 4 gives the joint density. Integrating out the supremum leaves
    Theorem 1.

    >>> from mpmath import nstr, quad
    >>> from stablefp.reference.corollaries import value_supremum_pdf
    >>> from stablefp.reference.preliminaries import levy_density
    >>> from stablefp.reference.theorem1 import triple_pdf
    >>> stable = dict(
    ...     levy_density=lambda z: levy_density(z, 1.7),
    ...     joint_pdf=lambda x, w, t: value_supremum_pdf(x, w, t, 1.7, dps=10),
    ... )
    >>> def density(w):
    ...     return crossing_pdf(25, 0.3, 1.5, w, level=1.4, dps=8, **stable)
    >>> total = quad(density, [0.3, 1.4], method="gauss-legendre", maxdegree=3)
    >>> nstr([total, triple_pdf(25, 0.3, 1.2, 1.7, level=1.4)], 7)
    '[0.0006208114, 0.0006208114]'

    A path whose supremum is above the level has passed it already.

    >>> print(density(1.45))
    0.0
    """
    t, x, y, w = real("t", t), real("x", x), real("y", y), real("w", w)
    c = non_negative("level", level)
    rate, density = given("levy_density", levy_density), given("joint_pdf", joint_pdf)
    if not (t > 0 and max(x, 0) <= w <= c < y):
        return mp.zero
    return rate(y - x) * density(x, w, t)


@precise
def crossing_time_pdf(
    t: Number,
    level: Number = 1,
    *,
    levy_tail: Function,
    killed_pdf: Function,
    dps: int | None = None,
) -> Real:
    r"""The density of a passage by a jump at time $t$: part (a), with all else integrated out.

    Integrating over $w \le c$ leaves the killed density, and over $y > c$ the tail of $\Pi$. So the
    density is

    $$
    \int_{-\infty}^c \overline\Pi(c - x)\,h_c(x, t)\,\mathrm{d}x.
    $$

    Examples
    --------
    The gamma process only rises, so $h_c$ is the gamma density. It has passed $c$ by time $t$ if
    $X_t > c$, which gives a second route to the density of $T_c$.

    >>> from mpmath import diff, e1, exp, gamma, gammainc, nstr
    >>> def h(x, t, c):
    ...     return x ** (t - 1) * exp(-x) / gamma(t) if 0 < x < c else 0
    >>> def density(t):
    ...     return crossing_time_pdf(t, 1.4, levy_tail=e1, killed_pdf=h, dps=10)
    >>> nstr([density(0.6), diff(lambda t: gammainc(t, 1.4) / gamma(t), 0.6)], 10)
    '[0.2785785276, 0.2785785276]'
    >>> print(density(0))
    0.0
    """
    t, c = real("t", t), positive("level", level)
    tail, h = given("levy_tail", levy_tail), given("killed_pdf", killed_pdf)
    if t <= 0:
        return mp.zero
    return over_positions(lambda x, depth: tail(depth) * h(x, t, c), c)


@precise
def jump_probability(
    level: Number = 1, *, levy_tail: Function, occupation: Function, dps: int | None = None
) -> Real:
    r"""The probability that the level is passed by a jump.

    By part (b), such a jump ends above the level. So integrate part (a) over the time as well. With
    $v_c(x)$ the integral of $h_c(x, t)$ over $t$, that gives

    $$
    \int_{-\infty}^c \overline\Pi(c - x)\,v_c(x)\,\mathrm{d}x.
    $$

    What this leaves of $\mathbb{P}(T_c < \infty)$ is the chance of *creeping* across, with no jump.

    Examples
    --------
    The stable process does not creep, and nothing is left.

    >>> from mpmath import exp, nstr
    >>> from stablefp.reference.preliminaries import levy_tail
    >>> from stablefp.reference.theorem1 import occupation_density
    >>> stable = dict(
    ...     levy_tail=lambda z: levy_tail(z, 1.7),
    ...     occupation=lambda x, c: occupation_density(x, 1.7, c),
    ... )
    >>> nstr(jump_probability(1.4, dps=10, **stable), 10)
    '1.0'

    Take instead unit exponential jumps at rate 1, with a drift of $-2$. Its scale function
    $W(x) = 1 - e^{-x/2}/2$ gives $v_c$. The passage is an insurer's ruin, whose probability is
    known to be $e^{-c/2}/2$.

    >>> def W(x):
    ...     return 1 - exp(-x / 2) / 2 if x > 0 else 0
    >>> insurer = dict(
    ...     levy_tail=lambda z: exp(-z), occupation=lambda x, c: W(c) - W(x)
    ... )
    >>> nstr([jump_probability(1.4, dps=10, **insurer), exp(-0.7) / 2], 10)
    '[0.2482926519, 0.2482926519]'
    """
    c = positive("level", level)
    tail, v = given("levy_tail", levy_tail), given("occupation", occupation)
    return over_positions(lambda x, depth: tail(depth) * v(x, c), c)
