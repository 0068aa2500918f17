"""Lazy draws are the draws of `sample`, whatever the chunks and the scheduler."""

import math
import os
import sys

import numpy as np
import pytest

from stablefp import StableProcess
from stablefp.runs.run import Run
from stablefp.sampling.elementary import BLOCK
from tests.sampling.checks import assert_same_draws

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

PROCESS = StableProcess(1.5)


def computed(lazy, **options):
    return type(lazy)(*dask.compute(*lazy.to_dict().values(), **options))


@pytest.mark.parametrize("scheduler", ["synchronous", "threads"])
@pytest.mark.parametrize(
    ("size", "parameter", "chunk_size"),
    [
        (100_000, 1.0, 30_000),
        ((20_000, 3), [1.0, 2.0, 3.0], 25_000),
        ((2, 3, 50), [[1.0], [2.0], [3.0]], 20),
        ((2, 3, 50), 1.0, 120),
        (None, [1.0, 2.0], 1),
        (None, 1.0, 10),
        (0, 1.0, 10),
        ((3, 0), 1.0, 10),
    ],
)
def test_lazy_draws_equal_the_sample(scheduler, size, parameter, chunk_size):
    for event in PROCESS.first_passage(parameter), PROCESS.extrema(parameter):
        lazy = event.sample_dask(size, rng=0, chunk_size=chunk_size)
        assert math.prod(lazy.supremum.chunksize) <= chunk_size
        assert_same_draws(computed(lazy, scheduler=scheduler), event.sample(size, rng=0))


def test_runs_that_differ_are_not_confused_in_one_graph():
    events = [PROCESS.extrema(), PROCESS.extrema(2), StableProcess(1.6).extrema()]
    lazy = [event.sample_dask(1, rng).value for event in events for rng in (0, 1, None, None)]
    assert np.unique(dask.compute(*lazy)).size == len(lazy)
    assert lazy[-1].compute() == lazy[-1].compute()


def test_only_the_chunks_that_are_needed_are_drawn_and_only_once(monkeypatch):
    drawn, block = [], Run.block
    monkeypatch.setattr(Run, "block", lambda run, index: drawn.append(index) or block(run, index))
    lazy = PROCESS.first_passage().sample_dask(1e7, rng=0, chunk_size=BLOCK)
    assert drawn == []
    dask.compute(lazy.time[:5], lazy.jump[:5], scheduler="synchronous")
    assert drawn == [0]


def test_a_cluster_of_two_processes_gives_the_same_draws():
    passage = PROCESS.first_passage(2.0)
    lazy = passage.sample_dask(400_000, rng=0, chunk_size=20_000)
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert len({os.getpid(), *client.run(os.getpid).values()}) == 3
        assert_same_draws(computed(lazy), passage.sample(400_000, rng=0))


def test_without_dask_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "dask.array", None)
    with pytest.raises(ImportError, match="pip install"):
        PROCESS.extrema().sample_dask(10)
