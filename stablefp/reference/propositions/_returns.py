"""Proposition 9: a process with no downward jumps can only come back through the level."""

from collections.abc import Callable

from mpmath.libmp import prec_to_dps

from .._machinery.arguments import Number, difference, positive, real
from .._machinery.precision import Real, allow_cancellation, mp, precise, target
from .._machinery.results import Identity
from ._given import Function, given, over_splits


@precise
def _both(free: Callable[[], Real], crossed: Callable[[], Real], *, dps: int) -> tuple[Real, Real]:
    return free(), crossed()


def _less_crossed(free: Callable[[], Real], crossed: Callable[[], Real]) -> Real:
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

    For a spectrally positive process that is not a subordinator, and $x < c$,

    $$
    h_c(x, t) = g_t(x) - \int_0^t f_c(s)\,g_{t-s}(x - c)\,\mathrm{d}s.
    $$

    Subtract from all the paths that end at $x$ those that have been above $c$. With no downward
    jumps, such a path has been exactly at $c$. By the strong Markov property it starts afresh at
    its first visit $s$, and then has the time $t - s$ to move by $x - c$.

    **Numerically** the two terms cancel near the level and at long times. The integral is then
    repeated with as many more digits as were lost.

    Examples
    --------
    For Brownian motion with drift $\mu = -1$, the method of images gives $h$ as
    $g_t(x) - e^{2\mu c} g_t(x - 2c)$.

    >>> from mpmath import exp, npdf, nstr, sqrt
    >>> def g(x, t):
    ...     return npdf(x, -t, sqrt(t))
    >>> def f(x, t):
    ...     return abs(x) / t * g(x, t)
    >>> by_first_visit = killed_pdf_by_first_visit(0.5, 2, value_pdf=g, hitting_pdf=f, dps=10)
    >>> nstr([by_first_visit, g(0.5, 2) - exp(-2) * g(-1.5, 2)], 10)
    '[0.0232659525, 0.0232659525]'
    """
    x, t, c = real("x", x), positive("t", t), positive("level", level)
    g, f = given("value_pdf", value_pdf), given("hitting_pdf", hitting_pdf)
    if x >= c:
        return mp.zero
    fall = difference(x, c)
    return _less_crossed(
        lambda: g(x, t), lambda: over_splits(lambda s, rest: f(c, s) * g(fall, rest), t)
    )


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
    h_c(x, t) = g_t(x) - \int_0^t f_{x-c}(s)\,g_{t-s}(c)\,\mathrm{d}s.
    $$

    Rotate the path by half a turn, so that it is read from its end. That does not change the law
    of its increments, and the stretch after the last visit to $c$ becomes a first descent by
    $c - x$. This form needs hitting times of points below only, which are the easy ones.

    Examples
    --------
    For the stable process it agrees with Theorem 1's series.

    >>> from functools import partial
    >>> from mpmath import nstr
    >>> from stablefp.reference import preliminaries, theorem1
    >>> g = partial(preliminaries.value_pdf, alpha=1.5, dps=8)
    >>> f = partial(preliminaries.hitting_pdf, alpha=1.5, dps=8)
    >>> by_last_visit = killed_pdf_by_last_visit(-1, 2, value_pdf=g, hitting_pdf=f, dps=6)
    >>> nstr([by_last_visit, theorem1.h_double_series(-1, 2, 1.5)], 6)
    '[0.173768, 0.173768]'
    """
    x, t, c = real("x", x), positive("t", t), positive("level", level)
    g, f = given("value_pdf", value_pdf), given("hitting_pdf", hitting_pdf)
    if x >= c:
        return mp.zero
    fall = difference(x, c)
    return _less_crossed(
        lambda: g(x, t), lambda: over_splits(lambda s, rest: f(fall, s) * g(c, rest), t)
    )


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

    A descent by $c + d$ is a descent by $c$ and then an independent one by $d$, so
    $f_{-c-d} = f_{-c} * f_{-d}$. Likewise the process must hit $-d$ before it can be there, so
    $g(-d) = g(0) * f_{-d}$. Both terms of the last-visit formula thus have the factor $f_{-d}$, and
    what is left is the formula for $h_c(0, \cdot)$. The sampler of Section 4 relies on this.

    Examples
    --------
    Brownian motion with drift $-1$ again:

    >>> from mpmath import exp, npdf, nstr, sqrt
    >>> def h(x, t, c):
    ...     return npdf(x, -t, sqrt(t)) - exp(-2 * c) * npdf(x - 2 * c, -t, sqrt(t))
    >>> def f(x, t):
    ...     return abs(x) / t * npdf(x, -t, sqrt(t))
    >>> nstr(descent_identity(3, 2, killed_pdf=h, hitting_pdf=f, dps=10), 10)
    '(0.2156717786, 0.2156717786)'
    """
    x, t, c = difference(0, positive("depth", depth)), positive("t", t), positive("level", level)
    h, f = given("killed_pdf", killed_pdf), given("hitting_pdf", hitting_pdf)
    return Identity(h(x, t, c), over_splits(lambda s, rest: h(mp.zero, rest, c) * f(x, s), t))
