"""The envelope H of Lemma 17, as corrected and as printed."""

import numpy as np

from .._machinery.arguments import Number, positive
from .._machinery.cost import charge, estimate
from .._machinery.precision import Real, allow_sensitivity, mp, precise
from ._checks import exact_index, stable_index
from ._random import Array, Seed, repeat, uniform


def _least_d(alpha: Real) -> Real:
    """The supremum of 2^(n-1) Gamma(n) / Gamma(alpha n), a log-concave sequence."""
    # Its logarithm has a slope just under log 2 - alpha log alpha - (alpha - 1) log n.
    turn = mp.floor((2 / alpha**alpha) ** (1 / (alpha - 1)))
    candidates = [max(turn + step, mp.one) for step in (-1, 0, 1)]
    return max(2 ** (n - 1) * mp.gamma(n) * mp.rgamma(alpha * n) for n in candidates)


@precise
def envelope_constant(alpha: Number, *, dps: int | None = None) -> Real:
    r"""The constant $C_\alpha$ of Lemma 17, with the least $D$ that the lemma allows.

    $$
    \begin{aligned}
    C_\alpha &= \frac{1}{\alpha\,\Gamma(1 - 1/\alpha)} \vee D\,(\theta^\alpha e^\theta + 4), \\
    \theta &= 4^{1/(\alpha-1)}, \qquad
    D = \sup_{n \ge 1} \frac{2^{n-1}\,\Gamma(n)}{\Gamma(\alpha n)}.
    \end{aligned}
    $$

    The sequence under the supremum is log-concave, so it has one peak, near
    $n = (2/\alpha^\alpha)^{1/(\alpha-1)}$. The factor $e^\theta$ makes $C_\alpha$ doubly
    exponential in $1/(\alpha - 1)$.

    Examples
    --------
    At $\alpha = 3/2$ the supremum is at $n = 1$, and $\theta = 16$.

    >>> from mpmath import exp, gamma, nstr
    >>> nstr([envelope_constant(1.5), (64 * exp(16) + 4) / gamma(1.5)], 12)
    '[641721731.736, 641721731.736]'
    >>> nstr(envelope_constant("1.2"), 3)
    '9.99e+448'
    """
    alpha = stable_index(alpha)
    # exp(theta) and Gamma(n) magnify a rounding error by about theta log(theta).
    bits = float(2 / (alpha - 1)) + 2 * float(mp.log(4 / (alpha - 1), 2))
    charge(
        estimate(bits, functions=20, gammas=10), f"The constant of Lemma 17, at {bits:.3g} bits,"
    )
    allow_sensitivity(bits)
    theta = 4 ** (1 / (alpha - 1))
    tail = _least_d(alpha) * (theta**alpha * mp.exp(theta) + 4)
    return max(mp.rgamma(1 - 1 / alpha) / alpha, tail)


@precise
def envelope(t: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The envelope of Lemma 17, corrected: $h_1(x, t) \le H_\alpha(t)$ for $0 \le x < 1$.

    $$
    H_\alpha(t) = C_\alpha \left( t^{-1/\alpha} \wedge t^{-1-1/\alpha} \right).
    $$

    Examples
    --------
    $H_\alpha$ has the right powers of $t$, so its ratio to $h$ settles down at both ends. But that
    ratio is in the billions.

    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> nstr([envelope(t, 1.5) / h(0, t, 1.5) for t in (1e-6, 1e-3, 1e6, 1e9)], 4)
    '[2.579e+9, 2.579e+9, 2.285e+9, 2.285e+9]'
    """
    t, alpha = positive("t", t), stable_index(alpha)
    return envelope_constant(alpha) * t ** (-1 / alpha) / max(t, 1)


@precise
def printed_envelope(t: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The function printed in Lemma 17, which falls below $h$ at large $t$.

    $$
    C_\alpha\,t^{-1/\alpha} \wedge t^{-1-\alpha}.
    $$

    It is here for comparison only. Use `envelope`.

    Examples
    --------
    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> nstr([h(0, 10, 1.5), printed_envelope(10, 1.5)], 5)
    '[0.0063878, 0.0031623]'
    """
    t, alpha = positive("t", t), stable_index(alpha)
    return min(envelope_constant(alpha) * t ** (-1 / alpha), t ** (-1 - alpha))


def sample_envelope(alpha: Number, size: int, rng: Seed = None) -> Array:
    r"""Draw from the density proportional to the corrected `envelope`.

    The pieces before and after $t = 1$ have masses in the ratio $\alpha/(\alpha - 1)$ to $\alpha$,
    so the first has probability $1/\alpha$. Each is a power, and is drawn by inversion: with $V$
    uniform, the first is $V^{\alpha/(\alpha-1)}$ and the second is $V^{-\alpha}$.

    Examples
    --------
    At $\alpha = 3/2$, the chance of exceeding 8 is $\frac13 \cdot 8^{-2/3} = 0.083$.

    >>> print(f"{(sample_envelope(1.5, 2000, rng=0) > 8).mean():.3f}")
    0.083
    """
    exact = exact_index(alpha)

    def draw(stream: np.random.Generator) -> tuple[Real]:
        alpha = stable_index(exact)
        power = alpha / (alpha - 1) if uniform(stream) <= 1 / alpha else -alpha
        return (uniform(stream) ** power,)

    return repeat(draw, 1, size, rng).ravel()
