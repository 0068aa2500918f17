"""The killed density and the laws of the passage, as alpha moves."""

import numpy as np

from stablefp import StableProcess

from .canvas import Panel, decades, figure, sliding


@figure("killed-density")
def killed_density():
    return sliding(
        "The density $h$ of the paths that have not yet passed level 1. The contours are at 0.01, "
        "0.03, 0.1, 0.3 and 1. In the slices, a dotted curve is the density of all paths, and the "
        "gap beneath it is the paths that have passed.",
        _killed_frame,
    )


def _killed_frame(alpha):
    process = StableProcess(alpha)
    x, t = np.linspace(-4, 1, 150), np.linspace(0.05, 3**0.5, 70) ** 2
    h = process.killed_pdf(x[:, None], t)
    fine = np.linspace(-4, 2, 601)
    slices = {s: (process.killed_pdf(fine, s), process.value(s).pdf(fine)) for s in (0.5, 1, 2)}

    def surface(axes, theme):
        colours = theme.shades([0.12, 0.26, 0.42, 0.6, 0.82])
        axes.contourf(t, x, h, [0.01, 0.03, 0.1, 0.3, 1, 1e9], colors=colours)
        axes.axhline(1, color=theme.ink, linewidth=1, linestyle=(0, (5, 3)))
        axes.text(3, 1.1, "level", ha="right")
        axes.set(title="$h(x, t)$", xlabel="time $t$", ylabel="value $x$")
        axes.set(xlim=(0, 3), ylim=(-4, 1.5), xticks=range(4))

    def sections(axes, theme):
        for (s, (killed, free)), colour in zip(slices.items(), theme.colours, strict=False):
            axes.plot(fine, killed, color=colour, label=f"$t$ = {s}")
            axes.plot(fine, free, color=colour, linewidth=1, linestyle=":")
        axes.axvline(1, color=theme.ink, linewidth=1, linestyle=(0, (5, 3)))
        axes.set(title="Slices at three times", xlabel="value $x$", ylabel="density")
        axes.set(xlim=(-4, 2), ylim=(0, None))
        axes.legend(loc="upper left")

    return [
        Panel(surface, f"Contours of h at alpha = {alpha}, spreading down from the origin."),
        Panel(sections, f"Three slices of h at alpha = {alpha}. Each falls to zero at the level."),
    ]


@figure("passage-laws")
def passage_laws():
    return sliding(
        "Distribution functions of the passage of level 1. Both horizontal axes are logarithmic.",
        _passage_frame,
    )


def _passage_frame(alpha):
    passage = StableProcess(alpha).first_passage()

    def panel(title, xlabel, exponents, names):
        logs = np.linspace(exponents[0], exponents[-1], 200)
        curves = {name: getattr(passage, name).cdf(10**logs) for name in names}

        def draw(axes, theme):
            for (name, cdf), style in zip(curves.items(), ["-", "--", "-."], strict=False):
                axes.plot(logs, cdf, style, label=name)
            axes.set(title=title, xlabel=xlabel, ylabel="probability of at most this")
            axes.set(xlim=(logs[0], logs[-1]), ylim=(0, 1.18), yticks=np.linspace(0, 1, 5))
            decades(axes.xaxis, exponents)
            axes.legend(loc="upper left", ncols=3, columnspacing=0.8, handletextpad=0.4)

        listed = ", ".join(names)
        return Panel(draw, f"Distribution functions of {listed} at alpha = {alpha}.")

    return [
        panel("When it passes", "time", range(-2, 7, 2), ["time", "supremum_time"]),
        panel("How it crosses", "size", range(-6, 7, 3), ["jump", "overshoot", "undershoot"]),
    ]
