"""An envelope of h that is close enough for rejection to finish. This project's addition."""

from typing import NamedTuple, Self

import numpy as np

from .._machinery.arguments import Number, positive
from .._machinery.precision import Real, mp, precise
from ..theorem1 import occupation_density
from ._checks import stable_index, unit_position
from ._random import uniform


class Envelope(NamedTuple):
    """min(early t^(-1/alpha), middle / t, late t^(-1-1/alpha)), whose corners are `low`, `high`."""

    alpha: Real
    early: Real
    middle: Real
    late: Real
    low: Real
    high: Real

    @classmethod
    def at(cls, x: Real, alpha: Real) -> Self:
        """The envelope of h_1(x, .)."""
        beta = alpha - 1
        peak = mp.gamma(1 + 1 / alpha) / (mp.pi * mp.sinpi(beta / 2) ** (1 / alpha))
        early = mp.rgamma(beta / alpha) / alpha
        middle = occupation_density(x, alpha) / (mp.e * beta)
        late = (1 - x) * peak / mp.gamma(alpha)
        low, high = (middle / early) ** (alpha / beta), (late / middle) ** alpha
        if low >= high:
            # The middle bound is nowhere the least.
            low = high = late / early
        return cls(alpha, early, middle, late, low, high)

    def height(self, t: Real) -> Real:
        power = t ** (-1 / self.alpha)
        return min(self.early * power, self.middle / t, self.late * power / t)

    def masses(self) -> tuple[Real, Real, Real]:
        """The integrals before, between and after the corners."""
        alpha = self.alpha
        return (
            self.early * self.low ** (1 - 1 / alpha) * alpha / (alpha - 1),
            self.middle * mp.log(self.high / self.low),
            self.late * self.high ** (-1 / alpha) * alpha,
        )

    def propose(self, rng: np.random.Generator) -> Real:
        """A time with density proportional to the envelope."""
        first, second, third = self.masses()
        piece, u = uniform(rng) * (first + second + third), uniform(rng)
        if piece < first:
            return self.low * u ** (self.alpha / (self.alpha - 1))
        if piece < first + second:
            return self.low * (self.high / self.low) ** u
        return self.high * u**-self.alpha


@precise
def tight_envelope(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""An upper bound on $h_1(x, t)$, for $0 \le x < 1$, whose mass is a few times that of $h$.

    $$
    h_1(x, t) \le g_t(0) \wedge \frac{C_1 v_1(x)}{t}
        \wedge \frac{C_2\,(1 - x)}{\Gamma(\alpha)\,t^{1+1/\alpha}},
    $$

    $$
    C_1 = \frac{1}{e\,(\alpha - 1)}, \qquad
    C_2 = \frac{\Gamma(1 + 1/\alpha)}{\pi\,|\cos(\pi\alpha/2)|^{1/\alpha}}.
    $$

    As a function of $t$, $h$ is a mixture of the hitting densities. The second bound
    uses the mass of the mixture, and the third its mean depth. The constants are bounds on
    $u\,g_1(-u)$ and on $g_1$.

    Examples
    --------
    >>> from mpmath import nstr
    >>> from stablefp.reference.theorem1 import h
    >>> nstr([h(0, t, 1.5) / tight_envelope(0, t, 1.5) for t in (1e-6, 1, 10, 1e6)], 3)
    '[1.0, 0.803, 0.726, 0.687]'
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    return Envelope.at(x, alpha).height(t)


@precise
def mean_proposals(x: Number, alpha: Number, *, dps: int | None = None) -> Real:
    r"""The mean number of proposals for one time at position $x$, under `tight_envelope`.

    It is the mass of the envelope over $v_1(x)$, and grows only like $\log(1/(1 - x))$.

    Examples
    --------
    >>> from fractions import Fraction
    >>> from mpmath import nstr
    >>> nstr([mean_proposals(1 - Fraction(1, 10**j), 1.5) for j in (0, 10, 20, 30)], 4)
    '[1.171, 52.99, 103.8, 154.6]'
    """
    x, alpha = unit_position(x), stable_index(alpha)
    return mp.fsum(Envelope.at(x, alpha).masses()) / occupation_density(x, alpha)
