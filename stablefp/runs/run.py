"""A run of draws, any stretch of which can be made on its own.

The draws are numbered in C order and cut into blocks of fixed length. Block k has its own random
stream, a function of the run's entropy and k alone. So neither threads, nor the length of a chunk,
nor Dask's scheduler can change a draw.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy.random import SFC64, Generator, SeedSequence

from stablefp.numerics.elementary import Floats
from stablefp.sampling.elementary import BLOCK

BlockSampler = Callable[[float | Floats, int, Generator], tuple[Floats, ...]]


@dataclass(frozen=True, eq=False)
class Run:
    """Everything that fixes the draws of one request."""

    draw_block: BlockSampler
    fields: int
    parameter: float | Floats  # the level or the horizon, which broadcasts to `shape`
    shape: tuple[int, ...]
    entropy: int

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def block(self, index: int) -> tuple[Floats, ...]:
        """Each field of one block."""
        start, stop = index * BLOCK, min((index + 1) * BLOCK, self.size)
        parameter = self.parameter
        if isinstance(parameter, np.ndarray):
            parameter = np.broadcast_to(parameter, self.shape).flat[start:stop]
        rng = Generator(SFC64(SeedSequence(self.entropy, spawn_key=(index,))))
        return self.draw_block(parameter, stop - start, rng)

    def stretch(self, start: int, stop: int, workers: int = 1) -> list[Floats]:
        """Each field of the draws from `start` up to `stop`."""
        out = [np.empty(stop - start) for _ in range(self.fields)]

        def store(index: int) -> None:
            offset = index * BLOCK
            first, last = max(start, offset), min(stop, offset + BLOCK)
            for target, values in zip(out, self.block(index), strict=True):
                target[first - start : last - start] = values[first - offset : last - offset]

        def fill(blocks: range) -> None:
            for index in blocks:
                store(index)

        blocks = range(start // BLOCK, -(-stop // BLOCK))
        if workers == 1 or len(blocks) <= 1:
            fill(blocks)
        else:
            # Neighbouring blocks go to one thread, so that two do not fault in the same huge page.
            share = min(16, -(-len(blocks) // workers))
            # An error or Ctrl-C while waiting cancels the shares that have not started.
            with ThreadPoolExecutor(workers) as pool:
                list(pool.map(fill, (blocks[i : i + share] for i in range(0, len(blocks), share))))
        return out

    def chunks(self, length: int, workers: int) -> Iterator[list[Floats]]:
        """The whole run, `length` draws at a time."""
        # A block that straddles two stretches is drawn twice, so short chunks share a stretch.
        span = length * -(-8 * BLOCK // length)
        for start in range(0, self.size, span):
            stretch = self.stretch(start, min(start + span, self.size), workers)
            if span == length:
                yield stretch
            else:
                # Copies, so that a chunk which is kept does not keep its neighbours alive.
                for first in range(0, stretch[0].size, length):
                    yield [values[first : first + length].copy() for values in stretch]
            del stretch
