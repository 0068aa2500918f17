"""The Mittag-Leffler function E(q) = sum q^n / Gamma(alpha n + b), for complex q.

With y = q^(1/alpha), E grows like y^(1-b) e^y / alpha. In every transform of the paper that
exponential cancels, so the function that matters is the `remainder` which is left without it.
"""

import functools
import math
from collections.abc import Sequence

from .cost import charge, estimate
from .precision import Complex, Real, accuracy, allow_sensitivity, check_cancellation, mp
from .series import first_index

_BLOCK = 16
_LOG2 = math.log(2)


@functools.lru_cache(maxsize=512)
def _block(slope: Real, b: Real, start: int, bits: int) -> tuple[Real, ...]:
    with mp.workprec(bits):
        # The argument is exact: it can lie very near a pole of gamma.
        return tuple(
            mp.rgamma(mp.fadd(b, mp.fmul(slope, n, exact=True), exact=True))
            for n in range(start, start + _BLOCK)
        )


def _coefficients(slope: Real, b: Real, count: int, bits: int) -> list[Real]:
    """1 / Gamma(b + slope n) for n < count, cached because every node of a contour needs them."""
    bits += -bits % 128
    return [c for start in range(0, count, _BLOCK) for c in _block(slope, b, start, bits)][:count]


def _polynomial(coefficients: Sequence[Real], z: Complex, bits: int) -> Complex:
    """Horner's rule with an error near 2^-bits, on integers, which are ten times quicker than mpc.

    z is scaled into the unit disc by a power of two, so that no rounding error grows.
    """
    shift, point = mp.mag(z), mp.prec + 8
    x, y = z.real.to_fixed(point - shift), z.imag.to_fixed(point - shift)
    re = im = 0
    for n in reversed(range(len(coefficients))):
        constant = coefficients[n].to_fixed(bits + shift * n)
        re, im = ((re * x - im * y) >> point) + constant, (re * y + im * x) >> point
    value = mp.ldexp(re, -bits)
    return mp.mpc(value, mp.ldexp(im, -bits)) if z.imag else value


def _log_modulus(q: Complex) -> float:
    shift = mp.mag(q)
    scaled = math.hypot(mp.ldexp(q.real, -shift), mp.ldexp(q.imag, -shift))
    return float(math.log(scaled) + shift * _LOG2)


def _power_series(q: Complex, alpha: Real, b: Real, bits: int) -> tuple[Complex, int]:
    """E(q) with an error below 2^-bits, and the working precision that this took."""
    log_q, a, offset = _log_modulus(q), float(alpha), float(b)

    def size(n: int) -> float:
        return (n * log_q - math.lgamma(max(a * n + offset, 1))) / _LOG2

    top = first_index(lambda n: size(n + 1) < size(n), 1)
    count = first_index(lambda n: size(n) < -bits - 8, top)
    working = max(accuracy(), bits + math.ceil(max(size(top), size(0)))) + 2 * count.bit_length()
    charge(
        estimate(working, operations=count, gammas=count),
        f"A Mittag-Leffler series of {count:.2g} terms at {working:.3g} bits",
    )
    # One table then serves a whole contour, as the asymptotic series takes over near this size.
    coefficients = _coefficients(alpha, b, count, max(working, 2 * accuracy() + 64))
    with mp.workprec(working):
        return _polynomial(coefficients, q, bits + count.bit_length()), working


def _asymptotic_series(q: Complex, alpha: Real, b: Real, bits: int) -> Complex | None:
    """sum_{k >= 1} q^-k / Gamma(b - alpha k), or None if no term is as small as 2^-bits."""
    log_q, a, offset = _log_modulus(q), float(alpha), float(b)
    radius = math.exp(min(log_q / a, 25))
    if radius < offset + 2:
        return None

    def small(k: int) -> bool:
        # The reflection formula bounds the term; the error is within sqrt(k) times that bound.
        return (math.lgamma(1 - offset + a * k) - k * log_q + math.log(k)) / _LOG2 < -bits - 8

    smallest = int((radius + offset) / a)
    if not small(smallest):
        return None
    count = first_index(lambda k: k >= smallest or small(k), int(offset / a) + 1)
    charge(estimate(accuracy(), gammas=count), f"An asymptotic series of {count:.2g} terms")
    coefficients = _coefficients(mp.fneg(alpha, exact=True), b, count, accuracy() + 16)
    return _polynomial([mp.zero, *coefficients[1:]], 1 / q, bits + count.bit_length())


def _exponential(log_q: Complex, alpha: Real, b: Real) -> Complex:
    """y^(1-b) e^y / alpha, on the branch that `log_q` names."""
    log_y = log_q / alpha
    return mp.exp(mp.exp(log_y) + (1 - b) * log_y) / alpha


def _second_exponential(q: Complex, alpha: Real, b: Real, bits: int) -> Complex:
    """The share of the other root of y^alpha = q, if that lies within the cut plane."""
    angle = abs(math.atan2(mp.ldexp(q.imag, -mp.mag(q)), mp.ldexp(q.real, -mp.mag(q))))
    turn = (2 * math.pi - angle) / float(alpha)
    log_radius = _log_modulus(q) / float(alpha)
    # 1e-15 allows for the rounding of the cosine, which vanishes on the negative axis at alpha = 2.
    decay = -(math.cos(turn) + 1e-15) * math.exp(min(log_radius, 700))
    if turn > math.pi or decay > (bits + 8) * _LOG2 + log_radius:
        return mp.zero
    return _exponential(mp.log(q) + (2j if q.imag < 0 else -2j) * mp.pi, alpha, b)


def remainder(q: Complex, alpha: Real, b: Real) -> Complex:
    """y^(1-b) e^y / alpha - E(q), for b = alpha, alpha - 1 or 1, and q off the negative axis."""
    if alpha == 2:
        y = mp.sqrt(q)
        return -((-y) ** int(1 - b)) * mp.exp(-y) / 2
    # At large q the remainder is no smaller than about (alpha - 1) (2 - alpha) / q^3.
    bits = accuracy() + 3 * max(mp.mag(q), 0) - mp.mag((alpha - 1) * (2 - alpha))
    powers = _asymptotic_series(q, alpha, b, bits)
    if powers is not None:
        value = powers - _second_exponential(q, alpha, b, bits)
        return value if q.imag else value.real
    series, working = _power_series(q, alpha, b, bits)
    with mp.workprec(working):
        return _exponential(mp.log(q), alpha, b) - series


def evaluate(q: Complex, alpha: Real, b: Real) -> Complex:
    """E(q) to the relative accuracy of the present call, for b > 0."""
    if not q:
        return mp.rgamma(b)
    # A guess at the least size of the result. The check below corrects it, as near a zero.
    size = mp.rgamma(b + 1) * min(b, 1) / max(abs(q), 1) ** 2
    bits = accuracy() - mp.mag(size)
    powers = _asymptotic_series(q, alpha, b, bits)
    if powers is None:
        value, _ = _power_series(q, alpha, b, bits)
    else:
        allow_sensitivity(mp.mag(abs(q) ** (1 / alpha) * (mp.log(abs(q)) + mp.pi)))
        growing = _exponential(mp.log(q), alpha, b)
        value = growing + _second_exponential(q, alpha, b, bits) - powers
        size += abs(growing) + abs(powers)
    value = value if q.imag else value.real
    check_cancellation(value, size)
    return value
