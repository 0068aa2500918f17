"""Searches for an error. Each draws a motion from a region, and returns the worst error.

The tests run each a few times, and the benchmark many times.
"""

import math
from unittest.mock import patch

import mpmath
import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import logsumexp

from stablefp import StableMotion, StableProcess
from stablefp.numerics.drift import killed, scale, supremum
from stablefp.reference import drift as reference
from tests.drift.cases import (
    Case,
    digits_for,
    draw_points,
    error,
    log_float,
    log_reference,
)

NODES, WEIGHTS = leggauss(20)


def log_integral(log_function, edges):
    """Gauss's rule on each panel, in logarithms."""
    half = np.diff(edges)[:, None] / 2
    return logsumexp(log_function(edges[:-1, None] + half * (1 + NODES)), b=half * WEIGHTS)


def panels(centre, finest, low, high):
    """Edges from `low` to `high` that close in on 0 and on the centre."""
    steps = finest * 1.5 ** np.arange(2 + math.log(high / finest, 1.5))
    edges = np.concatenate([steps, centre - steps, centre + steps, [low, high]])
    return np.unique(edges.clip(low, high))


def logs(motion, x, t):
    law = motion.supremum(t)
    return np.array([law.logcdf(1), law.logsf(1), law.logpdf(1), motion.killed_logpdf(x, t)])


def against_the_convolutions(rng, _):
    """The reference's integrals in time, at the horizons where they are quick."""
    alpha, drift = rng.uniform(1.3, 1.99), rng.choice([-1, 1]) * 10 ** rng.uniform(-1.5, 0.5)
    quantity = rng.choice(["passed", "survived", "supremum_pdf", "killed_pdf"])
    x = 1 - 10 ** rng.uniform(-2, 0.5) if quantity == "killed_pdf" else 0.0
    case = Case(quantity, alpha, drift, 10 ** rng.uniform(-1.5, 1.5), x)
    return error(log_float(case), log_reference(case, digits_for(case)))


def against_the_transforms(rng, region):
    """The discounted crossing with no horizon, and the scale function."""
    alpha, drift = region.draw_motion(rng)
    q = 10 ** rng.uniform(-8, 6) * (rng.random() < 0.8)
    case = Case("passed", alpha, drift, math.inf, q)
    worst = error(log_float(case), log_reference(case, 14))
    exact = float(mpmath.log(reference.scale_function(1, q, alpha, drift, dps=14)))
    ours = StableMotion(alpha, drift=drift).scale_function(1, q)
    if exact > 710:
        return worst if ours == math.inf else math.inf
    return max(worst, error(math.log(ours), exact))


def against_no_drift(rng, region):
    """StableProcess, which shares none of the formulas, as the drift passes through 0."""
    alpha, _ = region.draw_motion(rng)
    t = region.draw_horizons(rng, alpha, 1.0, 30)
    x = draw_points(rng, alpha, 0.0, t)
    exact = logs(StableProcess(alpha), x, t)
    ours = [logs(StableMotion(alpha, drift=drift), x, t) for drift in (-1e-60, 0, 1e-60)]
    return error(np.array(ours), exact).max()


def across_the_seams(rng, region):
    """Each method against its neighbour, by moving every border between them."""
    alpha, drift = region.draw_motion(rng)
    motion, t = StableMotion(alpha, drift=drift), region.draw_horizons(rng, alpha, drift, 60)
    x = draw_points(rng, alpha, drift, t)
    ours = logs(motion, x, t)
    with (
        patch.object(scale, "_RATIO", scale._RATIO / 8),
        patch.object(killed, "_FEW", 0.3),
        patch.object(supremum, "_RARE", -1.0),
    ):
        return error(ours, logs(motion, x, t)).max()


def mass_of_the_killed_density(rng, region):
    """It is the survival."""
    alpha, drift = region.draw_motion(rng)
    motion, (t,) = StableMotion(alpha, drift=drift), region.draw_horizons(rng, alpha, drift, 1)
    spread, exact = t ** (1 / alpha), motion.supremum(t).logcdf(1)
    # The density falls with the depth at about this rate, at least once it is past the mean.
    rate = np.clip((drift * t - 1) / spread / alpha, 1, 1e3) ** (1 / (alpha - 1)) / spread
    if rate > 1e3 or abs(drift) * t > 1e3 * spread:
        # Rounding the points would move the density by more than the tolerance.
        return mass_of_the_killed_density(rng, region)
    centre = max(1 - drift * t + spread, 0)
    edges = panels(centre, (alpha - 1) / rate / 4, 0, centre + 60 / rate)
    return error(log_integral(lambda d: motion.killed_logpdf(1 - d, t), edges), exact)


def discount_by_parts(rng, region):
    """The discounted crossing is exp(-δt) P(t) + δ ∫ exp(-δs) P(s) ds."""
    alpha, drift = region.draw_motion(rng)
    motion, (t,) = StableMotion(alpha, drift=drift), region.draw_horizons(rng, alpha, drift, 1)
    rate = 10 ** rng.uniform(-3, 2.5) / t

    def discounted(s):
        return np.log(motion.first_passage(1, s).probability()) - rate * s

    arrival = 1 / abs(drift)
    for _ in range(20 * (drift > 0)):
        arrival = (1 + arrival ** (1 / alpha)) / drift
    edges = panels(min(arrival, t), 1e-8 * min(t, arrival, 1, 1 / rate), 0, t)
    exact = np.logaddexp(discounted(t), math.log(rate) + log_integral(discounted, edges))
    return error(math.log(motion.first_passage(1, t).probability(rate)), exact)
