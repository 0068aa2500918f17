"""Awkward arguments for every public function of the reference, and the check of what it returns.

An argument is drawn by the name of its parameter. It starts as a plain decimal or fraction. Then
some are moved: beside a boundary, onto or beside another argument, or to an extreme size.
"""

import dis
import inspect
import pkgutil
from dataclasses import astuple, is_dataclass
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import mpmath
import numpy as np

from stablefp import reference
from stablefp.reference import CostError, Identity, cost_limit


class Span(NamedTuple):
    """A real argument: the range of its plain values, and the boundaries that it may be beside."""

    low: float
    high: float
    edges: tuple = (0, 1)


POSITIVE = Span(0.2, 1.5)
TIME = Span(1, 6)
SMALL_INTEGERS = [1, 2, 3, 5, 8]
EXPONENTS = [1, 2, 4, 9, 20, 60, 400, 5000, 99_999, 200_000]


def _brownian(x, t):
    return mpmath.npdf(x, -t / 4, mpmath.sqrt(t))


def _brownian_killed(x, t, c):
    return _brownian(x, t) * -mpmath.expm1(-2 * c * (c - x) / t)


# A list is a choice. A callable is passed as it is: Brownian motion with a drift, or some jumps.
KINDS = {
    "alpha": Span(1.25, 1.95, (1, 2, Fraction(3, 2), Fraction(4, 3))),
    "x": Span(-0.6, 0.9, (0, 1, -1)),
    "s": Span(-0.5, 0.6, (0, 1, -1)),
    "z": Span(-1, 3),
    "y": Span(1, 3),
    "c": Span(-0.4, 1.5),
    "w": Span(0.4, 1.2),
    "depth": Span(0.1, 3, (0, 1, Fraction(1, 2))),
    "level": Span(0.8, 1.6),
    "drift": Span(-1, 1, (0,)),
    "epsilon": Span(0.3, 0.49, (0, Fraction(1, 2))),
    "height": Span(0.01, 0.3),
    "uniform": Span(0, 1),
    "u": Span(0.05, 0.6),
    **dict.fromkeys(["t", "horizon"], TIME),
    **dict.fromkeys(["r", "v", "q", "beta", "constant", "discount"], POSITIVE),
    **dict.fromkeys(["k", "n", "start", "side", "extent", "order"], SMALL_INTEGERS),
    **{name: [1, 2] for name in ["stage", "stages", "column", "row"]},
    "derivative": [0, 0, 1, 2],
    "part": ["a", "b", "c"],
    # Each draw has the cost limit to itself, so NumPy's integers keep these two from being moved.
    "size": [np.int64(2)],
    "rng": [np.int64(1), np.int64(2)],
    "value_pdf": _brownian,
    "hitting_pdf": lambda x, t: abs(x) / t * _brownian(x, t),
    "killed_pdf": _brownian_killed,
    "joint_pdf": lambda x, w, t: (w - x) * mpmath.exp(-w / t),
    "occupation": lambda x, c: mpmath.exp(x - c) * (c - x),
    "levy_density": lambda z: z**-2.5,
    "levy_tail": lambda z: z**-1.5 / 1.5,
}
# Functions that refuse nearly all of the ranges above.
LATE = {"t": Span(800, 3000), "alpha": KINDS["alpha"]._replace(low=1.65, high=1.75)}
NARROWER = {
    **dict.fromkeys(
        [
            "decompose",
            "literal_step",
            "remainder_bound",
        ],
        LATE,
    ),
    "piece_sums": LATE | {"side": [12, 15]},
    "tail_bounds": {"k": [9], "n": [7, 8], "s": Span(0.05, 0.2), "u": Span(0.05, 0.2)}
    | {"alpha": LATE["alpha"]},
    "infimum_identity": {"c": Span(-2, -0.2)},
    "near_level_bound": {"depth": KINDS["depth"]._replace(high=0.45)},
    "derivative_sum_bound": {"depth": Span(3, 5), "t": Span(20, 60)},
    "derivative_transform_identity": {"depth": Span(3, 5)},
}


def public_functions():
    """Every function that a public module of the reference exports, and that takes a number."""
    for module in pkgutil.iter_modules(reference.__path__):
        if not module.name.startswith("_"):
            part = import_module(f"{reference.__name__}.{module.name}")
            for name in part.__all__:
                function = getattr(part, name)
                if inspect.isfunction(function):
                    parameters = inspect.signature(function).parameters
                    if "dps" in parameters or "alpha" in parameters:
                        yield f"{module.name}.{name}", function


def _plain(span, random):
    bottom = random.choice([10, 100, 7, 30])
    return Fraction(round(random.uniform(span.low, span.high) * bottom), bottom)


def _moved(span, value, others, exponents, random):
    move = random.choice(
        ["edge"] if span.edges == KINDS["alpha"].edges else ["edge", "other", "size"]
    )
    if move == "size":
        return value * Fraction(10) ** (random.choice([1, -1]) * random.choice(exponents))
    anchor = random.choice(span.edges)
    if move == "other" and others:
        a, b = random.choice(others), random.choice(others)
        anchor = random.choice([a, a, a, -a, a + b, a - b, 1 / a if a else a])
    gap = random.choice([0, *(Fraction(1, 10**k) for k in (2, 4, 9, 18, 25, 25, 40, 400))])
    return Fraction(anchor) + random.choice([1, -1]) * gap


def _written(value, random):
    """A fraction as it is, or as the string that a user would type."""
    if value.denominator.bit_length() + value.numerator.bit_length() > 10_000:
        return value
    places = next((k for k in (2, 60, 402) if 10**k % value.denominator == 0), None)
    if places is None or random.random() < 0.3:
        return random.choice([value, str(value)])
    return f"{int(value * 10**places)}e-{places}"


def draw(function, random, moves):
    """Keyword arguments for `function`, of which `moves` are awkward."""
    arguments, reals, kinds = {}, {}, KINDS | NARROWER.get(function.__name__, {})
    for name, parameter in inspect.signature(function).parameters.items():
        kind = SMALL_INTEGERS if parameter.annotation is int and name == "r" else kinds.get(name)
        if parameter.annotation is bool:
            kind = [False, True]
        if isinstance(kind, Span):
            reals[name] = _plain(kind, random)
        elif kind is not None:
            arguments[name] = random.choice(kind) if isinstance(kind, list) else kind
        else:
            assert parameter.default is not parameter.empty, f"Add {name!r} to KINDS in {__file__}"
    # What a caller's own function costs at the largest sizes is not the reference's to limit.
    exponents = EXPONENTS[: -3 if any(map(callable, arguments.values())) else None]
    movable = [*reals, *(name for name, value in arguments.items() if type(value) is int)]
    for name in random.sample(movable, min(moves, len(movable))):
        if name not in reals:
            arguments[name] = random.choice([0, 1, 1, -1]) * 10 ** random.choice(exponents[2:-2])
            continue
        others = [value for other, value in reals.items() if other != name]
        reals[name] = _moved(kinds[name], reals[name], others, exponents, random)
    return arguments | {name: _written(value, random) for name, value in reals.items()}


def is_refusal(error):
    """Whether the reference raised an error on purpose, and did not just meet one."""
    trace = error.__traceback__
    while trace.tb_next:
        trace = trace.tb_next
    code = trace.tb_frame.f_code
    return (
        type(error) in (ValueError, CostError, ArithmeticError)
        and Path(reference.__file__).parent in Path(code.co_filename).parents
        and dis.opname[code.co_code[trace.tb_lasti]] == "RAISE_VARARGS"
    )


def agree(low, high, digits):
    """Whether two results, which may hold several numbers, are the same to so many digits."""
    if is_dataclass(low):
        low, high = astuple(low), astuple(high)
    if isinstance(low, tuple | list):
        return len(low) == len(high) and all(map(agree, low, high, [digits] * len(low)))
    if isinstance(low, mpmath.mpf | mpmath.mpc):
        return low == high or abs(low - high) <= abs(high) / 10**digits
    return np.array_equal(low, high)


def check(function, arguments, low, high, seconds):
    """Assert that `low` digits are those of `high` digits. Return False if the call is refused."""
    takes_dps = "dps" in inspect.signature(function).parameters
    results = []
    try:
        for digits in low, high:
            # The functions in KINDS work at mpmath's precision, which is also the default.
            with cost_limit(seconds), mpmath.workdps(2 * high + 30 if takes_dps else digits):
                results.append(function(**arguments, **{"dps": digits} if takes_dps else {}))
    except Exception as error:
        if not is_refusal(error):
            raise
    with mpmath.workdps(high):
        if results and isinstance(results[0], Identity):
            assert agree(*results[0], low - 1), results[0]
        assert len(results) < 2 or agree(*results, low), results
    return len(results) == 2
