"""The terms of Theorem 1's double series: how large they grow, and what that costs in float64."""

import numpy as np
from scipy.special import gammaln

from stablefp import StableProcess

from .canvas import Panel, decades, figure, still

# Terms are summed for k and n below SIDE, which leaves truncation far below rounding.
SIDE = 600
ORDERS = range(2, 250, 3)


class _Series:
    """The terms at x = 0, each a signed sine times a size."""

    def __init__(self, alpha):
        k, n = np.ogrid[1:SIDE, 1:SIDE]
        self.order, self.power = k + alpha * n, k / alpha + n
        self.sine = (-1.0) ** (k + n) * np.sin(np.pi * k / alpha) / np.pi
        self.log_coefficient = gammaln(self.power) - gammaln(alpha * n) - gammaln(k + 1)

    def terms(self, t):
        return self.sine * np.exp(np.maximum(self.log_coefficient - self.power * np.log(t), -700))

    def largest_by_order(self, t):
        sizes = np.abs(self.terms(t))
        return [sizes[(j <= self.order) & (self.order < j + ORDERS.step)].max() for j in ORDERS]


def _errors_in_float64(alpha, times):
    series = _Series(alpha)
    ratios = [series.terms(t).sum() for t in times] / StableProcess(alpha).killed_pdf(0, times)
    return np.maximum(np.abs(ratios - 1), 2**-53)


@figure("cancellation")
def cancellation():
    sizes = {t: _Series(1.5).largest_by_order(t) for t in (0.15, 0.2, 0.3, 1)}
    errors = {}
    for alpha, earliest in (1.2, 0.64), (1.5, 0.15), (1.8, 0.04):
        times = np.geomspace(earliest, 10, 40)
        errors[alpha] = np.log10([times, _errors_in_float64(alpha, times)])

    def terms(axes, theme):
        for t, largest in sizes.items():
            axes.plot(ORDERS, np.log10(largest), label=f"$t$ = {t}")
        decades(axes.yaxis, range(-20, 31, 10))
        axes.set(title="The largest terms, α = 1.5", xlabel="order $k + αn$", ylabel="size")
        axes.set(xlim=(0, ORDERS.stop), ylim=(-20, 35))
        axes.legend(loc="upper left", ncols=2, columnspacing=1)

    def loss(axes, theme):
        for alpha, curve in errors.items():
            axes.plot(*curve, label=f"α = {alpha}")
        decades(axes.xaxis, range(-1, 2))
        decades(axes.yaxis, range(-16, 1, 4))
        axes.set(title="The series summed in float64", xlabel="time $t$", ylabel="relative error")
        axes.set(ylim=(-16.5, 0))
        axes.legend(loc="upper right")

    return still(
        "The double series at $x = 0$. As $t$ falls its terms soar and its sum does not, so in "
        "float64 every digit is lost over a short range of $t$.",
        Panel(terms, "The terms rise to a peak and then fall. The peak soars as t shrinks."),
        Panel(loss, "The error climbs from 1e-16 to 1 as t shrinks, soonest for small alpha."),
    )
