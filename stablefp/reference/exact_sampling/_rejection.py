"""Section 4.2: rejection sampling of a density that is a sum of positive parts."""

from collections.abc import Callable

import numpy as np

from .._machinery.arguments import Number, whole
from ._random import Array, Seed, start


def sample_positive_sum(
    size: int,
    rng: Seed = None,
    *,
    part: Callable[[int, float], Number],
    weight: Callable[[int], Number],
    envelope: Callable[[float], Number],
    propose: Callable[[np.random.Generator], float],
    choose: Callable[[np.random.Generator], int],
    max_proposals: int = 10**6,
) -> Array:
    r"""Draw from a density proportional to $f = \sum_l \phi_l$, without ever evaluating $f$.

    Statement
    ---------
    Let $g$ be proportional to a density that can be sampled. Let $f = \sum_l \phi_l$, where
    $0 \le \phi_l \le c_l\,g$ and $C = \sum_l c_l$ is finite.

    Draw, independently, $T$ from the density of $g$, an index $\ell$ that is $l$ with probability
    $c_l/C$, and a uniform $U$. Return $T$ if

    $$
    U \le \frac{\phi_\ell(T)}{c_\ell\,g(T)},
    $$

    and otherwise start again. Then what is returned has a density proportional to $f$.

    Why it holds
    ------------
    Average over $\ell$. The chance of accepting $T = t$ is

    $$
    \sum_l \frac{c_l}{C}\,\frac{\phi_l(t)}{c_l\,g(t)} = \frac{f(t)}{C\,g(t)}.
    $$

    That is the chance in ordinary rejection under $Cg$, for which the paper cites Devroye (1986).
    Multiplied by the density of $T$, it is proportional to $f$. A draw takes $C \int g / \int f$
    proposals on average, and each of them evaluates only one part.

    Parameters
    ----------
    size
        The number of draws, at most $10^6$.
    rng
        Anything that `numpy.random.default_rng` takes.
    part
        `part(l, t)` is $\phi_l(t)$.
    weight
        `weight(l)` is $c_l$.
    envelope
        `envelope(t)` is $g(t)$.
    propose
        `propose(rng)` draws from the density proportional to $g$.
    choose
        `choose(rng)` draws $\ell$ with probability proportional to $c_\ell$.
    max_proposals
        The most proposals that one draw may take.

    Raises
    ------
    ValueError
        If a part is found outside $[0, c_l\,g]$, or a draw takes more than `max_proposals`.

    Examples
    --------
    On $(0, 1)$, $t\,e^t$ is the sum of the parts $t^{l+1}/l!$. Each is at most $c_l = 1/l!$ times
    $g(t) = t$. So $\ell$ is Poisson, $T$ is the root of a uniform variable, and the draws should
    have the mean $e - 2 = 0.718$. Their standard error is 0.002.

    >>> from math import factorial
    >>> draws = sample_positive_sum(
    ...     10_000,
    ...     rng=0,
    ...     part=lambda l, t: t ** (l + 1) / factorial(l),
    ...     weight=lambda l: 1 / factorial(l),
    ...     envelope=lambda t: t,
    ...     propose=lambda rng: rng.random() ** 0.5,
    ...     choose=lambda rng: rng.poisson(1),
    ... )
    >>> print(f"{draws.mean():.4f}")
    0.7204
    """
    size, generator = start(size, rng)
    max_proposals = whole("max_proposals", max_proposals, least=1)

    def draw() -> float:
        for _ in range(max_proposals):
            t, stage = propose(generator), choose(generator)
            value, ceiling = part(stage, t), weight(stage) * envelope(t)
            if not 0 <= value <= ceiling:
                raise ValueError(
                    f"part({stage}, {t}) must be between 0 and weight times envelope, {ceiling}, "
                    f"got {value}"
                )
            if generator.random() * ceiling < value:
                return t
        raise ValueError(f"no proposal was accepted within max_proposals = {max_proposals}")

    return np.array([draw() for _ in range(size)], dtype=np.float64)
