"""A run as Dask arrays."""

import math
from functools import partial
from typing import Any

import numpy as np

from stablefp.numerics.elementary import Floats
from stablefp.runs.run import Run


def dask_arrays(run: Run, chunk_size: int) -> list[Any]:
    """One lazy array for each field. They share their tasks, so each chunk is drawn once."""
    try:
        import dask.array
    except ImportError as error:
        raise ImportError(
            "sample_dask needs Dask: pip install 'dask[array,distributed]'"
        ) from error

    da: Any = dask.array
    chunks = da.core.normalize_chunks(
        (run.fields, *_chunk_shape(run.shape, chunk_size)), (run.fields, *run.shape)
    )
    stacked = da.map_blocks(
        partial(_draw_chunk, run), chunks=chunks, meta=np.empty((0,) * len(chunks))
    )
    return [stacked[field] for field in range(run.fields)]


def _chunk_shape(shape: tuple[int, ...], chunk_size: int) -> list[int]:
    """The largest shape within `chunk_size` whose draws are consecutive in C order."""
    return [
        max(1, min(length, chunk_size // max(1, math.prod(shape[axis + 1 :]))))
        for axis, length in enumerate(shape)
    ]


def _draw_chunk(run: Run, block_info: dict[Any, Any]) -> Floats:
    """The chunk that Dask asks for, with the fields along the first axis."""
    start = 0
    for length, (first, _) in zip(run.shape, block_info[None]["array-location"][1:], strict=True):
        start = start * length + int(first)
    shape = block_info[None]["chunk-shape"]
    return np.stack(run.stretch(start, start + math.prod(shape[1:]))).reshape(shape)
