"""The value and the extrema at a fixed time."""

import numpy as np

from stablefp import StableProcess

from .canvas import Panel, decades, figure, sliding, still


@figure("horizon-laws")
def horizon_laws():
    return sliding(
        "The laws at time 1. The upper tails are powers, and the lower tail is thinner than "
        "a normal one.",
        _frame,
    )


def _frame(alpha):
    process = StableProcess(alpha)
    value, supremum, infimum = process.value(), process.supremum(), process.infimum()
    x, logs = np.linspace(-4, 4, 800), np.linspace(-1, 3, 300)
    densities = {
        "value": (x, value.pdf(x)),
        "supremum": (x[x > 0], supremum.pdf(x[x > 0])),
        "infimum": (x[x < 0], infimum.pdf(x[x < 0])),
    }
    log_tails = {
        "value above $x$": value.logsf(10**logs),
        "supremum above $x$": supremum.logsf(10**logs),
        "infimum below $−x$": infimum.logcdf(-(10**logs)),
    }
    styles = "-", "--", "-."

    def bodies(axes, theme):
        for (name, curve), style in zip(densities.items(), styles, strict=True):
            axes.plot(*curve, style, label=name)
        axes.set(title="Densities", xlabel="$x$", ylabel="density", xlim=(-4, 4), ylim=(0, 1.25))
        axes.legend(loc="upper right")

    def tails(axes, theme):
        for (name, log), style in zip(log_tails.items(), styles, strict=True):
            axes.plot(logs, np.maximum(log / np.log(10), -20), style, label=name)
        axes.set(title="Tails", xlabel="$x$", ylabel="probability", xlim=(-1, 3), ylim=(-8, 1.5))
        decades(axes.xaxis, range(-1, 4))
        decades(axes.yaxis, range(-8, 1, 2))
        axes.legend(loc="upper right")

    return [
        Panel(bodies, f"Densities of the value, the supremum and the infimum at alpha = {alpha}."),
        Panel(tails, f"At alpha = {alpha}, the upper tails are straight on logarithmic axes."),
    ]


@figure("value-and-supremum")
def value_and_supremum():
    extrema = StableProcess(1.7, scale=2).extrema(t=1)
    limit = 3
    # A grid that follows the edge of the support, so that the contours end on it cleanly.
    value, rise = np.meshgrid(np.linspace(-8, 8, 161), np.linspace(0.02, 8**0.5, 60) ** 2)
    supremum = np.maximum(value, 0) + rise
    density = extrema.value_supremum_pdf(value, supremum)
    draws = extrema.sample(1500, rng=0)
    hidden = (draws.supremum > limit) & (draws.value <= limit)

    def frame(axes, theme, title):
        axes.plot([-8, limit, limit], [limit, limit, 8], color=theme.orange, linewidth=1.2)
        axes.set(title=title, xlabel="value", ylabel="supremum", xlim=(-8, 8), ylim=(0, 8))

    def contours(axes, theme):
        levels = [1e-4, 1e-3, 3e-3, 1e-2, 3e-2, 1e9]
        colours = theme.shades([0.12, 0.26, 0.42, 0.6, 0.82])
        axes.contourf(value, supremum, density, levels, colors=colours)
        frame(axes, theme, "The joint density")

    def scatter(axes, theme):
        for chosen, colour in (~hidden, theme.blue), (hidden, theme.orange):
            axes.plot(draws.value[chosen], draws.supremum[chosen], ".", color=colour, markersize=2)
        frame(axes, theme, "1,500 exact draws")

    return still(
        "The loss at the end of the year and its maximum. In the marked corner the limit was "
        "broken, but the final loss is within it. The contours are at 0.0001, 0.001, 0.003, 0.01 "
        "and 0.03.",
        Panel(contours, "Contours of the joint density, which lies above the diagonal."),
        Panel(scatter, "Draws of the value and the supremum, which fill the same region."),
    )
