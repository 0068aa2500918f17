"""Checks of arguments, which also turn them into exact numbers of the private context."""

import math
import numbers
import reprlib
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from .exact import Exact, exact, length, rounded
from .precision import Complex, Real, allow_argument, mp

# An int, float, Fraction, Decimal, mpf, or a string such as "0.1" or "3/2".
Number: TypeAlias = Any

# Exact arithmetic takes memory in proportion to the exponent, and time to the square of the digits.
_MOST_DIGITS = 100_000
LARGEST_MAGNITUDE = math.ceil(3.33 * _MOST_DIGITS)
_RANGE = f"0 or of a size between 1e-{_MOST_DIGITS} and 1e{_MOST_DIGITS}"
# A power takes a multiplication for each bit of a whole exponent.
_LARGEST_WHOLE = 10**1000
_LONGEST_SHOWN = 80


def shown(value: object) -> str:
    """A value for an error message, shortened if long. Python refuses to print a long integer."""
    if isinstance(value, Exact):
        value = value.fraction if length(value.fraction) < 24 else +value
    if isinstance(value, int | Fraction) and length(Fraction(value)) > 3 * _LONGEST_SHOWN:
        value = rounded(Fraction(value), 64)
    if hasattr(value, "_mpf_"):
        return str(mp.nstr(mp.mpf(value, prec=64), 15))
    text, half = str(value), _LONGEST_SHOWN // 2
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:half]}...{text[-half:]}"


def _parse(name: str, text: str) -> Fraction:
    """A decimal, or a quotient of two. `Fraction` itself reads only a few thousand digits."""
    try:
        top, *rest = parts = [Decimal(part) for part in text.split("/", 1)]
        if all(part.is_finite() for part in parts):
            if len(text) > 2 * _MOST_DIGITS:
                raise ValueError(f"{name} must have at most {2 * _MOST_DIGITS} digits")
            if any(part and abs(part.adjusted()) > 1.01 * _MOST_DIGITS for part in parts):
                raise ValueError(f"{name} must be {_RANGE}, got {shown(text)!r}")
            return Fraction(top) / (Fraction(rest[0]) if rest else 1)
    except ArithmeticError:
        pass
    raise ValueError(f"{name} must be a finite real number, got {shown(text)!r}")


def _value(name: str, value: Number) -> Fraction | Real:
    if isinstance(value, Exact):
        return value.fraction
    if isinstance(value, str | Decimal):
        return _parse(name, str(value))
    if hasattr(value, "_mpf_"):
        # A constant such as mpmath.pi is evaluated on demand, by default at mpmath's precision.
        return mp.make_mpf(value.func(4 * mp.prec, "n") if callable(value) else value._mpf_)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(
            f"{name} must be a real number (int, float, str, Fraction or mpf), "
            f"got {reprlib.repr(value)}"
        )
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return mp.convert(value)


def real(name: str, value: Number) -> Real:
    """A finite real number. A float is the binary number that it holds; a string is exact."""
    number = _value(name, value)
    if isinstance(number, Fraction):
        number = Exact(number)
    elif not mp.isfinite(number):
        raise ValueError(f"{name} must be a finite real number, got {value!r}")
    if number:
        exponent = abs(mp.mag(number))
        if exponent > LARGEST_MAGNITUDE:
            raise ValueError(f"{name} must be {_RANGE}, got {shown(value)}")
        # A power magnifies the rounding of its exponent by the logarithm of its base.
        allow_argument(exponent.bit_length())
    return number if isinstance(number, Exact) else exact(number)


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
        raise ValueError(f"{name} must be positive, got {shown(value)}")
    return number


def non_negative(name: str, value: Number) -> Real:
    """A real number, zero or above."""
    number = real(name, value)
    if number < 0:
        raise ValueError(f"{name} must be zero or positive, got {shown(value)}")
    return number


def below(name: str, value: Number, level: Real) -> Real:
    """A real number under `level`."""
    number = real(name, value)
    if number >= level:
        raise ValueError(
            f"{name} must be below {mp.nstr(mp.mpf(level, prec=64), 15)}, got {shown(value)}"
        )
    return number


def whole(name: str, value: object, least: int = 0) -> int:
    """An integer, `least` or above."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer of at least {least}, got {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, got {shown(value)}")
    if int(value) > _LARGEST_WHOLE:
        raise ValueError(f"{name} must be at most {shown(_LARGEST_WHOLE)}, got {shown(value)}")
    # As an exponent, it magnifies the rounding of its base.
    allow_argument(int(value).bit_length())
    return int(value)


def index(alpha: Number, *, brownian: bool = True) -> Real:
    """The index of stability. `brownian` says whether the formula holds at alpha = 2."""
    number = real("alpha", alpha)
    if number == 2 and not brownian:
        raise ValueError(
            f"alpha must be in (1, 2), got {shown(alpha)}: at alpha = 2 the process is Brownian "
            "motion, which has no jumps"
        )
    if not 1 < number <= 2:
        end = "]" if brownian else ")"
        raise ValueError(f"alpha must be in (1, 2{end}, got {shown(alpha)}")
    if number < 2:
        # Powers of 1/(alpha - 1) magnify errors, and what jumps add is of the order 2 - alpha.
        allow_argument(-mp.mag((number - 1) * (2 - number)))
    return number


def order(alpha: Number) -> Real:
    """The first parameter of the Mittag-Leffler function."""
    number = real("alpha", alpha)
    if not 0 < number <= 2:
        raise ValueError(f"alpha must be in (0, 2], got {shown(alpha)}")
    return number
