"""The Mittag-Leffler function E_{α,β} on the real line.

Write r = |z|^(1/α). Up to r ≈ β the power series barely cancels. Beyond, Hankel's integral splits
into the residues at the roots of sᵅ = z and a remainder along the branch cut, which is summed by
the trapezoid rule or, far out, replaced by its asymptotic series. Here `beta` is the function's
second parameter, not α − 1.
"""

import math
from fractions import Fraction

import numpy as np
from scipy.special import expit, factorial, poch

from .elementary import Floats, polynomial, reciprocal_gamma, sinpi
from .weights import POLE_REACH, STEP

# From here the asymptotic series errs by about e⁻⁸⁰.
_FAR = 80.0
# Past this β, whatever carries a factor 1/Γ(β) underflows.
_HUGE_BETA = 180.0
_BLOCK = 512


def mittag_leffler(alpha: float, beta: float, z: Floats) -> Floats:
    """Return E_{α,β}(z) for finite z."""
    size, exponent = np.abs(z), 1 / alpha
    r = size**exponent
    near = r <= max(beta, 2.0)
    result = np.zeros_like(z)
    if beta < _HUGE_BETA:
        result[near] = _power_series(alpha, beta, z[near])
    # r is an exponent, so the rounding of 1/α must not be left in it.
    r += r * (np.log(size) * float(1 / Fraction(alpha) - Fraction(exponent)))
    for sign in (1, -1):
        for far in (False, True):
            where = ~near & (sign * z > 0) & ((r > _FAR) == far)
            if where.any():
                result[where] = _by_hankel(alpha, beta, z[where], r[where], sign, far)
    return result


def _power_series(alpha: float, beta: float, z: Floats) -> Floats:
    # Terms are scaled by Γ(β + α) and z by its largest size, so that no coefficient underflows.
    unit = max(beta, 2.0) ** alpha
    n = np.arange(1.0, 32 + 10 * math.sqrt(beta))
    coefficients = np.cumprod(np.append(1, unit / poch(alpha * n + beta, alpha)))
    first, second = (reciprocal_gamma(Fraction(beta) + k * Fraction(alpha)) for k in (0, 1))
    return first + z * polynomial(z / unit, coefficients) * second


def _by_hankel(alpha: float, beta: float, z: Floats, r: Floats, sign: int, far: bool) -> Floats:
    if beta >= _HUGE_BETA:
        return _residues(alpha, beta, z, r, sign)
    # E_{α,β}(z) = (E_{α,β−α}(z) − 1/Γ(β − α)) / z brings β down to (0, α], and beyond if far.
    steps = math.ceil(Fraction(beta) / Fraction(alpha)) - 1 + (40 if far else 0)
    seconds = [Fraction(beta) - k * Fraction(alpha) for k in range(steps + 1)]
    total = np.zeros_like(z) if far else _along_cut(alpha, seconds[-1], r, sign)
    for second in reversed(seconds[1:]):
        total = (total - reciprocal_gamma(second)) / z
    if not far:
        # The trapezoid rule has picked up part of the pair of roots nearest to the cut.
        turn = 1 if sign < 0 else 2
        beyond = math.pi * (turn / alpha - 1)
        if abs(beyond) < POLE_REACH:
            share = math.copysign(expit(-2 * math.pi / STEP * abs(beyond)), beyond)
            total += share * _root_pair(alpha, beta, z, r, turn)
    return total + _residues(alpha, beta, z, r, sign)


def _residues(alpha: float, beta: float, z: Floats, r: Floats, sign: int) -> Floats:
    """Return the sum of s^(1−β) eˢ / α over the roots of sᵅ = z on the principal sheet."""
    if sign < 0:
        return _root_pair(alpha, beta, z, r, 1)
    return np.exp(r + (1 - beta) * np.log(r) - math.log(alpha))


def _root_pair(alpha: float, beta: float, z: Floats, r: Floats, turn: int) -> Floats:
    """Return the sum of s^(1−β) eˢ / α over s = r exp(±iπ · turn/α)."""
    tilt = math.pi * (2 * turn - alpha) / (2 * alpha)  # The roots lie at ±(π/2 + tilt).
    # The term survives to large r only for α near 2. The phase is then √|z| plus a small shift,
    # and kept in those two parts it loses nothing to rounding.
    root, rest = _square_root(np.abs(z))
    rest += root * np.expm1((2 - alpha) / (2 * alpha) * np.log(np.abs(z)))
    constant = math.pi * float(turn * (1 - Fraction(beta)) / Fraction(alpha) % 2)
    shift = constant + rest - 2 * math.sin(tilt / 2) ** 2 * r
    wave = np.cos(root) * np.cos(shift) - np.sin(root) * np.sin(shift)
    return np.asarray(2 / alpha * np.exp((1 - beta) * np.log(r) - math.sin(tilt) * r) * wave)


def _square_root(x: Floats) -> tuple[Floats, Floats]:
    """Return √x rounded, and what the rounding left out."""
    root = np.sqrt(x)
    # With 26 bits in `high`, the products below are exact.
    mantissa, exponent = np.frexp(root)
    high = np.ldexp(np.floor(mantissa * 2**26), exponent - 26)
    low = root - high
    return root, (x - high * high - 2 * high * low - low * low) / (2 * root)


def _along_cut(alpha: float, beta: Fraction, r: Floats, sign: int) -> Floats:
    """Integrate along the cut, for 0 < β ≤ α, with nodes that straddle the roots' modulus."""
    u = np.exp(STEP * (np.arange(-120, 17) + 0.5))
    power = float(Fraction(alpha) - beta + 1)
    u_alpha = u**alpha
    # u²ᵅ ∓ 2uᵅ cos πα + 1, as a sum of squares.
    denominator = (u_alpha - sign * math.cos(math.pi * alpha)) ** 2 + sinpi(alpha) ** 2
    numerator = u_alpha * sinpi(beta) + sign * sinpi(Fraction(alpha) - beta)
    weights = STEP / math.pi * u**power * numerator / denominator
    weights[0] /= -math.expm1(-power * STEP)  # The nodes further left form a geometric series.

    # Most nodes have ur < 1 throughout, so their exponentials add up to one short Taylor series.
    small, k = u < 1 / _FAR, np.arange(20)
    total = polynomial(-r, weights[small] @ u[small, None] ** k / factorial(k))
    u, weights = u[~small], weights[~small]
    for start in range(0, r.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        # The floor keeps exp off its slow path for underflow.
        total[block] += np.exp(np.maximum(-r[block, None] * u, -700)) @ weights
    return np.asarray(total * r ** float(1 - beta))
