"""Lemmas 17 to 20, on which the sampler of Section 4.2 rests."""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple

from .._machinery.arguments import Number, positive, whole
from .._machinery.cost import charge, estimate
from .._machinery.precision import accuracy, mp, precise
from .._machinery.results import Bound, with_slack
from ..exact_sampling import envelope, row_end, term_size, window
from ..exact_sampling._checks import exact_index, stable_index, unit_position
from ..exact_sampling._terms import Cell, sizes
from ..theorem1 import h

__all__ = ["TailBounds", "envelope_bound", "tail_bounds", "term_ratio_bound", "window_bound"]


class TailBounds(NamedTuple):
    """The three bounds of Lemma 18: over the `quadrant`, up a `column`, and along a `row`."""

    quadrant: Bound
    column: Bound
    row: Bound


@precise
def envelope_bound(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Bound:
    r"""Lemma 17, corrected: for $0 \le x < 1$ and $t > 0$,

    $$
    h_1(x, t) \le H_\alpha(t) = C_\alpha \left( t^{-1/\alpha} \wedge t^{-1-1/\alpha} \right).
    $$

    There is one argument for each power.

    - *Short times.* Killing only removes paths, and $g_t$ decreases on $[0, \infty)$. So
      $h_1(x, t) \le g_t(0)$, which is $t^{-1/\alpha}/(\alpha\,\Gamma(1 - 1/\alpha))$.
    - *Long times.* For $t \ge 1$, each term of Theorem 1's series is at most $t^{-1-1/\alpha}$
      times its size at $t = 1$ and $x = 0$. Write $\Gamma(k/\alpha + n)$ as Euler's integral, and
      those sizes sum to less than $\int_0^\infty E_{\alpha,\alpha}(s)\,e^{s^{1/\alpha} - s}
      \,\mathrm{d}s$. The definition of $D$ gives $E_{\alpha,\alpha}(s) \le D e^{s/2}$, and
      $s^{1/\alpha} \le s/4$ from $s = \theta^\alpha$ on. Splitting the integral there gives
      $D\,(\theta^\alpha e^\theta + 4)$.

    The second argument ignores all cancellation, which is why the slack is so large.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(envelope_bound(0, 10, 1.8), 5)
    '(0.0083015, 193.62, 193.62)'

    The first argument, by contrast, loses nothing as $t \to 0$ at $x = 0$.

    >>> from mpmath import gamma
    >>> nstr([envelope_bound(0, "0.001", 1.5).value, 100 / (1.5 * gamma(1 / 3))], 10)
    '[24.88547826, 24.88547826]'
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    return with_slack(h(x, t, alpha), envelope(t, alpha))


def _at_most(name: str, value: int | None, most: int) -> int:
    chosen = most if value is None else whole(name, value, least=1)
    if chosen > most:
        raise ValueError(f"{name} must be from 1 to {most}, got {value}")
    return chosen


@precise
def tail_bounds(
    k: int,
    n: int,
    s: Number,
    u: Number,
    epsilon: Number,
    alpha: Number,
    *,
    column: int | None = None,
    row: int | None = None,
    dps: int | None = None,
) -> TailBounds:
    r"""Lemma 18: far enough out, a term outweighs all the terms beyond it.

    Let $0 < \epsilon < 1/2$, and let $(k, n)$ satisfy

    $$
    \begin{gathered}
    n > (2u/\epsilon)^{1/(\alpha-1)}, \qquad k > (2s/\epsilon)^{\alpha/(\alpha-1)}, \\
    k/\alpha \le n \le (2 - 1/\alpha)\,k.
    \end{gathered}
    $$

    Then for every $k' \le k$ and $n' \le n$,

    $$
    \begin{aligned}
    \sum_{i, j \ge 0,\ i + j \ge 1} m_{k+i,n+j} &\le 24\,\epsilon\,m_{k,n}, \\
    \sum_{j \ge 1} m_{k',n+j} &\le 2\,\epsilon\,m_{k',n}, \\
    \sum_{i \ge 1} m_{k+i,n'} &\le 2\,\epsilon\,m_{k,n'}.
    \end{aligned}
    $$

    By Lemma 20 in its sharper form, a step up in $n$ multiplies a term by less than $\epsilon$ when
    it is taken on or above the line $n = k/\alpha$. So does a step in $k$ on or below the line
    $n = (2 - 1/\alpha)\,k$. The last two bounds are therefore geometric series.

    For the first, walk from $(k, n)$ to $(k + i, n + j)$: diagonally as far as possible, and then
    straight. The diagonal stays in the wedge between the two lines, and the straight part is on the
    right side of its own line. Every step gains $\epsilon$, so the term is at most
    $\epsilon^{i \vee j}\,m_{k,n}$. There are $2p + 1$ terms with $i \vee j = p$, and
    $\sum_{p \ge 1} (2p + 1)\,\epsilon^p < 10\,\epsilon$.

    !!! abstract "Added by this project"
        This walk replaces the paper's, which follows the lower edge of the wedge.

    The keywords `column` and `row` are $k'$ and $n'$. By default they are $k$ and $n$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> from stablefp.reference.exact_sampling import term_size
    >>> bounds = tail_bounds(70, 70, s=0.5, u=1, epsilon=0.25, alpha=1.5)
    >>> nstr([bound.value / bound.bound for bound in bounds], 3)
    '[0.0578, 0.242, 0.403]'

    The column, summed directly:

    >>> direct = sum(term_size(70, 70 + j, 0.5, 1, 1.5) for j in range(1, 20))
    >>> nstr([bounds.column.value, direct], 10)
    '[1.83702445e-99, 1.83702445e-99]'
    """
    k, n = whole("k", k, least=1), whole("n", n, least=1)
    column, row = _at_most("column", column, k), _at_most("row", row, n)
    s, u, alpha = positive("s", s), positive("u", u), stable_index(alpha)
    epsilon, exact = positive("epsilon", epsilon), exact_index(alpha)
    if epsilon >= 0.5:
        raise ValueError(f"epsilon must be in (0, 1/2), got {mp.nstr(epsilon, 15)}")
    if not k / exact <= n <= (2 - 1 / exact) * k:
        raise ValueError(f"n must be between k/alpha and (2 - 1/alpha) k, got n = {n}, k = {k}")
    for name, value, least in [
        ("n", n, (2 * u / epsilon) ** (1 / (alpha - 1))),
        ("k", k, (2 * s / epsilon) ** (alpha / (alpha - 1))),
    ]:
        if value <= least:
            raise ValueError(f"{name} must be above {mp.nstr(least, 8)} in Lemma 18, got {value}")

    def tail(first: Cell, rest: Iterable[Cell], factor: int) -> Bound:
        total = mp.fsum(size for _, size in sizes(rest, s, u, alpha))
        return with_slack(total, factor * epsilon * term_size(*first, s, u, alpha))

    # Every further step gains a factor epsilon, so these many leave nothing.
    steps = math.ceil(accuracy() / float(-mp.log(epsilon, 2))) + 2
    charge(estimate(mp.prec, operations=5 * steps**2), f"A sum of {steps**2:.2g} terms")
    ks, ns = range(k, k + steps), range(n, n + steps)
    return TailBounds(
        tail((k, n), itertools.islice(itertools.product(ks, ns), 1, None), 24),
        tail((column, n), itertools.product([column], ns[1:]), 2),
        tail((k, row), itertools.product(ks[1:], [row]), 2),
    )


def window_bound(start: int, alpha: Number) -> Bound:
    r"""Lemma 19, corrected: any $W_\alpha$ consecutive integers hold an even and an odd anchor.

    An anchor is an integer in $A_\alpha$ (see `exact_sampling.is_anchor`), and

    $$
    W_\alpha = 2 \left\lceil \frac{b}{2(\alpha - 1)} \right\rceil + 2,
        \qquad b = 2 \wedge (2\alpha - 1).
    $$

    The gaps of $A_\alpha$ are open intervals of length $b$, and they recur with period $2\alpha$.
    Suppose that $m$ successive integers of one parity all miss $A_\alpha$. They are 2 apart and
    $b \le 2$, so each is in a gap of its own. The first and the last are therefore more than
    $2\alpha\,(m - 1) - b$ apart. But they are $2(m - 1)$ apart, so $m - 1 < b/(2(\alpha - 1))$.
    A window of $W_\alpha$ integers has more of each parity than that allows.

    The value returned is the number of integers, from `start` on, that it takes to meet an anchor
    of each parity. All three fields are integers.

    Examples
    --------
    The bound is attained.

    >>> max(window_bound(start, "1.8") for start in range(1, 19))
    Bound(value=6, bound=6, slack=0)
    """
    before = whole("start", start, least=1) - 1
    needed = max(row_end(n, before, alpha) for n in (1, 2)) - before
    return Bound(needed, window(alpha), window(alpha) - needed)


@precise
def term_ratio_bound(
    part: str,
    k: int,
    n: int,
    s: Number,
    u: Number,
    alpha: Number,
    *,
    sharp: bool = False,
    dps: int | None = None,
) -> Bound:
    r"""Lemma 20: the ratio of a term to its neighbour. `part` is `"a"`, `"b"` or `"c"`.

    With $U = u/(n - 1)^{\alpha-1}$ and $S = s/(k + 1)^{1-1/\alpha}$,

    | Part | If | then |
    |---|---|---|
    | (a) | $n \ge k/\alpha$ | $m_{k,n+1}/m_{k,n} < 2U$ |
    | (b) | $n \le (2 - 1/\alpha)(k + 1)$ | $m_{k+1,n}/m_{k,n} < 2S$ |
    | (c) | both hold | $m_{k+1,n+1}/m_{k,n} < 6SU$ |

    Each ratio is a ratio of gamma functions. Gautschi's inequality says that for $0 < p < 1$,
    $\Gamma(z + p)/\Gamma(z)$ lies between $(z + p - 1)^p$ and $(z + p)^p$. A step in $n$ brings a
    factor $k/\alpha + n \le 2n$, and divides by $\Gamma(\alpha n + \alpha)/\Gamma(\alpha n)$. A
    step in $k$ brings at most $((k + 1)/\alpha + n)^{1/\alpha}$, and divides by $k + 1$. Part (c)
    is one step of each kind.

    !!! abstract "Added by this project"
        The sharper form that follows is not in the paper.

    As printed, (a) and (c) need $n \ge 2$. But the same inequality gives

    $$
    \frac{\Gamma(\alpha n + \alpha)}{\Gamma(\alpha n)}
        = \alpha n\,\frac{\Gamma(\alpha n + \alpha)}{\Gamma(\alpha n + 1)} > (\alpha n)^\alpha,
    $$

    so they hold for all $n \ge 1$ with $n$ in place of $n - 1$. That is the form which Lemma 18
    needs, and `sharp=True` selects it.

    Examples
    --------
    At $k = n = 3$ and $\alpha = 3/2$, a step in $n$ multiplies by $5\,\Gamma(4.5)/\Gamma(6)$.

    >>> from mpmath import gamma, nstr
    >>> nstr(term_ratio_bound("a", 3, 3, s=1, u=1, alpha=1.5), 6)
    '(0.484655, 1.41421, 0.929558)'
    >>> nstr(5 * gamma(4.5) / gamma(6), 6)
    '0.484655'
    """
    if part not in ("a", "b", "c"):
        raise ValueError(f"part must be 'a', 'b' or 'c', got {part!r}")
    k, n = whole("k", k, least=1), whole("n", n, least=1)
    s, u, alpha = positive("s", s), positive("u", u), stable_index(alpha)
    exact, across, up = exact_index(alpha), part != "a", part != "b"
    bound = mp.mpf(6 if part == "c" else 2)
    if up:
        if n < k / exact:
            raise ValueError(f"n must be at least k/alpha in part ({part}), got n = {n}, k = {k}")
        if n == 1 and not sharp:
            raise ValueError(f"n must be at least 2 in part ({part}) unless sharp=True, got 1")
        bound *= u / (n if sharp else n - 1) ** (alpha - 1)
    if across:
        if n > (2 - 1 / exact) * (k + 1):
            raise ValueError(
                f"n must be at most (2 - 1/alpha)(k + 1) in part ({part}), got n = {n}, k = {k}"
            )
        bound *= s / (k + 1) ** (1 - 1 / alpha)
    return with_slack(
        term_size(k + across, n + up, s, u, alpha) / term_size(k, n, s, u, alpha), bound
    )
