"""Refusal of a request that cannot fit in memory.

Linux and macOS grant an allocation that they cannot honour and kill the process when it is filled,
so the size is checked first.
"""

import os
import re
import sys
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

# Smaller requests are not worth the time that it takes to ask the system.
_ALWAYS_FITS = 2**26
_MEMINFO = Path("/proc/meminfo")
_CONTAINER_LIMITS = (
    Path("/sys/fs/cgroup/memory.max"),
    Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
)


def available_bytes() -> int:
    """The least of the limits that this system reports."""
    # Windows reports none of these, but it refuses an allocation that it cannot honour.
    limits = [min(sys.maxsize, 2**47)]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError):
        if free := re.search(r"MemAvailable:\s*(\d+) kB", _MEMINFO.read_text()):
            limits.append(1024 * int(free[1]))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # "max" means no limit
            limits.append(int(path.read_text()))
    return min(limit for limit in limits if limit > 0)


def require_room(name: str, draws: int, fields: int, advice: str) -> None:
    """Raise MemoryError unless `draws` values of each of `fields` arrays fit."""
    needed = 8 * fields * draws
    if needed > _ALWAYS_FITS and needed > (available := available_bytes()):
        # Decimal, because the request may be beyond the range of a float.
        raise MemoryError(
            f"{name} asks for {Decimal(draws):.3g} draws, which need "
            f"{Decimal(needed) / 10**9:.3g} GB, but {available / 1e9:.3g} GB is available; {advice}"
        )
