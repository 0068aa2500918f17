"""Draws as a short table, in text and in HTML."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

# Rows shown at each end of a long table.
_ENDS = 3


def as_text(name: str, shape: tuple[int, ...], arrays: Mapping[str, Any]) -> str:
    """A title over aligned columns."""
    title, rows = _table(name, shape, arrays)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join([title, *("  ".join(map(str.rjust, row, widths)) for row in rows)])


def as_html(name: str, shape: tuple[int, ...], arrays: Mapping[str, Any]) -> str:
    """The same table, for a notebook."""
    title, (header, *rows) = _table(name, shape, arrays)

    def line(tag: str, label: str, *cells: str) -> str:
        return f"<tr><th>{label}</th>{''.join(f'<{tag}>{cell}</{tag}>' for cell in cells)}</tr>"

    return (
        f"<table><caption>{title}</caption><thead>{line('th', *header)}</thead>"
        f"<tbody>{''.join(line('td', *row) for row in rows)}</tbody></table>"
    )


def _table(
    name: str, shape: tuple[int, ...], arrays: Mapping[str, Any]
) -> tuple[str, list[list[str]]]:
    """The title, and the header and rows, each of which starts with its index."""
    header = ["", *arrays]
    if any(hasattr(values, "dask") for values in arrays.values()):
        return f"{name}: shape {shape}, not yet computed", [header]

    def row(number: int) -> list[str]:
        index = np.unravel_index(number, shape)
        cells = (np.asanyarray(values)[index] for values in arrays.values())
        texts = (f"{cell:.5g}" if isinstance(cell, float) else str(cell) for cell in cells)
        return [",".join(map(str, index)), *texts]

    size = math.prod(shape)
    if size <= 2 * _ENDS + 1:
        rows = [row(number) for number in range(size)]
    else:
        last = range(size - _ENDS, size)
        rows = [*map(row, range(_ENDS)), ["..."] * len(header), *map(row, last)]
    count = f"{size:,} draw{'' if size == 1 else 's'}"
    return f"{name}: {count}{f' of shape {shape}' if len(shape) > 1 else ''}", [header, *rows]
