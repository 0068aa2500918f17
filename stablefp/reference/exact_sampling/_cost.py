"""What the sampler of Section 4.2 would cost if it were run as written."""

from typing import NamedTuple

from .._machinery.arguments import Number, positive, whole
from .._machinery.precision import Real, mp, precise
from ..theorem1 import occupation_density
from ._anchors import least_sine, window
from ._checks import stable_index, unit_position
from ._paper_envelope import envelope_constant
from ._pieces import least_side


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

    !!! abstract "Added by this project"
        The paper does not count its sampler's operations.

    Statement
    ---------
    At a position $0 \le x < 1$, the mean number of proposals for one draw of the time is

    $$
    \frac{2\,C_\alpha\,\alpha^2}{(\alpha - 1)\,v_1(x)}.
    $$

    Averaged over the position, it is infinite. So is the mean number of terms in one proposal. Yet
    with probability 1 every draw ends.

    Why it holds
    ------------
    The weights $c_l = 2^{-l+1}$ sum to 2. The envelope has the mass
    $C_\alpha\,\alpha^2/(\alpha - 1)$, and $h_1(x, \cdot)$ has the mass $v_1(x)$. That gives the
    formula.

    The position has the density $v_1(x)\,\overline\Pi(1 - x)$. So averaging $1/v_1(x)$ leaves
    $\int \overline\Pi(1 - x)\,\mathrm{d}x$, which diverges at the level.

    A proposal at time $t$ sums at least $R^2$ terms. As $t \to 0$, $R$ grows like
    $t^{-1/(\alpha-1)}$, which is not integrable against $H_\alpha$.

    Examples
    --------
    The proposals, beside the quotient of the two masses:

    >>> from mpmath import inf, nstr, quad
    >>> from stablefp.reference.exact_sampling import envelope, least_side
    >>> from stablefp.reference.theorem1 import occupation_density
    >>> cost = literal_cost(0.3, 2, 1.8)
    >>> mass = quad(lambda t: envelope(t, 1.8), [0, 1, inf], maxdegree=3)
    >>> nstr([cost.proposals, 2 * mass / occupation_density(0.3, 1.8)], 5)
    '[84901.0, 84901.0]'
    >>> print(cost.side, cost.terms, least_side(0.3, 2, 1.8) ** 2)
    58711 3446981521.0 3446981521
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    mass = envelope_constant(alpha) * alpha**2 / (alpha - 1)
    side = least_side(x, t, alpha)
    return LiteralCost(2 * mass / occupation_density(x, alpha), side, mp.mpf(side) ** 2)


@precise
def earliest_time(x: Number, alpha: Number, side: int, *, dps: int | None = None) -> Real:
    r"""The time after which `least_side` is at most `side`. It is infinite if there is none.

    Why it holds
    ------------
    Solve the last two conditions of `least_side` for $t$. The first does not depend on $t$.

    Examples
    --------
    The condition on $s$ decides at the first position, and that on $u$ at the second.

    >>> from stablefp.reference.exact_sampling import least_side
    >>> for x in (0.3, 0.95):
    ...     t = earliest_time(x, 1.7, side=300)
    ...     sides = least_side(x, 0.99999 * t, 1.7), least_side(x, 1.00001 * t, 1.7)
    ...     print(f"{t:.4f}", sides)
    65.6938 (301, 300)
    3.2362 (301, 300)

    No time brings the side below $W_\alpha/(\alpha - 1)$, which here is 8.6.

    >>> print(*(f"{earliest_time(0.3, 1.7, side):.1f}" for side in (8, 9)))
    inf 764.8
    """
    x, alpha, side = unit_position(x), stable_index(alpha), whole("side", side, least=1)
    if side <= window(alpha) / (alpha - 1):
        return mp.inf
    epsilon = least_sine(alpha) / 24
    return max(2 / epsilon, (2 * (1 - x) / epsilon) ** alpha) / side ** (alpha - 1)
