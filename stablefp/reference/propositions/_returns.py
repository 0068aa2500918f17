"""Proposition 9: a process with no downward jumps can only come back through the level."""

from collections.abc import Callable

from mpmath.libmp import prec_to_dps

from .._machinery.arguments import Number, positive, real
from .._machinery.precision import Real, allow_cancellation, mp, precise, target
from .._machinery.results import Identity
from ._given import Function, given, over_splits


@precise
def _both(free: Callable[[], Real], crossed: Callable[[], Real], *, dps: int) -> tuple[Real, Real]:
    return free(), crossed()


def _subtract(free: Callable[[], Real], crossed: Callable[[], Real]) -> Real:
    """free() - crossed(), with each asked for just the digits that the subtraction takes.

    The usual guard bits would be more than a caller's own functions can supply.
    """
    wanted, lost = prec_to_dps(target()), 0
    while True:
        whole, part = _both(free, crossed, dps=wanted + lost + 1)
        noise = whole / 10 ** (wanted + lost)
        if part > whole + noise:
            raise ValueError(
                "value_pdf and hitting_pdf must belong to one process with no downward jumps, "
                f"but they give the density {mp.nstr(whole - part)}"
            )
        if not whole or whole - part >= whole / 10 ** (lost + 1):
            return whole - part
        lost = int(mp.log10(whole / max(whole - part, noise)))
        allow_cancellation(4 * lost)


@precise
def killed_pdf_by_first_visit(
    x: Number,
    t: Number,
    level: Number = 1,
    *,
    value_pdf: Function,
    hitting_pdf: Function,
    dps: int | None = None,
) -> Real:
    r"""$h_c(x, t)$, by splitting the paths that crossed at their first visit to the level.

    Statement
    ---------
    Let $X$ have no downward jumps and not be a subordinator. Suppose that each $X_t$ has a density
    $g_t$, and write $f_a$ for that of the time to hit $a$. Then for $c > 0$, $x < c$ and $t > 0$,
    the killed density $h_c(x, t)$ is both

    $$
    g_t(x) - \int_0^t f_c(s)\,g_{t-s}(x - c)\,\mathrm{d}s
    $$

    and

    $$
    g_t(x) - \int_0^t f_{x-c}(s)\,g_{t-s}(c)\,\mathrm{d}s.
    $$

    If $X$ has unbounded variation, as the stable process has, then for $d > 0$ it is also a
    convolution in time:

    $$
    h_c(-d, \cdot) = h_c(0, \cdot) * f_{-d}.
    $$

    Why it holds
    ------------
    Subtract from all the paths that end at $x$ those that have been above $c$. With no downward
    jumps, such a path has been exactly at $c$ on its way down. Conversely, a path that visits $c$
    goes above it, almost surely: either it came from above, or it has unbounded variation and
    enters both sides at once.

    So subtract the paths that visit $c$ before $t$. By the strong Markov property, such a path
    starts afresh at its first visit $s$, and then has the time $t - s$ to move by $x - c$. That is
    the first formula. The other two are proved with their functions, below.

    For $a < 0$ the density $f_a$ exists by Kendall's identity, which holds for every such process.
    For $c > 0$ the paper takes $f_c$ for granted. If there is none, read $f_c(s)\,\mathrm{d}s$ as
    the law of the hitting time.

    Numerical notes
    ---------------
    The two terms cancel near the level and at long times. The integral is then repeated with as
    many more digits as were lost.

    Examples
    --------
    For Brownian motion with drift $\mu$, the method of images gives $h$ as
    $g_t(x) - e^{2\mu c} g_t(x - 2c)$.

    >>> from mpmath import exp, npdf, nstr, sqrt
    >>> mu, x, t, c = -0.4, 0.3, 2.5, 1.4
    >>> def g(x, t):
    ...     return npdf(x, mu * t, sqrt(t))
    >>> brownian = dict(value_pdf=g, hitting_pdf=lambda a, t: abs(a) / t * g(a, t))
    >>> images = g(x, t) - exp(2 * mu * c) * g(x - 2 * c, t)
    >>> nstr([killed_pdf_by_first_visit(x, t, c, dps=10, **brownian), images], 9)
    '[0.127456066, 0.127456066]'
    >>> print(killed_pdf_by_first_visit(1.5, t, c, **brownian))
    0.0
    """
    x, t, c = real("x", x), positive("t", t), positive("level", level)
    g, f = given("value_pdf", value_pdf), given("hitting_pdf", hitting_pdf)
    if x >= c:
        return mp.zero

    def crossed() -> Real:
        return over_splits(lambda s, rest: f(c, s) * g(x - c, rest), t)

    return _subtract(lambda: g(x, t), crossed)


@precise
def killed_pdf_by_last_visit(
    x: Number,
    t: Number,
    level: Number = 1,
    *,
    value_pdf: Function,
    hitting_pdf: Function,
    dps: int | None = None,
) -> Real:
    r"""$h_c(x, t)$, by splitting the paths that crossed at their last visit to the level.

    $$
    g_t(x) - \int_0^t f_{x-c}(s)\,g_{t-s}(c)\,\mathrm{d}s.
    $$

    Why it holds
    ------------
    Turn the graph of the path through half a circle, so that it is read from its end. The path
    $s \mapsto X_t - X_{(t-s)-}$ has the same law and the same end $x$. The old path goes above $c$
    exactly when the new one goes below $x - c$.

    The new path does so by hitting $x - c$, at a time $s$. It then has the time $t - s$ to rise by
    $c$. That is the second formula, for which the paper cites Michna and others (2015) and Peskir
    (2008). It needs hitting times of points below only, which are the easy ones.

    Examples
    --------
    For the stable process it agrees with Theorem 1's series.

    >>> from functools import partial
    >>> from mpmath import nstr
    >>> from stablefp.reference.preliminaries import hitting_pdf, value_pdf
    >>> from stablefp.reference.theorem1 import h_double_series
    >>> stable = dict(
    ...     value_pdf=partial(value_pdf, alpha=1.7, dps=8),
    ...     hitting_pdf=partial(hitting_pdf, alpha=1.7, dps=8),
    ... )
    >>> by_last_visit = killed_pdf_by_last_visit(-1.1, 2.5, 1.4, dps=6, **stable)
    >>> nstr([by_last_visit, h_double_series(-1.1, 2.5, 1.7, 1.4)], 6)
    '[0.145446, 0.145446]'
    >>> print(killed_pdf_by_last_visit(1.5, 2.5, 1.4, **stable))
    0.0
    """
    x, t, c = real("x", x), positive("t", t), positive("level", level)
    g, f = given("value_pdf", value_pdf), given("hitting_pdf", hitting_pdf)
    if x >= c:
        return mp.zero

    def crossed() -> Real:
        return over_splits(lambda s, rest: f(x - c, s) * g(c, rest), t)

    return _subtract(lambda: g(x, t), crossed)


@precise
def descent_identity(
    depth: Number,
    t: Number,
    level: Number = 1,
    *,
    killed_pdf: Function,
    hitting_pdf: Function,
    dps: int | None = None,
) -> Identity:
    r"""Both sides of the convolution that reduces a position $-d < 0$ to position 0.

    $$
    h_c(-d, t) = \int_0^t h_c(0, t - s)\,f_{-d}(s)\,\mathrm{d}s.
    $$

    Why it holds
    ------------
    A descent by $c + d$ is a descent by $d$ and then an independent one by $c$, so
    $f_{-c-d} = f_{-d} * f_{-c}$. Likewise the process must hit $-d$ before it can be there, so
    $g(-d) = f_{-d} * g(0)$; in transforms, this is the formula for the resolvent. Both terms of the
    second formula thus have the factor $f_{-d}$. What is left is that formula for $h_c(0, \cdot)$.

    The paper omits the hypothesis of unbounded variation. Without it the process slides down at
    some speed $b$, and so spends time at $-d$ on its first arrival, which $g(0)$ does not count.
    The right side then lacks a term $f_{-d}(t)/b$.

    For the stable process $f_{-d}$ has mass 1, so the convolution makes the occupation density flat
    below zero. The sampler of Section 4 relies on it too.

    Examples
    --------
    Brownian motion with drift, where the method of images gives $h$.

    >>> from mpmath import exp, npdf, nstr, sqrt
    >>> def g(x, t):
    ...     return npdf(x, 0.4 * t, sqrt(t))
    >>> brownian = dict(
    ...     killed_pdf=lambda x, t, c: g(x, t) - exp(0.8 * c) * g(x - 2 * c, t),
    ...     hitting_pdf=lambda a, t: abs(a) / t * g(a, t),
    ... )
    >>> nstr(descent_identity(1.1, 2.5, level=1.4, dps=10, **brownian), 9)
    '(0.0980947488, 0.0980947488)'
    """
    d, t, c = positive("depth", depth), positive("t", t), positive("level", level)
    h, f = given("killed_pdf", killed_pdf), given("hitting_pdf", hitting_pdf)
    convolution = over_splits(lambda s, rest: h(mp.zero, rest, c) * f(-d, s), t)
    return Identity(h(-d, t, c), convolution)
