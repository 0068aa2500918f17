"""Section 4.2: h as a sum of positive parts, and the paper's accept-or-reject step."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from .._machinery.arguments import Number, difference, non_negative, positive, whole
from .._machinery.cost import charge, estimate
from .._machinery.precision import Real, accuracy, allow_cancellation, checked_sum, mp, precise
from .._machinery.results import Bound, with_slack
from ._checks import stable_index, unit_position
from ._index_sets import CELL_SECONDS, index_set, least_sine, window
from ._paper_envelope import envelope
from ._terms import Cell, series_arguments, signed_terms, sizes


class Stage(NamedTuple):
    r"""Stage $l$ of the paper's construction, at one $x$ and $t$.

    Attributes
    ----------
    start
        $R$, the side at which the search for this stage began.
    side
        The $r$ at which it stopped: $\Lambda_l$ is `index_set(side, alpha)`.
    terms
        The number of terms in $\Lambda_l$.
    total
        $F_l$, the sum over $\Lambda_l$.
    part
        $\phi_l = F_l - F_{l-1}$.
    """

    start: int
    side: int
    terms: int
    total: Real
    part: Real


class Step(NamedTuple):
    """Whether a proposal was `accepted`, and the `threshold` that the uniform was compared with."""

    accepted: bool
    threshold: Real


@precise
def least_side(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> int:
    r"""The least integer $R$ beyond which the terms of the series fall quickly.

    With $\epsilon = \delta_\alpha/24$, $s = (1 - x)\,t^{-1/\alpha}$ and $u = 1/t$,

    $$
    R > \frac{W_\alpha}{\alpha - 1} \vee \Big(\frac{2u}{\epsilon}\Big)^{\frac{1}{\alpha-1}}
        \vee \Big(\frac{2s}{\epsilon}\Big)^{\frac{\alpha}{\alpha-1}}.
    $$

    The last two conditions are those of Lemma 18. The first keeps the corner $(k_r, r)$ inside the
    wedge where that lemma applies, although $k_r$ may be as large as $r + W_\alpha$.

    Examples
    --------
    At $\alpha = 3/2$, $2/\epsilon = 96$. So at $x = 0$ and $t = 1$, $R$ is $96^3 + 1$.

    >>> least_side(0, 1, 1.5), 96**3 + 1
    (884737, 884737)
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    s, u = series_arguments(1 - x, t, alpha)
    epsilon, beta = least_sine(alpha) / 24, alpha - 1
    bound = max(
        window(alpha) / beta, (2 * u / epsilon) ** (1 / beta), (2 * s / epsilon) ** (alpha / beta)
    )
    allow_cancellation(mp.mag(bound) - mp.mag(beta))
    # The bound can be an integer, and rounding must not take it just below one.
    return int(mp.floor(bound + mp.ldexp(bound / beta, 8 - accuracy()))) + 1


def _boundary(r: int) -> list[Cell]:
    """The cells of the square of side r that have k = r or n = r."""
    return [(k, r) for k in range(1, r)] + [(r, n) for n in range(1, r + 1)]


def _stages(x: Real, t: Real, alpha: Real, count: int) -> Iterator[Stage]:
    """The first `count` stages. This is the induction of Section 4.2, line by line."""
    s, u = series_arguments(difference(1, x), t, alpha)
    epsilon, height = least_sine(alpha) / 24, envelope(t, alpha)
    start = least_side(x, t, alpha)
    terms = mp.mpf(start + (count - 1) * window(alpha)) ** 2
    charge(
        float(terms * (mp.mpf(count) * CELL_SECONDS + estimate(mp.prec, operations=4))),
        f"The paper's construction, with {mp.nstr(terms, 2)} terms,",
    )
    chosen: dict[Cell, int] = {}
    total = mp.zero
    for stage in range(1, count + 1):
        tolerance = mp.ldexp(height, -stage) / (24 * epsilon)
        while mp.fsum(size for _, size in sizes(_boundary(start), s, u, alpha)) > tolerance:
            start += 1
        for side in itertools.count(start):
            cells = index_set(side, alpha)
            # Summing the new terms alone finds F_l - F_{l-1} without a subtraction.
            new = (cell for cell in cells if cell not in chosen)
            part = checked_sum(signed_terms(new, s, u, alpha))
            if part > 0:
                break
        chosen, total = cells, total + part
        yield Stage(start, side, len(chosen), total, part)
        start = max(map(max, chosen))


@precise
def decompose(
    x: Number, t: Number, alpha: Number, stages: int, *, dps: int | None = None
) -> list[Stage]:
    r"""The first stages of the decomposition $h_1(x, t) = \phi_1 + \phi_2 + \cdots$.

    The aim is a chain of finite sets $\Lambda_1 \subset \Lambda_2 \subset \cdots$ whose sums $F_l$
    rise to $h$ from below, with

    $$
    0 < h_1(x, t) - F_l \le 2^{-l} H_\alpha(t).
    $$

    Then $\phi_l = F_l - F_{l-1}$ lies between 0 and $2^{-l+1} H_\alpha$, as `sample_positive_sum`
    requires. Start from $\Lambda_0 = \emptyset$. Stage $l$ has two steps.

    1. *Go far enough out.* Take the least $R$, from `least_side` on, for which the square of side
       $R$ holds $\Lambda_{l-1}$, and the $M_{k,n}$ on its top and right edges sum to at most
       $2^{-l} H_\alpha(t)/(24\epsilon)$. By Lemma 18, all the terms outside the square come to at
       most $24\epsilon$ times those on its edges. That is the upper bound.
    2. *Stop on the right side of $h$.* For $r = R, R + 1, \dots$ the sum over $S'_r$ is below $h$
       (see `index_set`) and tends to $h$. So in time it exceeds $F_{l-1}$. The first such $S'_r$ is
       $\Lambda_l$.

    At no point is the value of $h$ needed.

    **Numerically** $\phi_2$ can be hundreds of orders below $\phi_1$. It is summed over the new
    terms alone, and so has all its digits.

    Raises
    ------
    CostError
        If the sets are too large, as they are unless $t$ is large. See `literal_cost`.

    Examples
    --------
    The first part is already $h$, to about 190 digits.

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> for stage in decompose("0.9", 10, 1.5, stages=3):
    ...     print(stage.start, stage.terms, nstr(stage.total, 12), nstr(stage.part, 5))
    93 8822 0.000570024565402 0.00057002
    96 9392 0.000570024565402 1.1551e-194
    99 9985 0.000570024565402 2.2717e-199
    >>> nstr(h("0.9", 10, 1.5), 12)
    '0.000570024565402'
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    return list(_stages(x, t, alpha, whole("stages", stages, least=1)))


@precise
def remainder_bound(
    x: Number, t: Number, alpha: Number, stage: int, *, dps: int | None = None
) -> Bound:
    r"""Both sides of $h_1(x, t) - F_l \le 2^{-l} H_\alpha(t)$, for $l$ = `stage`, and the slack.

    The construction also promises that the left side is positive.

    **Numerically** the left side is the sum of the terms outside $\Lambda_l$. They are taken from a
    square that is wider by enough steps for them to die away, as each step gains a factor
    $\epsilon$ or better.

    Examples
    --------
    Subtraction needs 200 digits to confirm it.

    >>> from mpmath import fsub, nstr
    >>> from stablefp.reference.theorem1 import h
    >>> nstr(remainder_bound("0.9", 10, 1.5, stage=1), 5)
    '(1.1552e-194, 6.9127e+6, 6.9127e+6)'
    >>> [first] = decompose("0.9", 10, 1.5, stages=1, dps=200)
    >>> nstr(fsub(h("0.9", 10, 1.5, dps=200), first.total), 5)
    '1.1552e-194'
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    stage = whole("stage", stage, least=1)
    *_, last = _stages(x, t, alpha, stage)
    chosen = index_set(last.side, alpha)
    steps = int(accuracy() / -mp.log(least_sine(alpha) / 24, 2)) + 2
    outer = range(1, max(map(max, chosen)) + steps + 1)
    charge(len(outer) ** 2 * CELL_SECONDS, f"A remainder of {len(outer) ** 2:.2g} terms")
    outside = (cell for cell in itertools.product(outer, outer) if cell not in chosen)
    value = checked_sum(signed_terms(outside, *series_arguments(1 - x, t, alpha), alpha))
    bound = mp.ldexp(envelope(t, alpha), -stage)
    return with_slack(value, bound)


@precise
def literal_step(
    x: Number, t: Number, alpha: Number, stage: int, uniform: Number, *, dps: int | None = None
) -> Step:
    r"""The paper's verdict on a proposal $T$ = `t`, $\ell$ = `stage` and $U$ = `uniform`.

    In the paper's sampler $T$ comes from `sample_envelope`, and $\ell = l$ with probability
    $2^{-l}$. The proposal is accepted if

    $$
    U \le \frac{\phi_\ell(T)}{2^{-\ell+1} H_\alpha(T)}.
    $$

    This step is exact and takes finitely many operations. The loop round it is out of reach:
    `literal_cost` says by how much.

    Examples
    --------
    Stage 1 accepts with probability very nearly $h/H_\alpha$.

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> step = literal_step(0, 100, 1.5, stage=1, uniform=0.5)
    >>> step.accepted, nstr([step.threshold, h(0, 100, 1.5) / envelope(100, 1.5)], 10)
    (False, '[4.47608009e-10, 4.47608009e-10]')
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    stage, value = whole("stage", stage, least=1), non_negative("uniform", uniform)
    if value > 1:
        raise ValueError(f"uniform must be in [0, 1], got {uniform}")
    *_, last = _stages(x, t, alpha, stage)
    threshold = last.part / mp.ldexp(envelope(t, alpha), 1 - stage)
    return Step(checked_sum([threshold, -value]) >= 0, threshold)
