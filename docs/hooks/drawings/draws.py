"""Exact draws over their exact densities."""

import numpy as np

from stablefp import StableProcess

from .canvas import Panel, decades, figure, still

SIZE = 200_000


@figure("draws")
def histograms():
    passage = StableProcess(1.5).first_passage()
    draws = passage.sample(SIZE, rng=0)

    def panel(name, exponents):
        edges = np.linspace(exponents[0], exponents[-1], 49)
        counts, _ = np.histogram(np.log10(getattr(draws, name)), edges)
        logs = np.linspace(edges[0], edges[-1], 481)
        density = getattr(passage, name).pdf(10**logs) * 10**logs * np.log(10)

        def draw(axes, theme):
            heights = counts / (SIZE * np.diff(edges))
            axes.stairs(heights, edges, fill=True, color=theme.blue, alpha=0.4, label="draws")
            axes.plot(logs, density, color=theme.orange, label="exact")
            axes.set(xlabel=name, ylabel="probability per decade", xlim=(edges[0], edges[-1]))
            decades(axes.xaxis, exponents)
            axes.legend(loc="upper right")

        return Panel(draw, f"A histogram of the {name}, which follows the exact density.")

    return still(
        rf"{SIZE:,} draws at $\alpha = 1.5$ and level 1, under the densities that the library "
        "evaluates. The scales are logarithmic because the laws span many decades.",
        panel("time", range(-4, 9, 2)),
        panel("supremum_time", range(-6, 5, 2)),
        panel("undershoot", range(-6, 7, 3)),
        panel("overshoot", range(-6, 7, 3)),
    )
