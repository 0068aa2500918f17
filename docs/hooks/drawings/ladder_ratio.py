"""The theorem behind the fast sampler's rejection step, and the brackets that rest on it."""

import numpy as np

from stablefp.sampling.elementary import saturating
from stablefp.sampling.ladder_density import density_ratio, log_proposal
from stablefp.sampling.ladder_ratio import monotone_brackets, tail_brackets

from .canvas import Panel, figure, still


@figure("ladder-unimodal")
def unimodal():
    x = np.linspace(-4, 4, 401)

    def draw(axes, theme):
        for alpha, style in (1.1, "-"), (1.5, "--"), (1.8, "-."):
            beta = alpha - 1
            hill = density_ratio(alpha, x) * np.exp(-beta * x / 2)
            hill /= np.cosh(alpha * x) + np.cos(np.pi * beta)
            axes.plot(x, hill / hill.max(), style, label=f"α = {alpha}")
        axes.set(xlabel=r"$\log v$", xlim=(-4, 4), ylim=(0, 1.05))
        axes.legend(loc="upper left")

    return still(
        "The function $v^{1 - \\beta/2}\\,p(v)$, over its value at $v = 1$. It narrows to a spike "
        "as $\\alpha$ nears 2.",
        Panel(draw, "Three symmetric curves, each with a single peak at log v = 0."),
    )


@figure("ladder-brackets")
@saturating
def brackets():
    alpha, ends, u = 1.5, np.linspace(0.5, 1, 33), np.linspace(0.5, 1, 801)
    ratio = density_ratio(alpha, log_proposal(alpha, u))

    def panel(method, title, alt):
        floor, ceiling = method(alpha, log_proposal(alpha, ends))

        def draw(axes, theme):
            shade = {"fill": True, "color": theme.orange, "alpha": 0.35, "linewidth": 0}
            axes.stairs(np.minimum(ceiling, 3), ends, baseline=floor, **shade)
            axes.plot(u, ratio, color=theme.blue)
            axes.set(
                title=title, xlabel="quantile of $Y$", ylabel="$R$", xlim=(0.5, 1), ylim=(0, 2)
            )

        return Panel(draw, f"The ratio R inside a band of steps, which {alt}.")

    return still(
        "The two kinds of bracket around $R$, for $v \\ge 1$ at $\\alpha = 1.5$. These cells are "
        "64 times as wide as the sampler's.",
        panel(monotone_brackets, "From the theorem", "is narrow except in the last cells"),
        panel(tail_brackets, "For the end cells", "is wide except in the last cells"),
    )
