"""Paths simulated on a grid, against the exact law."""

import csv
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import numpy as np

from stablefp import StableProcess

from .canvas import Panel, decades, figure, still

MEASUREMENTS = Path(__file__).parents[2] / "assets" / "grid-against-exact.csv"
PATHS = 20_000


@figure("grid-bias")
def bias():
    process, rng = StableProcess.from_scipy(1.5), np.random.default_rng(0)
    exact = process.first_passage().sample(20 * PATHS, rng)
    early = exact.time <= 1
    passages = {"exact": (exact.time[early], exact.undershoot[early], exact.time.size)}
    for steps in 100, 10:
        paths = np.pad(process.value(1 / steps).rvs((PATHS, steps), rng), [(0, 0), (1, 0)])
        paths = paths.cumsum(axis=1)
        paths = paths[paths.max(axis=1) > 1]
        first = (paths > 1).argmax(axis=1)
        undershoot = 1 - paths[np.arange(first.size), first - 1]
        passages[f"{steps} steps"] = first / steps, undershoot, PATHS

    def curves(axes, field, points, abscissae):
        for (name, fields), style in zip(passages.items(), ["-", "--", "-."], strict=True):
            count = np.searchsorted(np.sort(fields[field]), points, side="right")
            axes.plot(abscissae, count / fields[-1], style, label=name)
        axes.set(xlim=(abscissae[0], abscissae[-1]), ylim=(0, 0.34), ylabel="probability")
        axes.legend(loc="upper left")

    def time(axes, theme):
        t = np.arange(1001) / 1000
        curves(axes, 0, t, t)
        axes.set(title="Passage by time $t$", xlabel="$t$")

    def undershoot(axes, theme):
        logs = np.linspace(-4, 1, 200)
        curves(axes, 1, 10**logs, logs)
        axes.set(title="Passage by time 1, undershoot ≤ $u$", xlabel="$u$")
        decades(axes.xaxis, range(-4, 2))

    return still(
        rf"{PATHS:,} paths on each grid, against exact draws, at $\alpha = 1.5$ and level 1. "
        "A grid finds too few passages, and far too few small undershoots.",
        Panel(time, "The grids' distribution functions of the time lie below the exact one."),
        Panel(undershoot, "The grids' distribution functions of the undershoot start too late."),
    )


@figure("grid-against-exact")
def against_exact():
    with MEASUREMENTS.open(newline="") as file:
        methods = {
            name: list(rows) for name, rows in groupby(csv.DictReader(file), itemgetter("method"))
        }

    def panel(column, title):
        def draw(axes, theme):
            for (name, rows), marker in zip(methods.items(), "s^vo", strict=True):
                logs = np.log10([[float(row["seconds"]), float(row[column])] for row in rows])
                axes.plot(*logs.T, marker=marker, label=name.removeprefix("grid of "))
            decades(axes.xaxis, range(-3, 1))
            decades(axes.yaxis, range(-4, 1))
            axes.set(title=title, xlabel="seconds", ylabel="root mean square error")
            axes.set(xlim=(-3, 0.3), ylim=(-4, 0.2))
            axes.legend(loc="upper right", ncols=2, columnspacing=1)

        return Panel(draw, f"{title}: for the same time, exact draws have the least error.")

    return still(
        r"Error against computing time at $\alpha = 1.5$ and level 1. A coarse grid stops "
        "improving at its bias, and a fine one affords few paths.",
        panel("probability_error", "The chance of passage by time 1"),
        panel("undershoot_error", "The undershoot's law"),
    )
