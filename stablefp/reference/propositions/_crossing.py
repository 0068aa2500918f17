"""Proposition 7: the law of a passage that is made by a jump."""

from .._machinery.arguments import Number, difference, non_negative, positive, real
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
    r"""Part (a): the density of a passage at time $t$, from $x$ to $y > c$, after a supremum $w$.

    $$
    \begin{aligned}
    & \mathbb{P}(T_c \in \mathrm{d}t,\ X_{T_c-} \in \mathrm{d}x,\
        X_{T_c} \in \mathrm{d}y,\ \overline X_{T_c-} \in \mathrm{d}w) \\
    & \quad = \mathbf{1}\{x \vee 0 \le w \le c\}\;\mathrm{d}t\;\Pi(\mathrm{d}y - x) \\
    & \qquad \times \mathbb{P}(X_t \in \mathrm{d}x,\ \overline X_t \in \mathrm{d}w).
    \end{aligned}
    $$

    At most one jump is the passage: it starts with the supremum still at or below $c$, and ends
    above $c$. So any function of the passage is a sum over *all* jumps, of which at most one
    contributes. The jumps form a Poisson process of intensity $\mathrm{d}t\,\Pi(\mathrm{d}z)$, and
    each is independent of the path before it. The mean of such a sum is therefore an integral
    against that intensity (the compensation formula), and the display is its integrand.

    The proposition is about measures. This function covers the case in which they have densities.

    Examples
    --------
    For the stable process, Corollary 4 gives the joint density. Integrating out the supremum leaves
    Theorem 1.

    >>> from mpmath import nstr, quad
    >>> from stablefp.reference import corollaries, preliminaries, theorem1
    >>> stable = dict(
    ...     levy_density=lambda z: preliminaries.levy_density(z, 1.5),
    ...     joint_pdf=lambda x, w, t: corollaries.value_supremum_pdf(x, w, t, 1.5, dps=10),
    ... )
    >>> total = quad(lambda w: crossing_pdf(9, 0.5, 2, w, **stable), [0.5, 1], maxdegree=2)
    >>> nstr([total, theorem1.triple_pdf(9, 0.5, 1.5, alpha=1.5)], 6)
    '[0.000547932, 0.000547932]'
    """
    t, x, y, w = real("t", t), real("x", x), real("y", y), real("w", w)
    c = non_negative("level", level)
    rate, density = given("levy_density", levy_density), given("joint_pdf", joint_pdf)
    if not (t > 0 and max(x, 0) <= w <= c < y):
        return mp.zero
    return rate(difference(y, x)) * density(x, w, t)


@precise
def crossing_time_pdf(
    t: Number,
    level: Number = 1,
    *,
    levy_tail: Function,
    killed_pdf: Function,
    dps: int | None = None,
) -> Real:
    r"""Part (a), with all but the time integrated out.

    $$
    \frac{\mathbb{P}(T_c \in \mathrm{d}t,\ X_{T_c} > c)}{\mathrm{d}t}
        = \int_{-\infty}^c \overline\Pi(c - x)\,h_c(x, t)\,\mathrm{d}x.
    $$

    Examples
    --------
    The gamma process only rises, so $h_c$ is the gamma density. It has passed $c$ by time $t$ if
    $X_t > c$, which gives a second route to the density of $T_c$.

    >>> from mpmath import diff, e1, exp, gamma, gammainc, nstr
    >>> def killed_pdf(x, t, c):
    ...     return x ** (t - 1) * exp(-x) / gamma(t) if x > 0 else 0
    >>> by_jumps = crossing_time_pdf(2, 3, levy_tail=e1, killed_pdf=killed_pdf, dps=12)
    >>> nstr([by_jumps, diff(lambda t: gammainc(t, 3) / gamma(t), 2)], 12)
    '[0.197425419579, 0.197425419579]'
    """
    t, c = real("t", t), positive("level", level)
    tail, h = given("levy_tail", levy_tail), given("killed_pdf", killed_pdf)
    if t <= 0:
        return mp.zero
    return over_positions(lambda x, gap: tail(gap) * h(x, t, c), c)


@precise
def jump_probability(
    level: Number = 1, *, levy_tail: Function, occupation: Function, dps: int | None = None
) -> Real:
    r"""The probability of jumping over the level, which by part (b) is that of passing by a jump.

    $$
    \mathbb{P}(X_{T_c} > c) = \int_{-\infty}^c \overline\Pi(c - x)\,v_c(x)\,\mathrm{d}x.
    $$

    Part (b) says that $\mathbb{P}(X_{T_c-} < X_{T_c} = c) = 0$: no passage is a jump that lands
    exactly on the level. If the process cannot rise at once from where it is, such a landing is not
    yet a passage. If it can, it is not a compound Poisson process, and spends no time at any one
    point. But only countably many starting points have an atom of $\Pi$ that leads exactly to $c$,
    so the compensation formula gives these landings a rate of zero.

    What this integral leaves of $\mathbb{P}(T_c < \infty)$ is therefore the chance of creeping
    across with no jump at all.

    Examples
    --------
    The stable process does not creep, and nothing is left.

    >>> from mpmath import exp, nstr
    >>> from stablefp.reference import preliminaries, theorem1
    >>> jump_probability(
    ...     levy_tail=lambda z: preliminaries.levy_tail(z, 1.5),
    ...     occupation=lambda x, c: theorem1.occupation_density(x, 1.5, c),
    ...     dps=12,
    ... )
    mpf('1.0')

    Take instead unit exponential jumps at rate 1, with a drift of $-2$. Its scale function
    $W(x) = 1 - e^{-x/2}/2$ gives $v_c$. The passage is an insurer's ruin, whose probability is
    known to be $e^{-c/2}/2$.

    >>> def W(x):
    ...     return 1 - exp(-x / 2) / 2 if x > 0 else 0
    >>> ruin = jump_probability(
    ...     3, levy_tail=lambda z: exp(-z), occupation=lambda x, c: W(c) - W(x), dps=12
    ... )
    >>> nstr([ruin, exp(-1.5) / 2], 12)
    '[0.111565080074, 0.111565080074]'
    """
    c = positive("level", level)
    tail, v = given("levy_tail", levy_tail), given("occupation", occupation)
    return over_positions(lambda x, gap: tail(gap) * v(x, c), c)
