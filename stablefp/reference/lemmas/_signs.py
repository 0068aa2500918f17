"""Lemma 19: along a row of the double series, a safely positive term is never far away."""

from .._machinery.arguments import Number, whole
from .._machinery.results import Bound
from ..exact_sampling import row_end, window


def window_bound(start: int, alpha: Number) -> Bound:
    r"""How many integers from `start` on it takes to meet an anchor of each parity, and its bound.

    Statement
    ---------
    Put

    $$
    d_\alpha = \frac{(2 - \alpha) \wedge (\alpha - 1)}{2\alpha}.
    $$

    Call an integer an anchor if, for some integer $j$, it lies in

    $$
    \bigl[(2j + d_\alpha)\,\alpha,\ (2j + 1 - d_\alpha)\,\alpha\bigr].
    $$

    Then any $W_\alpha$ consecutive integers hold an even anchor and an odd one, where

    $$
    W_\alpha = 2 \left\lceil \frac{\alpha - 1/2}{\alpha - 1} \right\rceil + 2.
    $$

    Why it holds
    ------------
    Between those intervals lie open gaps, which recur with period $2\alpha$. The length of a gap is

    $$
    b = (1 + 2d_\alpha)\,\alpha = 2 \wedge (2\alpha - 1).
    $$

    Step through the integers of one parity. The stride is 2, which is less than the period, so the
    steps drift backwards through the pattern and must leave the gaps in the end.

    To count them, suppose that $m$ steps in succession all fall in gaps. As $b \le 2$, each has a
    gap of its own. The first and the last are therefore more than $2\alpha\,(m - 1) - b$ apart. But
    they are $2(m - 1)$ apart. So

    $$
    m - 1 < \frac{b}{2(\alpha - 1)} \le \frac{\alpha - 1/2}{\alpha - 1},
    $$

    which gives $m < W_\alpha/2$. A window of $W_\alpha$ integers has $W_\alpha/2$ of each parity.

    The paper has a floor in place of the ceiling, which is
    [too short for most α][the-window-of-lemma-19]. This proof is ours.

    Examples
    --------
    At $\alpha = 1.8$ the anchors begin 1, 4, 5, 8, 11, 12. From 6 it takes until 11 to meet an odd
    one, so the bound is attained. From 3 it takes until 5, and from 5 until 8.

    >>> window_bound(6, "1.8")
    Bound(value=6, bound=6, slack=0)
    >>> window_bound(3, "1.8")
    Bound(value=3, bound=6, slack=3)
    >>> window_bound(5, "1.8")
    Bound(value=4, bound=6, slack=2)
    """
    before = whole("start", start, least=1) - 1
    needed = max(row_end(1, before, alpha), row_end(2, before, alpha)) - before
    return Bound(needed, window(alpha), window(alpha) - needed)
