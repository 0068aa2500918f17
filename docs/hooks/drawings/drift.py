"""The chance of survival under a drift."""

import numpy as np

from stablefp import StableMotion

from .canvas import Panel, decades, figure, still


@figure("drift-survival")
def drift_survival():
    log_t = np.linspace(-2, 6, 160)

    def panel(sign, title):
        def draw(axes, theme):
            for size, style in (0, "-"), (0.01, "--"), (0.1, "-."), (1, ":"):
                law = StableMotion(1.5, drift=sign * size).supremum(10**log_t)
                label = f"μ = {sign * size:g}".replace("-", "−")
                axes.plot(log_t, np.maximum(law.logcdf(1) / np.log(10), -9), style, label=label)
            axes.set(title=title, xlabel="horizon", ylabel="survival", xlim=(-2, 6), ylim=(-4, 0.1))
            decades(axes.xaxis, range(-2, 7, 2))
            decades(axes.yaxis, range(-4, 1))
            axes.legend(loc="lower left")

        return draw

    return still(
        r"The chance of no crossing of level 1, at $\alpha = 1.5$. It leaves the driftless "
        r"power law at a time of about $|\mu|^{-1/\rho}$.",
        Panel(panel(-1, "A drift away from the level"), "The survival levels off above zero."),
        Panel(panel(1, "A drift towards it"), "The survival falls exponentially."),
    )
