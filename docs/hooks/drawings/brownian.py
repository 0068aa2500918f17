"""Corollary 4's density on its way to the Brownian one."""

import numpy as np

from stablefp import StableProcess
from stablefp.reference.corollaries import brownian_value_supremum_pdf

from .canvas import Panel, decades, figure, still


def _densities(x, c):
    stable = {
        f"α = {alpha}": StableProcess(alpha).extrema(t=0.5).value_supremum_pdf(x, c)
        for alpha in (1.7, 1.9, 1.99)
    }
    return stable, np.vectorize(brownian_value_supremum_pdf, otypes=[float])(x, c)


@figure("brownian-limit")
def limit():
    near, far = np.linspace(0.004, 2, 200), np.linspace(0.004, 8, 200)
    bodies, tails = _densities(0, near), _densities(far - 0.5, far)

    def curves(axes, theme, c, densities, scale):
        stable, brownian = densities
        for label, density in stable.items():
            axes.plot(c, scale(density), label=label)
        axes.plot(c, scale(brownian), ":", color=theme.ink, label="Brownian")
        axes.set(xlabel="supremum $c$", ylabel="density", xlim=(0, c[-1]))
        axes.legend(loc="upper right")

    def body(axes, theme):
        curves(axes, theme, near, bodies, np.asarray)
        axes.set(title="Along $x = 0$", ylim=(0, 0.7), xticks=[0, 0.5, 1, 1.5, 2])

    def tail(axes, theme):
        curves(axes, theme, far, tails, np.log10)
        decades(axes.yaxis, range(-8, 1, 2))
        axes.set(title="Along $x = c − 1/2$", ylim=(-8, 0.5))

    return still(
        r"The joint density of the value and the supremum at $t = 1/2$. As $\alpha \to 2$ it "
        "becomes that of a standard Brownian motion at time 1, but far out a power tail remains.",
        Panel(body, "The densities approach the Brownian one as alpha approaches 2."),
        Panel(tail, "On a logarithmic scale, each leaves the Brownian curve for a heavier tail."),
    )
