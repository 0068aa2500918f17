"""The site's figures by name. Each function computes its data and returns a `canvas.Drawing`."""

from . import brownian, draws, envelopes, grid, horizon, laws, path, regions, ruin, series

FIGURES = {
    "sample-path": path.sample_path,
    "killed-density": laws.killed_density,
    "passage-laws": laws.passage_laws,
    "horizon-laws": horizon.horizon_laws,
    "value-and-supremum": horizon.value_and_supremum,
    "draws": draws.histograms,
    "ruin": ruin.ruin,
    "grid-bias": grid.bias,
    "grid-against-exact": grid.against_exact,
    "cancellation": series.cancellation,
    "index-sets": series.index_sets,
    "paper-envelopes": envelopes.paper,
    "tight-envelope": envelopes.tight,
    "brownian-limit": brownian.limit,
    "regions": regions.methods,
}
