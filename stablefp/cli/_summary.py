"""The draws beside their exact laws: a table of quantiles, and a figure."""

from typing import Any, BinaryIO

import numpy as np

from stablefp.laws.law import Law
from stablefp.laws.passage import FirstPassage
from stablefp.numerics.elementary import Floats

_PROBABILITIES = np.array([0.01, 0.1, 0.5, 0.9, 0.99])
_BINS = 60


def _sampled_quantiles(values: Floats, probabilities: Floats) -> Floats:
    # Interpolating between two infinite draws would give NaN.
    return np.quantile(values, probabilities, method="inverted_cdf")


def quantile_table(passage: FirstPassage, draws: dict[str, Floats]) -> str:
    """Two rows for each field, the sampled quantiles and the exact ones."""

    def line(name: str, kind: str, cells: list[str]) -> str:
        return f"{name:<15}{kind:<7}" + "".join(f" {cell:>11}" for cell in cells)

    lines = [line("", "", [f"{p:.0%}" for p in _PROBABILITIES])]
    notes = set()
    for name, values in draws.items():
        sampled = [f"{x:.4g}" for x in _sampled_quantiles(values, _PROBABILITIES)]
        try:
            exact = [f"{x:.4g}" for x in getattr(passage, name).ppf(_PROBABILITIES)]
        except ValueError as error:  # alpha is too near 1 or 2 for this law
            exact = ["n/a"] * len(sampled)
            notes.add(f"\nn/a: {error}")
        lines += [line(name, "sampled", sampled), line("", "exact", exact)]
    return "\n".join(lines + sorted(notes))


def save_figure(
    passage: FirstPassage, draws: dict[str, Floats], title: str, file: BinaryIO, kind: str
) -> None:
    """A histogram of each positive field, under its exact law."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 6.5), layout="constrained")
    figure.suptitle(title)
    # The position is the level less the undershoot, so it would add nothing.
    names = ("time", "undershoot", "overshoot", "supremum_time", "jump", "supremum")
    panels = figure.subplots(2, 3).ravel()
    for axes, name in zip(panels, names, strict=True):
        _histogram(axes, name, draws[name], getattr(passage, name))
    legend = max((axes.get_legend_handles_labels() for axes in panels), key=lambda x: len(x[0]))
    if legend[0]:
        figure.legend(*legend, loc="outside lower center", ncols=2, frameon=False)
    figure.savefig(file, format=kind, dpi=150)


@np.errstate(divide="ignore", over="ignore", under="ignore")
def _histogram(axes: Any, name: str, values: Floats, law: Law) -> None:
    """On a logarithmic scale, since the tails are heavy."""
    logs = np.log10(values)
    logs = logs[np.isfinite(logs)]
    axes.set(xlabel=rf"$\log_{{10}}$ {name}", ylabel="density")
    axes.spines[["top", "right"]].set_visible(False)
    if logs.size < values.size:
        axes.set_title(f"{1 - logs.size / values.size:.2%} are 0 or inf in float64", size="small")
    if not logs.size:
        return

    low, high = _sampled_quantiles(logs, np.array([0.002, 0.998]))
    edges = np.linspace(min(low, high - 0.01), high, _BINS + 1)
    width = edges[1] - edges[0]
    counts, _ = np.histogram(logs, edges)
    axes.stairs(counts / values.size / width, edges, fill=True, color="#9ecae1", label="sampled")
    try:
        exact = np.diff(law.cdf(10**edges)) / width
    except ValueError:  # the table says why
        return
    axes.plot(edges[1:] - width / 2, exact, color="#08306b", label="exact")
