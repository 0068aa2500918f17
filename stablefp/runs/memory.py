"""Refusal of a request that cannot fit in memory.

Linux and macOS grant an allocation that they cannot honour and kill the process when it is filled,
so the size is checked first.
"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from pathlib import Path, PurePosixPath

# Smaller requests are not worth the time that it takes to ask the system.
_ALWAYS_FITS = 2**26
_MEMINFO = Path("/proc/meminfo")
_MEMBERSHIP = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
# For versions 2 and 1 of control groups: the controller, which is also its folder, the file of the
# limit, and the line of memory.stat that counts what cannot be reclaimed.
_VERSIONS = ("", "memory.max", "anon"), ("memory", "memory.limit_in_bytes", "total_rss")


def available_bytes() -> int:
    """The least of the limits that this system reports."""
    # Windows reports none of these, but it refuses an allocation that it cannot honour.
    limits = [min(sys.maxsize, 2**47)]
    with suppress(AttributeError, OSError, ValueError):
        if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
            limits.append(pages * os.sysconf("SC_PAGE_SIZE"))
    if free := re.search(r"MemAvailable:\s*(\d+) kB", _read(_MEMINFO)):
        limits.append(1024 * int(free[1]))
    return min([*limits, *_room_in_groups()])


def _room_in_groups() -> Iterator[int]:
    """The room left in this process's control group, and in each group around it.

    A container is limited at the root. Slurm and systemd set the limit some way down from it.
    """
    paths = {
        controller: path
        for controllers, path in re.findall(r"^\d+:([^:]*):/(.*)", _read(_MEMBERSHIP), re.M)
        for controller in controllers.split(",")
    }
    for controller, limit_file, used_line in _VERSIONS:
        path = PurePosixPath(paths.get(controller, ""))
        for group in path, *path.parents:
            folder = _GROUPS / controller / group
            if (limit := _read(folder / limit_file).strip()).isdecimal():  # or "max", for none
                used = re.search(rf"^{used_line} (\d+)", _read(folder / "memory.stat"), re.M)
                yield max(0, int(limit) - (int(used[1]) if used else 0))


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def require_room(name: str, count: int, fields: float, advice: str, what: str = "values") -> None:
    """Raise MemoryError unless `count` things fit, each as large as `fields` floats."""
    needed = count * round(8 * fields)
    if needed > _ALWAYS_FITS and needed > (available := available_bytes()):
        # Decimal, because the request may be beyond the range of a float.
        raise MemoryError(
            f"{name} asks for {Decimal(count):.3g} {what}, which need "
            f"{Decimal(needed) / 10**9:.3g} GB, but {available / 1e9:.3g} GB is available; {advice}"
        )
