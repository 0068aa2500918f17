"""Section 4.2: far enough out, the sum over an index set is below h."""

from .._machinery.arguments import Number, positive, shown, whole
from .._machinery.precision import Real, allow_cancellation, checked_sum, mp, precise
from .._machinery.ties import exceeds
from ._anchors import least_sine, window
from ._checks import stable_index, unit_position
from ._index_sets import left_out
from ._terms import series_arguments, signed_terms, steps_to_vanish


@precise
def least_side(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> int:
    r"""The least side $R$ from which Lemma 18 applies at the corner of an index set.

    With $\epsilon = \delta_\alpha/24$, $s = (1 - x)\,t^{-1/\alpha}$ and $u = 1/t$, it is the least
    integer above

    $$
    \frac{W_\alpha}{\alpha - 1} \vee \Big(\frac{2u}{\epsilon}\Big)^{\frac{1}{\alpha-1}}
        \vee \Big(\frac{2s}{\epsilon}\Big)^{\frac{\alpha}{\alpha-1}}.
    $$

    The last two conditions are those of Lemma 18. The first keeps the corner in that lemma's wedge.
    For if $r \ge R$ and $r < k \le r + W_\alpha$, then $k < \alpha r$, and
    $r + 2 \le (2 - 1/\alpha)\,k$. So $(k, r)$, $(k, r + 1)$ and $(k, r + 2)$ are all in the wedge.

    Examples
    --------
    Each of the three conditions decides in turn. At $\alpha = 1.7$, $W_\alpha$ is 6.

    >>> from stablefp.reference.exact_sampling import least_sine
    >>> epsilon = least_sine(1.7) / 24
    >>> for x, t in (0.4, 900), (0.99, 0.3), (0.4, 0.3):
    ...     s, u = (1 - x) * t ** (-1 / 1.7), 1 / t
    ...     by_u = (2 * u / epsilon) ** (1 / 0.7)
    ...     by_s = (2 * s / epsilon) ** (1.7 / 0.7)
    ...     print(least_side(x, t, 1.7), f"{6 / 0.7:.1f} {by_u:.1f} {by_s:.1f}")
    9 8.6 0.1 4.9
    8969 8.6 8968.5 21.9
    454957 8.6 8968.5 454956.1
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    s, u = series_arguments(x, t, alpha)
    epsilon = least_sine(alpha) / 24
    far = max((2 * u / epsilon) ** (1 / (alpha - 1)), (2 * s / epsilon) ** (alpha / (alpha - 1)))
    return 1 + max(_floor(far, (x, t, alpha)), int(mp.floor(window(alpha) / (alpha - 1))))


def _floor(value: Real, arguments: tuple[Real, ...]) -> int:
    """The floor of a positive function of the arguments, which may be an integer or beside one."""
    allow_cancellation(mp.mag(value))
    nearest = mp.nint(value)
    return int(nearest) - exceeds(nearest, value, *arguments)


@precise
def piece_sums(
    x: Number, t: Number, alpha: Number, side: int, *, dps: int | None = None
) -> list[Real]:
    r"""The sums of the series over $E_1$ to $E_4$, for $r$ = `side`.

    Statement
    ---------
    Let $0 \le x < 1$ and $t > 0$, and let $r$ be at least the $R$ of `least_side`. Write $k_n$ for
    the first anchor beyond $r$ with the parity of $n$. The terms outside $S'_r$ fall into four
    pieces.

    | Piece | Its terms $(k, n)$ |
    |---|---|
    | $E_1$ | $k < k_r$ and $n \ge r + 1$, where the term $(k, r)$ is not positive |
    | $E_2$ | $k < k_r$ and $n \ge r + 2$, where the term $(k, r)$ is positive |
    | $E_3$ | $k \ge k_n$ and $n \le r - 1$ |
    | $E_4$ | $k \ge k_r$ and $n \ge r$ |

    No piece has a negative sum, and $E_3$ has a positive one. So the sum over $S'_r$ is strictly
    below $h_1(x, t)$.

    Why it holds
    ------------
    The series converges absolutely, so each piece may be summed in the order that suits it. By the
    choice of $R$, Lemma 18 applies at $(k_n, r)$, $(k_r, r + 1)$ and $(k_r, r + 2)$, with
    $\epsilon = \delta_\alpha/24$.

    *$E_1$ and $E_2$, by columns.* Up a column the sine is fixed and the sign alternates. The set
    was extended by a term where needed, so that each of these columns starts with a term that is
    not negative. By the second bound of Lemma 18, all the rest of the column is at most $2\epsilon$
    times that term.

    *$E_3$, by rows.* Along a row the sine varies, and a positive term might be tiny. That is why
    the row was cut at an anchor: its first term is at least $\delta_\alpha M_{k_n,n}$. By the third
    bound, the rest is at most $2\epsilon M_{k_n,n}$, and $2\epsilon < \delta_\alpha$.

    *$E_4$, all at once.* Neither rows nor columns will do here, since many of them start with a
    negative term. But the corner $(k_r, r)$ is at an anchor too, and is at least
    $\delta_\alpha M_{k_r,r}$. By the first bound, the whole quadrant beyond it is at most
    $24\epsilon M_{k_r,r}$. So the corner alone pays for it. This is the reason for the 24 in
    $\epsilon$.

    Numerical notes
    ---------------
    Each step outwards gains a factor $\epsilon$ or better, which tells where to stop.

    Examples
    --------
    The four sums for the set in the figure. Together they are $h$ less the sum over $S'_9$, which
    takes 40 digits to see by subtraction.

    >>> from mpmath import fsum, nstr, workdps
    >>> from stablefp.reference.exact_sampling import index_set
    >>> from stablefp.reference.theorem1 import h, h_term
    >>> point = "0.4", 900, "1.7"
    >>> sums = piece_sums(*point, side=9)
    >>> nstr(sums, 4)
    '[1.48e-43, 5.962e-44, 4.772e-30, 9.036e-57]'
    >>> with workdps(40):
    ...     inside = fsum(h_term(k, n, *point) for k, n in index_set(9, "1.7"))
    ...     print(nstr([fsum(sums), h(*point) - inside], 12))
    [4.772073816e-30, 4.772073816e-30]
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    r = _at_least(side, least=least_side(x, t, alpha))
    s, u = series_arguments(x, t, alpha)
    pieces = left_out(r, alpha, _extent(r, alpha))
    return [checked_sum(signed_terms(piece, s, u, alpha)) for piece in pieces]


def _extent(r: int, alpha: Real) -> int:
    """How far out the terms of the pieces count, at the working precision."""
    return r + window(alpha) + steps_to_vanish(least_sine(alpha) / 24)


def _at_least(side: int, least: int) -> int:
    """A side that is large enough."""
    if whole("side", side, least=1) < least:
        raise ValueError(f"side must be at least least_side, {shown(least)}, got {shown(side)}")
    return int(side)
