"""What the sampler of Section 4.2 would cost if it were run as written."""

from typing import NamedTuple

from .._machinery.arguments import Number, positive, whole
from .._machinery.precision import Real, mp, precise
from ..theorem1 import occupation_density
from ._checks import exact_index, stable_index, unit_position
from ._decomposition import least_side
from ._index_sets import least_sine, window
from ._paper_envelope import envelope_constant


class LiteralCost(NamedTuple):
    """The cost of the paper's sampler at one position.

    Attributes
    ----------
    proposals
        The mean number of proposals for one draw.
    side
        The least $R$ for a proposal at the given time.
    terms
        $R^2$. That proposal sums at least this many terms.
    """

    proposals: Real
    side: int
    terms: Real


@precise
def literal_cost(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> LiteralCost:
    r"""The proposals that a draw takes at position $x$, and the terms that one takes at time $t$.

    The weights $c_l = 2^{-l+1}$ sum to 2, and $h_1(x, \cdot)$ has mass $v_1(x)$. So a draw takes

    $$
    \frac{2}{v_1(x)} \int_0^\infty H_\alpha(t)\,\mathrm{d}t
        = \frac{2\,C_\alpha\,\alpha^2}{(\alpha - 1)\,v_1(x)}
    $$

    proposals on average. Two further means are infinite. The position has density
    $v_1(x)\,\overline\Pi(1 - x)$, so averaging $1/v_1(x)$ leaves $\int \overline\Pi$, which
    diverges at the level. And $R$ grows like $t^{-1/(\alpha-1)}$ as $t \to 0$, which is not
    integrable against $H_\alpha$.

    Examples
    --------
    >>> from mpmath import gamma, inf, nstr, quad
    >>> from stablefp.reference.exact_sampling import envelope
    >>> cost = literal_cost(0, 1, 1.5)
    >>> mass = quad(lambda t: envelope(t, 1.5), [0, 1, inf], maxdegree=3)
    >>> nstr([cost.proposals, 2 * mass * gamma(1.5)], 4), nstr(cost.terms, 3)
    ('[5.118e+9, 5.118e+9]', '7.83e+11')
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    mass = envelope_constant(alpha) * alpha**2 / (alpha - 1)
    side = least_side(x, t, alpha)
    return LiteralCost(2 * mass / occupation_density(x, alpha), side, mp.mpf(side) ** 2)


@precise
def earliest_time(x: Number, alpha: Number, side: int, *, dps: int | None = None) -> Real:
    r"""The time after which `least_side` is at most `side`. It is infinite if there is none.

    Examples
    --------
    >>> from mpmath import nstr
    >>> nstr(earliest_time(0, 1.5, side=300), 4)
    '54.31'
    >>> least_side(0, "54.30", 1.5), least_side(0, "54.31", 1.5)
    (301, 300)
    """
    x, alpha, side = unit_position(x), stable_index(alpha), whole("side", side, least=1)
    if side * (exact_index(alpha) - 1) <= window(alpha):
        return mp.inf
    ratio = 48 / least_sine(alpha)
    return max(ratio, (ratio * (1 - x)) ** alpha) / side ** (alpha - 1)
