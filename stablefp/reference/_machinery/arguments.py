"""Checks of arguments, which also turn them into numbers of the private context without loss."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from .precision import Complex, Real, allow_sensitivity, mp

# An int, float, Fraction, Decimal, mpf, or a string such as "0.1" or "3/2".
Number: TypeAlias = Any

# Exact arithmetic takes memory in proportion to the exponent.
_LARGEST_EXPONENT = 100_000
_RANGE = f"0 or of a size between 1e-{_LARGEST_EXPONENT} and 1e{_LARGEST_EXPONENT}"


class _Rounded(mp.mpf):  # type: ignore[misc]
    """A fraction with no binary form. A function that needs more bits rounds `exact` afresh."""

    exact: Fraction


def _from_fraction(value: Fraction) -> Real:
    top, bottom = value.numerator, value.denominator
    # Enough bits that the difference from a nearby argument, such as 1, is right too.
    with mp.workprec(mp.prec + top.bit_length() + bottom.bit_length()):
        quotient = mp.mpf(top) / bottom
        if bottom.bit_count() == 1:
            return quotient
        rounded = _Rounded(quotient)
    rounded.exact = value
    return rounded


def to_fraction(value: Real) -> Fraction:
    if isinstance(value, _Rounded):
        return value.exact
    sign, mantissa, exponent, _ = mp.convert(value)._mpf_
    return (-1 if sign else 1) * int(mantissa) * Fraction(2) ** int(exponent)


def _parse(name: str, text: str) -> Fraction:
    if re.search(r"e[-+]?0*[1-9][\d_]{6}", text, re.IGNORECASE):
        raise ValueError(f"{name} must be {_RANGE}, got {text!r}")
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{name} must be a finite real number, got {text!r}") from None


def real(name: str, value: Number) -> Real:
    """A finite real number. A float is the binary number that it holds; a string is exact."""
    if isinstance(value, _Rounded):
        number = _from_fraction(value.exact)
    elif isinstance(value, str | Decimal):
        number = _from_fraction(_parse(name, str(value)))
    elif hasattr(value, "_mpf_"):
        # A constant such as mpmath.pi is evaluated on demand, by default at mpmath's precision.
        number = mp.make_mpf(value.func(mp.prec, "n") if callable(value) else value._mpf_)
    elif isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(
            f"{name} must be a real number (int, float, str, Fraction or mpf), got {value!r}"
        )
    elif isinstance(value, numbers.Rational):
        number = _from_fraction(Fraction(int(value.numerator), int(value.denominator)))
    else:
        number = mp.convert(value)
    if not mp.isfinite(number):
        raise ValueError(f"{name} must be a finite real number, got {value!r}")
    if number:
        exponent = abs(mp.mag(number))
        if exponent > 3.33 * _LARGEST_EXPONENT:
            raise ValueError(f"{name} must be {_RANGE}, got {mp.nstr(number)}")
        # A power magnifies the rounding of its exponent by the logarithm of its base.
        allow_sensitivity(exponent.bit_length())
    return number


def complex_number(name: str, value: Number) -> Complex:
    """A finite number, which is returned as a real one if its imaginary part is zero."""
    if isinstance(value, numbers.Real) or not isinstance(value, numbers.Complex):
        return real(name, value)
    re, im = real(name, value.real), real(name, value.imag)
    return mp.make_mpc((re._mpf_, im._mpf_)) if im else re


def positive(name: str, value: Number) -> Real:
    """A real number above zero."""
    number = real(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be positive, got {value}")
    return number


def non_negative(name: str, value: Number) -> Real:
    """A real number, zero or above."""
    number = real(name, value)
    if number < 0:
        raise ValueError(f"{name} must be zero or positive, got {value}")
    return number


def below(name: str, value: Number, level: Real) -> Real:
    """A real number under `level`."""
    number = real(name, value)
    if number >= level:
        raise ValueError(f"{name} must be below {mp.nstr(level, 15)}, got {value}")
    return number


def whole(name: str, value: object, least: int = 0) -> int:
    """An integer, `least` or above."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer of at least {least}, got {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, got {value}")
    return int(value)


def index(alpha: Number, *, brownian: bool = True) -> Real:
    """The index of stability. `brownian` says whether the formula holds at alpha = 2."""
    number = real("alpha", alpha)
    if number == 2 and not brownian:
        raise ValueError(
            f"alpha must be in (1, 2), got {alpha}: at alpha = 2 the process is Brownian motion, "
            "which has no jumps"
        )
    if not 1 < number <= 2:
        raise ValueError(f"alpha must be in (1, 2{']' if brownian else ')'}, got {alpha}")
    if number < 2:
        # Both 1 - 1/alpha and sin(2 pi/alpha) are formed from a rounded quotient.
        allow_sensitivity(-mp.mag((number - 1) * (2 - number)))
    return number


def difference(a: Real, b: Real) -> Real:
    """a - b without rounding, for use as the argument of a function that magnifies errors."""
    return _from_fraction(to_fraction(a) - to_fraction(b))


def product(a: Real, b: Real) -> Real:
    """a b without rounding."""
    return _from_fraction(to_fraction(a) * to_fraction(b))
