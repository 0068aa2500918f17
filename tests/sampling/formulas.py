"""The formulas that the draws are tested against. None of them is used to draw."""

import numpy as np
from scipy import special

ORDERS = np.arange(1.0, 80.0)


def killed_transform(alpha, q, undershoot):
    """Proposition 10: the Laplace transform of h(x, .) at x = 1 - undershoot."""
    coefficients = q ** (ORDERS - 1) * special.rgamma(alpha * ORDERS)
    exponent = -(q ** (1 / alpha)) * undershoot
    if undershoot >= 1:
        return np.exp(exponent) * coefficients.sum()
    powers = np.expm1((alpha * ORDERS - 1) * np.log1p(-undershoot))
    return coefficients @ (np.expm1(exponent) - powers)


def ladder_series(alpha):
    """Corollary 6: m(c, r) is the sum of these times c^(alpha n - 1) r^(-1/alpha - n)."""
    sizes = np.exp(special.gammaln(1 / alpha + ORDERS) - special.gammaln(alpha * ORDERS))
    return np.sin(np.pi / alpha) / np.pi * (-1) ** (1 + ORDERS) * sizes


def ladder_exponent(alpha, q, beta):
    """The paper's kappa, the reciprocal of the double Laplace transform of m."""
    return (beta**alpha - q) / (beta - q ** (1 / alpha))


def hitting_moment(alpha, s):
    """Section 2.3: the moment of order s < 1/alpha of the hitting time of -1."""
    return special.gamma(1 - s * alpha) / special.gamma(1 - s)


def ladder_moment(alpha, s):
    """The integral of c^s m(c, 1), from the Mellin transform of 1 / kappa(1, .)."""
    transform = (
        -np.pi / alpha * (1 / np.tan(np.pi * s / alpha) + 1 / np.tan(np.pi * (1 - s) / alpha))
    )
    return transform / (special.gamma(-s) * special.gamma(1 - (1 - s) / alpha))


def ladder_ratio_moment(alpha, r):
    """Added by this project: E V*^r, for 1 - 2 alpha < Re r < alpha."""

    def g(y):
        return special.gamma(1 + y / alpha) * special.gamma(1 - y / alpha) * special.rgamma(1 + y)

    return g(-r) * g(r + alpha - 1) / g(alpha - 1)
