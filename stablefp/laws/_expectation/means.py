"""The expectation and the entropy of one law, at one value of each parameter."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from stablefp.laws._expectation.charts import Chart, Kernels, NarrowChart, chart
from stablefp.laws._expectation.integrand import Integrand
from stablefp.laws._expectation.quadrature import (
    NEGLIGIBLE,
    REACH,
    Cause,
    End,
    Function,
    Tolerance,
    Unresolved,
    logistic_mean,
)
from stablefp.laws._pointwise import Kernel, pointwise
from stablefp.numerics.elementary import Floats

RELATIVE_ERROR = 1e-10
# With panels of this much probability, the nodes are less than 1e-4 apart in probability.
SCAN = logit(np.arange(1, 1200) / 1200)

_CAUSES: dict[Cause, str] = {
    "missing": "func overflows or underflows at x = {x:.6g}, which is not in a tail",
    "rough": "func oscillates, jumps too often or is noisy, most of all near x = {x:.6g}",
    "singular": "func is unbounded near x = {x:.6g}, and its integral there is infinite or "
    "converges too slowly",
    "divergent": "it diverges, since func grows at least as fast as the probability falls, all "
    "the way to x = {x:.6g}; bound func, or pass lb and ub",
    "unseen": "too much of it lies beyond x = {x!r}, where float64 cannot follow x or func, and "
    "func shows no trend there that is simple enough to extrapolate",
}


@dataclass(frozen=True)
class Expectation:
    """A request for the expectation of a function between two bounds."""

    integrand: Integrand
    bounds: tuple[float, float]
    conditional: bool
    points: Floats
    tolerance: Tolerance

    def under(self, *kernels: Function) -> float:
        """Its value for the law with these `Kernels`."""
        part = chart(Kernels(*kernels), self.bounds)
        if part is None:
            if self.conditional:
                raise ValueError("cannot condition on an interval of probability 0")
            return 0.0
        if not self.conditional:
            # In two halves, since the size may underflow where its product with the mean does not.
            root = math.exp(part.log_size / 2)
            return self._mean(part, self.integrand, root**2) * root * root
        mean = self._mean(part, self.integrand, 1)
        if isinstance(part, NarrowChart):
            return mean / self._mean(part, Integrand(np.ones_like, vectorized=True), 1)
        return mean

    def _mean(self, part: Chart, integrand: Integrand, size: float) -> float:
        """The mean over a chart. The caller multiplies it by `size`."""

        def function(v: Floats) -> Floats:
            x = part.to_x(v)
            return integrand(x, np.abs(v) < NEGLIGIBLE) * part.weight(x)

        ends = part.end(-1), part.end(1)
        if not -REACH <= ends[0].last < ends[1].last <= REACH:
            raise ArithmeticError(
                "cannot compute this expectation: float64 has too few numbers where the "
                "probability lies; rescale the problem, or widen the bounds"
            )
        tolerance = Tolerance(self.tolerance.absolute / max(size, 1e-300), self.tolerance.relative)
        try:
            return logistic_mean(function, ends, np.append(SCAN, part.to_v(self.points)), tolerance)
        except Unresolved as failure:
            x = part.to_x(np.array([failure.where])).item()
            message = _CAUSES[failure.cause].format(x=x)
            if math.isfinite(error := size * failure.error):
                message += f"; the error is about {error:.1g}, and a larger epsabs accepts that"
            raise ArithmeticError(f"cannot compute this expectation: {message}") from None


def entropy(logpdf_at_logit: Function) -> float:
    """Minus the mean of the log density, which is given as a function of the logit."""
    ends = End(-REACH), End(REACH)
    try:
        return -logistic_mean(logpdf_at_logit, ends, np.empty(0), Tolerance(0, RELATIVE_ERROR))
    except Unresolved:
        raise ArithmeticError(
            "the entropy is finite, but float64 cannot resolve this law finely enough to compute it"
        ) from None


def at_parameters(kernel: Kernel, parameters: tuple[float, ...]) -> Function:
    """A kernel as a function of its first column alone, which it takes a chunk at a time."""
    named = {f"parameter {index}": value for index, value in enumerate(parameters, 1)}
    return lambda x: pointwise(kernel, x=x, **named)
