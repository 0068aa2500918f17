"""Envelopes over h: Lemma 17 as printed and as corrected, and this project's."""

import numpy as np

from stablefp import StableProcess
from stablefp.reference.exact_sampling import envelope, printed_envelope, tight_envelope

from .canvas import Panel, decades, figure, still


def _log_curve(function, logs):
    return np.log10([float(function(t)) for t in 10**logs])


def _log_h(x, logs, alpha):
    return StableProcess(alpha).killed_logpdf(x, 10**logs) / np.log(10)


@figure("paper-envelopes")
def paper():
    logs = np.linspace(-2, 4, 61)

    def panel(alpha):
        h = _log_h(0, logs, alpha)
        corrected = _log_curve(lambda t: envelope(t, alpha), logs)
        printed = _log_curve(lambda t: printed_envelope(t, alpha), logs)

        def draw(axes, theme):
            axes.plot(logs, corrected, "-.", color=theme.green, label="corrected")
            axes.plot(logs, h, color=theme.blue, label="$h$")
            axes.plot(logs, printed, "--", color=theme.orange, label="printed")
            below = {"where": printed < h, "interpolate": True, "linewidth": 0}
            axes.fill_between(logs, printed, h, color=theme.orange, alpha=0.25, **below)
            decades(axes.xaxis, range(-2, 5, 2))
            decades(axes.yaxis, range(-10, 11, 5))
            axes.set(title=f"α = {alpha}", xlabel="time $t$", xlim=(-2, 4), ylim=(-12, 11))
            axes.legend(loc="lower left")

        alt = "the corrected envelope is far above h, and the printed one falls below it."
        return Panel(draw, f"At alpha = {alpha}, {alt}")

    return still(
        "Lemma 17's envelope over $h_1(0, t)$. As printed it falls below $h$, in the shaded wedge. "
        "Corrected, it has the right slopes but is many decades too high.",
        panel(1.5),
        panel(1.8),
    )


@figure("tight-envelope")
def tight():
    logs, alpha = np.linspace(-4, 4, 161), 1.5

    def panel(x):
        # Times t, so that areas on the logarithmic axis are masses.
        h = 10 ** (logs + _log_h(x, logs, alpha))
        bound = 10 ** (logs + _log_curve(lambda t: tight_envelope(x, t, alpha), logs))

        def draw(axes, theme):
            axes.fill_between(logs, h, color=theme.blue, alpha=0.25, linewidth=0)
            axes.plot(logs, bound, "--", color=theme.orange, label="envelope")
            axes.plot(logs, h, color=theme.blue, label="$h$")
            decades(axes.xaxis, range(-4, 5, 2))
            axes.set(title=f"$x$ = {x}", xlabel="time $t$", ylabel="$t$ × density")
            axes.set(xlim=(-4, 4), ylim=(0, 1.3 * bound.max()))
            axes.legend(loc="upper right", ncols=2)

        return Panel(draw, f"At x = {x}, the envelope lies above h and is of the same order.")

    return still(
        rf"This project's envelope over $h_1(x, t)$, at $\alpha = {alpha}$. The shaded share of "
        "the area under the envelope is the chance that a proposal is accepted.",
        panel(0),
        panel(0.9),
    )
