"""The quantities with a drift in both faces, as logarithms, at level 1 and up = 1."""

import csv
import math
from pathlib import Path
from typing import NamedTuple

import mpmath
import numpy as np

from stablefp import StableMotion
from stablefp.reference import drift as reference

CORNERS = Path(__file__).parents[1] / "data" / "drift_corners.csv"


class Case(NamedTuple):
    quantity: str
    alpha: float
    drift: float
    t: float
    x: float = 0.0  # the point, or the discount


def log_float(case):
    quantity, alpha, drift, t, x = case
    motion = StableMotion(alpha, drift=drift)
    if quantity == "passed":
        return math.log(motion.first_passage(1, t).probability(x))
    if quantity == "survived":
        return motion.supremum(t).logcdf(1)
    if quantity == "supremum_pdf":
        return motion.supremum(t).logpdf(1)
    return motion.killed_logpdf(x, t)


def log_reference(case, dps):
    quantity, alpha, drift, t, x = case
    if quantity == "survived":
        value = reference.survival_probability(t, alpha, drift, dps=dps)
    elif quantity == "supremum_pdf":
        value = reference.supremum_pdf(1, t, alpha, drift, dps=dps)
    elif quantity == "killed_pdf":
        value = reference.killed_pdf(x, t, alpha, drift, dps=dps)
    elif t == math.inf:
        value = reference.crossing_transform(x, alpha, drift, dps=dps)
    elif x:
        value = reference.discounted_crossing(x, t, alpha, drift, dps=dps)
    else:
        value = reference.crossing_probability(t, alpha, drift, dps=dps)
    with mpmath.workdps(20):
        return float(mpmath.log(value))


def digits_for(case):
    """Enough digits of the value to give its logarithm to a hundredth of the tolerance."""
    return max(13 - int(math.log10(max(1, abs(log_float(case))))), 6)


def error(ours, exact):
    """The error of a logarithm, on the scale of the promise."""
    with np.errstate(invalid="ignore"):
        return np.where(ours == exact, 0, np.abs(ours - exact) / np.maximum(1, np.abs(exact)))


def corners():
    """The stored cases, each with its logarithm."""
    with CORNERS.open() as file:
        rows = list(csv.reader(file))[1:]
    return [(Case(name, *map(float, numbers)), float(value)) for name, *numbers, value in rows]


class Region(NamedTuple):
    """Where an accuracy is promised. The ranges of strength and horizon are in powers of ten."""

    alphas: tuple
    strongest: float
    horizons: tuple
    tolerance: float

    def draw_motion(self, rng):
        """An alpha and a drift, often at an end or in the middle."""
        alpha = rng.choice([*self.alphas, *rng.uniform(*self.alphas, 2)])
        powers = [self.strongest, rng.uniform(-6, self.strongest), rng.uniform(-1, 1)]
        size = 10.0 ** rng.choice(powers, p=[0.1, 0.5, 0.4])
        return float(alpha), float(rng.choice([-1, 1]) * size)

    def draw_horizons(self, rng, alpha, drift, size):
        """From the whole range, its middle, and about when the drift reaches the level."""
        wide, middle = 10 ** rng.uniform(*self.horizons, size), 10 ** rng.uniform(-2, 3, size)
        spread = min(0.1, abs(drift) ** (-1 / alpha))
        arrival = (1 + 3 * spread * rng.normal(size=size)) / abs(drift)
        t = np.choose(rng.integers(3, size=size), [wide, middle, arrival])
        return t.clip(*np.power(10.0, self.horizons))


MAIN = Region((1.05, 1.99), 4, (-6, 8), 1e-11)
WIDER = Region((1.01, 1.9999), 12, (-30, 30), 1e-9)


def draw_points(rng, alpha, drift, t):
    """Points below level 1: very near it, or in and about the bulk."""
    spread = t ** (1 / alpha) * 10 ** rng.uniform(-1, 2, t.size)
    bulk = drift * t + spread * rng.normal(size=t.size)
    near = 1 - 10 ** rng.uniform(-15, 3, t.size)
    return np.where((rng.random(t.size) < 0.5) & (bulk < 1), bulk, near)
