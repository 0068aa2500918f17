"""The paper's plan for the passage triple, with an envelope under which it finishes."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .._machinery.arguments import Number, below, difference, to_fraction
from .._machinery.precision import Real, mp, precise
from ._checks import exact_index, stable_index
from ._comparison import compare
from ._position import JumpDraws, draw_undershoot_and_jump
from ._random import Array, Seed, repeat, uniform
from ._tight_envelope import Envelope

# The range of theorem1.h. At the upper end a draw already takes several hundred proposals.
_LEAST_INDEX, _GREATEST_INDEX = Fraction("1.05"), Fraction(1.999)


@dataclass(frozen=True, eq=False)
class TripleDraws(JumpDraws):
    """Independent draws of the passage triple at level 1, with what each one cost.

    A value beyond the range of float64 is `inf`, `-inf` or `0.0`.

    Attributes
    ----------
    time
        The time of the passage.
    position
        The value of the process just before the passage.
    jump
        The jump that crosses the level.
    undershoot
        `1 - position`, with its own digits even when `position` rounds to 1.
    proposals
        The number of times that were proposed.
    integrals
        How many of those were settled by the contour integral for $h$.
    """

    time: Array
    proposals: NDArray[np.int64]
    integrals: NDArray[np.int64]


def _supported_index(alpha: Number) -> Fraction:
    exact = exact_index(alpha)
    if not _LEAST_INDEX <= exact <= _GREATEST_INDEX:
        raise ValueError(
            f"alpha must be in [1.05, 1.999] for this sampler, got {alpha}. "
            "stablefp.StableProcess(alpha).first_passage().sample covers all of (1, 2)."
        )
    return exact


def _draw_descent(depth: Real, alpha: Real, rng: np.random.Generator) -> Real:
    """The time to hit -depth, by Kanter's formula."""
    angle, exponential, beta = uniform(rng), -mp.log(uniform(rng)), alpha - 1
    shape = mp.sinpi(angle / alpha) * (mp.sinpi(angle * beta / alpha) / exponential) ** beta
    return shape * (depth / mp.sinpi(angle)) ** alpha


def _draw_time(x: Real, alpha: Real, rng: np.random.Generator) -> tuple[Real, int, int]:
    """The passage time given the position, and the counts of proposals and of integrals."""
    descent = _draw_descent(-x, alpha, rng) if x < 0 else 0
    x = max(x, mp.zero)
    envelope = Envelope.at(x, alpha)
    proposals = integrals = 0
    while True:
        t = envelope.propose(rng)
        verdict = compare(uniform(rng) * envelope.height(t), x, t, alpha, dps=10)
        proposals += 1
        integrals += verdict.method == "integral"
        if verdict.below:
            return t + descent, proposals, integrals


def sample_triple(alpha: Number, size: int, rng: Seed = None) -> TripleDraws:
    r"""Draw the time, the position and the jump of the passage of level 1.

    The plan is the paper's.

    1. Draw the position $x$ and the jump, as in `sample_position_and_jump`.
    2. If $x < 0$, the time is a time for position 0 plus an independent $\tau_x$ (Proposition 9).
       That is a positive stable variable, so only $0 \le x < 1$ is left.
    3. Draw from $h_1(x, \cdot)/v_1(x)$ by rejection against Theorem 1's $h$.

    Step 3 departs from the paper in two ways. The envelope is `tight_envelope`. And a proposal is
    settled by `compare`, which encloses $h$ from both sides, so that positive parts are not needed.

    This sampler shares no code with `stablefp.StableProcess`, and serves as a check on it. It is
    far slower.

    Parameters
    ----------
    alpha
        The index, from 1.05 to 1.999.
    size
        The number of draws, at most $10^6$.
    rng
        Anything that `numpy.random.default_rng` takes.

    Examples
    --------
    The share of passages before time 1, beside its exact value:

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import time_cdf
    >>> draws = sample_triple(1.5, 40, rng=0)
    >>> print((draws.time <= 1).mean(), nstr(time_cdf(1, 1.5), 3))
    0.3 0.267
    >>> print(draws.proposals.mean())
    3.7
    """
    exact = _supported_index(alpha)

    def draw(stream: np.random.Generator) -> tuple[Real, ...]:
        alpha = stable_index(exact)
        undershoot, jump = draw_undershoot_and_jump(alpha, stream)
        x = difference(1, undershoot)
        return x, jump, undershoot, *_draw_time(x, alpha, stream)

    position, jump, undershoot, time, *counts = repeat(draw, 6, size, rng)
    proposals, integrals = (count.astype(np.int64) for count in counts)
    return TripleDraws(position, jump, undershoot, time, proposals, integrals)


@precise
def _exact_position(x: Number, *, dps: int = 15) -> Fraction:
    return to_fraction(below("x", x, mp.one))


def sample_time(x: Number, alpha: Number, size: int, rng: Seed = None) -> Array:
    r"""Draw the time of the passage of level 1, given the position $x < 1$ just before it.

    These are steps 2 and 3 of `sample_triple`, whose other arguments it shares.

    Examples
    --------
    The mean of $e^{-T}$, beside its exact value from Proposition 10:

    >>> import numpy as np
    >>> from mpmath import gamma, nstr
    >>> from stablefp.reference.propositions import killed_transform
    >>> times = sample_time(-0.5, 1.8, 50, rng=0)
    >>> print(f"{np.exp(-times).mean():.2f}", nstr(killed_transform(-0.5, 1, 1.8) * gamma(1.8), 2))
    0.26 0.28
    """
    position, exact = _exact_position(x), _supported_index(alpha)

    def draw(stream: np.random.Generator) -> tuple[Real, ...]:
        return _draw_time(below("x", position, mp.one), stable_index(exact), stream)[:1]

    return repeat(draw, 1, size, rng).ravel()
