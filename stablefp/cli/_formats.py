"""Draws as CSV or as NumPy's archive, written a chunk at a time."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import fields
from pathlib import Path
from typing import BinaryIO

import numpy as np

from stablefp.laws.draws import PassageDraws

FIELDS = [field.name for field in fields(PassageDraws)]
# The least room that one draw takes. The shortest number in a CSV file is "0.0,".
LEAST_BYTES = {"csv": 4 * len(FIELDS), "npz": 8 * len(FIELDS)}


def write_csv(chunks: Iterable[PassageDraws], file: BinaryIO) -> None:
    """A header, then a row for each draw, in the shortest digits that read back exactly."""
    file.write(",".join(FIELDS).encode() + b"\n")
    row = b",".join([b"%r"] * len(FIELDS)) + b"\n"
    for chunk in chunks:
        table = np.column_stack(list(chunk.to_dict().values()))
        text = memoryview(row * len(table) % tuple(table.ravel().tolist()))
        while text:  # an unbuffered standard output may take only a part
            text = text[file.write(text) :]
    file.flush()


def write_npz(chunks: Iterable[PassageDraws], file: BinaryIO) -> None:
    """What `numpy.savez` would write.

    An archive holds one array after another, so each field waits in a nameless file beside it.
    """
    with ExitStack() as stack:
        folder = Path(file.name).parent
        spools = {name: stack.enter_context(tempfile.TemporaryFile(dir=folder)) for name in FIELDS}
        size = 0
        for chunk in chunks:
            size += chunk.time.size
            for name, values in chunk.to_dict().items():
                spools[name].write(values.data)

        header = {"descr": np.dtype(np.float64).str, "fortran_order": False, "shape": (size,)}
        archive = stack.enter_context(zipfile.ZipFile(file, "w"))
        for name, spool in spools.items():
            with spool, archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array_header_1_0(member, header)
                spool.seek(0)
                shutil.copyfileobj(spool, member)
