"""Sizes, seeds, threads, chunks and refusals."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from stablefp import StableProcess
from stablefp.sampling.elementary import BLOCK
from tests.sampling.checks import assert_mean, assert_same_draws, assert_same_law

PROCESS = StableProcess(1.5)
SIZE = 2 * BLOCK + 17


@pytest.fixture(params=[PROCESS.first_passage, PROCESS.extrema], ids=["passage", "extrema"])
def event(request):
    return request.param


@pytest.mark.parametrize(
    ("size", "shape"),
    [
        (5, (5,)),
        (1e3, (1000,)),
        (np.int32(4), (4,)),
        (np.array(4), (4,)),
        (0, (0,)),
        ((2, 3), (2, 3)),
        ([2, 1e1], (2, 10)),
        (np.array([2, 3]), (2, 3)),
        ((2, 0), (2, 0)),
    ],
)
def test_size_gives_the_shape(event, size, shape):
    for values in event().sample(size, rng=0).to_dict().values():
        assert (values.shape, values.dtype) == (shape, np.float64)


def test_no_size_gives_scalars(event):
    assert all(isinstance(value, float) for value in event().sample(rng=0).to_dict().values())


@pytest.mark.parametrize(
    ("size", "parameter", "shape"),
    [(None, (4,), (4,)), ((5, 4), (4,), (5, 4)), (5, (4, 1), (4, 5)), (None, (0,), (0,))],
)
def test_an_array_parameter_broadcasts_against_size(event, size, parameter, shape):
    assert event(np.ones(parameter)).sample(size, rng=0).supremum.shape == shape


def test_equal_levels_give_independent_draws(event):
    assert np.unique(event(np.ones(1000)).sample(rng=0).supremum_time).size == 1000
    pairs = event(np.ones(2)).sample((50_000, 2), rng=0).supremum
    assert_mean((pairs[:, 0] < pairs[:, 1]) & (pairs[:, 0] < np.median(pairs)), 3 / 8)


def test_each_draw_gets_its_own_level_across_blocks():
    level = np.array([1e-3, 1.0, 7.0])
    unit = PROCESS.first_passage().sample((BLOCK, 3), rng=0)
    draws = PROCESS.first_passage(level).sample((BLOCK, 3), rng=0)
    np.testing.assert_allclose(draws.jump, unit.jump * level, rtol=1e-14)
    np.testing.assert_allclose(draws.time, unit.time * level**1.5, rtol=1e-13)


def test_blocks_and_neighbouring_seeds_share_no_draw(event):
    times = np.concatenate([event().sample(SIZE, rng=seed).supremum_time for seed in (0, 1)])
    assert np.unique(times).size == times.size


def test_one_seed_gives_the_same_draws_in_any_form(event):
    first = event().sample(100, rng=7)
    for rng in 7, np.int64(7), np.random.SeedSequence(7), np.random.PCG64(7):
        assert_same_draws(event().sample(100, rng), first)
    assert_same_draws(event().sample(100, np.random.default_rng(7)), first)
    assert_same_draws(pickle.loads(pickle.dumps(event())).sample(100, 7), first)


def test_a_generator_advances_and_no_seed_is_fresh(event):
    for rng in np.random.default_rng(0), None:
        assert event().sample(rng=rng).supremum != event().sample(rng=rng).supremum


@pytest.mark.parametrize("workers", [2, 3, 50, -1])
def test_workers_do_not_change_the_draws(event, workers):
    assert_same_draws(event().sample(SIZE, 0, workers), event().sample(SIZE, 0))


@pytest.mark.parametrize("chunk_size", [1000, BLOCK, 8 * BLOCK + 1, 1e15])
def test_chunks_join_into_the_sample(event, chunk_size):
    sampler, shape = event([1.0, 2.0, 3.0]), (3 * BLOCK, 3)
    chunks = list(sampler.sample_chunks(shape, rng=0, workers=2, chunk_size=chunk_size))
    assert all(chunk.supremum.size == chunk_size for chunk in chunks[:-1])
    for name, values in sampler.sample(shape, rng=0).to_dict().items():
        joined = np.concatenate([getattr(chunk, name) for chunk in chunks])
        np.testing.assert_array_equal(joined, values.ravel())


def test_chunks_are_lazy_but_take_their_seed_at_once(event):
    rng = np.random.default_rng(0)
    chunks = event().sample_chunks(1e30, rng, chunk_size=10)
    rng.random()
    assert_same_draws(next(chunks), next(event().sample_chunks(1e30, 0, chunk_size=10)))
    assert list(event().sample_chunks(0)) == []


def test_draws_make_a_data_frame_and_pickle():
    draws = PROCESS.first_passage().sample(4, rng=0)
    names = "time position jump undershoot overshoot supremum supremum_time"
    assert list(pd.DataFrame(draws.to_dict())) == names.split()
    assert_same_draws(pickle.loads(pickle.dumps(draws)), draws)


@pytest.mark.parametrize(
    ("argument", "value", "error"),
    [
        *[("size", bad, ValueError) for bad in (-1, 2.5, np.nan, np.inf, (2, -1), 5)],
        *[("size", bad, TypeError) for bad in ("10", True, 1j, [[2]])],
        *[("workers", bad, ValueError) for bad in (0, -2, 1.5)],
        *[("workers", bad, TypeError) for bad in ("2", None)],
        ("rng", -1, ValueError),
        ("rng", "seed", TypeError),
        ("rng", 0.5, TypeError),
    ],
)
def test_a_bad_argument_is_named_at_the_call(event, argument, value, error):
    sampler = event([1, 2, 3])
    for method in sampler.sample, sampler.sample_chunks:
        with pytest.raises(error, match=f"^{argument} must"):
            method(**{argument: value})


def test_a_bad_chunk_size_is_named(event):
    with pytest.raises(ValueError, match=r"^chunk_size must"):
        event().sample_chunks(10, chunk_size=0)
    with pytest.raises(MemoryError, match="smaller chunk_size"):
        event().sample_chunks(1e15, chunk_size=1e15)


@pytest.mark.parametrize("size", [1e13, (10**7, 10**7), 10**400], ids=["float", "shape", "huge"])
@pytest.mark.parametrize("parameter", [1.0, [1.0]])
def test_a_size_that_cannot_fit_points_to_the_chunks(event, size, parameter):
    rng = np.random.default_rng(0)
    with pytest.raises(MemoryError, match=r"GB is available; use sample_chunks"):
        event(parameter).sample(size, rng)
    assert rng.random() == np.random.default_rng(0).random()


@pytest.mark.parametrize("setting", ["S0", "S1"])
def test_scipys_s1_law_whatever_scipy_is_set_to(setting, monkeypatch):
    theirs = stats.levy_stable.rvs(1.9, 1, scale=3, size=200_000, random_state=0)
    monkeypatch.setattr(stats.levy_stable, "parameterization", setting)
    process = StableProcess.from_scipy(1.9, scale=3)
    assert_same_law(process.extrema().sample(200_000, rng=1).value, theirs)
    later = process.to_scipy(t=5).rvs(200_000, random_state=2)
    assert_same_law(process.extrema(t=5).sample(200_000, rng=3).value, later)
    assert stats.levy_stable.parameterization == setting


def test_drawing_imports_nothing_optional():
    code = (
        "import sys, stablefp.cli; stablefp.StableProcess(1.5).first_passage().sample(5);"
        "print(sorted({'mpmath', 'matplotlib', 'dask'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
