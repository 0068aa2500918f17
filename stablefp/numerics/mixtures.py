"""The five laws of one variable that have no closed form, each tabulated once per α.

Each is the law of Z = (Wᵅτ)^(−1/α), where τ is the hitting time of −1 and W is independent:

=================  ===========================================  ======================
kind               Z                                            density of W
=================  ===========================================  ======================
``negative``       −X₁ given X₁ < 0, and −inf X on [0, 1]       W = 1
``positive``       X₁ given X₁ > 0                              ω(u) / (ρu)
``supremum``       sup X on [0, 1], and T^(−1/α)                ω(u) (1 + u) / u
``hitting``        (the hitting time of 1)^(−1/α)               α ω(u)
``supremum_time``  (when the supremum before T is set)^(−1/α)   ω(u) (1 + u) / u²
=================  ===========================================  ======================

Two tables describe ξ = log Z: its log density, and the logit of its distribution function, which
holds both tails. The straight asymptotes are taken out first, so each table ends in constants.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

import numpy as np

from .elementary import Floats, hinge, log1mexp
from .inversion import invert, thin_exponent
from .series import LOG_REACH, Term, exponential_terms, invert_terms, mittag_leffler_terms
from .tables import Table, tabulate
from .weights import Weight

Kind = Literal["negative", "positive", "supremum", "hitting", "supremum_time"]

# No ratio of float64 numbers has a logarithm beyond 4096.
_LOW_EDGES = [-4096.0, -256.0, -64.0, -32.0, -16.0, -8.0, -4.0, -2.0, -1.0, 0.0]
# Corrections to the power tail are O(1/Z), which is lost in rounding well before ξ = 48.
_HIGH_EDGES = [1.0, 2.0, 4.0, 8.0, 16.0, 24.0, 48.0]


@dataclass(frozen=True)
class Mixture:
    """The law of ξ = log Z."""

    alpha: float
    kind: Kind

    def log_density(self, xi: Floats, tilt: float = 0.0) -> Floats:
        """Return the log density plus tilt · ξ, which may cancel an asymptote exactly."""
        smooth = self.smooth_part(xi, tilt)
        if self.kind != "negative":
            return smooth
        exponent = thin_exponent(self.alpha, xi)
        return np.where(exponent < np.inf, smooth - exponent, -np.inf)

    def smooth_part(self, xi: Floats, tilt: float = 0.0) -> Floats:
        """Return `log_density` without the thin exponent, where there is one."""
        recipe = _recipe(self.alpha, self.kind)
        asymptote = hinge(xi, recipe.rise + tilt, tilt - recipe.fall)
        return _table(self.alpha, self.kind, 0)(xi) + asymptote

    def logit(self, xi: Floats) -> Floats:
        """Return log(cdf / sf)."""
        recipe = _recipe(self.alpha, self.kind)
        smooth = _table(self.alpha, self.kind, 1)(xi) + hinge(xi, recipe.rise, abs(recipe.fall))
        return smooth if recipe.weight else smooth + thin_exponent(self.alpha, xi)


@dataclass(frozen=True)
class _Recipe:
    """E exp(−yW) in two forms: as `mass` times a weight's transform, and as a series."""

    alpha: float
    weight: Weight | None
    mass: float
    terms: list[Term]  # Whole powers of yᵅ invert to nothing, and may be left out.
    rise: float  # The density of ξ behaves like exp(rise · ξ) on the left.

    @property
    def fall(self) -> float:
        """The density of ξ behaves like exp(−fall · ξ) on the right, less any thin exponent."""
        return self.weight.decay if self.weight else -self.alpha / (self.alpha - 1) / 2

    def _thin(self, xi: Floats) -> Floats:
        return np.zeros_like(xi) if self.weight else thin_exponent(self.alpha, xi)

    def _by_series(self, xi: Floats, order: int) -> Floats:
        """Return the log density (order 0) or log cdf (order 1), less rise · ξ."""
        terms = [term for term in self.terms if term[1]]
        lead = Fraction(self.rise) / Fraction(self.alpha)
        total = invert_terms(self.alpha, terms, order, xi, lead)
        return np.log(-total if order else self.alpha * total)

    def _by_contour(self, xi: Floats, order: int) -> Floats:
        """Return the log density (order 0) or log sf (order 1), without its decay."""
        alpha, weight = self.alpha, self.weight
        constant = math.log(self.mass if order else alpha * self.mass)
        if weight is None:
            return constant + invert(alpha, xi, np.zeros_like(xi), order * alpha, np.ones_like)
        power = weight.decay + order * alpha
        return constant + invert(alpha, np.full_like(xi, -np.inf), xi, power, weight.transform)

    def residual(self, xi: Floats, order: int) -> Floats:
        """Return the log density (order 0) or the logit (order 1), less its asymptotes."""
        result = np.empty_like(xi)
        low = self.alpha * xi <= LOG_REACH
        x = xi[low]
        if x.size:
            series = self._by_series(x, order)
            if order:
                result[low] = series - log1mexp(series + self.rise * x) - self._thin(x)
            else:
                result[low] = series + self._thin(x)
        x = xi[~low]
        if x.size:
            decay = self.weight.decay if self.weight else 0.0
            contour = self._by_contour(x, order)
            if order:
                log_cdf = log1mexp(contour - decay * x - self._thin(x))
                result[~low] = (
                    log_cdf - contour - hinge(x, self.rise - decay, abs(self.fall) - decay)
                )
            else:
                result[~low] = contour - hinge(x, self.rise + decay, decay - self.fall)
        return result


@lru_cache(maxsize=128)
def _recipe(alpha: float, kind: Kind) -> _Recipe:
    beta = alpha - 1
    match kind:
        case "negative":
            return _Recipe(alpha, None, 1, exponential_terms(alpha, 1, -1), 1)
        case "positive":
            return _Recipe(
                alpha, Weight(alpha, -1), alpha / beta, exponential_terms(alpha, -1 / beta), 1
            )
        case "supremum":
            terms = mittag_leffler_terms(alpha, -1, alpha)
            return _Recipe(alpha, Weight(alpha, -1, paired=True), 1, terms, beta)
        case "hitting":
            terms = exponential_terms(alpha, 1) + mittag_leffler_terms(alpha, -alpha, alpha)
            return _Recipe(alpha, Weight(alpha, 0), alpha, terms, beta)
        case "supremum_time":
            terms = mittag_leffler_terms(alpha, -1, 2)
            return _Recipe(alpha, Weight(alpha, -2, paired=True), 1, terms, 1)


@lru_cache(maxsize=256)
def _table(alpha: float, kind: Kind, order: int) -> Table:
    recipe, beta = _recipe(alpha, kind), alpha - 1
    edges = _LOW_EDGES + _HIGH_EDGES
    if recipe.weight is None:
        # The thin tail is narrow in ξ: place edges by its exponent, which alone matters past e²⁰.
        log_exponents = np.array([1.0, 3.0, 6.0, 10.0, 15.0, 20.0])
        edges = [*_LOW_EDGES, *(math.log(alpha) + beta / alpha * (log_exponents - math.log(beta)))]
    elif recipe.fall < 1:
        # So heavy a tail keeps the cdf from 1, and the logit from its asymptote, far beyond.
        edges = [*edges, 256.0, 4096.0]
    # The contour's rounding error grows as either end of the range of α comes near.
    noise = np.finfo(float).eps * (12 + 2 / beta + 0.01 / (2 - alpha))

    def tolerance(xi: Floats) -> Floats:
        thin = 0 if recipe.weight else thin_exponent(alpha, xi)
        return np.asarray(noise * (1 + np.abs(xi) / 4 + thin))

    return tabulate(lambda xi: recipe.residual(xi, order), np.array(edges), tolerance)
