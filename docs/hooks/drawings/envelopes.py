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
    def panel(alpha, last):
        logs = np.linspace(-last / 4, last, 81)
        h = _log_h(0, logs, alpha)
        corrected = _log_curve(lambda t: envelope(t, alpha), logs)
        printed = _log_curve(lambda t: printed_envelope(t, alpha, bracketed=True), logs)

        def draw(axes, theme):
            axes.plot(logs, corrected, "-.", color=theme.green, label="corrected")
            axes.plot(logs, printed, "--", color=theme.orange, label="the paper's")
            axes.plot(logs, h, color=theme.blue, label="$h$")
            below = {"where": printed < h, "interpolate": True, "linewidth": 0}
            axes.fill_between(logs, printed, h, color=theme.orange, alpha=0.25, **below)
            decades(axes.xaxis, range(0, last + 1, last // 4))
            decades(axes.yaxis, range(-2 * last, last + 1, last))
            axes.set(title=f"α = {alpha}", xlabel="time $t$", xlim=(logs[0], last))
            axes.legend(loc="lower left")

        alt = "both envelopes start far above h, and the paper's falls below it in the end."
        return Panel(draw, f"At alpha = {alpha}, {alt}")

    return still(
        r"Lemma 17's envelope over $h_1(0, t)$. The paper's, with $C_\alpha$ on both powers, is "
        "too steep, and ends below $h$ in the shaded wedge. The corrected one runs parallel.",
        panel(1.5, 20),
        panel(1.8, 8),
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
