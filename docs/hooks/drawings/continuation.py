"""The plane of complex depths, in which the proof of Theorem 1 continues its series."""

import numpy as np

from .canvas import Panel, figure, still

ALPHA = 1.5
END = 4


@figure("continuation")
def continuation():
    slope = np.tan(np.pi / 2 - np.pi / (2 * ALPHA))
    threshold = 1 / np.cos(np.pi / (2 * ALPHA))

    def draw(axes, theme):
        axes.fill([0, END, END], [0, slope * END, -slope * END], color=theme.blue, alpha=0.15, lw=0)
        axes.plot([0, threshold], [0, 0], color=theme.orange, linewidth=2.5, linestyle=(0, (2, 1)))
        axes.plot([threshold, END], [0, 0], color=theme.green, linewidth=2.5)
        axes.text(3, 0.14, "equal, by step 3", color=theme.green, ha="center")
        axes.text(1.45, 0.14, "by step 4", color=theme.orange, ha="center")
        axes.text(2.9, -0.95, "$h$ is analytic\nin the sector", color=theme.blue, ha="center")
        axes.text(-0.2, 1.45, "the series is analytic\neverywhere", color=theme.muted)
        axes.set_xticks([0, 1, threshold], ["0\nlevel", "1\nstart", "$d_0$"])
        axes.set(xlim=(-0.4, END), ylim=(-2.1, 2.1), yticks=[-2, -1, 0, 1, 2])
        axes.set(title=f"The complex depth $d$, α = {ALPHA}", ylabel="imaginary part")

    return still(
        "Laplace transforms show that $h$ and the series agree beyond $d_0$. Both are analytic in "
        "the sector, so they agree all the way up to the level.",
        Panel(draw, "A sector round the positive axis, which holds the half-line beyond d0."),
    )
