"""The Laplace exponent of the ascending ladder process."""

import numpy as np

from .elementary import Floats


def ladder_exponent(alpha: float, q: Floats, b: Floats) -> Floats:
    """Return κ(q, b) = (bᵅ − yᵅ) / (b − y) with y = q^(1/α), smoothly through b = y."""
    y = q ** (1 / alpha)
    larger = np.maximum(b, y)
    log_ratio = np.log(np.minimum(b, y) / larger)
    quotient = np.where(b == y, alpha, np.expm1(alpha * log_ratio) / np.expm1(log_ratio))
    return np.asarray(larger ** (alpha - 1) * quotient)
