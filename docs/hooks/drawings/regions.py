"""Which method computes h where."""

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from stablefp.laws._densities import Densities
from stablefp.numerics.killed import regions

from .canvas import Panel, decades, figure, still

OPACITY = 0.55


@figure("regions")
def methods():
    log_t, log_gap = np.meshgrid(np.linspace(-4, 6, 600), np.linspace(-4, 4, 480))
    t, x = 10 ** log_t.ravel(), 1 - 10 ** log_gap.ravel()

    def panel(alpha):
        masks = regions(alpha, Densities(alpha, 1).points(x, t, np.ones_like(x)))
        chosen = np.argmax(list(masks.values()), axis=0).reshape(log_t.shape)

        def draw(axes, theme):
            colours = ListedColormap(theme.colours)(chosen, alpha=OPACITY)
            axes.imshow(
                colours, extent=(-4, 6, 4, -4), aspect="auto", interpolation="none", origin="upper"
            )
            decades(axes.xaxis, range(-4, 7, 2))
            axes.set_yticks([-4, -2, 0, 2, 4], ["0.9999", "0.99", "0", "−99", "−9999"])
            axes.set(title=f"α = {alpha}", xlabel="time $t$")
            axes.set_ylabel("value $x$", labelpad=-10)
            key = [
                Patch(facecolor=colour, alpha=OPACITY, label=name)
                for name, colour in zip(masks, theme.colours, strict=True)
            ]
            box = {"frameon": True, "facecolor": theme.paper, "edgecolor": "none", "framealpha": 1}
            axes.legend(handles=key, loc="upper right", borderaxespad=0.5, **box)

        return Panel(
            draw,
            f"A map at alpha = {alpha}. The series serves long times, the entire form points far "
            "below the level, the close form short times near it, and the difference the rest.",
        )

    return still(
        "The method that computes $h$ at level 1. The vertical axis is logarithmic in the distance "
        "$1 - x$ below the level.",
        panel(1.1),
        panel(1.9),
    )
