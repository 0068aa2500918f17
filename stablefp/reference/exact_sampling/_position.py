"""Section 4.1: the position before the passage, and the jump."""

from dataclasses import dataclass

import numpy as np

from .._machinery.arguments import Number, difference, real
from .._machinery.precision import Real, mp, precise
from ..preliminaries import levy_tail
from ..theorem1 import occupation_density
from ._checks import exact_index, stable_index
from ._random import Array, Seed, repeat, uniform


@dataclass(frozen=True, eq=False)
class JumpDraws:
    """Independent draws of the jump across level 1. Beyond float64's range they are 0 or infinite.

    Attributes
    ----------
    position
        The value of the process just before the passage.
    jump
        The jump that crosses the level.
    undershoot
        `1 - position`, with its own digits even when `position` rounds to 1.
    """

    position: Array
    jump: Array
    undershoot: Array


@precise
def position_pdf(x: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The density of the position just before the passage of level 1.

    With $\beta = \alpha - 1$ and $x < 1$,

    $$
    p(x) = \frac{\sin\pi\beta}{\pi}\,\frac{1 - (x \vee 0)^\beta}{(1 - x)^\alpha}.
    $$

    By Proposition 8 this is the time $v_1(x)$ spent at $x$, times the rate $\overline\Pi(1 - x)$ of
    jumps that clear the level from there. The reflection formula turns their gamma functions into
    the sine.

    Examples
    --------
    >>> from mpmath import nstr, pi
    >>> nstr([position_pdf(0.25, 1.5), 0.5 / (pi * 0.75**1.5)], 12)
    '[0.245035064632, 0.245035064632]'
    """
    x, alpha = real("x", x), stable_index(alpha)
    if x >= 1:
        return mp.zero
    return occupation_density(x, alpha) * levy_tail(difference(1, x), alpha)


def draw_undershoot_and_jump(alpha: Real, rng: np.random.Generator) -> tuple[Real, Real]:
    """One run of the algorithm of Section 4.1."""
    beta = alpha - 1
    # m_1 / (m_1 + m_2) is sin(pi beta) / (pi beta).
    if uniform(rng) <= mp.sincpi(beta):
        undershoot = uniform(rng) ** (-1 / beta)
    else:
        while True:
            undershoot = uniform(rng) ** (1 / (2 - alpha))
            if uniform(rng) * undershoot <= -mp.expm1(beta * mp.log1p(-undershoot)):
                break
    return undershoot, undershoot * uniform(rng) ** (-1 / alpha)


def sample_position_and_jump(alpha: Number, size: int, rng: Seed = None) -> JumpDraws:
    r"""Draw the position before the passage of level 1, and the jump, as in Section 4.1.

    The density `position_pdf` has two pieces. Below, $U$ and $V$ are fresh uniform variables.

    1. With probability $\sin(\pi\beta)/(\pi\beta)$ the position is negative. There the density is a
       pure power of $1 - x$, so $1 - x = U^{-1/\beta}$.
    2. Otherwise it is in $(0, 1)$, where $1 - x^\beta \le 1 - x$. Propose
       $1 - x = U^{1/(2-\alpha)}$, whose density is proportional to $(1 - x)^{1-\alpha}$, until
       $V \le (1 - x^\beta)/(1 - x)$.
    3. The jump is a Lévy jump that is known to exceed $1 - x$, which is $(1 - x)\,U^{-1/\alpha}$.

    **Numerically** the sampler carries $1 - x$ and never $x$. At $\alpha = 1.9$ the proposal is
    $U^{10}$, and in one draw in fifty $x$ is 1 to float64's precision.

    Parameters
    ----------
    alpha
        The index, in $(1, 2)$.
    size
        The number of draws, at most $10^6$.
    rng
        Anything that `numpy.random.default_rng` takes.

    Examples
    --------
    At $\alpha = 3/2$ the passage starts from below zero with probability $2/\pi = 0.637$.

    >>> draws = sample_position_and_jump(1.5, 2000, rng=0)
    >>> print(f"{(draws.position < 0).mean():.3f}")
    0.638
    """
    exact = exact_index(alpha)

    def draw(stream: np.random.Generator) -> tuple[Real, Real, Real]:
        undershoot, jump = draw_undershoot_and_jump(stable_index(exact), stream)
        return 1 - undershoot, jump, undershoot

    return JumpDraws(*repeat(draw, 3, size, rng))
