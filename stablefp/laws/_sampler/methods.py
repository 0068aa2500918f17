"""`sample`, `sample_chunks` and `sample_dask`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import fields
from functools import partial
from itertools import starmap
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from stablefp.laws._blocks import extrema_block, passage_block
from stablefp.laws.draws import ExtremaDraws, PassageDraws
from stablefp.numerics.elementary import Floats
from stablefp.runs.arguments import (
    Seed,
    Size,
    entropy,
    output_shape,
    thread_count,
    whole_number,
)
from stablefp.runs.lazy import dask_arrays
from stablefp.runs.memory import require_room
from stablefp.runs.run import BlockSampler, Run

Draws = TypeVar("Draws", PassageDraws, ExtremaDraws)


class _Event(NamedTuple):
    """What is drawn, and the parameter that may be an array."""

    draw_block: BlockSampler
    name: str
    parameter: float | Floats


class Sampler(ABC, Generic[Draws]):
    """Three ways to get the same exact draws: at once, in chunks, or through Dask."""

    _draws: type[Draws]

    @abstractmethod
    def _event(self) -> _Event: ...

    def sample(self, size: Size = None, rng: Seed = None, workers: int = 1) -> Draws:
        """Independent, exact draws.

        Parameters
        ----------
        size
            The number of draws (a whole float such as 1e6 will do) or their shape. It broadcasts
            against an array `level` or `t`. Without it there is one draw for each level or time.
        rng
            A seed, a generator, or anything else that `numpy.random.default_rng` takes.
            A generator advances.
        workers
            The number of threads, or -1 for one on each processor. It does not change the draws.

        Raises
        ------
        MemoryError
            At once, if the draws would not fit in memory. Use `sample_chunks` then.

        Examples
        --------
        >>> from stablefp import StableProcess
        >>> passage = StableProcess(1.5).first_passage(level=[1, 10, 100])
        >>> passage.sample((1000, 3), rng=0).time.shape
        (1000, 3)
        """
        threads = thread_count(workers)
        run = self._run(size, rng)
        return self._draws(
            *(values.reshape(run.shape)[()] for values in run.stretch(0, run.size, threads))
        )

    def sample_chunks(
        self, size: Size = None, rng: Seed = None, workers: int = 1, *, chunk_size: int = 2**20
    ) -> Iterator[Draws]:
        """The draws of `sample`, as an iterator of chunks, in bounded memory.

        Each chunk holds one-dimensional arrays of `chunk_size` draws, the last perhaps fewer.
        Joined, they are `sample(size, rng)` flattened, whatever `chunk_size` is.

        Examples
        --------
        >>> from stablefp import StableProcess
        >>> passage = StableProcess(1.5).first_passage()
        >>> [chunk.time.size for chunk in passage.sample_chunks(2500, rng=0, chunk_size=1000)]
        [1000, 1000, 500]
        """
        threads = thread_count(workers)
        length = whole_number("chunk_size", chunk_size, 1)
        return starmap(self._draws, self._run(size, rng, length).chunks(length, threads))

    def sample_dask(self, size: Size = None, rng: Seed = None, *, chunk_size: int = 2**20) -> Any:
        """The draws of `sample`, with a lazy Dask array in each field. Needs the extra `dask`.

        A chunk holds at most `chunk_size` draws. The values are those of `sample(size, rng)`,
        whatever the chunks and the scheduler. They are fixed by this call, even if `rng` is None.
        Fields that are computed in one `dask.compute` share the work of drawing. The guide to
        large runs gives a setting that makes Dask's worker processes several times faster.
        """
        length = whole_number("chunk_size", chunk_size, 1)
        return self._draws(*dask_arrays(self._run(size, rng, length), length))

    def _run(self, size: Size, rng: Seed, chunk_size: int | None = None) -> Run:
        """Check a request, and only then take its seed: a refusal leaves `rng` as it was."""
        event = self._event()
        shape = output_shape(size, event.name, np.shape(event.parameter))
        total, count = math.prod(shape), len(fields(self._draws))
        if chunk_size is None:
            require_room("size", total, count, "use sample_chunks to draw them a chunk at a time")
        else:
            require_room("chunk_size", min(chunk_size, total), count, "use a smaller chunk_size")
        return Run(event.draw_block, count, event.parameter, shape, entropy(rng))


class PassageSampler(Sampler[PassageDraws]):
    """Draws of the first passage event."""

    alpha: float
    level: float | Floats
    scale: float
    _draws = PassageDraws

    def _event(self) -> _Event:
        return _Event(partial(passage_block, self.alpha, self.scale), "level", self.level)


class ExtremaSampler(Sampler[ExtremaDraws]):
    """Draws of the extrema."""

    alpha: float
    t: float | Floats
    scale: float
    _draws = ExtremaDraws

    def _event(self) -> _Event:
        return _Event(partial(extrema_block, self.alpha, self.scale), "t", self.t)
