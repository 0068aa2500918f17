"""The convergent series, used at time 1 where the level is low and they barely cancel."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

import numpy as np
from scipy.special import gamma, rgamma

from .elementary import Floats, reciprocal_gamma, sinpi

# Inside the reach below, terms fall at least like 3⁻ᵏ in each index.
TERMS = 40
# The series serve where cᵅ ≤ 1/4, which is t ≥ 4 at level 1.
LOG_REACH = -math.log(4)
_BLOCK = 1024

Term = tuple[float, Fraction]
"""A pair (coefficient, e) that stands for coefficient · (cY)^(αe) in a Laplace transform."""


def exponential_terms(alpha: float, factor: float, sign: int = 1) -> list[Term]:
    """Expand factor · exp(sign · y)."""
    return [(factor * sign**k / math.factorial(k), k / Fraction(alpha)) for k in range(TERMS)]


def mittag_leffler_terms(alpha: float, factor: float, second: float) -> list[Term]:
    """Expand factor · y^(second − 1) E_{α,second}(yᵅ)."""
    offset = (Fraction(second) - 1) / Fraction(alpha)
    return [(factor / math.gamma(alpha * n + second), n + offset) for n in range(TERMS)]


def invert_terms(
    alpha: float, terms: Iterable[Term], order: int, log_level: Floats, lead: Fraction
) -> Floats:
    """Invert Σ terms / Q^order term by term at time 1, and divide by c^(α·lead)."""
    total = np.zeros_like(log_level)
    for coefficient, power in terms:
        if inverse := reciprocal_gamma(order - power):
            total += coefficient * inverse * np.exp(alpha * float(power - lead) * log_level)
    return total


@lru_cache(maxsize=64)
def _coefficients(alpha: float) -> dict[str, Floats]:
    """Theorem 1's coefficients, rows by k and columns by n, and the variants that follow."""
    k, n = np.arange(1.0, TERMS + 1)[:, None], np.arange(1.0, TERMS + 1)
    rho = 1 - 1 / Fraction(alpha)
    sines = np.array([[sinpi(j * rho)] for j in range(1, TERMS + 1)])
    size = gamma(k / alpha + n) * rgamma(alpha * n) * rgamma(k + 1) / math.pi
    density = -((-1) ** n) * sines * size
    return {
        "density": density,
        "tail": density / (k / alpha + n - 1),
        "by_gap": density * k,
        "by_level": density * (alpha * n - 1),
    }


def double_series(alpha: float, variant: str, log_gap: Floats, log_level: Floats) -> Floats:
    """Sum a variant of Theorem 1's series in s = c − x and cᵅ, without its leading s · cᵅ⁻¹."""
    matrix = _coefficients(alpha)[variant]
    total = np.empty_like(log_gap)
    for start in range(0, total.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        gaps = np.vander(np.exp(log_gap[block]), TERMS, increasing=True)
        levels = np.vander(np.exp(alpha * log_level[block]), TERMS, increasing=True)
        total[block] = np.einsum("ij,ij->i", gaps @ matrix, levels)
    return total
