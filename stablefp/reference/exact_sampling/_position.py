"""Section 4.1: the position before the passage, and the jump."""

from dataclasses import dataclass

import numpy as np

from .._machinery.arguments import Number, real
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

    Statement
    ---------
    Let $\beta = \alpha - 1$. On $x < 1$, the position $X_{T_1-}$ has the density

    $$
    p(x) = \frac{\sin\pi\beta}{\pi}\,\frac{1 - (x \vee 0)^\beta}{(1 - x)^\alpha}.
    $$

    Given the position $x$, the jump has the law of $(1 - x)\,U^{-1/\alpha}$, with $U$ uniform.

    Why it holds
    ------------
    The passage is always made by a jump. By Proposition 8, $p(x)$ is then the time $v_1(x)$ spent
    at $x$, times the rate of jumps that clear the level from there:

    $$
    p(x) = \frac{1 - (x \vee 0)^\beta}{\Gamma(\alpha)}\;
        \frac{(1 - x)^{-\alpha}}{\alpha\,\Gamma(-\alpha)}.
    $$

    The reflection formula turns the gamma functions into the sine. By the same proposition, the
    jump is drawn from the Lévy measure above $1 - x$. So it exceeds $z$ with probability
    $((1 - x)/z)^\alpha$, and inversion gives the rest.

    This law was known. The paper takes it from Doney and Kyprianou (2006), Example 7.

    Examples
    --------
    Beside the statement, and the float64 library:

    >>> from math import pi, sin
    >>> from stablefp import StableProcess
    >>> law = StableProcess(1.7).first_passage().position
    >>> for x in (-0.6, 0.3):
    ...     stated = sin(0.7 * pi) / pi * (1 - max(x, 0) ** 0.7) / (1 - x) ** 1.7
    ...     print(f"{position_pdf(x, 1.7):.9f} {stated:.9f} {law.pdf(x):.9f}")
    0.115825398 0.115825398 0.115825398
    0.268921776 0.268921776 0.268921776
    """
    x, alpha = real("x", x), stable_index(alpha)
    if x >= 1:
        return mp.zero
    return occupation_density(x, alpha) * levy_tail(1 - x, alpha)


def draw_undershoot_and_jump(alpha: Real, rng: np.random.Generator) -> tuple[Real, Real]:
    r"""One draw of $1 - x$ and of the jump, by the algorithm of Section 4.1.

    Why it holds
    ------------
    The density $p$ has two pieces. Below, $U$ and $V$ are fresh uniform variables.

    1. On $x < 0$ it is a pure power of $1 - x$, with mass $\sin(\pi\beta)/(\pi\beta)$. Inversion
       gives $1 - x = U^{-1/\beta}$.
    2. On $0 < x < 1$ we have $1 - x^\beta \le 1 - x$. So a multiple of $(1 - x)^{1-\alpha}$ is an
       envelope. Propose $1 - x = U^{1/(2-\alpha)}$, which has that density, until
       $V \le (1 - x^\beta)/(1 - x)$.

    Numerical notes
    ---------------
    The code carries $1 - x$ and never $x$. At $\alpha = 1.9$ the proposal is $U^{10}$, and in one
    draw in fifty $x$ is 1 to float64's precision. So $x^\beta - 1$ is formed by `expm1`.
    """
    beta = alpha - 1
    if uniform(rng) <= mp.sincpi(beta):
        undershoot = uniform(rng) ** (-1 / beta)
    else:
        while True:
            undershoot = uniform(rng) ** (1 / (2 - alpha))
            if uniform(rng) <= -mp.expm1(beta * mp.log1p(-undershoot)) / undershoot:
                break
    return undershoot, undershoot * uniform(rng) ** (-1 / alpha)


def sample_position_and_jump(alpha: Number, size: int, rng: Seed = None) -> JumpDraws:
    r"""Draw the position before the passage of level 1, and the jump, as in Section 4.1.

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
    Each line has a frequency, whose standard error is about 0.01, and then its probability.

    >>> from mpmath import quad
    >>> from stablefp.reference.exact_sampling import position_pdf
    >>> draws = sample_position_and_jump(1.7, 2000, rng=0)
    >>> for low, high in (-3, 0), (0, 0.9):
    ...     seen = (low < draws.position) & (draws.position < high)
    ...     mass = quad(lambda x: position_pdf(x, 1.7), [low, high], maxdegree=2)
    ...     print(f"{seen.mean():.4f} {mass:.4f}")
    0.2285 0.2285
    0.3235 0.3299
    >>> print(f"{(draws.jump > 2 * draws.undershoot).mean():.4f} {2**-1.7:.4f}")
    0.3145 0.3078
    """
    exact = exact_index(alpha)

    def draw(stream: np.random.Generator) -> tuple[Real, Real, Real]:
        undershoot, jump = draw_undershoot_and_jump(stable_index(exact), stream)
        return 1 - undershoot, jump, undershoot

    return JumpDraws(*repeat(draw, 3, size, rng))
